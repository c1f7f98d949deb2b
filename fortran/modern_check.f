C     The check of a claim of convergence.
C
C     It solves A*P = U by conjugate gradients, where A is the true
C     Hessian, seen by differences of the gradient, and U has no
C     pattern.  The residual cannot vanish until every direction of
C     negative curvature, or of far less than H expects, has come to
C     light.  H only preconditions, so it sets the cost and not the
C     outcome.  It learns each curvature as it is measured.  Where that
C     system has no solution, or costs too much, a second stage solves
C     for the Newton step.
C
C     U is the residual, Z its units, and S the direction H*U.  The
C     check ends in LK_MOVE_ASIDE, or else at the phase TO_CONCLUDE.

      SUBROUTINE LK_RUN_CHECK(N, IOPT, VEC, IW, R)
C
C     Pose the first system.  Its right side has elements of either
C     sign, from 0.5 to 1.5 in size.  So a hidden direction escapes with
C     a probability of about R(TARGET), and along an axis never.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      INTEGER I, STATE
      DOUBLE PRECISION SHARE
C
      R(TARGET) = 0.01D0
      IW(SHAPE) = SAMPLED
      IW(SEEN_FLAT) = 0
      IW(STAGE) = 1
      IW(STAGE_DIRECTIONS) = 0
      IW(DIRECTIONS) = 0
      STATE = 1982
      DO I = 1, N
         VEC(I,Z) = ONE
         IF (VEC(I,DIAG) .GT. ZERO .AND. LKFIN(VEC(I,DIAG)))
     $      VEC(I,Z) = SQRT(VEC(I,DIAG))
         STATE = MOD(171*STATE, 30269)
         SHARE = DBLE(STATE)/15134.5D0 - ONE
         VEC(I,U) = VEC(I,Z)*(SHARE + SIGN(0.5D0, SHARE))
      END DO
      IF (IOPT(BOXED) .EQ. 1) CALL LK_MASKED(N, VEC(1,U), VEC(1,HELD))
      IW(RESUME) = TO_SOLVE
      END

      SUBROUTINE LK_SOLVE(METHOD, N, X, IOPT, H, VEC, IW, R)
C
C     Probe along the next conjugate direction, unless this stage is
C     over.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), H(*), VEC(N,*), R(240)
      INTEGER LK_LIMIT
      DOUBLE PRECISION LK_RESIDUAL_SIZE
      EXTERNAL LK_LIMIT, LK_RESIDUAL_SIZE
C
      IF (IW(STAGE_DIRECTIONS) .GE. LK_LIMIT(N, IW)) THEN
         CALL LK_UNSOLVED(N, VEC, IW, R)
      ELSE IF (LK_RESIDUAL_SIZE(N, VEC(1,U),
     $   VEC(1,Z)) .LE. R(TARGET)) THEN
         IF (IW(STAGE) .EQ. 1) THEN
            IW(SHAPE) = POSITIVE
            IF (IW(SEEN_FLAT) .EQ. 1) IW(SHAPE) = FLAT
         END IF
         IW(RESUME) = TO_CONCLUDE
      ELSE
         CALL LK_FORM_TIMES(VEC(1,U), S, METHOD, N, H, VEC, R)
         R(ENERGY) = LKDOT(N, VEC(1,U), VEC(1,S))
         IF (R(ENERGY) .GT. ZERO .AND. LKFIN(R(ENERGY))) THEN
            CALL LK_PROBE(N, X, IOPT, VEC, IW, R)
         ELSE
            CALL LK_UNSOLVED(N, VEC, IW, R)
         END IF
      END IF
      END

      SUBROUTINE LK_USE_PROBE(METHOD, N, X, IOPT, H, VEC, IW, R)
C
C     Learn from a probe, whose change in the gradient is Y, if F curves
C     upwards along it.  If not, it is a lead to follow.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), H(*), VEC(N,*), R(240)
      DOUBLE PRECISION CURVATURE, EXPECTED, SHARE
C
      IW(DIRECTIONS) = IW(DIRECTIONS) + 1
      IW(STAGE_DIRECTIONS) = IW(STAGE_DIRECTIONS) + 1
      CALL LKMULT(N, R(PROBE_T), VEC(1,S), VEC(1,DX))
      CALL LKMULT(N, R(PROBE_T), VEC(1,U), VEC(1,GD))
      CURVATURE = LKDOT(N, VEC(1,DX), VEC(1,Y))
      EXPECTED = (R(PROBE_T)*R(PROBE_T))*R(ENERGY)
      IF (CURVATURE .GT. LKMIN(1D-3*R(SIGNAL), 1D-6*EXPECTED)) THEN
         IF (CURVATURE .LT. 2.5D-3*R(SIGNAL)) IW(SEEN_FLAT) = 1
         SHARE = LKDOT(N, VEC(1,U), VEC(1,DX))/CURVATURE
         CALL LK_ADD_MULTIPLE(N, -SHARE, VEC(1,Y), VEC(1,U))
         CALL LK_ABSORB(METHOD, N, IOPT, H, VEC, IW, R)
         IW(RESUME) = TO_SOLVE
      ELSE
         IW(SHAPE) = FLAT
         R(LEAD_CURVATURE) = CURVATURE
         CALL LK_FOLLOW(ONE, N, X, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_UNSOLVED(N, VEC, IW, R)
C
C     End a stage that has not met its target.  If the first had
C     directions enough, the probes are at fault.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      INTEGER LK_LIMIT
      EXTERNAL LK_LIMIT
      INTEGER LIMIT
C
      LIMIT = LK_LIMIT(N, IW)
      IF (IW(STAGE) .EQ. 1 .AND.
     $   (IW(STAGE_DIRECTIONS) .LT. LIMIT .OR. LIMIT .GT. 2*N)) THEN
         IW(SHAPE) = UNSETTLED
         IW(RESUME) = TO_CONCLUDE
      ELSE
         CALL LK_NEXT_STAGE(N, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_NEXT_STAGE(N, VEC, IW, R)
C
C     After the first stage, solve for the Newton step.  After the
C     second, conclude.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      DOUBLE PRECISION LK_RESIDUAL_SIZE
      EXTERNAL LK_RESIDUAL_SIZE
C
      IF (IW(STAGE) .EQ. 1) THEN
         IW(STAGE) = 2
         IW(STAGE_DIRECTIONS) = 0
         CALL LKCOPY(N, VEC(1,G1), VEC(1,U))
         R(TARGET) = 1D-3*LK_RESIDUAL_SIZE(N, VEC(1,U), VEC(1,Z))
         IW(RESUME) = TO_SOLVE
      ELSE
         IW(RESUME) = TO_CONCLUDE
      END IF
      END

      INTEGER FUNCTION LK_LIMIT(N, IW)
C
C     Return the most directions that a stage may probe.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
C
      LK_LIMIT = MIN(2*N + 4, 30 + IW(K)/2)
      END

      DOUBLE PRECISION FUNCTION LK_RESIDUAL_SIZE(N, RESIDUAL, UNITS)
C
C     Return a residual's norm, in these UNITS.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION RESIDUAL(N), UNITS(N)
      INTEGER I
      DOUBLE PRECISION TOTAL
C
      TOTAL = ZERO
      DO I = 1, N
         TOTAL = TOTAL + (RESIDUAL(I)/UNITS(I))*(RESIDUAL(I)/UNITS(I))
      END DO
      LK_RESIDUAL_SIZE = SQRT(TOTAL)
      END
