C     Measuring the noise in F.  It takes tables of values along the
C     line W, which modern_table.f reads.  The line starts a little way
C     from X1, so that a kink or a jump there is left out.  Random noise
C     is measured at X1 itself, since it often grows with F, as a sample
C     mean's does.

      SUBROUTINE LK_IRREGULAR(N, NUMBERS)
C
C     Set NUMBERS of either sign, from 0.5 to 1.5 in size, with no
C     pattern.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION NUMBERS(N)
      INTEGER I, STATE
      DOUBLE PRECISION SHARE
C
      STATE = 1982
      DO I = 1, N
         STATE = MOD(171*STATE, 30269)
         SHARE = DBLE(STATE)/15134.5D0 - ONE
         NUMBERS(I) = SHARE + SIGN(0.5D0, SHARE)
      END DO
      END

      SUBROUTINE LK_MEASURE(STEP, SIZE, N, X, IOPT, VEC, IW, R)
C
C     Begin to measure the noise, on the scale of trouble of this SIZE
C     over this STEP.  The line is three such steps, with a move in
C     every variable to stir its errors.  That move bends F by about the
C     trouble, and is at least some units in the last place.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION STEP(N), SIZE
      DOUBLE PRECISION LK_LEEWAY, LK_LONGEST_STEP, LK_ROOM
      EXTERNAL LK_LEEWAY, LK_LONGEST_STEP, LK_ROOM
      INTEGER I
      DOUBLE PRECISION STIR
C
      CALL LK_IRREGULAR(N, VEC(1,W))
      DO I = 1, N
         STIR = LKMIN(LK_LEEWAY(I, VEC(I,X1), SHORT_REACH,
     $      IOPT(BOXED) .EQ. 1, N, VEC, R), SQRT(SIZE/ABS(VEC(I,DIAG))))
         VEC(I,W) = 3D0*STEP(I) + VEC(I,W)*(STIR +
     $      (60D0*EPS)*ABS(VEC(I,X1)))
         IF (IOPT(BOXED) .EQ. 1) THEN
            VEC(I,W) = SIGN(VEC(I,W), LK_ROOM(N, VEC, I, VEC(I,X1)))
            IF (VEC(I,HELD) .NE. ZERO .AND. STEP(I) .EQ. ZERO)
     $         VEC(I,W) = ZERO
         END IF
      END DO
      R(SEEN) = SIZE
      R(NEW_LEVEL) = ZERO
      R(TABLE_LIMIT) = LK_LONGEST_STEP(VEC(1,X1), VEC(1,W), SHORT_REACH,
     $   IOPT(BOXED) .EQ. 1, N, VEC, R)
      R(TABLE_LENGTH) = LKMIN(ONE, R(TABLE_LIMIT))
      IW(WAS_COARSE) = 0
      IW(STAIRS) = 0
      IW(N_TABLES) = 0
      CALL LKCOPY(N, VEC(1,X1), X)
      IW(RESUME) = AT_REPEAT
      END

      SUBROUTINE LK_RESUME_REPEAT(N, X, VEC, IW, R)
C
C     Take F at X1 afresh.  A run stops at its luckiest value, which
C     would then look like a kink.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
C
      IF (LKFIN(R(FNEW))) THEN
         IF (ABS(R(FNEW) - R(F1)) .GT. SCATTER*ABS(R(F1)))
     $      IW(RANDOM) = 1
         R(F1) = R(FNEW)
      END IF
      CALL LK_BEGIN_TABLE(N, X, VEC, IW, R)
      END

      SUBROUTINE LK_BEGIN_TABLE(N, X, VEC, IW, R)
C
C     Begin a table of values, unless there have been enough.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
C
      IF (IW(N_TABLES) .GE. MAX_TABLES) RETURN
      IW(N_TABLES) = IW(N_TABLES) + 1
      IW(N_SAMPLES) = 0
      CALL LK_ASK_SAMPLE(N, X, VEC, IW, R)
      END

      INTEGER FUNCTION LK_NEXT_SAMPLE(IW)
C
C     Return which sample is due.  They are taken out of order, since an
C     F that remembers its last call is smooth in order.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
C
      LK_NEXT_SAMPLE = MOD(5*(IW(N_SAMPLES) + 1), MAX_SAMPLES + 1)
      END

      SUBROUTINE LK_ASK_SAMPLE(N, X, VEC, IW, R)
C
C     Ask for the table's next value.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      INTEGER LK_NEXT_SAMPLE
      DOUBLE PRECISION LK_PLACE
      EXTERNAL LK_NEXT_SAMPLE, LK_PLACE
      DOUBLE PRECISION T
C
      T = R(TABLE_LENGTH)*LK_PLACE(LK_NEXT_SAMPLE(IW))
      IF (IW(RANDOM) .EQ. 1) T = ZERO
      CALL LKCOMB(N, ONE, VEC(1,X1), T, VEC(1,W), X)
      IW(RESUME) = AT_SAMPLE
      END

      SUBROUTINE LK_RESUME_SAMPLE(N, X, IOPT, ROPT, VEC, IW, R)
C
C     Take a value for the table.  A full one is widened until its noise
C     explains the trouble, or until it spans so much more that any such
C     noise would have shown.  It is narrowed while F's shape hides all
C     noise.
C
C     A coarse table, in which many values repeat, is widened beyond the
C     short reach: first until F changes, and then, if it does so by
C     stairs, until it spans many of them.  Without stairs F only has a
C     flat piece.  Nor is a wall any stair.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_STALE, LK_IS_WALL
      INTEGER LK_NEXT_SAMPLE
      DOUBLE PRECISION LK_GRAIN, LK_HEIGHT, LK_LONGEST_STEP, LK_REACH,
     $   LK_NOISE_IN, LK_TOLERANCE
      EXTERNAL LK_GRAIN, LK_HEIGHT, LK_IS_STALE, LK_IS_WALL,
     $   LK_LONGEST_STEP, LK_NEXT_SAMPLE, LK_NOISE_IN, LK_REACH,
     $   LK_TOLERANCE
      LOGICAL COARSE_TABLE, LOUD, WHOLE
      DOUBLE PRECISION KNOWN, LEAST, MOST, SMALL, SHOWN, SPAN, STAIR,
     $   UNSEEN, WANTED
C
      R(SAMPLES + LK_NEXT_SAMPLE(IW) - 1) = R(FNEW)
      IW(N_SAMPLES) = IW(N_SAMPLES) + 1
      IF (IW(N_SAMPLES) .LT. MAX_SAMPLES) THEN
         CALL LK_ASK_SAMPLE(N, X, VEC, IW, R)
         RETURN
      END IF
      IW(RESUME) = TO_USE_NOISE
      IF (IW(RANDOM) .EQ. 1) THEN
         R(NEW_LEVEL) = LK_NOISE_IN(R(SAMPLES))
         IF (R(NEW_LEVEL) .GT. SCATTER*ABS(R(F1))) RETURN
         R(NEW_LEVEL) = ZERO
         IW(RANDOM) = 0
         IW(N_TABLES) = 0
         CALL LK_BEGIN_TABLE(N, X, VEC, IW, R)
         RETURN
      END IF
      KNOWN = R(NEW_LEVEL)
      IF (.NOT. LK_IS_STALE(ROPT, IW, R))
     $   KNOWN = MAX(KNOWN, R(NOISE_LEVEL))
      CALL LK_READ_TABLE(R(SAMPLES), R(F1), KNOWN, R(SEEN), SHOWN,
     $   UNSEEN, STAIR, COARSE_TABLE, WHOLE)
      IF (STAIR .GT. ZERO) IW(STAIRS) = 1
      IF (IW(WAS_COARSE) .EQ. 1 .AND. IW(STAIRS) .EQ. 0) RETURN
      IF (LK_IS_WALL(SHOWN, R(F1), R)) RETURN
      SMALL = SMALL_JUMP*LK_HEIGHT(R(F1), R)
      LOUD = SHOWN .GT. SMALL .AND. .NOT. WHOLE
      MOST = LK_LONGEST_STEP(VEC(1,X1), VEC(1,W), LOUD_REACH,
     $   IOPT(BOXED) .EQ. 1, N, VEC, R)
      IF (LOUD .AND. R(TABLE_LENGTH) .GT. MOST) THEN
         R(TABLE_LENGTH) = MOST
         R(TABLE_LIMIT) = MOST
         CALL LK_BEGIN_TABLE(N, X, VEC, IW, R)
         RETURN
      ELSE IF (LOUD .AND. R(NEW_LEVEL) .LE. SMALL) THEN
C        One table can be wrong twofold, which matters here.
         R(NEW_LEVEL) = SHOWN
         CALL LK_BEGIN_TABLE(N, X, VEC, IW, R)
         RETURN
      ELSE IF (LOUD) THEN
         R(NEW_LEVEL) = 0.5D0*(R(NEW_LEVEL) + SHOWN)
      ELSE
         R(NEW_LEVEL) = MAX(R(NEW_LEVEL), SHOWN)
      END IF
      R(SEEN) = LKMAX(R(SEEN), STAIR)
C     Stop, or widen the table, or narrow it.
      MOST = R(TABLE_LIMIT)
      IF (COARSE_TABLE) MOST = LK_LONGEST_STEP(VEC(1,X1), VEC(1,W),
     $   DBLE(MAX_SAMPLES)*LK_REACH(R(F1), 0, ROPT, R),
     $   IOPT(BOXED) .EQ. 1, N, VEC, R)
      SPAN = ABS(R(SAMPLES + MAX_SAMPLES - 1) - R(SAMPLES))
      WANTED = R(SEEN)*WIDEST
      IF (COARSE_TABLE) WANTED = R(SEEN)*EXPLAINS
      IF (IW(N_TABLES) .GE. MAX_TABLES .OR. (.NOT. COARSE_TABLE .AND.
     $   EXPLAINS*R(NEW_LEVEL) .GE. R(SEEN))) RETURN
      IF ((COARSE_TABLE .OR. SPAN .LT. WANTED) .AND.
     $   R(TABLE_LENGTH) .LT. MOST) THEN
         IF (COARSE_TABLE) IW(WAS_COARSE) = 1
         LEAST = WIDER*R(TABLE_LENGTH)
         IF (COARSE_TABLE .AND. IW(STAIRS) .EQ. 0) THEN
            LEAST = R(TABLE_LENGTH)
            WANTED = MAX(LK_GRAIN(R(F1), R), 1D-300)
         END IF
         CALL LK_SIZER(LEAST, LEAST, MOST, 3D0*WANTED, WANTED, IW, R)
         CALL LKCOMB(N, ONE, VEC(1,X1), R(SIZE_H), VEC(1,W), X)
         IW(RESUME) = AT_SPAN
      ELSE IF (.NOT. COARSE_TABLE .AND.
     $   UNSEEN .GT. 0.5D0*LK_TOLERANCE(R(F1), ROPT, R)) THEN
         R(TABLE_LENGTH) = LKCLIP(SQRT(WANTED/SPAN), MOST_NARROWER,
     $      NARROWER)*R(TABLE_LENGTH)
         R(TABLE_LIMIT) = R(TABLE_LENGTH)
         CALL LK_BEGIN_TABLE(N, X, VEC, IW, R)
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
