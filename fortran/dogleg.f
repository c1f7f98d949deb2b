      SUBROUTINE REGION(SLOPES, BOUND, FLOWER, N, X, F, G, X1, F1, G1,
     $   S, SLOPE, H, RADIUS, RHO, D, GD, GG, WORK, NEWTON, FACTOR,
     $   CAUCHY, LENGTH, LINEAR, LEG, NTRIAL, TRIALS, VERDCT)
C
C     POPT50's Step 21, one trial a call: shrink a trust region until a
C     double dog-leg step D lowers F.
C
C     S       the Newton step, of length NEWTON.
C     H       the factor of G.
C     RADIUS  lasts from one iteration to the next.  0 means not chosen.
C     RHO     the LENGTH of D over NEWTON.  LINEAR is D'G1.
C     GD, GG  G*D, and G*G1.  The latter costs two passes over the
C             factor, so it waits until it is needed.
C     FACTOR, CAUCHY   the model's minimizer along -G1 is -FACTOR*G1,
C             and has the length CAUCHY.
C     LEG     the dog-leg's case, or 0 before the first trial.
C
C     The rest is as in ONLINE and ALG61.
C
C     Routines called: DBLLEG, LDLMUL, LOGTRY, RESIZE.
C
      LOGICAL SLOPES, BOUND
      INTEGER N, LEG, NTRIAL, VERDCT
      DOUBLE PRECISION FLOWER, X(N), F, G(N), X1(N), F1, G1(N), S(N),
     $   SLOPE, H(*), RADIUS, RHO, D(N), GD(N), GG(N), WORK(N), NEWTON,
     $   FACTOR, CAUCHY, LENGTH, LINEAR, TRIALS(5,30)
      LOGICAL ISREAL, VEQUAL
      DOUBLE PRECISION VINNER, VNORM
      EXTERNAL ISREAL, VEQUAL, VINNER, VNORM
      INTEGER BEGIN, RETRY, ACCEPT, FAIL
      PARAMETER (BEGIN = 0, RETRY = 1, ACCEPT = 2, FAIL = 3)
      DOUBLE PRECISION ZERO, ONE
      PARAMETER (ZERO = 0D0, ONE = 1D0)
      DOUBLE PRECISION OFG, OFS, T
C
      IF (VERDCT .EQ. BEGIN) THEN
         NEWTON = VNORM(N, S)
         LEG = 0
      ELSE
         T = ZERO
         IF (SLOPES) T = VINNER(N, D, G)
         RHO = LENGTH/NEWTON
         CALL LOGTRY(NTRIAL, TRIALS, RHO, LINEAR, F, T, LEG)
         IF (ISREAL(F - F1) .AND. ISREAL(T)) THEN
            CALL RESIZE(LENGTH, F - F1, LINEAR,
     $                  LINEAR + 0.5D0*VINNER(N, D, GD), RADIUS)
            VERDCT = ACCEPT
            IF (F .LT. F1) RETURN
         ELSE
            RADIUS = 0.05D0*LENGTH
         END IF
      END IF
      VERDCT = FAIL
      IF (NTRIAL .GE. 30) RETURN
C
      IF (LEG .LE. 1 .AND.
     $    .NOT. (RADIUS .GT. ZERO .AND. NEWTON .LE. RADIUS)) THEN
         CALL LDLMUL(N, H, G1, GG, WORK)
         FACTOR = VINNER(N, G1, G1)/VINNER(N, G1, GG)
         CAUCHY = FACTOR*VNORM(N, G1)
      END IF
      IF (.NOT. RADIUS .GT. ZERO) THEN
         RADIUS = CAUCHY
         T = (4D0*(F1 - FLOWER))/VNORM(N, G1)
         IF (BOUND .AND. T .LT. RADIUS) RADIUS = T
      END IF
C
      CALL DBLLEG(RADIUS, NEWTON, SLOPE, FACTOR, CAUCHY, LEG, OFS, OFG)
      CALL VCOMB(N, OFS, S, -OFG, G1, D)
      IF (LEG .GT. 2) THEN
         CALL VCOMB(N, -OFS, G1, -OFG, GG, GD)
      ELSE
         CALL VMULT(N, -OFS, G1, GD)
      END IF
      CALL VCOMB(N, ONE, X1, ONE, D, X)
      LENGTH = VNORM(N, D)
      LINEAR = VINNER(N, D, G1)
      IF (LENGTH .GT. ZERO .AND. ISREAL(LENGTH) .AND.
     $    .NOT. VEQUAL(N, X, X1)) VERDCT = RETRY
      END

      SUBROUTINE DBLLEG(RADIUS, NEWTON, SLOPE, FACTOR, CAUCHY, LEG, OFS,
     $                  OFG)
C
C     Dennis and Mei's step is OFS*S - OFG*G1.  LEG is the case: 1 the
C     Newton step, 2 that step cut short, 3 along the gradient, 4 from
C     the Cauchy step towards ETA*S.  See REGION for the rest.
C
      INTEGER LEG
      DOUBLE PRECISION RADIUS, NEWTON, SLOPE, FACTOR, CAUCHY, OFS, OFG
      DOUBLE PRECISION ETA, OUTWRD, OVERLP, REACH, ROOM, SPAN, T
C
      LEG = 1
      OFS = 1D0
      OFG = 0D0
      IF (NEWTON .LE. RADIUS) RETURN
C
C     OVERLP is the inner product of the Cauchy and Newton steps.
      OVERLP = -(FACTOR*SLOPE)
      ETA = 0.2D0 + 0.8D0*((CAUCHY*CAUCHY)/OVERLP)
      REACH = ETA*NEWTON
      IF (REACH .LE. RADIUS) THEN
         LEG = 2
         OFS = RADIUS/NEWTON
      ELSE IF (CAUCHY .GE. RADIUS) THEN
         LEG = 3
         OFS = 0D0
         OFG = FACTOR*(RADIUS/CAUCHY)
      ELSE
C        Go the share T of the way, to land on the boundary.
         LEG = 4
         OUTWRD = ETA*OVERLP - CAUCHY*CAUCHY
         SPAN = (REACH*REACH - ETA*OVERLP) - OUTWRD
         ROOM = RADIUS*RADIUS - CAUCHY*CAUCHY
         T = ROOM/(OUTWRD + SQRT(OUTWRD*OUTWRD + SPAN*ROOM))
         OFS = T*ETA
         OFG = (1D0 - T)*FACTOR
      END IF
      END

      SUBROUTINE RESIZE(LENGTH, CHANGE, LINEAR, MODEL, RADIUS)
C
C     Set the RADIUS after a step of this LENGTH, from the CHANGE in F
C     and what the LINEAR and the quadratic MODEL predicted.
C
      DOUBLE PRECISION LENGTH, CHANGE, LINEAR, MODEL, RADIUS
      DOUBLE PRECISION CLIPTO
      EXTERNAL CLIPTO
C
      IF (.NOT. (CHANGE .LT. 0D0 .AND. CHANGE .LE. 0.1D0*MODEL)) THEN
         RADIUS = CLIPTO(-LINEAR/(2D0*(CHANGE - LINEAR)), 0.05D0,
     $                   0.75D0)*LENGTH
      ELSE IF (CHANGE .LT. 0.9D0*MODEL) THEN
         IF (2D0*LENGTH .GT. RADIUS) RADIUS = 2D0*LENGTH
      END IF
      END
