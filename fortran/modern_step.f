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
      LOGICAL DESCENDS
C
      IF (IOPT(BOXED) .EQ. 1)
     $   CALL LK_CHOOSE_ACTIVE_SET(METHOD, N, X, G, H, VEC, IW, R)
      IW(IS_NEAR) = 0
      IF (IOPT(RELTIV) .EQ. 1)
     $   CALL LK_IS_NEAR(N, X, G, IOPT, ROPT, VEC, IW, R)
      IF (IW(ENDING) .NE. 0) RETURN
      DESCENDS = .TRUE.
      IF (IW(IS_NEAR) .EQ. 0)
     $   CALL LKDOWN(N, VEC(1,S), G, ROPT(COSMIN), IW, R, DESCENDS)
      IF (.NOT. DESCENDS) THEN
         IW(RESUME) = TO_AIM
      ELSE IF (IW(IS_NEAR) .EQ. 1 .AND. IW(CHECKED) .EQ. 0) THEN
         IW(RESUME) = TO_STALL
      ELSE
         CALL LK_SEARCH(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_CHOOSE_ACTIVE_SET(METHOD, N, X, G, H, VEC, IW, R)
C
C     Free the variables that promise a fair share of the gain, and hold
C     the blocked ones.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      LOGICAL LK_OUTSIDE
      EXTERNAL LK_OUTSIDE
      LOGICAL CHANGED
      INTEGER I
      DOUBLE PRECISION SHARE
C
      SHARE = -(0.25D0*LKDOT(N, VEC(1,S), G))
      CALL LK_RELEASE(LKMAX(SHARE, ZERO), -ONE, ZERO, N, X, G, VEC,
     $   CHANGED)
      CALL LK_SETTLE(METHOD, N, X, G, H, VEC, IW, R, CHANGED)
      IF (IW(FRESH) .EQ. 1 .OR. IW(CHECKED) .EQ. 1) RETURN
C     A variable about to meet its bound would bend the path, so it gets
C     a step of its own.  Y marks these for LK_FIX.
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
         CALL LK_SETTLE(METHOD, N, X, G, H, VEC, IW, R, CHANGED)
      END IF
      END

      SUBROUTINE LK_SETTLE(METHOD, N, X, G, H, VEC, IW, R, CHANGED)
C
C     Aim again if anything has CHANGED, and hold variables until S
C     stays in the box.  On exit CHANGED is false.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL CHANGED
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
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
         CALL LK_PAPER_SEARCH(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW,
     $      R, VERDICT)
      END IF
      IF (VERDICT .EQ. GIVEUP) CALL LK_FAIL(N, X, G, IOPT, VEC, IW, R)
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
      INTEGER VERDICT
C
      VERDICT = RETRY
      IF (IOPT(SEARCH) .EQ. WOLF) THEN
         CALL LK_WOLFE(N, X, G, IOPT, ROPT, VEC, IW, R, VERDICT)
      ELSE
         CALL LK_PAPER_SEARCH(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW,
     $      R, VERDICT)
      END IF
      IF (VERDICT .EQ. RETRY) RETURN
      IF (VERDICT .EQ. GIVEUP) THEN
         CALL LK_FAIL(N, X, G, IOPT, VEC, IW, R)
         RETURN
      END IF
C     On a line, G*DX = -RHO*G1.  The dog-leg has set its own.
      IF (IOPT(SEARCH) .NE. DOGLEG)
     $   CALL LKMULT(N, -R(RHO), VEC(1,G1), VEC(1,GD))
      IF (VERDICT .EQ. LESSON) THEN
         CALL LK_LEARN(METHOD, N, X, G, IOPT, H, VEC, IW, R)
      ELSE
         CALL LK_ACCEPT(METHOD, N, X, G, IOPT, ROPT, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_PAPER_SEARCH(METHOD, N, X, G, IOPT, ROPT, H, VEC,
     $   IW, R, VERDICT)
C
C     Run one of the paper's two searches up to its next VERDICT.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100), VERDICT
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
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

      SUBROUTINE LK_FAIL(N, X, G, IOPT, VEC, IW, R)
C
C     Go back after a failed search, with the reason in IW(FAIL).  Under
C     the paper's tests that is a step of length 0, and else a stall.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LKADAP
      INTEGER LKWHY
      EXTERNAL LKADAP, LKWHY
C
      IF (IOPT(RELTIV) .EQ. 0) THEN
         CALL LKFAIL(N, X, G, VEC(1,X1), VEC(1,G1), VEC(1,S), IOPT, IW,
     $      R)
         IF (IW(ENDING) .EQ. 0) CALL LK_END_ITERATION(IW)
         RETURN
      END IF
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IW(FAIL) = LKWHY(N, X, VEC(1,S), IOPT, IW, R)
      IW(RESUME) = TO_STALL
      IF (IW(FAIL) .EQ. UNBND) THEN
         IW(ENDING) = UNBND
      ELSE IF (IW(IS_NEAR) .EQ. 1) THEN
C        The check has passed, so only unmeasured noise is left to
C        blame.
         IF (IW(MEASURED) .EQ. 1 .OR. IW(NTRIAL) .EQ. 0 .OR.
     $      .NOT. LKADAP(IOPT)) THEN
            IW(ENDING) = ROUNDG
         END IF
      END IF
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

      SUBROUTINE LK_ACCEPT(METHOD, N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Take the step that a search found, to X.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LKADAP
      EXTERNAL LKADAP
      INTEGER I
C
      IF (IOPT(RELTIV) .EQ. 1) THEN
         CALL LKTOOK(IW(IS_NEAR) .EQ. 1, IW, R)
      ELSE
         CALL LK_COUNT_STEP(METHOD, N, X, IOPT, ROPT, VEC, IW, R)
      END IF
      IF (LKADAP(IOPT)) CALL LK_CHOOSE_KIND(N, VEC, IW, R)
      IW(CHECKED) = IW(IS_NEAR)
      IW(OFF_LINE) = 0
      IF (IOPT(BOXED) .EQ. 1 .AND. R(RHO) .GT. R(FIRST_BEND)) THEN
C        G*DX is unknown after a bend.  Only the diagonal of G needs it,
C        and takes its own.
         IW(OFF_LINE) = 1
         DO I = 1, N
            VEC(I,GD) = (X(I) - VEC(I,X1))*VEC(I,DIAG)
         END DO
      END IF
      CALL LK_WITH_GRADIENT(MOVED, N, X, G, IOPT, VEC, IW, R)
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
