C     The one model of the error in F, and the changes in F that follow
C     from it.  F is wrong by R(ETA) of its size, or by the
C     R(NOISE_LEVEL) that has been measured.  The differences, the
C     search and the check all size themselves by these functions.

      DOUBLE PRECISION FUNCTION LK_GRAIN(F, R)
C
C     Return the error to expect in a value near F.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION F
C
      LK_GRAIN = MAX(R(ETA)*ABS(F), R(NOISE_LEVEL))
      END

      LOGICAL FUNCTION LK_IS_IMPRECISE(R)
C
C     Tell whether the caller or a measurement says that F errs beyond
C     double precision.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
C
      LK_IS_IMPRECISE = R(NOISE_LEVEL) .GT. ZERO .OR. R(ETA) .GT. EPS
      END

      LOGICAL FUNCTION LK_IS_NOISY(F, ROPT, R)
C
C     Tell whether that is what sets the tolerance.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION F
      LOGICAL LK_IS_IMPRECISE
      DOUBLE PRECISION LK_ASKED, LK_GRAIN
      EXTERNAL LK_ASKED, LK_GRAIN, LK_IS_IMPRECISE
C
      LK_IS_NOISY = LK_IS_IMPRECISE(R) .AND.
     $   LOST*LK_GRAIN(F, R) .GT. LK_ASKED(F, ROPT, R)
      END

      LOGICAL FUNCTION LK_IS_LOUD(F, ROPT, R)
C
C     Tell whether noise makes the signal of F's own order.  Over steps
C     so long a smooth F strays as much as a kink does, and may hide a
C     whole dip.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION F
      LOGICAL LK_IS_NOISY
      DOUBLE PRECISION LK_HEIGHT, LK_SIGNAL
      EXTERNAL LK_HEIGHT, LK_IS_NOISY, LK_SIGNAL
C
      LK_IS_LOUD = LK_IS_NOISY(F, ROPT, R) .AND.
     $   LK_SIGNAL(F, ROPT, R) .GT. BLINDING*LK_HEIGHT(F, R)
      END

      LOGICAL FUNCTION LK_IS_WALL(RISE, F, R)
C
C     Tell whether a short step from the value F, with this RISE or NaN,
C     has met a wall.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION RISE, F
C
      LK_IS_WALL = .NOT. RISE .LE. WALL_RISE*MAX(ABS(R(F0)), ABS(F),
     $   ONE)
      END

      LOGICAL FUNCTION LK_IS_FRAGILE(F, R)
C
C     Tell whether a leap has met errors far beyond those near the value
C     F.  Moves then keep NEARBY.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION F
      DOUBLE PRECISION LK_GRAIN
      EXTERNAL LK_GRAIN
C
      LK_IS_FRAGILE = R(FAR_NOISE) .GT. VISIBLE*LK_GRAIN(F, R)
      END

      SUBROUTINE LK_NOTE_JUMP(SIZE, F, R)
C
C     Keep a jump of this SIZE near the value F, if it is small.  A
C     table may miss jumps that are sparse.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION SIZE, F
      DOUBLE PRECISION LK_HEIGHT
      EXTERNAL LK_HEIGHT
C
      IF (SIZE .GT. R(JUMP) .AND. SIZE .LE. SMALL_JUMP*LK_HEIGHT(F, R))
     $   R(JUMP) = SIZE
      END

      SUBROUTINE LK_NOTE_FALL(DROP, F, R)
C
C     Forget the errors that a DROP to the value F has left behind.
C     Stairs may shrink with F.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION DROP, F
      DOUBLE PRECISION LK_HEIGHT
      EXTERNAL LK_HEIGHT
C
      IF (DROP .GT. VISIBLE*R(JUMP)) R(JUMP) = ZERO
      IF (DROP .GT. SMALL_JUMP*LK_HEIGHT(F, R)) R(FAR_NOISE) = ZERO
      END

      LOGICAL FUNCTION LK_HAS_NEW_JUMP(R)
C
C     Tell whether a jump has been met that no fit may miss by.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION LK_GRAIN
      EXTERNAL LK_GRAIN
C
      LK_HAS_NEW_JUMP = R(JUMP) .GT. MISS_NOISE*LK_GRAIN(R(F1), R)
      END

      LOGICAL FUNCTION LK_IS_STALE(ROPT, IW, R)
C
C     Tell whether noise that costs digits was measured when F was
C     higher beyond that noise.  Random noise may be so large a share of
C     F that no fall could exceed it, so then any will do.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION LK_ASKED
      EXTERNAL LK_ASKED
      DOUBLE PRECISION FALL
C
      FALL = LOST*R(NOISE_LEVEL)
      IF (IW(RANDOM) .EQ. 1) FALL = ZERO
      LK_IS_STALE = R(NOISE_LEVEL) .GT. AMPLE*LK_ASKED(R(F1), ROPT,
     $   R) .AND. R(NOISE_F) - R(F1) .GT. FALL
      END

      SUBROUTINE LK_ADOPT(LEVEL, ROPT, IW, R)
C
C     Take in a LEVEL that was measured at X1.  A line can miss some
C     errors, so it lowers only a stale level.  An F that is exactly 0
C     and has not fallen has no height, but its rounding shows its
C     terms.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION LEVEL
      LOGICAL LK_IS_STALE
      DOUBLE PRECISION LK_HEIGHT
      EXTERNAL LK_HEIGHT, LK_IS_STALE
C
      IF (IW(RANDOM) .EQ. 1 .OR. LK_IS_STALE(ROPT, IW, R)) THEN
         R(NOISE_LEVEL) = ZERO
         R(JUMP) = ZERO
      END IF
      R(NOISE_LEVEL) = MAX(R(NOISE_LEVEL), LEVEL, R(JUMP)/LOST)
      R(NOISE_F) = R(F1)
      IF (LK_HEIGHT(R(F1), R) .EQ. ZERO)
     $   R(RELIEF) = MIN(R(NOISE_LEVEL)/EPS, ONE)
      END

      DOUBLE PRECISION FUNCTION LK_FALL(F, R)
C
C     Return F's fall so far.  A start at the minimum has none, so the
C     relief stands in.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION F
C
      LK_FALL = LKMAX(ABS(R(F0) - F), R(RELIEF))
      END

      DOUBLE PRECISION FUNCTION LK_ASKED(F, ROPT, R)
C
C     Return the gain that the caller's tolerances allow to be left.
C     For xtol, the size of F has limits, in units of its fall so far or
C     else of 1.  A large constant in F must not excuse a gain, and an F
C     that goes to 0 must come to an end.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION F
      DOUBLE PRECISION LK_FALL
      EXTERNAL LK_FALL
      DOUBLE PRECISION SIZE, UNIT
C
      UNIT = MIN(LK_FALL(F, R), ONE)
      SIZE = MIN(MAX(ABS(F), LEAST_SIZE*UNIT), MOST_SIZE*UNIT)
      LK_ASKED = MAX(ROPT(FTOL)*ABS(F), (F_PER_XTOL*ROPT(XTOL))*SIZE)
      END

      DOUBLE PRECISION FUNCTION LK_TOLERANCE(F, ROPT, R)
C
C     Return the gain that may be left at a success.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION F
      DOUBLE PRECISION LK_ASKED, LK_GRAIN
      EXTERNAL LK_ASKED, LK_GRAIN
C
      LK_TOLERANCE = MAX(LK_ASKED(F, ROPT, R), LOST*LK_GRAIN(F, R))
      END

      DOUBLE PRECISION FUNCTION LK_HEIGHT(F, R)
C
C     Return the change in F over which it is taken to be far from
C     quadratic.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION F
      DOUBLE PRECISION LK_FALL
      EXTERNAL LK_FALL
C
      LK_HEIGHT = LK_FALL(F, R) + MIN(ABS(F), ONE)
      END

      DOUBLE PRECISION FUNCTION LK_SIGNAL(F, ROPT, R)
C
C     Return the change in F to aim for in measuring a curvature.  It
C     balances the grain against the third derivative.  It also exceeds
C     the tolerance well, so that a kink cannot hide within that.  Where
C     F goes to 0, it stays above the rounding of F's terms.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION F
      DOUBLE PRECISION LK_ASKED, LK_GRAIN, LK_HEIGHT
      EXTERNAL LK_ASKED, LK_GRAIN, LK_HEIGHT
      DOUBLE PRECISION GRAIN, GRAINS
C
      GRAIN = LK_GRAIN(F, R)
      GRAINS = LKCLIP(10D0*LKCBRT(LK_HEIGHT(F, R)/GRAIN), LEAST_SIGNAL,
     $   MOST_SIGNAL)
      LK_SIGNAL = MAX(GRAIN*GRAINS, AMPLE*MAX(LK_ASKED(F, ROPT, R),
     $   EPS*MIN(LK_HEIGHT(F, R), ONE)), 1D-300)
      END

      DOUBLE PRECISION FUNCTION LK_REACH(F, RESTARTS, ROPT, R)
C
C     Return how many times its size a variable may move, in search of
C     the signal.  Noise hides a gentle slope, so under noise F is only
C     flat if it is so far and wide.  But an F that saturates is no
C     parabola over such steps, so they are cut if the stall has come to
C     any RESTARTS.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER RESTARTS
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION F
      LOGICAL LK_IS_FRAGILE, LK_IS_NOISY
      DOUBLE PRECISION LK_HEIGHT, LK_SIGNAL
      EXTERNAL LK_HEIGHT, LK_IS_FRAGILE, LK_IS_NOISY, LK_SIGNAL
C
      IF (LK_IS_FRAGILE(F, R)) THEN
         LK_REACH = NEARBY
      ELSE IF (.NOT. LK_IS_NOISY(F, ROPT, R)) THEN
         LK_REACH = ONE
      ELSE IF (RESTARTS .GT. 0) THEN
         LK_REACH = CLEAR_OF_ZERO
      ELSE
         LK_REACH = LKCLIP(MOST_REACH*SQRT(LK_SIGNAL(F, ROPT, R)/
     $      LK_HEIGHT(F, R)), ONE, MOST_REACH)
      END IF
      END
