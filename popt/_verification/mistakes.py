"""Known mistakes, each as a variant of the reference that makes it."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from typing import NamedTuple

from .._base.options import Options
from ..reference._modern import rivals
from ..reference._modern.metric import Metric
from ..reference._parts import update
from ..reference._parts.arithmetic import Vector, combine, divide, minus, norm, scaled
from ..reference._parts.records import Correction, Notes, Pair, Point, Secant, Term
from .history import History
from .shadows import Shadow

# Takes a right correction and its secant.
Tamper = Callable[[Correction, Secant], Correction]


class Mistake(NamedTuple):
    """A mistake, the step that it is in, and how to make a shadow commit it."""

    text: str
    step: int
    options: Options
    make: Callable[[History, Options], Shadow] = Shadow


def known(options: Options, phi_ratio: float | None) -> Iterator[Mistake]:
    """Yield the mistakes worth trying. ``phi_ratio`` is the factor on phi that fits one step."""
    replace, method = options._replace, options.method
    yield Mistake("the restart every 12n iterations is missing", 3, replace(restart_period=0))
    yield Mistake("the restart of the angle test is missing", 20, replace(min_cosine=0.0))
    for cosine in (1e-4, 1e-2, 1e-1):
        yield Mistake(f"the angle test uses {cosine:g}", 20, replace(min_cosine=cosine))
    if options.f_lower is None:
        yield Mistake("the first trial assumes a lower bound of 0", 21, replace(f_lower=0.0))
    else:
        yield Mistake("the first trial ignores the lower bound on F", 21, replace(f_lower=None))
    if method in ("popt49", "popt50", "product"):
        for m in sorted(set(range(1, 7)) - {options.m}):
            yield Mistake(f"phi is that of m = {m}, not m = {options.m}", 13, replace(m=m))
    if method == "popt50":
        text = "w = -(rho g + y) after a dog-leg step, where it must be Gd - y from the factor"
        yield Mistake(text, 6, options, _with_metric(_LineSearchImage))
        yield Mistake(text, 6, options, _with_metric(_UnsizedLineSearchImage))
        text = "G is not sized before its first update"
        yield Mistake(text, 6, options, _with_metric(_Unsized))
        text = "u = Hg1 is not rescaled when G is sized"
        yield Mistake(text, 6, options, _with_metric(_StalePair))
        yield Mistake("this is POPT49", 21, replace(method="popt49", search="goldstein"))
    else:
        yield Mistake("this is POPT50", 21, replace(method="popt50", search="dogleg"))
        yield Mistake("w = -(g + y), without rho", 6, options, _with_metric(_WithoutRho))
        for other in sorted({"bfgs", "dfp", "hoshino"} - {method}):
            yield Mistake(f"the update is that of method {other}", 16, replace(method=other))
    if method not in ("popt49", "popt50"):
        return

    tampers: list[tuple[str, int, Tamper]] = [
        ("u and z are not carried to the next iteration (l stays 0)", 16, _pair_dropped),
        ("z is not divided by q", 16, _z_not_divided),
        ("u = beta u + alpha v, with the wrong sign", 16, _alpha_sign),
        ("beta and delta are not multiplied back by tau", 16, _tau_forgotten),
        ("psi = phi / q as printed, where phi q is right", 16, _psi_as_printed),
        ("the fallback is BFGS, and not Hoshino's update", 19, _bfgs_fallback),
    ]
    if phi_ratio is not None:
        text = f"phi is {phi_ratio:.4g} times what it should be"
        tampers.append((text, 13, functools.partial(_phi_scaled, phi_ratio)))
    for text, step, tamper in tampers:
        yield Mistake(text, step, options, _with_metric(functools.partial(_Tampered, tamper)))


def _with_metric(
    make: Callable[[int, Options], Metric],
) -> Callable[[History, Options], Shadow]:
    def shadow(history: History, options: Options) -> Shadow:
        made = Shadow(history, options)
        made.metric = make(history.n, options)
        return made

    return shadow


def _line_search_image(old: Point, new: Point, s: Vector) -> Vector:
    """Return -rho g1, which is Gd only if the step was along s."""
    rho = divide(norm(minus(new.x, old.x)), norm(s))
    return scaled(-rho, old.g)


class _LineSearchImage(Metric):
    def revise(self, old: Point, new: Point, gd: Vector, eta: float, notes: Notes) -> None:
        super().revise(old, new, _line_search_image(old, new, self.s), eta, notes)


class _UnsizedLineSearchImage(Metric):
    """The same mistake, where the sizing of G misses w too."""

    def revise(self, old: Point, new: Point, gd: Vector, eta: float, notes: Notes) -> None:
        self.image = _line_search_image(old, new, self.s)
        super().revise(old, new, gd, eta, notes)

    def correction(self, secant: Secant, pairs: list[Pair], notes: Notes) -> Correction:
        return super().correction(secant._replace(gd=self.image), pairs, notes)


class _WithoutRho(Metric):
    def revise(self, old: Point, new: Point, gd: Vector, eta: float, notes: Notes) -> None:
        super().revise(old, new, scaled(-1.0, old.g), eta, notes)


class _Unsized(Metric):
    def sizes_next_update(self) -> bool:
        return False


class _StalePair(Metric):
    """Sizing G leaves z = Gu. Here u and z both stay as they were."""

    def correction(self, secant: Secant, pairs: list[Pair], notes: Notes) -> Correction:
        factor = notes.scalars.get("h_scale", 1.0)
        return super().correction(secant, [Pair(u, scaled(factor, z)) for u, z in pairs], notes)


class _Tampered(Metric):
    def __init__(self, tamper: Tamper, n: int, options: Options) -> None:
        super().__init__(n, options)
        self.tamper = tamper

    def correction(self, secant: Secant, pairs: list[Pair], notes: Notes) -> Correction:
        right = update.without_projections(secant, pairs, update.row_of_phi(self.options), notes)
        return self.tamper(right, secant)


def _pair_dropped(right: Correction, secant: Secant) -> Correction:
    return right._replace(pair=None)


def _z_not_divided(right: Correction, secant: Secant) -> Correction:
    if not (right.pair and right.basic):
        return right
    return right._replace(pair=Pair(right.pair.u, scaled(right.basic.q, right.pair.z)))


def _alpha_sign(right: Correction, secant: Secant) -> Correction:
    if not (right.pair and right.basic):
        return right
    first, (weight, u) = right.h_terms
    wrong = combine(1.0, u, 2.0 * right.basic.alpha, first.vector)
    return right._replace(h_terms=(first, Term(weight, wrong)), pair=Pair(wrong, right.pair.z))


def _tau_forgotten(right: Correction, secant: Secant) -> Correction:
    tau = right.basic.tau if right.basic else 1.0
    h1, h2, g1, g2 = (Term(tau * k, v) for k, v in (*right.h_terms, *right.g_terms))
    return right._replace(h_terms=(h1, h2), g_terms=(g1, g2))


def _psi_as_printed(right: Correction, secant: Secant) -> Correction:
    q = right.basic.q if right.basic else 1.0
    first, (weight, z) = right.g_terms
    return right._replace(g_terms=(first, Term(weight / q / q, z)))


def _bfgs_fallback(right: Correction, secant: Secant) -> Correction:
    return right if right.basic else rivals.bfgs(secant, Notes())


def _phi_scaled(ratio: float, right: Correction, secant: Secant) -> Correction:
    if not (right.basic and right.used):
        return right
    basic = right.basic
    # q is linear in phi, and is delta / beta at phi = 0.
    at_zero = divide(basic.beta + 1.0, basic.beta)
    wrong = basic._replace(phi=ratio * basic.phi, q=at_zero + ratio * (basic.q - at_zero))
    if not wrong.q > 0.0:
        return right
    return update.basic_update(right.h_terms[0].vector, right.g_terms[0].vector, right.used, wrong)
