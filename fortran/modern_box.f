C     Bounds, by an active set.  A variable that is held on a bound has
C     0 for its slope wherever the driver looks, and no coupling in H.
C     So the rest of the driver sees a smaller problem without bounds.

      SUBROUTINE LK_INSIDE(N, X, VEC)
C
C     Move X to the nearest point in the box.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION X(N), VEC(N,*)
      INTEGER I
C
      DO I = 1, N
         X(I) = LKCLIP(X(I), VEC(I,LOWER), VEC(I,UPPER))
      END DO
      END

      LOGICAL FUNCTION LK_OUTSIDE(N, VEC, I, VALUE)
C
C     Tell whether a VALUE of variable I breaks a bound.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, I
      DOUBLE PRECISION VEC(N,*), VALUE
C
      LK_OUTSIDE = VALUE .LT. VEC(I,LOWER) .OR. VALUE .GT. VEC(I,UPPER)
      END

      DOUBLE PRECISION FUNCTION LK_ROOM(N, VEC, I, VALUE)
C
C     Return the longer of the two ways to a bound, with its sign.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, I
      DOUBLE PRECISION VEC(N,*), VALUE
C
      LK_ROOM = VEC(I,UPPER) - VALUE
      IF (LK_ROOM .LT. VALUE - VEC(I,LOWER))
     $   LK_ROOM = -(VALUE - VEC(I,LOWER))
      END

      LOGICAL FUNCTION LK_IS_FIXED(N, VEC, I)
C
C     Tell whether the bounds leave no room beyond rounding.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, I
      DOUBLE PRECISION VEC(N,*)
C
      LK_IS_FIXED = VEC(I,UPPER) .LE. VEC(I,LOWER) +
     $   1D-15*MIN(ABS(VEC(I,LOWER)), 1D300)
      END

      SUBROUTINE LK_MASKED(N, G, FLAGS)
C
C     Clear the elements of G whose FLAGS say that they are held.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION G(N), FLAGS(N)
      INTEGER I
C
      DO I = 1, N
         IF (FLAGS(I) .NE. ZERO) G(I) = ZERO
      END DO
      END

      SUBROUTINE LK_FREE_PART(N, G, VEC)
C
C     Note a true gradient, and clear the slopes of held variables.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION G(N), VEC(N,*)
C
      CALL LKCOPY(N, G, VEC(1,LATEST_G))
      CALL LK_MASKED(N, G, VEC(1,HELD))
      END

      SUBROUTINE LK_UNMASKED(N, G, VEC)
C
C     Give the iterate's gradient the true slopes of the held variables.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION G(N), VEC(N,*)
      INTEGER I
C
      DO I = 1, N
         IF (VEC(I,HELD) .NE. ZERO) G(I) = VEC(I,TRUE_G)
      END DO
      END

      LOGICAL FUNCTION LK_BLOCKS(N, VEC, I, VALUE, MOVE)
C
C     Tell whether variable I, at this VALUE, cannot begin this MOVE.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, I
      DOUBLE PRECISION VEC(N,*), VALUE, MOVE
      LOGICAL LK_IS_FIXED
      EXTERNAL LK_IS_FIXED
C
      LK_BLOCKS = (MOVE .LT. ZERO .AND. VALUE .LE. VEC(I,LOWER)) .OR.
     $   (MOVE .GT. ZERO .AND. VALUE .GE. VEC(I,UPPER)) .OR.
     $   LK_IS_FIXED(N, VEC, I)
      END

      SUBROUTINE LK_HOLD(METHOD, N, X, G, H, VEC, IW, R, CAUGHT)
C
C     Hold what -G or S would carry out of the box, and cut it out of H.
C     CAUGHT tells whether there was any.  Y marks these for LK_FIX.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL CAUGHT
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      LOGICAL LK_BLOCKS
      EXTERNAL LK_BLOCKS
      INTEGER I
C
      CAUGHT = .FALSE.
      DO I = 1, N
         VEC(I,Y) = ZERO
         IF (VEC(I,HELD) .EQ. ZERO) THEN
            IF (LK_BLOCKS(N, VEC, I, X(I), -G(I)) .OR.
     $         LK_BLOCKS(N, VEC, I, X(I), VEC(I,S))) THEN
               VEC(I,HELD) = ONE
               G(I) = ZERO
               VEC(I,G1) = ZERO
               VEC(I,Y) = ONE
               CAUGHT = .TRUE.
            END IF
         END IF
      END DO
C     Before the first restart there is no H.
      IF (CAUGHT .AND. IW(CAUSE) .EQ. 0)
     $   CALL LK_FIX(METHOD, N, H, VEC, IW, R)
      END

      SUBROUTINE LK_RELEASE(INWARD, OUTWARD, LEAST, N, X, G, VEC, FREED)
C
C     Free the variables whose own step would gain more than INWARD.
C     One that pushes outwards is freed too if it would gain at most
C     OUTWARD, or move less than LEAST: its bound may not be what stops
C     it.  FREED tells whether there was any.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL FREED
      INTEGER N
      DOUBLE PRECISION INWARD, OUTWARD, LEAST, X(N), G(N), VEC(N,*)
      LOGICAL LK_BLOCKS, LK_IS_FIXED
      EXTERNAL LK_BLOCKS, LK_IS_FIXED
      LOGICAL PROMISES
      INTEGER I
      DOUBLE PRECISION DROP, MOVE
C
      FREED = .FALSE.
      DO I = 1, N
         IF (VEC(I,HELD) .NE. ZERO) THEN
            MOVE = VEC(I,TRUE_G)/VEC(I,DIAG)
            DROP = VEC(I,TRUE_G)*MOVE
            PROMISES = DROP .GT. INWARD
            IF (PROMISES) THEN
               PROMISES = .NOT. LK_BLOCKS(N, VEC, I, X(I),
     $            -VEC(I,TRUE_G))
            END IF
            IF ((PROMISES .OR. DROP .LE. OUTWARD .OR. ABS(MOVE) .LT.
     $         LEAST) .AND. .NOT. LK_IS_FIXED(N, VEC, I)) THEN
               VEC(I,HELD) = ZERO
               G(I) = VEC(I,TRUE_G)
               VEC(I,G1) = G(I)
               FREED = .TRUE.
            END IF
         END IF
      END DO
      END

      DOUBLE PRECISION FUNCTION LK_FIRST_BEND(N, VEC)
C
C     Return the multiple of S that just takes X1 to a bound, or a huge
C     one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION VEC(N,*)
      INTEGER I
C
      LK_FIRST_BEND = 1D300
      DO I = 1, N
         IF (VEC(I,S) .GT. ZERO) THEN
            LK_FIRST_BEND = LKMIN(LK_FIRST_BEND,
     $         (VEC(I,UPPER) - VEC(I,X1))/VEC(I,S))
         END IF
         IF (VEC(I,S) .LT. ZERO) THEN
            LK_FIRST_BEND = LKMIN(LK_FIRST_BEND,
     $         (VEC(I,LOWER) - VEC(I,X1))/VEC(I,S))
         END IF
      END DO
      LK_FIRST_BEND = LK_FIRST_BEND*(ONE + 4D0*EPS)
      END

      SUBROUTINE LK_FIT_DIFFERENCE(I, N, X, VEC, IW, STEP)
C
C     Keep a difference in variable I within the box.  Near a bound both
C     of its steps go the other way, and their parabola stands in for F
C     behind.  Then set IW(MIRRORED) to 1, and STEP to the first.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER I, N, IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), STEP
      LOGICAL LK_OUTSIDE
      DOUBLE PRECISION LK_ROOM
      EXTERNAL LK_OUTSIDE, LK_ROOM
      DOUBLE PRECISION ROOM
C
      IW(MIRRORED) = 0
      IF (LK_OUTSIDE(N, VEC, I, X(I) + STEP) .OR.
     $   LK_OUTSIDE(N, VEC, I, X(I) - STEP)) THEN
         IW(MIRRORED) = 1
         ROOM = LK_ROOM(N, VEC, I, X(I))
         STEP = SIGN(LKMIN(STEP, 0.49D0*ABS(ROOM)), ROOM)
      END IF
      END
