C     The modern line searches.  A sample is (step length, F, slope), as
C     in part_goldstein.f, and codes.inc explains a VERDICT.

      SUBROUTINE LK_WOLFE(N, X, G, IOPT, ROPT, VEC, IW, R, VERDICT)
C
C     Begin the search, or judge its last trial.  Then set X to the next
C     trial, or to the point that it accepts.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100), VERDICT
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL BOX, BENT
      DOUBLE PRECISION ORIGIN(3), TRIAL(3)
C
      BOX = IOPT(BOXED) .EQ. 1
      IF (VERDICT .EQ. BEGIN) THEN
         CALL LK_BEGIN_WOLFE(N, IOPT, ROPT, VEC, IW, R, VERDICT)
      ELSE
         CALL LKSAMP(N, G, VEC(1,S), IOPT, IW, R, ORIGIN, TRIAL)
         BENT = BOX .AND. R(RHO) .GT. R(FIRST_BEND)
         IF (BOX .AND. R(RHO) .GE. R(FIRST_BEND))
     $      CALL LK_ALONG_PATH(TRIAL, N, X, VEC, IW, R, VERDICT)
         IF (VERDICT .EQ. RETRY .AND. .NOT. BENT) THEN
            IF (IOPT(HAVEG) .EQ. 1) THEN
               CALL LK_DECIDE(ORIGIN, TRIAL, IW, R, VERDICT)
            ELSE
               CALL LK_DECIDE_ON_VALUES(ORIGIN, TRIAL, IW, R, VERDICT)
            END IF
         END IF
      END IF
      IF (VERDICT .EQ. GIVEUP) RETURN
C
      IF (BOX .AND. VERDICT .EQ. RETRY .AND. R(HI) .LT. ZERO) THEN
         IF (R(RHO) .LT. R(FIRST_BEND) .AND.
     $      R(FIRST_BEND) .LE. REACH_BOUND*R(RHO)) THEN
            R(RHO) = R(FIRST_BEND)
         END IF
      END IF
      CALL LKCOMB(N, ONE, VEC(1,X1), R(RHO), VEC(1,S), X)
      IF (BOX) CALL LK_INSIDE(N, X, VEC)
      IF (VERDICT .EQ. RETRY) THEN
         IF (IW(NTRIAL) .GE. MTRIAL .OR. LKSAME(N, X, VEC(1,X1)))
     $      VERDICT = GIVEUP
      END IF
      END

      SUBROUTINE LK_BEGIN_WOLFE(N, IOPT, ROPT, VEC, IW, R, VERDICT)
C
C     Set the first trial, and what the search allows for the noise in
C     F.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100), VERDICT
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_FRAGILE
      DOUBLE PRECISION LKNOIS, LK_FAR_ERROR, LK_FIRST_BEND, LK_GRAIN,
     $   LK_LONGEST_STEP, LK_TOLERANCE
      EXTERNAL LKNOIS, LK_FAR_ERROR, LK_FIRST_BEND, LK_GRAIN,
     $   LK_IS_FRAGILE, LK_LONGEST_STEP, LK_TOLERANCE
      LOGICAL WARY
C
      CALL LKOPEN(IOPT, ROPT, IW, R, VERDICT)
C     A restart has its own idea of the sizes.
      IF (IOPT(RELTIV) .EQ. 1 .AND.
     $   (IW(FRESH) .EQ. 0 .OR. IW(K) .GT. IW(KRESET)))
     $   R(RHO) = LKMIN(R(RHO), MOST_MOVE*
     $   LK_LONGEST_STEP(VEC(1,X1), VEC(1,S), ONE, .FALSE., N, VEC, R))
      IF (IOPT(HAVEG) .EQ. 1) THEN
         R(HIDDEN) = MAX(LKNOIS(R(F1), R(ETA)), VISIBLE*R(NOISE_LEVEL))
      ELSE
C        A step on trust may lose no more than the tolerance, or the run
C        would wander uphill.
         R(HIDDEN) = LOST*LK_GRAIN(R(F1), R)
      END IF
      R(F_CEILING) = MIN(R(F1) + R(HIDDEN), R(F0))
      R(LEAST_GAIN) = SLIGHTEST*(EPS*ABS(R(F1)))
      IF (IOPT(RELTIV) .EQ. 1)
     $   R(LEAST_GAIN) = SLIGHTEST*LK_TOLERANCE(R(F1), ROPT, R)
      IF (IOPT(BOXED) .EQ. 1)
     $   R(FIRST_BEND) = LK_FIRST_BEND(N, VEC(1,X1), ONE, VEC(1,S), VEC)
      IW(SETTLING) = 0
      IW(NOISY) = 0
      IF (-0.5D0*(R(RHO)*R(SLOPE)) .LE. R(HIDDEN)) IW(NOISY) = 1
C     Where noise hides the step's gain, X could drift to where F's
C     rounding is worse.
      WARY = R(NOISE_LEVEL) .GT. ZERO .AND. IOPT(HAVEG) .EQ. 0
      IF (WARY) WARY = -0.5D0*(R(RHO)*R(SLOPE)) .LE. R(HIDDEN) +
     $   LK_FAR_ERROR(S, R(RHO), N, VEC, R)
      IF (WARY .OR. LK_IS_FRAGILE(R(F1), R))
     $   R(RHO) = LKMIN(R(RHO), LK_LONGEST_STEP(VEC(1,X1), VEC(1,S),
     $   NEARBY, .FALSE., N, VEC, R))
      IW(MAY_LEARN) = 0
      IF (IOPT(SCALED) .EQ. 1 .AND. R(PASSED) .EQ. ZERO .AND.
     $   IW(LESSONS) .LT. MAX_LESSONS) THEN
         IW(MAY_LEARN) = 1
      END IF
      END

      SUBROUTINE LK_DECIDE(ORIGIN, TRIAL, IW, R, VERDICT)
C
C     Judge a TRIAL by the weak Wolfe conditions.  In a noisy search
C     slopes decide in place of values, as in Hager and Zhang's
C     approximate conditions.  A first trial that overshoots on a
C     parabola tells H as much as a step would, so it may be a LESSON.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100), VERDICT
      DOUBLE PRECISION ORIGIN(3), TRIAL(3), R(240)
      LOGICAL LKGOOD, LK_FALLS_ENOUGH, LK_ON_PARABOLA
      DOUBLE PRECISION LK_EXTRAPOLATED
      EXTERNAL LKGOOD, LK_EXTRAPOLATED, LK_FALLS_ENOUGH, LK_ON_PARABOLA
      LOGICAL LOW_ENOUGH, LOWEST, OVERSHOT
C
      LOW_ENOUGH = LK_FALLS_ENOUGH(ORIGIN, TRIAL, IW)
      IF (IW(NOISY) .EQ. 1 .AND. .NOT. LOW_ENOUGH) THEN
         LOW_ENOUGH = LKGOOD(TRIAL) .AND. TRIAL(2) .LE.
     $      R(F_CEILING) .AND. TRIAL(3) .LE. -OVERSHOOT*ORIGIN(3)
      END IF
      OVERSHOT = IW(MAY_LEARN) .EQ. 1 .AND. IW(NTRIAL) .EQ. 1 .AND.
     $   .NOT. LOW_ENOUGH
C     A trial above the last has passed a minimum, and may be many
C     periods of F away.
      LOWEST = LOW_ENOUGH .AND. TRIAL(2) .LE. R(LO+1) + R(HIDDEN)
      VERDICT = RETRY
      IF (LOW_ENOUGH .AND.
     $   (IW(SETTLING) .EQ. 1 .OR. TRIAL(3) .GE. FLATTENED*ORIGIN(3)))
     $   THEN
         VERDICT = ACCEPT
      ELSE IF (IW(SETTLING) .EQ. 1) THEN
         VERDICT = GIVEUP
      ELSE IF (OVERSHOT .AND. LK_ON_PARABOLA(ORIGIN, TRIAL)) THEN
         VERDICT = LESSON
      ELSE IF (LOWEST .AND. R(HI) .LT. ZERO) THEN
         R(RHO) = LK_EXTRAPOLATED(R(LO), TRIAL)
         CALL LKCOPY(3, TRIAL, R(LO))
      ELSE
         IF (LOWEST) THEN
            CALL LKCOPY(3, TRIAL, R(LO))
         ELSE
            CALL LKCOPY(3, TRIAL, R(HI))
         END IF
         CALL LK_NARROW(ORIGIN, IW, R, VERDICT)
      END IF
      END

      LOGICAL FUNCTION LK_FALLS_ENOUGH(ORIGIN, TRIAL, IW)
C
C     Apply the first of the Wolfe conditions to a TRIAL.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION ORIGIN(3), TRIAL(3)
      LOGICAL LKFELL
      EXTERNAL LKFELL
      DOUBLE PRECISION SHARE
C
      SHARE = USUAL_FALL
      IF (IW(NTRIAL) .LE. STRICT_TRIALS) SHARE = SUFFICIENT
      LK_FALLS_ENOUGH = LKFELL(SHARE, ORIGIN, TRIAL)
      END

      LOGICAL FUNCTION LK_ON_PARABOLA(ORIGIN, TRIAL)
C
C     Tell whether the two slopes account for the change in F.
C
      IMPLICIT NONE
      INCLUDE 'modern_constants.inc'
      DOUBLE PRECISION ORIGIN(3), TRIAL(3)
      LOGICAL LKGOOD
      EXTERNAL LKGOOD
      DOUBLE PRECISION BEND, MEAN
C
      MEAN = (0.5D0*TRIAL(1))*(TRIAL(3) + ORIGIN(3))
      BEND = TRIAL(1)*(TRIAL(3) - ORIGIN(3))
      LK_ON_PARABOLA = LKGOOD(TRIAL) .AND.
     $   ABS((TRIAL(2) - ORIGIN(2)) - MEAN) .LE. PARABOLIC*BEND
      END

      DOUBLE PRECISION FUNCTION LK_EXTRAPOLATED(NEAR, TRIAL)
C
C     Return the next step length after a TRIAL that was too short.
C     NEAR is the sample before it.
C
      IMPLICIT NONE
      INCLUDE 'modern_constants.inc'
      DOUBLE PRECISION NEAR(3), TRIAL(3)
      DOUBLE PRECISION LKAT, LKCLIP, LKCUBE
      EXTERNAL LKAT, LKCLIP, LKCUBE
      DOUBLE PRECISION FARTHEST, GUESS
C
      FARTHEST = MOST_STRETCH*TRIAL(1)
      GUESS = LKAT(NEAR, TRIAL, LKCUBE(NEAR, TRIAL))
      IF (.NOT. GUESS .GT. TRIAL(1)) GUESS = FARTHEST
      LK_EXTRAPOLATED = LKCLIP(GUESS, LEAST_STRETCH*TRIAL(1), FARTHEST)
      END

      SUBROUTINE LK_NARROW(ORIGIN, IW, R, VERDICT)
C
C     Set the next R(RHO) within the bracket from R(LO) to R(HI).  A
C     bracket that closes without meeting the conditions holds a kink or
C     a wall.  The search then goes back to R(LO), and settles for it.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100), VERDICT
      DOUBLE PRECISION ORIGIN(3), R(240)
      LOGICAL LKGOOD
      DOUBLE PRECISION LK_SHARE
      EXTERNAL LKGOOD, LK_SHARE
      DOUBLE PRECISION LEAST, WIDTH
C
      WIDTH = R(HI) - R(LO)
      IF (R(LO) .EQ. ZERO) THEN
         CALL LK_SHORTEN(LKCLIP(LK_SHARE(R(LO), R(HI)), DEEPEST_CUT,
     $      MOST_INSIDE), ORIGIN, R, VERDICT)
      ELSE IF (WIDTH .LE. CLOSED*R(HI) .OR. IW(NTRIAL) .GE. MTRIAL - 1)
     $   THEN
         R(RHO) = R(LO)
         IW(SETTLING) = 1
         IF (.NOT. R(LO+1) .LT. ORIGIN(2)) VERDICT = GIVEUP
      ELSE IF (LKGOOD(R(HI))) THEN
C        A steep far end draws every guess towards R(LO), so go at least
C        to the geometric mean.
         LEAST = MAX(INSIDE, ONE/(ONE + SQRT(R(HI)/R(LO))))
         R(RHO) = R(LO) +
     $      LKCLIP(LK_SHARE(R(LO), R(HI)), LEAST, MOST_INSIDE)*WIDTH
      ELSE
         R(RHO) = R(LO) + 0.5D0*WIDTH
      END IF
      END

      DOUBLE PRECISION FUNCTION LK_SHARE(LO, HI)
C
C     Return how far to go from LO towards HI.  The cubic overshoots
C     where F rises steeply, so the parabola tempers it.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'modern_constants.inc'
      DOUBLE PRECISION LO(3), HI(3)
      LOGICAL LKGOOD
      DOUBLE PRECISION LKCUBE, LKPARA
      EXTERNAL LKCUBE, LKGOOD, LKPARA
      DOUBLE PRECISION CUBIC, PARABOLA
C
      LK_SHARE = INSIDE
      IF (.NOT. LKGOOD(HI)) RETURN
      PARABOLA = ONE/LKPARA(LO, HI)
      CUBIC = PARABOLA
      IF (HI(3) .GT. ZERO) CUBIC = ONE/LKCUBE(LO, HI)
      LK_SHARE = CUBIC
      IF (CUBIC .GT. PARABOLA) LK_SHARE = 0.5D0*(CUBIC + PARABOLA)
      IF (PARABOLA .LT. DEEPEST_CUT .AND. LK_SHARE .GT. INSIDE)
     $   LK_SHARE = INSIDE
      END

      SUBROUTINE LK_SHORTEN(SHARE, ORIGIN, R, VERDICT)
C
C     Cut R(RHO) to a SHARE of itself, unless its gain would be too
C     slight to matter.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER VERDICT
      DOUBLE PRECISION SHARE, ORIGIN(3), R(240)
C
      R(RHO) = R(RHO)*SHARE
      VERDICT = RETRY
      IF (-(R(RHO)*ORIGIN(3)) .LE. R(LEAST_GAIN)) VERDICT = GIVEUP
      END

      SUBROUTINE LK_DECIDE_ON_VALUES(ORIGIN, TRIAL, IW, R, VERDICT)
C
C     Judge a TRIAL without slopes.  A gradient costs N values, so one
C     or two more for a better step are well spent.  R(LO) is the best
C     trial so far.  If that is accepted, R(RHO) and R(FX) go back to
C     it.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100), VERDICT
      DOUBLE PRECISION ORIGIN(3), TRIAL(3), R(240)
      LOGICAL LK_FALLS_ENOUGH, LK_HAS_LEVELLED
      DOUBLE PRECISION LKPARA
      EXTERNAL LKPARA, LK_FALLS_ENOUGH, LK_HAS_LEVELLED
      LOGICAL LAST, OVERSHOT
      DOUBLE PRECISION DIVISOR, NEAR(3)
C
      VERDICT = ACCEPT
      IF (IW(NOISY) .EQ. 1 .AND. IW(NTRIAL) .EQ. 1) THEN
C        F could not show the gain, so take it on trust.
         IF (LKFIN(TRIAL(2)) .AND. TRIAL(2) .LE. R(F_CEILING)) RETURN
      END IF
      DIVISOR = LKPARA(ORIGIN, TRIAL)
      IF (LK_FALLS_ENOUGH(ORIGIN, TRIAL, IW) .AND.
     $   TRIAL(2) .LT. R(LO+1)) THEN
         CALL LKCOPY(3, R(LO), NEAR)
         CALL LKCOPY(3, TRIAL, R(LO))
         IF (R(HI) .GE. ZERO .AND. DIVISOR .LE. STRAIGHT .AND.
     $      IW(NTRIAL) .LT. CLIFF_TRIALS) THEN
            R(RHO) = 0.5D0*(R(RHO) + R(HI))
            VERDICT = RETRY
            RETURN
         END IF
         OVERSHOT = DIVISOR .GT. ONE .AND. IW(NTRIAL) .GT. 1
         LAST = R(HI) .GE. ZERO .OR. IW(NTRIAL) .GE. MTRIAL
         IF (.NOT. LAST .AND. LK_HAS_LEVELLED(ORIGIN, NEAR, TRIAL)) THEN
            CALL LKCOPY(3, TRIAL, R(HI))
            R(RHO) = SQRT(NEAR(1)*TRIAL(1))
            VERDICT = RETRY
            RETURN
         END IF
         IF (LAST .OR. OVERSHOT .OR. ABS(DIVISOR - ONE) .LE.
     $      NEAR_ENOUGH) RETURN
         R(RHO) = R(RHO)/LKCLIP(DIVISOR, INSIDE, 2D0)
         VERDICT = RETRY
      ELSE IF (R(LO) .GT. ZERO) THEN
         R(RHO) = R(LO)
         R(FX) = R(LO+1)
      ELSE
         CALL LKCOPY(3, TRIAL, R(HI))
         CALL LK_SHORTEN(LKCLIP(ONE/DIVISOR, INSIDE, MOST_INSIDE),
     $      ORIGIN, R, VERDICT)
      END IF
      END

      LOGICAL FUNCTION LK_HAS_LEVELLED(ORIGIN, NEAR, TRIAL)
C
C     Tell whether a long stretch from NEAR to the TRIAL gained so
C     little that it may have jumped a minimum.  A plateau beyond that
C     minimum would show no way back, so a step between is tried.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION ORIGIN(3), NEAR(3), TRIAL(3)
      DOUBLE PRECISION EARLIER, SINCE
C
      EARLIER = ORIGIN(2) - NEAR(2)
      SINCE = NEAR(2) - TRIAL(2)
      LK_HAS_LEVELLED = TRIAL(1) .GT. LONG_STRETCH*NEAR(1) .AND.
     $   SINCE*NEAR(1) .LT. LEVELLED*(EARLIER*(TRIAL(1) - NEAR(1)))
      END
