"""Tags, the scores of the span CRF, and function tags."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TypeVar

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
from .span_crf import FIRST, LAST, MIDDLE, ONLY, PLACES, log_total
from .treebanks import Node

SPAN_WIDTH = 192
MATCH_WIDTH = 64
RAREST_FUNCTION_TAGS = 5
PUNCTUATION = {",", ":", ".", "``", "''"}

Name = TypeVar("Name", str, tuple[str, ...])


def chains_of(parent: Node) -> Iterator[list[Node]]:
    """The phrases over each span, from the top down."""
    for node in parent.children:
        if node.children:
            chain = [node]
            while len(chain[-1].children) == 1 and chain[-1].children[0].children:
                chain.append(chain[-1].children[0])
            yield chain
            yield from chains_of(chain[-1])


def names_of(chain: list[Node]) -> tuple[str, ...]:
    return tuple(node.label for node in chain)


def tags_of(tree: Node) -> list[str]:
    return [node.label for node in tree.descendants() if not node.children]


def numbered(names: set[Name]) -> dict[Name, int]:
    return {name: index for index, name in enumerate(sorted(names))}


class SpanHeads(nn.Module):
    def __init__(self, encoder_width: int, trees: Sequence[Node], treebanks: int) -> None:
        super().__init__()
        chains = [chain for tree in trees for chain in chains_of(tree)]
        self.tags = numbered({tag for tree in trees for tag in tags_of(tree)})
        self.labels = numbered({node.label for chain in chains for node in chain})
        self.chains = numbered(set(map(names_of, chains)))
        suffixes = Counter(node.function_tags for chain in chains for node in chain)
        self.function_tags = numbered({"", *(name for name in suffixes if suffixes[name] >= RAREST_FUNCTION_TAGS)})
        ends = [[self.labels[chain[end]] for chain in self.chains] for end in (0, -1)]
        self.ends = nn.Buffer(torch.tensor(ends), persistent=False)

        self.input = WordInput(encoder_width)
        self.tagger = LayerByTreebank(self.input.width, len(self.tags), treebanks)
        self.edges = nn.Linear(self.input.width, 2 * SPAN_WIDTH + 2 * MATCH_WIDTH)
        self.widths = nn.Parameter(torch.zeros(DISTANCE_CLASSES, SPAN_WIDTH))
        self.dropout = PooledDropout(0.1)
        self.spans = LayerByTreebank(SPAN_WIDTH, 2 * len(self.labels), treebanks)
        self.functions = LayerByTreebank(SPAN_WIDTH, len(self.function_tags), treebanks)

        # These start from their relative frequencies, so that a correction moves its neighbours as a grammar would.
        counts = torch.zeros(PLACES, len(self.labels) + 1, len(self.labels) + len(self.tags))
        for link, count in Counter(link for tree in trees for link in self.links_of(tree)).items():
            counts[link] = count
        self.links = nn.Parameter(((counts + 0.05) / (counts.sum((0, 2), keepdim=True) / 2 + 5)).log())
        seen = Counter(map(names_of, chains))
        by_top = Counter(chain[0].label for chain in chains)
        self.chain_weights = nn.Parameter(torch.tensor([seen[own] / by_top[own[0]] for own in self.chains]).log())
        pairs = Counter((node.label, node.function_tags) for chain in chains for node in chain)
        by_label = torch.tensor([[pairs[label, own] + 0.01 for own in self.function_tags] for label in self.labels])
        self.functions_by_label = nn.Parameter((by_label / by_label.sum(1, keepdim=True)).log())

    def knows(self, tree: Node) -> bool:
        return set(tags_of(tree)) <= self.tags.keys() and all(names_of(own) in self.chains for own in chains_of(tree))

    def links_of(self, tree: Node) -> Iterator[tuple[int, int, int]]:
        for parent in [tree, *(chain[-1] for chain in chains_of(tree))]:
            last = len(parent.children) - 1
            for index, child in enumerate(parent.children):
                yield (
                    ONLY if last == 0 else FIRST if index == 0 else LAST if index == last else MIDDLE,
                    len(self.labels) if parent is tree else self.labels[parent.label],
                    self.labels[child.label] if child.children else len(self.labels) + self.tags[child.label],
                )

    def scores(self, batch: HeadBatch) -> tuple[Tensor, Tensor, Tensor]:
        """Of each word's tags and each span's chains, with each span's vector. Spans come by width, then by start."""
        words = self.input(batch.vectors, batch.spellings)
        length = words.shape[1]
        widths = torch.arange(1, length + 1).repeat_interleave(torch.arange(length, 0, -1))
        firsts = torch.cat([torch.arange(count) for count in range(length, 0, -1)])
        lasts = firsts + widths - 1
        as_first, as_last, opening, closing = self.edges(words).split([SPAN_WIDTH] * 2 + [MATCH_WIDTH] * 2, -1)
        hidden = as_first.index_select(1, firsts) + as_last.index_select(1, lasts) + self.widths[distance_class(widths)]
        hidden = self.dropout(hidden.relu())
        tops, bottoms = self.spans(hidden, batch.treebanks).chunk(2, -1)
        match = (opening @ closing.transpose(1, 2))[:, firsts, lasts, None] / MATCH_WIDTH**0.5
        chains = tops.index_select(2, self.ends[0]) + bottoms.index_select(2, self.ends[1]) + self.chain_weights + match
        return self.tagger(words, batch.treebanks), chains, hidden

    def log_total(self, batch: HeadBatch, tags: Tensor, chains: Tensor) -> Tensor:
        by_width = chains.split(list(range(tags.shape[1], 0, -1)), 1)
        return log_total(tags, list(by_width), self.ends, self.links, batch.lengths)

    def loss(self, batch: HeadBatch) -> Tensor:
        tags, chains, hidden = self.scores(batch)
        trees = [sentence.tree for sentence in batch.sentences if sentence.tree]
        length = tags.shape[1]
        gold_chains, phrases = [], []
        for row, tree in enumerate(trees):
            own = [(0, 0, IGNORED)]
            for chain in chains_of(tree):
                span = span_number(chain[0].start, chain[0].end, length)
                gold_chains.append((row, span, self.chains[names_of(chain)]))
                own += [(span, self.labels[n.label], self.function_tags.get(n.function_tags, IGNORED)) for n in chain]
            phrases.append(own)
        gold_tags = padded([self.tags[tag] for tag in tags_of(tree)] for tree in trees)
        gold = (
            (tags.gather(2, gold_tags[..., None])[..., 0] * batch.is_word).sum()
            + chains[torch.tensor(gold_chains, dtype=torch.long).reshape(-1, 3).unbind(1)].sum()
            + self.links[torch.tensor([link for tree in trees for link in self.links_of(tree)]).unbind(1)].sum()
        )
        spans, labels, wanted = padded(phrases, IGNORED).unbind(-1)
        vectors = hidden.gather(1, spans.clamp(min=0)[..., None].expand(-1, -1, SPAN_WIDTH))
        functions = self.functions(vectors, batch.treebanks) + self.functions_by_label[labels.clamp(min=0)]
        of_functions = nn.functional.cross_entropy(functions.flatten(0, 1), wanted.flatten(), reduction="sum")
        return self.log_total(batch, tags, chains).sum() - gold + 0.5 * of_functions

    def tally(self, batch: HeadBatch) -> Counter[str]:
        """The phrases that are more likely there than not, with punctuation left out of their spans."""
        tags, chains, _ = self.scores(batch)
        with torch.enable_grad():
            (posteriors,) = torch.autograd.grad(self.log_total(batch, tags, chains.requires_grad_()).sum(), chains)
        by_label = posteriors @ torch.tensor([[float(label in own) for label in self.labels] for own in self.chains])
        length, names = tags.shape[1], list(self.labels)
        spans = [(start, start + width) for width in range(1, length + 1) for start in range(length - width + 1)]
        tally: Counter[str] = Counter()
        for own, sentence in zip(by_label, batch.sentences, strict=True):
            assert sentence.tree
            before = [0]
            for tag in tags_of(sentence.tree):
                before.append(before[-1] + (tag not in PUNCTUATION))
            found = [(names[label], *spans[span]) for span, label in (own > 0.5).nonzero().tolist()]
            gold = [(node.label, node.start, node.end) for node in sentence.tree.descendants() if node.children]
            ours, theirs = (Counter((name, before[a], before[b]) for name, a, b in parts) for parts in (found, gold))
            tally.update(found=len(found), phrases=len(gold), right=(ours & theirs).total())
        return tally

    def stored(self, treebank: int) -> Stored:
        return {
            "tags": list(self.tags),
            "labels": list(self.labels),
            "chains": [[self.labels[label] for label in chain] for chain in self.chains],
            "functionTags": list(self.function_tags),
            "weights": {
                "spelling": stored_table(self.input.spelling),
                "tagger": self.tagger.stored(treebank),
                "edges": stored_layer(self.edges.weight, self.edges.bias),
                "widths": stored_table(self.widths),
                "spans": self.spans.stored(treebank),
                "chains": stored_table(self.chain_weights),
                "links": stored_table(self.links),
                "functions": self.functions.stored(treebank),
                "functionsByLabel": stored_table(self.functions_by_label),
            },
        }


def span_number(start: int, end: int, length: int) -> int:
    narrower = end - start - 1
    return narrower * length - narrower * (narrower - 1) // 2 + start
