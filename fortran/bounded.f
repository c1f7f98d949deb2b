      SUBROUTINE QNBDRV(METHOD, FCN, N, X, F, G, XLOW, XHIGH, IOPT,
     $   ROPT, IW, W, LW, INFO)
C
C     Minimize within the bounds XLOW and XHIGH, as QNDRIV does without.
C     F is never evaluated outside them, and a start outside is moved
C     in.  Equal ends fix a variable.  For an open end give 1D308 with
C     its sign.  A variable that ends on a bound equals it exactly.
C
C     IOPT must be the modern preset, or keep its tests, search and
C     differences.  The matrix is packed H, whatever the METHOD, and LW
C     is at least N*(N+41)/2 + 240.  INFO = -K means that argument K is
C     wrong.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      EXTERNAL FCN
      INTEGER METHOD, N, IOPT(20), IW(100), LW, INFO
      DOUBLE PRECISION X(*), F, G(*), XLOW(*), XHIGH(*), ROPT(10), W(*)
      INTEGER IFLAG, TASK
C
      TASK = START
   10 CALL QNBSTP(METHOD, N, X, F, G, XLOW, XHIGH, IOPT, ROPT, IW, W,
     $   LW, TASK, INFO)
      IF (INFO .LT. -1) INFO = INFO - 1
      IF (TASK .EQ. DONE) RETURN
      IF (TASK .NE. PAUSED) THEN
         IFLAG = TASK
         CALL FCN(N, X, F, G, IFLAG)
         IF (IFLAG .LT. 0) TASK = HALT
      END IF
      GO TO 10
      END

      SUBROUTINE QNBSTP(METHOD, N, X, F, G, XLOW, XHIGH, IOPT, ROPT, IW,
     $   W, LW, TASK, INFO)
C
C     QNBDRV by reverse communication, used in the same way as STEP49.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER METHOD, N, IOPT(20), IW(100), LW, TASK, INFO
      DOUBLE PRECISION X(*), F, G(*), XLOW(*), XHIGH(*), ROPT(10), W(*)
      INTEGER LKARGS, LKHLEN
      EXTERNAL LKARGS, LKHLEN
      INTEGER FORM, I, J, OWN(20)
C
      DO 10 I = 1, 20
         OWN(I) = IOPT(I)
   10 CONTINUE
      OWN(BOXED) = 1
      FORM = METHOD
      IF (METHOD .EQ. P50 .OR. METHOD .EQ. PRODCT) FORM = P49
      IF (TASK .EQ. START .AND. LKARGS(FORM, N, OWN, ROPT) .EQ. 0) THEN
         J = LKHLEN(FORM, N, OWN) + MVEC*N
         DO 20 I = 1, N
            IF (.NOT. XLOW(I) .LE. XHIGH(I)) THEN
               INFO = -6
               TASK = DONE
               RETURN
            END IF
            IF (J + N + I .LE. LW) W(J+I) = XLOW(I)
            IF (J + N + I .LE. LW) W(J+N+I) = XHIGH(I)
   20    CONTINUE
      END IF
      CALL QNSTEP(FORM, N, X, F, G, OWN, ROPT, IW, W, LW, TASK, INFO)
      IF (INFO .LT. -2) INFO = INFO - 2
      END
