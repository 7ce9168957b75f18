"""Writes the encoder's folder, in 8 bits, and a model file for each head."""

import hashlib
import json
import tempfile
from pathlib import Path

import numpy as np
import torch
from onnxruntime.quantization import QuantType, quantize_dynamic

from .batches import MOST_PIECES_PER_WORD
from .layers import Stored
from .network import Network

ENCODER_FORMAT = 1
WINDOW = 128
"""Treesure reads a longer sentence in windows of so many pieces, as training seldom reaches the later positions."""


def aligned(data: bytes) -> bytes:
    return data + bytes(-len(data) % 8)


def model_file(kind: str, content: Stored) -> bytes:
    """A first line, a line of JSON, and then the bytes of the arrays that the JSON points to."""
    arrays = bytearray()

    def point_to(values: np.ndarray) -> Stored:
        offset = len(arrays)
        arrays.extend(aligned(values.astype("<f4").tobytes()))
        return {"$array": ["Float32Array", offset, values.size]}

    text = json.dumps(content, default=point_to, separators=(",", ":"))
    return aligned(f"treesure-model 1 {kind}\n{text}\n".encode()) + arrays


def write_encoder(network: Network, folder: Path) -> str:
    """Gives the encoder's id.

    The graph takes one sentence at a time, as dynamic quantisation would let a batch change a sentence's result.
    """
    folder.mkdir(parents=True, exist_ok=True)
    positions = network.encoder.transformer.embeddings.position_embeddings
    positions.weight.data = positions.weight.data[:WINDOW].clone()
    example = torch.zeros(1, 7, dtype=torch.int32)
    names = ["pieces", "marks", "vectors"]
    with tempfile.TemporaryDirectory() as scratch:
        whole = f"{scratch}/encoder.onnx"
        torch.onnx.export(
            network.encoder.eval(),
            (example, example.clone()),
            whole,
            input_names=names[:2],
            output_names=names[2:],
            dynamic_axes={name: {1: "length"} for name in names},
            opset_version=17,
            dynamo=False,
        )
        # Seven bits keep the sums of x86 processors without VNNI from saturating.
        quantize_dynamic(whole, folder / "encoder.onnx", ["MatMul"], True, True, QuantType.QInt8)

    tokenizer = network.batcher.tokenizer
    # SentencePiece's scores are written with more digits than ever decide a cut.
    pieces = json.loads(tokenizer.backend_tokenizer.to_str(), parse_float=lambda text: round(float(text), 3))
    (folder / "pieces.json").write_text(json.dumps(pieces, ensure_ascii=False, separators=(",", ":")), encoding="utf-8")
    encoder_id = hashlib.sha256((folder / "encoder.onnx").read_bytes()).hexdigest()[:16]
    manifest = {
        "format": ENCODER_FORMAT,
        "id": encoder_id,
        "name": network.plan.name,
        "base": network.plan.base,
        "width": network.encoder.width,
        "positions": min(WINDOW, network.encoder.positions),
        "mostPiecesPerWord": MOST_PIECES_PER_WORD,
        "firstPiece": tokenizer.cls_token_id,
        "lastPiece": tokenizer.sep_token_id,
        "unknownPiece": tokenizer.unk_token_id,
        "spacePiece": network.batcher.space_piece,
    }
    (folder / "encoder.json").write_text(json.dumps(manifest, indent=2) + "\n", encoding="utf-8")
    return encoder_id


def export(network: Network, out: Path) -> None:
    name = network.plan.name
    encoder_id = write_encoder(network, out / name)
    for kind, heads in [("biaffine", network.biaffine), ("span", network.span)]:
        if heads:
            content = {"encoder": name, "encoderId": encoder_id, **heads.stored(network.home[kind])}
            (out / f"{name}-{kind}.model").write_bytes(model_file(kind, content))
