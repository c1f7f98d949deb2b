"""What each step does, in the paper's symbols. docs/method.md has the whole algorithm.

A space between two factors stays in plain text, where a Greek letter is spelt out.
"""

from __future__ import annotations

from typing import Any, Final, NamedTuple

from .._base.engine import DAVIDON, DAVIDON_SCALARS, PROBE, SCALARS
from .._base.options import CLASSICAL


class Step(NamedTuple):
    """A step's purpose, its formula, the values that it leaves, and any question that it asks."""

    title: str
    formula: str = ""
    names: str = ""
    question: str = ""


_NEXT_PAIR: Final = "If ℓ = 1, set ℓ = 0, u = Hg₁ and z = g₁, and try again."
_STEPS: Final = {
    1: Step("Evaluate F and g at the start"),
    2: Step("Test for convergence", "{stops}", "|g|"),
    3: Step(
        "Restart if one is due",
    ),
    4: Step("Restart", "H = I"),
    5: Step("Reset u and z", "u = Hg, z = g, s = −u, ℓ = 0", "u z s"),
    6: Step(
        "Find what H lacks",
        "v = d − Hy, w = Gd − y, τ = vᵀw",
        "y_scale h_scale tau d y Hy v w",
        "Is τ > 0?",
    ),
    7: Step("Measure u", "ε = uᵀz", "epsilon u z", "Is ε > 0?"),
    8: Step("u is zero, or parallel to v", _NEXT_PAIR),
    9: Step("Scale u and z, so that ε = τ", "Multiply both by √(τ/ε).", "u z"),
    10: Step(
        "Compare u with v",
        "α = yᵀu/τ, β = yᵀv/τ, σ = uᵀw/τ, ω = 1 − σ²",
        "alpha beta sigma omega",
        "Is ω > 0?",
    ),
    11: Step(
        "See if H can stay positive definite",
        "δ = β + 1, A = β² ω, B = β δ ω, D = (β σ − α)²",
        "A B D",
        "Is B + D > 0?",
    ),
    12: Step("This u cannot keep H positive definite", _NEXT_PAIR),
    13: Step("Take φ from Table 1", "{phi}", "phi", "Is 0 ≤ φ ≤ 10⁴?"),
    14: Step("That φ is out of range", "If β δ > 0, set φ = 0.", "phi"),
    15: Step("Find how det H will grow", "q = (δ − φ (B + D))/β", "q", "Is q > 0?"),
    16: Step(
        "Update u and H",
        "u = β u − α v, z = (δ z − (α + σ) w)/q, ℓ = 1, H = H + (vvᵀ − φ uuᵀ)/(τ β){kept}",
        "u z",
    ),
    17: Step("Take the direction", "s = −Hg", "s"),
    18: Step("Check the curvature", "a = yᵀHy, b = yᵀd", "a b d y Hy", "Are both positive?"),
    19: Step("Update H from d and Hy alone", "H = H + {classical}{kept}"),
    20: Step(
        "Test the angle between s and −g",
        "cos = −sᵀg/(‖s‖ ‖g‖), which must be {steep}",
        "cos",
        "Is it steep enough?",
    ),
    21: Step("Search for a step", "Call this point x₁. {search}", "p1 radius"),
    22: Step("Count the iteration", "k = k + 1"),
    PROBE: Step("Check that x is a minimum", "This step is not in the paper."),
    DAVIDON + 1: Step(
        "Take the direction",
        "k₀ = Jᵀg, s = −k₀ and p₀ = k₀ᵀs. Shorten s if it promises more than F can fall.",
        "p0 s k0",
    ),
    DAVIDON + 2: Step("Find a lower point", "x = x₀ + Js. Halve s until F falls."),
    DAVIDON + 3: Step(
        "Measure the curvature",
        "k = Jᵀg, b₀ = kᵀs − p₀, m = s + k₀ − k. Unless b₀ > 0, go further.",
        "b0 k m",
    ),
    DAVIDON + 4: Step(
        "Project",
        "M = mᵀm, ν = mᵀs, μ = ν − M, u = w − (mᵀw/M) m, r = (uᵀs/uᵀu) u",
        "M nu mu u r",
    ),
    DAVIDON + 5: Step(
        "Keep H positive definite",
        "N = rᵀs, b = N + μ ν/M. Unless b > 0, take r = s − (ν/M) m and b = b₀.",
        "N b r",
    ),
    DAVIDON + 6: Step(
        "Choose the best conditioned update",
        "If μ ν ≥ M N, γ = 0 and δ = √(ν/μ). Else δ = √((b + ν)/(b − μ)), and "
        "γ² = (1 − μ ν/(M N))/((b − μ) b).",
        "gamma delta",
    ),
    DAVIDON + 7: Step(
        "Update J, where H = JJᵀ",
        "α = ν + μ δ + M N γ, P = (δ − N γ) m + γ ν r, Q = ((1 + N γ) m − γ μ r)/α, J = J + (JQ)Pᵀ",
        "alpha P Q w k0",
    ),
}
_BEST: Final = "(D − B)/((A + D)(B + D))"
_PHI: Final = {
    1: "φ = D/((A + D)(B + D))",
    2: "φ = D/(B + D)²",
    3: "φ = 2D/((A + B + 2D)(B + D))",
    4: "φ = 1/(B + D)",
    5: f"φ = max(0, {_BEST})",
    6: f"φ = 0 if β δ > 0, and else {_BEST}",
}
_CLASSICAL: Final = {
    "dfp": "ddᵀ/b − Hy(Hy)ᵀ/a, which is DFP's update",
    "bfgs": "(1 + a/b) ddᵀ/b − (d(Hy)ᵀ + Hy dᵀ)/b, which is BFGS's update",
    "hoshino": "2ddᵀ/b − (d + Hy)(d + Hy)ᵀ/(a + b), which is Hoshino's update",
}
_KEPT: Final = {
    "popt50": ". The program makes this change in the factors of G, the inverse of H.",
    "product": ". The program makes this change in S, where H = SSᵀ.",
}
_SEARCHES: Final = {
    "goldstein": "With p₁ = sᵀg₁, find ρ with 0.99 ρ p₁ ≤ F − F₁ ≤ 0.01 ρ p₁ at x = x₁ + ρ s.",
    "wolfe": "Find ρ at which F has fallen enough, and its first slope p₁ has flattened.",
    "dogleg": "Step along the dog-leg as far as the radius Δ allows. Shrink Δ until F falls.",
}

_GREEK: Final = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "μ": "mu", "ν": "nu",
    "ρ": "rho", "σ": "sigma", "τ": "tau", "φ": "phi", "ω": "omega", "Δ": "Delta",
}  # fmt: skip
_PLAIN: Final = str.maketrans({
    **_GREEK, "ᵀ": "'", "₀": "0", "₁": "1", "²": "^2", "⁴": "^4", "−": "-", "≤": "<=", "≥": ">=",
    "‖": "|", "√": "sqrt", "ℓ": "l",
})  # fmt: skip
_SYMBOLS: Final = {name: letter for letter, name in _GREEK.items()} | {
    "b0": "b₀", "k0": "k₀", "p0": "p₀", "p1": "p₁", "|g|": "‖g‖", "radius": "Δ",
}  # fmt: skip


def describe(number: int, options: dict[str, Any]) -> Step:
    """Return a step as a run with these options takes it."""
    step, method = _STEPS.get(number, Step("An unknown step")), options["method"]
    if number == 5 and method in CLASSICAL:  # They have no use for u.
        return _STEPS[17]
    if number == 4 and method == "davidon1975":
        return step._replace(formula="J = I, k₀ = w = g")
    if number == 4 and options["scaling"]:
        return step._replace(formula="H is diagonal, and sized from x and g.")
    m = 5 if method == "davidon" else options["m"]
    as_tables = m == 6 and options["reading"] == "tables"
    formula = step.formula.format(
        phi=_PHI[m].replace(_BEST, "1/(B + D)") if as_tables else _PHI[m],
        classical=_CLASSICAL.get(method, _CLASSICAL["hoshino"]),
        stops=_stops(options),
        kept=_KEPT.get(method, ""),
        steep=f"≥ {options['min_cosine']:g}" if options["min_cosine"] else "> 0",
        search=_SEARCHES[options["search"]],
    )
    return step._replace(formula=formula)


def _stops(options: dict[str, Any]) -> str:
    if options["relative"]:
        return "The modern rules also estimate, before each search, how much further F can fall."
    bound = "" if options["f_lower"] is None else f"if F − f_lower ≤ {options['ftol']:g}, "
    steps = f"after two steps of at most {options['xtol']:g}"
    return f"Stop if ‖g‖ ≤ {options['gtol']:g}, {bound}or {steps}."


def label(number: int) -> str:
    """Return a step's number as the manual gives it. Davidon's own are D1 to D7."""
    return f"D{number - DAVIDON}" if DAVIDON < number <= DAVIDON + 7 else str(number)


def symbol(name: str) -> str:
    """Return a value's name as the formulas write it."""
    return _SYMBOLS.get(name, name)


def plain(text: str) -> str:
    """Return a formula in ASCII, for any terminal."""
    return text.translate(_PLAIN)


def scalars_of(number: int) -> list[str]:
    """Return the names of the scalars that a trace records of a step."""
    names = _STEPS[number].names.split() if number in _STEPS else []
    recorded = DAVIDON_SCALARS if number > DAVIDON else SCALARS
    return [name for name in names if name in recorded]
