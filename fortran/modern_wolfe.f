      SUBROUTINE LKSRCH(N, X, G, IOPT, ROPT, VEC, IW, R, VERDCT)
C
C     The modern line search, with the samples and the VERDCT of LKLINE.
C     A first trial that overshoots on a parabola tells H as much as a
C     step would.  If IW(MAYLRN) is 1, the VERDCT is then LESSON.
C     R(HIDDEN) is the change in F that its errors could hide.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100), VERDCT
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      DOUBLE PRECISION LKBEND, LKERR, LKNOIS
      EXTERNAL LKBEND, LKERR, LKNOIS
      DOUBLE PRECISION NEW(3), ORIGIN(3)
C
      IF (VERDCT .EQ. BEGIN) THEN
         CALL LKOPEN(IOPT, ROPT, IW, R, VERDCT)
         R(HIDDEN) = 30D0*LKERR(R)
         IF (IOPT(HAVEG) .EQ. 1)
     $      R(HIDDEN) = MAX(LKNOIS(R(F1), R(ETA)), 10D0*R(NOISE_LEVEL))
         R(F_CEILING) = MIN(R(F1) + R(HIDDEN), R(F0))
         IF (IOPT(BOXED) .EQ. 1) R(FIRST_BEND) = LKBEND(N, VEC)
         IW(SETTLING) = 0
         IW(NOISY) = 0
         IF (-(R(RHO)*R(SLOPE)) .LE. R(HIDDEN)) IW(NOISY) = 1
      ELSE
         CALL LKSAMP(N, G, VEC(1,S), IOPT, IW, R, ORIGIN, NEW)
         IF (IOPT(BOXED) .EQ. 1 .AND. R(RHO) .GE. R(FIRST_BEND))
     $      CALL LKBENT(N, X, NEW, VEC, IW, R, VERDCT)
         IF (IOPT(BOXED) .EQ. 1 .AND. (VERDCT .EQ. ACCEPT .OR.
     $      NEW(1) .GT. R(FIRST_BEND))) GO TO 10
         IF (IOPT(HAVEG) .EQ. 1) THEN
            CALL LKWOLF(IW(MAY_LEARN) .EQ. 1, IW(NOISY) .EQ. 1,
     $         R(F_CEILING), IW(NTRIAL), ORIGIN, NEW, R(LO), R(HI),
     $         IW(SETTLING), R(RHO), VERDCT)
         ELSE IF (IW(NOISY) .EQ. 1 .AND. IW(NTRIAL) .EQ. 1 .AND.
     $      LKFIN(NEW(2)) .AND. NEW(2) .LE. R(F_CEILING)) THEN
C           F could not show the gain, so take it on trust.
            VERDCT = ACCEPT
         ELSE
            CALL LKWVAL(IW(NTRIAL), ORIGIN, NEW, R(LO), R(HI), R(RHO),
     $         R(FX), VERDCT)
         END IF
      END IF
   10 IF (VERDCT .EQ. GIVEUP) RETURN
C     A bound just beyond the trial is worth reaching.
      IF (IOPT(BOXED) .EQ. 1 .AND. VERDCT .EQ. RETRY .AND.
     $   R(HI) .LT. ZERO .AND. R(RHO) .LT. R(FIRST_BEND) .AND.
     $   R(FIRST_BEND) .LE. 1.2D0*R(RHO)) R(RHO) = R(FIRST_BEND)
      CALL LKCOMB(N, ONE, VEC(1,X1), R(RHO), VEC(1,S), X)
      IF (IOPT(BOXED) .EQ. 1) CALL LKINTO(N, X, VEC)
      IF (VERDCT .EQ. RETRY .AND. (IW(NTRIAL) .GE. 30 .OR.
     $   LKSAME(N, X, VEC(1,X1)))) VERDCT = GIVEUP
      END

      SUBROUTINE LKBENT(N, X, NEW, VEC, IW, R, VERDCT)
C
C     Judge a sample on the line's projection on the box, at or past its
C     first bend R(CORNER).  A sufficient fall is enough there, so one
C     step can meet many bounds.  The search comes back by way of the
C     bend itself, and before that is the usual one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100), VERDCT
      DOUBLE PRECISION X(N), NEW(3), VEC(N,*), R(240)
      LOGICAL LKGOOD
      EXTERNAL LKGOOD
      INTEGER I
      DOUBLE PRECISION PREDIC, RISE
C
      PREDIC = R(RHO)*R(SLOPE)
      IF (R(RHO) .GT. R(FIRST_BEND)) THEN
         PREDIC = ZERO
         DO 10 I = 1, N
            PREDIC = PREDIC + (X(I) - VEC(I,X1))*VEC(I,G1)
   10    CONTINUE
         R(TRIALS + 4*IW(NTRIAL) - 3) = PREDIC
      END IF
      RISE = NEW(2) - R(F1)
      IF (LKGOOD(NEW)) THEN
         IF (PREDIC .LT. ZERO .AND. RISE .LE. 1D-4*PREDIC .AND.
     $      NEW(2) .LT. R(LO+1)) VERDCT = ACCEPT
C        F cannot show the gain from a bound that is very close.
         IF (R(RHO) .EQ. R(FIRST_BEND) .AND. -PREDIC .LE.
     $      R(HIDDEN) .AND. RISE .LE. R(HIDDEN)) VERDCT = ACCEPT
      END IF
      IF (VERDCT .EQ. ACCEPT .OR. R(RHO) .EQ. R(FIRST_BEND)) RETURN
      R(RHO) = LKMAX(LKCLIP(-PREDIC/(2D0*(RISE - PREDIC)), 0.1D0,
     $   0.5D0)*R(RHO), R(FIRST_BEND))
      IF (IW(NTRIAL) .GE. 4 .OR. R(LO) .NE. ZERO) R(RHO) = R(FIRST_BEND)
      END

      SUBROUTINE LKWOLF(LEARNS, NOISY, CEIL, NTRIAL, ORIGIN, NEW, LO,
     $   HI, SETTLE, RHO, VERDCT)
C
C     Judge the sample NEW by the weak Wolfe conditions, and accept it,
C     give up, or set the next RHO.
C
C     NOISY   the expected gain is within the noise in F.  Slopes then
C             decide in place of values, as in Hager and Zhang's
C             approximate conditions, and F may rise as far as CEIL.
C     SETTLE  1 if NEW repeats LO, to take it for want of better.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      LOGICAL LEARNS, NOISY
      INTEGER NTRIAL, SETTLE, VERDCT
      DOUBLE PRECISION CEIL, ORIGIN(3), NEW(3), LO(3), HI(3), RHO
      LOGICAL LKFELL, LKGOOD
      DOUBLE PRECISION LKAT, LKCLIP, LKCUBE, LKPARA
      EXTERNAL LKAT, LKCLIP, LKCUBE, LKFELL, LKGOOD, LKPARA
      LOGICAL LOW
      DOUBLE PRECISION GUESS, PARAB, SHARE, WIDTH
C
      LOW = LKFELL(1D-4, ORIGIN, NEW) .OR. (NOISY .AND.
     $   LKGOOD(NEW) .AND. NEW(2) .LE. CEIL .AND.
     $   NEW(3) .LE. -0.8D0*ORIGIN(3))
      VERDCT = ACCEPT
      IF (LOW .AND. (SETTLE .EQ. 1 .OR. NEW(3) .GE. 0.9D0*ORIGIN(3)))
     $   RETURN
      VERDCT = GIVEUP
      IF (SETTLE .EQ. 1) RETURN
      VERDCT = LESSON
      IF (LEARNS .AND. NTRIAL .EQ. 1 .AND. .NOT. LOW .AND. LKGOOD(NEW))
     $   THEN
         IF (ABS((NEW(2) - ORIGIN(2)) - (0.5D0*RHO)*(NEW(3) +
     $      ORIGIN(3))) .LE. 0.03D0*(RHO*(NEW(3) - ORIGIN(3)))) RETURN
      END IF
      VERDCT = RETRY
C
      IF (LOW .AND. HI(1) .LT. 0D0) THEN
         GUESS = LKAT(LO, NEW, LKCUBE(LO, NEW))
         IF (.NOT. GUESS .GT. RHO) GUESS = 100D0*RHO
         RHO = LKCLIP(GUESS, 2D0*RHO, 100D0*RHO)
         CALL LKCOPY(3, NEW, LO)
         RETURN
      END IF
      IF (LOW) CALL LKCOPY(3, NEW, LO)
      IF (.NOT. LOW) CALL LKCOPY(3, NEW, HI)
C
C     Go the SHARE of the way from LO to HI.  The cubic overshoots where
C     F rises steeply, so the parabola tempers it.
      IF (LKGOOD(HI)) THEN
         PARAB = 1D0/LKPARA(LO, HI)
         SHARE = PARAB
         IF (HI(3) .GT. 0D0) SHARE = 1D0/LKCUBE(LO, HI)
         IF (SHARE .GT. PARAB) SHARE = 0.5D0*(SHARE + PARAB)
         IF (PARAB .LT. 0.01D0 .AND. SHARE .GT. 0.1D0) SHARE = 0.1D0
      ELSE
         SHARE = 0.5D0
         IF (LO(1) .EQ. 0D0) SHARE = 0.1D0
      END IF
      WIDTH = HI(1) - LO(1)
      IF (LO(1) .EQ. 0D0) THEN
         CALL LKCUT(LKCLIP(SHARE, 0.01D0, 0.9D0), ORIGIN, RHO, VERDCT)
      ELSE IF (WIDTH .LE. 0.01D0*HI(1) .OR. NTRIAL .GE. 29) THEN
C        A bracket that closes in vain holds a kink or a wall.
         RHO = LO(1)
         SETTLE = 1
         IF (.NOT. LO(2) .LT. ORIGIN(2)) VERDCT = GIVEUP
      ELSE
         RHO = LO(1) + LKCLIP(SHARE, 0.1D0, 0.9D0)*WIDTH
      END IF
      END

      SUBROUTINE LKWVAL(NTRIAL, ORIGIN, NEW, LO, HI, RHO, F, VERDCT)
C
C     The modern search without slopes.  A gradient costs N values, so
C     one or two more for a better step are well spent.  LO is the best
C     trial so far; if it is accepted, RHO and F go back to it.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER NTRIAL, VERDCT
      DOUBLE PRECISION ORIGIN(3), NEW(3), LO(3), HI(3), RHO, F
      LOGICAL LKFELL
      DOUBLE PRECISION LKCLIP, LKPARA
      EXTERNAL LKCLIP, LKFELL, LKPARA
      DOUBLE PRECISION DIVISR
C
      DIVISR = LKPARA(ORIGIN, NEW)
      VERDCT = ACCEPT
      IF (LKFELL(1D-4, ORIGIN, NEW) .AND. NEW(2) .LT. LO(2)) THEN
         CALL LKCOPY(3, NEW, LO)
         IF (HI(1) .GE. 0D0 .OR. ABS(DIVISR - 1D0) .LE. 0.3D0) RETURN
         IF (DIVISR .GT. 1D0 .AND. NTRIAL .GT. 1) RETURN
         RHO = RHO/LKCLIP(DIVISR, 0.01D0, 2D0)
         VERDCT = RETRY
      ELSE IF (LO(1) .GT. 0D0) THEN
         RHO = LO(1)
         F = LO(2)
      ELSE
         CALL LKCOPY(3, NEW, HI)
         CALL LKCUT(LKCLIP(1D0/DIVISR, 0.1D0, 0.9D0), ORIGIN, RHO,
     $      VERDCT)
      END IF
      END

      SUBROUTINE LKCUT(SHARE, ORIGIN, RHO, VERDCT)
C
C     Cut RHO to a SHARE of itself, unless F could not show the gain.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER VERDCT
      DOUBLE PRECISION SHARE, ORIGIN(3), RHO
C
      RHO = RHO*SHARE
      VERDCT = RETRY
      IF (-(RHO*ORIGIN(3)) .LE. (0.01D0*EPS)*ABS(ORIGIN(2)))
     $   VERDCT = GIVEUP
      END
