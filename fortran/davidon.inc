C     The state that Davidon's algorithm adds to that of state.inc,
C     whose head says how to read and change the included files.
C
C     Davidon's epsilon, below which a slope, a curvature or a squared
C     length counts as 0.  Chosen: it is so small that the paper's tests
C     end a run first.
      DOUBLE PRECISION EPSLON
      PARAMETER (EPSLON = 1D-30)
C
C     == R: Davidon's search
C     FX0     F at his X0, the lowest point so far.
C     P0      K0'S, the slope there along the step.
C     LAMBDA  the factor on a step that lowers F but shows no curvature.
C     PORTN   S as a multiple of the iteration's first -K0, for the log.
      INTEGER FX0, P0, LAMBDA, PORTN
      PARAMETER (FX0 = 237, P0 = 238, LAMBDA = 239, PORTN = 240)
