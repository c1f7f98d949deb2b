      SUBROUTINE REVISE(METHOD, M, GUARD, ONEPAS, CUBIC, SCALED, PRINTD,
     $   FRESH, N, F, G, F1, G1, ETA, H, CHANGE, DIAG, S, U, Z, L, DX,
     $   Y, HY, GD, V, W, HG, SCALAR, STEPS, CAUSE)
C
C     Revise H after the step DX, by the METHOD's own update, and set
C     S = -H*G.  If a restart is needed instead, CAUSE is the step that
C     says so.  The switches are options (see QNOPTS), PRINTD standing
C     for Step 16 as printed.  The rest is named as in ALG61.
C
C     Every update leaves its result in the same shape,
C
C         H := SCALE*H + C(1)*V*V' + C(2)*HY*HY'
C         G := G/SCALE + C(3)*W*W' + C(4)*GD*GD'
C
C     Routines called: BROYDN, CUBFAC, HSCALE, METMUL, METUPD, UPDATE.
C
      LOGICAL GUARD, ONEPAS, CUBIC, SCALED, PRINTD, FRESH
      INTEGER METHOD, M, N, L, STEPS(60), CAUSE
      DOUBLE PRECISION F, G(N), F1, G1(N), ETA, H(*), CHANGE(3),
     $   DIAG(N), S(N), U(N), Z(N), DX(N), Y(N), HY(N), GD(N), V(N),
     $   W(N), HG(N), SCALAR(12)
      DOUBLE PRECISION CUBFAC, HSCALE, VINNER
      EXTERNAL CUBFAC, HSCALE, VINNER
      INTEGER DAVIDN, DFP, HOSHIN
      PARAMETER (DAVIDN = 2, DFP = 3, HOSHIN = 5)
      INTEGER TAU, ALPHA, BETA, SIGMA, OMEGA, A, B, D, PHI, Q, OFH, OFY
      PARAMETER (TAU = 1, ALPHA = 2, BETA = 3, SIGMA = 4, OMEGA = 5,
     $   A = 6, B = 7, D = 8, PHI = 9, Q = 10, OFH = 11, OFY = 12)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
      INTEGER I
      DOUBLE PRECISION C(4), C4, SCALE, T1, T2
C
C     With S = -H*G1 at hand, H*Y follows from H*G.  Then one pass over
C     H serves a whole iteration: it also applies the last update.
      IF (ONEPAS) THEN
         CALL METMUL(METHOD, N, H, CHANGE, V, HY, G, HG, W)
         CALL VCOMB(N, ONE, HG, ONE, S, HY)
      ELSE
         CALL METMUL(METHOD, N, H, CHANGE, V, HG, Y, HY, W)
      END IF
C
      IF (CUBIC) THEN
         SCALAR(OFY) = CUBFAC(N, F, G, F1, G1, DX, Y, ETA)
         CALL VSCALE(N, SCALAR(OFY), Y)
         CALL VSCALE(N, SCALAR(OFY), HY)
      END IF
      SCALE = ONE
      IF (SCALED) THEN
         SCALE = HSCALE(VINNER(N, Y, HY), VINNER(N, DX, GD), FRESH)
         SCALAR(OFH) = SCALE
         CALL VSCALE(N, SCALE, HY)
         CALL VSCALE(N, ONE/SCALE, GD)
         CALL VSCALE(N, ONE/SCALE, Z)
         CALL VSCALE(N, ONE/SCALE, G1)
         CALL VSCALE(N, ONE/SCALE, DIAG)
      END IF
C
      IF (METHOD .GE. DFP .AND. METHOD .LE. HOSHIN) THEN
         CALL BROYDN(METHOD, N, DX, Y, HY, GD, V, W, C, STEPS, CAUSE)
      ELSE
         CALL UPDATE(M, METHOD .EQ. DAVIDN, GUARD, N, S, G1, U, Z, L,
     $      DX, Y, HY, GD, V, W, C, SCALAR(TAU), SCALAR(ALPHA),
     $      SCALAR(BETA), SCALAR(SIGMA), SCALAR(OMEGA), SCALAR(A),
     $      SCALAR(B), SCALAR(D), SCALAR(PHI), SCALAR(Q), STEPS, CAUSE)
      END IF
      IF (CAUSE .NE. 0) RETURN
C
C     Steps 16 and 19 adjust the diagonal of G.  Step 16 as printed has
C     PSI = PHI/Q where PHI*Q is right.
      C4 = C(4)
      IF (PRINTD .AND. L .EQ. 1) C4 = (C4/SCALAR(Q))/SCALAR(Q)
      DO 10 I = 1, N
         DIAG(I) = DIAG(I) + (C(3)*(W(I)*W(I)) + C4*(GD(I)*GD(I)))
   10 CONTINUE
      CALL METUPD(METHOD, N, H, CHANGE, SCALE, C, V, HY, W, GD,
     $   L .EQ. 1, SCALAR(TAU), SCALAR(ALPHA), SCALAR(BETA),
     $   SCALAR(SIGMA), SCALAR(PHI), SCALAR(Q), DX, Y)
C
C     Step 17, or Step 5 after Step 19.
      IF (L .EQ. 1) CALL LOGSTP(STEPS, 17)
      IF (L .EQ. 0) CALL LOGSTP(STEPS, 5)
      IF (ONEPAS) THEN
         T1 = C(1)*VINNER(N, V, G)
         T2 = C(2)*VINNER(N, HY, G)
         DO 20 I = 1, N
            S(I) = (-SCALE)*HG(I) - (T1*V(I) + T2*HY(I))
   20    CONTINUE
      ELSE
         CALL METMUL(METHOD, N, H, CHANGE, V, HY, G, S, W)
         CALL VSCALE(N, -ONE, S)
      END IF
      END
