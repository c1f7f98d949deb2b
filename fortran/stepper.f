      SUBROUTINE QNSTEP(METHOD, N, X, F, G, IOPT, ROPT, IW, W, LW, TASK,
     $   INFO)
C
C     Minimize by any METHOD, by reverse communication: the routine
C     returns whenever it needs a value.  It checks the arguments, and
C     runs one of the paper's programs if that has all of the options,
C     and else the modern driver.
C
C     METHOD  on entry, one of these:
C             49  POPT49.  The matrix in W is packed H.
C             50  POPT50.  The matrix is the packed factor LDL'.
C              1  the product form.  The matrix is the square S, by
C                 columns, with H = SS'.
C              2  Davidon's update, 3 DFP, 4 BFGS, 5 Hoshino's update.
C                 For these the matrix is packed H.
C             75  Davidon's own algorithm, which needs G and the options
C                 of 1982.  The matrix is the square J, with H = JJ'.
C     N       on entry, the number of variables.
C     X       (N) on the first entry, the start.  On exit, the point to
C             evaluate, or an iterate.
C     F, G    on entry, the value and the gradient (N) that TASK asked
C             for.  On exit with an iterate, its value and gradient.
C     IOPT    (20) and ROPT (10) on entry, the options from QNOPTS.
C     IW      (100) and W (LW) hold the whole state of the run.  Leave
C             them alone between calls.
C     LW      on entry, the length of W: as for POPT49, but at least
C             N*(N+15) + 240 for the product form.  The smaller size for
C             the 1982 rules holds only for METHOD 49.  METHOD 75 needs
C             N*(N+8) + 240.
C     TASK    on entry and on exit, as for STEP49.
C     INFO    on exit with TASK = 4, as for POPT49.  -K means that
C             argument K of this routine is wrong.
C
C     W holds the matrix, then the vectors from W(I), and then from W(J)
C     the array R of state.inc.
C
C     Routines called: LKARGS, LKD75, LKHLEN, LKMODN, LKOWN, LKP49,
C     LKP50.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER METHOD, N, IOPT(20), IW(100), LW, TASK, INFO
      DOUBLE PRECISION X(*), F, G(*), ROPT(10), W(*)
      LOGICAL LKOWN
      INTEGER LKARGS, LKHLEN
      EXTERNAL LKARGS, LKHLEN, LKOWN
      LOGICAL PAPER
      INTEGER I, J, NAXES, NVEC
C
      IF (TASK .EQ. START) THEN
         INFO = LKARGS(METHOD, N, IOPT, ROPT)
         IF (INFO .NE. 0) GO TO 10
      END IF
      PAPER = LKOWN(METHOD, IOPT)
      NVEC = MVEC + MBOX*IOPT(BOXED)
      IF (PAPER .AND. METHOD .EQ. P49) NVEC = 8 - IOPT(HAVEG)
      IF (METHOD .EQ. D75) NVEC = 8
      I = 1 + LKHLEN(METHOD, N, IOPT)
      J = I + NVEC*N
      INFO = -10
      IF (LW .LT. J - 1 + LENR) GO TO 10
C     Given room, the modern differences keep N more vectors.  They may
C     take over from a gradient too.
      NAXES = 0
      IF (IOPT(RELTIV) .EQ. 1 .AND. N .GT. 1 .AND. N .LE. 100) THEN
         IF (LW .GE. J - 1 + LENR + N*N) NAXES = N
      END IF
      J = J + NAXES*N
C
      IF (.NOT. PAPER) THEN
         CALL LKMODN(METHOD, N, X, F, G, IOPT, ROPT, TASK, NAXES, W,
     $      W(I), IW, W(J))
      ELSE IF (METHOD .EQ. P49) THEN
C        DIAG comes first.  With a gradient it takes no room, and is
C        never touched.
         I = J - 8*N
         CALL LKP49(N, X, F, G, IOPT, ROPT, TASK, W, W(I+N), W(I+2*N),
     $      W(I+3*N), W(I+4*N), W(I+5*N), W(I+6*N), W(I+7*N), W(I), IW,
     $      W(J))
      ELSE IF (METHOD .EQ. D75) THEN
         CALL LKD75(N, X, F, G, IOPT, ROPT, TASK, W, W(I), W(I+N),
     $      W(I+2*N), W(I+3*N), W(I+4*N), W(I+5*N), W(I+6*N), W(I+7*N),
     $      IW, W(J))
      ELSE
         CALL LKP50(N, X, F, G, IOPT, ROPT, TASK, W, W(I+N), W(I+2*N),
     $      W(I+3*N), W(I+4*N), W(I+5*N), W(I+6*N), W(I+7*N), W(I+8*N),
     $      W(I+9*N), W(I+10*N), W(I+11*N), W(I+12*N), W(I), IW, W(J))
      END IF
      INFO = IW(ENDING)
      RETURN
C
   10 TASK = DONE
      END

      SUBROUTINE QNBSTP(METHOD, N, X, F, G, XLOW, XHIGH, IOPT, ROPT, IW,
     $   W, LW, TASK, INFO)
C
C     QNBDRV by reverse communication.  METHOD, XLOW, XHIGH, IOPT and LW
C     are as for QNBDRV, and the other arguments as for QNSTEP.  The
C     bounds are read in the first call, and kept in W.
C
C     Routines called: LKARGS, LKCOPY, LKHLEN, QNSTEP.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER METHOD, N, IOPT(20), IW(100), LW, TASK, INFO
      DOUBLE PRECISION X(*), F, G(*), XLOW(*), XHIGH(*), ROPT(10), W(*)
      INTEGER LKARGS, LKHLEN
      EXTERNAL LKARGS, LKHLEN
      INTEGER FORM, I, J, OWN(20)
C
      DO 10 I = 1, 20
         OWN(I) = IOPT(I)
   10 CONTINUE
      OWN(BOXED) = 1
      FORM = METHOD
      IF (METHOD .EQ. P50 .OR. METHOD .EQ. PRODCT) FORM = P49
C     QNSTEP reports every wrong argument but the bounds.
      IF (TASK .EQ. START .AND. LKARGS(FORM, N, OWN, ROPT) .EQ. 0) THEN
         DO 20 I = 1, N
            IF (.NOT. XLOW(I) .LE. XHIGH(I)) THEN
               INFO = -6
               TASK = DONE
               RETURN
            END IF
   20    CONTINUE
         J = LKHLEN(FORM, N, OWN) + MVEC*N
         IF (J + 2*N .LE. LW) THEN
            CALL LKCOPY(N, XLOW, W(J+1))
            CALL LKCOPY(N, XHIGH, W(J+N+1))
         END IF
      END IF
      CALL QNSTEP(FORM, N, X, F, G, OWN, ROPT, IW, W, LW, TASK, INFO)
C     The bounds put the arguments after them two places later.
      IF (INFO .LT. -2) INFO = INFO - 2
      END

      LOGICAL FUNCTION LKOWN(METHOD, IOPT)
C
C     Tell whether these are all options of the paper's own programs.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INTEGER METHOD, IOPT(20)
      LOGICAL LKADAP
      EXTERNAL LKADAP
C
      LKOWN = (METHOD .EQ. P49 .AND. IOPT(SEARCH) .EQ. GOLD) .OR.
     $   (METHOD .EQ. P50 .AND. IOPT(SEARCH) .EQ. DOGLEG) .OR.
     $   (METHOD .EQ. D75 .AND. IOPT(SEARCH) .EQ. GOLD)
      IF (.NOT. LKOWN) RETURN
      IF (IOPT(RELTIV) + IOPT(SCALED) + IOPT(CUBIC) + IOPT(GUARD) +
     $   IOPT(ONEPAS) + IOPT(WARM) .GT. 0) LKOWN = .FALSE.
      IF (LKADAP(IOPT)) LKOWN = .FALSE.
      END

      INTEGER FUNCTION LKHLEN(METHOD, N, IOPT)
C
C     Return how many words of W the matrix takes, with any terms.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INTEGER METHOD, N, IOPT(20)
C
      LKHLEN = (N*(N + 1))/2
      IF (METHOD .EQ. PRODCT .OR. METHOD .EQ. D75) LKHLEN = N*N
      IF (IOPT(ROOMY) .GT. 0) LKHLEN = LKHLEN + N + (N + 1)*IOPT(ROOMY)
      END
