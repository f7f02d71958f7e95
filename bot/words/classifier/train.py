"""Rebuilds the model from the example sentences: `python -m bot.words.classifier.train`.

It needs the extra `train`. The bot itself never imports this module.
"""

from array import array
from math import sqrt

from sklearn.feature_extraction import DictVectorizer
from sklearn.svm import LinearSVC

from bot.words.classifier.features import features_of, weight_of
from bot.words.classifier.model import MODEL_FILE, Model
from bot.words.classifier.sentences import digest, examples
from bot.words.meaning import Vocabulary
from bot.words.messages.sentence import read_sentence

# Invented names for the examples' blanks. The classifier only sees their marks.
_BLANKS = {"option": "Zeta Booster", "plan": "Omega Basis", "brand": "Acme", "sim": "Lena"}
_VOCABULARY = Vocabulary(
    products={key: (_BLANKS[key],) for key in ("option", "plan")},
    plans=frozenset({"plan"}),
    brands=(_BLANKS["brand"],),
    sims=(_BLANKS["sim"],),
)
# Smaller weights change no ranking, and without them the file is a third of the size.
_WEIGHT_MIN = 3


def vector_of(sentence: str) -> dict[str, float]:
    features = features_of(read_sentence(sentence.format(**_BLANKS), 0, _VOCABULARY).words)
    length = sqrt(sum(weight_of(feature) ** 2 for feature in features))
    return {feature: weight_of(feature) / length for feature in sorted(features)}


def train(labelled: list[tuple[str, str]]) -> Model:
    """Fit a linear support vector machine to pairs of label and sentence."""
    vectorizer = DictVectorizer()
    matrix = vectorizer.fit_transform(vector_of(sentence) for _, sentence in labelled)
    matrix.indices, matrix.indptr = matrix.indices.astype("int32"), matrix.indptr.astype("int32")
    machine = LinearSVC(C=1.0, tol=0.05, dual=True, random_state=0)
    machine.fit(matrix, [label for label, _ in labelled])
    features = vectorizer.feature_names_
    exact = (machine.coef_ * [weight_of(feature) for feature in features]).T
    step = float(abs(exact).max()) / 127
    rounded = (exact / step).round().astype("int8")
    rounded[abs(rounded) < _WEIGHT_MIN] = 0
    kept = [row for row, name in enumerate(features) if name.isalpha() or rounded[row].any()]
    return Model(
        digest(),
        machine.classes_.tolist(),
        machine.intercept_.round(4).tolist(),
        {features[row]: place for place, row in enumerate(kept)},
        array("b", rounded[kept].tobytes()),
        step,
    )


if __name__ == "__main__":
    pairs = [(example.label, text) for example in examples() for text in example.sentences()]
    train(pairs).save(MODEL_FILE)
    print(f"{len(pairs)} sentences, {MODEL_FILE.stat().st_size // 1024} KB in {MODEL_FILE}")
