"""Putting an entry right in words: "ne, waren 7 min"."""

from dataclasses import dataclass, replace

from bot.chat import requests, sims
from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.replies import Reply
from bot.chat.sentences import free_text, noted
from bot.chat.steps.correcting import as_meaning, replace_entry, was_corrected
from bot.chat.turn import Turn
from bot.services.advice.concerns import TOLD_AS_USED
from bot.words import Guess, Intent, Meaning, Usage, corrected
from bot.words.subjects import pace, phrases
from bot.words.subjects.amendments import (
    Amendment,
    asks_to_delete,
    names_an_entry,
    plainly_takes_back,
    read_amendments,
    says_counted_twice,
    with_right_figure,
)
from bot.words.subjects.shown import denies_balance, read_shown, right_balance
from bot.words.subjects.sum_roles import sums_in
from bot.words.subjects.top_ups import balance_after_top_up, meant_as_balance, meant_as_top_up
from bot.words.values.answers import read_amount
from engine.account.allowances import data_period
from engine.money import EURO
from engine.records import HOME, Kind
from engine.times import day_number

feature = Feature("correction", HelpPage.ACCOUNT)
# For so long after it, an entry is what "no, it was …" refers to without a doubt.
_FRESH_SECONDS = 10 * 60
_SEARCHED, _OFFERED_MAX = 50, 4


@dataclass
class _Proposed:
    said: Meaning
    revision: int
    # The entries that it may be about; none stands for the last.
    entries: tuple[int, ...] = ()


_CONFIRM = Question("correction.confirm", _Proposed, yes="apply", no="leave")


def _right(turn: Turn, entry: int, said: Meaning) -> Meaning | None:
    """The entry with the values that were said, if it has such values."""
    facts = turn.sim.facts.of_entry(entry, 2)
    was = as_meaning(facts[0].record) if len(facts) == 1 and not facts[0].imported else None
    return corrected(was, said) if was else None


def _replace_last(turn: Turn, right: Meaning) -> None:
    replace_entry(turn, turn.sim.last_entry, right)


@feature.intent(Intent.CORRECT)
def _correct(turn: Turn, said: Meaning) -> None:
    sims.turn_to_corrected(turn)
    entries = requests.entered_together(turn) or [turn.sim.last_entry]
    fitting = {entry: right for entry in entries if (right := _right(turn, entry, said))}
    amount = said.amount or read_amount(said.text) if not said.usage.kind else None
    kinds = {fact.record.kind for fact in turn.sim.facts.of_entry(turn.sim.last_entry, 10)}
    # Top-ups are whole euros, so long after one a sum with cents is the balance.
    is_odd = amount and amount % EURO and kinds == {Kind.TOPUP} and not requests.follows_entry(turn)
    if is_odd or (not fitting and amount and Kind.BALANCE in kinds):
        return requests.act(turn, Meaning(Intent.READING, amount=amount))
    if not fitting:
        undo = turn.undo_if_latest() if turn.sim.last_entry else []
        stands = turn.sim.last_entry and not undo
        raise turn.stop("general.say_again" if stands else "general.how_to_correct", undo)
    (entry, right), *others = fitting.items()
    fresh = right.intent == Intent.LOG and 0 <= turn.now - (right.usage.time or 0) < _FRESH_SECONDS
    if not others and (fresh or requests.follows_entry(turn)):
        return replace_entry(turn, entry, right)
    return _ask(turn, list(fitting), said)


def _ask(turn: Turn, entries: list[int], said: Meaning) -> None:
    records = [turn.sim.facts.of_entry(entry, 1)[0].record for entry in entries]
    catalog, buttons = turn.account.catalog, list[Button]()
    if entries[1:]:
        text = turn.texts.render("correction.which", records=records, catalog=catalog)
        label = turn.texts.label("correction.change")
        buttons += [Choice(f"{label} {n}", str(entry)) for n, entry in enumerate(entries, 1)]
    else:
        right = requests.label_of(turn, _right(turn, entries[0], said) or said)
        values = {"record": records[0], "is_last": entries[0] == turn.sim.last_entry}
        text = turn.texts.render("correction.confirm", catalog=catalog, right=right, **values)
        buttons.append(turn.choice("general.apply"))
    about = _Proposed(said, turn.revision, tuple(entries))
    turn.ask(_CONFIRM, about, text, [*buttons, turn.choice("general.leave")], typed=False)


@feature.answer(_CONFIRM)
def _confirmed(turn: Turn, value: str, proposed: _Proposed) -> None:
    entries = proposed.entries or (turn.sim.last_entry,)
    value = str(entries[0]) if value == "apply" and not entries[1:] else value
    is_current = value.isdigit() and proposed.revision == turn.revision
    if not (is_current and (right := _right(turn, int(value), proposed.said))):
        raise turn.stop("general.nothing_changed")
    replace_entry(turn, int(value), right)


@feature.text(needs=Needs.PLAN)
def _names_its_entry(turn: Turn, text: str, _meaning: Meaning) -> bool:
    """ "Der Anruf von gestern ging nach Kanada" also reaches an entry that is not the last."""
    amendments = read_amendments(text, turn.now)
    found = [_entries_like(turn, each) for each in amendments]
    if not found or not all(found):
        return False
    together, start = requests.entered_together(turn), len(turn.replies)
    for (_, said), entries in zip(amendments, found, strict=True):
        just_made = [entry for entry in entries if entry in together]
        entry, *others = entries = just_made or entries
        if others or said.amount or not (just_made or _is_fresh(turn, entry)):
            _ask(turn, entries, said)
            break
        was = as_meaning(turn.sim.facts.of_entry(entry, 1)[0].record)
        if (right := _right(turn, entry, said)) and _place(right) != _place(was):
            replace_entry(turn, entry, right)
    if len(turn.replies) == start:
        turn.say("general.nothing_changed")
    requests.note_together(turn, together)
    return True


def _place(meaning: Meaning | None) -> Usage | None:
    """Its use, with Germany for no country."""
    return replace(meaning.usage, to_country=meaning.usage.to_country or HOME) if meaning else None


def _is_fresh(turn: Turn, entry: int) -> bool:
    return entry == turn.sim.last_entry and requests.follows_entry(turn)


def _entries_like(turn: Turn, amendment: Amendment) -> list[int]:
    which = amendment.which
    fitting = [
        fact.entry
        for fact in turn.sim.facts.latest(_SEARCHED)
        if fact.record.kind.removesuffix("_in") == which.kind
        and (which.time is None or day_number(which.time) == day_number(fact.record.time))
        and not fact.imported
        and _right(turn, fact.entry, amendment.said)
    ]
    fresh = [entry for entry in fitting if _is_fresh(turn, entry)]
    return (fresh if which.time is None and which.kind != Kind.TOPUP else []) or fitting[
        :_OFFERED_MAX
    ]


@feature.text(intent=Intent.UNDO)
def _takes_change_back(turn: Turn, text: str, _: Meaning) -> bool:
    """The last change may be a correction, or something that was only noted."""
    if names_an_entry(text):
        return False
    is_of_correction = was_corrected(turn) and not asks_to_delete(text)
    if not (plainly_takes_back(text) and (noted.latest(turn) or is_of_correction)):
        return False
    turn.hand_over("undo")
    return True


@feature.text()
def _slip_in_note(turn: Turn, text: str, _: Meaning) -> bool:
    """After "warn me at 5 €" or "I need 3 GB", "no, 30" says that again with the right figure."""
    change = noted.latest(turn)
    if not (change and (change.is_last and (right := with_right_figure(change.said, text)))):
        return False
    noted.take_back(turn, change)
    turn.text = right
    free_text.respond(turn, right)
    return True


@feature.text(says_counted_twice, needs=Needs.PLAN)
def _disputes_a_total(turn: Turn, _text: str, _: Meaning) -> bool:
    """ "You counted the fee twice" gets the entries, and the way to take one out."""
    start = len(turn.replies)
    turn.hand_over("history")
    turn.prefix(turn.texts.render("correction.see_entries"), start)
    return True


@feature.text(needs=Needs.PLAN)
def _objects_to_a_figure(turn: Turn, text: str, meaning: Meaning) -> bool:
    """ "15,70 stimmt nicht, da waren die 7,99 dabei" names no entry, and corrects none."""
    said = sums_in(text, turn.now) if meaning.intent == Intent.CORRECT else []
    facts = turn.sim.facts.of_entry(turn.sim.last_entry, 1) if said[1:] else []
    if not facts or facts[0].record.amount in said:
        return False
    buttons = [turn.button("history.history", "history")]
    if turn.account.prepaid:
        buttons.append(turn.button("estimates.give_reading", "estimates.ask"))
    turn.say("correction.no_entry", buttons, sums=said, is_prepaid=turn.account.prepaid)
    return True


@feature.text(needs=Needs.PLAN)
def _slip_in_reading(turn: Turn, text: str, _: Meaning) -> bool:
    """After a reading, "sorry, typo, 23 GB" puts that figure in its place."""
    figures = pace.figures_meant(text) or list(filter(None, [right_balance(text)]))
    if not figures:
        return False
    facts, last = turn.sim.facts.of_entry(turn.sim.last_entry, 2), requests.last_meaning(turn)
    is_offered = turn.dialogue.question and turn.dialogue.question.is_latest
    if is_offered and last and last.intent == Intent.READING and last.kb_left is None:
        # Nothing is entered yet, so the right figure is offered in its place.
        right = read_shown(figures[0], expects_volume=False)
        if right and right.amount is not None:
            requests.act(turn, replace(last, amount=right.amount))
            return True
    asked = turn.dialogue.question
    if is_offered and asked and asked.name == "reading":
        right = read_shown(figures[0], expects_volume=False)
        if right and right.amount is None and right.kb is not None:
            turn.dialogue.question = None
            requests.act(turn, Meaning(Intent.READING, kb_left=right.kb))
            return True
    if len(facts) != 1 or turn.now - (record := facts[0].record).time > _FRESH_SECONDS:
        return False
    is_data = record.kind == Kind.DATA_LEFT
    shown = next(filter(None, (read_shown(each, expects_volume=is_data) for each in figures)), None)
    if not shown or not (is_data or record.kind == Kind.BALANCE):
        return False
    if is_data and shown.amount is not None and turn.account.prepaid:
        # A sum does not correct a volume, so it is offered as the balance.
        requests.act(turn, Meaning(Intent.READING, amount=shown.amount))
        return True
    kb, amount = (shown.kb, None) if is_data else (None, shown.amount)
    if kb is None and amount is None:
        return False
    is_of_use = TOLD_AS_USED.get(turn.sim) == record.time and not pace.names_what_is_left(text)
    if kb is not None and is_of_use and (period := data_period(turn.account)):
        kb = max(0, period.size - kb)
    _replace_last(turn, Meaning(Intent.READING, amount=amount, kb_left=kb, ordered=True))
    return True


@feature.text()
def _was_a_top_up(turn: Turn, text: str, _: Meaning) -> bool:
    """After a reading, "no, that was a top-up" puts the top-up in its place."""
    facts = turn.sim.facts.of_entry(turn.sim.last_entry, 2) if turn.sim.exists else []
    if len(facts) != 1 or (record := facts[0].record).kind != Kind.BALANCE:
        return False
    if turn.now - record.time > _FRESH_SECONDS or not meant_as_top_up(text, record.amount):
        return False
    _replace_last(turn, Meaning(Intent.TOPUP, Usage(time=record.time), record.amount))
    return True


@feature.text(denies_balance, needs=Needs.PREPAID)
def _was_no_balance(turn: Turn, _text: str, _: Meaning) -> bool:
    """ "That is not my balance" gets the way to put it right."""
    facts = turn.sim.facts.of_entry(turn.sim.last_entry, 1)
    undo = turn.undo_if_latest() if facts and facts[0].record.kind == Kind.BALANCE else []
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
    turn.is_sim_named = True
    # Another figure than the top-up's corrects only the balance that came of it.
    if said.denies_top_up or said.balance in (None, last.amount):
        turn.hand_over("undo.entry")
    amount = last.amount if said.balance is None else said.balance
    turn.hand_over("balance", turn.texts.formats.eur(amount or 0))
    return True


@feature.text()
def _balance_after_top_up(turn: Turn, text: str, meaning: Meaning) -> bool:
    """In "she topped up and now has 6.20", the figure is her balance."""
    if not (said := balance_after_top_up(text)):
        return False
    top_ups = requests.read(turn, said.top_up) if said.top_up else []
    reading = Meaning(Intent.READING, amount=said.balance, whose=meaning.whose, ordered=True)
    start = len(turn.replies)
    requests.carry_out(turn, [*top_ups, Guess((reading,), True, text)])
    first = turn.replies[start] if len(turn.replies) == start + 2 else None
    if top_ups and isinstance(first, Reply) and first.text.startswith("✅"):
        # The balance that the top-up alone gave is outdated already.
        del turn.replies[start]
        turn.prefix(first.text.partition("\n")[0], start, "\n")
    return True


@feature.text(phrases.was_at_home)
def _called_from_home(turn: Turn, text: str, _: Meaning) -> bool:
    """After an entry abroad, "I was at home" makes that country the one that was called."""
    last = requests.last_meaning(turn)
    if not last or last.intent != Intent.LOG:
        return False
    sims.turn_to_corrected(turn)
    facts = turn.sim.facts.of_entry(turn.sim.last_entry, 2)
    entry = as_meaning(facts[0].record) if len(facts) == 1 else None
    if not entry or entry.usage.kind not in (Kind.CALL, Kind.SMS) or not entry.usage.in_country:
        return False
    was, said = entry.usage, requests.read(turn, text)
    named = {c for each in said for c in (each.best.usage.in_country, each.best.usage.to_country)}
    if named - {None, HOME, was.in_country} or any(map(str.isdigit, text)):
        return False
    called = was.in_country if was.to_country in (None, HOME) and not was.number else was.to_country
    _replace_last(turn, replace(entry, usage=replace(was, in_country=None, to_country=called)))
    return True
