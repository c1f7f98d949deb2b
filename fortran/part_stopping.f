C     The tests of Steps 2 and 3.  They set IW(ENDING) or IW(CAUSE).

      SUBROUTINE LKSTOP(N, X, G, IOPT, ROPT, IW, R)
C
C     Step 2, with the paper's tests: on G, on F, on two short steps in
C     a row, and on the count of iterations.  Chosen: steps that a
C     failure cut short are no convergence.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), R(240)
      INTEGER LKTEST
      EXTERNAL LKTEST
C
      CALL LKNEXT(IOPT, IW, R)
      IW(ENDING) = LKTEST(N, X, G, .TRUE., ROPT(FTOL), IOPT, ROPT, R)
      IF (IW(ENDING) .NE. 0) RETURN
      IF (IW(NSHORT) .GE. 2) THEN
         IW(ENDING) = IW(FAIL)
         IF (IW(FAIL) .EQ. 0) IW(ENDING) = BYSTEP
      ELSE IF (IW(K) .GE. IOPT(MAXIT)) THEN
         IW(ENDING) = ITLIM
      END IF
      END

      INTEGER FUNCTION LKTEST(N, X, G, TESTG, GAP, IOPT, ROPT, R)
C
C     Test whether F is within GAP of its lower bound, and if TESTG, the
C     norm of G.  Return INFO, or 0 to go on.  Chosen: a false bound
C     ends the run too, and so does growth of X, or a fall in F, by
C     RUNAWY.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      LOGICAL TESTG
      INTEGER N, IOPT(20)
      DOUBLE PRECISION X(N), G(N), GAP, ROPT(10), R(240)
      INTEGER LKTOLS
      DOUBLE PRECISION LKAMAX, LKNORM
      EXTERNAL LKAMAX, LKNORM, LKTOLS
      LOGICAL SMALL
      DOUBLE PRECISION RUNAWY
      PARAMETER (RUNAWY = 1D30)
C
      IF (IOPT(BOUND) .EQ. 1) THEN
         LKTEST = BELOW
         IF (R(FX) - ROPT(FLOWER) .LT. -1D-8*MAX(ABS(ROPT(FLOWER)),
     $      R(F0) - ROPT(FLOWER))) RETURN
         LKTEST = BYF
         IF (R(FX) - ROPT(FLOWER) .LE. GAP) RETURN
      END IF
C     The first test holds where the squares in the norm underflow.
      SMALL = TESTG
      IF (SMALL) SMALL = LKAMAX(N, G) .LE. ROPT(GTOL)
      IF (SMALL) THEN
         LKTEST = BYGRAD
         IF (ROPT(GTOL) .EQ. ZERO .AND. LKTOLS(ROPT) .EQ. ROUNDG)
     $      LKTEST = ROUNDG
         IF (LKNORM(N, G) .LE. ROPT(GTOL)) RETURN
      END IF
      LKTEST = UNBND
      IF (R(F0) - R(FX) .GT. RUNAWY*R(FSIZE)) RETURN
      IF (LKAMAX(N, X) .GT. RUNAWY*MAX(R(XSIZE), ONE)) RETURN
      LKTEST = 0
      END

      INTEGER FUNCTION LKTOLS(ROPT)
C
C     Return INFO for steps within the tolerances.  Tolerances as small
C     as these mean "as far as rounding allows".
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      DOUBLE PRECISION ROPT(10)
      LKTOLS = ROUNDG
      IF (ROPT(XTOL) .GE. 4D0*EPS .OR. ROPT(FTOL) .GE. 1D-6*EPS)
     $   LKTOLS = BYSTEP
      END

      SUBROUTINE LKOUTS(N, X, G, R)
C
C     Note the sizes of F and of X at the outset.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'state.inc'
      INTEGER N
      DOUBLE PRECISION X(N), G(N), R(240)
      DOUBLE PRECISION LKAMAX
      EXTERNAL LKAMAX
      INTEGER I
      DOUBLE PRECISION REACH
C
      REACH = ZERO
      DO 10 I = 1, N
         REACH = REACH + ABS(G(I))*MAX(ABS(X(I)), ONE)
   10 CONTINUE
      R(FSIZE) = ABS(R(FX)) + REACH
      R(XSIZE) = LKAMAX(N, X)
      IF (R(XSIZE) .EQ. ZERO) R(XSIZE) = ONE
      END

      LOGICAL FUNCTION LKTINY(LENGTH, N, DX, X, IOPT, ROPT)
C
C     Tell whether the step DX to X, of this LENGTH, is short.  The
C     paper's test is absolute, but its tables need one relative to
C     each variable.
C
      IMPLICIT NONE
      INCLUDE 'options.inc'
      INTEGER N, IOPT(20)
      DOUBLE PRECISION LENGTH, DX(N), X(N), ROPT(10)
      INTEGER I
C
      LKTINY = LENGTH .LE. ROPT(XTOL)
      IF (IOPT(READNG) .NE. TABLES) RETURN
      LKTINY = .TRUE.
      DO 10 I = 1, N
         IF (.NOT. ABS(DX(I)) .LE. ROPT(XTOL)*ABS(X(I)))
     $      LKTINY = .FALSE.
   10 CONTINUE
      END

      SUBROUTINE LKTOOK(SHORT, IW, R)
C
C     Note for Step 2 whether the accepted step was SHORT.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'state.inc'
      LOGICAL SHORT
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      LOGICAL LKWALL
      EXTERNAL LKWALL
C
      IF (SHORT) THEN
         IW(NSHORT) = IW(NSHORT) + 1
         IF (LKWALL(IW(NTRIAL), R(TRIALS))) IW(FAIL) = WALL
      ELSE
         IW(NSHORT) = 0
         IW(FAIL) = 0
      END IF
      END

      SUBROUTINE LKDUE(N, IOPT, IW, OK)
C
C     Step 3.  OK means that a restart is due.  The paper does not
C     mention the periodic one, but its tables show it.
C
      IMPLICIT NONE
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      LOGICAL OK
      INTEGER N, IOPT(20), IW(100)
C
      CALL LKLOG(IW, 3)
      IF (IW(CAUSE) .EQ. 0 .AND. IOPT(PERIOD) .GT. 0 .AND.
     $   (IW(K) - IW(KRESET))/N .GE. IOPT(PERIOD)) IW(CAUSE) = 3
      OK = IW(CAUSE) .NE. 0
      END
