"""A habit of calling, which forecasts and comparisons then rest on."""

import re
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace

from bot.chat import abroad, requests
from bot.chat.buttons import Button
from bot.chat.dialogue import Memory, Question
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.sentences import free_text, noted
from bot.chat.steps.advising import answers
from bot.chat.steps.usage import country_of_party, line_of_party, read_cost_question
from bot.chat.turn import Done, Turn, Unclear
from bot.services.advice import quotes, statement, usual
from bot.words import Intent, Meaning, Profile, Usage, read_count, read_country, read_profile
from bot.words.messages import cues, lexicon
from bot.words.messages.remarks import objects
from bot.words.messages.sentence import read_sentence
from bot.words.own.sums import asks_if_counted
from bot.words.own.weighing import seeks_plan_that_includes, weighs
from bot.words.requests.filling.repeats import repeated
from bot.words.subjects import foreign, phrases
from bot.words.subjects.foreign import habit_and_rest
from bot.words.values import quantities
from bot.words.values.advice import read_monthly_minutes
from bot.words.values.numerals import with_digits
from bot.words.values.profiles import line_in
from bot.words.values.rates import rate_in
from bot.words.values.text import any_of, fold, pattern, split, words
from engine.records import HOME, Kind
from engine.times import HOUR

feature = Feature("habits", HelpPage.ACCOUNT, leads=True)
_NEVER_TEXTS = pattern(
    r"(?:i never (?:(?:send|write) (?:any )?)?(?:texts?|sms)|no (?:texts|sms) at all"
    r"|sms schreibe? ich nie|(?:ich schreibe? )?(?:nie|gar keine) sms)(?:,[a-z ]*)?[.!]*"
)
_NO_FACT = any_of(r"nicht|nie|früher|not|dont|used to")
_SUPPOSED = any_of(r"wenn|falls|angenommen|würde|if|suppos\w+|would|say")
_OF_MONEY = pattern(r"reich|\blast\b|enough|auflad|top(?:ping)? ?up|guthaben|credit|balance")
_AMENDS = words("nein nee ne doch eher eigentlich sorry no actually rather more only nur")
_BESIDE_AMENDING = words("so etwa ca es sind ist its it is like about around maybe vielleicht")
_AFTER_A_HABIT = (Intent.USUAL_USAGE, Intent.COST, Intent.FORECAST)
# The calls abroad that were told last, with the time at which they were.
_HABIT = Memory("habit", Meaning)
_BRIEF_WORDS_MAX = 8
_NOW_ONLY = any_of(r"nur noch|jetzt|eher|inzwischen|now|more like|down to")
_I_CALL = any_of(
    r"ich (?:rufe?|telefoniere?)|i (?:\w+ )?(?:call|ring)|(?:anrufe|calls) .*(?:gehen|go)|hat|has"
)
_NOT_THAT = re.compile(r"(?i)\b(?:not|nicht) (?:\w+ ){0,2}(?:month|monat)\w*")
_WITH_HER_IN = re.compile(r"(?i)\bmit (?:ihr|ihm|ihnen) in (?:der |den )?")
_A_MONTH = any_of(r"(?:per|a|each|every) month|(?:im|pro|jeden) monat|monthly|monatlich")
# About the country, the minutes, and any message that waits for its kind of line.
_WHICH_LINE = Question("habits.line", tuple[str, int | None, str])
_HOW_MANY = Question("habits.minutes", str, reads_sentences=True)


@feature.text(needs=Needs.PLAN)
def _told_habit(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A habit is counted first, and then the rest of the message is answered, whatever it asks."""
    told, rest = habit_and_rest(text)
    if not (profile := _habit_in(turn, told)):
        return False
    is_supposed = bool(_SUPPOSED.search(fold(told)))
    whole = requests.read(turn, text)
    is_price = len(whole) == 1 and whole[0].best.a_year and not _OF_MONEY.search(fold(rest))
    is_price = is_price and not weighs(rest)
    # Without help from here, calls at home are priced, noted and advised on as they should be.
    is_needed = profile.abroad or (rest and _OF_MONEY.search(fold(rest)))
    if not is_needed or (is_supposed and (is_price or not rest)):
        return False
    if profile.abroad and _asks_for_line(turn, profile, text):
        return True
    if profile.abroad and not is_supposed and (habit := _read_habit(turn, told)):
        call = replace(habit.usage, to_country=profile.abroad[0][0], time=turn.now)
        _keep(turn, replace(habit, usage=call))
    if not rest:
        requests.act(turn, Meaning(Intent.USUAL_USAGE, profile=profile, whose=meaning.whose))
        return True
    sim, before, start = turn.sim, deepcopy(turn.sim.preferences), len(turn.replies)
    statement.remember(sim, answers.statement_in(turn, profile))
    country, minutes = profile.abroad[0] if profile.abroad else (HOME, profile.minutes)
    line = dict(usual.usual(sim, usual.QUICK_FACTS_MAX).lines).get(country)
    abroad.note(turn, country, None)
    if is_price:
        call = replace(whole[0].best.usage, to_country=country, line=line_in(profile.line or ""))
        requests.act(turn, replace(whole[0].best, usage=call))
    else:
        with suppress(Done):
            free_text.respond(turn, rest)
    # The answer to an open question would lack the calls if they were dropped now.
    is_kept = not is_supposed or turn.dialogue.expects_text
    if is_kept:
        turn.noted()
        button = noted.undo_button(turn)
    else:
        sim.preferences = before
        command = f"habits.count {country} {minutes} {profile.line or ''}"
        button = turn.button("habits.count", command.strip(), once=True)
    values = {"country": country, "minutes": minutes, "line": line, "is_kept": is_kept}
    if turn.dialogue.expects_text:
        turn.prefix(turn.texts.render("habits.with_calls", **values), start)
    else:
        turn.say("habits.with_calls", [button], **values)
    return True


def _asks_for_line(turn: Turn, profile: Profile, text: str) -> bool:
    if is_open := not profile.line and len(quotes.quotes(turn.account, _call(profile))) > 1:
        question = turn.texts.render("usage.which_number", usage=_call(profile))
        lines: list[Button] = [turn.choice("general.landline"), turn.choice("general.mobile")]
        turn.ask(_WHICH_LINE, (*profile.abroad[0], text), question, lines)
    return is_open


@feature.answer(_WHICH_LINE)
def _gave_line(turn: Turn, value: str, asked: tuple[str, int | None, str]) -> None:
    if not (line := line_in(fold(value))):
        raise Unclear
    country, minutes, text = asked
    statement.remember(turn.sim, statement.Statement(lines=((country, line),)))
    return free_text.respond(turn, text) if text else _count(turn, f"{country} {minutes} {line}")


def _keep(turn: Turn, habit: Meaning) -> None:
    turn.dialogue.keep(_HABIT, habit)
    length = {habit.usage.to_country or HOME: (habit.usage.seconds or 0) // 60}
    statement.CALL_LENGTHS.set(turn.sim, statement.CALL_LENGTHS.get(turn.sim) | length)


@feature.text()
def _amended(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A part of the calls to a country: "more like once a month", "but I call her landline"."""
    plain, said = with_digits(fold(text)), read_profile(text)
    is_other = any(cue.search(plain) for cue in (cues.PRICE, cues.HAPPENED, cues.SUPPOSING))
    if (
        is_other
        or "?" in text
        or phrases.speaks_of_home(text)
        or (said.kb, said.sms) != (None, None)
    ):
        return False
    called, talk = dict(statement.statement_of(turn.sim).abroad), abroad.route(turn)
    spoken_of = talk.to_country if talk and not talk.in_country else None
    only = next(iter(called)) if len(called) == 1 else None
    country, minutes = said.abroad[0] if said.abroad else (spoken_of or only, said.minutes)
    if not country or said.abroad[1:] or (said.abroad and said.minutes):
        return False
    line, is_brief = line_in(plain), len(split(text)) <= _BRIEF_WORDS_MAX
    if said.abroad:
        is_new = plain.startswith(("und ", "and ")) or (
            country in called and _NOW_ONLY.search(plain)
        )
    else:
        is_new = country not in called and rate_in(plain) and lexicon.CALL.isdisjoint(split(text))
    is_priced = bool(is_brief and is_new and minutes)
    if habit := _changed_habit(turn, text, plain):
        _keep(turn, habit)
        country, minutes = habit.usage.to_country or country, habit.minutes_a_month
    elif (
        line
        and country in called
        and _I_CALL.search(plain)
        and not (said.minutes or rate_in(plain))
    ):
        minutes = minutes or called[country]
    elif country in called and _corrects_calls_abroad(turn, text):
        minutes = read_monthly_minutes(_NOT_THAT.sub("", text))
    elif not (is_priced and turn.sim.account.held):
        return False
    profile = Profile(abroad=((country, minutes),), line=line)
    requests.act(turn, Meaning(Intent.USUAL_USAGE, profile=profile, whose=meaning.whose))
    if is_priced and not habit:
        requests.act(turn, Meaning(Intent.COST, _call(profile), a_year=12, whose=meaning.whose))
    return True


def _corrects_calls_abroad(turn: Turn, text: str) -> bool:
    """Whoever has stated no other minutes objects to those abroad: "no, 20 minutes a week"."""
    is_objection = objects(text) or _NOT_THAT.search(text)
    rest = _NOT_THAT.sub("", text)
    has_figure = rate_in(with_digits(fold(rest))) and read_monthly_minutes(rest)
    return bool(is_objection and has_figure) and statement.statement_of(turn.sim).minutes is None


def _changed_habit(turn: Turn, text: str, plain: str) -> Meaning | None:
    """The calls that were told last, if the text says only how often or how long they now are."""
    habit, last, rate = turn.dialogue.recall(_HABIT), requests.last_meaning(turn), rate_in(plain)
    rest = plain.replace(rate.said[0], " ") if rate else plain
    length = quantities.DURATION.search(rest)
    if not (habit and (rate or length)):
        return None
    others = set(split(rest.replace(length[0], " ") if length else rest))
    is_fresh = last and last.intent in _AFTER_A_HABIT and turn.now - (habit.usage.time or 0) <= HOUR
    is_amending = is_fresh and others & _AMENDS and others <= _AMENDS | _BESIDE_AMENDING
    # Later, it has to name who is called, and must be about nothing else.
    is_theirs = country_of_party(turn, text) == habit.usage.to_country
    is_of_calls = others & lexicon.CALL or "back to" in plain or "wieder" in others
    is_plain = not (_NO_FACT.search(plain) or re.search(r"\d", rest))
    if not (is_amending or (is_theirs and is_of_calls and is_plain)):
        return None
    usage = replace(habit.usage, seconds=quantities.seconds_of(length)) if length else habit.usage
    return replace(habit, usage=usage, a_year=rate.a_year if rate else habit.a_year)


@feature.text(intent=Intent.COST)
def _month_of_calls(turn: Turn, text: str, meaning: Meaning) -> bool:
    """ "What do my calls to Nigeria cost per month?" means the minutes that were stated."""
    usage, plain = meaning.usage, fold(text)
    if usage.kind != Kind.CALL or not _A_MONTH.search(plain):
        return False
    if usage.seconds or usage.in_country or meaning.doubts or any(map(str.isdigit, plain)):
        return False
    country, said = usage.to_country or "", statement.statement_of(turn.sim)
    if not (minutes := dict(said.abroad).get(country)):
        return False
    line = line_in(plain) or line_in(dict(said.lines).get(country, ""))
    call = _call(Profile(abroad=((country, minutes),), line=line))
    habit, a_year = turn.dialogue.recall(_HABIT), 12
    if habit and (habit.usage.to_country, habit.minutes_a_month) == (country, minutes):
        call, a_year = replace(call, seconds=habit.usage.seconds), habit.a_year or a_year
    requests.act(turn, Meaning(Intent.COST, call, a_year=a_year, whose=meaning.whose))
    return True


def _call(profile: Profile) -> Usage:
    (country, minutes), line = profile.abroad[0], profile.line
    seconds = (minutes or 0) * 60
    return Usage(
        Kind.CALL, None, None if line == "only_landline" else line, country, seconds=seconds
    )


@feature.command("habits.count")
def _count(turn: Turn, arguments: str) -> None:
    code, _, rest = arguments.partition(" ")
    if not ((country := read_country(code)) and (minutes := read_count(rest.partition(" ")[0]))):
        raise turn.stop("general.question_outdated")
    profile = Profile(abroad=((country, minutes),), line=line_in(rest))
    profile = Profile(minutes) if country == HOME else profile
    requests.act(turn, Meaning(Intent.USUAL_USAGE, profile=profile))
    turn.hand_over("forecast")


def _read_habit(turn: Turn, told: str) -> Meaning | None:
    # Whoever calls "with her in Switzerland" is not there themselves.
    told = _WITH_HER_IN.sub("nach ", told)
    return repeated(read_sentence(told, turn.now, quotes.vocabulary(turn.account)))


def _habit_in(turn: Turn, told: str) -> Profile | None:
    """The calls that it tells of. They go to where the person who is called was placed."""
    plain = with_digits(fold(told))
    if not (rate_in(plain) and lexicon.CALL.intersection(split(told))):
        return None
    if any(cue.search(plain) for cue in (_NO_FACT, cues.PRICE, cues.HAPPENED, cues.CALLING_APP)):
        return None
    if "?" in told and not _SUPPOSED.search(plain):
        return None
    habit = _read_habit(turn, told)
    said, line = read_profile(told), line_in(plain)
    if said.trips and not habit:
        return None
    if said.kb is not None or said.sms is not None or len(said.abroad + said.trips) > 1:
        return None
    if not (minutes := habit.minutes_a_month if habit else not said.abroad and said.minutes):
        return None
    if said.minutes and any(n for _, n in said.abroad):
        return None
    country = habit and habit.usage.to_country
    country = None if foreign.calls_home(told) and country == HOME else country
    country = country or country_of_party(turn, told)
    # For someone whose people are abroad, that is home.
    country = country or (country_of_party(turn, "them") if foreign.calls_home(told) else None)
    talk = abroad.route(turn) if _SUPPOSED.search(plain) else None
    country = country or (talk.to_country if talk else None)
    if not country or country == HOME:
        return Profile(minutes=minutes, line=said.line)
    return Profile(abroad=((country, minutes),), line=line or line_of_party(turn, told, country))


@feature.text(
    lambda text: (
        foreign.asks_if_calls_count(text) or (asks_if_counted(text) and read_profile(text).abroad)
    ),
    needs=Needs.PLAN,
)
def _are_they_counted(turn: Turn, text: str, meaning: Meaning) -> bool:
    said = read_cost_question(turn.account, text, turn.now).usage
    country = said.to_country or said.in_country or country_of_party(turn, text)
    if (
        not country
        or country == HOME
        or meaning.intent == Intent.ADVISE
        or seeks_plan_that_includes(text)
        or (meaning.intent == Intent.RULE and not foreign.asks_if_calls_count(text))
    ):
        return False
    minutes = dict(usual.usual(turn.sim, usual.QUICK_FACTS_MAX).log.monthly.abroad).get(country)
    text = turn.texts.render("habits.counted", country=country, minutes=minutes)
    if minutes:
        turn.show(text, [turn.button("forecast.forecast", "forecast")])
    else:
        turn.ask(_HOW_MANY, country, text)
    return True


@feature.answer(_HOW_MANY)
def _gave_minutes(turn: Turn, text: str, country: str) -> None:
    minutes = read_monthly_minutes(text)
    if not minutes:
        raise Unclear
    line = line_in(fold(text)) or line_of_party(turn, text, country)
    if _asks_for_line(turn, profile := Profile(abroad=((country, minutes),), line=line), ""):
        return
    requests.act(turn, Meaning(Intent.USUAL_USAGE, profile=profile))
    if turn.account.prepaid:
        turn.hand_over("forecast")


@feature.text(lambda text: _NEVER_TEXTS.fullmatch(fold(text)), needs=Needs.PLAN)
def _never_texts(turn: Turn, _text: str, meaning: Meaning) -> bool:
    requests.act(turn, Meaning(Intent.USUAL_USAGE, profile=Profile(sms=0), whose=meaning.whose))
    return True
