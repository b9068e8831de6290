"""Layers that several papers' graphs share. All of them are exported with the model."""

import numpy as np
import torch
from scipy.interpolate import CubicSpline
from torch import nn

AXES = ("ax", "ay", "az", "gx", "gy", "gz", "upX", "upY", "upZ")
TURNED = (
    "The paper's sensor always sat the same way round. Here the graph first turns the axes, so "
    "that z is up at the start of the window and x is where the body then tips. The answer is "
    "thus the same however the sensor is worn, but the posture before the window is unknown."
)


def unit(vectors: torch.Tensor) -> torch.Tensor:
    return vectors / (vectors.square().sum(-1, keepdim=True) + 1e-8).sqrt()


def frame(up_before: torch.Tensor, up_after: torch.Tensor) -> torch.Tensor:
    """Right-handed axes as the columns of [batch, 3, 3]: z is up before, x leans to up after."""
    z = unit(up_before)
    x = unit(up_after - (up_after * z).sum(-1, keepdim=True) * z)
    y = z[:, [1, 2, 0]] * x[:, [2, 0, 1]] - z[:, [2, 0, 1]] * x[:, [1, 2, 0]]
    return torch.stack([x, y, z], dim=2)


def aligned(window: torch.Tensor) -> torch.Tensor:
    """From rows that begin with AXES to acceleration and rotation in the window's own frame."""
    axes = frame(window[:, 0, 6:9], window[:, -1, 6:9])
    return torch.cat([window[:, :, 0:3] @ axes, window[:, :, 3:6] @ axes], dim=2)


class AlongTime(nn.Module):
    """A fixed linear map from the rows of [batch, rows, signals] to other rows."""

    def __init__(self, matrix: np.ndarray | torch.Tensor) -> None:
        super().__init__()
        self.register_buffer("matrix", torch.as_tensor(matrix).float(), persistent=False)

    def forward(self, rows: torch.Tensor) -> torch.Tensor:
        return (rows.transpose(1, 2) @ self.get_buffer("matrix").T).transpose(1, 2)


def resampler(rows: int, wanted: int) -> AlongTime:
    """A cubic spline through the rows, read at even steps that end on the newest one."""
    times = np.maximum(0, rows - 1 - np.arange(wanted)[::-1] * rows / wanted)
    matrix = CubicSpline(np.arange(rows), np.eye(rows))(times)
    # Far weights are so small that they become denormal, which is slow.
    return AlongTime(np.where(np.abs(matrix) < 1e-7, 0, matrix))


class ZScore(nn.BatchNorm1d):
    """Standardises the last axis by the mean and deviation of everything seen in training."""

    def __init__(self, signals: int) -> None:
        super().__init__(signals, affine=False, momentum=None)

    def forward(self, rows: torch.Tensor) -> torch.Tensor:
        return super().forward(rows.reshape(-1, self.num_features)).reshape(rows.shape)


def as_image(rows: torch.Tensor) -> torch.Tensor:
    """[batch, rows, signals] as an image of height one, channels last: the fastest on a CPU."""
    return rows.contiguous().unsqueeze(1).permute(0, 3, 1, 2)


def convolution(inputs: int, outputs: int, kernel: int, padding: int = 0) -> nn.Sequential:
    """Along time, with batch normalisation and ReLU."""
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, (1, kernel), padding=(0, padding), bias=False),
        nn.BatchNorm2d(outputs),
        nn.ReLU(inplace=True),
    )


def halving() -> nn.Module:
    return nn.MaxPool2d((1, 2))
