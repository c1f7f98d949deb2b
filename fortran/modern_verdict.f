C     The verdict: whether the run is over, and why.  A run succeeds
C     when the check has measured the gain that is left, and that is
C     within the tolerance.

      SUBROUTINE LK_NOTE_MILESTONE(N, X, IW, R)
C
C     Keep F if IW(K) is a power of 2, or 0.  A run that is creeping
C     ever further is then due for the check, whose lead outwards is
C     quicker.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), R(240)
      LOGICAL LK_IS_FALLING
      DOUBLE PRECISION LK_GROWTH
      EXTERNAL LK_GROWTH, LK_IS_FALLING
      INTEGER ODD
C
      ODD = IW(K)
      DO WHILE (ODD .GT. 1 .AND. MOD(ODD, 2) .EQ. 0)
         ODD = ODD/2
      END DO
      IF (ODD .LE. 1) THEN
         R(MILESTONES) = R(MILESTONES+1)
         R(MILESTONES+1) = R(MILESTONES+2)
         R(MILESTONES+2) = R(FX)
         IF (R(FX) .LT. ZERO .AND. LK_GROWTH(X, N, R) .GT. FAR_OUT .AND.
     $      LK_IS_FALLING(X, R(FX), N, IW, R)) IW(REMEDY_DUE) = 1
      END IF
      END

      DOUBLE PRECISION FUNCTION LK_GROWTH(POINT, N, R)
C
C     Return the size of a POINT, over that of the start.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION POINT(N)
C
      LK_GROWTH = LKAMAX(N, POINT)/MAX(R(XSIZE), ONE)
      END

      SUBROUTINE LK_WEIGH_STEP(N, ROPT, VEC, R)
C
C     Set the gain that H expects, and the tolerance for it.  A step
C     that is too short to matter is within the tolerance, if the check
C     bears it out.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_SHORT
      DOUBLE PRECISION LK_TOLERANCE
      EXTERNAL LK_IS_SHORT, LK_TOLERANCE
C
      R(SLOPE) = LKDOT(N, VEC(1,S), VEC(1,G1))
      R(GAIN) = -0.5D0*R(SLOPE)
      R(TOLERANCE) = LK_TOLERANCE(R(F1), ROPT, R)
      IF (LK_IS_SHORT(N, ROPT, VEC, R))
     $   R(TOLERANCE) = LKMAX(R(TOLERANCE), (2D0/CLAIM)*R(GAIN))
      END

      LOGICAL FUNCTION LK_IS_SHORT(N, ROPT, VEC, R)
C
C     Tell whether the step is within the rounding of X1 or, as F
C     vanishes, within xtol.  Sizes stop at 1 here, since a large
C     variable may only have a far origin.  Beside a huge start any F
C     seems to vanish, so a variable at 0 has a size only if the gain is
C     slight beside 1 too.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      LOGICAL VANISHING
      INTEGER I
      DOUBLE PRECISION ALLOWED, LEAST
C
      VANISHING = R(GAIN) .GE. VANISHES*ABS(R(F1)) .AND.
     $   ABS(R(F1)) .LE. (F_PER_XTOL*ROPT(XTOL))*ABS(R(F0))
      LEAST = ZERO
      IF (R(GAIN) .LE. F_PER_XTOL*ROPT(XTOL))
     $   LEAST = ZERO_SIZE*MIN(R(XSIZE), ONE)
      LK_IS_SHORT = .FALSE.
      DO I = 1, N
         ALLOWED = ZERO
         IF (VANISHING) ALLOWED = ROPT(XTOL)*MIN(MAX(ABS(VEC(I,X1)),
     $      LEAST), ONE)
         IF (.NOT. ABS(VEC(I,S)) .LE. MAX(ALLOWED,
     $      (4D0*EPS)*ABS(VEC(I,X1)))) RETURN
      END DO
      LK_IS_SHORT = .TRUE.
      END

      SUBROUTINE LK_IS_NEAR(NEAR, N, IOPT, ROPT, VEC, IW, R)
C
C     Tell whether it is time for the check.  After one that passed, end
C     the run when that is due.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      LOGICAL NEAR
      LOGICAL LK_IS_IDLE, LK_IS_IMPRECISE
      INTEGER LK_OUTCOME
      DOUBLE PRECISION LK_ASKED, LK_GRAIN, LK_TOLERANCE
      EXTERNAL LK_ASKED, LK_GRAIN, LK_IS_IDLE, LK_IS_IMPRECISE,
     $   LK_OUTCOME, LK_TOLERANCE
      LOGICAL FUTILE
      DOUBLE PRECISION AIM
C
      NEAR = .FALSE.
C     Under noise, the gradient after the last step is worse evidence
C     than the check was.  Only a real fall in F overrules that.
      IF (R(PASSED) .NE. ZERO .AND. IW(POLISHED) .EQ. 1 .AND.
     $   IW(IDLE) .GT. 0 .AND. LK_IS_IMPRECISE(R)) THEN
         IW(ENDING) = LK_OUTCOME(ROPT, R)
         RETURN
      END IF
      CALL LK_WEIGH_STEP(N, ROPT, VEC, R)
      IF (R(PASSED) .NE. ZERO .AND. R(GAIN) .GE. ZERO .AND.
     $   R(GAIN) .LE. LKMAX(R(TOLERANCE), R(PASSED))) THEN
C        With the H that the check has taught, one more step adds digits
C        to X.
         FUTILE = R(GAIN) .LE. MAX(FUTILE_GRAIN*LK_GRAIN(R(F1), R),
     $      FUTILE_ASKED*LK_ASKED(R(F1), ROPT, R))
         IF (IW(POLISHED) .EQ. 1 .OR. FUTILE)
     $      IW(ENDING) = LK_OUTCOME(ROPT, R)
         IW(POLISHED) = 1
         RETURN
      END IF
      R(PASSED) = ZERO
C     A supplied gradient can lead on, where F itself is lost in its
C     noise.
      AIM = R(TOLERANCE)
      IF (IOPT(HAVEG) .EQ. 1 .AND. .NOT. AIM .GT. LK_TOLERANCE(R(F1),
     $   ROPT, R)) AIM = MAX(LK_ASKED(R(F1), ROPT, R), EPS*ABS(R(F1)))
      NEAR = (R(GAIN) .GE. ZERO .AND. R(GAIN) .LE. CLAIM*AIM) .OR.
     $   LK_IS_IDLE(N, IOPT, IW)
      END

      LOGICAL FUNCTION LK_IS_WITHIN(IW, R)
C
C     Tell whether a check has measured the gain, and found it within
C     the tolerance.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
C
      LK_IS_WITHIN = IW(SHAPE) .NE. UNSETTLED .AND.
     $   IW(KINKED) .EQ. 0 .AND. R(GAIN) .LE. R(TOLERANCE)
      END

      SUBROUTINE LK_CONCLUDE(N, IOPT, ROPT, VEC, IW, R)
C
C     Apply the rule for success to what a check has found.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_HAS_RUN_AWAY, LK_HAS_SEEN_NOTHING, LK_IS_ADRIFT,
     $   LK_IS_CRAMPED, LK_IS_OUT_OF_DIGITS, LK_IS_SLOPING, LK_IS_WITHIN
      INTEGER LK_OUTCOME, LK_RUNAWAY
      EXTERNAL LK_HAS_RUN_AWAY, LK_HAS_SEEN_NOTHING, LK_IS_ADRIFT,
     $   LK_IS_CRAMPED, LK_IS_OUT_OF_DIGITS, LK_IS_SLOPING,
     $   LK_IS_WITHIN, LK_OUTCOME, LK_RUNAWAY
C
      IF (.NOT. LK_IS_WITHIN(IW, R)) RETURN
      IF (LK_IS_OUT_OF_DIGITS(N, VEC, IW, R)) THEN
         IW(ENDING) = LK_RUNAWAY(IW, R)
      ELSE IF (IW(SHAPE) .EQ. POSITIVE) THEN
         CALL LK_PASS(IW, R)
      ELSE IF (LK_HAS_RUN_AWAY(N, VEC, R) .AND. LK_IS_SLOPING(N,
     $   VEC(1,X1), VEC(1,G1), R(F0) - R(F1))) THEN
C        Only rounding has made F seem flat so far out.
         IW(ENDING) = LK_RUNAWAY(IW, R)
      ELSE IF (LK_IS_ADRIFT(N, VEC, IW, R)) THEN
         IW(ENDING) = UNSURE
      ELSE IF (.NOT. LK_IS_CRAMPED(N, VEC, IW, R)) THEN
         IW(ENDING) = LK_OUTCOME(ROPT, R)
         IF (LK_HAS_SEEN_NOTHING(N, IOPT, VEC, IW, R))
     $      IW(ENDING) = ROUGH
      END IF
      END

      SUBROUTINE LK_PASS(IW, R)
C
C     Note that the tolerance has been met, while the run takes one last
C     step.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
C
      R(PASSED) = MAX(R(TOLERANCE), 1D-300)
      IW(POLISHED) = 0
      END

      INTEGER FUNCTION LK_OUTCOME(ROPT, R)
C
C     Return the kind of success, by the part of the tolerance that it
C     rests on.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION ROPT(10), R(240)
      LOGICAL LK_IS_NOISY
      INTEGER LKTOLS
      EXTERNAL LKTOLS, LK_IS_NOISY
C
      LK_OUTCOME = LKTOLS(ROPT)
      IF (LK_IS_NOISY(R(F1), ROPT, R)) LK_OUTCOME = ROUNDG
      END

      INTEGER FUNCTION LK_RUNAWAY(IW, R)
C
C     Return how a runaway ends.  F may be bounded if it has slowed, or
C     is positive.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      LOGICAL LK_HAS_SLOWED
      EXTERNAL LK_HAS_SLOWED
C
      LK_RUNAWAY = UNSURE
      IF (R(F1) .LT. ZERO .AND. .NOT. LK_HAS_SLOWED(R(F1), IW, R))
     $   LK_RUNAWAY = UNBND
      END

      LOGICAL FUNCTION LK_IS_AT_ROOT(R)
C
C     Tell whether F is all but 0.  An F that could fall further would
C     not stop just there.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
C
      LK_IS_AT_ROOT = R(F1) .GE. ZERO .AND.
     $   R(F1) .LE. LKMIN(R(TOLERANCE), EPS)
      END

      LOGICAL FUNCTION LK_HAS_SEEN_NOTHING(N, IOPT, VEC, IW, R)
C
C     Tell whether there are differences, and they, the probes and the
C     run saw only noise.  In a box that is evidence all the same, since
C     under noise the check looks as far as the bounds.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      INTEGER I
      DOUBLE PRECISION MOST, STEP, TILT
C
      MOST = ABS(R(F0) - R(F1))
      DO I = 1, N
         STEP = VEC(I,SPANS)
         TILT = VEC(I,G1)
         IF (IOPT(BOXED) .EQ. 1) THEN
            IF (VEC(I,HELD) .NE. ZERO) TILT = VEC(I,TRUE_G)
         END IF
         MOST = LKMAX(MOST, (ABS(TILT) +
     $      ABS(VEC(I,CURVATURES))*STEP)*STEP)
      END DO
      LK_HAS_SEEN_NOTHING = LKAMAX(N, VEC(1,SPANS)) .GT. ZERO .AND.
     $   IW(SEEN_BENT) .EQ. 0 .AND. (MOST .EQ. ZERO .OR.
     $   (IOPT(BOXED) .EQ. 0 .AND. MOST .LE. VISIBLE*R(NOISE_LEVEL)))
      END

      LOGICAL FUNCTION LK_HAS_RUN_AWAY(N, VEC, R)
C
C     Tell whether F has fallen while X1 grew until its rounding is all
C     but as large as its start.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION VEC(N,*), R(240)
      DOUBLE PRECISION LK_GROWTH
      EXTERNAL LK_GROWTH
C
      LK_HAS_RUN_AWAY = LK_GROWTH(VEC(1,X1), N, R) .GT. OUTGROWN .AND.
     $   R(F1) .LT. R(F0)
      END

      SUBROUTINE LK_NOTE_ROUNDING(BEND, N, IOPT, VEC, R)
C
C     From the BEND over the step DX, keep the most over a step as short
C     as the rounding of X1.  Differences cannot follow a variable as it
C     goes to 0, so for them it keeps its least size.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20)
      DOUBLE PRECISION VEC(N,*), R(240)
      DOUBLE PRECISION BEND
      DOUBLE PRECISION LK_UNIT
      EXTERNAL LK_UNIT
      INTEGER I
      DOUBLE PRECISION FASTEST, LEAST, SHARE
C
      LEAST = ZERO
      IF (IOPT(HAVEG) .EQ. 0) LEAST = ZERO_SIZE
      FASTEST = ZERO
      DO I = 1, N
         IF (VEC(I,DX) .NE. ZERO)
     $      FASTEST = LKMAX(FASTEST, ABS(VEC(I,DX))/
     $      MAX(ABS(VEC(I,X1)), LEAST*LK_UNIT(I, N, VEC, R)))
      END DO
      SHARE = EPS/FASTEST
      R(ROUNDING) = LKMAX(R(ROUNDING), ABS(BEND)*(SHARE*SHARE))
      END

      SUBROUTINE LK_NOTE_RELIEF(BEND, N, VEC, R)
C
C     From a probe, keep the largest bend over a share of one variable's
C     own size, up to 1.  Its curvature is at least Y(I)**2/BEND,
C     whatever the units of the other variables.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION VEC(N,*), R(240)
      DOUBLE PRECISION BEND
      INTEGER I
      DOUBLE PRECISION CHANGE
C
      DO I = 1, N
         CHANGE = (RELIEF_STEP*MIN(ABS(VEC(I,X1)), ONE))*VEC(I,Y)
         R(RELIEF) = MIN(LKMAX(R(RELIEF), CHANGE*(CHANGE/BEND)), ONE)
      END DO
      END

      LOGICAL FUNCTION LK_IS_CRAMPED(N, VEC, IW, R)
C
C     Tell whether a long run, or a runaway, has come into a valley that
C     is too narrow for doubles.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      LOGICAL LK_HAS_RUN_AWAY
      DOUBLE PRECISION LK_HEIGHT
      EXTERNAL LK_HAS_RUN_AWAY, LK_HEIGHT
C
      LK_IS_CRAMPED = (IW(K) .GE. LONG_RUN .OR.
     $   LK_HAS_RUN_AWAY(N, VEC, R)) .AND.
     $   R(ROUNDING) .GT. CRAMPED*LK_HEIGHT(R(F1), R)
      END

      LOGICAL FUNCTION LK_HAS_SLOWED(F, IW, R)
C
C     Tell whether a long run, now at F, has gained less since its
C     middle milestone than just before it.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION F, R(240)
C
      LK_HAS_SLOWED = IW(K) .GE. LONG_RUN .AND.
     $   R(MILESTONES+1) - F .LT. R(MILESTONES) - R(MILESTONES+1)
      END

      LOGICAL FUNCTION LK_IS_FALLING(POINT, F, N, IW, R)
C
C     Tell whether the fall of a long run has not slowed, and its POINT
C     or its F has gone far.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION POINT(N), F, R(240)
      LOGICAL LK_HAS_SLOWED
      DOUBLE PRECISION LK_GROWTH
      EXTERNAL LK_GROWTH, LK_HAS_SLOWED
      DOUBLE PRECISION DROP
C
      DROP = R(F0) - F
      LK_IS_FALLING = IW(K) .GE. LONG_RUN .AND. (DROP .GT. ABS(R(F0))
     $   .OR. LK_GROWTH(POINT, N, R) .GT. FAR_OUT) .AND.
     $   R(MILESTONES+1) - F .GE. UNSLOWED*DROP .AND.
     $   .NOT. LK_HAS_SLOWED(F, IW, R)
      END

      LOGICAL FUNCTION LK_IS_OUT_OF_DIGITS(N, VEC, IW, R)
C
C     Tell whether F was falling ever further until then.  Where the
C     probes keep to the floor of such a valley, it shows as noise of
C     F's own order.  So does a wall, which is why X or F must also have
C     gone far.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      LOGICAL LK_HAS_RUN_AWAY, LK_IS_CRAMPED, LK_IS_FALLING
      DOUBLE PRECISION LK_HEIGHT
      EXTERNAL LK_HAS_RUN_AWAY, LK_HEIGHT, LK_IS_CRAMPED, LK_IS_FALLING
C
      LK_IS_OUT_OF_DIGITS = (LK_IS_FALLING(VEC(1,X1), R(F1), N, IW, R)
     $   .OR. LK_HAS_RUN_AWAY(N, VEC, R)) .AND.
     $   (LK_IS_CRAMPED(N, VEC, IW, R) .OR.
     $   R(NOISE_LEVEL) .GT. BLINDING*LK_HEIGHT(R(F1), R))
      END

      LOGICAL FUNCTION LK_IS_ADRIFT(N, VEC, IW, R)
C
C     Tell whether F may seem flat only because X1 has outgrown single
C     precision.  Its rounding then shows as large noise, or as stairs
C     that stop a fall that had not slowed.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      LOGICAL LK_IS_FALLING
      DOUBLE PRECISION LK_GROWTH, LK_HEIGHT
      EXTERNAL LK_GROWTH, LK_HEIGHT, LK_IS_FALLING
C
      LK_IS_ADRIFT = LK_GROWTH(VEC(1,X1), N, R) .GT. SINGLE_OUTGROWN
     $   .AND. (R(NOISE_LEVEL) .GT. SWAMPED*LK_HEIGHT(R(F1), R) .OR.
     $   LK_IS_FALLING(VEC(1,X1), R(F1), N, IW, R))
      END

      LOGICAL FUNCTION LK_IS_SLOPING(N, X, G, FALL)
C
C     Tell whether F shows no sign of levelling off at X, after this
C     FALL.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION X(N), G(N), FALL
      INTEGER I
      DOUBLE PRECISION STEEPEST
C
      STEEPEST = ZERO
      DO I = 1, N
         STEEPEST = LKMAX(STEEPEST, ABS(G(I)*X(I)))
      END DO
      LK_IS_SLOPING = STEEPEST .GT. LEVELLING*FALL
      END

      LOGICAL FUNCTION LK_IS_UNBOUNDED(N, X, G, R)
C
C     Tell whether a runaway at X, by the test of the paper's programs,
C     is one here too.  The start may have been stationary, and shown
C     nothing of F's size.  Or F may be levelling off.  But if both F
C     and X have run away, no slope is needed: differences show none so
C     far out.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION X(N), G(N), R(240)
      LOGICAL LK_IS_SLOPING
      DOUBLE PRECISION LK_GROWTH
      EXTERNAL LK_GROWTH, LK_IS_SLOPING
      DOUBLE PRECISION FALL
C
      FALL = R(F0) - R(FX)
      LK_IS_UNBOUNDED = MAX(FALL, LK_GROWTH(X, N, R)) .GT. 1D30 .AND.
     $   LK_IS_SLOPING(N, X, G, FALL)
      IF (LK_GROWTH(X, N, R) .GT. 1D30 .AND.
     $   FALL .GT. 1D30*MAX(R(FSIZE), ONE)) LK_IS_UNBOUNDED = .TRUE.
      END
