      SUBROUTINE LKADAP(FIRST, CENTRL, N, X, FX, G, DIAG, TYP, ETA,
     $   LEASTF, F, SINGLE, I, SIDE, BOTH, TRIES, XI, GI, H, AHEAD)
C
C     Estimate the gradient at X by differences, one value a call.
C
C     FIRST   there is no earlier estimate.
C     CENTRL  adaptive differences are to be central.
C     FX      F at the unmoved X.  F is the value last asked for.
C     G       the last estimate, replaced one element at a time.
C     LEASTF  F rounds as if its size were at least this, as it does
C             when it is small by cancellation.
C     SINGLE  set to 0 once a value does not fit single precision.
C     I       on entry, 0 to begin.  On exit, evaluate F at X unless I
C             exceeds N.
C     SIDE    1 if X(I) is XI + H, and -1 if it is XI - H.
C     BOTH    1 if this difference is central.
C     TRIES   -1 if H has been shortened, and 1 if lengthened.
C     XI, GI  X(I) and G(I) as they were.
C     AHEAD   F at XI + H.
C
C     Routines called: LKADAH.
C
      LOGICAL FIRST, CENTRL
      INTEGER N, SINGLE, I, SIDE, BOTH, TRIES
      DOUBLE PRECISION X(N), FX, G(N), DIAG(N), TYP(N), ETA, LEASTF, F,
     $   XI, GI, H, AHEAD
      LOGICAL LKF24, LKFIN
      DOUBLE PRECISION LKADAH
      EXTERNAL LKADAH, LKF24, LKFIN
      DOUBLE PRECISION BETTER, BLIND, CURVE, SIZE
C
      SIZE = MAX(ABS(FX), LEASTF)
      IF (I .EQ. 0) GO TO 10
      IF (.NOT. LKF24(F)) SINGLE = 0
C     Cancellation leaves few bits too, but then a small step changes F
C     by a large part.
      IF (ABS(F - FX) .GT. 1D-3*ABS(FX)) SINGLE = 0
      IF (SIDE .EQ. 1) AHEAD = F
C     A side where F is not finite gives way to the other.
      IF (SIDE .EQ. 1 .AND. (BOTH .EQ. 1 .OR. .NOT. LKFIN(F))) THEN
         SIDE = -1
         X(I) = XI - H
         RETURN
      END IF
      X(I) = XI
      IF (.NOT. LKFIN(AHEAD)) THEN
         G(I) = (FX - F)/H
      ELSE IF (SIDE .EQ. 1 .OR. .NOT. LKFIN(F)) THEN
         G(I) = (AHEAD - FX)/H
      ELSE
         G(I) = (AHEAD - F)/(2D0*H)
      END IF
      IF (TRIES .LT. 0) GO TO 10
C
C     A central difference measures the curvature, which may call for a
C     shorter step.
      IF (CENTRL .AND. TRIES .EQ. 0) THEN
         CURVE = ((AHEAD - FX) + (F - FX))/(H*H)
         BETTER = LKADAH(XI, SIZE, GI, ABS(CURVE), ETA, TYP(I), .TRUE.)
         IF (CURVE .NE. 0D0 .AND. 30D0*BETTER .LT. H) THEN
            H = BETTER
            TRIES = -1
            GO TO 20
         END IF
      END IF
C     A change in F within BLIND says nothing, and calls for a longer.
      BLIND = 0D0
      IF (FIRST .OR. CENTRL) BLIND = (1000D0*ETA)*SIZE
      IF (ABS(AHEAD - FX) .LE. BLIND .AND. ABS(F - FX) .LE. BLIND .AND.
     $   ABS(H) .GT. 0D0 .AND. ABS(H) .LE. 1D-4*MAX(ABS(XI), TYP(I),
     $   1D0)) THEN
         H = 100D0*H
         TRIES = 1
         GO TO 20
      END IF
C
   10 I = I + 1
      IF (I .GT. N) RETURN
      XI = X(I)
      GI = G(I)
      TRIES = 0
      CURVE = 0D0
      IF (.NOT. FIRST) CURVE = DIAG(I)
      BOTH = 0
      H = LKADAH(XI, SIZE, G(I), CURVE, ETA, TYP(I), CENTRL)
      IF (CENTRL) BOTH = 1
C     Use the step that floating point will really take.
   20 H = (XI + H) - XI
      SIDE = 1
      X(I) = XI + H
      END

      DOUBLE PRECISION FUNCTION LKADAH(X, F, G, CURVE, ETA, TYP, CENTRL)
C
C     Return the step that balances truncation and rounding, in the
C     variable's own units.  Curvature does not disturb a central
C     difference, so its step can be far longer.
C
      LOGICAL CENTRL
      DOUBLE PRECISION X, F, G, CURVE, ETA, TYP
      LOGICAL LKFIN
      DOUBLE PRECISION LKCLIP, LKCBRT, LKSTEP, LKSIZE
      EXTERNAL LKCLIP, LKCBRT, LKFIN, LKSTEP, LKSIZE
      DOUBLE PRECISION H, LARGE, LEAST, MOST, THIRD
C
      LARGE = MAX(ABS(X), TYP)
      THIRD = LKCBRT(ETA)
      H = LKSTEP(LARGE, ETA)
      IF (CURVE .GT. 0D0 .AND. LKFIN(CURVE))
     $   H = 2D0*SQRT(((10D0*ETA)*(ABS(F) + ABS(G*X)))/CURVE)
      LEAST = (THIRD*THIRD)*LKSIZE(X, TYP)
      MOST = THIRD*LARGE
      LKADAH = LKCLIP(H, LEAST, MOST)
      IF (CENTRL) LKADAH = LKCLIP(LKCLIP(0.006D0/THIRD, 10D0, 1000D0)*H,
     $   LEAST, 10D0*MOST)
      END

      SUBROUTINE LKBIAS(N, X, F, G, S, SLOPE, DIAG, TYP, ETA, CENTRL)
C
C     Set CENTRL to 1 once the errors of forward differences, H*DIAG/2,
C     could make up a tenth of the SLOPE along S.
C
      INTEGER N, CENTRL
      DOUBLE PRECISION X(N), F, G(N), S(N), SLOPE, DIAG(N), TYP(N), ETA
      DOUBLE PRECISION LKADAH
      EXTERNAL LKADAH
      INTEGER I
      DOUBLE PRECISION BIAS
C
      BIAS = 0D0
      DO 10 I = 1, N
         BIAS = BIAS + ABS(S(I)*DIAG(I))* LKADAH(X(I), F, G(I), DIAG(I),
     $      ETA, TYP(I), .FALSE.)
   10 CONTINUE
      IF (BIAS .GT. -(0.2D0*SLOPE)) CENTRL = 1
      END
