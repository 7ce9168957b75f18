"""Runs the recipe on a tiny random encoder, and writes what PyTorch makes of some sentences for the product to match.

usage: tiny_run.py FIXTURES OUT one|many

With `many`, the plan is one for many languages, and the pieces are SentencePiece's.
"""

import json
import sys
from dataclasses import replace
from pathlib import Path

import torch
from tokenizers import Tokenizer, models, pre_tokenizers
from transformers import BertConfig, BertModel, BertTokenizer, PreTrainedTokenizerFast

from encoder_recipe.batches import head_batch
from encoder_recipe.export import export
from encoder_recipe.network import Network
from encoder_recipe.plan import Plan, TreebankFiles
from encoder_recipe.training import train
from encoder_recipe.treebanks import Sentence

SENTENCES = ["Owls", "The keeper saw 42 owls .", "`` McCoy’s ÉTÉ 🦉🦉x ふくろう '' İşık U.S. half-asleep"]

fixtures, out = map(Path, sys.argv[1:3])
many = sys.argv[3] == "many"
letters = [chr(code) for code in range(33, 127) if not chr(code).isupper()]
pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", "the", "owl", *letters, *(f"##{own}" for own in letters)]
if many:
    pieces = [*pieces[:5], "▁", "▁the", "▁owl", *letters, *(f"▁{own}" for own in letters if own.isalpha())]
    unigram = Tokenizer(models.Unigram([(piece, -1 - at / 100) for at, piece in enumerate(pieces)], unk_id=1))
    unigram.pre_tokenizer = pre_tokenizers.Metaspace()
    roles = ["pad_token", "unk_token", "cls_token", "sep_token", "mask_token"]
    tokenizer = PreTrainedTokenizerFast(tokenizer_object=unigram, **dict(zip(roles, pieces, strict=False)))
else:
    tokenizer = BertTokenizer({piece: number for number, piece in enumerate(pieces)})
tokenizer.save_pretrained(out / "base")
torch.set_num_threads(1)
torch.manual_seed(1)
shape = {"hidden_size": 16, "num_hidden_layers": 2, "num_attention_heads": 2, "intermediate_size": 32}
BertModel(BertConfig(vocab_size=len(pieces), **shape), add_pooling_layer=False).save_pretrained(out / "base")

files = TreebankFiles("tiny.conllu", "tiny.ptb")
plan = Plan(
    "tiny", str(out / "base"), epochs=12, treebanks=[files, replace(files, share=0.5)], dev=files, batch_pieces=60
)
plan = replace(plan, many_languages=many, small_table=many)
network = Network(plan, fixtures)
dev_batch = network.batcher.batch(network.dev)
loss_before = network.eval().loss(dev_batch)
train(network, out / "checkpoint.pt", workers=2)
assert network.eval().loss(dev_batch) < 0.7 * loss_before, "training did not lower the loss"

resumed = Network(plan, fixtures)
train(resumed, out / "checkpoint.pt", workers=1)
assert resumed.dev_scores() == network.dev_scores(), "the checkpoint did not bring the weights back"

export(network, out)
cases = []
with torch.no_grad():
    for text in SENTENCES:
        words = text.split(" ")
        batch = network.batcher.batch([network.batcher.example(Sentence(words), 0)])
        encoded = network.encode(batch)
        own = head_batch(batch, batch.pooling @ encoded, [0])
        given = torch.arange(len(words))[None] % len(network.biaffine.tags)
        tags, arcs, labels = network.biaffine.scores(own, given, None)
        span_tags, chains, _ = network.span.scores(own)
        scores = {"vectors": own.vectors, "given": given, "tags": tags, "arcs": arcs, "labels": labels}
        scores["logTotal"] = network.span.log_total(own, span_tags, chains)
        cases.append({"words": words, **{name: values[0].tolist() for name, values in scores.items()}})
(out / "cases.json").write_text(json.dumps(cases), encoding="utf-8")
