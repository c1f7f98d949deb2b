"""The updates of Table 3 that the paper compares itself with (fortran/modern_rivals.f)."""

from .._parts.arithmetic import Vector, combine, divide
from .._parts.records import Basic, Correction, Notes, Secant, Term
from .._parts.update import curvatures


def plain_terms(b: float, d: Vector, a: float, hy: Vector) -> tuple[Term, Term]:
    """Return dd'/b - Hy(Hy)'/a: DFP's change in H or, on dual arguments, BFGS's in G."""
    return Term(1.0 / b, d), Term(divide(-1.0, a), hy)


def dual_terms(b: float, d: Vector, a: float, hy: Vector) -> tuple[Term, Term]:
    """Return BFGS's change in H or, on dual arguments, DFP's change in G."""
    weight = divide(1.0, a + b)
    return Term(weight, combine((a + b) / b, d, -1.0, hy)), Term(-weight, hy)


def dfp(secant: Secant, notes: Notes) -> Correction:
    """Return (1.1) with P = I and theta = 0."""
    a, b, c = curvatures(secant, notes)
    return Correction(plain_terms(b, secant.d, a, secant.hy), dual_terms(b, secant.y, c, secant.gd))


def bfgs(secant: Secant, notes: Notes) -> Correction:
    """Return (1.1) with P = I and theta = 1 / b."""
    a, b, c = curvatures(secant, notes)
    return Correction(dual_terms(b, secant.d, a, secant.hy), plain_terms(b, secant.y, c, secant.gd))


def davidon(u: Vector, v: Vector, basic: Basic) -> tuple[Term, Term]:
    """Return the change in H by (1.1), with projections and the optimal theta.

    By Theorem 5.1 it equals the change for m = 5, up to rounding.
    """
    tau, alpha, beta, sigma, phi, _ = basic
    omega = 1.0 - sigma * sigma
    gamma, delta = alpha + sigma, beta + 1.0

    # PHy = of_u u + of_v v, and Pd = PHy + v.
    of_u, of_v = (alpha - sigma * beta) / omega, (beta - sigma * alpha) / omega
    phy = combine(of_u, u, of_v, v)
    pd = combine(of_u, u, of_v + 1.0, v)
    a = alpha * of_u + beta * of_v
    b = gamma * of_u + delta * of_v
    c = b + delta
    theta = divide(c - b, a * c - b * b) if phi > 0.0 else divide(1.0, b - a)

    # The change is a quadratic form in (Pd, PHy). Complete the square on its larger term.
    on_pd, on_phy = divide(1.0 + theta * a, b), divide(theta * b - 1.0, a)
    if abs(on_pd) * c < abs(on_phy) * a:
        pd, phy, on_pd, on_phy = phy, pd, on_phy, on_pd
    ratio = divide(theta, on_pd)
    square = combine(1.0, pd, -ratio, phy)
    return Term(on_pd / tau, square), Term((on_phy - theta * ratio) / tau, phy)
