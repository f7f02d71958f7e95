"""Finds the request in a message that mostly tells a story."""

from bot.words.intent import Intent
from bot.words.meaning import Meaning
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
_SURPRISE = pattern(r"(?i)^(?:so viel|so teuer|echt|wirklich|really|that much|so much)\?+!* ")


def meanings_of_clauses(pieces: Pieces, text: str) -> list[Guess]:
    clauses = (each for part in _SENTENCE_END.split(text) for each in part.split(", "))
    return [pieces.piece(each)[1] for each in clauses if each != text][:_CLAUSES_MAX]


def top_up_in_story(pieces: Pieces, text: str) -> list[Guess]:
    """The one sentence of a story that tells of a top-up, with a balance given before it."""
    read = [pieces.piece(each) for each in _SENTENCE_END.split(text)[:_CLAUSES_MAX]]
    told = [n for n, (_, g) in enumerate(read) if g.sure and g.best.intent == Intent.TOPUP]
    asks = "?" in _SURPRISE.sub("", text)
    if len(told) != 1 or len(read) < 2 or asks or read[told[0]][0].whose:
        return []
    story, (_, top_up), after = read[: told[0]], read[told[0]], read[told[0] + 1 :]
    if any(said.says(cues.SUPPOSING) for said, _ in story):
        return []
    # What follows may take it back, unless it has a sum of its own.
    if any(said.says(cues.DENIED) or not said.amount for said, _ in after):
        return []
    clauses = (pieces.piece(c.strip(" ."))[1] for said, _ in story for c in said.text.split(", "))
    left = [c for c in clauses if c.sure and c.best.intent == Intent.READING and c.best.amount]
    skipped = (Guess((Meaning(Intent.UNKNOWN),), True, said.text) for said, _ in after)
    return [*left[-1:], top_up, *skipped]


def balance_beside(pieces: Pieces, sentence: Sentence, whole: Guess) -> Guess | None:
    """The balance in "my balance is 13.21, I didn't call anyone"."""
    sentences = _SENTENCE_END.split(sentence.text) if whole.best.intent in NO_REQUEST else []
    clauses = (c for each in sentences for c in clauses_of(each))
    for said, found in (pieces.piece(clause.text.strip(" ,.")) for clause in clauses):
        is_hedged = said.says(cues.DENIED) or sentence.says(cues.SUPPOSING)
        if found.sure and found.best.intent == Intent.READING and not is_hedged:
            return found
    return None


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
