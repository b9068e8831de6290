"""The 21 features of Arshed 2023, and its two ways of ranking them."""

import numpy as np
import torch
from sklearn.feature_selection import mutual_info_classif
from torch import nn

from fallgate_training.arrays import RATE_HZ
from fallgate_training.papers import layers

NAMES = (
    *("AAMV", "mean", "median", "range", "SCI", "SAAx", "SAAy", "SAAz", "SMA"),
    *("TAVx", "TAVy", "TAVz", "IDI", "MPI", "MVI", "PDI", "ARI", "FFI"),
    *("variance", "deviation", "RMS"),
)
ROWS = 450
_POSTURE_ROWS = RATE_HZ // 2
_BLOW_G = 1.5
_FREE_FALL_G = 0.8


def _share(flags: torch.Tensor) -> torch.Tensor:
    return flags.float().mean(1)


class Features(nn.Module):
    """From [batch, ROWS, 3] of acceleration to [batch, 21], in the order of NAMES."""

    def forward(self, window: torch.Tensor) -> torch.Tensor:
        before, after = window[:, :_POSTURE_ROWS].mean(1), window[:, -_POSTURE_ROWS:].mean(1)
        axes = window @ layers.frame(before, after)
        size = window.square().sum(2).sqrt()
        seconds = torch.arange(ROWS) / RATE_HZ
        peak, peak_row = size.max(1)
        blows = (size > _BLOW_G).float()
        first_blow = (seconds + (1 - blows) * seconds[-1]).amin(1)
        variance = (size - size.mean(1, keepdim=True)).square().mean(1)
        along = axes.abs().mean(1)
        # Means over a tenth of a second stand for the low-pass filtered acceleration.
        posture = layers.unit(axes.reshape(-1, ROWS // 10, 10, 3).mean(2))
        tilt = posture.clamp(-0.9999, 0.9999).acos().mean(1)
        steps = (size[:, :-1] <= _FREE_FALL_G) & (size[:, 1:] > _FREE_FALL_G)
        features = [
            (size[:, 1:] - size[:, :-1]).abs().mean(1),
            size.mean(1),
            size.topk(ROWS // 2 + 1, dim=1).values[:, -2:].mean(1),
            peak - size.amin(1),
            steps.float().sum(1),
            *along.unbind(1),
            along.sum(1),
            *tilt.unbind(1),
            ((seconds * blows).amax(1) - first_blow).relu(),
            peak,
            axes.abs().amax((1, 2)),
            peak_row.float() / ROWS,
            _share((size - 1).abs() > 0.15),
            _share(size < _FREE_FALL_G),
            variance,
            variance.sqrt(),
            size.square().mean(1).sqrt(),
        ]
        return torch.stack(features, dim=1)


def by_mutual_information(features: np.ndarray, labels: np.ndarray) -> list[int]:
    """Feature numbers, best first."""
    return np.argsort(-mutual_info_classif(features, labels, random_state=0)).tolist()


def by_eigenvector_centrality(features: np.ndarray, labels: np.ndarray) -> list[int]:
    """Feature numbers, best first, by their place in a graph of features.

    An edge is half the product of two features' relevance (Fisher score and mutual information),
    and half the greater of their spreads.
    """

    def scaled(values: np.ndarray) -> np.ndarray:
        return (values - values.min(axis=0)) / (np.ptp(values, axis=0) + 1e-12)

    features = scaled(features)
    daily, falls = features[labels == 0], features[labels == 1]
    fisher = (daily.mean(0) - falls.mean(0)) ** 2 / (daily.var(0) + falls.var(0) + 1e-12)
    information = mutual_info_classif(features, labels, random_state=0)
    relevance = (scaled(fisher) + scaled(information)) / 2
    spread = features.std(axis=0)
    edges = (np.outer(relevance, relevance) + np.maximum.outer(spread, spread)) / 2
    return np.argsort(-np.abs(np.linalg.eigh(edges).eigenvectors[:, -1])).tolist()
