C     The check's two ways to look along a direction.  Each asks for F
C     at R(ALONG) times it from X1, and IW(NTRY) counts the requests.

      SUBROUTINE LKPROB(N, X, IOPT, VEC, IW, R)
C
C     Begin a probe along S, for which H expects R(ENERGY)*R(ALONG)**2.
C     It is at most R(TMAX) long.  Where F is near 0 the signal is too,
C     so it also keeps the length R(TMIN) beside X.
C
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION LKCLIP, LKLEAS, LKMAX, LKROOM
      EXTERNAL LKCLIP, LKLEAS, LKMAX, LKROOM
      INTEGER BOXED, NTRY, MAYGRW, SIGNAL, ENERGY, ALONG, TMAX, TMIN,
     $   X1, S
      PARAMETER (BOXED = 17, NTRY = 37, MAYGRW = 38, SIGNAL = 37,
     $   ENERGY = 39, ALONG = 40, TMAX = 41, TMIN = 42, X1 = 2, S = 4)
      DOUBLE PRECISION ZERO, ONE
      PARAMETER (ZERO = 0D0, ONE = 1D0)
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
      R(TMAX) = 0.1D0/COARS
      R(TMIN) = ONE/FINE
      R(ALONG) = LKCLIP(SQRT(R(SIGNAL)/R(ENERGY)), R(TMIN),
     $   0.01D0*R(TMAX))
      IW(MAYGRW) = 1
      IW(NTRY) = 1
      CALL LKENDS(.TRUE., N, X, IOPT, VEC, IW, R)
      END

      SUBROUTINE LKENDS(ANEW, N, X, IOPT, VEC, IW, R)
C
C     Set X to an end of the probe.  Variables that it would carry out
C     of the box start behind X1, and end at it.  If there are any, and
C     it begins ANEW, ask first for that start, with IW(BEHIND) at 1.
C     The gradient at the start is kept in HG.
C
      LOGICAL ANEW
      INTEGER N, IOPT(20), IW(100), I
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      LOGICAL LKOUT
      EXTERNAL LKOUT
      INTEGER BOXED, RESUME, BEHIND, ALONG, X1, G1, S, HG, ATPROB
      PARAMETER (BOXED = 17, RESUME = 6, BEHIND = 19, ALONG = 40,
     $   X1 = 2, G1 = 3, S = 4, HG = 13, ATPROB = 6)
      DOUBLE PRECISION ONE
      PARAMETER (ONE = 1D0)
C
      IW(RESUME) = ATPROB
      IW(BEHIND) = 0
      IF (ANEW) CALL LKCOPY(N, VEC(1,G1), VEC(1,HG))
      CALL LKCOMB(N, ONE, VEC(1,X1), R(ALONG), VEC(1,S), X)
      DO 10 I = 1, N*IOPT(BOXED)
         IF (ANEW .AND. LKOUT(N, VEC, I, X(I))) IW(BEHIND) = 1
   10 CONTINUE
      DO 20 I = 1, N*IOPT(BOXED)
         IF (LKOUT(N, VEC, I, X(I))) THEN
            X(I) = VEC(I,X1)
            IF (ANEW) X(I) = X(I) - R(ALONG)*VEC(I,S)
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
      LOGICAL READY
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LKFIN, LKVFIN
      DOUBLE PRECISION LKDOT, LKMAX, LKMIN
      EXTERNAL LKDOT, LKFIN, LKMAX, LKMIN, LKVFIN
      INTEGER HAVEG, RESUME, KIND, NTRY, MAYGRW, BEHIND, FX, FNEW,
     $   SIGNAL, ALONG, TMAX, TMIN, G1, S, Y, HG, ATPROB, PROBED, CORREC
      PARAMETER (HAVEG = 4, RESUME = 6, KIND = 27, NTRY = 37,
     $   MAYGRW = 38, BEHIND = 19, FX = 1, FNEW = 30, SIGNAL = 37,
     $   ALONG = 40, TMAX = 41, TMIN = 42, G1 = 3, S = 4, Y = 10,
     $   HG = 13, ATPROB = 6, PROBED = 5, CORREC = 2)
      DOUBLE PRECISION ZERO, ONE
      PARAMETER (ZERO = 0D0, ONE = 1D0)
      LOGICAL OK
      DOUBLE PRECISION EXCESS, SIZE, T
C
      READY = .FALSE.
      IF (IW(RESUME) .EQ. ATPROB) R(FX) = R(FNEW)
      IF (IOPT(HAVEG) .EQ. 0 .AND. LKFIN(R(FX))) THEN
         IW(KIND) = CORREC
         IF (IW(RESUME) .EQ. ATPROB) CALL LKCOPY(N, VEC(1,G1), G)
         CALL LKDIFF(PROBED, N, X, G, IOPT, VEC, IW, R, OK)
         IF (.NOT. OK) RETURN
      END IF
      T = R(ALONG)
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
         IF (EXCESS .GT. 100D0 .AND. T .GT. R(TMIN) .AND.
     $      IW(NTRY) .LT. 4) THEN
            R(ALONG) = LKMAX(T/MIN(EXCESS, 1D4), R(TMIN))
            IW(MAYGRW) = 0
         ELSE IF (EXCESS .LT. 0.05D0 .AND. IW(MAYGRW) .EQ. 1 .AND.
     $      T .LT. R(TMAX) .AND. IW(NTRY) .LT. 8) THEN
            R(ALONG) = LKMIN(LKMIN(T/EXCESS, LKMAX(1D4*T,
     $         1D-6*R(TMAX))), R(TMAX))
         ELSE
C           What the shortest probe shows is the signal for the rest.
            IF (T .EQ. R(TMIN) .AND. SIZE .GT. R(SIGNAL) .AND.
     $         LKFIN(SIZE)) R(SIGNAL) = SIZE
            READY = .TRUE.
            RETURN
         END IF
      ELSE
         R(ALONG) = -0.1D0*T
         IW(MAYGRW) = 0
      END IF
      IW(NTRY) = IW(NTRY) + 1
      CALL LKENDS(.TRUE., N, X, IOPT, VEC, IW, R)
      END

      SUBROUTINE LKLEAD(N, X, VEC, IW, R, OK)
C
C     Begin to follow DX, downhill if R(WAY) is 1.  OK means that its
C     slope and its bend R(BENT) promise a gain, which for a unit step
C     is R(FALL).
C
      LOGICAL OK
      INTEGER N, IW(100)
      DOUBLE PRECISION X(N), VEC(N,*), R(240)
      DOUBLE PRECISION LKDOT, LKMAX, LKMIN
      EXTERNAL LKDOT, LKMAX, LKMIN
      INTEGER RESUME, NTRY, WORTH, SIGNAL, ALONG, BESTT, FALL, WAY,
     $   BENT, X1, G1, DX, ATLEAD
      PARAMETER (RESUME = 6, NTRY = 37, WORTH = 10, SIGNAL = 37,
     $   ALONG = 40, BESTT = 43, FALL = 45, WAY = 48, BENT = 49, X1 = 2,
     $   G1 = 3, DX = 9, ATLEAD = 7)
      DOUBLE PRECISION ZERO, ONE
      PARAMETER (ZERO = 0D0, ONE = 1D0)
      DOUBLE PRECISION TILT
C
      TILT = LKDOT(N, VEC(1,DX), VEC(1,G1))
      R(FALL) = ABS(TILT) - 0.5D0*LKMIN(R(BENT), ZERO)
      OK = R(FALL) .GT. ZERO .AND. R(FALL)*R(FALL) .GT. LKMAX(R(WORTH),
     $   1D-3*R(SIGNAL))*R(BENT)
      R(ALONG) = R(WAY)
      IF (TILT .GT. ZERO) R(ALONG) = -R(WAY)
      R(BESTT) = ZERO
      IW(NTRY) = 1
      IW(RESUME) = ATLEAD
      CALL LKCOMB(N, ONE, VEC(1,X1), R(ALONG), VEC(1,DX), X)
      END

      SUBROUTINE LKFOLO(N, X, G, IOPT, VEC, IW, R, INVAIN)
C
C     Go on along DX in growing steps, for as long as F falls, and then
C     move to the best of them.  That is R(BESTT), with R(BESTF) and the
C     gradient Y.  If there is none, it was all INVAIN.
C
      LOGICAL INVAIN
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LKFIN, LKVFIN
      DOUBLE PRECISION LKMAX
      EXTERNAL LKFIN, LKMAX, LKVFIN
      INTEGER HAVEG, BOXED, ENDING, CENTRL, KIND, CHECKD, ASIDE, NTRY,
     $   FX, RHO, F1, FSIZE, WORTH, FNEW, SIGNAL, ALONG, BESTT, BESTF,
     $   FALL, X1, G1, DX, Y, GD, HG, GLAST, UNBND, MOVED, MIDDLE
      PARAMETER (HAVEG = 4, BOXED = 17, ENDING = 4, CENTRL = 17,
     $   KIND = 27, CHECKD = 28, ASIDE = 29, NTRY = 37, FX = 1, RHO = 2,
     $   F1 = 3, FSIZE = 5, WORTH = 10, FNEW = 30, SIGNAL = 37,
     $   ALONG = 40, BESTT = 43, BESTF = 44, FALL = 45, X1 = 2, G1 = 3,
     $   DX = 9, Y = 10, GD = 12, HG = 13, GLAST = 20, UNBND = 8,
     $   MOVED = 3, MIDDLE = 1)
      DOUBLE PRECISION ZERO, ONE
      PARAMETER (ZERO = 0D0, ONE = 1D0)
      DOUBLE PRECISION ENOUGH, T
C
      INVAIN = .FALSE.
      T = R(ALONG)
      ENOUGH = LKMAX(R(WORTH), 1D-3*R(SIGNAL))
      IF (R(BESTT) .EQ. ZERO) R(BESTF) = R(F1) - ENOUGH
      IF (IOPT(HAVEG) .EQ. 0) CALL LKCOPY(N, VEC(1,G1), G)
      IF (.NOT. (LKFIN(R(FNEW)) .AND. LKVFIN(N, G))) GO TO 10
      IF (R(FNEW) .LT. R(BESTF)) THEN
         R(BESTT) = T
         R(BESTF) = R(FNEW)
         CALL LKCOPY(N, G, VEC(1,Y))
         IF (IOPT(BOXED) .EQ. 1) CALL LKCOPY(N, VEC(1,GLAST), VEC(1,HG))
      ELSE IF (R(BESTT) .NE. ZERO .OR. R(FNEW) .GT. R(F1) + ENOUGH .OR.
     $   ABS(T)*R(FALL) .GT. 100D0*ENOUGH .OR. ABS(T) .GT. 1D6) THEN
         GO TO 10
      END IF
      IF (IW(NTRY) .GE. 30) IW(ENDING) = UNBND
      IW(NTRY) = IW(NTRY) + 1
      R(ALONG) = 10D0*T
      CALL LKCOMB(N, ONE, VEC(1,X1), R(ALONG), VEC(1,DX), X)
      RETURN
C
   10 INVAIN = R(BESTT) .EQ. ZERO
      IF (INVAIN) RETURN
      CALL LKCOMB(N, ONE, VEC(1,X1), R(BESTT), VEC(1,DX), X)
      CALL LKCOPY(N, VEC(1,Y), G)
      IF (IOPT(BOXED) .EQ. 1) CALL LKINTO(N, X, VEC)
      IF (IOPT(BOXED) .EQ. 1) CALL LKCOPY(N, VEC(1,HG), VEC(1,GLAST))
      CALL LKSCAL(N, R(BESTT), VEC(1,GD))
      R(FX) = R(BESTF)
      R(RHO) = ABS(R(BESTT))
C     A stationary start shows nothing of how far F can fall.
      R(FSIZE) = LKMAX(R(FSIZE), ABS(R(FX)))
      IW(CHECKD) = 0
      IW(CENTRL) = 0
      IW(ASIDE) = 1
      IW(KIND) = MIDDLE
      CALL LKLAND(MOVED, N, X, G, IOPT, VEC, IW, R)
      END
