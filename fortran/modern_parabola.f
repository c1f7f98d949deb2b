C     Fitting a parabola to the values of F along a line.  The line is
C     W, through the point HG, where F is R(FX).  Its step is R(SIZE_H).
C
C     Three values are fitted, at a step over which F bends by the
C     signal or slopes by half of it.  A fourth value, at a third of the
C     step, must then lie on the parabola.  Else the step is cut to that
C     third.  A smooth bend then falls to a ninth or less, but a kink's
C     only to a third, and that of noise not at all.

      SUBROUTINE LK_FIT(PURPOSE, ROPT, IW, R)
C
C     Begin a fit, once its sizer is set.  When it is over, its PURPOSE
C     says what comes next.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION ROPT(10), R(240)
      INTEGER PURPOSE
      DOUBLE PRECISION LK_TOLERANCE
      EXTERNAL LK_TOLERANCE
C
      IW(FIT_FOR) = PURPOSE
      IW(FIT_VALUES) = 0
      IW(CUTS) = 0
      IW(SLOW_CUTS) = 0
      IW(FIT_KINKED) = 0
      R(FIT_ROUGH) = ZERO
      R(LOWER_T) = ZERO
      R(LONG_TILT) = BIG
      R(LOWEST_F) = R(FX) - LK_TOLERANCE(R(FX), ROPT, R)
      IW(RESUME) = TO_FIT
      END

      INTEGER FUNCTION LK_SIDE_OF(N, IOPT, VEC, R)
C
C     Return how the line, a step either way, fits into the box.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20)
      DOUBLE PRECISION VEC(N,*), R(240)
      LOGICAL LK_CUTS
      DOUBLE PRECISION LK_ROOM_ALONG
      EXTERNAL LK_CUTS, LK_ROOM_ALONG
      INTEGER I
      DOUBLE PRECISION ROOM
C
      LK_SIDE_OF = CENTRED
      IF (IOPT(BOXED) .EQ. 0) RETURN
      DO I = 1, N
         IF (LK_CUTS(N, VEC, I, VEC(I,HG), R(SIZE_H)*VEC(I,W)))
     $      LK_SIDE_OF = MIXED
      END DO
      IF (LK_SIDE_OF .EQ. CENTRED) RETURN
      ROOM = LK_ROOM_ALONG(N, VEC(1,HG), VEC(1,W), VEC)
      IF (ABS(ROOM) .GE. 2D0*R(SIZE_H))
     $   LK_SIDE_OF = NINT(SIGN(ONE, ROOM))
      END

      SUBROUTINE LK_VALUE_ON(N, X, IOPT, ROPT, VEC, IW, R)
C
C     Ask for the next value: a step ahead, a step behind, at the
C     centre, and a third of a step ahead.  That at HG itself is known.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_CUTS
      INTEGER LK_SIDE_OF
      DOUBLE PRECISION LK_ROOM
      EXTERNAL LK_CUTS, LK_ROOM, LK_SIDE_OF
      INTEGER I
      DOUBLE PRECISION SHIFT, STEP, T
C
      STEP = R(SIZE_H)
      IF (IW(FIT_VALUES) .EQ. 0)
     $   IW(FIT_SIDE) = LK_SIDE_OF(N, IOPT, VEC, R)
      T = STEP
      IF (IW(FIT_VALUES) .EQ. 1) T = -STEP
      IF (IW(FIT_VALUES) .EQ. 2) T = ZERO
      IF (IW(FIT_VALUES) .EQ. 3) T = STEP/3D0
      DO I = 1, N
         SHIFT = ZERO
         IF (IW(FIT_SIDE) .NE. MIXED) THEN
            SHIFT = (DBLE(IW(FIT_SIDE))*STEP)*VEC(I,W)
         ELSE IF (LK_CUTS(N, VEC, I, VEC(I,HG), STEP*VEC(I,W))) THEN
            SHIFT = SIGN(STEP*VEC(I,W), LK_ROOM(N, VEC, I, VEC(I,HG)))
         END IF
         X(I) = VEC(I,HG) + (T*VEC(I,W) + SHIFT)
      END DO
      IW(RESUME) = AT_FIT
      IF (LKSAME(N, X, VEC(1,HG)))
     $   CALL LK_RESUME_FIT(R(FX), N, ROPT, VEC, IW, R)
      END

      SUBROUTINE LK_RESUME_FIT(F, N, ROPT, VEC, IW, R)
C
C     Take the next value F.  With three, size the step, and with four,
C     judge the parabola.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      DOUBLE PRECISION F
C
      IW(RESUME) = TO_FIT
      IW(FIT_VALUES) = IW(FIT_VALUES) + 1
      IF (IW(FIT_VALUES) .GT. 3) THEN
         CALL LK_CONFIRM(F, ROPT, IW, R)
      ELSE
         R(FIT_F + IW(FIT_VALUES) - 1) = F
         IF (IW(FIT_VALUES) .EQ. 3)
     $      CALL LK_SIZE_FIT(N, ROPT, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_SIZE_FIT(N, ROPT, VEC, IW, R)
C
C     Try another step, ask for the fourth value, or end the fit without
C     it.  A difference does without, unless its step had to change, F
C     is noisy or the stall has come to a restart.  Nor does one that is
C     concave at a bound, where noise must not pass for a root.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_CLOSED, LK_IS_GENTLE, LK_IS_LONG, LK_IS_NOISY,
     $   LK_IS_WALL, LK_KEEPS_SIZE
      DOUBLE PRECISION LK_JUMP
      EXTERNAL LK_IS_CLOSED, LK_IS_GENTLE, LK_IS_LONG, LK_IS_NOISY,
     $   LK_IS_WALL, LK_JUMP, LK_KEEPS_SIZE
      LOGICAL AGAIN, CONFIRMS, GENTLE
      INTEGER HIGHER, I, WALLS
      DOUBLE PRECISION BEND, GAP, LEAST, TILT
C
      IF (R(SIZE_H) .LE. R(SHORTEST)) THEN
C        A wall has only one side, so with two a variable at 0 has a
C        tiny unit.
         WALLS = 0
         DO I = FIT_F, FIT_F + 2
            IF (LK_IS_WALL(R(I) - R(FX), R(FX), R)) WALLS = WALLS + 1
         END DO
         IF (WALLS .GT. 1 .AND. LKDOT(N, VEC(1,HG), VEC(1,W)) .EQ. ZERO)
     $      R(SHORTEST) = ZERO
      END IF
      LEAST = LKMIN(R(FIT_F), R(FIT_F+1))
      GAP = ABS(R(FIT_F) - R(FIT_F+1))
C     A side that has met a wall counts as infinite.
      IF (GAP .LE. BIG .AND. LK_IS_WALL(GAP, LEAST, R)) THEN
         HIGHER = FIT_F
         IF (R(FIT_F) .EQ. LEAST) HIGHER = FIT_F + 1
         R(HIGHER) = GAP*BIG
      END IF
      BEND = (R(FIT_F) - R(FIT_F+2)) + (R(FIT_F+1) - R(FIT_F+2))
      TILT = 0.5D0*(R(FIT_F) - R(FIT_F+1))
      IF (LEAST .LT. R(LOWEST_F)) THEN
         R(LOWEST_F) = LEAST
         R(LOWER_T) = -R(SIZE_H)
         IF (R(FIT_F) .LT. R(FIT_F+1)) R(LOWER_T) = R(SIZE_H)
      END IF
C     A root at a bound looks like a jump.
      IF (IW(FIT_SIDE) .EQ. CENTRED .AND. LK_KEEPS_SIZE(ABS(BEND), R))
     $   CALL LK_NOTE_JUMP(ABS(BEND), R(FX), R)
      AGAIN = .FALSE.
      IF (IW(CUTS) .EQ. 0) THEN
         GENTLE = LK_IS_GENTLE(2D0*ABS(TILT), N, ROPT, VEC, IW, R)
         CALL LK_RESIZE(ABS(BEND), GENTLE, R(FX), AGAIN, IW, R)
      END IF
      IF (AGAIN) THEN
         IW(FIT_VALUES) = 0
      ELSE IF (.NOT. LKFIN(BEND)) THEN
         IF (IW(FIT_FOR) .EQ. FOR_PROBE) IW(VOID) = 1
         IW(RESUME) = TO_USE_FIT
      ELSE
         IF (IW(CUTS) .EQ. 0) THEN
            R(FIT_ROUGH) = LK_JUMP(R)
            IF (IW(FIT_FOR) .EQ. FOR_PROBE .AND. LK_IS_CLOSED(R) .AND.
     $         R(FIT_ROUGH) .EQ. ZERO .AND. .NOT. LK_IS_LONG(R))
     $         IW(VOID) = 1
         END IF
         CONFIRMS = IW(FIT_FOR) .NE. FOR_SLOPE .OR.
     $      R(SIZE_HIGH) + R(SIZE_LOW) .GT. ZERO .OR.
     $      LK_IS_NOISY(R(FX), ROPT, R) .OR. IW(RESTARTED) .EQ. 1 .OR.
     $      (IW(FIT_SIDE) .NE. CENTRED .AND. BEND .LT. ZERO)
         IF (.NOT. CONFIRMS) IW(RESUME) = TO_USE_FIT
      END IF
      END

      SUBROUTINE LK_CONFIRM(THIRD, ROPT, IW, R)
C
C     End the fit if the value a THIRD of the way lies on the parabola,
C     or if cutting the step is in vain.  Else cut it.  The slope from
C     before a cut is kept only if the cubic term that it gives is real.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION THIRD
      LOGICAL LK_IS_LOUD, LK_IS_NOISY
      DOUBLE PRECISION LK_GRAIN, LK_TOLERANCE
      EXTERNAL LK_GRAIN, LK_IS_LOUD, LK_IS_NOISY, LK_TOLERANCE
      DOUBLE PRECISION ALLOWED, BEND, BIAS, MISS, TILT
C
      BEND = (R(FIT_F) - R(FIT_F+2)) + (R(FIT_F+1) - R(FIT_F+2))
      TILT = 0.5D0*(R(FIT_F) - R(FIT_F+1))
      MISS = ABS((THIRD - R(FIT_F+2)) - (TILT/3D0 + BEND/18D0))
      BEND = ABS(BEND)
      ALLOWED = MISS_COST*(SQRT(BEND)*SQRT(LK_TOLERANCE(R(FX), ROPT,
     $   R))) + TRIFLE*(BEND + ABS(TILT))
      IF (LK_IS_NOISY(R(FX), ROPT, R)) ALLOWED = NOISY_TRIFLE*ALLOWED
      ALLOWED = ALLOWED + MISS_NOISE*LK_GRAIN(R(FX), R)
C     A kink near X stays on record once the step is too short to reach
C     it.
      IF (IW(CUTS) .GT. 0 .AND. BEND .GT. SLOW_CUT*R(SIZE_EXCESS) .AND.
     $   .NOT. LK_IS_LOUD(R(FX), ROPT, R))
     $   IW(SLOW_CUTS) = IW(SLOW_CUTS) + 1
      BIAS = (R(LONG_TILT) - 3D0*TILT)/24D0
      IF (.NOT. (MISS .LE. ALLOWED .AND. ABS(BIAS) .LE. BEND .AND.
     $   ABS(BIAS) .LE. CUBIC_MISSES*ALLOWED)) R(LONG_TILT) = BIG
      IW(RESUME) = TO_USE_FIT
      IF (.NOT. MISS .LE. BIG) RETURN
      IF (MISS .LE. ALLOWED) THEN
C        A cone fits too, once its bend is lost in what is allowed.
         IF (IW(SLOW_CUTS) .GE. 2 .AND. BEND .LT. CONE_MISSES*ALLOWED)
     $      THEN
            IW(FIT_KINKED) = 1
            R(FIT_ROUGH) = MAX(R(FIT_ROUGH), R(SIZE_EXCESS))
         END IF
      ELSE IF (IW(SLOW_CUTS) .GE. MAX_SLOW_CUTS .OR.
     $   IW(CUTS) .GE. MAX_CUTS .OR.
     $   R(SIZE_H) .LT. BELOW_SHORTEST*R(SHORTEST)) THEN
         IW(FIT_KINKED) = 1
         R(FIT_ROUGH) = MISS
      ELSE
         IW(CUTS) = IW(CUTS) + 1
         R(SIZE_HIGH) = R(SIZE_H)
         R(SIZE_EXCESS) = BEND
         IF (IW(FIT_SIDE) .EQ. CENTRED) R(LONG_TILT) = TILT
         R(SIZE_H) = R(SIZE_H)/3D0
         IW(FIT_VALUES) = 0
         IW(RESUME) = TO_FIT
      END IF
      END

      SUBROUTINE LK_PARABOLA(TILT, BEND, IW, R)
C
C     Give the fit's result: T steps from HG, F has changed by TILT*T +
C     BEND*T**2/2.  A side that has met a wall gives way to the other.
C     TILT is not that at HG if the line was MIXED.
C
C     A cubic term C biases TILT.  Over the step before a cut that was
C     3*TILT + 24*C, so the two together give C.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION TILT, BEND
C
      BEND = (R(FIT_F) - R(FIT_F+2)) + (R(FIT_F+1) - R(FIT_F+2))
      TILT = 0.5D0*(R(FIT_F) - R(FIT_F+1))
      IF (.NOT. LKFIN(BEND)) THEN
         BEND = ZERO
         TILT = R(FIT_F+2) - R(FIT_F+1)
         IF (LKFIN(R(FIT_F))) TILT = R(FIT_F) - R(FIT_F+2)
      ELSE IF (R(LONG_TILT) .LT. BIG) THEN
         TILT = TILT - (R(LONG_TILT) - 3D0*TILT)/24D0
      END IF
      IF (IW(FIT_SIDE) .NE. MIXED) TILT = TILT - DBLE(IW(FIT_SIDE))*BEND
      END
