C     Small operations on vectors and scalars.  Sums run in index order.

      DOUBLE PRECISION FUNCTION LKDOT(N, A, B)
C     Return A'B.
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION A(N), B(N)
      LKDOT = 0D0
      DO 10 I = 1, N
         LKDOT = LKDOT + A(I)*B(I)
   10 CONTINUE
      END

      DOUBLE PRECISION FUNCTION LKNORM(N, A)
C     Return the Euclidean norm.
      IMPLICIT NONE
      INTEGER N
      DOUBLE PRECISION A(N), LKDOT
      EXTERNAL LKDOT
      LKNORM = SQRT(LKDOT(N, A, A))
      END

      DOUBLE PRECISION FUNCTION LKAMAX(N, A)
C     Return the largest magnitude in a vector without NaN.
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION A(N)
      LKAMAX = 0D0
      DO 10 I = 1, N
         LKAMAX = MAX(LKAMAX, ABS(A(I)))
   10 CONTINUE
      END

      SUBROUTINE LKCOPY(N, A, Y)
C     Set Y = A.
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION A(N), Y(N)
      DO 10 I = 1, N
         Y(I) = A(I)
   10 CONTINUE
      END

      SUBROUTINE LKSCAL(N, C, Y)
C     Multiply Y by C.
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION C, Y(N)
      DO 10 I = 1, N
         Y(I) = C*Y(I)
   10 CONTINUE
      END

      SUBROUTINE LKMULT(N, C, A, Y)
C     Set Y = C*A.
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION C, A(N), Y(N)
      DO 10 I = 1, N
         Y(I) = C*A(I)
   10 CONTINUE
      END

      SUBROUTINE LKCOMB(N, CA, A, CB, B, Y)
C     Set Y = CA*A + CB*B.
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION CA, A(N), CB, B(N), Y(N)
      DO 10 I = 1, N
         Y(I) = CA*A(I) + CB*B(I)
   10 CONTINUE
      END

      LOGICAL FUNCTION LKSAME(N, A, B)
C     Tell whether A = B.
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION A(N), B(N)
      LKSAME = .FALSE.
      DO 10 I = 1, N
         IF (A(I) .NE. B(I)) RETURN
   10 CONTINUE
      LKSAME = .TRUE.
      END

      LOGICAL FUNCTION LKVFIN(N, A)
C     Tell whether every element is finite.
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION A(N)
      LOGICAL LKFIN
      EXTERNAL LKFIN
      LKVFIN = .FALSE.
      DO 10 I = 1, N
         IF (.NOT. LKFIN(A(I))) RETURN
   10 CONTINUE
      LKVFIN = .TRUE.
      END

      LOGICAL FUNCTION LKFIN(T)
C     Tell whether T is neither infinite nor NaN.
      IMPLICIT NONE
      INCLUDE 'codes.inc'
      DOUBLE PRECISION T
      LKFIN = ABS(T) .LE. BIG
      END

      DOUBLE PRECISION FUNCTION LKCLIP(T, LOWER, UPPER)
C     Return T moved into [LOWER, UPPER].  NaN goes to LOWER; what MIN
C     and MAX do with it varies between compilers.
      IMPLICIT NONE
      DOUBLE PRECISION T, LOWER, UPPER
      LKCLIP = LOWER
      IF (T .GE. LOWER) LKCLIP = T
      IF (LKCLIP .GT. UPPER) LKCLIP = UPPER
      END

      DOUBLE PRECISION FUNCTION LKCBRT(A)
C     Return the cube root of A .GE. 0, by exact scaling into [1, 8) and
C     six Newton steps.  Library cube roots differ in the last bit.
      IMPLICIT NONE
      DOUBLE PRECISION A, B, SCALE, T
      LOGICAL LKFIN
      EXTERNAL LKFIN
      INTEGER I
      LKCBRT = A
      IF (.NOT. (A .GT. 0D0 .AND. LKFIN(A))) RETURN
      B = A
      SCALE = 1D0
   10 IF (B .GE. 8D0) THEN
         B = B/8D0
         SCALE = SCALE*2D0
         GO TO 10
      END IF
   20 IF (B .LT. 1D0) THEN
         B = B*8D0
         SCALE = SCALE/2D0
         GO TO 20
      END IF
      T = 1.5D0
      DO 30 I = 1, 6
         T = (2D0*T + B/(T*T))/3D0
   30 CONTINUE
      LKCBRT = SCALE*T
      END

      SUBROUTINE LKFILL(N, C, Y)
C     Set every element of Y to C.
      IMPLICIT NONE
      INTEGER N, I
      DOUBLE PRECISION C, Y(N)
      DO 10 I = 1, N
         Y(I) = C
   10 CONTINUE
      END

      DOUBLE PRECISION FUNCTION LKMAX(A, B)
C     Return B if it exceeds A, and else A, whichever is NaN.
      IMPLICIT NONE
      DOUBLE PRECISION A, B
      LKMAX = A
      IF (B .GT. A) LKMAX = B
      END

      DOUBLE PRECISION FUNCTION LKMIN(A, B)
C     Return B if it is less than A, and else A.
      IMPLICIT NONE
      DOUBLE PRECISION A, B
      LKMIN = A
      IF (B .LT. A) LKMIN = B
      END
