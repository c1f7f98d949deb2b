      SUBROUTINE POPT50(FCN, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
C
C     Minimize a smooth function of N variables by the inverse form
C     (3.2) of the method.  It keeps the Hessian's estimate as LDL', and
C     under the 1982 preset steps along a double dog-leg.
C
C     The arguments are those of POPT49, but on exit W begins with the
C     lower triangle of L, packed by columns, with D on its diagonal.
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
