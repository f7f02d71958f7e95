"""The gate that every sentence passes: it changes the account at once only if it was really read.

A change is rolled back and waits for a tap if a clause beside it was not read, or if its feature
finds it implausible (`Turn.doubt`).

A value that the reply does not show is put to the test: the turn is rolled back, and run with
another value in its place. If that makes no difference, the value was not used. A change then
waits for a tap, and so does a figure that the value might alter. Any other answer names it.
"""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from bot.chat import sims, waiting, whose
from bot.chat.dialogue import OpenQuestion, Question
from bot.chat.render.texts import plain
from bot.chat.replies import Outgoing, Reply
from bot.chat.sentences import changes, free_text, noted, sum_roles, trials
from bot.chat.turn import Done, Turn
from bot.services.ledger.sim import RestartAfter
from bot.words import Intent, read_remark
from bot.words.messages.remarks import agrees, label_named
from bot.words.subjects.stated import (
    Stated,
    guessed_year,
    has_figures,
    is_recalled,
    may_alter_a_figure,
    missing_from,
    names_missing_from,
    stated_in,
    with_another,
    without_starts,
)
from engine.account.allowances import data_volumes
from engine.records import USAGE_KINDS, Kind
from engine.times import local

_KEY = "values left out"
# A longer text is pasted, and is expected to hold more than is needed.
LENGTH_MAX = 300
_VALUES_MAX = 3
_FIGURE = re.compile(r"\d\s(?:€|[GM]B|min|SMS)")
_PREVIEW_LINES = 3
# Here a brand is the other party's network, or the shop that sold a voucher.
_BESIDE_A_BRAND = {Intent.COST, Intent.TRIP, Intent.HOW_TO_TOP_UP}
# With these, a day more or less moves a figure.
_DATED = (*USAGE_KINDS, Kind.TOPUP, Kind.BOOK, Kind.BALANCE, Kind.DATA_LEFT)


@dataclass(frozen=True)
class Held:
    """A message whose change or answer waits for a tap, and what it takes to read it as before."""

    text: str
    revision: int
    time: int
    question: dict[str, Any] | None  # the one that was open
    # For an answer: the values that it leaves out.
    words: tuple[str, ...] = ()


class Preview(NamedTuple):
    """What a turn that was rolled back would have changed."""

    sim: int  # its number
    lines: list[str]


class _Suspicion(NamedTuple):
    """Why the first run of a message cannot stand as it is."""

    preview: Preview
    doubts: tuple[str, ...] = ()
    # The values that its reply does not show, and all that came of it.
    values: tuple[Stated, ...] = ()
    outcome: str = ""
    gives_figure: bool = False
    # The plans and brands that it says nothing of.
    names: tuple[str, ...] = ()


ANYWAY = Question("words.anyway", Held, yes="anyway", no="leave")


def respond(turn: Turn, text: str) -> None:
    is_yes = agrees(text) or label_named(text, [turn.texts.label("words.anyway")]) == 0
    if (held := turn.dialogue.about(ANYWAY)) and not (is_yes or read_remark(text)):
        is_expected = turn.dialogue.question and turn.dialogue.question.is_latest
        if is_expected and held.question and held.question["again"]:
            reopen(turn, held)
    turn.text = text[:LENGTH_MAX]
    start, asked, before = len(turn.replies), turn.dialogue.question, changes.last_entries(turn)
    _respond_with_care(turn, text)
    changes.make_reversible(turn, before, start)
    is_held = turn.dialogue.about(ANYWAY) and turn.dialogue.question is not asked
    if not is_held and len(text) <= LENGTH_MAX and (year := _year_assumed(turn, text, start)):
        turn.prefix(year, start, "\n")


def _respond_with_care(turn: Turn, text: str) -> None:
    first: _Suspicion | None = trials.finding(turn, _KEY)
    if not first:
        first = _first_run(turn, text)
        return trials.restart(_KEY, first) if first else None
    if first.names:
        return hold_back(turn, text, list(first.names), first.preview, macro="name_held")
    unused = [
        value
        for value in first.values
        if trials.rolled_back(turn, repr(value), partial(_is_unused, turn, text, value, first))
    ]
    words, start = [value.words for value in unused], len(turn.replies)
    alters = first.gives_figure and any(may_alter_a_figure(text, value) for value in unused)
    if first.doubts or alters or (words and first.preview.lines):
        return hold_back(turn, text, words, first.preview, first.doubts)
    _run(turn, text)
    return name(turn, words, start)


def name(turn: Turn, words: Sequence[str], start: int) -> None:
    """Say above the replies from `start` on what they leave out."""
    if words:
        turn.prefix(turn.texts.render("words.left_out", words=words), start, "\n")


def reopen(turn: Turn, held: Held) -> None:
    turn.dialogue.question = OpenQuestion.load(held.question) if held.question else None


def _run(turn: Turn, text: str) -> None:
    with suppress(Done):
        free_text.respond_to_message(turn, text)


def _first_run(turn: Turn, text: str) -> _Suspicion | None:
    start, revision, told = len(turn.replies), turn.dialogue.revision, noted.told(turn)
    # A newcomer's first question is kept, and answered after the set-up.
    is_first = not (turn.sim.account.held or turn.dialogue.question)
    _run(turn, text)
    entered = turn.dialogue.revision != revision
    if len(text) > LENGTH_MAX or turn.sim.erased:
        return None
    if entered and not is_first and (doubts := changes.doubts(turn, text)):
        return _Suspicion(preview(turn, start), doubts)
    if turn.kinds_entered.intersection(_DATED) and (year := _year_assumed(turn, text, start)):
        return _Suspicion(preview(turn, start), (year,))
    if names := () if entered or is_first else _ignored_names(turn, text, start, told):
        return _Suspicion(Preview(turn.sim.number, []), names=names)
    if not (stated := [each for each in stated_in(text, turn.now) if _counts(turn, each, entered)]):
        return None
    replies, note = turn.replies[start:], noted.change_since(turn, told)
    said = _said(replies)
    changed = entered or bool(note)
    # An answer without figures cannot be falsified by one.
    is_at_stake = turn.dialogue.expects_text or has_figures(said, turn.now)
    if not changed and (is_first or turn.has_declined or not is_at_stake):
        return None
    if changed and not entered:
        # "Die 4,99 waren nur einmal" recalls a sum, and states none.
        stated = [v for v in stated if v.measure != "sum" or not is_recalled(text, v)]
    keys = (key.text for r in replies if isinstance(r, Reply) for row in r.keyboard for key in row)
    missing = missing_from("\n".join([said, *keys]), stated, turn.now, turn.texts.formats.country)
    if not changed:
        missing = without_starts(missing, stated)
    if not (suspects := tuple(each for each in missing if with_another(text, each))[:_VALUES_MAX]):
        return None
    shown = preview(turn, start)
    head = "".join(shown.lines)
    # A draft or a question is no verdict yet.
    gives_figure = bool(_FIGURE.search(head)) and "?" not in head and not turn.dialogue.expects_text
    # A plan's rule is the same whatever the example.
    gives_figure = gives_figure and Intent.RULE not in turn.takers
    change = shown if changed else shown._replace(lines=[])
    return _Suspicion(change, (), suspects, _outcome(turn), gives_figure)


def _year_assumed(turn: Turn, text: str, start: int) -> str | None:
    """An answer needs no such note, since its question has said which way it looks."""
    guessed = not turn.has_answered and guessed_year(text, _said(turn.replies[start:]), turn.now)
    if not guessed:
        return None
    return turn.texts.render("words.guessed_year", words=guessed[0], day=guessed[1])


def _ignored_names(turn: Turn, text: str, start: int, told: noted.Told) -> tuple[str, ...]:
    """An answer with figures that neither shows nor holds a named plan is about something else."""
    said = _said(turn.replies[start:])
    is_exempt = turn.has_declined or turn.has_answered or turn.takers & _BESIDE_A_BRAND
    plans = (sim.account.plan.product for sim in turn.household.sims if sim.account.held)
    held = (f"{plan.provider} {turn.name(plan)}" for plan in plans)
    names = [] if is_exempt else names_missing_from(" ".join([said, *held]), text)
    is_verdict = names and has_figures(said, turn.now) and not turn.dialogue.expects_text
    return tuple(names) if is_verdict and not noted.change_since(turn, told) else ()


def _said(replies: Sequence[Outgoing]) -> str:
    return "\n".join(plain(r.text if isinstance(r, Reply) else r.caption) for r in replies)


def preview(turn: Turn, start: int) -> Preview:
    """The first lines of the replies. A heading of one word, such as "Saved", is not true yet."""
    lines = (line.lstrip("✅✏️ ") for line in _said(turn.replies[start:]).splitlines())
    return Preview(turn.sim.number, [line for line in lines if " " in line][:_PREVIEW_LINES])


def _counts(turn: Turn, value: Stated, changed: bool) -> bool:
    """What the bot knows already is not lost, and "yesterday" is mostly only the story."""
    if value.measure == "day":
        facts = turn.sim.facts.of_entry(turn.sim.last_entry, 1) if changed else []
        is_dated = any(fact.record.kind in _DATED for fact in facts)
        return local(turn.now).date() not in value.readings and (is_dated or value.is_written_out)
    account = turn.sim.account
    if value.measure == "kb" and account.held:
        return value.readings[0] not in [held.size(name) for held, name in data_volumes(account)]
    if value.measure == "seconds" and account.held:
        offer = account.catalog.offer_of(account.plan.product.id)
        return not offer or value.readings[0] != 60 * (offer.abroad_minutes or 0)
    known = {*sum_roles.fees(turn), account.balance}
    return value.measure != "sum" or value.readings[0] not in known


def _is_unused(turn: Turn, text: str, value: Stated, first: _Suspicion) -> bool:
    turn.text = with_another(text, value) or text
    try:
        _run(turn, turn.text)
    except RestartAfter:
        # Slow work that the first run did not need is a difference, and is not done.
        return False
    return _outcome(turn) == first.outcome


def _outcome(turn: Turn) -> str:
    """All that the turn has said, asked and stored."""
    asked = turn.dialogue.question
    return repr((turn.replies, asked and asked.about, turn.household.rows()))


def hold_back(
    turn: Turn,
    text: str,
    words: list[str],
    shown: Preview,
    doubts: Sequence[str] = (),
    macro: str = "answer_held",
) -> None:
    dialogue, change = turn.dialogue, shown.lines
    whose.begin_sentence(turn)
    began_on = turn.sim.number
    sims.turn_to_number(turn, shown.sim)
    asked = dialogue.question.dump() if dialogue.question else None
    held = Held(text, dialogue.revision, turn.now, asked, () if change else tuple(words))
    if change:
        question = turn.texts.render("words.held_back", words=words, change=change, why=doubts)
        buttons = [turn.choice("words.anyway"), turn.choice("words.leave")]
    else:
        question = turn.texts.render(f"words.{macro}", words=words)
        buttons = [turn.choice("words.about_it")] * (macro == "name_held")
        buttons.append(turn.choice("words.without", "anyway"))
    turn.ask(ANYWAY, held, question, buttons, typed=False)
    if change:
        waiting.note(turn)
    # The reply names the SIM that would change, but the message is read again from where it began.
    assert dialogue.question
    dialogue.question.sim = began_on
