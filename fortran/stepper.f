      SUBROUTINE QNSTEP(METHOD, N, X, F, G, IOPT, ROPT, IW, W, LW, TASK,
     $   INFO)
C
C     The stepper of every method.  It checks the arguments, and picks
C     the program: the paper's POPT49 or POPT50 if that has all of the
C     options, and else the modern driver.
C
C     METHOD is 49 for POPT49, 50 for POPT50, 1 for the product form,
C     2 for Davidon's update, 3 for DFP, 4 for BFGS and 5 for Hoshino.
C     The other arguments are those of STEP49.  The product form keeps
C     the square matrix S by columns, and needs LW = N*(N+15) + 240.
C
C     W holds the matrix, then vectors from W(I), then scalars from
C     W(J).  Saved runs hold IW and W: see popt/_fortran/layout.py.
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
      INTEGER I, J, NVEC
C
      IF (TASK .EQ. START) THEN
         INFO = LKARGS(METHOD, N, IOPT, ROPT)
         IF (INFO .NE. 0) GO TO 10
      END IF
      PAPER = LKOWN(METHOD, IOPT)
      NVEC = MVEC + MBOX*IOPT(BOXED)
      IF (PAPER .AND. METHOD .EQ. P49) NVEC = 8 - IOPT(HAVEG)
      I = 1 + LKHLEN(METHOD, N, IOPT)
      J = I + NVEC*N
      INFO = -10
      IF (LW .LT. J - 1 + LENR) GO TO 10
C
      IF (.NOT. PAPER) THEN
         CALL LKMODN(METHOD, N, X, F, G, IOPT, ROPT, TASK, W, W(I), IW,
     $      W(J))
      ELSE IF (METHOD .EQ. P49) THEN
C        With a gradient DIAG takes no room, and is never touched.
         I = J - 8*N
         CALL LKP49(N, X, F, G, IOPT, ROPT, TASK, W, W(I+N), W(I+2*N),
     $      W(I+3*N), W(I+4*N), W(I+5*N), W(I+6*N), W(I+7*N), W(I), IW,
     $      W(J))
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
     $   (METHOD .EQ. P50 .AND. IOPT(SEARCH) .EQ. DOGLEG)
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
      IF (METHOD .EQ. PRODCT) LKHLEN = N*N
      IF (IOPT(ROOMY) .GT. 0) LKHLEN = LKHLEN + N + (N + 1)*IOPT(ROOMY)
      END
