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

      SUBROUTINE LKMODN(METHOD, N, X, F, G, IOPT, ROPT, TASK, NAXES, H,
     $   VEC, IW, R)
C
C     Take in the caller's answer, and run until the caller is needed
C     again.  METHOD to TASK are as for QNSTEP, and H is the matrix.
C     modern_state.inc describes the columns of VEC, and with state.inc
C     the places in IW and R.  Every routine here has these names.  VEC
C     has NAXES more columns for modern_axes.f: N, or 0.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), TASK, NAXES, IW(100)
      DOUBLE PRECISION X(N), F, G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL BOX, GOES_ON
      INTEGER I, OWN(20)
C
      BOX = IOPT(BOXED) .EQ. 1
      CALL LKENTR(F, TASK, IW, R, GOES_ON)
      IW(AXES) = 0
      IF (NAXES .GT. 0) IW(AXES) = MVEC + MBOX*IOPT(BOXED)
C     The phases get their OWN options, which LK_REGRADE may change.
C     The caller is still asked for what it chose to give.
      DO I = 1, 20
         OWN(I) = IOPT(I)
      END DO
      IF (IW(DIFFERENCED) .EQ. 1) THEN
         OWN(HAVEG) = 0
         OWN(DIFFS) = ADAPT
      END IF
      IF (GOES_ON)
     $   CALL LK_TAKE_ANSWER(TASK, METHOD, N, X, G, OWN, ROPT, H, VEC,
     $   IW, R)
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
