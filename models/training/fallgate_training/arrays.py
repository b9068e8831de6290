"""Reads what `fallgate export` writes: the gateway's own signals, a row per 10 ms."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch

RATE_HZ = 100


@dataclass(frozen=True)
class Example:
    """One recording, or one varied copy of it."""

    dataset: str
    subject: str
    activity: str
    file: str
    placement: str
    role: str
    variant: str
    kind: str
    start: int
    length: int
    event: int
    """The row of the impact or the stumble, counted from `start`; -1 if there is none."""


class Arrays:
    def __init__(self, folder: Path) -> None:
        index = json.loads((folder / "index.json").read_text())
        self.columns: list[str] = index["columns"]
        self.examples = [Example(**entry) for entry in index["examples"]]
        # Copy-on-write, because torch will not wrap memory that is read-only.
        rows = np.memmap(folder / "rows.f16", dtype="<f2", mode="c")
        self._rows = np.asarray(rows).reshape(-1, len(self.columns))

    def column(self, example: Example, name: str) -> np.ndarray:
        rows = self._rows[example.start : example.start + example.length]
        return rows[:, self.columns.index(name)].astype(np.float32)

    def windows(
        self, ends: np.ndarray, starts: np.ndarray, length: int, signals: Sequence[str]
    ) -> torch.Tensor:
        """Windows as the gateway cuts them: an example's first row stands in for what came before."""
        rows = np.maximum(ends[:, None] + np.arange(1 - length, 1), starts[:, None])
        whole = torch.from_numpy(self._rows).index_select(0, torch.from_numpy(rows.ravel()))
        picked = whole.index_select(1, torch.tensor([self.columns.index(s) for s in signals]))
        return picked.float().reshape(len(ends), length, len(signals))
