      SUBROUTINE LKREVI(METHOD, N, X, G, STAYS, IOPT, H, VEC, IW, R)
C
C     Revise H after a step, and set S = -H*G, unless IW(CAUSE) calls
C     for a restart instead.  GD holds the step's image under G.  If
C     the run STAYS at X1, the step was a lesson, and S = -H*G1.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL STAYS
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      DOUBLE PRECISION LKCUBF, LKFIT, LKGROW
      EXTERNAL LKCUBF, LKFIT, LKGROW
      INTEGER I
      DOUBLE PRECISION C(4), SCALE, T1, T2, YSCALE
C
      CALL LKCOMB(N, ONE, X, -ONE, VEC(1,X1), VEC(1,DX))
      CALL LKCOMB(N, ONE, G, -ONE, VEC(1,G1), VEC(1,Y))
C     Where Y'DX is not positive no positive definite matrix has
C     H*Y = DX.  The paper restarts, and the variants keep H.
      IF (IOPT(GUARD) .EQ. 1 .OR. IOPT(SEARCH) .EQ. DOGLEG) THEN
         IF (.NOT. LKDOT(N, VEC(1,Y), VEC(1,DX)) .GT. ZERO) THEN
            IF (STAYS) CALL LKCOPY(N, VEC(1,G1), G)
            CALL LKDIR(METHOD, N, G, H, VEC, R)
            CALL LKPAIR(N, G, VEC, IW)
            RETURN
         END IF
      END IF
      IF (IOPT(SCALED) .EQ. 1 .AND. IW(FRESH) .EQ. 1 .AND.
     $   IOPT(HAVEG) .EQ. 1) CALL LKREDO(METHOD, N, H, VEC, R)
C
C     With S = -H*G1 at hand, H*Y follows from H*G.  Then one pass over
C     H serves a whole iteration: it also applies the last update.
      IF (IOPT(ONEPAS) .EQ. 1) THEN
         CALL LKHMUL(METHOD, N, H, R, VEC(1,V), VEC(1,HY), G, VEC(1,HG),
     $      VEC(1,W))
         CALL LKCOMB(N, ONE, VEC(1,HG), ONE, VEC(1,S), VEC(1,HY))
      ELSE
         CALL LKHMUL(METHOD, N, H, R, VEC(1,V), VEC(1,HG), VEC(1,Y),
     $      VEC(1,HY), VEC(1,W))
      END IF
      YSCALE = ONE
      IF (IOPT(CUBIC) .EQ. 1) THEN
         YSCALE = LKCUBF(N, R(FX), G, R(F1), VEC(1,G1), VEC(1,DX),
     $      VEC(1,Y), R(ETA))
         R(OFY) = YSCALE
         CALL LKSCAL(N, YSCALE, VEC(1,Y))
         CALL LKSCAL(N, YSCALE, VEC(1,HY))
      END IF
      SCALE = ONE
      IF (IOPT(SCALED) .EQ. 1 .OR. (IW(FRESH) .EQ. 1 .AND.
     $   IOPT(SEARCH) .EQ. DOGLEG)) THEN
         SCALE = LKFIT(N, VEC(1,DX), VEC(1,Y), VEC(1,HY), VEC(1,GD))
         IF (IW(FRESH) .EQ. 0) SCALE = LKGROW(SCALE, YSCALE)
         R(OFH) = SCALE
         CALL LKSIZE(N, SCALE, VEC)
      END IF
C
      CALL LKCORR(METHOD, N, X, IOPT, VEC, SCALE, C, IW, R)
      IF (IW(CAUSE) .NE. 0) RETURN
      IW(FRESH) = 0
      CALL LKGII(N, VEC(1,DIAG), C, VEC(1,W), VEC(1,GD), IOPT, IW, R)
      CALL LKHUPD(METHOD, N, H, VEC, SCALE, C, IW, R)
C
      IF (STAYS) THEN
         CALL LKCOPY(N, VEC(1,G1), G)
         CALL LKMULT(N, -ONE, VEC(1,S), VEC(1,HG))
      END IF
C     S follows from HG.  After an overshoot that can cancel, so a
C     lesson takes another pass unless H is large.
      IF (IOPT(ONEPAS) .EQ. 1 .AND. (IOPT(ROOMY) .GT. 0 .OR.
     $   .NOT. STAYS)) THEN
         T1 = C(1)*LKDOT(N, VEC(1,V), G)
         T2 = C(2)*LKDOT(N, VEC(1,HY), G)
         DO 10 I = 1, N
            VEC(I,S) = (-SCALE)*VEC(I,HG) - (T1*VEC(I,V) + T2*VEC(I,HY))
   10    CONTINUE
      ELSE
         CALL LKDIR(METHOD, N, G, H, VEC, R)
      END IF
      IF (IW(L) .EQ. 1) CALL LKLOG(IW, 17)
      IF (IW(L) .EQ. 0) CALL LKPAIR(N, G, VEC, IW)
      END

      SUBROUTINE LKCORR(METHOD, N, X, IOPT, VEC, SCALE, C, IW, R)
C
C     Steps 6 to 19.  Leave the METHOD's correction as LKHUPD takes it.
C     With safeguards, Step 18 stands in for the restarts, and for a
C     Step 16 whose OMEGA, BETA or DELTA is nearly 0.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), SCALE, C(4), R(240)
      INTEGER LKROW
      EXTERNAL LKROW
      LOGICAL OK
      DOUBLE PRECISION SMALL
      PARAMETER (SMALL = 1D-8)
      INTEGER NEXT, ROW
      DOUBLE PRECISION FIRSTC(2), YD, YHY
C
      IF (METHOD .GE. DFP .AND. METHOD .LE. HOSHIN) GO TO 180
      ROW = LKROW(IOPT)
      IF (METHOD .EQ. DAVIDN) ROW = 5
      CALL LKCOPY(N, VEC(1,HY), VEC(1,V))
      CALL LKCOPY(N, VEC(1,GD), VEC(1,W))
      NEXT = 6
   70 CALL LKSCLR(NEXT, ROW, N, X, VEC(1,X1), VEC(1,Y), VEC(1,U),
     $   VEC(1,Z), VEC(1,V), VEC(1,W), IW, R)
      IF (NEXT .EQ. 7) THEN
         CALL LKMULT(N, -ONE, VEC(1,S), VEC(1,U))
         CALL LKMULT(N, ONE/SCALE, VEC(1,G1), VEC(1,Z))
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
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION G(N), VEC(N,*)
      CALL LKLOG(IW, 5)
      IW(L) = 0
      CALL LKMULT(N, -ONE, VEC(1,S), VEC(1,U))
      CALL LKCOPY(N, G, VEC(1,Z))
      END

      SUBROUTINE LKDIR(METHOD, N, G, H, VEC, R)
C
C     Set S = -H*G.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N
      DOUBLE PRECISION G(N), H(*), VEC(N,*), R(240)
      CALL LKHMUL(METHOD, N, H, R, VEC(1,V), VEC(1,HY), G, VEC(1,S),
     $   VEC(1,W))
      CALL LKSCAL(N, -ONE, VEC(1,S))
      END

      SUBROUTINE LKREDO(METHOD, N, H, VEC, R)
C
C     Let the first Y overrule the units of a fresh H.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
      INTEGER I
C
      CALL LKHINT(N, VEC(1,X1), VEC(1,Y), 10D0, VEC(1,HG))
      DO 10 I = 1, N
         VEC(I,HG) = VEC(I,HG)*VEC(I,HG)
   10 CONTINUE
      CALL LKHSET(METHOD, N, VEC(1,HG), H, R, VEC(1,DIAG))
      CALL LKDIR(METHOD, N, VEC(1,G1), H, VEC, R)
      DO 20 I = 1, N
         VEC(I,U) = -VEC(I,S)
         VEC(I,GD) = VEC(I,DX)*VEC(I,DIAG)
   20 CONTINUE
      END

      SUBROUTINE LKSIZE(N, SCALE, VEC)
C
C     Make the products with H and G those for H times SCALE.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION SCALE, VEC(N,*)
      IF (SCALE .EQ. ONE) RETURN
      CALL LKSCAL(N, SCALE, VEC(1,HY))
      CALL LKSCAL(N, ONE/SCALE, VEC(1,GD))
      CALL LKSCAL(N, ONE/SCALE, VEC(1,Z))
      CALL LKSCAL(N, ONE/SCALE, VEC(1,DIAG))
      END

      SUBROUTINE LKABSO(METHOD, N, IOPT, H, VEC, IW, R)
C
C     Learn from a step DX that was not along S, with its Y and GD, by
C     the update of BFGS.  If F did not curve upwards, longer steps are
C     due, so enlarge H instead.  U and Z are left alone.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
      DOUBLE PRECISION LKFIT
      EXTERNAL LKFIT
      DOUBLE PRECISION C(4), SCALE, YD, YHY
C
      IW(L) = 0
      YD = LKDOT(N, VEC(1,Y), VEC(1,DX))
      CALL LKHMUL(METHOD, N, H, R, VEC(1,V), VEC(1,HY), VEC(1,Y),
     $   VEC(1,HG), VEC(1,W))
      IF (.NOT. YD .GT. ZERO) THEN
         CALL LKFILL(4, ZERO, C)
         CALL LKCOPY(N, VEC(1,DX), VEC(1,V))
         CALL LKCOPY(N, VEC(1,DX), VEC(1,HY))
         CALL LKHUPD(METHOD, N, H, VEC, 10D0, C, IW, R)
         CALL LKSCAL(N, 0.1D0, VEC(1,DIAG))
         RETURN
      END IF
      SCALE = ONE
      IF (IW(FRESH) .EQ. 1) SCALE = LKFIT(N, VEC(1,DX), VEC(1,Y),
     $   VEC(1,HG), VEC(1,GD))
      CALL LKMULT(N, SCALE, VEC(1,HG), VEC(1,HY))
      YHY = LKDOT(N, VEC(1,Y), VEC(1,HY))
      IF (.NOT. YHY .GT. ZERO) RETURN
      CALL LKSCAL(N, ONE/SCALE, VEC(1,GD))
      CALL LKSCAL(N, ONE/SCALE, VEC(1,DIAG))
      CALL LKCOPY(N, VEC(1,DX), VEC(1,V))
      CALL LKCOPY(N, VEC(1,Y), VEC(1,W))
      CALL LKRIVL(BFGS, N, VEC(1,V), VEC(1,HY), VEC(1,W), VEC(1,GD), YD,
     $   YHY, C)
      IW(FRESH) = 0
      CALL LKGII(N, VEC(1,DIAG), C, VEC(1,W), VEC(1,GD), IOPT, IW, R)
      CALL LKHUPD(METHOD, N, H, VEC, SCALE, C, IW, R)
      END
