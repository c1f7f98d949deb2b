"""The one model of the error in F, and the changes in F that follow from it.

The differences, the search and the check all size themselves by it (fortran/modern_errors.f).
"""

from ..._base.options import EPS, Options
from .._parts.arithmetic import clip, cube_root, divide, root

# A gain within this many times the error in F is lost in it.
LOST = 3.0
# A second difference has an error of 2.4 grains, so below this many it shows nothing.
VISIBLE = 10.0
# The signal, in grains. The least leaves room above VISIBLE, and the most suits double precision.
LEAST_SIGNAL, MOST_SIGNAL = 40.0, 1e6
# A change of this many times the gain that the caller allows is well clear of it.
AMPLE = 30.0
# The gain that may be left, over the size of F, is this many times xtol.
F_PER_XTOL = 1e-3
# The limits on the size of F, in units of its fall or of 1. The least leaves x nine digits where F
# goes to 0, and the most keeps a gain of 1e-8 in sight beside any constant.
LEAST_SIZE, MOST_SIZE = 1e-7, 1e3
# A jump within this share of F's height counts as an error in F.
SMALL_JUMP = 1e-3
# A fit may miss by this many grains, since the miss adds up the errors of several values.
MISS_NOISE = 6.0
# A gain of this share of the tolerance cannot change the verdict.
SLIGHT_GAIN = 0.1
# A change of this share of F's height is of F's own order.
BLINDING = 0.1
# A variable's unit may be this many times its size. Noise would hide the slope along such a one.
MOST_REACH = 1e3
# A move by this share of its size keeps it well away from 0, where many an F is singular.
CLEAR_OF_ZERO = 0.45
# Within this share of each variable's size, F's rounding is much as it is at x.
NEARBY = 0.03
# A short step that raises F by this many times its size has met a wall, such as a penalty of 1e10.
# A straight line through 0 rises by only twice its size.
WALL_RISE = 3.0


class Errors:
    """F is wrong by ``f_precision`` of its size, or by a ``level`` that has been measured.

    ``measured_at`` is F when that was done. ``jump`` is the largest small jump that a parabola has
    met, since a table may miss those that are sparse, and ``far_noise`` the largest error that a
    leap has met. ``f0`` is F at the start, and ``relief`` is about how far F would have fallen
    from a worse one. F is ``random`` if its values at one point scatter by a fair share of it.
    """

    def __init__(self, options: Options) -> None:
        self.options, self.f0, self.level, self.measured_at = options, 0.0, 0.0, 0.0
        self.jump = self.far_noise = self.relief = 0.0
        self.random = False

    def grain(self, f: float) -> float:
        """Return the error to expect in a value near f."""
        return max(self.options.f_precision * abs(f), self.level)

    def is_imprecise(self) -> bool:
        """Tell whether the caller or a measurement says that F errs beyond double precision."""
        return self.level > 0.0 or self.options.f_precision > EPS

    def is_noisy(self, f: float) -> bool:
        """Tell whether that is what sets the tolerance."""
        return self.is_imprecise() and LOST * self.grain(f) > self.asked(f)

    def is_loud(self, f: float) -> bool:
        """Tell whether noise makes the signal of F's own order.

        Over steps so long a smooth F strays as much as a kink does, and may hide a whole dip.
        """
        return self.is_noisy(f) and self.signal(f) > BLINDING * self.height(f)

    def is_fragile(self, f: float) -> bool:
        """Tell whether a leap has met errors far beyond those near f. Moves then keep NEARBY."""
        return self.far_noise > VISIBLE * self.grain(f)

    def note_jump(self, size: float, f: float) -> None:
        """Keep a jump near the value f, if it is small."""
        if self.jump < size <= SMALL_JUMP * self.height(f):
            self.jump = size

    def note_fall(self, fall: float, f: float) -> None:
        """Forget the errors that a fall to f has left behind. Stairs may shrink with F."""
        if fall > VISIBLE * self.jump:
            self.jump = 0.0
        if fall > SMALL_JUMP * self.height(f):
            self.far_noise = 0.0

    def has_new_jump(self, f: float) -> bool:
        """Tell whether a jump has been met that no fit may miss by."""
        return self.jump > MISS_NOISE * self.grain(f)

    def is_stale(self, f: float) -> bool:
        """Tell whether noise that costs digits was measured when F was higher beyond that noise.

        Random noise may be so large a share of F that no fall could exceed it, so then any will do.
        """
        fall = 0.0 if self.random else LOST * self.level
        return self.level > AMPLE * self.asked(f) and self.measured_at - f > fall

    def adopt(self, level: float, f: float) -> None:
        """Take in a level that was measured at the value f.

        A line can miss some errors, so it lowers only a stale level. An F that is exactly 0 and has
        not fallen has no height, but its rounding shows its terms.
        """
        if self.random or self.is_stale(f):
            self.level = self.jump = 0.0
        self.level, self.measured_at = max(self.level, level, self.jump / LOST), f
        if not self.height(f):
            self.relief = min(self.level / EPS, 1.0)

    def is_wall(self, rise: float, f: float) -> bool:
        """Tell whether a short step from the value f, with this rise or NaN, has met a wall."""
        return not rise <= WALL_RISE * max(abs(self.f0), abs(f), 1.0)

    def fall(self, f: float) -> float:
        """Return F's fall so far. A start at the minimum has none, so the relief stands in."""
        return max(abs(self.f0 - f), self.relief)

    def asked(self, f: float) -> float:
        """Return the gain that the caller's tolerances allow to be left.

        For xtol, the size of F has limits, in units of its fall so far or else of 1. A large
        constant in F must not excuse a gain, and an F that goes to 0 must come to an end.
        """
        unit = min(self.fall(f), 1.0)
        size = clip(abs(f), LEAST_SIZE * unit, MOST_SIZE * unit)
        return max(self.options.ftol * abs(f), (F_PER_XTOL * self.options.xtol) * size)

    def tolerance(self, f: float) -> float:
        """Return the gain that may be left at a success."""
        return max(self.asked(f), LOST * self.grain(f))

    def height(self, f: float) -> float:
        """Return the change in F over which it is taken to be far from quadratic."""
        return self.fall(f) + min(abs(f), 1.0)

    def signal(self, f: float) -> float:
        """Return the change in F to aim for in measuring a curvature.

        It balances the grain against the third derivative. It also exceeds the tolerance well,
        so that a kink cannot hide within that. Where F goes to 0, it stays above the rounding of
        F's terms.
        """
        grain, height = self.grain(f), self.height(f)
        grains = clip(10.0 * cube_root(divide(height, grain)), LEAST_SIGNAL, MOST_SIGNAL)
        return max(grain * grains, AMPLE * max(self.asked(f), EPS * min(height, 1.0)), 1e-300)

    def reach(self, f: float, restarted: bool = False) -> float:
        """Return how many times its size a variable may move, in search of the signal.

        Noise hides a gentle slope, so under noise F is only flat if it is so far and wide. But an F
        that saturates is no parabola over such steps, so they are cut once a stall has restarted.
        """
        if self.is_fragile(f):
            return NEARBY
        if not self.is_noisy(f):
            return 1.0
        if restarted:
            return CLEAR_OF_ZERO
        return clip(MOST_REACH * root(divide(self.signal(f), self.height(f))), 1.0, MOST_REACH)
