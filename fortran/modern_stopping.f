C     The relative tests of convergence, and the last word on a run.

      INTEGER FUNCTION LKDIST(N, X, STEP, DROP, IOPT, ROPT, R)
C
C     Return how far the minimum is, by the step S and the DROP in F
C     that its slope promises.  Each test is laxer than the one before:
C
C     THERE   the gain is negligible.
C     SHORT   the step is negligible.
C     NEARBY  it is time for the check.
C     ABOUT   a check still holds.
C     FAR     none of these.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20)
      DOUBLE PRECISION X(N), STEP(N), DROP, ROPT(10), R(240)
      LOGICAL LKSHRT
      DOUBLE PRECISION LKERR
      EXTERNAL LKERR, LKSHRT
      DOUBLE PRECISION IGNORE, LAX
C
      IGNORE = MAX(ROPT(FTOL), 1D-6*EPS)*ABS(R(FX))
      LAX = 10D0*LKERR(R)
      IF (IOPT(TRUSTS) .EQ. 0) LAX = MAX(1D4*IGNORE, LAX)
      IF (.NOT. DROP .GE. ZERO) THEN
         LKDIST = FAR
      ELSE IF (DROP .LE. MAX(IGNORE, 0.03D0*LKERR(R))) THEN
         LKDIST = THERE
      ELSE IF (LKSHRT(N, X, STEP, DROP, ROPT(XTOL), R)) THEN
         LKDIST = SHORT
      ELSE IF (DROP .LE. LAX) THEN
         LKDIST = NEAR
      ELSE IF (DROP .LE. 10D0*LAX .OR.
     $   LKSHRT(N, X, STEP, DROP, 30D0*ROPT(XTOL), R)) THEN
         LKDIST = ABOUT
      ELSE
         LKDIST = FAR
      END IF
      END

      LOGICAL FUNCTION LKSHRT(N, X, STEP, DROP, TOL, R)
C
C     Tell whether S is within TOL of each variable's size, or within
C     its rounding.  That counts only if the DROP that it promises is
C     slight, or is most of an F that is going to 0.  In the second case
C     sizes stop at 1, since a large X may only have a far origin.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION X(N), STEP(N), DROP, TOL, R(240)
      DOUBLE PRECISION LKLEAS
      EXTERNAL LKLEAS
      LOGICAL FADING, SLIGHT
      INTEGER I
      DOUBLE PRECISION ALLOW, SIZE
C
      SLIGHT = DROP .LE. (1D-3*TOL)*ABS(R(FX))
      FADING = DROP .GE. 0.1D0*ABS(R(FX)) .AND.
     $   ABS(R(FX)) .LE. (1D-3*TOL)*ABS(R(F0))
      LKSHRT = .FALSE.
      DO 10 I = 1, N
         SIZE = MAX(ABS(X(I)), LKLEAS(R))
         ALLOW = ZERO
         IF (FADING) ALLOW = TOL*MIN(SIZE, ONE)
         IF (SLIGHT) ALLOW = TOL*SIZE
         IF (.NOT. ABS(STEP(I)) .LE. MAX(ALLOW, (4D0*EPS)*ABS(X(I))))
     $      RETURN
   10 CONTINUE
      LKSHRT = .TRUE.
      END

      DOUBLE PRECISION FUNCTION LKLEAS(R)
C
C     Return the size that a variable at 0 counts as.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      LKLEAS = 1D-3*MIN(R(XSIZE), ONE)
      END

      INTEGER FUNCTION LKLAST(IW, R)
C
C     Return INFO once no remedy has helped.  Rounding explains that
C     only if little is left to gain, or was until H was discarded.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      LOGICAL FADED, SLIGHT
      DOUBLE PRECISION SIZE
C
      SIZE = ABS(R(FX))
      FADED = LKMAX(SIZE, R(GAIN)) .LE. 1D-11*ABS(R(F0)) .AND.
     $   SIZE .LE. 1D9*R(GAIN)
      SLIGHT = R(GAIN) .GE. ZERO .AND.
     $   R(GAIN) .LE. MAX(1D-9*SIZE, 100D0*R(NOISE_LEVEL))
      IF (R(CLAIMED) - R(FX) .LE. 1D-9*SIZE) SLIGHT = .TRUE.
      LKLAST = IW(FAIL)
      IF (LKLAST .NE. 0 .AND. LKLAST .NE. ROUNDG) RETURN
      LKLAST = NOSTEP
      IF (FADED .OR. SLIGHT) LKLAST = ROUNDG
      END

      SUBROUTINE LKVETO(N, X, G, IW, R)
C
C     Let the gradient at the last iterate, and the run's course,
C     overrule a verdict that the check left open.  R(MILES) has F from
C     the last three times that IW(K) was a power of 2.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), G(N), R(240)
      LOGICAL CLAIMS
      INTEGER I
      DOUBLE PRECISION EARLIER, LATER, STEEP
C
      CLAIMS = IW(ENDING) .EQ. BYSTEP .OR. IW(ENDING) .EQ. ROUNDG
      IF (IW(ENDING) .EQ. NOSTEP .OR. IW(ENDING) .EQ. WALL .OR.
     $   (CLAIMS .AND.
     $   (IW(SHAPE) .EQ. FLAT .OR. IW(SHAPE) .EQ. UNSETTLED))) THEN
         STEEP = ZERO
         DO 10 I = 1, N
            STEEP = MAX(STEEP, ABS(G(I)*X(I)))
   10    CONTINUE
         EARLIER = R(MILESTONES) - R(MILESTONES+1)
         LATER = R(MILESTONES+1) - R(F1)
C        F may have fallen ever further, until X ran out of digits.
         IF (IW(K) .GE. 32 .AND. LATER .GE. EARLIER .AND. EARLIER .GT.
     $      1D-6*(R(F0) - R(F1)) .AND. STEEP .GE. 0.01D0*LATER) THEN
            IW(ENDING) = UNBND
            RETURN
         END IF
         IF (CLAIMS .AND. IW(SHAPE) .EQ. UNSETTLED .AND. 1D9*
     $      R(GAIN) .LT. ABS(R(F1)) .AND. ABS(R(F1)) .LT. 100D0*STEEP)
     $      IW(ENDING) = NOSTEP
      END IF
      IF (CLAIMS .AND. IW(JUMPS) .EQ. 1) IW(ENDING) = NOSTEP
      END
