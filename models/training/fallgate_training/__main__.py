"""Trains models on exported arrays, and writes each with its manifest and card."""

import argparse
import dataclasses
import logging
import shutil
from collections.abc import Sequence
from pathlib import Path

import torch

from fallgate_training import default_models
from fallgate_training.arrays import Arrays
from fallgate_training.fit import fit
from fallgate_training.papers import convlstm, dag_cnn, fallnet, fdsnext, phone
from fallgate_training.papers.protocol import Run, cross_validate, record
from fallgate_training.papers.release import judged_windows, release
from fallgate_training.papers.search import configured, search
from fallgate_training.publish import publish
from fallgate_training.recipe import NoRecordingsError, Windows

STUDIES = {
    study.recipe.name: study
    for paper in (convlstm, fallnet, fdsnext, dag_cnn, phone)
    for study in paper.STUDIES
}
RECIPES = {recipe.name: recipe for recipe in default_models.RECIPES} | {
    name: study.recipe for name, study in STUDIES.items()
}
CROSS_VALIDATIONS = ("paper", "paper-split")


def _positive(word: str) -> int:
    if not word.isdecimal() or int(word) < 1:
        raise argparse.ArgumentTypeError("give a whole number above 0")
    return int(word)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="train", description=__doc__)
    parser.add_argument("models", nargs="*", metavar="MODEL", help=", ".join(RECIPES))
    parser.add_argument("--arrays", type=Path, required=True, help="what `fallgate export` wrote")
    parser.add_argument("--out", type=Path, required=True, help="where the models go")
    parser.add_argument("--checkpoints", type=Path, required=True, help="a run goes on from these")
    parser.add_argument("--without", action="append", default=[], metavar="DATASET[:SUBJECT]")
    parser.add_argument("--steps", type=_positive, help="in place of each recipe's own number")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--hold-out-tune", action="store_true", help="never learn from the tuning subjects"
    )
    parser.add_argument("--no-copies", action="store_true", help="leave out the varied copies")
    parser.add_argument("--no-mining", action="store_true", help="do not mine hard negatives")
    how = parser.add_mutually_exclusive_group()
    how.add_argument(
        "--protocol",
        choices=("split", "paper", "paper-split"),
        help="paper: cross-validate as the paper did, writing no model; paper-split: the same "
        "with the recipe's short schedule",
    )
    parser.add_argument("--folds", type=_positive, help="stop a cross-validation after this many")
    how.add_argument(
        "--search", type=_positive, metavar="TRIALS", help="search hyperparameters, then train"
    )
    return parser


def _train(name: str, arrays: Arrays, options: argparse.Namespace, checkpoints: Path) -> None:
    without = set(options.without)
    examples = [e for e in arrays.examples if not {e.dataset, f"{e.dataset}:{e.subject}"} & without]
    examples = [e for e in examples if e.variant == "recorded" or not options.no_copies]
    study, seed = STUDIES.get(name), options.seed
    if study and options.protocol in CROSS_VALIDATIONS:
        run = Run(options.protocol == "paper", options.steps, options.folds, seed)
        result = cross_validate(arrays, study, examples, checkpoints, run)
        print(f"{name}: {study.metric} (%): {result['own_split']}; the paper has {study.reported}")
        record(options.out / f"{name}.json", result)
        return

    recipe = dataclasses.replace(RECIPES[name], steps=options.steps or RECIPES[name].steps)
    if options.no_mining:
        recipe = dataclasses.replace(recipe, hard_share=0.0)
    roles = ("train",) if options.hold_out_tune or options.search else recipe.learns_from
    train = Windows(arrays, recipe, (e for e in examples if e.role in roles))
    tune = Windows(arrays, recipe, (e for e in examples if e.role == "tune"))
    trainer = study.train if study else fit
    if options.search:
        best = search(recipe, trainer, train, tune, checkpoints, options.search, seed)
        print(f"{name}: the search chose {best}")
        recipe = configured(recipe, best)
    if study:
        # Cut before training, so that a lack of test subjects costs no time.
        test = judged_windows(arrays, study, (e for e in examples if e.role == "test"))
    network = trainer(recipe, train, tune, checkpoints / "model.pt", seed)
    if study:
        release(study, network, train.examples, test, options.out)
    else:
        publish(recipe, network, train.examples, options.out)


def main(words: Sequence[str] | None = None) -> None:
    parser = _parser()
    options = parser.parse_args(words)
    names = options.models or [recipe.name for recipe in default_models.RECIPES]
    known = STUDIES if options.protocol in CROSS_VALIDATIONS else RECIPES
    if unknown := [name for name in names if name not in known]:
        parser.error(f"there is no model {unknown[0]} for this; use one of {', '.join(known)}")
    if not (options.arrays / "index.json").exists():
        parser.error(f"{options.arrays} holds no arrays; write them with `fallgate export`")

    logging.basicConfig(level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%X")
    # Networks this small gain nothing from more threads; train several at once instead.
    torch.set_num_threads(1)
    # Gradients that fade along an LSTM become denormal, which is slow.
    torch.set_flush_denormal(True)
    arrays = Arrays(options.arrays)
    for name in names:
        steps = options.steps or RECIPES[name].steps
        run = [name, steps, options.seed, options.protocol, options.search, *options.without]
        run += [flag for flag in ("hold_out_tune", "no_copies", "no_mining") if vars(options)[flag]]
        checkpoints = options.checkpoints / "-".join(str(part) for part in run if part is not None)
        try:
            _train(name, arrays, options, checkpoints)
        except NoRecordingsError as problem:
            parser.error(str(problem))
        shutil.rmtree(checkpoints, ignore_errors=True)


if __name__ == "__main__":
    main()
