"""What the encoder and the heads are told of a word's spelling. The product computes the same, bit for bit."""

import re
from functools import cache

import regex

SPELLING_ROWS = 8192
SPELLING_FEATURES = 8

# A piece's mark. The English bases are uncased and know no word boundaries, so these are added to its embedding.
EDGE, CONTINUED, LOWER, CAPITALISED, UPPER, MIXED = range(6)
MARKS = 6

CHARACTER_CLASSES = [
    (regex.compile(pattern), letter)
    for pattern, letter in [
        (r"\p{Lu}", "A"),
        (r"\p{Ll}|\p{M}", "a"),
        (r"\p{sc=Hiragana}", "h"),
        (r"\p{sc=Katakana}", "k"),
        (r"\p{L}", "x"),
        (r"\p{N}", "9"),
    ]
]


def with_plain_quotes(word: str) -> str:
    return re.sub("[“”]|^``$|^''$", '"', re.sub("[’‘]", "'", word))


def word_shape(word: str) -> str:
    shape = ""
    for character in word:
        kind = next((letter for pattern, letter in CHARACTER_CLASSES if pattern.match(character)), character)
        if not shape.endswith(kind):
            shape += kind
    return shape.encode("utf-16-le")[:16].decode("utf-16-le", "surrogatepass")


def case_mark(word: str) -> int:
    capitals = len(regex.findall(r"\p{Lu}", word))
    if capitals == 0:
        return LOWER
    if capitals == 1 and regex.match(r"\p{Lu}", word):
        return CAPITALISED
    return MIXED if regex.search(r"\p{Ll}", word) else UPPER


def hash_text(text: str) -> int:
    """FNV-1a over UTF-16 units, mixed with their number."""
    data = text.encode("utf-16-le", "surrogatepass")
    value = 0x811C9DC5
    for at in range(0, len(data), 2):
        value = ((value ^ (data[at] | data[at + 1] << 8)) * 0x01000193) & 0xFFFFFFFF
    mixed = ((value ^ len(data) // 2) * 0x9E3779B1) & 0xFFFFFFFF
    return (((mixed ^ mixed >> 15) * 0x85EBCA6B) & 0xFFFFFFFF) ^ mixed >> 13


@cache
def spelling_rows(word: str) -> list[int]:
    """The rows of the word's form, shape, prefixes and suffixes in a table of embeddings."""
    plain = with_plain_quotes(word)
    form = re.sub("[0-9]", "0", plain.lower())
    features = [form, word_shape(plain), form[:2], form[:4], form[-1:], form[-2:], form[-3:], form[-4:]]
    return [hash_text(f"{index} {feature}") % SPELLING_ROWS for index, feature in enumerate(features)]


def strange_rows(word: str, shift: int) -> list[int]:
    """Only the word's shape keeps its row."""
    return [row if index == 1 else (row + shift) % SPELLING_ROWS for index, row in enumerate(spelling_rows(word))]
