"""Steps 6 to 19 of Algorithm 6.1: the update without projections (fortran/update.f).

Tests are written so that NaN fails them.
"""

from enum import Enum

from ._arithmetic import Vector, combine, divide, dot, minus, plus, root, scaled
from ._records import Basic, Correction, Notes, Pair, Restart, Secant, Term

LARGEST_PHI = 1e4
# With safeguards, omega, beta and delta count as zero below this relative size.
NEGLIGIBLE = 1e-8


class Obstacle(Enum):
    """Why a pair (u, z) allows no basic iteration, by the step that deals with it."""

    PARALLEL = 8
    INDEFINITE = 12
    DEGENERATE = 18
    SINGULAR = 15


def choose_phi(m: int, a: float, b: float, d: float, beta_delta: float) -> float:
    """Return phi from Table 1 with tau = 1, as note 4 of Section 6 selects it."""
    if m == 1:
        return divide(d, (a + d) * (b + d))
    if m == 2:
        return divide(d, (b + d) * (b + d))
    if m == 3:
        return divide(2.0 * d, ((a + b) + 2.0 * d) * (b + d))
    if m == 4:
        return divide(1.0, b + d)
    best_conditioned = divide(d - b, (a + d) * (b + d))
    rank_one = best_conditioned < 0.0 if m == 5 else beta_delta > 0.0
    return 0.0 if rank_one else best_conditioned


def basic_scalars(
    secant: Secant,
    v: Vector,
    w: Vector,
    tau: float,
    pair: Pair,
    m: int,
    guarded: bool,
    notes: Notes,
) -> tuple[Basic, Pair] | Obstacle:
    """Steps 7 to 15. Return the scalars, and the pair rescaled so that epsilon = tau."""
    notes.steps.append(7)
    epsilon = dot(pair.u, pair.z)
    if not epsilon > 0.0:
        return Obstacle.PARALLEL

    notes.steps.append(9)
    rescale = root(tau / epsilon)
    u, z = scaled(rescale, pair.u), scaled(rescale, pair.z)
    alpha, beta, sigma = dot(secant.y, u), dot(secant.y, v), dot(u, w)
    if beta == 0.0:
        return Obstacle.DEGENERATE
    if guarded:
        floor = NEGLIGIBLE * dot(secant.y, secant.d)
        if abs(beta) <= floor or abs(beta + tau) <= floor:
            return Obstacle.DEGENERATE

    notes.steps.append(10)
    alpha, beta, sigma = alpha / tau, beta / tau, sigma / tau
    delta, omega = beta + 1.0, 1.0 - sigma * sigma
    notes.scalars.update(alpha=alpha, beta=beta, sigma=sigma, omega=omega)
    if not omega > (NEGLIGIBLE if guarded else 0.0):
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
    )


def curvatures(secant: Secant, notes: Notes) -> tuple[float, float, float]:
    """Step 18. Return a = y'Hy, b = y'd and c = d'Gd; the first two must be positive."""
    notes.steps.append(18)
    a, b = dot(secant.y, secant.hy), dot(secant.y, secant.d)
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
    secant: Secant, pairs: list[Pair], m: int, guarded: bool, notes: Notes
) -> tuple[Correction, Pair | None]:
    """Steps 6 to 19. Return the correction, and the rescaled pair that a basic one used.

    ``pairs`` holds the pair carried from Step 16 (the paper's l = 1), if there is one,
    and then (Hg1, g1). With safeguards, Hoshino's update replaces the restarts of
    Steps 6, 8 and 15.
    """
    notes.steps.append(6)
    v, w = minus(secant.d, secant.hy), minus(secant.gd, secant.y)
    tau = notes.scalars["tau"] = dot(v, w)
    restart_cause = 6
    for pair in pairs if tau > 0.0 else []:
        found = basic_scalars(secant, v, w, tau, pair, m, guarded, notes)
        if not isinstance(found, Obstacle):
            notes.steps.append(16)
            basic, rescaled = found
            return basic_update(v, w, rescaled, basic), rescaled
        restart_cause = found.value if found in (Obstacle.PARALLEL, Obstacle.SINGULAR) else 0
        if found in (Obstacle.DEGENERATE, Obstacle.SINGULAR):
            break
        notes.steps.append(found.value)
    if restart_cause and not guarded:
        raise Restart(restart_cause)
    return hoshino(secant, notes), None
