"""The trained model: its file, and ranking the labels with it. It needs no training library."""

import json
import lzma
from array import array
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from math import exp, sqrt
from pathlib import Path

from bot.words.classifier.features import features_of, weight_of

MODEL_FILE = Path(__file__).with_name("model.xz")
# Turns scores into shares: the higher it is, the more a small lead counts.
_SHARPNESS = 7.0
# Below this score no label's examples resemble the sentence.
_SCORE_MIN = -0.68
# "None of these" competes with this score, so that the best of poor scores gets a small share.
_SCORE_OF_NONE = -0.42


@dataclass(frozen=True)
class Model:
    digest: str  # of the examples that it was trained on
    labels: list[str]
    biases: list[float]
    # For each feature, its row in `weights`. A row has one signed byte for each label.
    rows: dict[str, int]
    weights: "array[int]"
    step: float  # what a weight of 1 is worth

    @cached_property
    def words(self) -> frozenset[str]:
        """The words of the examples."""
        return frozenset(feature for feature in self.rows if feature.isalpha())

    def rank(self, words: Sequence[str]) -> list[tuple[str, float]]:
        """The labels with their shares, likeliest first; none if the words resemble nothing."""
        features, width = features_of(words), len(self.labels)
        # Unknown features count towards the length, so a strange sentence scores low everywhere.
        scale = self.step / sqrt(sum(weight_of(feature) ** 2 for feature in features))
        starts = [self.rows[feature] * width for feature in features if feature in self.rows]
        sums = map(sum, zip(*(self.weights[n : n + width] for n in starts), strict=True))
        scores = [raw * scale + bias for raw, bias in zip(sums, self.biases, strict=False)]
        if max(scores, default=_SCORE_MIN) <= _SCORE_MIN:
            return []
        odds = [exp(_SHARPNESS * score) for score in scores]
        total = sum(odds) + exp(_SHARPNESS * _SCORE_OF_NONE)
        shares = [share / total for share in odds]
        return sorted(zip(self.labels, shares, strict=True), key=lambda pair: -pair[1])

    def save(self, file: Path) -> None:
        """One line of JSON, then the weights."""
        head = [self.digest, self.labels, self.biases, list(self.rows), self.step]
        content = json.dumps(head).encode() + b"\n" + self.weights.tobytes()
        # A low preset also keeps the memory small that reading it takes.
        file.write_bytes(lzma.compress(content, preset=2))


@cache
def trained_model() -> Model:
    head, _, weights = lzma.decompress(MODEL_FILE.read_bytes()).partition(b"\n")
    digest, labels, biases, features, step = json.loads(head)
    rows = {feature: row for row, feature in enumerate(features)}
    return Model(digest, labels, biases, rows, array("b", weights), step)
