"""Looking past the edge of a plateau (fortran/modern_plateau.f).

A step can carry a logarithm or a logit beyond its best value, to where F no longer depends on it.
No probe can tell that from a minimum, but F dips on the way back. So each variable that F seems to
ignore is moved alone, by up to its own size.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..._base.engine import Shape
from .._parts.arithmetic import Vector, root
from .._parts.records import Asking
from .follow import FAR_WORTH, Lower, is_below
from .sizer import LONG

if TYPE_CHECKING:
    from .driver import Run

# An edge is found to within this share of a variable's size. A move also stops that much short of
# the size, since F is often singular at 0.
NARROWEST = 1e-10


def seek_edges(run: Run, y: Vector, most: int, tolerance: float) -> Asking[None]:
    """Try up to ``most`` variables, whose slopes are slight at x and changed little, by y, nearby.

    The way is downhill, or both if the sign of so slight a slope is not to be trusted.
    """
    (x, f, g), errors, box = run.at, run.errors, run.box
    for i, x_i in enumerate(x):
        size = max(abs(x_i), 1.0)
        slight = LONG * ((abs(g[i]) + abs(y[i])) * size) <= errors.signal(f)
        # Without a gradient y is rough, but the differences had to go far along such a variable.
        slight = slight or (not run.adaptive.turned and run.adaptive.spans[i] >= LONG * size)
        if slight and most > 0 and not (box and box.held[i]):
            most, lead = most - 1, (1.0 - NARROWEST) * (-size if g[i] > 0.0 else size)
            yield from seek_edge(run, i, lead, tolerance)
            if not (run.options.has_gradient and g[i] and not errors.level):
                yield from seek_edge(run, i, -lead, tolerance)


def seek_edge(run: Run, i: int, lead: float, tolerance: float) -> Asking[None]:
    """Raise Lower if F dips as one variable moves by up to ``lead``.

    If F is level over a short move and higher over the whole, bisect until it is barely higher.
    """
    x, f, signal = list(run.at.x), run.at.f, run.errors.signal(run.at.f)
    worth, barely = max(tolerance, FAR_WORTH * signal), root(signal) * root(run.errors.height(f))
    if run.box and run.box.outside(i, x[i] + LONG * lead):
        return
    level, higher, t = 0.0, 0.0, LONG
    while True:
        x[i] = run.at.x[i] + t * lead
        point = yield from run.evaluate(list(x))
        if is_below(point, f - worth):
            raise Lower(point, t)
        if point.f <= f + worth:
            level = t
        elif not level or point.f <= f + barely:
            return
        else:
            higher = t
        if level == 1.0 and run.verdict.shape is Shape.SAMPLED:
            run.verdict.shape = Shape.FLAT
        if level == 1.0 or 0.0 < higher - level < NARROWEST:
            return
        t = 0.5 * (level + higher) if higher else 1.0
