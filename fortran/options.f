      SUBROUTINE QNOPTS(METHOD, MODERN, N, IOPT, ROPT)
C
C     Fill IOPT and ROPT with a preset for METHOD (see QNSTEP) and N
C     variables: the modern one if MODERN is true, else that of 1982.
C     Each option is given here with its name in Python, under which
C     docs/python.md describes it.  Switches are 0 or 1.
C
C     IOPT( 1)  m, from 1 to 6.
C         ( 2)  maxiter.
C         ( 3)  maxfev.
C         ( 4)  the caller supplies the gradient.
C         ( 5)  differences: 1 Stewart's with Step 16 as printed,
C               2 Stewart's with Step 16 corrected, 3 adaptive.
C         ( 6)  search: 1 Goldstein, 2 Wolfe, 3 dog-leg (POPT50 only).
C         ( 7)  relative.
C         ( 8)  scaling.
C         ( 9)  cubic_correction.
C         (10)  safeguards.
C         (11)  one_pass.
C         (12)  restart_period.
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
C     ROPT( 1)  gtol.
C         ( 2)  xtol.
C         ( 3)  ftol.
C         ( 4)  f_lower.
C         ( 5)  min_cosine.
C         ( 6)  f_precision.
C     The rest of ROPT is reserved, and must stay 0.
C
      LOGICAL MODERN
      INTEGER METHOD, N, IOPT(20)
      DOUBLE PRECISION ROPT(10)
      DOUBLE PRECISION EPS
      PARAMETER (EPS = 2.220446049250313D-16)
      INTEGER I
C
      DO 10 I = 1, 20
         IOPT(I) = 0
   10 CONTINUE
      DO 20 I = 1, 10
         ROPT(I) = 0D0
   20 CONTINUE
      IOPT(1) = 5
      IOPT(3) = 2147483647
      IOPT(4) = 1
      ROPT(2) = 1D-8
      ROPT(6) = EPS
      IF (MODERN) THEN
         IOPT(2) = 2000 + 200*N
         IOPT(5) = 3
         IOPT(6) = 2
         DO 30 I = 7, 11
            IOPT(I) = 1
   30    CONTINUE
         ROPT(3) = EPS
      ELSE
         IOPT(2) = 300
         IOPT(5) = 1
         IOPT(6) = 1
         IOPT(12) = 12
         ROPT(1) = 1D-8
         ROPT(3) = 1D-16
         ROPT(5) = 1D-3
         IF (METHOD .EQ. 50) THEN
            IOPT(5) = 2
            IOPT(6) = 3
         END IF
      END IF
      END

      INTEGER FUNCTION LKARGS(METHOD, N, IOPT, ROPT)
C
C     Return minus the position in QNSTEP of the first of these
C     arguments that is wrong, or 0.
C
      INTEGER METHOD, N, IOPT(20)
      DOUBLE PRECISION ROPT(10)
      LOGICAL LKFIN
      EXTERNAL LKFIN
      INTEGER ANY, I, LEAST(20), MOST(20)
      PARAMETER (ANY = 2147483647)
      DATA LEAST /1,   0,   1, 0, 1, 1, 14*0/
      DATA MOST  /6, ANY, ANY, 1, 3, 3, 5*1, ANY, 1, 1, 2, 2*1, ANY, 1,
     $            2/
C
      LKARGS = -1
      IF ((METHOD .LT. 1 .OR. METHOD .GT. 5) .AND. METHOD .NE. 49
     $    .AND. METHOD .NE. 50) RETURN
C     Beyond this size an index into W could overflow 32 bits.
      LKARGS = -2
      IF (N .LT. 1 .OR. N .GT. 45000) RETURN
      LKARGS = -6
      DO 10 I = 1, 20
         IF (IOPT(I) .LT. LEAST(I) .OR. IOPT(I) .GT. MOST(I)) RETURN
   10 CONTINUE
      IF (IOPT(6) .EQ. 3 .AND. METHOD .NE. 50) RETURN
C     Bounds need the modern tests, search and differences, and H.
      IF (IOPT(17) .EQ. 1 .AND. (IOPT(7) .EQ. 0 .OR. IOPT(6) .NE. 2 .OR.
     $   (IOPT(4) .EQ. 0 .AND. IOPT(5) .NE. 3) .OR. METHOD .EQ. 1 .OR.
     $   METHOD .EQ. 50)) RETURN
      IF (IOPT(18) .GT. 0 .AND. (IOPT(18) .LT. 2 .OR.
     $   IOPT(18) .GT. N/2 .OR. IOPT(7) .EQ. 0 .OR. METHOD .EQ. 1 .OR.
     $   METHOD .EQ. 50)) RETURN
      LKARGS = -7
      DO 20 I = 1, 6
         IF (.NOT. LKFIN(ROPT(I))) RETURN
         IF (I .NE. 4 .AND. ROPT(I) .LT. 0D0) RETURN
   20 CONTINUE
      IF (MAX(ROPT(5), ROPT(6)) .GE. 1D0 .OR. ROPT(6) .LE. 0D0) RETURN
      LKARGS = 0
      END
