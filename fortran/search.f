      SUBROUTINE ONLINE(MODERN, SLOPES, BRIEF, N, X, F, G, X1, F1, G1,
     $   S, SLOPE, F0, ETA, RHO, GD, LO, HI, PREV, CEIL, NOISY, SETTLE,
     $   QUICK, NTRIAL, TRIALS, VERDCT)
C
C     Step 21 along the line X = X1 + RHO*S, one trial a call.
C
C     MODERN  use the Wolfe conditions, and not the paper's.
C     SLOPES  trials come with a gradient G.
C     BRIEF   give up rather than shorten the first step (Wolfe only).
C             QUICK remembers it from the first call.
C     RHO     on the first call, the step to try first.
C     GD      on acceptance, the step's image under the inverse of H.
C     LO, HI, PREV   samples (RHO, F, slope): the longest step known to
C             be too short, the shortest too long, and the last tried.
C             HI(1) is negative until there is one.
C     CEIL, NOISY, SETTLE   see WOLFE.
C     VERDCT  on entry, 0 to begin, else F and G are those at X.  On
C             exit, 1 evaluate at X, 2 X is accepted, 3 no step found.
C
C     The rest is named as in ALG61.
C
C     Routines called: GOLDST, LOGTRY, WOLFE, WOLFEV.
C
      LOGICAL MODERN, SLOPES, BRIEF
      INTEGER N, NOISY, SETTLE, QUICK, NTRIAL, VERDCT
      DOUBLE PRECISION X(N), F, G(N), X1(N), F1, G1(N), S(N), SLOPE, F0,
     $   ETA, RHO, GD(N), LO(3), HI(3), PREV(3), CEIL, TRIALS(5,30)
      LOGICAL VEQUAL
      DOUBLE PRECISION CLIPTO, FNOISE, VINNER
      EXTERNAL CLIPTO, FNOISE, VEQUAL, VINNER
      INTEGER BEGIN, RETRY, ACCEPT, FAIL
      PARAMETER (BEGIN = 0, RETRY = 1, ACCEPT = 2, FAIL = 3)
      DOUBLE PRECISION NEW(3), NOISE, ORIGIN(3)
C
      ORIGIN(1) = 0D0
      ORIGIN(2) = F1
      ORIGIN(3) = SLOPE
      IF (VERDCT .EQ. BEGIN) THEN
         VERDCT = RETRY
         CALL VCOPY(3, ORIGIN, LO)
         HI(1) = -1D0
         NOISY = 0
         SETTLE = 0
         QUICK = 0
         IF (BRIEF) QUICK = 1
         IF (MODERN) THEN
            NOISE = FNOISE(F1, ETA)
            CEIL = MIN(F1 + NOISE, F0)
            IF (-(RHO*SLOPE) .LE. NOISE) NOISY = 1
C           Without slopes, start where F can show a change.
            IF (NOISY .EQ. 1 .AND. .NOT. SLOPES)
     $         RHO = CLIPTO(NOISE/(-SLOPE), RHO, 1D6*RHO)
         END IF
      ELSE
         NEW(1) = RHO
         NEW(2) = F
         NEW(3) = 0D0
         IF (SLOPES) NEW(3) = VINNER(N, S, G)
         CALL LOGTRY(NTRIAL, TRIALS, RHO, RHO*SLOPE, F, NEW(3), 0)
         IF (.NOT. MODERN) THEN
            CALL GOLDST(SLOPES, NTRIAL, ORIGIN, NEW, LO, HI, PREV, RHO,
     $                  VERDCT)
         ELSE IF (SLOPES) THEN
            CALL WOLFE(QUICK .EQ. 1, NOISY .EQ. 1, CEIL, NTRIAL, ORIGIN,
     $                 NEW, LO, HI, SETTLE, RHO, VERDCT)
         ELSE
            CALL WOLFEV(QUICK .EQ. 1, NTRIAL, ORIGIN, NEW, LO, HI, RHO,
     $                  F, VERDCT)
         END IF
         IF (VERDCT .EQ. FAIL) RETURN
      END IF
C
      CALL VCOMB(N, 1D0, X1, RHO, S, X)
      IF (VERDCT .EQ. ACCEPT) THEN
         CALL VMULT(N, -RHO, G1, GD)
      ELSE IF (MODERN) THEN
         IF (NTRIAL .GE. 30 .OR. VEQUAL(N, X, X1)) VERDCT = FAIL
      ELSE
         IF (NTRIAL .GE. 20) VERDCT = FAIL
      END IF
      END

      SUBROUTINE LOGTRY(NTRIAL, TRIALS, RHO, LINEAR, F, SLOPE, LEG)
C
C     Log a trial: the step as a multiple of the length of S, the change
C     in F that G1 predicts, F, the slope, and the dog-leg's case or 0.
C
      INTEGER NTRIAL, LEG
      DOUBLE PRECISION TRIALS(5,30), RHO, LINEAR, F, SLOPE
C
      NTRIAL = NTRIAL + 1
      TRIALS(1,NTRIAL) = RHO
      TRIALS(2,NTRIAL) = LINEAR
      TRIALS(3,NTRIAL) = F
      TRIALS(4,NTRIAL) = SLOPE
      TRIALS(5,NTRIAL) = DBLE(LEG)
      END
