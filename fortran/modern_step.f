C     The modern driver's step: Steps 20 to 22.
C
C     IW(NEAR)    1 if H puts the minimum close by.
C     IW(CHECKD)  1 if the check has passed, here or close by.  Then
C                 IW(NSHORT) counts the steps that polish the answer.
C     IW(NLEARN)  how many trials this iteration has learnt from.
C     IW(CENTRL)  1 once forward differences will no longer do.
C     R(GAIN)     the fall in F that H expects.

      SUBROUTINE LKGO(METHOD, N, X, G, IOPT, ROPT, H, VEC, IW, R)
C
C     Search along S by the search that the options name, one trial a
C     call, unless it is time for the check.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), H(*), VEC(N,*), R(240)
      INTEGER VERDCT
C
      VERDCT = RETRY
      IF (IW(RESUME) .EQ. TO_STEP) THEN
         IF (IOPT(BOXED) .EQ. 1) CALL LKACTV(METHOD, N, X, G, H, VEC,
     $      IW, R)
         CALL LKNEAR(N, X, G, IOPT, ROPT, VEC, IW, R)
         IF (IW(ENDING) .NE. 0 .OR. IW(RESUME) .NE. TO_STEP) RETURN
         CALL LKLOG(IW, 21)
         IW(MAY_LEARN) = 0
         IF (IOPT(SCALED) .EQ. 1 .AND. IW(IS_NEAR) +
     $      IW(FRESH) .EQ. 0 .AND. IW(LESSONS) .LT. 5) IW(MAY_LEARN) = 1
         VERDCT = BEGIN
      END IF
      IF (IOPT(SEARCH) .EQ. DOGLEG) THEN
         CALL LKDOG(N, X, G, VEC(1,X1), VEC(1,G1), VEC(1,S), H,
     $      VEC(1,DX), VEC(1,GD), VEC(1,HG), VEC(1,Y), IOPT, ROPT, IW,
     $      R, VERDCT)
      ELSE IF (IOPT(SEARCH) .EQ. WOLF) THEN
         CALL LKSRCH(N, X, G, IOPT, ROPT, VEC, IW, R, VERDCT)
      ELSE
         CALL LKLINE(METHOD .GE. DFP .AND. METHOD .LE. HOSHIN, N, X, G,
     $      VEC(1,X1), VEC(1,S), IOPT, ROPT, IW, R, VERDCT)
      END IF
      IF (VERDCT .EQ. RETRY) RETURN
C
      IF (VERDCT .EQ. GIVEUP) THEN
         CALL LKMISS(N, X, G, IOPT, VEC, IW, R)
         RETURN
      END IF
      IF (IOPT(SEARCH) .NE. DOGLEG) CALL LKMULT(N, -R(RHO), VEC(1,G1),
     $   VEC(1,GD))
      IF (VERDCT .EQ. LESSON) THEN
         CALL LKLERN(METHOD, N, X, G, IOPT, H, VEC, IW, R)
      ELSE
         CALL LKTAKE(METHOD, N, X, G, IOPT, ROPT, VEC, IW, R)
      END IF
      END

      SUBROUTINE LKNEAR(N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Before a search, see whether to end the run, to stall for the
C     check, or to restart as Step 20 does.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      INTEGER LKDIST, LKTOLS
      DOUBLE PRECISION LKERR
      EXTERNAL LKDIST, LKERR, LKTOLS
      LOGICAL OK
      INTEGER HOWFAR
C
      IW(IS_NEAR) = 0
      HOWFAR = FAR
      IF (IOPT(RELTIV) .EQ. 1) THEN
         IW(FAIL) = 0
         R(SLOPE) = LKDOT(N, VEC(1,S), G)
         R(GAIN) = -0.5D0*R(SLOPE)
         HOWFAR = LKDIST(N, X, VEC(1,S), -R(SLOPE), IOPT, ROPT, R)
         IF (HOWFAR .LE. NEAR + IW(CHECKED)) IW(IS_NEAR) = 1
      END IF
      IF (IW(IS_NEAR) .EQ. 0) THEN
         CALL LKDOWN(N, VEC(1,S), G, ROPT(COSMIN), IW, R, OK)
         IF (.NOT. OK) IW(RESUME) = TO_AIM
      ELSE IF (IW(CHECKED) .EQ. 0) THEN
         IW(RESUME) = TO_STALL
      ELSE IF (HOWFAR .EQ. THERE .OR. (HOWFAR .EQ. SHORT .AND.
     $   IW(NSHORT) .GT. 0)) THEN
         IW(ENDING) = LKTOLS(ROPT)
         IF (LKERR(R) .NE. ZERO .AND. (R(NOISE_LEVEL) .NE. ZERO .OR.
     $      R(ETA) .GT. EPS)) IW(ENDING) = ROUNDG
      ELSE IF (IW(NSHORT) .GE. 6) THEN
         IW(ENDING) = ROUNDG
      END IF
      END

      SUBROUTINE LKMISS(N, X, G, IOPT, VEC, IW, R)
C
C     Go back after a failed search, with the reason in IW(FAIL).
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL LKADAP
      INTEGER LKWHY
      EXTERNAL LKADAP, LKWHY
C
      IF (IOPT(RELTIV) .EQ. 0) THEN
         CALL LKFAIL(N, X, G, VEC(1,X1), VEC(1,G1), VEC(1,S), IOPT, IW,
     $      R)
         IF (IW(ENDING) .EQ. 0) CALL LKOVER(IW)
         RETURN
      END IF
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IW(FAIL) = LKWHY(N, X, VEC(1,S), IOPT, IW, R)
      IW(RESUME) = TO_STALL
      IF (IW(FAIL) .EQ. UNBND) THEN
         IW(ENDING) = UNBND
      ELSE IF (IW(IS_NEAR) .EQ. 1 .AND. (IW(MEASURED) .EQ. 1 .OR.
     $   IW(NTRIAL) .EQ. 0 .OR. .NOT. LKADAP(IOPT))) THEN
         IW(ENDING) = ROUNDG
      END IF
      END

      SUBROUTINE LKLERN(METHOD, N, X, G, IOPT, H, VEC, IW, R)
C
C     Update H from a trial that overshot, and aim again from X1.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
C
      IW(LESSONS) = IW(LESSONS) + 1
      CALL LKREVI(METHOD, N, X, G, .TRUE., IOPT, H, VEC, IW, R)
      CALL LKBACK(N, X, G, VEC(1,X1), VEC(1,G1), R)
      IW(RESUME) = TO_AIM
      IF (IW(CAUSE) .EQ. 0) IW(RESUME) = TO_STEP
      END

      SUBROUTINE LKTAKE(METHOD, N, X, G, IOPT, ROPT, VEC, IW, R)
C
C     Take the step that a search found.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), ROPT(10), VEC(N,*), R(240)
      LOGICAL LKADAP, LKBIAS, LKTINY
      EXTERNAL LKADAP, LKBIAS, LKTINY
      INTEGER I
      DOUBLE PRECISION FOUND, LENGTH
C
      IF (IOPT(RELTIV) .EQ. 1) THEN
         CALL LKTOOK(IW(IS_NEAR) .EQ. 1, IW, R)
      ELSE
C        Inferred: the classical methods measure by the largest element.
         CALL LKCOMB(N, ONE, X, -ONE, VEC(1,X1), VEC(1,DX))
         LENGTH = LKNORM(N, VEC(1,DX))
         IF (METHOD .GE. DFP .AND. METHOD .LE. HOSHIN)
     $      LENGTH = LKAMAX(N, VEC(1,DX))
         CALL LKTOOK(LKTINY(LENGTH, N, VEC(1,DX), X, IOPT, ROPT), IW, R)
      END IF
      IF (LKADAP(IOPT)) THEN
         FOUND = R(FX)
         R(FX) = R(F1)
         IF (IW(NEEDS_CENTRAL) + IW(FRESH) .EQ. 0) THEN
            IF (LKBIAS(N, VEC, R)) IW(NEEDS_CENTRAL) = 1
         END IF
         R(FX) = FOUND
         IW(KIND) = FORWARD
         IF (IW(NEEDS_CENTRAL) .EQ. 1) IW(KIND) = CENTRAL
         IF (IW(IS_NEAR) .EQ. 1) IW(KIND) = CORRECTED
      END IF
      IW(CHECKED) = IW(IS_NEAR)
      IW(OFF_LINE) = 0
      IF (IOPT(BOXED) .EQ. 1 .AND. R(RHO) .GT. R(FIRST_BEND)) THEN
C        G*DX is unknown after a bend.  Only DIAG needs it, and takes
C        its own.
         IW(OFF_LINE) = 1
         DO 10 I = 1, N
            VEC(I,GD) = (X(I) - VEC(I,X1))*VEC(I,DIAG)
   10    CONTINUE
      END IF
      CALL LKLAND(MOVED, N, X, G, IOPT, VEC, IW, R)
      END

      SUBROUTINE LKLAND(WHY, N, X, G, IOPT, VEC, IW, R)
C
C     Get the gradient at X.  Then, if WHY is MOVED, the iteration is
C     over, and otherwise it needs a new direction.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER WHY, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), VEC(N,*), R(240)
      LOGICAL OK
C
      IF (IOPT(HAVEG) .EQ. 0) THEN
         CALL LKDIFF(WHY, N, X, G, IOPT, VEC, IW, R, OK)
         IF (.NOT. OK) RETURN
      END IF
      IF (IOPT(BOXED) .EQ. 1)
     $   CALL LKCOPY(N, VEC(1,LATEST_G), VEC(1,TRUE_G))
      IW(RESUME) = TO_AIM
      IF (WHY .EQ. MOVED) CALL LKOVER(IW)
      END

      SUBROUTINE LKOVER(IW)
C
C     Step 22.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      CALL LKLOG(IW, 22)
      IW(K) = IW(K) + 1
      IW(RESUME) = ATREP
      END
