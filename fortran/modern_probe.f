C     The check's two ways to look along a direction from X1: a probe of
C     the gradient, and following a lead by the values of F.

      SUBROUTINE LK_PROBE(N, X, IOPT, VEC, IW, R)
C
C     Begin a probe along S, of the length for which H expects the
C     curvature R(SIGNAL).  Where F is near 0 the signal is too, so the
C     probe also keeps some length beside X.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION LK_LEAST_SIZE, LK_ROOM
      EXTERNAL LK_LEAST_SIZE, LK_ROOM
      INTEGER I
      DOUBLE PRECISION COARSEST, FINEST, LEAST, P, SIZE
C
      COARSEST = ZERO
      FINEST = ZERO
      LEAST = LK_LEAST_SIZE(R)
      DO I = 1, N
         P = ABS(VEC(I,S))
         SIZE = ABS(VEC(I,X1))
         COARSEST = MAX(COARSEST, P/MAX(SIZE, ONE))
         FINEST = MAX(FINEST,
     $      P/MAX(1D-8*MIN(MAX(SIZE, LEAST), ONE), 1D-12*SIZE, 1D-300))
         IF (IOPT(BOXED) .EQ. 1 .AND. P .NE. ZERO) THEN
            COARSEST = LKMAX(COARSEST,
     $         (0.2D0*P)/ABS(LK_ROOM(N, VEC, I, VEC(I,X1))))
         END IF
      END DO
      R(LONGEST) = 0.1D0/COARSEST
      R(SHORTEST) = ONE/FINEST
      IW(MAY_GROW) = 1
      IW(PROBE_TRIES) = 0
      CALL LK_CHANGE_IN_GRADIENT(LKCLIP(SQRT(R(SIGNAL)/R(ENERGY)),
     $   R(SHORTEST), 0.01D0*R(LONGEST)), N, X, IOPT, VEC, IW, R)
      END

      SUBROUTINE LK_CHANGE_IN_GRADIENT(T, N, X, IOPT, VEC, IW, R)
C
C     Try the probe T*S, unless it has had all of its tries.  HG keeps
C     the gradient at its start.  Variables that it would carry out of
C     the box start behind X1, and end at it.  If there are any, ask
C     first for that start.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION T, X(N), VEC(N,*), R(240)
      LOGICAL LK_OUTSIDE
      EXTERNAL LK_OUTSIDE
      INTEGER I
C
      IW(PROBE_TRIES) = IW(PROBE_TRIES) + 1
      IF (IW(PROBE_TRIES) .GT. MAX_PROBE_TRIES) THEN
         CALL LK_UNSOLVED(N, VEC, IW, R)
         RETURN
      END IF
      R(PROBE_T) = T
      CALL LKCOPY(N, VEC(1,G1), VEC(1,HG))
      CALL LKCOMB(N, ONE, VEC(1,X1), T, VEC(1,S), X)
      IW(RESUME) = AT_PROBE
      IW(BEHIND) = 0
      IF (IOPT(BOXED) .EQ. 0) RETURN
      DO I = 1, N
         IF (LK_OUTSIDE(N, VEC, I, X(I))) IW(BEHIND) = 1
      END DO
      IF (IW(BEHIND) .EQ. 0) RETURN
      DO I = 1, N
         IF (LK_OUTSIDE(N, VEC, I, X(I))) THEN
            X(I) = VEC(I,X1) - T*VEC(I,S)
         ELSE
            X(I) = VEC(I,X1)
         END IF
      END DO
      END

      SUBROUTINE LK_ASK_FOR_END(N, X, G, VEC, IW, R)
C
C     Keep the gradient at a start behind X1, and ask for the probe's
C     end.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LK_OUTSIDE
      EXTERNAL LK_OUTSIDE
      INTEGER I
C
      CALL LKCOPY(N, G, VEC(1,HG))
      CALL LKCOMB(N, ONE, VEC(1,X1), R(PROBE_T), VEC(1,S), X)
      DO I = 1, N
         IF (LK_OUTSIDE(N, VEC, I, X(I))) X(I) = VEC(I,X1)
      END DO
      IW(BEHIND) = 0
      IW(RESUME) = AT_PROBE
      END

      SUBROUTINE LK_RESUME_PROBE(METHOD, N, X, G, IOPT, H, VEC, IW, R)
C
C     Take F at an end of the probe, and get the gradient there.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
C
      R(FX) = R(FNEW)
      IF (IOPT(HAVEG) .EQ. 0 .AND. LKFIN(R(FX))) THEN
         IW(KIND) = CORRECTED
         CALL LKCOPY(N, VEC(1,G1), G)
         CALL LK_WITH_GRADIENT(PROBED, N, X, G, IOPT, VEC, IW, R)
      ELSE
         CALL LK_JUDGE_PROBE(METHOD, N, X, G, IOPT, H, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_JUDGE_PROBE(METHOD, N, X, G, IOPT, H, VEC, IW, R)
C
C     Set Y to the change in the gradient over the probe.  Use it if it
C     is of a size to trust, and else try another length.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      DOUBLE PRECISION EXCESS, SIZE, T
C
      T = R(PROBE_T)
      IF (.NOT. (LKFIN(R(FX)) .AND. LKVFIN(N, G))) THEN
         IW(MAY_GROW) = 0
         CALL LK_CHANGE_IN_GRADIENT(-0.1D0*T, N, X, IOPT, VEC, IW, R)
         RETURN
      ELSE IF (IOPT(BOXED) .EQ. 1 .AND. IW(BEHIND) .EQ. 1) THEN
         CALL LK_ASK_FOR_END(N, X, G, VEC, IW, R)
         RETURN
      END IF
C
      CALL LKCOMB(N, ONE, G, -ONE, VEC(1,HG), VEC(1,Y))
      SIZE = ABS(T*LKDOT(N, VEC(1,S), VEC(1,Y)))
      EXCESS = ZERO
      IF (SIZE .NE. ZERO) EXCESS = SQRT(SIZE/R(SIGNAL))
      IF (EXCESS .GT. 100D0 .AND. T .GT. R(SHORTEST) .AND.
     $   IW(PROBE_TRIES) .LT. 4) THEN
         IW(MAY_GROW) = 0
         T = LKMAX(T/MIN(EXCESS, 1D4), R(SHORTEST))
         CALL LK_CHANGE_IN_GRADIENT(T, N, X, IOPT, VEC, IW, R)
      ELSE IF (EXCESS .LT. 0.05D0 .AND. IW(MAY_GROW) .EQ. 1 .AND. T .LT.
     $   R(LONGEST) .AND. IW(PROBE_TRIES) .LT. MAX_PROBE_TRIES) THEN
         T = LKMIN(T/EXCESS, LKMAX(1D4*T, 1D-6*R(LONGEST)))
         CALL LK_CHANGE_IN_GRADIENT(LKMIN(T, R(LONGEST)), N, X, IOPT,
     $      VEC, IW, R)
      ELSE
C        What the shortest probe shows is the signal for the rest.
         IF (T .EQ. R(SHORTEST) .AND. SIZE .GT. R(SIGNAL) .AND.
     $      LKFIN(SIZE)) THEN
            R(SIGNAL) = SIZE
         END IF
         CALL LK_USE_PROBE(METHOD, N, X, IOPT, H, VEC, IW, R)
      END IF
      END

      SUBROUTINE LK_FOLLOW(SENSE, N, X, VEC, IW, R)
C
C     Begin to follow the lead DX, if its slope and its curvature
C     promise a gain.  SENSE is 1 to go downhill, and -1 for the other
C     way.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION SENSE, X(N), VEC(N,*), R(240)
      DOUBLE PRECISION ENOUGH, FALL, TILT
C
      TILT = LKDOT(N, VEC(1,DX), VEC(1,G1))
      FALL = ABS(TILT) - 0.5D0*LKMIN(R(LEAD_CURVATURE), ZERO)
      ENOUGH = LKMAX(R(WORTH), 1D-3*R(SIGNAL))
      IF (.NOT. (FALL .GT. ZERO .AND.
     $   FALL*FALL .GT. ENOUGH*R(LEAD_CURVATURE))) THEN
         CALL LK_NEXT_STAGE(N, VEC, IW, R)
         RETURN
      END IF
      R(WAY) = SENSE
      R(LEAD_FALL) = FALL
      R(LEAD_T) = SENSE
      IF (TILT .GT. ZERO) R(LEAD_T) = -SENSE
      R(BEST_T) = ZERO
      IW(LEAD_TRIES) = 1
      CALL LKCOMB(N, ONE, VEC(1,X1), R(LEAD_T), VEC(1,DX), X)
      IW(RESUME) = AT_LEAD
      END

      SUBROUTINE LK_RESUME_FOLLOW(N, X, G, IOPT, VEC, IW, R)
C
C     Go on along the lead in growing steps, for as long as F's values
C     bear it out.  Y keeps the gradient at the best point, and in a box
C     HG keeps the true one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL GOES_ON
      DOUBLE PRECISION ENOUGH, T
C
      T = R(LEAD_T)
      ENOUGH = LKMAX(R(WORTH), 1D-3*R(SIGNAL))
      IF (R(BEST_T) .EQ. ZERO) R(BEST_F) = R(F1) - ENOUGH
      IF (IOPT(HAVEG) .EQ. 0) CALL LKCOPY(N, VEC(1,G1), G)
      GOES_ON = LKFIN(R(FNEW)) .AND. LKVFIN(N, G)
      IF (GOES_ON .AND. R(FNEW) .LT. R(BEST_F)) THEN
         R(BEST_T) = T
         R(BEST_F) = R(FNEW)
         CALL LKCOPY(N, G, VEC(1,Y))
         IF (IOPT(BOXED) .EQ. 1)
     $      CALL LKCOPY(N, VEC(1,LATEST_G), VEC(1,HG))
      ELSE IF (R(BEST_T) .NE. ZERO .OR. R(FNEW) .GT. R(F1) + ENOUGH .OR.
     $   ABS(T)*R(LEAD_FALL) .GT. 100D0*ENOUGH .OR.
     $   ABS(T) .GT. 1D6) THEN
         GOES_ON = .FALSE.
      END IF
C
      IF (.NOT. GOES_ON) THEN
         CALL LK_END_LEAD(N, X, G, IOPT, VEC, IW, R)
      ELSE IF (IW(LEAD_TRIES) .GE. MAX_LEAD_TRIES) THEN
         IW(ENDING) = UNBND
      ELSE
         IW(LEAD_TRIES) = IW(LEAD_TRIES) + 1
         R(LEAD_T) = 10D0*T
         CALL LKCOMB(N, ONE, VEC(1,X1), R(LEAD_T), VEC(1,DX), X)
      END IF
      END

      SUBROUTINE LK_END_LEAD(N, X, G, IOPT, VEC, IW, R)
C
C     Move to the best point on the lead, or go on with the check if
C     none was lower.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
C
      IF (R(BEST_T) .NE. ZERO) THEN
         CALL LKCOMB(N, ONE, VEC(1,X1), R(BEST_T), VEC(1,DX), X)
         CALL LKCOPY(N, VEC(1,Y), G)
         IF (IOPT(BOXED) .EQ. 1) THEN
            CALL LK_INSIDE(N, X, VEC)
            CALL LKCOPY(N, VEC(1,HG), VEC(1,LATEST_G))
         END IF
         CALL LKSCAL(N, R(BEST_T), VEC(1,GD))
         R(FX) = R(BEST_F)
         R(RHO) = ABS(R(BEST_T))
         CALL LK_MOVE_ASIDE(N, X, G, IOPT, VEC, IW, R)
      ELSE IF (IOPT(BOXED) .EQ. 1 .AND.
     $   R(LEAD_CURVATURE) .LT. ZERO .AND. R(WAY) .GT. ZERO) THEN
C        Where a bound bars the way down, the other way may be as good.
         CALL LK_FOLLOW(-ONE, N, X, VEC, IW, R)
      ELSE
         CALL LK_NEXT_STAGE(N, VEC, IW, R)
      END IF
      END
