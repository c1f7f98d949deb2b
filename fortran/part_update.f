C     Steps 6 to 16 and 18 to 20 of Algorithm 6.1, for every program.
C     Label 10*I is Step I.  The names are the paper's, but that DX is
C     the step and Y the change in the gradient.  Tests are written so
C     that NaN fails them.  Step 16 leaves its weights in C:
C
C         H := H + C(1)*V*V' + C(2)*U*U'
C         G := G + C(3)*W*W' + C(4)*Z*Z'

      SUBROUTINE LKSCLR(NEXT, M, N, X, X1, Y, U, Z, V, W, IW, R)
C
C     Steps 6 to 15: the scalars of a basic iteration.
C
C     NEXT  on entry, the step to begin at: 6, 7 or 8.  On exit, the
C           step to go to: 4, with IW(CAUSE) set; 16; 18; or 7, before
C           which the caller sets U = H*G1 and Z = G1.
C     M     the formula for PHI, from LKROW.
C     Y     the change in the gradient over the step DX = X - X1.
C     U, Z  the pair, with Z = G*U.  Step 9 scales both.
C     V, W  on entry to Step 6, H*Y and G*DX.  After it, the paper's
C           V = DX - H*Y and W = G*V.
C     R     on exit, holds the scalars from R(TAU) to R(Q).
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'state.inc'
      INTEGER NEXT, M, N, IW(100)
      DOUBLE PRECISION X(N), X1(N), Y(N), U(N), Z(N), V(N), W(N), R(240)
      DOUBLE PRECISION LKDOT, LKPHI
      EXTERNAL LKDOT, LKPHI
      INTEGER I
      DOUBLE PRECISION DELTA, EPSLON, LAMBDA, YV
C
      IF (NEXT .EQ. 7) GO TO 70
      IF (NEXT .EQ. 8) GO TO 80
C
C     Step 6.  V = DX - H*Y and W = G*DX - Y.  Restart unless TAU = V'W
C     is positive.
      CALL LKLOG(IW, 6)
      DO 61 I = 1, N
         V(I) = (X(I) - X1(I)) - V(I)
         W(I) = W(I) - Y(I)
   61 CONTINUE
      R(TAU) = LKDOT(N, V, W)
      IF (R(TAU) .GT. ZERO) GO TO 70
      IW(CAUSE) = 6
      GO TO 900
C
C     Step 7.  EPSLON = U'GU is positive unless U is zero.
   70 CALL LKLOG(IW, 7)
      EPSLON = LKDOT(N, U, Z)
      IF (EPSLON .GT. ZERO) GO TO 90
C
C     Step 8.  U is zero or parallel to V.  Try the pair (H*G1, G1).
   80 CALL LKLOG(IW, 8)
      IF (IW(L) .EQ. 1) GO TO 121
      IW(CAUSE) = 8
      GO TO 900
C
C     Step 9.  Scale the pair so that EPSLON = TAU.
   90 CALL LKLOG(IW, 9)
      LAMBDA = SQRT(R(TAU)/EPSLON)
      CALL LKSCAL(N, LAMBDA, U)
      CALL LKSCAL(N, LAMBDA, Z)
      YV = LKDOT(N, Y, V)
      NEXT = 18
      IF (YV .EQ. ZERO) RETURN
C
C     Step 10.  From here on the scalars are in units of TAU.
      CALL LKLOG(IW, 10)
      R(ALPHA) = LKDOT(N, Y, U)/R(TAU)
      R(BETA) = YV/R(TAU)
      R(SIGMA) = LKDOT(N, U, W)/R(TAU)
      DELTA = R(BETA) + ONE
      R(OMEGA) = ONE - R(SIGMA)*R(SIGMA)
      IF (.NOT. R(OMEGA) .GT. ZERO) GO TO 80
C
C     Step 11.  No choice of PHI keeps H positive definite unless
C     B + D is positive (Theorem 2.1).
      CALL LKLOG(IW, 11)
      R(A) = (R(BETA)*R(BETA))*R(OMEGA)
      R(B) = (R(BETA)*DELTA)*R(OMEGA)
      R(D) = (R(BETA)*R(SIGMA) - R(ALPHA))**2
      IF (R(B) + R(D) .GT. ZERO) GO TO 130
C
C     Step 12.  Try the pair (H*G1, G1), or if this was it, Step 18.
  120 CALL LKLOG(IW, 12)
      NEXT = 18
      IF (IW(L) .EQ. 0) RETURN
  121 IW(L) = 0
      NEXT = 7
      RETURN
C
C     Step 13.  Take the PHI of Table 1 if it is from 0 to 1D4.
  130 CALL LKLOG(IW, 13)
      R(PHI) = LKPHI(M, R(A), R(B), R(D), R(BETA)*DELTA)
      IF (R(PHI) .GE. ZERO .AND. R(PHI) .LE. 1D4) GO TO 150
C
C     Step 14.  The rank-one update is safe if BETA*DELTA is positive.
      CALL LKLOG(IW, 14)
      IF (.NOT. R(BETA)*DELTA .GT. ZERO) GO TO 120
      R(PHI) = ZERO
C
C     Step 15.  Q is the factor by which det H grows (Lemma 2.1).
  150 CALL LKLOG(IW, 15)
      R(Q) = (DELTA - R(PHI)*(R(B) + R(D)))/R(BETA)
      NEXT = 16
      IF (R(Q) .GT. ZERO) RETURN
      IW(CAUSE) = 15
C
  900 NEXT = 4
      END

      INTEGER FUNCTION LKROW(IOPT)
C
C     Return M for LKPHI.  7 is M = 6 as the paper's tables have it.
C
      IMPLICIT NONE
      INCLUDE 'options.inc'
      INTEGER IOPT(20)
      LKROW = IOPT(MPHI)
      IF (LKROW .EQ. 6 .AND. IOPT(READNG) .EQ. TABLES) LKROW = 7
      END

      DOUBLE PRECISION FUNCTION LKPHI(M, A, B, D, BETDEL)
C
C     Return PHI from Table 1 with TAU = 1, as note 4 of Section 6
C     selects it.  BETDEL is BETA*DELTA.
C
      IMPLICIT NONE
      INTEGER M
      DOUBLE PRECISION A, B, D, BETDEL
C
      IF (M .EQ. 1) THEN
         LKPHI = D/((A + D)*(B + D))
      ELSE IF (M .EQ. 2) THEN
         LKPHI = D/((B + D)*(B + D))
      ELSE IF (M .EQ. 3) THEN
         LKPHI = (2D0*D)/(((A + B) + 2D0*D)*(B + D))
      ELSE IF (M .GE. 6 .AND. BETDEL .GT. 0D0) THEN
         LKPHI = 0D0
      ELSE IF (M .EQ. 4 .OR. M .EQ. 7) THEN
         LKPHI = 1D0/(B + D)
      ELSE
         LKPHI = (D - B)/((A + D)*(B + D))
         IF (M .EQ. 5 .AND. LKPHI .LT. 0D0) LKPHI = 0D0
      END IF
      END

      SUBROUTINE LKBASE(N, U, Z, V, W, C, IW, R)
C
C     Step 16: the basic iteration, (1.2) for H and (3.1) for G.  Z is
C     divided by Q here, to stay equal to G*U, so (3.1)'s PSI = PHI/Q
C     becomes PHI*Q.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'state.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION U(N), Z(N), V(N), W(N), C(4), R(240)
      INTEGER I
      DOUBLE PRECISION DELTA, GAMMA
C
      CALL LKLOG(IW, 16)
      IW(L) = 1
      GAMMA = R(ALPHA) + R(SIGMA)
      DELTA = R(BETA) + ONE
      DO 10 I = 1, N
         U(I) = R(BETA)*U(I) - R(ALPHA)*V(I)
         Z(I) = (DELTA*Z(I) - GAMMA*W(I))/R(Q)
   10 CONTINUE
      C(1) = ONE/(R(TAU)*R(BETA))
      C(2) = -R(PHI)/(R(TAU)*R(BETA))
      C(3) = -ONE/(R(TAU)*DELTA)
      C(4) = (R(PHI)*R(Q))/(R(TAU)*DELTA)
      END

      SUBROUTINE LKCURV(N, DX, Y, HY, YD, YHY, IW, OK)
C
C     Step 18.  OK means that YD = Y'DX and YHY = Y'HY are positive.  If
C     not, set IW(CAUSE) for Step 4.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'state.inc'
      LOGICAL OK
      INTEGER N, IW(100)
      DOUBLE PRECISION DX(N), Y(N), HY(N), YD, YHY
      DOUBLE PRECISION LKDOT
      EXTERNAL LKDOT
C
      CALL LKLOG(IW, 18)
      IW(L) = 0
      YHY = LKDOT(N, Y, HY)
      YD = LKDOT(N, Y, DX)
      OK = YHY .GT. ZERO .AND. YD .GT. ZERO
      IF (OK) CALL LKLOG(IW, 19)
      IF (.NOT. OK) IW(CAUSE) = 18
      END

      SUBROUTINE LKHOSH(N, DX, HY, Y, GD, YD, YHY, C)
C
C     Step 19: Hoshino's update (6.1), which is its own dual.
C
C     DX, Y    the step and the change in the gradient.
C     HY, GD   on entry, H*Y and G*DX.  On exit, DX + H*Y and Y + G*DX.
C     YD, YHY  Y'DX and Y'HY, from Step 18.
C     C        on exit, the weights of DX and HY in H, and of Y and GD
C              in G.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION DX(N), HY(N), Y(N), GD(N), YD, YHY, C(4)
      DOUBLE PRECISION LKDOT
      EXTERNAL LKDOT
      INTEGER I
C
      C(1) = 2D0/YD
      C(2) = -ONE/(YHY + YD)
      C(3) = C(1)
      C(4) = -ONE/(YD + LKDOT(N, DX, GD))
      DO 10 I = 1, N
         HY(I) = DX(I) + HY(I)
         GD(I) = Y(I) + GD(I)
   10 CONTINUE
      END

      SUBROUTINE LKGII(N, DIAG, C, W, Z, IOPT, IW, R)
C
C     Adjust the diagonal of G, as Steps 16 and 19 do.  As printed, Step
C     16 has PSI = PHI/Q, and IOPT(DIFFS) says whether to follow that.
C
      IMPLICIT NONE
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION DIAG(N), C(4), W(N), Z(N), R(240)
      INTEGER I
      DOUBLE PRECISION C4
C
      C4 = C(4)
      IF (IOPT(DIFFS) .EQ. PRINTD .AND. IW(L) .EQ. 1)
     $   C4 = (C4/R(Q))/R(Q)
      DO 10 I = 1, N
         DIAG(I) = DIAG(I) + (C(3)*(W(I)*W(I)) + C4*(Z(I)*Z(I)))
   10 CONTINUE
      END

      SUBROUTINE LKDOWN(N, S, G, COSINE, IW, R, OK)
C
C     Step 20.  OK means that -S'G is at least COSINE*|S|*|G|.  A fresh
C     H passes, since a restart could not improve it.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'state.inc'
      LOGICAL OK
      INTEGER N, IW(100)
      DOUBLE PRECISION S(N), G(N), COSINE, R(240)
      LOGICAL LKFIN
      DOUBLE PRECISION LKDOT, LKNORM
      EXTERNAL LKDOT, LKFIN, LKNORM
C
      CALL LKLOG(IW, 20)
      R(SLOPE) = LKDOT(N, S, G)
      OK = R(SLOPE) .LT. ZERO .AND. LKFIN(R(SLOPE))
      IF (OK .AND. COSINE .NE. ZERO)
     $   OK = -R(SLOPE) .GE. (COSINE*LKNORM(N, S))*LKNORM(N, G)
      IF (IW(FRESH) .EQ. 1) OK = .TRUE.
      IF (.NOT. OK) IW(CAUSE) = 20
      END
