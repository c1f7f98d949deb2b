C     The product form of Section 4: H = SS', with S square.

      SUBROUTINE LKSUPD(N, S, V, U, W, Z, TAU, ALPHA, BETA, SIGMA, PHI,
     $   Q, A, B)
C
C     The update (4.2), from the vectors and scalars of Step 16:
C     S := S + A*(S'B)'/LAMBDA, where A is S times the paper's vector
C     a , and S'B is its b .  W, A and B are destroyed.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION S(N,N), V(N), U(N), W(N), Z(N), TAU, ALPHA, BETA,
     $   SIGMA, PHI, Q, A(N), B(N)
      DOUBLE PRECISION HEAD, RTPHI, TAIL
C
C     Either root of PHI gives the same H.  Take the one that keeps
C     LAMBDA from cancelling.
      HEAD = (BETA + 1D0) + BETA*SQRT(Q)
      TAIL = BETA*SIGMA - ALPHA
      RTPHI = SQRT(PHI)
      IF (HEAD*TAIL .LT. 0D0) RTPHI = -RTPHI
      CALL LKCOMB(N, 1D0, V, RTPHI, U, A)
      CALL LKCOMB(N, SQRT(Q), W, -(RTPHI*Q), Z, B)
      CALL LKSTMU(N, S, B, W)
      CALL LKSOUT(N, S, 1D0/(TAU*(HEAD + TAIL*RTPHI)), A, W)
      END

      SUBROUTINE LKSADD(N, S, C, Z, P, SP)
C
C     Add C*Z*Z' to the inverse of H: S := S*(I + T*P*P'), with P = S'Z.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION S(N,N), C, Z(N), P(N), SP(N)
      DOUBLE PRECISION LKDOT
      EXTERNAL LKDOT
      DOUBLE PRECISION ROOT
C
      IF (C .EQ. 0D0) RETURN
      CALL LKSTMU(N, S, Z, P)
      CALL LKSMUL(N, S, P, SP)
      ROOT = SQRT(1D0 + C*LKDOT(N, P, P))
      CALL LKSOUT(N, S, -C/(ROOT*(1D0 + ROOT)), SP, P)
      END

      SUBROUTINE LKSOUT(N, S, C, A, B)
C
C     Add C*A*B' to S.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION S(N,N), C, A(N), B(N)
      INTEGER I, J
C
      DO 20 J = 1, N
         DO 10 I = 1, N
            S(I,J) = S(I,J) + (C*B(J))*A(I)
   10    CONTINUE
   20 CONTINUE
      END

      SUBROUTINE LKSMUL(N, S, X, Y)
C
C     Set Y = S*X.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION S(N,N), X(N), Y(N)
      INTEGER I, J
C
      DO 10 I = 1, N
         Y(I) = 0D0
   10 CONTINUE
      DO 30 J = 1, N
         DO 20 I = 1, N
            Y(I) = Y(I) + S(I,J)*X(J)
   20    CONTINUE
   30 CONTINUE
      END

      SUBROUTINE LKSTMU(N, S, X, Y)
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
      DO 10 J = 1, N
         Y(J) = LKDOT(N, S(1,J), X)
   10 CONTINUE
      END
