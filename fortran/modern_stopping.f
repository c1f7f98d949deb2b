C     The relative tests of convergence.

      LOGICAL FUNCTION LKVANI(GAIN, F, F0, XTOL)
C
C     Tell whether F seems to be going to 0: it has fallen far, and a
C     step promises to GAIN the rest.
C
      DOUBLE PRECISION GAIN, F, F0, XTOL
      LKVANI = GAIN .GE. 0.1D0*ABS(F) .AND.
     $   ABS(F) .LE. (1D-3*XTOL)*ABS(F0)
      END

      LOGICAL FUNCTION LKLEVL(N, X, F, G, F0, TYP, XTOL)
C
C     Tell whether the gradient is small beside F, in the variables'
C     units.  If not, short steps may only be settling into a narrow
C     valley, and deserve patience.
C
      INTEGER N, I
      DOUBLE PRECISION X(N), F, G(N), F0, TYP(N), XTOL, STEEP, LKSIZE
      LOGICAL LKVANI
      EXTERNAL LKVANI, LKSIZE
      STEEP = 0D0
      DO 10 I = 1, N
         STEEP = MAX(STEEP, ABS(G(I))*LKSIZE(X(I), TYP(I)))
   10 CONTINUE
      LKLEVL = STEEP .LE. 1D-4*ABS(F) .OR. LKVANI(XTOL*STEEP, F, F0,
     $   XTOL)
      END

      LOGICAL FUNCTION LKNEGL(LENGTH, GAIN, F, F0, XTOL, FTOL)
C
C     Tell whether a step's relative LENGTH, or its predicted GAIN, is
C     within tolerance, or is as small as rounding allows.  A short step
C     that still gains may only mean that H is too small.  It counts if
C     the gain is slight, if F is vanishing, or if it is far below XTOL.
C
      DOUBLE PRECISION LENGTH, GAIN, F, F0, XTOL, FTOL, EPS
      PARAMETER (EPS = 2.220446049250313D-16)
      LOGICAL LKVANI
      EXTERNAL LKVANI
      LKNEGL = LENGTH .LE. MAX(1D-4*XTOL, 4D0*EPS) .OR.
     $   (GAIN .GT. 0D0 .AND. GAIN .LE. MAX(FTOL, 1D-6*EPS)*ABS(F))
      IF (LKNEGL .OR. .NOT. LENGTH .LE. XTOL) RETURN
      LKNEGL = GAIN .LE. (1D-3*XTOL)*ABS(F) .OR. LKVANI(GAIN, F, F0,
     $   XTOL)
      END
