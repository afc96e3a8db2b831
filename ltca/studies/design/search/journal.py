"""The record of a search's trials, from which it resumes."""

import hashlib
import json
from collections.abc import Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Protocol

import numpy as np

from ltca.execution.fingerprint import source_fingerprint
from ltca.execution.workers import Workers
from ltca.studies.pair.prepare import ElasticTeeth
from ltca.support.arrays import Floats
from ltca.support.errors import Failure
from ltca.support.files import writing_to
from ltca.support.progress import Progress

JOURNAL_NAME = "trials.jsonl"
Figures = dict[str, Floats]


class AnyTrial(Protocol):
    def description(self) -> str:
        """Of all that its figures depend on."""

    def figures(self, shared: ElasticTeeth) -> Figures: ...


def rounded(figures: Figures) -> Figures:
    """So that a search takes the same way whatever machine computed them."""
    return {name: np.array([float(f"{value:.6g}") for value in values.ravel()]) for name, values in figures.items()}


class Journal:
    """Every trial is made once. The search is deterministic, so with a file it resumes by going through it again."""

    def __init__(self, path: Path | None, workers: Workers, progress: Progress) -> None:
        self._path, self._workers, self._progress = path, workers, progress
        self._known: dict[str, Figures | None] = {}
        self._used: set[str] = set()
        self.stage, self.computed = "", 0
        self.failures: list[Failure] = []
        if path is not None:
            with writing_to(path.parent):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.touch()
                lines = path.read_bytes().splitlines()
            for line in lines:
                # An interruption may have cut a line short.
                with suppress(ValueError, TypeError, AttributeError):
                    key, figures = json.loads(line)
                    self._known[key] = {name: np.array(values, float) for name, values in figures.items()}

    @property
    def evaluations(self) -> int:
        return len(self._used)

    def tell(self, stage: str) -> None:
        self.stage = stage
        self._progress(stage)

    def figures(self, shared: ElasticTeeth, trials: Sequence[AnyTrial], here: bool = False) -> list[Figures | None]:
        """None for a design without a result. `here` spares sending `shared` to the workers."""
        # Trials of other settings borrow the elasticity of these.
        common = source_fingerprint() + shared.teeth.machines.model_dump_json()
        keys = [hashlib.sha256((common + trial.description()).encode()).hexdigest()[:24] for trial in trials]
        new = {key: trial for key, trial in zip(keys, trials, strict=True) if key not in self._known}
        outcomes = (Workers() if here else self._workers).map(_figures_of, shared, list(new.values()))
        for key, outcome in zip(new, outcomes, strict=True):
            self.computed += 1
            if isinstance(outcome, Exception):
                self._known[key] = None
                self.failures.append(outcome)
            else:
                self._known[key] = outcome
                self._note(key, outcome)
        self._used.update(keys)
        if new:
            self._progress(f"{self.stage}; {self.evaluations} designs tried")
        return [self._known[key] for key in keys]

    def _note(self, key: str, figures: Figures) -> None:
        if self._path is not None:
            with writing_to(self._path.parent), self._path.open("a", encoding="utf-8") as file:
                file.write("\n" + json.dumps([key, {name: values.tolist() for name, values in figures.items()}]))


def journal_in(folder: str | PathLike[str] | None, workers: Workers, progress: Progress) -> Journal:
    return Journal(None if folder is None else Path(folder) / JOURNAL_NAME, workers, progress)


def _figures_of(shared: ElasticTeeth | None, trial: AnyTrial) -> Figures:
    assert shared is not None
    return trial.figures(shared)
