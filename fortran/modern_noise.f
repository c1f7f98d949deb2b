C     Measuring the noise in F.  High differences of values along a line
C     cancel F's smooth part and leave its noise, as More and Wild
C     showed.  The line is in W.  It starts a little way from X1, so
C     that a kink or a jump there is left out.

      SUBROUTINE LK_MEASURE(STEP, SIZE, N, X, IOPT, VEC, IW, R)
C
C     Begin to measure the noise, on the scale of trouble of this SIZE
C     over this STEP.  The line is three such steps, and some units in
C     the last place of every variable to stir it.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION STEP(N), SIZE
      DOUBLE PRECISION LK_LONGEST_STEP, LK_ROOM
      EXTERNAL LK_LONGEST_STEP, LK_ROOM
      INTEGER I
C
      CALL LKCOMB(N, 3D0, STEP, 60D0*EPS, VEC(1,X1), VEC(1,W))
      IF (IOPT(BOXED) .EQ. 1) THEN
         DO I = 1, N
            VEC(I,W) = SIGN(VEC(I,W), LK_ROOM(N, VEC, I, VEC(I,X1)))
         END DO
         CALL LK_MASKED(N, VEC(1,W), VEC(1,HELD))
      END IF
      R(SEEN) = SIZE
      R(NEW_LEVEL) = ZERO
      R(TABLE_LENGTH) = LKMIN(ONE, LK_LONGEST_STEP(VEC(1,X1), VEC(1,W),
     $   SHORT_REACH, IOPT(BOXED) .EQ. 1, N, VEC))
      IW(WAS_COARSE) = 0
      IW(STAIRS) = 0
      IW(N_TABLES) = 0
      CALL LK_BEGIN_TABLE(N, X, VEC, IW, R)
      END

      SUBROUTINE LK_BEGIN_TABLE(N, X, VEC, IW, R)
C
C     Begin a table of values.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
C
      IW(N_TABLES) = IW(N_TABLES) + 1
      IW(N_SAMPLES) = 0
      CALL LK_ASK_SAMPLE(N, X, VEC, IW, R)
      END

      SUBROUTINE LK_ASK_SAMPLE(N, X, VEC, IW, R)
C
C     Ask for the table's next value.  The spacing is uneven, since at
C     even spacing a rounded parabola can be a parabola again.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION PLACE
C
      PLACE = DBLE(IW(N_SAMPLES) + 1)
      PLACE = PLACE*(0.0741D0 + 0.00076D0*PLACE)
      CALL LKCOMB(N, ONE, VEC(1,X1), R(TABLE_LENGTH)*PLACE, VEC(1,W), X)
      IW(RESUME) = AT_SAMPLE
      END

      SUBROUTINE LK_RESUME_SAMPLE(N, X, IOPT, ROPT, VEC, IW, R)
C
C     Take a value for the table.  A full one is widened until its noise
C     explains the trouble, or until it spans so much more that any such
C     noise would have shown.  A coarse table, in which many values
C     repeat, is widened beyond the short reach: first until F changes,
C     and then, if it does so by stairs, until it spans many of them.
C     Without stairs F only has a flat piece.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_STALE
      DOUBLE PRECISION LK_GRAIN, LK_LONGEST_STEP, LK_NOISE_IN, LK_REACH,
     $   LK_ZIGZAG_IN
      EXTERNAL LK_GRAIN, LK_IS_STALE, LK_LONGEST_STEP, LK_NOISE_IN,
     $   LK_REACH, LK_ZIGZAG_IN
      LOGICAL COARSE_TABLE, STAIR
      DOUBLE PRECISION LEAST, MOST, QUANTUM, REACH, SPAN, WANTED
C
      R(SAMPLES + IW(N_SAMPLES)) = R(FNEW)
      IW(N_SAMPLES) = IW(N_SAMPLES) + 1
      IF (IW(N_SAMPLES) .LT. MAX_SAMPLES) THEN
         CALL LK_ASK_SAMPLE(N, X, VEC, IW, R)
         RETURN
      END IF
      CALL LK_GAPS_IN(R(SAMPLES), QUANTUM, COARSE_TABLE, STAIR)
C     Stairs that are only rounding do not count.
      STAIR = STAIR .AND. QUANTUM .GT. (VISIBLE*EPS)*ABS(R(F1))
      IF (STAIR) IW(STAIRS) = 1
      IW(RESUME) = TO_USE_NOISE
      IF (IW(WAS_COARSE) .EQ. 1 .AND. IW(STAIRS) .EQ. 0) RETURN
C     Noise keeps all neighbours apart, or zigzags.  The foot of a steep
C     rise does neither.
      R(NEW_LEVEL) = MAX(R(NEW_LEVEL), MIN(LK_NOISE_IN(R(SAMPLES)),
     $   LKMAX(1D3*QUANTUM, LK_ZIGZAG_IN(R(SAMPLES)))))
      IF (STAIR) R(SEEN) = LKMAX(R(SEEN), QUANTUM)
      REACH = SHORT_REACH
      IF (COARSE_TABLE)
     $   REACH = DBLE(MAX_SAMPLES)*LK_REACH(R(F1), ROPT, R)
      MOST = LK_LONGEST_STEP(VEC(1,X1), VEC(1,W), REACH,
     $   IOPT(BOXED) .EQ. 1, N, VEC)
      SPAN = ABS(R(SAMPLES + MAX_SAMPLES - 1) - R(SAMPLES))
      WANTED = R(SEEN)*300D0
      IF (COARSE_TABLE .OR. LK_IS_STALE(R)) WANTED = R(SEEN)*30D0
      IF (IW(N_TABLES) .GE. MAX_TABLES .OR. (.NOT. COARSE_TABLE .AND.
     $   30D0*R(NEW_LEVEL) .GE. R(SEEN))) RETURN
      IF (IW(WAS_COARSE) .EQ. 1 .AND. .NOT. COARSE_TABLE) THEN
C        Rounded values have lain on a smooth curve by chance.
         R(TABLE_LENGTH) = R(TABLE_LENGTH)*0.8D0
         CALL LK_BEGIN_TABLE(N, X, VEC, IW, R)
      ELSE IF ((COARSE_TABLE .OR. SPAN .LT. WANTED) .AND.
     $   R(TABLE_LENGTH) .LT. MOST) THEN
         IF (COARSE_TABLE) IW(WAS_COARSE) = 1
         LEAST = 4D0*R(TABLE_LENGTH)
         IF (COARSE_TABLE .AND. IW(STAIRS) .EQ. 0) THEN
            LEAST = R(TABLE_LENGTH)
            WANTED = MAX(LK_GRAIN(R(F1), R), 1D-300)
         END IF
         CALL LK_SIZER(LEAST, LEAST, MOST, 3D0*WANTED, WANTED, IW, R)
         CALL LKCOMB(N, ONE, VEC(1,X1), R(SIZE_H), VEC(1,W), X)
         IW(RESUME) = AT_SPAN
      END IF
      END

      SUBROUTINE LK_RESUME_SPAN(N, X, VEC, IW, R)
C
C     Take the value at the end of a wider table.  Try another width, or
C     begin that table.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      LOGICAL LK_IS_CLOSED
      EXTERNAL LK_IS_CLOSED
      LOGICAL AGAIN
C
      CALL LK_RESIZE(ABS(R(FNEW) - R(SAMPLES)), .TRUE., R(F1), AGAIN,
     $   IW, R)
      IF (AGAIN) THEN
         CALL LKCOMB(N, ONE, VEC(1,X1), R(SIZE_H), VEC(1,W), X)
         RETURN
      END IF
      R(TABLE_LENGTH) = R(SIZE_H)
      IF (LK_IS_CLOSED(R)) R(TABLE_LENGTH) = R(SIZE_HIGH)
      IF (IW(WAS_COARSE) .EQ. 1 .AND. IW(STAIRS) .EQ. 0)
     $   R(TABLE_LENGTH) = LKMIN(2D0*R(TABLE_LENGTH), R(LONGEST))
      CALL LK_BEGIN_TABLE(N, X, VEC, IW, R)
      END

      SUBROUTINE LK_ADOPT_LEVEL(ROPT, R)
C
C     Take the measurement into the model.  Noise that has shrunk with F
C     may be smaller still at X1 than on the line, so it stays stale.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION ROPT(10), R(240)
      LOGICAL LK_IS_STALE
      DOUBLE PRECISION LK_ASKED
      EXTERNAL LK_ASKED, LK_IS_STALE
      LOGICAL SHRINKING, STALE
C
      STALE = LK_IS_STALE(R)
      SHRINKING = VISIBLE*R(NEW_LEVEL) .LT. R(NOISE_LEVEL) .AND.
     $   LOST*R(NEW_LEVEL) .GT. LK_ASKED(R(F1), ROPT, R)
      IF (.NOT. (STALE .AND. SHRINKING)) R(NOISE_F) = R(F1)
      IF (STALE .OR. R(NEW_LEVEL) .GT. R(NOISE_LEVEL))
     $   R(NOISE_LEVEL) = R(NEW_LEVEL)
      END

      SUBROUTINE LK_GAPS_IN(TABLE, LEAST, MANY_EQUAL, STAIR)
C
C     Find the LEAST gap between neighbours that differ, or 0.  Tell
C     whether many are equal, and whether F goes by STAIRs: a gap is
C     followed by none, or by its like, which the uneven places would
C     not give on a slope.  The gaps of a hump on a plateau are too
C     unlike to count.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL MANY_EQUAL, STAIR
      DOUBLE PRECISION TABLE(MAX_SAMPLES), LEAST
      INTEGER EQUAL, J
      DOUBLE PRECISION GAP, MOST
C
      LEAST = ZERO
      MOST = ZERO
      EQUAL = 0
      STAIR = .FALSE.
      DO J = 2, MAX_SAMPLES
         GAP = ABS(TABLE(J) - TABLE(J-1))
         MOST = LKMAX(MOST, GAP)
         IF (GAP .EQ. ZERO) EQUAL = EQUAL + 1
         IF (LEAST .GT. ZERO .AND. LKMIN(GAP, ABS(GAP - LEAST)) .LE.
     $      1D-6*LEAST) STAIR = .TRUE.
         IF (GAP .GT. ZERO .AND. GAP .LE. BIG .AND.
     $      (LEAST .EQ. ZERO .OR. GAP .LT. LEAST)) LEAST = GAP
      END DO
      MANY_EQUAL = EQUAL .GT. 3
      STAIR = STAIR .AND. MOST .LE. 1D3*LEAST
      END

      DOUBLE PRECISION FUNCTION LK_ZIGZAG_IN(TABLE)
C
C     Return how much further F goes up and down in a TABLE than one
C     hump would take it.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION TABLE(MAX_SAMPLES)
      INTEGER J
      DOUBLE PRECISION HIGHEST, LOWEST, WAY
C
      WAY = ZERO
      LOWEST = TABLE(1)
      HIGHEST = TABLE(1)
      DO J = 2, MAX_SAMPLES
         WAY = WAY + ABS(TABLE(J) - TABLE(J-1))
         LOWEST = LKMIN(LOWEST, TABLE(J))
         HIGHEST = LKMAX(HIGHEST, TABLE(J))
      END DO
      LK_ZIGZAG_IN = WAY - 2D0*(HIGHEST - LOWEST)
      END

      DOUBLE PRECISION FUNCTION LK_NOISE_IN(TABLE)
C
C     Return the standard deviation of the noise in a TABLE, or 0 if it
C     shows none.  The k-th differences have 2, 6, 20 and 70 times its
C     variance, and the smooth part only adds to them.  A smooth F
C     seldom changes their sign, and a single kink spoils only half of
C     them.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION TABLE(MAX_SAMPLES)
      INTEGER I, J, LEFT, NOT_ABOVE, ORDER, SIGN_CHANGES
      DOUBLE PRECISION LEVEL, T(MAX_SAMPLES), TOTAL, VARIANCE
C
      DO J = 1, MAX_SAMPLES
         T(J) = TABLE(J)
      END DO
      LEVEL = BIG
      VARIANCE = ONE
      DO ORDER = 1, 4
         LEFT = MAX_SAMPLES - ORDER
         VARIANCE = (VARIANCE*DBLE(4*ORDER - 2))/DBLE(ORDER)
         TOTAL = ZERO
         DO J = 1, LEFT
            T(J) = T(J+1) - T(J)
            TOTAL = TOTAL + ABS(T(J))
         END DO
         LEVEL = LKMIN(LEVEL, TOTAL/((0.7D0*DBLE(LEFT))*SQRT(VARIANCE)))
      END DO
      SIGN_CHANGES = 0
      DO J = 2, LEFT
         IF (T(J) .GT. ZERO .NEQV. T(J-1) .GT. ZERO)
     $      SIGN_CHANGES = SIGN_CHANGES + 1
      END DO
      LK_NOISE_IN = ZERO
      IF (SIGN_CHANGES .LT. 3 .OR. .NOT. LKVFIN(LEFT, T)) RETURN
C     The level is at most half of the fourth smallest difference.
      DO J = 1, LEFT
         NOT_ABOVE = 0
         DO I = 1, LEFT
            IF (ABS(T(I)) .LE. ABS(T(J))) NOT_ABOVE = NOT_ABOVE + 1
         END DO
         IF (NOT_ABOVE .GE. 4) LEVEL = MIN(LEVEL, 0.5D0*ABS(T(J)))
      END DO
      LK_NOISE_IN = LEVEL
      END
