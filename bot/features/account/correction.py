"""Putting the last entry right in words: "ne, waren 7 min"."""

from dataclasses import dataclass, replace

from bot.chat import requests, sims
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.turn import Turn
from bot.words import Intent, Meaning, Usage, corrected
from engine.rating.numbers import classify
from engine.records import HOME, USAGE_KINDS, Kind, Record

feature = Feature("correction", HelpPage.ACCOUNT)
# For so long after it, an entry is what "no, it was …" refers to without a doubt.
_FRESH_SECONDS = 10 * 60


@dataclass
class _Proposed:
    said: Meaning
    revision: int


_CONFIRM = Question("correction.confirm", _Proposed, yes="apply", no="leave")


def _as_meaning(record: Record) -> Meaning | None:
    if record.kind == Kind.TOPUP:
        return Meaning(Intent.TOPUP, Usage(time=record.time), record.amount)
    if record.kind not in USAGE_KINDS:
        return None
    usage = Usage(
        record.kind,
        in_country=None if record.country == HOME else record.country,
        network=record.network or None,
        seconds=record.seconds or None,
        kb=record.kb or None,
        count=record.count,
        item=record.item or None,
        time=record.time,
    )
    line = record.number.partition(":")[0]
    if line not in ("landline", "mobile"):
        return Meaning(Intent.LOG, replace(usage, number=record.number or None))
    usage = replace(usage, line="mobile" if line == "mobile" else "landline")
    return Meaning(Intent.LOG, replace(usage, to_country=classify(record.number).country))


def _right_entry(turn: Turn, said: Meaning) -> Meaning:
    """The last entry with the values that were said, if it has such values."""
    facts = turn.sim.facts.of_entry(turn.sim.last_entry, 2)
    entry = _as_meaning(facts[0].record) if len(facts) == 1 and not facts[0].imported else None
    if right := entry and corrected(entry, said):
        return right
    raise turn.stop("general.how_to_correct", [turn.undo_button()] if facts else [])


def _replace_last(turn: Turn, right: Meaning) -> None:
    start, turn.replaces = len(turn.replies), turn.sim.facts.of_entry(turn.sim.last_entry, 1)
    # The entry stays with the message that made it.
    message_id, turn.message_id = turn.message_id, turn.replaces[0].message_id
    requests.act(turn, right)
    turn.replaces, turn.message_id = (), message_id
    if len(turn.replies) == start:
        turn.say("general.nothing_changed")
    elif turn.entered:
        turn.prefix(turn.texts.render("general.edited"), start, "\n")


@feature.intent(Intent.CORRECT)
def _correct(turn: Turn, said: Meaning) -> None:
    sims.turn_to_last_change(turn)
    right = _right_entry(turn, said)
    fresh = right.intent == Intent.LOG and 0 <= turn.now - (right.usage.time or 0) < _FRESH_SECONDS
    if fresh or requests.follows_entry(turn):
        return _replace_last(turn, right)
    record = turn.sim.facts.of_entry(turn.sim.last_entry, 1)[0].record
    text = turn.texts.render(
        "correction.confirm",
        record=record,
        catalog=turn.account.catalog,
        right=requests.label_of(turn, right),
    )
    buttons = [turn.choice("general.apply"), turn.choice("general.leave")]
    about = _Proposed(said, turn.revision)
    return turn.ask(_CONFIRM, about, text, buttons, typed=False)


@feature.answer(_CONFIRM)
def _confirmed(turn: Turn, value: str, proposed: _Proposed) -> None:
    if value != "apply" or proposed.revision != turn.revision:
        raise turn.stop("general.nothing_changed")
    _replace_last(turn, _right_entry(turn, proposed.said))
