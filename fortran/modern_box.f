C     Bounds, by an active set.  A variable that is held on a bound has
C     0 for its slope wherever the driver looks, and no coupling in H.
C     So the rest of the driver sees a smaller problem without bounds.
C     If IOPT(BOXED) is 1, VEC has five more columns:
C
C     LOWER, UPPER   the bounds.
C     HELD           1 for a variable that is held, and else 0.
C     GTRUE, GLAST   the true gradient at the iterate, and where last
C                    taken.

      SUBROUTINE LKINTO(N, X, VEC)
C
C     Move X to the nearest point in the box.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, I
      DOUBLE PRECISION X(N), VEC(N,*)
      DO 10 I = 1, N
         X(I) = LKCLIP(X(I), VEC(I,LOWER), VEC(I,UPPER))
   10 CONTINUE
      END

      LOGICAL FUNCTION LKOUT(N, VEC, I, VALUE)
C
C     Tell whether a VALUE of variable I breaks a bound.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, I
      DOUBLE PRECISION VEC(N,*), VALUE
      LKOUT = VALUE .LT. VEC(I,LOWER) .OR. VALUE .GT. VEC(I,UPPER)
      END

      DOUBLE PRECISION FUNCTION LKROOM(N, VEC, I, VALUE)
C
C     Return the longer of the two ways to a bound, with its sign.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, I
      DOUBLE PRECISION VEC(N,*), VALUE
      LKROOM = VEC(I,UPPER) - VALUE
      IF (LKROOM .LT. VALUE - VEC(I,LOWER))
     $   LKROOM = -(VALUE - VEC(I,LOWER))
      END

      LOGICAL FUNCTION LKFIXD(N, VEC, I)
C
C     Tell whether the bounds leave no room beyond rounding.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, I
      DOUBLE PRECISION VEC(N,*)
      LKFIXD = VEC(I,UPPER) .LE. VEC(I,LOWER) +
     $   1D-15*MIN(ABS(VEC(I,LOWER)), 1D300)
      END

      LOGICAL FUNCTION LKBARS(N, VEC, I, VALUE, MOVE)
C
C     Tell whether variable I, at this VALUE, cannot begin this MOVE.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, I
      DOUBLE PRECISION VEC(N,*), VALUE, MOVE
      LOGICAL LKFIXD
      EXTERNAL LKFIXD
      LKBARS = (MOVE .LT. ZERO .AND. VALUE .LE. VEC(I,LOWER)) .OR.
     $   (MOVE .GT. ZERO .AND. VALUE .GE. VEC(I,UPPER)) .OR.
     $   LKFIXD(N, VEC, I)
      END

      SUBROUTINE LKMASK(N, G, FLAGS)
C
C     Clear the elements of G whose FLAGS say that they are held.
C
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION G(N), FLAGS(N)
      DO 10 I = 1, N
         IF (FLAGS(I) .NE. 0D0) G(I) = 0D0
   10 CONTINUE
      END

      SUBROUTINE LKHIDE(N, G, VEC)
C
C     Note a true gradient, and clear the slopes of held variables.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION G(N), VEC(N,*)
      CALL LKCOPY(N, G, VEC(1,LATEST_G))
      CALL LKMASK(N, G, VEC(1,HELD))
      END

      SUBROUTINE LKSHOW(N, G, VEC)
C
C     Give the iterate's gradient the true slopes of the held variables.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, I
      DOUBLE PRECISION G(N), VEC(N,*)
      DO 10 I = 1, N
         IF (VEC(I,HELD) .NE. ZERO) G(I) = VEC(I,TRUE_G)
   10 CONTINUE
      END

      SUBROUTINE LKACTV(METHOD, N, X, G, H, VEC, IW, R)
C
C     Choose the active set: free the variables that promise a fair
C     share of the gain, and hold the blocked ones.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      LOGICAL OTHER, TRIED
C
      TRIED = IW(FRESH) + IW(CHECKED) .GT. 0
      CALL LKFREE(N, X, G, LKMAX(-(0.25D0*LKDOT(N, VEC(1,S), G)), ZERO),
     $   -ONE, ZERO, VEC, OTHER)
   10 IF (.NOT. OTHER) CALL LKHOLD(.FALSE., METHOD, N, X, G, H, VEC, IW,
     $   R, OTHER)
      IF (.NOT. (OTHER .OR. TRIED)) THEN
         CALL LKHOLD(.TRUE., METHOD, N, X, G, H, VEC, IW, R, OTHER)
         TRIED = .TRUE.
      END IF
      IF (.NOT. OTHER) RETURN
      CALL LKDIR(METHOD, N, G, H, VEC, R)
      CALL LKPAIR(N, G, VEC, IW)
      OTHER = .FALSE.
      GO TO 10
      END

      SUBROUTINE LKFREE(N, X, G, INWARD, OUTWRD, LEAST, VEC, ANY)
C
C     Free the variables whose own step would gain more than INWARD.
C     One that pushes outwards is freed too if it would gain at most
C     OUTWRD, or move less than LEAST: its bound may not be what stops
C     it.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL ANY
      INTEGER N, I
      DOUBLE PRECISION X(N), G(N), INWARD, OUTWRD, LEAST, VEC(N,*)
      LOGICAL LKBARS, LKFIXD
      EXTERNAL LKBARS, LKFIXD
      DOUBLE PRECISION DROP, MOVE
C
      ANY = .FALSE.
      DO 10 I = 1, N
         IF (VEC(I,HELD) .EQ. ZERO .OR. LKFIXD(N, VEC, I)) GO TO 10
         MOVE = VEC(I,TRUE_G)/VEC(I,DIAG)
         DROP = VEC(I,TRUE_G)*MOVE
         IF (DROP .LE. OUTWRD .OR. ABS(MOVE) .LT. LEAST .OR. (DROP .GT.
     $      INWARD .AND. .NOT. LKBARS(N, VEC, I, X(I), -VEC(I,TRUE_G))))
     $      THEN
            ANY = .TRUE.
            VEC(I,HELD) = ZERO
            G(I) = VEC(I,TRUE_G)
            VEC(I,G1) = G(I)
         END IF
   10 CONTINUE
      END

      SUBROUTINE LKHOLD(SOON, METHOD, N, X, G, H, VEC, IW, R, ANY)
C
C     Hold what -G or S would carry out of the box, and cut it out of H,
C     leaving each variable its own curvature.  Fixing variable I makes
C     the rest H - H*E*E'*H/H(I,I).  That costs a product, so past the
C     first few the rest stays as it is, which is too large and soon
C     corrected.
C
C     If SOON, cut out instead, but leave free, the variables about to
C     meet a bound: they would bend the path.  Until a variable is cut
C     out its flag is 2, or for these -1.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL SOON, ANY
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      LOGICAL LKBARS, LKOUT
      EXTERNAL LKBARS, LKOUT
      INTEGER I, J, NEW
      DOUBLE PRECISION C(4)
C
      NEW = 0
      DO 10 I = 1, N
         IF (VEC(I,HELD) .NE. ZERO) GO TO 10
         IF (SOON) THEN
            IF (.NOT. LKOUT(N, VEC, I, X(I) + 0.5D0*VEC(I,S))) GO TO 10
            VEC(I,HELD) = -ONE
         ELSE
            IF (.NOT. (LKBARS(N, VEC, I, X(I), -G(I)) .OR.
     $         LKBARS(N, VEC, I, X(I), VEC(I,S)))) GO TO 10
            VEC(I,HELD) = 2D0
            G(I) = ZERO
            VEC(I,G1) = ZERO
         END IF
         NEW = NEW + 1
         IF (NEW .GT. MIN(20, 1 + 2000/N) .OR. IW(FRESH) .EQ. 1 .OR.
     $      IW(CAUSE) .NE. 0) GO TO 10
         CALL LKFILL(N, ZERO, VEC(1,DX))
         VEC(I,DX) = ONE
         CALL LKHMUL(METHOD, N, H, R, VEC(1,V), VEC(1,HY), VEC(1,DX),
     $      VEC(1,HG), VEC(1,W))
         IF (VEC(I,HG) .GT. ZERO) THEN
            CALL LKFILL(4, ZERO, C)
            C(1) = -ONE/VEC(I,HG)
            CALL LKCOPY(N, VEC(1,HG), VEC(1,V))
            CALL LKCOPY(N, VEC(1,HG), VEC(1,HY))
            CALL LKHUPD(METHOD, N, H, VEC, ONE, C, IW, R)
         END IF
   10 CONTINUE
      ANY = NEW .GT. 0
      IF (.NOT. ANY) RETURN
      CALL LKFLSH(METHOD, N, H, VEC, R)
      DO 20 I = 1, N
         IF (ABS(VEC(I,HELD) - 0.5D0) .GT. ONE .AND. IW(CAUSE) .EQ. 0)
     $      THEN
            VEC(I,DIAG) = LKCLIP(ABS(VEC(I,DIAG)), 1D-300, 1D300)
            J = I
            CALL LKHCUT(N, H, J, ONE/VEC(I,DIAG), R)
         END IF
         VEC(I,HELD) = LKCLIP(VEC(I,HELD), ZERO, ONE)
   20 CONTINUE
      END

      DOUBLE PRECISION FUNCTION LKBEND(N, VEC)
C
C     Return the multiple of S that just takes X1 to a bound, or a huge
C     one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, I
      DOUBLE PRECISION VEC(N,*)
      LKBEND = 1D300
      DO 10 I = 1, N
         IF (VEC(I,S) .GT. ZERO) LKBEND = LKMIN(LKBEND, (VEC(I,UPPER) -
     $      VEC(I,X1))/VEC(I,S))
         IF (VEC(I,S) .LT. ZERO) LKBEND = LKMIN(LKBEND, (VEC(I,LOWER) -
     $      VEC(I,X1))/VEC(I,S))
   10 CONTINUE
      LKBEND = LKBEND*(ONE + 4D0*EPS)
      END
