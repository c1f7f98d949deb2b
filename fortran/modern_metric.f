C     The three operations on H, for each of the forms that keep it:
C     LDL' of its inverse (METHOD 50), S with H = SS' (METHOD 1), or
C     else H itself, packed.

      SUBROUTINE LKHSET(METHOD, N, HDIAG, H, CHANGE, DIAG)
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

      SUBROUTINE LKHMUL(METHOD, N, H, CHANGE, A, B, X, Y, WORK)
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
         CALL LKLSOL(N, H, X, Y, WORK)
      ELSE IF (METHOD .EQ. 1) THEN
         CALL LKSTMU(N, H, X, WORK)
         CALL LKSMUL(N, H, WORK, Y)
      ELSE
         CALL LKPMUL(N, H, CHANGE(1), CHANGE(2), A, CHANGE(3), B, X, Y)
         CHANGE(1) = 0D0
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
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION H(*), VEC(N,*), SCALE, C(4), R(240)
      INTEGER PRODCT, L, CHANGE, TAU, ALPHA, BETA, SIGMA, PHI, Q, V, W,
     $   DX, Y, HY, GD
      PARAMETER (PRODCT = 1, L = 8, CHANGE = 12, TAU = 71, ALPHA = 72,
     $   BETA = 73, SIGMA = 74, PHI = 79, Q = 80, V = 7, W = 8, DX = 9,
     $   Y = 10, HY = 11, GD = 12)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
C
      IF (METHOD .EQ. 50) THEN
         CALL LKLDIV(N, H, SCALE)
         CALL LKLUPD(N, H, C(3), VEC(1,W), VEC(1,GD), VEC(1,DX),
     $      VEC(1,Y))
      ELSE IF (METHOD .NE. PRODCT) THEN
         R(CHANGE) = SCALE
         R(CHANGE+1) = C(1)
         R(CHANGE+2) = C(2)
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
      INTEGER METHOD, N
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
      INTEGER CHANGE, G1, V, W, HY, HG
      PARAMETER (CHANGE = 12, G1 = 3, V = 7, W = 8, HY = 11, HG = 13)
      DOUBLE PRECISION ZERO
      PARAMETER (ZERO = 0D0)
      IF (R(CHANGE) .NE. ZERO) CALL LKHMUL(METHOD, N, H, R(CHANGE),
     $   VEC(1,V), VEC(1,HY), VEC(1,G1), VEC(1,HG), VEC(1,W))
      END
