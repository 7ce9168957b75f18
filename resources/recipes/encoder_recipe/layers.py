"""The layers that both kinds of head are made of."""

from typing import Any

import torch
from torch import Tensor, nn

from .spelling import SPELLING_FEATURES, SPELLING_ROWS

SPELLING_WIDTH = 64
DISTANCE_CLASSES = 9
IGNORED = -100
"""In place of a gold label that the heads do not have."""

Stored = dict[str, Any]


def distance_class(distance: Tensor) -> Tensor:
    """0 to 5 stand for themselves, and longer distances share 6, 7 and 8."""
    return distance.clamp(max=6) + (distance > 8) + (distance > 14)


def stored_table(values: Tensor) -> Stored:
    """A matrix as the product stores it, row by row."""
    return {"columns": values.shape[-1], "values": values.detach().float().flatten().numpy()}


def stored_layer(weight: Tensor, bias: Tensor) -> Stored:
    """A row for each input, and the bias as one more."""
    return stored_table(torch.cat([weight.T, bias[None]]))


class PooledDropout(nn.Module):
    """Cuts its masks from one long random mask. On a CPU, drawing them anew takes a fifth of the training time."""

    def __init__(self, rate: float) -> None:
        super().__init__()
        self.rate = rate
        self.pool = torch.empty(0)

    def forward(self, values: Tensor) -> Tensor:
        if not self.training:
            return values
        size = values.numel()
        if len(self.pool) < 2 * size:
            self.pool = (torch.rand(3 * size, device=values.device) >= self.rate).to(values.dtype) / (1 - self.rate)
        start = int(torch.randint(len(self.pool) - size, ()))
        return values * self.pool[start : start + size].view(values.shape)


class WordInput(nn.Module):
    """A word's vector from the encoder, followed by the sum of its spelling's embeddings."""

    def __init__(self, encoder_width: int) -> None:
        super().__init__()
        self.width = encoder_width + SPELLING_WIDTH
        self.spelling = nn.Parameter(0.05 * torch.randn(SPELLING_ROWS, SPELLING_WIDTH))
        self.dropout = PooledDropout(0.15)

    def forward(self, vectors: Tensor, spellings: Tensor) -> Tensor:
        rows = nn.functional.embedding(spellings, self.spelling)
        if self.training:
            kept = torch.rand(*spellings.shape[:2], SPELLING_FEATURES, 1, device=rows.device) >= 0.4
            rows = rows * kept / 0.6
        return self.dropout(torch.cat([vectors, rows.sum(2)], -1))


class LayerByTreebank(nn.Module):
    """A linear layer to which each treebank adds small weights of its own, since their conventions differ."""

    OWN_SCALE = 0.3

    def __init__(self, inputs: int, outputs: int, treebanks: int) -> None:
        super().__init__()
        self.shared = nn.Parameter(torch.zeros(outputs, inputs + 1))
        self.own = nn.Parameter(torch.zeros(treebanks, outputs, inputs + 1))

    def forward(self, values: Tensor, treebanks: Tensor) -> Tensor:
        weights = self.shared + self.OWN_SCALE * self.own[treebanks]
        return torch.baddbmm(weights[:, None, :, -1], values, weights[..., :-1].transpose(1, 2))

    def stored(self, treebank: int) -> Stored:
        return stored_table((self.shared + self.OWN_SCALE * self.own[treebank]).T)
