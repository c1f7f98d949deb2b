C     Reading the errors in a table of values along a line.  High
C     differences of the values cancel F's smooth part and leave its
C     noise, as More and Wild showed.

      SUBROUTINE LK_READ_TABLE(TABLE, F, KNOWN, LEAP, SHOWN, UNSEEN,
     $   STAIR, REPEATS, WHOLE)
C
C     Read a TABLE near the value F.  A convex one shows only noise like
C     the level KNOWN.  A LEAP that F has made elsewhere may be the
C     height of stairs too fine for its gaps to show.  The results are:
C
C     SHOWN    the level of its noise, or 0.
C     UNSEEN   the noise that its shape could hide, or 0 if it shows
C              some.
C     STAIR    the height of its stairs, or 0.
C     REPEATS  whether many of its values repeat.
C     WHOLE    whether it changes only by whole stairs.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION TABLE(MAX_SAMPLES), F, KNOWN, LEAP, SHOWN,
     $   UNSEEN, STAIR
      LOGICAL REPEATS, WHOLE
      LOGICAL LK_IS_WHOLE
      DOUBLE PRECISION LK_NOISE_IN, LK_WOBBLE_IN
      EXTERNAL LK_IS_WHOLE, LK_NOISE_IN, LK_WOBBLE_IN
      LOGICAL STEPPED
      DOUBLE PRECISION ESTIMATE, QUANTUM
C
      CALL LK_GAPS_IN(TABLE, QUANTUM, REPEATS, STEPPED)
      IF (LEAP .GT. ZERO .AND. LEAP .LT. QUANTUM) THEN
         IF (LK_IS_WHOLE(TABLE, LEAP)) QUANTUM = LEAP
      END IF
      WHOLE = LK_IS_WHOLE(TABLE, QUANTUM)
C     Stairs that are only rounding do not count.
      STAIR = ZERO
      IF ((STEPPED .OR. WHOLE) .AND. QUANTUM .GT. (VISIBLE*EPS)*ABS(F))
     $   STAIR = QUANTUM
      ESTIMATE = LK_NOISE_IN(TABLE)
      SHOWN = ZERO
      UNSEEN = ZERO
      IF (ESTIMATE .EQ. ZERO) THEN
         UNSEEN = UNSEEN_NOISE*ABS(TABLE(MAX_SAMPLES) - TABLE(1))
      ELSE IF (STAIR .GT. ZERO .OR. ESTIMATE .LE. LIKE_KNOWN*KNOWN .OR.
     $   LK_WOBBLE_IN(TABLE) .GT. LEAST_WOBBLE*ESTIMATE) THEN
         SHOWN = ESTIMATE
      ELSE
         UNSEEN = ESTIMATE
      END IF
      IF (WHOLE) SHOWN = MAX(SHOWN, STAIR_NOISE*QUANTUM)
      END

      DOUBLE PRECISION FUNCTION LK_PLACE(J)
C
C     Return the share of the line at which sample J lies.  At even
C     spacing, a rounded parabola can be a parabola again.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER J
C
      LK_PLACE = DBLE(J)*(0.0741D0 + 0.00076D0*DBLE(J))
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
     $      SAME_GAP*LEAST) STAIR = .TRUE.
         IF (GAP .GT. ZERO .AND. GAP .LE. BIG .AND.
     $      (LEAST .EQ. ZERO .OR. GAP .LT. LEAST)) LEAST = GAP
      END DO
      MANY_EQUAL = EQUAL .GT. 3
      STAIR = STAIR .AND. MOST .LE. MOST_STAIRS*LEAST
      END

      LOGICAL FUNCTION LK_IS_WHOLE(TABLE, QUANTUM)
C
C     Tell whether F changes several times in a TABLE, and always by
C     whole stairs of the height QUANTUM.  That shows rounding even
C     where the rounded values lie on a smooth curve by chance.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION TABLE(MAX_SAMPLES), QUANTUM
      INTEGER CHANGES, J
      DOUBLE PRECISION COUNT
C
      LK_IS_WHOLE = .FALSE.
      CHANGES = 0
      DO J = 2, MAX_SAMPLES
         COUNT = ABS(TABLE(J) - TABLE(J-1))/QUANTUM
         IF (.NOT. (COUNT .LE. MOST_STAIRS .AND.
     $      ABS(COUNT - AINT(COUNT + 0.5D0)) .LE. WHOLE_STAIRS)) RETURN
         IF (COUNT .GT. ZERO) CHANGES = CHANGES + 1
      END DO
      LK_IS_WHOLE = CHANGES .GE. 3
      END

      SUBROUTINE LK_DIFFERENCED(ORDER, T)
C
C     Turn T into the divided differences of this ORDER, per mean
C     spacing of the places.  On entry it has those of the order before.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER ORDER
      DOUBLE PRECISION T(MAX_SAMPLES)
      DOUBLE PRECISION LK_PLACE
      EXTERNAL LK_PLACE
      INTEGER J
C
      DO J = 1, MAX_SAMPLES - ORDER
         T(J) = (T(J+1) -
     $      T(J))*((DBLE(ORDER)/DBLE(MAX_SAMPLES))/(LK_PLACE(J +
     $      ORDER) - LK_PLACE(J)))
      END DO
      END

      DOUBLE PRECISION FUNCTION LK_WOBBLE_IN(TABLE)
C
C     Return how far a TABLE is from being convex or concave, as kinks
C     and steep rises are.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION TABLE(MAX_SAMPLES)
      INTEGER J
      DOUBLE PRECISION BENDS(MAX_SAMPLES), DOWN, UP
C
      DO J = 1, MAX_SAMPLES
         BENDS(J) = TABLE(J)
      END DO
      CALL LK_DIFFERENCED(1, BENDS)
      CALL LK_DIFFERENCED(2, BENDS)
      UP = ZERO
      DOWN = ZERO
      DO J = 1, MAX_SAMPLES - 2
         UP = UP + LKMAX(ZERO, BENDS(J))
         DOWN = DOWN + LKMAX(ZERO, -BENDS(J))
      END DO
      LK_WOBBLE_IN = LKMIN(UP, DOWN)
      END

      DOUBLE PRECISION FUNCTION LK_NOISE_IN(TABLE)
C
C     Return the standard deviation of the noise in a TABLE, or 0 if it
C     shows none.  The k-th differences have 2, 6, 20 and 70 times its
C     variance, and the smooth part only adds to them.  A smooth F
C     seldom changes their sign.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION TABLE(MAX_SAMPLES)
      INTEGER J, LEFT, ORDER, SIGN_CHANGES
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
         CALL LK_DIFFERENCED(ORDER, T)
         TOTAL = ZERO
         DO J = 1, LEFT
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
      IF (SIGN_CHANGES .GE. 3 .AND. LKVFIN(LEFT, T)) LK_NOISE_IN = LEVEL
      END
