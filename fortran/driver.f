      SUBROUTINE QNDRIV(METHOD, FCN, N, X, F, G, IOPT, ROPT, IW, W, LW,
     $   INFO)
C
C     Minimize a smooth function of N variables by any METHOD.  POPT49
C     describes the other arguments in full.
C
C     METHOD  on entry, the code of a method, as QNSTEP lists them.
C     FCN     the objective, declared EXTERNAL by the caller.
C     N       on entry, the number of variables.
C     X       (N) on entry, the start.  On exit, the last iterate.
C     F, G    on exit, the value and the gradient (N) at X.
C     IOPT    (20) and ROPT (10) on entry, the options from QNOPTS.
C     IW      (100) work space.  On exit IW(1) counts the iterations and
C             IW(2) the calls of FCN.
C     W       (LW) work space.  On exit it begins with the matrix.
C     LW      on entry, the length of W.  QNSTEP says what is needed.
C     INFO    on exit, why the run ended.  -K means that argument K of
C             POPT49 is wrong, but -1 means METHOD.
C
C     Routines called: LKSERV, QNSTEP.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      EXTERNAL FCN
      INTEGER METHOD, N, IOPT(20), IW(100), LW, INFO
      DOUBLE PRECISION X(*), F, G(*), ROPT(10), W(*)
      INTEGER TASK
C
      TASK = START
   10 CALL QNSTEP(METHOD, N, X, F, G, IOPT, ROPT, IW, W, LW, TASK, INFO)
      CALL LKSERV(FCN, N, X, F, G, TASK)
      IF (TASK .NE. DONE) GO TO 10
      END

      SUBROUTINE QNBDRV(METHOD, FCN, N, X, F, G, XLOW, XHIGH, IOPT,
     $   ROPT, IW, W, LW, INFO)
C
C     Minimize within bounds, as QNDRIV does without.  F is never
C     evaluated outside them, and a start outside is moved in.  A
C     variable that ends on a bound equals it exactly, unless F is not
C     defined there.  The arguments are those of QNDRIV, but for these:
C
C     METHOD  on entry, as for QNDRIV, but 50 and 1 run as 49.  So the
C             matrix in W is always packed H.
C     XLOW    (N) on entry, the lower bounds.  Give -1D308 for none.
C     XHIGH   (N) on entry, the upper bounds.  Give 1D308 for none.
C             Equal bounds fix a variable.
C     IOPT    (20) on entry, the modern preset, or other options that
C             keep its tests, its search and its differences.
C     LW      on entry, at least N*(N+41)/2 + 240.
C     INFO    on exit, as for POPT49.  -K means that argument K of this
C             routine is wrong.
C
C     Routines called: LKSERV, QNBSTP.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      EXTERNAL FCN
      INTEGER METHOD, N, IOPT(20), IW(100), LW, INFO
      DOUBLE PRECISION X(*), F, G(*), XLOW(*), XHIGH(*), ROPT(10), W(*)
      INTEGER TASK
C
      TASK = START
   10 CALL QNBSTP(METHOD, N, X, F, G, XLOW, XHIGH, IOPT, ROPT, IW, W,
     $   LW, TASK, INFO)
      CALL LKSERV(FCN, N, X, F, G, TASK)
      IF (TASK .NE. DONE) GO TO 10
C     FCN puts every argument after METHOD one place later.
      IF (INFO .LT. -1) INFO = INFO - 1
      END

      SUBROUTINE LKSERV(FCN, N, X, F, G, TASK)
C
C     Call FCN if a stepper's TASK asks for a value.  Set TASK to HALT
C     if FCN ends the run.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      EXTERNAL FCN
      INTEGER N, TASK
      DOUBLE PRECISION X(*), F, G(*)
      INTEGER IFLAG
C
      IF (TASK .NE. NEEDFG .AND. TASK .NE. NEEDF) RETURN
      IFLAG = TASK
      CALL FCN(N, X, F, G, IFLAG)
      IF (IFLAG .LT. 0) TASK = HALT
      END
