C     The gradient by differences: Stewart's, or adaptive ones of the
C     kind that IW(KIND) names.  For those, HG keeps the point, W is the
C     axis IW(VAR), and DX gathers the slopes.

      SUBROUTINE LK_DIFFERENCES(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW,
     $   R)
C
C     Begin to estimate the gradient at X.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LK_IS_PROBING
      EXTERNAL LK_IS_PROBING
C
      IF (IOPT(DIFFS) .NE. ADAPT) THEN
         CALL LK_STEWART(N, X, G, IOPT, VEC, IW, R)
         RETURN
      END IF
      IF (.NOT. LK_IS_PROBING(IW)) THEN
         R(ROUGH_SIZE) = ZERO
         IW(KINKED) = 0
         IF (IW(TURNED) .EQ. 1 .AND. IW(KIND) .EQ. CENTRAL)
     $      CALL LK_TURN(METHOD, N, X, IOPT, ROPT, H, VEC, IW, R)
      END IF
      CALL LKCOPY(N, X, VEC(1,HG))
      IW(VAR) = 0
      CALL LK_NEXT_AXIS(N, X, G, IOPT, ROPT, VEC, IW, R)
      END

      LOGICAL FUNCTION LK_IS_PROBING(IW)
C
C     Tell whether the gradient is for the check.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
C
      LK_IS_PROBING = IW(AFTER) .GE. PROBED
      END

      SUBROUTINE LK_STEWART(N, X, G, IOPT, VEC, IW, R)
C
C     Begin or resume Stewart's differences.  LKGRAD does both.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL READY
      INTEGER WHY
C
      WHY = IW(AFTER)
      CALL LKGRAD(WHY, N, X, G, VEC(1,DIAG), IOPT, IW, R, READY)
      IF (READY) IW(RESUME) = TO_USE_GRADIENT
      END

      SUBROUTINE LK_NEXT_AXIS(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Begin the difference along the axis after IW(VAR), or finish the
C     gradient.  A fixed variable gets 0, and so does a held one in a
C     probe.  Forward differences keep a held slope that cannot have
C     turned, but only if no test of convergence can rest on it.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_FIXED, LK_IS_PROBING, LK_PRESSES
      DOUBLE PRECISION LK_FORWARD_STEP
      EXTERNAL LK_FORWARD_STEP, LK_IS_FIXED, LK_IS_PROBING, LK_PRESSES
      LOGICAL FINITE, KEEPS, PROBING, SKIPS
      INTEGER J
C
      PROBING = LK_IS_PROBING(IW)
      KEEPS = IOPT(BOXED) .EQ. 1 .AND. IW(KIND) .EQ. FORWARD .AND. .NOT.
     $   PROBING .AND. IOPT(RELTIV) .EQ. 1 .AND. ROPT(GTOL) .EQ. ZERO
     $   .AND. R(F1) .GT. R(FX)
      DO J = IW(VAR) + 1, N
         VEC(J,DX) = ZERO
         SKIPS = .FALSE.
         IF (IOPT(BOXED) .EQ. 1) SKIPS = LK_IS_FIXED(N, VEC, J) .OR.
     $      (PROBING .AND. VEC(J,HELD) .NE. ZERO)
         IF (KEEPS .AND. .NOT. SKIPS) THEN
            SKIPS = VEC(J,HELD) .NE. ZERO .AND. LK_PRESSES(N, VEC, J,
     $         VEC(J,HG), VEC(J,TRUE_G), R(F1) - R(FX))
            IF (SKIPS) VEC(J,DX) = VEC(J,TRUE_G)
         END IF
         IF (.NOT. SKIPS) THEN
            IW(VAR) = J
            CALL LK_AXIS(J, VEC(1,W), N, VEC, IW)
            IF (PROBING .OR. IW(KIND) .EQ. CORRECTED) THEN
               CALL LK_ONE_SIDED(VEC(J,SPANS), N, X, IOPT, VEC, IW, R)
            ELSE IF (IW(KIND) .EQ. FORWARD) THEN
               CALL LK_ONE_SIDED(LK_FORWARD_STEP(J, VEC(J,HG), R(FX), N,
     $            VEC, R), N, X, IOPT, VEC, IW, R)
            ELSE
               CALL LK_CENTRAL(N, IOPT, ROPT, VEC, IW, R)
            END IF
            RETURN
         END IF
      END DO
      CALL LKCOPY(N, VEC(1,HG), X)
      CALL LK_TO_GRADIENT(DX, N, VEC, IW)
      CALL LKCOPY(N, VEC(1,DX), G)
      IF (IOPT(BOXED) .EQ. 1) CALL LK_FREE_PART(N, G, VEC)
      IF (PROBING) THEN
         IW(NGEV) = IW(NGEV) + 1
      ELSE
         CALL LKGOT(N, G, IW, FINITE)
      END IF
      IW(RESUME) = TO_USE_GRADIENT
      END

      SUBROUTINE LK_VET(METHOD, N, X, G, IOPT, H, VEC, IW, R)
C
C     Ask for one value, a little way along every axis at once.  It must
C     agree with the first slopes G.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
C
      CALL LKCOPY(N, G, VEC(1,G1))
      CALL LKCOMB(N, ONE, VEC(1,X1), VET_SHARE, VEC(1,SPANS), X)
      IF (IOPT(BOXED) .EQ. 1) CALL LK_INSIDE(N, X, VEC)
      IW(RESUME) = AT_VET
      IF (LKSAME(N, X, VEC(1,X1)))
     $   CALL LK_FINISH_START(METHOD, N, X, G, IOPT, H, VEC, IW, R)
      END

      SUBROUTINE LK_RESUME_VET(METHOD, N, X, G, IOPT, H, VEC, IW, R)
C
C     Note as rough an error in F beyond the margin, before forward
C     differences rely on that.  Where F is convex, DX'G*DX is at most N
C     times the sum of its diagonal terms.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      LOGICAL LK_IS_WALL
      DOUBLE PRECISION LK_AXIS_BEND, LK_GRAIN
      EXTERNAL LK_AXIS_BEND, LK_GRAIN, LK_IS_WALL
      INTEGER J
      DOUBLE PRECISION ALLOWED, MISS
C
      CALL LKCOMB(N, ONE, X, -ONE, VEC(1,X1), VEC(1,DX))
      MISS = ABS((R(FNEW) - R(F1)) - LKDOT(N, VEC(1,DX), VEC(1,G1)))
      ALLOWED = MARGIN*LK_GRAIN(R(F1), R)
      DO J = 1, N
         ALLOWED = ALLOWED +
     $      ((VET_SHARE*VET_SHARE)*DBLE(N))*ABS(LK_AXIS_BEND(J, N, VEC))
      END DO
      IF (MISS .GT. ALLOWED .AND. .NOT. LK_IS_WALL(MISS, R(F1), R)) THEN
         R(ROUGH_SIZE) = MISS
         IW(ROUGHEST) = 1
      END IF
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      CALL LK_FINISH_START(METHOD, N, X, G, IOPT, H, VEC, IW, R)
      END

      DOUBLE PRECISION FUNCTION LK_FORWARD_STEP(I, VALUE, F, N, VEC, R)
C
C     Return the step that balances truncation and the error in F, for
C     variable I at this VALUE.  TERM is F's share of its rounding.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION VEC(N,*), R(240)
      INTEGER I
      DOUBLE PRECISION VALUE, F
      DOUBLE PRECISION LK_GRAIN
      EXTERNAL LK_GRAIN
      DOUBLE PRECISION ERROR, MOST, TERM
C
      TERM = ABS(VEC(I,G1)*VALUE)
      ERROR = LKMAX((MARGIN*EPS)*(ABS(F) + TERM),
     $   LK_GRAIN(F, R) + R(ETA)*TERM)
      MOST = LKMAX(VEC(I,SPANS), FORWARD_SPAN*ABS(VALUE))
      LK_FORWARD_STEP = LKCLIP(2D0*SQRT(ERROR/VEC(I,DIAG)),
     $   MOST_RESIZE*VEC(I,SPANS), MOST)
      END

      DOUBLE PRECISION FUNCTION LK_AXIS_BEND(J, N, VEC)
C
C     Return the second difference of F over axis J's last central step.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER J, N
      DOUBLE PRECISION VEC(N,*)
C
      LK_AXIS_BEND = (VEC(J,CURVATURES)*VEC(J,SPANS))*VEC(J,SPANS)
      END

      SUBROUTINE LK_ONE_SIDED(WANTED, N, X, IOPT, VEC, IW, R)
C
C     Ask for one value, a step of about WANTED along the axis.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION WANTED
      DOUBLE PRECISION LK_FIRST_BEND, LK_ROOM_ALONG
      EXTERNAL LK_FIRST_BEND, LK_ROOM_ALONG
      DOUBLE PRECISION ROOM, STEP, VALUE
C
      VALUE = VEC(IW(VAR),HG)
      STEP = LKMAX(WANTED, CLEAR_OF_ROUNDING*ABS(VALUE))
      IF (IOPT(BOXED) .EQ. 1) THEN
         IF (STEP .GT. LK_FIRST_BEND(N, VEC(1,HG), ONE, VEC(1,W), VEC))
     $      THEN
            ROOM = LK_ROOM_ALONG(N, VEC(1,HG), VEC(1,W), VEC)
            STEP = SIGN(LKMIN(STEP, 0.99D0*ABS(ROOM)), ROOM)
         END IF
      END IF
C     Take the step that floating point will really take.
      R(STRIDE) = (VALUE + STEP) - VALUE
      CALL LKCOMB(N, ONE, VEC(1,HG), R(STRIDE), VEC(1,W), X)
      IW(SIDE) = 1
      IW(RESUME) = AT_ONE_SIDE
      END

      SUBROUTINE LK_RESUME_ONE_SIDED(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Take that value, less the bias of the curvature that was last
C     measured.  If it has met a wall, try the opposite step.  Between
C     central differences the curvature may have fallen, which the
C     diagonal of G shows.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_PROBING, LK_IS_WALL
      EXTERNAL LK_IS_PROBING, LK_IS_WALL
      DOUBLE PRECISION CURVATURE
C
      IF (IW(SIDE) .EQ. 1 .AND.
     $   LK_IS_WALL(ABS(R(FNEW) - R(FX)), R(FX), R)) THEN
         IW(SIDE) = -1
         R(STRIDE) = -R(STRIDE)
         CALL LKCOMB(N, ONE, VEC(1,HG), R(STRIDE), VEC(1,W), X)
         RETURN
      END IF
      CURVATURE = VEC(IW(VAR),CURVATURES)
      IF (IW(KIND) .EQ. FORWARD .AND. .NOT. LK_IS_PROBING(IW))
     $   CURVATURE = LKMAX(ZERO, LKMIN(CURVATURE,
     $   2D0*VEC(IW(VAR),DIAG)))
      VEC(IW(VAR),DX) = (R(FNEW) - R(FX))/R(STRIDE) -
     $   (0.5D0*R(STRIDE))*CURVATURE
      CALL LK_NEXT_AXIS(N, X, G, IOPT, ROPT, VEC, IW, R)
      END

      SUBROUTINE LK_CENTRAL(N, IOPT, ROPT, VEC, IW, R)
C
C     Begin to fit a parabola along the axis, from the step that suits
C     its last curvature.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      DOUBLE PRECISION LK_REACH, LK_SIGNAL
      EXTERNAL LK_REACH, LK_SIGNAL
      INTEGER J
      DOUBLE PRECISION STEP
C
      J = IW(VAR)
      STEP = VEC(J,SPANS)
      IF (STEP .EQ. ZERO) THEN
         STEP = FIRST_SPAN
         IF (ABS(VEC(J,HG)) .GT. NO_SIZE)
     $      STEP = FIRST_SPAN*ABS(VEC(J,HG))
      ELSE IF (VEC(J,CURVATURES) .NE. ZERO) THEN
         STEP = LKCLIP(SQRT(LK_SIGNAL(R(FX), ROPT,
     $      R)/ABS(VEC(J,CURVATURES))), MOST_RESIZE*STEP,
     $      MOST_LONGER*STEP)
      END IF
      CALL LK_FIT_AXIS(STEP, LK_REACH(R(FX), IW(RESTARTED), ROPT, R), N,
     $   IOPT, ROPT, VEC, IW, R)
      END

      SUBROUTINE LK_FIT_AXIS(STEP, REACH, N, IOPT, ROPT, VEC, IW, R)
C
C     Begin that fit, from this STEP up to REACH times the variable's
C     size.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      DOUBLE PRECISION STEP, REACH
      DOUBLE PRECISION LK_GRAIN, LK_LONGEST_STEP, LK_ROOM_ALONG,
     $   LK_SHORTEST_STEP
      EXTERNAL LK_GRAIN, LK_LONGEST_STEP, LK_ROOM_ALONG,
     $   LK_SHORTEST_STEP
      DOUBLE PRECISION MOST
C
      MOST = LK_LONGEST_STEP(VEC(1,HG), VEC(1,W), REACH,
     $   IOPT(BOXED) .EQ. 1, N, VEC, R)
      IF (IOPT(BOXED) .EQ. 1) MOST = LKMIN(MOST,
     $   HALF_ROOM*ABS(LK_ROOM_ALONG(N, VEC(1,HG), VEC(1,W), VEC)))
      CALL LK_SIZER_FOR_SIGNAL(STEP, LK_SHORTEST_STEP(VEC(1,HG),
     $   VEC(1,W), N, VEC, R), MOST, R(FX), ROPT, IW, R)
      IF (IW(AFTER) .EQ. FIRST) THEN
C        A rough curvature will do, so the first guess at the step
C        seldom has to change.
         R(SIZE_AIM) = R(SIZE_AIM)*ROUGH_AIM
         R(SIZE_FAINT) = MAX(R(SIZE_FAINT)*FAINT_SHARE,
     $      VISIBLE*LK_GRAIN(R(FX), R))
      END IF
      CALL LK_FIT(FOR_SLOPE, ROPT, IW, R)
      END

      SUBROUTINE LK_RESUME_CENTRAL(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Take the parabola's slope, and keep its step and its curvature.
C     Where a bound holds the variable, F may rise from it in any way.
C     But noise may be what holds it.
C
C     A step beyond the variable's size is kept only if it shows F
C     clearly.  Else it may span many periods of F, and H would take it
C     for the variable's unit.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_BLOCKS
      DOUBLE PRECISION LK_GRAIN, LK_LONGEST_STEP
      EXTERNAL LK_BLOCKS, LK_GRAIN, LK_LONGEST_STEP
      LOGICAL BLOCKED
      INTEGER J
      DOUBLE PRECISION BEND, OWN_SIZE, TILT
C
      J = IW(VAR)
      CALL LK_PARABOLA(TILT, BEND, IW, R)
      IF (LKMAX(ABS(BEND), 2D0*ABS(TILT)) .LT.
     $   CLEARLY*LK_GRAIN(R(FX), R)) THEN
         OWN_SIZE = LK_LONGEST_STEP(VEC(1,HG), VEC(1,W), ONE,
     $      IOPT(BOXED) .EQ. 1, N, VEC, R)
         IF (R(SIZE_H) .GT. OWN_SIZE) THEN
            CALL LK_FIT_AXIS(OWN_SIZE, ONE, N, IOPT, ROPT, VEC, IW, R)
            RETURN
         END IF
      END IF
      VEC(J,DX) = TILT/R(SIZE_H)
      VEC(J,SPANS) = R(SIZE_H)
C     The bend of a jump or a kink is no curvature.
      IF (R(FIT_ROUGH) .NE. ZERO) BEND = ZERO
      VEC(J,CURVATURES) = (BEND/R(SIZE_H))/R(SIZE_H)
      BLOCKED = .FALSE.
      IF (IOPT(BOXED) .EQ. 1)
     $   BLOCKED = LK_BLOCKS(N, VEC, J, VEC(J,HG), -TILT)
      IF (.NOT. BLOCKED) IW(KINKED) = MAX(IW(KINKED), IW(FIT_KINKED))
      IF (R(FIT_ROUGH) .GT. R(ROUGH_SIZE)) THEN
         R(ROUGH_SIZE) = R(FIT_ROUGH)
         IW(ROUGHEST) = J
      END IF
      CALL LK_NEXT_AXIS(N, X, G, IOPT, ROPT, VEC, IW, R)
      END

      SUBROUTINE LK_CHOOSE_KIND(N, VEC, IW, R)
C
C     Choose how to take the gradient after a step from X1.  Forward
C     differences will not do if their bias before its correction, half
C     of each step times its curvature, could be as large as the slope
C     S'G1.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      DOUBLE PRECISION LK_FORWARD_STEP
      EXTERNAL LK_FORWARD_STEP
      INTEGER I
      DOUBLE PRECISION BIAS
C
      IW(KIND) = FORWARD
      IF (R(PASSED) .NE. ZERO) THEN
         IW(KIND) = CORRECTED
      ELSE IF (IW(TURNED) .EQ. 1) THEN
         IW(KIND) = CENTRAL
      ELSE IF (IW(FRESH) .EQ. 0) THEN
         BIAS = ZERO
         DO I = 1, N
            BIAS = BIAS + ABS(VEC(I,S)*VEC(I,DIAG))*LK_FORWARD_STEP(I,
     $         VEC(I,X1), R(F1), N, VEC, R)
         END DO
         IF (BIAS .GT. -(2D0*LKDOT(N, VEC(1,S), VEC(1,G1))))
     $      IW(KIND) = CENTRAL
      END IF
      END
