"""Seeded inputs for the text benchmarks."""

import itertools
import json
import random
from collections.abc import Callable

VOCABULARY_SIZE = 30_000
# In the order of their frequency in English, and one letter beyond ASCII.
LETTERS = "etaoinshrdlcumwfgypbvkéjxqz"


class Writer:
    """Draws words by Zipf's law. The common ones are short."""

    def __init__(self) -> None:
        self.random = random.Random(0)
        weights = [0.87**rank for rank in range(len(LETTERS))]
        words: dict[str, None] = {}
        while len(words) < VOCABULARY_SIZE:
            length = 1 + len(words).bit_length() // 3 + self.random.randrange(5)
            words["".join(self.random.choices(LETTERS, weights, k=length))] = None
        self.vocabulary = list(words)
        self.weights = list(itertools.accumulate(1 / (rank + 1) for rank in range(VOCABULARY_SIZE)))

    def words(self, most: int) -> list[str]:
        return self.random.choices(self.vocabulary, cum_weights=self.weights, k=self.random.randint(1, most))

    def sentence(self) -> str:
        text = " ".join(self.words(20))
        return (text[0].upper() if text[0].isascii() else text[0]) + text[1:] + self.random.choice("..,?")

    def record(self) -> str:
        draw = self.random
        fields = {
            "id": draw.randrange(10**7),
            "name": " ".join(self.words(3)),
            "active": draw.choice([True, False, None]),
            "place": {"x": round(draw.uniform(-180, 180), 5), "y": round(draw.uniform(-90, 90), 5)},
            "tags": self.words(5)[1:],
            "note": f'"{self.sentence()}"\n',
        }
        return json.dumps(fields, ensure_ascii=False)


def pieces(draw: Callable[[], str], size: int) -> list[str]:
    drawn = []
    while size > 0:
        drawn.append(draw())
        size -= len(drawn[-1].encode()) + 1
    return drawn


def prose(size: int) -> str:
    return "\n".join(pieces(Writer().sentence, size)) + "\n"


def records(size: int) -> str:
    return "[" + ",".join(pieces(Writer().record, size)) + "]"
