      SUBROUTINE LKMODN(METHOD, N, X, F, G, IOPT, ROPT, TASK, H, VEC,
     $   IW, R)
C
C     The modern driver: any METHOD, under any options.  It runs phases
C     until one needs the caller.  IW(RESUME) names the next:
C
C     START, ATX0      the start, in LKBEGN.
C     ATREP, AIMING    the direction, in LKJUDG and LKAIM.
C     MOVING, ATTRY    the step, in modern_step.f.
C     STALLD, ATNOIS   the stall, in modern_stall.f.
C     CHECK, ATPROB, ATLEAD   the check, in modern_check.f.
C     ATDIFF           a difference, for the phase that IW(AFTER) names.
C     ATOLD            a value that an older version asked for.
C
C     H is the matrix, and IW and R are as in part_protocol.f.  From one
C     direction to the next step, X1, G1 and R(F1) hold the iterate.
C     Besides the paper's vectors, the columns of VEC are:
C
C     DIAG         the diagonal of G, the inverse of H.
C     DX, Y        the last changes in X and in the gradient.
C     HY, GD, HG   the products H*Y, G*DX and H*gradient.
C     SPAN, CURV   see modern_differences.f.
C     LOWER and on   see modern_box.f.
C
      INTEGER METHOD, N, IOPT(20), TASK, IW(100)
      DOUBLE PRECISION X(N), F, G(N), ROPT(10), H(*), VEC(N,*), R(240)
      INTEGER HAVEG, RELTIV, REPORT, BOXED, UNFOLD, ENDING, RESUME,
     $   AFTER, CAUSE, LISTED, DIAG, X1, G1, DX, HELD, ATX0, ATDIFF,
     $   ATREP, ATTRY, ATNOIS, ATOLD, AIMING, MOVING, STALLD, FIRST,
     $   AGAIN, PROBED, START, PAUSED, DONE
      PARAMETER (HAVEG = 4, RELTIV = 7, REPORT = 15, BOXED = 17,
     $   UNFOLD = 19, ENDING = 4, RESUME = 6, AFTER = 7, CAUSE = 10,
     $   LISTED = 61, DIAG = 1, X1 = 2, G1 = 3, DX = 9, HELD = 18,
     $   ATX0 = 1, ATDIFF = 2, ATREP = 3, ATTRY = 4, ATNOIS = 5,
     $   ATOLD = 8, AIMING = 9, MOVING = 10, STALLD = 11, FIRST = 1,
     $   AGAIN = 2, PROBED = 5, START = 0, PAUSED = 3, DONE = 4)
      DOUBLE PRECISION ZERO, ONE
      PARAMETER (ZERO = 0D0, ONE = 1D0)
      LOGICAL OK, BOX
      INTEGER I, PHASE, WHY
C
      BOX = IOPT(BOXED) .EQ. 1
      CALL LKENTR(F, TASK, IW, R, OK)
      IF (.NOT. OK) GO TO 20
      IF (BOX .AND. TASK .EQ. START) THEN
         CALL LKINTO(N, X, VEC)
         CALL LKFILL(3*N, ZERO, VEC(1,HELD))
      ELSE IF (BOX .AND. (IOPT(HAVEG) .EQ. 1 .OR.
     $   IW(RESUME) .EQ. ATREP)) THEN
         CALL LKHIDE(N, G, VEC)
      END IF
   10 PHASE = IW(RESUME)
      WHY = 0
      IF (PHASE .EQ. ATDIFF) WHY = IW(AFTER)
      IF (PHASE .LE. ATX0 .OR. WHY .EQ. FIRST .OR. WHY .EQ. AGAIN) THEN
         CALL LKBEGN(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      ELSE IF (PHASE .EQ. ATREP .OR. PHASE .EQ. AIMING) THEN
         IF (PHASE .EQ. ATREP) CALL LKJUDG(N, X, G, IOPT, ROPT, VEC, IW,
     $      R)
         IF (IW(ENDING) .EQ. 0) CALL LKAIM(METHOD, N, X, G, IOPT, H,
     $      VEC, IW, R)
      ELSE IF (PHASE .EQ. MOVING .OR. PHASE .EQ. ATTRY) THEN
         CALL LKGO(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      ELSE IF (PHASE .EQ. STALLD) THEN
         CALL LKSTAL(N, X, G, IOPT, VEC, IW, R)
      ELSE IF (PHASE .EQ. ATNOIS) THEN
         CALL LKHEAR(N, X, G, IOPT, VEC, IW, R)
      ELSE IF (PHASE .EQ. ATOLD) THEN
         CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
         CALL LKAGIN(N, X, G, IOPT, VEC, IW, R)
      ELSE IF (PHASE .EQ. ATDIFF .AND. WHY .NE. PROBED) THEN
         CALL LKLAND(WHY, N, X, G, IOPT, VEC, IW, R)
      ELSE
         CALL LKCHEK(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      END IF
      IF (IW(ENDING) .EQ. 0 .AND. (IW(RESUME) .GE. AIMING .OR.
     $   (IW(RESUME) .EQ. ATREP .AND. IOPT(REPORT) .EQ. 0))) GO TO 10
      IF (IW(ENDING) .NE. 0 .AND. IOPT(RELTIV) .EQ. 1)
     $   CALL LKVETO(N, VEC(1,X1), VEC(1,G1), IW, R)
C
C     The caller sees H at the end, and at a report if it asks to.
   20 CALL LKEXIT(N, X, F, G, VEC(1,X1), VEC(1,G1), IOPT, TASK, IW, R)
      IF (TASK .EQ. DONE .AND. IW(CAUSE) .EQ. 1) THEN
         CALL LKFILL(N, ONE, VEC(1,DX))
         CALL LKHSET(METHOD, N, VEC(1,DX), H, R, VEC(1,DIAG))
      END IF
      IF (TASK .EQ. DONE .OR. (TASK .EQ. PAUSED .AND.
     $   IOPT(REPORT) .EQ. 2)) THEN
         CALL LKFLSH(METHOD, N, H, VEC, R)
         I = (N*(N + 1))/2 + 1
         IF (R(LISTED) .EQ. ONE .AND. IOPT(UNFOLD) .EQ. 0)
     $      CALL LKFOLD(N, H, H(I), H(I+N), R)
      END IF
      IF (BOX .AND. TASK .GE. PAUSED) CALL LKSHOW(N, G, VEC)
      IF (BOX) CALL LKINTO(N, X, VEC)
      END

      SUBROUTINE LKBEGN(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
C
C     The start: evaluate F and G there.  Adaptive differences are taken
C     again if F proves to have single precision.
C
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LKADAP
      DOUBLE PRECISION LKAMAX
      EXTERNAL LKADAP, LKAMAX
      INTEGER WARM, BOXED, ROOMY, ENDING, RESUME, AFTER, CAUSE, COARSE,
     $   SINGLE, KIND, ETA, DOUBTD, CLAIMD, MTERMS, DIAG, X1, G1, S,
     $   SPAN, CURV, GTRUE, ROUGH, ATX0, ATDIFF, ATREP, FIRST, AGAIN,
     $   FORWRD, MIDDLE, START
      PARAMETER (WARM = 14, BOXED = 17, ROOMY = 18, ENDING = 4,
     $   RESUME = 6, AFTER = 7, CAUSE = 10, COARSE = 14, SINGLE = 18,
     $   KIND = 27, ETA = 6, DOUBTD = 32, CLAIMD = 33, MTERMS = 63,
     $   DIAG = 1, X1 = 2, G1 = 3, S = 4, SPAN = 14, CURV = 15,
     $   GTRUE = 19, ROUGH = 11, ATX0 = 1, ATDIFF = 2, ATREP = 3,
     $   FIRST = 1, AGAIN = 2, FORWRD = 0, MIDDLE = 1, START = 0)
      DOUBLE PRECISION BIG, ZERO, EPS24
      PARAMETER (BIG = 1.7976931348623157D308, ZERO = 0D0,
     $   EPS24 = 1.1920928955078125D-7)
      LOGICAL ANY, READY
      INTEGER WHY
C
      IF (IW(RESUME) .EQ. START) THEN
         CALL LKFILL(2*N, ZERO, VEC(1,SPAN))
         R(MTERMS) = DBLE(IOPT(ROOMY))
         R(DOUBTD) = BIG
         R(CLAIMD) = BIG
      END IF
      IF (LKADAP(IOPT)) THEN
         READY = IW(RESUME) .EQ. ATDIFF
         WHY = MAX(FIRST, IW(AFTER))
         IF (.NOT. READY) CALL LKINIT(N, X, G, VEC(1,X1), VEC(1,G1),
     $      ROPT, IW, R, READY)
         IW(KIND) = MIDDLE
   10    IF (READY) CALL LKDIFF(WHY, N, X, G, IOPT, VEC, IW, R, READY)
         IF (READY) THEN
            CALL LKCOPY(N, G, VEC(1,G1))
            IF (IW(SINGLE) .EQ. 1 .AND. R(ETA) .LT. EPS24) THEN
               IW(COARSE) = 1
               R(ETA) = EPS24
               CALL LKFILL(N, ZERO, VEC(1,SPAN))
               IW(RESUME) = ATX0
               WHY = AGAIN
               GO TO 10
            END IF
            IF (LKAMAX(N, G) .EQ. ZERO .AND.
     $         LKAMAX(N, VEC(1,CURV)) .EQ. ZERO .AND.
     $         IOPT(BOXED) .EQ. 0) IW(ENDING) = ROUGH
C           Steps fitted only once are no sharper than forward ones.
            IW(KIND) = FORWRD
            CALL LKOUTS(N, X, G, R)
         END IF
      ELSE
         CALL LKSTRT(N, X, G, VEC(1,X1), VEC(1,G1), VEC(1,DIAG), IOPT,
     $      ROPT, IW, R, READY)
      END IF
      IF (IOPT(WARM) .EQ. 1) IW(CAUSE) = 0
      IF (.NOT. READY) RETURN
      IW(RESUME) = ATREP
      IF (IOPT(BOXED) .EQ. 0) RETURN
      CALL LKCOPY(N, G, VEC(1,GTRUE))
      CALL LKFILL(N, ZERO, VEC(1,S))
      IF (IW(CAUSE) .NE. 0) CALL LKHOLD(.FALSE., METHOD, N, X, G, H,
     $   VEC, IW, R, ANY)
      END

      SUBROUTINE LKJUDG(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Step 2.  The relative tests need a direction, so here only the
C     caller's own tolerances and limits can end their run.
C
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LKBARS
      INTEGER LKTEST
      EXTERNAL LKBARS, LKTEST
      INTEGER MAXIT, RELTIV, BOXED, GTOL, FTOL, FLOWER, K, ENDING,
     $   MEASRD, NLEARN, NCHECK, FX, MILES, W, GTRUE, ITLIM
      PARAMETER (MAXIT = 2, RELTIV = 7, BOXED = 17, GTOL = 1, FTOL = 3,
     $   FLOWER = 4, K = 1, ENDING = 4, MEASRD = 30, NLEARN = 31,
     $   NCHECK = 32, FX = 1, MILES = 34, W = 8, GTRUE = 19, ITLIM = 5)
      DOUBLE PRECISION ZERO
      PARAMETER (ZERO = 0D0)
      INTEGER I, ODD
C
      IW(MEASRD) = 0
      IW(NLEARN) = 0
      IW(NCHECK) = 0
      IF (IOPT(RELTIV) .EQ. 0) THEN
         CALL LKSTOP(N, X, G, IOPT, ROPT, IW, R)
         RETURN
      END IF
      CALL LKNEXT(IW, R)
      ODD = IW(K)
   10 IF (ODD .GT. 1 .AND. MOD(ODD, 2) .EQ. 0) THEN
         ODD = ODD/2
         GO TO 10
      END IF
      IF (ODD .LE. 1) THEN
         R(MILES) = R(MILES+1)
         R(MILES+1) = R(MILES+2)
         R(MILES+2) = R(FX)
      END IF
C     GTOL applies to the slopes that no bound blocks.
      IF (ROPT(GTOL) .GT. ZERO) CALL LKCOPY(N, G, VEC(1,W))
      DO 20 I = 1, N*IOPT(BOXED)
         VEC(I,W) = VEC(I,GTRUE)
         IF (LKBARS(N, VEC, I, X(I), -VEC(I,GTRUE))) VEC(I,W) = ZERO
   20 CONTINUE
      IW(ENDING) = LKTEST(N, X, VEC(1,W), ROPT(GTOL) .GT. ZERO,
     $   ROPT(FTOL)*ABS(ROPT(FLOWER)), IOPT, ROPT, R)
      IF (IW(ENDING) .EQ. 0 .AND. IW(K) .GE. IOPT(MAXIT))
     $   IW(ENDING) = ITLIM
      END

      SUBROUTINE LKAIM(METHOD, N, X, G, IOPT, H, VEC, IW, R)
C
C     The direction: Steps 3 to 19.  After a step H is revised, by
C     LKABSO if IW(ASIDE) says that the step was not along S.  Within an
C     iteration H is kept, or restarted if IW(CAUSE) says so.
C
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      INTEGER K, RESUME, CAUSE, ASIDE, X1, G1, DX, Y, AIMING, MOVING
      PARAMETER (K = 1, RESUME = 6, CAUSE = 10, ASIDE = 29, X1 = 2,
     $   G1 = 3, DX = 9, Y = 10, AIMING = 9, MOVING = 10)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
      LOGICAL OK
C
      IF (IW(RESUME) .EQ. AIMING) GO TO 40
      CALL LKDUE(N, IOPT, IW, OK)
      IF (OK .OR. IW(K) .EQ. 0) GO TO 40
      IF (IW(ASIDE) .EQ. 0) THEN
         CALL LKREVI(METHOD, N, X, G, .FALSE., IOPT, H, VEC, IW, R)
         IF (IW(CAUSE) .EQ. 0) GO TO 200
      ELSE
         CALL LKCOMB(N, ONE, X, -ONE, VEC(1,X1), VEC(1,DX))
         CALL LKCOMB(N, ONE, G, -ONE, VEC(1,G1), VEC(1,Y))
         CALL LKABSO(METHOD, N, IOPT, H, VEC, IW, R)
      END IF
C
   40 IF (IW(CAUSE) .NE. 0) CALL LKFRSH(METHOD, N, X, G, IOPT, H, VEC,
     $   IW, R)
      CALL LKDIR(METHOD, N, G, H, VEC, R)
      CALL LKPAIR(N, G, VEC, IW)
  200 CALL LKKEEP(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IW(RESUME) = MOVING
      END

      SUBROUTINE LKFRSH(METHOD, N, X, G, IOPT, H, VEC, IW, R)
C
C     Step 4.  Restart from a diagonal H, which is built in DX.
C
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      LOGICAL LKADAP
      EXTERNAL LKADAP
      INTEGER SCALED, CHECKD, FX, DIAG, DX, Y, CURV
      PARAMETER (SCALED = 8, CHECKD = 28, FX = 1, DIAG = 1, DX = 9,
     $   Y = 10, CURV = 15)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
C
      CALL LKANEW(IW, R)
      IW(CHECKD) = 0
      IF (IOPT(SCALED) .EQ. 0) THEN
         CALL LKFILL(N, ONE, VEC(1,DX))
      ELSE
         IF (LKADAP(IOPT)) THEN
            CALL LKUNIT(N, VEC(1,CURV), VEC(1,Y))
         ELSE
            CALL LKHINT(N, X, G, 1D3, VEC(1,Y))
         END IF
         CALL LKNEWH(N, X, R(FX), G, VEC(1,Y), VEC(1,DX))
      END IF
      CALL LKHSET(METHOD, N, VEC(1,DX), H, R, VEC(1,DIAG))
      END

      LOGICAL FUNCTION LKADAP(IOPT)
C
C     Tell whether the run takes adaptive differences.
C
      INTEGER IOPT(20)
      INTEGER HAVEG, DIFFS, ADAPT
      PARAMETER (HAVEG = 4, DIFFS = 5, ADAPT = 3)
      LKADAP = IOPT(HAVEG) .EQ. 0 .AND. IOPT(DIFFS) .EQ. ADAPT
      END
