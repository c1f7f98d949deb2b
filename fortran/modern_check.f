C     The check: evidence on the gain that is left.  It solves A*P = U
C     by conjugate gradients, where A is the true Hessian, seen through
C     probes, and U has no pattern.  The residual U cannot vanish until
C     every direction of negative curvature, or of far less than H
C     expects, has come to light.  H only preconditions, and learns each
C     curvature as it is measured, so that its gain can then be
C     believed.
C
C     Where that system has no solution or costs too much, or F is not
C     quadratic enough for H to learn, a second stage solves A*P = G1,
C     and adds up the gains along its probes.

      SUBROUTINE LK_GATHER(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Begin the check.  Z takes the units of a residual: the slopes that
C     change F alike.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL TESTS_HELD
      INTEGER I
C
C     If the last check met no trouble, its step has chosen what to
C     hold.
      TESTS_HELD = IOPT(BOXED) .EQ. 1 .AND.
     $   .NOT. (IW(CHECKS) .GT. 1 .AND. IW(UNEXPLAINED) .EQ. 0)
      IF (TESTS_HELD) CALL LK_FREE_DOUBTFUL(N, X, G, IOPT, ROPT, VEC, R)
      DO I = 1, N
         VEC(I,Z) = ONE
         IF (IOPT(HAVEG) .EQ. 0) THEN
            IF (VEC(I,SPANS) .GT. ZERO) VEC(I,Z) = ONE/VEC(I,SPANS)
         ELSE IF (VEC(I,DIAG) .GT. ZERO .AND. LKFIN(VEC(I,DIAG))) THEN
            VEC(I,Z) = SQRT(VEC(I,DIAG))
         END IF
      END DO
      IW(SHAPE) = UNSETTLED
      IW(DIRECTIONS) = 0
      IW(SEEN_FLAT) = 0
      IW(WENT_FAR) = 0
      IW(VOID) = 0
      IW(EDGE_VAR) = 0
      IW(EDGES) = 0
      R(MOST_GAIN) = ZERO
      IF (IOPT(HAVEG) .EQ. 0) CALL LK_NOTE_AXES(N, IOPT, VEC, IW, R)
      IW(RESUME) = TO_OUTWARDS
      IF (TESTS_HELD) CALL LK_LIFT_HELD(N, X, IOPT, ROPT, VEC, IW, R)
      END

      SUBROUTINE LK_GO_OUTWARDS(N, X, VEC, IW, R)
C
C     Far out, a valley is too long for any probe, so first try going
C     on.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION LK_GROWTH
      EXTERNAL LK_GROWTH
C
      IW(RESUME) = TO_FIRST_STAGE
      IF (LK_GROWTH(VEC(1,X1), N, R) .GT. FAR_OUT) THEN
         IW(STAGE) = OUTWARDS
         CALL LKCOPY(N, VEC(1,X1), VEC(1,W))
         R(LEAD) = OUTWARD_STEP
         R(WORTH) = LKMAX(R(TOLERANCE), OUTWARD_WORTH*(R(F0) - R(F1)))
         CALL LK_FOLLOW(1, N, X, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_NOTE_AXES(N, IOPT, VEC, IW, R)
C
C     Take the bends of the differences as those of probes, which may
C     shun the steepest.  The roughest has no curvature, so its
C     irregularity stands in.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      DOUBLE PRECISION LK_AXIS_BEND
      EXTERNAL LK_AXIS_BEND
      LOGICAL FREE
      INTEGER J
      DOUBLE PRECISION BEND
C
      DO J = 1, N
         FREE = IOPT(BOXED) .EQ. 0
         IF (.NOT. FREE) FREE = VEC(J,HELD) .EQ. ZERO
         IF (FREE) THEN
            CALL LK_AXIS(J, VEC(1,DX), N, VEC, IW)
            CALL LKSCAL(N, VEC(J,SPANS), VEC(1,DX))
            BEND = LK_AXIS_BEND(J, N, VEC)
            IF (BEND .EQ. ZERO .AND. J .EQ. IW(ROUGHEST))
     $         BEND = R(ROUGH_SIZE)
            CALL LK_NOTE_ROUNDING(BEND, N, IOPT, VEC, R)
         END IF
      END DO
      END

      SUBROUTINE LK_FIRST_STAGE(N, IOPT, VEC, IW, R)
C
C     Set a U with no pattern.  It leans along the gradient, lest H be
C     blind just there.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      INTEGER I
      DOUBLE PRECISION SHARE
C
      CALL LK_IRREGULAR(N, VEC(1,U))
      IF (IOPT(BOXED) .EQ. 1) CALL LK_MASKED(N, VEC(1,U), VEC(1,HELD))
      CALL LK_FREE_SLOPES(DX, N, IOPT, VEC, IW, R)
      CALL LK_IN_UNITS(DX, N, VEC, IW)
      SHARE = SIGN(LEAN/LKNORM(N, VEC(1,HG)), LKDOT(N, VEC(1,U),
     $   VEC(1,HG)))
      DO I = 1, N
         IF (SHARE .NE. ZERO .AND. LKFIN(SHARE))
     $      VEC(I,U) = VEC(I,U) + SHARE*VEC(I,HG)
         VEC(I,U) = VEC(I,Z)*VEC(I,U)
      END DO
      CALL LK_TO_GRADIENT(U, N, VEC, IW)
      CALL LK_BEGIN_STAGE(PATTERNLESS, RESIDUAL, IW, R)
      END

      SUBROUTINE LK_BEGIN_STAGE(WHICH, SIZE, IW, R)
C
C     Begin to bring the residual down to this SIZE.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      INTEGER WHICH
      DOUBLE PRECISION SIZE
C
      IW(STAGE) = WHICH
      IW(STAGE_DIRECTIONS) = 0
      IW(WARPS) = 0
      R(TARGET) = SIZE
      R(TOTAL_GAIN) = ZERO
      IW(RESUME) = TO_SOLVE
      END

      SUBROUTINE LK_END_STAGE(SOLVED, BROKEN, N, IOPT, ROPT, VEC, IW, R)
C
C     Go on from a stage that has SOLVED its system, or whose probes
C     have BROKEN down, or neither.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      LOGICAL SOLVED, BROKEN
      LOGICAL LK_MAY_HAVE_MISSED
      EXTERNAL LK_MAY_HAVE_MISSED
      DOUBLE PRECISION ROUNDS
C
      IF (IOPT(HAVEG) .EQ. 0) THEN
         CALL LK_FREE_SLOPES(DX, N, IOPT, VEC, IW, R)
         CALL LK_IN_UNITS(DX, N, VEC, IW)
      END IF
      IW(RESUME) = TO_SEEK_EDGES
      IF (IW(STAGE) .EQ. FOR_NEWTON) THEN
C        Only N directions can be conjugate, so further probes count the
C        same gain again.
         ROUNDS = MAX(DBLE(IW(STAGE_DIRECTIONS))/DBLE(N), ONE)
         R(GAIN) = LKMAX(R(MOST_GAIN), R(TOTAL_GAIN)/ROUNDS)
         IF (IW(DIRECTIONS) .EQ. 0 .OR. BROKEN) RETURN
         IF (LK_MAY_HAVE_MISSED(SOLVED, N, IOPT, ROPT, VEC, IW, R))
     $      RETURN
         IW(SHAPE) = SAMPLED
         IF (IW(SEEN_FLAT) .EQ. 1) IW(SHAPE) = FLAT
      ELSE IF (SOLVED .AND. IW(SEEN_FLAT) + IW(WARPS) .EQ. 0) THEN
         IF (LK_MAY_HAVE_MISSED(SOLVED, N, IOPT, ROPT, VEC, IW, R))
     $      RETURN
C        H's own gain is weighed once the run has aimed again.
         IW(SHAPE) = POSITIVE
         R(GAIN) = R(MOST_GAIN)
      ELSE
         CALL LK_FREE_SLOPES(U, N, IOPT, VEC, IW, R)
C        With no slope, a second stage would add nothing.
         IF (LKAMAX(N, VEC(1,U)) .EQ. ZERO) THEN
            IF (LK_MAY_HAVE_MISSED(SOLVED, N, IOPT, ROPT, VEC, IW, R))
     $         RETURN
         END IF
         CALL LK_IN_UNITS(U, N, VEC, IW)
         CALL LK_BEGIN_STAGE(FOR_NEWTON,
     $      NEWTON_RESIDUAL*LKNORM(N, VEC(1,HG)), IW, R)
      END IF
      END

      LOGICAL FUNCTION LK_MAY_HAVE_MISSED(SOLVED, N, IOPT, ROPT, VEC,
     $   IW, R)
C
C     Tell whether void probes or a damaged H may have kept a stage away
C     from where F falls.  HG is as LK_HAS_STEEP_AXIS needs it.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      LOGICAL SOLVED
      LOGICAL LK_HAS_STEEP_AXIS, LK_IS_AT_ROOT, LK_IS_NOISY, LK_IS_STEEP
      EXTERNAL LK_HAS_STEEP_AXIS, LK_IS_AT_ROOT, LK_IS_NOISY,
     $   LK_IS_STEEP
C
      LK_MAY_HAVE_MISSED = .TRUE.
      IF (IW(VOID) .EQ. 1) RETURN
C     Under noise, only a fresh H is believed in a curved valley with
C     several directions.
      IF (IW(STAGE) .EQ. FOR_NEWTON .AND. IW(WARPS) .GT. 0 .AND.
     $   LK_IS_NOISY(R(F1), ROPT, R) .AND. N .GT. 2 .AND.
     $   IW(RESTARTED) .EQ. 0) RETURN
C     At a root, what is left unsolved is rounding.
      IF (LK_IS_AT_ROOT(R)) THEN
         LK_MAY_HAVE_MISSED = .FALSE.
         RETURN
      END IF
C     With probes enough for every direction, only a flat one excuses a
C     system left unsolved.
      IF (.NOT. SOLVED .AND. IW(SEEN_FLAT) .EQ. 0 .AND.
     $   IW(STAGE_DIRECTIONS) .GT. 2*N) RETURN
      IF (LK_IS_STEEP(N, IOPT, VEC, IW, R)) RETURN
      LK_MAY_HAVE_MISSED = LK_HAS_STEEP_AXIS(N, IOPT, VEC, R)
      END

      INTEGER FUNCTION LK_PROBE_LIMIT(N, IW)
C
C     Return how many probes a stage may make.  Above 2*N, there are
C     enough for every direction.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
C
      LK_PROBE_LIMIT = MIN(2*N + SPARE_PROBES, LEAST_PROBES + IW(K)/2)
      END

      SUBROUTINE LK_FREE_SLOPES(COLUMN, N, IOPT, VEC, IW, R)
C
C     Set this COLUMN of VEC to G1, without the slopes that a bound
C     blocks.  The gain is bounded from above whichever of those are
C     kept.  Leaving out a slight one can tilt a direction that is flat,
C     so a second check keeps any that a gain within the tolerance could
C     turn.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      INTEGER COLUMN
      LOGICAL LK_PRESSES
      EXTERNAL LK_PRESSES
      INTEGER I
      DOUBLE PRECISION DROP
C
      CALL LKCOPY(N, VEC(1,G1), VEC(1,COLUMN))
      IF (IOPT(BOXED) .EQ. 0) RETURN
      DROP = ZERO
      IF (IW(CHECKS) .GT. 1) DROP = R(TOLERANCE)
      DO I = 1, N
         IF (LK_PRESSES(N, VEC, I, VEC(I,X1), VEC(I,G1), DROP))
     $      VEC(I,COLUMN) = ZERO
      END DO
      END

      SUBROUTINE LK_IN_UNITS(COLUMN, N, VEC, IW)
C
C     Set HG to the slopes of this COLUMN of VEC along the axes, in
C     their units.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*)
      INTEGER COLUMN
      DOUBLE PRECISION LK_SLOPE_ALONG
      EXTERNAL LK_SLOPE_ALONG
      INTEGER J
C
      DO J = 1, N
         VEC(J,HG) = LK_SLOPE_ALONG(J, VEC(1,COLUMN), N, VEC,
     $      IW)/VEC(J,Z)
      END DO
      END

      LOGICAL FUNCTION LK_HAS_STEEP_AXIS(N, IOPT, VEC, R)
C
C     Tell whether the differences' slopes over their spans, in HG, show
C     a gain that their bias cannot explain.  An H that has learnt from
C     a wall can keep every probe away from such an axis.  Where a wall
C     has kept the step short, a slope with no bend counts over a long
C     one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20)
      DOUBLE PRECISION VEC(N,*), R(240)
      DOUBLE PRECISION LK_AXIS_BEND, LK_LEEWAY
      EXTERNAL LK_AXIS_BEND, LK_LEEWAY
      INTEGER J
      DOUBLE PRECISION ALLOWED, BEND, SHARE
C
      LK_HAS_STEEP_AXIS = IOPT(HAVEG) .EQ. 0
      IF (.NOT. LK_HAS_STEEP_AXIS) RETURN
      ALLOWED = BEYOND_BIAS*R(TOLERANCE)
      DO J = 1, N
         SHARE = LKMIN(VEC(J,SPANS)/(LONG*LK_LEEWAY(J, VEC(J,X1), ONE,
     $      IOPT(BOXED) .EQ. 1, N, VEC, R)), ONE)
         BEND = LKMAX(R(TOLERANCE)*(SHARE*SHARE),
     $      LK_AXIS_BEND(J, N, VEC))
         IF (VEC(J,HG)*(VEC(J,HG)/(2D0*BEND)) .GT. ALLOWED) RETURN
      END DO
      LK_HAS_STEEP_AXIS = .FALSE.
      END

      DOUBLE PRECISION FUNCTION LK_STEEPEST(N, IOPT, VEC, IW, R)
C
C     Return the most that the second stage's residual changes F, over a
C     variable's size.  Return -1 for differences, which have a test of
C     their own.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      DOUBLE PRECISION LK_SIZE
      EXTERNAL LK_SIZE
      INTEGER I
C
      LK_STEEPEST = -ONE
      IF (IW(STAGE) .NE. FOR_NEWTON .OR. IOPT(HAVEG) .EQ. 0) RETURN
      DO I = 1, N
         LK_STEEPEST = LKMAX(MAX(LK_STEEPEST, ZERO),
     $      ABS(VEC(I,U))*LK_SIZE(I, VEC(I,X1), N, VEC, R))
      END DO
      END

      LOGICAL FUNCTION LK_IS_STEEP(N, IOPT, VEC, IW, R)
C
C     Tell whether that would matter, in a direction of far less than
C     the usual curvature.  It is asked only if there are probes for
C     every direction.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      INTEGER LK_PROBE_LIMIT
      DOUBLE PRECISION LK_HEIGHT, LK_STEEPEST
      EXTERNAL LK_HEIGHT, LK_PROBE_LIMIT, LK_STEEPEST
C
      LK_IS_STEEP = LK_PROBE_LIMIT(N, IW) .GT. 2*N .AND.
     $   LK_STEEPEST(N, IOPT, VEC, IW, R) .GT.
     $   STEEP*(SQRT(R(TOLERANCE))*SQRT(LK_HEIGHT(R(F1), R)))
      END

      SUBROUTINE LK_SOLVE(METHOD, N, X, IOPT, ROPT, H, VEC, IW, R)
C
C     End the stage, or probe along S = H*U, from the step over which H
C     expects the signal.  A single probe can cancel the residual by
C     luck, so after it that must fall much further.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LK_IS_NOISY, LK_IS_STEEP
      INTEGER LK_PROBE_LIMIT
      DOUBLE PRECISION LK_LONGEST_STEP, LK_REACH, LK_SHORTEST_STEP,
     $   LK_SIGNAL, LK_STEEPEST
      EXTERNAL LK_IS_NOISY, LK_IS_STEEP, LK_LONGEST_STEP,
     $   LK_PROBE_LIMIT, LK_REACH, LK_SHORTEST_STEP, LK_SIGNAL,
     $   LK_STEEPEST
      LOGICAL SMALL
      INTEGER PATIENCE
      DOUBLE PRECISION ENERGY, GOAL, LEFT, MOST, STEP
C
      PATIENCE = MAX_WARPS
      IF (LK_IS_NOISY(R(F1), ROPT, R)) PATIENCE = NOISY_WARPS
      GOAL = R(TARGET)
      IF (IW(STAGE) .EQ. PATTERNLESS .AND. IW(DIRECTIONS) .EQ. 1)
     $   GOAL = GOAL*RESIDUAL
      LEFT = LK_STEEPEST(N, IOPT, VEC, IW, R)
      CALL LK_IN_UNITS(U, N, VEC, IW)
      SMALL = LKNORM(N, VEC(1,HG)) .LE. GOAL .AND.
     $   .NOT. LK_IS_STEEP(N, IOPT, VEC, IW, R)
      IF (SMALL .OR. (LEFT .GE. ZERO .AND. FAR*LEFT .LE. R(TOLERANCE)))
     $   THEN
         CALL LK_END_STAGE(.TRUE., .FALSE., N, IOPT, ROPT, VEC, IW, R)
         RETURN
      ELSE IF (IW(STAGE_DIRECTIONS) .GE. LK_PROBE_LIMIT(N, IW) .OR.
     $   IW(WARPS) .GE. PATIENCE) THEN
         CALL LK_END_STAGE(.FALSE., .FALSE., N, IOPT, ROPT, VEC, IW, R)
         RETURN
      END IF
      CALL LK_FORM_TIMES(VEC(1,U), S, METHOD, N, H, VEC, R)
C     Beside a flat direction, rounding can cost H its sign.  S is still
C     worth a probe.
      ENERGY = ABS(LKDOT(N, VEC(1,U), VEC(1,S)))
      IF (.NOT. (ENERGY .GT. ZERO .AND. LKFIN(ENERGY))) THEN
         CALL LK_END_STAGE(.FALSE., .TRUE., N, IOPT, ROPT, VEC, IW, R)
         RETURN
      END IF
      MOST = LK_LONGEST_STEP(VEC(1,X1), VEC(1,S), LK_REACH(R(F1),
     $   IW(RESTARTED), ROPT, R), IOPT(BOXED) .EQ. 1, N, VEC, R)
      STEP = LKMIN(SQRT(LK_SIGNAL(R(F1), ROPT, R)/ENERGY), LONG*MOST)
      IF (LK_IS_NOISY(R(F1), ROPT, R) .AND. IOPT(HAVEG) .EQ. 0) THEN
C        Under noise a step that is far too long can look right, so grow
C        from those confirmed.
         CALL LKCOPY(N, VEC(1,S), VEC(1,DX))
         CALL LK_STEPS_IN(N, VEC, IW)
         STEP = LKMIN(STEP, ONE/LKNORM(N, VEC(1,HG)))
      END IF
      CALL LK_SIZER_FOR_SIGNAL(STEP, LK_SHORTEST_STEP(VEC(1,X1),
     $   VEC(1,S), N, VEC, R), MOST, R(F1), ROPT, IW, R)
      R(SIZE_FAINT) = MAX(R(SIZE_FAINT), NEARLY_AIM*R(SIZE_AIM))
      CALL LK_PROBE(N, X, IOPT, ROPT, VEC, IW, R)
      END

      DOUBLE PRECISION FUNCTION LK_GAIN_ALONG(IOPT, ROPT, IW, R)
C
C     Return the gain along a probe.  With no curvature, only a slope
C     that is negligible over the whole step is excused.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IOPT(20), IW(100)
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION LK_FAINT
      EXTERNAL LK_FAINT
C
      LK_GAIN_ALONG = 0.5D0*ABS(R(PROBE_SLOPE))
      IF (R(PROBE_CURVATURE) .GT. LK_FAINT(IOPT, ROPT, IW, R))
     $   LK_GAIN_ALONG =
     $   R(PROBE_SLOPE)*(R(PROBE_SLOPE)/(2D0*R(PROBE_CURVATURE)))
      END

      LOGICAL FUNCTION LK_IS_DOUBTFUL(IOPT, ROPT, IW, R)
C
C     Tell whether a parabola's gain counts only if F's values bear it
C     out.  So it is for differences, once the gain of one check has
C     come to nothing.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IOPT(20), IW(100)
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION LK_FAINT, LK_GAIN_ALONG
      EXTERNAL LK_FAINT, LK_GAIN_ALONG
C
      LK_IS_DOUBTFUL = IOPT(HAVEG) .EQ. 0 .AND. IW(CHECKS) .GT. 1 .AND.
     $   ABS(R(PROBE_CURVATURE)) .GT. LK_FAINT(IOPT, ROPT, IW, R) .AND.
     $   LK_GAIN_ALONG(IOPT, ROPT, IW, R) .GT. R(TOLERANCE)
      END

      SUBROUTINE LK_FOLLOW_LEADS(N, X, IOPT, ROPT, VEC, IW, R)
C
C     Count a probe.  Ask F's values, wherever it has not shown a
C     parabola that opens upwards.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_DOUBTFUL, LK_IS_LONG
      DOUBLE PRECISION LK_FAINT
      EXTERNAL LK_FAINT, LK_IS_DOUBTFUL, LK_IS_LONG
      DOUBLE PRECISION CURVATURE, DOWNHILL, FAINT, NEEDED, TILT
C
      CURVATURE = R(PROBE_CURVATURE)
      IF (.NOT. (LKFIN(CURVATURE) .AND. LKVFIN(N, VEC(1,Y)))) THEN
         CALL LK_END_STAGE(.FALSE., .TRUE., N, IOPT, ROPT, VEC, IW, R)
         RETURN
      END IF
      IW(DIRECTIONS) = IW(DIRECTIONS) + 1
      IW(STAGE_DIRECTIONS) = IW(STAGE_DIRECTIONS) + 1
      IW(WARPS) = IW(WARPS) + IW(WARPED)
      IF (LK_IS_LONG(R)) IW(WENT_FAR) = 1
      CALL LK_FREE_SLOPES(DX, N, IOPT, VEC, IW, R)
      TILT = R(PROBE_T)*LKDOT(N, VEC(1,S), VEC(1,DX))
      R(PROBE_SLOPE) = TILT
      R(WORTH) = R(TOLERANCE)
      FAINT = LK_FAINT(IOPT, ROPT, IW, R)
      DOWNHILL = R(PROBE_T)
      IF (TILT .GT. ZERO) DOWNHILL = -DOWNHILL
      IF (R(LEAD) .EQ. ZERO .AND. CURVATURE .GT. FAINT) THEN
         IF (LK_IS_DOUBTFUL(IOPT, ROPT, IW, R))
     $      R(LEAD) = DOWNHILL*MIN(ABS(TILT)/CURVATURE, ONE)
      ELSE IF (R(LEAD) .EQ. ZERO) THEN
         NEEDED = R(SIZE_AIM)/ABS(TILT)
         IF (CURVATURE .LT. -FAINT) THEN
            R(LEAD) = DOWNHILL*MAX(SQRT(R(SIZE_AIM)/(-CURVATURE)), ONE)
         ELSE IF (NEEDED .LE. FAR .AND. NEEDED*CURVATURE .LT. ABS(TILT))
     $      THEN
            R(LEAD) = NEEDED*DOWNHILL
            R(WORTH) = MAX(R(WORTH), FAR_WORTH*R(SIZE_AIM))
         END IF
      END IF
      IF (R(LEAD) .NE. ZERO) THEN
         CALL LKCOPY(N, VEC(1,S), VEC(1,W))
         CALL LK_FOLLOW(1, N, X, VEC, IW, R)
      ELSE
         CALL LK_FOLLOW_BEND(1, N, X, ROPT, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_LEARN_PROBE(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW,
     $   R)
C
C     Take a probe into the gain, the residual and H.  H is not to learn
C     a curvature that is only rounding, or X would drift along it.  The
C     first flat probe may be on a plateau.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LK_HAS_EMERGED, LK_IS_DOUBTFUL, LK_IS_LONG
      DOUBLE PRECISION LK_FAINT, LK_FAR_ERROR, LK_GAIN_ALONG, LK_LEEWAY,
     $   LK_TOLERANCE
      EXTERNAL LK_FAINT, LK_FAR_ERROR, LK_GAIN_ALONG, LK_HAS_EMERGED,
     $   LK_IS_DOUBTFUL, LK_IS_LONG, LK_LEEWAY, LK_TOLERANCE
      LOGICAL BLURRED, CROSSES, EMERGED, IS_FLAT, UNBENT
      INTEGER I
      DOUBLE PRECISION CURVATURE, DROP, EXPECTED, FAINT, SHARE
C
      CALL LKMULT(N, R(PROBE_T), VEC(1,S), VEC(1,DX))
      CALL LKMULT(N, R(PROBE_T), VEC(1,U), VEC(1,GD))
      CURVATURE = R(PROBE_CURVATURE)
      EXPECTED = (R(PROBE_T)*R(PROBE_T))*ABS(LKDOT(N, VEC(1,U),
     $   VEC(1,S)))
      CALL LK_NOTE_ROUNDING(CURVATURE, N, IOPT, VEC, R)
      FAINT = LK_FAINT(IOPT, ROPT, IW, R)
      IF (ABS(CURVATURE) .GT. FAINT) IW(SEEN_BENT) = 1
      UNBENT = CURVATURE .LE. FAINT
      DROP = LK_GAIN_ALONG(IOPT, ROPT, IW, R)
      IF (ABS(R(PROBE_SLOPE)) .LE. LK_FAR_ERROR(S, R(PROBE_T), N, VEC,
     $   R)) DROP = ZERO
      IF (LK_IS_DOUBTFUL(IOPT, ROPT, IW, R)) THEN
C        F was no lower there.
         DROP = ZERO
         CALL LK_CORRECTED(G1, ZERO, N, VEC, IW, R)
      END IF
      CALL LK_IN_UNITS(U, N, VEC, IW)
      EMERGED = LK_HAS_EMERGED(EXPECTED, N, VEC, IW, R)
      IS_FLAT = UNBENT .OR. (EMERGED .AND.
     $   DROP .LE. SLIGHT_GAIN*R(TOLERANCE))
      IF (IOPT(HAVEG) .EQ. 0 .AND. IW(TURNED) .EQ. 0) THEN
         CALL LK_TEST_BLUR(IS_FLAT, BLURRED, N, ROPT, VEC, IW, R)
         IF (BLURRED) THEN
            CALL LKMULT(N, MAX(CURVATURE, FAINT)/EXPECTED, VEC(1,GD),
     $         VEC(1,Y))
            CALL LK_ABSORB(METHOD, N, IOPT, H, VEC, IW, R)
            CALL LK_AFTER_CHECK(.TRUE., N, X, G, IOPT, ROPT, VEC, IW, R)
            RETURN
         END IF
      END IF
      R(MOST_GAIN) = LKMAX(R(MOST_GAIN), DROP)
      CROSSES = IS_FLAT .AND. IW(SEEN_FLAT) .EQ. 0 .AND. LK_IS_LONG(R)
      IF (IS_FLAT) THEN
         IW(SEEN_FLAT) = 1
         IF (EMERGED .AND. IW(STAGE) .EQ. PATTERNLESS) THEN
            CALL LK_END_STAGE(.TRUE., .FALSE., N, IOPT, ROPT, VEC, IW,
     $         R)
            IF (CROSSES)
     $         CALL LK_CROSS_PLATEAU(N, X, IOPT, ROPT, VEC, IW, R)
            RETURN
         END IF
C        Else take the direction as one of slight curvature, and go on.
         CURVATURE = MAX(FAINT, ABS(CURVATURE))
C        The probe may have been read over only a share of its step.
         SHARE = R(PROBE_T)/R(SIZE_H)
         IF (LK_IS_LONG(R)) CURVATURE = R(SIZE_AIM)*(SHARE*SHARE)
         DO I = 1, N
            SHARE = LK_LEEWAY(I, VEC(I,X1), ONE, IOPT(BOXED) .EQ. 1, N,
     $         VEC, R)
            VEC(I,Y) = ZERO
            IF (VEC(I,DX) .NE. ZERO) VEC(I,Y) = (VEC(I,DX)/SHARE)/SHARE
         END DO
         CALL LKSCAL(N, CURVATURE/LKDOT(N, VEC(1,DX), VEC(1,Y)),
     $      VEC(1,Y))
      ELSE
         R(TOTAL_GAIN) = R(TOTAL_GAIN) + DROP
         IF (IW(WARPED) .EQ. 0) THEN
            CALL LK_NOTE_RELIEF(CURVATURE, N, VEC, R)
            R(TOLERANCE) = LKMAX(R(TOLERANCE),
     $         LK_TOLERANCE(R(F1), ROPT, R))
         END IF
      END IF
      SHARE = -(LKDOT(N, VEC(1,U), VEC(1,DX))/CURVATURE)
      DO I = 1, N
         VEC(I,U) = VEC(I,U) + SHARE*VEC(I,Y)
      END DO
      CALL LK_ABSORB(METHOD, N, IOPT, H, VEC, IW, R)
      IW(RESUME) = TO_SOLVE
      IF (CROSSES) CALL LK_CROSS_PLATEAU(N, X, IOPT, ROPT, VEC, IW, R)
      END

      LOGICAL FUNCTION LK_HAS_EMERGED(EXPECTED, N, VEC, IW, R)
C
C     Tell whether a long probe has found a direction that is all but
C     flat.  Conjugate gradients come to one only once they have solved
C     the rest.  It shows as far less curvature than H EXPECTED, or, if
C     H has learnt that by degrees, in a residual that has grown.  HG
C     has that, in its units.  A fresh H has measured nothing, so what
C     it expects is no evidence.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      DOUBLE PRECISION EXPECTED
      LOGICAL LK_IS_LONG
      EXTERNAL LK_IS_LONG
      DOUBLE PRECISION SHARE
C
      LK_HAS_EMERGED = IW(FRESH) .EQ. 0 .AND. LK_IS_LONG(R)
      IF (.NOT. LK_HAS_EMERGED) RETURN
      IF (EXPECTED .GE. R(SIZE_AIM) .AND.
     $   EXPECTED .GE. SOFTER*ABS(R(PROBE_CURVATURE))) RETURN
      SHARE = R(SIZE_H)/R(LONGEST)
      LK_HAS_EMERGED = IW(STAGE) .EQ. PATTERNLESS .AND.
     $   LKDOT(N, VEC(1,HG), VEC(1,HG)) .GE. GROWN*DBLE(N) .AND.
     $   ABS(R(PROBE_CURVATURE)) .LE. R(SIZE_AIM)*(SHARE*SHARE)
      END

      SUBROUTINE LK_TEST_BLUR(IS_FLAT, BLURRED, N, ROPT, VEC, IW, R)
C
C     Tell whether differences along the variables cannot see along DX,
C     so that the probe's evidence is worth nothing.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      LOGICAL IS_FLAT, BLURRED
      DOUBLE PRECISION LK_ASKED, LK_GRAIN
      EXTERNAL LK_ASKED, LK_GRAIN
      DOUBLE PRECISION ALLOWED
C
      ALLOWED = MOST_BLUR*R(PROBE_CURVATURE)
      IF (IS_FLAT)
     $   ALLOWED = R(TOLERANCE) + AMPLE*LK_ASKED(R(F1), ROPT, R)
      CALL LK_STEPS_IN(N, VEC, IW)
      BLURRED = LK_GRAIN(R(F1), R)*LKNORM(N, VEC(1,HG)) .GT. ALLOWED
      END
