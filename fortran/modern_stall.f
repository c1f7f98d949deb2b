      SUBROUTINE LKSTAL(N, X, G, IOPT, VEC, IW, R)
C
C     The stall: act on a failed search, or if IW(FAIL) is 0 on a claim
C     of convergence.  Try each remedy once: sharper differences,
C     measuring the noise, the check, and a restart.
C
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LKADAP
      INTEGER LKLAST
      DOUBLE PRECISION LKGAP
      EXTERNAL LKADAP, LKGAP, LKLAST
      INTEGER K, ENDING, RESUME, KRESET, CAUSE, CENTRL, KIND, CHECKD,
     $   MEASRD, NCHECK, AIMING, CHECK, FORWRD
      PARAMETER (K = 1, ENDING = 4, RESUME = 6, KRESET = 9, CAUSE = 10,
     $   CENTRL = 17, KIND = 27, CHECKD = 28, MEASRD = 30, NCHECK = 32,
     $   AIMING = 9, CHECK = 12, FORWRD = 0)
      DOUBLE PRECISION ZERO
      PARAMETER (ZERO = 0D0)
C
      IW(CENTRL) = 1
      IF (LKADAP(IOPT) .AND. IW(KIND) .EQ. FORWRD) THEN
         CALL LKAGIN(N, X, G, IOPT, VEC, IW, R)
      ELSE IF (IW(MEASRD) .EQ. 0 .AND. LKGAP(IW, R) .NE. ZERO) THEN
         CALL LKLIST(LKGAP(IW, R), N, X, IOPT, VEC, IW)
      ELSE IF (IW(CHECKD) .EQ. 0 .AND. IW(NCHECK) .LT. 3) THEN
         IW(RESUME) = CHECK
      ELSE IF (IW(KRESET) .EQ. IW(K)) THEN
         IW(ENDING) = LKLAST(IW, R)
      ELSE
         IW(CAUSE) = 21
         IW(RESUME) = AIMING
      END IF
      END

      SUBROUTINE LKAGIN(N, X, G, IOPT, VEC, IW, R)
C
C     Take the gradient at X again, by central differences, and aim.
C
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      INTEGER KIND, REDONE, MIDDLE
      PARAMETER (KIND = 27, REDONE = 4, MIDDLE = 1)
      IW(KIND) = MIDDLE
      CALL LKLAND(REDONE, N, X, G, IOPT, VEC, IW, R)
      END

      SUBROUTINE LKLIST(GAP, N, X, IOPT, VEC, IW)
C
C     Begin to measure the noise, at points DX apart.  That is GAP*S,
C     and a few units in every variable's last place, to stir all the
C     rounding.
C
      INTEGER N, IOPT(20), IW(100), I
      DOUBLE PRECISION GAP, X(N), VEC(N,*)
      LOGICAL LKOUT
      EXTERNAL LKOUT
      INTEGER BOXED, RESUME, MEASRD, NTRY, X1, S, DX, HELD, ATNOIS
      PARAMETER (BOXED = 17, RESUME = 6, MEASRD = 30, NTRY = 37, X1 = 2,
     $   S = 4, DX = 9, HELD = 18, ATNOIS = 5)
      DOUBLE PRECISION ZERO, ONE, EPS
      PARAMETER (ZERO = 0D0, ONE = 1D0, EPS = 2.220446049250313D-16)
      CALL LKCOMB(N, GAP, VEC(1,S), 5D0*EPS, VEC(1,X1), VEC(1,DX))
      DO 10 I = 1, N*IOPT(BOXED)
         IF (VEC(I,HELD) .NE. ZERO .OR. LKOUT(N, VEC, I, VEC(I,X1) +
     $      10D0*VEC(I,DX))) VEC(I,DX) = ZERO
   10 CONTINUE
      CALL LKCOMB(N, ONE, VEC(1,X1), ONE, VEC(1,DX), X)
      IW(MEASRD) = 1
      IW(NTRY) = 0
      IW(RESUME) = ATNOIS
      END

      SUBROUTINE LKHEAR(N, X, G, IOPT, VEC, IW, R)
C
C     Put a value in R(TABLE).  After the last, set the noise, and redo
C     whatever was sized for a very different one.
C
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LKADAP
      DOUBLE PRECISION LKERR, LKLEVL
      EXTERNAL LKADAP, LKERR, LKLEVL
      INTEGER RESUME, CAUSE, CHECKD, NTRY, FX, NOISE, FNEW, NOISEF,
     $   TABLE, X1, G1, DX, SPAN, MOVING
      PARAMETER (RESUME = 6, CAUSE = 10, CHECKD = 28, NTRY = 37, FX = 1,
     $   NOISE = 11, FNEW = 30, NOISEF = 31, TABLE = 51, X1 = 2, G1 = 3,
     $   DX = 9, SPAN = 14, MOVING = 10)
      DOUBLE PRECISION ZERO, ONE
      PARAMETER (ZERO = 0D0, ONE = 1D0)
      DOUBLE PRECISION OLD
C
      R(TABLE + IW(NTRY)) = R(FNEW)
      IW(NTRY) = IW(NTRY) + 1
      IF (IW(NTRY) .LT. 10) THEN
         CALL LKCOMB(N, ONE, VEC(1,X1), DBLE(IW(NTRY) + 1), VEC(1,DX),
     $      X)
         RETURN
      END IF
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      OLD = LKERR(R)
      R(NOISE) = LKLEVL(R(FX), R(TABLE))
      R(NOISEF) = R(FX)
      IW(RESUME) = MOVING
      IF (.NOT. (LKERR(R) .GT. 10D0*OLD .OR. OLD .GT. 10D0*LKERR(R)))
     $   RETURN
      IW(CHECKD) = 0
      IF (.NOT. LKADAP(IOPT)) RETURN
C     If the differences were all noise, so is what H learnt from them.
      IF (LKERR(R) .GT. 1D6*OLD) THEN
         CALL LKFILL(N, ZERO, VEC(1,SPAN))
         IW(CAUSE) = 21
      END IF
      CALL LKAGIN(N, X, G, IOPT, VEC, IW, R)
      END
