"""Writes a trained network as the gateway wants it: ONNX, a manifest, a card and a probe."""

import hashlib
import json
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import torch
from torch import nn

from fallgate_training.arrays import RATE_HZ, Example
from fallgate_training.recipe import Recipe

CREDITS = {
    "sisfall": "SisFall (Sucerquia, López and Vargas-Bonilla 2017; sample labels by Musci et al. "
    "2018), reported as CC BY 4.0",
    "fallalld": "FallAllD (Saleh, Abbas and Le Bouquin Jeannès 2021), reported as CC BY",
    "umafall": "UMAFall (Casilari, Santoyo-Ramón and Cano-García 2017), reported as CC BY 4.0, "
    "though one source says BY-NC",
    "fallalld-neck": "FallAllD's pendant, under the same terms",
    "umafall-chest": "UMAFall's chest tag, under the same terms",
    "erciyes": "The Erciyes simulated falls (Özdemir and Barshan 2014), reported as CC BY",
    "dsa": "Daily and Sports Activities (Barshan and Altun 2010), reported as CC BY",
    "assist-iot": "ASSIST-IoT's stairs (Sowiński et al.), CC BY 4.0",
    "motionsense": "MotionSense (Malekzadeh et al.), MIT",
    "daphnet": "Daphnet Freezing of Gait (Bächlin, Plotnik, Roggen, Maidan, Hausdorff, Giladi and "
    "Tröster 2010), which asks for that citation",
    "kfall": "KFall, under its owners' terms",
    "mobiact": "MobiAct, under its owners' terms",
}
SYNTHETIC = {
    "handled": "Synthetic motion of a sensor that is handled, put down or dropped",
    "toppled": "Synthetic motion of a stiff body that topples",
}
PROBE_GAINS = (0.3, 1.0, 5.0, 40.0)


def probe(window: int, signals: int, gain: float) -> np.ndarray:
    """A made-up input that the Java tests can compute too, so that no recording need be stored."""
    rows, columns = np.mgrid[:window, :signals]
    return (gain * np.abs(np.sin(0.03 * rows * (columns + 1) + columns))).astype(np.float32)[None]


def probes(recipe: Recipe) -> list[np.ndarray]:
    return [probe(recipe.window, len(recipe.signals), gain) for gain in PROBE_GAINS]


def publish(recipe: Recipe, network: nn.Module, trained_on: Sequence[Example], out: Path) -> None:
    onnx_file = out / f"{recipe.name}.onnx"
    write_manifest(recipe, onnx_file, export(recipe, network, onnx_file))
    write_card(recipe, size_of(network), trained_on, out)


def size_of(network: nn.Module) -> str:
    return f"{sum(parameter.numel() for parameter in network.parameters()):,} weights"


def export(recipe: Recipe, network: nn.Module, onnx_file: Path) -> list[list[float]]:
    """Writes the ONNX file, and returns the network's answers to the probes."""
    onnx_file.parent.mkdir(parents=True, exist_ok=True)
    whole = nn.Sequential(network, nn.Softmax(dim=1)).eval()
    windows = [torch.from_numpy(window) for window in probes(recipe)]
    with warnings.catch_warnings():
        # The exporter warns about batches of other sizes, and the gateway only sends one window.
        warnings.simplefilter("ignore")
        torch.onnx.export(
            whole,
            (windows[0],),
            onnx_file,
            input_names=["window"],
            output_names=["probabilities"],
            opset_version=17,
            dynamo=False,
        )
    with torch.no_grad():
        return [whole(window)[0].tolist() for window in windows]


def write_manifest(
    recipe: Recipe, onnx_file: Path, answers: Sequence[Sequence[float]], **more: object
) -> None:
    """`answers` are the training library's own outputs for the probes, which Java must match."""
    manifest = {
        "signals": recipe.signals,
        "rate_hz": RATE_HZ,
        "window": recipe.window,
        "classes": recipe.classes,
        "sha256": hashlib.sha256(onnx_file.read_bytes()).hexdigest(),
        "probes": [
            {"gain": gain, "output": [round(p, 7) for p in answer]}
            for gain, answer in zip(PROBE_GAINS, answers, strict=True)
        ],
        **more,
    }
    write_json(onnx_file.with_suffix(".json"), manifest)


def write_json(file: Path, manifest: Mapping[str, object]) -> None:
    """A key on each line."""
    lines = [f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in manifest.items()]
    file.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def write_card(
    recipe: Recipe, size: str, trained_on: Sequence[Example], out: Path, sections: str = ""
) -> None:
    sources = []
    own = sorted({example.dataset for example in trained_on} - {*CREDITS, "synthetic"})
    for dataset, credit in (CREDITS | {it: f"The labelled folder `{it}`" for it in own}).items():
        subjects = sorted({e.subject for e in trained_on if e.dataset == dataset})
        if subjects:
            sources.append(f"- {credit}: {', '.join(subjects)}")
    variants = {example.variant for example in trained_on}
    sources += [f"- {what}" for variant, what in SYNTHETIC.items() if variant in variants]
    source_lines = "\n".join(sources)
    card = f"""# {recipe.name}

{recipe.about}

| | |
|---|---|
| Input | {recipe.window} rows at {RATE_HZ} Hz of {", ".join(f"`{s}`" for s in recipe.signals)} |
| Classes | {", ".join(f"`{name}`" for name in recipe.classes)} |
| Size | {size} |
| Made by | `models/training/train DATA {recipe.name}` |

{sections}## Trained on

{source_lines}

The datasets were copies from public mirrors. A licence "reported as" was read second-hand.

## Limits

Every fall in the data was simulated, nearly all by young adults, onto mats. The model has seen no
real fall of an older person. It is not part of a certified medical device. Measured results are in
[accuracy](../../docs/accuracy.md) and [models](../../docs/models.md).
"""
    (out / f"{recipe.name}.md").write_text(card)
