C     Difference quotients, and Stewart's rule for their steps.

      SUBROUTINE LKGRAD(WHY, N, X, G, DIAG, IOPT, IW, R, OK)
C
C     Estimate the gradient at X by Stewart's differences, one value a
C     call.  OK means that it is ready.  G holds the last estimate,
C     and DIAG the diagonal of the Hessian's.  WHY goes to IW(AFTER).
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      LOGICAL OK
      INTEGER WHY, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), DIAG(N), R(240)
      LOGICAL LKF24
      EXTERNAL LKF24
      LOGICAL YES
      INTEGER I
      DOUBLE PRECISION CURVE, STEP
C
      OK = .FALSE.
      I = 0
      IF (IW(RESUME) .EQ. ATDIFF) THEN
         I = IW(VAR)
         IF (.NOT. LKF24(R(FNEW))) IW(SINGLE) = 0
         CALL LKQUOT(X(I), G(I), IW, R, YES)
         IF (.NOT. YES) RETURN
C        Chosen: a step that leaves F as it was is tried again, longer.
         STEP = R(STRIDE)
         IF (R(AHEAD) .EQ. R(FX) .AND. R(FNEW) .EQ. R(FX) .AND.
     $      STEP .NE. ZERO .AND. ABS(STEP) .LE. 1D-4*MAX(ABS(X(I)),
     $      ONE)) THEN
            CALL LKMOVE(X(I), 100D0*STEP, IW, R)
            RETURN
         END IF
      END IF
      IW(AFTER) = WHY
      IF (I .LT. N) THEN
         I = I + 1
         IW(VAR) = I
         CURVE = ZERO
         IF (WHY .NE. FIRST) CURVE = DIAG(I)
         CALL LKSTEW(IOPT(READNG) .EQ. EARLY, X(I), R(FX), G(I), CURVE,
     $      R(ETA), STEP, IW(BOTH))
         CALL LKMOVE(X(I), STEP, IW, R)
      ELSE
         CALL LKGOT(N, G, IW, OK)
      END IF
      END

      SUBROUTINE LKGOT(N, G, IW, OK)
C
C     Count an estimated gradient, or end the run if it is not finite.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'state.inc'
      LOGICAL OK
      INTEGER N, IW(100)
      DOUBLE PRECISION G(N)
      LOGICAL LKVFIN
      EXTERNAL LKVFIN
C
      OK = LKVFIN(N, G)
      IF (OK) THEN
         IW(NGEV) = IW(NGEV) + 1
      ELSE
         IW(ENDING) = WALL
         IF (IW(AFTER) .EQ. FIRST) IW(ENDING) = BADX0
      END IF
      END

      SUBROUTINE LKMOVE(X, STEP, IW, R)
C
C     Begin a difference in the variable X, with the STEP that floating
C     point will really take.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'state.inc'
      INTEGER IW(100)
      DOUBLE PRECISION X, STEP, R(240)
      R(XI) = X
      R(STRIDE) = (X + STEP) - X
      X = X + R(STRIDE)
      IW(SIDE) = 1
      IW(RESUME) = ATDIFF
      END

      SUBROUTINE LKQUOT(X, G, IW, R, OK)
C
C     Take the caller's value.  OK means that the quotient G is ready.
C     A side where F is not finite gives way to the other.
C
      IMPLICIT NONE
      INCLUDE 'state.inc'
      LOGICAL OK
      INTEGER IW(100)
      DOUBLE PRECISION X, G, R(240)
      LOGICAL LKFIN
      EXTERNAL LKFIN
C
      OK = IW(SIDE) .NE. 1 .OR. (IW(BOTH) .EQ. 0 .AND. LKFIN(R(FNEW)))
      IF (IW(SIDE) .EQ. 1) R(AHEAD) = R(FNEW)
      IF (.NOT. OK) THEN
         IW(SIDE) = -1
         X = R(XI) - R(STRIDE)
         RETURN
      END IF
      X = R(XI)
      IF (.NOT. LKFIN(R(AHEAD))) THEN
         G = (R(FX) - R(FNEW))/R(STRIDE)
      ELSE IF (IW(SIDE) .EQ. 1 .OR. .NOT. LKFIN(R(FNEW))) THEN
         G = (R(AHEAD) - R(FX))/R(STRIDE)
      ELSE
         G = (R(AHEAD) - R(FNEW))/(2D0*R(STRIDE))
      END IF
      END

      SUBROUTINE LKSTEW(OLD, X, F, G, CURVE, ETA, H, BOTH)
C
C     Set Stewart's step H for one variable, from the last estimate G
C     and the diagonal element CURVE.  Set BOTH to 1 where a forward
C     difference's relative truncation error would exceed THETA.  The
C     paper gives no constants, so they are inferred from its Table 4:
C     F is good to 1D-14 where ETA is EPS, and X to 1D-15.  OLD selects
C     those of popt 0.1.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      LOGICAL OLD
      INTEGER BOTH
      DOUBLE PRECISION X, F, G, CURVE, ETA, H
      LOGICAL LKFIN
      DOUBLE PRECISION LKCLIP, LKCBRT, LKSTEP
      EXTERNAL LKCLIP, LKCBRT, LKFIN, LKSTEP
      DOUBLE PRECISION A, ERROR, SIZE, SLOPE, THETA
C
      BOTH = 0
      SIZE = MAX(ABS(X), 1D0)
      A = ABS(CURVE)
      SLOPE = ABS(G)
      H = LKSTEP(SIZE, ETA)
      IF (G .EQ. 0D0 .OR. F .EQ. 0D0) RETURN
      IF (.NOT. (A .GT. 0D0 .AND. LKFIN(A))) RETURN
C
      IF (OLD) THEN
         THETA = 0.1D0
         ERROR = MAX((1000D0*ETA)*ABS(F), (SLOPE*ABS(X))*EPS)
      ELSE
         THETA = 0.01D0
         ERROR = MAX(((1D-14/EPS)*ETA)*ABS(F), (SLOPE*ABS(X))*1D-15)
      END IF
      IF (SLOPE*SLOPE .GT. ERROR*A) THEN
         H = 2D0*SQRT(ERROR/A)
         H = H*(1D0 - (A*H)/(3D0*(A*H) + 4D0*SLOPE))
      ELSE
         H = 2D0*LKCBRT((ERROR/A)*(SLOPE/A))
         H = H*(1D0 - (2D0*SLOPE)/(3D0*(A*H) + 4D0*SLOPE))
      END IF
      H = LKCLIP(H, (50D0*EPS)*SIZE, 0.02D0*SIZE)
      IF (A*H .LE. (2D0*THETA)*SLOPE) THEN
         H = SIGN(H, G)
      ELSE
         BOTH = 1
         ERROR = ERROR/THETA
         H = (2D0*ERROR)/(SLOPE + SQRT(SLOPE*SLOPE + (2D0*A)*ERROR))
         H = LKCLIP(H, (50D0*EPS)*SIZE, 0.02D0*SIZE)
      END IF
      END

      DOUBLE PRECISION FUNCTION LKSTEP(SIZE, ETA)
C
C     Return the step for unknown curvature.  The 1.1 keeps it from
C     being a power of 2, which could make LKF24 true by chance.
C
      IMPLICIT NONE
      DOUBLE PRECISION SIZE, ETA
      LKSTEP = (1.1D0*SQRT(ETA))*SIZE
      END

      LOGICAL FUNCTION LKF24(F)
C
C     Tell whether F has at most 24 significant bits, by Veltkamp's
C     splitting with 2**29 + 1.
C
      IMPLICIT NONE
      DOUBLE PRECISION F, SPREAD
      SPREAD = F*536870913D0
      LKF24 = SPREAD - (SPREAD - F) .EQ. F
      END
