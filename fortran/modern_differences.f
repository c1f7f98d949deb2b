C     Adaptive differences.  Each variable keeps the SPAN of its last
C     central step, and the curvature CURV that this measured.  IW(KIND)
C     says how a gradient is taken:
C
C     FORWRD  by short steps, sized by the diagonal of G.
C     MIDDLE  by long central steps, fitted to the curvature.
C     CORREC  by those steps one way, less the bias of that curvature.

      SUBROUTINE LKDIFF(WHY, N, X, G, IOPT, VEC, IW, R, OK)
C
C     Do as LKGRAD does, by the differences that the options name.
C     Near a bound IW(MIRROR) is 1: both steps go the other way, and
C     their parabola stands in for F behind.  A fixed variable gets 0,
C     and so does a held one in a probe.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL OK
      INTEGER WHY, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LKFIXD, LKOUT
      DOUBLE PRECISION LKEVEN, LKFORW, LKROOM
      EXTERNAL LKEVEN, LKFIXD, LKFORW, LKOUT, LKROOM
      LOGICAL MIRRORS
      INTEGER I
      DOUBLE PRECISION BIAS, ROOM, STEP
C
      IF (IOPT(DIFFS) .NE. ADAPT) THEN
         CALL LKGRAD(WHY, N, X, G, VEC(1,DIAG), IOPT, IW, R, OK)
         RETURN
      END IF
      OK = .FALSE.
      I = 0
      IF (IW(RESUME) .EQ. ATDIFF) THEN
         I = IW(VAR)
         MIRRORS = IOPT(BOXED) .EQ. 1 .AND. IW(MIRRORED) .EQ. 1
         IF (MIRRORS .AND. IW(SIDE) .NE. 1)
     $      R(FNEW) = R(FNEW) + 3D0*(R(FX) - R(AHEAD))
         CALL LKQUOT(X(I), G(I), IW, R, OK)
         IF (MIRRORS .AND. .NOT. OK) X(I) = R(XI) + 2D0*R(STRIDE)
         IF (.NOT. OK) RETURN
         OK = .FALSE.
         IF (IW(KIND) .EQ. CENTRAL) THEN
            CALL LKREFT(X(I), VEC(I,SPANS), VEC(I,CURVATURES), STEP, IW,
     $         R)
            IF (STEP .NE. ZERO) GO TO 10
         ELSE
            BIAS = ZERO
            IF (IW(KIND) .EQ. CORRECTED)
     $         BIAS = (0.5D0*R(STRIDE))*VEC(I,CURVATURES)
            IF (LKFIN(R(AHEAD))) BIAS = -BIAS
            G(I) = G(I) + BIAS
         END IF
      ELSE IF (IW(KIND) .EQ. CENTRAL) THEN
         IW(JUMPS) = 0
      END IF
      IW(AFTER) = WHY
    5 IF (I .EQ. N) THEN
         IF (IOPT(BOXED) .EQ. 1) CALL LKHIDE(N, G, VEC)
         CALL LKGOT(N, G, IW, OK)
         RETURN
      END IF
C
      I = I + 1
      IF (IOPT(BOXED) .EQ. 1) THEN
         IF (LKFIXD(N, VEC, I) .OR. (WHY .EQ. PROBED .AND.
     $      VEC(I,HELD) .NE. ZERO)) THEN
            G(I) = ZERO
            GO TO 5
         END IF
      END IF
      IW(VAR) = I
      IW(BOTH) = 0
      STEP = VEC(I,SPANS)
      IF (IW(KIND) .EQ. FORWARD) THEN
         STEP = LKFORW(X(I), G(I), VEC(I,DIAG), VEC(I,SPANS), R)
      ELSE IF (IW(KIND) .EQ. CENTRAL) THEN
         IW(BOTH) = 1
         IW(CENTRAL_TRIES) = 0
         IW(GROWN) = 0
         R(BEND_BEFORE) = -ONE
         IF (STEP .EQ. ZERO) THEN
            STEP = 1D-5*MAX(ABS(X(I)), ONE)
            IF (ABS(X(I)) .GT. 1D-10 .AND. R(NOISE_LEVEL) .EQ. ZERO)
     $         STEP = 1D-5*ABS(X(I))
         ELSE IF (VEC(I,CURVATURES) .NE. ZERO) THEN
            STEP = LKCLIP(LKEVEN(X(I), VEC(I,CURVATURES), R), 1D-6*STEP,
     $         1D3*STEP)
         END IF
      END IF
   10 STEP = LKMAX(STEP, 1D-12*ABS(X(I)))
      IF (IOPT(BOXED) .EQ. 1) THEN
         IW(MIRRORED) = 0
         IF (LKOUT(N, VEC, I, X(I) + STEP) .OR. LKOUT(N, VEC, I, X(I) -
     $      STEP)) THEN
            IW(MIRRORED) = 1
            ROOM = LKROOM(N, VEC, I, X(I))
            STEP = SIGN(LKMIN(STEP, 0.49D0*ABS(ROOM)), ROOM)
         END IF
      END IF
      CALL LKMOVE(X(I), STEP, IW, R)
      END

      SUBROUTINE LKREFT(X, LAST, CURVE, STEP, IW, R)
C
C     Judge a central difference.  Set the STEP to try next, or else set
C     that to 0 and keep the LAST one with its CURVE.
C
C     IW(TRIES)  counts the steps tried.  IW(GROWN) is 1 if one grew.
C     IW(JUMPS)  is set to 1 if F has a jump here.
C     R(BEFORE)  is the bend before the step last shrank, or negative.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION X, LAST, CURVE, STEP, R(240)
      DOUBLE PRECISION LKERR, LKEVEN, LKSIGN
      EXTERNAL LKERR, LKEVEN, LKSIGN
      DOUBLE PRECISION AIM, BEND, BETTER, C, H, LARGE, TILT
C
      H = ABS(R(STRIDE))
      IW(CENTRAL_TRIES) = IW(CENTRAL_TRIES) + 1
      IF (IW(CENTRAL_TRIES) .EQ. 1 .AND. LAST .EQ. ZERO)
     $   CALL LKBITS(IW, R)
      AIM = LKSIGN(R)
      BEND = (R(AHEAD) - R(FX)) + (R(FNEW) - R(FX))
      TILT = ABS(R(AHEAD) - R(FNEW))
      C = BEND/(H*H)
      BEND = ABS(BEND)
      BETTER = LKEVEN(X, C, R)
      IF (.NOT. LKFIN(C)) THEN
         C = ZERO
         BETTER = LKMAX(0.01D0*H, 1D-12*ABS(X))
      END IF
C     If a shorter step leaves the bend as it was, that is noise or a
C     jump.
      IF (IW(CENTRAL_TRIES) .GE. 6 .OR. (R(BEND_BEFORE) .GE. ZERO .AND.
     $   10D0*BEND .GT. R(BEND_BEFORE))) GO TO 10
      IF (BETTER .GT. ZERO .AND. 30D0*BETTER .LT. H) THEN
         R(BEND_BEFORE) = -ONE
         IF (C .NE. ZERO) R(BEND_BEFORE) = BEND
         STEP = LKMAX(BETTER, 1D-6*H)
         IF (IW(GROWN) .EQ. 1) STEP = LKMAX(BETTER, H/30D0)
         IF (IW(GROWN) .EQ. 1) IW(CENTRAL_TRIES) = 5
         RETURN
      END IF
      IF (BEND .LE. MAX(1D-3*AIM, 30D0*LKERR(R)) .AND.
     $   TILT .LE. 100D0*AIM .AND. H .GT. ZERO .AND.
     $   2D0*H .LT. MAX(ABS(X), ONE)) THEN
         STEP = 30D0*H
         IF (BEND .EQ. ZERO .AND. TILT .EQ. ZERO) STEP = 1D4*H
         STEP = MIN(STEP, MAX(ABS(X), ONE))
         IW(GROWN) = 1
         RETURN
      END IF
C
   10 LARGE = 1D4*AIM + 1D-6*ABS(R(F0) - R(FX))
      IF (BEND .GT. LARGE .AND. TILT .GT. 0.5D0*BEND .AND.
     $   TILT .LT. 2D0*BEND) IW(JUMPS) = 1
      LAST = H
      CURVE = C
      STEP = ZERO
      END

      SUBROUTINE LKBITS(IW, R)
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
      LOGICAL CANCEL, FEW
C
      FEW = LKF24(R(AHEAD)) .AND. LKF24(R(FNEW))
      CANCEL = ABS(R(AHEAD) - R(FX)) .GT. 1D-3*ABS(R(FX))
      IF (CANCEL .OR. .NOT. FEW) IW(SINGLE) = 0
      IF (FEW .AND. CANCEL .AND. R(AHEAD) .NE. R(FNEW) .AND.
     $   R(NOISE_LEVEL) .EQ. ZERO) THEN
         R(NOISE_LEVEL) = 4D-6*ABS(R(AHEAD) - R(FX))
         R(NOISE_F) = R(FX)
      END IF
      END

      DOUBLE PRECISION FUNCTION LKEVEN(X, CURVE, R)
C
C     Return the step over which this curvature changes F by the signal.
C     Where F is near 0 it is still as inexact as X, so the step keeps
C     some length beside X.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION X, CURVE, R(240)
      DOUBLE PRECISION LKSIGN
      EXTERNAL LKSIGN
      DOUBLE PRECISION LEAST
C
      LEAST = LKCLIP(SQRT((1D-10*ABS(R(F0) - R(FX)))/ABS(CURVE)),
     $   1D-12*ABS(X), 1D-8*ABS(X))
      LKEVEN = LKCLIP(SQRT(LKSIGN(R)/ABS(CURVE)), LEAST, MAX(ABS(X),
     $   ONE))
      END

      DOUBLE PRECISION FUNCTION LKFORW(X, G, CURVE, LAST, R)
C
C     Return the forward step that balances truncation and the error in
C     F, within reach of the LAST central one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION X, G, CURVE, LAST, R(240)
      DOUBLE PRECISION LKERR
      EXTERNAL LKERR
      DOUBLE PRECISION ERROR
C
      ERROR = 10D0*(LKERR(R) + R(ETA)*ABS(G*X))
      LKFORW = LKCLIP(2D0*SQRT(ERROR/CURVE), 1D-6*LAST, LKMAX(LAST,
     $   1D-7*ABS(X)))
      END

      LOGICAL FUNCTION LKBIAS(N, VEC, R)
C
C     Tell whether the errors of forward differences at X1, each half
C     the step times DIAG, could make up a tenth of the slope along S.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION VEC(N,*), R(240)
      DOUBLE PRECISION LKFORW
      EXTERNAL LKFORW
      INTEGER I
      DOUBLE PRECISION BIAS
C
      BIAS = ZERO
      DO 10 I = 1, N
         BIAS = BIAS + ABS(VEC(I,S)*VEC(I,DIAG))*LKFORW(VEC(I,X1),
     $      VEC(I,G1), VEC(I,DIAG), VEC(I,SPANS), R)
   10 CONTINUE
      LKBIAS = BIAS .GT. -(0.2D0*R(SLOPE))
      END
