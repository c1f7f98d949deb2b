C     The modern driver's state, by the phase that owns it, and its
C     codes.  The head of state.inc says how to read and change this.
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
C     TO_AIM    choose a direction again, at the same iterate.
C     TO_STEP   step along it.
C     TO_STALL  act on a failed search or a claim of convergence.
C     TO_CHECK  check such a claim.
      INTEGER TO_AIM, TO_STEP, TO_STALL, TO_CHECK
      PARAMETER (TO_AIM = 21, TO_STEP = 22, TO_STALL = 23,
     $   TO_CHECK = 24)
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
C     DX          the last change in X.
C     Y           the last change in the gradient.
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
      PARAMETER (IS_NEAR = 44, LESSONS = 45, OFF_LINE = 46)
C
C     == IW: the Wolfe search
C     MAY_LEARN  1 if a first trial that overshoots may be a lesson.
C     NOISY      1 if the expected gain is within R(HIDDEN).
C     SETTLING   1 if the trial repeats R(LO), for want of better.
      INTEGER MAY_LEARN, NOISY, SETTLING
      PARAMETER (MAY_LEARN = 47, NOISY = 48, SETTLING = 49)
C
C     == R: the Wolfe search
C     HIDDEN      the change in F that its errors could hide.
C     F_CEILING   the most that F may rise to in a noisy search.
C     FIRST_BEND  the multiple of S that just reaches a bound.
      INTEGER HIDDEN, F_CEILING, FIRST_BEND
      PARAMETER (HIDDEN = 166, F_CEILING = 167, FIRST_BEND = 168)
C
C     == IW: adaptive differences
C     KIND           how the gradient at hand was taken.
C     NEEDS_CENTRAL  1 once forward differences will no longer do.
C     CENTRAL_TRIES  how many steps this central difference has tried.
C     GROWN          1 if one of them was longer than the one before.
C     JUMPS          1 if the last central differences met a jump in F.
C     MIRRORED       1 if a bound sends both steps the same way.
      INTEGER KIND, NEEDS_CENTRAL, CENTRAL_TRIES, GROWN, JUMPS, MIRRORED
      PARAMETER (KIND = 50, NEEDS_CENTRAL = 51, CENTRAL_TRIES = 52,
     $   GROWN = 53, JUMPS = 54, MIRRORED = 55)
C
C     == R: adaptive differences
C     BEND_BEFORE  the second difference before the step last shrank, or
C                  negative.
      INTEGER BEND_BEFORE
      PARAMETER (BEND_BEFORE = 169)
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
      PARAMETER (N_SAMPLES = 56)
C
C     == R: the noise
C     NOISE_LEVEL  the error in F that was measured, or 0.
C     NOISE_F      F when it was measured.
C     SAMPLES(10)  the values of a measurement.
      INTEGER NOISE_LEVEL, NOISE_F, SAMPLES
      PARAMETER (NOISE_LEVEL = 170, NOISE_F = 171, SAMPLES = 172)
C
C     == IW: the stall
C     MEASURED  1 if this iteration has measured the noise.
C     CHECKS    how many checks this iteration has begun.
C     CHECKED   1 if the check has passed, here or close by.  Then
C               IW(NSHORT) counts the steps that polish the answer.
      INTEGER MEASURED, CHECKS, CHECKED
      PARAMETER (MEASURED = 57, CHECKS = 58, CHECKED = 59)
C
C     == IW: the check
C     SHAPE             what it has made of the curvature.
C     DIRECTIONS        how many directions it has probed.
C     STAGE             1 for the patternless system, 2 for Newton's.
C     STAGE_DIRECTIONS  how many directions this stage has probed.
C     SEEN_FLAT         1 if a probe could not bring F to bend.
C     CLAIM             1 if H had put the minimum near, and 2 if also
C                       at F = 0.
      INTEGER SHAPE, DIRECTIONS, STAGE, STAGE_DIRECTIONS, SEEN_FLAT,
     $   CLAIM
      PARAMETER (SHAPE = 60, DIRECTIONS = 61, STAGE = 62,
     $   STAGE_DIRECTIONS = 63, SEEN_FLAT = 64, CLAIM = 65)
C
C     == R: the check
C     SIGNAL   the curvature DX'Y that a probe aims for.
C     WORTH    the least gain that counts.
C     TARGET   the size of residual that ends this stage.
C     DOUBTED  F when a check last called for a fresh H.
C     CLAIMED  the same, if the old H had put the minimum near.
      INTEGER SIGNAL, WORTH, TARGET, DOUBTED, CLAIMED
      PARAMETER (SIGNAL = 182, WORTH = 183, TARGET = 184, DOUBTED = 185,
     $   CLAIMED = 186)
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
      PARAMETER (PROBE_TRIES = 66, MAY_GROW = 67, BEHIND = 68)
C
C     == R: a probe of the check
C     ENERGY    U'S, the curvature that H expects along S.
C     PROBE_T   the probe's length, as a multiple of S.
C     LONGEST   the most that this may be.
C     SHORTEST  the least.
      INTEGER ENERGY, PROBE_T, LONGEST, SHORTEST
      PARAMETER (ENERGY = 187, PROBE_T = 188, LONGEST = 189,
     $   SHORTEST = 190)
C
C     == IW: a lead, which is a step DX with no positive curvature
C     LEAD_TRIES  how many points along it have been asked for.
      INTEGER LEAD_TRIES
      PARAMETER (LEAD_TRIES = 69)
C
C     == R: a lead
C     LEAD_CURVATURE  DX'Y.
C     LEAD_FALL       the fall in F that one step DX promises.
C     WAY             1 to follow it downhill, and -1 the other way.
C     LEAD_T          the multiple of DX that is being tried.
C     BEST_T          the best multiple so far, or 0.
C     BEST_F          F there.
      INTEGER LEAD_CURVATURE, LEAD_FALL, WAY, LEAD_T, BEST_T, BEST_F
      PARAMETER (LEAD_CURVATURE = 191, LEAD_FALL = 192, WAY = 193,
     $   LEAD_T = 194, BEST_T = 195, BEST_F = 196)
C
C     == R: the verdict
C     GAIN           the fall in F that H expects.
C     MILESTONES(3)  F the last three times that IW(K) was a power of 2.
      INTEGER GAIN, MILESTONES
      PARAMETER (GAIN = 197, MILESTONES = 198)
C
C     == DISTANCE: how far H puts the minimum.  Each test is laxer
C     THERE   the gain is negligible.
C     SHORT   the step is negligible.
C     NEAR    it is time for the check.
C     ABOUT   a check still holds.
C     FAR     none of these.
      INTEGER THERE, SHORT, NEAR, ABOUT, FAR
      PARAMETER (THERE = 0, SHORT = 1, NEAR = 2, ABOUT = 3, FAR = 4)
