"""Choi et al. 2022: the branched DAG-CNN, and the plain CNN that it was compared with."""

from collections.abc import Callable
from functools import partial

import numpy as np
import torch
from torch import nn

from fallgate_training.arrays import RATE_HZ, Arrays, Example
from fallgate_training.papers import layers
from fallgate_training.papers.dag_features import FEATURES, FRAMES, Features, bicubic
from fallgate_training.papers.study import (
    SHORT_TRAINING,
    Protocol,
    Study,
    every,
    lively,
    recalls,
    seconds_after_event,
    weigh_waist,
)
from fallgate_training.recipe import SKIP, Recipe

FALL, NEAR_FALL = 1, 2
SIDE = 32


def _convolution(inputs: int, outputs: int, kernel: int, stride: int = 1) -> nn.Module:
    """Padded so that only the stride changes the size."""
    even = [nn.ZeroPad2d((0, 1, 0, 1))] if kernel % 2 == 0 else []
    return nn.Sequential(
        *even,
        nn.Conv2d(inputs, outputs, kernel, stride, (kernel - 1) // 2, bias=False),
        nn.BatchNorm2d(outputs),
        nn.LeakyReLU(0.01, inplace=True),
    )


class DagCnn(nn.Module):
    def __init__(self, *, branched: bool) -> None:
        super().__init__()
        self.features = Features()
        self.standardise = layers.ZScore(FEATURES)
        self.resize = bicubic(FRAMES, SIDE)
        self.first = nn.Sequential(_convolution(1, 16, 5), nn.MaxPool2d(2))
        self.second = _convolution(16, 32, 2)
        self.third = nn.Sequential(nn.MaxPool2d(2), _convolution(32, 64, 2))
        self.branches = nn.ModuleList(
            nn.Sequential(_convolution(inputs, 32, 3, stride=2), _convolution(32, 64, 3))
            for inputs in ((16, 32) if branched else ())
        )
        side = 4 if branched else 1
        self.decide = nn.Sequential(
            nn.AvgPool2d(8 // side),
            nn.Flatten(),
            *(nn.Linear(64 * side * side, 256), nn.LeakyReLU(), nn.Dropout(0.2)),
            *(nn.Linear(256, 128), nn.LeakyReLU(), nn.Linear(128, 64), nn.LeakyReLU()),
            nn.Linear(64, 3),
        )
        self.to(memory_format=torch.channels_last)  # type: ignore[call-overload]

    def forward(self, window: torch.Tensor) -> torch.Tensor:
        matrix = self.standardise(self.features(window))
        image = self.resize(self.resize(matrix).transpose(1, 2)).unsqueeze(1)
        low = self.first(image)
        middle = self.second(low)
        joined = self.third(middle)
        for branch, maps in zip(self.branches, (low, middle), strict=False):
            joined = joined + branch(maps)
        return self.decide(joined)


def label_all(_: Arrays, example: Example) -> np.ndarray:
    """The paper's critical phase of a fall, and its balance recovery of a near-fall."""
    labels = np.zeros(example.length, dtype=np.int8)
    t = seconds_after_event(example)
    if example.kind == "fall":
        labels[t > -1.2] = SKIP
        labels[(t > -0.45) & (t <= 0.3)] = FALL
    elif example.kind == "near_fall":
        # One trial may hold several stumbles, of which only the worst has a time.
        labels[:] = SKIP
        labels[(t > 0.2) & (t <= 0.8)] = NEAR_FALL
    return labels


def label(arrays: Arrays, example: Example) -> np.ndarray:
    """Quiet windows are many and easy, so most of them are left out."""
    labels = label_all(arrays, example)
    dull = ~lively(arrays, example, RATE_HZ) & (np.arange(example.length) % 8 > 0)
    labels[(labels == 0) & dull] = SKIP
    return labels


def _weigh(example: Example) -> float:
    # There are many more caught falls than real stumbles.
    return weigh_waist(example) * (0.2 if example.variant == "caught" else 1.0)


DEPARTURES = (
    layers.TURNED,
    "SisFall and FallAllD, with randomly paced and degraded copies, take the place of the "
    "authors' private set. They have one kind of near-fall, the stumble, where the paper has "
    "ten. Computed near-falls are added: real falls that are halted and played backwards.",
    "The paper's labels were set frame by frame. Ours are computed: `fall` ends from 0.45 s "
    "before the impact to 0.3 s after it, and `near_fall` 0.2 to 0.8 s after the stumble.",
    "The paper names its features without formulas. Statistics are taken across the three axes "
    "of each row, spectra along the window, and the median filter is three rows wide.",
    "The Kalman filter starts afresh in each window, and keeps one variance for the whole "
    "quaternion in place of a full covariance.",
    "Each feature is standardised before the resizing, and batch normalisation follows each "
    "convolution.",
    "The paper's supplement was not at hand. The branches leave after the first pooling and the "
    "second convolution, have 32 and 64 filters, and the sum is pooled by 2.",
    SHORT_TRAINING,
    "Some of each batch is the daily activity that the model gets most wrong.",
    "`--search` uses Optuna's TPE over the paper's five hyperparameters, in place of MATLAB's "
    "Bayesian optimisation.",
    "The paper's variants with only one of the two sensors are not rebuilt.",
    "The paper stops at classifying windows, every 0.5 s. The profile asks every 0.1 s behind a "
    "descent gate, and lets the posture afterwards settle both `fall` and `near_fall`.",
)

FINDINGS = """\
A search of six trials, at a third of the training length (`--search 6 --steps 500`), found nothing
better on the tuning subjects than the paper's own values: Adam, a learning rate of 0.001, an L2 of
0.002 and batches of 32. The shipped file uses the schedule that all the profiles share.

Leaving one subject out, as the paper did, does not close the gap, so the split is not its cause.
The data is the likely one: the paper has ten kinds of near-fall, labelled frame by frame, and these
sets have one kind, with computed times. In five folds the rebuild found 13 of 26 near-fall windows
and 426 of 486 fall windows, and passed 99.8% of the daily ones. The paper also speaks of each
class's accuracy against the other two. By that measure the table above gives 99.7%, which flatters
any model when nearly all windows are daily."""


def _study(name: str, built: str, network: Callable[[], nn.Module], reported: str) -> Study:
    return Study(
        recipe=Recipe(
            name=name,
            about="Tells daily activity, the start of a fall and a near-fall apart in the last "
            "second. The graph resamples to 40 Hz, applies a median filter, computes 40 features "
            f"with a Kalman quaternion, and resizes them bicubically to 32 by 32. {built}",
            signals=layers.AXES,
            window=RATE_HZ,
            classes=("daily", "fall", "near_fall"),
            network=network,
            weigh=_weigh,
            label=label,
            shares=(0.5, 0.3, 0.2),
            steps=1500,
            batch=64,
            learning_rate=2e-3,
            hard_share=0.15,
        ),
        paper="Choi et al. 2022",
        metric="mean accuracy of the three classes",
        reported=reported,
        measure=lambda counts: (float(np.mean(recalls(counts))),),
        judged=every(RATE_HZ // 2, label_all),
        protocol=Protocol(folds=None, epochs=40, batch=32, learning_rate=1e-3),
        departures=DEPARTURES,
        findings=FINDINGS if name == "dag-cnn" else "",
        baseline_of=None if name == "dag-cnn" else "dag-cnn",
    )


STUDIES = (
    _study(
        "dag-cnn",
        "Two branches carry low and middle features past three convolutions to a sum.",
        partial(DagCnn, branched=True),
        "over 98",
    ),
    _study(
        "dag-cnn-plain",
        "This is the paper's baseline: the three convolutions without the branches.",
        partial(DagCnn, branched=False),
        "about 7 less",
    ),
)
