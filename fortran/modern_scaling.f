C     The modern preset's choices of scale.

      SUBROUTINE LKTYP(N, X, G, TYP, TOTAL)
C
C     Set each variable's typical size, from the start.  It is ABS(X),
C     or 1 for 0, unless so small a move would change F far less than
C     the other variables can: then X is small by accident and not by
C     its units.  TOTAL is the change in F from moves of these sizes.
C
      INTEGER N
      DOUBLE PRECISION X(N), G(N), TYP(N), TOTAL
      DOUBLE PRECISION LKCLIP
      EXTERNAL LKCLIP
      INTEGER I
      DOUBLE PRECISION EFFECT, SHARE, SIZE
C
      EFFECT = 0D0
      DO 10 I = 1, N
         EFFECT = MAX(EFFECT, ABS(G(I)*X(I)))
   10 CONTINUE
      TOTAL = 0D0
      DO 20 I = 1, N
         SIZE = ABS(X(I))
         SHARE = 1D0
         IF (SIZE .GT. 0D0) SHARE = 0.1D0
         IF (SIZE .LT. 1D0 .AND. EFFECT .GT. 0D0 .AND. G(I) .NE. 0D0)
     $      SIZE = LKCLIP(SHARE*(EFFECT/ABS(G(I))), SIZE, 1D0)
         TYP(I) = 1D0
         IF (SIZE .GT. 0D0) TYP(I) = SIZE
         TOTAL = TOTAL + ABS(G(I))*TYP(I)
   20 CONTINUE
      END

      DOUBLE PRECISION FUNCTION LKSIZE(X, TYP)
C
C     Return a variable's size, which never counts as less than a
C     thousandth of its typical size.  A large start need not mean a
C     large solution, so that floor stops at a thousandth.
C
      DOUBLE PRECISION X, TYP
      LKSIZE = MAX(ABS(X), 1D-3*MIN(TYP, 1D0))
      END

      DOUBLE PRECISION FUNCTION LKRLEN(N, S, X, TYP)
C
C     Return the largest change that S makes in a variable, relative to
C     its size.
C
      INTEGER N
      DOUBLE PRECISION S(N), X(N), TYP(N)
      DOUBLE PRECISION LKSIZE
      EXTERNAL LKSIZE
      INTEGER I
      DOUBLE PRECISION CHANGE
C
      LKRLEN = 0D0
      DO 10 I = 1, N
         CHANGE = ABS(S(I))/LKSIZE(X(I), TYP(I))
         IF (.NOT. CHANGE .LE. LKRLEN) LKRLEN = CHANGE
   10 CONTINUE
      END

      SUBROUTINE LKNEWH(SCALED, FIRST, N, X, G, TYP, SIZES, WEIGHT,
     $   HDIAG)
C
C     Set the diagonal of H for Step 4: 1, or if SCALED, in the units of
C     the variables.  The first step then changes none of them by more
C     than 0.8 of its size, so that none lands on zero.
C
      LOGICAL SCALED, FIRST
      INTEGER N
      DOUBLE PRECISION X(N), G(N), TYP(N), SIZES(N), WEIGHT(N), HDIAG(N)
      DOUBLE PRECISION LKCLIP, LKSIZE, LKAMAX
      EXTERNAL LKCLIP, LKSIZE, LKAMAX
      DOUBLE PRECISION ALIKE
      PARAMETER (ALIKE = 4D0)
      INTEGER I, J, NBELOW
      DOUBLE PRECISION LOW, MEDIAN, MIDDLE
C
      DO 10 I = 1, N
         HDIAG(I) = 1D0
   10 CONTINUE
      IF (.NOT. SCALED) RETURN
      DO 20 I = 1, N
         SIZES(I) = LKSIZE(X(I), TYP(I))
         IF (FIRST) SIZES(I) = TYP(I)
   20 CONTINUE
C
C     Move each size towards the median by up to ALIKE.  Small
C     differences are chance more often than units, and would only spoil
C     the conditioning.  Bisection on a logarithmic scale finds the
C     median well enough.
      MEDIAN = LKAMAX(N, SIZES)
      LOW = MEDIAN
      DO 30 I = 1, N
         LOW = MIN(LOW, SIZES(I))
   30 CONTINUE
      DO 50 J = 1, 16
         MIDDLE = SQRT(LOW)*SQRT(MEDIAN)
         NBELOW = 0
         DO 40 I = 1, N
            IF (SIZES(I) .LE. MIDDLE) NBELOW = NBELOW + 1
   40    CONTINUE
         IF (2*NBELOW .GT. N) THEN
            MEDIAN = MIDDLE
         ELSE
            LOW = MIDDLE
         END IF
   50 CONTINUE
      DO 60 I = 1, N
         WEIGHT(I) = LKCLIP(MEDIAN, SIZES(I)/ALIKE, SIZES(I)*ALIKE)
   60 CONTINUE
      CALL LKSTPD(N, G, WEIGHT, SIZES, 0.8D0, HDIAG)
      END

      SUBROUTINE LKPROB(NPROBE, N, X, G, TYP, STEEP, LENGTH, SIZES, S)
C
C     Set S for probe number NPROBE: a downhill step of this relative
C     LENGTH that owes nothing to H.  If there is none, set NPROBE to 0.
C
C     The first is the steepest descent in the variables' units.  Up to
C     three more each move one variable, whose slope has come down least
C     from the STEEPest that it has been: H may never have learnt that
C     variable's size.  STEEP is made negative for those that are used.
C
      INTEGER NPROBE, N
      DOUBLE PRECISION X(N), G(N), TYP(N), STEEP(N), LENGTH, SIZES(N),
     $   S(N)
      DOUBLE PRECISION LKSIZE
      EXTERNAL LKSIZE
      INTEGER I, J
      DOUBLE PRECISION MOST
C
      J = 0
      MOST = 1D-4
      DO 10 I = 1, N
         SIZES(I) = LKSIZE(X(I), TYP(I))
         S(I) = 0D0
         IF (ABS(G(I))/STEEP(I) .GT. MOST) THEN
            J = I
            MOST = ABS(G(I))/STEEP(I)
         END IF
   10 CONTINUE
      IF (NPROBE .EQ. 1) THEN
         CALL LKSTPD(N, G, SIZES, SIZES, LENGTH, S)
         DO 20 I = 1, N
            S(I) = -(S(I)*G(I))
   20    CONTINUE
      ELSE IF (NPROBE .LE. 4 .AND. J .GT. 0) THEN
         S(J) = -SIGN(LENGTH*MAX(SIZES(J), 1D0), G(J))
         STEEP(J) = -1D0
      ELSE
         NPROBE = 0
      END IF
      END

      SUBROUTINE LKSTPD(N, G, WEIGHT, SIZES, LENGTH, HDIAG)
C
C     Set HDIAG = C*WEIGHT**2, with C such that the step -HDIAG*G has
C     this LENGTH relative to SIZES.
C
      INTEGER N
      DOUBLE PRECISION G(N), WEIGHT(N), SIZES(N), LENGTH, HDIAG(N)
      INTEGER I
      DOUBLE PRECISION CHANGE, STEEP
C
      STEEP = 0D0
      DO 10 I = 1, N
         CHANGE = (ABS(G(I))*WEIGHT(I))*(WEIGHT(I)/SIZES(I))
         IF (CHANGE .GT. STEEP) STEEP = CHANGE
   10 CONTINUE
      IF (STEEP .EQ. 0D0) STEEP = LENGTH
      DO 20 I = 1, N
         HDIAG(I) = ((LENGTH/STEEP)*WEIGHT(I))*WEIGHT(I)
   20 CONTINUE
      END

      DOUBLE PRECISION FUNCTION LKCUBF(N, F, G, F1, G1, DX, Y, ETA)
C
C     Return the factor on Y that turns Y'DX, the mean curvature over
C     the step, into the curvature at its end.  The cubic through both
C     values and both slopes gives that, if F fell by well over its
C     rounding.
C
      INTEGER N
      DOUBLE PRECISION F, G(N), F1, G1(N), DX(N), Y(N), ETA
      DOUBLE PRECISION LKCLIP, LKDOT
      EXTERNAL LKCLIP, LKDOT
      DOUBLE PRECISION YD
C
      LKCUBF = 1D0
      YD = LKDOT(N, Y, DX)
      IF (YD .GT. 0D0 .AND. F1 - F .GT. SQRT(ETA)*ABS(F)) LKCUBF =
     $   LKCLIP(((6D0*(F1 - F) + 2D0*LKDOT(N, DX, G1)) + 4D0*LKDOT(N,
     $   DX, G))/YD, 0.1D0, 10D0)
      END
