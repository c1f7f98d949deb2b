      SUBROUTINE POPT49(FCN, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
C
C     Minimize a smooth function of N variables by the quasi-Newton
C     method without projections: Algorithm 6.1 of L. Luksan,
C     Kybernetika 18 (1982), 290-306.  This is a reconstruction from
C     the paper; the original program is lost.
C
C     FCN   is the objective, declared EXTERNAL by the caller:
C
C               SUBROUTINE FCN(N, X, F, G, IFLAG)
C               INTEGER N, IFLAG
C               DOUBLE PRECISION X(N), F, G(N)
C
C           If IFLAG = 1, set F and the gradient G at X.  If IFLAG = 2,
C           set F and leave G alone.  Never change X.  To end the run,
C           make IFLAG negative.
C     N     is the number of variables, from 1 to 45000.
C     X     (N) on entry, the start.  On exit, the last iterate.
C     F, G  on exit, the value and the gradient (N) at X.
C     IOPT  (20) and ROPT (10) are the options.  Fill them with QNOPTS,
C           which lists them, and then change any that you wish.
C     IW    (100) is work space.  On exit IW(1) counts the iterations
C           and IW(2) the calls of FCN.
C     W     (LW) is work space.  On exit it begins with the upper
C           triangle of H, the estimate of the inverse Hessian, packed
C           by columns: H(I,J) = W(I + J*(J-1)/2) for I .LE. J.
C     LW    is at least N*(N+31)/2 + 240.  Under the 1982 rules
C           N*(N+15)/2 + 240 will do, or N more for differences.
C           The modern preset's differences can follow a narrow valley
C           through noise if N is at most 100, and LW is N*N larger.
C     INFO  on exit, why the run ended.  1 to 4 are successes.
C           -K  argument K is wrong.
C            1  the norm of G is at most GTOL.
C            2  F is within FTOL of the lower bound.
C            3  the last steps were within the tolerances.
C            4  rounding, or noise in F, allows no further progress.
C            5  the limit on iterations was reached.
C            6  the limit on evaluations was reached.
C            7  no step lowers F as G predicts.  Check the gradient.
C            8  F seems to have no lower bound.
C            9  F or G is not finite at the start.
C           10  the way down leads to where F or G is not finite.
C           11  F is too imprecise for the differences.
C           12  F fell below the lower bound.
C           13  FCN ended the run.
C           15  F is not smooth.
C           16  the check could not show that X is a minimum.
C
C     Routines called: QNDRIV.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      EXTERNAL FCN
      INTEGER N, IOPT(20), IW(100), LW, INFO
      DOUBLE PRECISION X(*), F, G(*), ROPT(10), W(*)
      CALL QNDRIV(P49, FCN, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
      END

      SUBROUTINE STEP49(N, X, F, G, IOPT, ROPT, IW, W, LW, TASK, INFO)
C
C     POPT49 by reverse communication.  Call it with TASK = 0, then act
C     on TASK and call it again, with nothing else changed:
C
C     TASK = 1  set F and G at X.
C            2  set F at X, and leave G alone.
C            3  X, F and G are iterate number IW(1).  This comes only
C               if IOPT(15) asks for it.
C            4  the run is over, and INFO says why.
C
C     To end a run early, call it with TASK = -1.  POPT49 describes the
C     other arguments in full.
C
C     N     on entry, the number of variables.
C     X     (N) on the first entry, the start.  On exit, the point to
C           evaluate, or an iterate.
C     F, G  on entry, the value and the gradient (N) that TASK asked
C           for.  On exit with an iterate, its value and gradient.
C     IOPT  (20) and ROPT (10) on entry, the options from QNOPTS.
C     IW    (100) and W (LW) hold the whole state of the run.  To go on
C           later, keep them with X, F, G and TASK.
C     LW    on entry, the length of W.
C     INFO  on exit with TASK = 4, why the run ended.  -K means that
C           argument K of this routine is wrong.
C
C     Routines called: QNSTEP.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N, IOPT(20), IW(100), LW, TASK, INFO
      DOUBLE PRECISION X(*), F, G(*), ROPT(10), W(*)
      CALL QNSTEP(P49, N, X, F, G, IOPT, ROPT, IW, W, LW, TASK, INFO)
      IF (INFO .LT. 0) INFO = INFO + 1
      END
