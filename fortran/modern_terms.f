C     H as a diagonal and a list of rank-one terms, while that is
C     cheaper than the matrix.  It is the same H: nothing is forgotten.
C
C     The list follows the room for packed H, which stays untouched
C     until the terms are folded into it.  It is the DIAGONAL, and then
C     the array T, whose column J is a vector and, last, its weight.

      SUBROUTINE LK_TERMS_TIMES(N, M, DIAGONAL, T, X, Y)
C
C     Set Y = H*X, for M terms.  Four go together, so that each is read
C     from memory once, with the bits of one at a time.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N, M
      DOUBLE PRECISION DIAGONAL(N), T(N+1,*), X(N), Y(N)
      INTEGER I, J, LAST, P
      DOUBLE PRECISION C(4), LANES(32,4)
C
      DO I = 1, N
         Y(I) = DIAGONAL(I)*X(I)
      END DO
      DO J = 1, M, 4
         LAST = MIN(J + 3, M)
         CALL LK_DOT_IN_LANES(N/32, T(1,J), T(1,MIN(J + 1, M)),
     $      T(1,MIN(J + 2, M)), T(1,LAST), X, LANES)
         DO P = 1, LAST - J + 1
            C(P) = ZERO
            DO I = 1, 32
               C(P) = C(P) + LANES(I,P)
            END DO
            DO I = 32*(N/32) + 1, N
               C(P) = C(P) + T(I,J+P-1)*X(I)
            END DO
            C(P) = T(N+1,J+P-1)*C(P)
         END DO
         IF (LAST .EQ. J + 3) THEN
            DO I = 1, N
               Y(I) = (((Y(I) + T(I,J)*C(1)) + T(I,J+1)*C(2)) +
     $            T(I,J+2)*C(3)) + T(I,J+3)*C(4)
            END DO
         ELSE
            DO P = J, LAST
               CALL LK_ADD_MULTIPLE(N, C(P-J+1), T(1,P), Y)
            END DO
         END IF
      END DO
      END

      SUBROUTINE LK_DOT_IN_LANES(M, T1, T2, T3, T4, X, LANES)
C
C     Sum the products of four vectors with X, each in 32 LANES that
C     take every 32nd element.  That order lets the sums vectorize.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER M
      DOUBLE PRECISION T1(32,*), T2(32,*), T3(32,*), T4(32,*), X(32,*),
     $   LANES(32,4)
      INTEGER I, J
C
      CALL LKFILL(128, ZERO, LANES)
      DO J = 1, M
         DO I = 1, 32
            LANES(I,1) = LANES(I,1) + T1(I,J)*X(I,J)
            LANES(I,2) = LANES(I,2) + T2(I,J)*X(I,J)
            LANES(I,3) = LANES(I,3) + T3(I,J)*X(I,J)
            LANES(I,4) = LANES(I,4) + T4(I,J)*X(I,J)
         END DO
      END DO
      END

      SUBROUTINE LK_ADD_MULTIPLE(N, C, A, Y)
C
C     Add C*A to Y.
C
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION C, A(N), Y(N)
      INTEGER I
C
      DO I = 1, N
         Y(I) = Y(I) + A(I)*C
      END DO
      END

      SUBROUTINE LK_TERMS_UPDATE(N, DIAGONAL, T, SCALE, C, VECTOR1,
     $   VECTOR2, R)
C
C     Set H = SCALE*H + C(1)*VECTOR1*VECTOR1' + C(2)*VECTOR2*VECTOR2',
C     for which there is room.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION DIAGONAL(N), T(N+1,*), SCALE, C(2), VECTOR1(N),
     $   VECTOR2(N), R(240)
      INTEGER J, LAST
C
      LAST = INT(R(N_TERMS))
      IF (SCALE .NE. ONE) CALL LKSCAL(N, SCALE, DIAGONAL)
      DO J = 1, LAST
         T(N+1,J) = SCALE*T(N+1,J)
      END DO
      DO J = 1, 2
         IF (C(J) .NE. ZERO) THEN
            LAST = LAST + 1
            IF (J .EQ. 1) CALL LKCOPY(N, VECTOR1, T(1,LAST))
            IF (J .EQ. 2) CALL LKCOPY(N, VECTOR2, T(1,LAST))
            T(N+1,LAST) = C(J)
         END IF
      END DO
      R(N_TERMS) = DBLE(LAST)
      END

      SUBROUTINE LK_TERMS_ISOLATE(N, M, DIAGONAL, T, I, H_II)
C
C     Clear row and column I, but for the diagonal element H_II.
C
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      INTEGER N, M, I
      DOUBLE PRECISION DIAGONAL(N), T(N+1,*), H_II
      INTEGER J
C
      DO J = 1, M
         T(I,J) = ZERO
      END DO
      DIAGONAL(I) = H_II
      END

      SUBROUTINE LK_TERMS_FOLD(N, H, DIAGONAL, T, R)
C
C     Fold the terms into packed H, in order, and eight in one pass.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N
      DOUBLE PRECISION H(*), DIAGONAL(N), T(N+1,*), R(240)
      INTEGER COLUMN, I, J, LAST, P
      DOUBLE PRECISION C(8)
C
      CALL LKFILL((N*(N + 1))/2, ZERO, H)
      DO COLUMN = 1, N
         H((COLUMN*(COLUMN + 1))/2) = DIAGONAL(COLUMN)
      END DO
      DO J = 1, INT(R(N_TERMS)), 8
         LAST = MIN(J + 7, INT(R(N_TERMS)))
         DO COLUMN = 1, N
            I = (COLUMN*(COLUMN - 1))/2 + 1
            DO P = J, LAST
               C(P-J+1) = T(N+1,P)*T(COLUMN,P)
               IF (LAST .LT. J + 7)
     $            CALL LK_ADD_MULTIPLE(COLUMN, C(P-J+1), T(1,P), H(I))
            END DO
            IF (LAST .EQ. J + 7) THEN
               CALL LKLCOL(COLUMN, T(1,J), T(1,J+1), T(1,J+2), T(1,J+3),
     $            T(1,J+4), T(1,J+5), T(1,J+6), T(1,J+7), C, H(I))
            END IF
         END DO
      END DO
      R(LISTED) = ZERO
      R(N_TERMS) = ZERO
      END
