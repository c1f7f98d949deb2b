"""Finding the length of a step over which F changes by enough (fortran/modern_sizer.f)."""

import math

from .._parts.arithmetic import clip, divide, root
from .._parts.records import Point
from .errors import VISIBLE, Errors

MAX_SIZES = 20
# A step is long if it is this share of the longest allowed.
LONG = 0.01
# It is tiny within this many times the shortest, which is about 1e-5 of x.
TINY_STEP = 1e3
# A change between these multiples of the aim will do, so few sizes have to be tried.
FAINT_SHARE, AMPLE_SHARE = 0.01, 30.0
# One resizing trusts a change to this share of the aim, and cuts a step to no less. It cuts to the
# second share where F is not finite.
MOST_RESIZE, RETREAT = 1e-6, 0.01
# Two changes are the same within this share. At a kink, half the step gives only half.
SAME_SIZE = 0.3


class Sizer:
    """Adjusts a step ``h`` until the change over it is from ``faint`` to well above ``aim``.

    ``low`` was too short and ``high`` too long, with a change of ``excess``. Either may be 0.
    A step beyond ``nearby`` is long enough as soon as its slope shows.
    """

    def __init__(
        self, h: float, shortest: float, longest: float, aim: float, faint: float, grain: float
    ) -> None:
        self.shortest, self.longest = min(shortest, longest), longest
        self.h = clip(h, self.shortest, longest)
        self.aim, self.faint, self.grain = aim, faint, grain
        self.low, self.high, self.excess, self.tries = 0.0, 0.0, 0.0, 0
        self.nearby = math.inf

    @classmethod
    def for_signal(
        cls, h: float, shortest: float, longest: float, errors: Errors, at: Point
    ) -> "Sizer":
        """Return one that aims for the signal."""
        signal, grain = errors.signal(at.f), errors.grain(at.f)
        return cls(h, shortest, longest, signal, max(FAINT_SHARE * signal, VISIBLE * grain), grain)

    def resize(self, change: float, may_grow: bool = True) -> bool:
        """Take the change over ``h``. Return whether there is another ``h`` to try."""
        h, self.tries = self.h, self.tries + 1
        if self.tries >= MAX_SIZES:
            return False
        if not change <= AMPLE_SHARE * self.aim and h > self.shortest:
            self.high, self.excess = h, change
            h *= clip(root(self.aim / change), MOST_RESIZE, 1.0) if change < math.inf else RETREAT
        elif change < self.faint and may_grow and h < self.longest:
            self.low = h
            h *= root(divide(self.aim, max(change, self.grain, MOST_RESIZE * self.aim)))
        else:
            return False
        if self.is_closed():
            if self.h == self.low:
                return False
            h = self.low
        elif self.low > 0.0 and self.high > 0.0:
            h = root(self.low) * root(self.high)
        self.h = clip(h, self.shortest, self.longest)
        return True

    def is_gentle(self, gap: float) -> bool:
        """Tell whether the gap between F a step ahead and a step behind lets the step grow."""
        return gap < self.aim and not (self.h > self.nearby and gap > VISIBLE * self.grain)

    def is_long(self) -> bool:
        """Tell whether the step is far longer than a well-scaled F would need."""
        return self.h >= LONG * self.longest

    def is_tiny(self) -> bool:
        """Tell whether the step is so short that F should be all but straight over it."""
        return self.h < TINY_STEP * self.shortest

    def keeps_size(self, change: float) -> bool:
        """Tell whether a tiny step changes F as much as one twice as long, as only a jump does."""
        same = abs(change - self.excess) < SAME_SIZE * self.excess
        return same and self.is_tiny() and 2.0 * self.h <= self.high

    def is_closed(self) -> bool:
        """Tell whether the change leaps from too little to too much."""
        return 0.0 < self.high < 2.0 * self.low

    def jump(self) -> float:
        """Return the size of such a leap, or 0."""
        return self.excess if self.is_closed() and self.excess < math.inf else 0.0
