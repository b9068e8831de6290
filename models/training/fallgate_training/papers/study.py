"""A paper's model: its recipe, how the paper measured it, and where ours departs from it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from torch import nn

from fallgate_training.arrays import RATE_HZ, Arrays, Example
from fallgate_training.fit import fit
from fallgate_training.recipe import SKIP, Recipe, Windows

Labeller = Callable[[Arrays, Example], np.ndarray]
Trainer = Callable[[Recipe, Windows, Windows, Path, int], nn.Module]

SHORT_TRAINING = (
    "One fixed split by subject, and a short one-cycle schedule with AdamW and class-balanced "
    "batches. `--protocol paper` runs the paper's folds, epochs, batch size and learning rate."
)


@dataclass(frozen=True)
class Protocol:
    """How the paper trained and cross-validated."""

    folds: int | None
    """None leaves out one subject at a time."""
    epochs: int
    batch: int
    learning_rate: float
    by_subject: bool = True
    """If false, windows are dealt into folds, so that each recording is on both sides."""


@dataclass(frozen=True)
class Study:
    recipe: Recipe
    paper: str
    metric: str
    reported: str
    """The paper's own figure in that metric."""
    measure: Callable[[np.ndarray], tuple[float, ...]]
    """The metric as shares, from counts of windows by [true class, answer]."""
    judged: Labeller
    """Labels only the windows that the paper would have cut, for measuring."""
    protocol: Protocol
    departures: tuple[str, ...]
    findings: str = ""
    """Markdown for the card: what was tried, and what came of it."""
    train: Trainer = fit
    quantised: bool = False
    baseline_of: str | None = None
    """The model whose place this one takes, under that model's rules, in `fallgate compare`."""
    size: str | None = None
    """For the card, where a count of weights says nothing."""


def confusion(labels: np.ndarray, answers: np.ndarray, classes: int) -> np.ndarray:
    """Counts of windows by [true class, answer]."""
    return np.bincount(labels * classes + answers, minlength=classes**2).reshape(classes, classes)


def recalls(counts: np.ndarray) -> tuple[float, ...]:
    return tuple(np.diag(counts) / np.maximum(1, counts.sum(axis=1)))


def accuracy(counts: np.ndarray) -> float:
    return float(np.trace(counts) / max(1, counts.sum()))


def every(rows: int, label: Labeller) -> Labeller:
    """The windows of a labeller that end a fixed number of rows apart."""

    def thinned(arrays: Arrays, example: Example) -> np.ndarray:
        return np.where((np.arange(example.length) + 1) % rows == 0, label(arrays, example), SKIP)

    return thinned


def seconds_after_event(example: Example) -> np.ndarray:
    return (np.arange(example.length) - example.event) / RATE_HZ


def count_in_window(flags: np.ndarray, rows: int) -> np.ndarray:
    """For each row, how many flags are set in the window that ends there."""
    total = np.cumsum(flags)
    return total - np.concatenate([np.zeros(rows, dtype=total.dtype), total])[: len(total)]


def lively(arrays: Arrays, example: Example, rows: int) -> np.ndarray:
    """Whether the window that ends at each row holds a movement about which rules may ask."""
    moving = (
        (arrays.column(example, "descentMps") > 0.25)
        | (arrays.column(example, "tiltRateDps") > 57)
        | (arrays.column(example, "magnitudeG") > 1.5)
    )
    return count_in_window(moving, rows) > 0


def weigh_waist(example: Example) -> float:
    """Waist sensors with a gyroscope at a full rate, as recorded and varied."""
    if example.dataset not in ("sisfall", "fallalld", "kfall") or example.variant == "upright":
        return 0.0
    # There are eight varied copies of each recording.
    return 4.0 if example.variant == "recorded" else 1.0
