"""The questions before advice. They ask for whatever the log does not tell, data first."""

from dataclasses import dataclass, replace
from enum import StrEnum, auto
from typing import assert_never

from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.sentences import noted
from bot.chat.steps.advising import answers
from bot.chat.turn import Turn, Unclear
from bot.services.advice import market, statement, usual
from bot.services.advice.statement import Statement
from bot.services.ranking.scope import Scope, calls_matter, data_decides, line_of
from bot.words import Profile, Wishes, read_count, read_profile
from bot.words.values import advice as phrases
from bot.words.values.profiles import line_in
from bot.words.values.text import fold
from engine.advice.usage.stated import CallsTo


class Key(StrEnum):
    """What is being asked for."""

    KB = auto()
    MINUTES = auto()
    CALLS_TO = auto()
    SMS = auto()
    ABROAD = auto()
    TRIP = auto()


@dataclass(frozen=True)
class Interview:
    key: Key
    scope: Scope
    # What has been said so far. None for the one question that a log of calls leaves open.
    stated: Statement | None
    # Countries that were named without a figure: those called, and those visited.
    called: tuple[str, ...] = ()
    visited: tuple[str, ...] = ()
    # The data is known from the log or from readings.
    knows_data: bool = False


QUESTION = Question("advise", Interview, waits=True)
_OFFERED = {
    Key.KB: ("0 MB", "1 GB", "3 GB", "5 GB", "10 GB", "20 GB", "50 GB"),
    Key.MINUTES: ("0 min", "30 min", "100 min", "300 min", "1000 min"),
    Key.SMS: ("0", "10", "50", "200"),
    Key.ABROAD: ("10 min", "30 min", "100 min", "300 min"),
    Key.TRIP: ("3", "7", "14", "30"),
}
_OFFERED_FOR_LISTS = ("0 MB", "200 MB", "1 GB", "5 GB", "20 GB")
_GUESSES = {"light": "2 GB", "medium": "8 GB", "heavy": "25 GB"}
_UNSURE, _SAME_VOLUME, _ENTERED = "unsure", "same_volume", "entered"
# With more minutes than this a flat rate wins anyway, and SMS come with it.
_FEW_MINUTES = 100


def begun(scope: Scope, said: Statement, profile: Profile) -> Interview:
    called = tuple(country for country, n in profile.abroad if n is None)
    visited = tuple(country for country, n in profile.trips if n is None)
    return Interview(Key.KB, scope, said, called, visited)


def with_profile(turn: Turn, scope: Scope, profile: Profile) -> None:
    """Add some figures to what is known, and ask only for what is still missing after that."""
    said, earlier_kb = answers.statement_in(turn, profile), statement.statement_of(turn.sim).kb
    statement.remember(turn.sim, said)
    if None not in (earlier_kb, said.kb) and earlier_kb != said.kb:
        turn.say("usual.replaced", [noted.undo_button(turn)], kb=said.kb, earlier=earlier_kb)
    if profile.little_data:
        statement.LITTLE_DATA.set(turn.sim, True)
    names_calls = said.minutes is not None or said.sms is not None
    scope = replace(
        scope,
        stated=scope.stated or names_calls,
        stated_data=scope.stated_data or said.kb is not None,
        little_data=scope.little_data or profile.little_data,
    )
    known = statement.statement_of(turn.sim)
    interview = begun(scope, known, profile)
    interview = replace(
        interview,
        called=tuple(each for each in interview.called if each not in dict(known.abroad)),
        visited=tuple(each for each in interview.visited if each not in dict(known.trips)),
    )
    if interview.called or interview.visited:
        return go_on(turn, replace(interview, stated=None))
    return _run(turn, scope)


def _run(turn: Turn, scope: Scope) -> None:
    if scope.offer:
        return answers.show_comparison(turn, scope)
    unknown = answers.show_advice(turn, scope)
    if unknown is None:
        return None
    if unknown.has_calls_from_log:
        return _ask(turn, Interview(Key.KB, scope, None))
    known = statement.statement_of(turn.sim)
    known = known if scope.stated else replace(known, calls_to=None)
    return go_on(turn, Interview(Key.KB, scope, known, knows_data=unknown.knows_data))


def _missing(turn: Turn, interview: Interview) -> Key | None:
    """The next question. Today data decides, and a flat rate makes the others needless."""
    account, scope, said = turn.sim.account, interview.scope, interview.stated
    if interview.called or interview.visited:
        return Key.ABROAD if interview.called else Key.TRIP
    if said is None:
        return None
    is_fixed = line_of(account, scope) == "fixed"
    data_first = data_decides(account, scope)
    asks_calls = calls_matter(account, scope) and not said.abroad
    knows_data = interview.knows_data or (scope.same_volume and market.included_volume(account))
    needed = {
        Key.KB: said.kb is None and not (is_fixed or knows_data),
        Key.MINUTES: said.minutes is None and asks_calls,
        Key.CALLS_TO: said.calls_to is None and bool(said.minutes) and not data_first,
        Key.SMS: said.sms is None and asks_calls and not (is_fixed or scope.stated),
    }
    if data_first:
        needed[Key.SMS] &= (said.minutes or 0) <= _FEW_MINUTES
    else:
        # Where the calls decide, data comes last.
        needed[Key.KB] = needed.pop(Key.KB)
    return next((key for key, is_needed in needed.items() if is_needed), None)


def go_on(turn: Turn, interview: Interview) -> None:
    if key := _missing(turn, interview):
        if interview.scope.wishes != Wishes() and not interview.scope.is_passing:
            # They must outlast another message in the middle of the questions.
            market.WISHES.set(turn.sim, interview.scope.wishes)
        return _ask(turn, replace(interview, key=key))
    scope = interview.scope
    if said := interview.stated:
        statement.remember(turn.sim, said)
        scope = replace(scope, stated=said.minutes is not None, stated_data=said.kb is not None)
    return _run(turn, scope)


def _ask(turn: Turn, interview: Interview) -> None:
    key = interview.key
    if key in (Key.ABROAD, Key.TRIP):
        country = (*interview.called, *interview.visited)[0]
        text = turn.texts.render("advice.how_much", country=country, is_trip=key == Key.TRIP)
    else:
        first, only = interview.stated == Statement(), interview.stated is None
        text = turn.texts.render("advice.question", key=key, first=first, only=only)
    buttons = _buttons(turn, interview)
    if interview.stated == Statement() and (entered := usual.entered_lately(turn.sim)):
        buttons.insert(0, Choice(turn.texts.plain("advice.as_entered", said=entered), _ENTERED))
    turn.ask(QUESTION, interview, text, buttons, typed=key != Key.CALLS_TO)


def _buttons(turn: Turn, interview: Interview) -> list[Button]:
    if interview.key == Key.CALLS_TO:
        return [turn.choice(f"advice.{line}") for line in CallsTo if line != CallsTo.ONLY_LANDLINE]
    buttons: list[Button] = [Choice(answer, answer) for answer in _OFFERED[interview.key]]
    if interview.key != Key.KB:
        return buttons
    if not data_decides(turn.sim.account, interview.scope):
        buttons = [Choice(answer, answer) for answer in _OFFERED_FOR_LISTS]
    return [*buttons, turn.choice(f"advice.{_UNSURE}")]


def _help(turn: Turn, interview: Interview) -> None:
    buttons = _buttons(turn, interview)
    if interview.key == Key.KB:
        buttons = [turn.choice(f"advice.{name}", volume) for name, volume in _GUESSES.items()]
        if interview.stated and market.included_volume(turn.sim.account):
            buttons.append(turn.choice(f"advice.{_SAME_VOLUME}"))
    turn.ask(
        QUESTION, interview, turn.texts.render("advice.how_to_tell", key=interview.key), buttons
    )


def take_answer(turn: Turn, text: str, interview: Interview) -> None:
    if text == _UNSURE or phrases.is_unsure(text):
        return _help(turn, interview)
    if text == _ENTERED and (entered := usual.entered_lately(turn.sim)):
        return go_on(turn, replace(interview, stated=entered))
    if text == _SAME_VOLUME:
        return go_on(turn, replace(interview, scope=replace(interview.scope, same_volume=True)))
    if interview.key == Key.ABROAD and phrases.is_about_a_stay(text):
        # The country was taken for one that they call, and is one that they visit.
        (country, *called), visited = interview.called, interview.visited
        interview = replace(
            interview, key=Key.TRIP, called=tuple(called), visited=(country, *visited)
        )
        if phrases.read_days(text) is None:
            return go_on(turn, interview)
    if not (said := _read_answer(turn, text, interview)):
        raise Unclear
    wishes = answers.wishes_in(turn, turn.text)
    if wishes != Wishes():
        scope = replace(
            interview.scope, wishes=interview.scope.wishes.updated(wishes), is_passing=False
        )
        interview = replace(interview, scope=scope)
    if interview.key == Key.ABROAD:
        interview = replace(interview, called=interview.called[1:])
    elif interview.key == Key.TRIP:
        interview = replace(interview, visited=interview.visited[1:])
    if interview.stated is None:
        statement.remember(turn.sim, answers.checked(turn, said))
        return go_on(turn, interview)
    return go_on(
        turn, replace(interview, stated=answers.checked(turn, interview.stated.updated(said)))
    )


def _read_answer(turn: Turn, text: str, interview: Interview) -> Statement | None:
    """A figure that was picked out of a message counts with that message's rate, or not at all."""
    whole = turn.text or text
    times, plain = phrases.times_a_month(whole), phrases.without_rate(text)
    if times is None and interview.key not in (Key.TRIP, Key.CALLS_TO):
        return None
    minutes = phrases.read_monthly_minutes(whole)
    match interview.key:
        case Key.KB:
            kb = 0 if read_profile(text).kb == 0 else phrases.read_monthly_data(plain)
            said = Statement(kb=kb and round(kb * (times or 1)))
        case Key.MINUTES:
            said = Statement(minutes=minutes)
        case Key.SMS:
            count = read_count(plain)
            said = Statement(sms=count and round(count * (times or 1)))
        case Key.CALLS_TO:
            said = Statement(calls_to=CallsTo(text))
        case Key.ABROAD:
            country, line = interview.called[0], line_in(fold(whole))
            lines = ((country, line),) if line else ()
            return None if minutes is None else Statement(abroad=((country, minutes),), lines=lines)
        case Key.TRIP:
            days = phrases.read_days(text)
            return None if days is None else Statement(trips=((interview.visited[0], days),))
        case _:
            assert_never(interview.key)
    if said == Statement() and phrases.is_only_figures(text):
        said = answers.statement_in(turn, read_profile(text))
    return None if said == Statement() else said
