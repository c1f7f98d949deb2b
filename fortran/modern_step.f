C     The modern driver's step: Steps 20 to 22.
C
C     IW(NEAR)    1 if H puts the minimum close by.
C     IW(CHECKD)  1 if the check has passed, here or close by.  Then
C                 IW(NSHORT) counts the steps that polish the answer.
C     IW(NLEARN)  how many trials this iteration has learnt from.
C     IW(CENTRL)  1 once forward differences will no longer do.
C     R(GAIN)     the fall in F that H expects.

      SUBROUTINE LKGO(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
C
C     Search along S by the search that the options name, one trial a
C     call, unless it is time for the check.
C
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      INTEGER SEARCH, SCALED, BOXED, WOLF, DOGLEG, DFP, HOSHIN, ENDING,
     $   RESUME, FRESH, MAYLRN, NLEARN, NEAR, RHO, X1, G1, S, DX, Y, GD,
     $   HG, MOVING, BEGIN, RETRY, GIVEUP, LESSON
      PARAMETER (SEARCH = 6, SCALED = 8, BOXED = 17, WOLF = 2,
     $   DOGLEG = 3, DFP = 3, HOSHIN = 5, ENDING = 4, RESUME = 6,
     $   FRESH = 11, MAYLRN = 21, NLEARN = 31, NEAR = 33, RHO = 2,
     $   X1 = 2, G1 = 3, S = 4, DX = 9, Y = 10, GD = 12, HG = 13,
     $   MOVING = 10, BEGIN = 0, RETRY = 1, GIVEUP = 3, LESSON = 4)
      INTEGER VERDCT
C
      VERDCT = RETRY
      IF (IW(RESUME) .EQ. MOVING) THEN
         IF (IOPT(BOXED) .EQ. 1) CALL LKACTV(METHOD, N, X, G, H, VEC,
     $      IW, R)
         CALL LKNEAR(N, X, G, IOPT, ROPT, VEC, IW, R)
         IF (IW(ENDING) .NE. 0 .OR. IW(RESUME) .NE. MOVING) RETURN
         CALL LKLOG(IW, 21)
         IW(MAYLRN) = 0
         IF (IOPT(SCALED) .EQ. 1 .AND. IW(NEAR) + IW(FRESH) .EQ. 0 .AND.
     $      IW(NLEARN) .LT. 5) IW(MAYLRN) = 1
         VERDCT = BEGIN
      END IF
      IF (IOPT(SEARCH) .EQ. DOGLEG) THEN
         CALL LKDOG(N, X, G, VEC(1,X1), VEC(1,G1), VEC(1,S), H,
     $      VEC(1,DX), VEC(1,GD), VEC(1,HG), VEC(1,Y), IOPT, ROPT, IW,
     $      R, VERDCT)
      ELSE IF (IOPT(SEARCH) .EQ. WOLF) THEN
         CALL LKSRCH(N, X, G, IOPT, ROPT, VEC, IW, R, VERDCT)
      ELSE
         CALL LKLINE(METHOD .GE. DFP .AND. METHOD .LE. HOSHIN, N, X, G,
     $      VEC(1,X1), VEC(1,S), IOPT, ROPT, IW, R, VERDCT)
      END IF
      IF (VERDCT .EQ. RETRY) RETURN
C
      IF (VERDCT .EQ. GIVEUP) THEN
         CALL LKMISS(N, X, G, IOPT, VEC, IW, R)
         RETURN
      END IF
      IF (IOPT(SEARCH) .NE. DOGLEG) CALL LKMULT(N, -R(RHO), VEC(1,G1),
     $   VEC(1,GD))
      IF (VERDCT .EQ. LESSON) THEN
         CALL LKLERN(METHOD, N, X, G, IOPT, H, VEC, IW, R)
      ELSE
         CALL LKTAKE(METHOD, N, X, G, IOPT, ROPT, VEC, IW, R)
      END IF
      END

      SUBROUTINE LKNEAR(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Before a search, see whether to end the run, to stall for the
C     check, or to restart as Step 20 does.
C
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      INTEGER LKDIST, LKTOLS
      DOUBLE PRECISION LKDOT, LKERR
      EXTERNAL LKDIST, LKDOT, LKERR, LKTOLS
      INTEGER RELTIV, COSMIN, ENDING, RESUME, NSHORT, FAIL, CHECKD,
     $   NEAR, ETA, SLOPE, GAIN, NOISE, S, ROUNDG, AIMING, STALLD,
     $   THERE, SHORT, NEARBY, FAR
      PARAMETER (RELTIV = 7, COSMIN = 5, ENDING = 4, RESUME = 6,
     $   NSHORT = 12, FAIL = 13, CHECKD = 28, NEAR = 33, ETA = 6,
     $   SLOPE = 8, GAIN = 9, NOISE = 11, S = 4, ROUNDG = 4, AIMING = 9,
     $   STALLD = 11, THERE = 0, SHORT = 1, NEARBY = 2, FAR = 4)
      DOUBLE PRECISION ZERO, EPS
      PARAMETER (ZERO = 0D0, EPS = 2.220446049250313D-16)
      LOGICAL OK
      INTEGER HOWFAR
C
      IW(NEAR) = 0
      HOWFAR = FAR
      IF (IOPT(RELTIV) .EQ. 1) THEN
         IW(FAIL) = 0
         R(SLOPE) = LKDOT(N, VEC(1,S), G)
         R(GAIN) = -0.5D0*R(SLOPE)
         HOWFAR = LKDIST(N, X, VEC(1,S), -R(SLOPE), IOPT, ROPT, R)
         IF (HOWFAR .LE. NEARBY + IW(CHECKD)) IW(NEAR) = 1
      END IF
      IF (IW(NEAR) .EQ. 0) THEN
         CALL LKDOWN(N, VEC(1,S), G, ROPT(COSMIN), IW, R, OK)
         IF (.NOT. OK) IW(RESUME) = AIMING
      ELSE IF (IW(CHECKD) .EQ. 0) THEN
         IW(RESUME) = STALLD
      ELSE IF (HOWFAR .EQ. THERE .OR. (HOWFAR .EQ. SHORT .AND.
     $   IW(NSHORT) .GT. 0)) THEN
         IW(ENDING) = LKTOLS(ROPT)
         IF (LKERR(R) .NE. ZERO .AND. (R(NOISE) .NE. ZERO .OR.
     $      R(ETA) .GT. EPS)) IW(ENDING) = ROUNDG
      ELSE IF (IW(NSHORT) .GE. 6) THEN
         IW(ENDING) = ROUNDG
      END IF
      END

      SUBROUTINE LKMISS(N, X, G, IOPT, VEC, IW, R)
C
C     Go back after a failed search, with the reason in IW(FAIL).
C
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LKADAP
      INTEGER LKWHY
      EXTERNAL LKADAP, LKWHY
      INTEGER RELTIV, ENDING, NTRIAL, RESUME, FAIL, MEASRD, NEAR, X1,
     $   G1, S, ROUNDG, UNBND, STALLD
      PARAMETER (RELTIV = 7, ENDING = 4, NTRIAL = 5, RESUME = 6,
     $   FAIL = 13, MEASRD = 30, NEAR = 33, X1 = 2, G1 = 3, S = 4,
     $   ROUNDG = 4, UNBND = 8, STALLD = 11)
C
      IF (IOPT(RELTIV) .EQ. 0) THEN
         CALL LKFAIL(N, X, G, VEC(1,X1), VEC(1,G1), VEC(1,S), IOPT, IW,
     $      R)
         IF (IW(ENDING) .EQ. 0) CALL LKOVER(IW)
         RETURN
      END IF
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IW(FAIL) = LKWHY(N, X, VEC(1,S), IOPT, IW, R)
      IW(RESUME) = STALLD
      IF (IW(FAIL) .EQ. UNBND) THEN
         IW(ENDING) = UNBND
      ELSE IF (IW(NEAR) .EQ. 1 .AND. (IW(MEASRD) .EQ. 1 .OR.
     $   IW(NTRIAL) .EQ. 0 .OR. .NOT. LKADAP(IOPT))) THEN
         IW(ENDING) = ROUNDG
      END IF
      END

      SUBROUTINE LKLERN(METHOD, N, X, G, IOPT, H, VEC, IW, R)
C
C     Update H from a trial that overshot, and aim again from X1.
C
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      INTEGER RESUME, CAUSE, NLEARN, X1, G1, AIMING, MOVING
      PARAMETER (RESUME = 6, CAUSE = 10, NLEARN = 31, X1 = 2, G1 = 3,
     $   AIMING = 9, MOVING = 10)
C
      IW(NLEARN) = IW(NLEARN) + 1
      CALL LKREVI(METHOD, N, X, G, .TRUE., IOPT, H, VEC, IW, R)
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IW(RESUME) = AIMING
      IF (IW(CAUSE) .EQ. 0) IW(RESUME) = MOVING
      END

      SUBROUTINE LKTAKE(METHOD, N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Take the step that a search found.
C
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LKADAP, LKBIAS, LKTINY
      DOUBLE PRECISION LKAMAX, LKNORM
      EXTERNAL LKADAP, LKAMAX, LKBIAS, LKNORM, LKTINY
      INTEGER RELTIV, BOXED, DFP, HOSHIN, FRESH, CENTRL, KIND, CHECKD,
     $   ASIDE, NEAR, FX, RHO, F1, CORNER, DIAG, X1, DX, GD, MOVED,
     $   FORWRD, MIDDLE, CORREC
      PARAMETER (RELTIV = 7, BOXED = 17, DFP = 3, HOSHIN = 5,
     $   FRESH = 11, CENTRL = 17, KIND = 27, CHECKD = 28, ASIDE = 29,
     $   NEAR = 33, FX = 1, RHO = 2, F1 = 3, CORNER = 47, DIAG = 1,
     $   X1 = 2, DX = 9, GD = 12, MOVED = 3, FORWRD = 0, MIDDLE = 1,
     $   CORREC = 2)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
      INTEGER I
      DOUBLE PRECISION FOUND, LENGTH
C
      IF (IOPT(RELTIV) .EQ. 1) THEN
         CALL LKTOOK(IW(NEAR) .EQ. 1, IW, R)
      ELSE
C        Inferred: the classical methods measure by the largest element.
         CALL LKCOMB(N, ONE, X, -ONE, VEC(1,X1), VEC(1,DX))
         LENGTH = LKNORM(N, VEC(1,DX))
         IF (METHOD .GE. DFP .AND. METHOD .LE. HOSHIN)
     $      LENGTH = LKAMAX(N, VEC(1,DX))
         CALL LKTOOK(LKTINY(LENGTH, N, VEC(1,DX), X, IOPT, ROPT), IW, R)
      END IF
      IF (LKADAP(IOPT)) THEN
         FOUND = R(FX)
         R(FX) = R(F1)
         IF (IW(CENTRL) + IW(FRESH) .EQ. 0) THEN
            IF (LKBIAS(N, VEC, R)) IW(CENTRL) = 1
         END IF
         R(FX) = FOUND
         IW(KIND) = FORWRD
         IF (IW(CENTRL) .EQ. 1) IW(KIND) = MIDDLE
         IF (IW(NEAR) .EQ. 1) IW(KIND) = CORREC
      END IF
      IW(CHECKD) = IW(NEAR)
      IW(ASIDE) = 0
      IF (IOPT(BOXED) .EQ. 1 .AND. R(RHO) .GT. R(CORNER)) THEN
C        G*DX is unknown after a bend.  Only DIAG needs it, and takes
C        its own.
         IW(ASIDE) = 1
         DO 10 I = 1, N
            VEC(I,GD) = (X(I) - VEC(I,X1))*VEC(I,DIAG)
   10    CONTINUE
      END IF
      CALL LKLAND(MOVED, N, X, G, IOPT, VEC, IW, R)
      END

      SUBROUTINE LKLAND(WHY, N, X, G, IOPT, VEC, IW, R)
C
C     Get the gradient at X.  Then, if WHY is MOVED, the iteration is
C     over, and otherwise it needs a new direction.
C
      INTEGER WHY, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      INTEGER HAVEG, BOXED, RESUME, GTRUE, GLAST, AIMING, MOVED
      PARAMETER (HAVEG = 4, BOXED = 17, RESUME = 6, GTRUE = 19,
     $   GLAST = 20, AIMING = 9, MOVED = 3)
      LOGICAL OK
C
      IF (IOPT(HAVEG) .EQ. 0) THEN
         CALL LKDIFF(WHY, N, X, G, IOPT, VEC, IW, R, OK)
         IF (.NOT. OK) RETURN
      END IF
      IF (IOPT(BOXED) .EQ. 1) CALL LKCOPY(N, VEC(1,GLAST), VEC(1,GTRUE))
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
