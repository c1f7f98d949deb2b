C     H as a diagonal and a list of rank-one terms, while that is
C     cheaper than the matrix.  It is the same H: nothing is forgotten.
C
C     The list follows the room for packed H, which stays untouched
C     until the terms are folded into it.  It is the diagonal D, and
C     then T, whose column J is a vector and, last, its weight.
C
C     R(LISTED)   1 while H is kept in this way.
C     R(NTERMS), R(MTERMS)   how many terms there are, and can be.

      SUBROUTINE LKTMUL(N, M, D, T, X, Y)
C
C     Set Y = H*X, for M terms.  Four go together, so that each is read
C     from memory once, with the bits of one at a time.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N, M
      DOUBLE PRECISION D(N), T(N+1,*), X(N), Y(N)
      INTEGER I, J, LAST, P
      DOUBLE PRECISION C(4), LANES(32,4)
C
      DO 10 I = 1, N
         Y(I) = D(I)*X(I)
   10 CONTINUE
      DO 60 J = 1, M, 4
         LAST = MIN(J + 3, M)
         CALL LKTDOT(N/32, T(1,J), T(1,MIN(J + 1, M)), T(1,MIN(J + 2,
     $      M)), T(1,LAST), X, LANES)
         DO 30 P = 1, LAST - J + 1
            C(P) = ZERO
            DO 15 I = 1, 32
               C(P) = C(P) + LANES(I,P)
   15       CONTINUE
            DO 20 I = 32*(N/32) + 1, N
               C(P) = C(P) + T(I,J+P-1)*X(I)
   20       CONTINUE
            C(P) = T(N+1,J+P-1)*C(P)
   30    CONTINUE
         IF (LAST .EQ. J + 3) THEN
            DO 40 I = 1, N
               Y(I) = (((Y(I) + T(I,J)*C(1)) + T(I,J+1)*C(2)) +
     $            T(I,J+2)*C(3)) + T(I,J+3)*C(4)
   40       CONTINUE
         ELSE
            DO 50 P = J, LAST
               CALL LKTAXP(N, C(P-J+1), T(1,P), Y)
   50       CONTINUE
         END IF
   60 CONTINUE
      END

      SUBROUTINE LKTDOT(M, T1, T2, T3, T4, X, LANES)
C
C     Sum the products of four vectors with X, each in 32 LANES that
C     take every 32nd element.  That order lets the sums vectorize.
C
      IMPLICIT NONE
      INTEGER M, I, J
      DOUBLE PRECISION T1(32,*), T2(32,*), T3(32,*), T4(32,*), X(32,*),
     $   LANES(32,4)
C
      CALL LKFILL(128, 0D0, LANES)
      DO 20 J = 1, M
         DO 10 I = 1, 32
            LANES(I,1) = LANES(I,1) + T1(I,J)*X(I,J)
            LANES(I,2) = LANES(I,2) + T2(I,J)*X(I,J)
            LANES(I,3) = LANES(I,3) + T3(I,J)*X(I,J)
            LANES(I,4) = LANES(I,4) + T4(I,J)*X(I,J)
   10    CONTINUE
   20 CONTINUE
      END

      SUBROUTINE LKTAXP(N, C, A, Y)
C
C     Add C*A to Y.
C
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION C, A(N), Y(N)
      DO 10 I = 1, N
         Y(I) = Y(I) + A(I)*C
   10 CONTINUE
      END

      SUBROUTINE LKTUPD(N, DIAGONAL, T, SCALE, C, FIRST_V, SECOND_V, R)
C
C     Set H = SCALE*H + C(1)*A*A' + C(2)*B*B', for which there is room.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION DIAGONAL(N), T(N+1,*), SCALE, C(2), FIRST_V(N),
     $   SECOND_V(N), R(240)
      INTEGER J, LAST
C
      LAST = INT(R(N_TERMS))
      IF (SCALE .NE. ONE) CALL LKSCAL(N, SCALE, DIAGONAL)
      DO 10 J = 1, LAST
         T(N+1,J) = SCALE*T(N+1,J)
   10 CONTINUE
      DO 20 J = 1, 2
         IF (C(J) .NE. ZERO) THEN
            LAST = LAST + 1
            IF (J .EQ. 1) CALL LKCOPY(N, FIRST_V, T(1,LAST))
            IF (J .EQ. 2) CALL LKCOPY(N, SECOND_V, T(1,LAST))
            T(N+1,LAST) = C(J)
         END IF
   20 CONTINUE
      R(N_TERMS) = DBLE(LAST)
      END

      SUBROUTINE LKTCUT(N, M, D, T, I, HII)
C
C     Clear row and column I, but for the diagonal element HII.
C
      IMPLICIT NONE
      INTEGER N, M, I, J
      DOUBLE PRECISION D(N), T(N+1,*), HII
C
      D(I) = HII
      DO 10 J = 1, M
         T(I,J) = 0D0
   10 CONTINUE
      END

      SUBROUTINE LKFOLD(N, H, DIAGONAL, T, R)
C
C     Fold the terms into packed H, in order, and eight in one pass.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION H(*), DIAGONAL(N), T(N+1,*), R(240)
      INTEGER COL, I, J, LAST, P
      DOUBLE PRECISION C(8)
C
      CALL LKFILL((N*(N + 1))/2, ZERO, H)
      DO 10 COL = 1, N
         H((COL*(COL + 1))/2) = DIAGONAL(COL)
   10 CONTINUE
      DO 40 J = 1, INT(R(N_TERMS)), 8
         LAST = MIN(J + 7, INT(R(N_TERMS)))
         DO 30 COL = 1, N
            I = (COL*(COL - 1))/2 + 1
            DO 20 P = J, LAST
               C(P-J+1) = T(N+1,P)*T(COL,P)
               IF (LAST .LT. J + 7) CALL LKTAXP(COL, C(P-J+1), T(1,P),
     $            H(I))
   20       CONTINUE
            IF (LAST .EQ. J + 7) CALL LKLCOL(COL, T(1,J), T(1,J+1),
     $         T(1,J+2), T(1,J+3), T(1,J+4), T(1,J+5), T(1,J+6),
     $         T(1,J+7), C, H(I))
   30    CONTINUE
   40 CONTINUE
      R(LISTED) = ZERO
      R(N_TERMS) = ZERO
      END
