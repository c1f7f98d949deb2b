C     The stall: what to do after a failed search, or on a claim of
C     convergence.

      SUBROUTINE LK_STALL(N, X, G, IOPT, VEC, IW, R)
C
C     Try each remedy once: sharper differences, measuring the noise,
C     the check, and a restart.  IW(FAIL) says why the search failed, or
C     is 0 for a claim.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LKADAP
      INTEGER LK_LAST_WORD
      DOUBLE PRECISION LK_NOISE_SPACING
      EXTERNAL LKADAP, LK_LAST_WORD, LK_NOISE_SPACING
      DOUBLE PRECISION SPACING
C
      IW(NEEDS_CENTRAL) = 1
      SPACING = ZERO
      IF (IW(MEASURED) .EQ. 0) SPACING = LK_NOISE_SPACING(IW, R)
      IF (LKADAP(IOPT) .AND. IW(KIND) .EQ. FORWARD) THEN
         CALL LK_REGRADE(N, X, G, IOPT, VEC, IW, R)
      ELSE IF (SPACING .NE. ZERO) THEN
         CALL LK_MEASURE_NOISE(SPACING, N, X, IOPT, VEC, IW)
      ELSE IF (IW(CHECKED) .EQ. 0 .AND. IW(CHECKS) .LT. MAX_CHECKS) THEN
         IW(RESUME) = TO_CHECK
      ELSE IF (IW(KRESET) .EQ. IW(K)) THEN
         IW(ENDING) = LK_LAST_WORD(IW, R)
      ELSE
         IW(CAUSE) = 21
         IW(RESUME) = TO_AIM
      END IF
      END

      DOUBLE PRECISION FUNCTION LK_NOISE_SPACING(IW, R)
C
C     Return the step along S with which to measure the noise, or 0 if
C     there is no need.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      LOGICAL LK_IS_STALE
      DOUBLE PRECISION LK_SPACING_AFTER
      EXTERNAL LK_IS_STALE, LK_SPACING_AFTER
C
      LK_NOISE_SPACING = ZERO
      IF (IW(FAIL) .NE. 0 .AND. IW(NTRIAL) .GT. 0) THEN
         LK_NOISE_SPACING = LK_SPACING_AFTER(IW(NTRIAL), R(TRIALS),
     $      R(FX))
      ELSE IF (LK_IS_STALE(R)) THEN
         LK_NOISE_SPACING = SQRT(R(NOISE_LEVEL)/(-R(SLOPE)))
         IF (.NOT. LKFIN(LK_NOISE_SPACING)) LK_NOISE_SPACING = ZERO
      END IF
      END

      SUBROUTINE LK_MEASURE_NOISE(SPACING, N, X, IOPT, VEC, IW)
C
C     Begin to measure the noise, at points SPACING*S apart.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION SPACING, X(N), VEC(N,*)
C
      IW(MEASURED) = 1
      IW(N_SAMPLES) = 0
      CALL LK_NOISE_STRIDE(SPACING, N, IOPT, VEC)
      CALL LKCOMB(N, ONE, VEC(1,X1), ONE, VEC(1,DX), X)
      IW(RESUME) = AT_NOISE
      END

      SUBROUTINE LK_RESUME_MEASURE_NOISE(N, X, G, IOPT, VEC, IW, R)
C
C     Take a sample.  After the last, set the noise, and redo whatever
C     was sized for a very different one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LKADAP
      DOUBLE PRECISION LK_GRAIN, LK_LEVEL_SHOWN
      EXTERNAL LKADAP, LK_GRAIN, LK_LEVEL_SHOWN
      DOUBLE PRECISION NEW_GRAIN, OLD_GRAIN
C
      R(SAMPLES + IW(N_SAMPLES)) = R(FNEW)
      IW(N_SAMPLES) = IW(N_SAMPLES) + 1
      IF (IW(N_SAMPLES) .LT. MAX_SAMPLES) THEN
         CALL LKCOMB(N, ONE, VEC(1,X1), DBLE(IW(N_SAMPLES) + 1),
     $      VEC(1,DX), X)
         RETURN
      END IF
C
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      OLD_GRAIN = LK_GRAIN(R)
      R(NOISE_LEVEL) = LK_LEVEL_SHOWN(R(FX), R(SAMPLES))
      R(NOISE_F) = R(FX)
      NEW_GRAIN = LK_GRAIN(R)
      IW(RESUME) = TO_STEP
      IF (NEW_GRAIN .GT. 10D0*OLD_GRAIN .OR.
     $   OLD_GRAIN .GT. 10D0*NEW_GRAIN) THEN
         IW(CHECKED) = 0
         IF (LKADAP(IOPT)) THEN
C           If the differences were all noise, then so is what H learnt
C           from them.
            IF (NEW_GRAIN .GT. 1D6*OLD_GRAIN) THEN
               CALL LKFILL(N, ZERO, VEC(1,SPANS))
               IW(CAUSE) = 21
            END IF
            CALL LK_REGRADE(N, X, G, IOPT, VEC, IW, R)
         END IF
      END IF
      END

      SUBROUTINE LK_CHECK(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Begin to check a claim of convergence, unless the options forbid
C     it.  This logs as Step 23.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      INTEGER LK_DISTANCE
      DOUBLE PRECISION LK_GRAIN, LK_LEAST_SIZE, LK_SIGNAL
      EXTERNAL LK_DISTANCE, LK_GRAIN, LK_LEAST_SIZE, LK_SIGNAL
      LOGICAL FREED
      INTEGER HOW_FAR
C
      IW(CHECKED) = 1
      IW(NSHORT) = 0
      IW(CHECKS) = IW(CHECKS) + 1
      IW(RESUME) = TO_STEP
      IF (IOPT(TRUSTS) .EQ. 1) RETURN
      CALL LKLOG(IW, 23)
      HOW_FAR = LK_DISTANCE(N, X, VEC(1,S), -LKDOT(N, VEC(1,S), G),
     $   IOPT, ROPT, R)
      IW(CLAIM) = CLAIMS_NOTHING
      IF (HOW_FAR .LE. NEAR) IW(CLAIM) = CLAIMS_NEAR
      IF (HOW_FAR .EQ. SHORT .AND. R(GAIN) .GE. 0.05D0*ABS(R(FX)))
     $   IW(CLAIM) = CLAIMS_VANISHING
      R(SIGNAL) = LK_SIGNAL(R)
      R(WORTH) = MAX((1D4*ROPT(FTOL))*ABS(R(FX)), 30D0*LK_GRAIN(R))
      IF (IOPT(BOXED) .EQ. 1) THEN
         CALL LK_RELEASE(ZERO, R(WORTH), 1D-8*LK_LEAST_SIZE(R), N, X, G,
     $      VEC, FREED)
      END IF
      CALL LK_RUN_CHECK(N, IOPT, VEC, IW, R)
      END

      SUBROUTINE LK_MOVE_ASIDE(N, X, G, IOPT, VEC, IW, R)
C
C     Move to the lower point that a check has found, which is at X.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
C
      IW(CHECKED) = 0
      IW(OFF_LINE) = 1
      IW(NEEDS_CENTRAL) = 0
      IW(KIND) = CENTRAL
C     A stationary start shows nothing of how far F can fall.
      R(FSIZE) = LKMAX(R(FSIZE), ABS(R(FX)))
      CALL LK_WITH_GRADIENT(MOVED, N, X, G, IOPT, VEC, IW, R)
      END

      SUBROUTINE LK_CONCLUDE_CHECK(METHOD, N, X, G, IOPT, ROPT, H, VEC,
     $   IW, R)
C
C     Act on a check that found no lower point.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LKADAP
      INTEGER LKTOLS
      EXTERNAL LKADAP, LKTOLS
      LOGICAL DOUBTFUL
C
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      DOUBTFUL = IW(SHAPE) .EQ. FLAT .OR. IW(SHAPE) .EQ. UNSETTLED
      IF (IW(SHAPE) .NE. POSITIVE .AND. IW(CLAIM) .EQ. CLAIMS_VANISHING)
     $   THEN
C        A singular minimum of 0 never settles.
         IW(ENDING) = LKTOLS(ROPT)
      ELSE IF (DOUBTFUL .AND.
     $   R(DOUBTED) - R(FX) .GT. 1D-9*ABS(R(FX))) THEN
C        H may be too ill-conditioned to learn, so check again from a
C        fresh one.
         R(DOUBTED) = R(FX)
         IF (IW(CLAIM) .NE. CLAIMS_NOTHING) R(CLAIMED) = R(FX)
         IW(CAUSE) = 23
         CALL LK_RESTART(METHOD, N, X, G, IOPT, H, VEC, IW, R)
         IW(RESUME) = TO_CHECK
      ELSE
         CALL LK_AIM(METHOD, N, G, H, VEC, IW, R)
         IW(RESUME) = TO_STEP
         IF (LKADAP(IOPT) .AND. IW(SHAPE) .NE. POSITIVE .AND.
     $      IW(MEASURED) .EQ. 0) THEN
            CALL LK_MEASURE_NOISE(ONE, N, X, IOPT, VEC, IW)
         END IF
      END IF
      END
