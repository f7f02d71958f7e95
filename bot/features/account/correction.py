"""Putting an entry right in words: "ne, waren 7 min".

A correction gives an entry another role, figure, day or country, and takes that entry's place.
Unless the entry was just made and the words are plain, the bot names it and asks.
"""

from dataclasses import replace

from bot.chat import requests, sims, waiting
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.sentences import changes, free_text, noted
from bot.chat.steps.correcting import (
    CONFIRM,
    Proposed,
    as_meaning,
    ask_which,
    entries_like,
    remove_entry,
    replace_entry,
)
from bot.chat.turn import Turn
from bot.services.estimating.concerns import TOLD_AS_USED
from bot.words import Intent, Meaning, Usage, corrected
from bot.words.meaning import Period
from bot.words.requests.corrections import TOPS_UP
from bot.words.subjects.entries.amendments import read_amendments
from bot.words.subjects.entries.objections import (
    Objection,
    Role,
    read_objection,
    says_only,
    sum_ruled_out,
    with_right_figure,
)
from bot.words.subjects.phrases import was_at_home
from bot.words.subjects.shown import read_shown
from bot.words.subjects.sum_roles import sums_in
from bot.words.values.answers import read_amount
from bot.words.values.text import fold
from engine.account.allowances import data_period
from engine.money import EURO
from engine.records import HOME, Kind, Record
from engine.times import DAY

feature = Feature("correction", HelpPage.ACCOUNT)
# For so long after it, an entry is what "no, it was …" refers to.
_FRESH_SECONDS = 30 * 60
_RECENT_SECONDS = 3 * DAY
_ROLES = {
    Kind.TOPUP: Role.ADDED,
    Kind.BALANCE: Role.LEFT,
    Kind.DATA_LEFT: Role.LEFT,
    Kind.DATA: Role.USED,
}


def _record(turn: Turn, entry: int) -> Record | None:
    """An entry of one typed fact can be corrected. A reading may bring an earlier one with it."""
    facts = turn.sim.facts.of_entry(entry, 2)
    is_one = len(facts) == 1 or {fact.record.kind for fact in facts} == {Kind.BALANCE}
    return facts[-1].record if is_one and not facts[0].imported else None


def _is_fresh(turn: Turn, entry: int) -> bool:
    record = _record(turn, entry) if entry == turn.sim.last_entry else None
    if not record:
        return False
    return turn.now - record.time < _FRESH_SECONDS or requests.follows_entry(turn)


def _right(turn: Turn, entry: int, said: Meaning) -> Meaning | None:
    """What takes the entry's place, unless the values are of another kind of entry."""
    record = _record(turn, entry)
    was = as_meaning(record) if record else None
    if was and said.intent in (Intent.CORRECT, was.intent):
        return corrected(was, said)
    return None if said.intent == Intent.CORRECT else said


def _put_right(turn: Turn, entries: list[int], said: Meaning, *, is_sure: bool) -> None:
    right = _right(turn, entries[0], said) or said
    if is_sure and not entries[1:]:
        return replace_entry(turn, entries[0], right)
    records = [turn.sim.facts.last_of_entry(entry).record for entry in entries]
    values = {"records": records, "catalog": turn.account.catalog, "time": right.usage.time}
    text = turn.texts.render("correction.confirm", right=requests.label_of(turn, right), **values)
    ask_which(turn, entries, said, text, "correction.change" if entries[1:] else "general.apply")
    return waiting.note(turn)


@feature.answer(CONFIRM)
def _confirmed(turn: Turn, value: str, proposed: Proposed) -> None:
    if value == "add":
        return requests.act(turn, proposed.said)
    entries = proposed.entries or (turn.sim.last_entry,)
    value = str(entries[0]) if value == "apply" and not entries[1:] else value
    is_current = value.isdigit() and proposed.revision == turn.revision
    if not (is_current and _right(turn, int(value), proposed.said)):
        raise turn.stop("general.nothing_changed")
    if proposed.said.intent == Intent.UNDO:
        return remove_entry(turn, int(value))
    return _put_right(turn, [int(value)], proposed.said, is_sure=True)


@feature.intent(Intent.CORRECT)
def _other_values(turn: Turn, said: Meaning) -> None:
    asked, offered = turn.dialogue.question, turn.dialogue.about(requests.WHICH)
    entry = offered.meanings[0] if offered and asked and not asked.is_stale(turn.now) else said
    if entry.intent in (Intent.LOG, Intent.TOPUP) and (right := corrected(entry, said)):
        # It has only been offered so far.
        rivals = [m for m in offered.meanings if m.intent == Intent.READING] if offered else []
        meanings = [right, *(replace(m, amount=right.amount) for m in rivals if right.amount)]
        return requests.offer(turn, meanings, turn.texts.render("words.which", text=None))
    sims.turn_to_corrected(turn)
    last, follows = turn.sim.last_entry, requests.follows_entry(turn)
    latest = requests.entered_together(turn) or [last]
    if TOPS_UP.search(fold(turn.text)):
        # A top-up that is named may be older than the last entry, and then takes a tap.
        top_ups = entries_like(turn, Meaning(Intent.CORRECT, Usage(Kind.TOPUP)))
        if top_ups and set(top_ups).isdisjoint(latest) and _right(turn, top_ups[0], said):
            return _put_right(turn, top_ups, said, is_sure=False)
        latest = [entry for entry in latest if entry in top_ups]
    fitting = [entry for entry in latest if _right(turn, entry, said)]
    amount = said.amount or read_amount(said.text) if not said.usage.kind else None
    kinds = {fact.record.kind for fact in turn.sim.facts.of_entry(last, 10)}
    # Top-ups are whole euros, so long after one a sum with cents is the balance.
    is_odd = amount and amount % EURO and kinds == {Kind.TOPUP} and not follows
    if is_odd or (not fitting and amount and Kind.BALANCE in kinds):
        return requests.act(turn, Meaning(Intent.READING, amount=amount))
    if not fitting:
        undo = turn.undo_if_latest() if last else []
        stands = last and not undo
        raise turn.stop("general.say_again" if stands else "general.how_to_correct", undo)
    is_sure = follows or (Kind.TOPUP not in kinds and _is_fresh(turn, fitting[0]))
    return _put_right(turn, fitting, said, is_sure=is_sure)


@feature.text(needs=Needs.PLAN)
def _names_its_entry(turn: Turn, text: str, _: Meaning) -> bool:
    """ "Der Anruf von gestern ging nach Kanada" also reaches an entry that is not the last."""
    amendments = read_amendments(text, turn.now)
    found = [
        [entry for entry in entries_like(turn, which) if _right(turn, entry, said)]
        for which, said in amendments
    ]
    if not found or not all(found):
        return False
    together, start = requests.entered_together(turn), len(turn.replies)
    latest = together or [turn.sim.last_entry] * requests.follows_entry(turn)
    for (which, said), entries in zip(amendments, found, strict=True):
        # A top-up is named only to tell it from the last.
        just_made = [e for e in entries if e in latest and which.usage.kind != Kind.TOPUP]
        if len(just_made) != 1:
            _put_right(turn, just_made or entries, said, is_sure=False)
            break
        if _differs(turn, just_made[0], said):
            _put_right(turn, just_made, said, is_sure=True)
    if len(turn.replies) == start:
        turn.say("general.nothing_changed")
    requests.note_together(turn, together)
    return True


def _differs(turn: Turn, entry: int, said: Meaning) -> bool:
    was, right = (_right(turn, entry, each) for each in (Meaning(Intent.CORRECT), said))
    uses = [each.usage for each in (was, right) if each]
    return len({replace(use, to_country=use.to_country or HOME) for use in uses}) > 1


@feature.text(intent=Intent.TOPUP, needs=Needs.PLAN)
def _rules_out_a_top_up(turn: Turn, text: str, meaning: Meaning) -> bool:
    """ "I topped up 15, not 50" is no further top-up if one of 50 € is entered."""
    wrong = Meaning(Intent.CORRECT, Usage(Kind.TOPUP), sum_ruled_out(text))
    if not wrong.amount and says_only(text):
        # "I only topped up 10" may be about one of the last days.
        wrong = replace(wrong, period=Period(turn.now - _RECENT_SECONDS, turn.now + 1))
    is_ruled_out = meaning.amount and (wrong.amount or wrong.period)
    entries = entries_like(turn, wrong) if is_ruled_out else []
    if entries:
        _put_right(turn, entries, meaning, is_sure=False)
    return bool(entries)


@feature.text()
def _objects(turn: Turn, text: str, meaning: Meaning) -> bool:
    """An objection that names no entry is about the last thing that was noted or entered."""
    change = noted.latest(turn)
    said = change.said if change and change.is_last else changes.sentence_that_told_a_day(turn)
    if again := with_right_figure(said, text):
        # After "warn me at 5 €", "no, 30" says that again with the right figure.
        if change and change.is_last:
            noted.take_back(turn, change)
        else:
            turn.hand_over("undo.entry", str(turn.revision))
        turn.text = again
        free_text.respond(turn, again)
        return True
    objection, is_of_place = read_objection(text), was_at_home(text)
    corrects, last = meaning.intent == Intent.CORRECT, requests.last_meaning(turn)
    balance = last.amount if last and last.intent == Intent.READING and last.ordered else None
    if balance and (meaning.intent, meaning.amount) == (Intent.TOPUP, balance) and not objection:
        # The sum that was just told as the balance may be meant again.
        _put_right(turn, [turn.sim.last_entry], meaning, is_sure=False)
        return True
    if not (turn.sim.account.held and (objection or is_of_place or corrects)):
        return False
    if objection and _to_offered_reading(turn, objection):
        return True
    before = turn.sim
    sims.turn_to_corrected(turn)
    record = _record(turn, turn.sim.last_entry)
    if record and _is_fresh(turn, turn.sim.last_entry):
        if is_of_place and _to_place(turn, record, text):
            return True
        if objection and _to_entry(turn, record, objection, meaning):
            return True
    elif record and objection and objection.figure and _in_another_role(turn, record, objection):
        right = _restated(turn, record, objection) or meaning
        _put_right(turn, [turn.sim.last_entry], right, is_sure=False)
        return True
    sums = list(dict.fromkeys(sums_in(text, turn.now))) if corrects else []
    if sums[1:] and not (record and record.amount in sums):
        # "15,70 stimmt nicht, da waren die 7,99 dabei" is about a figure that was worked out.
        buttons = [turn.button("history.history", "history")]
        buttons += [turn.button("estimates.give_reading", "estimates.ask")] * turn.account.prepaid
        raise turn.stop("correction.no_entry", buttons, sums=sums, is_prepaid=turn.account.prepaid)
    sims.turn_to(turn, before)
    return False


def _to_offered_reading(turn: Turn, objection: Objection) -> bool:
    """Nothing is entered yet, so what was meant takes the place of what was offered."""
    asked, offered = turn.dialogue.question, requests.last_meaning(turn)
    is_open = asked and asked.is_latest and asked.name in ("reading", requests.WHICH.name)
    if not (is_open and offered and offered.intent == Intent.READING):
        return False
    kind = Kind.DATA_LEFT if offered.amount is None else Kind.BALANCE
    record = Record(turn.now, kind, amount=offered.amount or 0, kb=offered.kb_left or 0)
    right = _restated(turn, record, objection) if objection.is_plain else None
    if right:
        turn.dialogue.question = None
        requests.act(turn, replace(right, ordered=False))
    return bool(right)


def _to_place(turn: Turn, record: Record, text: str) -> bool:
    """After a call abroad, "I was at home" makes that country the one that was called."""
    entry, usages = as_meaning(record), [each.best.usage for each in requests.read(turn, text)]
    if not entry or record.kind not in (Kind.CALL, Kind.SMS) or record.country == HOME:
        return False
    named = {country for usage in usages for country in (usage.in_country, usage.to_country)}
    if named - {None, HOME, record.country} or any(map(str.isdigit, text)):
        return False
    was = entry.usage
    called = was.in_country if was.to_country in (None, HOME) and not was.number else was.to_country
    right = replace(entry, usage=replace(was, in_country=None, to_country=called))
    replace_entry(turn, turn.sim.last_entry, right)
    return True


def _to_entry(turn: Turn, record: Record, objection: Objection, meaning: Meaning) -> bool:
    entries, role, was = [turn.sim.last_entry], _role_of(turn, record), as_meaning(record)
    if objection.denied == role == Role.LEFT and not objection.role and not objection.figure:
        buttons = [*turn.undo_if_latest(), turn.button("estimates.give_reading", "estimates.ask")]
        raise turn.stop("correction.no_balance", buttons, can_undo=bool(buttons[1:]))
    keeps_role = objection.role in (None, role)
    if was and was.intent == meaning.intent and keeps_role:
        # It may put the entry right, or tell of a further one.
        right = _right(turn, entries[0], meaning)
        if right:
            _put_right(turn, entries, meaning, is_sure=right == was)
        return bool(right)
    # Other values for a use or a top-up are read as the intent CORRECT.
    if not role or (was and keeps_role):
        return False
    right = _restated(turn, record, objection)
    if not right:
        return False
    is_other_measure = (right.amount is None) != (record.kind in (Kind.DATA, Kind.DATA_LEFT))
    is_of_entry = keeps_role or objection.denied == role
    if is_other_measure or not (is_of_entry or _in_another_role(turn, record, objection)):
        # With another role and another figure, it tells of something else.
        is_reading = objection.is_plain and right.intent == Intent.READING
        if is_reading:
            requests.act(turn, replace(right, ordered=not is_other_measure))
        return is_reading
    if not (objection.is_plain or (objection.role and objection.figure)):
        return False
    last = requests.last_meaning(turn)
    follows = not last or last.intent in (Intent.TOPUP, Intent.READING, Intent.LOG)
    is_sure = objection.is_plain and (follows or bool(objection.figure))
    _put_right(turn, entries, right, is_sure=is_sure)
    if is_sure:
        TOLD_AS_USED.set(turn.sim, turn.now if (objection.role or role) == Role.USED else 0)
    return True


def _in_another_role(turn: Turn, record: Record, objection: Objection) -> bool:
    """Whether the objection calls the entry something else, and names no other figure."""
    role, right = _role_of(turn, record), _restated(turn, record, objection)
    is_same = right == _restated(turn, record, objection._replace(figure=""))
    return bool(role and right) and objection.role not in (None, role) and is_same


def _role_of(turn: Turn, record: Record) -> Role | None:
    is_total = record.kind == Kind.DATA_LEFT and TOLD_AS_USED.get(turn.sim) == record.time
    return Role.USED if is_total else _ROLES.get(record.kind)


def _restated(turn: Turn, record: Record, objection: Objection) -> Meaning | None:
    """The entry with the objection's role and figure, and its own where that names none."""
    is_data, period = record.kind in (Kind.DATA, Kind.DATA_LEFT), data_period(turn.account)
    amount, kb = (None, record.kb) if is_data else (record.amount, None)
    role, size = _role_of(turn, record), period.size if period else 0
    if role == Role.USED and record.kind == Kind.DATA_LEFT:
        kb = size - record.kb
    if objection.figure:
        amount, kb = read_shown(objection.figure, expects_volume=is_data) or (None, None)
        if kb and kb > size and objection.figure.isdigit():
            # So many are megabytes.
            kb //= 1024
    role = objection.role or (role if objection.denied is None else None)
    if amount is not None and role == Role.ADDED:
        return Meaning(Intent.TOPUP, Usage(time=record.time), amount)
    if amount is not None and (role == Role.LEFT or is_data):
        return Meaning(Intent.READING, amount=amount, ordered=True)
    if kb is not None and (role == Role.LEFT or (role == Role.USED and kb <= size)):
        return Meaning(Intent.READING, kb_left=kb if role == Role.LEFT else size - kb)
    return None
