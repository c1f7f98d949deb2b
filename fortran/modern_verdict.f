C     The verdict: whether the run is over, and why.

      SUBROUTINE LK_NOTE_MILESTONE(IW, R)
C
C     Keep F if IW(K) is a power of 2, or 0.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      INTEGER ODD
C
      ODD = IW(K)
      DO WHILE (ODD .GT. 1 .AND. MOD(ODD, 2) .EQ. 0)
         ODD = ODD/2
      END DO
      IF (ODD .LE. 1) THEN
         R(MILESTONES) = R(MILESTONES+1)
         R(MILESTONES+1) = R(MILESTONES+2)
         R(MILESTONES+2) = R(FX)
      END IF
      END

      SUBROUTINE LK_IS_NEAR(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Set IW(IS_NEAR) to 1 if H puts the minimum close by.  If the check
C     has agreed, that may be the end.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      INTEGER LKTOLS, LK_DISTANCE
      DOUBLE PRECISION LK_GRAIN
      EXTERNAL LKTOLS, LK_DISTANCE, LK_GRAIN
      LOGICAL NOISE_KNOWN
      INTEGER HOW_FAR
C
      IW(FAIL) = 0
      R(SLOPE) = LKDOT(N, VEC(1,S), G)
      R(GAIN) = -0.5D0*R(SLOPE)
      HOW_FAR = LK_DISTANCE(N, X, VEC(1,S), -R(SLOPE), IOPT, ROPT, R)
      IF (IW(CHECKED) .EQ. 0 .OR. HOW_FAR .EQ. FAR) THEN
         IF (HOW_FAR .LE. NEAR) IW(IS_NEAR) = 1
         RETURN
      END IF
      IW(IS_NEAR) = 1
      IF (HOW_FAR .EQ. THERE .OR.
     $   (HOW_FAR .EQ. SHORT .AND. IW(NSHORT) .GT. 0)) THEN
         NOISE_KNOWN = LK_GRAIN(R) .NE. ZERO .AND.
     $      (R(NOISE_LEVEL) .NE. ZERO .OR. R(ETA) .GT. EPS)
         IW(ENDING) = LKTOLS(ROPT)
         IF (NOISE_KNOWN) IW(ENDING) = ROUNDG
      ELSE IF (IW(NSHORT) .GE. MAX_POLISH) THEN
         IW(ENDING) = ROUNDG
      END IF
      END

      INTEGER FUNCTION LK_LAST_WORD(IW, R)
C
C     Return INFO once no remedy has helped.  Rounding explains that
C     only if little is left to gain, or was until H was discarded.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      LOGICAL SLIGHT, VANISHED, WAS_SLIGHT
      DOUBLE PRECISION SIZE
C
      SIZE = ABS(R(FX))
      VANISHED = LKMAX(SIZE, R(GAIN)) .LE. 1D-11*ABS(R(F0)) .AND.
     $   SIZE .LE. 1D9*R(GAIN)
      SLIGHT = R(GAIN) .GE. ZERO .AND.
     $   R(GAIN) .LE. MAX(1D-9*SIZE, 100D0*R(NOISE_LEVEL))
      WAS_SLIGHT = R(CLAIMED) - R(FX) .LE. 1D-9*SIZE
      IF (IW(FAIL) .NE. 0 .AND. IW(FAIL) .NE. ROUNDG) THEN
         LK_LAST_WORD = IW(FAIL)
      ELSE IF (VANISHED .OR. SLIGHT .OR. WAS_SLIGHT) THEN
         LK_LAST_WORD = ROUNDG
      ELSE
         LK_LAST_WORD = NOSTEP
      END IF
      END

      SUBROUTINE LK_FINAL_EXIT(N, VEC, IW, R)
C
C     Let the gradient at the iterate X1, and the run's course, overrule
C     a verdict that the check left open.  LKEXIT has the last word, on
C     an F that is too coarse.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      LOGICAL CLAIMS, DOUBTFUL, FALLING
      INTEGER I
      DOUBLE PRECISION EARLIER, LATER, STEEPEST
C
      CLAIMS = IW(ENDING) .EQ. BYSTEP .OR. IW(ENDING) .EQ. ROUNDG
      DOUBTFUL = IW(SHAPE) .EQ. FLAT .OR. IW(SHAPE) .EQ. UNSETTLED
      IF (IW(ENDING) .EQ. NOSTEP .OR. IW(ENDING) .EQ. WALL .OR.
     $   (CLAIMS .AND. DOUBTFUL)) THEN
         STEEPEST = ZERO
         DO I = 1, N
            STEEPEST = MAX(STEEPEST, ABS(VEC(I,G1)*VEC(I,X1)))
         END DO
         EARLIER = R(MILESTONES) - R(MILESTONES+1)
         LATER = R(MILESTONES+1) - R(F1)
         FALLING = IW(K) .GE. 32 .AND. LATER .GE. EARLIER .AND.
     $      EARLIER .GT. 1D-6*(R(F0) - R(F1))
         IF (FALLING .AND. STEEPEST .GE. 0.01D0*LATER) THEN
C           F fell ever further, until X ran out of digits.
            IW(ENDING) = UNBND
            RETURN
         END IF
         IF (CLAIMS .AND. IW(SHAPE) .EQ. UNSETTLED .AND.
     $      1D9*R(GAIN) .LT. ABS(R(F1)) .AND.
     $      ABS(R(F1)) .LT. 100D0*STEEPEST) THEN
            IW(ENDING) = NOSTEP
         END IF
      END IF
      IF (CLAIMS .AND. IW(JUMPS) .EQ. 1) IW(ENDING) = NOSTEP
      END
