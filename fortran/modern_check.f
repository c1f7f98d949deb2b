C     The check of a claim of convergence, which logs as Step 23.
C
C     It solves A*P = U by conjugate gradients, where A is the true
C     Hessian, seen by differences of the gradient, and U has no
C     pattern.  The residual cannot vanish until every direction of
C     negative curvature, or of far less than H expects, has come to
C     light.  H only preconditions, so it sets the cost and not the
C     outcome.  It learns each curvature as it is measured.  Where that
C     system has no solution, or costs too much, stage 2 solves for the
C     Newton step.
C
C     U, S, Z     the residual, the direction H*U, and the units of U.
C     IW(STAGE)   1 or 2.  IW(NCONJ) counts its directions, and
C                 IW(NPROBE) those of both.
C     IW(SHAPE)   the finding: POSITV; FLAT, with nothing to gain;
C                 SAMPLD, for want of probes; or UNSETL.
C     IW(ISFLAT)  1 if a probe could not bring F to bend.
C     IW(CLAIM)   1 if H had put the minimum near, and 2 if also at 0.
C     R(SIGNAL)   the DX'A*DX that a probe aims for.
C     R(WORTH)    the least gain that counts.
C     R(DOUBTD)   F when a check last called for a fresh H, and
C                 R(CLAIMD) when it did so with the minimum near.

      SUBROUTINE LKCHEK(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
C
C     Run the check until it needs a value, moves X, or is over.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      DOUBLE PRECISION LKRESI
      EXTERNAL LKRESI
      LOGICAL OK, READY
      INTEGER LIMIT
      DOUBLE PRECISION BEND
C
      LIMIT = MIN(2*N + 4, 30 + IW(K)/2)
      IF (IW(RESUME) .EQ. AT_LEAD) GO TO 40
      IF (IW(RESUME) .NE. TO_CHECK) GO TO 20
      IW(CHECKED) = 1
      IW(NSHORT) = 0
      IW(CHECKS) = IW(CHECKS) + 1
      IW(RESUME) = TO_STEP
      IF (IOPT(TRUSTS) .EQ. 1) RETURN
      CALL LKPOSE(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Take the next conjugate direction.
   10 IF (IW(STAGE_DIRECTIONS) .GE. LIMIT) GO TO 50
      IF (LKRESI(N, VEC(1,U), VEC(1,Z)) .LE. R(TARGET)) THEN
         IF (IW(STAGE) .EQ. 1) IW(SHAPE) = POSITIVE
         IF (IW(STAGE) .EQ. 1 .AND. IW(SEEN_FLAT) .EQ. 1)
     $      IW(SHAPE) = FLAT
         GO TO 70
      END IF
      CALL LKHMUL(METHOD, N, H, R, VEC(1,V), VEC(1,HY), VEC(1,U),
     $   VEC(1,S), VEC(1,W))
      R(ENERGY) = LKDOT(N, VEC(1,U), VEC(1,S))
      IF (.NOT. (R(ENERGY) .GT. ZERO .AND. LKFIN(R(ENERGY)))) GO TO 50
      CALL LKPROB(N, X, IOPT, VEC, IW, R)
      RETURN
C
C     Learn from the probe, if F curves upwards along it.
   20 CALL LKFELT(N, X, G, IOPT, VEC, IW, R, READY)
      IF (.NOT. READY .AND. IW(PROBE_TRIES) .GT. 8) GO TO 50
      IF (.NOT. READY) RETURN
      IW(DIRECTIONS) = IW(DIRECTIONS) + 1
      IW(STAGE_DIRECTIONS) = IW(STAGE_DIRECTIONS) + 1
      CALL LKMULT(N, R(PROBE_T), VEC(1,S), VEC(1,DX))
      CALL LKMULT(N, R(PROBE_T), VEC(1,U), VEC(1,GD))
      BEND = LKDOT(N, VEC(1,DX), VEC(1,Y))
      IF (BEND .GT. LKMIN(1D-3*R(SIGNAL),
     $   1D-6*((R(PROBE_T)*R(PROBE_T))*R(ENERGY)))) THEN
         IF (BEND .LT. 2.5D-3*R(SIGNAL)) IW(SEEN_FLAT) = 1
         CALL LKCOMB(N, ONE, VEC(1,U), -(LKDOT(N, VEC(1,U),
     $      VEC(1,DX))/BEND), VEC(1,Y), VEC(1,W))
         CALL LKCOPY(N, VEC(1,W), VEC(1,U))
         CALL LKABSO(METHOD, N, IOPT, H, VEC, IW, R)
         GO TO 10
      END IF
C
C     If it does not, see whether F's values bear out the way down.
      IW(SHAPE) = FLAT
      R(LEAD_CURVATURE) = BEND
      R(WAY) = ONE
   30 CALL LKLEAD(N, X, VEC, IW, R, OK)
      IF (OK) RETURN
      GO TO 60
   40 CALL LKFOLO(N, X, G, IOPT, VEC, IW, R, READY)
      IF (.NOT. READY) RETURN
C     Where a bound bars the way down, the other way may be as good.
      R(WAY) = -R(WAY)
      IF (IOPT(BOXED) .EQ. 1 .AND. R(LEAD_CURVATURE) .LT. ZERO .AND.
     $   R(WAY) .LT. ZERO) GO TO 30
      GO TO 60
C
   50 IF (IW(STAGE) .EQ. 1 .AND.
     $   (IW(STAGE_DIRECTIONS) .LT. LIMIT .OR. LIMIT .GT. 2*N)) THEN
         IW(SHAPE) = UNSETTLED
         GO TO 70
      END IF
   60 IF (IW(STAGE) .EQ. 1) THEN
         IW(STAGE) = 2
         IW(STAGE_DIRECTIONS) = 0
         CALL LKCOPY(N, VEC(1,G1), VEC(1,U))
         R(TARGET) = 1D-3*LKRESI(N, VEC(1,U), VEC(1,Z))
         GO TO 10
      END IF
   70 CALL LKRULE(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
      END

      SUBROUTINE LKPOSE(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Pose the first system.  Its right side has elements of either
C     sign, from 0.5 to 1.5 in size, so that a hidden direction escapes
C     with a probability of about the TARGET, and along an axis never.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      INTEGER LKDIST
      DOUBLE PRECISION LKERR, LKLEAS, LKSIGN
      EXTERNAL LKDIST, LKERR, LKLEAS, LKSIGN
      LOGICAL ANY
      INTEGER HOWFAR, I, STATE
      DOUBLE PRECISION SHARE
C
      CALL LKLOG(IW, 23)
      HOWFAR = LKDIST(N, X, VEC(1,S), -LKDOT(N, VEC(1,S), G), IOPT,
     $   ROPT, R)
      IW(CLAIM) = 0
      IF (HOWFAR .LE. NEAR) IW(CLAIM) = 1
      IF (HOWFAR .EQ. SHORT .AND. R(GAIN) .GE. 0.05D0*ABS(R(FX)))
     $   IW(CLAIM) = 2
      R(SIGNAL) = LKSIGN(R)
      R(WORTH) = MAX((1D4*ROPT(FTOL))*ABS(R(FX)), 30D0*LKERR(R))
      IF (IOPT(BOXED) .EQ. 1) CALL LKFREE(N, X, G, ZERO, R(WORTH),
     $   1D-8*LKLEAS(R), VEC, ANY)
      R(TARGET) = 0.01D0
      IW(SHAPE) = SAMPLED
      IW(SEEN_FLAT) = 0
      IW(STAGE) = 1
      IW(STAGE_DIRECTIONS) = 0
      IW(DIRECTIONS) = 0
      STATE = 1982
      DO 10 I = 1, N
         VEC(I,Z) = ONE
         IF (VEC(I,DIAG) .GT. ZERO .AND. LKFIN(VEC(I,DIAG)))
     $      VEC(I,Z) = SQRT(VEC(I,DIAG))
         STATE = MOD(171*STATE, 30269)
         SHARE = DBLE(STATE)/15134.5D0 - ONE
         VEC(I,U) = VEC(I,Z)*(SHARE + SIGN(0.5D0, SHARE))
   10 CONTINUE
      IF (IOPT(BOXED) .EQ. 1) CALL LKMASK(N, VEC(1,U), VEC(1,HELD))
      END

      DOUBLE PRECISION FUNCTION LKRESI(N, RESID, UNITS)
C
C     Return a residual's norm, in these UNITS.
C
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION RESID(N), UNITS(N), TOTAL
C
      TOTAL = 0D0
      DO 10 I = 1, N
         TOTAL = TOTAL + (RESID(I)/UNITS(I))*(RESID(I)/UNITS(I))
   10 CONTINUE
      LKRESI = SQRT(TOTAL)
      END

      SUBROUTINE LKRULE(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
C
C     Act on a check that found no lower point.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      LOGICAL LKADAP
      INTEGER LKTOLS
      EXTERNAL LKADAP, LKTOLS
C
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IW(RESUME) = TO_STEP
      IF (IW(SHAPE) .NE. POSITIVE .AND. IW(CLAIM) .EQ. 2) THEN
C        A singular minimum of 0 never settles.
         IW(ENDING) = LKTOLS(ROPT)
         RETURN
      END IF
      IF ((IW(SHAPE) .EQ. FLAT .OR. IW(SHAPE) .EQ. UNSETTLED) .AND.
     $   R(DOUBTED) - R(FX) .GT. 1D-9*ABS(R(FX))) THEN
C        H may be too ill-conditioned to learn, so try a fresh one.
         R(DOUBTED) = R(FX)
         IF (IW(CLAIM) .GT. 0) R(CLAIMED) = R(FX)
         IW(CAUSE) = 23
         CALL LKFRSH(METHOD, N, X, G, IOPT, H, VEC, IW, R)
         IW(RESUME) = TO_CHECK
      END IF
      CALL LKDIR(METHOD, N, G, H, VEC, R)
      CALL LKPAIR(N, G, VEC, IW)
      IF (IW(RESUME) .EQ. TO_STEP .AND. LKADAP(IOPT) .AND.
     $   IW(SHAPE) .NE. POSITIVE .AND. IW(MEASURED) .EQ. 0)
     $   CALL LKLIST(ONE, N, X, IOPT, VEC, IW)
      END
