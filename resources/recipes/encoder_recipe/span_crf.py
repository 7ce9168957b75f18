"""The log of the summed weight of all n-ary trees over a sentence.

A tree scores the sum of its words' tags, of the chain of phrase labels over each of its spans, and of a link for each
child: by the label at the bottom of its parent's chain, the label or tag at its own top, and its place among its
siblings. A phrase's children are read from left to right, so each tree has exactly one derivation.
"""

import torch
from torch import Tensor

FIRST, MIDDLE, LAST, ONLY = range(4)
PLACES = 4


def log_product(logs: Tensor, matrix: Tensor) -> Tensor:
    """log(exp(logs) @ matrix), without overflow."""
    shift = logs.detach().amax(-1, keepdim=True)
    return ((logs - shift).exp() @ matrix + 1e-30).log() + shift


def log_total(tags: Tensor, chains: list[Tensor], ends: Tensor, links: Tensor, lengths: Tensor) -> Tensor:
    """By sentence.

    `tags` is by sentence, word and tag. `chains` is by width less 1, sentence, start and chain. `ends` holds each
    chain's top and bottom label. `links` is by place, parent (the labels, then the root) and child (the labels, then
    the tags).
    """
    labels = links.shape[1] - 1
    to_top = torch.nn.functional.one_hot(ends[0], labels).float()
    by_child = links.exp().flatten(0, 1).T

    def as_child(width: int, below: Tensor) -> Tensor:
        """By start, place and parent: the weight of one child over the span, from what may lie under its chain."""
        tops = log_product(chains[width - 1] + below[..., ends[1]], to_top)
        linked = (
            log_product(torch.cat([tops, tags], -1), by_child) if width == 1 else log_product(tops, by_child[:labels])
        )
        return linked.unflatten(-1, (PLACES, labels + 1))

    child = as_child(1, log_product(tags, links[ONLY, :, labels:].exp().T))
    totals = [child[:, 0, ONLY, labels]]
    # By start and split: the child to the left of the split, and the row of children from there to the parent's end.
    lefts, rights = child[:, :, None, FIRST : MIDDLE + 1], child[:, :, None, LAST]
    for width in range(2, len(chains) + 1):
        lefts, rights = lefts[:, :-1], rights[:, 1:]
        whole, rest = (lefts + rights[:, :, :, None]).logsumexp(2).unbind(2)
        child = as_child(width, whole)
        totals.append(torch.logaddexp(whole[:, 0, labels], child[:, 0, ONLY, labels]))
        lefts = torch.cat([lefts, child[:, :, None, FIRST : MIDDLE + 1]], 2)
        rights = torch.cat([torch.logaddexp(rest, child[:, :, LAST])[:, :, None], rights], 2)
    return torch.stack(totals, 1).gather(1, lengths[:, None] - 1)[:, 0]
