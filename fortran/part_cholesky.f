C     G = LDL', kept as the lower triangle of L packed by columns, with
C     D on its diagonal.  If column J starts at H(K), then D(J) = H(K)
C     and L(I,J) = H(K+I-J).  As in LKPMUL, eight columns go together
C     and give the bits of the plain loops.

      SUBROUTINE LKLONE(N, H)
C
C     Set G = I.
C
      IMPLICIT NONE
      INTEGER N, J, K
      DOUBLE PRECISION H(*)
C
      CALL LKFILL((N*(N + 1))/2, 0D0, H)
      K = 1
      DO 10 J = 1, N
         H(K) = 1D0
         K = K + N - J + 1
   10 CONTINUE
      END

      SUBROUTINE LKLSOL(N, H, X, Y, WORK)
C
C     Solve G*Y = X.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION H(*), X(N), Y(N), WORK(N)
      INTEGER J, K
C
      CALL LKCOPY(N, X, Y)
      CALL LKLLOW(.TRUE., N, H, WORK, Y)
      K = 1
      DO 10 J = 1, N
         Y(J) = Y(J)/H(K)
         K = K + N - J + 1
   10 CONTINUE
      CALL LKLUPP(.TRUE., N, H, WORK, Y)
      END

      SUBROUTINE LKLMUL(N, H, X, Y, WORK)
C
C     Set Y = G*X.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION H(*), X(N), Y(N), WORK(N)
      INTEGER J, K
C
      CALL LKCOPY(N, X, Y)
      CALL LKCOPY(N, X, WORK)
      CALL LKLUPP(.FALSE., N, H, WORK, Y)
      K = 1
      DO 10 J = 1, N
         Y(J) = Y(J)*H(K)
         WORK(J) = Y(J)
         K = K + N - J + 1
   10 CONTINUE
      CALL LKLLOW(.FALSE., N, H, WORK, Y)
      END

      SUBROUTINE LKLDIV(N, H, SCALE)
C
C     Divide G by SCALE.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION H(*), SCALE
      INTEGER J, K
C
      K = 1
      DO 10 J = 1, N
         H(K) = H(K)/SCALE
         K = K + N - J + 1
   10 CONTINUE
      END

      SUBROUTINE LKLUPD(N, H, C, W, Z, WORK1, WORK2)
C
C     Add C(1)*W*W' + C(2)*Z*Z' to G.  The positive term goes first, so
C     that G stays positive definite.  W and Z are destroyed.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION H(*), C(2), W(N), Z(N), WORK1(N), WORK2(N)
C
      IF (C(1) .GT. 0D0) CALL LKLADD(N, H, C(1), W, WORK1, WORK2)
      CALL LKLADD(N, H, C(2), Z, WORK1, WORK2)
      IF (.NOT. C(1) .GT. 0D0) CALL LKLADD(N, H, C(1), W, WORK1, WORK2)
      END

      SUBROUTINE LKLADD(N, H, C, Z, P, T)
C
C     Add C*Z*Z' to G, by the recurrences of Gill, Murray and Saunders.
C     With L*P = Z, T(0) = 1/C and T(J) = T(J-1) + P(J)**2/D(J), each
C     D(J) grows by T(J)/T(J-1).  Z, P and T are destroyed.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N
      DOUBLE PRECISION H(*), C, Z(N), P(N), T(N)
      INTEGER I, J, K
      DOUBLE PRECISION GAIN, GROWTH, PJ, TLAST, ZI
C
      IF (C .EQ. 0D0) RETURN
C     For a negative C, run T backwards from a negative end, so that
C     rounding cannot make D negative.
      TLAST = 1D0/C
      IF (C .LT. 0D0) THEN
         CALL LKCOPY(N, Z, P)
         CALL LKLLOW(.TRUE., N, H, T, P)
         K = 1
         DO 10 J = 1, N
            P(J) = P(J)*(P(J)/H(K))
            TLAST = TLAST + P(J)
            K = K + N - J + 1
   10    CONTINUE
         IF (.NOT. TLAST .LT. 0D0) TLAST = EPS*(1D0/C)
         DO 20 J = N, 1, -1
            T(J) = TLAST
            TLAST = TLAST - P(J)
   20    CONTINUE
      END IF
C
      K = 1
      DO 50 J = 1, N
         PJ = Z(J)
         IF (.NOT. C .LT. 0D0) T(J) = TLAST + PJ*(PJ/H(K))
         GROWTH = T(J)/TLAST
         GAIN = (PJ/H(K))/T(J)
         H(K) = H(K)*GROWTH
         IF (GROWTH .GT. 4D0) THEN
C           The usual formula would cancel.
            DO 30 I = J + 1, N
               ZI = Z(I)
               Z(I) = ZI - PJ*H(K+I-J)
               H(K+I-J) = (1D0/GROWTH)*H(K+I-J) + GAIN*ZI
   30       CONTINUE
         ELSE
            DO 40 I = J + 1, N
               Z(I) = Z(I) - PJ*H(K+I-J)
               H(K+I-J) = H(K+I-J) + GAIN*Z(I)
   40       CONTINUE
         END IF
         TLAST = T(J)
         K = K + N - J + 1
   50 CONTINUE
      END

      SUBROUTINE LKLLOW(SOLVE, N, H, X, Y)
C
C     Add (L - I)*X to Y.  To SOLVE, X(J) is set to -Y(J) as soon as
C     that is final, and so Y becomes inv(L)*Y.
C
      IMPLICIT NONE
      LOGICAL SOLVE
      INTEGER N
      DOUBLE PRECISION H(*), X(N), Y(N)
      INTEGER FIRST, I, J, K, LANE, LAST, BELOW(8)
C
C     Column J is in the block of columns FIRST to LAST.
      K = 1
      DO 20 J = 1, N
         LANE = MOD(J - 1, 8) + 1
         FIRST = J - LANE + 1
         LAST = MIN(N, FIRST + 7)
         IF (SOLVE) X(J) = -Y(J)
         DO 10 I = J + 1, LAST
            Y(I) = Y(I) + H(K+I-J)*X(J)
   10    CONTINUE
         BELOW(LANE) = K + LAST + 1 - J
         IF (LANE .EQ. 8 .AND. J .LT. N) CALL LKLCOL(N - J, H(BELOW(1)),
     $      H(BELOW(2)), H(BELOW(3)), H(BELOW(4)), H(BELOW(5)),
     $      H(BELOW(6)), H(BELOW(7)), H(BELOW(8)), X(FIRST), Y(J+1))
         K = K + N - J + 1
   20 CONTINUE
      END

      SUBROUTINE LKLUPP(SOLVE, N, H, X, Y)
C
C     LKLLOW for L', with each sum running from the last index.
C
      IMPLICIT NONE
      LOGICAL SOLVE
      INTEGER N
      DOUBLE PRECISION H(*), X(N), Y(N)
      INTEGER I, J, K, LAST, M
C
C     The rows below LAST are done for column J.
      K = (N*(N + 1))/2
      LAST = N
      DO 20 J = N, 1, -1
         M = N - J
         IF (MOD(M, 8) .EQ. 0) THEN
            LAST = N
            IF (M .GT. 0 .AND. J .GE. 8) THEN
               LAST = J
               CALL LKLROW(M, H(K-7*M-27), H(K-6*M-20), H(K-5*M-14),
     $            H(K-4*M-9), H(K-3*M-5), H(K-2*M-2), H(K-M), H(K+1),
     $            X(LAST+1), Y(LAST-7))
            END IF
         END IF
         DO 10 I = LAST, J + 1, -1
            Y(J) = Y(J) + H(K+I-J)*X(I)
   10    CONTINUE
         IF (SOLVE) X(J) = -Y(J)
         K = K - M - 2
   20 CONTINUE
      END

      SUBROUTINE LKLCOL(M, L1, L2, L3, L4, L5, L6, L7, L8, X, Y)
C
C     Add eight columns times X to Y, in order.
C
      IMPLICIT NONE
      INTEGER M
      DOUBLE PRECISION L1(M), L2(M), L3(M), L4(M), L5(M), L6(M), L7(M),
     $   L8(M), X(8), Y(M)
      INTEGER I
C
      DO 10 I = 1, M
         Y(I) = (((((((Y(I) + L1(I)*X(1)) + L2(I)*X(2)) + L3(I)*X(3))
     $      + L4(I)*X(4)) + L5(I)*X(5)) + L6(I)*X(6)) + L7(I)*X(7))
     $      + L8(I)*X(8)
   10 CONTINUE
      END

      SUBROUTINE LKLROW(M, L1, L2, L3, L4, L5, L6, L7, L8, X, Y)
C
C     Add the product of each of eight columns with X to Y.
C
      IMPLICIT NONE
      INTEGER M
      DOUBLE PRECISION L1(M), L2(M), L3(M), L4(M), L5(M), L6(M), L7(M),
     $   L8(M), X(M), Y(8)
      INTEGER I
C
      DO 10 I = M, 1, -1
         Y(1) = Y(1) + L1(I)*X(I)
         Y(2) = Y(2) + L2(I)*X(I)
         Y(3) = Y(3) + L3(I)*X(I)
         Y(4) = Y(4) + L4(I)*X(I)
         Y(5) = Y(5) + L5(I)*X(I)
         Y(6) = Y(6) + L6(I)*X(I)
         Y(7) = Y(7) + L7(I)*X(I)
         Y(8) = Y(8) + L8(I)*X(I)
   10 CONTINUE
      END
