C     The directions in which differences are taken.  They are the
C     variables' own, until noise and a narrow valley together blind
C     them: every short step then climbs the valley's walls, and the
C     slope of its floor is lost.  So they are turned to the columns of
C     L, where H = LDL'.  Those are conjugate, and a step along the
C     floor can be long.  While IW(TURNED) is 1, L follows column
C     IW(AXES) of VEC.

      SUBROUTINE LK_AXIS(J, AXIS, N, VEC, IW)
C
C     Set AXIS to direction J.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*)
      INTEGER J
      DOUBLE PRECISION AXIS(N)
C
      IF (IW(TURNED) .EQ. 1) THEN
         CALL LKCOPY(N, VEC(1,IW(AXES)+J), AXIS)
      ELSE
         CALL LKFILL(N, ZERO, AXIS)
         AXIS(J) = ONE
      END IF
      END

      SUBROUTINE LK_TURN(METHOD, N, X, IOPT, ROPT, H, VEC, IW, R)
C
C     Make the axes conjugate, but for the variables that are on a bound
C     at X, and size their steps by H.  Y takes D, which is 0 for an
C     axis that is not turned.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LK_IS_APART
      DOUBLE PRECISION LK_SIGNAL
      EXTERNAL LK_IS_APART, LK_SIGNAL
      INTEGER I, J, M
      DOUBLE PRECISION LEAST, SHARE
C
      DO J = 1, N
         CALL LK_COLUMN(J, METHOD, N, H, VEC, R)
         LEAST = 1D-15*ABS(VEC(J,HG))
         DO M = 1, J - 1
            SHARE = -(VEC(M,Y)*VEC(J,IW(AXES)+M))
            DO I = J, N
               VEC(I,HG) = VEC(I,HG) + SHARE*VEC(I,IW(AXES)+M)
            END DO
         END DO
         VEC(J,Y) = ZERO
         IF (.NOT. LK_IS_APART(J, N, X, IOPT, VEC) .AND.
     $      VEC(J,HG) .GT. LEAST) THEN
            VEC(J,Y) = VEC(J,HG)
            DO I = J + 1, N
               IF (.NOT. LK_IS_APART(I, N, X, IOPT, VEC))
     $            VEC(I,DX) = VEC(I,HG)/VEC(J,HG)
            END DO
            VEC(J,SPANS) = SQRT(LK_SIGNAL(R(FX), ROPT, R)*VEC(J,Y))
            VEC(J,CURVATURES) = ZERO
         END IF
         CALL LKCOPY(N, VEC(1,DX), VEC(1,IW(AXES)+J))
      END DO
      END

      SUBROUTINE LK_TEACH(METHOD, N, IOPT, H, VEC, IW, R)
C
C     Give H the curvature measured along each turned axis, or the least
C     that would show.  Steps whose gains are near the noise teach H
C     little else that is true.  H = LDL', so each update changes one
C     element of D alone.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
      DOUBLE PRECISION LK_GRAIN
      EXTERNAL LK_GRAIN
      INTEGER J
      DOUBLE PRECISION FAINT, PIVOT
C
      FAINT = VISIBLE*LK_GRAIN(R(FX), R)
      DO J = 1, N
         CALL LKFILL(N, ZERO, VEC(1,Y))
         VEC(J,Y) = ONE
         CALL LK_TO_GRADIENT(Y, N, VEC, IW)
         CALL LK_FORM_TIMES(VEC(1,Y), HG, METHOD, N, H, VEC, R)
         PIVOT = LKDOT(N, VEC(1,Y), VEC(1,HG))
         IF (IOPT(BOXED) .EQ. 1) THEN
            IF (VEC(J,HELD) .NE. ZERO) PIVOT = ZERO
         END IF
         IF (PIVOT .GT. ZERO) THEN
            CALL LK_AXIS(J, VEC(1,DX), N, VEC, IW)
            CALL LKMULT(N, ONE/PIVOT, VEC(1,Y), VEC(1,GD))
            CALL LKSCAL(N, LKMAX(ABS(VEC(J,CURVATURES)),
     $         FAINT/(VEC(J,SPANS)*VEC(J,SPANS))), VEC(1,Y))
            CALL LK_ABSORB(METHOD, N, IOPT, H, VEC, IW, R)
         END IF
      END DO
      END

      LOGICAL FUNCTION LK_IS_APART(I, N, X, IOPT, VEC)
C
C     Tell whether variable I keeps its own direction.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20)
      DOUBLE PRECISION X(N), VEC(N,*)
      INTEGER I
      LOGICAL LK_IS_ON
      EXTERNAL LK_IS_ON
C
      LK_IS_APART = .FALSE.
      IF (IOPT(BOXED) .EQ. 1) LK_IS_APART = VEC(I,HELD) .NE. ZERO .OR.
     $   LK_IS_ON(N, VEC, I, X(I))
      END

      DOUBLE PRECISION FUNCTION LK_SLOPE_ALONG(J, GRADIENT, N, VEC, IW)
C
C     Return the slope of a GRADIENT along axis J.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*)
      INTEGER J
      DOUBLE PRECISION GRADIENT(N)
C
      LK_SLOPE_ALONG = GRADIENT(J)
      IF (IW(TURNED) .EQ. 1)
     $   LK_SLOPE_ALONG = LKDOT(N, VEC(1,IW(AXES)+J), GRADIENT)
      END

      SUBROUTINE LK_TO_GRADIENT(COLUMN, N, VEC, IW)
C
C     Turn the slopes along the axes, in this COLUMN of VEC, into the
C     gradient that has them.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*)
      INTEGER COLUMN
      INTEGER I, J
C
      IF (IW(TURNED) .EQ. 0) RETURN
      DO J = N, 1, -1
         DO I = J + 1, N
            VEC(J,COLUMN) = VEC(J,COLUMN) -
     $         VEC(I,IW(AXES)+J)*VEC(I,COLUMN)
         END DO
      END DO
      END

      SUBROUTINE LK_STEPS_IN(N, VEC, IW)
C
C     Set HG to how many of each axis's steps make up DX.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*)
      INTEGER I, J
C
      CALL LKCOPY(N, VEC(1,DX), VEC(1,HG))
      IF (IW(TURNED) .EQ. 1) THEN
         DO J = 1, N
            DO I = J + 1, N
               VEC(I,HG) = VEC(I,HG) - VEC(I,IW(AXES)+J)*VEC(J,HG)
            END DO
         END DO
      END IF
      CALL LK_PER_SPAN(N, VEC)
      END

      SUBROUTINE LK_PER_SPAN(N, VEC)
C
C     Divide HG by the axes' steps.  An axis without one gets 0.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION VEC(N,*)
      INTEGER I
C
      DO I = 1, N
         IF (VEC(I,SPANS) .GT. ZERO) THEN
            VEC(I,HG) = VEC(I,HG)/VEC(I,SPANS)
         ELSE
            VEC(I,HG) = ZERO
         END IF
      END DO
      END

      SUBROUTINE LK_CORRECTED(COLUMN, TILT, N, VEC, IW, R)
C
C     Give the gradient in this COLUMN of VEC the slope TILT over DX, by
C     the change that is least beside the errors of its differences.
C     The bias of a difference grows with its bend, so an axis takes a
C     share that does too.  But noise is alike along all of them, and
C     counts as the largest bend that it allows.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      INTEGER COLUMN
      DOUBLE PRECISION TILT
      DOUBLE PRECISION LK_AXIS_BEND
      EXTERNAL LK_AXIS_BEND
      INTEGER I
      DOUBLE PRECISION ALIKE_PART, SHARE
C
      CALL LK_STEPS_IN(N, VEC, IW)
      CALL LK_PER_SPAN(N, VEC)
      ALIKE_PART = R(TOLERANCE) +
     $   (AMPLE_SHARE*LEAST_SIGNAL)*R(NOISE_LEVEL)
      DO I = 1, N
         VEC(I,HG) = VEC(I,HG)*(ABS(LK_AXIS_BEND(I, N, VEC)) +
     $      ALIKE_PART)
      END DO
      CALL LK_TO_GRADIENT(HG, N, VEC, IW)
      SHARE = (TILT - LKDOT(N, VEC(1,COLUMN), VEC(1,DX)))/LKDOT(N,
     $   VEC(1,HG), VEC(1,DX))
      IF (.NOT. LKFIN(SHARE)) RETURN
      DO I = 1, N
         VEC(I,COLUMN) = VEC(I,COLUMN) + SHARE*VEC(I,HG)
      END DO
      END
