"""Finds the request in a message that mostly tells a story."""

from bot.words.intent import Intent
from bot.words.messages import cues
from bot.words.messages.sentence import Sentence
from bot.words.requests import rules
from bot.words.requests.guessing import Guess
from bot.words.requests.kinds import NO_REQUEST
from bot.words.requests.parts.cuts import (
    clauses_of,
)
from bot.words.requests.parts.judging import (
    LOOK_UPS,
    is_echo,
    is_request,
    stands_alone,
)
from bot.words.requests.parts.pieces import Pieces
from bot.words.values.text import pattern

_CLAUSES_MAX = 5
_SENTENCE_END = pattern(r"(?<=\D[.?!]) |(?<=\d,\d\d\.) ")


def meanings_of_clauses(pieces: Pieces, text: str) -> list[Guess]:
    clauses = (each for part in _SENTENCE_END.split(text) for each in part.split(", "))
    return [pieces.piece(each)[1] for each in clauses if each != text][:_CLAUSES_MAX]


def last_question(pieces: Pieces, sentence: Sentence, whole: Guess) -> Guess | None:
    """The question at the end of a story that is unclear, or tells what did not happen."""
    clauses = [] if is_request(whole) else clauses_of(sentence.text)
    for start in range(1, len(clauses)):
        story = pieces.sentence("".join(clause.text for clause in clauses[:start]))
        tail, question = pieces.piece("".join(clause.text for clause in clauses[start:]).strip())
        has_values = not all(map(str.islower, story.words)) or story.usage.kind
        void = whole.best.intent in NO_REQUEST or story.says(cues.DENIED)
        if has_values and not (void and question.best.intent in LOOK_UPS):
            return None
        if stands_alone(tail, question) and not rules.is_change(question.best):
            # A length of time alone is no question about a trip.
            is_nowhere = question.best.intent == Intent.TRIP and not question.best.usage.in_country
            return None if story.whose or is_echo(tail) or is_nowhere else question
    return None


def price_after_story(pieces: Pieces, text: str, parts: list[Guess]) -> list[Guess]:
    """A story that names other countries does not unsettle a question that has its own."""
    *story, question = _SENTENCE_END.split(text)
    first = parts[0].best
    if not (story and len(parts) == 1 and first.intent == Intent.COST and first.doubts):
        return []
    alone = pieces.piece(question)[1]
    usage = alone.best.usage
    is_whole = usage.in_country and usage.to_country and not alone.best.doubts
    return [alone] if alone.sure and alone.best.intent == Intent.COST and is_whole else []
