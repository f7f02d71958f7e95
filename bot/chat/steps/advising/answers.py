"""Showing advice and comparisons. The replays and the charts are made in the worker process."""

import re
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from bot.chat.buttons import Button, CommandButton
from bot.chat.dialogue import Memory, Question
from bot.chat.render import charts
from bot.chat.render.texts import texts_for
from bot.chat.replies import Picture
from bot.chat.steps import leaving
from bot.chat.steps.advising.named_plans import plan_named, speak_of
from bot.chat.turn import Turn
from bot.services.advice import market
from bot.services.advice.ahead import ahead_of
from bot.services.advice.statement import Statement
from bot.services.advice.usual import Source
from bot.services.ledger.sim import Sim
from bot.services.ranking import advising
from bot.services.ranking.advising import OFFERS_SHOWN, Advice
from bot.services.ranking.scope import Scope, is_about_today, usage_for
from bot.words import Profile, Wishes, read_wishes
from bot.words.own.weighing import sides_of
from bot.words.values.wishes import adds_a_network
from engine.advice.usage.log import Family
from engine.advice.usage.stated import CallsTo
from engine.money import CENT, round_half_up
from engine.tariffs.model import Product
from engine.tariffs.schema import OWN_PREFIX

# The advice on the screen. Its one choice is the switch to the winner.
SHOWN = Question("advise.switch", Scope)
# The ids of the plans in the last ranking, in its order.
RANKED = Memory("ranked", list[str])
# A button carries a scope as "+letters:network-avoided", with one letter for each of these.
_FLAGS = {"b": "business", "h": "historic", "t": "today", "s": "stated", "d": "stated_data"}
_FLAGS |= {"v": "same_volume", "l": "little_data"}
_PLANS_IN_SUMS_CHART = 7
_MINUTES_MAX, _SMS_MAX, _KB_MAX, _DAYS_MAX = 43_200, 100_000, 10_000 * 1024**2, 365


class Unknown(NamedTuple):
    """Too little is known for advice. This says what there is."""

    has_calls_from_log: bool
    knows_data: bool


@dataclass(frozen=True)
class _Report:
    text: str
    chart: bytes | None = None
    # The ids of the winner and its options, if the ledger can switch to it.
    switch: str = ""
    # The ids and names of the market's plans in the answer.
    cards: list[tuple[str, str]] = field(default_factory=list)
    # The ids of the plans that it numbers.
    ranked: tuple[str, ...] = ()


def network_names(turn: Turn) -> dict[str, tuple[str, ...]]:
    """The words for each network that a wish can name."""
    catalog = turn.sim.account.catalog
    carriers = {offer.network for offer in catalog.market.offers.values()}
    known = {key: (n.name.de, n.name.en, *n.words) for key, n in catalog.networks.items()}
    return {k: known.get(k, ()) for k in sorted(filter(None, carriers))}


def statement_in(turn: Turn, profile: Profile) -> Statement:
    """The figures of a profile. A country without one is left for a question."""
    abroad = tuple((country, n) for country, n in profile.abroad if n is not None)
    trips = tuple((country, n) for country, n in profile.trips if n is not None)
    if profile.abroad and not profile.minutes and profile.line:
        lines = tuple((country, profile.line) for country, _ in profile.abroad)
        said = Statement(profile.minutes, profile.sms, profile.kb, None, abroad, trips, lines)
        return checked(turn, said)
    to = CallsTo(profile.line) if profile.line else None
    return checked(turn, Statement(profile.minutes, profile.sms, profile.kb, to, abroad, trips))


def checked(turn: Turn, said: Statement) -> Statement:
    minutes = (said.minutes or 0) + sum(n for _, n in said.abroad)
    days = sum(n for _, n in said.trips)
    figures = (minutes, _MINUTES_MAX), (said.sms, _SMS_MAX), (said.kb, _KB_MAX), (days, _DAYS_MAX)
    if any((figure or 0) > limit for figure, limit in figures):
        raise turn.stop("advice.too_much")
    return said


def with_kept_wishes(turn: Turn, scope: Scope) -> Scope:
    if scope.offer or scope.among or not is_about_today(turn.sim.account, scope):
        return scope
    return replace(scope, wishes=updated(turn, market.WISHES.get(turn.sim), scope.wishes))


def updated(turn: Turn, old: Wishes, new: Wishes) -> Wishes:
    """A network that "is fine too" joins those that are allowed, and replaces none."""
    if not (new.network and adds_a_network(turn.text)):
        return old.updated(new)
    avoided = network_names(turn).keys() - {old.network} if old.network else {*old.avoided}
    return replace(old.updated(new), network=None, avoided=tuple(sorted(avoided - {new.network})))


def about_carriers(turn: Turn, wishes: Wishes) -> Wishes:
    """A reseller counts as a network for calls, but carries no plans."""
    carriers = network_names(turn).keys()
    avoided = () if carriers <= {*wishes.avoided} else tuple(sorted(carriers & wishes.avoided))
    network = wishes.network if wishes.network in carriers else None
    return replace(wishes, network=network, avoided=avoided)


def wishes_in(turn: Turn, text: str) -> Wishes:
    return about_carriers(turn, read_wishes(text, network_names(turn)))


def packed(scope: Scope) -> str:
    wishes = scope.wishes
    flags = {letter: getattr(scope, name) for letter, name in _FLAGS.items()}
    flags |= {"p": wishes.prepaid, "n": wishes.no_term}
    flags |= {"f": scope.line == "fixed", "m": scope.line == "mobile"}
    letters = "".join(letter for letter, is_set in flags.items() if is_set)
    letters += str(wishes.budget // CENT or "")
    return f"+{letters}:{'-'.join((wishes.network or '', *wishes.avoided))}"


def unpacked(text: str) -> Scope:
    """Anything without the plus is the id of an offer."""
    if not text.startswith("+"):
        return Scope(offer=text or None)
    text, _, offer = text.partition(" ")
    letters, _, networks = text.partition(":")
    budget = int("0" + re.sub(r"[^0-9]", "", letters)[:5]) * CENT
    network, *avoided = networks.split("-")
    line = "fixed" if "f" in letters else "mobile" if "m" in letters else None
    wishes = Wishes(network or None, "p" in letters, "n" in letters, tuple(avoided), budget)
    scope = Scope(line, wishes=wishes, offer=offer or None)
    return replace(scope, **{name: letter in letters for letter, name in _FLAGS.items()})  # type: ignore[arg-type]


def show_advice(turn: Turn, scope: Scope) -> Unknown | None:
    """Reply with the advice, or return what is known if that is too little."""
    report = turn.sim.compute_or_restart(_report, scope)
    if isinstance(report, Unknown):
        return report
    if report.chart:
        turn.attach(Picture("advice.png", report.chart))
    buttons: list[Button] = [turn.choice("advice.switch", report.switch)] if report.switch else []
    buttons += (CommandButton(name, f"plan.show {plan}") for plan, name in report.cards)
    buttons = buttons[:OFFERS_SHOWN]
    account, here = turn.sim.account, packed(scope)
    turn.dialogue.keep(RANKED, list(report.ranked))
    speak_of(turn, *report.ranked)
    if scope.among:
        # A button has no room for the plans, so each of these is about all of them.
        commands = {"no_wishes": f"advise.show {here}"}
    elif is_about_today(account, scope):
        if not scope.is_passing:
            market.WISHES.set(turn.sim, scope.wishes)
        commands = {"sums": f"advise.sums {here}", "wishes": f"advise.wishes {here}"}
    else:
        commands = {"other_usage": f"advise.ask {here}"}
        if report.cards:
            commands["today"] = f"advise.show {packed(_of_today(scope))}"
    buttons += (turn.button(f"advice.{label}", command) for label, command in commands.items())
    turn.ask(SHOWN, scope, report.text, buttons, typed=False)
    return None


def _of_today(scope: Scope) -> Scope:
    return replace(scope, today=True, historic=False, business=False)


def _advice(sim: Sim, scope: Scope) -> Advice | Unknown | None:
    usage = usage_for(sim, scope)
    if not usage.knows(Family.CALLS, Family.DATA):
        return Unknown(usage.sources[Family.CALLS] == Source.LOG, usage.knows(Family.DATA))
    return advising.advise(sim.account, scope, usage)


def _report(sim: Sim, scope: Scope) -> _Report | Unknown:
    account, texts, advice = sim.account, texts_for(sim.person.language), _advice(sim, scope)
    if isinstance(advice, Unknown):
        return advice
    if not advice:
        return _Report(texts.render("advice.no_plans", wishes=scope.wishes))
    verdict, on_sale = advice.verdict, account.catalog.market.offers
    if is_numbered := is_about_today(account, scope):
        text = texts.render("ranking.today", advice=advice, wishes=scope.wishes)
        if old := market.with_old_prices(account, scope.wishes):
            text = f"{text}\n{texts.render('advice.left_out', plans=old)}"
        places = advice.places
        named = len(places) - any(place.is_present for place in places)
    else:
        of_today = advising.advise_on_market(account, scope, advice.usage)
        text = texts.render("ranking.listed", advice=advice, of_today=of_today)
        places = [p for p in of_today.places if not p.is_present][:1] if of_today else []
        named = OFFERS_SHOWN
    if (ahead := ahead_of(sim)).plan:
        text = f"{text}\n{texts.render('advice.already_switching', ahead=ahead)}"
    if scope.among:
        text = f"{text}\n{texts.render('advice.only_among', plans=advice.candidates)}"
    plans = (place.choice.plan for place in places if not place.is_present)
    # A plan of the market is taken through its card, which copies it to the user.
    switch, shown = verdict.switch, [place.choice for place in places] if is_numbered else None
    is_bound = switch and switch.new_contract and switch.time > account.now
    can_switch = (switch or not account.held) and not (is_bound or verdict.best.plan.id in on_sale)
    return _Report(
        text,
        charts.cost_by_kind(verdict, texts, named, named, shown),
        " ".join(product.id for product in verdict.best.products) if can_switch else "",
        [(plan.id, texts.formats.words(plan.name)) for plan in plans if plan.id in on_sale],
        tuple(place.choice.plan.id for place in places) if is_numbered else (),
    )


def show_sums(turn: Turn, scope: Scope) -> None:
    if not (report := turn.sim.compute_or_restart(_sums, scope)):
        return turn.hand_over("advise")
    if report.chart:
        turn.attach(Picture("advice.png", report.chart))
    turn.show(report.text)
    return None


def _sums(sim: Sim, scope: Scope) -> _Report | None:
    texts = texts_for(sim.person.language)
    if scope.offer and (found := advising.compare(sim, scope)):
        return _Report(texts.render("advice.sums", compared=found, account=sim.account))
    if not isinstance(advice := _advice(sim, scope), Advice):
        return None
    chart = charts.cost_by_kind(advice.verdict, texts, _PLANS_IN_SUMS_CHART, OFFERS_SHOWN)
    return _Report(texts.render("ranking.sums", advice=advice), chart)


def show_comparison(turn: Turn, scope: Scope) -> None:
    """One offer beside the present plan, or beside the one that is named or has been chosen."""
    offer, rival = turn.sim.account.offered(scope.offer or ""), _rival(turn, scope.offer)
    if offer and rival and turn.text:
        return show_pair(turn, offer, rival)
    text, is_thin = turn.sim.compute_or_restart(_comparison, scope)
    if offer and rival:
        verdict = turn.sim.compute_or_restart(_pair, offer.id, rival.id).partition("\n")[0]
        text = f"{verdict}\n{text}"
    speak_of(turn, scope.offer or "")
    label = "advice.my_usage" if is_thin else "advice.other_usage"
    buttons = [turn.button(label, f"advise.ask {scope.offer}")]
    if str(scope.offer).startswith(OWN_PREFIX):
        buttons.append(turn.button("advice.change_values", f"own.edit {scope.offer}"))
    flags = packed(replace(scope, wishes=Wishes()))
    buttons.append(turn.button("advice.sums", f"advise.sums {flags} {scope.offer}"))
    buttons.append(turn.button("advice.choose_plan", f"plan {scope.offer}", once=True))
    if scope.stated_data:
        # They have just stated their usage, so a correction is about that and not the offer.
        turn.ask(SHOWN, scope, text, buttons, typed=False)
    else:
        turn.show(text, buttons)
    return None


def _rival(turn: Turn, offer: str | None) -> Product | None:
    sides = sides_of(turn.text[-100:]) if turn.sim.account.held else []
    named = plan_named(turn, sides[1]) if sides[1:] else None
    planned = ahead_of(turn.sim).plan
    return next((plan for plan in (named, planned) if plan and plan.id != offer), None)


def show_pair(turn: Turn, one: Product, other: Product) -> None:
    """Two plans beside each other, of which the user holds neither."""
    text = turn.sim.compute_or_restart(_pair, one.id, other.id)
    speak_of(turn, one.id, other.id)
    names = ((turn.name(plan)[:60], f"advise.compare {plan.id}") for plan in (one, other))
    turn.show(text, [CommandButton(*button) for button in names])


def _pair(sim: Sim, *plans: str) -> str:
    usage, choices, saving = advising.pair(sim, plans)
    values = {"choices": choices, "saving": saving, "usage": usage, "account": sim.account}
    return texts_for(sim.person.language).render("other_plans.pair", **values)


def _comparison(sim: Sim, scope: Scope) -> tuple[str, bool]:
    texts = texts_for(sim.person.language)
    if not (found := advising.compare(sim, scope)):
        return texts.render("own_plans.gone"), False
    text = texts.render("advice.comparison", compared=found, account=sim.account)
    is_for_staying = found.present and found.offer.has_term and not found.offer.is_new_contract
    best = market.best_alternative(sim) if is_for_staying and found.saving is not None else None
    if best and best.saving_per_year > (found.saving or 0):
        text += "\n" + texts.render("advice.elsewhere", best=best, wishes=market.WISHES.get(sim))
    return text, not found.usage.knows(Family.CALLS, Family.DATA)


def show_saving(turn: Turn) -> None:
    """Of the switch that is noted, or else of the last one. It is the two plans' comparison."""
    turn.show(turn.sim.compute_or_restart(_saving), [turn.button("contract.compare", "advise")])


def _saving(sim: Sim) -> str:
    texts, switch = texts_for(sim.person.language), leaving.the_switch(sim)
    found = advising.compare(sim, Scope(offer=switch.new.id), switch.before) if switch else None
    if not (switch and found and found.present):
        return texts.render("own_plans.gone")
    per_month = round_half_up(Fraction(found.saving or 0, 12), CENT)
    return texts.render(
        "next_plan.saved", compared=found, per_month=per_month, switch=switch, now=sim.now
    )
