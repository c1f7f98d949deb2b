      SUBROUTINE LKP49(N, X, F, G, IOPT, ROPT, TASK, H, X1, G1, S, U, Z,
     $   V, W, DIAG, IW, R)
C
C     POPT49 under the 1982 rules: Algorithm 6.1 of L. Luksan,
C     Kybernetika 18 (1982), 290-306.  This is a reconstruction.  Label
C     10*I is Step I, and part_update.f has the formulas of Steps 6 to
C     20.  What the paper does not state is marked as inferred (from its
C     tables) or chosen.
C
C     N to TASK are as for STEP49.  The rest lasts between calls:
C
C     H       the upper triangle, packed by columns.
C     X1 to W the paper's vectors.  With X, G and H they make up its
C             N*(N+19)/2 words.
C     DIAG    the diagonal of G, the inverse of H.  It is used only for
C             differences.
C     IW, R   scalars, at the places that state.inc lists.
C
C     Parts needed: part_diagnosis.f, part_differences.f,
C     part_goldstein.f, part_interpolate.f, part_packed.f,
C     part_protocol.f, part_stopping.f, part_update.f, part_vectors.f.
C     They include codes.inc, options.inc and state.inc.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER N, IOPT(20), TASK, IW(100)
      DOUBLE PRECISION X(N), F, G(N), ROPT(10), H(*), X1(N), G1(N),
     $   S(N), U(N), Z(N), V(N), W(N), DIAG(*), R(240)
      LOGICAL LKTINY
      INTEGER LKROW
      DOUBLE PRECISION LKNORM
      EXTERNAL LKNORM, LKROW, LKTINY
      LOGICAL OK, DIFFED
      INTEGER NEXT, VERDCT
      DOUBLE PRECISION C(4), YD, YHY
C
      DIFFED = IOPT(HAVEG) .EQ. 0
      CALL LKENTR(F, TASK, IW, R, OK)
      IF (.NOT. OK) GO TO 900
      IF (IW(RESUME) .EQ. ATREP) GO TO 20
      VERDCT = RETRY
      IF (IW(RESUME) .EQ. ATTRY) GO TO 211
      IF (IW(AFTER) .EQ. MOVED) GO TO 212
C
C     Step 1.  Evaluate F and G at the start.
      CALL LKSTRT(N, X, G, X1, G1, DIAG, IOPT, ROPT, IW, R, OK)
      IF (OK) GO TO 221
      GO TO 900
C
C     Step 2.  Test for convergence.
   20 CALL LKSTOP(N, X, G, IOPT, ROPT, IW, R)
      IF (IW(ENDING) .NE. 0) GO TO 900
C
C     Step 3.  Restart at first, after a failed search (chosen), and 12N
C     iterations after the last restart (inferred).
      CALL LKDUE(N, IOPT, IW, OK)
      IF (.NOT. OK) GO TO 60
C
C     Step 4.  Restart.
   40 CALL LKANEW(IW, R)
      CALL LKPONE(N, H)
      IF (DIFFED) CALL LKFILL(N, ONE, DIAG)
      CALL LKCOPY(N, G, U)
C
C     Step 5.  Steps 4 and 19 leave U = H*G.
   50 CALL LKLOG(IW, 5)
      CALL LKCOPY(N, G, Z)
      CALL LKMULT(N, -ONE, U, S)
      IW(L) = 0
      GO TO 200
C
C     Step 6.  S is now the change in the gradient.
   60 CALL LKCOMB(N, ONE, G, -ONE, G1, S)
      CALL LKPHX(N, H, S, V)
      CALL LKMULT(N, -R(RHO), G1, W)
      NEXT = 6
C
C     Steps 7 to 15.  Steps 8 and 12 may ask for another U and Z.
   70 CALL LKSCLR(NEXT, LKROW(IOPT), N, X, X1, S, U, Z, V, W, IW, R)
      IF (NEXT .EQ. 7) THEN
         CALL LKPHX(N, H, G1, U)
         CALL LKCOPY(N, G1, Z)
         GO TO 70
      END IF
      IF (NEXT .EQ. 4) GO TO 40
      IW(FRESH) = 0
      IF (NEXT .EQ. 18) GO TO 180
C
C     Step 16.  The basic iteration.
      CALL LKBASE(N, U, Z, V, W, C, IW, R)
      IF (DIFFED) CALL LKGII(N, DIAG, C, W, Z, IOPT, IW, R)
C
C     Step 17.  One pass over H both updates it and gives H*G.
      CALL LKLOG(IW, 17)
      CALL LKPMUL(N, H, ONE, C(1), V, C(2), U, G, S)
      CALL LKSCAL(N, -ONE, S)
      GO TO 200
C
C     Step 18.
  180 CALL LKCOMB(N, ONE, X, -ONE, X1, V)
      CALL LKPHX(N, H, S, W)
      CALL LKCURV(N, V, S, W, YD, YHY, IW, OK)
      IF (.NOT. OK) GO TO 40
C
C     Step 19.  Hoshino's update.
      CALL LKMULT(N, -R(RHO), G1, Z)
      CALL LKHOSH(N, V, W, S, Z, YD, YHY, C)
      IF (DIFFED) CALL LKGII(N, DIAG, C, S, Z, IOPT, IW, R)
      CALL LKPMUL(N, H, ONE, C(1), V, C(2), W, G, U)
      GO TO 50
C
C     Step 20.  Test the angle between S and -G.
  200 CALL LKDOWN(N, S, G, ROPT(COSMIN), IW, R, OK)
      IF (.NOT. OK) GO TO 40
C
C     Step 21.  Search along S.  The norm in the test for a short step
C     is inferred, and what follows a failed search is chosen.
      CALL LKLOG(IW, 21)
      CALL LKKEEP(N, X, G, X1, G1, R)
      VERDCT = BEGIN
  211 CALL LKLINE(.FALSE., N, X, G, X1, S, IOPT, ROPT, IW, R, VERDCT)
      IF (VERDCT .EQ. RETRY) GO TO 900
      IF (VERDCT .EQ. GIVEUP) THEN
         CALL LKFAIL(N, X, G, X1, G1, S, IOPT, IW, R)
         IF (IW(ENDING) .NE. 0) GO TO 900
         GO TO 220
      END IF
      CALL LKCOMB(N, ONE, X, -ONE, X1, V)
      CALL LKTOOK(LKTINY(LKNORM(N, V), N, V, X, IOPT, ROPT), IW, R)
  212 IF (DIFFED) THEN
         CALL LKGRAD(MOVED, N, X, G, DIAG, IOPT, IW, R, OK)
         IF (.NOT. OK) GO TO 900
      END IF
C
C     Step 22.
  220 CALL LKLOG(IW, 22)
      IW(K) = IW(K) + 1
  221 IW(RESUME) = ATREP
      IF (IOPT(REPORT) .EQ. SILENT) GO TO 20
C
C     Return to the caller: for a value, with an iterate, or for good.
  900 CALL LKEXIT(N, X, F, G, X1, G1, IOPT, TASK, IW, R)
      IF (TASK .EQ. DONE .AND. IW(CAUSE) .EQ. 1) CALL LKPONE(N, H)
      END
