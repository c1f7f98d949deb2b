"""What the algorithm carries between iterations, and how each branch could leave it wrong.

A lapse is one branch leaving one item with one wrong value. `lapses` lists them all. The
cases in states.jsonl are chosen so that each lapse, made in the reference, moves some later
point. So a port that passes those cases has none of them.
"""

from __future__ import annotations

from typing import Final, NamedTuple

from ..reference._parts.records import Notes

# The branches that set the state, each with its step.
START, PERIODIC, AFTER_FAILURE = "the start", "the periodic restart", "a failed search's restart"
RESTARTS: Final = {
    1: START, 3: PERIODIC, 21: AFTER_FAILURE,
    **{step: f"Step {step}'s restart" for step in (6, 8, 18, 20)},
}  # fmt: skip
FIRST_PAIR, CARRIED_PAIR = "Step 16 (with l = 0)", "Step 16 (with l = 1)"
SECOND_PAIR, ZERO_PHI = "Step 16 (by way of Step 12)", "Step 16 (by way of Step 14)"
DEGENERATE, INDEFINITE = "Step 19 (from Step 9)", "Step 19 (from Step 12)"
SKIPPED = "a skipped update"
LONG, SHORT, FAILURE = "a long step", "a short step", "a failed search"
UPDATES: Final = {
    FIRST_PAIR: 16, CARRIED_PAIR: 16, SECOND_PAIR: 16, ZERO_PHI: 16, DEGENERATE: 19,
    INDEFINITE: 19, SKIPPED: 5,
}  # fmt: skip
STEPS: Final = {
    **{event: 3 if step == 21 else step for step, event in RESTARTS.items()},
    **UPDATES, LONG: 21, SHORT: 21, FAILURE: 21,
}  # fmt: skip
# These need an exact zero, which no estimated gradient gives.
EXACT: Final = (RESTARTS[6], RESTARTS[8], DEGENERATE)
_ABSENT: Final = {"popt49": (SKIPPED,), "popt50": (RESTARTS[8], RESTARTS[18], DEGENERATE)}

# The items.
MATRIX, DIAGONAL, RADIUS = "the matrix", "the diagonal of G", "the radius"
PAIR, U, Z = "u, z and l", "u", "z"
COUNT, ITERATIONS = "the count towards 12n", "the count of iterations"
FRESH, SHORT_STEPS = "whether the matrix is fresh", "the count of short steps"

# The wrong values: as before the branch, as at the start, and off by one or negated.
KEPT, CLEARED, OFF = "kept", "cleared", "off"

# By kind of branch, the wrong values of each item.
_OF_ANY: Final = {ITERATIONS: (OFF,), SHORT_STEPS: (CLEARED, OFF)}
_OF_RESTART: Final = {
    MATRIX: (KEPT,), DIAGONAL: (KEPT,), PAIR: (KEPT,), RADIUS: (KEPT,), FRESH: (KEPT, OFF),
    COUNT: (KEPT, OFF), **_OF_ANY,
}  # fmt: skip
_OF_UPDATE: Final = {
    MATRIX: (KEPT, CLEARED), DIAGONAL: (KEPT, CLEARED), PAIR: (KEPT, CLEARED), U: (KEPT,),
    Z: (KEPT,), RADIUS: (CLEARED,), FRESH: (KEPT, OFF), COUNT: (CLEARED, OFF), **_OF_ANY,
}  # fmt: skip
_OF_SEARCH: Final = {
    RADIUS: (KEPT, CLEARED), COUNT: (OFF,), ITERATIONS: (OFF,), SHORT_STEPS: (KEPT, CLEARED, OFF),
}  # fmt: skip
# The wrong values that can change nothing, mostly because they equal the right one.
_HARMLESS: Final[dict[str, dict[str, tuple[str, ...]]]] = {
    # The next short step ends the run anyway.
    AFTER_FAILURE: {OFF: (SHORT_STEPS,)},
    START: {KEPT: tuple(_OF_RESTART), CLEARED: (SHORT_STEPS,)},
    RESTARTS[6]: {KEPT: (PAIR,)},
    RESTARTS[8]: {KEPT: (PAIR,)},
    FIRST_PAIR: {KEPT: (U, Z)},
    CARRIED_PAIR: {KEPT: (FRESH,)},
    SECOND_PAIR: {KEPT: (FRESH,)},
    DEGENERATE: {KEPT: (PAIR, U, Z), CLEARED: (PAIR,)},
    INDEFINITE: {KEPT: (U, Z), CLEARED: (PAIR,)},
    SKIPPED: {KEPT: (MATRIX, DIAGONAL, U, Z, FRESH), CLEARED: (PAIR,)},
    LONG: {CLEARED: (SHORT_STEPS,)},
    # The restart that follows sets these two again.
    FAILURE: {KEPT: (RADIUS,), CLEARED: (RADIUS,), OFF: (COUNT,)},
}
_HARMLESS_FOR: Final[dict[tuple[str, str], dict[str, tuple[str, ...]]]] = {
    # A second failed search is a second short step, and so ends the run at the same point.
    ("popt49", AFTER_FAILURE): {OFF: (SHORT_STEPS, FRESH), KEPT: (FRESH,)},
    # Only a fresh G gives an exact 0, and sizing it makes beta * delta negative.
    ("popt50", RESTARTS[6]): {KEPT: (PAIR, MATRIX, FRESH)},
    ("popt50", ZERO_PHI): {KEPT: (FRESH,)},
}


class Lapse(NamedTuple):
    """A branch that leaves an item wrong."""

    event: str
    item: str
    value: str

    def __str__(self) -> str:
        if self.value == KEPT:
            return f"{self.event} leaves {self.item} unchanged"
        if self.value == CLEARED:
            return f"{self.event} resets {self.item}"
        error = {FRESH: "wrong", SHORT_STEPS: "one too high"}.get(self.item, "one too low")
        return f"after {self.event}, {self.item} is {error}"


def events(method: str, differences: bool) -> list[str]:
    """Return the branches that set the state, and that answers can force."""
    return [event for event in STEPS if event not in (*_ABSENT[method], *EXACT * differences)]


def lapses(method: str, differences: bool) -> list[Lapse]:
    """Return the table of state by branch."""
    absent = [RADIUS] * (method == "popt49") + [DIAGONAL] * (not differences)
    table = []
    for event in events(method, differences):
        restarts, harmless = event in RESTARTS.values(), _HARMLESS.get(event, {})
        row = _OF_RESTART if restarts else _OF_UPDATE if event in UPDATES else _OF_SEARCH
        harmless = _HARMLESS_FOR.get((method, event), harmless)
        table += [
            Lapse(event, item, value)
            for item, values in row.items()
            for value in values
            if item not in absent and item not in harmless.get(value, ())
        ]
    return table


def event_of(notes: Notes, carried: bool) -> str | None:
    """Return the restart or update in an iteration that began with l = ``carried``."""
    steps = notes.steps
    if 4 in steps:
        return RESTARTS.get(-steps[steps.index(4) + 1])
    if 19 in steps:
        return INDEFINITE if 12 in steps else DEGENERATE
    if 16 not in steps:
        return SKIPPED if 5 in steps else None
    if 12 in steps:
        return SECOND_PAIR
    return ZERO_PHI if 14 in steps else CARRIED_PAIR if carried else FIRST_PAIR
