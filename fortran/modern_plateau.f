C     Looking past the edge of a plateau.  A step can carry a logarithm
C     or a logit beyond its best value, to where F no longer depends on
C     it.  No probe can tell that from a minimum, but F dips on the way
C     back.  So X1 is moved far along a probe that was flat, and along
C     each variable that F seems to ignore.  W is the move.

      SUBROUTINE LK_CROSS_PLATEAU(N, X, IOPT, VEC, IW, R)
C
C     Go both ways along the step of the last probe, which was flat.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      INTEGER I
      DOUBLE PRECISION SIZE
C
      CALL LKMULT(N, R(PROBE_T), VEC(1,S), VEC(1,W))
      SIZE = ZERO
      DO I = 1, N
         SIZE = SIZE + ABS(VEC(I,W))*MAX(ABS(VEC(I,X1)), ONE)
      END DO
      R(LEAD) = ACROSS*(SIZE/LKDOT(N, VEC(1,W), VEC(1,W)))
      CALL LKSCAL(N, R(LEAD), VEC(1,W))
      IW(LEAD_WAY) = 0
      CALL LK_SEEK_EDGE(N, X, IOPT, VEC, IW, R)
      END

      SUBROUTINE LK_SEEK_EDGES(N, X, IOPT, ROPT, VEC, IW, R)
C
C     Try the next variable after IW(EDGE_VAR) whose slope is slight at
C     X1 and changed little, by Y, nearby.  A free variable on a bound
C     is tried too, since probes that mix it with others may cross the
C     bound.  It goes downhill first, and then back, since the sign of
C     so slight a slope is not to be trusted.  Nothing is tried unless
C     the check would pass, and has made a long probe or a flat one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_ON, LK_IS_WITHIN
      INTEGER LK_PROBE_LIMIT
      DOUBLE PRECISION LK_SIGNAL
      EXTERNAL LK_IS_ON, LK_IS_WITHIN, LK_PROBE_LIMIT, LK_SIGNAL
      LOGICAL SLIGHT
      INTEGER I
      DOUBLE PRECISION SIGNAL, SIZE
C
      IW(RESUME) = TO_CONCLUDE
      IF (IW(WENT_FAR) + IW(SEEN_FLAT) .EQ. 0) RETURN
      IF (.NOT. LK_IS_WITHIN(IW, R) .OR.
     $   IW(EDGES) .GE. LK_PROBE_LIMIT(N, IW)) RETURN
      SIGNAL = LK_SIGNAL(R(F1), ROPT, R)
      DO I = IW(EDGE_VAR) + 1, N
         SIZE = MAX(ABS(VEC(I,X1)), ONE)
         SLIGHT = LONG*((ABS(VEC(I,G1)) + ABS(VEC(I,Y)))*SIZE) .LE.
     $      SIGNAL
         IF (IOPT(BOXED) .EQ. 1) SLIGHT = VEC(I,HELD) .EQ. ZERO .AND.
     $      (SLIGHT .OR. LK_IS_ON(N, VEC, I, VEC(I,X1)))
         IF (SLIGHT) THEN
            IW(EDGE_VAR) = I
            IW(EDGES) = IW(EDGES) + 1
            IF (VEC(I,G1) .GT. ZERO) SIZE = -SIZE
            CALL LKFILL(N, ZERO, VEC(1,W))
            VEC(I,W) = (ONE - NARROWEST)*SIZE
            IW(LEAD_WAY) = 0
            CALL LK_SEEK_EDGE(N, X, IOPT, VEC, IW, R)
            RETURN
         END IF
      END DO
      END

      SUBROUTINE LK_SEEK_EDGE(N, X, IOPT, VEC, IW, R)
C
C     Begin the move, the next way after IW(LEAD_WAY) that the box
C     allows.  Or go on to another variable, or with the check.  A
C     flat probe's step is 1/R(LEAD) of the move.  F is taken as level
C     over only a share of that, since a supplied gradient was probed
C     one way only.  Along a variable, a short move must show that F is
C     level.  A small variable may have a small unit, and its plateau be
C     no wider than itself.  It goes as far as its own size, or the
C     start's.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION LK_FIRST_BEND
      EXTERNAL LK_FIRST_BEND
      INTEGER I
      DOUBLE PRECISION LAST, T
C
      I = IW(EDGE_VAR)
      T = ONE
      LAST = ONE
      IF (I .EQ. 0) THEN
         IW(RESUME) = TO_SOLVE
         R(LEVEL_T) = LONG/R(LEAD)
      ELSE
         IW(RESUME) = TO_SEEK_EDGES
         R(LEVEL_T) = ZERO
         T = LONG
         IF (ABS(VEC(I,X1)) .GT. NO_SIZE)
     $      T = LONG*MIN(ABS(VEC(I,X1)), ONE)
         LAST = MAX(R(XSIZE)/MAX(ABS(VEC(I,X1)), ONE), ONE)
      END IF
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

      SUBROUTINE LK_RESUME_SEEK_EDGE(METHOD, N, X, G, IOPT, ROPT, H,
     $   VEC, IW, R)
C
C     Take that value, and move there if F has dipped.  F is level while
C     it rises by no more than a probe's bend explains.  Go on until it
C     is higher, and then bisect until it is barely higher.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LK_IS_BELOW, LK_IS_NOISY
      DOUBLE PRECISION LK_FAR_ERROR, LK_GRAIN, LK_HEIGHT, LK_SIGNAL
      EXTERNAL LK_FAR_ERROR, LK_GRAIN, LK_HEIGHT, LK_IS_BELOW,
     $   LK_IS_NOISY, LK_SIGNAL
      LOGICAL OVER
      DOUBLE PRECISION DIP, EXPLAINED, SIGNAL
C
      SIGNAL = LK_SIGNAL(R(F1), ROPT, R)
      R(WORTH) = MAX(R(TOLERANCE), FAR_WORTH*SIGNAL)
C     A smaller dip counts if F's errors are known to be less.
      DIP = R(WORTH)
      IF (LK_IS_NOISY(R(F1), ROPT, R)) DIP = LKMIN(DIP, VISIBLE*
     $   LK_GRAIN(R(F1), R) + LK_FAR_ERROR(W, R(LEAD_T), N, VEC, R))
      IF (LK_IS_BELOW(R(F1) - DIP, N, G, IOPT, R)) THEN
         CALL LK_MOVE_ASIDE(R(LEAD_T), METHOD, N, X, G, IOPT, ROPT, H,
     $      VEC, IW, R)
         RETURN
      END IF
      EXPLAINED = R(F1)
      IF (IW(EDGE_VAR) .EQ. 0) EXPLAINED = R(F1) +
     $   (ABS(R(PROBE_CURVATURE))*(R(LEAD)*R(LEAD)))*
     $   (R(LEAD_T)*R(LEAD_T))
      IF (R(FNEW) .LE. EXPLAINED + R(WORTH)) THEN
         R(LEVEL_T) = R(LEAD_T)
         OVER = R(LEVEL_T) .EQ. R(LAST_T)
         IF (OVER .AND. IW(SHAPE) .EQ. SAMPLED) IW(SHAPE) = FLAT
      ELSE
         R(HIGHER_T) = R(LEAD_T)
         OVER = R(LEVEL_T) .EQ. ZERO .OR. R(FNEW) .LE. EXPLAINED +
     $      SQRT(SIGNAL)*SQRT(LK_HEIGHT(R(F1), R))
      END IF
      IF (OVER .OR. (R(HIGHER_T) .NE. ZERO .AND.
     $   R(HIGHER_T) - R(LEVEL_T) .LT. NARROWEST*R(HIGHER_T))) THEN
         CALL LK_SEEK_EDGE(N, X, IOPT, VEC, IW, R)
      ELSE IF (R(HIGHER_T) .EQ. ZERO) THEN
         CALL LK_ASK_EDGE(MIN(R(LEAD_T)/LONG, R(LAST_T)), N, X, VEC, IW,
     $      R)
      ELSE
         CALL LK_ASK_EDGE(0.5D0*(R(LEVEL_T) + R(HIGHER_T)), N, X, VEC,
     $      IW, R)
      END IF
      END
