      PROGRAM LIFTED
C
C     Problem 9 of Table 3, by Davidon's algorithm and its parts alone.
C
      INTEGER N
      PARAMETER (N = 6)
      INTEGER I, IOPT(20), IW(100), TASK
      DOUBLE PRECISION F, G(N), G0(N), G1(N), J(N,N), K0(N), M(N),
     $   R(240), ROPT(10), S(N), W(N), X(N), X0(N), X1(N)
      DATA IOPT /5, 300, 9999, 1, 1, 1, 5*0, 12, 1, 7*0/
      DATA ROPT /1D-8, 1D-8, 1D-16, 0D0, 1D-3, 2.2D-16, 4*0D0/
      DATA X /N*0D0/
C
      TASK = 0
   10 CALL LKD75(N, X, F, G, IOPT, ROPT, TASK, J, X1, G1, X0, G0, K0, S,
     $           M, W, IW, R)
      IF (TASK .EQ. 1) THEN
         F = 0D0
         DO 20 I = 1, N
            F = F + (16 - I)*(X(I) - 1D0)**2
   20    CONTINUE
         DO 30 I = 1, N
            G(I) = 20D0*(16 - I)*(X(I) - 1D0)*(1D0 + 2D0*F)
   30    CONTINUE
         F = 10D0*F*(1D0 + F)
         GO TO 10
      END IF
      PRINT *, IW(1), IW(2)
      END
