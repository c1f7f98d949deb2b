      SUBROUTINE LKDOG(N, X, G, X1, G1, S, H, DX, GD, GG, WORK, IOPT,
     $   ROPT, IW, R, VERDCT)
C
C     POPT50's Step 21, one trial a call: shrink a trust region until a
C     double dog-leg step DX lowers F.  VERDCT is as in codes.inc.
C     The paper names the strategy; the constants are chosen.
C
C     S, H       the Newton step, of length R(NEWTON), and G's factor.
C     GD, GG     G*DX, and G*G1.  The latter costs two passes over the
C                factor, so it waits until it is needed.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER N, IOPT(20), IW(100), VERDCT
      DOUBLE PRECISION X(N), G(N), X1(N), G1(N), S(N), H(*), DX(N),
     $   GD(N), GG(N), WORK(N), ROPT(10), R(240)
      LOGICAL LKFIN, LKSAME
      DOUBLE PRECISION LKDOT, LKNORM
      EXTERNAL LKDOT, LKFIN, LKNORM, LKSAME
      INTEGER KIND
      DOUBLE PRECISION OFG, OFS, STEP, T
C
      IF (VERDCT .EQ. BEGIN) THEN
         IW(RESUME) = ATTRY
         IW(NTRIAL) = 0
         IW(LEG) = 0
         R(NEWTON) = LKNORM(N, S)
         VERDCT = GIVEUP
         IF (.NOT. (R(SLOPE) .LT. ZERO .AND. LKFIN(R(SLOPE)))) RETURN
      ELSE
         T = ZERO
         IF (IOPT(HAVEG) .EQ. 1) T = LKDOT(N, DX, G)
         STEP = R(DNORM)/R(NEWTON)
         KIND = IW(LEG)
         R(RHO) = STEP
         CALL LKTRY(IW, R, STEP, LKDOT(N, DX, G1), T, KIND)
         IF (LKFIN(R(FX) - R(F1)) .AND. LKFIN(T)) THEN
            CALL LKRAD(R(DNORM), R(FX) - R(F1), R(LINEAR),
     $         R(LINEAR) + 0.5D0*LKDOT(N, DX, GD), R(RADIUS))
            VERDCT = ACCEPT
            IF (R(FX) .LT. R(F1)) RETURN
         ELSE
            R(RADIUS) = 0.05D0*R(DNORM)
         END IF
      END IF
      VERDCT = GIVEUP
      IF (IW(NTRIAL) .GE. MTRIAL) RETURN
C
      IF (IW(LEG) .LE. 1 .AND. .NOT. (R(RADIUS) .GT. ZERO .AND.
     $   R(NEWTON) .LE. R(RADIUS))) THEN
         CALL LKLMUL(N, H, G1, GG, WORK)
         R(FACTOR) = LKDOT(N, G1, G1)/LKDOT(N, G1, GG)
         R(CAUCHY) = R(FACTOR)*LKNORM(N, G1)
      END IF
      IF (.NOT. R(RADIUS) .GT. ZERO) THEN
         R(RADIUS) = R(CAUCHY)
         T = (4D0*(R(F1) - ROPT(FLOWER)))/LKNORM(N, G1)
         IF (IOPT(BOUND) .EQ. 1 .AND. T .LT. R(RADIUS)) R(RADIUS) = T
      END IF
C
      CALL LKLEG(R(RADIUS), R(NEWTON), R(SLOPE), R(FACTOR), R(CAUCHY),
     $   IW(LEG), OFS, OFG)
      CALL LKCOMB(N, OFS, S, -OFG, G1, DX)
      IF (IW(LEG) .GT. 2) THEN
         CALL LKCOMB(N, -OFS, G1, -OFG, GG, GD)
      ELSE
         CALL LKMULT(N, -OFS, G1, GD)
      END IF
      CALL LKCOMB(N, ONE, X1, ONE, DX, X)
      R(DNORM) = LKNORM(N, DX)
      R(LINEAR) = LKDOT(N, DX, G1)
      IF (R(DNORM) .GT. ZERO .AND. LKFIN(R(DNORM)) .AND.
     $   .NOT. LKSAME(N, X, X1)) VERDCT = RETRY
      END

      SUBROUTINE LKLEG(RADIUS, NEWTON, SLOPE, FACTOR, CAUCHY, LEG, OFS,
     $   OFG)
C
C     Dennis and Mei's step is OFS*S - OFG*G1.  LEG is the case: 1 the
C     Newton step, 2 that step cut short, 3 along the gradient, 4 from
C     the Cauchy step towards ETA*S.  See LKDOG for the rest.
C
      IMPLICIT NONE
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

      SUBROUTINE LKRAD(LENGTH, CHANGE, LINEAR, MODEL, RADIUS)
C
C     Set the RADIUS after a step of this LENGTH, from the CHANGE in F
C     and what the LINEAR and the quadratic MODEL predicted.
C
      IMPLICIT NONE
      DOUBLE PRECISION LENGTH, CHANGE, LINEAR, MODEL, RADIUS
      DOUBLE PRECISION LKCLIP
      EXTERNAL LKCLIP
C
      IF (.NOT. (CHANGE .LT. 0D0 .AND. CHANGE .LE. 0.1D0*MODEL)) THEN
         RADIUS = LKCLIP(-LINEAR/(2D0*(CHANGE - LINEAR)), 0.05D0,
     $      0.75D0)*LENGTH
      ELSE IF (CHANGE .LT. 0.9D0*MODEL) THEN
         IF (2D0*LENGTH .GT. RADIUS) RADIUS = 2D0*LENGTH
      END IF
      END

      DOUBLE PRECISION FUNCTION LKFIT(N, D, Y, HY, GD)
C
C     Return the factor on H that makes Y'HY equal D'GD (Oren and
C     Spedicato), or 1.  No line search makes up for a badly scaled G in
C     a trust region, so there a fresh one is sized by this.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION D(N), Y(N), HY(N), GD(N)
      LOGICAL LKFIN
      DOUBLE PRECISION LKDOT
      EXTERNAL LKDOT, LKFIN
      DOUBLE PRECISION RATIO
C
      RATIO = LKDOT(N, D, GD)/LKDOT(N, Y, HY)
      LKFIT = ONE
      IF (RATIO .GT. ZERO .AND. LKFIN(RATIO)) LKFIT = SQRT(RATIO)
      END
