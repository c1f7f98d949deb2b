C     The modern driver: any METHOD, under any options.  A routine with
C     a twin in popt/reference/_modern/ has the twin's name, after LK_.
C
C     How a routine pauses.  Where the Python needs a value of F it
C     yields, and later goes on from that line.  Fortran cannot, so a
C     generator "name" is cut in two at its yield:
C
C     LK_NAME         runs up to the request.  It sets X, sets
C                     IW(RESUME) to its own AT_ code, and returns.
C     LK_RESUME_NAME  is called with the answer in R(FNEW) and G.  It
C                     may ask again in the same way.
C
C     Neither can return a result to the routine that began it.  So when
C     the work is done they pass control on: they call the routine that
C     comes next, or set IW(RESUME) to the TO_ code of a phase.  Only a
C     TO_ code may lead back to an earlier phase, since Fortran 77 has
C     no recursion.  Setting IW(ENDING) is the Python's "raise Stop".
C
C     Two rules follow.  A call of a routine that may pause is the last
C     thing that its caller does.  And a variable that must outlast a
C     pause is not local, but has a place in modern_state.inc.
C
C     From one direction until the next step, X1, G1 and R(F1) hold the
C     iterate, while X, G and R(FX) hold whatever is being tried.

      SUBROUTINE LKMODN(METHOD, N, X, F, G, IOPT, ROPT, TASK, H, VEC,
     $   IW, R)
C
C     Take in the caller's answer, and run until the caller is needed
C     again.  METHOD to TASK are as for QNSTEP, and H is the matrix.
C     modern_state.inc describes the columns of VEC, and with state.inc
C     the places in IW and R.  Every routine here has these names.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), TASK, IW(100)
      DOUBLE PRECISION X(N), F, G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL BOX, GOES_ON
C
      BOX = IOPT(BOXED) .EQ. 1
      CALL LKENTR(F, TASK, IW, R, GOES_ON)
      IF (GOES_ON) THEN
C        The caller has true gradients, and the phases see only the part
C        that no bound holds.
         IF (BOX .AND. TASK .NE. START) THEN
            IF (IOPT(HAVEG) .EQ. 1 .OR. IW(RESUME) .EQ. ATREP)
     $         CALL LK_FREE_PART(N, G, VEC)
         END IF
         CALL LK_RUN_PHASES(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      END IF
      CALL LKEXIT(N, X, F, G, VEC(1,X1), VEC(1,G1), IOPT, TASK, IW, R)
      IF (TASK .EQ. DONE .OR.
     $   (TASK .EQ. PAUSED .AND. IOPT(REPORT) .EQ. WITHH)) THEN
         CALL LK_SHOW_MATRIX(TASK, METHOD, N, IOPT, H, VEC, IW, R)
      END IF
      IF (BOX) THEN
         IF (TASK .GE. PAUSED) CALL LK_UNMASKED(N, G, VEC)
         CALL LK_INSIDE(N, X, VEC)
      END IF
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
         IF (PHASE .EQ. ATDIFF) THEN
            CALL LK_RESUME_DIFFERENCES(N, X, G, IOPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. ATTRY) THEN
            CALL LK_RESUME_SEARCH(METHOD, N, X, G, IOPT, ROPT, H, VEC,
     $         IW, R)
         ELSE IF (PHASE .EQ. TO_USE_GRADIENT) THEN
            CALL LK_USE_GRADIENT(METHOD, N, X, G, IOPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. ATREP) THEN
            CALL LK_ITERATE(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_STEP) THEN
            CALL LK_TAKE_STEP(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW,
     $         R)
         ELSE IF (PHASE .EQ. TO_AIM) THEN
            CALL LK_AIM_OR_RESTART(METHOD, N, X, G, IOPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_STALL) THEN
            CALL LK_STALL(N, X, G, IOPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_NOISE) THEN
            CALL LK_RESUME_MEASURE_NOISE(N, X, G, IOPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_CHECK) THEN
            CALL LK_CHECK(N, X, G, IOPT, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_SOLVE) THEN
            CALL LK_SOLVE(METHOD, N, X, IOPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_PROBE) THEN
            CALL LK_RESUME_PROBE(METHOD, N, X, G, IOPT, H, VEC, IW, R)
         ELSE IF (PHASE .EQ. AT_LEAD) THEN
            CALL LK_RESUME_FOLLOW(N, X, G, IOPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. TO_CONCLUDE) THEN
            CALL LK_CONCLUDE_CHECK(METHOD, N, X, G, IOPT, ROPT, H, VEC,
     $         IW, R)
         ELSE IF (PHASE .EQ. ATNEW) THEN
            CALL LK_START(N, X, G, IOPT, ROPT, VEC, IW, R)
         ELSE IF (PHASE .EQ. ATX0) THEN
            CALL LK_RESUME_START(N, X, G, IOPT, ROPT, VEC, IW, R)
         ELSE
C           AT_DISCARD: go back to the iterate, and start afresh there.
            CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
            CALL LK_REGRADE(N, X, G, IOPT, VEC, IW, R)
         END IF
         GOES_ON = IW(ENDING) .EQ. 0 .AND. (IW(RESUME) .GE. TO_AIM .OR.
     $      (IW(RESUME) .EQ. ATREP .AND. IOPT(REPORT) .EQ. SILENT))
      END DO
      IF (IW(ENDING) .NE. 0 .AND. IOPT(RELTIV) .EQ. 1)
     $   CALL LK_FINAL_EXIT(N, VEC, IW, R)
      END

      SUBROUTINE LK_USE_GRADIENT(METHOD, N, X, G, IOPT, H, VEC, IW, R)
C
C     The gradient at X is ready.  Go on with the phase that asked for
C     it, which IW(AFTER) names.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
C
      IF (IW(AFTER) .EQ. PROBED) THEN
         CALL LK_JUDGE_PROBE(METHOD, N, X, G, IOPT, H, VEC, IW, R)
         RETURN
      END IF
      IF (IOPT(BOXED) .EQ. 1)
     $   CALL LKCOPY(N, VEC(1,LATEST_G), VEC(1,TRUE_G))
      IF (IW(AFTER) .EQ. MOVED) THEN
         CALL LK_END_ITERATION(IW)
      ELSE IF (IW(AFTER) .EQ. REDONE) THEN
         IW(RESUME) = TO_AIM
      ELSE
         CALL LK_FINISH_START(METHOD, N, X, G, IOPT, H, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_SHOW_MATRIX(TASK, METHOD, N, IOPT, H, VEC, IW, R)
C
C     Bring H up to date for the caller.  A run that ends before its
C     first restart leaves H = I.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER TASK, METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
C
      IF (TASK .EQ. DONE .AND. IW(CAUSE) .EQ. 1) THEN
         CALL LKFILL(N, ONE, VEC(1,DX))
         CALL LK_FORM_RESET(METHOD, N, VEC(1,DX), H, R, VEC(1,DIAG))
      END IF
      CALL LK_FORM_FLUSH(METHOD, N, H, VEC, R)
      IF (R(LISTED) .EQ. ONE .AND. IOPT(UNFOLD) .EQ. 0)
     $   CALL LK_FORM_FOLD(N, H, R)
      END

      LOGICAL FUNCTION LKADAP(IOPT)
C
C     Tell whether the run takes adaptive differences.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IOPT(20)
C
      LKADAP = IOPT(HAVEG) .EQ. 0 .AND. IOPT(DIFFS) .EQ. ADAPT
      END
