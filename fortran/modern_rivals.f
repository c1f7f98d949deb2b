      SUBROUTINE LKRIVL(METHOD, N, V, U, W, Z, YD, YHY, C)
C
C     Step 19 for any METHOD, with the arguments of LKHOSH.  DFP and
C     BFGS are (1.1) with P = I, and are each other's duals.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER METHOD, N
      DOUBLE PRECISION V(N), U(N), W(N), Z(N), YD, YHY, C(4)
      DOUBLE PRECISION LKDOT
      EXTERNAL LKDOT
C
      IF (METHOD .EQ. DFP) THEN
         CALL LKDUAL(N, W, Z, YD, LKDOT(N, V, Z), YHY, C(3), C(1))
      ELSE IF (METHOD .EQ. BFGS) THEN
         CALL LKDUAL(N, V, U, YD, YHY, LKDOT(N, V, Z), C(1), C(3))
      ELSE
         CALL LKHOSH(N, V, U, W, Z, YD, YHY, C)
      END IF
      END

      SUBROUTINE LKDUAL(N, D, HY, YD, YHY, DGD, OFH, OFG)
C
C     Set BFGS's weights for H and for G, and turn D into its vector.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION D(N), HY(N), YD, YHY, DGD, OFH(2), OFG(2)
      INTEGER I
C
      DO 10 I = 1, N
         D(I) = ((YHY + YD)/YD)*D(I) - HY(I)
   10 CONTINUE
      OFH(1) = 1D0/(YHY + YD)
      OFH(2) = -OFH(1)
      OFG(1) = 1D0/YD
      OFG(2) = -1D0/DGD
      END

      SUBROUTINE LKPROJ(N, U, V, TAU, ALPHA, BETA, SIGMA, PHI, P1, P2,
     $   C1, C2)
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
      DOUBLE PRECISION A, B, C, DELTA, OFU, OFV, OMEGA, ONPD, ONPHY,
     $   RATIO, THETA
C
C     P*H*Y = OFU*U + OFV*V, and P*DX = P*H*Y + V.
      OMEGA = ONE - SIGMA*SIGMA
      DELTA = BETA + ONE
      OFU = (ALPHA - SIGMA*BETA)/OMEGA
      OFV = (BETA - SIGMA*ALPHA)/OMEGA
      A = ALPHA*OFU + BETA*OFV
      B = (ALPHA + SIGMA)*OFU + DELTA*OFV
      C = B + DELTA
      THETA = ONE/(B - A)
      IF (PHI .GT. 0D0) THETA = (C - B)/(A*C - B*B)
C
C     The change is a quadratic form in these two vectors.  Complete
C     the square on its larger term.
      ONPD = (ONE + THETA*A)/B
      ONPHY = (THETA*B - ONE)/A
      IF (ABS(ONPD)*C .LT. ABS(ONPHY)*A) THEN
         CALL LKCOMB(N, OFU, U, OFV, V, P1)
         CALL LKCOMB(N, OFU, U, OFV + ONE, V, P2)
         C1 = ONPHY
         C2 = ONPD
      ELSE
         CALL LKCOMB(N, OFU, U, OFV + ONE, V, P1)
         CALL LKCOMB(N, OFU, U, OFV, V, P2)
         C1 = ONPD
         C2 = ONPHY
      END IF
      RATIO = THETA/C1
      DO 10 I = 1, N
         P1(I) = P1(I) - RATIO*P2(I)
   10 CONTINUE
      C1 = C1/TAU
      C2 = (C2 - THETA*RATIO)/TAU
      END
