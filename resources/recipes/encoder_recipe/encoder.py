"""The pretrained transformer, with marks added to its input and its layers mixed into one output."""

from functools import reduce

import torch
from torch import Tensor, nn
from transformers import AutoModel

from .layers import PooledDropout
from .piece_tables import ByteTable, CodedTable
from .spelling import MARKS


class Encoder(nn.Module):
    def __init__(self, base: str, small_table: bool) -> None:
        super().__init__()
        # On short sentences the fused attention's backward pass is several times slower than the plain one.
        self.transformer = AutoModel.from_pretrained(
            base, add_pooling_layer=False, attention_probs_dropout_prob=0.0, attn_implementation="eager"
        )
        for module in list(self.transformer.modules()):
            for name, child in module.named_children():
                if isinstance(child, nn.Dropout) and child.p > 0:
                    setattr(module, name, PooledDropout(child.p))
        config = self.transformer.config
        self.width: int = config.hidden_size
        self.positions: int = config.max_position_embeddings

        table = self.transformer.get_input_embeddings().weight.detach()
        self.table = CodedTable(table) if small_table else ByteTable(table)
        self.transformer.set_input_embeddings(nn.Embedding(1, self.width).requires_grad_(False))
        self.marks = nn.Parameter(torch.zeros(MARKS, self.width))
        self.layer_mix = nn.Parameter(torch.linspace(-2, 0, config.num_hidden_layers))

    def forward(self, pieces: Tensor, marks: Tensor, is_piece: Tensor | None = None) -> Tensor:
        embedded = self.table(pieces) + nn.functional.embedding(marks, self.marks)
        layers = self.transformer(inputs_embeds=embedded, attention_mask=is_piece, output_hidden_states=True)
        shares = self.layer_mix.softmax(0)
        mixed = reduce(torch.add, (shares[index] * layer for index, layer in enumerate(layers.hidden_states[1:])))
        return nn.functional.layer_norm(mixed, [self.width])
