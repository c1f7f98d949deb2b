C     The operations on H, for each of the forms that keep it: LDL' of
C     its inverse (POPT50), S with H = SS' (the product form), or else H
C     itself, packed or as the list of modern_terms.f.  In Python each
C     form is a class with these methods.

      SUBROUTINE LK_FORM_RESET(METHOD, N, H_DIAGONAL, H, R, G_DIAGONAL)
C
C     Make H diagonal, with the elements H_DIAGONAL, and set G_DIAGONAL
C     to the diagonal of its inverse.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N
      DOUBLE PRECISION H_DIAGONAL(N), H(*), R(240), G_DIAGONAL(N)
      INTEGER I, J
C
      R(PENDING) = ZERO
      DO J = 1, N
         G_DIAGONAL(J) = ONE/H_DIAGONAL(J)
      END DO
      I = (N*(N + 1))/2
      IF (R(MAX_TERMS) .GT. ZERO) THEN
         R(LISTED) = ONE
         R(N_TERMS) = ZERO
         CALL LKCOPY(N, H_DIAGONAL, H(I+1))
         RETURN
      END IF
      IF (METHOD .EQ. PRODCT) I = N*N
      CALL LKFILL(I, ZERO, H)
      I = 1
      DO J = 1, N
         IF (METHOD .EQ. P50) THEN
            H(I) = G_DIAGONAL(J)
            I = I + N - J + 1
         ELSE IF (METHOD .EQ. PRODCT) THEN
            H(I) = SQRT(H_DIAGONAL(J))
            I = I + N + 1
         ELSE
            H(I) = H_DIAGONAL(J)
            I = I + J + 1
         END IF
      END DO
      END

      SUBROUTINE LK_FORM_TIMES(VECTOR, INTO, METHOD, N, H, VEC, R)
C
C     Set column INTO of VEC to H*VECTOR.  If an update of packed H is
C     pending, it shares the pass over H.  W is destroyed.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER INTO, METHOD, N
      DOUBLE PRECISION VECTOR(N), H(*), VEC(N,*), R(240)
      INTEGER LIST
C
      IF (METHOD .EQ. P50) THEN
         CALL LKLSOL(N, H, VECTOR, VEC(1,INTO), VEC(1,W))
      ELSE IF (METHOD .EQ. PRODCT) THEN
         CALL LK_TRANSPOSED_TIMES(N, H, VECTOR, VEC(1,W))
         CALL LK_FACTOR_TIMES(N, H, VEC(1,W), VEC(1,INTO))
      ELSE IF (R(LISTED) .EQ. ONE) THEN
         LIST = (N*(N + 1))/2 + 1
         CALL LK_TERMS_TIMES(N, INT(R(N_TERMS)), H(LIST), H(LIST+N),
     $      VECTOR, VEC(1,INTO))
      ELSE IF (R(PENDING) .EQ. ZERO) THEN
         CALL LKPHX(N, H, VECTOR, VEC(1,INTO))
      ELSE
         CALL LKPMUL(N, H, R(PENDING), R(PENDING+1), VEC(1,V),
     $      R(PENDING+2), VEC(1,HY), VECTOR, VEC(1,INTO))
         R(PENDING) = ZERO
      END IF
      END

      SUBROUTINE LK_FORM_UPDATE(SCALE, C, METHOD, N, H, VEC, IW, R)
C
C     Make the update
C
C         H := SCALE*H + C(1)*V*V' + C(2)*HY*HY'
C         G := G/SCALE + C(3)*W*W' + C(4)*GD*GD'
C
C     For packed H it is left pending until the next product, so V and
C     HY must last until then.  The two factored forms destroy W, GD, DX
C     and Y.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION SCALE, C(4), H(*), VEC(N,*), R(240)
      INTEGER LIST
C
      IF (R(LISTED) .EQ. ONE .AND. R(N_TERMS) + 2D0 .GT. R(MAX_TERMS))
     $   CALL LK_FORM_FOLD(N, H, R)
      IF (R(LISTED) .EQ. ONE) THEN
         LIST = (N*(N + 1))/2 + 1
         CALL LK_TERMS_UPDATE(N, H(LIST), H(LIST+N), SCALE, C, VEC(1,V),
     $      VEC(1,HY), R)
      ELSE IF (METHOD .EQ. P50) THEN
         CALL LKLDIV(N, H, SCALE)
         CALL LKLUPD(N, H, C(3), VEC(1,W), VEC(1,GD), VEC(1,DX),
     $      VEC(1,Y))
      ELSE IF (METHOD .EQ. PRODCT) THEN
         IF (SCALE .NE. ONE) CALL LKSCAL(N*N, SQRT(SCALE), H)
         IF (IW(L) .EQ. 1) THEN
            CALL LK_PRODUCT_UPDATE(N, H, VEC(1,V), VEC(1,HY), VEC(1,W),
     $         VEC(1,GD), R(TAU), R(ALPHA), R(BETA), R(SIGMA), R(PHI),
     $         R(Q), VEC(1,DX), VEC(1,Y))
         ELSE
C           Steps 18 and 19 put the positive term first.
            CALL LK_ADD_TO_INVERSE(N, H, C(3), VEC(1,W), VEC(1,DX),
     $         VEC(1,Y))
            CALL LK_ADD_TO_INVERSE(N, H, C(4), VEC(1,GD), VEC(1,DX),
     $         VEC(1,Y))
         END IF
      ELSE
         R(PENDING) = SCALE
         R(PENDING+1) = C(1)
         R(PENDING+2) = C(2)
      END IF
      END

      SUBROUTINE LK_FORM_FLUSH(METHOD, N, H, VEC, R)
C
C     Make any update that is pending.  HG is destroyed.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
C
      IF (R(PENDING) .NE. ZERO)
     $   CALL LK_FORM_TIMES(VEC(1,G1), HG, METHOD, N, H, VEC, R)
      END

      SUBROUTINE LK_FORM_FOLD(N, H, R)
C
C     Turn the list of terms into packed H.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION H(*), R(240)
      INTEGER LIST
C
      LIST = (N*(N + 1))/2 + 1
      CALL LK_TERMS_FOLD(N, H, H(LIST), H(LIST+N), R)
      END

      SUBROUTINE LK_FORM_ISOLATE(I, H_II, N, H, R)
C
C     Clear row and column I of H itself, but for the element H_II.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER I, N
      DOUBLE PRECISION H_II, H(*), R(240)
      INTEGER LIST
C
      IF (R(LISTED) .EQ. ONE) THEN
         LIST = (N*(N + 1))/2 + 1
         CALL LK_TERMS_ISOLATE(N, INT(R(N_TERMS)), H(LIST), H(LIST+N),
     $      I, H_II)
      ELSE
         CALL LKPCUT(N, H, I, H_II)
      END IF
      END
