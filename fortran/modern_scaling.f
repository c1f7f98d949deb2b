C     The modern preset's choices of scale.  A variable's UNIT is taken
C     beside the usual one, so that the median is about 1.

      DOUBLE PRECISION FUNCTION LKMEDN(N, SIZES)
C
C     Return the median of the positive, finite SIZES, or 1, by
C     bisecting their logarithms.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION SIZES(N)
      INTEGER I, J, NBELOW, NKNOWN
      DOUBLE PRECISION LOW, MID
C
      NKNOWN = 0
      LOW = BIG
      LKMEDN = ZERO
      DO 10 I = 1, N
         IF (SIZES(I) .GT. ZERO .AND. SIZES(I) .LE. BIG) THEN
            NKNOWN = NKNOWN + 1
            LOW = MIN(LOW, SIZES(I))
            LKMEDN = MAX(LKMEDN, SIZES(I))
         END IF
   10 CONTINUE
      IF (NKNOWN .EQ. 0) LKMEDN = ONE
      IF (.NOT. LOW .LT. LKMEDN) RETURN
      DO 30 J = 1, 12
         MID = SQRT(LOW)*SQRT(LKMEDN)
         NBELOW = 0
         DO 20 I = 1, N
            IF (SIZES(I) .GT. ZERO .AND. SIZES(I) .LE. MID)
     $         NBELOW = NBELOW + 1
   20    CONTINUE
         IF (2*NBELOW .GT. NKNOWN) THEN
            LKMEDN = MID
         ELSE
            LOW = MID
         END IF
   30 CONTINUE
      END

      SUBROUTINE LKHINT(N, X, RESPON, MOST, UNIT)
C
C     Set the units that X hints at, as far as a RESPONse allows.  That
C     is the gradient or its change Y, which varies inversely with the
C     unit.  Since Y(I)**2 is at most Y'DX times the curvature, a large
C     one is firm evidence and a small one is not.  So a unit stays
C     below MOST times what it shows, and above a hundredth.  Sizes of X
C     within ALIKE of the median count as equal: small differences are
C     chance more often than units.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION X(N), RESPON(N), MOST, UNIT(N)
      DOUBLE PRECISION LKAMAX, LKCLIP, LKMEDN
      EXTERNAL LKAMAX, LKCLIP, LKMEDN
      DOUBLE PRECISION ALIKE
      PARAMETER (ALIKE = 8D0)
      INTEGER I
      DOUBLE PRECISION DUST, HINT, RATIO, SHOWN, USUALR, USUALX
C
      DO 10 I = 1, N
         UNIT(I) = ABS(X(I))
   10 CONTINUE
      USUALX = LKMEDN(N, UNIT)
      DUST = 1D-8*LKAMAX(N, RESPON)
      DO 20 I = 1, N
         UNIT(I) = ZERO
         IF (ABS(RESPON(I)) .GT. DUST) UNIT(I) = ABS(RESPON(I))
   20 CONTINUE
      USUALR = LKMEDN(N, UNIT)
      DO 30 I = 1, N
         HINT = ONE
         IF (UNIT(I) .NE. ZERO) THEN
            RATIO = ABS(X(I))/USUALX
            IF (X(I) .NE. ZERO) HINT = LKCLIP(ONE, RATIO/ALIKE,
     $         RATIO*ALIKE)
            SHOWN = USUALR/UNIT(I)
            HINT = LKCLIP(HINT, 0.01D0*SHOWN, MOST*SHOWN)
         END IF
         UNIT(I) = HINT
   30 CONTINUE
      END

      SUBROUTINE LKUNIT(N, CURVES, UNIT)
C
C     Set the units in which measured curvatures are within a small
C     factor of each other.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION CURVES(N), UNIT(N)
      DOUBLE PRECISION LKCLIP, LKMEDN
      EXTERNAL LKCLIP, LKMEDN
      INTEGER I
      DOUBLE PRECISION SHOWN, USUAL
C
      DO 10 I = 1, N
         UNIT(I) = SQRT(ABS(CURVES(I)))
   10 CONTINUE
      USUAL = LKMEDN(N, UNIT)
      DO 20 I = 1, N
         SHOWN = ONE
         IF (UNIT(I) .NE. ZERO) SHOWN = USUAL/UNIT(I)
         UNIT(I) = LKCLIP(ONE, 0.5D0*SHOWN, 2D0*SHOWN)
   20 CONTINUE
      END

      SUBROUTINE LKNEWH(N, X, F, G, UNIT, HDIAG)
C
C     Set the diagonal of a fresh H, in these units.  Its step changes
C     no variable by more than 0.8 of its size, so that none lands on
C     zero.  Nor does it promise a fall of many times F, as it would
C     from a far origin, or one too small for F to show, as it would
C     from rounding dust.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION X(N), F, G(N), UNIT(N), HDIAG(N)
      DOUBLE PRECISION LKCLIP, LKMAX, LKMEDN
      EXTERNAL LKCLIP, LKMAX, LKMEDN
      INTEGER I
      DOUBLE PRECISION C, DROP, SIZE, STEEP, USUAL
C
      DO 10 I = 1, N
         HDIAG(I) = ABS(X(I))/UNIT(I)
   10 CONTINUE
      USUAL = LKMEDN(N, HDIAG)
      STEEP = ZERO
      DO 20 I = 1, N
         SIZE = ONE
         IF (ABS(X(I)) .GT. 1D-30)
     $      SIZE = LKMAX(ABS(X(I)), UNIT(I)*USUAL)
         STEEP = LKMAX(STEEP, (ABS(G(I))*UNIT(I))*(UNIT(I)/SIZE))
   20 CONTINUE
      C = ONE
      IF (STEEP .GT. ZERO) C = LKCLIP(0.8D0/STEEP, 1D-300, 1D300)
      DROP = ZERO
      DO 30 I = 1, N
         DROP = DROP + ((C*UNIT(I))*G(I))*(UNIT(I)*G(I))
   30 CONTINUE
      IF (F .NE. ZERO .AND. DROP .GT. ZERO) C = C*LKCLIP(LKCLIP(DROP,
     $   1D-8*ABS(F), 100D0*ABS(F))/DROP, 1D-100, 1D100)
      DO 40 I = 1, N
         HDIAG(I) = (C*UNIT(I))*UNIT(I)
   40 CONTINUE
      END

      DOUBLE PRECISION FUNCTION LKGROW(FIT, YSCALE)
C
C     Return the factor on an H that is not fresh, given the one that
C     would FIT.  The update itself soon corrects an H that is too
C     large, so H is never shrunk.  While F looks quadratic, any factor
C     undoes the conditions that earlier steps have met.  Then H is
C     enlarged seldom, and amply.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      DOUBLE PRECISION FIT, YSCALE
      DOUBLE PRECISION LKCLIP
      EXTERNAL LKCLIP
      LKGROW = LKCLIP(FIT, ONE, 100D0)
      IF (ABS(YSCALE - ONE) .LT. 0.01D0) THEN
         LKGROW = 4D0*LKGROW
         IF (FIT .LE. 2D0) LKGROW = ONE
      END IF
      END

      DOUBLE PRECISION FUNCTION LKCUBF(N, F, G, F1, G1, DX, Y, ETA)
C
C     Return the factor on Y that turns Y'DX, the mean curvature over
C     the step, into the curvature at its end.  The cubic through both
C     values and both slopes gives that, if F fell by well over its
C     rounding.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION F, G(N), F1, G1(N), DX(N), Y(N), ETA
      DOUBLE PRECISION LKCLIP, LKDOT
      EXTERNAL LKCLIP, LKDOT
      DOUBLE PRECISION YD
C
      LKCUBF = 1D0
      YD = LKDOT(N, Y, DX)
      IF (YD .GT. 0D0 .AND. F1 - F .GT. SQRT(ETA)*ABS(F)) LKCUBF =
     $   LKCLIP(((6D0*(F1 - F) + 2D0*LKDOT(N, DX, G1)) + 4D0*LKDOT(N,
     $   DX, G))/YD, 0.1D0, 10D0)
      END
