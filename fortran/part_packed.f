      SUBROUTINE LKPMUL(N, H, C, KA, A, KB, B, X, Y)
C
C     Set Y = H*X, for a symmetric H whose upper triangle is packed by
C     columns.  Unless C is 0, update H first, in the same pass:
C
C         H(I,J) := C*H(I,J) + (A(I)*(KA*A(J)) + B(I)*(KB*B(J)))
C
C     Each Y(I) is summed in index order, so the bits are those of the
C     plain loops.  Column J gives Y(J) its first J terms, and each
C     earlier element of Y one term.  Above the diagonal block eight
C     columns go together: their sums are independent, so they overlap
C     in the processor, and the rest vectorizes down the rows.
C
C     Routines called: LKPRUN, LKPUPD.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION H(*), C, KA, A(N), KB, B(N), X(N), Y(N)
      INTEGER I, J, K, LANE, M
      DOUBLE PRECISION AJ(8), BJ(8), SUMS(8), T
C
C     Column J is H(K+1) to H(K+J), and its first M rows are done.
      K = 0
      M = 0
      DO 40 J = 1, N
         LANE = MOD(J - 1, 8) + 1
         IF (LANE .EQ. 1) THEN
            DO 10 I = 1, MIN(8, N - J + 1)
               AJ(I) = KA*A(J+I-1)
               BJ(I) = KB*B(J+I-1)
               SUMS(I) = 0D0
   10       CONTINUE
            M = 0
            IF (J + 7 .LE. N) M = J - 1
            IF (M .GT. 0 .AND. C .EQ. 0D0) THEN
               CALL LKPRUN(M, H(K+1), H(K+M+2), H(K+2*M+4), H(K+3*M+7),
     $            H(K+4*M+11), H(K+5*M+16), H(K+6*M+22), H(K+7*M+29),
     $            X, X(J), Y, SUMS)
            ELSE IF (M .GT. 0) THEN
               CALL LKPUPD(M, H(K+1), H(K+M+2), H(K+2*M+4), H(K+3*M+7),
     $            H(K+4*M+11), H(K+5*M+16), H(K+6*M+22), H(K+7*M+29),
     $            C, A, AJ, B, BJ, X, X(J), Y, SUMS)
            END IF
         END IF
         IF (C .NE. 0D0) THEN
            DO 20 I = M + 1, J
               H(K+I) = C*H(K+I) + (A(I)*AJ(LANE) + B(I)*BJ(LANE))
   20       CONTINUE
         END IF
         T = SUMS(LANE)
         DO 30 I = M + 1, J - 1
            T = T + H(K+I)*X(I)
            Y(I) = Y(I) + H(K+I)*X(J)
   30    CONTINUE
         Y(J) = T + H(K+J)*X(J)
         K = K + J
   40 CONTINUE
      END

      SUBROUTINE LKPRUN(M, H1, H2, H3, H4, H5, H6, H7, H8, X, XJ, Y, S)
C
C     For M rows of eight columns, add each column's product with X to
C     S, and add the columns times XJ to Y.  Passing the columns apart
C     tells the compiler that they do not overlap.
C
      IMPLICIT NONE
      INTEGER M
      DOUBLE PRECISION H1(M), H2(M), H3(M), H4(M), H5(M), H6(M), H7(M),
     $   H8(M), X(M), XJ(8), Y(M), S(8)
      INTEGER I
C
      DO 10 I = 1, M
         Y(I) = (((((((Y(I) + H1(I)*XJ(1)) + H2(I)*XJ(2))
     $      + H3(I)*XJ(3)) + H4(I)*XJ(4)) + H5(I)*XJ(5))
     $      + H6(I)*XJ(6)) + H7(I)*XJ(7)) + H8(I)*XJ(8)
         S(1) = S(1) + H1(I)*X(I)
         S(2) = S(2) + H2(I)*X(I)
         S(3) = S(3) + H3(I)*X(I)
         S(4) = S(4) + H4(I)*X(I)
         S(5) = S(5) + H5(I)*X(I)
         S(6) = S(6) + H6(I)*X(I)
         S(7) = S(7) + H7(I)*X(I)
         S(8) = S(8) + H8(I)*X(I)
   10 CONTINUE
      END

      SUBROUTINE LKPUPD(M, H1, H2, H3, H4, H5, H6, H7, H8, C, A, AJ, B,
     $                  BJ, X, XJ, Y, S)
C
C     LKPRUN, with each element updated as it is loaded.  Two separate
C     loops would be shorter to write, but a fifth slower.
C
      IMPLICIT NONE
      INTEGER M
      DOUBLE PRECISION H1(M), H2(M), H3(M), H4(M), H5(M), H6(M), H7(M),
     $   H8(M), C, A(M), AJ(8), B(M), BJ(8), X(M), XJ(8), Y(M), S(8)
      INTEGER I
C
      DO 10 I = 1, M
         H1(I) = C*H1(I) + (A(I)*AJ(1) + B(I)*BJ(1))
         H2(I) = C*H2(I) + (A(I)*AJ(2) + B(I)*BJ(2))
         H3(I) = C*H3(I) + (A(I)*AJ(3) + B(I)*BJ(3))
         H4(I) = C*H4(I) + (A(I)*AJ(4) + B(I)*BJ(4))
         H5(I) = C*H5(I) + (A(I)*AJ(5) + B(I)*BJ(5))
         H6(I) = C*H6(I) + (A(I)*AJ(6) + B(I)*BJ(6))
         H7(I) = C*H7(I) + (A(I)*AJ(7) + B(I)*BJ(7))
         H8(I) = C*H8(I) + (A(I)*AJ(8) + B(I)*BJ(8))
         Y(I) = (((((((Y(I) + H1(I)*XJ(1)) + H2(I)*XJ(2))
     $      + H3(I)*XJ(3)) + H4(I)*XJ(4)) + H5(I)*XJ(5))
     $      + H6(I)*XJ(6)) + H7(I)*XJ(7)) + H8(I)*XJ(8)
         S(1) = S(1) + H1(I)*X(I)
         S(2) = S(2) + H2(I)*X(I)
         S(3) = S(3) + H3(I)*X(I)
         S(4) = S(4) + H4(I)*X(I)
         S(5) = S(5) + H5(I)*X(I)
         S(6) = S(6) + H6(I)*X(I)
         S(7) = S(7) + H7(I)*X(I)
         S(8) = S(8) + H8(I)*X(I)
   10 CONTINUE
      END

      SUBROUTINE LKPONE(N, H)
C
C     Set H = I.
C
      IMPLICIT NONE
      INTEGER N, J
      DOUBLE PRECISION H(*)
C
      CALL LKFILL((N*(N + 1))/2, 0D0, H)
      DO 10 J = 1, N
         H((J*(J + 1))/2) = 1D0
   10 CONTINUE
      END

      SUBROUTINE LKPHX(N, H, X, Y)
C
C     Set Y = H*X, with no update.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION H(*), X(N), Y(N)
      CALL LKPMUL(N, H, 0D0, 1D0, X, -1D0, X, X, Y)
      END

      SUBROUTINE LKPCUT(N, H, I, HII)
C
C     Clear row and column I, but for the diagonal element HII.
C
      IMPLICIT NONE
      INTEGER N, I, J
      DOUBLE PRECISION H(*), HII
C
      DO 10 J = 1, N
         H((MAX(I, J)*(MAX(I, J) - 1))/2 + MIN(I, J)) = 0D0
   10 CONTINUE
      H((I*(I + 1))/2) = HII
      END
