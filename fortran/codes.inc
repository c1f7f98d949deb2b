C     The constants and the codes that every program shares.  The head
C     of state.inc says how to read and change the included files.
C
C     EPS and EPS24 are the spacings of double and of single precision
C     at 1, and BIG is the largest finite number.
      DOUBLE PRECISION ZERO, ONE, EPS, EPS24, BIG
      PARAMETER (ZERO = 0D0, ONE = 1D0, EPS = 2.220446049250313D-16,
     $   EPS24 = 1.1920928955078125D-7, BIG = 1.7976931348623157D308)
C     MAXINT is the largest integer.  With more than MAXN variables an
C     index into W could exceed it.
      INTEGER MAXINT, MAXN
      PARAMETER (MAXINT = 2147483647, MAXN = 45000)
C
C     == METHOD: the update, and the form of the matrix
C     PRODCT  the product form of Section 4, H = SS'.
C     DAVIDN  Davidon's update, with projections.
C     DFP     the update of Davidon, Fletcher and Powell.
C     BFGS    the update of Broyden, Fletcher, Goldfarb and Shanno.
C     HOSHIN  Hoshino's update.
C     P49     POPT49, which keeps H.
C     P50     POPT50, which keeps the inverse of H as LDL'.
C     D75     Davidon's own algorithm of 1975, which keeps J, H = JJ'.
      INTEGER PRODCT, DAVIDN, DFP, BFGS, HOSHIN, P49, P50, D75
      PARAMETER (PRODCT = 1, DAVIDN = 2, DFP = 3, BFGS = 4, HOSHIN = 5,
     $   P49 = 49, P50 = 50, D75 = 75)
C
C     == TASK: what a stepper and its caller ask of each other
C     HALT    the caller ends the run.
C     START   the caller begins a run.
C     NEEDFG  the stepper needs F and G at X.
C     NEEDF   the stepper needs F alone.
C     PAUSED  X, F and G are a complete iterate.
C     DONE    the run is over.
      INTEGER HALT, START, NEEDFG, NEEDF, PAUSED, DONE
      PARAMETER (HALT = -1, START = 0, NEEDFG = 1, NEEDF = 2,
     $   PAUSED = 3, DONE = 4)
C
C     == INFO: why a run ended.  The first four are successes
C     BYGRAD  the norm of G is at most gtol.
C     BYF     F is within ftol of its lower bound.
C     BYSTEP  the last steps were within the tolerances.
C     ROUNDG  rounding, or noise in F, allows no further progress.
C     ITLIM   the limit on iterations was reached.
C     EVLIM   the limit on evaluations was reached.
C     NOSTEP  no step lowers F as G predicts.
C     UNBND   F seems to have no lower bound.
C     BADX0   F or G is not finite at the start.
C     WALL    the way down leads to where F or G is not finite.
C     ROUGH   F is too imprecise for the differences.
C     BELOW   F fell below its lower bound.
C     STOPPD  the caller ended the run.
C     KINK    F is not smooth.  The reference alone has a code 14.
C     UNSURE  the check could not show that X is a minimum.
      INTEGER BYGRAD, BYF, BYSTEP, ROUNDG, ITLIM, EVLIM, NOSTEP, UNBND,
     $   BADX0, WALL, ROUGH, BELOW, STOPPD, KINK, UNSURE
      PARAMETER (BYGRAD = 1, BYF = 2, BYSTEP = 3, ROUNDG = 4, ITLIM = 5,
     $   EVLIM = 6, NOSTEP = 7, UNBND = 8, BADX0 = 9, WALL = 10,
     $   ROUGH = 11, BELOW = 12, STOPPD = 13, KINK = 15, UNSURE = 16)
C
C     == RESUME: what a paused program waits for, in IW(RESUME)
C     ATNEW   nothing, for it has not begun.
C     ATX0    the value at the start.
C     ATDIFF  a value for a difference.
C     ATREP   nothing, for X is a complete iterate.
C     ATTRY   the value at a trial of the search.
      INTEGER ATNEW, ATX0, ATDIFF, ATREP, ATTRY
      PARAMETER (ATNEW = 0, ATX0 = 1, ATDIFF = 2, ATREP = 3, ATTRY = 4)
C
C     == AFTER: why a gradient is being estimated, in IW(AFTER)
C     FIRST   it is the first.
C     MOVED   X has moved.
C     REDONE  the last estimate at this X was not sharp enough.
C     PROBED  X is a probe of the modern check.
C     ONWALL  X is on the wall of a valley that the check follows.
      INTEGER FIRST, MOVED, REDONE, PROBED, ONWALL
      PARAMETER (FIRST = 1, MOVED = 3, REDONE = 4, PROBED = 5,
     $   ONWALL = 6)
C
C     == VERDCT: what a search and its caller tell each other
C     BEGIN   on entry, begin a search.
C     RETRY   on exit, evaluate at X.  On entry, the value has come.
C     ACCEPT  X is the next iterate.
C     GIVEUP  the search has failed.
C     LESSON  X is no iterate, but H can learn from it.
      INTEGER BEGIN, RETRY, ACCEPT, GIVEUP, LESSON
      PARAMETER (BEGIN = 0, RETRY = 1, ACCEPT = 2, GIVEUP = 3,
     $   LESSON = 4)
