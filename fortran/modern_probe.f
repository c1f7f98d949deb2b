C     A probe: the curvature along the check's direction S.  It leaves
C     the step R(PROBE_T)*S, the change Y in the gradient over it, and
C     R(PROBE_CURVATURE).  Then LK_FOLLOW_LEADS goes on, or a stall does
C     if the probe has met trouble.

      SUBROUTINE LK_PROBE(N, X, IOPT, ROPT, VEC, IW, R)
C
C     Begin a probe, once its sizer is set.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
C
      R(LEAD) = ZERO
      IW(WARPED) = 0
      IF (IOPT(HAVEG) .EQ. 1) THEN
         R(PROBE_T) = R(SIZE_H)
         CALL LK_ADD_CHANGE(SIZING, N, X, IOPT, VEC, IW, R)
      ELSE
         CALL LKFILL(N, ZERO, VEC(1,Y))
         CALL LK_FIT_AT_ITERATE(FOR_PROBE, S, N, ROPT, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_FIT_AT_ITERATE(PURPOSE, COLUMN, N, ROPT, VEC, IW, R)
C
C     Begin a fit at X1, along this COLUMN of VEC.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      INTEGER PURPOSE, COLUMN
C
      CALL LKCOPY(N, VEC(1,X1), VEC(1,HG))
      CALL LKCOPY(N, VEC(1,COLUMN), VEC(1,W))
      R(FX) = R(F1)
      CALL LK_FIT(PURPOSE, ROPT, IW, R)
      END

      SUBROUTINE LK_BY_GRADIENT(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW,
     $   R)
C
C     Size the probe of a supplied gradient, and test it against the
C     values of F.  A probe that meets a wall turns back.  H can then
C     learn the way round it.  A step is a lead if F has fallen by the
C     signal more than the slope at X1 allows.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LK_IS_LONG, LK_IS_NEWS, LK_IS_NOISY, LK_IS_WALL
      DOUBLE PRECISION LK_JUMP, LK_UNSEEN_MISS
      EXTERNAL LK_IS_LONG, LK_IS_NEWS, LK_IS_NOISY, LK_IS_WALL, LK_JUMP,
     $   LK_UNSEEN_MISS
      LOGICAL AGAIN
      DOUBLE PRECISION CHANGE, MISS, UNSEEN
C
      CALL LK_BEND_OVER(MISS, N, G, VEC, R)
      IF (R(F1) - R(FX) .GT. ABS(R(PROBE_T)*LKDOT(N, VEC(1,S),
     $   VEC(1,G1))) + R(SIZE_AIM)) R(LEAD) = R(PROBE_T)
      CHANGE = ABS(R(PROBE_CURVATURE) + MISS)
      IF (LKFIN(CHANGE)) CHANGE = MAX(ABS(R(PROBE_CURVATURE)),
     $   ABS(MISS + 0.5D0*R(PROBE_CURVATURE)))
      AGAIN = R(PROBE_T) .GT. ZERO .AND. LK_IS_WALL(CHANGE, R(F1), R)
      IF (AGAIN) THEN
         R(PROBE_T) = -R(PROBE_T)
      ELSE
         CALL LK_RESIZE(CHANGE, .TRUE., R(F1), AGAIN, IW, R)
         R(PROBE_T) = SIGN(R(SIZE_H), R(PROBE_T))
      END IF
      IF (AGAIN) THEN
         CALL LK_ADD_CHANGE(SIZING, N, X, IOPT, VEC, IW, R)
         RETURN
      END IF
C     A step that is kept just short of a jump has missed by that too.
      IF (.NOT. LK_IS_LONG(R)) MISS = LKMAX(ABS(MISS), LK_JUMP(R))
      R(LONG_BEND) = ABS(R(PROBE_CURVATURE))
      R(LONG_MISS) = ABS(MISS)
      UNSEEN = LK_UNSEEN_MISS(N, VEC, R)
C     Over a long step an exponential's tail misses as a kink does.  So
C     gentle a kink hides little.
      IF (.NOT. LK_IS_LONG(R) .AND. LK_IS_NEWS(ABS(MISS), R) .AND.
     $   ABS(MISS) .GT. ROUGH_MISS*R(LONG_BEND) + UNSEEN) THEN
         CALL LK_TROUBLED(R(PROBE_T), ABS(MISS), METHOD, N, H, VEC, IW,
     $      R)
      ELSE IF (ABS(MISS) .GT.
     $   SQRT(R(TOLERANCE)/DBLE(N))*SQRT(R(LONG_BEND)) + UNSEEN .AND.
     $   (.NOT. LK_IS_LONG(R) .OR. LK_IS_NOISY(R(F1), ROPT, R))) THEN
C        If that is an error in the slope, then N such probes could hide
C        the gain that is allowed.  Noise can make any probe long, so
C        then it is tested all the same.
         R(PROBE_T) = R(PROBE_T)/3D0
         CALL LK_ADD_CHANGE(A_THIRD, N, X, IOPT, VEC, IW, R)
      ELSE
         CALL LK_TEST_WARP(N, X, IOPT, ROPT, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_BY_A_THIRD(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW,
     $   R)
C
C     Tell a wrong slope from a smooth F's miss, by a third of the step.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      DOUBLE PRECISION LK_UNSEEN_MISS
      EXTERNAL LK_UNSEEN_MISS
      DOUBLE PRECISION MISS
C
      CALL LK_BEND_OVER(MISS, N, G, VEC, R)
      IF (ABS(MISS) .GT. LK_UNSEEN_MISS(N, VEC, R) +
     $   BIASED_FALL*R(LONG_MISS)) THEN
         CALL LK_TROUBLED(SIGN(R(SIZE_H), R(PROBE_T)), R(LONG_MISS),
     $      METHOD, N, H, VEC, IW, R)
      ELSE
         CALL LK_TEST_WARP(N, X, IOPT, ROPT, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_TEST_WARP(N, X, IOPT, ROPT, VEC, IW, R)
C
C     Read the gradient over a shorter step, if F was not quadratic.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      DOUBLE PRECISION LK_UNSEEN_MISS
      EXTERNAL LK_UNSEEN_MISS
C
      IF (R(LONG_MISS) .GT. WARPED_MISS*R(LONG_BEND) +
     $   LK_UNSEEN_MISS(N, VEC, R)) THEN
         IW(WARPED) = 1
         R(PROBE_T) = SHORTER*SIGN(R(SIZE_H), R(PROBE_T))
         CALL LK_ADD_CHANGE(SHORTENED, N, X, IOPT, VEC, IW, R)
      ELSE
         CALL LK_FOLLOW_LEADS(N, X, IOPT, ROPT, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_BY_SHORTER_STEP(METHOD, N, X, G, IOPT, ROPT, H, VEC,
     $   IW, R)
C
C     Judge a probe over which F was not quadratic.  Over a shorter step
C     a smooth F's curvature and miss fall as its square, or faster.  At
C     a kink the curvature falls only as the step, and with a wrong
C     gradient so does the miss.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LK_IS_LONG, LK_IS_LOUD
      DOUBLE PRECISION LK_UNSEEN_MISS
      EXTERNAL LK_IS_LONG, LK_IS_LOUD, LK_UNSEEN_MISS
      DOUBLE PRECISION MISS, SHARE
C
      CALL LK_BEND_OVER(MISS, N, G, VEC, R)
      SHARE = SMOOTH_FALL
      IF (LK_IS_LONG(R)) SHARE = TAIL_FALL
      IF (LK_IS_LOUD(R(F1), ROPT, R)) SHARE = ONE
      IF (ABS(R(PROBE_CURVATURE)) .GT. SHARE*MAX(R(LONG_BEND),
     $   R(LONG_MISS)) .OR. ABS(MISS) .GT.
     $   LK_UNSEEN_MISS(N, VEC, R) + SHARE*R(LONG_MISS)) THEN
         CALL LK_TROUBLED(SIGN(R(SIZE_H), R(PROBE_T)), R(LONG_MISS),
     $      METHOD, N, H, VEC, IW, R)
      ELSE
         CALL LK_FOLLOW_LEADS(N, X, IOPT, ROPT, VEC, IW, R)
      END IF
      END

      DOUBLE PRECISION FUNCTION LK_UNSEEN_MISS(N, VEC, R)
C
C     Return the miss that noise could explain, or that does not matter.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION VEC(N,*), R(240)
      DOUBLE PRECISION LK_FAR_ERROR, LK_GRAIN
      EXTERNAL LK_FAR_ERROR, LK_GRAIN
C
      LK_UNSEEN_MISS = (MISS_NOISE*LK_GRAIN(R(F1), R) +
     $   SLIGHT_GAIN*R(TOLERANCE)) +
     $   LK_FAR_ERROR(S, R(SIZE_H), N, VEC, R)
      END

      SUBROUTINE LK_BEND_OVER(MISS, N, G, VEC, R)
C
C     Set the curvature over the step as it was taken, and how far the
C     change in F is from what the two slopes predict.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION G(N), VEC(N,*), R(240)
      DOUBLE PRECISION MISS
      INTEGER I
C
      DO I = 1, N
         VEC(I,DX) = (VEC(I,X1) + R(PROBE_T)*VEC(I,S)) - VEC(I,X1)
      END DO
      R(PROBE_CURVATURE) = LKDOT(N, VEC(1,DX), VEC(1,Y))
      MISS = (R(FX) - R(START_F)) - (LKDOT(N, VEC(1,DX), G) -
     $   0.5D0*R(PROBE_CURVATURE))
      END

      SUBROUTINE LK_BY_VALUES(METHOD, N, X, IOPT, ROPT, H, VEC, IW, R)
C
C     Go on from the parabola of a probe without a gradient.  Its values
C     give the slope and the curvature best, and correct G1 and Y.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LK_IS_NEWS
      DOUBLE PRECISION LK_FAINT
      EXTERNAL LK_FAINT, LK_IS_NEWS
      LOGICAL AT_KINK
      DOUBLE PRECISION BEND, TILT
C
      CALL LK_PARABOLA(TILT, BEND, IW, R)
      R(PROBE_CURVATURE) = BEND
      R(PROBE_T) = R(SIZE_H)
      R(LEAD) = R(LOWER_T)
      IW(WARPED) = MIN(IW(CUTS), 1)
C     A MIXED line moves when it is cut, and a smooth bend can pass
C     through 0.  Neither is a kink.
      AT_KINK = IW(FIT_KINKED) .EQ. 1 .OR. (IW(SLOW_CUTS) .GT. 0 .AND.
     $   IW(FIT_SIDE) .NE. MIXED .AND. BEND .GT. ZERO)
      IF (LK_IS_NEWS(R(FIT_ROUGH), R) .OR.
     $   (AT_KINK .AND. R(LEAD) .EQ. ZERO)) THEN
         IF (R(FIT_ROUGH) .EQ. ZERO) R(FIT_ROUGH) = R(SIZE_AIM)
         CALL LK_TROUBLED(R(PROBE_T), R(FIT_ROUGH), METHOD, N, H, VEC,
     $      IW, R)
         RETURN
      END IF
      CALL LKMULT(N, R(PROBE_T), VEC(1,S), VEC(1,DX))
      IF (IW(FIT_SIDE) .NE. MIXED)
     $   CALL LK_CORRECTED(G1, TILT, N, VEC, IW, R)
      IF (.NOT. ABS(R(PROBE_CURVATURE)) .GT. LK_FAINT(IOPT, ROPT, IW,
     $   R)) THEN
         CALL LK_FOLLOW_LEADS(N, X, IOPT, ROPT, VEC, IW, R)
      ELSE
         CALL LK_ADD_CHANGE(ONE_WAY, N, X, IOPT, VEC, IW, R)
      END IF
      END

      DOUBLE PRECISION FUNCTION LK_FAINT(IOPT, ROPT, IW, R)
C
C     Return the curvature up to which this probe counts as having none.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IOPT(20), IW(100)
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION LK_ASKED, LK_GRAIN
      EXTERNAL LK_ASKED, LK_GRAIN
C
      IF (IOPT(HAVEG) .EQ. 0) THEN
         LK_FAINT = MAX(VISIBLE*LK_GRAIN(R(F1), R),
     $      NEARLY_AIM*LK_ASKED(R(F1), ROPT, R))
      ELSE IF (IW(WARPED) .EQ. 1) THEN
         LK_FAINT = SHORT_FAINT*R(SIZE_AIM)
      ELSE
         LK_FAINT = MIN(FAINT_SHARE*R(SIZE_AIM),
     $      SLIGHT_GAIN*R(TOLERANCE))
      END IF
      END

      SUBROUTINE LK_ADD_CHANGE(WHICH, N, X, IOPT, VEC, IW, R)
C
C     Begin to set Y to the change in the gradient over the step, or to
C     add its second half.  WHICH is the probe's pass.  Variables that
C     the step would carry out of the box start behind X1, and end at
C     it.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      INTEGER WHICH
C
      IW(PASS) = WHICH
      IF (WHICH .NE. SECOND_HALF) CALL LKFILL(N, ZERO, VEC(1,Y))
      CALL LK_ASK_END(.TRUE., N, X, IOPT, VEC, IW, R)
      IF (IW(BEHIND) .EQ. 1) RETURN
      R(START_F) = R(F1)
      CALL LK_ADD_GRADIENT(-ONE, VEC(1,G1), N, VEC, IW)
      CALL LK_ASK_END(.FALSE., N, X, IOPT, VEC, IW, R)
      END

      SUBROUTINE LK_ASK_END(AT_START, N, X, IOPT, VEC, IW, R)
C
C     Set X to the step's start or to its end.  IW(BEHIND) tells whether
C     it is a start other than X1.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      LOGICAL AT_START
      LOGICAL LK_OUTSIDE
      EXTERNAL LK_OUTSIDE
      LOGICAL BARRED
      INTEGER I
      DOUBLE PRECISION MOVE, T
C
      T = R(PROBE_T)
      IF (IW(PASS) .EQ. SECOND_HALF) T = -T
      IW(BEHIND) = 0
      DO I = 1, N
         MOVE = T*VEC(I,S)
         X(I) = VEC(I,X1)
         BARRED = IOPT(BOXED) .EQ. 1
         IF (BARRED) BARRED = LK_OUTSIDE(N, VEC, I, X(I) + MOVE)
         IF (.NOT. BARRED) THEN
            IF (.NOT. AT_START) X(I) = X(I) + MOVE
         ELSE IF (AT_START) THEN
            X(I) = X(I) - MOVE
            IW(BEHIND) = 1
         END IF
      END DO
      IW(RESUME) = AT_PROBE
      END

      SUBROUTINE LK_ADD_GRADIENT(WAY, GRADIENT, N, VEC, IW)
C
C     Add a GRADIENT to Y, with the sign WAY and the weight of this
C     pass.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*)
      DOUBLE PRECISION WAY, GRADIENT(N)
      INTEGER I
      DOUBLE PRECISION WEIGHT
C
      WEIGHT = WAY
      IF (IW(PASS) .EQ. SECOND_HALF) WEIGHT = -0.5D0*WAY
      DO I = 1, N
         VEC(I,Y) = VEC(I,Y) + WEIGHT*GRADIENT(I)
      END DO
      END

      SUBROUTINE LK_RESUME_ADD_CHANGE(METHOD, N, X, G, IOPT, ROPT, H,
     $   VEC, IW, R)
C
C     Take the gradient at the step's start or end, and go on with the
C     pass.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
C
      IF (IW(BEHIND) .EQ. 1) THEN
         R(START_F) = R(FX)
         CALL LK_ADD_GRADIENT(-ONE, G, N, VEC, IW)
         CALL LK_ASK_END(.FALSE., N, X, IOPT, VEC, IW, R)
         RETURN
      END IF
      CALL LK_ADD_GRADIENT(ONE, G, N, VEC, IW)
      IF (IW(PASS) .EQ. SIZING) THEN
         CALL LK_BY_GRADIENT(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      ELSE IF (IW(PASS) .EQ. A_THIRD) THEN
         CALL LK_BY_A_THIRD(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      ELSE IF (IW(PASS) .EQ. SHORTENED) THEN
         CALL LK_BY_SHORTER_STEP(METHOD, N, X, G, IOPT, ROPT, H, VEC,
     $      IW, R)
      ELSE
         CALL LK_BY_DIFFERENCES(N, X, IOPT, ROPT, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_BY_DIFFERENCES(N, X, IOPT, ROPT, VEC, IW, R)
C
C     End a probe without a gradient.  Most of Y may be even in the
C     step: in a curved valley, or where the differences are long since
C     F is level along each variable.  Taking both sides cancels that.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_LOUD
      EXTERNAL LK_IS_LOUD
      DOUBLE PRECISION MISS
C
      CALL LKMULT(N, R(PROBE_T), VEC(1,S), VEC(1,DX))
      MISS = ABS(LKDOT(N, VEC(1,DX), VEC(1,Y)) - R(PROBE_CURVATURE))
      IF (IW(PASS) .EQ. ONE_WAY .AND. (IW(WARPED) .EQ. 1 .OR.
     $   MISS .GT. ABS(R(PROBE_CURVATURE)))) THEN
         CALL LKSCAL(N, 0.5D0, VEC(1,Y))
         CALL LK_ADD_CHANGE(SECOND_HALF, N, X, IOPT, VEC, IW, R)
      ELSE
C        Loud noise makes them so long that they miss F's shape.  The
C        restart shortens them.
         IF (MISS .GT. MISSED_BEND*ABS(R(PROBE_CURVATURE)) .AND.
     $      LK_IS_LOUD(R(F1), ROPT, R) .AND. IW(RESTARTED) .EQ. 0)
     $      IW(VOID) = 1
         CALL LK_CORRECTED(Y, R(PROBE_CURVATURE), N, VEC, IW, R)
         CALL LK_FOLLOW_LEADS(N, X, IOPT, ROPT, VEC, IW, R)
      END IF
      END
