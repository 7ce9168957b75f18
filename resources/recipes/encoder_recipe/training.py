"""The training loop. It writes a checkpoint every few minutes, and goes on from one that it finds."""

import math
import random
import time
from pathlib import Path

import torch

from .batches import Example, of_like_length
from .network import Network

CHECKPOINT_SECONDS = 180
WARM_UP = 0.04
LAYER_DECAY = 0.93
"""Each layer of the encoder learns at this share of the rate of the one above."""


def schedule(network: Network) -> list[list[Example]]:
    """Every step's sentences. A treebank is gone through once before any of its sentences comes again."""
    plan = network.plan
    draws = random.Random(plan.seed)
    queues: list[list[Example]] = [[] for _ in network.examples]
    steps: list[list[Example]] = []
    for epoch in range(math.ceil(plan.epochs)):
        chosen: list[Example] = []
        for queue, examples, files in zip(queues, network.examples, plan.treebanks, strict=True):
            for _ in range(round(len(examples) * files.share * min(1, plan.epochs - epoch))):
                if not queue:
                    queue += draws.sample(examples, len(examples))
                chosen.append(queue.pop())
        draws.shuffle(chosen)
        groups = of_like_length(chosen, plan.batch_pieces)
        steps += draws.sample(groups, len(groups))
    return steps


def optimiser_for(network: Network) -> torch.optim.AdamW:
    plan, layers = network.plan, network.encoder.transformer.config.num_hidden_layers
    by_rate: dict[float, list[torch.nn.Parameter]] = {}
    for name, parameter in network.named_parameters():
        rate = plan.head_rate
        if name.startswith("encoder.transformer."):
            layer = next((int(part) for part in name.split(".") if part.isdigit()), -1)
            rate = plan.encoder_rate * LAYER_DECAY ** (layers - 1 - layer)
        elif name == "encoder.marks":
            rate = 2 * plan.encoder_rate
        elif name.endswith("retagging"):
            rate = 5 * plan.head_rate
        if parameter.requires_grad:
            by_rate.setdefault(rate, []).append(parameter)
    groups = [{"params": parameters, "lr": rate, "peak": rate} for rate, parameters in by_rate.items()]
    return torch.optim.AdamW(groups, betas=(0.9, 0.98), weight_decay=0.01, fused=True)


def train(network: Network, checkpoint: Path) -> None:
    steps, optimiser, done = schedule(network), optimiser_for(network), 0
    if checkpoint.exists():
        saved = torch.load(checkpoint)
        if saved["plan"] != repr(network.plan):
            raise ValueError(f"{checkpoint} was written for another plan; remove it or choose another")
        network.load_state_dict(saved["network"])
        optimiser.load_state_dict(saved["optimiser"])
        done = saved["steps"]

    steps_per_epoch = math.ceil(len(steps) / max(1, network.plan.epochs))
    saved_at, losses, words = time.monotonic(), 0.0, 0
    for step in range(done, len(steps)):
        seed = network.plan.seed * len(steps) + step
        torch.manual_seed(seed)
        network.train()
        progress = (step + 0.5) / len(steps)
        for group in optimiser.param_groups:
            group["lr"] = group["peak"] * min(progress / WARM_UP, (1 - progress) / (1 - WARM_UP))
        loss = network.loss(network.batcher.batch(steps[step], random.Random(seed)))
        optimiser.zero_grad()
        (loss / network.plan.batch_pieces).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2.0, error_if_nonfinite=True)
        optimiser.step()
        losses += loss.item()
        words += sum(len(example.pieces) for example in steps[step])

        done = step + 1
        if time.monotonic() > saved_at + CHECKPOINT_SECONDS or done == len(steps):
            state = {"network": network.state_dict(), "optimiser": optimiser.state_dict()}
            torch.save({**state, "plan": repr(network.plan), "steps": done}, checkpoint.with_suffix(".part"))
            checkpoint.with_suffix(".part").replace(checkpoint)
            speed = words / (time.monotonic() - saved_at)
            print(f"Step {done} of {len(steps)}: loss {losses / words:.3f} a word, {speed:.0f} words/s", flush=True)
            saved_at, losses, words = time.monotonic(), 0.0, 0
        if done % steps_per_epoch == 0 and done < len(steps):
            print(f"After epoch {done // steps_per_epoch}, on a third of dev: {network.dev_scores(3)}", flush=True)
