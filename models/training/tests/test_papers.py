"""The papers' graphs and training commands, on made-up motion."""

import json
from pathlib import Path

import numpy as np
import pytest
import torch
from scipy import signal
from scipy.spatial.transform import Rotation
from sklearn.ensemble import RandomForestClassifier

from fallgate_training import publish
from fallgate_training.__main__ import STUDIES, main
from fallgate_training.arrays import Arrays
from fallgate_training.papers import (
    convlstm,
    dag_features,
    fallnet,
    fdsnext,
    layers,
    phone,
    phone_features,
)
from fallgate_training.papers.protocol import deal, deal_windows
from fallgate_training.papers.release import runner

COLUMNS = [*layers.AXES, *fdsnext.ANGLES, "magnitudeG", "descentMps", "tiltRateDps", "datasetLabel"]
LENGTH, IMPACT = 900, 410


def _rows(kind: str, random: np.random.Generator) -> np.ndarray:
    """Standing, then a blow; after a fall, lying."""
    tilt = np.clip((np.arange(LENGTH) - IMPACT + 70) / 70, 0, 1) * (1.5 if kind == "fall" else 0.1)
    up = np.stack([np.sin(tilt), 0 * tilt, np.cos(tilt)], axis=1)
    acceleration = up + random.normal(0, 0.02, up.shape)
    acceleration[IMPACT : IMPACT + 5, 2] += 3
    rate = np.degrees(np.gradient(tilt)) * 100
    labels = np.zeros(LENGTH)
    labels[IMPACT - 60 : IMPACT + 40] = 2 if kind == "fall" else 1
    size = np.linalg.norm(acceleration, axis=1)
    angles = [np.degrees(tilt)] * 3
    return np.column_stack(
        [acceleration, np.outer(rate, [0, 1, 0]), up, *angles, size, rate / 100, rate, labels]
    )


@pytest.fixture(scope="module")
def arrays(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder, random = tmp_path_factory.mktemp("arrays"), np.random.default_rng(0)
    examples, rows = [], []
    for dataset, placement in (("sisfall", "waist"), ("kfall", "waist"), ("mobiact", "pocket")):
        for role in ("train", "tune", "test"):
            for kind, activity in (("fall", "F01"), ("near_fall", "D18"), ("daily", "D01")) * 4:
                examples.append(
                    {"dataset": dataset, "subject": role, "activity": activity, "role": role}
                    | {"file": str(len(rows)), "placement": placement, "variant": "recorded"}
                    | {"kind": kind, "start": LENGTH * len(rows), "length": LENGTH}
                    | {"event": -1 if kind == "daily" else IMPACT, "onset": 325}
                )
                rows.append(_rows(kind, random))
    np.concatenate(rows).astype("<f2").tofile(folder / "rows.f16")
    (folder / "index.json").write_text(json.dumps({"columns": COLUMNS, "examples": examples}))
    return folder


def _train(arrays: Path, out: Path, *words: str) -> None:
    folders = ["--arrays", arrays, "--out", out, "--checkpoints", out / "checkpoints"]
    main([*words, "--steps", "12", *map(str, folders)])


@pytest.mark.parametrize("name", STUDIES)
def test_a_paper_trains_to_a_file_that_answers_its_probes(name: str, arrays: Path, tmp_path: Path):
    _train(arrays, tmp_path, name)

    manifest = json.loads((tmp_path / f"{name}.json").read_text())
    run = runner(tmp_path / f"{name}.onnx")
    for window, probe in zip(publish.probes(STUDIES[name].recipe), manifest["probes"], strict=True):
        assert run(window) == pytest.approx(probe["output"], abs=1e-3)
    assert manifest["paper"]["ours"]
    assert (tmp_path / f"{name}.onnx").stat().st_size < 15e6
    card = (tmp_path / f"{name}.md").read_text()
    assert all(departure in card for departure in STUDIES[name].departures)
    # A user's own copy is learned from wherever a model's labels allow it.
    own_copy = "MobiAct, under" if name.startswith("phone") else "KFall, under"
    assert (own_copy in card) == (not name.startswith("convlstm"))


def test_the_papers_protocol_prints_a_figure_and_writes_no_model(
    arrays: Path, tmp_path: Path, capsys: pytest.CaptureFixture[str]
):
    _train(arrays, tmp_path, "phone-rf", "--protocol", "paper")

    assert "(%): 100.00, 100.00, 100.00; the paper has 97.36" in capsys.readouterr().out
    assert not list(tmp_path.glob("*.onnx"))


def test_a_papers_split_adds_its_figure_to_the_manifest_and_leaves_the_model(
    arrays: Path, tmp_path: Path
):
    _train(arrays, tmp_path, "phone-rf")
    model = (tmp_path / "phone-rf.onnx").read_bytes()

    _train(arrays, tmp_path, "phone-rf", "--protocol", "paper-split", "--folds", "2")

    paper = json.loads((tmp_path / "phone-rf.json").read_text())["paper"]
    assert paper["own_split_method"] == "by window, 2 of 5 folds"
    assert paper["own_split"] == paper["ours"] == "100.00, 100.00, 100.00"
    assert (tmp_path / "phone-rf.onnx").read_bytes() == model


def test_windows_are_dealt_so_that_each_fold_has_its_share_of_each_class():
    labels = np.array([0] * 50 + [1] * 10)

    folds = deal_windows(labels, 5, seed=1)

    assert [np.bincount(labels[folds == fold]).tolist() for fold in range(5)] == [[10, 2]] * 5
    assert folds.tolist() != deal_windows(labels, 5, seed=2).tolist()


def test_leave_one_out_gives_each_subject_a_fold(arrays: Path):
    folds = deal(STUDIES["dag-cnn"].protocol, Arrays(arrays).examples, seed=1)

    assert [len({(e.dataset, e.subject) for e in fold}) for fold in folds] == [1] * 9


def test_a_search_trains_with_what_it_chose(
    arrays: Path, tmp_path: Path, capsys: pytest.CaptureFixture[str]
):
    _train(arrays, tmp_path, "dag-cnn-plain", "--search", "1")

    assert "the search chose {'learning_rate': 0.001" in capsys.readouterr().out
    assert (tmp_path / "dag-cnn-plain.onnx").exists()


def test_a_missing_dataset_is_bad_usage(
    arrays: Path, tmp_path: Path, capsys: pytest.CaptureFixture[str]
):
    with pytest.raises(SystemExit, match="2"):
        _train(arrays, tmp_path, "convlstm", "--without", "sisfall")
    assert "add them to the data folder" in capsys.readouterr().err


def test_turning_the_sensor_changes_no_input():
    rows = _rows("fall", np.random.default_rng(1))[150:600, :9]
    turned = (rows.reshape(-1, 3) @ Rotation.random(rng=2).as_matrix()).reshape(rows.shape)
    both = torch.from_numpy(np.stack([rows, turned])).float()

    for inputs in (layers.aligned(both), phone_features.Features()(both[:, :, :3])):
        assert inputs[0].numpy() == pytest.approx(inputs[1].numpy(), abs=2e-3)


def test_convlstm_has_the_papers_input_and_size():
    network = convlstm.ConvLstm().eval()

    assert network.input(torch.rand(1, convlstm.ROWS, 9)).shape == (1, 256, 6)
    assert publish.size_of(network) == "105,283 weights"


def test_the_filter_is_scipys_causal_butterworth():
    rows = np.random.default_rng(1).normal(size=300)
    wanted = signal.lfilter(*signal.butter(3, 20, fs=100), rows)[-50:]

    window = torch.from_numpy(rows[-fdsnext.ROWS :]).float()[None, :, None]
    assert fdsnext.butterworth()(window).flatten().numpy() == pytest.approx(wanted, abs=0.01)


def test_the_kalman_filter_follows_a_turn_and_resists_a_gyroscopes_drift():
    angles = np.radians(60) * np.arange(1, 41) / 40
    truth = Rotation.from_rotvec(np.outer(angles, [0.6, 0.8, 0]))
    acceleration = torch.from_numpy(truth.inv().apply([0, 0, 1])).float()[None]

    def error_degrees(rate_dps: float) -> float:
        rotation = (rate_dps * torch.tensor([0.6, 0.8, 0])).expand(1, 40, 3)
        last = dag_features.kalman_quaternions(acceleration, rotation)[0, -1].numpy()
        error = Rotation.from_quat(last, scalar_first=True) * truth[-1].inv()
        return np.degrees(error.magnitude())

    assert error_degrees(60) < 0.1
    assert error_degrees(70) < 7


def test_forty_features_are_resized_bicubically():
    matrix = dag_features.Features()(torch.rand(2, 100, 9))
    resize = dag_features.bicubic(40, 32)

    assert matrix.shape == (2, 40, 40)
    wanted = torch.nn.functional.interpolate(matrix[:, None], (32, 32), mode="bicubic")[:, 0]
    assert torch.allclose(resize(resize(matrix).mT).mT, wanted, atol=1e-3)


def test_fallnet_is_judged_on_the_papers_four_windows_of_a_fall(arrays: Path):
    made = Arrays(arrays)

    labels = fallnet.judged(made, made.examples[0])

    assert {int(row) + 1: fallnet.CLASSES[labels[row]] for row in np.flatnonzero(labels >= 0)} == {
        375: "fall_initiation",
        425: "fall_initiation",
        525: "impact",
        625: "aftermath",
    }


def test_the_exported_forest_votes_as_scikit_learn_does():
    windows = torch.randn(300, phone_features.ROWS, 3, generator=torch.Generator().manual_seed(1))
    features = phone_features.Features()(windows).numpy()
    assert features.shape[1] == len(phone_features.NAMES) == 21
    chosen = [1, 13, 9]
    forest = RandomForestClassifier(35, max_leaf_nodes=16, random_state=1)
    forest.fit(features[:200, chosen], np.arange(200) % 2)

    votes = phone.Forest(chosen, forest)(windows[200:]).softmax(1).numpy()
    assert votes == pytest.approx(forest.predict_proba(features[200:, chosen]), abs=1e-5)


@pytest.mark.parametrize("ranking", phone.RANKINGS)
def test_a_ranking_puts_the_telling_feature_first(ranking: str):
    labels = np.arange(400) % 2
    features = np.random.default_rng(1).normal(size=(400, 6))
    features[:, 4] += 3 * labels

    assert phone.RANKINGS[ranking](features, labels)[0] == 4
