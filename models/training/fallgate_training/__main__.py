"""Trains models on exported arrays, and writes each with its manifest and card."""

import argparse
import dataclasses
import logging
from collections.abc import Sequence
from pathlib import Path

import torch

from fallgate_training import default_models
from fallgate_training.arrays import Arrays
from fallgate_training.fit import fit
from fallgate_training.publish import publish
from fallgate_training.recipe import Windows

RECIPES = {recipe.name: recipe for recipe in default_models.RECIPES}


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="train", description=__doc__)
    parser.add_argument("models", nargs="*", metavar="MODEL", help=", ".join(RECIPES))
    parser.add_argument("--arrays", type=Path, required=True, help="what `fallgate export` wrote")
    parser.add_argument("--out", type=Path, required=True, help="where the models go")
    parser.add_argument("--checkpoints", type=Path, required=True, help="a run goes on from these")
    parser.add_argument("--without", action="append", default=[], metavar="DATASET")
    parser.add_argument("--steps", type=int, help="in place of each recipe's own number")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args(words)
    names = options.models or [recipe.name for recipe in default_models.RECIPES]
    if unknown := [name for name in names if name not in RECIPES]:
        parser.error(f"there is no model {unknown[0]}; use one of {', '.join(RECIPES)}")
    if not (options.arrays / "index.json").exists():
        parser.error(f"{options.arrays} holds no arrays; write them with `fallgate export`")

    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%X")
    # Networks this small gain nothing from more threads; train several at once instead.
    torch.set_num_threads(1)
    arrays = Arrays(options.arrays)
    examples = [example for example in arrays.examples if example.dataset not in options.without]
    for name in names:
        recipe = dataclasses.replace(RECIPES[name], steps=options.steps or RECIPES[name].steps)
        train = Windows(arrays, recipe, (e for e in examples if e.role == "train"))
        tune = Windows(arrays, recipe, (e for e in examples if e.role == "tune"))
        run = "-".join([name, str(recipe.steps), str(options.seed), *options.without])
        checkpoint = options.checkpoints / f"{run}.pt"
        publish(
            recipe, fit(recipe, train, tune, checkpoint, options.seed), train.examples, options.out
        )
        checkpoint.unlink()


if __name__ == "__main__":
    main()
