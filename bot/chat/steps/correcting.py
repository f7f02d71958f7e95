"""Putting an entry right, and back again: undo takes back the last change, not the entry."""

from dataclasses import dataclass, replace

from bot.chat import requests, sims
from bot.chat.buttons import Choice
from bot.chat.dialogue import Memory, Question
from bot.chat.turn import Turn
from bot.services.advice import quotes
from bot.services.ledger import entries
from bot.words import Intent, Meaning, Usage
from engine.rating.numbers import classify
from engine.records import HOME, USAGE_KINDS, Kind, Record
from engine.times import day_number

_SEARCHED, _OFFERED_MAX = 300, 5


@dataclass(frozen=True)
class _Before:
    """An entry as it was, while its correction or removal is the last change."""

    entry: int
    record: Record
    revision: int
    sim: int  # its number


@dataclass
class Proposed:
    # The values that change, or under another intent than CORRECT a whole entry, or UNDO.
    said: Meaning
    revision: int
    # The entries that it may be about; none stands for the last.
    entries: tuple[int, ...] = ()


CONFIRM = Question("correction.confirm", Proposed, yes="apply", no="leave")
_BEFORE = Memory("before the correction", _Before)
_GONE = Memory("last removed", _Before)


def entries_like(turn: Turn, wanted: Meaning) -> list[int]:
    """The latest entries that have all the values which were said of one."""
    typed = (f for f in turn.sim.facts.latest(_SEARCHED) if not (f.imported or f.position))
    return [fact.entry for fact in typed if _fits(fact.record, wanted)][:_OFFERED_MAX]


def _fits(record: Record, wanted: Meaning) -> bool:
    usage = wanted.usage
    if record.kind not in (*USAGE_KINDS, Kind.TOPUP, usage.kind):
        return False
    country = usage.to_country or usage.in_country
    return (
        usage.kind in (None, record.kind, record.kind.removesuffix("_in"))
        and usage.seconds in (None, record.seconds)
        and usage.kb in (None, record.kb)
        and wanted.amount in (None, record.amount)
        and (usage.time is None or day_number(usage.time) == day_number(record.time))
        and (not wanted.period or wanted.period.start <= record.time < wanted.period.end)
        and country in (None, record.country, record.number and classify(record.number).country)
    )


def ask_which(turn: Turn, entries: list[int], said: Meaning, text: str, label: str) -> None:
    """Offer to change or remove one of the entries, which `text` lists."""
    label = turn.texts.label(label)
    buttons = [
        Choice(f"{label} {place}" if entries[1:] else label, str(entry))
        for place, entry in enumerate(entries, 1)
    ]
    buttons += [turn.choice("correction.add")] * (said.intent not in (Intent.CORRECT, Intent.UNDO))
    about = Proposed(said, turn.revision, tuple(entries))
    turn.ask(CONFIRM, about, text, [*buttons, turn.choice("general.leave")], typed=False)


def as_meaning(record: Record) -> Meaning | None:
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


def replace_entry(turn: Turn, entry: int, right: Meaning) -> None:
    start, revision, old = len(turn.replies), turn.revision, [turn.sim.facts.last_of_entry(entry)]
    # The entry stays with the message that made it.
    message_id, turn.message_id, turn.replaces = turn.message_id, old[0].message_id, old
    requests.act(turn, right)
    turn.replaces, turn.message_id = (), message_id
    if len(turn.replies) == start and entry != turn.sim.last_entry:
        turn.say("general.nothing_changed")
    elif len(turn.replies) == start:
        values = {"record": old[0].record, "catalog": turn.account.catalog}
        turn.say("correction.still_stands", turn.undo_if_latest(), **values)
    elif turn.revision != revision:
        turn.prefix(turn.texts.render("general.edited"), start, "\n")
        turn.dialogue.keep(_BEFORE, _Before(entry, old[0].as_typed, turn.revision, turn.sim.number))


def remove_entry(turn: Turn, entry: int) -> None:
    """Take an entry out and name it. A use or a top-up gets a button that brings it back."""
    catalog, services = turn.sim.account.catalog, quotes.services(turn.sim.account)
    facts = turn.sim.facts.of_entry(entry, 2)
    undone, buttons = entries.remove(turn.sim, entry), []
    turn.changed()
    if len(facts) == 1 and not facts[0].imported and as_meaning(facts[0].record):
        turn.dialogue.keep(_GONE, _Before(entry, facts[0].as_typed, turn.revision, turn.sim.number))
        buttons = [turn.button("correction.put_back", f"undo.put_back {turn.revision}", once=True)]
    values = {"undone": undone, "catalog": catalog, "services": services}
    turn.say("history.undone", buttons, account=turn.sim.account, **values)


def put_back(turn: Turn) -> bool:
    """Enter again what `remove_entry` took out, if nothing has changed since."""
    gone = turn.dialogue.recall(_GONE)
    if not gone or gone.revision != turn.dialogue.revision:
        return False
    if not sims.turn_to_number(turn, gone.sim):
        return False
    turn.enter(gone.record)
    turn.say("correction.put_back", record=gone.record, account=turn.account)
    return True


def was_corrected(turn: Turn) -> bool:
    """Whether this SIM's last change was a correction in words."""
    before = turn.dialogue.recall(_BEFORE)
    return bool(before and (before.revision, before.sim) == (turn.revision, turn.sim.number))


def restore(turn: Turn) -> None:
    """Take back the correction that `was_corrected` has found."""
    before = turn.dialogue.recall(_BEFORE)
    assert before
    facts, message_id = turn.sim.facts.of_entry(before.entry, 1), turn.message_id
    turn.replaces, turn.message_id = facts, facts[0].message_id
    try:
        turn.enter(before.record)
    finally:
        turn.replaces, turn.message_id = (), message_id
    turn.say("correction.restored", record=before.record, account=turn.account)
