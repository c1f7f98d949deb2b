C     How finely F can be read.  Its error is R(ETA) times its size, or
C     the R(NOISE) that was measured when F was R(NOISEF).

      DOUBLE PRECISION FUNCTION LKERR(R)
C
C     Return the error to expect in a value near R(FX).
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      LKERR = MAX(R(ETA)*ABS(R(FX)), R(NOISE_LEVEL))
      END

      DOUBLE PRECISION FUNCTION LKSIGN(R)
C
C     Return the change in F to aim for in measuring a curvature.  It
C     balances the error against the third derivative, if F is smooth on
C     the scale of its own size and fall.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION LKERR
      EXTERNAL LKERR
      LKSIGN = LKERR(R)*LKCLIP(10D0*LKCBRT((ABS(R(FX)) + ABS(R(F0) -
     $   R(FX)))/LKERR(R)), 300D0, 1D6)
      END

      DOUBLE PRECISION FUNCTION LKGAP(IW, R)
C
C     Return the step along S with which to measure the noise, or 0 if
C     there is no need.  After a failed search it is short, but long
C     enough to stir the errors that the search met.  Otherwise the need
C     is that F has fallen far since the last measurement.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      INTEGER I, LAST
      DOUBLE PRECISION LEAST
C
      LKGAP = ZERO
      IF (IW(FAIL) .NE. 0 .AND. IW(NTRIAL) .GT. 0) THEN
         LAST = TRIALS + 4*(IW(NTRIAL) - 1)
         LKGAP = R(TRIALS)
         DO 10 I = TRIALS, LAST, 4
            LKGAP = LKMAX(LKGAP, R(I))
   10    CONTINUE
         LEAST = LKGAP
         DO 20 I = TRIALS, LAST, 4
            IF (R(I+2) .NE. R(FX)) LEAST = LKMIN(LEAST, R(I))
   20    CONTINUE
         LKGAP = LKMIN(3D0*LEAST, LKGAP)
      ELSE IF (R(NOISE_LEVEL) .GT. ZERO .AND.
     $   R(NOISE_F) - R(FX) .GT. 100D0*R(NOISE_LEVEL)) THEN
         LKGAP = SQRT(R(NOISE_LEVEL)/(-R(SLOPE)))
         IF (.NOT. LKFIN(LKGAP)) LKGAP = ZERO
      END IF
      END

      DOUBLE PRECISION FUNCTION LKLEVL(F, VALUES)
C
C     Return the noise that ten evenly spaced VALUES after F show, by
C     their fifth differences, as More and Wild do.  Those have 252
C     times the variance of the values, and the second largest is taken.
C     Errors far below the change along the line do not belong to F.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      DOUBLE PRECISION F, VALUES(10)
      LOGICAL LKFIN
      EXTERNAL LKFIN
      INTEGER I, J
      DOUBLE PRECISION SECOND, T(10), TOP
C
      DO 5 I = 1, 10
         T(I) = VALUES(I)
    5 CONTINUE
      DO 20 J = 1, 5
         DO 10 I = 1, 10 - J
            T(I) = T(I+1) - T(I)
   10    CONTINUE
   20 CONTINUE
      TOP = ZERO
      SECOND = ZERO
      DO 30 I = 1, 5
         IF (LKFIN(T(I))) THEN
            SECOND = MAX(SECOND, MIN(TOP, ABS(T(I))))
            TOP = MAX(TOP, ABS(T(I)))
         END IF
   30 CONTINUE
      LKLEVL = ZERO
      IF (ABS(VALUES(10) - F) .LE. 1D3*SECOND) LKLEVL = SECOND/15D0
      END
