C     Step 21 along the line X = X1 + RHO*S, one trial a call.  A sample
C     is (RHO, F, slope), and R(LO), R(HI) and R(PREV) each hold one.
C     codes.inc explains the values of a search's VERDCT.

      SUBROUTINE LKLINE(CLASSC, N, X, G, X1, S, IOPT, ROPT, IW, R,
     $   VERDCT)
C
C     The 1982 search.  Chosen: it makes at most 20 trials.  CLASSC
C     is true for DFP, BFGS and Hoshino's method, whose columns need a
C     lower clip of their own in the search with slopes.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      LOGICAL CLASSC
      INTEGER N, IOPT(20), IW(100), VERDCT
      DOUBLE PRECISION X(N), G(N), X1(N), S(N), ROPT(10), R(240)
      DOUBLE PRECISION LOWEST, NEW(3), ORIGIN(3)
C
      IF (VERDCT .EQ. BEGIN) THEN
         CALL LKOPEN(IOPT, ROPT, IW, R, VERDCT)
      ELSE
         CALL LKSAMP(N, G, S, IOPT, IW, R, ORIGIN, NEW)
         LOWEST = 0.01D0
         IF (CLASSC .AND. IOPT(HAVEG) .EQ. 1 .AND.
     $      IOPT(READNG) .NE. EARLY) LOWEST = 1D-4
         CALL LKGOLD(IOPT(HAVEG) .EQ. 1, IOPT(READNG) .EQ. EARLY,
     $      LOWEST, IW(NTRIAL), ORIGIN, NEW, R(LO), R(HI), R(PREV),
     $      R(RHO), VERDCT)
         IF (VERDCT .EQ. RETRY .AND. IW(NTRIAL) .GE. 20) VERDCT = GIVEUP
      END IF
      IF (VERDCT .EQ. RETRY) CALL LKCOMB(N, ONE, X1, R(RHO), S, X)
      END

      SUBROUTINE LKOPEN(IOPT, ROPT, IW, R, VERDCT)
C
C     Open a search with the paper's first step length.  Chosen: that is
C     1 if F has no lower bound.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER IOPT(20), IW(100), VERDCT
      DOUBLE PRECISION ROPT(10), R(240)
      LOGICAL LKFIN
      EXTERNAL LKFIN
C
      IW(RESUME) = ATTRY
      IW(NTRIAL) = 0
      VERDCT = GIVEUP
      IF (.NOT. (R(SLOPE) .LT. ZERO .AND. LKFIN(R(SLOPE)))) RETURN
      VERDCT = RETRY
      R(RHO) = ONE
      IF (IOPT(BOUND) .EQ. 1)
     $   R(RHO) = MIN(ONE, (4D0*(ROPT(FLOWER) - R(F1)))/R(SLOPE))
      R(LO) = ZERO
      R(LO+1) = R(F1)
      R(LO+2) = R(SLOPE)
      R(HI) = -ONE
      END

      SUBROUTINE LKSAMP(N, G, S, IOPT, IW, R, ORIGIN, NEW)
C
C     Log the caller's answer, and make samples of it and of the ORIGIN.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION G(N), S(N), R(240), ORIGIN(3), NEW(3)
      DOUBLE PRECISION LKDOT
      EXTERNAL LKDOT
C
      ORIGIN(1) = ZERO
      ORIGIN(2) = R(F1)
      ORIGIN(3) = R(SLOPE)
      NEW(1) = R(RHO)
      NEW(2) = R(FNEW)
      NEW(3) = ZERO
      IF (IOPT(HAVEG) .EQ. 1) NEW(3) = LKDOT(N, S, G)
      CALL LKTRY(IW, R, NEW(1), NEW(1)*ORIGIN(3), NEW(3), 0)
      END

      SUBROUTINE LKGOLD(SLOPES, OLD, LOWEST, NTRIAL, ORIGIN, NEW, LO,
     $   HI, PREV, RHO, VERDCT)
C
C     Judge the sample NEW by the conditions of Step 21, and accept it
C     or set the next RHO.  The paper gives the conditions; the
C     safeguards are inferred from its tables.  OLD selects those that
C     popt 0.1 had inferred.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      LOGICAL SLOPES, OLD
      INTEGER NTRIAL, VERDCT
      DOUBLE PRECISION LOWEST, ORIGIN(3), NEW(3), LO(3), HI(3), PREV(3),
     $   RHO
      LOGICAL LKFELL, LKGOOD, LKSHUT
      DOUBLE PRECISION LKBOTH, LKCLIP, LKCUBE, LKPARA, LKAT
      EXTERNAL LKBOTH, LKCLIP, LKCUBE, LKFELL, LKPARA, LKAT, LKGOOD,
     $   LKSHUT
      LOGICAL WAIVED
      DOUBLE PRECISION CHORD, CURVE, GUESS, NEAR(3), SLOPE, WIDTH
C
C     The left inequality is waived at the line's minimum: where the
C     slope is flat, or the bracket has closed.  A step that is too
C     short by it may yet be past that minimum.
      WAIVED = SLOPES .AND. (ABS(NEW(3)) .LE. -0.01D0*ORIGIN(3) .OR.
     $   LKSHUT(LO, HI))
      CALL LKCOPY(3, LO, NEAR)
      IF (.NOT. LKFELL(0.01D0, ORIGIN, NEW)) THEN
         CALL LKCOPY(3, NEW, HI)
      ELSE IF (WAIVED .OR. .NOT. NEW(2) - ORIGIN(2) .LT. 0.99D0*
     $   (RHO*ORIGIN(3))) THEN
         VERDCT = ACCEPT
         RETURN
      ELSE
         IF (NEW(3) .GT. ZERO) THEN
            CALL LKCOPY(3, NEW, HI)
         ELSE
            CALL LKCOPY(3, NEW, LO)
         END IF
         VERDCT = ACCEPT
         IF (SLOPES .AND. .NOT. OLD .AND. LKSHUT(LO, HI)) RETURN
      END IF
      VERDCT = RETRY
C
C     Guess the minimizer.  Where F has risen and is falling again,
C     make no guess.
      IF (SLOPES .AND. HI(1) .LT. ZERO) THEN
         GUESS = LKAT(NEAR, NEW, LKBOTH(NEAR, NEW))
         IF (OLD) GUESS = LKAT(NEAR, NEW, LKCUBE(NEAR, NEW))
      ELSE IF (SLOPES) THEN
         GUESS = LKAT(LO, HI, LKCUBE(LO, HI))
         IF (HI(3) .LT. ZERO) GUESS = ZERO
      ELSE IF (HI(1) .LT. ZERO) THEN
         GUESS = LKAT(ORIGIN, NEW, LKPARA(ORIGIN, NEW))
      ELSE
         GUESS = LKAT(ORIGIN, HI, LKPARA(ORIGIN, HI))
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
      CALL LKCOPY(3, NEW, PREV)
C
      IF (HI(1) .GE. ZERO) THEN
         WIDTH = HI(1) - LO(1)
         IF (.NOT. GUESS .GT. ZERO) GUESS = LO(1) + 0.5D0*WIDTH
         IF (.NOT. LKGOOD(HI)) GUESS = LO(1) + 0.1D0*WIDTH
         RHO = LKCLIP(GUESS, LO(1) + LOWEST*WIDTH, LO(1) + WIDTH)
         IF (OLD) RHO = MIN(RHO, LO(1) + 0.9D0*WIDTH)
      ELSE IF (GUESS .GT. RHO) THEN
         IF (OLD) GUESS = MIN(GUESS, 1D4*RHO)
         RHO = MAX(GUESS, 2D0*RHO)
      ELSE IF (OLD) THEN
         RHO = 4D0*RHO
      ELSE
         RHO = 3D0*RHO
      END IF
      END

      LOGICAL FUNCTION LKSHUT(LO, HI)
C     Tell whether there is a bracket, and it has closed.
      IMPLICIT NONE
      DOUBLE PRECISION LO(3), HI(3)
      LKSHUT = HI(1) .GE. 0D0 .AND. HI(1) - LO(1) .LE. 0.01D0*HI(1)
      END
