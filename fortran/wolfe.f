      SUBROUTINE WOLFE(BRIEF, NOISY, CEIL, NTRIAL, ORIGIN, NEW, LO, HI,
     $                 SETTLE, RHO, VERDCT)
C
C     Judge the sample NEW by the weak Wolfe conditions, and accept it,
C     give up, or set the next RHO.  See ONLINE.
C
C     NOISY   the expected gain is within the noise in F.  Slopes then
C             decide in place of values, as in Hager and Zhang's
C             approximate conditions, and F may rise as far as CEIL.
C     SETTLE  1 if NEW repeats LO, to take it for want of better.
C
      LOGICAL BRIEF, NOISY
      INTEGER NTRIAL, SETTLE, VERDCT
      DOUBLE PRECISION CEIL, ORIGIN(3), NEW(3), LO(3), HI(3), RHO
      LOGICAL FELLBY, USABLE
      DOUBLE PRECISION CLIPTO, CUBDIV, PARDIV, STEPAT
      EXTERNAL CLIPTO, CUBDIV, FELLBY, PARDIV, STEPAT, USABLE
      INTEGER RETRY, ACCEPT, FAIL
      PARAMETER (RETRY = 1, ACCEPT = 2, FAIL = 3)
      LOGICAL LOW
      DOUBLE PRECISION GUESS, PARAB, SHARE, WIDTH
C
      LOW = FELLBY(1D-4, ORIGIN, NEW) .OR. (NOISY .AND. USABLE(NEW)
     $      .AND. NEW(2) .LE. CEIL .AND. NEW(3) .LE. -0.8D0*ORIGIN(3))
      VERDCT = ACCEPT
      IF (LOW .AND. (SETTLE .EQ. 1 .OR. NEW(3) .GE. 0.9D0*ORIGIN(3)))
     $   RETURN
      VERDCT = FAIL
      IF (SETTLE .EQ. 1) RETURN
      VERDCT = RETRY
C
      IF (LOW .AND. HI(1) .LT. 0D0) THEN
         GUESS = STEPAT(LO, NEW, CUBDIV(LO, NEW))
         IF (.NOT. GUESS .GT. RHO) GUESS = 100D0*RHO
         RHO = CLIPTO(GUESS, 2D0*RHO, 100D0*RHO)
         CALL VCOPY(3, NEW, LO)
         RETURN
      END IF
      IF (LOW) CALL VCOPY(3, NEW, LO)
      IF (.NOT. LOW) CALL VCOPY(3, NEW, HI)
C
C     Go the SHARE of the way from LO to HI.  The cubic overshoots where
C     F rises steeply, so the parabola tempers it.
      IF (USABLE(HI)) THEN
         PARAB = 1D0/PARDIV(LO, HI)
         SHARE = PARAB
         IF (HI(3) .GT. 0D0) SHARE = 1D0/CUBDIV(LO, HI)
         IF (SHARE .GT. PARAB) SHARE = 0.5D0*(SHARE + PARAB)
         IF (PARAB .LT. 0.01D0 .AND. SHARE .GT. 0.1D0) SHARE = 0.1D0
      ELSE
         SHARE = 0.5D0
         IF (LO(1) .EQ. 0D0) SHARE = 0.1D0
      END IF
      WIDTH = HI(1) - LO(1)
      IF (LO(1) .EQ. 0D0) THEN
         CALL SHORTN(BRIEF, CLIPTO(SHARE, 0.01D0, 0.9D0), ORIGIN, RHO,
     $               VERDCT)
      ELSE IF (WIDTH .LE. 0.01D0*HI(1) .OR. NTRIAL .GE. 29) THEN
C        A bracket that closes in vain holds a kink or a wall.
         RHO = LO(1)
         SETTLE = 1
         IF (.NOT. LO(2) .LT. ORIGIN(2)) VERDCT = FAIL
      ELSE
         RHO = LO(1) + CLIPTO(SHARE, 0.1D0, 0.9D0)*WIDTH
      END IF
      END

      SUBROUTINE WOLFEV(BRIEF, NTRIAL, ORIGIN, NEW, LO, HI, RHO, F,
     $                  VERDCT)
C
C     The modern search without slopes.  A gradient costs N values, so
C     one or two more for a better step are well spent.  LO is the best
C     trial so far; if it is accepted, RHO and F go back to it.
C
      LOGICAL BRIEF
      INTEGER NTRIAL, VERDCT
      DOUBLE PRECISION ORIGIN(3), NEW(3), LO(3), HI(3), RHO, F
      LOGICAL FELLBY
      DOUBLE PRECISION CLIPTO, PARDIV
      EXTERNAL CLIPTO, FELLBY, PARDIV
      INTEGER RETRY, ACCEPT
      PARAMETER (RETRY = 1, ACCEPT = 2)
      DOUBLE PRECISION DIVISR
C
      DIVISR = PARDIV(ORIGIN, NEW)
      VERDCT = ACCEPT
      IF (FELLBY(1D-4, ORIGIN, NEW) .AND. NEW(2) .LT. LO(2)) THEN
         CALL VCOPY(3, NEW, LO)
         IF (HI(1) .GE. 0D0 .OR. ABS(DIVISR - 1D0) .LE. 0.3D0) RETURN
         IF (DIVISR .GT. 1D0 .AND. NTRIAL .GT. 1) RETURN
         RHO = RHO/CLIPTO(DIVISR, 0.01D0, 2D0)
         VERDCT = RETRY
      ELSE IF (LO(1) .GT. 0D0) THEN
         RHO = LO(1)
         F = LO(2)
      ELSE
         CALL VCOPY(3, NEW, HI)
         CALL SHORTN(BRIEF, CLIPTO(1D0/DIVISR, 0.1D0, 0.9D0), ORIGIN,
     $               RHO, VERDCT)
      END IF
      END

      SUBROUTINE SHORTN(BRIEF, SHARE, ORIGIN, RHO, VERDCT)
C
C     Cut RHO to a SHARE of itself, unless F could not show the gain.
C
      LOGICAL BRIEF
      INTEGER VERDCT
      DOUBLE PRECISION SHARE, ORIGIN(3), RHO
      INTEGER RETRY, FAIL
      DOUBLE PRECISION EPS
      PARAMETER (RETRY = 1, FAIL = 3, EPS = 2.220446049250313D-16)
C
      RHO = RHO*SHARE
      VERDCT = RETRY
      IF (BRIEF .OR. -(RHO*ORIGIN(3)) .LE. (0.01D0*EPS)*ABS(ORIGIN(2)))
     $   VERDCT = FAIL
      END
