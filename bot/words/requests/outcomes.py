"""A wish and what came of it, in one message: "wollte 30 aufladen, wurden aber nur 15"."""

import re
from collections.abc import Callable

from bot.words.intent import Intent
from bot.words.meaning import Meaning
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.requests.corrections import TOPS_UP, corrected
from bot.words.requests.guessing import Guess
from bot.words.requests.slots import fill
from bot.words.values.text import any_of, fold, pattern, words

_INTENDED = any_of(r"wollte?n?|eigentlich|wanted|meant to|was (?:going|gonna)|planned")
_TURN = re.compile(r"(?i),? (?=(?:aber|but|doch|sondern)\b)|[,;.] (?!\d)|[,;] ")
_CAME_OF_IT = any_of(
    r"geworden|wurden?|warens?|am ende|letztlich|ended up|in the end|turned (?:out|into)|did|went"
    r"|nur|only|was|gemacht|genommen"
)
_OF_OUTCOMES = lexicon.ORDINARY - words("hatte had drauf") | words(
    "geworden ende letztlich ended end turned warens genommen went draus daraus instead"
)
_NOT_SO_MANY = pattern(r"\b(?:nicht?|keine?|not|wasnt|werent) (?:\w+ )?\d")


def what_came_of_it(text: str, read: Callable[[str], Sentence]) -> Guess | None:
    """The entry in "wollte 30 aufladen, wurden aber nur 15", which has the second figure."""
    denies = _NOT_SO_MANY.search(fold(text))
    if not ((denies or read(text).says(_INTENDED)) and (turn := _TURN.search(text))):
        return None
    wish, outcome = read(text[: turn.start()]), read(text[turn.end() :])
    unreal = any(map(outcome.says, (cues.DENIED, cues.UNREAL, cues.PRICE, cues.NOT_ON_THE_SIM)))
    is_wish = wish.says(_INTENDED) or (wish.says(_NOT_SO_MANY) and outcome.loose_figures)
    if unreal or "?" in text or not is_wish or wish.whose or outcome.whose:
        return None
    tops_up = wish.says(TOPS_UP) or outcome.says(cues.TOPPED_UP)
    entry = Meaning(Intent.TOPUP) if tops_up else fill(Intent.LOG, wish)
    said = fill(Intent.CORRECT, outcome)
    if not (entry and said and (said.amount or said.text or outcome.is_measured)):
        return None
    if wish.says(cues.CALLING_APP) or not (right := corrected(entry, said)):
        return None
    told = outcome.says(cues.HAPPENED) or outcome.says(cues.TOPPED_UP)
    if not (told or wish.says(_INTENDED)):
        # "Nicht 10 Minuten, es waren 4" may also put an older entry right.
        return Guess((right, said), False, text)
    told = told or (outcome.says(_CAME_OF_IT) and outcome.only_has(_OF_OUTCOMES))
    return Guess((right,), told, text)
