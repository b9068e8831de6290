"""Fallgate's own network: strided convolutions, then a recurrent layer."""

from collections.abc import Sequence

import torch
from torch import nn

# A signal's usual size in a fall, by the unit at the end of its name.
_SCALES = {"G": 0.5, "Mps": 0.7, "M": 0.3, "Dps": 80.0, "Degrees": 35.0}


def half_precision(network: nn.Module) -> torch.autocast:
    """Shortens training by a third to a half, on a processor that has it."""
    enabled = network.training and torch.ops.mkldnn._is_mkldnn_bf16_supported()
    return torch.autocast("cpu", enabled=enabled)


def _jittered(window: torch.Tensor) -> torch.Tensor:
    """Rescales each signal a little, and now and then hides one, so that none is leant on alone."""
    shape = (window.shape[0], 1, window.shape[2])
    return window * (torch.exp(0.12 * torch.randn(shape)) * (torch.rand(shape) > 0.04))


class Hybrid(nn.Module):
    def __init__(
        self,
        signals: Sequence[str],
        widths: Sequence[int],
        hidden: int,
        classes: int,
        context_rows: int = 0,
    ):
        """The oldest `context_rows` are averaged in fours, which keeps a long window cheap."""
        super().__init__()
        self.context_rows = context_rows
        scales = [next(v for k, v in _SCALES.items() if name.endswith(k)) for name in signals]
        self.register_buffer("gain", 1 / (3 * torch.tensor(scales)))
        layers: list[nn.Module] = []
        width = len(signals)
        for depth, wider in enumerate(widths):
            # No padding: with a window of the right length, the last step ends on the newest row.
            stride = 4 if depth == 0 else 2
            layers += [nn.Conv2d(width, wider, (1, 2 * stride), (1, stride), bias=False)]
            layers += [nn.BatchNorm2d(wider), nn.ReLU()]
            width = wider
        # Two-dimensional layers of height one, channels last, train twice as fast on a CPU.
        self.convolutions = nn.Sequential(*layers)
        self.dropout = nn.Dropout(0.2)
        self.recurrent = nn.GRU(width, hidden)
        self.decide = nn.Linear(hidden, classes)

    def forward(self, window: torch.Tensor) -> torch.Tensor:
        if self.context_rows:
            context = window[:, : self.context_rows].unflatten(1, (-1, 4)).mean(2)
            window = torch.cat([context, window[:, self.context_rows :]], 1)
        if self.training:
            window = _jittered(window)
        # Squashing makes a 16 g blow look much like one that a cheap sensor clipped at 4 g.
        squashed = nn.functional.softsign(window * self.get_buffer("gain"))
        with half_precision(self):
            maps = self.convolutions(squashed.unsqueeze(1).permute(0, 3, 1, 2))
        steps = maps.float()[:, :, 0].permute(2, 0, 1)
        _, last = self.recurrent(self.dropout(steps))
        return self.decide(self.dropout(last[0]))
