"""Reads CoNLL-U and Penn brackets into the sentences that the heads learn from."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from .plan import TreebankFiles

WholeTag = tuple[str, str, str]
"""UPOS, XPOS and FEATS."""

ESCAPES = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "-LCB-": "{", "-RCB-": "}"}
WRAPPERS = {"", "ROOT", "TOP", "VROOT"}


@dataclass(frozen=True)
class Arcs:
    tags: list[WholeTag]
    heads: list[int]
    labels: list[str]


@dataclass
class Node:
    """A node without children is a tag."""

    label: str
    start: int
    end: int
    function_tags: str = ""
    children: list["Node"] = field(default_factory=list)

    def descendants(self) -> Iterator["Node"]:
        for child in self.children:
            yield child
            yield from child.descendants()


@dataclass(frozen=True)
class Sentence:
    words: list[str]
    arcs: Arcs | None = None
    tree: Node | None = None
    """The outer bracket, which is no constituent."""


def without_xpos(sentence: Sentence) -> Sentence:
    if not sentence.arcs:
        return sentence
    tags = [(upos, "_", feats) for upos, _, feats in sentence.arcs.tags]
    return replace(sentence, arcs=replace(sentence.arcs, tags=tags))


def read_conllu(path: Path) -> Iterator[Sentence]:
    for block in re.split(r"\n\s*\n", path.read_text(encoding="utf-8-sig")):
        rows = [line.split("\t") for line in block.split("\n") if re.match(r"\d+\t", line)]
        if any(len(row) != 10 or not row[6].isdigit() for row in rows):
            raise ValueError(f"{path}: the sentence that starts with {rows[0][1]!r} is no whole CoNLL-U tree")
        if rows:
            tags = [(row[3], row[4], row[5]) for row in rows]
            yield Sentence([row[1] for row in rows], Arcs(tags, [int(row[6]) for row in rows], [r[7] for r in rows]))


def read_brackets(path: Path) -> Iterator[Sentence]:
    """Empty elements and indices are dropped, as no head predicts them."""
    words: list[str] = []
    open_nodes: list[Node] = []
    for opening, label, leaf in re.findall(r"(\()\s*([^\s()]*)|([^\s()]+)|\)", path.read_text(encoding="utf-8-sig")):
        if opening:
            name, suffix = re.findall(r"^(-[^-]+-|[^-=]*)(.*)$", label)[0]
            open_nodes.append(Node(name, len(words), len(words), re.sub(r"[-=]\d+", "", suffix)))
        elif not open_nodes:
            raise ValueError(f"{path}: there is text or a closing bracket outside any tree")
        elif leaf:
            if open_nodes[-1].label not in ("-NONE-", "CODE"):
                words.append(re.sub(r"-[LR][RSC]B-", lambda escape: ESCAPES[escape[0]], leaf))
        else:
            node = open_nodes.pop()
            node.end = len(words)
            if node.end == node.start:
                continue
            if open_nodes:
                open_nodes[-1].children += node.children if node.label == "" else [node]
            else:
                yield Sentence(
                    words, tree=Node("", 0, node.end, "", node.children if node.label in WRAPPERS else [node])
                )
                words = []


def read_treebank(files: TreebankFiles, folder: Path) -> list[Sentence]:
    """A sentence that both files have is encoded once, for both heads."""
    with_arcs = list(read_conllu(folder / files.dependencies)) if files.dependencies else []
    with_trees = list(read_brackets(folder / files.brackets)) if files.brackets else []
    if len(with_arcs) != len(with_trees):
        return with_arcs + with_trees
    return [
        sentence
        for first, second in zip(with_arcs, with_trees, strict=True)
        for sentence in ([replace(first, tree=second.tree)] if first.words == second.words else [first, second])
    ]
