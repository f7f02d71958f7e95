"""/advise: which tariff suits me? It asks for whatever the log does not tell, data first."""

from dataclasses import dataclass, replace
from enum import StrEnum, auto
from typing import assert_never

from bot.chat import requests
from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.sentences import noted
from bot.chat.steps import advice as answers
from bot.chat.steps import sums
from bot.chat.turn import Turn, Unclear
from bot.services.advice import advising, market, statement, usual
from bot.services.advice.advising import Scope
from bot.services.advice.statement import Statement
from bot.words import Intent, Meaning, Profile, Wishes, read_count, read_duration, read_profile
from bot.words.meaning import ANY_FOREIGN
from bot.words.subjects.sum_roles import role_of, sums_in
from bot.words.values import advice as phrases
from bot.words.values.profiles import line_in
from bot.words.values.text import fold
from engine.advice.usage.log import Family
from engine.advice.usage.stated import CallsTo
from engine.records import HOME

feature = Feature("advice", HelpPage.ADVICE, leads=True)


class _Key(StrEnum):
    """What is being asked for."""

    KB = auto()
    MINUTES = auto()
    CALLS_TO = auto()
    SMS = auto()
    ABROAD = auto()
    TRIP = auto()


@dataclass(frozen=True)
class _Interview:
    key: _Key
    scope: Scope
    # What has been said so far. None for the one question that a log of calls leaves open.
    stated: Statement | None
    # Countries that were named without a figure: those called, and those visited.
    called: tuple[str, ...] = ()
    visited: tuple[str, ...] = ()
    # The data is known from the log or from readings.
    knows_data: bool = False


_QUESTION = Question("advise", _Interview)
_OFFERED = {
    _Key.KB: ("0 MB", "1 GB", "3 GB", "5 GB", "10 GB", "20 GB", "50 GB"),
    _Key.MINUTES: ("0 min", "30 min", "100 min", "300 min", "1000 min"),
    _Key.SMS: ("0", "10", "50", "200"),
    _Key.ABROAD: ("10 min", "30 min", "100 min", "300 min"),
    _Key.TRIP: ("3", "7", "14", "30"),
}
_OFFERED_FOR_LISTS = ("0 MB", "200 MB", "1 GB", "5 GB", "20 GB")
_GUESSES = {"light": "2 GB", "medium": "8 GB", "heavy": "25 GB"}
_UNSURE, _SAME_VOLUME, _ENTERED = "unsure", "same_volume", "entered"
# With more minutes than this a flat rate wins anyway, and SMS come with it.
_FEW_MINUTES = 100


@feature.command("advise")
def advise(turn: Turn, arguments: str) -> None:
    request = phrases.read_request(arguments, answers.network_names(turn))
    if not request:
        raise turn.stop("advice.bad_profile", text=arguments.strip()[:60])
    scope = Scope(request.line, request.business, request.historic, request.today, request.wishes)
    scope = answers.with_kept_wishes(turn, scope) if request.wishes == Wishes() else scope
    profile = request.profile
    if profile.minutes is not None or profile.sms is not None:
        # Such a line describes the whole usage; only data is never taken as none.
        said = Statement(0, 0, None, CallsTo.BOTH).updated(answers.statement_in(turn, profile))
        statement.forget_countries(turn.sim)
        return _go_on(turn, _interview(scope, said, profile))
    if request.flat and advising.calls_matter(turn.sim.account, scope):
        # A wish for a flat rate says nothing about how much is used.
        return _go_on(turn, _interview(scope, answers.statement_in(turn, profile), profile))
    return _with_profile(turn, scope, profile)


@feature.intent(Intent.ADVISE)
def _in_words(turn: Turn, meaning: Meaning) -> None:
    """If the sentence names one plan other than the user's, that plan is what is compared."""
    account = turn.sim.account
    named = account.offered(meaning.usage.item or "")
    offer = named.id if named and named.is_plan and not account.holding(named.id) else None
    among = meaning.choices or advising.plans_of(account, meaning.name)
    wishes = answers.about_carriers(turn, meaning.wishes)
    scope = answers.with_kept_wishes(turn, Scope(wishes=wishes, offer=offer, among=among))
    scope = advising.without_contradiction(account, scope, wishes)
    profile, last = meaning.profile, requests.last_meaning(turn)
    country = last.usage.to_country if last and last.intent == Intent.COST else None
    names_no_more = profile in (Profile(), Profile(abroad=((country or "", None),)))
    if last and country and country not in (HOME, ANY_FOREIGN) and names_no_more:
        # "What is cheapest for that?" is about the calls whose price was just asked.
        line = last.usage.line if last.a_year else None
        profile = Profile(abroad=((country, last.minutes_a_month or None),), line=line)
    _with_profile(turn, scope, profile)


@feature.text()
def _refined(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Straight after advice, "Ich meinte 6 GB" or "nur Prepaid" changes that advice."""
    asked = turn.dialogue.question
    if not (asked and asked.is_latest and asked.name == answers.SHOWN.name):
        return False
    # A price for a minute is news about the plan, which the advice has often just asked for.
    if asked.sim != turn.sim.number or (role_of(text) == "price" and sums_in(text, turn.now)):
        return False
    is_open = meaning.intent in (Intent.UNKNOWN, Intent.ADVISE, Intent.USUAL_USAGE)
    if not (request := phrases.read_refinement(text, answers.network_names(turn), is_open)):
        return False
    scope: Scope = answers.SHOWN.load(asked.about)
    _with_profile(
        turn, replace(scope, wishes=scope.wishes.updated(request.wishes)), request.profile
    )
    return True


@feature.intent(Intent.USUAL_USAGE)
def _told_usage(turn: Turn, meaning: Meaning) -> None:
    said = answers.statement_in(turn, meaning.profile)
    if said == Statement():
        return _in_words(turn, meaning)
    statement.remember(turn.sim, said)
    turn.noted()
    if offer := answers.unpacked(sums.last_arguments(turn, "advise.sums")).offer:
        # It was said for the comparison on the screen.
        return answers.show_comparison(turn, Scope(offer=offer))
    usage = usual.usual(turn.sim, usual.QUICK_FACTS_MAX, insist=[*Family])
    buttons = [turn.button("advice.advise", "advise"), noted.undo_button(turn)]
    return turn.say("usual.noted", buttons, usage=usage)


@feature.command("advise.ask")
def _ask_anew(turn: Turn, arguments: str) -> None:
    _go_on(turn, _Interview(_Key.KB, answers.unpacked(arguments), Statement()))


@feature.command("advise.compare")
def _compare(turn: Turn, offer: str) -> None:
    answers.show_comparison(turn, Scope(offer=offer))


def _interview(scope: Scope, said: Statement, profile: Profile) -> _Interview:
    called = tuple(country for country, n in profile.abroad if n is None)
    visited = tuple(country for country, n in profile.trips if n is None)
    return _Interview(_Key.KB, scope, said, called, visited)


def _with_profile(turn: Turn, scope: Scope, profile: Profile) -> None:
    """Add some figures to what is known, and ask only for what is still missing after that."""
    said = answers.statement_in(turn, profile)
    statement.remember(turn.sim, said)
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
    interview = _interview(scope, known, profile)
    interview = replace(
        interview,
        called=tuple(each for each in interview.called if each not in dict(known.abroad)),
        visited=tuple(each for each in interview.visited if each not in dict(known.trips)),
    )
    if interview.called or interview.visited:
        return _go_on(turn, replace(interview, stated=None))
    return _run(turn, scope)


def _run(turn: Turn, scope: Scope) -> None:
    if scope.offer:
        return answers.show_comparison(turn, scope)
    unknown = answers.show_advice(turn, scope)
    if unknown is None:
        return None
    if unknown.has_calls_from_log:
        return _ask(turn, _Interview(_Key.KB, scope, None))
    known = statement.statement_of(turn.sim)
    known = known if scope.stated else replace(known, calls_to=None)
    return _go_on(turn, _Interview(_Key.KB, scope, known, knows_data=unknown.knows_data))


def _missing(turn: Turn, interview: _Interview) -> _Key | None:
    """The next question. Today data decides, and a flat rate makes the others needless."""
    account, scope, said = turn.sim.account, interview.scope, interview.stated
    if interview.called or interview.visited:
        return _Key.ABROAD if interview.called else _Key.TRIP
    if said is None:
        return None
    is_fixed = advising.line_of(account, scope) == "fixed"
    data_first = advising.data_decides(account, scope)
    calls_matter = advising.calls_matter(account, scope) and not said.abroad
    knows_data = interview.knows_data or (scope.same_volume and market.included_volume(account))
    needed = {
        _Key.KB: said.kb is None and not (is_fixed or knows_data),
        _Key.MINUTES: said.minutes is None and calls_matter,
        _Key.CALLS_TO: said.calls_to is None and bool(said.minutes) and not data_first,
        _Key.SMS: said.sms is None and calls_matter and not (is_fixed or scope.stated),
    }
    if data_first:
        needed[_Key.SMS] &= (said.minutes or 0) <= _FEW_MINUTES
    else:
        # Where the calls decide, data comes last.
        needed[_Key.KB] = needed.pop(_Key.KB)
    return next((key for key, is_needed in needed.items() if is_needed), None)


def _go_on(turn: Turn, interview: _Interview) -> None:
    if key := _missing(turn, interview):
        if interview.scope.wishes != Wishes():
            # They must outlast another message in the middle of the questions.
            market.WISHES.set(turn.sim, interview.scope.wishes)
        return _ask(turn, replace(interview, key=key))
    scope = interview.scope
    if said := interview.stated:
        statement.remember(turn.sim, said)
        scope = replace(scope, stated=said.minutes is not None, stated_data=said.kb is not None)
    return _run(turn, scope)


def _ask(turn: Turn, interview: _Interview) -> None:
    key = interview.key
    if key in (_Key.ABROAD, _Key.TRIP):
        country = (*interview.called, *interview.visited)[0]
        text = turn.texts.render("advice.how_much", country=country, is_trip=key == _Key.TRIP)
    else:
        first, only = interview.stated == Statement(), interview.stated is None
        text = turn.texts.render("advice.question", key=key, first=first, only=only)
    buttons = _buttons(turn, interview)
    if interview.stated == Statement() and (entered := usual.entered_lately(turn.sim)):
        buttons.insert(0, Choice(turn.texts.plain("advice.as_entered", said=entered), _ENTERED))
    turn.ask(_QUESTION, interview, text, buttons, typed=key != _Key.CALLS_TO)


def _buttons(turn: Turn, interview: _Interview) -> list[Button]:
    if interview.key == _Key.CALLS_TO:
        return [turn.choice(f"advice.{line}") for line in CallsTo if line != CallsTo.ONLY_LANDLINE]
    buttons: list[Button] = [Choice(answer, answer) for answer in _OFFERED[interview.key]]
    if interview.key != _Key.KB:
        return buttons
    if not advising.data_decides(turn.sim.account, interview.scope):
        buttons = [Choice(answer, answer) for answer in _OFFERED_FOR_LISTS]
    return [*buttons, turn.choice(f"advice.{_UNSURE}")]


def _help(turn: Turn, interview: _Interview) -> None:
    buttons = _buttons(turn, interview)
    if interview.key == _Key.KB:
        buttons = [turn.choice(f"advice.{name}", volume) for name, volume in _GUESSES.items()]
        if interview.stated and market.included_volume(turn.sim.account):
            buttons.append(turn.choice(f"advice.{_SAME_VOLUME}"))
    turn.ask(
        _QUESTION, interview, turn.texts.render("advice.how_to_tell", key=interview.key), buttons
    )


@feature.answer(_QUESTION)
def _answered(turn: Turn, text: str, interview: _Interview) -> None:
    if text == _UNSURE or phrases.is_unsure(text):
        return _help(turn, interview)
    if text == _ENTERED and (entered := usual.entered_lately(turn.sim)):
        return _go_on(turn, replace(interview, stated=entered))
    if text == _SAME_VOLUME:
        return _go_on(turn, replace(interview, scope=replace(interview.scope, same_volume=True)))
    if interview.key == _Key.ABROAD and phrases.is_about_a_stay(text):
        # The country was taken for one that they call, and is one that they visit.
        (country, *called), visited = interview.called, interview.visited
        interview = replace(
            interview, key=_Key.TRIP, called=tuple(called), visited=(country, *visited)
        )
        if phrases.read_days(text) is None:
            return _go_on(turn, interview)
    if not (said := _read_answer(turn, text, interview)):
        raise Unclear
    if interview.key == _Key.ABROAD:
        interview = replace(interview, called=interview.called[1:])
    elif interview.key == _Key.TRIP:
        interview = replace(interview, visited=interview.visited[1:])
    if interview.stated is None:
        statement.remember(turn.sim, answers.checked(turn, said))
        return _go_on(turn, interview)
    return _go_on(
        turn, replace(interview, stated=answers.checked(turn, interview.stated.updated(said)))
    )


def _read_answer(turn: Turn, text: str, interview: _Interview) -> Statement | None:
    seconds, count = 0 if text.split()[:1] == ["0"] else read_duration(text), read_count(text)
    minutes = None if seconds is None else -(-seconds // 60)
    match interview.key:
        case _Key.KB:
            said = Statement(kb=phrases.read_monthly_data(text))
        case _Key.MINUTES:
            said = Statement(minutes=count if minutes is None else minutes)
        case _Key.SMS:
            said = Statement(sms=count)
        case _Key.CALLS_TO:
            said = Statement(calls_to=CallsTo(text))
        case _Key.ABROAD:
            minutes = phrases.read_monthly_minutes(text) or minutes
            minutes = read_profile(text).minutes if minutes is None else minutes
            country, line = interview.called[0], line_in(fold(text))
            lines = ((country, line),) if line else ()
            return None if minutes is None else Statement(abroad=((country, minutes),), lines=lines)
        case _Key.TRIP:
            days = phrases.read_days(text)
            return None if days is None else Statement(trips=((interview.visited[0], days),))
        case _:
            assert_never(interview.key)
    if said == Statement() and phrases.is_only_figures(text):
        said = answers.statement_in(turn, read_profile(text))
    return None if said == Statement() else said
