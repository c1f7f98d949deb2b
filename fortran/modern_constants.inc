C     The modern driver's constants that have names.  Each has the same
C     name and value in popt/reference/_modern/.
C
C     The limits on its loops:
C     MAX_LESSONS    trials that one iteration may learn from.
C     STRICT_TRIALS  trials that must make a SUFFICIENT fall.  After
C                    them the slope is suspect, and USUAL_FALL will do.
C     MAX_CHECKS     checks before the stall's restart, and again after
C                    it.
C     MAX_WARPS      probes of a stage over which F may be other than
C                    quadratic, as conjugate gradients need it to be.
C     NOISY_WARPS    the same under noise, where they may still find the
C                    way along a curved valley.
C     MAX_STRIDES    tenfold steps along a lead: enough to carry X past
C                    where F counts as unbounded.
C     MAJORITY       the votes by which the hint of X's sizes must lose,
C                    since one variable's response can be small by
C                    chance.
C     MAX_DESCENTS   steps down from the wall of a valley.
C     MAX_SIZES      lengths that a sizer may try.
C     MAX_CUTS       cuts of a parabola's step to a third.
C     MAX_SLOW_CUTS  such cuts that are in vain.
C     MAX_SAMPLES    values in a table that measures the noise.
C     MAX_TABLES     tables in one measurement.
C     LONG_RUN       iterations after which the course of a run says
C                    something about F.
C     NOISY_LEADS    leads along a valley under noise, where the longest
C                    can pass the least point of the floor.
      INTEGER MAX_LESSONS, STRICT_TRIALS, MAX_CHECKS, MAX_WARPS,
     $   MAX_STRIDES, MAJORITY, MAX_DESCENTS, MAX_SIZES, MAX_CUTS,
     $   MAX_SLOW_CUTS, MAX_SAMPLES, MAX_TABLES, LONG_RUN, NOISY_WARPS,
     $   NOISY_LEADS
      PARAMETER (MAX_LESSONS = 5, STRICT_TRIALS = 8, MAX_CHECKS = 2,
     $   MAX_WARPS = 3, MAX_STRIDES = 40, MAJORITY = 2,
     $   MAX_DESCENTS = 3, MAX_SIZES = 20, MAX_CUTS = 20,
     $   MAX_SLOW_CUTS = 4, MAX_SAMPLES = 12, MAX_TABLES = 8,
     $   LONG_RUN = 32, NOISY_WARPS = 5, NOISY_LEADS = 3)
C
C     The error in F is its grain.  In grains:
C     LOST          a gain within this is lost in the error.
C     VISIBLE       a second difference has an error of 2.4, so below
C                   this it shows nothing.
C     LEAST_SIGNAL  the least signal, which leaves room above VISIBLE.
C     MOST_SIGNAL   the most, which suits double precision.
C     MARGIN        forward differences allow for this many times F's
C                   rounding, since many an F loses some digits.
      DOUBLE PRECISION LOST, VISIBLE, LEAST_SIGNAL, MOST_SIGNAL, MARGIN
      PARAMETER (LOST = 3D0, VISIBLE = 10D0, LEAST_SIGNAL = 40D0,
     $   MOST_SIGNAL = 1D6, MARGIN = 500D0)
C
C     A column of H costs a product.  A change of the active set takes
C     at most MOST_COLUMNS of them, and about COLUMN_BUDGET/N.
      INTEGER MOST_COLUMNS, COLUMN_BUDGET
      PARAMETER (MOST_COLUMNS = 20, COLUMN_BUDGET = 2000)
C
C     WALL_RISE  a short step that raises F by this many times its size
C                has met a wall, such as a penalty of 1D10.  A straight
C                line through 0 rises by only twice its size.
      DOUBLE PRECISION WALL_RISE
      PARAMETER (WALL_RISE = 3D0)
C
C     The tolerance:
C     AMPLE       a change of this many times the gain that the caller
C                 allows is well clear of it.
C     F_PER_XTOL  the gain that may be left, over the size of F, is this
C                 many times xtol.
C     LEAST_SIZE  the least size of F, in units of its fall or of 1.  It
C                 leaves X nine digits where F goes to 0.
C     MOST_SIZE   the most, which keeps a gain of 1D-8 in sight beside
C                 any constant.
      DOUBLE PRECISION AMPLE, F_PER_XTOL, LEAST_SIZE, MOST_SIZE
      PARAMETER (AMPLE = 30D0, F_PER_XTOL = 1D-3, LEAST_SIZE = 1D-7,
     $   MOST_SIZE = 1D3)
C
C     The verdict:
C     ZERO_SIZE     a variable at 0 counts as this share of its unit, or
C                   of the start's size.
C     RELIEF_STEP   a start that is off by this share of its size, or of
C                   1, is an ordinary one.
C     VANISHES      F is on its way to 0 if H expects it to lose this
C                   share, as it does at a root of any order.
C     FUTILE_GRAIN  a last step is futile if it would gain only this
C                   share of the grain,
C     FUTILE_ASKED  or this share of what the caller allows.
C     OUTGROWN      once X has grown this much, its rounding is all but
C                   the size of its start.
C     SINGLE_OUTGROWN
C                   in single precision this growth does that.
C     SWAMPED       noise of this share of F's height can then hide a
C                   fall as slow as a logarithm's.
C     CRAMPED       a valley is too narrow for doubles if rounding X
C                   changes F by this share of its height, which is
C                   close to the default tolerance.
C     BLINDING      a change of this share of the height is of F's own
C                   order.
C     UNSLOWED      F has not slowed if the last half or more of the run
C                   has made this share of its fall.
C     LEVELLING     F is levelling off if doubling any variable would
C                   add under this share to its fall.
      DOUBLE PRECISION ZERO_SIZE, VANISHES, FUTILE_GRAIN, FUTILE_ASKED,
     $   OUTGROWN, CRAMPED, BLINDING, UNSLOWED, LEVELLING, RELIEF_STEP,
     $   SINGLE_OUTGROWN, SWAMPED
      PARAMETER (ZERO_SIZE = 1D-3, VANISHES = 0.05D0,
     $   FUTILE_GRAIN = 0.03D0, FUTILE_ASKED = 1D-4, OUTGROWN = 1D12,
     $   CRAMPED = 1D-12, BLINDING = 0.1D0, UNSLOWED = 0.3D0,
     $   LEVELLING = 1D-3, RELIEF_STEP = 0.1D0, SINGLE_OUTGROWN = 1D6,
     $   SWAMPED = 0.01D0)
C
C     A parabola:
C     TINY_STEP     a step is tiny within this many times the shortest,
C                   which is about 1D-5 of X.
C     NOISY_TRIFLE  under noise the steps are long, so their slopes are
C                   only true with this share of the usual miss.
      DOUBLE PRECISION TINY_STEP, NOISY_TRIFLE
      PARAMETER (TINY_STEP = 1D3, NOISY_TRIFLE = 0.02D0)
C
C     The search:
C     SUFFICIENT  F must fall by this share of what its slope predicts,
C                 or a step could leap many periods of F, or far out on
C                 a plateau.
C     MOST_MOVE   where F is all but flat H is huge, and a step could
C                 leap far out on a plateau.  So a first trial moves no
C                 variable by more than this many times its size.
      DOUBLE PRECISION SUFFICIENT, MOST_MOVE
      PARAMETER (SUFFICIENT = 0.03D0, MOST_MOVE = 5D0)
C
C     The scale:
C     SHORTFALL    H is worth enlarging if it is too small by this
C                  factor.
C     MOST_GROWTH  it grows by at most this factor at once.
      DOUBLE PRECISION SHORTFALL, MOST_GROWTH
      PARAMETER (SHORTFALL = 2D0, MOST_GROWTH = 100D0)
C
C     A lead, and a plateau:
C     FAR_WORTH  far from X1, rounding too could make a fall.  So there
C                it must be this share of the signal.
C     NARROWEST  an edge is found to within this share of a move.  One
C                variable's move also stops that much short of its size,
C                since F is often singular at 0.
C     ACROSS     a flat probe is followed for this many times the size
C                of the variables that it moves, since it may meet the
C                edge at a slant.  No bend is followed further.
C     SINGLE_ETA a few roundings in single precision come to this share
C                of F.
C     FAR_GRAINS each move by X1's own size may add this multiple of
C                such an error.
C     BEND_LEAD  a probe that was cut short is followed this many times
C                as far.
C     LEAD_SHRINK
C                each further lead is this many times shorter.
C     FIRST_STAGE, NEXT_STAGE
C                noise hides the tails of a well, so a flat probe is
C                then followed in stages, from this share of the way and
C                growing by this factor.
      DOUBLE PRECISION FAR_WORTH, NARROWEST, ACROSS, SINGLE_ETA,
     $   FAR_GRAINS, BEND_LEAD, LEAD_SHRINK, FIRST_STAGE, NEXT_STAGE
      PARAMETER (FAR_WORTH = 0.1D0, NARROWEST = 1D-14, ACROSS = 4D0,
     $   SINGLE_ETA = 1D-6, FAR_GRAINS = 10D0, BEND_LEAD = 100D0,
     $   LEAD_SHRINK = 5D0, FIRST_STAGE = 0.04D0, NEXT_STAGE = 3D0)
C
C     The stall and the check:
C     CLAIM        it is time for the check when H puts the gain within
C                  this share of the tolerance.  H is seldom wrong by
C                  more, so the check seldom has to be made twice.
C     RESIDUAL     the residual that ends the first stage.  A hidden
C                  direction that lies along no axis escapes with about
C                  that probability.
C     NEWTON_RESIDUAL
C                  the second stage ends when its residual has fallen to
C                  this share.
C     LONG         a step is long if it is this share of the longest
C                  allowed.
C     FAR          a slope with no curvature is followed this many times
C                  further, in case the units are large.
C     SOFTER       a flat direction has emerged if its curvature is this
C                  far below what H expects.  A poor H alone seldom does
C                  that.
C     GROWN        or if the squares of the residual's elements have
C                  grown this much.
C     FAR_OUT      X is far out once it has grown this much.
C     STEEP        a slope is steep if, over a variable's size, it
C                  changes F by this many times the geometric mean of
C                  the tolerance and F's height.  That mean is the most
C                  that a well-scaled F leaves.
C     BEYOND_BIAS  the bias of a difference can make a gain of about
C                  twice the tolerance, but not of this many times.
C     LEAN         the gradient's part in the first stage's residual.
C                  It is less than any variable's own.
C     SHORTER      where F is not quadratic over a probe, a supplied
C                  gradient is read over this share of it.
C     NEWS         trouble calls for measuring the noise if it is this
C                  many times any before it.
C     SURVEY       the noise is also sought on the scale of this share
C                  of F's height, since trouble may show only a small
C                  part of it, as on one tooth of a saw.
C     SMALL_JUMP   a jump within this share of F's height counts as an
C                  error in F.
C     INEXACT      a gradient is inexact, and not wrong, if it errs by
C                  less than this share of the first.
      DOUBLE PRECISION CLAIM, RESIDUAL, NEWTON_RESIDUAL, LONG, FAR,
     $   SOFTER, GROWN, FAR_OUT, STEEP, LEAN, SHORTER, NEWS, SURVEY,
     $   SMALL_JUMP, INEXACT, BEYOND_BIAS
      PARAMETER (CLAIM = 0.1D0, RESIDUAL = 1D-3,
     $   NEWTON_RESIDUAL = 0.01D0, LONG = 0.01D0, FAR = 1D4,
     $   SOFTER = 1D6, GROWN = 1D3, FAR_OUT = 1D3, STEEP = 1D3,
     $   LEAN = 0.4D0, SHORTER = 1D0/30D0, NEWS = 10D0, SURVEY = 1D-6,
     $   SMALL_JUMP = 1D-3, INEXACT = 3D-4, BEYOND_BIAS = 10D0)
C
C     Judging a probe or a fit:
C     MISS_NOISE     a fit may miss by this many grains, since the miss
C                    adds up the errors of several values.
C     SLIGHT_GAIN    a gain of this share of the tolerance cannot change
C                    the verdict.
C     OUTWARD_STEP   far out, X first grows by this share.
C     OUTWARD_WORTH  the run goes on from there if F loses this share of
C                    its fall, since less may be only rounding.
C     MOST_BLUR      differences see a curvature if their error is under
C                    this share of it.
C     WARPED_MISS    F is not quadratic over a probe if it misses by
C                    this share of the curvature.
C     ROUGH_MISS     a quartic misses by a quarter, and a kink or a
C                    stair by a half.  This share lies between.
C     SLOW_CUT       a cut is in vain if it leaves this share of the
C                    bend.  A kink leaves a third, and a parabola a
C                    ninth.
C     ALL_NOISE      if the error in F proves this many times larger
C                    than was thought, the differences were all noise.
      DOUBLE PRECISION MISS_NOISE, SLIGHT_GAIN, OUTWARD_STEP,
     $   OUTWARD_WORTH, MOST_BLUR, WARPED_MISS,
     $   ROUGH_MISS, SLOW_CUT, ALL_NOISE
      PARAMETER (MISS_NOISE = 6D0, SLIGHT_GAIN = 0.1D0,
     $   OUTWARD_STEP = 1D-3, OUTWARD_WORTH = 1D-6, MOST_BLUR = 0.3D0,
     $   WARPED_MISS = 0.1D0, ROUGH_MISS = 0.3D0,
     $   SLOW_CUT = 0.2D0, ALL_NOISE = 1D6)
C
C     Measuring the noise:
C     LOUD_REACH    noise too large for a small jump must go by whole
C                   stairs, or persist over a line of this share, since
C                   the steep edge of a plateau would pass for it.
C     MOST_NARROWER, NARROWER
C                   the factor on the length of a table that is too
C                   smooth to show any noise lies between these.
C     WIDER         the least factor on one that is too short.
C     EXPLAINS      noise explains trouble of this many times its level,
C                   since trouble is a sum of several errors.
C     WIDEST        any noise behind some trouble has shown, once a
C                   table spans this many times as much.
C     STAIR_NOISE   the standard deviation of rounding to whole numbers.
C     LEAST_WOBBLE  noise bends a table both ways, by more than this
C                   share of its level.  A kink does not.
C     LIKE_KNOWN    two tables of the same noise can differ by this
C                   factor, since errors on a short line are alike.
C     UNSEEN_NOISE  a table that looks smooth may hide noise of this
C                   share of its span.
C     SCATTER       F is random if its values at one point scatter by
C                   this share of it.  Less noise changes little along a
C                   line, and may not be all of F's error.
      DOUBLE PRECISION NARROWER, WIDER, EXPLAINS, WIDEST, SCATTER,
     $   STAIR_NOISE, LEAST_WOBBLE, UNSEEN_NOISE, LOUD_REACH,
     $   MOST_NARROWER, LIKE_KNOWN
      PARAMETER (NARROWER = 0.15D0, WIDER = 4D0,
     $   EXPLAINS = 30D0, WIDEST = 300D0, STAIR_NOISE = 0.29D0,
     $   LEAST_WOBBLE = 0.1D0, UNSEEN_NOISE = 1D-3, LOUD_REACH = 1D-5,
     $   MOST_NARROWER = 1D-3, LIKE_KNOWN = 5D0, SCATTER = 1D-3)
C
C     The trials of a search:
C     USUAL_FALL
C         the usual share of the predicted fall, which also serves past
C         a bound.
C     FLATTENED
C         a step is long enough once the slope has eased to this share.
C     OVERSHOOT
C         where F cannot show a fall, the slope may turn upwards by this
C         share.  A parabola has then still fallen.
C     LEAST_STRETCH, MOST_STRETCH
C         a trial that was too short is stretched by a factor between
C         these.
C     INSIDE, MOST_INSIDE, DEEPEST_CUT
C         a guess stays between the first two shares of its bracket, so
C         that the bracket shrinks.  Until a trial has fallen, slopes
C         may cut it to the third.
C     CLOSED
C         a bracket is closed once its width is this share of the step.
C     PARABOLIC
C         a trial is on a parabola if the slopes account for F to this
C         share of its bend.
C     NEAR_ENOUGH
C         without slopes, a trial within this share of its parabola's
C         minimum has nine tenths of the gain.
C     STRAIGHT, CLIFF_TRIALS
C         F is all but straight if a trial is only this share of the way
C         to that minimum.  Up to this many trials then seek the cliff.
C     LONG_STRETCH, LEVELLED
C         F has levelled off if a stretch by over the first factor cuts
C         its mean slope to the second share.
C     SLIGHTEST
C         a search gives up when its gain would be this share of the
C         tolerance.
C     REACH_BOUND
C         a bound within this many times the trial is worth reaching.
C         That includes a bound of 0 after a first step.
      INTEGER CLIFF_TRIALS
      DOUBLE PRECISION USUAL_FALL, FLATTENED, OVERSHOOT, LEAST_STRETCH,
     $   MOST_STRETCH, INSIDE, MOST_INSIDE, DEEPEST_CUT, CLOSED,
     $   PARABOLIC, NEAR_ENOUGH, STRAIGHT, SLIGHTEST, REACH_BOUND,
     $   LONG_STRETCH, LEVELLED
      PARAMETER (USUAL_FALL = 1D-4, FLATTENED = 0.9D0,
     $   OVERSHOOT = 0.8D0, LEAST_STRETCH = 2D0, MOST_STRETCH = 100D0,
     $   INSIDE = 0.1D0, MOST_INSIDE = 0.9D0, DEEPEST_CUT = 0.01D0,
     $   CLOSED = 0.01D0, PARABOLIC = 0.03D0, NEAR_ENOUGH = 0.3D0,
     $   STRAIGHT = 0.2D0, CLIFF_TRIALS = 15, SLIGHTEST = 0.01D0,
     $   REACH_BOUND = 1.3D0, LONG_STRETCH = 3D0, LEVELLED = 0.3D0)
C
C     The units, and a fresh H:
C     NEARLY_QUADRATIC, SPARE_GROWTH
C         F looks quadratic if its curvature changes by under this share
C         over a step.  H then grows by this much more, so that it
C         seldom has to again.
C     LEAST_CUBIC, MOST_CUBIC
C         the limits on the factor on y, beyond which the cubic is no
C         guide.
C     DUST
C         a response, or a fall in F, of this share of the whole may be
C         only rounding.
C     BY_SLOPE, BY_CHANGE
C         a unit may exceed what g shows by the first factor, and what y
C         shows by the second, since y is the firmer evidence.
C     BY_CHANCE
C         chance alone seldom puts one of n responses below this share
C         of the usual one, divided by n.
C     FIRST_STEP
C         a first step moves no variable by more than this share of its
C         size, so none lands on zero.
C     NARROW_BOX
C         bounds within this many times a variable's size may be the
C         better guide to it.
C     MOST_PROMISE
C         a first step promises a fall of at most this many times |F|.
      DOUBLE PRECISION NEARLY_QUADRATIC, SPARE_GROWTH, LEAST_CUBIC,
     $   MOST_CUBIC, DUST, BY_SLOPE, BY_CHANGE, BY_CHANCE, FIRST_STEP,
     $   NARROW_BOX, MOST_PROMISE
      PARAMETER (NEARLY_QUADRATIC = 0.01D0, SPARE_GROWTH = 4D0,
     $   LEAST_CUBIC = 0.1D0, MOST_CUBIC = 10D0, DUST = 1D-8,
     $   BY_SLOPE = 1D3, BY_CHANGE = 10D0, BY_CHANCE = 0.1D0,
     $   FIRST_STEP = 0.8D0, NARROW_BOX = 30D0, MOST_PROMISE = 100D0)
C
C     The ruler:
C     UNIT_RANGE
C         a unit is within this factor of the response, which is only a
C         rough guide: F is far gentler along a valley than across it.
C     SHORT_REACH
C         a move of up to this share of the size is short.  Noise is
C         what persists over so short a line, since a longer one could
C         sample a periodic F so thinly that it looks like noise.
C     TINY
C         a variable at 0 counts as this share of its unit, where a step
C         must keep clear of rounding.
C     CLEAR_OF_SIZE, CLEAR_OF_ROUNDING
C         the shortest step, over the size of a variable and over its
C         value.  They leave it half its digits, and at least four.
C     HALF_ROOM
C         two steps of this share of the room stay inside a box,
C         rounding and all.
C     NUDGE
C         a slope that is not finite on a bound is taken this share of
C         the variable's size inside it.
      DOUBLE PRECISION UNIT_RANGE, SHORT_REACH, TINY, CLEAR_OF_SIZE,
     $   CLEAR_OF_ROUNDING, HALF_ROOM, NUDGE
      PARAMETER (UNIT_RANGE = 30D0, SHORT_REACH = 0.01D0,
     $   TINY = 1D-8, CLEAR_OF_SIZE = 1D-8, CLEAR_OF_ROUNDING = 1D-12,
     $   HALF_ROOM = 0.49D0, NUDGE = 1D-10)
C
C     Sizing a step:
C     FAINT_SHARE, AMPLE_SHARE
C         a change between these multiples of the aim will do, so few
C         sizes have to be tried.
C     MOST_RESIZE, RETREAT
C         one resizing trusts a change to this share of the aim, and
C         cuts a step to no less.  It cuts to the second share where F
C         is not finite.
C     SAME_SIZE
C         two changes are the same within this share.  At a kink, half
C         the step gives only half.
      DOUBLE PRECISION FAINT_SHARE, AMPLE_SHARE, MOST_RESIZE, RETREAT,
     $   SAME_SIZE
      PARAMETER (FAINT_SHARE = 0.01D0, AMPLE_SHARE = 30D0,
     $   MOST_RESIZE = 1D-6, RETREAT = 0.01D0, SAME_SIZE = 0.3D0)
C
C     Differences:
C     FIRST_SPAN, NO_SIZE
C         the first central step, over a variable's size, balances the
C         errors of a precise F.  A value below the second tells nothing
C         of that size.
C     ROUGH_AIM
C         at the start a rough curvature will do, so the aim is this
C         much wider and the first guess seldom has to change.
C     MOST_LONGER
C         the last curvature lengthens a step by at most this factor,
C         since it may be only rounding.
C     FORWARD_SPAN
C         a forward step may be this share of the variable, even where
C         the central one was shorter.
C     VET_SHARE
C         this share of the first central steps is about as long as a
C         forward one.
C     CLEARLY
C         a change of this many grains shows F clearly.  Over many
C         steps, noise alone may just be visible.
      DOUBLE PRECISION FIRST_SPAN, NO_SIZE, ROUGH_AIM, MOST_LONGER,
     $   FORWARD_SPAN, VET_SHARE, CLEARLY
      PARAMETER (FIRST_SPAN = 1D-5, NO_SIZE = 1D-10, ROUGH_AIM = 1D3,
     $   MOST_LONGER = 1D3, FORWARD_SPAN = 1D-7, VET_SHARE = 1D-3,
     $   CLEARLY = 20D0)
C
C     Confirming a parabola:
C     MISS_COST, TRIFLE
C         a fit may miss by this share of the slope that would gain the
C         tolerance, and by this share of the change in F.
C     CONE_MISSES
C         a cone misses by a ninth of its bend, so it can fit while that
C         is within this multiple of what is allowed.
C     CUBIC_MISSES
C         a cubic term misses by 0.3 of its size.  One above this many
C         times the miss allowed is not real, nor is one above the bend.
C     BELOW_SHORTEST
C         cuts may go down to this share of the shortest step.
      DOUBLE PRECISION MISS_COST, TRIFLE, CONE_MISSES, CUBIC_MISSES,
     $   BELOW_SHORTEST
      PARAMETER (MISS_COST = 0.1D0, TRIFLE = 1D-3, CONE_MISSES = 20D0,
     $   CUBIC_MISSES = 6D0, BELOW_SHORTEST = 1D-3)
C
C     A probe:
C     SMOOTH_FALL, TAIL_FALL
C         over the shorter step a parabola's curvature falls to 0.001,
C         and a kink's to 0.03.  The first share lies between.  Over a
C         long step the second allows for an exponential's tail.
C     BIASED_FALL
C         over a third of the step, the miss of a wrong slope falls to a
C         third, and a smooth F's to 0.04.  This share lies between.
C         Under noise, the shorter step could show neither.
C     SHORT_FAINT
C         a curvature over the shorter step counts from this share of
C         the aim, well below a quartic's.
C     NEARLY_AIM
C         a probe must reach this share of its aim, since a kink or an
C         inflection shows only well above the tolerance.  By values,
C         this share of the gain allowed counts as no curvature.
C     MISSED_BEND
C         differences have missed a bend if their Y is wrong about it by
C         this share.
      DOUBLE PRECISION SMOOTH_FALL, TAIL_FALL, BIASED_FALL, SHORT_FAINT,
     $   NEARLY_AIM, MISSED_BEND
      PARAMETER (SMOOTH_FALL = 0.01D0, TAIL_FALL = 0.1D0,
     $   BIASED_FALL = 0.15D0, SHORT_FAINT = 1D-9, NEARLY_AIM = 0.3D0,
     $   MISSED_BEND = 0.7D0)
C
C     The held variables:
C     LIFT, LIFT_MISS
C         each one's move should raise F by the first share of the
C         signal.  F may miss their sum by the second share of one such
C         rise, so that a slope that is really 0 would show.
C     TURNING
C         a slope is slight if a fall of this many times the tolerance
C         could turn it.  Each variable that is freed makes the probes
C         harder to fit into the box.
C     MARGINAL
C         a bound this close to a whole number is a margin, as 1D-8 is
C         for 0.
C     MARGIN_GAIN, MARGIN_SHARE
C         by its slope, a margin that a bound is given hides the first
C         share of the gain that is allowed.  A slope that is slight now
C         may grow, so the margin is also under the second share of the
C         way to the bound.
C     LEAST_MARGIN
C         below this a margin has too few digits, and even log X can
C         seem to settle.
      DOUBLE PRECISION LIFT, LIFT_MISS, TURNING, MARGINAL, MARGIN_GAIN,
     $   MARGIN_SHARE, LEAST_MARGIN
      PARAMETER (LIFT = 0.5D0, LIFT_MISS = 0.5D0, TURNING = 10D0,
     $   MARGINAL = 1D-5, MARGIN_GAIN = 1D-3, MARGIN_SHARE = 1D-8,
     $   LEAST_MARGIN = 1D-300)
C
C     Patience:
C     IDLE_GRADIENTS, IDLE_DIFFERENCES
C         iterations that may pass with no fall in F.  Supplied
C         gradients are cheap, and get 2n more.
      INTEGER IDLE_GRADIENTS, IDLE_DIFFERENCES
      PARAMETER (IDLE_GRADIENTS = 10, IDLE_DIFFERENCES = 5)
C
C     The cost of the check:
C     SPARE_PROBES, LEAST_PROBES
C         a stage may make this many probes beyond two rounds of n,
C         which rounding can call for.  Past the second number, it may
C         cost only half as much as the run.
      INTEGER SPARE_PROBES, LEAST_PROBES
      PARAMETER (SPARE_PROBES = 4, LEAST_PROBES = 30)
C
C     The reach, over a variable's size:
C     MOST_REACH
C         its unit may be this many times that.  Noise would hide the
C         slope along such a one.
C     CLEAR_OF_ZERO
C         this keeps it well away from 0, where many an F is singular.
C     NEARBY
C         within this, F's rounding is much as it is at X1.
      DOUBLE PRECISION MOST_REACH, CLEAR_OF_ZERO, NEARBY
      PARAMETER (MOST_REACH = 1D3, CLEAR_OF_ZERO = 0.45D0,
     $   NEARBY = 0.03D0)
C
C     A leap:
C     SURPRISE
C         a search has leapt if F falls by this many times what its
C         slope promised.
C     SHORT_RUN
C         for this many iterations a run may still be gathering speed.
C     GRADUAL
C         a fall is gradual once its steepest part has been narrowed
C         down to this share of it.
C     STRAY
C         a value strays if it is this share of the drop away from both
C         ends and from their mean.
C     FIRST_HALVINGS, MAX_HALVINGS, MAX_STRAYS
C         F loses its digits over a stretch that the first number of
C         halvings finds.  The second uses up a double's.  A smooth F
C         strays only while they pass the scale of its features.  The
C         third number allows for a leap over 1D5 periods.
      DOUBLE PRECISION SURPRISE, GRADUAL, STRAY
      INTEGER SHORT_RUN, FIRST_HALVINGS, MAX_HALVINGS, MAX_STRAYS
      PARAMETER (SURPRISE = 5D0, GRADUAL = 0.03D0,
     $   STRAY = 0.05D0, SHORT_RUN = 4, FIRST_HALVINGS = 10,
     $   MAX_HALVINGS = 50, MAX_STRAYS = 20)
C
C     Stairs:
C     MOST_STAIRS, SAME_GAP, WHOLE_STAIRS
C         gaps of up to this many stairs can be told from a slope.  Each
C         stair is true to the second share, so their count is whole to
C         the third.
      DOUBLE PRECISION MOST_STAIRS, SAME_GAP, WHOLE_STAIRS
      PARAMETER (MOST_STAIRS = 1D3, SAME_GAP = 1D-6,
     $   WHOLE_STAIRS = 1D-3)
