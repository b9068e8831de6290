"""Jain and Semwal 2022: FallNet, trained on phases that the paper's Algorithm 1 finds."""

from itertools import pairwise

import numpy as np
import torch
from torch import nn

from fallgate_training.arrays import RATE_HZ, Arrays, Example
from fallgate_training.hybrid import half_precision
from fallgate_training.papers import layers
from fallgate_training.papers.study import (
    SHORT_TRAINING,
    Protocol,
    Study,
    accuracy,
    lively,
    recalls,
    weigh_waist,
)
from fallgate_training.recipe import SKIP, Recipe

ROWS = RATE_HZ
QUARTER = RATE_HZ // 4
"""The paper's Ws."""
CLASSES = (
    "walking",
    "jogging",
    "stairs",
    "stumble",
    "recovery",
    "fall_initiation",
    "impact",
    "aftermath",
)
WALKING, JOGGING, STAIRS, STUMBLE, RECOVERY, INITIATION, IMPACT, AFTERMATH, OTHER = range(9)
UNEVENTFUL = [WALKING, JOGGING, STAIRS, AFTERMATH]
"""The classes that are all right for a window of OTHER daily activity."""
GAITS = {"D01": 0, "D02": 0, "D03": 1, "D04": 1, "D05": 2, "D06": 2}
PAPERS_FALLS = {"F01", "F02", "F03", "F04", "F05", "F06", "T28", "T30", "T31", "T32", "T33", "T34"}


def _dense(*widths: int) -> nn.Sequential:
    hidden = [
        nn.Sequential(nn.Linear(inputs, outputs), nn.ReLU(), nn.Dropout(0.2))
        for inputs, outputs in pairwise(widths[:-1])
    ]
    return nn.Sequential(*hidden, nn.Linear(widths[-2], widths[-1]))


class FallNet(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.standardise = layers.ZScore(6)
        self.resample = layers.resampler(ROWS, 200)
        self.lstm = nn.LSTM(6, 256)
        # As Keras starts it: with the forget gates open.
        nn.init.constant_(self.lstm.get_parameter("bias_hh_l0")[256:512], 1)
        self.after_lstm = _dense(256, 128, 64, 32, len(CLASSES))
        self.convolution = nn.Sequential(
            nn.Conv2d(6, 128, (1, 3)), layers.halving(), nn.ReLU(), nn.Flatten()
        )
        self.after_convolution = _dense(99 * 128, 1024, 512, len(CLASSES))

    def forward(self, window: torch.Tensor) -> torch.Tensor:
        rows = self.resample(self.standardise(layers.aligned(window)))
        with half_precision(self):
            _, (last, _) = self.lstm(rows.transpose(0, 1))
            by_lstm = self.after_lstm(last[0])
            by_cnn = self.after_convolution(self.convolution(layers.as_image(rows)))
        votes = (by_lstm.float().softmax(1) + by_cnn.float().softmax(1)) / 2
        return (votes + 1e-12).log()


def _quarters_into_fall(example: Example) -> np.ndarray:
    """For each row, how far its end lies beyond Algorithm 1's segmentation point."""
    return (np.arange(example.length) + 1 - example.onset) / QUARTER


def label(arrays: Arrays, example: Example) -> np.ndarray:
    """The paper's windows, and their neighbours, because a live window ends anywhere."""
    labels = np.full(example.length, SKIP, dtype=np.int8)
    if example.kind == "daily":
        if example.dataset == "sisfall" and example.activity in GAITS:
            labels[ROWS::5] = SKIP if example.variant == "reversed" else GAITS[example.activity]
        else:
            labels[lively(arrays, example, ROWS // 2)] = OTHER
        return labels
    if example.variant == "caught":
        return labels
    quarters = _quarters_into_fall(example)
    # Algorithm 1 sometimes picks a jogging step or the getting up instead.
    if example.kind == "fall" and not 1 <= quarters[example.event] <= 5:
        return labels
    fell = example.kind == "fall"
    labels[(quarters >= 2) & (quarters <= 4.2)] = INITIATION if fell else STUMBLE
    labels[(quarters >= 6.5) & (quarters <= 8.3)] = IMPACT if fell else RECOVERY
    if fell:
        labels[(quarters >= 11.5) & (quarters <= 13)] = AFTERMATH
    return labels


def judged(_: Arrays, example: Example) -> np.ndarray:
    """Only the paper's activities, cut where it cut them."""
    labels = np.full(example.length, SKIP, dtype=np.int8)
    phases = {}
    if example.dataset == "sisfall" and example.activity in GAITS:
        labels[ROWS - 1 : 20 * ROWS : ROWS] = GAITS[example.activity]
    elif example.activity in PAPERS_FALLS:
        phases = {2: INITIATION, 4: INITIATION, 8: IMPACT, 12: AFTERMATH}
    elif example.kind == "near_fall" and example.dataset in ("sisfall", "kfall"):
        phases = {4: STUMBLE, 8: RECOVERY}
    for end, phase in phases.items():
        labels[_quarters_into_fall(example) == end] = phase
    return labels


def loss(logits: torch.Tensor, targets: torch.Tensor) -> torch.Tensor:
    """Cross-entropy, in which OTHER stands for any uneventful class."""
    logs = logits.log_softmax(1)
    other = logs[:, UNEVENTFUL].logsumexp(1, keepdim=True)
    return nn.functional.nll_loss(torch.cat([logs, other], dim=1), targets)


DEPARTURES = (
    layers.TURNED,
    "FallAllD takes the place of KFall, which is used too if you have a copy. Randomly paced and "
    "degraded copies of the recordings are added.",
    "The gateway brings all data to 100 Hz, and the graph's cubic spline makes the paper's 200 "
    "rows. The fused data is standardised once and not also per dataset, because a live sensor "
    "belongs to no dataset.",
    "Algorithm 1 reads the direction of gravity in the first second, in place of the y axis. A "
    "training fall is left out if the algorithm misses its impact.",
    "The paper stretches the half-second transitional window to a full second. A live window "
    "cannot know when to stretch, so here it is the second that ends where the transitional "
    "window ends.",
    "Training uses every kind of fall, and windows near the paper's as well. Daily activities "
    "that have no class are trained towards any of the gaits or `aftermath`. The metric counts "
    "only the paper's activities and windows.",
    "The paper does not say how its two networks are joined. Here their probabilities are "
    "averaged, and trained together. Weight decay stands for its L1L2 penalty.",
    SHORT_TRAINING,
    "The paper's folds are stratified by window, so that its test subjects are also trained on. "
    "Ours are unseen. `--protocol paper-split` deals out windows as the paper did.",
    "The two large dense layers are quantised to a byte a weight, down from four.",
    "The paper stops at classifying windows. The profile asks behind a descent gate, and raises "
    "`fall` only if a blow and a change of posture follow a fall's initiation.",
)

FINDINGS = """\
Under the paper's own split, by window, the rebuild is still about 8 points short; the figure is in
the [comparison](../../docs/models.md#comparison). So the split explains about a third of the gap.
A trial on that fold, with the sensor's fixed axes and the stretched transitional window, gave
93.24 and 90.97. Neither can be kept: a live sensor is worn any way round, and a live window cannot
know when to stretch. Two in five errors left confuse stairs with walking or jogging, and a stairs
trial is labelled as stairs throughout. The trial also had 18 people where the paper has 70, and
about 40 epochs where it has 200."""


STUDIES = (
    Study(
        recipe=Recipe(
            name="fallnet",
            about="Names the last second as one of three gaits, two phases of a stumble or three "
            "phases of a fall. An LSTM of 256 units and a CNN of 128 filters, each with its dense "
            "layers, vote equally. The phases are computed by the paper's Algorithm 1, which "
            "`fallgate label` also runs. SisFall and FallAllD are fused at 200 Hz.",
            signals=layers.AXES,
            window=ROWS,
            classes=CLASSES,
            network=FallNet,
            weigh=weigh_waist,
            label=label,
            shares=(0.09, 0.08, 0.11, 0.06, 0.06, 0.22, 0.12, 0.08, 0.18),
            steps=3600,
            batch=50,
            learning_rate=6e-4,
            loss=loss,
        ),
        paper="Jain and Semwal 2022",
        metric="accuracy, sensitivity to fall initiation",
        reported="97.52, 99.24",
        measure=lambda counts: (accuracy(counts), recalls(counts)[INITIATION]),
        judged=judged,
        protocol=Protocol(folds=5, epochs=200, batch=512, learning_rate=1e-3, by_subject=False),
        departures=DEPARTURES,
        findings=FINDINGS,
        quantised=True,
    ),
)
