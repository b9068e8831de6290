"""Hnoohom, Mekruksavanich and Jitpattanakul 2023: FDSNeXt, in both of its scenarios."""

import numpy as np
import torch
from scipy import signal
from torch import nn

from fallgate_training.arrays import RATE_HZ, Arrays, Example
from fallgate_training.papers import layers
from fallgate_training.papers.study import (
    SHORT_TRAINING,
    Labeller,
    Protocol,
    Study,
    accuracy,
    every,
    lively,
    seconds_after_event,
    weigh_waist,
)
from fallgate_training.recipe import SKIP, Recipe

SEEN_ROWS = 50
ROWS = SEEN_ROWS + 14
"""The older rows only let the filter settle."""
ANGLES = ("tiltRecentDegrees", "tiltEarlierDegrees", "tiltUprightDegrees")
WIDTH = 64


def butterworth() -> layers.AlongTime:
    """Third order, 20 Hz, run forwards from a steady state at the first row."""
    b, a = signal.butter(3, 20, fs=RATE_HZ)
    impulses = np.eye(ROWS)
    steady = np.outer(signal.lfilter_zi(b, a), impulses[0])
    responses, _ = signal.lfilter(b, a, impulses, axis=0, zi=steady)
    return layers.AlongTime(responses[-SEEN_ROWS:])


class MultiKernel(nn.Module):
    """Three narrow branches are added up, widened again, and added to a 1 by 1 shortcut."""

    def __init__(self) -> None:
        super().__init__()
        # One layer holds the three branches' 1 by 1 convolutions.
        self.narrow = layers.convolution(WIDTH, 3 * 16, 1)
        self.branches = nn.ModuleList(
            nn.Conv2d(16, 16, (1, kernel), padding=(0, kernel // 2)) for kernel in (3, 5, 7)
        )
        self.widen = nn.Conv2d(16, WIDTH, 1)
        self.shortcut = nn.Conv2d(WIDTH, WIDTH, 1)
        self.normalise = nn.BatchNorm2d(WIDTH)

    def forward(self, maps: torch.Tensor) -> torch.Tensor:
        parts = zip(self.branches, self.narrow(maps).split(16, dim=1), strict=True)
        short, middle, long = (branch(part) for branch, part in parts)
        joined = self.widen((short + middle + long).relu())
        return self.normalise(joined + self.shortcut(maps)).relu()


class FdsNext(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.filter = butterworth()
        self.standardise = layers.ZScore(9)
        self.body = nn.Sequential(
            layers.convolution(9, WIDTH, 5, padding=2),
            layers.halving(),
            *(MultiKernel() for _ in range(5)),
        )
        self.decide = nn.Sequential(nn.Linear(WIDTH, 128), nn.ReLU(), nn.Linear(128, 2))

    def forward(self, window: torch.Tensor) -> torch.Tensor:
        rows = torch.cat([layers.aligned(window), window[:, :, len(layers.AXES) :]], dim=2)
        maps = self.body(layers.as_image(self.standardise(self.filter(rows))))
        return self.decide(maps.mean((2, 3)))


def _labeller(from_s: float, to_s: float, *, quiet_too: bool) -> Labeller:
    """A window is of class 1 if it ends between these times, counted from the impact."""

    def label(arrays: Arrays, example: Example) -> np.ndarray:
        labels = np.zeros(example.length, dtype=np.int8)
        if not quiet_too:
            labels[~lively(arrays, example, SEEN_ROWS) & (np.arange(example.length) % 8 > 0)] = SKIP
        if example.kind == "fall":
            t = seconds_after_event(example)
            labels[t > -1.2] = SKIP
            labels[(t > from_s) & (t <= to_s)] = 1
        return labels

    return label


def _measure(counts: np.ndarray) -> tuple[float, ...]:
    """Accuracy, and the mean of the two classes' F1 scores."""
    f1 = 2 * np.diag(counts) / np.maximum(1, counts.sum(axis=0) + counts.sum(axis=1))
    return accuracy(counts), float(f1.mean())


def _weigh(example: Example) -> float:
    # A caught fall begins exactly as a fall does, and half a second does not show its end.
    return 0.0 if example.variant == "caught" else weigh_waist(example)


DEPARTURES = (
    layers.TURNED,
    "SisFall and FallAllD, with randomly paced and degraded copies, take the place of KFall, "
    "which is used too if you have a copy.",
    "Three tilt angles (against 1 s ago, 4 s ago and upright) take the place of the sensor's "
    "Euler angles, which depend on how it is worn.",
    "The filter is causal. It runs over 0.64 s, of which the network sees the last 0.5 s.",
    "The paper does not define its classes, and these datasets do not mark a fall's onset. Each "
    "scenario has two classes, computed from the time of the impact. A fall's other windows, "
    "from 1.2 s before the impact, are left out.",
    "Nearly all measured windows are daily activity, which flatters the accuracy. F1 is the mean "
    "over both classes, and says more.",
    "The paper's text has four multi-kernel blocks and its table five. The table is followed, "
    "with batch normalisation and ReLU added inside the blocks.",
    SHORT_TRAINING,
    "A fifth of each batch is the daily activity that the model gets most wrong.",
    "The paper does not split its folds by subject. Our test subjects are unseen, and "
    "`--protocol paper-split` deals out windows. Its CNN, LSTM and CNN-LSTM baselines are not "
    "rebuilt.",
    "The paper stops at classifying windows. The profile asks behind gates, and raises `fall` "
    "only if the posture has changed.",
)


def _study(name: str, scenario: str, event: str, ends_s: tuple[float, float], figure: str) -> Study:
    return Study(
        recipe=Recipe(
            name=name,
            about=f"The paper's {scenario}, from the last 0.5 s. A third-order 20 Hz Butterworth "
            "filter and a convolution feed five residual blocks with kernels of 3, 5 and 7. The "
            f"rules ask every 0.25 s. A window is `{event}` when it ends {ends_s[0]:+} to "
            f"{ends_s[1]:+} s from the impact.",
            signals=layers.AXES + ANGLES,
            window=ROWS,
            classes=("daily", event),
            network=FdsNext,
            weigh=_weigh,
            label=_labeller(*ends_s, quiet_too=False),
            shares=(0.65, 0.35),
            steps=1500,
            batch=128,
            hard_share=0.2,
        ),
        paper="Hnoohom, Mekruksavanich and Jitpattanakul 2023",
        metric="accuracy, F1",
        reported=figure,
        measure=_measure,
        judged=every(SEEN_ROWS // 2, _labeller(*ends_s, quiet_too=True)),
        protocol=Protocol(folds=5, epochs=200, batch=128, learning_rate=1e-3, by_subject=False),
        departures=DEPARTURES,
    )


STUDIES = (
    _study("fdsnext", "scenario I, which detects a fall", "fall", (0.0, 0.5), "92.52, 92.34"),
    _study(
        "fdsnext-warn",
        "scenario II, which sees a fall before its impact",
        "pre_impact",
        (-0.5, 0.0),
        "91.87, 89.92",
    ),
)
