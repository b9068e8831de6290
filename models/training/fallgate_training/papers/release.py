"""Publishes a paper's model, with the paper's own metric measured on the file that ships."""

import dataclasses
import logging
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np
import onnx
import onnxruntime
from onnxruntime.quantization import QuantType, quantize_dynamic
from torch import nn

from fallgate_training import publish
from fallgate_training.arrays import Arrays, Example
from fallgate_training.papers.study import Study, confusion
from fallgate_training.recipe import Windows

log = logging.getLogger(__name__)


def judged_windows(arrays: Arrays, study: Study, examples: Iterable[Example]) -> Windows:
    """The windows that the paper would have cut from these recordings, leaving out copies."""
    recipe = dataclasses.replace(study.recipe, label=study.judged)
    return Windows(arrays, recipe, (e for e in examples if e.variant == "recorded"))


def figures(study: Study, counts: np.ndarray) -> str:
    return ", ".join(f"{100 * share:.2f}" for share in study.measure(counts))


def runner(onnx_file: Path) -> Callable[[np.ndarray], np.ndarray]:
    """From one window, as [1, rows, signals], to its probabilities."""
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    session = onnxruntime.InferenceSession(onnx_file, options)
    return lambda window: session.run(None, {"window": window})[0][0]


def count_answers(study: Study, onnx_file: Path, windows: Windows) -> np.ndarray:
    run = runner(onnx_file)
    parts = np.array_split(np.arange(len(windows.labels)), 1 + len(windows.labels) // 1000)
    answers = [run(one[None]).argmax() for part in parts for one in windows.inputs(part).numpy()]
    return confusion(windows.labels, np.array(answers), len(study.recipe.classes))


def quantise(onnx_file: Path) -> None:
    """Stores the dense layers' weights in a byte each."""
    # Seven bits cannot overflow on x86 processors without VNNI, so all processors agree.
    quantize_dynamic(
        onnx_file,
        onnx_file,
        nodes_to_quantize=_large_dense_layers(onnx_file),
        weight_type=QuantType.QInt8,
        per_channel=True,
        reduce_range=True,
    )


def _large_dense_layers(onnx_file: Path) -> list[str]:
    graph = onnx.load(onnx_file).graph
    large = {weights.name for weights in graph.initializer if np.prod(weights.dims) > 400_000}
    # The quantiser first rewrites each Gemm as a MatMul of this name.
    return [f"{node.name}_MatMul" for node in graph.node if large.intersection(node.input)]


def release(
    study: Study, network: nn.Module, trained_on: Sequence[Example], test: Windows, out: Path
) -> None:
    """Writes the ONNX file, the manifest and the card."""
    recipe = study.recipe
    onnx_file = out / f"{recipe.name}.onnx"
    answers = publish.export(recipe, network, onnx_file)
    counts = count_answers(study, onnx_file, test)
    rows = [("The paper", study.reported)]
    if study.quantised:
        rows.append((f"Before quantising, {_megabytes(onnx_file)}", figures(study, counts)))
        quantise(onnx_file)
        counts = count_answers(study, onnx_file, test)
        # Only ONNX Runtime can run the quantised graph, so the probes hold its answers.
        answers = [runner(onnx_file)(window).tolist() for window in publish.probes(recipe)]
    ours = figures(study, counts)
    rows.append((f"This file, {_megabytes(onnx_file)}", ours))
    log.info("%s: %s (%%): %s; the paper has %s", recipe.name, study.metric, ours, study.reported)

    paper = {"name": study.paper, "metric": study.metric, "reported": study.reported, "ours": ours}
    if study.baseline_of:
        paper["baseline_of"] = study.baseline_of
    publish.write_manifest(recipe, onnx_file, answers, paper=paper)
    size = study.size or publish.size_of(network)
    publish.write_card(recipe, size, trained_on, out, _sections(study, rows, counts))


def _megabytes(file: Path) -> str:
    return f"{file.stat().st_size / 1e6:.2f} MB"


def _sections(study: Study, rows: Sequence[tuple[str, str]], counts: np.ndarray) -> str:
    classes = study.recipe.classes
    lines = [
        f"## Against {study.paper}",
        "",
        f"| | {study.metric} (%) |",
        "|---|---|",
        *(f"| {name} | {figure} |" for name, figure in rows),
        "",
        "Ours are counted by window, on the test subjects' recordings:",
        "",
        f"| True class | {' | '.join(f'as `{name}`' for name in classes)} |",
        "|---" * (1 + len(classes)) + "|",
        *(
            f"| `{name}` | {' | '.join(map(str, row))} |"
            for name, row in zip(classes, counts, strict=True)
        ),
        "",
        *([study.findings, ""] if study.findings else []),
        "## Departures from the paper",
        "",
        *(f"- {departure}" for departure in study.departures),
    ]
    return "\n".join(lines) + "\n\n"
