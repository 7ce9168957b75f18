"""What to train, as a TOML file says it."""

import tomllib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class TreebankFiles:
    """With both files, they hold the same sentences in the same order."""

    dependencies: str | None = None
    brackets: str | None = None
    share: float = 1
    """How much of it an epoch draws: 2 is every sentence twice."""
    adds_labels: bool = True
    """Without this, the heads learn only those of its labels that another treebank has."""


@dataclass(frozen=True)
class Plan:
    name: str
    base: str
    """A model's name on huggingface.co, or its folder."""
    epochs: float
    treebanks: list[TreebankFiles]
    dev: TreebankFiles = TreebankFiles()
    held_out: float = 0
    """This share at the end of each treebank is added to dev, and not trained on."""
    many_languages: bool = False
    """The heads are not told which treebank a sentence is from, have no XPOS, and are readied for unknown languages."""
    small_table: bool = False
    encoder_rate: float = 1.6e-4
    head_rate: float = 2e-3
    batch_pieces: int = 800
    seed: int = 1


def read_plan(path: Path) -> Plan:
    fields = tomllib.loads(path.read_text(encoding="utf-8"))
    treebanks = [TreebankFiles(**own) for own in fields.pop("treebanks")]
    return Plan(treebanks=treebanks, dev=TreebankFiles(**fields.pop("dev", {})), **fields)
