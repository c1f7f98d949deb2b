"""Steps 6 to 20 of Algorithm 6.1: the update without projections (fortran/part_update.f).

Tests are written so that NaN fails them.
"""

import math
from collections.abc import Callable
from enum import Enum

from ..._base.options import Options
from .arithmetic import Vector, combine, divide, dot, minus, norm, plus, root, scaled
from .records import Basic, Correction, Notes, Pair, Restart, Secant, Term

LARGEST_PHI = 1e4


class Obstacle(Enum):
    """Why a pair (u, z) allows no basic iteration, by the step that deals with it."""

    PARALLEL = 8
    INDEFINITE = 12
    DEGENERATE = 18
    SINGULAR = 15


def row_of_phi(options: Options) -> int:
    """Return m for `choose_phi`. 7 is m = 6 as the paper's tables have it."""
    return 7 if options.m == 6 and options.reading == "tables" else options.m


def choose_phi(m: int, a: float, b: float, d: float, beta_delta: float) -> float:
    """Return phi from Table 1 with tau = 1, as note 4 of Section 6 selects it."""
    if m == 1:
        return divide(d, (a + d) * (b + d))
    if m == 2:
        return divide(d, (b + d) * (b + d))
    if m == 3:
        return divide(2.0 * d, ((a + b) + 2.0 * d) * (b + d))
    if m >= 6 and beta_delta > 0.0:
        return 0.0
    if m in (4, 7):
        return divide(1.0, b + d)
    best_conditioned = divide(d - b, (a + d) * (b + d))
    return 0.0 if m == 5 and best_conditioned < 0.0 else best_conditioned


def basic_scalars(
    secant: Secant, v: Vector, w: Vector, tau: float, pair: Pair, m: int, notes: Notes
) -> tuple[Basic, Pair] | Obstacle:
    """Steps 7 to 15. Return the scalars, and the pair rescaled so that epsilon = tau."""
    notes.steps.append(7)
    epsilon = dot(pair.u, pair.z)
    notes.keep(u=pair.u, z=pair.z, epsilon=epsilon)
    if not epsilon > 0.0:
        return Obstacle.PARALLEL

    notes.steps.append(9)
    rescale = root(tau / epsilon)
    u, z = scaled(rescale, pair.u), scaled(rescale, pair.z)
    notes.keep(u=u, z=z)
    alpha, beta, sigma = dot(secant.y, u), dot(secant.y, v), dot(u, w)
    if beta == 0.0:
        return Obstacle.DEGENERATE

    notes.steps.append(10)
    alpha, beta, sigma = alpha / tau, beta / tau, sigma / tau
    delta, omega = beta + 1.0, 1.0 - sigma * sigma
    notes.scalars.update(alpha=alpha, beta=beta, sigma=sigma, omega=omega)
    if not omega > 0.0:
        return Obstacle.PARALLEL

    # No choice of phi keeps H positive definite unless B + D > 0 (Theorem 2.1).
    notes.steps.append(11)
    a, b = (beta * beta) * omega, (beta * delta) * omega
    d = (beta * sigma - alpha) * (beta * sigma - alpha)
    notes.scalars.update(A=a, B=b, D=d)
    if not b + d > 0.0:
        return Obstacle.INDEFINITE

    notes.steps.append(13)
    phi = notes.scalars["phi"] = choose_phi(m, a, b, d, beta * delta)
    notes.keep(phi=phi)
    if not 0.0 <= phi <= LARGEST_PHI:
        notes.steps.append(14)
        if not beta * delta > 0.0:
            return Obstacle.INDEFINITE
        phi = notes.scalars["phi"] = 0.0

    # q is det H+ / det H (Lemma 2.1).
    notes.steps.append(15)
    q = notes.scalars["q"] = divide(delta - phi * (b + d), beta)
    if not q > 0.0:
        return Obstacle.SINGULAR
    return Basic(tau, alpha, beta, sigma, phi, q), Pair(u, z)


def basic_update(v: Vector, w: Vector, pair: Pair, basic: Basic) -> Correction:
    """Step 16: (1.2) for H and (3.1) for G.

    z is divided by q here, to stay equal to Gu, so (3.1)'s psi = phi / q becomes phi q.
    """
    tau, alpha, beta, sigma, phi, q = basic
    gamma, delta = alpha + sigma, beta + 1.0
    u = combine(beta, pair.u, -alpha, v)
    z = [z_i / q for z_i in combine(delta, pair.z, -gamma, w)]
    return Correction(
        (Term(divide(1.0, tau * beta), v), Term(divide(-phi, tau * beta), u)),
        (Term(divide(-1.0, tau * delta), w), Term(divide(phi * q, tau * delta), z)),
        basic,
        Pair(u, z),
        pair,
    )


def curvatures(secant: Secant, notes: Notes) -> tuple[float, float, float]:
    """Step 18. Return a = y'Hy, b = y'd and c = d'Gd; the first two must be positive."""
    notes.steps.append(18)
    a, b = dot(secant.y, secant.hy), dot(secant.y, secant.d)
    notes.keep(d=secant.d, y=secant.y, Hy=secant.hy, a=a, b=b)
    if not (a > 0.0 and b > 0.0):
        raise Restart(18)
    notes.steps.append(19)
    return a, b, dot(secant.d, secant.gd)


def hoshino(secant: Secant, notes: Notes) -> Correction:
    """Steps 18 and 19: Hoshino's update (6.1), which is its own dual."""
    a, b, c = curvatures(secant, notes)
    d, y, hy, gd = secant
    return Correction(
        (Term(2.0 / b, d), Term(-1.0 / (a + b), plus(d, hy))),
        (Term(2.0 / b, y), Term(divide(-1.0, b + c), plus(y, gd))),
    )


def without_projections(
    secant: Secant,
    pairs: list[Pair],
    m: int,
    notes: Notes,
    veto: Callable[[Basic], Obstacle | None] = lambda basic: None,
) -> Correction:
    """Steps 6 to 19. Return the correction, or raise Restart.

    ``pairs`` holds the pair carried from Step 16 (the paper's l = 1), if there is one,
    and then (Hg1, g1). The paper has no ``veto``: that is for callers with safeguards.
    """
    notes.steps.append(6)
    v, w = minus(secant.d, secant.hy), minus(secant.gd, secant.y)
    tau = notes.scalars["tau"] = dot(v, w)
    notes.keep(d=secant.d, y=secant.y, Hy=secant.hy, v=v, w=w)
    if not tau > 0.0:
        raise Restart(6)
    for pair in pairs:
        found = basic_scalars(secant, v, w, tau, pair, m, notes)
        if not isinstance(found, Obstacle):
            found = veto(found[0]) or found
        if not isinstance(found, Obstacle):
            notes.steps.append(16)
            correction = basic_update(v, w, found[1], found[0])
            notes.keep(u=correction.h_terms[1].vector, z=correction.g_terms[1].vector)
            return correction
        if found in (Obstacle.DEGENERATE, Obstacle.SINGULAR):
            break
        notes.keep(**notes.scalars)  # The next pair's will replace them.
        notes.steps.append(found.value)  # Steps 8 and 12 go on to the next pair.
    if found in (Obstacle.PARALLEL, Obstacle.SINGULAR):
        raise Restart(found.value)
    return hoshino(secant, notes)


def adjusted_diagonal(diagonal: Vector, correction: Correction, as_printed: bool) -> Vector:
    """Return the diagonal of G after Step 16 or 19. As printed, Step 16 has psi = phi / q."""
    (k1, w1), (k2, w2) = correction.g_terms
    if correction.basic and as_printed:
        k2 = (k2 / correction.basic.q) / correction.basic.q
    return [
        g_ii + (k1 * (w1_i * w1_i) + k2 * (w2_i * w2_i))
        for g_ii, w1_i, w2_i in zip(diagonal, w1, w2, strict=True)
    ]


def descends(s: Vector, g: Vector, cosine: float) -> bool:
    """Step 20. Tell whether s leads downhill steeply enough."""
    fall = -dot(s, g)
    return 0.0 < fall < math.inf and (cosine == 0.0 or fall >= (cosine * norm(s)) * norm(g))


def balancing_factor(secant: Secant) -> float:
    """Return the factor on H that makes y'Hy equal d'Gd (Oren and Spedicato), or 1."""
    factor = root(divide(dot(secant.d, secant.gd), dot(secant.y, secant.hy)))
    return factor if 0.0 < factor < math.inf else 1.0


def resized(secant: Secant, pairs: list[Pair], factor: float) -> tuple[Secant, list[Pair]]:
    """Return the secant and the pairs as they are for H times the factor."""
    hy, gd = scaled(factor, secant.hy), scaled(1.0 / factor, secant.gd)
    return secant._replace(hy=hy, gd=gd), [Pair(u, scaled(1.0 / factor, z)) for u, z in pairs]
