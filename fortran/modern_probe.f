C     The check's two ways to look along a direction.  Each asks for F
C     at R(ALONG) times it from X1, and IW(NTRY) counts the requests.

      SUBROUTINE LKPROB(N, X, IOPT, VEC, IW, R)
C
C     Begin a probe along S, for which H expects R(ENERGY)*R(ALONG)**2.
C     It is at most R(TMAX) long.  Where F is near 0 the signal is too,
C     so it also keeps the length R(TMIN) beside X.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION LKLEAS, LKROOM
      EXTERNAL LKLEAS, LKROOM
      INTEGER I
      DOUBLE PRECISION COARS, FINE, LEAST, P, SIZE
C
      COARS = ZERO
      FINE = ZERO
      LEAST = LKLEAS(R)
      DO 10 I = 1, N
         P = ABS(VEC(I,S))
         SIZE = ABS(VEC(I,X1))
         COARS = MAX(COARS, P/MAX(SIZE, ONE))
         FINE = MAX(FINE, P/MAX(1D-8*MIN(MAX(SIZE, LEAST), ONE),
     $      1D-12*SIZE, 1D-300))
         IF (IOPT(BOXED) .EQ. 1 .AND. P .NE. ZERO) COARS = LKMAX(COARS,
     $      (0.2D0*P)/ABS(LKROOM(N, VEC, I, VEC(I,X1))))
   10 CONTINUE
      R(LONGEST) = 0.1D0/COARS
      R(SHORTEST) = ONE/FINE
      R(PROBE_T) = LKCLIP(SQRT(R(SIGNAL)/R(ENERGY)), R(SHORTEST),
     $   0.01D0*R(LONGEST))
      IW(MAY_GROW) = 1
      IW(PROBE_TRIES) = 1
      CALL LKENDS(.TRUE., N, X, IOPT, VEC, IW, R)
      END

      SUBROUTINE LKENDS(ANEW, N, X, IOPT, VEC, IW, R)
C
C     Set X to an end of the probe.  Variables that it would carry out
C     of the box start behind X1, and end at it.  If there are any, and
C     it begins ANEW, ask first for that start, with IW(BEHIND) at 1.
C     The gradient at the start is kept in HG.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL ANEW
      INTEGER N, IOPT(20), IW(100), I
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      LOGICAL LKOUT
      EXTERNAL LKOUT
C
      IW(RESUME) = AT_PROBE
      IW(BEHIND) = 0
      IF (ANEW) CALL LKCOPY(N, VEC(1,G1), VEC(1,HG))
      CALL LKCOMB(N, ONE, VEC(1,X1), R(PROBE_T), VEC(1,S), X)
      DO 10 I = 1, N*IOPT(BOXED)
         IF (ANEW .AND. LKOUT(N, VEC, I, X(I))) IW(BEHIND) = 1
   10 CONTINUE
      DO 20 I = 1, N*IOPT(BOXED)
         IF (LKOUT(N, VEC, I, X(I))) THEN
            X(I) = VEC(I,X1)
            IF (ANEW) X(I) = X(I) - R(PROBE_T)*VEC(I,S)
         ELSE IF (IW(BEHIND) .EQ. 1) THEN
            X(I) = VEC(I,X1)
         END IF
   20 CONTINUE
      END

      SUBROUTINE LKFELT(N, X, G, IOPT, VEC, IW, R, READY)
C
C     Take a probe's value.  It is READY once Y, the change in the
C     gradient, is of a size to trust.  After 8 lengths it gives up.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL READY
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL OK
      DOUBLE PRECISION EXCESS, SIZE, T
C
      READY = .FALSE.
      IF (IW(RESUME) .EQ. AT_PROBE) R(FX) = R(FNEW)
      IF (IOPT(HAVEG) .EQ. 0 .AND. LKFIN(R(FX))) THEN
         IW(KIND) = CORRECTED
         IF (IW(RESUME) .EQ. AT_PROBE) CALL LKCOPY(N, VEC(1,G1), G)
         CALL LKDIFF(PROBED, N, X, G, IOPT, VEC, IW, R, OK)
         IF (.NOT. OK) RETURN
      END IF
      T = R(PROBE_T)
      IF (LKFIN(R(FX)) .AND. LKVFIN(N, G)) THEN
         IF (IW(BEHIND) .EQ. 1) THEN
            CALL LKCOPY(N, G, VEC(1,HG))
            CALL LKENDS(.FALSE., N, X, IOPT, VEC, IW, R)
            RETURN
         END IF
         CALL LKCOMB(N, ONE, G, -ONE, VEC(1,HG), VEC(1,Y))
         SIZE = ABS(T*LKDOT(N, VEC(1,S), VEC(1,Y)))
         EXCESS = ZERO
         IF (SIZE .NE. ZERO) EXCESS = SQRT(SIZE/R(SIGNAL))
         IF (EXCESS .GT. 100D0 .AND. T .GT. R(SHORTEST) .AND.
     $      IW(PROBE_TRIES) .LT. 4) THEN
            R(PROBE_T) = LKMAX(T/MIN(EXCESS, 1D4), R(SHORTEST))
            IW(MAY_GROW) = 0
         ELSE IF (EXCESS .LT. 0.05D0 .AND. IW(MAY_GROW) .EQ. 1 .AND.
     $      T .LT. R(LONGEST) .AND. IW(PROBE_TRIES) .LT. 8) THEN
            R(PROBE_T) = LKMIN(LKMIN(T/EXCESS,
     $         LKMAX(1D4*T, 1D-6*R(LONGEST))), R(LONGEST))
         ELSE
C           What the shortest probe shows is the signal for the rest.
            IF (T .EQ. R(SHORTEST) .AND. SIZE .GT. R(SIGNAL) .AND.
     $         LKFIN(SIZE)) R(SIGNAL) = SIZE
            READY = .TRUE.
            RETURN
         END IF
      ELSE
         R(PROBE_T) = -0.1D0*T
         IW(MAY_GROW) = 0
      END IF
      IW(PROBE_TRIES) = IW(PROBE_TRIES) + 1
      CALL LKENDS(.TRUE., N, X, IOPT, VEC, IW, R)
      END

      SUBROUTINE LKLEAD(N, X, VEC, IW, R, OK)
C
C     Begin to follow DX, downhill if R(WAY) is 1.  OK means that its
C     slope and its bend R(BENT) promise a gain, which for a unit step
C     is R(FALL).
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL OK
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION TILT
C
      TILT = LKDOT(N, VEC(1,DX), VEC(1,G1))
      R(LEAD_FALL) = ABS(TILT) - 0.5D0*LKMIN(R(LEAD_CURVATURE), ZERO)
      OK = R(LEAD_FALL) .GT. ZERO .AND. R(LEAD_FALL)*R(LEAD_FALL) .GT.
     $   LKMAX(R(WORTH), 1D-3*R(SIGNAL))*R(LEAD_CURVATURE)
      R(LEAD_T) = R(WAY)
      IF (TILT .GT. ZERO) R(LEAD_T) = -R(WAY)
      R(BEST_T) = ZERO
      IW(LEAD_TRIES) = 1
      IW(RESUME) = AT_LEAD
      CALL LKCOMB(N, ONE, VEC(1,X1), R(LEAD_T), VEC(1,DX), X)
      END

      SUBROUTINE LKFOLO(N, X, G, IOPT, VEC, IW, R, INVAIN)
C
C     Go on along DX in growing steps, for as long as F falls, and then
C     move to the best of them.  That is R(BESTT), with R(BESTF) and the
C     gradient Y.  If there is none, it was all INVAIN.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL INVAIN
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      DOUBLE PRECISION ENOUGH, T
C
      INVAIN = .FALSE.
      T = R(LEAD_T)
      ENOUGH = LKMAX(R(WORTH), 1D-3*R(SIGNAL))
      IF (R(BEST_T) .EQ. ZERO) R(BEST_F) = R(F1) - ENOUGH
      IF (IOPT(HAVEG) .EQ. 0) CALL LKCOPY(N, VEC(1,G1), G)
      IF (.NOT. (LKFIN(R(FNEW)) .AND. LKVFIN(N, G))) GO TO 10
      IF (R(FNEW) .LT. R(BEST_F)) THEN
         R(BEST_T) = T
         R(BEST_F) = R(FNEW)
         CALL LKCOPY(N, G, VEC(1,Y))
         IF (IOPT(BOXED) .EQ. 1)
     $      CALL LKCOPY(N, VEC(1,LATEST_G), VEC(1,HG))
      ELSE IF (R(BEST_T) .NE. ZERO .OR. R(FNEW) .GT. R(F1) + ENOUGH .OR.
     $   ABS(T)*R(LEAD_FALL) .GT. 100D0*ENOUGH .OR.
     $   ABS(T) .GT. 1D6) THEN
         GO TO 10
      END IF
      IF (IW(LEAD_TRIES) .GE. 30) IW(ENDING) = UNBND
      IW(LEAD_TRIES) = IW(LEAD_TRIES) + 1
      R(LEAD_T) = 10D0*T
      CALL LKCOMB(N, ONE, VEC(1,X1), R(LEAD_T), VEC(1,DX), X)
      RETURN
C
   10 INVAIN = R(BEST_T) .EQ. ZERO
      IF (INVAIN) RETURN
      CALL LKCOMB(N, ONE, VEC(1,X1), R(BEST_T), VEC(1,DX), X)
      CALL LKCOPY(N, VEC(1,Y), G)
      IF (IOPT(BOXED) .EQ. 1) CALL LKINTO(N, X, VEC)
      IF (IOPT(BOXED) .EQ. 1) CALL LKCOPY(N, VEC(1,HG), VEC(1,LATEST_G))
      CALL LKSCAL(N, R(BEST_T), VEC(1,GD))
      R(FX) = R(BEST_F)
      R(RHO) = ABS(R(BEST_T))
C     A stationary start shows nothing of how far F can fall.
      R(FSIZE) = LKMAX(R(FSIZE), ABS(R(FX)))
      IW(CHECKED) = 0
      IW(NEEDS_CENTRAL) = 0
      IW(OFF_LINE) = 1
      IW(KIND) = CENTRAL
      CALL LKLAND(MOVED, N, X, G, IOPT, VEC, IW, R)
      END
