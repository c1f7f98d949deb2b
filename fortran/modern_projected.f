      SUBROUTINE LK_ALONG_PATH(TRIAL, N, X, VEC, IW, R, VERDICT)
C
C     Judge a TRIAL on the line's projection on the box, at or past its
C     first bend.  A sufficient fall is enough there, so one step can
C     meet many bounds.  Set VERDICT to ACCEPT, or else leave it, and if
C     the trial was past the bend set the next R(RHO).  The search comes
C     back by way of the bend itself, and before that is the usual one.
C
      IMPLICIT NONE
      INCLUDE 'modern.inc'
      INTEGER N, IW(100), VERDICT
      DOUBLE PRECISION TRIAL(3), X(N), VEC(N,*), R(240)
      LOGICAL LKGOOD, LK_IS_WALL
      EXTERNAL LKGOOD, LK_IS_WALL
      LOGICAL AT_BEND, FALLS, UNSEEN
      INTEGER I
      DOUBLE PRECISION CHANGE, PREDICTED, SHARE
C
      AT_BEND = R(RHO) .EQ. R(FIRST_BEND)
      PREDICTED = R(RHO)*R(SLOPE)
      IF (.NOT. AT_BEND) THEN
C        The step is no multiple of S, so mend the log too.
         PREDICTED = ZERO
         DO I = 1, N
            PREDICTED = PREDICTED + (X(I) - VEC(I,X1))*VEC(I,G1)
         END DO
         R(TRIALS + 4*(IW(NTRIAL) - 1) + 1) = PREDICTED
      END IF
      CHANGE = TRIAL(2) - R(F1)
      IF (LK_IS_WALL(CHANGE, R(F1), R)) IW(CREDIT) = 1
      FALLS = PREDICTED .LT. ZERO .AND.
     $   CHANGE .LE. USUAL_FALL*PREDICTED .AND. TRIAL(2) .LT. R(LO+1)
C     F cannot show the gain from a bound that is very close, and may be
C     noisier on it.
      UNSEEN = AT_BEND .AND. -PREDICTED .LE. R(HIDDEN) .AND.
     $   CHANGE .LE. VISIBLE*R(HIDDEN)
      IF (LKGOOD(TRIAL) .AND. (FALLS .OR. UNSEEN)) THEN
         VERDICT = ACCEPT
      ELSE IF (AT_BEND .OR. IW(NTRIAL) .GE. 4 .OR. R(LO) .NE. ZERO) THEN
         R(RHO) = R(FIRST_BEND)
      ELSE
         SHARE = LKCLIP(-PREDICTED/(2D0*(CHANGE - PREDICTED)), INSIDE,
     $      0.5D0)
         R(RHO) = LKMAX(SHARE*R(RHO), R(FIRST_BEND))
      END IF
      END
