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
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), TASK, IW(100)
      DOUBLE PRECISION X(N), F, G(N), ROPT(10), H(*), VEC(N,*), R(240)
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
      ELSE IF (PHASE .EQ. ATREP .OR. PHASE .EQ. TO_AIM) THEN
         IF (PHASE .EQ. ATREP) CALL LKJUDG(N, X, G, IOPT, ROPT, VEC, IW,
     $      R)
         IF (IW(ENDING) .EQ. 0) CALL LKAIM(METHOD, N, X, G, IOPT, H,
     $      VEC, IW, R)
      ELSE IF (PHASE .EQ. TO_STEP .OR. PHASE .EQ. ATTRY) THEN
         CALL LKGO(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      ELSE IF (PHASE .EQ. TO_STALL) THEN
         CALL LKSTAL(N, X, G, IOPT, VEC, IW, R)
      ELSE IF (PHASE .EQ. AT_NOISE) THEN
         CALL LKHEAR(N, X, G, IOPT, VEC, IW, R)
      ELSE IF (PHASE .EQ. AT_DISCARD) THEN
         CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
         CALL LKAGIN(N, X, G, IOPT, VEC, IW, R)
      ELSE IF (PHASE .EQ. ATDIFF .AND. WHY .NE. PROBED) THEN
         CALL LKLAND(WHY, N, X, G, IOPT, VEC, IW, R)
      ELSE
         CALL LKCHEK(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      END IF
      IF (IW(ENDING) .EQ. 0 .AND. (IW(RESUME) .GE. TO_AIM .OR.
     $   (IW(RESUME) .EQ. ATREP .AND. IOPT(REPORT) .EQ. SILENT)))
     $   GO TO 10
      IF (IW(ENDING) .NE. 0 .AND. IOPT(RELTIV) .EQ. 1)
     $   CALL LKVETO(N, VEC(1,X1), VEC(1,G1), IW, R)
C
C     The caller sees H at the end, and at a report if it asks to.
   20 CALL LKEXIT(N, X, F, G, VEC(1,X1), VEC(1,G1), IOPT, TASK, IW, R)
      IF (TASK .EQ. DONE .AND. IW(CAUSE) .EQ. 1) THEN
         CALL LKFILL(N, ONE, VEC(1,DX))
         CALL LKHSET(METHOD, N, VEC(1,DX), H, R, VEC(1,DIAG))
      END IF
      IF (TASK .EQ. DONE .OR.
     $   (TASK .EQ. PAUSED .AND. IOPT(REPORT) .EQ. WITHH)) THEN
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
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LKADAP
      EXTERNAL LKADAP
      LOGICAL ANY, READY
      INTEGER WHY
C
      IF (IW(RESUME) .EQ. ATNEW) THEN
         CALL LKFILL(2*N, ZERO, VEC(1,SPANS))
         R(MAX_TERMS) = DBLE(IOPT(ROOMY))
         R(DOUBTED) = BIG
         R(CLAIMED) = BIG
      END IF
      IF (LKADAP(IOPT)) THEN
         READY = IW(RESUME) .EQ. ATDIFF
         WHY = MAX(FIRST, IW(AFTER))
         IF (.NOT. READY) CALL LKINIT(N, X, G, VEC(1,X1), VEC(1,G1),
     $      ROPT, IW, R, READY)
         IW(KIND) = CENTRAL
   10    IF (READY) CALL LKDIFF(WHY, N, X, G, IOPT, VEC, IW, R, READY)
         IF (READY) THEN
            CALL LKCOPY(N, G, VEC(1,G1))
            IF (IW(SINGLE) .EQ. 1 .AND. R(ETA) .LT. EPS24) THEN
               IW(COARSE) = 1
               R(ETA) = EPS24
               CALL LKFILL(N, ZERO, VEC(1,SPANS))
               IW(RESUME) = ATX0
               WHY = AGAIN
               GO TO 10
            END IF
            IF (LKAMAX(N, G) .EQ. ZERO .AND. LKAMAX(N,
     $         VEC(1,CURVATURES)) .EQ. ZERO .AND. IOPT(BOXED) .EQ. 0)
     $         IW(ENDING) = ROUGH
C           Steps fitted only once are no sharper than forward ones.
            IW(KIND) = FORWARD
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
      CALL LKCOPY(N, G, VEC(1,TRUE_G))
      CALL LKFILL(N, ZERO, VEC(1,S))
      IF (IW(CAUSE) .NE. 0) CALL LKHOLD(.FALSE., METHOD, N, X, G, H,
     $   VEC, IW, R, ANY)
      END

      SUBROUTINE LKJUDG(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Step 2.  The relative tests need a direction, so here only the
C     caller's own tolerances and limits can end their run.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LKBARS
      INTEGER LKTEST
      EXTERNAL LKBARS, LKTEST
      INTEGER I, ODD
C
      IW(MEASURED) = 0
      IW(LESSONS) = 0
      IW(CHECKS) = 0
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
         R(MILESTONES) = R(MILESTONES+1)
         R(MILESTONES+1) = R(MILESTONES+2)
         R(MILESTONES+2) = R(FX)
      END IF
C     GTOL applies to the slopes that no bound blocks.
      IF (ROPT(GTOL) .GT. ZERO) CALL LKCOPY(N, G, VEC(1,W))
      DO 20 I = 1, N*IOPT(BOXED)
         VEC(I,W) = VEC(I,TRUE_G)
         IF (LKBARS(N, VEC, I, X(I), -VEC(I,TRUE_G))) VEC(I,W) = ZERO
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
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      LOGICAL OK
C
      IF (IW(RESUME) .EQ. TO_AIM) GO TO 40
      CALL LKDUE(N, IOPT, IW, OK)
      IF (OK .OR. IW(K) .EQ. 0) GO TO 40
      IF (IW(OFF_LINE) .EQ. 0) THEN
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
      IW(RESUME) = TO_STEP
      END

      SUBROUTINE LKFRSH(METHOD, N, X, G, IOPT, H, VEC, IW, R)
C
C     Step 4.  Restart from a diagonal H, which is built in DX.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      LOGICAL LKADAP
      EXTERNAL LKADAP
C
      CALL LKANEW(IW, R)
      IW(CHECKED) = 0
      IF (IOPT(SCALED) .EQ. 0) THEN
         CALL LKFILL(N, ONE, VEC(1,DX))
      ELSE
         IF (LKADAP(IOPT)) THEN
            CALL LKUNIT(N, VEC(1,CURVATURES), VEC(1,Y))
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
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IOPT(20)
      LKADAP = IOPT(HAVEG) .EQ. 0 .AND. IOPT(DIFFS) .EQ. ADAPT
      END
