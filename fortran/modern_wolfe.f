      SUBROUTINE LKSRCH(BRIEF, N, X, G, X1, S, IOPT, ROPT, IW, R,
     $   VERDCT)
C
C     The modern line search, with the samples and the VERDCT of LKLINE.
C     A BRIEF one gives up rather than shorten its first step, and
C     IW(QUICK) remembers that.  LKWOLF explains the other places.
C
      LOGICAL BRIEF
      INTEGER N, IOPT(20), IW(100), VERDCT
      DOUBLE PRECISION X(N), G(N), X1(N), S(N), ROPT(10), R(240)
      LOGICAL LKSAME
      DOUBLE PRECISION LKCLIP, LKNOIS
      EXTERNAL LKCLIP, LKNOIS, LKSAME
      INTEGER HAVEG, NTRIAL, NPROBE, NOISY, SETTLE, QUICK, FX, RHO, F1,
     $   F0, ETA, SLOPE, LO, HI, CEIL, BEGIN, RETRY, GIVEUP
      PARAMETER (HAVEG = 4, NTRIAL = 5, NPROBE = 15, NOISY = 19,
     $   SETTLE = 20, QUICK = 21, FX = 1, RHO = 2, F1 = 3, F0 = 4,
     $   ETA = 6, SLOPE = 8, LO = 15, HI = 18, CEIL = 24, BEGIN = 0,
     $   RETRY = 1, GIVEUP = 3)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
      DOUBLE PRECISION NEW(3), NOISE, ORIGIN(3)
C
      IF (VERDCT .EQ. BEGIN) THEN
         CALL LKOPEN(IOPT, ROPT, IW, R, VERDCT)
         IF (VERDCT .EQ. GIVEUP) RETURN
         IF (IW(NPROBE) .GT. 0) R(RHO) = ONE
         IW(NOISY) = 0
         IW(SETTLE) = 0
         IW(QUICK) = 0
         IF (BRIEF) IW(QUICK) = 1
         NOISE = LKNOIS(R(F1), R(ETA))
         R(CEIL) = MIN(R(F1) + NOISE, R(F0))
         IF (-(R(RHO)*R(SLOPE)) .LE. NOISE) IW(NOISY) = 1
C        Without slopes, start where F can show a change.
         IF (IW(NOISY) .EQ. 1 .AND. IOPT(HAVEG) .EQ. 0)
     $      R(RHO) = LKCLIP(NOISE/(-R(SLOPE)), R(RHO), 1D6*R(RHO))
      ELSE
         CALL LKSAMP(N, G, S, IOPT, IW, R, ORIGIN, NEW)
         IF (IOPT(HAVEG) .EQ. 1) THEN
            CALL LKWOLF(IW(QUICK) .EQ. 1, IW(NOISY) .EQ. 1, R(CEIL),
     $         IW(NTRIAL), ORIGIN, NEW, R(LO), R(HI), IW(SETTLE),
     $         R(RHO), VERDCT)
         ELSE
            CALL LKWVAL(IW(QUICK) .EQ. 1, IW(NTRIAL), ORIGIN, NEW,
     $         R(LO), R(HI), R(RHO), R(FX), VERDCT)
         END IF
      END IF
      IF (VERDCT .EQ. GIVEUP) RETURN
      CALL LKCOMB(N, ONE, X1, R(RHO), S, X)
      IF (VERDCT .EQ. RETRY .AND. (IW(NTRIAL) .GE. 30 .OR.
     $   LKSAME(N, X, X1))) VERDCT = GIVEUP
      END

      SUBROUTINE LKWOLF(BRIEF, NOISY, CEIL, NTRIAL, ORIGIN, NEW, LO, HI,
     $   SETTLE, RHO, VERDCT)
C
C     Judge the sample NEW by the weak Wolfe conditions, and accept it,
C     give up, or set the next RHO.
C
C     NOISY   the expected gain is within the noise in F.  Slopes then
C             decide in place of values, as in Hager and Zhang's
C             approximate conditions, and F may rise as far as CEIL.
C     SETTLE  1 if NEW repeats LO, to take it for want of better.
C
      LOGICAL BRIEF, NOISY
      INTEGER NTRIAL, SETTLE, VERDCT
      DOUBLE PRECISION CEIL, ORIGIN(3), NEW(3), LO(3), HI(3), RHO
      LOGICAL LKFELL, LKGOOD
      DOUBLE PRECISION LKCLIP, LKCUBE, LKPARA, LKAT
      EXTERNAL LKCLIP, LKCUBE, LKFELL, LKPARA, LKAT, LKGOOD
      INTEGER RETRY, ACCEPT, GIVEUP
      PARAMETER (RETRY = 1, ACCEPT = 2, GIVEUP = 3)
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
         CALL LKCUT(BRIEF, LKCLIP(SHARE, 0.01D0, 0.9D0), ORIGIN, RHO,
     $      VERDCT)
      ELSE IF (WIDTH .LE. 0.01D0*HI(1) .OR. NTRIAL .GE. 29) THEN
C        A bracket that closes in vain holds a kink or a wall.
         RHO = LO(1)
         SETTLE = 1
         IF (.NOT. LO(2) .LT. ORIGIN(2)) VERDCT = GIVEUP
      ELSE
         RHO = LO(1) + LKCLIP(SHARE, 0.1D0, 0.9D0)*WIDTH
      END IF
      END

      SUBROUTINE LKWVAL(BRIEF, NTRIAL, ORIGIN, NEW, LO, HI, RHO, F,
     $   VERDCT)
C
C     The modern search without slopes.  A gradient costs N values, so
C     one or two more for a better step are well spent.  LO is the best
C     trial so far; if it is accepted, RHO and F go back to it.
C
      LOGICAL BRIEF
      INTEGER NTRIAL, VERDCT
      DOUBLE PRECISION ORIGIN(3), NEW(3), LO(3), HI(3), RHO, F
      LOGICAL LKFELL
      DOUBLE PRECISION LKCLIP, LKPARA
      EXTERNAL LKCLIP, LKFELL, LKPARA
      INTEGER RETRY, ACCEPT
      PARAMETER (RETRY = 1, ACCEPT = 2)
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
         CALL LKCUT(BRIEF, LKCLIP(1D0/DIVISR, 0.1D0, 0.9D0), ORIGIN,
     $      RHO, VERDCT)
      END IF
      END

      SUBROUTINE LKCUT(BRIEF, SHARE, ORIGIN, RHO, VERDCT)
C
C     Cut RHO to a SHARE of itself, unless F could not show the gain.
C
      LOGICAL BRIEF
      INTEGER VERDCT
      DOUBLE PRECISION SHARE, ORIGIN(3), RHO
      INTEGER RETRY, GIVEUP
      DOUBLE PRECISION EPS
      PARAMETER (RETRY = 1, GIVEUP = 3, EPS = 2.220446049250313D-16)
C
      RHO = RHO*SHARE
      VERDCT = RETRY
      IF (BRIEF .OR. -(RHO*ORIGIN(3)) .LE. (0.01D0*EPS)*ABS(ORIGIN(2)))
     $   VERDCT = GIVEUP
      END
