"""The Bayesian hyperparameter search of Choi et al. 2022, with Optuna. It suits any network."""

import dataclasses
import logging
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import optuna
import torch
from torch import nn

from fallgate_training.fit import logits_of
from fallgate_training.papers.study import Trainer
from fallgate_training.recipe import Recipe, Windows

log = logging.getLogger(__name__)


def _optimiser(kind: str, l2: float, weights: Iterable[nn.Parameter]) -> torch.optim.Optimizer:
    if kind == "adam":
        return torch.optim.Adam(weights, weight_decay=l2, fused=True)
    return torch.optim.SGD(weights, momentum=0.9, weight_decay=l2)


def configured(recipe: Recipe, choice: dict[str, Any]) -> Recipe:
    """The recipe with a trial's values. Its length is a share of the windows that it would see."""
    return dataclasses.replace(
        recipe,
        learning_rate=choice["learning_rate"],
        optimiser=partial(_optimiser, choice["optimiser"], choice["l2"]),
        batch=choice["batch"],
        steps=round(recipe.steps * recipe.batch * choice["length"] / choice["batch"]),
    )


def search(
    recipe: Recipe,
    trainer: Trainer,
    train: Windows,
    tune: Windows,
    checkpoints: Path,
    trials: int,
    seed: int,
) -> dict[str, Any]:
    """The values with the least error on the tuning subjects, within the paper's ranges."""
    judged = tune.draw_batch(1500, np.random.default_rng(seed))

    def error(trial: optuna.Trial) -> float:
        trial.suggest_float("learning_rate", 1e-6, 1e-2, log=True)
        trial.suggest_float("l2", 1e-10, 1e-2, log=True)
        trial.suggest_categorical("optimiser", ["sgdm", "adam"])
        trial.suggest_categorical("batch", [8, 16, 32])
        # The paper's 10 to 60 epochs, against the 40 that it chose.
        trial.suggest_float("length", 0.25, 1.5, step=0.25)
        checkpoint = checkpoints / f"trial-{trial.number}.pt"
        network = trainer(configured(recipe, trial.params), train, tune, checkpoint, seed)
        wrong = float((logits_of(network, tune, judged).argmax(1) != tune.targets(judged)).sum())
        log.info("%s: error %.4f with %s", recipe.name, wrong / len(judged), trial.params)
        return wrong / len(judged)

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(n_startup_trials=4, seed=seed))
    # The paper's result comes first, so that the search can only improve on it.
    study.enqueue_trial(
        {"learning_rate": 1e-3, "l2": 2e-3, "optimiser": "adam", "batch": 32, "length": 1.0}
    )
    study.optimize(error, n_trials=trials)
    return study.best_params
