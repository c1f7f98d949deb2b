      SUBROUTINE UPDATE(M, PROJCT, GUARD, N, S, G1, U, Z, L, DX, Y, HY,
     $   GD, V, W, C, TAU, ALPHA, BETA, SIGMA, OMEGA, A, B, D, PHI, Q,
     $   STEPS, CAUSE)
C
C     Steps 6 to 19 of Algorithm 6.1: the update without projections.
C     Label 10*I is Step I, and the names are the paper's, but that Y is
C     the change in the gradient.  Tests are written so that NaN fails.
C
C     PROJCT  write the change in H as Davidon's (1.1), with M = 5.
C     GUARD   take tiny OMEGA, BETA and DELTA for zero, and use Step 18
C             where Steps 6, 8 and 15 would restart.
C     S       -H*G1.
C     HY, GD  on entry, H*Y and G*DX.
C     V, HY, W, GD, C   on exit, the update, as REVISE describes it.
C     CAUSE   on exit, the step that calls for a restart, or 0.
C
C     Routines called: BROYDN, CHOOSE, PROJEC.
C
      LOGICAL PROJCT, GUARD
      INTEGER M, N, L, STEPS(60), CAUSE
      DOUBLE PRECISION S(N), G1(N), U(N), Z(N), DX(N), Y(N), HY(N),
     $   GD(N), V(N), W(N), C(4), TAU, ALPHA, BETA, SIGMA, OMEGA, A, B,
     $   D, PHI, Q
      DOUBLE PRECISION CHOOSE, VINNER
      EXTERNAL CHOOSE, VINNER
      INTEGER HOSHIN
      PARAMETER (HOSHIN = 5)
      DOUBLE PRECISION ZERO, ONE, PHIMAX, SMALL
      PARAMETER (ZERO = 0D0, ONE = 1D0, PHIMAX = 1D4, SMALL = 1D-8)
      INTEGER I
      DOUBLE PRECISION DELTA, EPSLON, FLOOR, GAMMA, LAMBDA, YV
C
C     Step 6.
      CALL LOGSTP(STEPS, 6)
      CALL VCOMB(N, ONE, DX, -ONE, HY, V)
      CALL VCOMB(N, ONE, GD, -ONE, Y, W)
      TAU = VINNER(N, V, W)
      CAUSE = 6
      IF (.NOT. TAU .GT. ZERO) GO TO 40
C
C     Step 7.
   70 CALL LOGSTP(STEPS, 7)
      EPSLON = VINNER(N, U, Z)
      IF (EPSLON .GT. ZERO) GO TO 90
C
C     Step 8.  U is zero or parallel to V.  Try the pair (H*G1, G1).
   80 CALL LOGSTP(STEPS, 8)
      CAUSE = 8
      IF (L .EQ. 0) GO TO 40
   81 L = 0
      CALL VMULT(N, -ONE, S, U)
      CALL VCOPY(N, G1, Z)
      GO TO 70
C
C     Step 9.  Scale the pair so that EPSLON = TAU.
   90 CALL LOGSTP(STEPS, 9)
      LAMBDA = SQRT(TAU/EPSLON)
      CALL VSCALE(N, LAMBDA, U)
      CALL VSCALE(N, LAMBDA, Z)
      YV = VINNER(N, Y, V)
      IF (YV .EQ. ZERO) GO TO 180
      IF (GUARD) THEN
         FLOOR = SMALL*VINNER(N, Y, DX)
         IF (ABS(YV) .LE. FLOOR .OR. ABS(YV + TAU) .LE. FLOOR) GO TO 180
      END IF
C
C     Step 10.  From here on the scalars are in units of TAU.
      CALL LOGSTP(STEPS, 10)
      ALPHA = VINNER(N, Y, U)/TAU
      BETA = YV/TAU
      SIGMA = VINNER(N, U, W)/TAU
      GAMMA = ALPHA + SIGMA
      DELTA = BETA + ONE
      OMEGA = ONE - SIGMA*SIGMA
      IF (.NOT. OMEGA .GT. ZERO) GO TO 80
      IF (GUARD .AND. OMEGA .LE. SMALL) GO TO 80
C
C     Step 11.  No choice of PHI keeps H positive definite unless
C     B + D is positive (Theorem 2.1).
      CALL LOGSTP(STEPS, 11)
      A = (BETA*BETA)*OMEGA
      B = (BETA*DELTA)*OMEGA
      D = (BETA*SIGMA - ALPHA)**2
      IF (B + D .GT. ZERO) GO TO 130
C
C     Step 12.
  120 CALL LOGSTP(STEPS, 12)
      IF (L .EQ. 0) GO TO 180
      GO TO 81
C
C     Step 13.
  130 CALL LOGSTP(STEPS, 13)
      IF (PROJCT) THEN
         PHI = CHOOSE(5, A, B, D, BETA*DELTA)
      ELSE
         PHI = CHOOSE(M, A, B, D, BETA*DELTA)
      END IF
      IF (PHI .GE. ZERO .AND. PHI .LE. PHIMAX) GO TO 150
C
C     Step 14.  The rank-one update is safe if BETA*DELTA is positive.
      CALL LOGSTP(STEPS, 14)
      IF (.NOT. BETA*DELTA .GT. ZERO) GO TO 120
      PHI = ZERO
C
C     Step 15.  Q is the factor by which det H grows (Lemma 2.1).
  150 CALL LOGSTP(STEPS, 15)
      Q = (DELTA - PHI*(B + D))/BETA
      CAUSE = 15
      IF (.NOT. Q .GT. ZERO) GO TO 40
C
C     Step 16.  This is (1.2) for H and (3.1) for G.  Z is divided by Q
C     here, to stay equal to G*U, so PSI = PHI/Q becomes PHI*Q.
      CALL LOGSTP(STEPS, 16)
      CAUSE = 0
      L = 1
      IF (PROJCT) CALL PROJEC(N, U, V, TAU, ALPHA, BETA, SIGMA, PHI, DX,
     $                        HY, C(1), C(2))
      DO 161 I = 1, N
         U(I) = BETA*U(I) - ALPHA*V(I)
         Z(I) = (DELTA*Z(I) - GAMMA*W(I))/Q
         GD(I) = Z(I)
  161 CONTINUE
      C(3) = -ONE/(TAU*DELTA)
      C(4) = (PHI*Q)/(TAU*DELTA)
      IF (PROJCT) THEN
         CALL VCOPY(N, DX, V)
      ELSE
         CALL VCOPY(N, U, HY)
         C(1) = ONE/(TAU*BETA)
         C(2) = -PHI/(TAU*BETA)
      END IF
      RETURN
C
C     Step 4 is the caller's.
   40 IF (.NOT. GUARD) RETURN
C
C     Steps 18 and 19.  Fall back on Hoshino's update (6.1).
  180 L = 0
      CALL BROYDN(HOSHIN, N, DX, Y, HY, GD, V, W, C, STEPS, CAUSE)
      END

      DOUBLE PRECISION FUNCTION CHOOSE(M, A, B, D, BETDEL)
C
C     Return PHI from Table 1 with TAU = 1, as note 4 of Section 6
C     selects it.  BETDEL is BETA*DELTA.
C
      INTEGER M
      DOUBLE PRECISION A, B, D, BETDEL
C
      IF (M .EQ. 1) THEN
         CHOOSE = D/((A + D)*(B + D))
      ELSE IF (M .EQ. 2) THEN
         CHOOSE = D/((B + D)*(B + D))
      ELSE IF (M .EQ. 3) THEN
         CHOOSE = (2D0*D)/(((A + B) + 2D0*D)*(B + D))
      ELSE IF (M .EQ. 4) THEN
         CHOOSE = 1D0/(B + D)
      ELSE
         CHOOSE = (D - B)/((A + D)*(B + D))
         IF (M .EQ. 5 .AND. CHOOSE .LT. 0D0) CHOOSE = 0D0
         IF (M .EQ. 6 .AND. BETDEL .GT. 0D0) CHOOSE = 0D0
      END IF
      END
