      SUBROUTINE LKMODN(METHOD, N, X, F, G, IOPT, ROPT, TASK, H, VEC,
     $   IW, R)
C
C     The modern driver: any METHOD, under any options.  It runs phases
C     until one needs the caller.  IW(RESUME) is the next of them, and
C     those after ATTRY need nothing.
C
C     H is the matrix, and IW and R are as in part_protocol.f.  The
C     columns of VEC are, besides the paper's X1, G1, S, U, Z, V and W:
C
C     DIAG    the diagonal of G, the inverse of H.
C     DX, Y   the last changes in X and in the gradient.
C     HY, GD, HG   the products H*Y, G*DX and H*gradient.
C     TYP     the typical size of each variable.
C     STEEP   the largest magnitude so far of each element of G.
C
      INTEGER METHOD, N, IOPT(20), TASK, IW(100)
      DOUBLE PRECISION X(N), F, G(N), ROPT(10), H(*), VEC(N,15), R(240)
      INTEGER REPORT, ENDING, RESUME, AFTER, CAUSE, NPROBE, CHANGE,
     $   DIAG, X1, G1, V, W, DX, HY, HG, ATX0, ATDIFF, ATREP, ATTRY,
     $   AIMING, STALLD, CHECK, AGAIN, PAUSED, DONE
      PARAMETER (REPORT = 15, ENDING = 4, RESUME = 6, AFTER = 7,
     $   CAUSE = 10, NPROBE = 15, CHANGE = 12, DIAG = 1, X1 = 2, G1 = 3,
     $   V = 7, W = 8, DX = 9, HY = 11, HG = 13, ATX0 = 1, ATDIFF = 2,
     $   ATREP = 3, ATTRY = 4, AIMING = 5, STALLD = 7, CHECK = 8,
     $   AGAIN = 2, PAUSED = 3, DONE = 4)
      DOUBLE PRECISION ZERO, ONE
      PARAMETER (ZERO = 0D0, ONE = 1D0)
      LOGICAL OK
      INTEGER PHASE, WHY
C
      CALL LKENTR(F, TASK, IW, R, OK)
      IF (.NOT. OK) GO TO 20
   10 PHASE = IW(RESUME)
      IF (PHASE .LE. ATX0 .OR. (PHASE .EQ. ATDIFF .AND.
     $   IW(AFTER) .LE. AGAIN)) THEN
         CALL LKBEGN(N, X, G, IOPT, ROPT, VEC, IW, R)
      ELSE IF (PHASE .EQ. ATDIFF) THEN
         WHY = IW(AFTER)
         CALL LKLAND(WHY, N, X, G, IOPT, VEC, IW, R)
      ELSE IF (PHASE .EQ. ATREP .OR. PHASE .EQ. AIMING) THEN
         IF (PHASE .EQ. ATREP) CALL LKJUDG(N, X, G, IOPT, ROPT, VEC, IW,
     $      R)
         IF (IW(ENDING) .EQ. 0) CALL LKAIM(METHOD, N, X, G, IOPT, ROPT,
     $      H, VEC, IW, R)
      ELSE IF (PHASE .EQ. STALLD) THEN
         CALL LKSTAL(N, X, G, IOPT, VEC, IW, R)
      ELSE IF (PHASE .EQ. CHECK .OR. IW(NPROBE) .GT. 0) THEN
         CALL LKCHEK(N, X, G, IOPT, ROPT, VEC, IW, R)
      ELSE
         CALL LKGO(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      END IF
      IF (IW(ENDING) .EQ. 0 .AND. (IW(RESUME) .GT. ATTRY .OR.
     $   (IW(RESUME) .EQ. ATREP .AND. IOPT(REPORT) .EQ. 0))) GO TO 10
C
C     The caller sees H at the end, and at a report if it asks to.
   20 CALL LKEXIT(N, X, F, G, VEC(1,X1), VEC(1,G1), IOPT, TASK, IW, R)
      IF (TASK .EQ. DONE .AND. IW(CAUSE) .EQ. 1) THEN
         CALL LKFILL(N, ONE, VEC(1,DX))
         CALL LKHSET(METHOD, N, VEC(1,DX), H, R(CHANGE), VEC(1,DIAG))
      END IF
      IF (R(CHANGE) .NE. ZERO .AND. (TASK .EQ. DONE .OR.
     $   (TASK .EQ. PAUSED .AND. IOPT(REPORT) .EQ. 2)))
     $   CALL LKHMUL(METHOD, N, H, R(CHANGE), VEC(1,V), VEC(1,HY), G,
     $   VEC(1,HG), VEC(1,W))
      END

      SUBROUTINE LKBEGN(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     The start: evaluate F and G there.
C
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,15), R(240)
      DOUBLE PRECISION LKAMAX
      EXTERNAL LKAMAX
      INTEGER HAVEG, DIFFS, WARM, ADAPT, ENDING, RESUME, AFTER, CAUSE,
     $   COARSE, SINGLE, ETA, DIAG, X1, G1, TYP, ROUGH, ATX0, ATDIFF,
     $   ATREP, FIRST, AGAIN, START
      PARAMETER (HAVEG = 4, DIFFS = 5, WARM = 14, ADAPT = 3, ENDING = 4,
     $   RESUME = 6, AFTER = 7, CAUSE = 10, COARSE = 14, SINGLE = 18,
     $   ETA = 6, DIAG = 1, X1 = 2, G1 = 3, TYP = 14, ROUGH = 11,
     $   ATX0 = 1, ATDIFF = 2, ATREP = 3, FIRST = 1, AGAIN = 2,
     $   START = 0)
      DOUBLE PRECISION ZERO, EPS24
      PARAMETER (ZERO = 0D0, EPS24 = 1.1920928955078125D-7)
      LOGICAL READY
      INTEGER WHY
      DOUBLE PRECISION T
C
      IF (IW(RESUME) .EQ. START) CALL LKFILL(14*N, ZERO, VEC(1,X1))
      IF (IOPT(HAVEG) .EQ. 1 .OR. IOPT(DIFFS) .NE. ADAPT) THEN
         CALL LKSTRT(N, X, G, VEC(1,X1), VEC(1,G1), VEC(1,DIAG), IOPT,
     $      ROPT, IW, R, READY)
      ELSE
         READY = IW(RESUME) .EQ. ATDIFF
         IF (.NOT. READY) THEN
            CALL LKINIT(N, X, G, VEC(1,X1), VEC(1,G1), ROPT, IW, R,
     $         READY)
            CALL LKTYP(N, X, G, VEC(1,TYP), T)
            IF (READY) IW(AFTER) = FIRST
         END IF
   10    WHY = IW(AFTER)
         IF (READY) CALL LKDIFF(WHY, N, X, G, IOPT, VEC, IW, R, READY)
         IF (READY) THEN
            CALL LKCOPY(N, G, VEC(1,G1))
            IF (IW(SINGLE) .EQ. 1 .AND. R(ETA) .LT. EPS24) THEN
               IW(COARSE) = 1
               R(ETA) = EPS24
               IW(AFTER) = AGAIN
               IW(RESUME) = ATX0
               GO TO 10
            END IF
            IF (LKAMAX(N, G) .EQ. ZERO) IW(ENDING) = ROUGH
            CALL LKOUTS(N, X, G, R)
         END IF
      END IF
      IF (IOPT(WARM) .EQ. 1) IW(CAUSE) = 0
      IF (.NOT. READY) RETURN
      CALL LKTYP(N, X, G, VEC(1,TYP), T)
      IW(RESUME) = ATREP
      END

      SUBROUTINE LKJUDG(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Step 2.
C
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,15), R(240)
      INTEGER LKTEST
      EXTERNAL LKTEST
      INTEGER MAXIT, RELTIV, FTOL, FLOWER, K, ENDING, STEEP, ITLIM
      PARAMETER (MAXIT = 2, RELTIV = 7, FTOL = 3, FLOWER = 4, K = 1,
     $   ENDING = 4, STEEP = 15, ITLIM = 5)
      INTEGER I
C
      DO 10 I = 1, N
         VEC(I,STEEP) = MAX(VEC(I,STEEP), ABS(G(I)))
   10 CONTINUE
      IF (IOPT(RELTIV) .EQ. 0) THEN
         CALL LKSTOP(N, X, G, IOPT, ROPT, IW, R)
      ELSE
         CALL LKNEXT(IW, R)
         IW(ENDING) = LKTEST(N, X, G, ROPT(FTOL)*ABS(ROPT(FLOWER)),
     $      IOPT, ROPT, R)
         IF (IW(ENDING) .EQ. 0 .AND. IW(K) .GE. IOPT(MAXIT))
     $      IW(ENDING) = ITLIM
      END IF
      END

      SUBROUTINE LKAIM(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
C
C     The direction: Steps 3 to 20.  After a step H is revised.  Within
C     an iteration it is kept, or restarted if IW(CAUSE) says so.
C
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,15), R(240)
      DOUBLE PRECISION LKDOT
      EXTERNAL LKDOT
      INTEGER SEARCH, SCALED, GUARD, COSMIN, DOGLEG, K, RESUME, CAUSE,
     $   CHANGE, DIAG, X1, G1, S, V, W, DX, Y, HY, TYP, AIMING, MOVING
      PARAMETER (SEARCH = 6, SCALED = 8, GUARD = 10, COSMIN = 5,
     $   DOGLEG = 3, K = 1, RESUME = 6, CAUSE = 10, CHANGE = 12,
     $   DIAG = 1, X1 = 2, G1 = 3, S = 4, V = 7, W = 8, DX = 9, Y = 10,
     $   HY = 11, TYP = 14, AIMING = 5, MOVING = 6)
      DOUBLE PRECISION ZERO, ONE
      PARAMETER (ZERO = 0D0, ONE = 1D0)
      LOGICAL OK
C
      IF (IW(RESUME) .EQ. AIMING) GO TO 40
      CALL LKDUE(N, IOPT, IW, OK)
      IF (OK .OR. IW(K) .EQ. 0) GO TO 40
      CALL LKCOMB(N, ONE, X, -ONE, VEC(1,X1), VEC(1,DX))
      CALL LKCOMB(N, ONE, G, -ONE, VEC(1,G1), VEC(1,Y))
C     Where Y'DX is not positive no positive definite matrix has
C     H*Y = DX.  The paper restarts, and the variants keep H.
      IF (IOPT(GUARD) .EQ. 1 .OR. IOPT(SEARCH) .EQ. DOGLEG) THEN
         IF (.NOT. LKDOT(N, VEC(1,Y), VEC(1,DX)) .GT. ZERO) GO TO 40
      END IF
      CALL LKREVI(METHOD, N, X, G, IOPT, H, VEC, IW, R)
      IF (IW(CAUSE) .EQ. 0) GO TO 200
C
   40 IF (IW(CAUSE) .NE. 0) THEN
         CALL LKANEW(IW, R)
         CALL LKNEWH(IOPT(SCALED) .EQ. 1, IW(K) .EQ. 0, N, X, G,
     $      VEC(1,TYP), VEC(1,Y), VEC(1,W), VEC(1,DX))
         CALL LKHSET(METHOD, N, VEC(1,DX), H, R(CHANGE), VEC(1,DIAG))
      END IF
      CALL LKHMUL(METHOD, N, H, R(CHANGE), VEC(1,V), VEC(1,HY), G,
     $   VEC(1,S), VEC(1,W))
      CALL LKSCAL(N, -ONE, VEC(1,S))
      CALL LKPAIR(N, G, VEC, IW)
  200 CALL LKDOWN(N, VEC(1,S), G, ROPT(COSMIN), IW, R, OK)
      IF (.NOT. OK) GO TO 40
      CALL LKKEEP(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IW(RESUME) = MOVING
      END

      SUBROUTINE LKGO(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
C
C     The step: Step 21, by the search that the options name.
C
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,15), R(240)
      LOGICAL LKFALL, LKLEVL, LKNEGL
      INTEGER LKTOLS, LKWHY
      DOUBLE PRECISION LKAMAX, LKNORM, LKRLEN
      EXTERNAL LKAMAX, LKFALL, LKLEVL, LKNEGL, LKNORM, LKRLEN, LKTOLS,
     $   LKWHY
      INTEGER HAVEG, DIFFS, SEARCH, RELTIV, XTOL, FTOL, ADAPT, WOLF,
     $   DOGLEG, DFP, HOSHIN, ENDING, NTRIAL, RESUME, FRESH, NSHORT,
     $   FAIL, TINY, CENTRL, FX, RHO, F1, F0, ETA, SLOPE, LENGTH,
     $   TRIALS, DIAG, X1, G1, S, DX, Y, GD, HG, TYP, MOVING, STALLD,
     $   MOVED, BEGIN, RETRY, GIVEUP
      PARAMETER (HAVEG = 4, DIFFS = 5, SEARCH = 6, RELTIV = 7, XTOL = 2,
     $   FTOL = 3, ADAPT = 3, WOLF = 2, DOGLEG = 3, DFP = 3, HOSHIN = 5,
     $   ENDING = 4, NTRIAL = 5, RESUME = 6, FRESH = 11, NSHORT = 12,
     $   FAIL = 13, TINY = 16, CENTRL = 17, FX = 1, RHO = 2, F1 = 3,
     $   F0 = 4, ETA = 6, SLOPE = 8, LENGTH = 9, TRIALS = 91, DIAG = 1,
     $   X1 = 2, G1 = 3, S = 4, DX = 9, Y = 10, GD = 12, HG = 13,
     $   TYP = 14, MOVING = 6, STALLD = 7, MOVED = 3, BEGIN = 0,
     $   RETRY = 1, GIVEUP = 3)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
      LOGICAL BRIEF, LEVEL, REL, SHORT
      INTEGER VERDCT
      DOUBLE PRECISION T
C
      REL = IOPT(RELTIV) .EQ. 1
      BRIEF = .FALSE.
      VERDCT = RETRY
      IF (IW(RESUME) .EQ. MOVING) THEN
         VERDCT = BEGIN
         LEVEL = LKLEVL(N, X, R(FX), G, R(F0), VEC(1,TYP), ROPT(XTOL))
         IF (IW(NSHORT) .GE. 6 .OR. (IW(NSHORT) .GE. 2 .AND. LEVEL))
     $      THEN
            IW(FAIL) = LKTOLS(ROPT)
            IW(RESUME) = STALLD
            RETURN
         END IF
         CALL LKLOG(IW, 21)
         R(LENGTH) = LKRLEN(N, VEC(1,S), X, VEC(1,TYP))
         IW(TINY) = 0
         IF (REL .AND. LKNEGL(R(LENGTH), -R(SLOPE), R(F1), R(F0),
     $      ROPT(XTOL), ROPT(FTOL))) IW(TINY) = 1
         BRIEF = IW(TINY) .EQ. 1 .AND. LEVEL
      END IF
      IF (IOPT(SEARCH) .EQ. DOGLEG) THEN
         CALL LKDOG(N, X, G, VEC(1,X1), VEC(1,G1), VEC(1,S), H,
     $      VEC(1,DX), VEC(1,GD), VEC(1,HG), VEC(1,Y), IOPT, ROPT, IW,
     $      R, VERDCT)
      ELSE IF (IOPT(SEARCH) .EQ. WOLF) THEN
         CALL LKSRCH(BRIEF, N, X, G, VEC(1,X1), VEC(1,S), IOPT, ROPT,
     $      IW, R, VERDCT)
      ELSE
         CALL LKLINE(N, X, G, VEC(1,X1), VEC(1,S), IOPT, ROPT, IW, R,
     $      VERDCT)
      END IF
      IF (VERDCT .EQ. RETRY) RETURN
C
      IF (VERDCT .EQ. GIVEUP .AND. REL) THEN
         CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
         IW(FAIL) = LKTOLS(ROPT)
         IF (IW(TINY) .EQ. 0 .OR. LKFALL(IW(NTRIAL), R(TRIALS), R(F1)))
     $      IW(FAIL) = LKWHY(N, X, VEC(1,S), IOPT, IW, R)
         IW(RESUME) = STALLD
         RETURN
      ELSE IF (VERDCT .EQ. GIVEUP) THEN
         CALL LKFAIL(N, X, G, VEC(1,X1), VEC(1,G1), VEC(1,S), IOPT, IW,
     $      R)
         IF (IW(ENDING) .EQ. 0) CALL LKOVER(IW)
         RETURN
      END IF
      IF (IOPT(SEARCH) .NE. DOGLEG) CALL LKMULT(N, -R(RHO), VEC(1,G1),
     $   VEC(1,GD))
      IF (REL) THEN
C        A step that had to be shortened proves nothing.
         T = MAX(ONE, R(RHO))
         SHORT = LKNEGL(T*R(LENGTH), -(T*R(SLOPE)), R(F1), R(F0),
     $      ROPT(XTOL), ROPT(FTOL))
      ELSE
C        Inferred: the classical methods measure by the largest element.
         CALL LKCOMB(N, ONE, X, -ONE, VEC(1,X1), VEC(1,DX))
         T = LKNORM(N, VEC(1,DX))
         IF (METHOD .GE. DFP .AND. METHOD .LE. HOSHIN)
     $      T = LKAMAX(N, VEC(1,DX))
         SHORT = T .LE. ROPT(XTOL)
      END IF
      CALL LKTOOK(SHORT, IW, R)
      IF (IOPT(HAVEG) .EQ. 0 .AND. IOPT(DIFFS) .EQ. ADAPT .AND.
     $   IW(CENTRL) .EQ. 0 .AND. IW(FRESH) .EQ. 0) CALL LKBIAS(N,
     $   VEC(1,X1), R(F1), VEC(1,G1), VEC(1,S), R(SLOPE), VEC(1,DIAG),
     $   VEC(1,TYP), R(ETA), IW(CENTRL))
      CALL LKLAND(MOVED, N, X, G, IOPT, VEC, IW, R)
      END

      SUBROUTINE LKLAND(WHY, N, X, G, IOPT, VEC, IW, R)
C
C     Get the gradient at X.  Then, if WHY is MOVED, the iteration is
C     over, and otherwise it needs a new direction.
C
      INTEGER WHY, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,15), R(240)
      INTEGER HAVEG, RESUME, AIMING, MOVED
      PARAMETER (HAVEG = 4, RESUME = 6, AIMING = 5, MOVED = 3)
      LOGICAL OK
C
      IF (IOPT(HAVEG) .EQ. 0) THEN
         CALL LKDIFF(WHY, N, X, G, IOPT, VEC, IW, R, OK)
         IF (.NOT. OK) RETURN
      END IF
      IW(RESUME) = AIMING
      IF (WHY .EQ. MOVED) CALL LKOVER(IW)
      END

      SUBROUTINE LKOVER(IW)
C
C     Step 22.
C
      INTEGER IW(100)
      INTEGER K, RESUME, ATREP
      PARAMETER (K = 1, RESUME = 6, ATREP = 3)
      CALL LKLOG(IW, 22)
      IW(K) = IW(K) + 1
      IW(RESUME) = ATREP
      END

      SUBROUTINE LKDIFF(WHY, N, X, G, IOPT, VEC, IW, R, OK)
C
C     Estimate the gradient, by the differences that the options name.
C
      LOGICAL OK
      INTEGER WHY, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,15), R(240)
      INTEGER DIFFS, ADAPT, RESUME, AFTER, CENTRL, SINGLE, VAR, SIDE,
     $   BOTH, TRIES, FX, ETA, LEASTF, XI, GI, STRIDE, AHEAD, FNEW,
     $   DIAG, TYP, ATDIFF, AGAIN
      PARAMETER (DIFFS = 5, ADAPT = 3, RESUME = 6, AFTER = 7,
     $   CENTRL = 17, SINGLE = 18, VAR = 22, SIDE = 23, BOTH = 24,
     $   TRIES = 25, FX = 1, ETA = 6, LEASTF = 11, XI = 25, GI = 26,
     $   STRIDE = 27, AHEAD = 28, FNEW = 30, DIAG = 1, TYP = 14,
     $   ATDIFF = 2, AGAIN = 2)
C
      IF (IOPT(DIFFS) .NE. ADAPT) THEN
         CALL LKGRAD(WHY, N, X, G, VEC(1,DIAG), IW, R, OK)
         RETURN
      END IF
      IF (IW(RESUME) .NE. ATDIFF) IW(VAR) = 0
      IW(RESUME) = ATDIFF
      IW(AFTER) = WHY
      CALL LKADAP(WHY .LE. AGAIN, IW(CENTRL) .EQ. 1, N, X, R(FX), G,
     $   VEC(1,DIAG), VEC(1,TYP), R(ETA), R(LEASTF), R(FNEW),
     $   IW(SINGLE), IW(VAR), IW(SIDE), IW(BOTH), IW(TRIES), R(XI),
     $   R(GI), R(STRIDE), R(AHEAD))
      OK = IW(VAR) .GT. N
      IF (OK) CALL LKGOT(N, G, IW, OK)
      END
