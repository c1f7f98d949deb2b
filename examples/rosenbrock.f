      PROGRAM EXAMPL
C
C     Minimize Rosenbrock's function with POPT49 and POPT50, without
C     Python.  Table 2 of the paper has 41-52 for the first run.
C
C         gfortran -O2 -ffp-contract=off fortran/*.f examples/*.f
C
      INTEGER N, LW
      PARAMETER (N = 2, LW = N*(N + 31)/2 + 240)
      INTEGER INFO, IOPT(20), IW(100)
      DOUBLE PRECISION F, G(N), ROPT(10), W(LW), X(N)
      EXTERNAL ROSEN
C
      PRINT '(A)', ' METHOD  INFO   NIT  NFEV          F      X1    X2'
C
C     The 1982 preset, with 0 as a lower bound on F.
      CALL QNOPTS(49, .FALSE., N, IOPT, ROPT)
      IOPT(13) = 1
      ROPT(4) = 0D0
      X(1) = -1.2D0
      X(2) = 1D0
      CALL POPT49(ROSEN, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
      PRINT 10, 'POPT49', INFO, IW(1), IW(2), F, X
C
C     The modern preset, on differences.
      CALL QNOPTS(50, .TRUE., N, IOPT, ROPT)
      IOPT(4) = 0
      X(1) = -1.2D0
      X(2) = 1D0
      CALL POPT50(ROSEN, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
      PRINT 10, 'POPT50', INFO, IW(1), IW(2), F, X
C
   10 FORMAT (1X, A, 3I6, 1P, D11.2, 0P, 2X, 2F6.3)
      END

      SUBROUTINE ROSEN(N, X, F, G, IFLAG)
      INTEGER N, IFLAG
      DOUBLE PRECISION X(N), F, G(N), BEND
C
      BEND = X(1)**2 - X(2)
      F = 100D0*BEND**2 + (X(1) - 1D0)**2
      IF (IFLAG .EQ. 2) RETURN
      G(1) = (400D0*X(1))*BEND + 2D0*(X(1) - 1D0)
      G(2) = -200D0*BEND
      END
