"""The encoder with its heads, and the examples that a plan gives them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import torch
from torch import Tensor, nn
from transformers import AutoTokenizer

from .batches import Batch, Batcher, Example, HeadBatch, head_batch, of_like_length
from .biaffine import BiaffineHeads
from .encoder import Encoder
from .plan import Plan, TreebankFiles
from .span import SpanHeads
from .treebanks import Sentence, read_treebank, without_xpos

LONGEST_TREE = 80
"""The CRF's time grows with the cube of a sentence's length, and few are longer."""


class Network(nn.Module):
    def __init__(self, plan: Plan, data: Path) -> None:
        super().__init__()
        torch.manual_seed(plan.seed)
        self.plan = plan
        self.encoder = Encoder(plan.base, plan.small_table)
        self.batcher = Batcher(AutoTokenizer.from_pretrained(plan.base), plan.many_languages)
        whole = [self.read(files, data) for files in plan.treebanks]
        treebanks = [own[: len(own) - int(plan.held_out * len(own))] for own in whole]
        conventions = 1 if plan.many_languages else len(treebanks)
        known = [s for own, files in zip(treebanks, plan.treebanks, strict=True) if files.adds_labels for s in own]
        arcs, trees = [s.arcs for s in known if s.arcs], [s.tree for s in known if s.tree]
        self.biaffine = BiaffineHeads(self.encoder.width, arcs, conventions) if arcs else None
        self.span = SpanHeads(self.encoder.width, trees, conventions) if trees else None
        self.home = {
            "biaffine": next((at for at, files in enumerate(plan.treebanks) if files.dependencies), 0) % conventions,
            "span": next((at for at, files in enumerate(plan.treebanks) if files.brackets), 0) % conventions,
        }
        """By head, the treebank in whose conventions it answers."""

        self.examples: list[list[Example]] = []
        for index, sentences in enumerate(treebanks):
            usable = [
                s
                if s.tree and self.span and len(s.words) <= LONGEST_TREE and self.span.knows(s.tree)
                else replace(s, tree=None)
                for s in sentences
            ]
            examples = [self.batcher.example(s, index % conventions) for s in usable if s.arcs or s.tree]
            self.examples.append(self.fitting(examples))
        dev = self.read(replace(plan.dev, brackets=None), data) + self.read(replace(plan.dev, dependencies=None), data)
        dev += [s for own, kept in zip(whole, treebanks, strict=True) for s in own[len(kept) :]]
        self.dev = self.fitting([self.batcher.example(s, self.home["biaffine" if s.arcs else "span"]) for s in dev])

    def read(self, files: TreebankFiles, data: Path) -> list[Sentence]:
        sentences = read_treebank(files, data)
        return list(map(without_xpos, sentences)) if self.plan.many_languages else sentences

    def fitting(self, examples: list[Example]) -> list[Example]:
        return [example for example in examples if example.size <= self.encoder.positions]

    def encode(self, batch: Batch) -> Tensor:
        with torch.autocast("cpu", torch.bfloat16, enabled=self.training and torch.cpu._is_avx512_bf16_supported()):
            return self.encoder(batch.pieces, batch.marks, batch.is_piece).float()

    def by_head(self, batch: Batch, encoded: Tensor) -> Iterator[tuple[BiaffineHeads | SpanHeads, HeadBatch]]:
        vectors = batch.pooling @ encoded
        with_arcs = [row for row, example in enumerate(batch.examples) if example.sentence.arcs]
        with_trees = [row for row, example in enumerate(batch.examples) if example.sentence.tree]
        if self.biaffine and with_arcs:
            yield self.biaffine, head_batch(batch, vectors, with_arcs)
        if self.span and with_trees:
            yield self.span, head_batch(batch, vectors, with_trees)

    def loss(self, batch: Batch) -> Tensor:
        return torch.stack([heads.loss(own) for heads, own in self.by_head(batch, self.encode(batch))]).sum()

    @torch.no_grad()
    def dev_scores(self, every: int = 1) -> str:
        self.eval()
        tally: Counter[str] = Counter()
        for examples in of_like_length(self.dev[::every], self.plan.batch_pieces):
            batch = self.batcher.batch(examples)
            for heads, own in self.by_head(batch, self.encode(batch)):
                tally += heads.tally(own)
        shares = {
            "tags": (tally["tags"], tally["words"]),
            "UAS": (tally["heads"], tally["words"]),
            "LAS": (tally["arcs"], tally["words"]),
            "F1": (2 * tally["right"], tally["found"] + tally["phrases"]),
        }
        return ", ".join(f"{name} {100 * part / whole:.2f}" for name, (part, whole) in shares.items() if whole)
