      SUBROUTINE LKD75(N, X, F, G, IOPT, ROPT, TASK, J, X1, G1, X0, G0,
     $   K0, S, M, W, IW, R)
C
C     The rival in the paper's Table 3: W. C. Davidon, Optimally
C     conditioned optimization algorithms without line searches,
C     Mathematical Programming 9 (1975), 1-30.  This is a
C     reconstruction.  The formulas and the numbers of the steps are
C     those of DVDMIN in AIPS, and docs/davidon.md lists them.
C
C     Label 100 + 10*I is Davidon's Step I, which is logged as 100 + I.
C     The start, the stopping tests and the restarts are those of
C     Algorithm 6.1, and keep its numbers.
C
C     The algorithm works in the coordinates in which H is I.  There a
C     step S moves X by J*S, and the gradient is K = J'G.
C
C     N to TASK are as for STEP49, and the caller must supply G.  The
C     rest lasts between calls:
C
C     J       the square factor of H = JJ'.
C     X1, G1  the last iterate and its gradient.
C     X0, G0  the lowest point so far and its gradient.
C     K0      J'G0.
C     S       the step.
C     M       J*S during a trial, and then the part of S that H failed
C             to predict.
C     W       the vector that is carried from one update to the next.
C     IW, R   scalars, at the places that state.inc and davidon.inc
C             list.
C
C     Parts needed: part_diagnosis.f, part_differences.f,
C     part_protocol.f, part_stopping.f, part_vectors.f.
C     They include codes.inc, davidon.inc, options.inc and state.inc.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INCLUDE 'davidon.inc'
      INTEGER N, IOPT(20), TASK, IW(100)
      DOUBLE PRECISION X(N), F, G(N), ROPT(10), J(N,N), X1(N), G1(N),
     $   X0(N), G0(N), K0(N), S(N), M(N), W(N), R(240)
      LOGICAL LKFIN, LKTINY
      INTEGER LKWHY
      DOUBLE PRECISION LKDOT, LKNORM
      EXTERNAL LKDOT, LKFIN, LKNORM, LKTINY, LKWHY
      LOGICAL OK
      INTEGER I
      DOUBLE PRECISION B0, DERIV, GROWTH, KI, P, STEEP, TRIED
C
      CALL LKENTR(F, TASK, IW, R, OK)
      IF (.NOT. OK) GO TO 900
      IF (IW(RESUME) .EQ. ATREP) GO TO 20
      IF (IW(RESUME) .EQ. ATTRY) GO TO 122
C
C     Evaluate F and G at the start.
      CALL LKINIT(N, X, G, X1, G1, ROPT, IW, R, OK)
      IF (.NOT. OK) GO TO 900
      CALL LKOUTS(N, X, G, R)
      GO TO 221
C
C     Apply the paper's stopping tests.
   20 CALL LKSTOP(N, X, G, IOPT, ROPT, IW, R)
      IF (IW(ENDING) .NE. 0) GO TO 900
C
C     Set J = I and K0 = W = G at first, and again every 12N iterations
C     (inferred).
      CALL LKDUE(N, IOPT, IW, OK)
      IF (.NOT. OK) GO TO 110
      CALL LKANEW(IW, R)
      CALL LKJONE(N, J)
      CALL LKCOPY(N, G, K0)
      CALL LKCOPY(N, G, W)
C
C     Step 1.  Take S = -K0, with the slope P0 = K0'S.  Given a lower
C     bound, cut S so that -P0 is at most 4 times F's height above it.
  110 CALL LKLOG(IW, 101)
      CALL LKKEEP(N, X, G, X1, G1, R)
      CALL LKCOPY(N, X, X0)
      CALL LKCOPY(N, G, G0)
      R(FX0) = R(FX)
      CALL LKMULT(N, -ONE, K0, S)
      R(P0) = LKDOT(N, K0, S)
      R(LAMBDA) = 2D0
C     For the log, X0 lies RHO times -H*G1 from X1.
      R(RHO) = ZERO
      R(PORTN) = ONE
      R(SLOPE) = R(P0)
      STEEP = 4D0*(R(FX) - ROPT(FLOWER))
      IF (IOPT(BOUND) .EQ. 1 .AND. -R(P0) .GT. STEEP) THEN
         CALL LKDSCL(N, STEEP/(-R(P0)), S, R)
         R(P0) = -STEEP
      END IF
      CALL LKLOG(IW, 102)
C
C     Step 2.  Stop if the slope is negligible.  Else ask for F and G at
C     X = X0 + J*S.
  120 IF (.NOT. (-R(P0) .GE. EPSLON .AND. LKFIN(R(P0)))) GO TO 210
      CALL LKJMUL(N, J, S, M)
      DO 121 I = 1, N
         X(I) = X0(I) + M(I)
  121 CONTINUE
      IW(RESUME) = ATTRY
      GO TO 900
C
C     Halve the step unless F is lower, and F and G are finite (chosen).
  122 TRIED = R(RHO) + R(PORTN)
      DERIV = LKDOT(N, M, G)/R(PORTN)
      IF (IW(NTRIAL) .LT. MTRIAL) CALL LKTRY(IW, R, TRIED,
     $   TRIED*R(SLOPE), DERIV, 0)
      IF (R(FNEW) .LT. R(FX0) .AND. LKFIN(R(FNEW)) .AND. LKFIN(DERIV))
     $   GO TO 130
      R(LAMBDA) = 0.5D0
      CALL LKDSCL(N, 0.5D0, S, R)
      GO TO 120
C
C     Step 3.  K = J'G, M = S + K0 - K, and the curvature along the step
C     is B0 = K'S - P0.  Move X0 to X.  Without curvature, step on.
  130 IF (.NOT. R(FX0) .LT. R(F1)) CALL LKLOG(IW, 103)
      DO 131 I = 1, N
         KI = LKDOT(N, J(1,I), G)
         M(I) = (S(I) + K0(I)) - KI
         K0(I) = KI
  131 CONTINUE
      P = LKDOT(N, K0, S)
      B0 = P - R(P0)
      CALL LKCOPY(N, X, X0)
      CALL LKCOPY(N, G, G0)
      R(FX0) = R(FNEW)
      R(P0) = P
      R(RHO) = TRIED
C     The scalars of the trace begin at R(TAU), and B0 is the first.
      R(TAU) = B0
      IF (.NOT. B0 .GE. EPSLON) THEN
         GROWTH = R(LAMBDA)
         CALL LKDSCL(N, GROWTH, S, R)
         GO TO 120
      END IF
C
C     X is the next iterate.  The paper's test for a short step takes
C     the whole move X - X1, which is kept in X0.
      R(FX) = R(FX0)
      DO 132 I = 1, N
         X0(I) = X(I) - X1(I)
  132 CONTINUE
      CALL LKTOOK(LKTINY(LKNORM(N, X0), N, X0, X, IOPT, ROPT), IW, R)
C
C     Steps 4 to 7.  X1, G1, X0 and G0 are free until the next Step 1.
      CALL LKDUPD(N, J, K0, S, M, W, B0, X1, G1, X0, G0, R(TAU+1), IW)
      GO TO 220
C
C     Davidon stops, at X0.  Chosen: the trials say whether that is a
C     success, and the test on two short steps then ends the run.
  210 CALL LKJMUL(N, J, K0, M)
      IW(FAIL) = LKWHY(N, X1, M, IOPT, IW, R)
      IW(NSHORT) = 2
      CALL LKCOPY(N, X0, X)
      CALL LKCOPY(N, G0, G)
      R(FX) = R(FX0)
C
C     Count the iteration.
  220 CALL LKLOG(IW, 22)
      IW(K) = IW(K) + 1
  221 IW(RESUME) = ATREP
      IF (IOPT(REPORT) .EQ. SILENT) GO TO 20
C
C     Return to the caller: for a value, with an iterate, or for good.
  900 CALL LKEXIT(N, X, F, G, X1, G1, IOPT, TASK, IW, R)
      IF (TASK .EQ. DONE .AND. IW(CAUSE) .EQ. 1) CALL LKJONE(N, J)
      END

      SUBROUTINE LKDUPD(N, J, K0, S, M, W, B0, U, R, P, Q, SHOWN, IW)
C
C     Davidon's Steps 4 to 7, which change J within the plane of M and
C     W.  J to B0 are as in LKD75.  U, R, P and Q are work space.  SHOWN
C     receives the scalars for the trace, and IW the log of the steps.
C
      IMPLICIT NONE
      INCLUDE 'davidon.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION J(N,N), K0(N), S(N), M(N), W(N), B0, U(N), R(N),
     $   P(N), Q(N), SHOWN(8)
      DOUBLE PRECISION LKDOT
      EXTERNAL LKDOT
      INTEGER I, L
      DOUBLE PRECISION A, ALPHA, B, C, DELTA, GAMMA, MM, MU, NU, QK0,
     $   RR, SHARE, UM, US, UU
C
C     Step 4.  If M is negligible, H is right as it is.
      CALL LKLOG(IW, 104)
      MM = LKDOT(N, M, M)
      NU = LKDOT(N, M, S)
      MU = NU - MM
      SHOWN(1) = MM
      SHOWN(2) = NU
      SHOWN(3) = MU
      IF (.NOT. MM .GE. EPSLON) RETURN
C
C     U = W - (M'W/M'M)*M is the part of W that is orthogonal to M.  R
C     is the projection of S on U, and RR = R'R.  They are 0 if U is far
C     from orthogonal, for then it is only rounding error.
      CALL LKCOMB(N, 1D0, W, -(LKDOT(N, M, W)/MM), M, U)
      UM = LKDOT(N, M, U)
      UU = LKDOT(N, U, U)
      IF (1D6*(UM*UM) .LT. MM*UU) THEN
         US = LKDOT(N, U, S)
         CALL LKMULT(N, US/UU, U, R)
         RR = US*(US/UU)
      ELSE
         CALL LKFILL(N, 0D0, R)
         RR = 0D0
      END IF
C
C     Step 5.  B is the curvature within that plane.  If there is none,
C     take the plane of M and S, with R = S - (NU/MM)*M.
      CALL LKLOG(IW, 105)
      B = RR + MU*(NU/MM)
      IF (.NOT. B .GE. EPSLON) THEN
         CALL LKCOMB(N, 1D0, S, -(NU/MM), M, R)
         RR = B0 - MU*(NU/MM)
         B = B0
      END IF
C
C     Step 6.  Choose the best conditioned update.  With GAMMA = 0 it
C     has rank one.
      CALL LKLOG(IW, 106)
      IF (MU*NU .GE. MM*RR) THEN
         GAMMA = 0D0
         DELTA = SQRT(NU/MU)
      ELSE
         A = B - MU
         C = B + NU
         GAMMA = SQRT((1D0 - (MU*NU)/(MM*RR))/(A*B))
         IF (C .LT. A) GAMMA = -GAMMA
         DELTA = SQRT(C/A)
      END IF
C
C     Step 7.  P, Q and the next W are combinations of M and R.
      CALL LKLOG(IW, 107)
      ALPHA = (NU + MU*DELTA) + MM*(RR*GAMMA)
      SHARE = (MU*NU)/ALPHA
      CALL LKCOMB(N, DELTA - RR*GAMMA, M, GAMMA*NU, R, P)
      CALL LKCOMB(N, (1D0 + RR*GAMMA)/ALPHA, M, -((GAMMA*MU)/ALPHA), R,
     $   Q)
      CALL LKCOMB(N, RR*(1D0 + GAMMA*SHARE), M, -((1D0 + DELTA)*SHARE),
     $   R, W)
C
C     K0 = K0 + (Q'K0)*P and J = J + (J*Q)*P', with J*Q kept in U.
      QK0 = LKDOT(N, Q, K0)
      CALL LKJMUL(N, J, Q, U)
      DO 20 L = 1, N
         K0(L) = K0(L) + QK0*P(L)
         DO 10 I = 1, N
            J(I,L) = J(I,L) + U(I)*P(L)
   10    CONTINUE
   20 CONTINUE
      IF (.NOT. RR .GT. 0D0) CALL LKCOPY(N, K0, W)
      SHOWN(4) = RR
      SHOWN(5) = B
      SHOWN(6) = GAMMA
      SHOWN(7) = DELTA
      SHOWN(8) = ALPHA
      END

      SUBROUTINE LKDSCL(N, C, S, R)
C
C     Multiply the step S, and so its slope R(P0), by C.
C
      IMPLICIT NONE
      INCLUDE 'davidon.inc'
      INTEGER N
      DOUBLE PRECISION C, S(N), R(240)
      CALL LKSCAL(N, C, S)
      R(P0) = C*R(P0)
      R(PORTN) = C*R(PORTN)
      END

      SUBROUTINE LKJONE(N, J)
C
C     Set J = I.
C
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION J(N,N)
      DO 10 I = 1, N
         CALL LKFILL(N, 0D0, J(1,I))
         J(I,I) = 1D0
   10 CONTINUE
      END

      SUBROUTINE LKJMUL(N, J, S, Y)
C
C     Set Y = J*S.
C
      IMPLICIT NONE
      INTEGER N, I, L
      DOUBLE PRECISION J(N,N), S(N), Y(N)
      CALL LKFILL(N, 0D0, Y)
      DO 20 L = 1, N
         DO 10 I = 1, N
            Y(I) = Y(I) + J(I,L)*S(L)
   10    CONTINUE
   20 CONTINUE
      END
