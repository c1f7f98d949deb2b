      PROGRAM STORAG
C
C     Give POPT49 the paper's N*(N+19)/2 words, of which X and G are 2*N,
C     with N more for differences and 240 for the scalars.
C
      INTEGER N, PAPER
      PARAMETER (N = 20, PAPER = N*(N + 19)/2 - 2*N + 240)
      LOGICAL INTACT
      INTEGER I, INFO, IOPT(20), IW(100), LW
      DOUBLE PRECISION F, G(N), ROPT(10), W(PAPER + 9*N), X(N)
      EXTERNAL CHAIN
C
      CALL QNOPTS(49, .FALSE., N, IOPT, ROPT)
      READ *, IOPT(4)
      LW = PAPER + N*(1 - IOPT(4))
      DO 10 I = 1, PAPER + 9*N
         W(I) = 7D0
   10 CONTINUE
      DO 20 I = 1, N
         X(I) = 0D0
   20 CONTINUE
      CALL POPT49(CHAIN, N, X, F, G, IOPT, ROPT, IW, W, LW - 1, INFO)
      PRINT *, INFO
      CALL POPT49(CHAIN, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
      INTACT = .TRUE.
      DO 30 I = LW + 1, PAPER + 9*N
         IF (W(I) .NE. 7D0) INTACT = .FALSE.
   30 CONTINUE
      PRINT *, INFO, INTACT, F
      END

      SUBROUTINE CHAIN(N, X, F, G, IFLAG)
      INTEGER N, IFLAG, I
      DOUBLE PRECISION X(N), F, G(N), BEND
C
      F = (X(1) - 1D0)**2
      IF (IFLAG .EQ. 1) G(1) = 2D0*(X(1) - 1D0)
      DO 10 I = 2, N
         BEND = X(I) - X(I-1)**2
         F = F + (X(I) - 1D0)**2 + BEND**2
         IF (IFLAG .EQ. 1) THEN
            G(I) = 2D0*(X(I) - 1D0) + 2D0*BEND
            G(I-1) = G(I-1) - 4D0*X(I-1)*BEND
         END IF
   10 CONTINUE
      END
