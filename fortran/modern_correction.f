C     The choice of an update, for Metric.correction in metric.py.  An
C     update is left as LK_FORM_UPDATE takes it: the weights C, and the
C     vectors V and HY for H, and W and GD for G.

      SUBROUTINE LK_CORRECTION(SCALE, METHOD, N, X, IOPT, VEC, IW, R, C)
C
C     Steps 6 to 19 for the METHOD, where H has been sized by SCALE.
C     Set the update, or else IW(CAUSE).
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION SCALE, X(N), VEC(N,*), R(240), C(4)
      LOGICAL LK_IS_CLASSICAL
      EXTERNAL LK_IS_CLASSICAL
      LOGICAL CURVES_UP
      INTEGER NEXT
      DOUBLE PRECISION YD, YHY
C
      NEXT = 18
      IF (.NOT. LK_IS_CLASSICAL(METHOD)) THEN
         CALL LK_WITHOUT_PROJECTIONS(SCALE, METHOD, N, X, IOPT, VEC, IW,
     $      R, NEXT)
      END IF
      IF (NEXT .EQ. 16) THEN
         CALL LK_BASIC_ITERATION(METHOD, N, VEC, IW, R, C)
      ELSE IF (NEXT .EQ. 18) THEN
         CALL LKCURV(N, VEC(1,DX), VEC(1,Y), VEC(1,HY), YD, YHY, IW,
     $      CURVES_UP)
         IF (CURVES_UP) CALL LK_CLASSICAL(METHOD, YD, YHY, N, VEC, C)
      END IF
      END

      LOGICAL FUNCTION LK_IS_CLASSICAL(METHOD)
C
C     Tell whether the METHOD is DFP, BFGS or Hoshino's.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER METHOD
C
      LK_IS_CLASSICAL = METHOD .GE. DFP .AND. METHOD .LE. HOSHIN
      END

      SUBROUTINE LK_WITHOUT_PROJECTIONS(SCALE, METHOD, N, X, IOPT, VEC,
     $   IW, R, NEXT)
C
C     Steps 6 to 15.  Set NEXT to the step that follows: 4, 16 or 18.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100), NEXT
      DOUBLE PRECISION SCALE, X(N), VEC(N,*), R(240)
      INTEGER LKROW
      EXTERNAL LKROW
      INTEGER ROW
C
      ROW = LKROW(IOPT)
      IF (METHOD .EQ. DAVIDN) ROW = 5
      CALL LKCOPY(N, VEC(1,HY), VEC(1,V))
      CALL LKCOPY(N, VEC(1,GD), VEC(1,W))
      NEXT = 6
      DO WHILE (NEXT .GE. 6 .AND. NEXT .LE. 8)
         CALL LKSCLR(NEXT, ROW, N, X, VEC(1,X1), VEC(1,Y), VEC(1,U),
     $      VEC(1,Z), VEC(1,V), VEC(1,W), IW, R)
         IF (NEXT .EQ. 7) THEN
C           Try the pair (H*G1, G1), as it is after the sizing.
            CALL LKMULT(N, -ONE, VEC(1,S), VEC(1,U))
            CALL LKMULT(N, ONE/SCALE, VEC(1,G1), VEC(1,Z))
         ELSE IF (IOPT(GUARD) .EQ. 1) THEN
            CALL LK_SAFEGUARDED(N, VEC, IW, R, NEXT)
         END IF
      END DO
      END

      SUBROUTINE LK_SAFEGUARDED(N, VEC, IW, R, NEXT)
C
C     Change the NEXT step.  Step 18 stands in for a restart, and for a
C     Step 16 whose BETA or BETA + 1 is nearly 0.  If OMEGA is nearly 0,
C     U is parallel to V, which is for Step 8.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100), NEXT
      DOUBLE PRECISION VEC(N,*), R(240)
C     Below this relative size they count as 0.
      DOUBLE PRECISION NEGLIGIBLE
      PARAMETER (NEGLIGIBLE = 1D-8)
C
      IW(CAUSE) = 0
      IF (NEXT .NE. 16) THEN
         NEXT = 18
      ELSE IF (MIN(ABS(R(BETA)), ABS(R(BETA) + ONE))*R(TAU) .LE.
     $   NEGLIGIBLE*LKDOT(N, VEC(1,Y), VEC(1,DX))) THEN
         NEXT = 18
      ELSE IF (R(OMEGA) .LE. NEGLIGIBLE) THEN
         NEXT = 8
      END IF
      END

      SUBROUTINE LK_BASIC_ITERATION(METHOD, N, VEC, IW, R, C)
C
C     Step 16.  Davidon's method writes the same change in H by its own
C     formula, from the U that Step 16 replaces.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION VEC(N,*), R(240), C(4)
      DOUBLE PRECISION OWN(2)
C
      IF (METHOD .EQ. DAVIDN) THEN
         CALL LK_DAVIDON(N, VEC(1,U), VEC(1,V), R(TAU), R(ALPHA),
     $      R(BETA), R(SIGMA), R(PHI), VEC(1,DX), VEC(1,HY), OWN(1),
     $      OWN(2))
      END IF
      CALL LKBASE(N, VEC(1,U), VEC(1,Z), VEC(1,V), VEC(1,W), C, IW, R)
      CALL LKCOPY(N, VEC(1,Z), VEC(1,GD))
      IF (METHOD .EQ. DAVIDN) THEN
         CALL LKCOPY(N, VEC(1,DX), VEC(1,V))
         CALL LKCOPY(2, OWN, C)
      ELSE
         CALL LKCOPY(N, VEC(1,U), VEC(1,HY))
      END IF
      END
