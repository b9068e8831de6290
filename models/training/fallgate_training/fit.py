"""The one training loop: balanced batches, hard-negative mining and a checkpoint each round."""

import copy
import logging
from pathlib import Path

import numpy as np
import torch
from torch import nn

from fallgate_training.recipe import Recipe, Windows

ROUNDS = 12
TUNING_WINDOWS = 4000
log = logging.getLogger(__name__)


def logits_of(network: nn.Module, windows: Windows, numbers: np.ndarray) -> torch.Tensor:
    network.eval()
    with torch.no_grad():
        parts = np.array_split(numbers, max(1, len(numbers) // 256))
        return torch.cat([network(windows.inputs(part)) for part in parts])


def hardest(
    recipe: Recipe, network: nn.Module, windows: Windows, numbers: np.ndarray, keep: int
) -> np.ndarray:
    """The windows to which the network gives the quiet classes the least."""
    numbers = np.unique(numbers)
    right = logits_of(network, windows, numbers).log_softmax(1)[:, list(recipe.quiet)].logsumexp(1)
    return numbers[np.argsort(right.numpy())[:keep]]


def spliced(batch: torch.Tensor, own_rows: int, random: np.random.Generator) -> torch.Tensor:
    """Gives half the windows another's past, since most recorded falls follow a quiet start."""
    count, length = batch.shape[:2]
    others = random.integers(count, size=count // 2)
    pasts = batch[others]
    for number, past in zip(random.permutation(count), pasts, strict=False):
        rows = int(random.integers(1, length - own_rows))
        batch[number, :rows] = past[-rows:]
    return batch


class Panel(nn.ModuleList):
    """Networks that vote. What each has learned by chance tends to cancel."""

    def forward(self, window: torch.Tensor) -> torch.Tensor:
        return torch.stack([member(window) for member in self]).mean(0)


def fit(recipe: Recipe, train: Windows, tune: Windows, checkpoint: Path, seed: int) -> nn.Module:
    """Trains a network, or goes on from the checkpoint if there is one."""
    if recipe.members == 1:
        return _fit_one(recipe, train, tune, checkpoint, seed)
    return Panel(
        _fit_one(recipe, train, tune, checkpoint.with_suffix(f".{number}.pt"), 100 * seed + number)
        for number in range(recipe.members)
    ).eval()


def _fit_one(
    recipe: Recipe, train: Windows, tune: Windows, checkpoint: Path, seed: int
) -> nn.Module:
    torch.manual_seed(seed)
    network = recipe.network()
    per_round = max(1, recipe.steps // ROUNDS)
    optimiser = recipe.optimiser(network.parameters())
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, recipe.learning_rate, total_steps=per_round * ROUNDS + 1, pct_start=0.15
    )
    parts: dict = {"network": network, "optimiser": optimiser, "schedule": schedule}
    state: dict = {"round": 0, "hard": torch.zeros(0, dtype=torch.int64), "losses": []}
    if checkpoint.exists():
        state = torch.load(checkpoint)
        for name, part in parts.items():
            part.load_state_dict(state[name])
    # In a short run, judging must not cost more than learning.
    judged_count = min(TUNING_WINDOWS, max(100, per_round * recipe.batch // 8))
    judged = tune.draw_batch(judged_count, np.random.default_rng(seed))

    while state["round"] < ROUNDS and not _out_of_patience(recipe, state["losses"]):
        random = np.random.default_rng([seed, state["round"]])
        hard = state["hard"].numpy()
        hard_count = round(recipe.batch * recipe.hard_share) if len(hard) else 0
        network.train()
        for _ in range(per_round):
            numbers = train.draw_batch(recipe.batch - hard_count, random)
            if hard_count:
                numbers = np.concatenate([numbers, random.choice(hard, hard_count)])
            batch = train.inputs(numbers)
            if recipe.own_rows:
                batch = spliced(batch, recipe.own_rows, random)
            optimiser.zero_grad()
            recipe.loss(network(batch), train.targets(numbers)).backward()
            nn.utils.clip_grad_norm_(network.parameters(), 1.0)
            optimiser.step()
            schedule.step()
        state["round"] += 1
        if recipe.hard_share and state["round"] < ROUNDS:
            count = per_round * recipe.batch / 2 / sum(recipe.shares[it] for it in recipe.quiet)
            fresh = np.concatenate(
                [train.draw(it, round(count * recipe.shares[it]), random) for it in recipe.quiet]
            )
            keep = max(1, len(fresh) // 6)
            state["hard"] = torch.from_numpy(
                hardest(recipe, network, train, np.concatenate([hard, fresh]), keep)
            )
        loss = float(recipe.loss(logits_of(network, tune, judged), tune.targets(judged)))
        log.info("%s: round %d of %d, tuning loss %.4f", recipe.name, state["round"], ROUNDS, loss)
        if recipe.patience is None or loss < min(state["losses"], default=np.inf):
            state["kept"] = copy.deepcopy(network.state_dict())
        state["losses"].append(loss)
        _save(state | {name: part.state_dict() for name, part in parts.items()}, checkpoint)

    network.load_state_dict(state["kept"])
    return network.eval()


def _out_of_patience(recipe: Recipe, losses: list[float]) -> bool:
    if recipe.patience is None or not losses:
        return False
    return len(losses) - 1 - int(np.argmin(losses)) >= recipe.patience


def _save(state: dict, checkpoint: Path) -> None:
    checkpoint.parent.mkdir(parents=True, exist_ok=True)
    draft = checkpoint.with_suffix(".tmp")
    torch.save(state, draft)
    draft.replace(checkpoint)
