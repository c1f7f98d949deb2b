C     Looking past the edge of a plateau.  A step can carry a logarithm
C     or a logit beyond its best value, to where F no longer depends on
C     it.  No probe can tell that from a minimum, but F dips on the way
C     back.  So X1 is moved far along a probe that was flat, and along
C     each variable that F seems to ignore.  W is the move.

      SUBROUTINE LK_CROSS_PLATEAU(N, X, IOPT, ROPT, VEC, IW, R)
C
C     Go both ways along the step of the last probe, which was flat.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      DOUBLE PRECISION LK_SIZE
      EXTERNAL LK_SIZE
      INTEGER I
      DOUBLE PRECISION SIZE
C
      CALL LKMULT(N, R(PROBE_T), VEC(1,S), VEC(1,W))
      SIZE = ZERO
      DO I = 1, N
         SIZE = SIZE + ABS(VEC(I,W))*LK_SIZE(I, VEC(I,X1), N, VEC, R)
      END DO
      R(LEAD) = ACROSS*(SIZE/LKDOT(N, VEC(1,W), VEC(1,W)))
      CALL LKSCAL(N, R(LEAD), VEC(1,W))
      IW(LEAD_WAY) = 0
      CALL LK_SEEK_EDGE(N, X, IOPT, ROPT, VEC, IW, R)
      END

      SUBROUTINE LK_SEEK_EDGES(N, X, IOPT, ROPT, VEC, IW, R)
C
C     If the check would pass, or even a restart has not helped, try the
C     next variable after IW(EDGE_VAR) that F seems to ignore.  It goes
C     downhill first, and then back, since the sign of so slight a slope
C     is not to be trusted.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_IGNORED, LK_IS_WITHIN
      INTEGER LK_PROBE_LIMIT
      DOUBLE PRECISION LK_SIZE
      EXTERNAL LK_IS_IGNORED, LK_IS_WITHIN, LK_PROBE_LIMIT, LK_SIZE
      INTEGER I
      DOUBLE PRECISION SIZE
C
      IW(RESUME) = TO_CONCLUDE
      IF (.NOT. (LK_IS_WITHIN(IW, R) .OR. IW(RESTARTED) .EQ. 1) .OR.
     $   IW(EDGES) .GE. LK_PROBE_LIMIT(N, IW)) RETURN
      DO I = IW(EDGE_VAR) + 1, N
         IF (LK_IS_IGNORED(I, N, IOPT, ROPT, VEC, IW, R)) THEN
            IW(EDGE_VAR) = I
            IW(EDGES) = IW(EDGES) + 1
            SIZE = LK_SIZE(I, VEC(I,X1), N, VEC, R)
            IF (VEC(I,G1) .GT. ZERO) SIZE = -SIZE
            CALL LKFILL(N, ZERO, VEC(1,W))
            VEC(I,W) = (ONE - NARROWEST)*SIZE
            IW(LEAD_WAY) = 0
            CALL LK_SEEK_EDGE(N, X, IOPT, ROPT, VEC, IW, R)
            RETURN
         END IF
      END DO
      END

      LOGICAL FUNCTION LK_IS_IGNORED(I, N, IOPT, ROPT, VEC, IW, R)
C
C     Tell whether F seems to ignore a free variable, as it does if its
C     difference saw no bend.  If some probe was long or flat, a slope
C     that is slight and changed little, by Y, counts too.  So does a
C     variable on a bound, since probes that mix it with others may
C     cross the bound.  Under loud noise a supplied slope may be all
C     noise, so every variable counts.
C
C     A held variable counts if its bound is a margin.  F is then
C     singular just beyond it, so the slope that holds it may be only
C     rounding.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER I, N, IOPT(20), IW(100)
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_LOUD, LK_IS_ON
      DOUBLE PRECISION LK_AXIS_BEND, LK_GRAIN, LK_SIGNAL, LK_SIZE
      EXTERNAL LK_AXIS_BEND, LK_GRAIN, LK_IS_LOUD, LK_IS_ON, LK_SIGNAL,
     $   LK_SIZE
      LOGICAL SLIGHT, UNSEEN
      DOUBLE PRECISION GAP
C
      IF (IOPT(HAVEG) .EQ. 1) THEN
         UNSEEN = LK_IS_LOUD(R(F1), ROPT, R)
      ELSE
         UNSEEN = ABS(LK_AXIS_BEND(I, N, VEC)) .LE.
     $      VISIBLE*LK_GRAIN(R(F1), R)
      END IF
      SLIGHT = .FALSE.
      IF (IOPT(BOXED) .EQ. 1) THEN
         GAP = ABS(VEC(I,X1) - ANINT(VEC(I,X1)))
         LK_IS_IGNORED = GAP .GT. ZERO .AND. GAP .LT. MARGINAL
         IF (VEC(I,HELD) .NE. ZERO) RETURN
         SLIGHT = LK_IS_ON(N, VEC, I, VEC(I,X1))
      END IF
      LK_IS_IGNORED = UNSEEN
      IF (UNSEEN .OR. IW(WENT_FAR) + IW(SEEN_FLAT) .EQ. 0) RETURN
      LK_IS_IGNORED = SLIGHT .OR. LONG*((ABS(VEC(I,G1)) +
     $   ABS(VEC(I,Y)))*LK_SIZE(I, VEC(I,X1), N, VEC, R)) .LE.
     $   LK_SIGNAL(R(F1), ROPT, R)
      END

      DOUBLE PRECISION FUNCTION LK_NEAREST(I, N, IOPT, VEC, R)
C
C     Return the first move of a variable, over its size.  A small
C     variable may have a small unit, and its plateau be no wider than
C     itself.  A bound tells nothing of the unit.  A margin must be left
C     well behind.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER I, N, IOPT(20)
      DOUBLE PRECISION VEC(N,*), R(240)
      LOGICAL LK_IS_ON
      DOUBLE PRECISION LK_UNIT
      EXTERNAL LK_IS_ON, LK_UNIT
      DOUBLE PRECISION SHARE
C
      SHARE = ABS(VEC(I,X1))/LK_UNIT(I, N, VEC, R)
      LK_NEAREST = LONG
      IF (SHARE .GT. NO_SIZE) LK_NEAREST = LONG*MIN(SHARE, ONE)
      IF (IOPT(BOXED) .EQ. 0) RETURN
      IF (LK_IS_ON(N, VEC, I, VEC(I,X1))) LK_NEAREST = CLEAR_OF_SIZE
      IF (VEC(I,HELD) .NE. ZERO) LK_NEAREST = LONG
      END

      SUBROUTINE LK_SEEK_EDGE(N, X, IOPT, ROPT, VEC, IW, R)
C
C     Begin the move, the next way after IW(LEAD_WAY) that the box
C     allows.  Or go on to another variable, or with the check.  A
C     flat probe's step is 1/R(LEAD) of the move.  F is taken as level
C     over only a share of that, since a supplied gradient was probed
C     one way only.  Along a variable, a short move must show that F is
C     level.  Its unit may be as large as the start, and noise can hide
C     any unit at all.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_AT_ROOT, LK_IS_FRAGILE, LK_IS_NOISY
      DOUBLE PRECISION LK_FIRST_BEND, LK_NEAREST, LK_SIZE
      EXTERNAL LK_FIRST_BEND, LK_IS_AT_ROOT, LK_IS_FRAGILE, LK_IS_NOISY,
     $   LK_NEAREST, LK_SIZE
      DOUBLE PRECISION LAST, SIZE, T
C
      IF (IW(EDGE_VAR) .EQ. 0) THEN
         IW(RESUME) = TO_SOLVE
         R(LEVEL_T) = LONG/LKMAX(R(LEAD), ONE)
         T = ONE
         IF (LK_IS_NOISY(R(F1), ROPT, R)) T = FIRST_STAGE
         LAST = ONE
      ELSE
         IW(RESUME) = TO_SEEK_EDGES
         R(LEVEL_T) = ZERO
         T = LK_NEAREST(IW(EDGE_VAR), N, IOPT, VEC, R)
         SIZE = LK_SIZE(IW(EDGE_VAR), VEC(IW(EDGE_VAR),X1), N, VEC, R)
         LAST = MAX(R(XSIZE), SIZE, ONE)/SIZE
         IF (LK_IS_NOISY(R(F1), ROPT, R)) LAST = OUTGROWN
      END IF
C     An F that has fallen to a root has no dip, and a fragile one none
C     that can be believed.
      IF (LK_IS_AT_ROOT(R) .AND. R(F1) .LT. R(F0)) RETURN
      IF (LK_IS_FRAGILE(R(F1), R)) RETURN
      R(HIGHER_T) = ZERO
      DO WHILE (IW(LEAD_WAY) .GE. 0)
         IF (IW(LEAD_WAY) .EQ. 1) CALL LKSCAL(N, -ONE, VEC(1,W))
         IW(LEAD_WAY) = 1 - 2*IW(LEAD_WAY)
         R(LAST_T) = LAST
         IF (IOPT(BOXED) .EQ. 1) R(LAST_T) = LKMIN(LAST,
     $      LK_FIRST_BEND(N, VEC(1,X1), ONE, VEC(1,W), VEC))
         IF (R(LAST_T) .GT. R(LEVEL_T) .AND. R(LAST_T) .GE. LONG) THEN
            CALL LK_ASK_EDGE(MIN(T, R(LAST_T)), N, X, VEC, IW, R)
            RETURN
         END IF
      END DO
      END

      SUBROUTINE LK_ASK_EDGE(T, N, X, VEC, IW, R)
C
C     Ask for F after the multiple T of the move.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION T
C
      R(LEAD_T) = T
      CALL LKCOMB(N, ONE, VEC(1,X1), T, VEC(1,W), X)
      IW(RESUME) = AT_EDGE
      END

      SUBROUTINE LK_RESUME_SEEK_EDGE(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Take that value, and move there if F has dipped.  F is level while
C     it rises by no more than a probe's bend explains.  Go on until it
C     is higher, and then bisect until that is by less than the signal.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_BELOW, LK_IS_LOUD, LK_IS_NOISY
      DOUBLE PRECISION LK_GRAIN, LK_SIGNAL
      EXTERNAL LK_GRAIN, LK_IS_BELOW, LK_IS_LOUD, LK_IS_NOISY, LK_SIGNAL
      LOGICAL OVER
      DOUBLE PRECISION EXPLAINED, SIGNAL, T
C
      SIGNAL = LK_SIGNAL(R(F1), ROPT, R)
C     Under noise F's errors are known, and any dip clear of them
C     counts.
      IF (LK_IS_NOISY(R(F1), ROPT, R))
     $   SIGNAL = LKMIN(SIGNAL, (VISIBLE/FAR_WORTH)*LK_GRAIN(R(F1), R))
      R(WORTH) = MAX(R(TOLERANCE), FAR_WORTH*SIGNAL)
C     Under loud noise a rise by the signal could lie beyond the whole
C     dip.
      IF (LK_IS_LOUD(R(F1), ROPT, R)) SIGNAL = 2D0*R(WORTH)
      IF (LK_IS_BELOW(R(F1) - R(WORTH), N, G, IOPT, R)) THEN
         CALL LK_LOWER(R(LEAD_T), N, X, G, IOPT, VEC, IW, R)
         RETURN
      END IF
      EXPLAINED = R(F1)
      IF (IW(EDGE_VAR) .EQ. 0) EXPLAINED = R(F1) +
     $   (ABS(R(PROBE_CURVATURE))*(R(LEAD)*R(LEAD)))*
     $   (R(LEAD_T)*R(LEAD_T))
      IF (R(FNEW) .LE. EXPLAINED + R(WORTH)) THEN
         R(LEVEL_T) = R(LEAD_T)
C        The move is lengthened while F falls as its slope says.
         IF (R(LEVEL_T) .EQ. R(LAST_T) .AND. R(F1) - R(FNEW) .GT.
     $      LKMAX(VISIBLE*LK_GRAIN(R(F1), R), (0.5D0*R(LEAD_T))*
     $      ABS(LKDOT(N, VEC(1,W), VEC(1,G1)))))
     $      R(LAST_T) = R(LAST_T)/LONG
         OVER = R(LEVEL_T) .EQ. R(LAST_T)
         IF (OVER .AND. IW(SHAPE) .EQ. SAMPLED) IW(SHAPE) = FLAT
      ELSE
         R(HIGHER_T) = R(LEAD_T)
         OVER = R(LEVEL_T) .EQ. ZERO .OR. R(FNEW) .LE. EXPLAINED +
     $      SIGNAL
      END IF
      IF (OVER .OR. (R(HIGHER_T) .NE. ZERO .AND.
     $   R(HIGHER_T) - R(LEVEL_T) .LT. NARROWEST*R(HIGHER_T))) THEN
         CALL LK_SEEK_EDGE(N, X, IOPT, ROPT, VEC, IW, R)
      ELSE IF (R(HIGHER_T) .EQ. ZERO) THEN
         T = R(LEAD_T)/LONG
         IF (IW(EDGE_VAR) .EQ. 0) T = NEXT_STAGE*R(LEAD_T)
         CALL LK_ASK_EDGE(MIN(T, R(LAST_T)), N, X, VEC, IW, R)
      ELSE
         CALL LK_ASK_EDGE(0.5D0*(R(LEVEL_T) + R(HIGHER_T)), N, X, VEC,
     $      IW, R)
      END IF
      END
