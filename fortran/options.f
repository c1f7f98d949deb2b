      SUBROUTINE QNOPTS(METHOD, MODERN, N, IOPT, ROPT)
C
C     Fill IOPT and ROPT with a preset.  Then change any that you wish.
C
C     METHOD  on entry, the code of a method, as QNSTEP lists them.
C     MODERN  on entry, true for the modern preset, false for that of
C             1982.
C     N       on entry, the number of variables.
C     IOPT    (20) and ROPT (10) on exit, the options.
C
C     Each option is given here with its name in Python, under which the
C     manual describes it.  Switches are 0 or 1.
C
C     IOPT( 1)  m, from 1 to 6, chooses the formula for PHI.
C         ( 2)  maxiter, the limit on iterations.
C         ( 3)  maxfev, the limit on evaluations.
C         ( 4)  the caller supplies the gradient.
C         ( 5)  differences: 1 Stewart's with Step 16 as printed,
C               2 Stewart's with Step 16 corrected, 3 adaptive.
C         ( 6)  search: 1 Goldstein, 2 Wolfe, 3 dog-leg (POPT50 only).
C         ( 7)  relative: use the modern tests of convergence.
C         ( 8)  scaling: size H at restarts and before updates.
C         ( 9)  cubic_correction: correct the change in the gradient
C               by the values of F.
C         (10)  safeguards: use Step 18 in place of restarts.
C         (11)  one_pass: pass over H only once in an iteration.
C         (12)  restart_period, in multiples of N, or 0 for none.
C         (13)  ROPT(4) is a lower bound on F.
C         (14)  W begins with a matrix to start from, stored as on
C               exit, and then the diagonal of the Hessian's estimate.
C         (15)  the stepper reports each iteration: 0 no, 1 yes,
C               2 yes, and with the matrix in W up to date.
C         (16)  1 turns off the check of the relative tests' verdict.
C         (17)  is set by QNBSTP for itself.
C         (18)  room for so many rank-one terms, from 2 to N/2, or 0.
C               The modern preset then keeps them in place of packed H
C               until they fill it.  N/5 suits N from about 150.  LW
C               grows by N + (N+1)*IOPT(18).
C         (19)  1 leaves the terms as they are when the caller sees H.
C         (20)  reading: 0 text, 1 tables, 2 that of popt 0.1.
C     ROPT( 1)  gtol, the tolerance on the norm of the gradient.
C         ( 2)  xtol, the tolerance on the step.
C         ( 3)  ftol, the tolerance on F.
C         ( 4)  f_lower, a lower bound on F if IOPT(13) is 1.
C         ( 5)  min_cosine, the least cosine between the direction and
C               -G that does not call for a restart.
C         ( 6)  f_precision, the relative precision of F.
C     The rest of ROPT is reserved, and must stay 0.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      LOGICAL MODERN
      INTEGER METHOD, N, IOPT(20)
      DOUBLE PRECISION ROPT(10)
      INTEGER I
C
      DO 10 I = 1, 20
         IOPT(I) = 0
   10 CONTINUE
      CALL LKFILL(10, ZERO, ROPT)
      IOPT(MPHI) = 5
      IOPT(MAXFEV) = MAXINT
      IOPT(HAVEG) = 1
      ROPT(XTOL) = 1D-8
      ROPT(FPREC) = EPS
      IF (MODERN) THEN
         IOPT(MAXIT) = 2000 + 200*N
         IOPT(DIFFS) = ADAPT
         IOPT(SEARCH) = WOLF
         IOPT(RELTIV) = 1
         IOPT(SCALED) = 1
         IOPT(CUBIC) = 1
         IOPT(GUARD) = 1
         IOPT(ONEPAS) = 1
         ROPT(FTOL) = EPS
      ELSE
         IOPT(MAXIT) = 300
         IOPT(DIFFS) = PRINTD
         IOPT(SEARCH) = GOLD
         IOPT(PERIOD) = 12
         ROPT(GTOL) = 1D-8
         ROPT(FTOL) = 1D-16
         ROPT(COSMIN) = 1D-3
         IF (METHOD .EQ. P50) THEN
            IOPT(DIFFS) = MENDED
            IOPT(SEARCH) = DOGLEG
         END IF
      END IF
      END

      INTEGER FUNCTION LKARGS(METHOD, N, IOPT, ROPT)
C
C     Return minus the position in QNSTEP of the first of these
C     arguments that is wrong, or 0.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER METHOD, N, IOPT(20)
      DOUBLE PRECISION ROPT(10)
      LOGICAL LKIOPT, LKROPT
      EXTERNAL LKIOPT, LKROPT
C
      IF ((METHOD .LT. PRODCT .OR. METHOD .GT. HOSHIN) .AND.
     $   METHOD .NE. P49 .AND. METHOD .NE. P50 .AND.
     $   METHOD .NE. D75) THEN
         LKARGS = -1
      ELSE IF (N .LT. 1 .OR. N .GT. MAXN) THEN
         LKARGS = -2
      ELSE IF (.NOT. LKIOPT(METHOD, N, IOPT)) THEN
         LKARGS = -6
      ELSE IF (.NOT. LKROPT(ROPT)) THEN
         LKARGS = -7
      ELSE
         LKARGS = 0
      END IF
      END

      LOGICAL FUNCTION LKIOPT(METHOD, N, IOPT)
C
C     Tell whether the integer options are in range, and go together.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INTEGER METHOD, N, IOPT(20)
      LOGICAL LKOWN
      EXTERNAL LKOWN
      LOGICAL FACTOR
      INTEGER I, LEAST(20), MOST(20)
C
C     Most of them are switches.
      DO 10 I = 1, 20
         LEAST(I) = 0
         MOST(I) = 1
   10 CONTINUE
      LEAST(MPHI) = 1
      MOST(MPHI) = 6
      MOST(MAXIT) = MAXINT
      LEAST(MAXFEV) = 1
      MOST(MAXFEV) = MAXINT
      LEAST(DIFFS) = PRINTD
      MOST(DIFFS) = ADAPT
      LEAST(SEARCH) = GOLD
      MOST(SEARCH) = WOLF
      IF (METHOD .EQ. P50) MOST(SEARCH) = DOGLEG
      MOST(PERIOD) = MAXINT
      MOST(REPORT) = WITHH
      MOST(ROOMY) = N/2
      MOST(READNG) = EARLY
      LKIOPT = .FALSE.
      DO 20 I = 1, 20
         IF (IOPT(I) .LT. LEAST(I) .OR. IOPT(I) .GT. MOST(I)) RETURN
   20 CONTINUE
C
C     Davidon's algorithm needs G, and has no modern options.
      IF (METHOD .EQ. D75) THEN
         IF (IOPT(HAVEG) .EQ. 0 .OR. .NOT. LKOWN(METHOD, IOPT)) RETURN
      END IF
C
C     Bounds and terms need the modern tests, and H itself in place of a
C     factor.  Bounds need the modern search and differences too.
      FACTOR = METHOD .EQ. PRODCT .OR. METHOD .EQ. P50
      IF (IOPT(BOXED) .EQ. 1 .OR. IOPT(ROOMY) .GT. 0) THEN
         IF (IOPT(RELTIV) .EQ. 0 .OR. FACTOR) RETURN
      END IF
      IF (IOPT(BOXED) .EQ. 1) THEN
         IF (IOPT(SEARCH) .NE. WOLF) RETURN
         IF (IOPT(HAVEG) .EQ. 0 .AND. IOPT(DIFFS) .NE. ADAPT) RETURN
      END IF
C     An update has two terms.
      LKIOPT = IOPT(ROOMY) .NE. 1
      END

      LOGICAL FUNCTION LKROPT(ROPT)
C
C     Tell whether the real options are finite and in range.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      DOUBLE PRECISION ROPT(10)
      LOGICAL LKVFIN
      EXTERNAL LKVFIN
C
      LKROPT = LKVFIN(FPREC, ROPT) .AND. ROPT(GTOL) .GE. ZERO .AND.
     $   ROPT(XTOL) .GE. ZERO .AND. ROPT(FTOL) .GE. ZERO .AND.
     $   ROPT(COSMIN) .GE. ZERO .AND. ROPT(COSMIN) .LT. ONE .AND.
     $   ROPT(FPREC) .GT. ZERO .AND. ROPT(FPREC) .LT. ONE
      END
