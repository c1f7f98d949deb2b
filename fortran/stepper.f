      SUBROUTINE QNSTEP(METHOD, N, X, F, G, IOPT, ROPT, IW, W, LW, TASK,
     $                  INFO)
C
C     The stepper of every method.  It checks the arguments, and gives
C     the parts of the work arrays their names.
C
C     METHOD is 49 for POPT49, 50 for POPT50, 1 for the product form,
C     2 for Davidon's update, 3 for DFP, 4 for BFGS and 5 for Hoshino.
C     The other arguments are those of STEP49.  The product form keeps
C     the square matrix S by columns, and needs LW = N*(N+15) + 240.
C
C     Routines called: ALG61, QNCHEK.
C
      INTEGER METHOD, N, IOPT(20), IW(100), LW, TASK, INFO
      DOUBLE PRECISION X(*), F, G(*), ROPT(10), W(*)
      INTEGER QNCHEK
      EXTERNAL QNCHEK
      INTEGER START, DONE, PRODCT
      PARAMETER (START = 0, DONE = 4, PRODCT = 1)
C
C     Places in IW.  popt/_fortran.py reads the first five, IDIFF and
C     STEPS.  Saved runs hold both arrays: see popt/_ask_tell.py.
      INTEGER K, NFEV, NGEV, ENDING, NTRIAL, RESUME, AFTER, L, KRESET,
     $        CAUSE, FRESH, NSHORT, FAIL, COARSE, NPROBE, TINY, CENTRL,
     $        SINGLE, ISRCH, IDIFF, STEPS
      PARAMETER (K = 1, NFEV = 2, NGEV = 3, ENDING = 4, NTRIAL = 5,
     $           RESUME = 6, AFTER = 7, L = 8, KRESET = 9, CAUSE = 10,
     $           FRESH = 11, NSHORT = 12, FAIL = 13, COARSE = 14,
     $           NPROBE = 15, TINY = 16, CENTRL = 17, SINGLE = 18,
     $           ISRCH = 19, IDIFF = 22, STEPS = 41)
C
C     Places in W after the vectors.  popt/_fortran.py reads the first
C     two, SCALAR and TRIALS.
      INTEGER FX, RHO, F1, F0, FSCALE, ETA, RADIUS, SLOPE, LENGTH,
     $        WORTH, LEASTF, CHANGE, RSRCH, RDIFF, SCALAR, TRIALS, NREAL
      PARAMETER (FX = 1, RHO = 2, F1 = 3, F0 = 4, FSCALE = 5, ETA = 6,
     $           RADIUS = 7, SLOPE = 8, LENGTH = 9, WORTH = 10,
     $           LEASTF = 11, CHANGE = 12, RSRCH = 15, RDIFF = 25,
     $           SCALAR = 71, TRIALS = 91, NREAL = 240)
      INTEGER I, R, V
C
C     W holds the matrix, 15 vectors from V, and NREAL scalars after R.
      IF (TASK .EQ. START) THEN
         INFO = QNCHEK(METHOD, N, IOPT, ROPT)
         IF (INFO .NE. 0) GO TO 30
      END IF
      V = 1 + (N*(N + 1))/2
      IF (METHOD .EQ. PRODCT) V = 1 + N*N
      R = V + 15*N - 1
      INFO = -10
      IF (LW .LT. R + NREAL) GO TO 30
      IF (TASK .EQ. START) THEN
         DO 10 I = 1, 100
            IW(I) = 0
   10    CONTINUE
         DO 20 I = V + N, R + NREAL
            W(I) = 0D0
   20    CONTINUE
      END IF
C
      CALL ALG61(METHOD, N, X, F, G, IOPT, ROPT, TASK, W, W(V),
     $   W(V+N), W(V+2*N), W(V+3*N), W(V+4*N), W(V+5*N), W(V+6*N),
     $   W(V+7*N), W(V+8*N), W(V+9*N), W(V+10*N), W(V+11*N), W(V+12*N),
     $   W(V+13*N), W(V+14*N), IW(K), IW(NFEV), IW(NGEV), IW(ENDING),
     $   IW(NTRIAL), IW(RESUME), IW(AFTER), IW(L), IW(KRESET),
     $   IW(CAUSE), IW(FRESH), IW(NSHORT), IW(FAIL), IW(COARSE),
     $   IW(NPROBE), IW(TINY), IW(CENTRL), IW(SINGLE), IW(ISRCH),
     $   IW(IDIFF), IW(STEPS), W(R+FX), W(R+RHO), W(R+F1), W(R+F0),
     $   W(R+FSCALE), W(R+ETA), W(R+RADIUS), W(R+SLOPE), W(R+LENGTH),
     $   W(R+WORTH), W(R+LEASTF), W(R+CHANGE), W(R+RSRCH), W(R+RDIFF),
     $   W(R+SCALAR), W(R+TRIALS))
      INFO = IW(ENDING)
      RETURN
C
   30 TASK = DONE
      END

      SUBROUTINE LOGSTP(STEPS, NUMBER)
C
C     Add a step's NUMBER to the log, whose length is STEPS(1).  The
C     longest path through an iteration takes fewer than 50 entries.
C
      INTEGER STEPS(60), NUMBER
      STEPS(1) = STEPS(1) + 1
      STEPS(STEPS(1) + 1) = NUMBER
      END
