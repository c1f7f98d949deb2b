C     The modern driver's state, by the phase that owns it, and its
C     codes.  The head of state.inc says how to read and change this.
C
C     == RESUME: a value that a phase waits for.  All are below TO_AIM,
C        and from AT_PROBE on a supplied gradient is wanted too
C     AT_ONE_SIDE  one for a difference with one step.
C     AT_FIT       one for a parabola.
C     AT_SAMPLE    one for a table that measures the noise.
C     AT_DISCARD   one that is not wanted.  A migration sets this when
C                  it cannot carry over the work under way.
C     AT_SPAN      one at the end of a wider table.
C     AT_REPEAT    the one at X1 again, before those tables.
C     AT_HALF      one that halves a leap.
C     AT_PROBE     one at an end of a probe.
C     AT_LEAD      one along a lead.
C     AT_BEST      the best of those, again.
C     AT_WALL      one on the wall of a curved valley.
C     AT_EDGE      one across a plateau.
C     AT_LIFTED    one with the held variables moved inwards.
C     AT_VET       one that tests the first differences.
C     AT_MARGIN    one on a bound that may need a margin, or just
C                  inside.
      INTEGER AT_ONE_SIDE, AT_FIT, AT_SAMPLE, AT_DISCARD, AT_SPAN,
     $   AT_REPEAT, AT_HALF, AT_PROBE, AT_LEAD, AT_BEST, AT_WALL,
     $   AT_EDGE, AT_LIFTED, AT_VET, AT_MARGIN
      PARAMETER (AT_ONE_SIDE = 5, AT_FIT = 6, AT_SAMPLE = 7,
     $   AT_DISCARD = 8, AT_SPAN = 9, AT_REPEAT = 10, AT_HALF = 11,
     $   AT_PROBE = 12, AT_LEAD = 13, AT_BEST = 14, AT_WALL = 15,
     $   AT_EDGE = 16, AT_LIFTED = 17, AT_VET = 18, AT_MARGIN = 19)
C
C     == RESUME: a phase that runs next, with no need of the caller
C     TO_AIM           choose a direction again, at the same iterate.
C     TO_STEP          step along it.
C     TO_USE_GRADIENT  go on with the phase that asked for a gradient.
C     TO_REGRADE       take the iterate's gradient again.
C     TO_FIT           ask for a parabola's next value.
C     TO_USE_FIT       go on with the phase that asked for a parabola.
C     TO_STALL         try the stall's next remedy.
C     TO_USE_NOISE     act on the noise that has been measured.
C     TO_OUTWARDS      try a step on from a far iterate.
C     TO_FIRST_STAGE   begin the check's first stage.
C     TO_SOLVE         take the check's next direction.
C     TO_LEARN         learn from its probe.
C     TO_SEEK_EDGES    try the next variable that may be on a plateau.
C     TO_CONCLUDE      act on a check that found no lower point.
C     TO_ACCEPT        take the step that a search found.
C     TO_MOVE_ASIDE    move to the lower point that a check found.
      INTEGER TO_AIM, TO_STEP, TO_USE_GRADIENT, TO_REGRADE, TO_FIT,
     $   TO_USE_FIT, TO_STALL, TO_USE_NOISE, TO_FIRST_STAGE, TO_SOLVE,
     $   TO_LEARN, TO_SEEK_EDGES, TO_CONCLUDE, TO_OUTWARDS, TO_ACCEPT,
     $   TO_MOVE_ASIDE
      PARAMETER (TO_AIM = 21, TO_STEP = 22, TO_USE_GRADIENT = 23,
     $   TO_REGRADE = 24, TO_FIT = 25, TO_USE_FIT = 26, TO_STALL = 27,
     $   TO_USE_NOISE = 28, TO_FIRST_STAGE = 29, TO_SOLVE = 30,
     $   TO_LEARN = 31, TO_SEEK_EDGES = 32, TO_CONCLUDE = 33,
     $   TO_OUTWARDS = 34, TO_ACCEPT = 35, TO_MOVE_ASIDE = 36)
C
C     == VEC: the columns of VEC, which follows the matrix in W
C     DIAG        the diagonal of G, the inverse of H.
C     X1          the iterate, from one direction until the next step.
C     G1          its gradient.
C     S           the direction -H*G1.  In the check, H*U.
C     U           the paper's U.  In the check, the residual.
C     Z           the paper's Z.  In the check, the units of U.
C     V           the paper's V, and then an update's first vector for
C                 H.
C     W           the paper's W, and then an update's first vector for
C                 G.  Between updates, a line along which values are
C                 taken.
C     DX          the last change in X, or work space.
C     Y           the last change in the gradient, or work space.
C     HY          H*Y, and then an update's second vector for H.
C     GD          G*DX, and then an update's second vector for G.  In a
C                 stall, the step that met trouble.
C     HG          H times the gradient.  Between updates, the point that
C                 a line goes through, or work space.
C     SPANS       each axis's last step for a central difference.
C     CURVATURES  the curvature that this measured.  With a supplied
C                 gradient, SPANS is 0 and this is the steepest slope so
C                 far.
      INTEGER DIAG, X1, G1, S, U, Z, V, W, DX, Y, HY, GD, HG, SPANS,
     $   CURVATURES
      PARAMETER (DIAG = 1, X1 = 2, G1 = 3, S = 4, U = 5, Z = 6, V = 7,
     $   W = 8, DX = 9, Y = 10, HY = 11, GD = 12, HG = 13, SPANS = 14,
     $   CURVATURES = 15)
C
C     == VEC: the columns that only a run with bounds has
C     LOWER     the lower bounds.
C     UPPER     the upper bounds.
C     HELD      1 for a variable that is held on a bound, and else 0.
C     TRUE_G    the gradient at the iterate, with the held slopes.
C     LATEST_G  the same, wherever it was last taken.  While a slope is
C               asked for just inside a bound, the gradient on it.
      INTEGER LOWER, UPPER, HELD, TRUE_G, LATEST_G
      PARAMETER (LOWER = 16, UPPER = 17, HELD = 18, TRUE_G = 19,
     $   LATEST_G = 20)
C
C     == R: the metric
C     PENDING(3)  the factor on H and the weights of V and HY, in an
C                 update that waits for the next product.  The factor is
C                 0 if none does.
C     LISTED      1 while H is a diagonal and a list of terms.
C     N_TERMS     how many terms there are.
C     MAX_TERMS   how many there is room for.
      INTEGER PENDING, LISTED, N_TERMS, MAX_TERMS
      PARAMETER (PENDING = 160, LISTED = 163, N_TERMS = 164,
     $   MAX_TERMS = 165)
C
C     == IW: the run
C     DIFFERENCED  1 once adaptive differences have taken over from what
C                  the caller chose.
C     NUDGED       1 while a gradient is taken just inside the bounds.
      INTEGER DIFFERENCED, NUDGED
      PARAMETER (DIFFERENCED = 45, NUDGED = 46)
C
C     == R: the run
C     NUDGED_F  F on those bounds.
      INTEGER NUDGED_F
      PARAMETER (NUDGED_F = 166)
C
C     == IW: the step
C     LESSONS   how many trials this iteration has learnt from.
C     OFF_LINE  1 if the last step counts as no multiple of S.
      INTEGER LESSONS, OFF_LINE
      PARAMETER (LESSONS = 47, OFF_LINE = 48)
C
C     == IW: margins
C     CREDIT      1 once a search has met a wall on a bound.  While
C                 bounds are then tried, it gains 1 for each that gets a
C                 margin, and loses 1 for each other.
C     MARGIN_VAR  the variable whose bound is being tried.
C     MARGINS     how many margins inside that bound the point is.
      INTEGER CREDIT, MARGIN_VAR, MARGINS
      PARAMETER (CREDIT = 95, MARGIN_VAR = 96, MARGINS = 97)
C
C     == IW: the Wolfe search
C     MAY_LEARN  1 if a first trial that overshoots may be a lesson.
C     NOISY      1 if the expected gain is within R(HIDDEN).
C     SETTLING   1 if the trial repeats R(LO), for want of better.
      INTEGER MAY_LEARN, NOISY, SETTLING
      PARAMETER (MAY_LEARN = 49, NOISY = 50, SETTLING = 51)
C
C     == R: the Wolfe search
C     HIDDEN        the change in F that its errors could hide.
C     F_CEILING     the most that F may rise to in a noisy search.
C     LEAST_GAIN    the search fails rather than try for less than this.
C     FIRST_BEND    the multiple of S that just reaches a bound.
      INTEGER HIDDEN, F_CEILING, LEAST_GAIN, FIRST_BEND
      PARAMETER (HIDDEN = 167, F_CEILING = 168, LEAST_GAIN = 169,
     $   FIRST_BEND = 170)
C
C     == IW: adaptive differences
C     KIND      how the gradient at hand was taken.
C     AXES      the column of VEC after which there is room for N axes,
C               or 0.
C     TURNED    1 while those axes are in use.
C     ROUGHEST  the axis along which R(ROUGH_SIZE) was met.
C     KINKED    1 if the last gradient met an irregularity that was no
C               jump.
      INTEGER KIND, AXES, TURNED, ROUGHEST, KINKED
      PARAMETER (KIND = 52, AXES = 53, TURNED = 54, ROUGHEST = 55,
     $   KINKED = 56)
C
C     == R: adaptive differences
C     ROUGH_SIZE  the worst irregularity that the last gradient met, or
C                 0.
      INTEGER ROUGH_SIZE
      PARAMETER (ROUGH_SIZE = 172)
C
C     == KIND: the values of IW(KIND)
C     FORWARD    short steps, sized by the diagonal of G.
C     CENTRAL    long steps, fitted to the curvature that they measure.
C     CORRECTED  those steps one way, less the bias of that curvature.
      INTEGER FORWARD, CENTRAL, CORRECTED
      PARAMETER (FORWARD = 0, CENTRAL = 1, CORRECTED = 2)
C
C     == R: the ruler
C     RULER_F  F at the last iterate.
      INTEGER RULER_F
      PARAMETER (RULER_F = 171)
C
C     == IW: the sizer
C     SIZE_TRIES  how many lengths it has tried.
      INTEGER SIZE_TRIES
      PARAMETER (SIZE_TRIES = 57)
C
C     == R: the sizer
C     SIZE_H       the length of the step, as a multiple of its line.
C     SHORTEST     the least that this may be.
C     LONGEST      the most.
C     SIZE_AIM     the change in F to aim for.
C     SIZE_FAINT   the least change that will do.
C     SIZE_LOW     a length that was too short, or 0.
C     SIZE_HIGH    a length that was too long, or 0.
C     SIZE_EXCESS  the change over that.
      INTEGER SIZE_H, SHORTEST, LONGEST, SIZE_AIM, SIZE_FAINT, SIZE_LOW,
     $   SIZE_HIGH, SIZE_EXCESS
      PARAMETER (SIZE_H = 173, SHORTEST = 174, LONGEST = 175,
     $   SIZE_AIM = 176, SIZE_FAINT = 177, SIZE_LOW = 178,
     $   SIZE_HIGH = 179, SIZE_EXCESS = 180)
C
C     == IW: a parabola
C     FIT_FOR     what it is for.
C     FIT_SIDE    how its line lies in the box.
C     FIT_VALUES  how many values it has at this step.
C     CUTS        how often the step has been cut to a third.
C     SLOW_CUTS   how many cuts have left over a fifth of the
C                 bend.
C     FIT_KINKED  1 if R(FIT_ROUGH) is no jump.
      INTEGER FIT_FOR, FIT_SIDE, FIT_VALUES, CUTS, SLOW_CUTS, FIT_KINKED
      PARAMETER (FIT_FOR = 58, FIT_SIDE = 59, FIT_VALUES = 60,
     $   CUTS = 61, SLOW_CUTS = 62, FIT_KINKED = 63)
C
C     == R: a parabola
C     FIT_F(3)   F a step ahead, a step behind, and at the centre.
C     FIT_ROUGH  the size of a jump, a kink or noise that no parabola
C                fits, or 0.
C     LOWER_T    a multiple of the line at which F was lower by more
C                than the tolerance, or 0.
C     LOWEST_F   the value that the next such point must be below.
C     LONG_TILT  the slope over the step before the last cut, or BIG if
C                that is of no use.
      INTEGER FIT_F, FIT_ROUGH, LOWER_T, LOWEST_F, LONG_TILT
      PARAMETER (FIT_F = 181, FIT_ROUGH = 185, LOWER_T = 186,
     $   LOWEST_F = 187, LONG_TILT = 184)
C
C     == FIT_FOR: the values of IW(FIT_FOR)
C     FOR_SLOPE  a central difference.
C     FOR_PROBE  a probe of the check.
C     FOR_BLAME  finding why the run has failed.
      INTEGER FOR_SLOPE, FOR_PROBE, FOR_BLAME
      PARAMETER (FOR_SLOPE = 0, FOR_PROBE = 1, FOR_BLAME = 2)
C
C     == FIT_SIDE: the values of IW(FIT_SIDE).  With 1 or -1, the line's
C        centre is that many steps from its point
C     CENTRED  the line is centred on its point.
C     MIXED    it is shifted into the box variable by variable.
      INTEGER CENTRED, MIXED
      PARAMETER (CENTRED = 0, MIXED = 2)
C
C     == IW: the noise
C     N_SAMPLES   how many values the table has so far.
C     WAS_COARSE  1 if many values of an earlier table were equal.
C     STAIRS      1 if F has changed by stairs in a table.
C     N_TABLES    how many tables this measurement has begun.
C     RANDOM      1 if F's values at one point scatter by a fair share
C                 of it.
      INTEGER N_SAMPLES, WAS_COARSE, STAIRS, N_TABLES, RANDOM
      PARAMETER (N_SAMPLES = 64, WAS_COARSE = 65, STAIRS = 66,
     $   N_TABLES = 67, RANDOM = 98)
C
C     == R: the noise
C     NOISE_LEVEL   the error in F that was measured, or 0.
C     NOISE_F       F when it was measured.
C     JUMP          the largest small jump in F that a parabola has met,
C                   or 0.
C     FAR_NOISE     the largest error that a leap has met, or 0.
C     RELIEF        about how far F would have fallen from a worse
C                   start, by the curvature that probes have measured.
C     NEW_LEVEL     the most that the tables of this measurement show.
C     SEEN          the size of the trouble that it is to explain.
C     TABLE_LENGTH  the table's length, as a multiple of its line.
C     TABLE_LIMIT   the most that this may be, unless the table is
C                   coarse.
C     SAMPLES(12)   its values.
      INTEGER NOISE_LEVEL, NOISE_F, JUMP, NEW_LEVEL, SEEN, TABLE_LENGTH,
     $   TABLE_LIMIT, SAMPLES, RELIEF, FAR_NOISE
      PARAMETER (NOISE_LEVEL = 188, NOISE_F = 189, JUMP = 190,
     $   NEW_LEVEL = 191, SEEN = 192, TABLE_LENGTH = 193,
     $   TABLE_LIMIT = 194, SAMPLES = 195, RELIEF = 212,
     $   FAR_NOISE = 226)
C
C     == IW: the stall.  Its counts begin anew when F falls to R(MARK)
C     IDLE         iterations since then, or since the last remedy.
C     REMEDY_DUE   1 if the next remedy is due, whatever H expects.
C     CHECKS       how many checks have been made.
C     RESTARTED    1 once H has been restarted.
C     UNEXPLAINED  1 once a probe has met trouble that is not noise.
C     IN_STALL     1 if the stall is what has the noise measured.
      INTEGER IDLE, REMEDY_DUE, CHECKS, RESTARTED, UNEXPLAINED, IN_STALL
      PARAMETER (IDLE = 68, REMEDY_DUE = 69, CHECKS = 70,
     $   RESTARTED = 72, UNEXPLAINED = 73, IN_STALL = 74)
C
C     == R: the stall
C     MARK      F when it last fell by more than the tolerance.
C     TROUBLE   how far F strayed from its model over the step GD, or 0.
C     EXPLORED  the largest trouble at which the noise has been
C               measured.
C     SIFTED    the same for R(ROUGH_SIZE).  A fall in F leaves it.
      INTEGER MARK, TROUBLE, EXPLORED, SIFTED
      PARAMETER (MARK = 207, TROUBLE = 208, EXPLORED = 209,
     $   SIFTED = 210)
C
C     == IW: the check
C     STAGE             what it is doing.
C     STAGE_DIRECTIONS  how many directions this stage has probed.
C     WARPS             over how many of them F was not quadratic.
C     SEEN_FLAT         1 if a probe could not bring F to bend.
C     WENT_FAR          1 if a probe was long.
C     VOID              1 if a probe is no evidence: a wall hid its bend
C                       or gain, or the differences missed its bend.
      INTEGER STAGE, STAGE_DIRECTIONS, WARPS, SEEN_FLAT, WENT_FAR,
     $   VOID
      PARAMETER (STAGE = 75, STAGE_DIRECTIONS = 76, WARPS = 77,
     $   SEEN_FLAT = 78, WENT_FAR = 87, VOID = 90)
C
C     == R: the check
C     TARGET      the size of residual that ends this stage.
C     MOST_GAIN   the largest gain along a probe.
C     TOTAL_GAIN  the sum of this stage's gains.
      INTEGER TARGET, MOST_GAIN, TOTAL_GAIN
      PARAMETER (TARGET = 211, MOST_GAIN = 213, TOTAL_GAIN = 214)
C
C     == STAGE: the values of IW(STAGE)
C     OUTWARDS     trying a step on from a far X1.
C     PATTERNLESS  solving the system with no pattern.
C     FOR_NEWTON   solving for the Newton step.
      INTEGER OUTWARDS, PATTERNLESS, FOR_NEWTON
      PARAMETER (OUTWARDS = 0, PATTERNLESS = 1, FOR_NEWTON = 2)
C
C     == IW: a probe of the check
C     PASS    which change in the gradient it is taking.
C     BEHIND  1 while it asks for a start behind X1.
C     WARPED  1 if F was not quadratic over it.
      INTEGER PASS, BEHIND, WARPED
      PARAMETER (PASS = 79, BEHIND = 80, WARPED = 81)
C
C     == R: a probe of the check
C     PROBE_T          its length, as a multiple of S.
C     PROBE_SLOPE      the slope of F over that step.
C     PROBE_CURVATURE  the step times Y.
C     START_F          F where the step starts.
C     LONG_BEND        the size of the curvature, before the step was
C                      shortened.
C     LONG_MISS        how far F then was from what the slopes predict.
      INTEGER PROBE_T, PROBE_SLOPE, PROBE_CURVATURE, START_F, LONG_BEND,
     $   LONG_MISS
      PARAMETER (PROBE_T = 215, PROBE_SLOPE = 216,
     $   PROBE_CURVATURE = 217, START_F = 218, LONG_BEND = 219,
     $   LONG_MISS = 220)
C
C     == PASS: the values of IW(PASS)
C     SIZING       that of a supplied gradient, while the step is sized.
C     A_THIRD      the same over a third of the step.
C     SHORTENED    the same over a much shorter step.
C     ONE_WAY      that of differences, over the step.
C     SECOND_HALF  minus half of that over the opposite step, once the
C                  first has been halved.
      INTEGER SIZING, A_THIRD, SHORTENED, ONE_WAY, SECOND_HALF
      PARAMETER (SIZING = 0, SHORTENED = 1, ONE_WAY = 2,
     $   SECOND_HALF = 4, A_THIRD = 5)
C
C     == IW: a lead
C     LEAD_WAY    1 while it is followed forwards, and -1 backwards.
C                 Along a valley, it counts the turns.
C     LEAD_TRIES  how many points have been asked for that way.
      INTEGER LEAD_WAY, LEAD_TRIES
      PARAMETER (LEAD_WAY = 82, LEAD_TRIES = 83)
C
C     == R: a lead
C     LEAD       a multiple of S at which F may be lower, or 0.
C     WORTH      the least fall that counts.
C     LEAD_T     the multiple that is being tried.
C     BEST_T     the best multiple so far, or 0.
C     BEST_F     the F that the next must be below.
      INTEGER LEAD, WORTH, LEAD_T, BEST_T, BEST_F
      PARAMETER (LEAD = 221, WORTH = 222, LEAD_T = 223, BEST_T = 224,
     $   BEST_F = 225)
C
C     == IW: a leap
C     AFTER_LEAP  the phase that follows if it is believed.
C     HALVINGS    how often it has been halved.
C     STRAYS      how many of those values have strayed.
C     SUSPECT     1 if F has risen over a half, or been level over a
C                 far one.
      INTEGER AFTER_LEAP, HALVINGS, STRAYS, SUSPECT
      PARAMETER (AFTER_LEAP = 91, HALVINGS = 92, STRAYS = 93,
     $   SUSPECT = 94)
C
C     == IW: a plateau.  A move across it also uses a lead's places
C     EDGE_VAR  the variable that is moved, or 0 while the check probes.
C     EDGES     how many this check has moved.
      INTEGER EDGE_VAR, EDGES
      PARAMETER (EDGE_VAR = 88, EDGES = 89)
C
C     == R: a plateau
C     LEVEL_T   the largest multiple of the move at which F was level.
C     HIGHER_T  the least at which it was higher.  Either may be 0.
C     LAST_T    the most that may be tried.
      INTEGER LEVEL_T, HIGHER_T, LAST_T
      PARAMETER (LEVEL_T = 234, HIGHER_T = 235, LAST_T = 236)
C
C     == IW: the verdict
C     SHAPE       what the last check made of the curvature.
C     DIRECTIONS  how many directions it probed.
C     POLISHED    1 once the step after a check that passed has been
C                 taken.
C     SEEN_BENT   1 once some probe of the run has shown a curvature.
      INTEGER SHAPE, DIRECTIONS, POLISHED, SEEN_BENT
      PARAMETER (SHAPE = 84, DIRECTIONS = 85, POLISHED = 86,
     $   SEEN_BENT = 71)
C
C     == R: the verdict
C     GAIN           the fall in F that is left, by H or by the check.
C     TOLERANCE      the gain that may be left.
C     ROUNDING       the most that rounding X1 could change F, along the
C                    lines probed since F last fell.
C     PASSED         the tolerance that a check has passed, or 0.
C     MILESTONES(3)  F the last three times that IW(K) was a power of 2.
      INTEGER GAIN, TOLERANCE, ROUNDING, PASSED, MILESTONES
      PARAMETER (GAIN = 227, TOLERANCE = 228, ROUNDING = 229,
     $   PASSED = 230, MILESTONES = 231)
C
C     == SHAPE: the values of IW(SHAPE)
C     UNCHECKED  there has been no check.
C     POSITIVE   the curvature is positive in every direction.
C     FLAT       in some direction F has none, and gains nothing.
C     SAMPLED    no probe found a gain, but they did not cover every
C                direction.
C     UNSETTLED  the probes could not be made, or left a slope
C                unexplained.
      INTEGER UNCHECKED, POSITIVE, FLAT, SAMPLED, UNSETTLED
      PARAMETER (UNCHECKED = 0, POSITIVE = 1, FLAT = 2, SAMPLED = 3,
     $   UNSETTLED = 4)
