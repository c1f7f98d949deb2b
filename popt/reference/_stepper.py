"""The reference behind the engine interface (fortran/stepper.f)."""

from __future__ import annotations

import copy
from collections.abc import Callable

import numpy as np

from .._base.engine import (
    DAVIDON_SCALARS,
    DONE,
    ITERATION,
    LOG_LENGTH,
    NEED_F,
    SCALARS,
    Array,
    Exit,
    Findings,
    Log,
    Progress,
    Reports,
    WarmStart,
)
from .._base.options import Options, paper_program
from ._journal import Journal
from ._modern.box import Box
from ._modern.driver import Run
from ._modern.terms_form import TermsForm
from ._paper.davidon1975 import Davidon1975
from ._paper.popt49 import Popt49
from ._paper.popt50 import Popt50
from ._parts.arithmetic import Vector
from ._parts.records import Notes, Stop

# The matrix is lists of Python floats: about 130 MB and seconds an iteration at this size.
LARGEST_N = 2000
PROGRAMS = {"popt49": Popt49, "popt50": Popt50, "davidon1975": Davidon1975}


class ReferenceEngine:
    """Drives the program that the options call for, between its lists and the caller's arrays."""

    run_compiled = run_python = None

    def __init__(
        self,
        x0: Array,
        options: Options,
        reports: Reports,
        warm: WarmStart | None,
        box: Array | None = None,
    ) -> None:
        if x0.size > LARGEST_N:
            raise ValueError(
                f"x0 has {x0.size} elements, and the reference takes at most {LARGEST_N}: "
                f"its matrix would need {32e-9 * x0.size**2:.1f} GB"
            )
        self.x, self.g = x0, np.zeros(x0.size)
        paper = PROGRAMS.get(paper_program(options, warm is not None))
        bounds = None if box is None else Box(*box.tolist())
        self._point = self.numbers(x0)
        self._run = run = (
            paper(self._point, options) if paper else Run(self._point, options, bounds)
        )
        if warm is not None and isinstance(run, Run):
            run.metric.form.load(x0.size, warm.stored.tolist())
            run.metric.diagonal, run.metric.fresh = warm.diagonal.tolist(), False
            run.restart_cause = 0
        self._reports = reports
        self._requests = run.iterate()
        self._task = self._exit = 0

    @property
    def box(self) -> Array | None:
        box = self._run.box if isinstance(self._run, Run) else None
        return None if box is None else np.array([box.lower, box.upper])

    def numbers(self, array: Array) -> Vector:
        """Return an array as the program holds it."""
        return list(array.tolist())

    def answer(self, f: float) -> tuple[float, Vector]:
        """Return the caller's F and g as the program takes them."""
        return float(f), [] if self._task == NEED_F else self.numbers(self.g)

    def start(self) -> int:
        return self.advance(0.0)

    def advance(self, f: float, /) -> int:
        if self._task == DONE:
            return DONE
        asked = self._task not in (0, ITERATION)
        try:
            self._task, x = self._requests.send(self.answer(f)) if asked else next(self._requests)
            while self._task == ITERATION and not self._reports:
                self._task, x = next(self._requests)
        except Stop as stop:
            self._finish(stop.reason)
            return DONE
        self.x[:] = self._point = x
        if self._task == ITERATION:
            self.g[:] = self._run.gradient()
        return self._task

    def _finish(self, reason: Exit) -> None:
        self._task, self._exit = DONE, self._run.final_exit(reason)
        self.x[:], self.g[:] = self._run.at.x, self._run.gradient()

    def describe(self) -> dict[str, str]:
        return {"engine": "reference"}

    def forker(self) -> Callable[[], ReferenceEngine]:
        journal = Journal(self._run)
        self._requests = journal.requests

        def fork() -> ReferenceEngine:
            twin = copy.copy(self)
            twin.x, twin.g, twin._reports = self.x.copy(), self.g.copy(), Reports.NONE
            if self._task != DONE:
                twin._run, twin._requests = journal.copy()
            return twin

        return fork

    def stop(self) -> None:
        self._finish(Exit.STOPPED)

    def progress(self) -> Progress:
        run = self._run
        return Progress(run.k, run.nfev, run.gradients, run.at.f, self._exit)

    def findings(self) -> Findings:
        run = self._run
        if not isinstance(run, Run):
            return Findings()
        verdict, errors = run.verdict, run.errors
        noise = errors.grain(run.at.f) if errors.is_imprecise() else 0.0
        return Findings(
            verdict.shape,
            verdict.directions,
            verdict.gain,
            noise,
            run.differenced,
            errors.far_noise,
        )

    def notes(self) -> Notes:
        """Return all that the last iteration noted, with the vectors that `log` lacks."""
        return self._run.notes

    def log(self) -> Log:
        notes = self._run.notes
        names = DAVIDON_SCALARS if isinstance(self._run, Davidon1975) else SCALARS
        scalars = [notes.scalars.get(name, 0.0) for name in names]
        return Log(notes.steps[:LOG_LENGTH], scalars, notes.trials, self._run.rho)

    def stored_matrix(self) -> tuple[str, Array]:
        form = self._run.form
        listed = isinstance(form, TermsForm) and form.listed
        return "terms" if listed else self._run.options.method, np.array(form.stored(), np.float64)
