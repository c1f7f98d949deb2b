      PROGRAM IFACE
C
C     A program written against release 0.1.0.  It uses the whole
C     interface, with work arrays of just the published size, and never
C     changes.
C
      INTEGER N, NH, LW, LWSQ
      PARAMETER (N = 2, NH = N*(N + 1)/2, LW = N*(N + 31)/2 + 240,
     $           LWSQ = N*(N + 15) + 240)
      INTEGER CODES(7), I, INFO, IOPT(20), IW(100), J, K, SEEN, TASK
      DOUBLE PRECISION F, G(N), ROPT(10), W(LW), WSQ(LWSQ), X(N)
      EXTERNAL QUITS, ROSEN
      DATA CODES /49, 50, 1, 2, 3, 4, 5/
C
C     Table 2, by the driver and by the stepper with reports.
      CALL SETUP(49, .FALSE., X, IOPT, ROPT)
      IOPT(13) = 1
      CALL POPT49(ROSEN, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
      CALL EXPECT(INFO .EQ. 2 .AND. IW(1) .EQ. 41 .AND. IW(2) .EQ. 52)
      CALL SETUP(49, .FALSE., X, IOPT, ROPT)
      IOPT(13) = 1
      IOPT(15) = 2
      TASK = 0
      SEEN = 0
   10 CALL STEP49(N, X, F, G, IOPT, ROPT, IW, W, LW, TASK, INFO)
      IF (TASK .EQ. 3) SEEN = SEEN + 1
      IF (TASK .LE. 2) CALL ROSEN(N, X, F, G, TASK)
      IF (TASK .NE. 4) GO TO 10
      CALL EXPECT(SEEN .EQ. 42 .AND. IW(2) .EQ. 52)
C
C     Each method and preset, with and without the gradient.
      DO 40 I = 1, 7
         DO 30 J = 0, 1
            DO 20 K = 0, 1
               CALL SETUP(CODES(I), J .EQ. 1, X, IOPT, ROPT)
               IOPT(2) = 5000
               IOPT(4) = K
               IF (CODES(I) .EQ. 1) THEN
                  CALL QNDRIV(1, ROSEN, N, X, F, G, IOPT, ROPT, IW, WSQ,
     $                        LWSQ, INFO)
               ELSE
                  CALL QNDRIV(CODES(I), ROSEN, N, X, F, G, IOPT, ROPT,
     $                        IW, W, LW, INFO)
               END IF
               CALL EXPECT(F .LT. 1D-8)
               CALL EXPECT(K .EQ. 0 .OR. INFO .GE. 1 .AND. INFO .LE. 4)
   20       CONTINUE
   30    CONTINUE
   40 CONTINUE
C
C     On exit W begins with H, and a run can start from it.
      CALL SETUP(49, .TRUE., X, IOPT, ROPT)
      CALL POPT49(ROSEN, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
      CALL EXPECT(ABS(W(1) - 0.5D0) + ABS(W(3) - 2D0) .LT. 0.5D0)
      IOPT(14) = 1
      W(NH+1) = 802D0
      W(NH+2) = 200D0
      X(1) = 1.001D0
      CALL POPT49(ROSEN, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
      CALL EXPECT(F .LT. 1D-12 .AND. IW(1) .LT. 12)
C
C     POPT50, and the ways to end a run.
      CALL SETUP(50, .FALSE., X, IOPT, ROPT)
      CALL POPT50(QUITS, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
      CALL EXPECT(INFO .EQ. 13)
      TASK = 0
      CALL STEP50(N, X, F, G, IOPT, ROPT, IW, W, LW, TASK, INFO)
      TASK = -1
      CALL QNSTEP(50, N, X, F, G, IOPT, ROPT, IW, W, LW, TASK, INFO)
      CALL EXPECT(TASK .EQ. 4 .AND. INFO .EQ. 13)
      IOPT(1) = 7
      CALL POPT50(ROSEN, N, X, F, G, IOPT, ROPT, IW, W, LW, INFO)
      CALL EXPECT(INFO .EQ. -6)
      PRINT '(A)', 'every call worked'
      END

      SUBROUTINE SETUP(METHOD, MODERN, X, IOPT, ROPT)
      LOGICAL MODERN
      INTEGER METHOD, IOPT(20)
      DOUBLE PRECISION X(2), ROPT(10)
      CALL QNOPTS(METHOD, MODERN, 2, IOPT, ROPT)
      X(1) = -1.2D0
      X(2) = 1D0
      END

      SUBROUTINE EXPECT(HOLDS)
      LOGICAL HOLDS
      IF (.NOT. HOLDS) STOP 1
      END

      SUBROUTINE ROSEN(N, X, F, G, IFLAG)
      INTEGER N, IFLAG
      DOUBLE PRECISION X(N), F, G(N), BEND
      BEND = X(1)**2 - X(2)
      F = 100D0*BEND**2 + (X(1) - 1D0)**2
      IF (IFLAG .EQ. 2) RETURN
      G(1) = (400D0*X(1))*BEND + 2D0*(X(1) - 1D0)
      G(2) = -200D0*BEND
      END

      SUBROUTINE QUITS(N, X, F, G, IFLAG)
      INTEGER N, IFLAG
      DOUBLE PRECISION X(N), F, G(N)
      CALL ROSEN(N, X, F, G, IFLAG)
      IF (F .LT. 1D0) IFLAG = -1
      END
