"""Rebuilds the model from the example sentences: `python -m bot.words.classifier.train`.

It needs the extra `train`. The bot itself never imports this module.
"""

from array import array
from itertools import pairwise
from typing import Any, NamedTuple

from sklearn.feature_extraction import DictVectorizer
from sklearn.metrics import log_loss
from sklearn.svm import LinearSVC
from sklearn.utils.extmath import softmax

from bot.words.classifier.features import features_of
from bot.words.classifier.model import MODEL_FILE, Model, length_of, weight_of
from bot.words.classifier.sentences import digest, examples
from bot.words.meaning import Vocabulary
from bot.words.messages.sentence import read_sentence

# Invented names for the examples' blanks. The classifier only sees their marks.
BLANKS = {"option": "Zeta Booster", "plan": "Omega Basis", "brand": "Acme", "sim": "Lena"}
VOCABULARY = Vocabulary(
    products={key: (BLANKS[key],) for key in ("option", "plan")},
    plans=frozenset({"plan"}),
    brands=(BLANKS["brand"],),
    sims=(BLANKS["sim"],),
)
# A feature without a weight of this size is dropped, which halves the memory and changes little.
_WEIGHT_MIN = 4
_HELD_OUT = 5  # every fifth line
_BEFORE_PLACES = {"nach", "in", "aus", "from"}


class Sample(NamedTuple):
    label: str
    line: int  # the sentences of one line resemble each other, so they are held out together
    words: list[str]
    features: set[str]


def samples() -> list[Sample]:
    found = []
    for line, example in enumerate(examples()):
        for text in example.sentences():
            sentence = read_sentence(text.format(**BLANKS), 0, VOCABULARY)
            found.append(Sample(example.label, line, sentence.words, features_of(sentence)))
    return found


def _vector(sample: Sample) -> dict[str, float]:
    length = length_of(sample.features)
    return {feature: weight_of(feature) / length for feature in sorted(sample.features)}


def _fitted(matrix: Any, labels: list[str]) -> LinearSVC:
    return LinearSVC(C=2.0, tol=0.1, dual=True, random_state=0).fit(matrix, labels)


def _sharpness(matrix: Any, given: list[Sample]) -> tuple[float, float]:
    """The factor that turns scores into true probabilities on unseen lines, and the share right."""
    seen = [row for row, sample in enumerate(given) if sample.line % _HELD_OUT]
    machine = _fitted(matrix[seen], [given[row].label for row in seen])
    labels = machine.classes_.tolist()
    unseen = [n for n, s in enumerate(given) if not s.line % _HELD_OUT and s.label in labels]
    scores, truth = machine.decision_function(matrix[unseen]), [given[n].label for n in unseen]
    factors = [quarters / 4 for quarters in range(12, 32)]
    best = min(factors, key=lambda f: log_loss(truth, softmax(scores * f), labels=labels))
    return best, machine.score(matrix[unseen], truth)


def train(given: list[Sample]) -> Model:
    """Fit a linear support vector machine, and scale its scores to give probabilities."""
    vectorizer = DictVectorizer()
    matrix = vectorizer.fit_transform(map(_vector, given))
    matrix.indices, matrix.indptr = matrix.indices.astype("int32"), matrix.indptr.astype("int32")
    sharpness, right = _sharpness(matrix, given)
    print(f"{len(given)} sentences; {right:.1%} of those held out get their label first")
    machine = _fitted(matrix, [sample.label for sample in given])
    features = vectorizer.feature_names_
    exact = (machine.coef_ * [weight_of(feature) * sharpness for feature in features]).T
    step = float(abs(exact).max()) / 127
    rounded = (exact / step).round().astype("int8")
    kept = (abs(rounded).max(axis=1) >= _WEIGHT_MIN).nonzero()[0]
    pairs = (pair for sample in given for pair in pairwise(["", *sample.words]))
    return Model(
        digest(),
        machine.classes_.tolist(),
        (machine.intercept_ * sharpness).round(4).tolist(),
        {features[row]: place for place, row in enumerate(kept)},
        array("b", rounded[kept].tobytes()),
        step,
        frozenset(word for before, word in pairs if before not in _BEFORE_PLACES),
    )


if __name__ == "__main__":
    train(samples()).save(MODEL_FILE)
    print(f"{MODEL_FILE.stat().st_size // 1024} KB in {MODEL_FILE}")
