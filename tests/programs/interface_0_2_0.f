      PROGRAM IFACE
C
C     A program written against release 0.2.0.  With interface_0_1_0.f
C     it uses the whole interface, with work arrays of just the
C     published size.  It never changes.
C
      INTEGER N, LWBOX, LWMOD, LW82, M, ROOM, LWTERM
      PARAMETER (N = 2, LWBOX = N*(N + 41)/2 + 240,
     $           LWMOD = N*(N + 31)/2 + 240, LW82 = N*(N + 15)/2 + 240,
     $           M = 150, ROOM = 30,
     $           LWTERM = M*(M + 31)/2 + 240 + M + (M + 1)*ROOM)
      INTEGER CODES(7), I, INFO, IOPT(20), IW(100), K, SEEN, TASK
      DOUBLE PRECISION F, G(N), GM(M), HIGH(N), LOW(N), ROPT(10),
     $   W82(LW82), W82D(LW82+N), WBOX(LWBOX), WMOD(LWMOD),
     $   WTERM(LWTERM), X(N), XM(M)
      EXTERNAL BOWL, ROSEN
      DATA CODES /49, 50, 1, 2, 3, 4, 5/
      DATA LOW /-1D308, -1D308/, HIGH /0.5D0, 1D308/
C
C     Bounds under each method, with and without the gradient.
      DO 20 I = 1, 7
         DO 10 K = 0, 1
            CALL SETUP(CODES(I), .TRUE., X, IOPT, ROPT)
            IOPT(4) = K
            CALL QNBDRV(CODES(I), ROSEN, N, X, F, G, LOW, HIGH, IOPT,
     $                  ROPT, IW, WBOX, LWBOX, INFO)
            CALL EXPECT(INFO .GE. 1 .AND. INFO .LE. 4)
            CALL EXPECT(X(1) .EQ. 0.5D0 .AND. ABS(X(2) - 0.25D0) .LT.
     $                  1D-5)
   10    CONTINUE
   20 CONTINUE
C
C     The same by the stepper, with reports and a fixed variable.
      CALL SETUP(49, .TRUE., X, IOPT, ROPT)
      IOPT(15) = 1
      LOW(1) = 0.5D0
      TASK = 0
      SEEN = 0
   30 CALL QNBSTP(49, N, X, F, G, LOW, HIGH, IOPT, ROPT, IW, WBOX,
     $            LWBOX, TASK, INFO)
      CALL EXPECT(X(1) .EQ. 0.5D0)
      IF (TASK .EQ. 3) SEEN = SEEN + 1
      IF (TASK .LE. 2) CALL ROSEN(N, X, F, G, TASK)
      IF (TASK .NE. 4) GO TO 30
      CALL EXPECT(INFO .LE. 4 .AND. SEEN .EQ. IW(1) + 1)
C
C     Crossed bounds are argument 7 of the driver.
      LOW(1) = 1D0
      CALL QNBDRV(49, ROSEN, N, X, F, G, LOW, HIGH, IOPT, ROPT, IW,
     $            WBOX, LWBOX, INFO)
      CALL EXPECT(INFO .EQ. -7)
C
C     Each reading, in the short work arrays of the 1982 rules.
      DO 40 I = 0, 2
         CALL SETUP(49, .FALSE., X, IOPT, ROPT)
         IOPT(20) = I
         CALL POPT49(ROSEN, N, X, F, G, IOPT, ROPT, IW, W82, LW82, INFO)
         CALL EXPECT(INFO .GE. 1 .AND. F .LT. 1D-12)
         CALL SETUP(49, .FALSE., X, IOPT, ROPT)
         IOPT(4) = 0
         IOPT(20) = I
         CALL POPT49(ROSEN, N, X, F, G, IOPT, ROPT, IW, W82D, LW82 + N,
     $               INFO)
         CALL EXPECT(INFO .GE. 1 .AND. F .LT. 1D-8)
   40 CONTINUE
C
C     Without the check of the verdict.
      CALL SETUP(49, .TRUE., X, IOPT, ROPT)
      IOPT(16) = 1
      CALL POPT49(ROSEN, N, X, F, G, IOPT, ROPT, IW, WMOD, LWMOD, INFO)
      CALL EXPECT(INFO .GE. 1 .AND. INFO .LE. 4 .AND. F .LT. 1D-12)
C
C     Terms in place of H.  Unless IOPT(19) is set, W ends up with H.
      DO 60 K = 0, 1
         CALL QNOPTS(49, .TRUE., M, IOPT, ROPT)
         IOPT(18) = ROOM
         IOPT(19) = K
         DO 50 I = 1, M
            XM(I) = 3D0
   50    CONTINUE
         CALL POPT49(BOWL, M, XM, F, GM, IOPT, ROPT, IW, WTERM, LWTERM,
     $               INFO)
         CALL EXPECT(INFO .GE. 1 .AND. INFO .LE. 4 .AND. F .LT. 1D-10)
         IF (K .EQ. 0) CALL EXPECT(WTERM(1) .GT. 0D0)
   60 CONTINUE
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

      SUBROUTINE BOWL(N, X, F, G, IFLAG)
      INTEGER N, IFLAG, I
      DOUBLE PRECISION X(N), F, G(N), WEIGHT
      F = 0D0
      DO 10 I = 1, N
         WEIGHT = DBLE(1 + MOD(I, 3))
         F = F + WEIGHT*(X(I) - 1D0)**2
         IF (IFLAG .EQ. 1) G(I) = 2D0*WEIGHT*(X(I) - 1D0)
   10 CONTINUE
      END
