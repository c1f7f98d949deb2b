C     Passing each answer of the caller to the routine that waits for
C     it.  The head of modern_driver.f says how a routine pauses.

      SUBROUTINE LK_TAKE_ANSWER(TASK, METHOD, N, X, G, IOPT, ROPT, H,
     $   VEC, IW, R)
C
C     Run the phases on the caller's answer.  The caller has true
C     gradients, and the phases see only the part that no bound holds.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      INTEGER TASK
C
      IF (IOPT(BOXED) .EQ. 1 .AND. TASK .NE. START) THEN
         IF (IOPT(HAVEG) .EQ. 1)
     $      CALL LK_EVALUATE(N, X, G, IOPT, VEC, IW, R)
         IF (IW(NUDGED) .EQ. 1) RETURN
         IF (IOPT(HAVEG) .EQ. 1 .OR. IW(RESUME) .EQ. ATREP)
     $      CALL LK_FREE_PART(N, G, VEC)
      END IF
      CALL LK_RUN_PHASES(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      END

      SUBROUTINE LK_EVALUATE(N, X, G, IOPT, VEC, IW, R)
C
C     A slope that is not finite on a bound, as a root's is at 0, is
C     taken just inside.  The others are kept, since even so small a
C     move of a root can shift them.  Ask for that, with the point kept
C     in HG and its gradient in LATEST_G, or come back from there.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL WANTED
      INTEGER I
C
      IF (IW(NUDGED) .EQ. 1) THEN
         IW(NUDGED) = 0
         CALL LKCOPY(N, VEC(1,HG), X)
         R(FNEW) = R(NUDGED_F)
         DO I = 1, N
            IF (LKFIN(VEC(I,LATEST_G))) G(I) = VEC(I,LATEST_G)
         END DO
         RETURN
      END IF
      WANTED = IW(RESUME) .EQ. ATX0 .OR. IW(RESUME) .EQ. ATTRY .OR.
     $   IW(RESUME) .GE. AT_PROBE
      IF (.NOT. (WANTED .AND. LKFIN(R(FNEW))) .OR.
     $   IW(NFEV) .GE. IOPT(MAXFEV)) RETURN
      IF (LKVFIN(N, G)) RETURN
      CALL LKCOPY(N, X, VEC(1,HG))
      CALL LKCOPY(N, G, VEC(1,LATEST_G))
      CALL LK_NUDGED(N, X, VEC, R)
      R(NUDGED_F) = R(FNEW)
      IF (.NOT. LKSAME(N, X, VEC(1,HG))) IW(NUDGED) = 1
      END

      SUBROUTINE LK_RUN_PHASES(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW,
     $   R)
C
C     Run what IW(RESUME) names, until a routine needs the caller or
C     ends the run.  The commonest cases come first.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL GOES_ON
      INTEGER PHASE
C
      GOES_ON = .TRUE.
      DO WHILE (GOES_ON)
         PHASE = IW(RESUME)
         IF (PHASE .EQ. AT_ONE_SIDE) THEN
            CALL LK_RESUME_ONE_SIDED(N, X, G, IOPT, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. ATTRY) THEN
            CALL LK_RESUME_SEARCH(METHOD, N, X, G, IOPT, ROPT, H, VEC,
     $         IW, R)
         ELSE IF (PHASE .EQ. TO_USE_GRADIENT) THEN
            CALL LK_USE_GRADIENT(METHOD, N, X, G, IOPT, ROPT, H, VEC,
     $         IW, R)
         ELSE IF (PHASE .EQ. ATREP) THEN
            CALL LK_ITERATE(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_STEP) THEN
            CALL LK_TAKE_STEP(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW,
     $         R)
         ELSE IF (PHASE .EQ. TO_AIM) THEN
            CALL LK_AIM_OR_RESTART(METHOD, N, X, G, IOPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_FIT) THEN
            CALL LK_VALUE_ON(N, X, IOPT, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_FIT) THEN
            CALL LK_RESUME_FIT(R(FNEW), N, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_USE_FIT) THEN
            CALL LK_USE_FIT(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. ATDIFF) THEN
            CALL LK_STEWART(N, X, G, IOPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_REGRADE) THEN
            CALL LK_REGRADE(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_STALL) THEN
            CALL LK_STALL(N, X, G, IOPT, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_SAMPLE) THEN
            CALL LK_RESUME_SAMPLE(N, X, IOPT, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_REPEAT) THEN
            CALL LK_RESUME_REPEAT(N, X, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_SPAN) THEN
            CALL LK_RESUME_SPAN(N, X, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_USE_NOISE) THEN
            CALL LK_USE_NOISE(N, X, G, IOPT, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_LIFTED) THEN
            CALL LK_RESUME_LIFT_HELD(METHOD, N, IOPT, ROPT, H, VEC, IW,
     $         R)
         ELSE IF (PHASE .EQ. TO_OUTWARDS) THEN
            CALL LK_GO_OUTWARDS(N, X, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_FIRST_STAGE) THEN
            CALL LK_FIRST_STAGE(N, IOPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_SOLVE) THEN
            CALL LK_SOLVE(METHOD, N, X, IOPT, ROPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_PROBE) THEN
            CALL LK_WITH_PROBED_GRADIENT(PROBED, METHOD, N, X, G, IOPT,
     $         ROPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_LEAD .OR. PHASE .EQ. AT_BEST) THEN
            CALL LK_RESUME_FOLLOW(N, X, G, IOPT, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_WALL) THEN
            CALL LK_RESUME_FOLLOW_BEND(METHOD, N, X, G, IOPT, ROPT, H,
     $         VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_LEARN) THEN
            CALL LK_LEARN_PROBE(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW,
     $         R)
         ELSE IF (PHASE .EQ. TO_SEEK_EDGES) THEN
            CALL LK_SEEK_EDGES(N, X, IOPT, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_EDGE) THEN
            CALL LK_RESUME_SEEK_EDGE(N, X, G, IOPT, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_HALF) THEN
            CALL LK_RESUME_HALVE(N, X, G, IOPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_ACCEPT) THEN
            CALL LK_ACCEPT(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_MOVE_ASIDE) THEN
            CALL LK_MOVE_ASIDE(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW,
     $         R)
         ELSE IF (PHASE .EQ. TO_CONCLUDE) THEN
            CALL LK_CONCLUDE(N, IOPT, ROPT, VEC, IW, R)
            CALL LK_AFTER_CHECK(.FALSE., N, X, G, IOPT, ROPT, VEC, IW,
     $         R)
         ELSE IF (PHASE .EQ. AT_VET) THEN
            CALL LK_RESUME_VET(METHOD, N, X, G, IOPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_MARGIN) THEN
            CALL LK_RESUME_GIVE_MARGIN(N, X, G, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. ATNEW) THEN
            CALL LK_START(N, X, G, IOPT, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. ATX0) THEN
            CALL LK_RESUME_START(METHOD, N, X, G, IOPT, ROPT, H, VEC,
     $         IW, R)
         ELSE
            CALL LK_DISCARD(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
         END IF
         GOES_ON = IW(ENDING) .EQ. 0 .AND. (IW(RESUME) .GE. TO_AIM .OR.
     $      (IW(RESUME) .EQ. ATREP .AND. IOPT(REPORT) .EQ. SILENT))
      END DO
      END

      SUBROUTINE LK_USE_GRADIENT(METHOD, N, X, G, IOPT, ROPT, H, VEC,
     $   IW, R)
C
C     The gradient at X is ready.  Go on with the phase that asked for
C     it, which IW(AFTER) names.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LKADAP, LK_IS_PROBING
      EXTERNAL LKADAP, LK_IS_PROBING
C
      IF (IOPT(BOXED) .EQ. 1 .AND. .NOT. LK_IS_PROBING(IW))
     $   CALL LKCOPY(N, VEC(1,LATEST_G), VEC(1,TRUE_G))
      IF (IW(AFTER) .EQ. MOVED) THEN
         CALL LK_END_ITERATION(IW)
      ELSE IF (IW(AFTER) .EQ. REDONE) THEN
         IW(RESUME) = TO_AIM
      ELSE IF (IW(AFTER) .EQ. PROBED) THEN
         CALL LK_RESUME_ADD_CHANGE(METHOD, N, X, G, IOPT, ROPT, H, VEC,
     $      IW, R)
      ELSE IF (IW(AFTER) .EQ. ONWALL) THEN
         CALL LK_DESCEND(N, X, G, ROPT, VEC, IW, R)
      ELSE IF (LKADAP(IOPT) .AND. IOPT(RELTIV) .EQ. 1 .AND.
     $   R(ROUGH_SIZE) .EQ. ZERO) THEN
         CALL LK_VET(METHOD, N, X, G, IOPT, H, VEC, IW, R)
      ELSE
         CALL LK_FINISH_START(METHOD, N, X, G, IOPT, H, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_USE_FIT(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
C
C     A parabola is ready.  Go on with the phase that asked for it,
C     which IW(FIT_FOR) names.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
C
      IF (IW(FIT_FOR) .EQ. FOR_SLOPE) THEN
         CALL LK_RESUME_CENTRAL(N, X, G, IOPT, ROPT, VEC, IW, R)
      ELSE IF (IW(FIT_FOR) .EQ. FOR_PROBE) THEN
         CALL LK_BY_VALUES(METHOD, N, X, IOPT, ROPT, H, VEC, IW, R)
      ELSE
         CALL LK_RESUME_GIVE_UP(N, X, G, IOPT, ROPT, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_DISCARD(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
C
C     Drop a value that an older version asked for, and start afresh
C     from the iterate.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LKADAP
      EXTERNAL LKADAP
C
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IW(KIND) = CENTRAL
      IF (IW(AFTER) .EQ. FIRST) THEN
         CALL LK_WITH_GRADIENT(FIRST, METHOD, N, X, G, IOPT, ROPT, H,
     $      VEC, IW, R)
      ELSE IF (LKADAP(IOPT)) THEN
         IW(RESUME) = TO_REGRADE
      ELSE
         IW(RESUME) = TO_AIM
      END IF
      END
