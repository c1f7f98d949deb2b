C     The gradient by differences: Stewart's, or adaptive ones of the
C     kind that IW(KIND) names.  G holds the last estimate until each
C     element is replaced.

      SUBROUTINE LK_DIFFERENCES(N, X, G, IOPT, VEC, IW, R)
C
C     Begin to estimate the gradient at X.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
C
      IF (IOPT(DIFFS) .NE. ADAPT) THEN
         CALL LK_STEWART(N, X, G, IOPT, VEC, IW, R)
         RETURN
      END IF
      IF (IW(KIND) .EQ. CENTRAL) IW(JUMPS) = 0
      IW(VAR) = 0
      CALL LK_NEXT_VARIABLE(N, X, G, IOPT, VEC, IW, R)
      END

      SUBROUTINE LK_RESUME_DIFFERENCES(N, X, G, IOPT, VEC, IW, R)
C
C     Take a value for the difference in variable IW(VAR).  Then ask for
C     its other side, try another step, or go on to the next variable.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL MIRRORS, READY
      INTEGER I
      DOUBLE PRECISION BIAS, STEP
C
      IF (IOPT(DIFFS) .NE. ADAPT) THEN
         CALL LK_STEWART(N, X, G, IOPT, VEC, IW, R)
         RETURN
      END IF
      I = IW(VAR)
C     The parabola through 0, h and 2h has F(-h) = F(2h) + 3(F(0) -
C     F(h)).
      MIRRORS = IOPT(BOXED) .EQ. 1 .AND. IW(MIRRORED) .EQ. 1
      IF (MIRRORS .AND. IW(SIDE) .NE. 1)
     $   R(FNEW) = R(FNEW) + 3D0*(R(FX) - R(AHEAD))
      CALL LKQUOT(X(I), G(I), IW, R, READY)
      IF (.NOT. READY) THEN
         IF (MIRRORS) X(I) = R(XI) + 2D0*R(STRIDE)
         RETURN
      END IF
C
      IF (IW(KIND) .EQ. CENTRAL) THEN
         CALL LK_JUDGE_CENTRAL(X(I), VEC(I,SPANS), VEC(I,CURVATURES),
     $      STEP, IW, R)
         IF (STEP .NE. ZERO) THEN
            CALL LK_QUOTIENT(STEP, N, X, IOPT, VEC, IW, R)
            RETURN
         END IF
      ELSE
         BIAS = ZERO
         IF (IW(KIND) .EQ. CORRECTED)
     $      BIAS = (0.5D0*R(STRIDE))*VEC(I,CURVATURES)
         IF (ABS(R(AHEAD)) .LE. BIG) BIAS = -BIAS
         G(I) = G(I) + BIAS
      END IF
      CALL LK_NEXT_VARIABLE(N, X, G, IOPT, VEC, IW, R)
      END

      SUBROUTINE LK_STEWART(N, X, G, IOPT, VEC, IW, R)
C
C     Begin or resume Stewart's differences.  LKGRAD does both.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL READY
      INTEGER WHY
C
      WHY = IW(AFTER)
      CALL LKGRAD(WHY, N, X, G, VEC(1,DIAG), IOPT, IW, R, READY)
      IF (READY) IW(RESUME) = TO_USE_GRADIENT
      END

      SUBROUTINE LK_NEXT_VARIABLE(N, X, G, IOPT, VEC, IW, R)
C
C     Begin the difference in the variable after IW(VAR), or finish the
C     gradient.  A fixed variable gets 0, and so does a held one in a
C     probe.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LK_IS_FIXED
      DOUBLE PRECISION LK_FORWARD_STEP
      EXTERNAL LK_FORWARD_STEP, LK_IS_FIXED
      LOGICAL FINITE, SKIPS
      INTEGER I
      DOUBLE PRECISION STEP
C
      DO I = IW(VAR) + 1, N
         SKIPS = .FALSE.
         IF (IOPT(BOXED) .EQ. 1) THEN
            SKIPS = LK_IS_FIXED(N, VEC, I) .OR.
     $         (IW(AFTER) .EQ. PROBED .AND. VEC(I,HELD) .NE. ZERO)
         END IF
         IF (.NOT. SKIPS) THEN
            IW(VAR) = I
            IW(BOTH) = 0
            IF (IW(KIND) .EQ. FORWARD) THEN
               STEP = LK_FORWARD_STEP(X(I), G(I), VEC(I,DIAG),
     $            VEC(I,SPANS), R)
            ELSE IF (IW(KIND) .EQ. CENTRAL) THEN
               CALL LK_CENTRAL(X(I), VEC(I,SPANS), VEC(I,CURVATURES),
     $            STEP, IW, R)
            ELSE
               STEP = VEC(I,SPANS)
            END IF
            CALL LK_QUOTIENT(STEP, N, X, IOPT, VEC, IW, R)
            RETURN
         END IF
         G(I) = ZERO
      END DO
      IF (IOPT(BOXED) .EQ. 1) CALL LK_FREE_PART(N, G, VEC)
      CALL LKGOT(N, G, IW, FINITE)
      IF (FINITE) IW(RESUME) = TO_USE_GRADIENT
      END

      SUBROUTINE LK_QUOTIENT(STEP, N, X, IOPT, VEC, IW, R)
C
C     Ask for F a STEP along variable IW(VAR), or as near to that as
C     rounding and the bounds allow.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION STEP, X(N), VEC(N,*), R(240)
      INTEGER I
C
      I = IW(VAR)
      IF (STEP .LT. 1D-12*ABS(X(I))) STEP = 1D-12*ABS(X(I))
      IF (IOPT(BOXED) .EQ. 1)
     $   CALL LK_FIT_DIFFERENCE(I, N, X, VEC, IW, STEP)
      CALL LKMOVE(X(I), STEP, IW, R)
      END

      DOUBLE PRECISION FUNCTION LK_FORWARD_STEP(X, G, CURVATURE, SPAN,
     $   R)
C
C     Return the forward step that balances truncation and the error in
C     F, within reach of the SPAN central one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION X, G, CURVATURE, SPAN, R(240)
      DOUBLE PRECISION LK_GRAIN
      EXTERNAL LK_GRAIN
      DOUBLE PRECISION ERROR
C
      ERROR = 10D0*(LK_GRAIN(R) + R(ETA)*ABS(G*X))
      LK_FORWARD_STEP = LKCLIP(2D0*SQRT(ERROR/CURVATURE), 1D-6*SPAN,
     $   LKMAX(SPAN, 1D-7*ABS(X)))
      END

      SUBROUTINE LK_CENTRAL(X_I, SPAN, CURVATURE, STEP, IW, R)
C
C     Begin a central difference, whose step is changed until it suits
C     the curvature.  Set the first STEP, from the last SPAN and the
C     CURVATURE that it measured.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION X_I, SPAN, CURVATURE, STEP, R(240)
      DOUBLE PRECISION LK_BALANCED_STEP
      EXTERNAL LK_BALANCED_STEP
C
      IW(BOTH) = 1
      IW(CENTRAL_TRIES) = 0
      IW(GROWN) = 0
      R(BEND_BEFORE) = -ONE
      STEP = SPAN
      IF (SPAN .EQ. ZERO) THEN
         STEP = 1D-5*MAX(ABS(X_I), ONE)
         IF (ABS(X_I) .GT. 1D-10 .AND. R(NOISE_LEVEL) .EQ. ZERO)
     $      STEP = 1D-5*ABS(X_I)
      ELSE IF (CURVATURE .NE. ZERO) THEN
         STEP = LKCLIP(LK_BALANCED_STEP(X_I, CURVATURE, R), 1D-6*SPAN,
     $      1D3*SPAN)
      END IF
      END

      SUBROUTINE LK_JUDGE_CENTRAL(X_I, SPAN, CURVATURE, STEP, IW, R)
C
C     Judge a central difference.  Set the STEP to try next.  Or set
C     that to 0, and keep this one as the SPAN, with its CURVATURE.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION X_I, SPAN, CURVATURE, STEP, R(240)
      DOUBLE PRECISION LK_BALANCED_STEP, LK_GRAIN, LK_SIGNAL
      EXTERNAL LK_BALANCED_STEP, LK_GRAIN, LK_SIGNAL
      LOGICAL BLIND, STUCK
      DOUBLE PRECISION AIM, BEND, BETTER, FOUND, LARGE, MOST, TILT,
     $   TRIED
C
      TRIED = ABS(R(STRIDE))
      MOST = MAX(ABS(X_I), ONE)
      IW(CENTRAL_TRIES) = IW(CENTRAL_TRIES) + 1
      IF (IW(CENTRAL_TRIES) .EQ. 1 .AND. SPAN .EQ. ZERO)
     $   CALL LK_COUNT_BITS(IW, R)
      AIM = LK_SIGNAL(R)
      BEND = (R(AHEAD) - R(FX)) + (R(FNEW) - R(FX))
      TILT = ABS(R(AHEAD) - R(FNEW))
      FOUND = BEND/(TRIED*TRIED)
      BEND = ABS(BEND)
      BETTER = LK_BALANCED_STEP(X_I, FOUND, R)
      IF (.NOT. LKFIN(FOUND)) THEN
         FOUND = ZERO
         BETTER = LKMAX(0.01D0*TRIED, 1D-12*ABS(X_I))
      END IF
      BLIND = BEND .LE. MAX(1D-3*AIM, 30D0*LK_GRAIN(R))
C     If a shorter step leaves the bend as it was, that is noise or a
C     jump.
      STUCK = IW(CENTRAL_TRIES) .GE. 6 .OR.
     $   (R(BEND_BEFORE) .GE. ZERO .AND. 10D0*BEND .GT. R(BEND_BEFORE))
C
      IF (.NOT. STUCK .AND. BETTER .GT. ZERO .AND.
     $   30D0*BETTER .LT. TRIED) THEN
         R(BEND_BEFORE) = -ONE
         IF (FOUND .NE. ZERO) R(BEND_BEFORE) = BEND
         STEP = LKMAX(BETTER, 1D-6*TRIED)
         IF (IW(GROWN) .EQ. 1) THEN
            STEP = LKMAX(BETTER, TRIED/30D0)
            IW(CENTRAL_TRIES) = 5
         END IF
      ELSE IF (.NOT. STUCK .AND. BLIND .AND. TILT .LE. 100D0*AIM .AND.
     $   TRIED .GT. ZERO .AND. 2D0*TRIED .LT. MOST) THEN
         STEP = 30D0*TRIED
         IF (BEND .EQ. ZERO .AND. TILT .EQ. ZERO) STEP = 1D4*TRIED
         STEP = MIN(STEP, MOST)
         IW(GROWN) = 1
      ELSE
         LARGE = 1D4*AIM + 1D-6*ABS(R(F0) - R(FX))
         IF (BEND .GT. LARGE .AND. TILT .GT. 0.5D0*BEND .AND.
     $      TILT .LT. 2D0*BEND) THEN
            IW(JUMPS) = 1
         END IF
         SPAN = TRIED
         CURVATURE = FOUND
         STEP = ZERO
      END IF
      END

      DOUBLE PRECISION FUNCTION LK_BALANCED_STEP(X, CURVATURE, R)
C
C     Return the step over which this curvature changes F by the signal.
C     Where F is near 0 it is still as inexact as X, so the step keeps
C     some length beside X.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION X, CURVATURE, R(240)
      DOUBLE PRECISION LK_SIGNAL
      EXTERNAL LK_SIGNAL
      DOUBLE PRECISION LEAST
C
      LEAST = LKCLIP(SQRT((1D-10*ABS(R(F0) - R(FX)))/ABS(CURVATURE)),
     $   1D-12*ABS(X), 1D-8*ABS(X))
      LK_BALANCED_STEP = LKCLIP(SQRT(LK_SIGNAL(R)/ABS(CURVATURE)),
     $   LEAST, MAX(ABS(X), ONE))
      END

      SUBROUTINE LK_COUNT_BITS(IW, R)
C
C     Notice values with few bits.  They mean single precision or, if a
C     short step changes F by a large part, that F is small by
C     cancellation.  Then its last bits are noise.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      LOGICAL LKF24
      EXTERNAL LKF24
      LOGICAL CANCELS, FEW
C
      FEW = LKF24(R(AHEAD)) .AND. LKF24(R(FNEW))
      CANCELS = ABS(R(AHEAD) - R(FX)) .GT. 1D-3*ABS(R(FX))
      IF (CANCELS .OR. .NOT. FEW) IW(SINGLE) = 0
      IF (FEW .AND. CANCELS .AND. R(AHEAD) .NE. R(FNEW) .AND.
     $   R(NOISE_LEVEL) .EQ. ZERO) THEN
         R(NOISE_LEVEL) = 4D-6*ABS(R(AHEAD) - R(FX))
         R(NOISE_F) = R(FX)
      END IF
      END

      SUBROUTINE LK_CHOOSE_KIND(N, VEC, IW, R)
C
C     Choose the differences for the point that a search has found.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION VEC(N,*), R(240)
      LOGICAL LK_IS_BIASED
      EXTERNAL LK_IS_BIASED
      DOUBLE PRECISION FOUND
C
      IF (IW(NEEDS_CENTRAL) .EQ. 0 .AND. IW(FRESH) .EQ. 0) THEN
C        The bias is that at X1, and its steps depend on F there.
         FOUND = R(FX)
         R(FX) = R(F1)
         IF (LK_IS_BIASED(N, VEC, R)) IW(NEEDS_CENTRAL) = 1
         R(FX) = FOUND
      END IF
      IW(KIND) = FORWARD
      IF (IW(NEEDS_CENTRAL) .EQ. 1) IW(KIND) = CENTRAL
      IF (IW(IS_NEAR) .EQ. 1) IW(KIND) = CORRECTED
      END

      LOGICAL FUNCTION LK_IS_BIASED(N, VEC, R)
C
C     Tell whether the errors of forward differences at X1, each half
C     the step times DIAG, could make up a tenth of the slope along S.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION VEC(N,*), R(240)
      DOUBLE PRECISION LK_FORWARD_STEP
      EXTERNAL LK_FORWARD_STEP
      INTEGER I
      DOUBLE PRECISION BIAS
C
      BIAS = ZERO
      DO I = 1, N
         BIAS = BIAS +
     $      ABS(VEC(I,S)*VEC(I,DIAG))*LK_FORWARD_STEP(VEC(I,X1),
     $      VEC(I,G1), VEC(I,DIAG), VEC(I,SPANS), R)
      END DO
      LK_IS_BIASED = BIAS .GT. -(0.2D0*R(SLOPE))
      END
