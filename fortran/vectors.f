C     Small operations on vectors and scalars.  Sums run in index order.

      DOUBLE PRECISION FUNCTION VINNER(N, A, B)
C     Return A'B.
      INTEGER N, I
      DOUBLE PRECISION A(N), B(N)
      VINNER = 0D0
      DO 10 I = 1, N
         VINNER = VINNER + A(I)*B(I)
   10 CONTINUE
      END

      DOUBLE PRECISION FUNCTION VNORM(N, A)
C     Return the Euclidean norm.
      INTEGER N
      DOUBLE PRECISION A(N), VINNER
      EXTERNAL VINNER
      VNORM = SQRT(VINNER(N, A, A))
      END

      DOUBLE PRECISION FUNCTION VLARGE(N, A)
C     Return the largest magnitude in a vector without NaN.
      INTEGER N, I
      DOUBLE PRECISION A(N)
      VLARGE = 0D0
      DO 10 I = 1, N
         VLARGE = MAX(VLARGE, ABS(A(I)))
   10 CONTINUE
      END

      SUBROUTINE VCOPY(N, A, Y)
C     Set Y = A.
      INTEGER N, I
      DOUBLE PRECISION A(N), Y(N)
      DO 10 I = 1, N
         Y(I) = A(I)
   10 CONTINUE
      END

      SUBROUTINE VSCALE(N, C, Y)
C     Multiply Y by C.
      INTEGER N, I
      DOUBLE PRECISION C, Y(N)
      DO 10 I = 1, N
         Y(I) = C*Y(I)
   10 CONTINUE
      END

      SUBROUTINE VMULT(N, C, A, Y)
C     Set Y = C*A.
      INTEGER N, I
      DOUBLE PRECISION C, A(N), Y(N)
      DO 10 I = 1, N
         Y(I) = C*A(I)
   10 CONTINUE
      END

      SUBROUTINE VCOMB(N, CA, A, CB, B, Y)
C     Set Y = CA*A + CB*B.
      INTEGER N, I
      DOUBLE PRECISION CA, A(N), CB, B(N), Y(N)
      DO 10 I = 1, N
         Y(I) = CA*A(I) + CB*B(I)
   10 CONTINUE
      END

      LOGICAL FUNCTION VEQUAL(N, A, B)
C     Tell whether A = B.
      INTEGER N, I
      DOUBLE PRECISION A(N), B(N)
      VEQUAL = .FALSE.
      DO 10 I = 1, N
         IF (A(I) .NE. B(I)) RETURN
   10 CONTINUE
      VEQUAL = .TRUE.
      END

      LOGICAL FUNCTION VFINIT(N, A)
C     Tell whether every element is finite.
      INTEGER N, I
      DOUBLE PRECISION A(N)
      LOGICAL ISREAL
      EXTERNAL ISREAL
      VFINIT = .FALSE.
      DO 10 I = 1, N
         IF (.NOT. ISREAL(A(I))) RETURN
   10 CONTINUE
      VFINIT = .TRUE.
      END

      LOGICAL FUNCTION ISREAL(T)
C     Tell whether T is neither infinite nor NaN.
      DOUBLE PRECISION T
      ISREAL = ABS(T) .LE. 1.7976931348623157D308
      END

      DOUBLE PRECISION FUNCTION CLIPTO(T, LOWER, UPPER)
C     Return T moved into [LOWER, UPPER].  NaN goes to LOWER; what MIN
C     and MAX do with it varies between compilers.
      DOUBLE PRECISION T, LOWER, UPPER
      CLIPTO = LOWER
      IF (T .GE. LOWER) CLIPTO = T
      IF (CLIPTO .GT. UPPER) CLIPTO = UPPER
      END

      DOUBLE PRECISION FUNCTION CUROOT(A)
C     Return the cube root of A .GE. 0, by exact scaling into [1, 8) and
C     six Newton steps.  Library cube roots differ in the last bit.
      DOUBLE PRECISION A, B, SCALE, T
      LOGICAL ISREAL
      EXTERNAL ISREAL
      INTEGER I
      CUROOT = A
      IF (.NOT. (A .GT. 0D0 .AND. ISREAL(A))) RETURN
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
      CUROOT = SCALE*T
      END
