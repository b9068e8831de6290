"""The input of Choi et al. 2022: a second at 40 Hz, as 40 rows of 40 features."""

import math

import numpy as np
import torch
from torch import nn

from fallgate_training.arrays import RATE_HZ
from fallgate_training.papers import layers

FRAMES = 40
FEATURES = 40
_STEP_S = 1 / FRAMES
# Variances for the Kalman filter: the start, a step of the gyroscope, and a calm accelerometer.
_START, _DRIFT, _CALM = 1e-4, 1e-5, 1e-2


def ordered(a: torch.Tensor, b: torch.Tensor, c: torch.Tensor) -> tuple[torch.Tensor, ...]:
    """The least, the median and the greatest of three, element by element."""
    low, high = torch.minimum(a, b), torch.maximum(a, b)
    return torch.minimum(low, c), torch.maximum(low, torch.minimum(high, c)), torch.maximum(high, c)


def median_filtered(rows: torch.Tensor) -> torch.Tensor:
    """Over three rows; the first and the last stay as they are."""
    padded = torch.cat([rows[:, :1], rows, rows[:, -1:]], dim=1)
    return ordered(padded[:, :-2], rows, padded[:, 2:])[1]


def _linear_in(vectors: torch.Tensor, pattern: list[list[int]]) -> torch.Tensor:
    """4 by 4 matrices of a vector's parts, which the pattern numbers from 1, with signs."""
    numbers = np.array(pattern).ravel()
    basis = np.stack([np.sign(numbers) * (np.abs(numbers) == part) for part in (1, 2, 3)])
    return (vectors @ torch.from_numpy(basis).float()).reshape(-1, FRAMES, 4, 4)


def kalman_quaternions(acceleration_g: torch.Tensor, rotation_dps: torch.Tensor) -> torch.Tensor:
    """The orientation (w, x, y, z) at each row, starting level.

    The gyroscope predicts. The accelerometer corrects, less so the further it is from 1 g: the
    quaternions that turn it upright are those that the reflection `upright` leaves unchanged.
    """
    same = torch.eye(4)
    turning = [[0, -1, -2, -3], [1, 0, 3, -2], [2, -3, 0, 1], [3, 2, -1, 0]]
    predict = same + _linear_in(rotation_dps * (math.radians(_STEP_S) / 2), turning)
    reflecting = [[3, 2, -1, 0], [2, -3, 0, 1], [-1, 0, -3, 2], [0, 1, 2, 3]]
    upright = _linear_in(layers.unit(acceleration_g), reflecting)
    noises = _CALM + (acceleration_g.square().sum(2).sqrt() - 1).square()

    variance = torch.full_like(noises[:, 0], _START)
    gains = []
    for noise in noises.unbind(1):
        predicted = variance + _DRIFT
        gains.append(predicted / (predicted + noise))
        variance = gains[-1] * noise
    correct = same - torch.stack(gains, dim=1)[:, :, None, None] * (same - upright) / 2

    state = same[:, :1]
    states = []
    for step in (correct @ predict).unbind(1):
        state = step @ state
        states.append(state)
    return layers.unit(torch.cat(states, dim=2).transpose(1, 2))


def _spread(axes: torch.Tensor) -> list[torch.Tensor]:
    """Across the three axes: least, greatest, range, interquartile range and median."""
    least, median, greatest = ordered(*axes.split(1, dim=2))
    return [least, greatest, greatest - least, (greatest - least) / 2, median]


def _size(axes: torch.Tensor) -> torch.Tensor:
    return (axes.square().sum(2, keepdim=True) + 1e-8).sqrt()


class Features(nn.Module):
    """The paper's Table I, in its order."""

    def __init__(self) -> None:
        super().__init__()
        self.resample = layers.resampler(RATE_HZ, FRAMES)
        fourier = np.fft.fft(np.eye(FRAMES)) / FRAMES
        self.real = layers.AlongTime(fourier.real.round(12))
        self.imaginary = layers.AlongTime(fourier.imag.round(12))

    def forward(self, window: torch.Tensor) -> torch.Tensor:
        a, rotation = median_filtered(self.resample(layers.aligned(window))).split(3, dim=2)
        mean = a.mean(2, keepdim=True)
        variance = (a - mean).square().mean(2, keepdim=True)
        direction = layers.unit(a).clamp(-0.9999, 0.9999)
        power = self.real(a).square() + self.imaginary(a).square()
        amplitude = (power + 1e-8).sqrt()
        jerk = (a - torch.cat([a[:, :1], a[:, :-1]], dim=1)) / _STEP_S
        of_acceleration = [
            *(a, mean, variance, (variance + 1e-8).sqrt(), a.abs().sum(2, keepdim=True)),
            *(_size(a), _size(a[:, :, :2]), direction[:, :, 2:].acos(), direction[:, :, :1].asin()),
            *_spread(a)[:4],
            *(amplitude, amplitude.sum(2, keepdim=True), power, power.sum(2, keepdim=True), jerk),
        ]
        of_rotation = [
            rotation,
            rotation.mean(2, keepdim=True),
            _size(rotation),
            *_spread(rotation),
        ]
        quaternion = kalman_quaternions(a, rotation)[:, :, [1, 2, 3, 0]]
        return torch.cat([*of_acceleration, *of_rotation, quaternion], dim=2)


def bicubic(size: int, wanted: int) -> layers.AlongTime:
    """Resizes one axis. Bicubic resizing is separable, so both in turn resize the image."""
    lines = torch.eye(size)[None, None]
    return layers.AlongTime(nn.functional.interpolate(lines, (wanted, size), mode="bicubic")[0, 0])
