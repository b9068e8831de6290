"""What tells one model from another, and the labelled windows that follow from it."""

import copy
from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
import torch
from torch import nn

from fallgate_training.arrays import Arrays, Example

SKIP = -1
"""The label of a row at which no window ends."""


class NoRecordingsError(ValueError):
    """A recipe can use none of the examples."""


def adamw(weights: Iterable[nn.Parameter]) -> torch.optim.Optimizer:
    return torch.optim.AdamW(weights, weight_decay=0.05, fused=True)


@dataclass(frozen=True)
class Recipe:
    name: str
    about: str
    """Markdown for the card: what the model is for, and how it is built and labelled."""
    signals: tuple[str, ...]
    window: int
    classes: tuple[str, ...]
    network: Callable[[], nn.Module]
    """Makes a module from [batch, window, signals] to the logits of the classes."""
    weigh: Callable[[Example], float]
    """How often an example's windows are drawn, against others of their class; 0 leaves it out."""
    label: Callable[[Arrays, Example], np.ndarray]
    """For each row, the class of the window that ends there, or SKIP."""
    shares: tuple[float, ...]
    """Each label's share of a batch. Labels beyond the classes are for `loss` to interpret."""
    steps: int
    batch: int = 256
    learning_rate: float = 4e-3
    hard_share: float = 0.0
    """The share of a batch drawn from the quiet windows that the model gets most wrong."""
    quiet: tuple[int, ...] = (0,)
    """The classes that raise no alert."""
    own_rows: int | None = None
    """If set, rows that are older than this are often swapped for another window's."""
    loss: Callable[[torch.Tensor, torch.Tensor], torch.Tensor] = nn.functional.cross_entropy
    optimiser: Callable[[Iterable[nn.Parameter]], torch.optim.Optimizer] = adamw
    learns_from: tuple[str, ...] = ("train",)
    """The roles of the subjects to train on. With "tune" among them, the tuning loss flatters."""
    members: int = 1
    """How many networks are fitted, each from its own seed, for their logits to be averaged."""
    patience: int | None = None
    """If set, keep the best round by tuning loss, and stop after this many without a better one."""


class Windows:
    """Every labelled window of some examples, held as row numbers."""

    def __init__(self, arrays: Arrays, recipe: Recipe, examples: Iterable[Example]) -> None:
        self._arrays = arrays
        self._recipe = recipe
        self.examples = [example for example in examples if recipe.weigh(example) > 0]
        if not self.examples:
            raise NoRecordingsError(
                f"{recipe.name}: its datasets lack training, tuning or test subjects; "
                "add them to the data folder"
            )
        ends, labels = [], []
        for example in self.examples:
            classes = recipe.label(arrays, example)
            rows = np.flatnonzero(classes != SKIP)
            ends.append(rows + example.start)
            labels.append(classes[rows])
        self.owners = np.repeat(np.arange(len(ends)), [len(rows) for rows in ends])
        self.ends = np.concatenate(ends)
        self.labels = np.concatenate(labels).astype(np.int64)
        self._starts = np.array([example.start for example in self.examples])
        self._index()

    def _index(self) -> None:
        recipe = self._recipe
        weights = np.array([recipe.weigh(example) for example in self.examples])[self.owners]
        self._members = [np.flatnonzero(self.labels == c) for c in range(len(recipe.shares))]
        self._cumulative = [np.cumsum(weights[members]) for members in self._members]

    def only(self, kept: np.ndarray) -> "Windows":
        """The windows at which a mask is true."""
        part = copy.copy(self)
        part.owners, part.ends, part.labels = self.owners[kept], self.ends[kept], self.labels[kept]
        part._index()
        return part

    def draw(self, label: int, count: int, random: np.random.Generator) -> np.ndarray:
        """Window numbers of one class, by weight; none if the class has no windows."""
        cumulative = self._cumulative[label]
        if len(cumulative) == 0:
            return self._members[label]
        return self._members[label][
            np.searchsorted(cumulative, random.random(count) * cumulative[-1])
        ]

    def draw_batch(self, count: int, random: np.random.Generator) -> np.ndarray:
        shares = enumerate(self._recipe.shares)
        counts = ((label, max(1, round(count * share))) for label, share in shares)
        return np.concatenate([self.draw(label, number, random) for label, number in counts])

    def inputs(self, numbers: np.ndarray) -> torch.Tensor:
        starts = self._starts[self.owners[numbers]]
        return self._arrays.windows(
            self.ends[numbers], starts, self._recipe.window, self._recipe.signals
        )

    def targets(self, numbers: np.ndarray) -> torch.Tensor:
        return torch.from_numpy(self.labels[numbers])
