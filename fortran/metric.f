C     The three operations on H, for each of the forms that keep it:
C     LDL' of its inverse (METHOD 50), S with H = SS' (METHOD 1), or
C     else H itself, packed.

      SUBROUTINE METSET(METHOD, N, HDIAG, H, CHANGE, DIAG)
C
C     Make H diagonal, with the elements HDIAG, and set DIAG to the
C     diagonal of its inverse.
C
      INTEGER METHOD, N
      DOUBLE PRECISION HDIAG(N), H(*), CHANGE(3), DIAG(N)
      INTEGER I, J, K
C
      K = (N*(N + 1))/2
      IF (METHOD .EQ. 1) K = N*N
      DO 10 I = 1, K
         H(I) = 0D0
   10 CONTINUE
      CHANGE(1) = 0D0
      K = 1
      DO 20 J = 1, N
         DIAG(J) = 1D0/HDIAG(J)
         IF (METHOD .EQ. 50) THEN
            H(K) = DIAG(J)
            K = K + N - J + 1
         ELSE IF (METHOD .EQ. 1) THEN
            H(K) = SQRT(HDIAG(J))
            K = K + N + 1
         ELSE
            H(K) = HDIAG(J)
            K = K + J + 1
         END IF
   20 CONTINUE
      END

      SUBROUTINE METMUL(METHOD, N, H, CHANGE, A, B, X, Y, WORK)
C
C     Set Y = H*X.  Unless CHANGE(1) is 0, an update of packed H is
C     waiting, and shares the pass:
C
C         H := CHANGE(1)*H + CHANGE(2)*A*A' + CHANGE(3)*B*B'
C
      INTEGER METHOD, N
      DOUBLE PRECISION H(*), CHANGE(3), A(N), B(N), X(N), Y(N), WORK(N)
C
      IF (METHOD .EQ. 50) THEN
         CALL LDLSOL(N, H, X, Y, WORK)
      ELSE IF (METHOD .EQ. 1) THEN
         CALL SQTMUL(N, H, X, WORK)
         CALL SQMUL(N, H, WORK, Y)
      ELSE
         CALL PAKMUL(N, H, CHANGE(1), CHANGE(2), A, CHANGE(3), B, X, Y)
         CHANGE(1) = 0D0
      END IF
      END

      SUBROUTINE METUPD(METHOD, N, H, CHANGE, SCALE, C, V, U, W, Z,
     $   BASIC, TAU, ALPHA, BETA, SIGMA, PHI, Q, WORK1, WORK2)
C
C     Make the update
C
C         H := SCALE*H + C(1)*V*V' + C(2)*U*U'
C         G := G/SCALE + C(3)*W*W' + C(4)*Z*Z'
C
C     For packed H it waits in CHANGE, V and U for the next METMUL.  If
C     it is a BASIC one, TAU to Q are those of Step 15.  W and Z are
C     destroyed.
C
      LOGICAL BASIC
      INTEGER METHOD, N
      DOUBLE PRECISION H(*), CHANGE(3), SCALE, C(4), V(N), U(N), W(N),
     $   Z(N), TAU, ALPHA, BETA, SIGMA, PHI, Q, WORK1(N), WORK2(N)
C
      IF (METHOD .EQ. 50) THEN
         CALL LDLDIV(N, H, SCALE)
      ELSE IF (METHOD .EQ. 1) THEN
         IF (SCALE .NE. 1D0) CALL VSCALE(N*N, SQRT(SCALE), H)
         IF (BASIC) THEN
            CALL SQUPD(N, H, V, U, W, Z, TAU, ALPHA, BETA, SIGMA, PHI,
     $                 Q, WORK1, WORK2)
            RETURN
         END IF
      ELSE
         CHANGE(1) = SCALE
         CHANGE(2) = C(1)
         CHANGE(3) = C(2)
         RETURN
      END IF
C
C     The positive term goes first, so that G stays positive definite.
      IF (C(3) .GT. 0D0) CALL METADD(METHOD, N, H, C(3), W, WORK1,
     $                               WORK2)
      CALL METADD(METHOD, N, H, C(4), Z, WORK1, WORK2)
      IF (.NOT. C(3) .GT. 0D0) CALL METADD(METHOD, N, H, C(3), W, WORK1,
     $                                     WORK2)
      END

      SUBROUTINE METADD(METHOD, N, H, C, Z, WORK1, WORK2)
C
C     Add C*Z*Z' to G, in either factored form.
C
      INTEGER METHOD, N
      DOUBLE PRECISION H(*), C, Z(N), WORK1(N), WORK2(N)
C
      IF (C .EQ. 0D0) RETURN
      IF (METHOD .EQ. 50) THEN
         CALL LDLADD(N, H, C, Z, WORK1, WORK2)
      ELSE
         CALL SQADD(N, H, C, Z, WORK1, WORK2)
      END IF
      END
