      SUBROUTINE LKSTAL(N, X, G, IOPT, VEC, IW, R)
C
C     The stall: act on a failed search, or if IW(FAIL) is 0 on a claim
C     of convergence.  Try each remedy once: sharper differences,
C     measuring the noise, the check, and a restart.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LKADAP
      INTEGER LKLAST
      DOUBLE PRECISION LKGAP
      EXTERNAL LKADAP, LKGAP, LKLAST
C
      IW(NEEDS_CENTRAL) = 1
      IF (LKADAP(IOPT) .AND. IW(KIND) .EQ. FORWARD) THEN
         CALL LKAGIN(N, X, G, IOPT, VEC, IW, R)
      ELSE IF (IW(MEASURED) .EQ. 0 .AND. LKGAP(IW, R) .NE. ZERO) THEN
         CALL LKLIST(LKGAP(IW, R), N, X, IOPT, VEC, IW)
      ELSE IF (IW(CHECKED) .EQ. 0 .AND. IW(CHECKS) .LT. 3) THEN
         IW(RESUME) = TO_CHECK
      ELSE IF (IW(KRESET) .EQ. IW(K)) THEN
         IW(ENDING) = LKLAST(IW, R)
      ELSE
         IW(CAUSE) = 21
         IW(RESUME) = TO_AIM
      END IF
      END

      SUBROUTINE LKAGIN(N, X, G, IOPT, VEC, IW, R)
C
C     Take the gradient at X again, by central differences, and aim.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      IW(KIND) = CENTRAL
      CALL LKLAND(REDONE, N, X, G, IOPT, VEC, IW, R)
      END

      SUBROUTINE LKLIST(GAP, N, X, IOPT, VEC, IW)
C
C     Begin to measure the noise, at points DX apart.  That is GAP*S,
C     and a few units in every variable's last place, to stir all the
C     rounding.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100), I
      DOUBLE PRECISION GAP, X(N), VEC(N,*)
      LOGICAL LKOUT
      EXTERNAL LKOUT
      CALL LKCOMB(N, GAP, VEC(1,S), 5D0*EPS, VEC(1,X1), VEC(1,DX))
      DO 10 I = 1, N*IOPT(BOXED)
         IF (VEC(I,HELD) .NE. ZERO .OR. LKOUT(N, VEC, I, VEC(I,X1) +
     $      10D0*VEC(I,DX))) VEC(I,DX) = ZERO
   10 CONTINUE
      CALL LKCOMB(N, ONE, VEC(1,X1), ONE, VEC(1,DX), X)
      IW(MEASURED) = 1
      IW(N_SAMPLES) = 0
      IW(RESUME) = AT_NOISE
      END

      SUBROUTINE LKHEAR(N, X, G, IOPT, VEC, IW, R)
C
C     Put a value in R(TABLE).  After the last, set the noise, and redo
C     whatever was sized for a very different one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LKADAP
      DOUBLE PRECISION LKERR, LKLEVL
      EXTERNAL LKADAP, LKERR, LKLEVL
      DOUBLE PRECISION OLD
C
      R(SAMPLES + IW(N_SAMPLES)) = R(FNEW)
      IW(N_SAMPLES) = IW(N_SAMPLES) + 1
      IF (IW(N_SAMPLES) .LT. 10) THEN
         CALL LKCOMB(N, ONE, VEC(1,X1), DBLE(IW(N_SAMPLES) + 1),
     $      VEC(1,DX), X)
         RETURN
      END IF
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      OLD = LKERR(R)
      R(NOISE_LEVEL) = LKLEVL(R(FX), R(SAMPLES))
      R(NOISE_F) = R(FX)
      IW(RESUME) = TO_STEP
      IF (.NOT. (LKERR(R) .GT. 10D0*OLD .OR. OLD .GT. 10D0*LKERR(R)))
     $   RETURN
      IW(CHECKED) = 0
      IF (.NOT. LKADAP(IOPT)) RETURN
C     If the differences were all noise, so is what H learnt from them.
      IF (LKERR(R) .GT. 1D6*OLD) THEN
         CALL LKFILL(N, ZERO, VEC(1,SPANS))
         IW(CAUSE) = 21
      END IF
      CALL LKAGIN(N, X, G, IOPT, VEC, IW, R)
      END
