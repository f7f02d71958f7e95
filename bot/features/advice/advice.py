"""/advise: which tariff suits me? It asks for whatever the log does not tell."""

import re
from dataclasses import asdict, dataclass, replace
from typing import Any

from bot.chat.buttons import Button, Choice
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.render import charts
from bot.chat.render.texts import texts_for
from bot.chat.replies import Picture
from bot.chat.steps.products import mirror_note
from bot.chat.turn import Turn, Unclear
from bot.services.advice import advising, usual
from bot.services.advice.advising import Scope
from bot.services.ledger.sim import Sim
from bot.words import (
    Intent,
    Meaning,
    Profile,
    Vocabulary,
    read_count,
    read_duration,
    read_profile,
    read_usage_words,
    read_volume,
)
from engine.records import HOME
from engine.tariffs.catalog import OWN_PREFIX

feature = Feature("advice", HelpPage.ADVICE)
_WORDS = {
    "business": r"business|geschäft\w*|gewerb\w*",
    "historic": r"alle|all|historis\w+|historic\w*",
    "fixed": r"festnetz\w*|fixed|landline|dsl",
    "mobile": r"mobil\w*|handy\w*",
    "flat": r"(?:unlimited|unbegrenzt\w*|all-?net|flat\w*)(?: calls| telefonieren)?",
}
_ANSWERS = {
    "minutes": ("0 min", "30 min", "100 min", "300 min", "1000 min"),
    "sms": ("0", "10", "50", "200"),
    "kb": ("0 MB", "200 MB", "1 GB", "5 GB", "20 GB"),
}
_STATED_MAX = {"minutes": 43_200, "sms": 100_000, "kb": 10_000 * 1024**2}


@dataclass(frozen=True)
class _Interview:
    """The part of the usage that is being asked for, and the parts that are known."""

    key: str
    scope: Scope
    # None if this is the one question that a log of calls leaves open.
    stated: dict[str, int | str] | None


_USAGE = Question("advise", _Interview)
_SWITCH = Question[None]("advise.switch")


@dataclass(frozen=True)
class _Report:
    # What is missing ("nothing": all of it; "no_data": the volume), or the answer.
    needs: str = ""
    text: str = ""
    chart: bytes = b""
    switch: str = ""


@feature.command("advise")
def advise(turn: Turn, arguments: str) -> None:
    said = set()
    for name, pattern in _WORDS.items():
        arguments, count = re.subn(rf"(?i)\b(?:{pattern})\b", " ", arguments)
        said |= {name} if count else set()
    line = "fixed" if "fixed" in said else "mobile" if "mobile" in said else None
    profile, scope = read_profile(arguments), Scope(line, "business" in said, "historic" in said)
    if arguments.strip(" ,") and profile == Profile():
        raise turn.stop("advice.bad_profile", text=arguments.strip()[:60])
    usage = read_usage_words(arguments, turn.now, Vocabulary(), "call").usage
    if {usage.to_country, usage.in_country} - {None, HOME}:
        raise turn.stop("advice.not_abroad")
    # A wish for a flat rate says nothing about how much is used.
    return _ask_next(turn, scope, {}) if "flat" in said else _begin(turn, scope, profile)


@feature.intent(Intent.ADVISE)
def _in_words(turn: Turn, meaning: Meaning) -> None:
    _begin(turn, Scope(), meaning.profile)


def _begin(turn: Turn, scope: Scope, profile: Profile) -> None:
    preferences = turn.sim.preferences
    stated = {key: value for key, value in asdict(profile).items() if value not in (None, ())}
    if any(value > _STATED_MAX[key] for key, value in stated.items()):
        raise turn.stop("advice.too_much")
    if profile.minutes is None and profile.sms is None:
        preferences.kb = preferences.kb if profile.kb is None else profile.kb
        return _run(turn, replace(scope, kb=profile.kb))
    # A line that names minutes or SMS describes the whole usage; only data is never taken as none.
    return _ask_next(turn, scope, {"minutes": 0, "sms": 0, "calls_to": "both"} | stated)


@feature.command("advise.ask")
def _ask_anew(turn: Turn, offer: str) -> None:
    _ask_next(turn, Scope(offer=offer or None), {})


def _ask_next(turn: Turn, scope: Scope, stated: dict[str, Any]) -> None:
    fixed = advising.line_of(turn.sim, scope) == "fixed"
    stated = ({"sms": 0, "kb": 0} if fixed else {}) | stated
    if stated.get("minutes") == 0:
        stated.setdefault("calls_to", "both")
    for key in ("minutes", "calls_to", "sms", "kb"):
        if key not in stated:
            return _ask(turn, key, scope, stated)
    for key, value in stated.items():
        setattr(turn.sim.preferences, key, value)
    return _run(turn, replace(scope, stated=True))


def _ask(turn: Turn, key: str, scope: Scope, stated: dict[str, Any] | None) -> None:
    buttons: list[Button] = [Choice(answer, answer) for answer in _ANSWERS.get(key, ())]
    buttons = buttons or [turn.choice(f"general.{line}") for line in ("landline", "mobile", "both")]
    text = turn.texts.render("advice.question", key=key, first=stated == {}, only=stated is None)
    turn.ask(_USAGE, _Interview(key, scope, stated), text, buttons, typed=key in _ANSWERS)


@feature.answer(_USAGE)
def _answered(turn: Turn, text: str, interview: _Interview) -> None:
    key, scope = interview.key, interview.scope
    value: int | str | None = text
    if key in _ANSWERS:
        reader = {"minutes": read_duration, "sms": read_count, "kb": read_volume}[key]
        amount = 0 if text.split()[0] == "0" else reader(text)
        value = amount = -(-amount // 60) if amount and key == "minutes" else amount
        if amount is None or amount > _STATED_MAX[key]:
            raise Unclear
    if interview.stated is None:
        turn.sim.preferences.kb = int(value or 0)
        return _run(turn, scope)
    return _ask_next(turn, scope, interview.stated | {key: value})


def _run(turn: Turn, scope: Scope) -> None:
    sim = turn.sim
    if scope.offer:
        return _compare(turn, scope)
    too_little = sim.facts.count(usual.RECORDS_MIN) < usual.RECORDS_MIN
    unknown = too_little and sim.preferences.minutes is None
    report = _Report("nothing") if unknown else sim.offload(_report, scope)
    if report.needs == "nothing":
        return _ask_next(turn, scope, {} if scope.kb is None else {"kb": scope.kb})
    if report.needs:
        return _ask(turn, "kb", scope, None)
    if report.chart:
        turn.attach(Picture("advice.png", report.chart))
    buttons: list[Button] = [turn.choice("advice.switch", report.switch)] if report.switch else []
    buttons.append(turn.button("advice.other_usage", "advise.ask"))
    if advising.is_of_today(sim.account) and not scope.historic:
        buttons += [
            turn.button("own_plans.compare", "compare"),
            turn.button("advice.with_historic", "advise all"),
        ]
    return turn.ask(_SWITCH, None, report.text, buttons, typed=False)


def _report(sim: Sim, scope: Scope) -> _Report:
    log, basis, projected = advising.log_for(sim, scope)
    if not log or basis in ("nothing", "no_data"):
        return _Report(basis)
    texts = texts_for(sim.person.language)
    if not (verdict := advising.advise(sim, scope, log)):
        return _Report(text=texts.render("advice.no_plans"))
    best = verdict.ranking[0]
    text = texts.render(
        "advice.verdict", verdict=verdict, basis=basis, projected=projected, account=sim.account
    )
    worth_it = not sim.account.held or verdict.switch
    switch = " ".join(product.id for product in (best.plan, *best.options)) if worth_it else ""
    return _Report(text=text, chart=charts.cost_by_kind(verdict, texts), switch=switch)


@feature.answer(_SWITCH)
def _switch(turn: Turn, value: str, _: None) -> None:
    plan, *options = value.split()
    records, waiting = advising.switch_records(turn.sim, plan, options)
    if not records:
        raise turn.stop("general.nothing_changed")
    outcome = turn.enter(*records)
    turn.say(
        "advice.switched",
        [turn.undo_button()],
        account=turn.account,
        outcome=outcome,
        waiting=waiting,
        mirror=mirror_note(turn),
    )


@feature.command("advise.compare")
def _offer(turn: Turn, plan_id: str) -> None:
    _compare(turn, Scope(offer=plan_id))


def _compare(turn: Turn, scope: Scope) -> None:
    text, thin = turn.sim.offload(_comparison, scope)
    buttons = [
        turn.button(
            "advice.my_usage" if thin else "advice.other_usage", f"advise.ask {scope.offer}"
        )
    ]
    if str(scope.offer).startswith(OWN_PREFIX):
        buttons.append(turn.button("own_plans.change_values", f"own.edit {scope.offer}"))
    turn.show(text, [*buttons, turn.button("plans.choose_plan", f"plan {scope.offer}", once=True)])


def _comparison(sim: Sim, scope: Scope) -> tuple[str, bool]:
    texts = texts_for(sim.person.language)
    if not (found := advising.compare(sim, scope)):
        return texts.render("own_plans.gone"), False
    text = texts.render("advice.comparison", compared=found, account=sim.account)
    return text, found.basis in ("nothing", "no_data")
