      SUBROUTINE LKP49(N, X, F, G, IOPT, ROPT, TASK, H, X1, G1, S, U, Z,
     $   V, W, DIAG, IW, R)
C
C     POPT49 under the 1982 rules: Algorithm 6.1 of L. Luksan,
C     Kybernetika 18 (1982), 290-306.  This is a reconstruction.  Label
C     10*I is Step I, and part_update.f has the formulas of Steps 6 to
C     20.  What the paper does not state is marked as inferred (from its
C     tables) or chosen.
C
C     The comments write the paper's vectors and scalars in small
C     letters.  x1, g1 and F1 belong to the iterate before x, the step
C     is d = x - x1 = rho*s, and y = g - g1.  G there is the inverse of
C     H.  To stay within the paper's N*(N+19)/2 words, some vectors are
C     kept for a while in the array of another.
C
C     N to TASK are as for STEP49.  The rest lasts between calls:
C
C     H       the estimate of the inverse Hessian: its upper triangle,
C             packed by columns.
C     X1, G1  x1 and g1.
C     S       the direction s.  From Step 6 to Step 17 or 19, y.
C     U, Z    the pair u and z = G*u, which each update hands to the
C             next.  In Step 19, Z is G*d.
C     V, W    v = d - H*y and w = G*v.  In Steps 18 and 19, d and H*y.
C             In Step 21, V is d.
C     DIAG    the diagonal of G.  It is used only for differences.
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
C     Take in the caller's answer, and go back to the step that asked.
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
C     Step 2.  Stop if |g| <= gtol, if F - f_lower <= ftol, after two
C     short steps in a row, or after maxiter iterations.
   20 CALL LKSTOP(N, X, G, IOPT, ROPT, IW, R)
      IF (IW(ENDING) .NE. 0) GO TO 900
C
C     Step 3.  Restart at first, after a failed search (chosen), and 12N
C     iterations after the last restart (inferred).
      CALL LKDUE(N, IOPT, IW, OK)
      IF (.NOT. OK) GO TO 60
C
C     Step 4.  Restart: H = I, and so u = H*g is g.
   40 CALL LKANEW(IW, R)
      CALL LKPONE(N, H)
      IF (DIFFED) CALL LKFILL(N, ONE, DIAG)
      CALL LKCOPY(N, G, U)
C
C     Step 5.  With u = H*g from Step 4 or 19: z = g, s = -u and l = 0.
   50 CALL LKLOG(IW, 5)
      CALL LKCOPY(N, G, Z)
      CALL LKMULT(N, -ONE, U, S)
      IW(L) = 0
      GO TO 200
C
C     Step 6.  y = g - g1, kept in S.
   60 CALL LKCOMB(N, ONE, G, -ONE, G1, S)
C     V = H*y and W = G*d = -rho*g1.  From these LKSCLR makes
C     v = d - H*y and w = G*d - y, and then tau = v'w.
      CALL LKPHX(N, H, S, V)
      CALL LKMULT(N, -R(RHO), G1, W)
      NEXT = 6
C
C     Steps 7 to 15.  Scale u and z so that u'z = tau, and find alpha,
C     beta, sigma, phi and q.  NEXT is the step to go to.
   70 CALL LKSCLR(NEXT, LKROW(IOPT), N, X, X1, S, U, Z, V, W, IW, R)
      IF (NEXT .EQ. 7) THEN
C        Step 8 or 12 asks for another pair: u = H*g1 and z = g1.
         CALL LKPHX(N, H, G1, U)
         CALL LKCOPY(N, G1, Z)
         GO TO 70
      END IF
      IF (NEXT .EQ. 4) GO TO 40
      IW(FRESH) = 0
      IF (NEXT .EQ. 18) GO TO 180
C
C     Step 16.  The basic iteration, with the scalars in units of tau:
C
C         u := beta*u - alpha*v
C         z := ((beta + 1)*z - (alpha + sigma)*w)/q
C         H := H + (v*v' - phi*u*u')/(tau*beta)
C
C     LKBASE sets u, z, l = 1, and the weights C of v*v' and u*u'.
      CALL LKBASE(N, U, Z, V, W, C, IW, R)
      IF (DIFFED) CALL LKGII(N, DIAG, C, W, Z, IOPT, IW, R)
C
C     Step 17.  s = -H*g.  One pass over H both updates it and gives
C     the product.
      CALL LKLOG(IW, 17)
      CALL LKPMUL(N, H, ONE, C(1), V, C(2), U, G, S)
      CALL LKSCAL(N, -ONE, S)
      GO TO 200
C
C     Step 18.  d = x - x1, kept in V, and H*y, kept in W.  Restart
C     unless y'd and y'Hy are positive.
  180 CALL LKCOMB(N, ONE, X, -ONE, X1, V)
      CALL LKPHX(N, H, S, W)
      CALL LKCURV(N, V, S, W, YD, YHY, IW, OK)
      IF (.NOT. OK) GO TO 40
C
C     Step 19.  Hoshino's update:
C
C         H := H + 2*d*d'/y'd - (d + H*y)*(d + H*y)'/(y'd + y'Hy)
C
C     G*d = -rho*g1 is kept in Z.  LKHOSH leaves d + H*y in W, and
C     y + G*d in Z for the diagonal of G.
      CALL LKMULT(N, -R(RHO), G1, Z)
      CALL LKHOSH(N, V, W, S, Z, YD, YHY, C)
      IF (DIFFED) CALL LKGII(N, DIAG, C, S, Z, IOPT, IW, R)
C     One pass over H both updates it and gives u = H*g.
      CALL LKPMUL(N, H, ONE, C(1), V, C(2), W, G, U)
      GO TO 50
C
C     Step 20.  Restart unless -s'g >= min_cosine*|s|*|g|.
  200 CALL LKDOWN(N, S, G, ROPT(COSMIN), IW, R, OK)
      IF (.NOT. OK) GO TO 40
C
C     Step 21.  Keep x1 = x, g1 = g and F1 = F.  Then search for an
C     x = x1 + rho*s with
C
C         0.99*rho*s'g1 <= F - F1 <= 0.01*rho*s'g1
C
C     What follows a failed search is chosen.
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
C     d = x - x1, kept in V, is short if |d| <= xtol.  The choice of
C     norm is inferred.
      CALL LKCOMB(N, ONE, X, -ONE, X1, V)
      CALL LKTOOK(LKTINY(LKNORM(N, V), N, V, X, IOPT, ROPT), IW, R)
C     Estimate g at the new x, if the caller gives none.
  212 IF (DIFFED) THEN
         CALL LKGRAD(MOVED, N, X, G, DIAG, IOPT, IW, R, OK)
         IF (.NOT. OK) GO TO 900
      END IF
C
C     Step 22.  k = k + 1.  Report the iterate, if the caller asks.
  220 CALL LKLOG(IW, 22)
      IW(K) = IW(K) + 1
  221 IW(RESUME) = ATREP
      IF (IOPT(REPORT) .EQ. SILENT) GO TO 20
C
C     Return to the caller: for a value, with an iterate, or for good.
  900 CALL LKEXIT(N, X, F, G, X1, G1, IOPT, TASK, IW, R)
C     A run that ends before its first Step 4 leaves H = I.
      IF (TASK .EQ. DONE .AND. IW(CAUSE) .EQ. 1) CALL LKPONE(N, H)
      END
