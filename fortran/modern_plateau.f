C     Looking past the edge of a plateau.  A step can carry a logarithm
C     or a logit beyond its best value, to where F no longer depends on
C     it.  No probe can tell that from a minimum, but F dips on the way
C     back.  So each variable that F seems to ignore is moved alone, by
C     up to its own size.

      SUBROUTINE LK_SEEK_EDGES(N, X, IOPT, ROPT, VEC, IW, R)
C
C     Try the next variable after IW(EDGE_VAR) whose slope is slight at
C     X1 and changed little, by Y, nearby.  The way is downhill, or both
C     if the sign of so slight a slope is not to be trusted.  Nothing is
C     tried unless the check would pass, and has made a long probe.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LK_IS_WITHIN
      INTEGER LK_PROBE_LIMIT
      DOUBLE PRECISION LK_SIGNAL
      EXTERNAL LK_IS_WITHIN, LK_PROBE_LIMIT, LK_SIGNAL
      LOGICAL SLIGHT
      INTEGER I
      DOUBLE PRECISION SIGNAL, SIZE
C
      IW(RESUME) = TO_CONCLUDE
      IF (IW(WENT_FAR) .EQ. 0 .OR. .NOT. LK_IS_WITHIN(IW, R) .OR.
     $   IW(EDGES) .GE. LK_PROBE_LIMIT(N, IW)) RETURN
      SIGNAL = LK_SIGNAL(R(F1), ROPT, R)
      DO I = IW(EDGE_VAR) + 1, N
         SIZE = MAX(ABS(VEC(I,X1)), ONE)
         SLIGHT = LONG*((ABS(VEC(I,G1)) + ABS(VEC(I,Y)))*SIZE) .LE.
     $      SIGNAL
C        Without a gradient Y is rough, but the differences had to go
C        far along such a variable.
         IF (IW(TURNED) .EQ. 0 .AND. VEC(I,SPANS) .GE. LONG*SIZE)
     $      SLIGHT = .TRUE.
         IF (SLIGHT .AND. IOPT(BOXED) .EQ. 1)
     $      SLIGHT = VEC(I,HELD) .EQ. ZERO
         IF (SLIGHT) THEN
            IW(EDGE_VAR) = I
            IW(EDGES) = IW(EDGES) + 1
            IF (VEC(I,G1) .GT. ZERO) SIZE = -SIZE
            R(LEAD) = (ONE - NARROWEST)*SIZE
            IW(LEAD_WAY) = 0
            CALL LK_SEEK_EDGE(N, X, IOPT, VEC, IW, R)
            RETURN
         END IF
      END DO
      END

      SUBROUTINE LK_SEEK_EDGE(N, X, IOPT, VEC, IW, R)
C
C     Begin to move that variable by up to R(LEAD), the next way after
C     IW(LEAD_WAY) that the box allows.  Or go on to another variable.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      LOGICAL LK_IS_BARRED
      EXTERNAL LK_IS_BARRED
      LOGICAL TRUSTED
      INTEGER I
C
      I = IW(EDGE_VAR)
      TRUSTED = IOPT(HAVEG) .EQ. 1 .AND. VEC(I,G1) .NE. ZERO .AND.
     $   R(NOISE_LEVEL) .EQ. ZERO
      IW(RESUME) = TO_SEEK_EDGES
      DO WHILE (IW(LEAD_WAY) .EQ. 0 .OR. (IW(LEAD_WAY) .EQ. 1 .AND.
     $   .NOT. TRUSTED))
         IF (IW(LEAD_WAY) .EQ. 1) R(LEAD) = -R(LEAD)
         IW(LEAD_WAY) = 1 - 2*IW(LEAD_WAY)
         IF (.NOT. LK_IS_BARRED(I, LONG*R(LEAD), N, IOPT, VEC)) THEN
            R(LEVEL_T) = ZERO
            R(HIGHER_T) = ZERO
            CALL LK_ASK_EDGE(LONG, N, X, VEC, IW, R)
            RETURN
         END IF
      END DO
      END

      SUBROUTINE LK_ASK_EDGE(T, N, X, VEC, IW, R)
C
C     Ask for F after the share T of that move.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION T
C
      R(LEAD_T) = T
      CALL LKCOPY(N, VEC(1,X1), X)
      X(IW(EDGE_VAR)) = X(IW(EDGE_VAR)) + T*R(LEAD)
      IW(RESUME) = AT_EDGE
      END

      SUBROUTINE LK_RESUME_SEEK_EDGE(METHOD, N, X, G, IOPT, ROPT, H,
     $   VEC, IW, R)
C
C     Take that value, and move there if F has dipped.  If F is level
C     over a short move and higher over the whole, bisect until it is
C     barely higher.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LK_IS_BELOW
      DOUBLE PRECISION LK_HEIGHT, LK_SIGNAL
      EXTERNAL LK_HEIGHT, LK_IS_BELOW, LK_SIGNAL
      LOGICAL OVER
      DOUBLE PRECISION GAP, SIGNAL
C
      SIGNAL = LK_SIGNAL(R(F1), ROPT, R)
      R(WORTH) = MAX(R(TOLERANCE), FAR_WORTH*SIGNAL)
      IF (LK_IS_BELOW(R(F1) - R(WORTH), N, G, IOPT, R)) THEN
         CALL LK_MOVE_ASIDE(R(LEAD_T), METHOD, N, X, G, IOPT, ROPT, H,
     $      VEC, IW, R)
         RETURN
      END IF
      IF (R(FNEW) .LE. R(F1) + R(WORTH)) THEN
         R(LEVEL_T) = R(LEAD_T)
         OVER = R(LEVEL_T) .EQ. ONE
         IF (OVER .AND. IW(SHAPE) .EQ. SAMPLED) IW(SHAPE) = FLAT
      ELSE
         R(HIGHER_T) = R(LEAD_T)
         OVER = R(LEVEL_T) .EQ. ZERO .OR. R(FNEW) .LE. R(F1) +
     $      SQRT(SIGNAL)*SQRT(LK_HEIGHT(R(F1), R))
      END IF
      GAP = R(HIGHER_T) - R(LEVEL_T)
      IF (OVER .OR. (GAP .GT. ZERO .AND. GAP .LT. NARROWEST)) THEN
         CALL LK_SEEK_EDGE(N, X, IOPT, VEC, IW, R)
      ELSE IF (R(HIGHER_T) .EQ. ZERO) THEN
         CALL LK_ASK_EDGE(ONE, N, X, VEC, IW, R)
      ELSE
         CALL LK_ASK_EDGE(0.5D0*(R(LEVEL_T) + R(HIGHER_T)), N, X, VEC,
     $      IW, R)
      END IF
      END
