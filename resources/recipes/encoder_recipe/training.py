"""The training loop. It writes a checkpoint every few minutes, and goes on from one that it finds."""

import math
import multiprocessing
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


def share(network: Network, optimiser: torch.optim.AdamW) -> None:
    """Moves the weights and Adam's moments to memory that forked processes have in common."""
    for parameter in network.parameters():
        if parameter.requires_grad:
            parameter.share_memory_()
            state = optimiser.state[parameter]
            if not state:
                zeros = torch.zeros_like(parameter)
                state.update(step=torch.zeros(()), exp_avg=zeros, exp_avg_sq=zeros.clone())
            for value in state.values():
                value.share_memory_()


class Run:
    """Workers take the steps in turn, each with the weights as they then are (Niu and others 2011, "Hogwild!")."""

    def __init__(self, network: Network, checkpoint: Path) -> None:
        self.network, self.checkpoint = network, checkpoint
        self.steps, self.optimiser = schedule(network), optimiser_for(network)
        self.taken = multiprocessing.Value("i", self.resume())

    def resume(self) -> int:
        if not self.checkpoint.exists():
            return 0
        saved = torch.load(self.checkpoint)
        if saved["plan"] != repr(self.network.plan):
            raise ValueError(f"{self.checkpoint} was written for another plan; remove it or choose another")
        self.network.load_state_dict(saved["network"])
        self.optimiser.load_state_dict(saved["optimiser"])
        return int(saved["steps"])

    def save(self) -> None:
        state = {"network": self.network.state_dict(), "optimiser": self.optimiser.state_dict()}
        unfinished = self.checkpoint.with_suffix(".part")
        with self.taken.get_lock():
            torch.save({**state, "plan": repr(self.network.plan), "steps": self.taken.value}, unfinished)
        unfinished.replace(self.checkpoint)

    def next_step(self) -> int | None:
        with self.taken.get_lock():
            if self.taken.value == len(self.steps):
                return None
            self.taken.value += 1
            return int(self.taken.value) - 1

    def learn(self, step: int) -> float:
        network, seed = self.network, self.network.plan.seed * len(self.steps) + step
        torch.manual_seed(seed)
        network.train()
        progress = (step + 0.5) / len(self.steps)
        for group in self.optimiser.param_groups:
            group["lr"] = group["peak"] * min(progress / WARM_UP, (1 - progress) / (1 - WARM_UP))
        loss = network.loss(network.batcher.batch(self.steps[step], random.Random(seed)))
        self.optimiser.zero_grad()
        (loss / network.plan.batch_pieces).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 2.0, error_if_nonfinite=True)
        with self.taken.get_lock():
            self.optimiser.step()
        return loss.item()

    def work(self, keeps_checkpoint: bool) -> None:
        steps_per_epoch = math.ceil(len(self.steps) / max(1, self.network.plan.epochs))
        saved_at, losses, words = time.monotonic(), 0.0, 0
        while (step := self.next_step()) is not None:
            losses += self.learn(step)
            words += sum(len(example.pieces) for example in self.steps[step])
            if keeps_checkpoint and time.monotonic() > saved_at + CHECKPOINT_SECONDS:
                self.save()
                print(f"Step {step + 1} of {len(self.steps)}: loss {losses / words:.3f} a word", flush=True)
                saved_at, losses, words = time.monotonic(), 0.0, 0
            epoch, rest = divmod(step + 1, steps_per_epoch)
            if rest == 0 and step + 1 < len(self.steps):
                print(f"After epoch {epoch}, on a third of dev: {self.network.dev_scores(3)}", flush=True)


def train(network: Network, checkpoint: Path, workers: int) -> None:
    run = Run(network, checkpoint)
    if workers > 1:
        share(network, run.optimiser)
    others = [
        multiprocessing.get_context("fork").Process(target=run.work, args=(False,), daemon=True)
        for _ in range(workers - 1)
    ]
    for other in others:
        other.start()
    run.work(keeps_checkpoint=True)
    for other in others:
        other.join()
    run.save()
