"""The default models' labels, training and export, on made-up signals."""

import dataclasses
import json

import numpy as np
import onnxruntime
import pytest
import torch

from fallgate_training.__main__ import main
from fallgate_training.arrays import Arrays
from fallgate_training.default_models import (
    HANDLED,
    PLAIN_SIGNALS,
    RECIPES,
    WARN_SIGNALS,
    label_falling,
    label_outcome,
)
from fallgate_training.fit import spliced
from fallgate_training.recipe import SKIP

COLUMNS = sorted({*WARN_SIGNALS, *PLAIN_SIGNALS, "gyroReady"})
LENGTH, IMPACT = 900, 500


def _rows(kind):
    table = {name: np.zeros(LENGTH) for name in COLUMNS}
    table["gyroReady"] += 1
    table["magnitudeG"] += 1
    table["magnitudeG"][IMPACT : IMPACT + 5] = 4
    table["descentMps"][IMPACT - 80 : IMPACT] = 2 if kind == "fall" else 0.4
    if kind == "fall":
        for name in (name for name in COLUMNS if name.endswith("Degrees")):
            table[name][IMPACT - 50 :] = 85
    return np.column_stack([table[name] for name in COLUMNS])


@pytest.fixture
def folder(tmp_path):
    cases = [(role, kind) for role in ("train", "tune", "test") for kind in ("fall", "daily")]
    examples = [
        {"dataset": "sisfall", "subject": role, "activity": kind, "file": "", "role": role}
        | {"placement": "waist", "variant": "recorded", "kind": kind}
        | {"start": i * LENGTH, "length": LENGTH, "event": IMPACT if kind == "fall" else -1}
        | {"onset": 0}
        for i, (role, kind) in enumerate(cases)
    ]
    (tmp_path / "index.json").write_text(json.dumps({"columns": COLUMNS, "examples": examples}))
    np.concatenate([_rows(kind) for _, kind in cases]).astype("<f2").tofile(tmp_path / "rows.f16")
    return tmp_path


def test_falling_is_labelled_only_before_the_impact_and_once_under_way(folder):
    arrays = Arrays(folder)
    fall, daily = arrays.examples[:2]

    falling = np.flatnonzero(label_falling(arrays, fall) == 1)

    assert falling.min() == IMPACT - 50
    assert falling.max() < IMPACT
    assert set(label_falling(arrays, daily)) == {0, SKIP}


def test_a_fall_is_labelled_so_that_it_is_confirmed_within_three_seconds(folder):
    arrays = Arrays(folder)

    rows = np.flatnonzero(label_outcome(arrays, arrays.examples[0]) == 1)

    assert IMPACT + 100 < rows.min() < rows.max() < IMPACT + 300


def test_a_handled_sensor_is_labelled_only_once_it_has_left_the_body(folder):
    arrays = Arrays(folder)
    handled = dataclasses.replace(arrays.examples[1], variant="handled", event=IMPACT + 20)

    labels = label_outcome(arrays, handled)

    assert set(labels) == {HANDLED, SKIP}
    assert np.flatnonzero(labels == HANDLED).min() >= IMPACT + 70


def test_a_window_never_reaches_into_the_recording_before(folder):
    arrays = Arrays(folder)
    start = np.array([LENGTH])

    window = arrays.windows(start + 10, start, 172, ["tiltEarlierDegrees"])

    assert window.abs().max() == 0


def test_a_spliced_window_has_anothers_past_and_keeps_its_own_newest_rows():
    batch = torch.arange(40.0)[:, None, None].repeat(1, 100, 2)

    mixed = spliced(batch.clone(), 60, np.random.default_rng(1))

    assert torch.equal(mixed[:, 40:], batch[:, 40:])
    assert 15 <= (mixed[:, 0, 0] != batch[:, 0, 0]).sum() <= 20


def test_one_person_can_be_left_out(folder):
    out = folder / "out"
    paths = ["--arrays", folder, "--out", out, "--checkpoints", folder / "checkpoints"]

    main(["confirm", "--steps", "12", "--without", "sisfall:train", *map(str, paths)])

    assert "CC BY 4.0: tune\n" in (out / "confirm.md").read_text()


@pytest.mark.parametrize("name", ["warn", "warn-panel"])
def test_training_gives_a_model_that_tells_the_two_apart_without_the_test_subjects(folder, name):
    out = folder / "out"
    paths = ["--arrays", folder, "--out", out, "--checkpoints", folder / "checkpoints"]

    main([name, "--steps", "60", *map(str, paths)])

    arrays, recipe = Arrays(folder), next(it for it in RECIPES if it.name == name)
    starts = np.array([example.start for example in arrays.examples[-2:]])
    windows = arrays.windows(starts + IMPACT - 20, starts, recipe.window, recipe.signals).numpy()
    session = onnxruntime.InferenceSession(out / f"{name}.onnx")
    fall, daily = (session.run(None, {"window": window[None]})[0][0] for window in windows)
    assert fall[1] > 0.5 > daily[1]
    assert ": train, tune\n" in (out / f"{name}.md").read_text()
