"""The trained model: its file, and ranking the labels with it. It needs no training library."""

import json
import lzma
from array import array
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from math import exp, sqrt
from pathlib import Path

MODEL_FILE = Path(__file__).with_name("model.xz")
# How much a feature counts, by its kind.
_WEIGHTS = {
    "w": 0.7,  # a word
    "g": 1.3,  # a group of synonyms, or a mark such as DUR
    "f": 1.0,  # the sentence's form: it asks, denies, tells of the past
    "b": 0.7,  # two neighbouring words
    "n": 0.7,  # two neighbouring groups
    "p": 0.5,  # two groups anywhere
    "x": 0.4,  # a form with a group
    "l": 0.4,  # a word or group of the last clause
    "#": 0.35,  # a piece of a word; each word has a dozen
}
# A text without a known word resembles nothing, unless this part of its pieces is known.
_PIECES_KNOWN_MIN = 0.25


def weight_of(feature: str) -> float:
    return _WEIGHTS[feature[0]]


def length_of(features: Collection[str]) -> float:
    return sqrt(sum(_WEIGHTS[feature[0]] ** 2 for feature in features))


@dataclass(frozen=True)
class Model:
    digest: str  # of the examples that it was trained on
    labels: list[str]
    # The scores are scaled so that they give probabilities which held on unseen examples.
    biases: list[float]
    # For each feature, its row in `weights`. A row has one signed byte for each label.
    rows: dict[str, int]
    weights: "array[int]"
    step: float  # what a weight of 1 is worth
    words: frozenset[str]  # those of the examples that are no names of places

    def rank(self, features: Collection[str]) -> list[tuple[str, float]]:
        """The labels with their probabilities, likeliest first; none if nothing is recognised."""
        known, width = [feature for feature in features if feature in self.rows], len(self.labels)
        kinds = Counter(feature[0] for feature in known)
        pieces = sum(feature[0] == "#" for feature in features)
        if not (kinds["w"] or kinds["g"] or kinds["#"] > pieces * _PIECES_KNOWN_MIN):
            return []
        # Unknown features count towards the length, so a strange sentence is less sure.
        scale = self.step / length_of(features)
        starts = [self.rows[feature] * width for feature in known]
        sums = map(sum, zip(*(self.weights[n : n + width] for n in starts), strict=True))
        odds = [exp(raw * scale + bias) for raw, bias in zip(sums, self.biases, strict=False)]
        total = sum(odds)
        shares = [share / total for share in odds]
        return sorted(zip(self.labels, shares, strict=False), key=lambda pair: -pair[1])

    def save(self, file: Path) -> None:
        """One line of JSON, then the weights."""
        words = sorted(self.words)
        head = [self.digest, self.labels, self.biases, list(self.rows), self.step, words]
        content = json.dumps(head).encode() + b"\n" + self.weights.tobytes()
        # A low preset also keeps the memory small that reading it takes.
        file.write_bytes(lzma.compress(content, preset=2))


@cache
def trained_model() -> Model:
    with lzma.open(MODEL_FILE) as file:
        digest, labels, biases, features, step, words = json.loads(file.readline())
        weights = array("b", file.read())
    rows = {feature: row for row, feature in enumerate(features)}
    return Model(digest, labels, biases, rows, weights, step, frozenset(words))
