C     The state that every program keeps between calls: its places in
C     IW(100) and in R(240), which ends W.  modern_state.inc has the
C     rest.  A run begins with all of them at 0.
C
C     In the included files, a heading "== FAMILY: title" begins each
C     group.  A comment explains each name, and NAME(3) takes three
C     places.  No two names of a family share a number.  After a change
C     run tools/fortran_places.py, which checks that, lists the free
C     places, and writes the numbers out for Python.
C
C     These are the lengths of IW and R, and the most steps and trials
C     that the log holds.
      INTEGER LENIW, LENR, MSTEPS, MTRIAL
      PARAMETER (LENIW = 100, LENR = 240, MSTEPS = 59, MTRIAL = 30)
C     At most MVEC vectors follow the matrix in W.  Bounds need MBOX
C     more, of which they are themselves the first two.
      INTEGER MVEC, MBOX
      PARAMETER (MVEC = 15, MBOX = 5)
C
C     == IW: the run.  The first two places are public
C     K       the paper's count of iterations.
C     NFEV    the count of evaluations.
C     NGEV    the count of estimated gradients.
C     ENDING  INFO once the run is over, and 0 until then.
C     RESUME  what the program waits for: see codes.inc.
C     AFTER   why a gradient is being estimated: see codes.inc.
      INTEGER K, NFEV, NGEV, ENDING, RESUME, AFTER
      PARAMETER (K = 1, NFEV = 2, NGEV = 3, ENDING = 4, RESUME = 5,
     $   AFTER = 6)
C
C     == IW: restarts and updates
C     L       the paper's flag: 1 if U and Z come from Step 16.
C     CAUSE   the step that calls for a restart, or 0.
C     KRESET  K at the last restart.
C     FRESH   1 from a restart until the next update.
      INTEGER L, CAUSE, KRESET, FRESH
      PARAMETER (L = 7, CAUSE = 8, KRESET = 9, FRESH = 10)
C
C     == IW: the tests of Step 2
C     NSHORT  how many steps in a row were short.
C     FAIL    the INFO to give if a failure made them so, or 0.
      INTEGER NSHORT, FAIL
      PARAMETER (NSHORT = 11, FAIL = 12)
C
C     == IW: differences
C     VAR     the variable that is being moved.
C     SIDE    1 if it is at R(XI) + R(STRIDE), and -1 if at minus.
C     BOTH    1 if this difference is central.
C     SINGLE  1 while every value has fitted single precision.
C     COARSE  1 if F proved less precise than the caller said.
      INTEGER VAR, SIDE, BOTH, SINGLE, COARSE
      PARAMETER (VAR = 13, SIDE = 14, BOTH = 15, SINGLE = 16,
     $   COARSE = 17)
C
C     == IW: the search
C     NTRIAL  how many trials it has made.
C     LEG     the dog-leg's case, or 0 before the first trial.
      INTEGER NTRIAL, LEG
      PARAMETER (NTRIAL = 18, LEG = 19)
C
C     == IW: the log of this iteration.  LKPACK packs its two lists
C     NSTEPS     how many steps it holds.
C     STEPS(15)  their numbers.  Minus its cause follows each restart.
C     LEGS(8)    the dog-leg's case at each trial, or 0 on a line.
C     QUIET      1 if the two lists are not being kept.
      INTEGER NSTEPS, STEPS, LEGS, QUIET
      PARAMETER (NSTEPS = 20, STEPS = 21, LEGS = 36, QUIET = 44)
C
C     == R: the run
C     FX      F at X.
C     F1      F at X1.
C     F0      F at the start.
C     FNEW    the value that the caller has just given.
C     FSIZE   the size of F at the start.
C     XSIZE   the size of X at the start.
C     ETA     the relative precision of F.
      INTEGER FX, F1, F0, FNEW, FSIZE, XSIZE, ETA
      PARAMETER (FX = 1, F1 = 2, F0 = 3, FNEW = 4, FSIZE = 5, XSIZE = 6,
     $   ETA = 7)
C
C     == R: the search.  A sample is a step length, F, and the slope
C     RHO      the step length, as a multiple of S.
C     SLOPE    S'G1.
C     LO(3)    the sample at the longest step known to be too short.
C     HI(3)    that at the shortest too long.  Until there is one, its
C              step length is negative.
C     PREV(3)  the last sample.
      INTEGER RHO, SLOPE, LO, HI, PREV
      PARAMETER (RHO = 8, SLOPE = 9, LO = 10, HI = 13, PREV = 16)
C
C     == R: the dog-leg, whose step is DX
C     RADIUS  the trust region's radius, which lasts from one iteration
C             to the next.  0 means that it is not chosen.
C     NEWTON  the length of the Newton step S.
C     FACTOR  the model's minimizer along -G1 is -FACTOR*G1.
C     CAUCHY  the length of that step.
C     DNORM   the length of DX.
C     LINEAR  DX'G1.
      INTEGER RADIUS, NEWTON, FACTOR, CAUCHY, DNORM, LINEAR
      PARAMETER (RADIUS = 19, NEWTON = 20, FACTOR = 21, CAUCHY = 22,
     $   DNORM = 23, LINEAR = 24)
C
C     == R: differences
C     XI      the unmoved value of variable IW(VAR).
C     STRIDE  its step.
C     AHEAD   F at R(XI) + R(STRIDE).
      INTEGER XI, STRIDE, AHEAD
      PARAMETER (XI = 25, STRIDE = 26, AHEAD = 27)
C
C     == R: the update, in the order of SCALARS in the traces.  From
C        ALPHA on, the paper's scalars are in units of TAU
C     TAU     V'W, from Step 6.
C     ALPHA   Y'U.
C     BETA    Y'V.
C     SIGMA   U'W.
C     OMEGA   1 - SIGMA**2.
C     A       BETA**2*OMEGA.
C     B       BETA*(BETA + 1)*OMEGA.
C     D       (BETA*SIGMA - ALPHA)**2.
C     PHI     the update's free parameter, from Step 13.
C     Q       the factor by which det H grows.
C     OFH     the factor on H before the update, or 0 for none.
C     OFY     the factor on Y before the update, or 0 for none.
      INTEGER TAU, ALPHA, BETA, SIGMA, OMEGA, A, B, D, PHI, Q, OFH, OFY
      PARAMETER (TAU = 28, ALPHA = 29, BETA = 30, SIGMA = 31,
     $   OMEGA = 32, A = 33, B = 34, D = 35, PHI = 36, Q = 37, OFH = 38,
     $   OFY = 39)
C
C     == R: the log of the last search
C     TRIALS(120)  four numbers for each trial: the step length, the
C                  change in F that G1 predicts, F, and the slope.
      INTEGER TRIALS
      PARAMETER (TRIALS = 40)
