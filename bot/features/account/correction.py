"""Putting the last entry right in words: "ne, waren 7 min"."""

from dataclasses import dataclass, replace

from bot.chat import requests, sims
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.turn import Turn
from bot.words import Guess, Intent, Meaning, Usage, corrected
from bot.words.subjects import pace, phrases
from bot.words.subjects.shown import denies_balance, read_shown, right_balance
from bot.words.subjects.top_ups import balance_after_top_up, meant_as_balance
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
    undo = turn.undo_if_latest() if facts else []
    raise turn.stop("general.say_again" if facts and not undo else "general.how_to_correct", undo)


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
    sims.turn_to_corrected(turn)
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


@feature.text()
def _slip_in_reading(turn: Turn, text: str, _: Meaning) -> bool:
    """After a reading, "sorry, typo, 23 GB" puts that figure in its place."""
    figures = pace.figures_meant(text) or list(filter(None, [right_balance(text)]))
    if turn.replaces or not turn.sim.account.held or not figures:
        return False
    facts, last = turn.sim.facts.of_entry(turn.sim.last_entry, 2), requests.last_meaning(turn)
    is_offered = turn.dialogue.question and turn.dialogue.question.is_latest
    if is_offered and last and last.intent == Intent.READING and last.kb_left is None:
        # Nothing is entered yet, so the right figure is offered in its place.
        right = read_shown(figures[0], expects_volume=False)
        if right and right.amount is not None:
            requests.act(turn, replace(last, amount=right.amount))
            return True
    if len(facts) != 1 or turn.now - (record := facts[0].record).time > _FRESH_SECONDS:
        return False
    is_data = record.kind == Kind.DATA_LEFT
    shown = next(filter(None, (read_shown(each, expects_volume=is_data) for each in figures)), None)
    if not shown or not (is_data or record.kind == Kind.BALANCE):
        return False
    kb, amount = (shown.kb, None) if is_data else (None, shown.amount)
    if kb is None and amount is None:
        return False
    turn.dialogue.move_on()
    _replace_last(turn, Meaning(Intent.READING, amount=amount, kb_left=kb, ordered=True))
    return True


@feature.text()
def _was_no_balance(turn: Turn, text: str, _: Meaning) -> bool:
    """ "That is not my balance" gets the way to put it right."""
    account = turn.sim.account
    if turn.replaces or not (denies_balance(text) and account.held and account.prepaid):
        return False
    facts = turn.sim.facts.of_entry(turn.sim.last_entry, 1)
    undo = turn.undo_if_latest() if facts and facts[0].record.kind == Kind.BALANCE else []
    turn.dialogue.move_on()
    give = turn.button("estimates.give_reading", "estimates.ask")
    turn.say("correction.no_balance", [*undo, give], can_undo=bool(undo))
    return True


@feature.text()
def _was_the_balance(turn: Turn, text: str, _: Meaning) -> bool:
    """After a top-up, "no, that is her balance" puts the balance in its place."""
    last = requests.last_meaning(turn)
    if not last or last.intent != Intent.TOPUP or not (said := meant_as_balance(text)):
        return False
    sims.turn_to_corrected(turn)
    facts = turn.sim.facts.of_entry(turn.sim.last_entry, 1)
    if not facts or (facts[0].record.kind, facts[0].record.amount) != (Kind.TOPUP, last.amount):
        return False
    turn.dialogue.move_on()
    turn.is_sim_named = True
    # Another figure than the top-up's corrects only the balance that came of it.
    if said.denies_top_up or said.balance in (None, last.amount):
        turn.hand_over("undo")
    amount = last.amount if said.balance is None else said.balance
    turn.hand_over("balance", turn.texts.formats.eur(amount or 0))
    return True


@feature.text()
def _balance_after_top_up(turn: Turn, text: str, meaning: Meaning) -> bool:
    """In "she topped up and now has 6.20", the figure is her balance."""
    if not (said := balance_after_top_up(text)):
        return False
    turn.dialogue.move_on()
    top_ups = requests.read(turn, said.top_up) if said.top_up else []
    reading = Meaning(Intent.READING, amount=said.balance, whose=meaning.whose)
    requests.carry_out(turn, [*top_ups, Guess((reading,), True, text)])
    return True


@feature.text()
def _called_from_home(turn: Turn, text: str, _: Meaning) -> bool:
    """After an entry abroad, "I was at home" makes that country the one that was called."""
    last = requests.last_meaning(turn)
    if not (last and last.intent == Intent.LOG and phrases.was_at_home(text)):
        return False
    sims.turn_to_corrected(turn)
    facts = turn.sim.facts.of_entry(turn.sim.last_entry, 2)
    entry = _as_meaning(facts[0].record) if len(facts) == 1 else None
    if not entry or entry.usage.kind not in (Kind.CALL, Kind.SMS) or not entry.usage.in_country:
        return False
    was, said = entry.usage, requests.read(turn, text)
    named = {c for each in said for c in (each.best.usage.in_country, each.best.usage.to_country)}
    if named - {None, HOME, was.in_country} or any(map(str.isdigit, text)):
        return False
    turn.dialogue.move_on()
    called = was.in_country if was.to_country in (None, HOME) and not was.number else was.to_country
    _replace_last(turn, replace(entry, usage=replace(was, in_country=None, to_country=called)))
    return True
