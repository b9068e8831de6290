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
    onset: int
    """The row at which a fall would begin, by the algorithm of `fallgate label`."""


class Arrays:
    def __init__(self, folder: Path) -> None:
        index = json.loads((folder / "index.json").read_text())
        self.columns: list[str] = index["columns"]
        self.examples = [Example(**entry) for entry in index["examples"]]
        rows = np.memmap(folder / "rows.f16", dtype="<f2", mode="r")
        self._rows = np.asarray(rows).reshape(-1, len(self.columns))

    def column(self, example: Example, name: str) -> np.ndarray:
        rows = self._rows[example.start : example.start + example.length]
        return rows[:, self.columns.index(name)].astype(np.float32)

    def windows(
        self, ends: np.ndarray, starts: np.ndarray, length: int, signals: Sequence[str]
    ) -> torch.Tensor:
        """Windows as the gateway cuts them: an example's first row stands for what came before."""
        columns = np.array([self.columns.index(name) for name in signals])
        firsts = ends + 1 - length
        views = np.lib.stride_tricks.sliding_window_view(self._rows, length, axis=0)
        picked = views[np.maximum(firsts, 0)[:, None], columns]
        for short in np.flatnonzero(firsts < starts):
            rows = np.maximum(np.arange(firsts[short], ends[short] + 1), starts[short])
            picked[short] = self._rows[rows][:, columns].T
        return torch.from_numpy(picked).float().transpose(1, 2).contiguous()
