"""Cross-validates a model as its paper did. This takes days on a CPU, and publishes nothing."""

import dataclasses
import logging
import math
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from fallgate_training.arrays import Arrays, Example
from fallgate_training.fit import logits_of
from fallgate_training.papers.release import figures, judged_windows
from fallgate_training.papers.study import Protocol, Study, confusion
from fallgate_training.recipe import Windows

log = logging.getLogger(__name__)


def deal(protocol: Protocol, recordings: Sequence[Example], seed: int) -> list[list[Example]]:
    """Splits recordings into the protocol's folds."""

    def owner(example: Example) -> tuple[str, ...]:
        return example.dataset, example.subject, "" if protocol.by_subject else example.file

    owners = sorted({owner(example) for example in recordings})
    count = min(protocol.folds or len(owners), len(owners))
    places = np.random.default_rng(seed).permutation(len(owners)) % count
    fold_of = dict(zip(owners, places, strict=True))
    return [[e for e in recordings if fold_of[owner(e)] == fold] for fold in range(count)]


def cross_validate(
    arrays: Arrays,
    study: Study,
    examples: Sequence[Example],
    checkpoints: Path,
    seed: int,
    steps: int | None,
) -> str:
    """The paper's metric over all folds. Every subject takes part, without varied copies."""
    protocol, classes = study.protocol, len(study.recipe.classes)
    recordings = [e for e in examples if e.variant == "recorded" and study.recipe.weigh(e) > 0]
    folds = deal(protocol, recordings, seed)
    counts = np.zeros((classes, classes), dtype=np.int64)
    for number, held_out in enumerate(folds, start=1):
        rest = [example for fold in folds if fold is not held_out for example in fold]
        epoch = math.ceil(len(judged_windows(arrays, study, rest).labels) / protocol.batch)
        recipe = dataclasses.replace(
            study.recipe,
            steps=steps or protocol.epochs * epoch,
            batch=protocol.batch,
            learning_rate=protocol.learning_rate,
            hard_share=0.0,
        )
        # Whatever is tuned is tuned on the training folds, so that the held-out one stays unseen.
        train = Windows(arrays, recipe, rest)
        network = study.train(recipe, train, train, checkpoints / f"fold-{number}.pt", seed)
        test = judged_windows(arrays, study, held_out)
        if len(test.labels):
            answers = logits_of(network, test, np.arange(len(test.labels))).argmax(1).numpy()
            counts += confusion(test.labels, answers, classes)
        log.info("%s: fold %d of %d: %s", recipe.name, number, len(folds), figures(study, counts))
    return figures(study, counts)
