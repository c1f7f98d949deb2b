      SUBROUTINE QNDRIV(METHOD, FCN, N, X, F, G, IOPT, ROPT, IW, W, LW,
     $                  INFO)
C
C     Run any METHOD of QNSTEP to its end.  The other arguments are
C     those of POPT49, and a negative INFO counts them as it does.
C
C     Routines called: FCN, QNSTEP.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      EXTERNAL FCN
      INTEGER METHOD, N, IOPT(20), IW(100), LW, INFO
      DOUBLE PRECISION X(*), F, G(*), ROPT(10), W(*)
      INTEGER IFLAG, TASK
C
      TASK = START
   10 CALL QNSTEP(METHOD, N, X, F, G, IOPT, ROPT, IW, W, LW, TASK, INFO)
      IF (TASK .EQ. DONE) RETURN
      IF (TASK .NE. PAUSED) THEN
         IFLAG = TASK
         CALL FCN(N, X, F, G, IFLAG)
         IF (IFLAG .LT. 0) TASK = HALT
      END IF
      GO TO 10
      END
