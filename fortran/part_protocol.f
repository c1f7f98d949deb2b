C     How every program pauses for its caller, and the state that lasts
C     between calls.  It is in IW(100) and R(240), at these places.
C
C     IW(K)       the paper's count of iterations.  IW(L) is its flag.
C       (NFEV), (NGEV)   the counts of evaluations and of gradients.
C       (ENDING)  INFO, once the run is over.
C       (RESUME)  what the program waits for: ATX0 the first value,
C                 ATDIFF one for a difference, ATTRY one for a trial,
C                 and ATREP nothing, for X is a complete iterate.
C       (AFTER)   why a gradient is being estimated: FIRST or MOVED.
C       (CAUSE)   the step that calls for a restart, or 0.
C       (KRESET)  K at the last restart.
C       (FRESH)   1 from a restart until the next update.
C       (NSHORT)  how many steps in a row were short.
C       (FAIL)    the INFO to give if that was for a bad reason, or 0.
C       (SINGLE)  1 while every value has fitted single precision.
C       (COARSE)  1 if F proved less precise than the caller said.
C       (STEPS)   the length of this iteration's log, which follows it.
C     R(FX), (F1), (F0)   F at X, at X1 and at the start.
C      (FNEW)     the value that the caller has just given.
C      (FSIZE), (XSIZE)   the sizes of F and of X at the start.
C      (ETA)      the relative precision of F.
C      (RHO), (SLOPE)     the step length, and S'G1.
C      (TAU) to (Q)       the paper's scalars, from Steps 6 to 15.
C      (TRIALS)   the log of the last search's IW(NTRIAL) trials.
C
C     The searches and the differences describe their own places.

      SUBROUTINE LKENTR(F, TASK, IW, R, OK)
C
C     Take in the caller's F and TASK.  OK means go on.
C
      LOGICAL OK
      INTEGER TASK, IW(100)
      DOUBLE PRECISION F, R(240)
      INTEGER NFEV, ENDING, RESUME, FNEW, NREAL, STOPPD, ATREP, START
      PARAMETER (NFEV = 2, ENDING = 4, RESUME = 6, FNEW = 30,
     $   NREAL = 240, STOPPD = 13, ATREP = 3, START = 0)
      DOUBLE PRECISION ZERO
      PARAMETER (ZERO = 0D0)
      INTEGER I
C
      IF (TASK .EQ. START) THEN
         DO 10 I = 1, 100
            IW(I) = 0
   10    CONTINUE
         CALL LKFILL(NREAL, ZERO, R)
      ELSE IF (IW(ENDING) .EQ. 0 .AND. TASK .LT. 0) THEN
         IW(ENDING) = STOPPD
      ELSE IF (IW(ENDING) .EQ. 0 .AND. IW(RESUME) .NE. ATREP) THEN
         IW(NFEV) = IW(NFEV) + 1
         R(FNEW) = F
      END IF
      OK = IW(ENDING) .EQ. 0
      END

      SUBROUTINE LKEXIT(N, X, F, G, X1, G1, IOPT, TASK, IW, R)
C
C     Set TASK for the caller.  A run ends at its last complete iterate.
C
      INTEGER N, IOPT(20), TASK, IW(100)
      DOUBLE PRECISION X(N), F, G(N), X1(N), G1(N), R(240)
      INTEGER MAXFEV, HAVEG, DIFFS, ADAPT, NFEV, ENDING, RESUME, COARSE,
     $   FX, BYGRAD, BYSTEP, ROUNDG, EVLIM, NOSTEP, ROUGH, ATREP,
     $   PAUSED, DONE
      PARAMETER (MAXFEV = 3, HAVEG = 4, DIFFS = 5, ADAPT = 3, NFEV = 2,
     $   ENDING = 4, RESUME = 6, COARSE = 14, FX = 1, BYGRAD = 1,
     $   BYSTEP = 3, ROUNDG = 4, EVLIM = 6, NOSTEP = 7, ROUGH = 11,
     $   ATREP = 3, PAUSED = 3, DONE = 4)
      INTEGER INFO
C
      IF (IW(ENDING) .EQ. 0) THEN
         IF (IW(RESUME) .EQ. ATREP) THEN
            F = R(FX)
            TASK = PAUSED
            RETURN
         END IF
         TASK = 2 - IOPT(HAVEG)
         IF (IW(NFEV) .LT. IOPT(MAXFEV)) RETURN
         IW(ENDING) = EVLIM
      END IF
      IF (IW(RESUME) .NE. ATREP) CALL LKBACK(N, X, G, X1, G1, R)
      IW(RESUME) = ATREP
C     Blame a coarse F for a failed search, and distrust differences
C     that were not sized for it.
      INFO = IW(ENDING)
      IF (IW(COARSE) .EQ. 1 .AND. (INFO .EQ. NOSTEP .OR.
     $   IOPT(DIFFS) .NE. ADAPT .AND. (INFO .EQ. BYGRAD .OR.
     $   INFO .EQ. BYSTEP .OR. INFO .EQ. ROUNDG))) IW(ENDING) = ROUGH
      F = R(FX)
      TASK = DONE
      END

      SUBROUTINE LKINIT(N, X, G, X1, G1, ROPT, IW, R, OK)
C
C     Ask for F and G at the start.  OK means that they have come, and
C     are finite.  G is 0 if the caller gives none.
C
      LOGICAL OK
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), G(N), X1(N), G1(N), ROPT(10), R(240)
      LOGICAL LKF24, LKFIN, LKVFIN
      EXTERNAL LKF24, LKFIN, LKVFIN
      INTEGER FPREC, ENDING, RESUME, CAUSE, SINGLE, FX, F0, ETA, FNEW,
     $   BADX0, ATX0, START
      PARAMETER (FPREC = 6, ENDING = 4, RESUME = 6, CAUSE = 10,
     $   SINGLE = 18, FX = 1, F0 = 4, ETA = 6, FNEW = 30, BADX0 = 9,
     $   ATX0 = 1, START = 0)
      DOUBLE PRECISION ZERO
      PARAMETER (ZERO = 0D0)
C
      OK = .FALSE.
      IF (IW(RESUME) .EQ. START) THEN
         CALL LKLOG(IW, 1)
         R(ETA) = ROPT(FPREC)
         IW(CAUSE) = 1
         IW(RESUME) = ATX0
         CALL LKFILL(N, ZERO, G)
      ELSE
         R(FX) = R(FNEW)
         R(F0) = R(FNEW)
         IF (LKF24(R(FX))) IW(SINGLE) = 1
         OK = LKFIN(R(FX)) .AND. LKVFIN(N, G)
         IF (.NOT. OK) IW(ENDING) = BADX0
      END IF
      CALL LKKEEP(N, X, G, X1, G1, R)
      END

      SUBROUTINE LKSTRT(N, X, G, X1, G1, DIAG, IOPT, ROPT, IW, R, OK)
C
C     Step 1, one value a call.  OK means that it is complete.
C
      LOGICAL OK
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), X1(N), G1(N), DIAG(N), ROPT(10),
     $   R(240)
      DOUBLE PRECISION LKAMAX
      EXTERNAL LKAMAX
      INTEGER HAVEG, ENDING, RESUME, COARSE, SINGLE, ETA, ROUGH, ATDIFF,
     $   FIRST
      PARAMETER (HAVEG = 4, ENDING = 4, RESUME = 6, COARSE = 14,
     $   SINGLE = 18, ETA = 6, ROUGH = 11, ATDIFF = 2, FIRST = 1)
      DOUBLE PRECISION ZERO, EPS24
      PARAMETER (ZERO = 0D0, EPS24 = 1.1920928955078125D-7)
      LOGICAL YES
C
      OK = .FALSE.
      IF (IW(RESUME) .NE. ATDIFF) THEN
         CALL LKINIT(N, X, G, X1, G1, ROPT, IW, R, YES)
         IF (.NOT. YES) RETURN
      END IF
      IF (IOPT(HAVEG) .EQ. 0) THEN
         CALL LKGRAD(FIRST, N, X, G, DIAG, IOPT, IW, R, YES)
         IF (.NOT. YES) RETURN
         CALL LKCOPY(N, G, G1)
         IF (IW(SINGLE) .EQ. 1 .AND. R(ETA) .LT. EPS24) IW(COARSE) = 1
         IF (LKAMAX(N, G) .EQ. ZERO) IW(ENDING) = ROUGH
      END IF
      CALL LKOUTS(N, X, G, R)
      OK = IW(ENDING) .EQ. 0
      END

      SUBROUTINE LKKEEP(N, X, G, X1, G1, R)
C
C     Set X1 = X, G1 = G and F1 = F.
C
      INTEGER N
      DOUBLE PRECISION X(N), G(N), X1(N), G1(N), R(240)
      INTEGER FX, F1
      PARAMETER (FX = 1, F1 = 3)
      CALL LKCOPY(N, X, X1)
      CALL LKCOPY(N, G, G1)
      R(F1) = R(FX)
      END

      SUBROUTINE LKBACK(N, X, G, X1, G1, R)
C
C     Go back to what LKKEEP kept.
C
      INTEGER N
      DOUBLE PRECISION X(N), G(N), X1(N), G1(N), R(240)
      INTEGER FX, F1
      PARAMETER (FX = 1, F1 = 3)
      CALL LKCOPY(N, X1, X)
      CALL LKCOPY(N, G1, G)
      R(FX) = R(F1)
      END

      SUBROUTINE LKNEXT(IW, R)
C
C     Begin the log of the next iteration, at Step 2.
C
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      INTEGER NTRIAL, STEPS, SCALAR
      PARAMETER (NTRIAL = 5, STEPS = 41, SCALAR = 71)
      DOUBLE PRECISION ZERO
      PARAMETER (ZERO = 0D0)
      IW(STEPS) = 0
      IW(NTRIAL) = 0
      CALL LKFILL(12, ZERO, R(SCALAR))
      CALL LKLOG(IW, 2)
      END

      SUBROUTINE LKLOG(IW, NUMBER)
C
C     Add a step's NUMBER to the log, which holds the first 59.
C
      INTEGER IW(100), NUMBER
      INTEGER STEPS
      PARAMETER (STEPS = 41)
      IF (STEPS + IW(STEPS) .GE. 100) RETURN
      IW(STEPS) = IW(STEPS) + 1
      IW(STEPS + IW(STEPS)) = NUMBER
      END

      SUBROUTINE LKANEW(IW, R)
C
C     Note the restart that IW(CAUSE) calls for.
C
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      INTEGER K, KRESET, CAUSE, FRESH, RADIUS
      PARAMETER (K = 1, KRESET = 9, CAUSE = 10, FRESH = 11, RADIUS = 7)
      DOUBLE PRECISION ZERO
      PARAMETER (ZERO = 0D0)
      INTEGER WHY
C
      WHY = IW(CAUSE)
      CALL LKLOG(IW, 4)
      CALL LKLOG(IW, -WHY)
      IW(CAUSE) = 0
      IW(KRESET) = IW(K)
      IW(FRESH) = 1
      R(RADIUS) = ZERO
      END

      SUBROUTINE LKTRY(IW, R, STEP, PREDIC, DERIV, KIND)
C
C     Take the caller's value for F at X, and log the trial: its STEP as
C     a multiple of the length of S, the change in F that G1 PREDICts,
C     F, the DERIVative along the step, and the dog-leg's case or 0.
C
      INTEGER IW(100), KIND
      DOUBLE PRECISION R(240), STEP, PREDIC, DERIV
      INTEGER NTRIAL, FX, FNEW, TRIALS
      PARAMETER (NTRIAL = 5, FX = 1, FNEW = 30, TRIALS = 91)
      INTEGER I
C
      R(FX) = R(FNEW)
      I = TRIALS + 5*MIN(IW(NTRIAL), 29)
      IW(NTRIAL) = MIN(IW(NTRIAL), 29) + 1
      R(I) = STEP
      R(I+1) = PREDIC
      R(I+2) = R(FX)
      R(I+3) = DERIV
      R(I+4) = DBLE(KIND)
      END
