C     The operations on H, for each of the forms that keep it: LDL' of
C     its inverse (METHOD 50), S with H = SS' (METHOD 1), or else H
C     itself, packed or as the list of modern_terms.f.

      SUBROUTINE LKHSET(METHOD, N, HDIAG, H, R, GDIAG)
C
C     Make H diagonal, with the elements HDIAG, and set GDIAG to the
C     diagonal of its inverse.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N
      DOUBLE PRECISION HDIAG(N), H(*), R(240), GDIAG(N)
      INTEGER I, J
C
      R(PENDING) = ZERO
      DO 10 J = 1, N
         GDIAG(J) = ONE/HDIAG(J)
   10 CONTINUE
      I = (N*(N + 1))/2
      IF (R(MAX_TERMS) .GT. ZERO) THEN
         R(LISTED) = ONE
         R(N_TERMS) = ZERO
         CALL LKCOPY(N, HDIAG, H(I+1))
         RETURN
      END IF
      IF (METHOD .EQ. PRODCT) I = N*N
      CALL LKFILL(I, ZERO, H)
      I = 1
      DO 20 J = 1, N
         IF (METHOD .EQ. P50) THEN
            H(I) = GDIAG(J)
            I = I + N - J + 1
         ELSE IF (METHOD .EQ. PRODCT) THEN
            H(I) = SQRT(HDIAG(J))
            I = I + N + 1
         ELSE
            H(I) = HDIAG(J)
            I = I + J + 1
         END IF
   20 CONTINUE
      END

      SUBROUTINE LKHMUL(METHOD, N, H, R, FIRST_V, SECOND_V, X, HX, WORK)
C
C     Set Y = H*X.  Unless R(CHANGE) is 0, an update of packed H is
C     waiting, and shares the pass:
C
C         H := R(CHANGE)*H + R(CHANGE+1)*A*A' + R(CHANGE+2)*B*B'
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N
      DOUBLE PRECISION H(*), R(240), FIRST_V(N), SECOND_V(N), X(N),
     $   HX(N), WORK(N)
      INTEGER I
C
      IF (METHOD .EQ. P50) THEN
         CALL LKLSOL(N, H, X, HX, WORK)
      ELSE IF (METHOD .EQ. PRODCT) THEN
         CALL LKSTMU(N, H, X, WORK)
         CALL LKSMUL(N, H, WORK, HX)
      ELSE IF (R(LISTED) .EQ. ONE) THEN
         I = (N*(N + 1))/2 + 1
         CALL LKTMUL(N, INT(R(N_TERMS)), H(I), H(I+N), X, HX)
      ELSE
         CALL LKPMUL(N, H, R(PENDING), R(PENDING+1), FIRST_V,
     $      R(PENDING+2), SECOND_V, X, HX)
         R(PENDING) = ZERO
      END IF
      END

      SUBROUTINE LKHCUT(N, H, J, HJJ, R)
C
C     Clear row and column J of H itself, but for the element HJJ.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, J, I
      DOUBLE PRECISION H(*), HJJ, R(240)
C
      I = (N*(N + 1))/2 + 1
      IF (R(LISTED) .EQ. ONE) THEN
         CALL LKTCUT(N, INT(R(N_TERMS)), H(I), H(I+N), J, HJJ)
      ELSE
         CALL LKPCUT(N, H, J, HJJ)
      END IF
      END

      SUBROUTINE LKHUPD(METHOD, N, H, VEC, SCALE, C, IW, R)
C
C     Make the update
C
C         H := SCALE*H + C(1)*V*V' + C(2)*HY*HY'
C         G := G/SCALE + C(3)*W*W' + C(4)*GD*GD'
C
C     For packed H it waits in R(CHANGE), V and HY for the next LKHMUL.
C     W, GD, DX and Y are destroyed.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION H(*), VEC(N,*), SCALE, C(4), R(240)
      INTEGER I
C
      I = (N*(N + 1))/2 + 1
      IF (R(LISTED) .EQ. ONE .AND. R(N_TERMS) + 2D0 .GT. R(MAX_TERMS))
     $   CALL LKFOLD(N, H, H(I), H(I+N), R)
      IF (R(LISTED) .EQ. ONE) THEN
         CALL LKTUPD(N, H(I), H(I+N), SCALE, C, VEC(1,V), VEC(1,HY), R)
      ELSE IF (METHOD .EQ. P50) THEN
         CALL LKLDIV(N, H, SCALE)
         CALL LKLUPD(N, H, C(3), VEC(1,W), VEC(1,GD), VEC(1,DX),
     $      VEC(1,Y))
      ELSE IF (METHOD .NE. PRODCT) THEN
         R(PENDING) = SCALE
         R(PENDING+1) = C(1)
         R(PENDING+2) = C(2)
      ELSE
         IF (SCALE .NE. ONE) CALL LKSCAL(N*N, SQRT(SCALE), H)
         IF (IW(L) .EQ. 1) THEN
            CALL LKSUPD(N, H, VEC(1,V), VEC(1,HY), VEC(1,W), VEC(1,GD),
     $         R(TAU), R(ALPHA), R(BETA), R(SIGMA), R(PHI), R(Q),
     $         VEC(1,DX), VEC(1,Y))
         ELSE
C           Steps 18 and 19 put the positive term first.
            CALL LKSADD(N, H, C(3), VEC(1,W), VEC(1,DX), VEC(1,Y))
            CALL LKSADD(N, H, C(4), VEC(1,GD), VEC(1,DX), VEC(1,Y))
         END IF
      END IF
      END

      SUBROUTINE LKFLSH(METHOD, N, H, VEC, R)
C
C     Make any update that is waiting.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
      IF (R(PENDING) .NE. ZERO) CALL LKHMUL(METHOD, N, H, R, VEC(1,V),
     $   VEC(1,HY), VEC(1,G1), VEC(1,HG), VEC(1,W))
      END
