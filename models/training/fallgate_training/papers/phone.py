"""Arshed 2023: a forest and a BiLSTM on ranked features of a phone's acceleration."""

import dataclasses
import logging
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
import torch
from sklearn.ensemble import RandomForestClassifier
from torch import nn

from fallgate_training.arrays import Arrays, Example
from fallgate_training.fit import fit, logits_of
from fallgate_training.papers import layers, phone_features
from fallgate_training.papers.phone_features import NAMES, ROWS, Features
from fallgate_training.papers.study import (
    Protocol,
    Study,
    Trainer,
    accuracy,
    count_in_window,
    recalls,
    seconds_after_event,
)
from fallgate_training.recipe import SKIP, Recipe, Windows

# As in the screen of the profiles' rules.
PEAK_G = 1.6
QUIET_ROWS = 250
SAMPLE = 6000
RANKINGS = {
    "mutual information": phone_features.by_mutual_information,
    "eigenvector centrality": phone_features.by_eigenvector_centrality,
}
log = logging.getLogger(__name__)


class Selecting(nn.Module):
    """A model that reads only some of the features."""

    def __init__(self, chosen: Sequence[int]) -> None:
        super().__init__()
        self.features = Features()
        self.chosen = list(chosen)

    def selected(self, window: torch.Tensor) -> torch.Tensor:
        return self.features(window)[:, self.chosen]


class Forest(Selecting):
    """scikit-learn's trees as matrices, so that they export in one graph with their features."""

    def __init__(self, chosen: Sequence[int], forest: RandomForestClassifier) -> None:
        super().__init__(chosen)
        trees = [estimator.tree_ for estimator in forest.estimators_]
        nodes = max(tree.node_count for tree in trees)
        asked, limits = np.zeros((2, len(trees), nodes))
        paths = np.zeros((len(trees), nodes, nodes))
        votes = np.zeros((len(trees), nodes, 2))
        for number, tree in enumerate(trees):
            # For each node, +1 at the splits that go left on the way to it and -1 at the others.
            path = paths[number]
            for split in np.flatnonzero(tree.children_left >= 0):
                asked[number, split] = tree.feature[split]
                limits[number, split] = tree.threshold[split]
                for child, side in ((tree.children_left, 1), (tree.children_right, -1)):
                    path[child[split]] = path[split]
                    path[child[split], split] = side
            leaves = np.flatnonzero(tree.children_left < 0)
            votes[number, leaves] = tree.value[leaves, 0] / len(trees)
        self.asked = torch.from_numpy(asked).long()
        self.limits = _fixed(limits)
        self.paths = _fixed(paths.transpose(0, 2, 1))
        self.votes = _fixed(votes)

    def forward(self, window: torch.Tensor) -> torch.Tensor:
        sides = (self.selected(window)[:, self.asked] <= self.limits).float() * 2 - 1
        reached = sides.transpose(0, 1) @ self.paths > self.paths.abs().sum(1, keepdim=True) - 0.5
        return ((reached.float() @ self.votes).sum(0) + 1e-12).log()


def _fixed(values: np.ndarray) -> torch.Tensor:
    return torch.from_numpy(values).float()


class BiLstm(Selecting):
    """Reads the chosen features as a sequence, best first."""

    def __init__(self, chosen: Sequence[int]) -> None:
        super().__init__(chosen)
        self.standardise = layers.ZScore(len(chosen))
        self.lstm = nn.LSTM(1, 63, bidirectional=True)
        self.decide = nn.Sequential(nn.Dropout(0.2), nn.Linear(2 * 63, 2))

    def forward(self, window: torch.Tensor) -> torch.Tensor:
        _, (last, _) = self.lstm(self.standardise(self.selected(window)).T.unsqueeze(2))
        return self.decide(torch.cat([last[0], last[1]], dim=1))


def _sample(windows: Windows, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """Features and labels of a balanced draw."""
    numbers = windows.draw_batch(SAMPLE, np.random.default_rng(seed))
    return logits_of(Features(), windows, numbers).numpy(), windows.labels[numbers]


def _grow(_: Recipe, train: Windows, __: Windows, ___: Path, seed: int, chosen: list) -> nn.Module:
    features, labels = _sample(train, seed)
    # Sixteen leaves are the paper's fifteen splits.
    forest = RandomForestClassifier(n_estimators=35, max_leaf_nodes=16, random_state=seed)
    return Forest(chosen, forest.fit(features[:, chosen], labels))


def _fit(
    recipe: Recipe, train: Windows, tune: Windows, checkpoint: Path, seed: int, chosen: list
) -> nn.Module:
    recipe = dataclasses.replace(recipe, network=partial(BiLstm, chosen))
    return fit(recipe, train, tune, checkpoint.with_suffix(f".top-{len(chosen)}.pt"), seed)


def _best_of_rankings(make: Callable[..., nn.Module], counts: tuple[int, int]) -> Trainer:
    """Fits a model to the top features of each ranking, and keeps the better on tuning subjects."""

    def best(
        recipe: Recipe, train: Windows, tune: Windows, checkpoint: Path, seed: int
    ) -> nn.Module:
        features, labels = _sample(train, seed)
        # A window that is drawn twice would be its own nearest neighbour in the estimates.
        _, distinct = np.unique(features, axis=0, return_index=True)
        judged = tune.draw_batch(SAMPLE, np.random.default_rng(seed))
        losses = {}
        for (name, rank), count in zip(RANKINGS.items(), counts, strict=True):
            chosen = rank(features[distinct], labels[distinct])[:count]
            model = make(recipe, train, tune, checkpoint, seed, chosen)
            losses[model] = float(recipe.loss(logits_of(model, tune, judged), tune.targets(judged)))
            kept = ", ".join(NAMES[number] for number in chosen)
            log.info("%s: tuning loss %.4f by %s: %s", recipe.name, losses[model], name, kept)
        return min(losses, key=losses.__getitem__)

    return best


def label(arrays: Arrays, example: Example) -> np.ndarray:
    """A window ends where the screen looks: after a peak and 2.5 s without another."""
    peaks = arrays.column(example, "magnitudeG") > PEAK_G
    settled = (count_in_window(peaks, QUIET_ROWS) == 0) & (
        count_in_window(peaks, QUIET_ROWS + 1) == 1
    )
    labels = np.where(settled, 0, SKIP).astype(np.int8)
    if example.kind == "fall":
        t = seconds_after_event(example)
        labels[settled & (t > 0)] = SKIP
        labels[settled & (t > 2.4) & (t < 4.5)] = 1
    return labels


def _weigh(example: Example) -> float:
    return float(example.placement == "pocket" and example.dataset in ("umafall", "mobiact"))


def _measure(counts: np.ndarray) -> tuple[float, ...]:
    specificity, sensitivity = recalls(counts)
    return accuracy(counts), sensitivity, specificity


DEPARTURES = (
    layers.TURNED,
    "UMAFall's pocket phone, with randomly paced and degraded copies, takes the place of the "
    "thesis's four datasets. MobiAct is used too if you have a copy. The thesis's figure is for "
    "its own FallMEdADL.",
    "The screen's peak is 1.6 g, within the thesis's range of 1.5 to 3 g. It waits 2.5 s, not "
    "3.5 s, so that a fall with a rebound is still confirmed within 5 s.",
    "The thesis gives AAMV no unit or window. Here it is in m/s² over the last 1.5 s, and the "
    "screen's TAV is the tilt against 4 s before.",
    "Training and the metric use every peak that is followed by quiet, before the tests for "
    "stillness and tilt.",
    "All features are taken over one window of 4.5 s. The thesis's formulas for SCI and ARI "
    "repeat its mean, so here SCI counts rises through 0.8 g, ARI is the share of time over 0.15 "
    "g from rest, and FFI is the share under 0.8 g. IDI runs from the first to the last value "
    "over 1.5 g.",
    "scikit-learn and NumPy take the place of MATLAB's forest and rankings. The numbers of "
    "trees, units and features are the thesis's results, and were not searched again.",
    "The thesis does not say what the BiLSTM's sequence is. Here it is the ranked features, one "
    "a step.",
    "One fixed split by subject and one short run, in place of the mean of repeated random "
    "splits. `--protocol paper` runs five folds with the thesis's epochs, batch size and "
    "learning rate.",
)


def _study(name: str, built: str, train: Trainer, reported: str) -> Study:
    return Study(
        recipe=Recipe(
            name=name,
            about="Says whether an event that passed the rules' peak, stillness and tilt screen "
            f"was a fall, from 21 features of the last 4.5 s of acceleration. {built} Both "
            "rankings are fitted, and the better on the tuning subjects is kept.",
            signals=("ax", "ay", "az"),
            window=ROWS,
            classes=("daily", "fall"),
            network=Features,
            weigh=_weigh,
            label=label,
            shares=(0.5, 0.5),
            steps=1200,
            batch=64,
            learning_rate=1e-2,
        ),
        paper="Arshed 2023",
        metric="accuracy, sensitivity, specificity",
        reported=reported,
        measure=_measure,
        judged=label,
        protocol=Protocol(folds=5, epochs=200, batch=4, learning_rate=1e-3, by_subject=False),
        departures=DEPARTURES,
        train=train,
        size="35 trees" if name == "phone-rf" else None,
    )


STUDIES = (
    _study(
        "phone-rf",
        "A forest of 35 trees with 15 splits reads the top 15 by mutual information or the top 19 "
        "by eigenvector centrality.",
        _best_of_rankings(_grow, (15, 19)),
        "97.36, 97.12, 94.66",
    ),
    _study(
        "phone-bilstm",
        "A BiLSTM of 63 units reads the top 9 by mutual information or the top 16 by eigenvector "
        "centrality.",
        _best_of_rankings(_fit, (9, 16)),
        "98.23, 96.94, 99.09",
    ),
)
