C     The product form of Section 4: H = SS', with S square.

      SUBROUTINE LK_PRODUCT_UPDATE(N, S, V, U, W, Z, TAU, ALPHA, BETA,
     $   SIGMA, PHI, Q, A, B)
C
C     The update (4.2), from the vectors and scalars of Step 16:
C
C         S := S + A*(S'B)'/LAMBDA
C
C     A is S times the paper's vector a~, and S'B is its b~.  W, A and B
C     are destroyed.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION S(N,N), V(N), U(N), W(N), Z(N), TAU, ALPHA, BETA,
     $   SIGMA, PHI, Q, A(N), B(N)
      DOUBLE PRECISION HEAD, ROOT_PHI, TAIL
C
C     Either root of PHI gives the same H.  Take the one that keeps
C     LAMBDA from cancelling.
      HEAD = (BETA + ONE) + BETA*SQRT(Q)
      TAIL = BETA*SIGMA - ALPHA
      ROOT_PHI = SQRT(PHI)
      IF (HEAD*TAIL .LT. ZERO) ROOT_PHI = -ROOT_PHI
      CALL LKCOMB(N, ONE, V, ROOT_PHI, U, A)
      CALL LKCOMB(N, SQRT(Q), W, -(ROOT_PHI*Q), Z, B)
      CALL LK_TRANSPOSED_TIMES(N, S, B, W)
      CALL LK_ADD_OUTER(N, S, ONE/(TAU*(HEAD + TAIL*ROOT_PHI)), A, W)
      END

      SUBROUTINE LK_ADD_TO_INVERSE(N, S, C, Z, P, SP)
C
C     Add C*Z*Z' to the inverse of H: S := S*(I + T*P*P'), with P = S'Z.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION S(N,N), C, Z(N), P(N), SP(N)
      DOUBLE PRECISION LKDOT
      EXTERNAL LKDOT
      DOUBLE PRECISION STRETCH
C
      IF (C .EQ. ZERO) RETURN
      CALL LK_TRANSPOSED_TIMES(N, S, Z, P)
      CALL LK_FACTOR_TIMES(N, S, P, SP)
      STRETCH = SQRT(ONE + C*LKDOT(N, P, P))
      CALL LK_ADD_OUTER(N, S, -C/(STRETCH*(ONE + STRETCH)), SP, P)
      END

      SUBROUTINE LK_ADD_OUTER(N, S, C, A, B)
C
C     Add C*A*B' to S.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION S(N,N), C, A(N), B(N)
      INTEGER I, J
C
      DO J = 1, N
         DO I = 1, N
            S(I,J) = S(I,J) + (C*B(J))*A(I)
         END DO
      END DO
      END

      SUBROUTINE LK_FACTOR_TIMES(N, S, X, Y)
C
C     Set Y = S*X.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION S(N,N), X(N), Y(N)
      INTEGER I, J
C
      DO I = 1, N
         Y(I) = ZERO
      END DO
      DO J = 1, N
         DO I = 1, N
            Y(I) = Y(I) + S(I,J)*X(J)
         END DO
      END DO
      END

      SUBROUTINE LK_TRANSPOSED_TIMES(N, S, X, Y)
C
C     Set Y = S'X.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION S(N,N), X(N), Y(N)
      DOUBLE PRECISION LKDOT
      EXTERNAL LKDOT
      INTEGER J
C
      DO J = 1, N
         Y(J) = LKDOT(N, S(1,J), X)
      END DO
      END
