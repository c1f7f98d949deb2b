C     Models of F along a line.  A sample is (step length, F, slope).
C     A divisor K .GT. 0 puts a model's minimum 1/K of the way from the
C     sample NEAR to the sample FAR; any other means that it has none.

      DOUBLE PRECISION FUNCTION LKPARA(NEAR, FAR)
C     The divisor of the parabola with the slope at NEAR.
      IMPLICIT NONE
      DOUBLE PRECISION NEAR(3), FAR(3)
      LKPARA = 2D0*(1D0 - (FAR(2) - NEAR(2))/(NEAR(3)*(FAR(1) -
     $   NEAR(1))))
      END

      DOUBLE PRECISION FUNCTION LKBOTH(NEAR, FAR)
C     The divisor of the cubic, or failing that of the parabola with
C     both slopes.
      IMPLICIT NONE
      DOUBLE PRECISION NEAR(3), FAR(3), A, B, C, D
      A = (FAR(2) - NEAR(2))/(NEAR(3)*(FAR(1) - NEAR(1)))
      B = FAR(3)/NEAR(3)
      C = (B - 2D0*A) + 1D0
      D = (B - 3D0*A) + 2D0
      LKBOTH = 0D0
      IF (D*D - 3D0*C .GE. 0D0) LKBOTH = D + SQRT(D*D - 3D0*C)
      IF (.NOT. LKBOTH .GT. 0D0) LKBOTH = 1D0 - B
      END

      DOUBLE PRECISION FUNCTION LKCUBE(NEAR, FAR)
C     LKBOTH, or failing that LKPARA.
      IMPLICIT NONE
      DOUBLE PRECISION NEAR(3), FAR(3), LKBOTH, LKPARA
      EXTERNAL LKBOTH, LKPARA
      LKCUBE = LKBOTH(NEAR, FAR)
      IF (.NOT. LKCUBE .GT. 0D0) LKCUBE = LKPARA(NEAR, FAR)
      END

      DOUBLE PRECISION FUNCTION LKAT(NEAR, FAR, DIVISR)
C     The step length that a divisor stands for, or 0 if there is none.
      IMPLICIT NONE
      DOUBLE PRECISION NEAR(3), FAR(3), DIVISR
      LKAT = 0D0
      IF (DIVISR .GT. 0D0) LKAT = NEAR(1) + (FAR(1) - NEAR(1))/DIVISR
      END

      LOGICAL FUNCTION LKGOOD(SAMPLE)
C     Tell whether F and the slope are both finite.
      IMPLICIT NONE
      DOUBLE PRECISION SAMPLE(3)
      LOGICAL LKFIN
      EXTERNAL LKFIN
      LKGOOD = LKFIN(SAMPLE(2)) .AND. LKFIN(SAMPLE(3))
      END

      LOGICAL FUNCTION LKFELL(SHARE, ORIGIN, SAMPLE)
C     Tell whether F fell by this SHARE of what ORIGIN predicts.
      IMPLICIT NONE
      DOUBLE PRECISION SHARE, ORIGIN(3), SAMPLE(3)
      LOGICAL LKGOOD
      EXTERNAL LKGOOD
      LKFELL = LKGOOD(SAMPLE) .AND. SAMPLE(2) - ORIGIN(2) .LE. SHARE*
     $   (SAMPLE(1)*ORIGIN(3))
      END
