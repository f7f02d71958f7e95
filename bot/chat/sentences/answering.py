"""Whether a sentence answers the open question."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress

from bot.chat import conversation, requests, sims, waiting, whose
from bot.chat.dialogue import DISPLACED, OpenQuestion
from bot.chat.turn import Turn, Unclear
from bot.services.sims.names import all_names
from bot.words import NO_REQUEST, Guess, Intent, Meaning, Remark, values_in
from bot.words.messages import cues
from bot.words.messages.remarks import agrees_to_enter, label_named
from bot.words.subjects.days import Event, read_dated
from bot.words.subjects.reminders import asks_for_reminder
from bot.words.subjects.shown import only_states
from bot.words.subjects.stated import stated_in
from bot.words.values.answers import beside_a_shrug, does_not_know, is_only_a_value, read_country
from bot.words.values.quantities import money_of
from bot.words.values.rates import rate_in
from bot.words.values.text import fold

# Another's SIM may be left without a plan, or have been added in order to find one.
_BESIDE_A_SET_UP = (Intent.ADVISE, Intent.ADD_SIM, Intent.SIMS, Intent.SWITCH_SIM)
_MAY_BE_ANSWERS = (*NO_REQUEST, Intent.TRIP, Intent.USUAL_USAGE)
# Other requests, such as a debit's day or a reading, are also what the bot asks about.
_NEVER_ANSWERS = (
    *(Intent.WARNING_LEVEL, Intent.SPENDING_LIMIT, Intent.APP_DATA),
    *(Intent.FORECAST, Intent.SPENDING, Intent.STATEMENT, Intent.DEAREST, Intent.CANCEL),
)
_ANSWER_WORDS = 3
_SUM = re.compile(r"(?i)\b(\d+[.,]\d\d\b|\d+(?= ?(?:€|euro)))(?: ?(?:€|euros?\b))?")


def let_lapse(turn: Turn) -> None:
    """After a week no text answers a question, unless nothing works without its answer."""
    asked = turn.dialogue.question
    if asked and asked.has_lapsed(turn.now) and turn.sim.account.held:
        turn.dialogue.move_on()


def takes_remark(turn: Turn, remark: Remark) -> bool:
    """Take a yes, a no or a "never mind" as the answer to the question just asked, if it is one."""
    asked = turn.dialogue.question
    if not asked or not asked.is_latest:
        return False
    if remark == "abort":
        raise conversation.drop_question(turn)
    kind = turn.kind_of(asked)
    answers = {"yes": kind.yes, "no": kind.no, "mistake": kind.no} if any(asked.choices) else {}
    if value := answers.get(remark):
        conversation.answer(turn, value)
    return bool(value)


def takes_text(turn: Turn, text: str, found: list[Guess]) -> bool:
    """Give the text, or a value in it, to the open question. False if it is no answer."""
    if _is_own_request(turn, text, found[0]):
        return False
    is_expected = turn.dialogue.expects_text and sims.may_answer(turn, found[0].best)
    values = _possible_answers(turn, text, found) if is_expected and "?" not in text else ()
    if _takes_any(turn, values, typed=True):
        return True
    return _takes_label(turn, text) or _takes_late_value(turn, text, found[0])


def _is_own_request(turn: Turn, text: str, request: Guess) -> bool:
    """The three days in "remind me three days before" are not the length of a trip."""
    asked = turn.dialogue.question
    if not (asked and asked.repeat):
        return False
    if asked.name.startswith("reminders."):
        dated = read_dated(text, turn.now)
        return bool(dated and dated.event == Event.DEBIT and dated.time < turn.now)
    kind, said = turn.kind_of(asked), request.best
    is_unasked = said.kb_left is not None and not kind.asks_what_is_left
    # A habit or a stay with a country of its own says nothing of the one that the question names.
    countries = [code for code, _ in said.profile.abroad if rate_in(fold(text))]
    countries += [said.usage.in_country] if said.usage.in_country and said.days else []
    if asked.name.startswith("cost."):
        countries += filter(None, (said.usage.in_country, said.usage.to_country))
    is_unasked |= any(turn.texts.formats.country(c) not in asked.repeat.text for c in countries)
    is_own = request.sure and (is_unasked or said.intent in _NEVER_ANSWERS)
    is_top_up = said.intent == Intent.TOPUP and said.amount and cues.TOPPED_UP.search(fold(text))
    if request.sure and is_top_up and not kind.reads_sentences:
        return True
    return asks_for_reminder(text) or (is_own and len(text.split()) > _ANSWER_WORDS)


def _possible_answers(turn: Turn, text: str, found: list[Guess]) -> Iterator[str]:
    """The text as it is, and then each value that stands in it among other words."""
    if rest := beside_a_shrug(text):
        yield from _possible_answers(turn, rest, found)
    yield text.strip()
    kind = turn.kind_of(turn.dialogue.question)
    names = [found[0].best.whose or "", *all_names(turn.household)]
    if kind.asks_what_is_left and not only_states(text, names):
        return
    if len(found) == 1 and not kind.reads_sentences:
        yield from values_in(text, turn.now, found[0].best.intent if found[0].sure else None)


def without_sum_asked_about(turn: Turn, text: str, asked: OpenQuestion | None = None) -> str:
    """The sum that the open question is about only points at it: "ja, die 4,48"."""
    if not (asked := asked or turn.dialogue.question):
        return text
    sums = {money_of(figure) for figure in _SUM.findall(waiting.text_of(turn, asked))}
    sums = {asked.about.get("amount")} if isinstance(asked.about, dict) else sums
    return _SUM.sub(lambda found: "" if money_of(found[1]) in sums - {None} else found[0], text)


def _takes_label(turn: Turn, text: str) -> bool:
    """A button's words answer, also after a side question."""
    earlier = turn.dialogue.displaced()
    if earlier and _confirms_its_sum(turn, text, earlier):
        turn.dialogue.question = earlier
    asked, yes = turn.dialogue.question, turn.kind_of(turn.dialogue.question).yes
    if not asked or turn.replaces or asked.is_stale(turn.now):
        return False
    rest = without_sum_asked_about(turn, text)
    first, comma, more = rest.partition(",")
    if len(first) > 2 and (code := read_country(first)):
        # A button says "United Kingdom" where people say "England".
        rest = turn.texts.formats.country(code) + comma + more
    # One stray word must not erase data.
    place = None if yes == "ask_again" else label_named(rest, asked.labels)
    named = [] if place is None else [asked.choices[place]]
    if _confirms_its_sum(turn, text, asked):
        named.append(yes)
    if does_not_know(text) and not stated_in(text, turn.now) and "unknown" in asked.choices:
        named.append("unknown")
    return _takes_any(turn, filter(None, named))


def _confirms_its_sum(turn: Turn, text: str, asked: OpenQuestion) -> bool:
    rest = without_sum_asked_about(turn, text, asked)
    return rest != text and agrees_to_enter(rest)


def _takes_any(turn: Turn, values: Iterable[str], *, typed: bool = False) -> bool:
    for value in values:
        with suppress(Unclear):
            conversation.answer(turn, value, typed=typed)
            return True
    return False


def _takes_late_value(turn: Turn, text: str, found: Guess) -> bool:
    """A question that waits gets its value after a side question, even one that asked back."""
    dialogue, latest = turn.dialogue, turn.dialogue.question
    for asked in filter(None, () if turn.replaces else (latest, dialogue.displaced())):
        dialogue.question = asked
        if _is_late_value(turn, text, found.best, asked) and _takes_any(turn, [text]):
            if asked is not latest:
                dialogue.keep(DISPLACED, None)
            return True
    dialogue.question = latest
    return False


def _is_late_value(turn: Turn, text: str, meaning: Meaning, asked: OpenQuestion) -> bool:
    """Whether the text is only a value or a habit, and of the SIM that was asked about."""
    if not turn.kind_of(asked).waits or asked.is_stale(turn.now) or "?" in text:
        return False
    is_there = meaning.whose or whose.subject(turn, text, meaning).number == asked.sim
    if not (is_there and sims.may_answer(turn, meaning)):
        return False
    if rate_in(fold(text)) and len(stated_in(text, turn.now)) == 1:
        return meaning.intent in _MAY_BE_ANSWERS
    # "10 GB" after "what do 5 GB cost?" asks that again, and "yesterday" may correct an entry.
    last = requests.last_meaning(turn)
    follows_up = meaning.intent in (Intent.CORRECT, last and last.intent)
    follows_up = follows_up and meaning.intent not in (*_MAY_BE_ANSWERS, Intent.ADVISE)
    return is_only_a_value(text, turn.now) and not follows_up


def was_meant_for_it(turn: Turn, asked: OpenQuestion, request: Guess) -> bool:
    """Whether a text that did not answer the open question was still meant to."""
    if request.best.whose and asked.sim != turn.sim.number:
        return False
    setting_up = turn.kind_of(asked).sets_up and not turn.sim.account.held
    setting_up = setting_up and not (turn.sim.name and request.best.intent in _BESIDE_A_SET_UP)
    is_aside = asked.is_stale(turn.now) or asked.was_repeated or turn.kind_of(asked).unbidden
    # A question of the user's own is no failed answer.
    is_aside |= request.best.intent not in NO_REQUEST and bool(
        cues.QUESTION.search(fold(request.text))
    )
    if (is_aside or asks_for_reminder(request.text)) and not setting_up:
        return False
    unsure = not request.sure or request.best.intent in NO_REQUEST or request.best.doubts
    wants_help = request.best.intent == Intent.HELP and (request.sure or request.tentative)
    return not wants_help and bool(unsure or setting_up)
