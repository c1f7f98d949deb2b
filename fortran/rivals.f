      SUBROUTINE BROYDN(METHOD, N, DX, Y, HY, GD, V, W, C, STEPS, CAUSE)
C
C     Steps 18 and 19, with Hoshino's update as in the paper, or with
C     DFP's or BFGS's: (1.1) with P = I.  The arguments are as in
C     UPDATE.  DFP and BFGS are each other's duals, and Hoshino's
C     update is its own.
C
      INTEGER METHOD, N, STEPS(60), CAUSE
      DOUBLE PRECISION DX(N), Y(N), HY(N), GD(N), V(N), W(N), C(4)
      DOUBLE PRECISION VINNER
      EXTERNAL VINNER
      INTEGER DFP, BFGS
      PARAMETER (DFP = 3, BFGS = 4)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
      INTEGER I
      DOUBLE PRECISION YHY, YD, DGD
C
C     Step 18.
      CALL LOGSTP(STEPS, 18)
      YHY = VINNER(N, Y, HY)
      YD = VINNER(N, Y, DX)
      CAUSE = 18
      IF (.NOT. (YHY .GT. 0D0 .AND. YD .GT. 0D0)) RETURN
C
C     Step 19.
      CALL LOGSTP(STEPS, 19)
      CAUSE = 0
      DGD = VINNER(N, DX, GD)
      CALL VCOPY(N, DX, V)
      CALL VCOPY(N, Y, W)
      IF (METHOD .EQ. DFP) THEN
         C(1) = ONE/YD
         C(2) = -ONE/YHY
         CALL VCOMB(N, (DGD + YD)/YD, Y, -ONE, GD, W)
         C(3) = ONE/(DGD + YD)
         C(4) = -C(3)
      ELSE IF (METHOD .EQ. BFGS) THEN
         CALL VCOMB(N, (YHY + YD)/YD, DX, -ONE, HY, V)
         C(1) = ONE/(YHY + YD)
         C(2) = -C(1)
         C(3) = ONE/YD
         C(4) = -ONE/DGD
      ELSE
         DO 10 I = 1, N
            HY(I) = DX(I) + HY(I)
            GD(I) = Y(I) + GD(I)
   10    CONTINUE
         C(1) = 2D0/YD
         C(2) = -ONE/(YHY + YD)
         C(3) = C(1)
         C(4) = -ONE/(YD + DGD)
      END IF
      END

      SUBROUTINE PROJEC(N, U, V, TAU, ALPHA, BETA, SIGMA, PHI, P1, P2,
     $                  C1, C2)
C
C     Write Davidon's change in H, (1.1) with projections and the
C     optimal THETA, as C1*P1*P1' + C2*P2*P2'.  The other arguments are
C     those of Step 15.  By Theorem 5.1 the change is that for M = 5, up
C     to rounding.
C
      INTEGER N
      DOUBLE PRECISION U(N), V(N), TAU, ALPHA, BETA, SIGMA, PHI, P1(N),
     $   P2(N), C1, C2
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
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
         CALL VCOMB(N, OFU, U, OFV, V, P1)
         CALL VCOMB(N, OFU, U, OFV + ONE, V, P2)
         C1 = ONPHY
         C2 = ONPD
      ELSE
         CALL VCOMB(N, OFU, U, OFV + ONE, V, P1)
         CALL VCOMB(N, OFU, U, OFV, V, P2)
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
