C     The updates of Table 3 that the paper compares itself with.

      SUBROUTINE LK_CLASSICAL(METHOD, YD, YHY, N, VEC, C)
C
C     Step 19: set the update of DFP or of BFGS if that is the METHOD,
C     and else Hoshino's.  The first two are (1.1) with P = I, and are
C     each other's duals.  YD and YHY are Y'DX and Y'HY.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N
      DOUBLE PRECISION YD, YHY, VEC(N,*), C(4)
      DOUBLE PRECISION DGD
C
      CALL LKCOPY(N, VEC(1,DX), VEC(1,V))
      CALL LKCOPY(N, VEC(1,Y), VEC(1,W))
      IF (METHOD .EQ. DFP) THEN
         DGD = LKDOT(N, VEC(1,DX), VEC(1,GD))
         CALL LK_DUAL_TERMS(N, VEC(1,W), VEC(1,GD), YD, DGD, YHY, C(3),
     $      C(1))
      ELSE IF (METHOD .EQ. BFGS) THEN
         DGD = LKDOT(N, VEC(1,DX), VEC(1,GD))
         CALL LK_DUAL_TERMS(N, VEC(1,V), VEC(1,HY), YD, YHY, DGD, C(1),
     $      C(3))
      ELSE
         CALL LKHOSH(N, VEC(1,V), VEC(1,HY), VEC(1,W), VEC(1,GD), YD,
     $      YHY, C)
      END IF
      END

      SUBROUTINE LK_DUAL_TERMS(N, D, HY, YD, YHY, DGD, OF_H, OF_G)
C
C     Set BFGS's weights for H and for G, and turn D into its vector.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION D(N), HY(N), YD, YHY, DGD, OF_H(2), OF_G(2)
      INTEGER I
C
      DO I = 1, N
         D(I) = ((YHY + YD)/YD)*D(I) - HY(I)
      END DO
      OF_H(1) = ONE/(YHY + YD)
      OF_H(2) = -OF_H(1)
      OF_G(1) = ONE/YD
      OF_G(2) = -ONE/DGD
      END

      SUBROUTINE LK_DAVIDON(N, U, V, TAU, ALPHA, BETA, SIGMA, PHI, P1,
     $   P2, C1, C2)
C
C     Write Davidon's change in H, (1.1) with projections and the
C     optimal THETA, as C1*P1*P1' + C2*P2*P2'.  The other arguments are
C     those of Step 15.  By Theorem 5.1 the change is that for M = 5, up
C     to rounding.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION U(N), V(N), TAU, ALPHA, BETA, SIGMA, PHI, P1(N),
     $   P2(N), C1, C2
      INTEGER I
      DOUBLE PRECISION A, B, C, DELTA, OF_U, OF_V, OMEGA, ON_PD, ON_PHY,
     $   RATIO, THETA
C
C     P*H*Y = OF_U*U + OF_V*V, and P*DX = P*H*Y + V.
      OMEGA = ONE - SIGMA*SIGMA
      DELTA = BETA + ONE
      OF_U = (ALPHA - SIGMA*BETA)/OMEGA
      OF_V = (BETA - SIGMA*ALPHA)/OMEGA
      A = ALPHA*OF_U + BETA*OF_V
      B = (ALPHA + SIGMA)*OF_U + DELTA*OF_V
      C = B + DELTA
      THETA = ONE/(B - A)
      IF (PHI .GT. ZERO) THETA = (C - B)/(A*C - B*B)
C     The change is a quadratic form in these two vectors.  Complete the
C     square on its larger term.
      ON_PD = (ONE + THETA*A)/B
      ON_PHY = (THETA*B - ONE)/A
      IF (ABS(ON_PD)*C .LT. ABS(ON_PHY)*A) THEN
         CALL LKCOMB(N, OF_U, U, OF_V, V, P1)
         CALL LKCOMB(N, OF_U, U, OF_V + ONE, V, P2)
         C1 = ON_PHY
         C2 = ON_PD
      ELSE
         CALL LKCOMB(N, OF_U, U, OF_V + ONE, V, P1)
         CALL LKCOMB(N, OF_U, U, OF_V, V, P2)
         C1 = ON_PD
         C2 = ON_PHY
      END IF
      RATIO = THETA/C1
      DO I = 1, N
         P1(I) = P1(I) - RATIO*P2(I)
      END DO
      C1 = C1/TAU
      C2 = (C2 - THETA*RATIO)/TAU
      END
