from collections import Counter

from bot.words import Intent, Topic, Vocabulary
from bot.words.classifier.features import features_of
from bot.words.classifier.model import trained_model
from bot.words.classifier.sentences import Example, digest, examples
from bot.words.messages.sentence import read_sentence


def test_the_model_was_built_from_the_examples():
    assert trained_model().digest == digest(), "run: python -m bot.words.classifier.train"


def test_every_intent_has_examples_in_both_languages():
    by_rule = {Intent.NOTICE, Intent.UNKNOWN, Intent.RULE}
    labels = {*(set(Intent) - by_rule), *(f"rule.{topic}" for topic in Topic)}
    counts = Counter((e.label, e.language) for e in examples() for _ in e.sentences())
    assert counts.keys() == {(label, language) for label in labels for language in ("de", "en")}
    assert min(counts.values()) >= 10


def test_choices_are_filled_in_by_turns():
    example = Example("balance", "en", "(show|check|tell me) my (balance|credit)")
    assert example.sentences() == ["show my balance", "check my credit", "tell me my balance"]


def test_gibberish_resembles_nothing():
    assert trained_model().rank(features_of(read_sentence("zzzzq wwwwk", 0, Vocabulary()))) == []
