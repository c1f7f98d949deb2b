C     Models of F along a line.  A sample is (step length, F, slope).
C     A divisor K .GT. 0 puts a model's minimum 1/K of the way from the
C     sample NEAR to the sample FAR; any other means that it has none.

      DOUBLE PRECISION FUNCTION PARDIV(NEAR, FAR)
C     The divisor of the parabola with the slope at NEAR.
      DOUBLE PRECISION NEAR(3), FAR(3)
      PARDIV = 2D0*(1D0 - (FAR(2) - NEAR(2))/
     $                    (NEAR(3)*(FAR(1) - NEAR(1))))
      END

      DOUBLE PRECISION FUNCTION CUBDIV(NEAR, FAR)
C     The divisor of the cubic, or failing that of the parabola with
C     both slopes, or failing that PARDIV.
      DOUBLE PRECISION NEAR(3), FAR(3), PARDIV, A, B, C, D
      EXTERNAL PARDIV
      A = (FAR(2) - NEAR(2))/(NEAR(3)*(FAR(1) - NEAR(1)))
      B = FAR(3)/NEAR(3)
      C = (B - 2D0*A) + 1D0
      D = (B - 3D0*A) + 2D0
      CUBDIV = 0D0
      IF (D*D - 3D0*C .GE. 0D0) CUBDIV = D + SQRT(D*D - 3D0*C)
      IF (.NOT. CUBDIV .GT. 0D0) CUBDIV = 1D0 - B
      IF (.NOT. CUBDIV .GT. 0D0) CUBDIV = PARDIV(NEAR, FAR)
      END

      DOUBLE PRECISION FUNCTION STEPAT(NEAR, FAR, DIVISR)
C     The step length that a divisor stands for, or 0 if there is none.
      DOUBLE PRECISION NEAR(3), FAR(3), DIVISR
      STEPAT = 0D0
      IF (DIVISR .GT. 0D0) STEPAT = NEAR(1) + (FAR(1) - NEAR(1))/DIVISR
      END

      LOGICAL FUNCTION USABLE(SAMPLE)
C     Tell whether F and the slope are both finite.
      DOUBLE PRECISION SAMPLE(3)
      LOGICAL ISREAL
      EXTERNAL ISREAL
      USABLE = ISREAL(SAMPLE(2)) .AND. ISREAL(SAMPLE(3))
      END

      LOGICAL FUNCTION FELLBY(SHARE, ORIGIN, SAMPLE)
C     Tell whether F fell by this SHARE of what ORIGIN predicts.
      DOUBLE PRECISION SHARE, ORIGIN(3), SAMPLE(3)
      LOGICAL USABLE
      EXTERNAL USABLE
      FELLBY = USABLE(SAMPLE) .AND.
     $         SAMPLE(2) - ORIGIN(2) .LE. SHARE*(SAMPLE(1)*ORIGIN(3))
      END
