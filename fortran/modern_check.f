      SUBROUTINE LKSTAL(N, X, G, IOPT, VEC, IW, R)
C
C     The stall, whose reason is IW(FAIL).  First sharpen differences:
C     turn central, or else fit the steps to the noise seen.  After that
C     either check the claim of convergence, or restart.
C
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,15), R(240)
      DOUBLE PRECISION LKGRAN
      EXTERNAL LKGRAN
      INTEGER HAVEG, DIFFS, ADAPT, ENDING, NTRIAL, RESUME, CAUSE, FRESH,
     $   NSHORT, FAIL, CENTRL, F1, F0, ETA, LENGTH, LEASTF, TRIALS,
     $   BYSTEP, ROUNDG, NOSTEP, UNBND, AIMING, CHECK, REDONE
      PARAMETER (HAVEG = 4, DIFFS = 5, ADAPT = 3, ENDING = 4,
     $   NTRIAL = 5, RESUME = 6, CAUSE = 10, FRESH = 11, NSHORT = 12,
     $   FAIL = 13, CENTRL = 17, F1 = 3, F0 = 4, ETA = 6, LENGTH = 9,
     $   LEASTF = 11, TRIALS = 91, BYSTEP = 3, ROUNDG = 4, NOSTEP = 7,
     $   UNBND = 8, AIMING = 5, CHECK = 8, REDONE = 4)
      DOUBLE PRECISION ZERO
      PARAMETER (ZERO = 0D0)
      INTEGER WHY
      DOUBLE PRECISION T
C
      WHY = IW(FAIL)
      IF (WHY .NE. UNBND .AND. IOPT(HAVEG) .EQ. 0 .AND.
     $   IOPT(DIFFS) .EQ. ADAPT .AND. R(LEASTF) .EQ. ZERO) THEN
         IF (IW(CENTRL) .EQ. 1 .AND. IW(NTRIAL) .GT. 0 .AND.
     $      (WHY .EQ. NOSTEP .OR. WHY .EQ. ROUNDG)) THEN
            T = LKGRAN(IW(NTRIAL), R(TRIALS), R(F1), R(F0),
     $         R(LENGTH))/R(ETA)
            IF (T .GT. 30D0*ABS(R(F1))) R(LEASTF) = T
         END IF
         IF (IW(CENTRL) .EQ. 0 .OR. R(LEASTF) .GT. ZERO) THEN
            IW(CENTRL) = 1
            IW(NSHORT) = MIN(IW(NSHORT), 1)
            CALL LKLAND(REDONE, N, X, G, IOPT, VEC, IW, R)
            RETURN
         END IF
      END IF
      IF (WHY .EQ. BYSTEP .OR. WHY .EQ. ROUNDG) THEN
         IW(RESUME) = CHECK
      ELSE IF (WHY .EQ. UNBND .OR. IW(FRESH) .EQ. 1) THEN
         IW(ENDING) = WHY
      ELSE
         IW(CAUSE) = 21
         IW(RESUME) = AIMING
      END IF
      END

      SUBROUTINE LKCHEK(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     The check, logged as Step 23: probe a claim of convergence without
C     trusting H.  Each probe starts with a step just too long to be
C     negligible.  If F is vanishing, any step may gain most of it, so
C     then only a longer one counts.  A gain that the slope does not
C     account for is noise.
C
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,15), R(240)
      LOGICAL LKFALL, LKVANI
      DOUBLE PRECISION LKDOT, LKNOIS
      EXTERNAL LKDOT, LKFALL, LKNOIS, LKVANI
      INTEGER XTOL, FTOL, ENDING, NTRIAL, RESUME, CAUSE, NSHORT, FAIL,
     $   NPROBE, FX, RHO, F1, F0, ETA, SLOPE, WORTH, TRIALS, X1, G1, S,
     $   U, Y, TYP, STEEP, UNBND, ATTRY, MOVED, BEGIN, RETRY, ACCEPT,
     $   GIVEUP
      PARAMETER (XTOL = 2, FTOL = 3, ENDING = 4, NTRIAL = 5, RESUME = 6,
     $   CAUSE = 10, NSHORT = 12, FAIL = 13, NPROBE = 15, FX = 1,
     $   RHO = 2, F1 = 3, F0 = 4, ETA = 6, SLOPE = 8, WORTH = 10,
     $   TRIALS = 91, X1 = 2, G1 = 3, S = 4, U = 5, Y = 10, TYP = 14,
     $   STEEP = 15, UNBND = 8, ATTRY = 4, MOVED = 3, BEGIN = 0,
     $   RETRY = 1, ACCEPT = 2, GIVEUP = 3)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
      LOGICAL FADING
      INTEGER VERDCT
C
      VERDCT = RETRY
      IF (IW(RESUME) .EQ. ATTRY) GO TO 20
      CALL LKCOPY(N, VEC(1,STEEP), VEC(1,U))
   10 IW(NPROBE) = IW(NPROBE) + 1
      CALL LKPROB(IW(NPROBE), N, VEC(1,X1), VEC(1,G1), VEC(1,TYP),
     $   VEC(1,U), 10D0*MAX(ROPT(XTOL), SQRT(R(ETA))), VEC(1,Y),
     $   VEC(1,S))
      IF (IW(NPROBE) .EQ. 0) IW(ENDING) = IW(FAIL)
      IF (IW(NPROBE) .EQ. 0) RETURN
      CALL LKLOG(IW, 23)
      R(SLOPE) = LKDOT(N, VEC(1,S), VEC(1,G1))
      R(WORTH) = MAX(LKNOIS(R(F1), R(ETA)),
     $   (10D0*ROPT(FTOL))*ABS(R(F1)))
      VERDCT = BEGIN
   20 FADING = LKVANI(-R(SLOPE), R(F1), R(F0), ROPT(XTOL))
      CALL LKSRCH(FADING .OR. -R(SLOPE) .LE. R(WORTH), N, X, G,
     $   VEC(1,X1), VEC(1,S), IOPT, ROPT, IW, R, VERDCT)
      IF (VERDCT .EQ. RETRY) RETURN
      IF (VERDCT .EQ. GIVEUP .AND. LKFALL(IW(NTRIAL), R(TRIALS), R(F1)))
     $   IW(ENDING) = UNBND
      IF (IW(ENDING) .NE. 0) RETURN
      IF (VERDCT .NE. ACCEPT .OR. .NOT. R(RHO) .GT. 1D-4) GO TO 10
      IF (FADING .AND. .NOT. R(RHO) .GT. ONE) GO TO 10
      IF (.NOT. (R(F1) - R(FX) .GT. R(WORTH) .AND.
     $   -(R(RHO)*R(SLOPE)) .GT. R(WORTH))) GO TO 10
      IW(NPROBE) = 0
      IW(NSHORT) = 0
      IW(CAUSE) = 23
      CALL LKLAND(MOVED, N, X, G, IOPT, VEC, IW, R)
      END
