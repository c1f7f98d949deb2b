      SUBROUTINE LKP50(N, X, F, G, IOPT, ROPT, TASK, H, X1, G1, S, U, Z,
     $   V, W, DX, Y, HY, GD, GG, DIAG, IW, R)
C
C     POPT50 under the 1982 rules: Algorithm 6.1 in the inverse form
C     (3.2).  The paper says only that it updates a Cholesky factor of G
C     and takes double dog-leg steps.  All else that sets it apart from
C     paper_popt49.f is chosen.  The notation and the arguments are as
C     there, but for these:
C
C     H       G = LDL', as part_cholesky.f stores it.
C     S       the Newton step s = -H*g.
C     V, W    v and w from Step 6 to Step 16, and else work space.
C     DX, Y   d and y.  In Step 21, Y is work space.
C     HY, GD, GG   the products H*y, G*d and G*g1.
C     DIAG    the diagonal of G.
C
C     Parts needed: part_cholesky.f, part_diagnosis.f,
C     part_differences.f, part_dogleg.f, part_protocol.f,
C     part_stopping.f, part_update.f, part_vectors.f.
C     They include codes.inc, options.inc and state.inc.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INCLUDE 'options.inc'
      INCLUDE 'state.inc'
      INTEGER N, IOPT(20), TASK, IW(100)
      DOUBLE PRECISION X(N), F, G(N), ROPT(10), H(*), X1(N), G1(N),
     $   S(N), U(N), Z(N), V(N), W(N), DX(N), Y(N), HY(N), GD(N), GG(N),
     $   DIAG(N), R(240)
      LOGICAL LKTINY
      INTEGER LKROW
      DOUBLE PRECISION LKDOT, LKFIT, LKNORM
      EXTERNAL LKDOT, LKFIT, LKNORM, LKROW, LKTINY
      LOGICAL OK, DIFFED
      INTEGER NEXT, VERDCT
      DOUBLE PRECISION C(4), SCALE, YD, YHY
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
C     Step 3.  Restart when POPT49 would.
      CALL LKDUE(N, IOPT, IW, OK)
      IF (.NOT. OK) GO TO 60
C
C     Step 4.  Restart: G = I, and forget the radius.
   40 CALL LKANEW(IW, R)
      CALL LKLONE(N, H)
      CALL LKFILL(N, ONE, DIAG)
C
C     Step 5.  Solve G*u = g.  Then z = g, s = -u and l = 0.
   50 CALL LKLOG(IW, 5)
      CALL LKLSOL(N, H, G, U, W)
      CALL LKCOPY(N, G, Z)
      CALL LKMULT(N, -ONE, U, S)
      IW(L) = 0
      GO TO 200
C
C     Step 6.  d = x - x1 and y = g - g1.  Chosen: keep G unless y'd is
C     positive, for then no positive definite matrix has G*d = y.
   60 CALL LKCOMB(N, ONE, X, -ONE, X1, DX)
      CALL LKCOMB(N, ONE, G, -ONE, G1, Y)
      IF (.NOT. LKDOT(N, Y, DX) .GT. ZERO) GO TO 50
      CALL LKLSOL(N, H, Y, HY, W)
      IF (IW(FRESH) .EQ. 1) THEN
C        Chosen: before its first update, G := G/sqrt(d'Gd/y'Hy).
         SCALE = LKFIT(N, DX, Y, HY, GD)
         R(OFH) = SCALE
         CALL LKLDIV(N, H, SCALE)
         CALL LKSCAL(N, SCALE, HY)
         CALL LKSCAL(N, ONE/SCALE, GD)
         CALL LKSCAL(N, ONE/SCALE, Z)
         CALL LKSCAL(N, ONE/SCALE, DIAG)
         IW(FRESH) = 0
      END IF
C     From these LKSCLR makes v = d - H*y, w = G*d - y and tau = v'w.
      CALL LKCOPY(N, HY, V)
      CALL LKCOPY(N, GD, W)
      NEXT = 6
C
C     Steps 7 to 15.  Scale u and z so that u'z = tau, and find alpha,
C     beta, sigma, phi and q.  NEXT is the step to go to.
   70 CALL LKSCLR(NEXT, LKROW(IOPT), N, X, X1, Y, U, Z, V, W, IW, R)
      IF (NEXT .EQ. 7) THEN
C        Step 8 or 12 asks for another pair: u = H*g1 = -s, and z = g1.
         CALL LKMULT(N, -ONE, S, U)
         CALL LKCOPY(N, G1, Z)
         GO TO 70
      END IF
      IF (NEXT .EQ. 4) GO TO 40
      IF (NEXT .EQ. 18) GO TO 180
C
C     Step 16.  The basic iteration, with the scalars in units of tau:
C
C         u := beta*u - alpha*v
C         z := ((beta + 1)*z - (alpha + sigma)*w)/q
C         G := G - (w*w' - phi*q*z*z')/(tau*(beta + 1))
C
C     Updating the factor destroys its vectors, so GD takes a copy of z.
      CALL LKBASE(N, U, Z, V, W, C, IW, R)
      CALL LKGII(N, DIAG, C, W, Z, IOPT, IW, R)
      CALL LKCOPY(N, Z, GD)
      CALL LKLUPD(N, H, C(3), W, GD, V, HY)
C
C     Step 17.  Solve G*s = -g.
      CALL LKLOG(IW, 17)
      CALL LKLSOL(N, H, G, S, W)
      CALL LKSCAL(N, -ONE, S)
      GO TO 200
C
C     Step 18.  Restart unless y'd and y'Hy are positive.
  180 CALL LKCURV(N, DX, Y, HY, YD, YHY, IW, OK)
      IF (.NOT. OK) GO TO 40
C
C     Step 19.  Hoshino's update:
C
C         G := G + 2*y*y'/y'd - (y + G*d)*(y + G*d)'/(y'd + d'Gd)
C
C     LKHOSH leaves y + G*d in GD.
      CALL LKHOSH(N, DX, HY, Y, GD, YD, YHY, C)
      CALL LKGII(N, DIAG, C, Y, GD, IOPT, IW, R)
      CALL LKLUPD(N, H, C(3), Y, GD, V, W)
      GO TO 50
C
C     Step 20.  Restart unless -s'g >= min_cosine*|s|*|g|.
  200 CALL LKDOWN(N, S, G, ROPT(COSMIN), IW, R, OK)
      IF (.NOT. OK) GO TO 40
C
C     Step 21.  Keep x1 = x, g1 = g and F1 = F.  Then find a step d on
C     the double dog-leg that lowers F, and with it G*d.
      CALL LKLOG(IW, 21)
      CALL LKKEEP(N, X, G, X1, G1, R)
      VERDCT = BEGIN
  211 CALL LKDOG(N, X, G, X1, G1, S, H, DX, GD, GG, Y, IOPT, ROPT, IW,
     $   R, VERDCT)
      IF (VERDCT .EQ. RETRY) GO TO 900
      IF (VERDCT .EQ. GIVEUP) THEN
         CALL LKFAIL(N, X, G, X1, G1, S, IOPT, IW, R)
         IF (IW(ENDING) .NE. 0) GO TO 900
         GO TO 220
      END IF
C     d = x - x1 is short if |d| <= xtol.
      CALL LKCOMB(N, ONE, X, -ONE, X1, DX)
      CALL LKTOOK(LKTINY(LKNORM(N, DX), N, DX, X, IOPT, ROPT), IW, R)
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
      IF (TASK .EQ. DONE .AND. IW(CAUSE) .EQ. 1) CALL LKLONE(N, H)
      END
