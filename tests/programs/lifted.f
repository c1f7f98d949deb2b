      PROGRAM LIFTED
C
C     Row 9 of Table 2, by the paper's POPT49 and its parts alone.
C
      INTEGER N
      PARAMETER (N = 6)
      INTEGER I, IOPT(20), IW(100), M, TASK
      DOUBLE PRECISION F, G(N), G1(N), H(N*(N+1)/2), NODIAG(1), R(240),
     $   ROPT(10), S(N), U(N), V(N), W(N), X(N), X1(N), Z(N)
      DATA IOPT /5, 300, 9999, 1, 1, 1, 5*0, 12, 1, 7*0/
      DATA ROPT /1D-8, 1D-8, 1D-16, 0D0, 1D-3, 2.2D-16, 4*0D0/
C
      DO 50 M = 1, 5
         IOPT(1) = M
         DO 10 I = 1, N
            X(I) = 0D0
   10    CONTINUE
         TASK = 0
   20    CALL LKP49(N, X, F, G, IOPT, ROPT, TASK, H, X1, G1, S, U, Z, V,
     $              W, NODIAG, IW, R)
         IF (TASK .EQ. 1) THEN
            F = 0D0
            DO 30 I = 1, N
               F = F + (16 - I)*(X(I) - 1D0)**2
   30       CONTINUE
            DO 40 I = 1, N
               G(I) = 20D0*(16 - I)*(X(I) - 1D0)*(1D0 + 2D0*F)
   40       CONTINUE
            F = 10D0*F*(1D0 + F)
            GO TO 20
         END IF
         PRINT *, IW(1), IW(2)
   50 CONTINUE
      END
