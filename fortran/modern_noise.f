C     How finely F can be read.  Its error is R(ETA) times its size, or
C     the R(NOISE_LEVEL) that was measured.

      DOUBLE PRECISION FUNCTION LK_GRAIN(R)
C
C     Return the error to expect in a value near R(FX).
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
C
      LK_GRAIN = MAX(R(ETA)*ABS(R(FX)), R(NOISE_LEVEL))
      END

      DOUBLE PRECISION FUNCTION LK_SIGNAL(R)
C
C     Return the change in F to aim for in measuring a curvature.  It
C     balances the error against the third derivative, if F is smooth on
C     the scale of its own size and fall.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION LK_GRAIN
      EXTERNAL LK_GRAIN
C
      LK_SIGNAL = LK_GRAIN(R)*LKCLIP(10D0*LKCBRT((ABS(R(FX)) +
     $   ABS(R(F0) - R(FX)))/LK_GRAIN(R)), 300D0, 1D6)
      END

      LOGICAL FUNCTION LK_IS_STALE(R)
C
C     Tell whether F has fallen far since the noise was measured.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
C
      LK_IS_STALE = R(NOISE_LEVEL) .GT. ZERO .AND.
     $   R(NOISE_F) - R(FX) .GT. 100D0*R(NOISE_LEVEL)
      END

      SUBROUTINE LK_NOISE_STRIDE(SPACING, N, IOPT, VEC)
C
C     Set DX to the stride between samples of the noise.  That is
C     SPACING*S, and a few units in every variable's last place, to stir
C     all the rounding.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20)
      DOUBLE PRECISION SPACING, VEC(N,*)
      LOGICAL LK_OUTSIDE
      EXTERNAL LK_OUTSIDE
      INTEGER I
C
      CALL LKCOMB(N, SPACING, VEC(1,S), 5D0*EPS, VEC(1,X1), VEC(1,DX))
      IF (IOPT(BOXED) .EQ. 0) RETURN
      DO I = 1, N
         IF (VEC(I,HELD) .NE. ZERO .OR. LK_OUTSIDE(N, VEC, I,
     $      VEC(I,X1) + DBLE(MAX_SAMPLES)*VEC(I,DX))) THEN
            VEC(I,DX) = ZERO
         END IF
      END DO
      END

      DOUBLE PRECISION FUNCTION LK_LEVEL_SHOWN(F, VALUES)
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
      DO I = 1, 10
         T(I) = VALUES(I)
      END DO
      DO J = 1, 5
         DO I = 1, 10 - J
            T(I) = T(I+1) - T(I)
         END DO
      END DO
      TOP = ZERO
      SECOND = ZERO
      DO I = 1, 5
         IF (LKFIN(T(I))) THEN
            SECOND = MAX(SECOND, MIN(TOP, ABS(T(I))))
            TOP = MAX(TOP, ABS(T(I)))
         END IF
      END DO
      LK_LEVEL_SHOWN = ZERO
      IF (ABS(VALUES(10) - F) .LE. 1D3*SECOND)
     $   LK_LEVEL_SHOWN = SECOND/15D0
      END

      DOUBLE PRECISION FUNCTION LK_SPACING_AFTER(N_TRIALS, TRIALS, F1)
C
C     Return a step that is short, but long enough to stir the errors
C     that a search from F1 met.  TRIALS is as in part_diagnosis.f.
C
      IMPLICIT NONE
      INTEGER N_TRIALS
      DOUBLE PRECISION TRIALS(4,*), F1
      DOUBLE PRECISION LKMAX, LKMIN
      EXTERNAL LKMAX, LKMIN
      INTEGER I
      DOUBLE PRECISION LONGEST, SHORTEST
C
      LONGEST = TRIALS(1,1)
      DO I = 1, N_TRIALS
         LONGEST = LKMAX(LONGEST, TRIALS(1,I))
      END DO
      SHORTEST = LONGEST
      DO I = 1, N_TRIALS
         IF (TRIALS(3,I) .NE. F1)
     $      SHORTEST = LKMIN(SHORTEST, TRIALS(1,I))
      END DO
      LK_SPACING_AFTER = LKMIN(3D0*SHORTEST, LONGEST)
      END
