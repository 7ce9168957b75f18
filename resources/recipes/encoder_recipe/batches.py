"""Cuts words into pieces, and deals sentences of like length into batches."""

import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache

import torch
from torch import Tensor
from transformers import PreTrainedTokenizerBase

from .spelling import CONTINUED, EDGE, SPELLING_ROWS, case_mark, spelling_rows, strange_rows, with_plain_quotes
from .treebanks import Sentence

MOST_PIECES_PER_WORD = 8
WORD_DROPOUT = 0.08
STRANGE_SPELLINGS = 0.15
"""With many languages, this share of sentences is spelt as in an unknown one, whose words hash to rows by chance."""


@dataclass(frozen=True)
class Example:
    sentence: Sentence
    treebank: int
    pieces: list[list[int]]
    """By word."""

    @property
    def size(self) -> int:
        return 2 + sum(map(len, self.pieces))


@dataclass(frozen=True)
class Batch:
    examples: Sequence[Example]
    pieces: Tensor
    marks: Tensor
    is_piece: Tensor
    pooling: Tensor
    """By sentence, word and piece: the weights that give each word the mean of its pieces."""
    spellings: Tensor


@dataclass(frozen=True)
class HeadBatch:
    """The sentences of a batch that have one head's kind of tree."""

    sentences: list[Sentence]
    treebanks: Tensor
    lengths: Tensor
    vectors: Tensor
    spellings: Tensor

    @property
    def is_word(self) -> Tensor:
        return torch.arange(self.vectors.shape[1]) < self.lengths[:, None]


def padded(rows: Iterable[Sequence[int] | Sequence[Sequence[int]]], filler: int = 0) -> Tensor:
    return torch.nn.utils.rnn.pad_sequence([torch.tensor(row) for row in rows], True, filler)


class Batcher:
    def __init__(self, tokenizer: PreTrainedTokenizerBase, many_languages: bool) -> None:
        self.tokenizer, self.many_languages = tokenizer, many_languages
        self.space_piece: int | None = tokenizer.get_vocab().get("▁")
        """SentencePiece puts it before punctuation and much Chinese. It is left out, as the marks say the same."""
        self.pieces_of = cache(self._cut)

    def _cut(self, word: str) -> list[int]:
        pieces = self.tokenizer.encode(with_plain_quotes(word), add_special_tokens=False)
        kept = [piece for piece in pieces if piece != self.space_piece]
        return kept[:MOST_PIECES_PER_WORD] or [self.tokenizer.unk_token_id]

    def example(self, sentence: Sentence, treebank: int) -> Example:
        return Example(sentence, treebank, [self.pieces_of(word) for word in sentence.words])

    def spellings(self, words: Sequence[str], dropout: random.Random | None) -> list[list[int]]:
        if dropout and self.many_languages and dropout.random() < STRANGE_SPELLINGS:
            shift = dropout.randrange(SPELLING_ROWS)
            return [strange_rows(word, shift) for word in words]
        return [spelling_rows(word) for word in words]

    def batch(self, examples: Sequence[Example], dropout: random.Random | None = None) -> Batch:
        shape = (max(len(example.pieces) for example in examples), max(example.size for example in examples))
        pooling = torch.zeros(len(examples), *shape).numpy()
        all_pieces, all_marks = [], []
        for row, example in enumerate(examples):
            pieces, marks = [self.tokenizer.cls_token_id], [EDGE]
            for index, (word, own) in enumerate(zip(example.sentence.words, example.pieces, strict=True)):
                pooling[row, index, len(pieces) : len(pieces) + len(own)] = 1 / len(own)
                is_dropped = dropout is not None and dropout.random() < WORD_DROPOUT
                pieces += [self.tokenizer.mask_token_id] * len(own) if is_dropped else own
                marks += [case_mark(word)] + [CONTINUED] * (len(own) - 1)
            all_pieces.append([*pieces, self.tokenizer.sep_token_id])
            all_marks.append([*marks, EDGE])
        return Batch(
            examples,
            padded(all_pieces),
            padded(all_marks),
            padded([1] * example.size for example in examples),
            torch.from_numpy(pooling),
            padded(self.spellings(example.sentence.words, dropout) for example in examples),
        )


def of_like_length(examples: Iterable[Example], pieces: int) -> list[list[Example]]:
    groups: list[list[Example]] = [[]]
    for example in sorted(examples, key=lambda example: example.size):
        if groups[-1] and (len(groups[-1]) + 1) * example.size > pieces:
            groups.append([])
        groups[-1].append(example)
    return groups


def head_batch(batch: Batch, vectors: Tensor, rows: list[int]) -> HeadBatch:
    examples = [batch.examples[row] for row in rows]
    lengths = [len(example.pieces) for example in examples]
    return HeadBatch(
        [example.sentence for example in examples],
        torch.tensor([example.treebank for example in examples]),
        torch.tensor(lengths),
        vectors[rows, : max(lengths)],
        batch.spellings[rows, : max(lengths)],
    )
