"""The table of word pieces is frozen, so training reads it as it will be stored."""

import torch
from torch import Tensor, nn

CENTROIDS = 256
GROUP = 4
"""So many dimensions share one byte."""
COMMON_PIECES = 24_000
SAMPLE, ROUNDS = 20_000, 12


class ByteTable(nn.Module):
    """Eight bits for each value, and a scale for each row."""

    def __init__(self, table: Tensor) -> None:
        super().__init__()
        scales = table.abs().amax(1, keepdim=True).clamp(min=1e-9) / 127
        self.values = nn.Buffer((table / scales).round().to(torch.int8))
        self.scales = nn.Buffer(scales)

    def forward(self, pieces: Tensor) -> Tensor:
        return self.values[pieces].float() * self.scales[pieces]


def nearest(points: Tensor, centroids: Tensor) -> Tensor:
    lengths = centroids.square().sum(1)
    return torch.cat([torch.addmm(lengths, some, centroids.T, alpha=-2).min(1).indices for some in points.split(2048)])


def k_means(points: Tensor) -> Tensor:
    points = points[torch.randperm(len(points))[:SAMPLE]]
    centroids = points[torch.arange(CENTROIDS) % len(points)]
    for _ in range(ROUNDS):
        chosen = nearest(points, centroids)
        counts = torch.bincount(chosen, minlength=CENTROIDS)[:, None]
        centroids = torch.where(
            counts > 0, torch.zeros_like(centroids).index_add(0, chosen, points) / counts, centroids
        )
    return centroids


class ProductCodes(nn.Module):
    """Each group of a row's values is stored as the number of a centroid (Jégou, Douze and Schmid 2011)."""

    def __init__(self, rows: Tensor) -> None:
        super().__init__()
        groups = [group.contiguous() for group in rows.split(GROUP, 1)]
        centroids = [k_means(group) for group in groups]
        self.codes = nn.Buffer(torch.stack(list(map(nearest, groups, centroids)), 1).to(torch.uint8))
        self.centroids = nn.Buffer(torch.cat(centroids).half())
        self.starts = nn.Buffer(CENTROIDS * torch.arange(len(groups)))

    def forward(self, rows: Tensor) -> Tensor:
        return self.centroids[self.codes[rows].long() + self.starts].float().flatten(-2)


class CodedTable(nn.Module):
    """Two bits for each value. The first pieces, which a tokenizer uses most, get two more for what that missed."""

    def __init__(self, table: Tensor) -> None:
        super().__init__()
        self.mean = nn.Buffer(table.mean(0))
        centred = table - self.mean
        # The principal axes are dealt out in turn, so that the groups are independent and vary about as much.
        axes = torch.linalg.eigh(centred.T @ centred).eigenvectors.T.unflatten(0, (GROUP, -1))
        self.axes = nn.Buffer(
            torch.stack([own.flip(0) if at % 2 else own for at, own in enumerate(axes)], 1).flatten(0, 1)
        )
        turned = centred @ self.axes.T
        self.scales = nn.Buffer(turned.norm(dim=1, keepdim=True).clamp(min=1e-4).half())
        directions = turned / self.scales
        self.coarse = ProductCodes(directions)
        self.common = min(COMMON_PIECES, len(table))
        self.fine = ProductCodes(directions[: self.common] - self.coarse(torch.arange(self.common)))

    def forward(self, pieces: Tensor) -> Tensor:
        fine = self.fine(pieces.clamp(max=self.common - 1)) * (pieces < self.common)[..., None]
        return ((self.coarse(pieces) + fine) * self.scales[pieces].float()) @ self.axes + self.mean
