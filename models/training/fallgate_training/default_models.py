"""The models that the default rules ask. All labels are computed from the time of the impact."""

import dataclasses
from functools import partial

import numpy as np
from torch.nn.functional import cross_entropy

from fallgate_training.arrays import RATE_HZ, Arrays, Example
from fallgate_training.hybrid import Hybrid
from fallgate_training.recipe import SKIP, Recipe

WARN_SIGNALS = (
    "magnitudeG",
    "verticalG",
    "horizontalG",
    "leanG",
    "descentMps",
    "horizontalMps",
    "dropM",
    "tiltRateDps",
    "yawRateDps",
    "tiltRecentDegrees",
    "tiltEarlierDegrees",
)
CONFIRM_SIGNALS = (*WARN_SIGNALS, "activityG", "plainTiltEarlierDegrees")
PLAIN_SIGNALS = (
    "magnitudeG",
    "activityG",
    "plainDescentMps",
    "plainAcrossG",
    "plainTiltRecentDegrees",
    "plainTiltEarlierDegrees",
)
OUTCOMES = ("daily", "fall", "near_fall", "handled")
FALL, NEAR_FALL, HANDLED = 1, 2, 3


def _seconds_after(row: int, example: Example) -> np.ndarray:
    return (np.arange(example.length) - row) / RATE_HZ


def _landing(arrays: Arrays, example: Example) -> int:
    """The impact's row, unless that blow was only a running step and the posture changed later."""
    if example.kind != "fall":
        return example.event
    tilt = arrays.column(example, "plainTiltEarlierDegrees")[example.event :][: 3 * RATE_HZ]
    turned = int(np.argmax(tilt > 0.6 * tilt.max()))
    return example.event + turned if turned > 0.8 * RATE_HZ and tilt.max() > 50 else example.event


def label_falling(arrays: Arrays, example: Example) -> np.ndarray:
    """Windows behind a gate that is a little wider than the rules', so that theirs can be tuned."""
    descent = arrays.column(example, "descentMps")
    tipping = arrays.column(example, "tiltRateDps")
    gate = ((descent > 0.2) | (tipping > 45)) & (arrays.column(example, "gyroReady") > 0)
    labels = np.zeros(example.length, dtype=np.int8)
    if example.kind == "fall":
        landing = _landing(arrays, example)
        t = _seconds_after(landing, example)
        labels[(t > -1.6) & (t < 0.15)] = SKIP
        if landing == example.event:
            # A step looks like any other until the body tips or drops further than in a step.
            drop = arrays.column(example, "dropM")
            dropped = drop - drop[max(0, landing - RATE_HZ)] > 0.08
            tipped = arrays.column(example, "tiltRecentDegrees") > 12
            under_way = ((descent > 0.3) | (tipping > 60)) & (dropped | tipped)
            labels[(t > -0.65) & (t < -0.03) & under_way] = 1
        # The landing itself fills many windows and teaches little.
        labels[(t >= 0.15) & (t < 1.5) & (np.arange(example.length) % 4 > 0)] = SKIP
    labels[~gate] = SKIP
    return labels


def label_outcome(arrays: Arrays, example: Example) -> np.ndarray:
    """A fall or near-fall counts once enough has been seen of what follows it."""
    stirred = (arrays.column(example, "magnitudeG") > 1.25) | (
        arrays.column(example, "plainDescentMps") > 0.3
    )
    labels = np.zeros(example.length, dtype=np.int8)
    if example.kind != "daily":
        t = _seconds_after(_landing(arrays, example), example)
        labels[(t > 0.5) & (t < 6)] = SKIP
        if example.kind == "near_fall":
            # One trial may hold several stumbles, of which only the worst has a time.
            labels[:] = SKIP
        labels[(t > 1.1) & (t < 2.8)] = FALL if example.kind == "fall" else NEAR_FALL
    recently_stirred = np.convolve(stirred, np.ones(3 * RATE_HZ))[: example.length] > 0
    labels[(labels == 0) & ~recently_stirred] = SKIP
    if example.variant == "handled":
        labels[labels == 0] = HANDLED
        labels[_seconds_after(example.event, example) < 0.5] = SKIP
    labels[np.arange(example.length) % 3 > 0] = SKIP
    return labels


# How often a set's windows are drawn, against SisFall's. Small sets and those with soft falls count
# for more, and hours of easy sport or walking for less.
_SET_WEIGHTS = {
    "sisfall": 1.0,
    "fallalld": 2.0,
    "fallalld-neck": 1.0,
    "umafall": 1.5,
    "umafall-chest": 1.5,
    "erciyes": 1.5,
    "dsa": 0.5,
    "assist-iot": 3.0,
    "motionsense": 0.5,
    "daphnet": 1.0,
    "kfall": 1.0,
    "mobiact": 1.0,
    "synthetic": 1.0,
}
_OWN_FOLDER_WEIGHT = 4.0
_ENDS_UPRIGHT = ("903-front-knees", "909-back-sitting")


def _weigh(example: Example) -> float:
    if example.activity == "handling" and example.variant != "handled":
        return 0.0
    weight = _SET_WEIGHTS.get(example.dataset, _OWN_FOLDER_WEIGHT)
    rare = (
        # There are many more caught falls than real stumbles.
        (example.kind == "near_fall" and example.variant != "caught")
        or example.activity in _ENDS_UPRIGHT
        or (example.dataset, example.placement) == ("umafall", "pocket")
    )
    return weight * (3 if rare else 1)


def _weigh_trunk(example: Example) -> float:
    return 0.0 if example.placement == "pocket" else _weigh(example)


def _weigh_for_warning(example: Example) -> float:
    # A caught fall begins exactly as a fall does, so it has nothing to teach about warnings.
    if example.variant == "caught" or example.placement == "pocket":
        return 0.0
    weight = _SET_WEIGHTS.get(example.dataset, _OWN_FOLDER_WEIGHT)
    # Only the waist warns. The chest adds other people's ways of bending and lying down.
    if example.placement == "chest" or example.variant == "upright":
        weight *= 0.25
    # SisFall's daily activities are few and staged; the others' hold the harder negatives.
    return weight * (1.5 if example.kind != "fall" and example.dataset != "sisfall" else 1)


# Some labels are wrong, and a model that is never quite sure gives thresholds room to work.
_LOSS = partial(cross_entropy, label_smoothing=0.02)
# Few people are recorded, so the shipped models also learn from the tuning subjects. Designs and
# thresholds are chosen first, on twins trained with --hold-out-tune.
_FINAL_FIT = ("train", "tune")
# What came before the fall itself, such as the seconds in which a sensor was unclipped and carried.
_CONTEXT_ROWS = 576
_LAYERS = "Strided convolutions feed a GRU, whose last state decides."
_OUTCOME_LABELS = (
    "A window is a fall or a near-fall when it ends 1.1 to 2.8 s after the impact or the stumble. "
    "Near-falls are the datasets' stumbles, real falls that are slowed to a halt and played "
    "backwards before they land, and dips that rise again. Falls include copies with the tipping "
    "taken out, so that they end upright, and copies that lie perfectly still. Daily activity "
    "includes computed drops back into bed. `handled` is a sensor that is taken off, set down, "
    "dropped or put on: Daphnet's, at computed times, and synthetic motion."
)
_WARNING_LABELS = (
    "A window is `falling` when it ends in the last 0.65 s before an impact, with the body already "
    "descending or tipping."
)

_WARN = Recipe(
    name="warn",
    about="Says whether the wearer is falling now, from the last 1.7 s. The rules ask it every "
    f"40 or 80 ms while the descent gate is open. {_LAYERS} {_WARNING_LABELS}",
    signals=WARN_SIGNALS,
    window=172,
    classes=("daily", "falling"),
    network=partial(Hybrid, WARN_SIGNALS, (32, 48, 48), 48, 2),
    weigh=_weigh_for_warning,
    label=label_falling,
    shares=(0.6, 0.4),
    hard_share=0.2,
    loss=_LOSS,
    learns_from=_FINAL_FIT,
    steps=6000,
)

_CONFIRM = Recipe(
    name="confirm",
    about="Says what has just happened to a sensor on the waist or chest, from the last 10 s. The "
    f"rules ask it when `confirm-plain` has seen something. {_LAYERS} {_OUTCOME_LABELS}",
    signals=CONFIRM_SIGNALS,
    window=1004,
    own_rows=500,
    classes=OUTCOMES,
    network=partial(Hybrid, CONFIRM_SIGNALS, (40, 64, 80, 80), 64, len(OUTCOMES), _CONTEXT_ROWS),
    weigh=_weigh_trunk,
    label=label_outcome,
    shares=(0.39, 0.33, 0.14, 0.14),
    quiet=(0, HANDLED),
    hard_share=0.15,
    loss=_LOSS,
    learns_from=_FINAL_FIT,
    batch=128,
    steps=14400,
)

RECIPES = (
    _WARN,
    dataclasses.replace(
        _WARN,
        name="warn-panel",
        about="Seconds a warning, from the last 2.4 s. The rules ask it only when `warn` has "
        f"doubts. It is the mean of three wider networks. {_LAYERS} {_WARNING_LABELS}",
        window=236,
        network=partial(Hybrid, WARN_SIGNALS, (48, 72, 72), 64, 2),
        members=3,
        steps=7200,
    ),
    _CONFIRM,
    dataclasses.replace(
        _CONFIRM,
        name="confirm-plain",
        about="Takes the first look at what has just happened, from the last 4.4 s of acceleration "
        f"alone. The rules ask it after a blow or a fast descent. {_LAYERS} {_OUTCOME_LABELS}",
        signals=PLAIN_SIGNALS,
        window=444,
        own_rows=None,
        network=partial(Hybrid, PLAIN_SIGNALS, (24, 40, 48, 48), 48, len(OUTCOMES)),
        weigh=_weigh,
        steps=7200,
    ),
    dataclasses.replace(
        _CONFIRM,
        name="confirm-plain-large",
        about="Does the work of `confirm` from acceleration alone: for a phone in a pocket, a "
        f"sensor with no gyroscope, or a faulty one. {_LAYERS} {_OUTCOME_LABELS}",
        signals=PLAIN_SIGNALS,
        network=partial(Hybrid, PLAIN_SIGNALS, (40, 64, 80, 80), 64, len(OUTCOMES), _CONTEXT_ROWS),
        weigh=_weigh,
        steps=12000,
    ),
)
