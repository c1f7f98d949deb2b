      SUBROUTINE POPT50(FCN, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
C
C     Minimize a smooth function of N variables by the inverse form
C     (3.2) of the method.  It keeps the Hessian's estimate as LDL', and
C     under the 1982 preset steps along a double dog-leg.
C
C     POPT49 describes the arguments in full.  Only W and LW differ.
C
C     FCN   is the objective, declared EXTERNAL by the caller.
C     N     is the number of variables, from 1 to 45000.
C     X     (N) on entry, the start.  On exit, the last iterate.
C     F, G  on exit, the value and the gradient (N) at X.
C     IOPT  (20) and ROPT (10) are the options.  Fill them with QNOPTS,
C           for METHOD 50.
C     IW    (100) is work space.  On exit IW(1) counts the iterations
C           and IW(2) the calls of FCN.
C     W     (LW) is work space.  On exit it begins with the lower
C           triangle of L, packed by columns, with D on its diagonal.
C     LW    is at least N*(N+31)/2 + 240.
C     INFO  on exit, why the run ended.  1 to 4 are successes.
C
C     Routines called: QNDRIV.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      EXTERNAL FCN
      INTEGER N, IOPT(20), IW(100), LW, INFO
      DOUBLE PRECISION X(*), F, G(*), ROPT(10), W(*)
      CALL QNDRIV(P50, FCN, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
      END

      SUBROUTINE STEP50(N, X, F, G, IOPT, ROPT, IW, W, LW, TASK, INFO)
C
C     POPT50 by reverse communication, used in the same way as STEP49.
C     W and LW are as for POPT50, and the other arguments as for STEP49.
C
C     Routines called: QNSTEP.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N, IOPT(20), IW(100), LW, TASK, INFO
      DOUBLE PRECISION X(*), F, G(*), ROPT(10), W(*)
      CALL QNSTEP(P50, N, X, F, G, IOPT, ROPT, IW, W, LW, TASK, INFO)
      IF (INFO .LT. 0) INFO = INFO + 1
      END
