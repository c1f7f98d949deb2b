C     The step: Steps 20 and 21.

      SUBROUTINE LK_TAKE_STEP(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW,
     $   R)
C
C     Search along S, unless it does not descend or it is time for the
C     check.  A stall, a restart or a lesson comes back here.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL DESCENDS, NEAR
C
      IF (IOPT(RELTIV) .EQ. 1 .AND. R(ROUGH_SIZE) .GT. NEWS*R(SIFTED))
     $   THEN
         CALL LK_SIFT(N, X, IOPT, ROPT, VEC, IW, R)
         RETURN
      END IF
      IF (IW(CREDIT) .GT. 0) THEN
         CALL LK_GIVE_MARGINS(N, X, G, VEC, IW, R)
         RETURN
      END IF
      IF (IOPT(BOXED) .EQ. 1)
     $   CALL LK_CHOOSE_ACTIVE_SET(METHOD, N, X, G, H, VEC, IW, R)
      NEAR = .FALSE.
      IF (IOPT(RELTIV) .EQ. 1)
     $   CALL LK_IS_NEAR(NEAR, N, IOPT, ROPT, VEC, IW, R)
      IF (IW(ENDING) .NE. 0) RETURN
      IF (NEAR) THEN
         R(TROUBLE) = ZERO
         IW(RESUME) = TO_STALL
         RETURN
      END IF
      DESCENDS = .TRUE.
      IF (R(PASSED) .EQ. ZERO)
     $   CALL LKDOWN(N, VEC(1,S), G, ROPT(COSMIN), IW, R, DESCENDS)
      IF (DESCENDS) THEN
         CALL LK_SEARCH(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      ELSE
         IW(RESUME) = TO_AIM
      END IF
      END

      SUBROUTINE LK_CHOOSE_ACTIVE_SET(METHOD, N, X, G, H, VEC, IW, R)
C
C     Free the variables that slope into the box, and hold the blocked
C     ones.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      LOGICAL LK_OUTSIDE
      EXTERNAL LK_OUTSIDE
      LOGICAL CHANGED
      INTEGER I
C
      CALL LK_RELEASE(DIAG, ZERO, N, X, G, VEC, CHANGED)
      CALL LK_SETTLE(CHANGED, METHOD, N, X, G, H, VEC, IW, R)
      IF (IW(FRESH) .EQ. 1 .OR. IW(CHECKS) .GT. 0) RETURN
C     A variable about to meet its bound would bend the path, so it gets
C     a step of its own.  That would undo what a check has taught H.  Y
C     marks these for LK_FIX.
      DO I = 1, N
         VEC(I,Y) = ZERO
         IF (VEC(I,HELD) .EQ. ZERO) THEN
            IF (LK_OUTSIDE(N, VEC, I, X(I) + 0.5D0*VEC(I,S))) THEN
               VEC(I,Y) = ONE
               CHANGED = .TRUE.
            END IF
         END IF
      END DO
      IF (CHANGED) THEN
         CALL LK_FIX(METHOD, N, H, VEC, IW, R)
         CALL LK_SETTLE(CHANGED, METHOD, N, X, G, H, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_SETTLE(CHANGED, METHOD, N, X, G, H, VEC, IW, R)
C
C     Aim again if anything has CHANGED, and hold variables until S
C     stays in the box.  On exit CHANGED is false.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      LOGICAL CHANGED
C
      IF (.NOT. CHANGED)
     $   CALL LK_HOLD(METHOD, N, X, G, H, VEC, IW, R, CHANGED)
      DO WHILE (CHANGED)
         CALL LK_AIM(METHOD, N, G, H, VEC, IW, R)
         CALL LK_HOLD(METHOD, N, X, G, H, VEC, IW, R, CHANGED)
      END DO
      END

      SUBROUTINE LK_SEARCH(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
C
C     Step 21.  Begin the search that the options name.  Each of them
C     pauses at ATTRY, and gives a VERDICT as codes.inc describes.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      INTEGER VERDICT
C
      CALL LKLOG(IW, 21)
      VERDICT = BEGIN
      IF (IOPT(SEARCH) .EQ. WOLF) THEN
         CALL LK_WOLFE(N, X, G, IOPT, ROPT, VEC, IW, R, VERDICT)
      ELSE
         CALL LK_PAPER_SEARCH(VERDICT, METHOD, N, X, G, IOPT, ROPT, H,
     $      VEC, IW, R)
      END IF
      IF (VERDICT .EQ. GIVEUP)
     $   CALL LK_FAIL(N, X, G, IOPT, ROPT, VEC, IW, R)
      END

      SUBROUTINE LK_RESUME_SEARCH(METHOD, N, X, G, IOPT, ROPT, H, VEC,
     $   IW, R)
C
C     Give the search its value, and act on its outcome if it is over.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LK_IS_SURPRISE
      EXTERNAL LK_IS_SURPRISE
      INTEGER VERDICT
C
      VERDICT = RETRY
      IF (IOPT(SEARCH) .EQ. WOLF) THEN
         CALL LK_WOLFE(N, X, G, IOPT, ROPT, VEC, IW, R, VERDICT)
      ELSE
         CALL LK_PAPER_SEARCH(VERDICT, METHOD, N, X, G, IOPT, ROPT, H,
     $      VEC, IW, R)
      END IF
      IF (VERDICT .EQ. RETRY) RETURN
      IF (VERDICT .EQ. GIVEUP) THEN
         CALL LK_FAIL(N, X, G, IOPT, ROPT, VEC, IW, R)
         RETURN
      END IF
C     On a line, G*DX = -RHO*G1.  The dog-leg has set its own.
      IF (IOPT(SEARCH) .NE. DOGLEG)
     $   CALL LKMULT(N, -R(RHO), VEC(1,G1), VEC(1,GD))
      IF (VERDICT .EQ. LESSON) THEN
         CALL LK_LEARN(METHOD, N, X, G, IOPT, H, VEC, IW, R)
      ELSE IF (IOPT(RELTIV) .EQ. 1 .AND. IOPT(SEARCH) .EQ. WOLF .AND.
     $   LK_IS_SURPRISE(IW, R)) THEN
         CALL LK_IS_REAL(TO_ACCEPT, N, X, G, IOPT, VEC, IW, R)
      ELSE
         CALL LK_ACCEPT(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_PAPER_SEARCH(VERDICT, METHOD, N, X, G, IOPT, ROPT,
     $   H, VEC, IW, R)
C
C     Run one of the paper's two searches up to its next VERDICT.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      INTEGER VERDICT
      LOGICAL LK_IS_CLASSICAL
      EXTERNAL LK_IS_CLASSICAL
C
      IF (IOPT(SEARCH) .EQ. DOGLEG) THEN
         CALL LKDOG(N, X, G, VEC(1,X1), VEC(1,G1), VEC(1,S), H,
     $      VEC(1,DX), VEC(1,GD), VEC(1,HG), VEC(1,Y), IOPT, ROPT, IW,
     $      R, VERDICT)
      ELSE
         CALL LKLINE(LK_IS_CLASSICAL(METHOD), N, X, G, VEC(1,X1),
     $      VEC(1,S), IOPT, ROPT, IW, R, VERDICT)
      END IF
      END

      SUBROUTINE LK_FAIL(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Go back after a failed search, with the reason in IW(FAIL).  Under
C     the paper's tests that is a step of length 0, and else a stall.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_WALL
      INTEGER LKWHY, LK_OUTCOME
      EXTERNAL LKWHY, LK_IS_WALL, LK_OUTCOME
C
      IF (IOPT(RELTIV) .EQ. 0) THEN
         CALL LKFAIL(N, X, G, VEC(1,X1), VEC(1,G1), VEC(1,S), IOPT, IW,
     $      R)
         IF (IW(ENDING) .EQ. 0) CALL LK_END_ITERATION(IW)
         RETURN
      END IF
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IW(FAIL) = LKWHY(N, X, VEC(1,S), IOPT, IW, R)
      IF (IW(NTRIAL) .GT. 0) THEN
         IF (LK_IS_WALL(R(TRIALS + 4*(IW(NTRIAL) - 1) + 2) - R(F1),
     $      R(F1), R)) IW(FAIL) = WALL
      END IF
      IW(RESUME) = TO_STALL
      IF (R(PASSED) .NE. ZERO) THEN
         IW(ENDING) = LK_OUTCOME(ROPT, R)
      ELSE IF (IW(FAIL) .EQ. UNBND) THEN
         IW(ENDING) = UNBND
      ELSE
         CALL LK_TROUBLE_OF_SEARCH(N, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_TROUBLE_OF_SEARCH(N, VEC, IW, R)
C
C     Take as the trouble the longest trial whose failure curvature does
C     not explain, if there is one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      LOGICAL FOUND
      INTEGER I, J
      DOUBLE PRECISION SIZE, T
C
      T = ONE
      SIZE = R(GAIN)
      FOUND = .FALSE.
      DO J = 1, IW(NTRIAL)
         I = TRIALS + 4*(J - 1)
         IF (.NOT. FOUND .AND. LKFIN(R(I+2)) .AND.
     $      (R(I+2) .NE. R(F1) .OR. J .EQ. 1)) THEN
            T = R(I)
            SIZE = ABS((R(I+2) - R(F1)) - R(I+1))
            FOUND = SIZE .LE. -3D0*R(I+1)
            IF (.NOT. FOUND) SIZE = ZERO
         END IF
      END DO
      CALL LKMULT(N, T, VEC(1,S), VEC(1,GD))
      R(TROUBLE) = ZERO
      IF (LKVFIN(N, VEC(1,GD)) .AND. SIZE .GT. ZERO .AND. SIZE .LE. BIG)
     $   R(TROUBLE) = SIZE
      END

      SUBROUTINE LK_LEARN(METHOD, N, X, G, IOPT, H, VEC, IW, R)
C
C     Update H from a trial that overshot, and aim again from X1.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
C
      IW(LESSONS) = IW(LESSONS) + 1
      CALL LK_REVISE(.TRUE., METHOD, N, X, G, IOPT, H, VEC, IW, R)
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IW(RESUME) = TO_STEP
      IF (IW(CAUSE) .NE. 0) IW(RESUME) = TO_AIM
      END

      SUBROUTINE LK_ACCEPT(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
C
C     Take the step that a search found, to X.  Counting it as short
C     notes any wall that the search met.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LKADAP
      DOUBLE PRECISION LK_SHORTFALL
      EXTERNAL LKADAP, LK_SHORTFALL
      LOGICAL BENT
C
      IF (IOPT(RELTIV) .EQ. 1) THEN
         CALL LKTOOK(.TRUE., IW, R)
      ELSE
         CALL LK_COUNT_STEP(METHOD, N, X, IOPT, ROPT, VEC, IW, R)
      END IF
      IF (LKADAP(IOPT)) CALL LK_CHOOSE_KIND(N, VEC, IW, R)
      BENT = IOPT(BOXED) .EQ. 1 .AND. R(RHO) .GT. R(FIRST_BEND)
      IF (BENT .AND. IOPT(SCALED) .EQ. 1) THEN
         CALL LK_ENLARGE(LK_SHORTFALL(R(F1), R(FX), R(TRIALS +
     $      4*(IW(NTRIAL) - 1) + 1)), METHOD, N, H, VEC, IW, R)
      END IF
C     Turned differences change H before it learns from the step.
      CALL LK_MOVE(BENT .OR. IW(TURNED) .EQ. 1, METHOD, N, X, G, IOPT,
     $   ROPT, H, VEC, IW, R)
      END

      SUBROUTINE LK_COUNT_STEP(METHOD, N, X, IOPT, ROPT, VEC, IW, R)
C
C     Note whether the step to X is short by the paper's test.
C     Inferred: the classical methods measure it by its largest element.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LKTINY, LK_IS_CLASSICAL
      EXTERNAL LKTINY, LK_IS_CLASSICAL
      DOUBLE PRECISION LENGTH
C
      CALL LKCOMB(N, ONE, X, -ONE, VEC(1,X1), VEC(1,DX))
      IF (LK_IS_CLASSICAL(METHOD)) THEN
         LENGTH = LKAMAX(N, VEC(1,DX))
      ELSE
         LENGTH = LKNORM(N, VEC(1,DX))
      END IF
      CALL LKTOOK(LKTINY(LENGTH, N, VEC(1,DX), X, IOPT, ROPT), IW, R)
      END
