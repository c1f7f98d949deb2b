C     The modern driver's state, by the phase that owns it, and its
C     codes.  The head of state.inc says how to read and change this.
C
C     The limits on the driver's loops:
C     MAX_LESSONS      trials that one iteration may learn from.
C     MAX_CHECKS       checks that a stall may begin in one iteration.
C     MAX_POLISH       steps that may polish the answer after a check.
C     MAX_SAMPLES      values in a measurement of the noise.
C     MAX_PROBE_TRIES  lengths that a probe may try.
C     MAX_LEAD_TRIES   points on a lead, after which F is unbounded.
      INTEGER MAX_LESSONS, MAX_CHECKS, MAX_POLISH, MAX_SAMPLES,
     $   MAX_PROBE_TRIES, MAX_LEAD_TRIES
      PARAMETER (MAX_LESSONS = 5, MAX_CHECKS = 3, MAX_POLISH = 6,
     $   MAX_SAMPLES = 10, MAX_PROBE_TRIES = 8, MAX_LEAD_TRIES = 30)
C
C     == RESUME: a value that a phase waits for.  All are below TO_AIM
C     AT_NOISE    one for measuring the noise.
C     AT_PROBE    one at an end of a probe.
C     AT_LEAD     one along a lead.
C     AT_DISCARD  one that is not wanted.  A migration sets this when it
C                 cannot carry over the search under way.
      INTEGER AT_NOISE, AT_PROBE, AT_LEAD, AT_DISCARD
      PARAMETER (AT_NOISE = 5, AT_PROBE = 6, AT_LEAD = 7,
     $   AT_DISCARD = 8)
C
C     == RESUME: a phase that runs next, with no need of the caller
C     TO_AIM           choose a direction again, at the same iterate.
C     TO_STEP          step along it.
C     TO_STALL         act on a failed search or a claim of convergence.
C     TO_CHECK         check such a claim.
C     TO_SOLVE         take the check's next direction.
C     TO_CONCLUDE      act on a check that found no lower point.
C     TO_USE_GRADIENT  go on with the phase that asked for a gradient.
      INTEGER TO_AIM, TO_STEP, TO_STALL, TO_CHECK, TO_SOLVE,
     $   TO_CONCLUDE, TO_USE_GRADIENT
      PARAMETER (TO_AIM = 21, TO_STEP = 22, TO_STALL = 23,
     $   TO_CHECK = 24, TO_SOLVE = 25, TO_CONCLUDE = 26,
     $   TO_USE_GRADIENT = 27)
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
C                 G.
C     DX          the last change in X, or work space.
C     Y           the last change in the gradient, or work space.
C     HY          H*Y, and then an update's second vector for H.
C     GD          G*DX, and then an update's second vector for G.
C     HG          H times the gradient, or work space.
C     SPANS       each variable's last step for a central difference.
C     CURVATURES  the curvature that this measured.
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
C     LATEST_G  the same, wherever it was last taken.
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
C     == IW: the step
C     IS_NEAR   1 if H puts the minimum close by.
C     LESSONS   how many trials this iteration has learnt from.
C     OFF_LINE  1 if the last step was no multiple of S.
      INTEGER IS_NEAR, LESSONS, OFF_LINE
      PARAMETER (IS_NEAR = 45, LESSONS = 46, OFF_LINE = 47)
C
C     == IW: the Wolfe search
C     MAY_LEARN  1 if a first trial that overshoots may be a lesson.
C     NOISY      1 if the expected gain is within R(HIDDEN).
C     SETTLING   1 if the trial repeats R(LO), for want of better.
      INTEGER MAY_LEARN, NOISY, SETTLING
      PARAMETER (MAY_LEARN = 48, NOISY = 49, SETTLING = 50)
C
C     == R: the Wolfe search
C     HIDDEN        the change in F that its errors could hide.
C     F_CEILING     the most that F may rise to in a noisy search.
C     FIRST_BEND    the multiple of S that just reaches a bound.
C     HIDDEN_SHARE  the share of F that cancellation could hide, or 0
C                   until the first search.
      INTEGER HIDDEN, F_CEILING, FIRST_BEND, HIDDEN_SHARE
      PARAMETER (HIDDEN = 166, F_CEILING = 167, FIRST_BEND = 168,
     $   HIDDEN_SHARE = 169)
C
C     == IW: adaptive differences
C     KIND           how the gradient at hand was taken.
C     NEEDS_CENTRAL  1 once forward differences will no longer do.
C     CENTRAL_TRIES  how many steps this central difference has tried.
C     GROWN          1 if one of them was longer than the one before.
C     JUMPS          1 if the last central differences met a jump in F.
C     MIRRORED       1 if a bound sends both steps the same way.
      INTEGER KIND, NEEDS_CENTRAL, CENTRAL_TRIES, GROWN, JUMPS, MIRRORED
      PARAMETER (KIND = 51, NEEDS_CENTRAL = 52, CENTRAL_TRIES = 53,
     $   GROWN = 54, JUMPS = 55, MIRRORED = 56)
C
C     == R: adaptive differences
C     BEND_BEFORE  the second difference before the step last shrank, or
C                  negative.
      INTEGER BEND_BEFORE
      PARAMETER (BEND_BEFORE = 170)
C
C     == KIND: the values of IW(KIND)
C     FORWARD    short steps, sized by the diagonal of G.
C     CENTRAL    long steps, fitted to the curvature that they measure.
C     CORRECTED  those steps one way, less the bias of that curvature.
      INTEGER FORWARD, CENTRAL, CORRECTED
      PARAMETER (FORWARD = 0, CENTRAL = 1, CORRECTED = 2)
C
C     == IW: the noise
C     N_SAMPLES  how many values the measurement has so far.
      INTEGER N_SAMPLES
      PARAMETER (N_SAMPLES = 57)
C
C     == R: the noise
C     NOISE_LEVEL  the error in F that was measured, or 0.
C     NOISE_F      F when it was measured.
C     SAMPLES(10)  the values of a measurement.
      INTEGER NOISE_LEVEL, NOISE_F, SAMPLES
      PARAMETER (NOISE_LEVEL = 171, NOISE_F = 172, SAMPLES = 173)
C
C     == IW: the stall
C     MEASURED  1 if this iteration has measured the noise.
C     CHECKS    how many checks this iteration has begun.
C     CHECKED   1 if the check has passed, here or close by.  Then
C               IW(NSHORT) counts the steps that polish the answer.
      INTEGER MEASURED, CHECKS, CHECKED
      PARAMETER (MEASURED = 58, CHECKS = 59, CHECKED = 60)
C
C     == IW: the check
C     SHAPE             what it has made of the curvature.
C     DIRECTIONS        how many directions it has probed.
C     STAGE             1 for the patternless system, 2 for Newton's.
C     STAGE_DIRECTIONS  how many directions this stage has probed.
C     SEEN_FLAT         1 if a probe could not bring F to bend.
C     CLAIM             what H had claimed when the check began.
      INTEGER SHAPE, DIRECTIONS, STAGE, STAGE_DIRECTIONS, SEEN_FLAT,
     $   CLAIM
      PARAMETER (SHAPE = 61, DIRECTIONS = 62, STAGE = 63,
     $   STAGE_DIRECTIONS = 64, SEEN_FLAT = 65, CLAIM = 66)
C
C     == R: the check
C     SIGNAL   the curvature DX'Y that a probe aims for.
C     WORTH    the least gain that counts.
C     TARGET   the size of residual that ends this stage.
C     DOUBTED  F when a check last called for a fresh H.
C     CLAIMED  the same, if the old H had put the minimum near.
      INTEGER SIGNAL, WORTH, TARGET, DOUBTED, CLAIMED
      PARAMETER (SIGNAL = 183, WORTH = 184, TARGET = 185, DOUBTED = 186,
     $   CLAIMED = 187)
C
C     == CLAIM: the values of IW(CLAIM)
C     CLAIMS_NOTHING    the check follows a failed search.
C     CLAIMS_NEAR       H had put the minimum near.
C     CLAIMS_VANISHING  and had put F there near 0.
      INTEGER CLAIMS_NOTHING, CLAIMS_NEAR, CLAIMS_VANISHING
      PARAMETER (CLAIMS_NOTHING = 0, CLAIMS_NEAR = 1,
     $   CLAIMS_VANISHING = 2)
C
C     == SHAPE: the values of IW(SHAPE)
C     UNCHECKED  there has been no check.
C     POSITIVE   the curvature is positive in every direction.
C     FLAT       in some direction F has none, and gains nothing.
C     SAMPLED    it is positive as far as the check could afford to
C                look.
C     UNSETTLED  the probes disagree, or could not be made.
      INTEGER UNCHECKED, POSITIVE, FLAT, SAMPLED, UNSETTLED
      PARAMETER (UNCHECKED = 0, POSITIVE = 1, FLAT = 2, SAMPLED = 3,
     $   UNSETTLED = 4)
C
C     == IW: a probe of the check
C     PROBE_TRIES  how many lengths it has tried.
C     MAY_GROW     1 until a length has proved too long.
C     BEHIND       1 while it asks for a start behind X1.
      INTEGER PROBE_TRIES, MAY_GROW, BEHIND
      PARAMETER (PROBE_TRIES = 67, MAY_GROW = 68, BEHIND = 69)
C
C     == R: a probe of the check
C     ENERGY    U'S, the curvature that H expects along S.
C     PROBE_T   the probe's length, as a multiple of S.
C     LONGEST   the most that this may be.
C     SHORTEST  the least.
      INTEGER ENERGY, PROBE_T, LONGEST, SHORTEST
      PARAMETER (ENERGY = 188, PROBE_T = 189, LONGEST = 190,
     $   SHORTEST = 191)
C
C     == IW: a lead, which is a step DX with no positive curvature
C     LEAD_TRIES  how many points along it have been asked for.
      INTEGER LEAD_TRIES
      PARAMETER (LEAD_TRIES = 70)
C
C     == R: a lead
C     LEAD_CURVATURE  DX'Y.
C     LEAD_FALL       the fall in F that one step DX promises.
C     WAY             1 to follow it downhill, and -1 the other way.
C     LEAD_T          the multiple of DX that is being tried.
C     BEST_T          the best multiple so far, or 0.
C     BEST_F          F there.
      INTEGER LEAD_CURVATURE, LEAD_FALL, WAY, LEAD_T, BEST_T, BEST_F
      PARAMETER (LEAD_CURVATURE = 192, LEAD_FALL = 193, WAY = 194,
     $   LEAD_T = 195, BEST_T = 196, BEST_F = 197)
C
C     == R: the verdict
C     GAIN           the fall in F that H expects.
C     MILESTONES(3)  F the last three times that IW(K) was a power of 2.
      INTEGER GAIN, MILESTONES
      PARAMETER (GAIN = 198, MILESTONES = 199)
C
C     == DISTANCE: how far H puts the minimum.  Each test is laxer
C     THERE   the gain is negligible.
C     SHORT   the step is negligible.
C     NEAR    it is time for the check.
C     ABOUT   a check still holds.
C     FAR     none of these.
      INTEGER THERE, SHORT, NEAR, ABOUT, FAR
      PARAMETER (THERE = 0, SHORT = 1, NEAR = 2, ABOUT = 3, FAR = 4)
