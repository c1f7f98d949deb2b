      SUBROUTINE ALG61(METHOD, N, X, F, G, IOPT, ROPT, TASK, H, DIAG,
     $   X1, G1, S, U, Z, V, W, DX, Y, HY, GD, HG, TYP, STEEP, K, NFEV,
     $   NGEV, INFO, NTRIAL, RESUME, AFTER, L, KRESET, CAUSE, FRESH,
     $   NSHORT, FAIL, COARSE, NPROBE, TINY, CENTRL, SINGLE, ISRCH,
     $   IDIFF, STEPS, FX, RHO, F1, F0, FSCALE, ETA, RADIUS, SLOPE,
     $   LENGTH, WORTH, LEASTF, CHANGE, RSRCH, RDIFF, SCALAR, TRIALS)
C
C     Algorithm 6.1.  Label 10*I is the paper's Step I.  Steps 6 to 19
C     are in REVISE and UPDATE.  All that follows TASK is state, kept in
C     the caller's work arrays and 0 at the start.
C
C     H, X1, G1, F1, S, U, Z, V, W, RHO, K and L are the paper's.
C     DIAG    the diagonal of G, the inverse of H.
C     DX, Y   the last changes in X and in the gradient.
C     HY, GD, HG   the products H*Y, G*DX and H*gradient.
C     TYP     the typical size of each variable.
C     STEEP   the largest magnitude so far of each element of G.
C     FX, F0  F at X and at the start.  FSCALE is its size there.
C     ETA     the relative precision of F.  COARSE is 1 if F proved
C             less precise than the caller said.
C     SLOPE, LENGTH   S'G1, and the relative length of S.  TINY is 1
C             if S is negligible.
C     RESUME  where to go on at the next call.  AFTER is where to go on
C             after a gradient by differences.
C     CAUSE   the step that calls for a restart, or 0.  KRESET is K at
C             the last restart, and FRESH is 1 until the next update.
C     NSHORT  how many steps in a row were short.  FAIL is the INFO to
C             give if they were short for a bad reason.
C     NPROBE  which probe of Step 23 is under way, or 0.  WORTH is the
C             least gain that it must find.
C     STEPS, SCALAR, TRIALS (NTRIAL)   the log of this iteration.
C     The rest belongs to METMUL (CHANGE), the searches (RADIUS, ISRCH,
C     RSRCH) and DIFFER (CENTRL, SINGLE, LEASTF, IDIFF, RDIFF).
C
      INTEGER METHOD, N, IOPT(20), TASK, K, NFEV, NGEV, INFO, NTRIAL,
     $   RESUME, AFTER, L, KRESET, CAUSE, FRESH, NSHORT, FAIL, COARSE,
     $   NPROBE, TINY, CENTRL, SINGLE, ISRCH(3), IDIFF(4), STEPS(60)
      DOUBLE PRECISION X(N), F, G(N), ROPT(10), H(*), DIAG(N), X1(N),
     $   G1(N), S(N), U(N), Z(N), V(N), W(N), DX(N), Y(N), HY(N), GD(N),
     $   HG(N), TYP(N), STEEP(N), FX, RHO, F1, F0, FSCALE, ETA, RADIUS,
     $   SLOPE, LENGTH, WORTH, LEASTF, CHANGE(3), RSRCH(10), RDIFF(4),
     $   SCALAR(12), TRIALS(5,30)
      LOGICAL FALLEN, ISREAL, FITS24, LEVELG, NEGLIG, VANISH, VFINIT,
     $   WALLED
      INTEGER DIAGNO, NEGEXT, POINTT
      DOUBLE PRECISION FGRAIN, FNOISE, RELLEN, VINNER, VLARGE, VNORM
      EXTERNAL DIAGNO, FALLEN, FGRAIN, FITS24, FNOISE, ISREAL, LEVELG,
     $   NEGEXT, NEGLIG, POINTT, RELLEN, VANISH, VFINIT, VINNER, VLARGE,
     $   VNORM, WALLED
C
C     The options, as QNOPTS lists them, and some of their values.
      INTEGER M, MAXIT, MAXFEV, HAVEG, DIFFS, SEARCH, RELTIV, SCALED,
     $   CUBIC, GUARD, ONEPAS, PERIOD, BOUND, WARM, REPORT, GTOL, XTOL,
     $   FTOL, FLOWER, COSMIN, FPREC, PRINTD, ADAPT, WOLF, DOGLEG
      PARAMETER (M = 1, MAXIT = 2, MAXFEV = 3, HAVEG = 4, DIFFS = 5,
     $   SEARCH = 6, RELTIV = 7, SCALED = 8, CUBIC = 9, GUARD = 10,
     $   ONEPAS = 11, PERIOD = 12, BOUND = 13, WARM = 14, REPORT = 15,
     $   GTOL = 1, XTOL = 2, FTOL = 3, FLOWER = 4, COSMIN = 5,
     $   FPREC = 6, PRINTD = 1, ADAPT = 3, WOLF = 2, DOGLEG = 3)
C     Values of INFO, as POPT49 lists them.
      INTEGER BYGRAD, BYSTEP, ROUNDG, ITLIM, EVLIM, NOSTEP, UNBND,
     $   BADX0, WALL, ROUGH, STOPPD
      PARAMETER (BYGRAD = 1, BYSTEP = 3, ROUNDG = 4, ITLIM = 5,
     $   EVLIM = 6, NOSTEP = 7, UNBND = 8, BADX0 = 9, WALL = 10,
     $   ROUGH = 11, STOPPD = 13)
C     Values of RESUME, of AFTER, and of a search's verdict.
      INTEGER ATX0, ATDIFF, ATREP, ATTRY, FIRST, AGAIN, MOVED, REDONE,
     $   BEGIN, RETRY, ACCEPT
      PARAMETER (ATX0 = 1, ATDIFF = 2, ATREP = 3, ATTRY = 4, FIRST = 1,
     $   AGAIN = 2, MOVED = 3, REDONE = 4, BEGIN = 0, RETRY = 1,
     $   ACCEPT = 2)
      DOUBLE PRECISION ZERO, ONE, EPS24
      PARAMETER (ZERO = 0D0, ONE = 1D0, EPS24 = 1.1920928955078125D-7)
C
      LOGICAL ADAPTS, BRIEF, DIFFED, REL, SHORT, SIZED
      INTEGER I, KIND, VERDCT, WHY
      DOUBLE PRECISION T
C
      REL = IOPT(RELTIV) .EQ. 1
      DIFFED = IOPT(HAVEG) .EQ. 0
      ADAPTS = IOPT(DIFFS) .EQ. ADAPT
      VERDCT = RETRY
      BRIEF = .FALSE.
      IF (TASK .EQ. 0) GO TO 10
      IF (INFO .NE. 0) GO TO 920
      IF (TASK .LT. 0) THEN
         INFO = STOPPD
         IF (RESUME .EQ. ATREP) GO TO 910
         GO TO 900
      END IF
      IF (RESUME .NE. ATREP) NFEV = NFEV + 1
      GO TO (11, 810, 20, 213), RESUME
C
C     Step 1.  Evaluate F and G at the start.
   10 CALL LOGSTP(STEPS, 1)
      ETA = ROPT(FPREC)
      IF (IOPT(WARM) .EQ. 0) CAUSE = 1
      CALL VCOPY(N, X, X1)
      CALL VCOPY(N, G1, G)
      RESUME = ATX0
      GO TO 850
   11 FX = F
      F0 = F
      F1 = F
      CALL VCOPY(N, G, G1)
      WHY = BADX0
      IF (.NOT. (ISREAL(F) .AND. VFINIT(N, G))) GO TO 890
      IF (.NOT. DIFFED) GO TO 14
C     Estimate G, and notice an F that has only single precision.
      CALL TYPSIZ(N, X, G, TYP, FSCALE)
      IF (FITS24(F)) SINGLE = 1
      AFTER = FIRST
      GO TO 800
   12 CALL VCOPY(N, G, G1)
      IF (SINGLE .EQ. 1 .AND. ETA .LT. EPS24) THEN
         COARSE = 1
         IF (ADAPTS) ETA = EPS24
         AFTER = AGAIN
         IF (ADAPTS) GO TO 800
      END IF
   13 IF (VLARGE(N, G) .EQ. ZERO) INFO = ROUGH
      IF (INFO .NE. 0) GO TO 910
   14 CALL TYPSIZ(N, X, G, TYP, FSCALE)
      FSCALE = ABS(FX) + FSCALE
      GO TO 221
C
C     Step 2.  Test for convergence.
   20 STEPS(1) = 0
      NTRIAL = 0
      DO 21 I = 1, 12
         SCALAR(I) = ZERO
   21 CONTINUE
      DO 22 I = 1, N
         STEEP(I) = MAX(STEEP(I), ABS(G(I)))
   22 CONTINUE
      CALL LOGSTP(STEPS, 2)
      INFO = POINTT(N, X, FX, G, F0, FSCALE, TYP, IOPT(BOUND) .EQ. 1,
     $   ROPT(FLOWER), REL, ROPT(FTOL), ROPT(GTOL), ROPT(XTOL))
      IF (INFO .EQ. 0 .AND. NSHORT .GE. 2 .AND. .NOT. REL) THEN
         INFO = FAIL
         IF (FAIL .EQ. 0) INFO = BYSTEP
      END IF
      IF (INFO .EQ. 0 .AND. K .GE. IOPT(MAXIT)) INFO = ITLIM
      IF (INFO .NE. 0) GO TO 910
C
C     Step 3.  The paper does not mention the periodic restart, but its
C     tables show it.
      CALL LOGSTP(STEPS, 3)
      IF (CAUSE .NE. 0) GO TO 40
      IF (K .EQ. 0) GO TO 50
      IF (IOPT(PERIOD) .GT. 0 .AND.
     $    (K - KRESET)/N .GE. IOPT(PERIOD)) CAUSE = 3
      IF (CAUSE .EQ. 0) GO TO 60
C
C     Step 4.  Restart from a diagonal H, which is built in DX.
   40 CALL LOGSTP(STEPS, 4)
      CALL LOGSTP(STEPS, -CAUSE)
      CAUSE = 0
      KRESET = K
      FRESH = 1
      RADIUS = ZERO
      CALL FRESHH(IOPT(SCALED) .EQ. 1, K .EQ. 0, N, X, G, TYP, Y, W, DX)
      CALL METSET(METHOD, N, DX, H, CHANGE, DIAG)
C
C     Step 5.  Take the direction, and begin a new pair (U, Z).
   50 CALL LOGSTP(STEPS, 5)
      L = 0
      CALL METMUL(METHOD, N, H, CHANGE, V, HY, G, S, W)
      CALL VSCALE(N, -ONE, S)
   51 CALL VMULT(N, -ONE, S, U)
      CALL VCOPY(N, G, Z)
      GO TO 200
C
C     Steps 6 to 19.  Where Y'DX is not positive no positive definite
C     matrix has H*Y = DX; the paper restarts, the variants keep H.
   60 DO 61 I = 1, N
         DX(I) = X(I) - X1(I)
         Y(I) = G(I) - G1(I)
   61 CONTINUE
      IF (IOPT(GUARD) .EQ. 1 .OR. IOPT(SEARCH) .EQ. DOGLEG) THEN
         IF (.NOT. VINNER(N, Y, DX) .GT. ZERO) GO TO 50
      END IF
C     No line search makes up for a badly scaled G in a trust region,
C     so there a fresh one is always sized.
      SIZED = IOPT(SCALED) .EQ. 1 .OR.
     $        (FRESH .EQ. 1 .AND. IOPT(SEARCH) .EQ. DOGLEG)
      CALL REVISE(METHOD, IOPT(M), IOPT(GUARD) .EQ. 1,
     $   IOPT(ONEPAS) .EQ. 1, IOPT(CUBIC) .EQ. 1, SIZED,
     $   IOPT(DIFFS) .EQ. PRINTD, FRESH .EQ. 1, N, FX, G, F1, G1, ETA,
     $   H, CHANGE, DIAG, S, U, Z, L, DX, Y, HY, GD, V, W, HG, SCALAR,
     $   STEPS, CAUSE)
      IF (CAUSE .NE. 0) GO TO 40
      FRESH = 0
      IF (L .EQ. 0) GO TO 51
C
C     Step 20.  Restart unless S leads downhill steeply enough.  A fresh
C     H passes, since a restart could not improve it.
  200 CALL LOGSTP(STEPS, 20)
      SLOPE = VINNER(N, S, G)
      IF (FRESH .EQ. 1) GO TO 210
      IF (SLOPE .LT. ZERO .AND. ISREAL(SLOPE)) THEN
         IF (ROPT(COSMIN) .EQ. ZERO) GO TO 210
         IF (-SLOPE .GE. (ROPT(COSMIN)*VNORM(N, S))*VNORM(N, G))
     $      GO TO 210
      END IF
      CAUSE = 20
      GO TO 40
C
C     Step 21.  From here to Step 22 the iterate is X1, and X is tried.
  210 CALL VCOPY(N, X, X1)
      CALL VCOPY(N, G, G1)
      F1 = FX
      WHY = NEGEXT(ROPT(XTOL), ROPT(FTOL))
      IF (NSHORT .GE. 2) THEN
         IF (NSHORT .GE. 6 .OR.
     $       LEVELG(N, X, FX, G, F0, TYP, ROPT(XTOL))) GO TO 216
      END IF
      CALL LOGSTP(STEPS, 21)
      LENGTH = RELLEN(N, S, X, TYP)
      TINY = 0
      IF (REL .AND. NEGLIG(LENGTH, -SLOPE, F1, F0, ROPT(XTOL),
     $                     ROPT(FTOL))) TINY = 1
      BRIEF = .FALSE.
      IF (TINY .EQ. 1) BRIEF = LEVELG(N, X, FX, G, F0, TYP, ROPT(XTOL))
      NTRIAL = 0
      IF (.NOT. (SLOPE .LT. ZERO .AND. ISREAL(SLOPE))) GO TO 215
      RHO = ONE
      IF (IOPT(BOUND) .EQ. 1)
     $   RHO = MIN(ONE, (4D0*(ROPT(FLOWER) - F1))/SLOPE)
  212 VERDCT = BEGIN
  213 KIND = IOPT(SEARCH)
      IF (NPROBE .GT. 0) KIND = WOLF
      IF (VERDCT .NE. BEGIN) FX = F
      IF (KIND .EQ. DOGLEG) THEN
         CALL REGION(.NOT. DIFFED, IOPT(BOUND) .EQ. 1, ROPT(FLOWER), N,
     $      X, FX, G, X1, F1, G1, S, SLOPE, H, RADIUS, RHO, DX, GD, HG,
     $      Y, RSRCH(1), RSRCH(2), RSRCH(3), RSRCH(4), RSRCH(5),
     $      ISRCH(1), NTRIAL, TRIALS, VERDCT)
      ELSE
         CALL ONLINE(KIND .EQ. WOLF, .NOT. DIFFED, BRIEF, N, X,
     $      FX, G, X1, F1, G1, S, SLOPE, F0, ETA, RHO, GD, RSRCH(1),
     $      RSRCH(4), RSRCH(7), RSRCH(10), ISRCH(1), ISRCH(2),
     $      ISRCH(3), NTRIAL, TRIALS, VERDCT)
      END IF
      RESUME = ATTRY
      IF (VERDCT .EQ. RETRY) GO TO 850
      IF (NPROBE .GT. 0) GO TO 231
      IF (VERDCT .NE. ACCEPT) GO TO 215
C
C     A step is accepted.  One that had to be shortened proves nothing
C     about convergence, so the relative test takes the full length.
      IF (REL) THEN
         T = MAX(ONE, RHO)
         SHORT = NEGLIG(T*LENGTH, -(T*SLOPE), F1, F0, ROPT(XTOL),
     $                  ROPT(FTOL))
      ELSE
         CALL VCOMB(N, ONE, X, -ONE, X1, DX)
C        The paper names no norm.  Its classical columns need the
C        largest element, and its own methods the Euclidean norm.
         T = VNORM(N, DX)
         IF (METHOD .GE. 3 .AND. METHOD .LE. 5) T = VLARGE(N, DX)
         SHORT = T .LE. ROPT(XTOL)
      END IF
      IF (SHORT) THEN
         NSHORT = NSHORT + 1
         IF (WALLED(NTRIAL, TRIALS)) FAIL = WALL
      ELSE
         NSHORT = 0
         FAIL = 0
      END IF
      IF (DIFFED .AND. ADAPTS .AND. CENTRL .EQ. 0 .AND. FRESH .EQ. 0)
     $   CALL WATCHB(N, X1, F1, G1, S, SLOPE, DIAG, TYP, ETA, CENTRL)
  214 AFTER = MOVED
      IF (DIFFED) GO TO 800
      GO TO 220
C
C     No step is accepted.  Find out why.
  215 WHY = NEGEXT(ROPT(XTOL), ROPT(FTOL))
      IF (TINY .EQ. 0 .OR. FALLEN(NTRIAL, TRIALS, F1)) WHY = DIAGNO(
     $   NTRIAL, TRIALS, F1, F0, FNOISE(F1, ETA), LENGTH, K, DIFFED)
      CALL VCOPY(N, X1, X)
      CALL VCOPY(N, G1, G)
      FX = F1
      IF (REL) GO TO 216
C     The paper's tests count it as a step of length 0.
      IF (FRESH .EQ. 1) GO TO 890
      FAIL = WHY
      CAUSE = 21
      RHO = ZERO
      NSHORT = NSHORT + 1
      GO TO 220
C     The relative tests first sharpen the differences: turn central,
C     or else fit the steps to the noise seen.  After that they either
C     check the claim of convergence or restart.
  216 IF (WHY .EQ. UNBND) GO TO 890
      IF (DIFFED .AND. ADAPTS .AND. LEASTF .EQ. ZERO) THEN
         IF (CENTRL .EQ. 1 .AND. NTRIAL .GT. 0 .AND.
     $       (WHY .EQ. NOSTEP .OR. WHY .EQ. ROUNDG)) THEN
            T = FGRAIN(NTRIAL, TRIALS, F1, F0, RELLEN(N, S, X, TYP))/ETA
            IF (T .GT. 30D0*ABS(F1)) LEASTF = T
         END IF
         IF (CENTRL .EQ. 0 .OR. LEASTF .GT. ZERO) THEN
            CENTRL = 1
            NSHORT = MIN(NSHORT, 1)
            AFTER = REDONE
            GO TO 800
         END IF
      END IF
      IF (WHY .EQ. BYSTEP .OR. WHY .EQ. ROUNDG) THEN
         FAIL = WHY
         GO TO 230
      END IF
      IF (FRESH .EQ. 1) GO TO 890
      CAUSE = 21
      GO TO 40
C
C     Step 22.  The iteration is complete.
  220 CALL LOGSTP(STEPS, 22)
      K = K + 1
  221 IF (IOPT(REPORT) .EQ. 0) GO TO 20
      IF (IOPT(REPORT) .EQ. 2 .AND. CHANGE(1) .NE. ZERO)
     $   CALL METMUL(METHOD, N, H, CHANGE, V, HY, G, HG, W)
      RESUME = ATREP
      F = FX
      TASK = 3
      RETURN
C
C     Step 23, which is not the paper's.  Check a claim of convergence
C     without trusting H.  Each probe starts with a step just too long
C     to be negligible.  If F is vanishing, any step may gain most of
C     it, so then only a longer one counts.  A gain that the slope does
C     not account for is noise.
  230 NPROBE = NPROBE + 1
      IF (NPROBE .EQ. 1) CALL VCOPY(N, STEEP, U)
      CALL PROBED(NPROBE, N, X1, G1, TYP, U,
     $            10D0*MAX(ROPT(XTOL), SQRT(ETA)), Y, S)
      WHY = FAIL
      IF (NPROBE .EQ. 0) GO TO 890
      CALL LOGSTP(STEPS, 23)
      NTRIAL = 0
      SLOPE = VINNER(N, S, G1)
      IF (.NOT. (SLOPE .LT. ZERO .AND. ISREAL(SLOPE))) GO TO 230
      WORTH = MAX(FNOISE(F1, ETA), (10D0*ROPT(FTOL))*ABS(F1))
      BRIEF = VANISH(-SLOPE, F1, F0, ROPT(XTOL)) .OR. -SLOPE .LE. WORTH
      RHO = ONE
      GO TO 212
  231 WHY = UNBND
      IF (VERDCT .NE. ACCEPT .AND. FALLEN(NTRIAL, TRIALS, F1)) GO TO 890
      IF (VERDCT .NE. ACCEPT .OR. .NOT. RHO .GT. 1D-4) GO TO 230
      IF (VANISH(-SLOPE, F1, F0, ROPT(XTOL)) .AND. .NOT. RHO .GT. ONE)
     $   GO TO 230
      IF (.NOT. (F1 - FX .GT. WORTH .AND. -(RHO*SLOPE) .GT. WORTH))
     $   GO TO 230
      NPROBE = 0
      NSHORT = 0
      CAUSE = 23
      GO TO 214
C
C     Estimate G at X by differences, then go on as AFTER says.
  800 IDIFF(1) = 0
  810 CALL DIFFER(ADAPTS, AFTER .LE. AGAIN, CENTRL .EQ. 1, N, X, FX, G,
     $   DIAG, TYP, ETA, LEASTF, F, SINGLE, IDIFF(1), IDIFF(2),
     $   IDIFF(3), IDIFF(4), RDIFF(1), RDIFF(2), RDIFF(3), RDIFF(4))
      RESUME = ATDIFF
      IF (IDIFF(1) .LE. N) GO TO 850
      WHY = WALL
      IF (AFTER .LE. AGAIN) WHY = BADX0
      IF (.NOT. VFINIT(N, G)) GO TO 890
      NGEV = NGEV + 1
      GO TO (12, 13, 220, 50), AFTER
C
C     Ask the caller for an evaluation at X.
  850 WHY = EVLIM
      IF (NFEV .GE. IOPT(MAXFEV)) GO TO 890
      TASK = 1
      IF (DIFFED) TASK = 2
      RETURN
C
C     End at the last complete iterate, with H up to date.
  890 INFO = WHY
  900 CALL VCOPY(N, X1, X)
      CALL VCOPY(N, G1, G)
      FX = F1
  910 IF (CAUSE .EQ. 1) THEN
         CALL FRESHH(.FALSE., .TRUE., N, X, G, TYP, Y, W, DX)
         CALL METSET(METHOD, N, DX, H, CHANGE, DIAG)
      END IF
      IF (CHANGE(1) .NE. ZERO)
     $   CALL METMUL(METHOD, N, H, CHANGE, V, HY, G, HG, W)
C     Blame a coarse F for a failed search, and distrust differences
C     that were not sized for it.
      IF (COARSE .EQ. 1 .AND. (INFO .EQ. NOSTEP .OR. .NOT. ADAPTS .AND.
     $    (INFO .EQ. BYGRAD .OR. INFO .EQ. BYSTEP .OR.
     $     INFO .EQ. ROUNDG))) INFO = ROUGH
  920 F = FX
      TASK = 4
      END
