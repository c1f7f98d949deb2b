C     The relative tests of convergence.

      INTEGER FUNCTION LK_DISTANCE(N, X, STEP, DROP, IOPT, ROPT, R)
C
C     Return how far the minimum is, from THERE to FAR, by a STEP and
C     the DROP in F that its slope promises.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20)
      DOUBLE PRECISION X(N), STEP(N), DROP, ROPT(10), R(240)
      LOGICAL LK_IS_SHORT
      DOUBLE PRECISION LK_GRAIN
      EXTERNAL LK_GRAIN, LK_IS_SHORT
      DOUBLE PRECISION GRAIN, IGNORED, NEAR_DROP
C
      GRAIN = LK_GRAIN(R)
      IGNORED = MAX(ROPT(FTOL), 1D-6*EPS)*ABS(R(FX))
      NEAR_DROP = 10D0*GRAIN
      IF (IOPT(TRUSTS) .EQ. 0) NEAR_DROP = MAX(1D4*IGNORED, NEAR_DROP)
      IF (.NOT. DROP .GE. ZERO) THEN
         LK_DISTANCE = FAR
      ELSE IF (DROP .LE. MAX(IGNORED, 0.03D0*GRAIN)) THEN
         LK_DISTANCE = THERE
      ELSE IF (LK_IS_SHORT(N, X, STEP, DROP, ROPT(XTOL), R)) THEN
         LK_DISTANCE = SHORT
      ELSE IF (DROP .LE. NEAR_DROP) THEN
         LK_DISTANCE = NEAR
      ELSE IF (DROP .LE. 10D0*NEAR_DROP .OR.
     $   LK_IS_SHORT(N, X, STEP, DROP, 30D0*ROPT(XTOL), R)) THEN
         LK_DISTANCE = ABOUT
      ELSE
         LK_DISTANCE = FAR
      END IF
      END

      LOGICAL FUNCTION LK_IS_SHORT(N, X, STEP, DROP, TOL, R)
C
C     Tell whether a STEP is within TOL of each variable's size, or
C     within its rounding.  That counts only if the DROP that it
C     promises is slight, or is most of an F that is going to 0.  In the
C     second case sizes stop at 1, since a large X may only have a far
C     origin.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION X(N), STEP(N), DROP, TOL, R(240)
      DOUBLE PRECISION LK_LEAST_SIZE
      EXTERNAL LK_LEAST_SIZE
      LOGICAL SLIGHT, VANISHING
      INTEGER I
      DOUBLE PRECISION ALLOWED, SIZE
C
      SLIGHT = DROP .LE. (1D-3*TOL)*ABS(R(FX))
      VANISHING = DROP .GE. 0.1D0*ABS(R(FX)) .AND.
     $   ABS(R(FX)) .LE. (1D-3*TOL)*ABS(R(F0))
      LK_IS_SHORT = .FALSE.
      DO I = 1, N
         ALLOWED = ZERO
         IF (SLIGHT .OR. VANISHING) THEN
            SIZE = MAX(ABS(X(I)), LK_LEAST_SIZE(R))
            IF (.NOT. SLIGHT) SIZE = MIN(SIZE, ONE)
            ALLOWED = TOL*SIZE
         END IF
         IF (.NOT. ABS(STEP(I)) .LE. MAX(ALLOWED, (4D0*EPS)*ABS(X(I))))
     $      RETURN
      END DO
      LK_IS_SHORT = .TRUE.
      END

      DOUBLE PRECISION FUNCTION LK_LEAST_SIZE(R)
C
C     Return the size that a variable at 0 counts as.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
C
      LK_LEAST_SIZE = 1D-3*MIN(R(XSIZE), ONE)
      END
