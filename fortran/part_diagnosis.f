C     The meaning of a search that fails, from its trials.  All of this
C     is chosen, for the paper is silent.  Trial I has the step length
C     TRIALS(1,I), the change in F that G1 predicts TRIALS(2,I), the
C     value TRIALS(3,I) and the slope TRIALS(4,I).

      SUBROUTINE LKFAIL(N, X, G, X1, G1, S, IOPT, IW, R)
C
C     Go back to X1, and count the failed search as a step of length 0
C     that calls for a restart.  If H is fresh, end the run instead.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'state.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), X1(N), G1(N), S(N), R(240)
      INTEGER LKWHY
      EXTERNAL LKWHY
C
      CALL LKBACK(N, X, G, X1, G1, R)
      IW(FAIL) = LKWHY(N, X1, S, IOPT, IW, R)
      IF (IW(FRESH) .EQ. 1) THEN
         IW(ENDING) = IW(FAIL)
      ELSE
         IW(CAUSE) = 21
         IW(NSHORT) = IW(NSHORT) + 1
         R(RHO) = ZERO
      END IF
      END

      INTEGER FUNCTION LKWHY(N, X1, S, IOPT, IW, R)
C
C     Return INFO for the failed search along S.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X1(N), S(N), R(240)
      INTEGER LKDIAG
      DOUBLE PRECISION LKNOIS
      EXTERNAL LKDIAG, LKNOIS
      INTEGER I
      DOUBLE PRECISION LONGST, T
C
      LONGST = ZERO
      DO 10 I = 1, N
         T = ABS(S(I))/MAX(ABS(X1(I)), 1D-3*MIN(R(XSIZE), ONE))
         IF (.NOT. T .LE. LONGST) LONGST = T
   10 CONTINUE
      LKWHY = LKDIAG(IW(NTRIAL), R(TRIALS), R(F1), R(F0), LKNOIS(R(F1),
     $   R(ETA)), LONGST, IW(K), IOPT(HAVEG) .EQ. 0)
      END

      DOUBLE PRECISION FUNCTION LKNOIS(F, ETA)
C
C     Return the change in F that cancellation inside the objective
C     could hide.
C
      IMPLICIT NONE
      DOUBLE PRECISION F, ETA, LKCBRT
      EXTERNAL LKCBRT
      LKNOIS = LKCBRT(ETA)**2*ABS(F)
      END

      LOGICAL FUNCTION LKWALL(NTRIAL, TRIALS)
C
C     Tell whether F or G was not finite at any of the trials.
C
      IMPLICIT NONE
      INTEGER NTRIAL, I
      DOUBLE PRECISION TRIALS(4,*)
      LOGICAL LKVFIN
      EXTERNAL LKVFIN
      LKWALL = .FALSE.
      DO 10 I = 1, NTRIAL
         IF (.NOT. LKVFIN(2, TRIALS(3,I))) LKWALL = .TRUE.
   10 CONTINUE
      END

      LOGICAL FUNCTION LKFALL(NTRIAL, TRIALS, F1)
C
C     Tell whether a search used up its trials with every one of them
C     too short.
C
      IMPLICIT NONE
      INTEGER NTRIAL, I
      DOUBLE PRECISION TRIALS(4,30), F1
      LOGICAL LKWALL
      EXTERNAL LKWALL
      LKFALL = NTRIAL .GE. 20 .AND. .NOT. LKWALL(NTRIAL, TRIALS)
      DO 10 I = 1, NTRIAL
         IF (.NOT. TRIALS(3,I) - F1 .LT. 1D-4*TRIALS(2,I) .OR.
     $      TRIALS(4,I) .GT. 0D0) LKFALL = .FALSE.
   10 CONTINUE
      END

      DOUBLE PRECISION FUNCTION LKGRAN(NTRIAL, TRIALS, F1, F0, LENGTH)
C
C     Return the noise in F that a failed search has shown: the least
C     change that it saw.  Return 0 if that is large enough beside F to
C     be a jump.  A search that went down to minute steps shows the size
C     of F too, even where F is near 0 by cancellation.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER NTRIAL, I
      DOUBLE PRECISION TRIALS(4,30), F1, F0, LENGTH
      LOGICAL LKFIN
      EXTERNAL LKFIN
      DOUBLE PRECISION CHANGE, FSIZE
C
      LKGRAN = 0D0
      FSIZE = MAX(ABS(F1), F0 - F1)
      DO 10 I = 1, NTRIAL
         CHANGE = ABS(TRIALS(3,I) - F1)
         IF (CHANGE .GT. 0D0 .AND. LKFIN(CHANGE)) THEN
            IF (LKGRAN .EQ. 0D0 .OR. CHANGE .LT. LKGRAN) LKGRAN = CHANGE
            IF (TRIALS(1,NTRIAL)*LENGTH .LE. 1D-7 .AND.
     $         TRIALS(1,I)*LENGTH .LE. 1D0) FSIZE = MAX(FSIZE, CHANGE)
         END IF
   10 CONTINUE
      IF (LKGRAN .EQ. 0D0) THEN
         LKGRAN = EPS*FSIZE
      ELSE IF (LKGRAN .GT. 1D-6*FSIZE) THEN
         LKGRAN = 0D0
      END IF
      END

      LOGICAL FUNCTION LKBOTM(NTRIAL, TRIALS, F1, NOISE)
C
C     Tell whether values alone show a minimum along the line.  They do
C     if the rise in F sinks into the NOISE faster than the step
C     shrinks.  This excuses a slope that differences overstated, but
C     not one that the caller gave.
C
      IMPLICIT NONE
      INTEGER NTRIAL, I
      DOUBLE PRECISION TRIALS(4,30), F1, NOISE, FAR, NEAR
      LKBOTM = .FALSE.
      DO 10 I = 2, NTRIAL
         FAR = TRIALS(3,I-1) - F1
         NEAR = ABS(TRIALS(3,I) - F1)
         IF (FAR .GT. NOISE .AND. NEAR .LE. NOISE .AND.
     $      FAR*TRIALS(1,I) .GE. (2D0*NEAR)*TRIALS(1,I-1)) LKBOTM =
     $      .TRUE.
   10 CONTINUE
      END

      INTEGER FUNCTION LKDIAG(NTRIAL, TRIALS, F1, F0, NOISE, LENGTH, K,
     $   DIFFED)
C
C     Say why the search of iteration K failed along a direction of this
C     relative LENGTH.  Each trial's parabola promises some gain, at
C     some step.  Rounding explains the failure if no promise exceeds
C     the NOISE in F, or if every promised step is minute.  DIFFED is
C     true for a gradient from differences.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      LOGICAL DIFFED
      INTEGER NTRIAL, K
      DOUBLE PRECISION TRIALS(4,30), F1, F0, NOISE, LENGTH
      LOGICAL LKBOTM, LKFALL, LKWALL
      DOUBLE PRECISION LKGRAN
      EXTERNAL LKBOTM, LKFALL, LKGRAN, LKWALL
      INTEGER I
      DOUBLE PRECISION CHANGE, LINEAR, MINUTE, PROMIS, REACH, SEEN,
     $   SHARE
C
      LKDIAG = UNBND
      IF (LKFALL(NTRIAL, TRIALS, F1)) RETURN
      LKDIAG = NOSTEP
      PROMIS = 0D0
      REACH = 0D0
      IF (NTRIAL .EQ. 0) REACH = 1D0
      DO 10 I = 1, NTRIAL
         IF (LKWALL(1, TRIALS(1,I))) THEN
            LKDIAG = WALL
         ELSE
C           If F rises before the wall, the wall is not the obstacle.
            LINEAR = TRIALS(2,I)
            CHANGE = TRIALS(3,I) - F1
            IF (CHANGE .GT. NOISE) LKDIAG = NOSTEP
            SHARE = -LINEAR/(2D0*(CHANGE - LINEAR))
            IF (.NOT. (SHARE .GE. 0D0 .AND. SHARE .LT. 1D0)) SHARE = 1D0
            IF (-0.5D0*(SHARE*LINEAR) .GT. PROMIS)
     $         PROMIS = -0.5D0*(SHARE*LINEAR)
            IF (SHARE*TRIALS(1,I) .GT. REACH) REACH = SHARE*TRIALS(1,I)
         END IF
   10 CONTINUE
      IF (LKDIAG .EQ. WALL) RETURN
C     A steep rise makes the parabolas modest, so the search must have
C     gone that low.
      IF (NTRIAL .GT. 0) THEN
         LINEAR = TRIALS(2,NTRIAL)
         IF (-0.01D0*LINEAR .GT. PROMIS) PROMIS = -0.01D0*LINEAR
         IF (0.01D0*TRIALS(1,NTRIAL) .GT. REACH)
     $      REACH = 0.01D0*TRIALS(1,NTRIAL)
      END IF
      MINUTE = 1D-6
      IF (K .EQ. 0) MINUTE = 1D-10
      IF (REACH*LENGTH .LE. MINUTE) LKDIAG = ROUNDG
      IF (NTRIAL .EQ. 0) RETURN
      SEEN = LKGRAN(NTRIAL, TRIALS, F1, F0, LENGTH)
      IF (PROMIS .LE. NOISE .OR. PROMIS .LE. 100D0*SEEN) LKDIAG = ROUNDG
      IF (DIFFED .AND. SEEN .GT. 0D0 .AND. LKBOTM(NTRIAL, TRIALS, F1,
     $   NOISE)) LKDIAG = ROUNDG
      END
