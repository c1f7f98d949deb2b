C     The places of the options in IOPT(20) and ROPT(10).  They are
C     public, so none may ever move.  QNOPTS describes each for users.
C     The head of state.inc says how to read the included files.
C
C     IOPT is full.  A new option of any type takes a free place in
C     ROPT, where older programs have 0, so 0 must mean its default.
C
C     == IOPT: the integers.  A switch is 0 or 1
C     MPHI    m, which chooses the formula for PHI.
C     MAXIT   maxiter, the limit on iterations.
C     MAXFEV  maxfev, the limit on evaluations.
C     HAVEG   the caller supplies the gradient.
C     DIFFS   differences: how to estimate it otherwise.
C     SEARCH  search: how to find a step.
C     RELTIV  relative: use the modern tests of convergence.
C     SCALED  scaling: size H at restarts and before updates.
C     CUBIC   cubic_correction: correct Y by the values of F.
C     GUARD   safeguards: use Step 18 in place of restarts.
C     ONEPAS  one_pass: pass over H only once in an iteration.
C     PERIOD  restart_period, in multiples of N, or 0 for none.
C     BOUND   ROPT(FLOWER) is a lower bound on F.
C     WARM    W begins with a matrix to start from.
C     REPORT  whether to pause after each iteration.
C     TRUSTS  accept convergence without the check.
C     BOXED   there are bounds.
C     ROOMY   the room for rank-one terms.
C     UNFOLD  leave the terms as they are when the caller sees H.
C     READNG  reading: which reading of the paper to follow.
      INTEGER MPHI, MAXIT, MAXFEV, HAVEG, DIFFS, SEARCH, RELTIV, SCALED,
     $   CUBIC, GUARD, ONEPAS, PERIOD, BOUND, WARM, REPORT, TRUSTS,
     $   BOXED, ROOMY, UNFOLD, READNG
      PARAMETER (MPHI = 1, MAXIT = 2, MAXFEV = 3, HAVEG = 4, DIFFS = 5,
     $   SEARCH = 6, RELTIV = 7, SCALED = 8, CUBIC = 9, GUARD = 10,
     $   ONEPAS = 11, PERIOD = 12, BOUND = 13, WARM = 14, REPORT = 15,
     $   TRUSTS = 16, BOXED = 17, ROOMY = 18, UNFOLD = 19, READNG = 20)
C
C     == ROPT: the reals
C     GTOL    gtol, the tolerance on the norm of the gradient.
C     XTOL    xtol, the tolerance on the step.
C     FTOL    ftol, the tolerance on F.
C     FLOWER  f_lower, a lower bound on F.
C     COSMIN  min_cosine, for the test of Step 20.
C     FPREC   f_precision, the relative precision of F.
      INTEGER GTOL, XTOL, FTOL, FLOWER, COSMIN, FPREC
      PARAMETER (GTOL = 1, XTOL = 2, FTOL = 3, FLOWER = 4, COSMIN = 5,
     $   FPREC = 6)
C
C     == DIFFS: the values of IOPT(DIFFS)
C     PRINTD  Stewart's differences, with Step 16 as printed.
C     MENDED  Stewart's differences, with Step 16 corrected.
C     ADAPT   adaptive differences.
      INTEGER PRINTD, MENDED, ADAPT
      PARAMETER (PRINTD = 1, MENDED = 2, ADAPT = 3)
C
C     == SEARCH: the values of IOPT(SEARCH)
C     GOLD    the paper's search, by Goldstein's conditions.
C     WOLF    the modern search, by Wolfe's conditions.
C     DOGLEG  a trust region with the double dog-leg.
      INTEGER GOLD, WOLF, DOGLEG
      PARAMETER (GOLD = 1, WOLF = 2, DOGLEG = 3)
C
C     == REPORT: the values of IOPT(REPORT)
C     SILENT  never pause.
C     EACH    pause after each iteration.
C     WITHH   pause, with the matrix in W up to date.
      INTEGER SILENT, EACH, WITHH
      PARAMETER (SILENT = 0, EACH = 1, WITHH = 2)
C
C     == READNG: the values of IOPT(READNG)
C     TEXT    follow the paper's text.
C     TABLES  follow its tables where they differ from the text.
C     EARLY   follow the constants that popt 0.1 had inferred.
      INTEGER TEXT, TABLES, EARLY
      PARAMETER (TEXT = 0, TABLES = 1, EARLY = 2)
