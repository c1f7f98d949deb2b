C     Finding the length R(SIZE_H) of a step over which F changes by
C     enough: from R(SIZE_FAINT) to 30 times R(SIZE_AIM).

      SUBROUTINE LK_SIZER(FIRST_H, LEAST_H, MOST_H, AIM, FAINT, IW, R)
C
C     Begin to size a step, between these limits.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION FIRST_H, LEAST_H, MOST_H, AIM, FAINT
C
      R(SHORTEST) = LKMIN(LEAST_H, MOST_H)
      R(LONGEST) = MOST_H
      R(SIZE_H) = LKCLIP(FIRST_H, R(SHORTEST), MOST_H)
      R(SIZE_AIM) = AIM
      R(SIZE_FAINT) = FAINT
      R(SIZE_LOW) = ZERO
      R(SIZE_HIGH) = ZERO
      R(SIZE_EXCESS) = ZERO
      IW(SIZE_TRIES) = 0
      END

      SUBROUTINE LK_SIZER_FOR_SIGNAL(FIRST_H, LEAST_H, MOST_H, F, ROPT,
     $   IW, R)
C
C     Do so with the aim of the signal, where the value is F.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION ROPT(10), R(240)
      DOUBLE PRECISION FIRST_H, LEAST_H, MOST_H, F
      DOUBLE PRECISION LK_GRAIN, LK_SIGNAL
      EXTERNAL LK_GRAIN, LK_SIGNAL
      DOUBLE PRECISION SIGNAL
C
      SIGNAL = LK_SIGNAL(F, ROPT, R)
      CALL LK_SIZER(FIRST_H, LEAST_H, MOST_H, SIGNAL,
     $   MAX(FAINT_SHARE*SIGNAL, VISIBLE*LK_GRAIN(F, R)), IW, R)
      END

      SUBROUTINE LK_RESIZE(CHANGE, MAY_GROW, F, AGAIN, IW, R)
C
C     Take the CHANGE over the step, from the value F.  AGAIN tells
C     whether there is another step to try.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER IW(100)
      DOUBLE PRECISION R(240)
      LOGICAL MAY_GROW, AGAIN
      DOUBLE PRECISION CHANGE, F
      LOGICAL LK_IS_CLOSED
      DOUBLE PRECISION LK_GRAIN
      EXTERNAL LK_GRAIN, LK_IS_CLOSED
      DOUBLE PRECISION STEP, UNSEEN
C
      AGAIN = .FALSE.
      STEP = R(SIZE_H)
      IW(SIZE_TRIES) = IW(SIZE_TRIES) + 1
      IF (IW(SIZE_TRIES) .GE. MAX_SIZES) RETURN
      IF (.NOT. CHANGE .LE. AMPLE_SHARE*R(SIZE_AIM) .AND.
     $   STEP .GT. R(SHORTEST)) THEN
         R(SIZE_HIGH) = STEP
         R(SIZE_EXCESS) = CHANGE
         IF (CHANGE .LE. BIG) THEN
            STEP = STEP*
     $         LKCLIP(SQRT(R(SIZE_AIM)/CHANGE), MOST_RESIZE, ONE)
         ELSE
            STEP = STEP*RETREAT
         END IF
      ELSE IF (CHANGE .LT. R(SIZE_FAINT) .AND. MAY_GROW .AND.
     $   STEP .LT. R(LONGEST)) THEN
         R(SIZE_LOW) = STEP
         UNSEEN = MAX(LK_GRAIN(F, R), MOST_RESIZE*R(SIZE_AIM))
         STEP = STEP*SQRT(R(SIZE_AIM)/MAX(CHANGE, UNSEEN))
      ELSE
         RETURN
      END IF
      IF (LK_IS_CLOSED(R)) THEN
         IF (R(SIZE_H) .EQ. R(SIZE_LOW)) RETURN
         STEP = R(SIZE_LOW)
      ELSE IF (R(SIZE_LOW) .GT. ZERO .AND. R(SIZE_HIGH) .GT. ZERO) THEN
         STEP = SQRT(R(SIZE_LOW))*SQRT(R(SIZE_HIGH))
      END IF
      R(SIZE_H) = LKCLIP(STEP, R(SHORTEST), R(LONGEST))
      AGAIN = .TRUE.
      END

      LOGICAL FUNCTION LK_IS_GENTLE(GAP, N, ROPT, VEC, IW, R)
C
C     Tell whether the GAP between F a step ahead and a step behind lets
C     a parabola's step grow.  Under noise the signal may be more than
C     F's whole amplitude.  So a difference that has gone beyond NEARBY
C     is then long enough as soon as its slope shows.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100)
      DOUBLE PRECISION ROPT(10), VEC(N,*), R(240)
      DOUBLE PRECISION GAP
      LOGICAL LK_IS_NOISY
      DOUBLE PRECISION LK_GRAIN, LK_LONGEST_STEP
      EXTERNAL LK_GRAIN, LK_IS_NOISY, LK_LONGEST_STEP
C
      LK_IS_GENTLE = GAP .LT. R(SIZE_AIM)
      IF (LK_IS_GENTLE .AND. GAP .GT. VISIBLE*LK_GRAIN(R(FX), R) .AND.
     $   IW(FIT_FOR) .EQ. FOR_SLOPE .AND. LK_IS_NOISY(R(FX), ROPT, R))
     $   LK_IS_GENTLE = .NOT. R(SIZE_H) .GT. LK_LONGEST_STEP(VEC(1,HG),
     $   VEC(1,W), NEARBY, .FALSE., N, VEC, R)
      END

      LOGICAL FUNCTION LK_IS_LONG(R)
C
C     Tell whether the step is far longer than a well-scaled F would
C     need.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
C
      LK_IS_LONG = R(SIZE_H) .GE. LONG*R(LONGEST)
      END

      LOGICAL FUNCTION LK_IS_TINY(R)
C
C     Tell whether the step is so short that F should be all but
C     straight over it.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
C
      LK_IS_TINY = R(SIZE_H) .LT. TINY_STEP*R(SHORTEST)
      END

      LOGICAL FUNCTION LK_KEEPS_SIZE(CHANGE, R)
C
C     Tell whether the CHANGE over a tiny step is as large as over one
C     twice as long, as only a jump's is.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      DOUBLE PRECISION CHANGE
      LOGICAL LK_IS_TINY
      EXTERNAL LK_IS_TINY
C
      LK_KEEPS_SIZE = ABS(CHANGE - R(SIZE_EXCESS)) .LT.
     $   SAME_SIZE*R(SIZE_EXCESS) .AND. LK_IS_TINY(R) .AND.
     $   2D0*R(SIZE_H) .LE. R(SIZE_HIGH)
      END

      LOGICAL FUNCTION LK_IS_CLOSED(R)
C
C     Tell whether the change leaps from too little to too much.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
C
      LK_IS_CLOSED = R(SIZE_HIGH) .GT. ZERO .AND.
     $   R(SIZE_HIGH) .LT. 2D0*R(SIZE_LOW)
      END

      DOUBLE PRECISION FUNCTION LK_JUMP(R)
C
C     Return the size of such a leap, or 0.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      DOUBLE PRECISION R(240)
      LOGICAL LK_IS_CLOSED
      EXTERNAL LK_IS_CLOSED
C
      LK_JUMP = ZERO
      IF (LK_IS_CLOSED(R) .AND. R(SIZE_EXCESS) .LE. BIG)
     $   LK_JUMP = R(SIZE_EXCESS)
      END
