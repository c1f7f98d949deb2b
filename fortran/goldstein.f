      SUBROUTINE GOLDST(SLOPES, NTRIAL, ORIGIN, NEW, LO, HI, PREV, RHO,
     $                  VERDCT)
C
C     Judge the sample NEW by the conditions of Step 21, and accept it
C     or set the next RHO.  The paper gives the conditions; the
C     safeguards are inferred from its tables.  See ONLINE.
C
      LOGICAL SLOPES
      INTEGER NTRIAL, VERDCT
      DOUBLE PRECISION ORIGIN(3), NEW(3), LO(3), HI(3), PREV(3), RHO
      LOGICAL FELLBY, USABLE
      DOUBLE PRECISION CLIPTO, CUBDIV, PARDIV, STEPAT
      EXTERNAL CLIPTO, CUBDIV, FELLBY, PARDIV, STEPAT, USABLE
      INTEGER RETRY, ACCEPT
      PARAMETER (RETRY = 1, ACCEPT = 2)
      DOUBLE PRECISION ZERO
      PARAMETER (ZERO = 0D0)
      LOGICAL WAIVED
      DOUBLE PRECISION CHORD, CURVE, GUESS, NEAR(3), SLOPE, WIDTH
C
C     The left inequality is waived at the line's minimum: where the
C     slope is flat, or the bracket has closed.  A step that is too
C     short by it may yet be past that minimum.
      WAIVED = SLOPES .AND. (ABS(NEW(3)) .LE. -0.01D0*ORIGIN(3) .OR.
     $   (HI(1) .GE. ZERO .AND. HI(1) - LO(1) .LE. 0.01D0*HI(1)))
      CALL VCOPY(3, LO, NEAR)
      IF (.NOT. FELLBY(0.01D0, ORIGIN, NEW)) THEN
         CALL VCOPY(3, NEW, HI)
      ELSE IF (WAIVED .OR. .NOT.
     $         NEW(2) - ORIGIN(2) .LT. 0.99D0*(RHO*ORIGIN(3))) THEN
         VERDCT = ACCEPT
         RETURN
      ELSE IF (NEW(3) .GT. ZERO) THEN
         CALL VCOPY(3, NEW, HI)
      ELSE
         CALL VCOPY(3, NEW, LO)
      END IF
      VERDCT = RETRY
C
C     Guess the minimizer.  Where F has risen and is falling again,
C     make no guess.
      IF (SLOPES .AND. HI(1) .LT. ZERO) THEN
         GUESS = STEPAT(NEAR, NEW, CUBDIV(NEAR, NEW))
      ELSE IF (SLOPES) THEN
         GUESS = STEPAT(LO, HI, CUBDIV(LO, HI))
         IF (HI(3) .LT. ZERO) GUESS = ZERO
      ELSE IF (HI(1) .LT. ZERO) THEN
         GUESS = STEPAT(ORIGIN, NEW, PARDIV(ORIGIN, NEW))
      ELSE
         GUESS = STEPAT(ORIGIN, HI, PARDIV(ORIGIN, HI))
      END IF
C     Without slopes, prefer the parabola through the origin and the
C     last two trials.
      IF (.NOT. SLOPES .AND. NTRIAL .GT. 1) THEN
         CHORD = (NEW(2) - ORIGIN(2))/RHO
         CURVE = (CHORD - (PREV(2) - ORIGIN(2))/PREV(1))/(RHO - PREV(1))
         SLOPE = CHORD - CURVE*RHO
         IF (CURVE .GT. ZERO .AND. SLOPE .LT. ZERO)
     $      GUESS = -SLOPE/(2D0*CURVE)
      END IF
      CALL VCOPY(3, NEW, PREV)
C
      IF (HI(1) .GE. ZERO) THEN
         WIDTH = HI(1) - LO(1)
         IF (.NOT. GUESS .GT. ZERO) GUESS = LO(1) + 0.5D0*WIDTH
         IF (.NOT. USABLE(HI)) GUESS = LO(1) + 0.1D0*WIDTH
         RHO = CLIPTO(GUESS, LO(1) + 0.01D0*WIDTH, LO(1) + 0.9D0*WIDTH)
      ELSE IF (GUESS .GT. RHO) THEN
         RHO = CLIPTO(GUESS, 2D0*RHO, 1D4*RHO)
      ELSE
         RHO = 4D0*RHO
      END IF
      END
