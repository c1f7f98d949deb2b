C     The stall: after a failed search, or a claim of convergence.  Its
C     remedies are tried in turn: central differences, measuring the
C     noise, the check, a restart and the check again.  A fall in F
C     beyond the tolerance makes them all available anew.
C
C     Trouble is a step over which F strayed from its model.  GD keeps
C     that step, and R(TROUBLE) says by how much, or is 0.

      SUBROUTINE LK_RENEW(IW, R)
C
C     Make every remedy available.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
C
      IW(IDLE) = 0
      IW(CHECKS) = 0
      IW(RESTARTED) = 0
      IW(UNEXPLAINED) = 0
      IW(FAIL) = 0
      R(EXPLORED) = ZERO
      END

      LOGICAL FUNCTION LK_IS_NEWS(SIZE, R)
C
C     Tell whether noise could yet be found to explain trouble of this
C     SIZE.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION SIZE
C
      LK_IS_NEWS = SIZE .GT. NEWS*R(EXPLORED)
      END

      LOGICAL FUNCTION LK_IS_IDLE(N, IOPT, IW)
C
C     Tell whether steps have stopped paying.  With a supplied gradient
C     they are cheap.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      INTEGER PATIENCE
C
      PATIENCE = IDLE_DIFFERENCES
      IF (IOPT(HAVEG) .EQ. 1) PATIENCE = IDLE_GRADIENTS + 2*N
      LK_IS_IDLE = IW(REMEDY_DUE) .EQ. 1 .OR. IW(IDLE) .GE. PATIENCE
      END

      SUBROUTINE LK_NOTE_PROGRESS(N, G, IOPT, ROPT, VEC, IW, R)
C
C     Begin an iteration.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION G(N), ROPT(10), VEC(N,*), R(240)
      DOUBLE PRECISION LK_TOLERANCE
      EXTERNAL LK_TOLERANCE
C
      IW(IDLE) = IW(IDLE) + 1
      CALL LK_RULER_NOTE(N, G, IOPT, VEC, R)
      IF (R(MARK) - R(FX) .GT. LK_TOLERANCE(R(FX), ROPT, R)) THEN
C        A fall well beyond the gain that a check allowed refutes it.
         IF (R(MARK) - R(FX) .GT. LOST*R(PASSED)) R(PASSED) = ZERO
         CALL LK_NOTE_FALL(R(MARK) - R(FX), R(FX), R)
         R(MARK) = R(FX)
         R(ROUNDING) = ZERO
         CALL LK_RENEW(IW, R)
      END IF
      END

      SUBROUTINE LK_SIFT(N, X, IOPT, ROPT, VEC, IW, R)
C
C     Measure the noise as soon as the differences meet some, before H
C     learns more from it.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
C
      R(SIFTED) = R(ROUGH_SIZE)
      CALL LK_AXIS(IW(ROUGHEST), VEC(1,DX), N, VEC, IW)
      CALL LKSCAL(N, VEC(IW(ROUGHEST),SPANS), VEC(1,DX))
      CALL LK_MEASURE_NOISE(TO_AIM, DX, R(ROUGH_SIZE), N, X, IOPT, ROPT,
     $   VEC, IW, R)
      END

      SUBROUTINE LK_STALL(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Try the next remedy.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LKADAP, LK_HAS_NEW_JUMP, LK_IS_NEWS, LK_IS_STALE
      DOUBLE PRECISION LK_FALL, LK_HEIGHT
      EXTERNAL LKADAP, LK_FALL, LK_HAS_NEW_JUMP, LK_HEIGHT, LK_IS_NEWS,
     $   LK_IS_STALE
      DOUBLE PRECISION T
C
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
C     This remedy leaves the count of idle iterations, or it could be
C     tried for ever.
      IF (IOPT(HAVEG) .EQ. 0 .AND. .NOT. (IOPT(DIFFS) .EQ. ADAPT .AND.
     $   IW(KIND) .EQ. CENTRAL)) THEN
         IW(RESUME) = TO_REGRADE
         RETURN
      END IF
      IW(IDLE) = 0
      IW(REMEDY_DUE) = 0
      IF (LK_IS_STALE(ROPT, IW, R)) THEN
         T = SQRT(R(NOISE_LEVEL)/ABS(R(GAIN)))
         IF (.NOT. T .LE. BIG) T = ZERO
         CALL LKMULT(N, T, VEC(1,S), VEC(1,DX))
         CALL LK_MEASURE_NOISE(TO_STALL, DX, R(NOISE_LEVEL), N, X, IOPT,
     $      ROPT, VEC, IW, R)
      ELSE IF (LK_IS_NEWS(R(TROUBLE), R)) THEN
         CALL LK_MEASURE_NOISE(TO_STALL, GD, R(TROUBLE), N, X, IOPT,
     $      ROPT, VEC, IW, R)
      ELSE IF (IW(CHECKS) .LT. MAX_CHECKS) THEN
         CALL LK_CHECK(N, X, G, IOPT, ROPT, VEC, IW, R)
      ELSE IF (LK_IS_NEWS(SURVEY*LK_HEIGHT(R(F1), R), R) .OR.
     $   LK_HAS_NEW_JUMP(R)) THEN
         CALL LKFILL(N, ZERO, VEC(1,DX))
         CALL LK_MEASURE_NOISE(TO_STALL, DX, SURVEY*LK_HEIGHT(R(F1), R),
     $      N, X, IOPT, ROPT, VEC, IW, R)
      ELSE IF (IW(RESTARTED) .EQ. 0) THEN
C        Try a fresh H, in case the old one was beyond repair.  At a
C        wall a step comes before the check, since the steepest descent
C        may lead along it.
         IW(RESTARTED) = 1
         IW(CHECKS) = 0
         IW(UNEXPLAINED) = 0
         IF (IW(FAIL) .NE. WALL) IW(REMEDY_DUE) = 1
C        With no fall, only F's own size gives the tolerance a scale.
         IF (LK_FALL(R(F1), R) .EQ. ZERO)
     $      R(RELIEF) = MIN(ABS(R(F1)), ONE)/MOST_SIZE
         IW(CAUSE) = 23
         IW(RESUME) = TO_AIM
         IF (LKADAP(IOPT)) IW(RESUME) = TO_REGRADE
         IW(TURNED) = 0
      ELSE
         CALL LK_GIVE_UP(N, X, IOPT, ROPT, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_MEASURE_NOISE(NEXT, COLUMN, SIZE, N, X, IOPT, ROPT,
     $   VEC, IW, R)
C
C     Measure the noise, for trouble of this SIZE over this COLUMN of
C     VEC.  The phase NEXT follows if it has not changed.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      INTEGER NEXT, COLUMN
      DOUBLE PRECISION SIZE
      LOGICAL LK_IS_STALE
      EXTERNAL LK_IS_STALE
C
      IW(IN_STALL) = 0
      IF (NEXT .EQ. TO_STALL) IW(IN_STALL) = 1
      R(EXPLORED) = LKMAX(R(EXPLORED), SIZE)
      IF (LK_IS_STALE(ROPT, IW, R)) R(EXPLORED) = ZERO
      CALL LK_MEASURE(VEC(1,COLUMN), SIZE, N, X, IOPT, VEC, IW, R)
      END

      SUBROUTINE LK_USE_NOISE(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     If the noise has changed, redo what was sized for it.  If the
C     differences were all noise, then so is what H learnt from them.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      DOUBLE PRECISION LK_GRAIN
      EXTERNAL LK_GRAIN
      DOUBLE PRECISION NEW, OLD
C
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      OLD = LK_GRAIN(R(F1), R)
      CALL LK_ADOPT(R(NEW_LEVEL), ROPT, IW, R)
      NEW = LK_GRAIN(R(F1), R)
      IW(RESUME) = TO_AIM
      IF (.NOT. (NEW .GT. 2D0*OLD .OR. OLD .GT. 2D0*NEW)) THEN
         IF (IW(IN_STALL) .EQ. 1) IW(RESUME) = TO_STALL
         RETURN
      END IF
      R(EXPLORED) = ZERO
      R(SIFTED) = ZERO
      IW(UNEXPLAINED) = 0
      IW(CHECKS) = 0
      IW(FAIL) = 0
      IF (IOPT(HAVEG) .EQ. 1) RETURN
C     The units of a fresh H came from the old differences.
      IF (IW(FRESH) .EQ. 1) IW(CAUSE) = 21
      IF (NEW .GT. ALL_NOISE*OLD) THEN
         IW(TURNED) = 0
         CALL LK_RULER_FORGET(N, VEC)
         IW(CAUSE) = 21
      END IF
      IW(RESUME) = TO_REGRADE
      END

      SUBROUTINE LK_CHECK(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Begin the check, unless the options forbid it.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
C
      IW(CHECKS) = IW(CHECKS) + 1
      CALL LK_WEIGH_STEP(N, ROPT, VEC, R)
      IF (IOPT(TRUSTS) .EQ. 1) THEN
         IF (R(GAIN) .GE. ZERO .AND. R(GAIN) .LE. R(TOLERANCE))
     $      CALL LK_PASS(IW, R)
         IW(RESUME) = TO_AIM
         RETURN
      END IF
      CALL LKLOG(IW, 23)
      CALL LK_GATHER(N, X, G, IOPT, ROPT, VEC, IW, R)
      END

      SUBROUTINE LK_TROUBLED(T, SIZE, METHOD, N, H, VEC, IW, R)
C
C     Leave the check, for trouble of this SIZE over T*S.  A gain that
C     earlier probes have shown is first worth a step.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
      DOUBLE PRECISION T, SIZE
      LOGICAL LK_IS_NEWS
      EXTERNAL LK_IS_NEWS
C
      IW(RESUME) = TO_CONCLUDE
      IF (IW(CHECKS) .LT. MAX_CHECKS .AND.
     $   R(MOST_GAIN) .GT. AMPLE*R(TOLERANCE)) RETURN
      CALL LKMULT(N, T, VEC(1,S), VEC(1,GD))
      R(TROUBLE) = SIZE
      IF (LK_IS_NEWS(SIZE, R)) THEN
C        The check has only paused to have the noise measured.
         IW(CHECKS) = IW(CHECKS) - 1
      ELSE
         IW(UNEXPLAINED) = 1
      END IF
C     A wide table can miss noise close to X1.
      IF (NEWS*SIZE .LT. R(EXPLORED)) R(EXPLORED) = ZERO
      CALL LK_AIM(METHOD, N, VEC(1,G1), H, VEC, IW, R)
      IW(RESUME) = TO_STALL
      END

      SUBROUTINE LK_AFTER_CHECK(BLURRED, N, X, G, IOPT, ROPT, VEC, IW,
     $   R)
C
C     Go on from a check that has not ended the run.  One that was
C     BLURRED is made anew, on turned axes.  So is one that noise in
C     differences along the variables may have kept from settling.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL BLURRED
      LOGICAL LK_IS_NOISY
      EXTERNAL LK_IS_NOISY
      LOGICAL UNSETTLING
C
      UNSETTLING = IOPT(HAVEG) .EQ. 0 .AND. IW(TURNED) .EQ. 0 .AND.
     $   R(PASSED) .EQ. ZERO .AND. LK_IS_NOISY(R(F1), ROPT, R)
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IW(RESUME) = TO_AIM
      IF (IW(AXES) .GT. 0 .AND. (BLURRED .OR. UNSETTLING)) THEN
         IW(TURNED) = 1
         IW(CHECKS) = IW(CHECKS) - 1
         IW(RESUME) = TO_REGRADE
      END IF
      END

      SUBROUTINE LK_GIVE_UP(N, X, IOPT, ROPT, VEC, IW, R)
C
C     Say why no remedy has helped, or begin to fit a parabola through
C     the last trouble, or else along S, to find out.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_HAS_RUN_AWAY, LK_IS_OUT_OF_DIGITS
      INTEGER LK_RUNAWAY
      DOUBLE PRECISION LK_LONGEST_STEP, LK_REACH, LK_SHORTEST_STEP
      EXTERNAL LK_HAS_RUN_AWAY, LK_IS_OUT_OF_DIGITS, LK_LONGEST_STEP,
     $   LK_REACH, LK_RUNAWAY, LK_SHORTEST_STEP
      DOUBLE PRECISION MOST
C
      IF (LK_HAS_RUN_AWAY(N, VEC, R) .OR. LK_IS_OUT_OF_DIGITS(N, VEC,
     $   IW, R)) THEN
         IW(ENDING) = LK_RUNAWAY(IW, R)
      ELSE IF (IW(FAIL) .EQ. WALL) THEN
         IW(ENDING) = WALL
      ELSE IF (IW(KINKED) .EQ. 1) THEN
         IW(ENDING) = KINK
      ELSE
         IF (R(TROUBLE) .EQ. ZERO) CALL LKCOPY(N, VEC(1,S), VEC(1,GD))
         MOST = LK_LONGEST_STEP(X, VEC(1,GD), LK_REACH(R(F1), 0, ROPT,
     $      R), IOPT(BOXED) .EQ. 1, N, VEC, R)
         CALL LK_SIZER_FOR_SIGNAL(ONE, LK_SHORTEST_STEP(X, VEC(1,GD),
     $      N, VEC, R), MOST, R(F1), ROPT, IW, R)
         CALL LK_FIT_AT_ITERATE(FOR_BLAME, GD, N, ROPT, VEC, IW, R)
      END IF
      END

      LOGICAL FUNCTION LK_IS_INEXACT(MISS, BEND, N, ROPT, VEC, R)
C
C     Tell whether a supplied slope with this MISS over the parabola's
C     step is only inexact.  It is if the error is small beside the
C     first gradient, however far X1 has grown since, or could lose only
C     a few signals in F.  That is as good as the caller's own
C     differences of a noisy F.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION MISS, BEND, ROPT(10), VEC(N,*), R(240)
      DOUBLE PRECISION LK_GROWTH, LK_LONGEST_STEP, LK_SIGNAL
      EXTERNAL LK_GROWTH, LK_LONGEST_STEP, LK_SIGNAL
      DOUBLE PRECISION OWN_SIZE
C
      OWN_SIZE = LK_LONGEST_STEP(VEC(1,X1), VEC(1,GD), ONE, .FALSE., N,
     $   VEC, R)/MAX(LK_GROWTH(VEC(1,X1), N, R), ONE)
      LK_IS_INEXACT = MISS .LE.
     $   SQRT(AMPLE*LK_SIGNAL(R(F1), ROPT, R))*SQRT(ABS(BEND)) .OR.
     $   MISS*OWN_SIZE .LE. (INEXACT*R(FSIZE))*R(SIZE_H)
      END

      SUBROUTINE LK_RESUME_GIVE_UP(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Say why from that parabola.  A supplied gradient is judged at its
C     last point, since X1 may be a kink on a bound.  The run goes on
C     if F is smooth and that gradient is at worst inexact, or if F only
C     has a jump.  Differences then take over.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_INEXACT
      DOUBLE PRECISION LK_GRAIN
      EXTERNAL LK_GRAIN, LK_IS_INEXACT
      DOUBLE PRECISION BEND, MISS, T, TILT
C
      CALL LK_PARABOLA(TILT, BEND, IW, R)
      T = ONE/3D0
      IF (IW(FIT_SIDE) .NE. MIXED) T = DBLE(IW(FIT_SIDE)) + T
      IF (IOPT(BOXED) .EQ. 1) CALL LKCOPY(N, VEC(1,LATEST_G), G)
      MISS = ABS((TILT + T*BEND) - R(SIZE_H)*LKDOT(N, VEC(1,GD), G))
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IF (R(FIT_ROUGH) .NE. ZERO) THEN
C        On a plateau, a jump may be the only stair of F's rounding that
C        is in sight.
         IF (IW(FIT_KINKED) .EQ. 1 .OR. IOPT(HAVEG) .EQ. 0)
     $      IW(ENDING) = KINK
      ELSE IF (.NOT. (IOPT(HAVEG) .EQ. 1 .AND.
     $   MISS .GT. LOST*LK_GRAIN(R(F1), R))) THEN
         IF (IOPT(HAVEG) .EQ. 0 .OR. IW(SLOW_CUTS) .GT. 0) THEN
            IW(ENDING) = UNSURE
            IF (IW(UNEXPLAINED) .EQ. 1) IW(ENDING) = KINK
         END IF
      ELSE IF (.NOT. LK_IS_INEXACT(MISS, BEND, N, ROPT, VEC, R)) THEN
C        Cut short enough, a kink fits a parabola too, but not its
C        slope.
         IW(ENDING) = NOSTEP
         IF (IW(SLOW_CUTS) .GT. 0) IW(ENDING) = KINK
      END IF
      IF (IW(ENDING) .NE. 0) RETURN
      CALL LK_RENEW(IW, R)
      IW(RESUME) = TO_REGRADE
      END
