C     How every program pauses for its caller, and logs what it does.
C     The state that lasts between calls is mapped in state.inc.

      SUBROUTINE LKENTR(F, TASK, IW, R, OK)
C
C     Take in the caller's F and TASK.  OK means go on.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'state.inc'
      LOGICAL OK
      INTEGER TASK, IW(100)
      DOUBLE PRECISION F, R(240)
      INTEGER I
C
      IF (TASK .EQ. START) THEN
         DO 10 I = 1, LENIW
            IW(I) = 0
   10    CONTINUE
         CALL LKFILL(LENR, ZERO, R)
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
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER N, IOPT(20), TASK, IW(100)
      DOUBLE PRECISION X(N), F, G(N), X1(N), G1(N), R(240)
      INTEGER INFO
C
      IF (IW(ENDING) .EQ. 0) THEN
         IF (IW(RESUME) .EQ. ATREP) THEN
            F = R(FX)
            TASK = PAUSED
            RETURN
         END IF
         TASK = NEEDF
         IF (IOPT(HAVEG) .EQ. 1) TASK = NEEDFG
         IF (IW(NFEV) .LT. IOPT(MAXFEV)) RETURN
         IW(ENDING) = EVLIM
      END IF
      IF (IW(RESUME) .NE. ATREP) CALL LKBACK(N, X, G, X1, G1, R)
      IW(RESUME) = ATREP
C     Blame a coarse F for a failed search, and distrust a success.
      INFO = IW(ENDING)
      IF (IW(COARSE) .EQ. 1 .AND. (INFO .EQ. NOSTEP .OR.
     $   INFO .EQ. BYGRAD .OR. INFO .EQ. BYSTEP .OR. INFO .EQ. ROUNDG))
     $   IW(ENDING) = ROUGH
      F = R(FX)
      TASK = DONE
      END

      SUBROUTINE LKINIT(N, X, G, X1, G1, ROPT, IW, R, OK)
C
C     Ask for F and G at the start.  OK means that they have come, and
C     are finite.  G is 0 if the caller gives none.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      LOGICAL OK
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), G(N), X1(N), G1(N), ROPT(10), R(240)
      LOGICAL LKF24, LKFIN, LKVFIN
      EXTERNAL LKF24, LKFIN, LKVFIN
C
      OK = .FALSE.
      IF (IW(RESUME) .EQ. ATNEW) THEN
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
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      LOGICAL OK
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), X1(N), G1(N), DIAG(N), ROPT(10),
     $   R(240)
      DOUBLE PRECISION LKAMAX
      EXTERNAL LKAMAX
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
      IMPLICIT NONE
      INCLUDE 'state.inc'
      INTEGER N
      DOUBLE PRECISION X(N), G(N), X1(N), G1(N), R(240)
      CALL LKCOPY(N, X, X1)
      CALL LKCOPY(N, G, G1)
      R(F1) = R(FX)
      END

      SUBROUTINE LKBACK(N, X, G, X1, G1, R)
C
C     Go back to what LKKEEP kept.
C
      IMPLICIT NONE
      INCLUDE 'state.inc'
      INTEGER N
      DOUBLE PRECISION X(N), G(N), X1(N), G1(N), R(240)
      CALL LKCOPY(N, X1, X)
      CALL LKCOPY(N, G1, G)
      R(FX) = R(F1)
      END

      SUBROUTINE LKNEXT(IOPT, IW, R)
C
C     Begin the log of the next iteration, at Step 2.  Only a caller
C     who asks for reports can read its steps, so for others save the
C     time of packing them.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER IOPT(20), IW(100)
      DOUBLE PRECISION R(240)
      IW(QUIET) = 0
      IF (IOPT(REPORT) .EQ. SILENT) IW(QUIET) = 1
      IW(NSTEPS) = 0
      IW(NTRIAL) = 0
      CALL LKFILL(OFY - TAU + 1, ZERO, R(TAU))
      CALL LKLOG(IW, 2)
      END

      SUBROUTINE LKLOG(IW, NUMBER)
C
C     Add a step's NUMBER to the log, unless that is full or not kept.
C
      IMPLICIT NONE
      INCLUDE 'state.inc'
      INTEGER IW(100), NUMBER
      IF (IW(QUIET) .EQ. 1 .OR. IW(NSTEPS) .GE. MSTEPS) RETURN
      CALL LKPACK(NUMBER, IW(NSTEPS), IW(STEPS))
      END

      SUBROUTINE LKPACK(NUMBER, LENGTH, LIST)
C
C     Append a NUMBER from -50 to 149 to a LIST, and raise its LENGTH.
C     To save room, a word holds four numbers as its digits in base 200.
C     Each digit is NUMBER + 50, and the latest comes last.
C
      IMPLICIT NONE
      INTEGER NUMBER, LENGTH, LIST(0:*), WORD
      WORD = LENGTH/4
      IF (LENGTH .EQ. 4*WORD) LIST(WORD) = 0
      LIST(WORD) = 200*LIST(WORD) + (NUMBER + 50)
      LENGTH = LENGTH + 1
      END

      SUBROUTINE LKANEW(IW, R)
C
C     Note the restart that IW(CAUSE) calls for.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'state.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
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
      IMPLICIT NONE
      INCLUDE 'state.inc'
      INTEGER IW(100), KIND
      DOUBLE PRECISION R(240), STEP, PREDIC, DERIV
      INTEGER I
C
      R(FX) = R(FNEW)
      IW(NTRIAL) = MIN(IW(NTRIAL), MTRIAL - 1)
      I = TRIALS + 4*IW(NTRIAL)
      R(I) = STEP
      R(I+1) = PREDIC
      R(I+2) = R(FX)
      R(I+3) = DERIV
      IF (IW(QUIET) .EQ. 1) THEN
         IW(NTRIAL) = IW(NTRIAL) + 1
      ELSE
         CALL LKPACK(KIND, IW(NTRIAL), IW(LEGS))
      END IF
      END
