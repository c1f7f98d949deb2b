"""Scripts for Step 21."""

from __future__ import annotations

import math
from collections.abc import Iterator

from .script import HALVED, SIDES, Move, Script

_RISEN, _SHORT = Move(-1.0, 0.5), Move(1.2, 0.5)
_INFINITE, _NAN = Move(-math.inf, math.nan), Move(math.nan, math.nan)
_BOTTOMLESS = Move(math.inf, 0.5)


def _growing(factor: float) -> Move:
    """Return a trial that is too short, and whose cubic has its minimum so much further."""
    k = 1.0 / factor
    return Move(1.0, 1.0 + k * k / (2.0 * k - 3.0))


def line_search() -> Iterator[Script]:
    """Yield the scripts for POPT49 with a gradient."""
    lines: dict[str, list[Move]] = {
        "interpolation by the cubic": [Move(-0.5, -3.0), Move(-0.2, -4.0)],
        "too short, yet past a minimum": [Move(1.2, -0.5), Move(1.1, -0.2)],
        "a guess close to hi": [Move(1.0, -0.05)],
        "bisection where the slope at hi is negative": [Move(-1.0, 0.002), _SHORT, _RISEN],
        "no bisection where it is positive": [Move(-1.0, -0.002), _SHORT],
        "extrapolation by the cubic": [_growing(7.0), Move(1.05, 0.95), Move(1.0, 0.9)],
        "extrapolation by 50 000": [Move(0.991, 1.0 - 2e-5)],
        "extrapolation by the parabola of the slopes": [Move(0.991, 0.99)],
        "extrapolation where only the values have a parabola": [Move(0.995, 1.2)],
        "extrapolation without a guess": [Move(1.5, 2.5), Move(4.0, 12.0)],
        "a guess behind the trial": [Move(3.0, 0.5), Move(1.3, 0.3)],
        "a bracket after extrapolation": [_SHORT, Move(-0.5, -3.0), _SHORT, Move(1.1, -0.6)],
        "the lower clip with lo > 0": [_SHORT, Move(-400.0, -900.0)],
        "bisection until the bracket closes": [_RISEN, *[_SHORT] * 8],
        "F is infinite": [_INFINITE, _SHORT, _INFINITE],
        "F is infinite, and g is not": [Move(-math.inf, -1.0)],
        "F is NaN": [_NAN, _NAN],
        "F is NaN, and g is not": [Move(math.nan, 0.5)],
        "g is NaN, and F is not": [_SHORT, Move(0.5, math.nan)],
        "g is infinite, and F is not": [Move(0.5, (math.inf, 0.0, 0.0))],
        "F is minus infinity": [_BOTTOMLESS],
        "a flat slope does not waive the right inequality": [Move(-0.5, -0.005)],
    }
    for side, factor in SIDES:
        lines[f"the right inequality, {side} 0.01"] = [Move(0.01 * factor, -0.5)]
        lines[f"the left inequality, {side} 0.99"] = [Move(0.98 + 0.01 * factor, 0.5)]
        lines[f"a falling slope {side} 0.01 of the first"] = [Move(1.2, 0.01 * factor)]
        lines[f"a rising slope {side} 0.01 of the first"] = [Move(1.2, -0.01 * factor)]
        lines[f"a guess {side} the lower clip"] = [Move(1.0 - 50.0 / factor, 1.0 - 100.0 / factor)]
        lines[f"a guess {side} twice the trial"] = [_growing(2.0 * factor)]
        # Six bisections leave this share of hi.
        closing = [_growing(1.0 / (1.0 - 0.64 * factor)), _RISEN, *[_SHORT] * 7]
        lines[f"a bracket {side} 0.01 of hi"] = closing
    yield from _in_three_settings(lines)


def _in_three_settings(lines: dict[str, list[Move]]) -> Iterator[Script]:
    """Yield each search along -g, after one with a bracket, and with a first rho below 1."""
    lead = [HALVED, Move(0.2, (0.3, 0.9, -0.2))]
    for branch, moves in lines.items():
        f0 = 1e6 if "000" in branch else 256.0 if "xtrapolation" in branch else 8.0
        yield Script(21, branch, moves, f0=f0)
        yield Script(21, branch, [*lead, *moves], lead=2, f0=f0, g0=(0.5, 0.4, 1.2))
        yield Script(21, "a first trial that F's bound shortens", moves[:1], f0=0.1)


def _falls(*shares: float) -> list[Move]:
    return [Move(share, 0.5) for share in shares]


def _aiming_at(rho: float) -> list[Move]:
    """Return trials at 1 and 3 that are too short, and whose parabola has this minimum."""
    return _falls((2.0 * rho - 1.0) / (2.0 * rho - 3.0), 1.0)


def search_on_values() -> Iterator[Script]:
    """Yield the scripts for POPT49 on differences."""
    lines: dict[str, list[Move]] = {
        "interpolation by the slope and one trial": _falls(-0.7),
        "interpolation by two trials": _falls(-2.0, -0.05),
        "two trials whose parabola has no minimum": _falls(-0.5, -0.9),
        "two trials whose parabola has its minimum behind 0": _falls(-1.0, -0.6),
        "two short trials without a minimum, and hi": _falls(-1.0, 1.1, 1.3),
        "two trials on either side": _falls(-1.0, 1.2),
        "a guess beyond hi": _falls(-1.0, 1.2, 1.19),
        "extrapolation by the slope and one trial": _falls(0.992),
        "extrapolation by two trials": _aiming_at(20.0),
        "extrapolation by the last two of three trials": [*_aiming_at(7.0), *_falls(0.995)],
        "extrapolation without a guess": _falls(1.5, 2.0),
        "a guess from the slope, after two trials without a minimum": _falls(0.991, 0.993),
        "a bracket after extrapolation": _falls(1.2, -0.5),
        "the lower clip with lo > 0": _falls(1.2, -400.0),
        "a closed bracket does not waive the left inequality": _falls(1.2, -9.0, -5.0, 1.3),
        "F is infinite": [_INFINITE, _INFINITE, _SHORT],
        "F is NaN": [_NAN, _SHORT, _NAN],
        "a finite hi after NaN": [_NAN, _RISEN],
        "F is minus infinity": [_BOTTOMLESS],
    }
    for side, factor in SIDES:
        lines[f"the right inequality, {side} 0.01"] = _falls(0.01 * factor)
        lines[f"the left inequality, {side} 0.99"] = _falls(0.98 + 0.01 * factor)
        lines[f"a guess {side} the lower clip"] = _falls(1.0 - 50.0 / factor)
        lines[f"a guess {side} the trial"] = _aiming_at(3.0 * factor)
        lines[f"a guess {side} twice the trial"] = _aiming_at(6.0 * factor)
    yield from _in_three_settings(lines)


def trust_region(has_gradient: bool) -> Iterator[Script]:
    """Yield the scripts for POPT50."""
    lines: dict[str, list[Move]] = {
        "the radius shrinks by interpolation": [Move(-1.0, -2.0), Move(-3.0, -2.0)],
        "any decrease is accepted": [Move(0.002, 0.8)],
        "F is infinite": [_INFINITE, _INFINITE],
        "F is NaN": [_NAN, _NAN],
        "F is minus infinity": [_BOTTOMLESS],
        "an unchanged F is not accepted": [HALVED],
    }
    if has_gradient:
        lines["g is NaN, and F is not"] = [Move(0.5, math.nan)]
    for side, factor in SIDES:
        lines[f"r {side} 0.1"] = [Move(0.1 * factor, 0.8)]
        lines[f"r {side} 0.9"] = [Move(0.8 + 0.1 * factor, 0.8)]
        lines[f"the radius's factor {side} 0.05"] = [Move(2.0 - 20.0 / factor, -2.0)]
    for branch, moves in lines.items():
        yield Script(21, branch, moves, g0=(0.5, 0.4, 1.2))
        yield Script(21, branch, [Move(0.5, (0.9, -0.1, 0.4)), *moves], lead=1)
