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
      INTEGER METHOD, N, IOPT(20), IW(100), LW, TASK, INFO
      DOUBLE PRECISION X(*), F, G(*), ROPT(10), W(*)
      LOGICAL LKOWN
      INTEGER LKARGS, LKHLEN
      EXTERNAL LKARGS, LKHLEN, LKOWN
      INTEGER HAVEG, BOXED, ENDING, NREAL, START, DONE
      PARAMETER (HAVEG = 4, BOXED = 17, ENDING = 4, NREAL = 240,
     $   START = 0, DONE = 4)
      LOGICAL PAPER
      INTEGER I, J, NVEC
C
      IF (TASK .EQ. START) THEN
         INFO = LKARGS(METHOD, N, IOPT, ROPT)
         IF (INFO .NE. 0) GO TO 10
      END IF
      PAPER = LKOWN(METHOD, IOPT)
      NVEC = 15 + 5*IOPT(BOXED)
      IF (PAPER .AND. METHOD .EQ. 49) NVEC = 8 - IOPT(HAVEG)
      I = 1 + LKHLEN(METHOD, N, IOPT)
      J = I + NVEC*N
      INFO = -10
      IF (LW .LT. J - 1 + NREAL) GO TO 10
C
      IF (.NOT. PAPER) THEN
         CALL LKMODN(METHOD, N, X, F, G, IOPT, ROPT, TASK, W, W(I), IW,
     $      W(J))
      ELSE IF (METHOD .EQ. 49) THEN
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
      INTEGER METHOD, IOPT(20)
      LOGICAL LKADAP
      EXTERNAL LKADAP
      INTEGER SEARCH, RELTIV, SCALED, CUBIC, GUARD, ONEPAS, WARM, GOLD,
     $   DOGLEG
      PARAMETER (SEARCH = 6, RELTIV = 7, SCALED = 8, CUBIC = 9,
     $   GUARD = 10, ONEPAS = 11, WARM = 14, GOLD = 1, DOGLEG = 3)
C
      LKOWN = (METHOD .EQ. 49 .AND. IOPT(SEARCH) .EQ. GOLD) .OR.
     $   (METHOD .EQ. 50 .AND. IOPT(SEARCH) .EQ. DOGLEG)
      IF (IOPT(RELTIV) + IOPT(SCALED) + IOPT(CUBIC) + IOPT(GUARD) +
     $   IOPT(ONEPAS) + IOPT(WARM) .GT. 0) LKOWN = .FALSE.
      IF (LKADAP(IOPT)) LKOWN = .FALSE.
      END

      INTEGER FUNCTION LKHLEN(METHOD, N, IOPT)
C
C     Return how many words of W the matrix takes, with any terms.
C
      INTEGER METHOD, N, IOPT(20)
      INTEGER ROOMY, PRODCT
      PARAMETER (ROOMY = 18, PRODCT = 1)
C
      LKHLEN = (N*(N + 1))/2
      IF (METHOD .EQ. PRODCT) LKHLEN = N*N
      IF (IOPT(ROOMY) .GT. 0) LKHLEN = LKHLEN + N + (N + 1)*IOPT(ROOMY)
      END
