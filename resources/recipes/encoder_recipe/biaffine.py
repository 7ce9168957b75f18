"""Tags, and biaffine arcs and labels after Dozat and Manning (2017)."""

from collections import Counter
from collections.abc import Sequence

import torch
from torch import Tensor, nn

from .batches import HeadBatch, padded
from .layers import (
    DISTANCE_CLASSES,
    IGNORED,
    LayerByTreebank,
    PooledDropout,
    Stored,
    WordInput,
    distance_class,
    stored_layer,
    stored_table,
)
from .treebanks import Arcs, WholeTag

ARC_WIDTH = 160
LABEL_WIDTH = 96


def attributes_of(tag: WholeTag) -> list[str]:
    return [f"upos {tag[0]}", f"xpos {tag[1]}", *tag[2].split("|")]


class BiaffineHeads(nn.Module):
    def __init__(self, encoder_width: int, trees: Sequence[Arcs], treebanks: int) -> None:
        super().__init__()
        self.tags = {tag: index for index, tag in enumerate(sorted({tag for tree in trees for tag in tree.tags}))}
        self.labels = {name: index for index, name in enumerate(sorted({n for tree in trees for n in tree.labels}))}
        # A whole tag scores the sum of its attributes, which are numbered in the order in which the tags bring them.
        attributes = list(dict.fromkeys(name for tag in self.tags for name in attributes_of(tag)))
        has = [[name in own for name in attributes] for own in map(attributes_of, self.tags)]
        self.has_attribute = nn.Buffer(torch.tensor(has).float(), persistent=False)
        self.sparse_attributes = self.has_attribute.to_sparse()

        self.input = WordInput(encoder_width)
        width = self.input.width
        self.tagger = LayerByTreebank(width, len(attributes), treebanks)
        self.retagging = nn.Parameter(torch.zeros(len(attributes), width))
        self.root = nn.Parameter(torch.randn(width))
        self.roles = nn.Linear(width, 2 * ARC_WIDTH + 2 * LABEL_WIDTH)
        self.dropout = PooledDropout(0.15)
        self.arcs = nn.Linear(ARC_WIDTH, ARC_WIDTH)
        nn.init.normal_(self.arcs.weight, std=0.005)
        self.distances = nn.Parameter(torch.zeros(2 * DISTANCE_CLASSES))
        self.labeller = LayerByTreebank(3 * LABEL_WIDTH, len(self.labels), treebanks)

    def scores(self, batch: HeadBatch, given_tags: Tensor, heads: Tensor | None) -> tuple[Tensor, Tensor, Tensor]:
        """Of each word's tags, of its heads, and of its labels under the given head, or else under its best."""
        words = self.input(batch.vectors, batch.spellings)
        attributes = self.tagger(words, batch.treebanks).flatten(0, 1).T.contiguous()
        tags = torch.sparse.mm(self.sparse_attributes, attributes).T.unflatten(0, words.shape[:2])

        # The arcs hear only how a given tag differs from the tagger's own, so that confirming a tag changes nothing.
        own = tags.argmax(-1)
        difference = self.has_attribute[torch.where(given_tags >= 0, given_tags, own)] - self.has_attribute[own]
        words = torch.cat([self.root.expand(len(words), 1, -1), words + difference @ self.retagging], 1)
        roles = self.dropout(self.roles(words).relu()).split([ARC_WIDTH, ARC_WIDTH, LABEL_WIDTH, LABEL_WIDTH], -1)
        as_dependent, as_head, as_labelled, as_labelling = roles

        places = torch.arange(words.shape[1])
        offsets = places - places[1:, None]
        classes = (distance_class(offsets.abs()) + DISTANCE_CLASSES * (offsets > 0)) * (places > 0)
        arcs = self.arcs(as_dependent[:, 1:]) @ as_head.transpose(1, 2) + self.distances[classes]
        arcs = arcs.masked_fill((places > batch.lengths[:, None, None]) | (offsets == 0), -1e9)

        chosen = arcs.argmax(-1) if heads is None else heads.clamp(min=0)
        below, above = as_labelled[:, 1:], as_labelling.gather(1, chosen[..., None].expand(-1, -1, LABEL_WIDTH))
        return tags, arcs, self.labeller(torch.cat([below, above, below * above], -1), batch.treebanks)

    def gold(self, batch: HeadBatch) -> tuple[Tensor, Tensor, Tensor]:
        trees = [sentence.arcs for sentence in batch.sentences if sentence.arcs]
        return (
            padded(([self.tags.get(tag, IGNORED) for tag in tree.tags] for tree in trees), IGNORED),
            padded((tree.heads for tree in trees), IGNORED),
            padded(([self.labels.get(name, IGNORED) for name in tree.labels] for tree in trees), IGNORED),
        )

    def loss(self, batch: HeadBatch) -> Tensor:
        """Half of the sentences come with their gold tags."""
        gold = self.gold(batch)
        given = torch.where(torch.rand(len(gold[0]), 1) < 0.5, gold[0], IGNORED)
        losses = [
            nn.functional.cross_entropy(scores.flatten(0, 1), wanted.flatten(), reduction="sum")
            for scores, wanted in zip(self.scores(batch, given, gold[1]), gold, strict=True)
        ]
        return torch.stack(losses).sum()

    def tally(self, batch: HeadBatch) -> Counter[str]:
        """Each word takes its best head, whether or not they make a tree. Subtypes of labels do not count."""
        gold = self.gold(batch)
        tags, heads, labels = (s.argmax(-1) for s in self.scores(batch, torch.full_like(gold[0], IGNORED), None))
        universal = [name.split(":")[0] for name in self.labels]
        types = torch.tensor([universal.index(name) for name in universal])
        is_labelled = (gold[2] >= 0) & (types[labels] == types[gold[2].clamp(min=0)])
        return Counter(
            words=int(batch.lengths.sum()),
            tags=int((tags == gold[0]).sum()),
            heads=int((heads == gold[1]).sum()),
            arcs=int(((heads == gold[1]) & is_labelled).sum()),
        )

    def stored(self, treebank: int) -> Stored:
        return {
            "tags": list(self.tags),
            "labels": list(self.labels),
            "weights": {
                "spelling": stored_table(self.input.spelling),
                "tagger": self.tagger.stored(treebank),
                "retagging": stored_table(self.retagging),
                "root": stored_table(self.root),
                "roles": stored_layer(self.roles.weight, self.roles.bias),
                "arcs": stored_layer(self.arcs.weight, self.arcs.bias),
                "distances": stored_table(self.distances),
                "labeller": self.labeller.stored(treebank),
            },
        }
