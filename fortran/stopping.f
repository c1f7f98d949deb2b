C     The tests of convergence.  The integers returned are values of
C     INFO, as POPT49 lists them.

      INTEGER FUNCTION POINTT(N, X, F, G, F0, FSCALE, TYP, BOUND,
     $                        FLOWER, REL, FTOL, GTOL, XTOL)
C
C     Apply the tests that need only the current point.  Return 0 to go
C     on.  The arguments are named as in ALG61.
C
      LOGICAL BOUND, REL
      INTEGER N
      DOUBLE PRECISION X(N), F, G(N), F0, FSCALE, TYP(N), FLOWER, FTOL,
     $   GTOL, XTOL
      INTEGER NEGEXT
      DOUBLE PRECISION VLARGE, VNORM
      EXTERNAL NEGEXT, VLARGE, VNORM
      INTEGER BYGRAD, BYF, ROUNDG, UNBND, BELOW
      PARAMETER (BYGRAD = 1, BYF = 2, ROUNDG = 4, UNBND = 8, BELOW = 12)
C     Growth of X, or fall of F, by this factor means no minimum.
      DOUBLE PRECISION RUNAWY
      PARAMETER (RUNAWY = 1D30)
      INTEGER I
      DOUBLE PRECISION UNIT
C
      IF (BOUND) THEN
         POINTT = BELOW
         IF (F - FLOWER .LT. -1D-8*MAX(ABS(FLOWER), F0 - FLOWER)) RETURN
         UNIT = 1D0
         IF (REL) UNIT = ABS(FLOWER)
         POINTT = BYF
         IF (F - FLOWER .LE. FTOL*UNIT) RETURN
      END IF
C     The first test holds where the squares in the norm underflow.
      IF (VLARGE(N, G) .LE. GTOL) THEN
         POINTT = BYGRAD
         IF (GTOL .EQ. 0D0 .AND. NEGEXT(XTOL, FTOL) .EQ. ROUNDG)
     $      POINTT = ROUNDG
         IF (VNORM(N, G) .LE. GTOL) RETURN
      END IF
      POINTT = UNBND
      IF (F0 - F .GT. RUNAWY*FSCALE) RETURN
      DO 10 I = 1, N
         IF (ABS(X(I)) .GT. RUNAWY*MAX(TYP(I), 1D0)) RETURN
   10 CONTINUE
      POINTT = 0
      END

      LOGICAL FUNCTION VANISH(GAIN, F, F0, XTOL)
C
C     Tell whether F seems to be going to 0: it has fallen far, and a
C     step promises to GAIN the rest.
C
      DOUBLE PRECISION GAIN, F, F0, XTOL
      VANISH = GAIN .GE. 0.1D0*ABS(F) .AND.
     $         ABS(F) .LE. (1D-3*XTOL)*ABS(F0)
      END

      LOGICAL FUNCTION LEVELG(N, X, F, G, F0, TYP, XTOL)
C
C     Tell whether the gradient is small beside F, in the variables'
C     units.  If not, short steps may only be settling into a narrow
C     valley, and deserve patience.
C
      INTEGER N, I
      DOUBLE PRECISION X(N), F, G(N), F0, TYP(N), XTOL, STEEP, VARSIZ
      LOGICAL VANISH
      EXTERNAL VANISH, VARSIZ
      STEEP = 0D0
      DO 10 I = 1, N
         STEEP = MAX(STEEP, ABS(G(I))*VARSIZ(X(I), TYP(I)))
   10 CONTINUE
      LEVELG = STEEP .LE. 1D-4*ABS(F) .OR.
     $         VANISH(XTOL*STEEP, F, F0, XTOL)
      END

      LOGICAL FUNCTION NEGLIG(LENGTH, GAIN, F, F0, XTOL, FTOL)
C
C     Tell whether a step's relative LENGTH, or its predicted GAIN, is
C     within tolerance, or is as small as rounding allows.  A short step
C     that still gains may only mean that H is too small.  It counts if
C     the gain is slight, if F is vanishing, or if it is far below XTOL.
C
      DOUBLE PRECISION LENGTH, GAIN, F, F0, XTOL, FTOL, EPS
      PARAMETER (EPS = 2.220446049250313D-16)
      LOGICAL VANISH
      EXTERNAL VANISH
      NEGLIG = LENGTH .LE. MAX(1D-4*XTOL, 4D0*EPS) .OR.
     $   (GAIN .GT. 0D0 .AND. GAIN .LE. MAX(FTOL, 1D-6*EPS)*ABS(F))
      IF (NEGLIG .OR. .NOT. LENGTH .LE. XTOL) RETURN
      NEGLIG = GAIN .LE. (1D-3*XTOL)*ABS(F) .OR.
     $         VANISH(GAIN, F, F0, XTOL)
      END

      INTEGER FUNCTION NEGEXT(XTOL, FTOL)
C
C     Return INFO for steps that NEGLIG passes.
C
      DOUBLE PRECISION XTOL, FTOL, EPS
      INTEGER BYSTEP, ROUNDG
      PARAMETER (EPS = 2.220446049250313D-16, BYSTEP = 3, ROUNDG = 4)
      NEGEXT = ROUNDG
      IF (XTOL .GE. 4D0*EPS .OR. FTOL .GE. 1D-6*EPS) NEGEXT = BYSTEP
      END

      DOUBLE PRECISION FUNCTION FNOISE(F, ETA)
C
C     Return the change in F that cancellation inside the objective
C     could hide.
C
      DOUBLE PRECISION F, ETA, CUROOT
      EXTERNAL CUROOT
      FNOISE = CUROOT(ETA)**2*ABS(F)
      END
