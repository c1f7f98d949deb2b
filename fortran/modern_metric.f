C     Steps 4 to 19: what H learns, and the direction that it gives.

      SUBROUTINE LK_AIM(METHOD, N, G, H, VEC, IW, R)
C
C     Step 5.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION G(N), H(*), VEC(N,*), R(240)
C
      CALL LK_SET_DIRECTION(METHOD, N, G, H, VEC, R)
      CALL LK_BEGIN_PAIR(N, G, VEC, IW)
      END

      SUBROUTINE LK_SET_DIRECTION(METHOD, N, G, H, VEC, R)
C
C     Set S = -H*G.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N
      DOUBLE PRECISION G(N), H(*), VEC(N,*), R(240)
C
      CALL LK_FORM_TIMES(G, S, METHOD, N, H, VEC, R)
      CALL LKSCAL(N, -ONE, VEC(1,S))
      END

      SUBROUTINE LK_BEGIN_PAIR(N, G, VEC, IW)
C
C     The rest of Step 5, once S = -H*G: set U = H*G and Z = G.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION G(N), VEC(N,*)
C
      CALL LKLOG(IW, 5)
      IW(L) = 0
      CALL LKMULT(N, -ONE, VEC(1,S), VEC(1,U))
      CALL LKCOPY(N, G, VEC(1,Z))
      END

      SUBROUTINE LK_REVISE(IS_LESSON, METHOD, N, X, G, IOPT, H, VEC, IW,
     $   R)
C
C     Steps 6 to 19 and the next direction, after a step from X1 to X
C     whose image under G is GD.  IW(CAUSE) may call for a restart
C     instead.  If the step IS_LESSON, the direction is from X1, and G
C     goes back to G1.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL IS_LESSON
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION X(N), G(N), H(*), VEC(N,*), R(240)
      DOUBLE PRECISION LKFIT, LK_CUBIC_FACTOR, LK_ENLARGEMENT
      EXTERNAL LKFIT, LK_CUBIC_FACTOR, LK_ENLARGEMENT
      DOUBLE PRECISION C(4), SCALE, Y_SCALE
C
      CALL LKCOMB(N, ONE, X, -ONE, VEC(1,X1), VEC(1,DX))
      CALL LKCOMB(N, ONE, G, -ONE, VEC(1,G1), VEC(1,Y))
C     Unless Y'DX is positive, no positive definite H has H*Y = DX.  The
C     paper restarts, and the variants keep H.
      IF (IOPT(GUARD) .EQ. 1 .OR. IOPT(SEARCH) .EQ. DOGLEG) THEN
         IF (.NOT. LKDOT(N, VEC(1,Y), VEC(1,DX)) .GT. ZERO) THEN
            IF (IS_LESSON) CALL LKCOPY(N, VEC(1,G1), G)
            CALL LK_AIM(METHOD, N, G, H, VEC, IW, R)
            RETURN
         END IF
      END IF
      IF (IOPT(SCALED) .EQ. 1 .AND. IW(FRESH) .EQ. 1 .AND.
     $   IOPT(HAVEG) .EQ. 1) THEN
         CALL LK_OVERRULE_UNITS(METHOD, N, H, VEC, R)
      END IF
C
C     With S = -H*G1 at hand, H*Y = H*G + S.  Then one pass over H
C     serves a whole iteration, for it also makes the last update.
      IF (IOPT(ONEPAS) .EQ. 1) THEN
         CALL LK_FORM_TIMES(G, HG, METHOD, N, H, VEC, R)
         CALL LKCOMB(N, ONE, VEC(1,HG), ONE, VEC(1,S), VEC(1,HY))
      ELSE
         CALL LK_FORM_TIMES(VEC(1,Y), HY, METHOD, N, H, VEC, R)
      END IF
C
C     Scale Y to the curvature at the step's end, and H to suit Y.
      Y_SCALE = ONE
      IF (IOPT(CUBIC) .EQ. 1) THEN
         Y_SCALE = LK_CUBIC_FACTOR(N, R(FX), G, R(F1), VEC(1,G1),
     $      VEC(1,DX), VEC(1,Y), R(ETA))
         R(OFY) = Y_SCALE
         CALL LKSCAL(N, Y_SCALE, VEC(1,Y))
         CALL LKSCAL(N, Y_SCALE, VEC(1,HY))
      END IF
      SCALE = ONE
      IF (IOPT(SCALED) .EQ. 1 .OR.
     $   (IW(FRESH) .EQ. 1 .AND. IOPT(SEARCH) .EQ. DOGLEG)) THEN
         SCALE = LKFIT(N, VEC(1,DX), VEC(1,Y), VEC(1,HY), VEC(1,GD))
         IF (IW(FRESH) .EQ. 0) SCALE = LK_ENLARGEMENT(SCALE, Y_SCALE)
         R(OFH) = SCALE
         CALL LK_RESIZED(N, SCALE, VEC)
      END IF
C
      CALL LK_CORRECTION(SCALE, METHOD, N, X, IOPT, VEC, IW, R, C)
      IF (IW(CAUSE) .NE. 0) RETURN
      IW(FRESH) = 0
      CALL LKGII(N, VEC(1,DIAG), C, VEC(1,W), VEC(1,GD), IOPT, IW, R)
      CALL LK_FORM_UPDATE(SCALE, C, METHOD, N, H, VEC, IW, R)
      CALL LK_NEXT_DIRECTION(IS_LESSON, SCALE, C, METHOD, N, G, IOPT, H,
     $   VEC, IW, R)
      END

      SUBROUTINE LK_OVERRULE_UNITS(METHOD, N, H, VEC, R)
C
C     Let the first Y overrule the units of a fresh H.  Make S, U and GD
C     those of the new one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
      INTEGER I
C
      CALL LK_HINTED_UNITS(N, VEC(1,X1), VEC(1,Y), BY_CHANGE,
     $   VEC(1,HG))
      DO I = 1, N
         VEC(I,HG) = VEC(I,HG)*VEC(I,HG)
      END DO
      CALL LK_FORM_RESET(METHOD, N, VEC(1,HG), H, R, VEC(1,DIAG))
      CALL LK_SET_DIRECTION(METHOD, N, VEC(1,G1), H, VEC, R)
      DO I = 1, N
         VEC(I,U) = -VEC(I,S)
         VEC(I,GD) = VEC(I,DX)*VEC(I,DIAG)
      END DO
      END

      SUBROUTINE LK_RESIZED(N, SCALE, VEC)
C
C     Make the products with H and G those for H times SCALE.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION SCALE, VEC(N,*)
C
      IF (SCALE .EQ. ONE) RETURN
      CALL LKSCAL(N, SCALE, VEC(1,HY))
      CALL LKSCAL(N, ONE/SCALE, VEC(1,GD))
      CALL LKSCAL(N, ONE/SCALE, VEC(1,Z))
      CALL LKSCAL(N, ONE/SCALE, VEC(1,DIAG))
      END

      SUBROUTINE LK_NEXT_DIRECTION(IS_LESSON, SCALE, C, METHOD, N, G,
     $   IOPT, H, VEC, IW, R)
C
C     Step 17 or 5, after the update with this SCALE and the weights C.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      LOGICAL IS_LESSON
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION SCALE, C(4), G(N), H(*), VEC(N,*), R(240)
      INTEGER I
      DOUBLE PRECISION OF_HY, OF_V
C
      IF (IS_LESSON) THEN
         CALL LKCOPY(N, VEC(1,G1), G)
         CALL LKMULT(N, -ONE, VEC(1,S), VEC(1,HG))
      END IF
C     The new H*G follows from the old, with no further pass over H.
C     After an overshoot that can cancel, so a lesson takes the pass
C     unless H is large.
      IF (IOPT(ONEPAS) .EQ. 1 .AND.
     $   (IOPT(ROOMY) .GT. 0 .OR. .NOT. IS_LESSON)) THEN
         OF_V = C(1)*LKDOT(N, VEC(1,V), G)
         OF_HY = C(2)*LKDOT(N, VEC(1,HY), G)
         DO I = 1, N
            VEC(I,S) = (-SCALE)*VEC(I,HG) -
     $         (OF_V*VEC(I,V) + OF_HY*VEC(I,HY))
         END DO
      ELSE
         CALL LK_SET_DIRECTION(METHOD, N, G, H, VEC, R)
      END IF
      IF (IW(L) .EQ. 1) THEN
         CALL LKLOG(IW, 17)
      ELSE
         CALL LK_BEGIN_PAIR(N, G, VEC, IW)
      END IF
      END

      SUBROUTINE LK_ABSORB(METHOD, N, IOPT, H, VEC, IW, R)
C
C     Learn from a step DX that was not along S, with its Y and GD, by
C     the update of BFGS, if F curved upwards.  U, Y and Z are left
C     alone.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IOPT(20), IW(100)
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
      DOUBLE PRECISION LKFIT
      EXTERNAL LKFIT
      DOUBLE PRECISION C(4), SCALE, YD, YHY
C
      IW(L) = 0
      YD = LKDOT(N, VEC(1,Y), VEC(1,DX))
      IF (.NOT. YD .GT. ZERO) RETURN
      CALL LK_FORM_TIMES(VEC(1,Y), HG, METHOD, N, H, VEC, R)
      SCALE = ONE
      IF (IW(FRESH) .EQ. 1)
     $   SCALE = LKFIT(N, VEC(1,DX), VEC(1,Y), VEC(1,HG), VEC(1,GD))
      CALL LKMULT(N, SCALE, VEC(1,HG), VEC(1,HY))
      YHY = LKDOT(N, VEC(1,Y), VEC(1,HY))
      IF (.NOT. YHY .GT. ZERO) RETURN
      CALL LKSCAL(N, ONE/SCALE, VEC(1,GD))
      CALL LKSCAL(N, ONE/SCALE, VEC(1,DIAG))
      CALL LK_CLASSICAL(BFGS, YD, YHY, N, VEC, C)
      IW(FRESH) = 0
      CALL LKGII(N, VEC(1,DIAG), C, VEC(1,W), VEC(1,GD), IOPT, IW, R)
      CALL LKCOPY(N, VEC(1,Y), VEC(1,HG))
      CALL LK_FORM_UPDATE(SCALE, C, METHOD, N, H, VEC, IW, R)
      CALL LKCOPY(N, VEC(1,HG), VEC(1,Y))
      END

      SUBROUTINE LK_ENLARGE(SCALE, METHOD, N, H, VEC, IW, R)
C
C     Multiply H by SCALE.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION SCALE, H(*), VEC(N,*), R(240)
      DOUBLE PRECISION C(4)
C
      IF (SCALE .EQ. ONE) RETURN
      CALL LK_FORM_FLUSH(METHOD, N, H, VEC, R)
      CALL LKFILL(4, ZERO, C)
      CALL LKCOPY(N, VEC(1,S), VEC(1,V))
      CALL LKCOPY(N, VEC(1,S), VEC(1,HY))
      CALL LK_FORM_UPDATE(SCALE, C, METHOD, N, H, VEC, IW, R)
      CALL LKSCAL(N, ONE/SCALE, VEC(1,DIAG))
      END

      SUBROUTINE LK_COLUMN(J, METHOD, N, H, VEC, R)
C
C     Set HG to column J of H, and DX to that of the identity.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER J, METHOD, N
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
C
      CALL LKFILL(N, ZERO, VEC(1,DX))
      VEC(J,DX) = ONE
      CALL LK_FORM_TIMES(VEC(1,DX), HG, METHOD, N, H, VEC, R)
      END

      INTEGER FUNCTION LK_AFFORDABLE_COLUMNS(N)
C
C     Return how many of them one change of the active set may take.
C
      IMPLICIT NONE
      INCLUDE 'modern_constants.inc'
      INTEGER N
C
      LK_AFFORDABLE_COLUMNS = MIN(MOST_COLUMNS, 1 + COLUMN_BUDGET/N)
      END

      SUBROUTINE LK_MOST_MOVED(MARKED, METHOD, N, H, VEC, R)
C
C     Of the MARKED variables that have a 1 in Y, keep the one that it
C     costs most to stop, S(I)**2/H(I,I), or all if they are many.  Once
C     that is fixed, the others may move another way.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER MARKED, METHOD, N
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
      INTEGER LK_AFFORDABLE_COLUMNS
      EXTERNAL LK_AFFORDABLE_COLUMNS
      INTEGER CHOSEN, I
      DOUBLE PRECISION COST, MOST
C
      IF (MARKED .EQ. 1 .OR. MARKED .GT. LK_AFFORDABLE_COLUMNS(N))
     $   RETURN
      CHOSEN = 0
      MOST = ZERO
      DO I = 1, N
         IF (VEC(I,Y) .EQ. ONE) THEN
            VEC(I,Y) = ZERO
            CALL LK_COLUMN(I, METHOD, N, H, VEC, R)
            COST = VEC(I,S)*(VEC(I,S)/VEC(I,HG))
            IF (CHOSEN .EQ. 0 .OR. COST .GT. MOST) CHOSEN = I
            IF (COST .GT. MOST) MOST = COST
         END IF
      END DO
      VEC(CHOSEN,Y) = ONE
      END

      SUBROUTINE LK_FIX(METHOD, N, H, VEC, IW, R)
C
C     Cut the variables that have a 1 in Y out of H, leaving each its
C     own curvature.  Fixing variable I makes the rest H -
C     H*E*E'*H/H(I,I), where E is its unit vector.  That costs a
C     product, so past the first few the rest stays as it is, which is
C     too large and soon corrected.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER METHOD, N, IW(100)
      DOUBLE PRECISION H(*), VEC(N,*), R(240)
      INTEGER LK_AFFORDABLE_COLUMNS
      EXTERNAL LK_AFFORDABLE_COLUMNS
      INTEGER I, PRODUCTS_LEFT
      DOUBLE PRECISION C(4)
C
      PRODUCTS_LEFT = LK_AFFORDABLE_COLUMNS(N)
      IF (IW(FRESH) .EQ. 1) PRODUCTS_LEFT = 0
      DO I = 1, N
         IF (VEC(I,Y) .EQ. ONE .AND. PRODUCTS_LEFT .GT. 0) THEN
            PRODUCTS_LEFT = PRODUCTS_LEFT - 1
            CALL LK_COLUMN(I, METHOD, N, H, VEC, R)
            IF (VEC(I,HG) .GT. ZERO) THEN
               CALL LKFILL(4, ZERO, C)
               C(1) = -ONE/VEC(I,HG)
               CALL LKCOPY(N, VEC(1,HG), VEC(1,V))
               CALL LKCOPY(N, VEC(1,HG), VEC(1,HY))
               CALL LK_FORM_UPDATE(ONE, C, METHOD, N, H, VEC, IW, R)
            END IF
         END IF
      END DO
      CALL LK_FORM_FLUSH(METHOD, N, H, VEC, R)
      DO I = 1, N
         IF (VEC(I,Y) .EQ. ONE) THEN
            VEC(I,DIAG) = LKCLIP(ABS(VEC(I,DIAG)), 1D-300, 1D300)
            CALL LK_FORM_ISOLATE(I, ONE/VEC(I,DIAG), N, H, R)
         END IF
      END DO
      END
