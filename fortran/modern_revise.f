      SUBROUTINE LKREVI(METHOD, N, X, G, IOPT, H, VEC, IW, R)
C
C     Revise H after a step, and set S = -H*G, unless IW(CAUSE) calls
C     for a restart instead.  DX, Y and GD hold the step, the change in
C     the gradient, and G*DX.
C
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,15), R(240)
      DOUBLE PRECISION LKCLIP, LKCUBF, LKDOT, LKFIT
      EXTERNAL LKCLIP, LKCUBF, LKDOT, LKFIT
      INTEGER SEARCH, SCALED, CUBIC, ONEPAS, DOGLEG, L, CAUSE, FRESH,
     $   FX, F1, ETA, CHANGE, OFH, OFY, DIAG, G1, S, Z, V, W, DX, Y, HY,
     $   GD, HG
      PARAMETER (SEARCH = 6, SCALED = 8, CUBIC = 9, ONEPAS = 11,
     $   DOGLEG = 3, L = 8, CAUSE = 10, FRESH = 11, FX = 1, F1 = 3,
     $   ETA = 6, CHANGE = 12, OFH = 81, OFY = 82, DIAG = 1, G1 = 3,
     $   S = 4, Z = 6, V = 7, W = 8, DX = 9, Y = 10, HY = 11, GD = 12,
     $   HG = 13)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
      INTEGER I
      DOUBLE PRECISION C(4), SCALE, T1, T2
C
C     With S = -H*G1 at hand, H*Y follows from H*G.  Then one pass over
C     H serves a whole iteration: it also applies the last update.
      IF (IOPT(ONEPAS) .EQ. 1) THEN
         CALL LKHMUL(METHOD, N, H, R(CHANGE), VEC(1,V), VEC(1,HY), G,
     $      VEC(1,HG), VEC(1,W))
         CALL LKCOMB(N, ONE, VEC(1,HG), ONE, VEC(1,S), VEC(1,HY))
      ELSE
         CALL LKHMUL(METHOD, N, H, R(CHANGE), VEC(1,V), VEC(1,HG),
     $      VEC(1,Y), VEC(1,HY), VEC(1,W))
      END IF
      IF (IOPT(CUBIC) .EQ. 1) THEN
         R(OFY) = LKCUBF(N, R(FX), G, R(F1), VEC(1,G1), VEC(1,DX),
     $      VEC(1,Y), R(ETA))
         CALL LKSCAL(N, R(OFY), VEC(1,Y))
         CALL LKSCAL(N, R(OFY), VEC(1,HY))
      END IF
      SCALE = ONE
      IF (IOPT(SCALED) .EQ. 1 .OR. (IW(FRESH) .EQ. 1 .AND.
     $   IOPT(SEARCH) .EQ. DOGLEG)) THEN
         SCALE = LKFIT(N, VEC(1,DX), VEC(1,Y), VEC(1,HY), VEC(1,GD))
C        The update soon corrects an H that is too large, unaided.
         IF (IW(FRESH) .EQ. 0) SCALE = LKCLIP(SCALE, ONE, 100D0)
         R(OFH) = SCALE
         CALL LKSCAL(N, SCALE, VEC(1,HY))
         CALL LKSCAL(N, ONE/SCALE, VEC(1,GD))
         CALL LKSCAL(N, ONE/SCALE, VEC(1,Z))
         CALL LKSCAL(N, ONE/SCALE, VEC(1,G1))
         CALL LKSCAL(N, ONE/SCALE, VEC(1,DIAG))
      END IF
C
      CALL LKCORR(METHOD, N, X, IOPT, VEC, C, IW, R)
      IF (IW(CAUSE) .NE. 0) RETURN
      IW(FRESH) = 0
      CALL LKGII(N, VEC(1,DIAG), C, VEC(1,W), VEC(1,GD), IOPT, IW, R)
      CALL LKHUPD(METHOD, N, H, VEC, SCALE, C, IW, R)
C
      IF (IOPT(ONEPAS) .EQ. 1) THEN
         T1 = C(1)*LKDOT(N, VEC(1,V), G)
         T2 = C(2)*LKDOT(N, VEC(1,HY), G)
         DO 10 I = 1, N
            VEC(I,S) = (-SCALE)*VEC(I,HG) - (T1*VEC(I,V) + T2*VEC(I,HY))
   10    CONTINUE
      ELSE
         CALL LKHMUL(METHOD, N, H, R(CHANGE), VEC(1,V), VEC(1,HY), G,
     $      VEC(1,S), VEC(1,W))
         CALL LKSCAL(N, -ONE, VEC(1,S))
      END IF
      IF (IW(L) .EQ. 1) CALL LKLOG(IW, 17)
      IF (IW(L) .EQ. 0) CALL LKPAIR(N, G, VEC, IW)
      END

      SUBROUTINE LKCORR(METHOD, N, X, IOPT, VEC, C, IW, R)
C
C     Steps 6 to 19.  Leave the METHOD's correction as LKHUPD takes it.
C     With safeguards, Step 18 stands in for the restarts, and for a
C     Step 16 whose OMEGA, BETA or DELTA is nearly 0.
C
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,15), C(4), R(240)
      DOUBLE PRECISION LKDOT
      EXTERNAL LKDOT
      INTEGER M, GUARD, DAVIDN, DFP, HOSHIN, CAUSE, TAU, ALPHA, BETA,
     $   SIGMA, OMEGA, PHI, X1, G1, S, U, Z, V, W, DX, Y, HY, GD
      PARAMETER (M = 1, GUARD = 10, DAVIDN = 2, DFP = 3, HOSHIN = 5,
     $   CAUSE = 10, TAU = 71, ALPHA = 72, BETA = 73, SIGMA = 74,
     $   OMEGA = 75, PHI = 79, X1 = 2, G1 = 3, S = 4, U = 5, Z = 6,
     $   V = 7, W = 8, DX = 9, Y = 10, HY = 11, GD = 12)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
      LOGICAL OK
      DOUBLE PRECISION SMALL
      PARAMETER (SMALL = 1D-8)
      INTEGER NEXT, ROW
      DOUBLE PRECISION FIRSTC(2), YD, YHY
C
      IF (METHOD .GE. DFP .AND. METHOD .LE. HOSHIN) GO TO 180
      ROW = IOPT(M)
      IF (METHOD .EQ. DAVIDN) ROW = 5
      CALL LKCOPY(N, VEC(1,HY), VEC(1,V))
      CALL LKCOPY(N, VEC(1,GD), VEC(1,W))
      NEXT = 6
   70 CALL LKSCLR(NEXT, ROW, N, X, VEC(1,X1), VEC(1,Y), VEC(1,U),
     $   VEC(1,Z), VEC(1,V), VEC(1,W), IW, R)
      IF (NEXT .EQ. 7) THEN
         CALL LKMULT(N, -ONE, VEC(1,S), VEC(1,U))
         CALL LKCOPY(N, VEC(1,G1), VEC(1,Z))
         GO TO 70
      END IF
      IF (IOPT(GUARD) .EQ. 1) THEN
         IW(CAUSE) = 0
         IF (NEXT .NE. 16) GO TO 180
         IF (MIN(ABS(R(BETA)), ABS(R(BETA) + ONE))*R(TAU) .LE. SMALL*
     $      LKDOT(N, VEC(1,Y), VEC(1,DX))) GO TO 180
         NEXT = 8
         IF (R(OMEGA) .LE. SMALL) GO TO 70
      END IF
      IF (NEXT .EQ. 4) RETURN
      IF (NEXT .EQ. 18) GO TO 180
C
      IF (METHOD .EQ. DAVIDN) CALL LKPROJ(N, VEC(1,U), VEC(1,V), R(TAU),
     $   R(ALPHA), R(BETA), R(SIGMA), R(PHI), VEC(1,DX), VEC(1,HY),
     $   FIRSTC(1), FIRSTC(2))
      CALL LKBASE(N, VEC(1,U), VEC(1,Z), VEC(1,V), VEC(1,W), C, IW, R)
      CALL LKCOPY(N, VEC(1,Z), VEC(1,GD))
      IF (METHOD .EQ. DAVIDN) THEN
         CALL LKCOPY(N, VEC(1,DX), VEC(1,V))
         CALL LKCOPY(2, FIRSTC, C)
      ELSE
         CALL LKCOPY(N, VEC(1,U), VEC(1,HY))
      END IF
      RETURN
C
  180 CALL LKCURV(N, VEC(1,DX), VEC(1,Y), VEC(1,HY), YD, YHY, IW, OK)
      IF (.NOT. OK) RETURN
      CALL LKCOPY(N, VEC(1,DX), VEC(1,V))
      CALL LKCOPY(N, VEC(1,Y), VEC(1,W))
      CALL LKRIVL(METHOD, N, VEC(1,V), VEC(1,HY), VEC(1,W), VEC(1,GD),
     $   YD, YHY, C)
      END

      SUBROUTINE LKPAIR(N, G, VEC, IW)
C
C     Step 5, once S = -H*G: begin a new pair (U, Z).
C
      INTEGER N, IW(100)
      DOUBLE PRECISION G(N), VEC(N,15)
      INTEGER L, S, U, Z
      PARAMETER (L = 8, S = 4, U = 5, Z = 6)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
      CALL LKLOG(IW, 5)
      IW(L) = 0
      CALL LKMULT(N, -ONE, VEC(1,S), VEC(1,U))
      CALL LKCOPY(N, G, VEC(1,Z))
      END
