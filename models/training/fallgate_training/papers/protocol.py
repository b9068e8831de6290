"""Cross-validates a model under its paper's kind of split. No model from it is ever written."""

import dataclasses
import json
import logging
import math
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from fallgate_training import publish
from fallgate_training.arrays import Arrays, Example
from fallgate_training.fit import logits_of
from fallgate_training.papers.release import figures, judged_windows
from fallgate_training.papers.study import Protocol, Study, confusion
from fallgate_training.recipe import Windows

log = logging.getLogger(__name__)


@dataclasses.dataclass(frozen=True)
class Run:
    """How much of a protocol to run."""

    papers_schedule: bool
    """The paper's epochs, batch size and learning rate, in place of the recipe's short schedule."""
    steps: int | None
    folds: int | None
    """Stops after this many folds."""
    seed: int


def deal(protocol: Protocol, recordings: Sequence[Example], seed: int) -> list[list[Example]]:
    """Splits recordings into the protocol's folds, by subject."""
    owners = sorted({(example.dataset, example.subject) for example in recordings})
    count = min(protocol.folds or len(owners), len(owners))
    places = np.random.default_rng(seed).permutation(len(owners)) % count
    fold_of = dict(zip(owners, places, strict=True))
    return [
        [e for e in recordings if fold_of[e.dataset, e.subject] == fold] for fold in range(count)
    ]


def deal_windows(labels: np.ndarray, folds: int, seed: int) -> np.ndarray:
    """Each window's fold, with every class spread evenly over the folds."""
    shuffled = np.random.default_rng(seed).permutation(len(labels))
    by_class = shuffled[np.argsort(labels[shuffled], kind="stable")]
    return np.argsort(by_class) % folds


def _folds(
    arrays: Arrays, study: Study, examples: Sequence[Example], seed: int
) -> Iterator[tuple[Windows, Windows, Windows]]:
    """The windows to train on, to tune on and to judge, for each fold."""
    if study.protocol.by_subject:
        folds = deal(study.protocol, examples, seed)
        # Scores that are set on people whom the model has learned would not fit anyone else.
        for held_out, tuning in zip(folds, folds[1:] + folds[:1], strict=True):
            rest = [
                e for fold in folds if fold is not held_out and fold is not tuning for e in fold
            ]
            train, tune = (Windows(arrays, study.recipe, part) for part in (rest, tuning))
            yield train, tune, judged_windows(arrays, study, held_out)
        return
    # Only the paper's own windows are learned from: a neighbour or a copy may be a held-out one.
    windows = judged_windows(arrays, study, examples)
    count = study.protocol.folds or len(windows.labels)
    fold_of = deal_windows(windows.labels, count, seed)
    for fold in range(count):
        train = windows.only(fold_of != fold)
        yield train, train, windows.only(fold_of == fold)


def cross_validate(
    arrays: Arrays, study: Study, examples: Sequence[Example], checkpoints: Path, run: Run
) -> dict[str, str]:
    """The paper's metric, as the manifest keeps it. Only training subjects take part."""
    protocol, classes = study.protocol, len(study.recipe.classes)
    recordings = [e for e in examples if e.role == "train" and study.recipe.weigh(e) > 0]
    recipe = study.recipe
    if run.papers_schedule:
        windows = len(judged_windows(arrays, study, recordings).labels)
        recipe = dataclasses.replace(
            recipe,
            steps=protocol.epochs * math.ceil(windows / protocol.batch),
            batch=protocol.batch,
            learning_rate=protocol.learning_rate,
            hard_share=0.0,
        )
    recipe = dataclasses.replace(recipe, steps=run.steps or recipe.steps)
    counts = np.zeros((classes, classes), dtype=np.int64)
    folds = _folds(arrays, study, recordings, run.seed)
    for number, (train, tune, test) in enumerate(folds, start=1):
        network = study.train(recipe, train, tune, checkpoints / f"fold-{number}.pt", run.seed)
        if len(test.labels):
            answers = logits_of(network, test, np.arange(len(test.labels))).argmax(1).numpy()
            counts += confusion(test.labels, answers, classes)
        log.info(
            "%s: fold %d: %s, %s", recipe.name, number, figures(study, counts), counts.tolist()
        )
        if number == run.folds:
            break
    unit = "subject" if protocol.by_subject else "window"
    of = protocol.folds or len(deal(protocol, recordings, run.seed))
    return {
        "own_split": figures(study, counts),
        "own_split_method": f"by {unit}, {number} of {of} folds",
    }


def record(manifest_file: Path, result: dict[str, str]) -> None:
    """Adds the result to a model's manifest, from where `fallgate compare` takes it."""
    if manifest_file.exists():
        manifest = json.loads(manifest_file.read_text())
        manifest["paper"] |= result
        publish.write_json(manifest_file, manifest)
