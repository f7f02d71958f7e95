"""/myplan and /compare: a plan, an option or an offer, from the words of its advert."""

import re
from dataclasses import dataclass, replace

from bot.chat.buttons import CommandButton
from bot.chat.dialogue import Question
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import drafts, saving
from bot.chat.steps.drafts import LINE, AskedLine, Draft, Purpose
from bot.chat.steps.own_products import account_then, own_file, own_plan_id
from bot.chat.steps.products import plan_named, show_rows
from bot.chat.turn import Turn, Unclear
from bot.services.tariffs.brands import NamedBrand, named_brand
from bot.services.tariffs.statements import read_statement, without_filler
from bot.words import Intent, Meaning
from bot.words.subjects import phrases
from bot.words.subjects.days import read_dated
from bot.words.values.answers import does_not_know
from engine.offers.description import is_whole
from engine.offers.offer import Offer, stated
from engine.tariffs.own_file import OFFER, PLAN
from engine.tariffs.schema import OWN_PREFIX

feature = Feature("own_plans", HelpPage.PLAN)
_OPTION_WORD = re.compile(r"(?i)(?:option|add-?on|extra)\b:?\s*")


@dataclass(frozen=True)
class _Advert:
    line: str


_WHOSE = Question("own.whose", _Advert)


def _read(turn: Turn, text: str, about: Offer | None = None) -> Offer:
    offer = read_statement(text, turn.now, about)
    if not stated(offer):
        raise turn.stop("own_plans.not_understood", doubts=offer.doubts[:3])
    # A brand is spelt as in the market table, so that it counts as the same provider.
    named = offer.provider and named_brand(offer.provider, turn.sim.account.catalog.market)
    return replace(offer, provider=named.brand) if named else offer


def _only_a_brand(turn: Turn, text: str) -> NamedBrand | None:
    """The brand, if the text names one and gives no figures but those in a plan's name."""
    named = named_brand(text, turn.sim.account.catalog.market)
    offer = read_statement(text, turn.now)
    has_figures = offer.fee is not None or offer.has_unit_price or offer.includes_something
    is_all = named and named.is_all and offer.fee is None
    return named if is_all or not (has_figures or stated(offer).keys() - {"postpaid"}) else None


@feature.command("myplan")
def myplan(turn: Turn, arguments: str) -> None:
    _take_line(turn, arguments, as_typed=True)


def _take_line(turn: Turn, arguments: str, *, as_typed: bool) -> None:
    account = account_then(turn)
    present, products = own_plan_id(account), own_file(account).products
    if found := _OPTION_WORD.match(arguments):
        return _add_option(turn, arguments[found.end() :])
    if not arguments:
        return (
            turn.hand_over("own.card", present)
            if present
            else _ask_for_line(turn, "", as_typed=True)
        )
    if named := _only_a_brand(turn, arguments):
        if named.rows or not present:
            return turn.hand_over("start.provider", arguments)
        offer = Offer(provider=named.brand)
    else:
        offer = _read(turn, arguments, products[present].offer if present else None)
    if present and offer.one_off and offer.includes_something:
        return saving.submit(turn, Draft(Purpose.OPTION, (offer,)))
    if present and not (as_typed or is_whole(offer)):
        # A single figure from a sentence may have had another role there.
        return drafts.show(turn, Draft(Purpose.AMENDMENT, (without_filler(offer),), present))
    if present:
        return saving.submit(turn, Draft(Purpose.AMENDMENT, (offer,), present), as_typed=as_typed)
    # Someone who has left their own plan for a listed one comes back to it with any figure.
    earlier = products[PLAN] if PLAN in products and not is_whole(offer) else None
    statements = (earlier.offer, *earlier.abroad, offer) if earlier else (offer,)
    return saving.submit(turn, Draft(Purpose.NEW_PLAN, statements), as_typed=as_typed)


@feature.command("own.describe")
def _describe(turn: Turn, provider: str) -> None:
    _ask_for_line(turn, provider, as_typed=False)


def _ask_for_line(turn: Turn, provider: str, *, as_typed: bool) -> None:
    # A button holds 64 bytes, which a long name could exceed.
    short = provider.encode()[:40].decode(errors="ignore")
    buttons = [turn.button("own_plans.guide_me", f"own.guide {short}".strip())]
    text = turn.texts.render("own_plans.describe", provider=provider)
    turn.ask(LINE, AskedLine(provider=provider or None, as_typed=as_typed), text, buttons)


@feature.answer(LINE)
def _gave_line(turn: Turn, value: str, asked: AskedLine) -> None:
    named = None if asked.option else _only_a_brand(turn, value)
    if not (asked.option or asked.offer) and does_not_know(value) and not re.search(r"\d", value):
        return turn.hand_over("own.guide", asked.provider or "")
    names_another_day = asked.starts and read_dated(value, turn.now)
    if asked.starts and not (names_another_day or "?" in value or re.search(r"\d", value)):
        # A plan's name will do, and a brand may stand among other words.
        table = turn.sim.account.catalog.market
        said = value if named_brand(value, table) else f"{asked.provider or ''} {value}"
        if (found := named_brand(said, table)) and len(found.rows) == 1:
            return turn.hand_over("plan.on", f"{asked.starts} {found.rows[0]}")
    if names_another_day or not (named or stated(read_statement(value, turn.now))):
        raise Unclear
    if asked.option:
        return _add_option(turn, value)
    if named and asked.starts:
        return turn.hand_over("plan.on", f"{asked.starts} {value}")
    if named:
        return turn.hand_over("compare" if asked.offer else "start.provider", value)
    offer = _read(turn, value)
    offer = replace(offer, provider=offer.provider or asked.provider)
    purpose = Purpose.OFFER if asked.offer else Purpose.RUNNING_PLAN
    draft = Draft(purpose, (offer,), starts=asked.starts)
    return saving.submit(turn, draft, as_typed=asked.as_typed)


@feature.command("own.option")
def _add_option(turn: Turn, arguments: str) -> None:
    if not account_then(turn).held:
        raise turn.needs_set_up()
    if not arguments:
        text = turn.texts.render("own_plans.describe_option")
        return turn.ask(LINE, AskedLine(option=True), text)
    return saving.submit(turn, Draft(Purpose.OPTION, (_read(turn, arguments),)))


@feature.command("compare")
def compare(turn: Turn, arguments: str) -> None:
    _compare(turn, arguments, as_typed=True)


def _compare(turn: Turn, arguments: str, *, as_typed: bool) -> None:
    catalog = turn.sim.account.catalog
    if not arguments:
        return _ask_for_offer(turn)
    if arguments.startswith(OWN_PREFIX):
        if not (own := catalog.offered(arguments)) or not own.is_plan:
            raise turn.stop("own_plans.gone")
        return saving.compare(turn, arguments)
    if listed := plan_named(arguments, catalog):
        if catalog.offer_of(listed.id):
            return saving.compare(turn, listed.id)
        return turn.hand_over("advise.compare", listed.id)
    if not (named := _only_a_brand(turn, arguments)):
        offer = _read(turn, arguments)
        if offer.doubts and not as_typed and "\n" not in arguments:
            return drafts.propose(turn, without_filler(offer), Purpose.OFFER)
        return saving.submit(turn, Draft(Purpose.OFFER, (offer,)), as_typed=as_typed)
    if not named.rows:
        return _ask_for_offer(turn, named.brand)
    if len(named.rows) == 1 and named.is_all:
        return saving.compare(turn, named.rows[0])
    return show_rows(turn, named, "compare")


def _ask_for_offer(turn: Turn, provider: str | None = None) -> None:
    account = turn.sim.account
    offers = [name for name in own_file(account).products if name.startswith(OFFER)]
    names = {name: turn.name(account.catalog.get(name))[:60] for name in offers}
    buttons = [CommandButton(label, f"compare {name}") for name, label in names.items()]
    buttons += [turn.button("own_plans.my_entries", "own.list")] if offers else []
    text = turn.texts.render("own_plans.describe_offer", provider=provider)
    turn.ask(LINE, AskedLine(offer=True, provider=provider, as_typed=not provider), text, buttons)


@feature.intent(Intent.COMPARE)
def _asked_to_compare(turn: Turn, meaning: Meaning) -> None:
    text = meaning.text or ""
    is_offer = stated(read_statement(text, turn.now)) or _only_a_brand(turn, text)
    _compare(turn, text if is_offer else "", as_typed=False)


@feature.text()
def _asked_whether_it_pays(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A whole plan with "is that worth it?" is an offer, although its volume resembles usage."""
    mistaken = (Intent.COST, Intent.READING, Intent.CORRECT, Intent.LOG, Intent.UNKNOWN)
    if meaning.intent not in mistaken or not (advert := phrases.offer_to_compare(text)):
        return False
    offer = read_statement(advert, turn.now)
    if not (offer.fee and offer.cycle and offer.kb) or offer.one_off:
        return False
    _compare(turn, advert, as_typed=False)
    return True


@feature.intent(Intent.ADVERT)
def _ask_whose(turn: Turn, meaning: Meaning) -> None:
    advert = _Advert(meaning.text or "")
    if turn.sim.account.held and advert.line.rstrip().endswith("?"):
        # Nobody asks what to think of their own plan by pasting its advert.
        return _compare(turn, advert.line, as_typed=False)
    offer = read_statement(advert.line, turn.now)
    if not turn.sim.account.held and offer.fee and "?" not in advert.line:
        # A newcomer has nothing to compare it with, and the draft still asks.
        return drafts.propose(turn, offer)
    buttons = [turn.choice("own_plans.is_mine"), turn.choice("own_plans.compare")]
    return turn.ask(_WHOSE, advert, turn.texts.render("own_plans.whose"), buttons, typed=False)


@feature.answer(_WHOSE)
def _whose(turn: Turn, value: str, advert: _Advert) -> None:
    if value == "compare":
        return _compare(turn, advert.line, as_typed=False)
    if own_plan_id(turn.sim.account):
        return _take_line(turn, advert.line, as_typed=False)
    return saving.submit(turn, Draft(Purpose.RUNNING_PLAN, (_read(turn, advert.line),)))
