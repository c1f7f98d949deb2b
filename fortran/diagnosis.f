C     The meaning of a search that fails, from its trials (see LOGTRY).
C     DIAGNO returns a value of INFO, as POPT49 lists them.

      LOGICAL FUNCTION WALLED(NTRIAL, TRIALS)
C
C     Tell whether F or G was not finite at any of the trials.
C
      INTEGER NTRIAL, I
      DOUBLE PRECISION TRIALS(5,*)
      LOGICAL VFINIT
      EXTERNAL VFINIT
      WALLED = .FALSE.
      DO 10 I = 1, NTRIAL
         IF (.NOT. VFINIT(2, TRIALS(3,I))) WALLED = .TRUE.
   10 CONTINUE
      END

      LOGICAL FUNCTION FALLEN(NTRIAL, TRIALS, F1)
C
C     Tell whether a search used up its trials with every one of them
C     too short.
C
      INTEGER NTRIAL, I
      DOUBLE PRECISION TRIALS(5,30), F1
      LOGICAL WALLED
      EXTERNAL WALLED
      FALLEN = NTRIAL .GE. 20 .AND. .NOT. WALLED(NTRIAL, TRIALS)
      DO 10 I = 1, NTRIAL
         IF (.NOT. TRIALS(3,I) - F1 .LT. 1D-4*TRIALS(2,I) .OR.
     $       TRIALS(4,I) .GT. 0D0) FALLEN = .FALSE.
   10 CONTINUE
      END

      DOUBLE PRECISION FUNCTION FGRAIN(NTRIAL, TRIALS, F1, F0, LENGTH)
C
C     Return the noise in F that a failed search has shown: the least
C     change that it saw.  Return 0 if that is large enough beside F to
C     be a jump.  A search that went down to minute steps shows the size
C     of F too, even where F is near 0 by cancellation.
C
      INTEGER NTRIAL, I
      DOUBLE PRECISION TRIALS(5,30), F1, F0, LENGTH
      LOGICAL ISREAL
      EXTERNAL ISREAL
      DOUBLE PRECISION EPS
      PARAMETER (EPS = 2.220446049250313D-16)
      DOUBLE PRECISION CHANGE, FSIZE
C
      FGRAIN = 0D0
      FSIZE = MAX(ABS(F1), F0 - F1)
      DO 10 I = 1, NTRIAL
         CHANGE = ABS(TRIALS(3,I) - F1)
         IF (CHANGE .GT. 0D0 .AND. ISREAL(CHANGE)) THEN
            IF (FGRAIN .EQ. 0D0 .OR. CHANGE .LT. FGRAIN) FGRAIN = CHANGE
            IF (TRIALS(1,NTRIAL)*LENGTH .LE. 1D-7 .AND.
     $          TRIALS(1,I)*LENGTH .LE. 1D0) FSIZE = MAX(FSIZE, CHANGE)
         END IF
   10 CONTINUE
      IF (FGRAIN .EQ. 0D0) THEN
         FGRAIN = EPS*FSIZE
      ELSE IF (FGRAIN .GT. 1D-6*FSIZE) THEN
         FGRAIN = 0D0
      END IF
      END

      LOGICAL FUNCTION BOTTOM(NTRIAL, TRIALS, F1, NOISE)
C
C     Tell whether values alone show a minimum along the line.  They do
C     if the rise in F sinks into the NOISE faster than the step
C     shrinks.  This excuses a slope that differences overstated, but
C     not one that the caller gave.
C
      INTEGER NTRIAL, I
      DOUBLE PRECISION TRIALS(5,30), F1, NOISE, FAR, NEAR
      BOTTOM = .FALSE.
      DO 10 I = 2, NTRIAL
         FAR = TRIALS(3,I-1) - F1
         NEAR = ABS(TRIALS(3,I) - F1)
         IF (FAR .GT. NOISE .AND. NEAR .LE. NOISE .AND. FAR*TRIALS(1,I)
     $       .GE. (2D0*NEAR)*TRIALS(1,I-1)) BOTTOM = .TRUE.
   10 CONTINUE
      END

      INTEGER FUNCTION DIAGNO(NTRIAL, TRIALS, F1, F0, NOISE, LENGTH, K,
     $                        DIFFED)
C
C     Say why the search of iteration K failed along a direction of this
C     relative LENGTH.  Each trial's parabola promises some gain, at
C     some step.  Rounding explains the failure if no promise exceeds
C     the NOISE in F, or if every promised step is minute.  DIFFED is
C     true for a gradient from differences.
C
      LOGICAL DIFFED
      INTEGER NTRIAL, K
      DOUBLE PRECISION TRIALS(5,30), F1, F0, NOISE, LENGTH
      LOGICAL BOTTOM, FALLEN, WALLED
      DOUBLE PRECISION FGRAIN
      EXTERNAL BOTTOM, FALLEN, FGRAIN, WALLED
      INTEGER ROUNDG, NOSTEP, UNBND, WALL
      PARAMETER (ROUNDG = 4, NOSTEP = 7, UNBND = 8, WALL = 10)
      INTEGER I
      DOUBLE PRECISION CHANGE, LINEAR, MINUTE, PROMIS, REACH, SEEN,
     $   SHARE
C
      DIAGNO = UNBND
      IF (FALLEN(NTRIAL, TRIALS, F1)) RETURN
      DIAGNO = NOSTEP
      PROMIS = 0D0
      REACH = 0D0
      IF (NTRIAL .EQ. 0) REACH = 1D0
      DO 10 I = 1, NTRIAL
         IF (WALLED(1, TRIALS(1,I))) THEN
            DIAGNO = WALL
         ELSE
C           If F rises before the wall, the wall is not the obstacle.
            LINEAR = TRIALS(2,I)
            CHANGE = TRIALS(3,I) - F1
            IF (CHANGE .GT. NOISE) DIAGNO = NOSTEP
            SHARE = -LINEAR/(2D0*(CHANGE - LINEAR))
            IF (.NOT. (SHARE .GE. 0D0 .AND. SHARE .LT. 1D0)) SHARE = 1D0
            IF (-0.5D0*(SHARE*LINEAR) .GT. PROMIS)
     $         PROMIS = -0.5D0*(SHARE*LINEAR)
            IF (SHARE*TRIALS(1,I) .GT. REACH) REACH = SHARE*TRIALS(1,I)
         END IF
   10 CONTINUE
      IF (DIAGNO .EQ. WALL) RETURN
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
      IF (REACH*LENGTH .LE. MINUTE) DIAGNO = ROUNDG
      IF (NTRIAL .EQ. 0) RETURN
      SEEN = FGRAIN(NTRIAL, TRIALS, F1, F0, LENGTH)
      IF (PROMIS .LE. NOISE .OR. PROMIS .LE. 100D0*SEEN) DIAGNO = ROUNDG
      IF (DIFFED .AND. SEEN .GT. 0D0 .AND.
     $    BOTTOM(NTRIAL, TRIALS, F1, NOISE)) DIAGNO = ROUNDG
      END
