"""/start: from the provider's name to the user's plan."""

import re
from dataclasses import replace

from bot.chat import conversation
from bot.chat.buttons import Button, Choice
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import drafts, joining
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.joining import Joining
from bot.chat.steps.products import brand_buttons, lists_with_plans
from bot.chat.steps.setting_up import first_request, picking
from bot.chat.turn import Turn, Unclear
from bot.services.tariffs.brands import (
    NamedBrand,
    has_figures_of,
    named_brand,
    names_another_brand,
    row_picked,
)
from bot.services.tariffs.statements import read_sentences, read_statement
from bot.words import Intent, Meaning
from bot.words.own.told import (
    describes_plan,
    pays_by_use,
    read_told,
    says_whose,
    without_denied_brands,
)
from bot.words.subjects import phrases
from bot.words.subjects.groups import plans_of_two
from bot.words.subjects.people import wants_several_sims
from bot.words.values.answers import does_not_know
from engine.offers.offer import Offer, stated

feature = Feature("start", HelpPage.PLAN, leads=True)
_BARE_FEE = re.compile(r"(?i)\b(?:für|for) \d+(?=\W*$)")
_FEE_AT_THE_END = re.compile(r"(?i)\b(?:für|for|zu) \d+[.,]\d\d(?: ?(?:€|euros?))?\W*$")
_QUESTION_AFTER = re.compile(r"(?i)[,.] ((?:was kost|wie ?viel kost|how much|what does).*)")
_OWN, _LISTS = "own", "lists"


@feature.command("start")
def start(turn: Turn, _: str) -> None:
    account = turn.sim.account
    buttons: list[Button] = []
    if account.held:
        plan = account.plan.product
        buttons += turn.button("money.balance", "balance"), picking.plan_choice(turn, plan)
    buttons += brand_buttons(turn, "start.brand")
    buttons.append(turn.choice("own_plans.own_plan", _OWN))
    buttons += [turn.choice("start.lists")] if lists_with_plans(account) else []
    turn.ask(
        picking.PLAN,
        picking.Asked(),
        turn.texts.render("start.first_question", name=turn.sim.name),
        buttons,
    )
    # Apart from the question, which is repeated after a text that is no answer.
    if account.held or not turn.sim.name:
        turn.prefix(turn.texts.render("start.welcome", account=account), -1)


@feature.answer(picking.PLAN)
def _answered(turn: Turn, value: str, asked: picking.Asked) -> None:
    catalog, (kind, _space, name) = turn.sim.account.catalog, value.partition(" ")
    if value == _OWN:
        return turn.hand_over("own.describe")
    if value == _LISTS:
        return _ask_for_list(turn)
    if kind == "list" and name in catalog.lists:
        return picking.ask_which(
            turn, [plan for plan in catalog.plans if plan.price_list.id == name]
        )
    if kind == "plan" and (plan := catalog.find(name)):
        return joining.begin(turn, Joining(plan.id))
    if plans_of_two(value) or wants_several_sims(value):
        # The feature `family` takes them one after another.
        raise Unclear
    if (rest := without_denied_brands(value)) != value:
        # "Kein o2" does not say who the provider is.
        if not named_brand(rest, catalog.market):
            raise Unclear
        value = rest
    first_request.keep_balance(turn, value)
    if pays_by_use(value) and (offer := read_statement(value, turn.now)).has_unit_price:
        provider = offer.provider or asked.provider
        return drafts.propose(turn, replace(offer, provider=provider), Purpose.RUNNING_PLAN)
    if picked := _picked(turn, value, asked):
        return drafts.show(turn, Draft(Purpose.RUNNING_PLAN, picked))
    if does_not_know(value):
        buttons = [turn.button("own_plans.guide_me", "own.guide")]
        return turn.ask(
            picking.PLAN, picking.Asked(), turn.texts.render("start.how_to_find_out"), buttons
        )
    told = read_told(value)
    offer = read_sentences(told, turn.now)
    if says_whose(told, of_someone=False) and describes_plan(told, offer, of_someone=False):
        if offer.provider or not (asked.provider and (offer.fee or offer.has_unit_price)):
            # The feature `told` takes sentences.
            raise Unclear
        first_request.keep_text(turn, told.rest)
        return drafts.propose(turn, replace(offer, provider=asked.provider), Purpose.RUNNING_PLAN)
    if not picking.takes(turn, value, asked.provider):
        raise Unclear
    return None


def _picked(turn: Turn, text: str, asked: picking.Asked) -> tuple[Offer, ...] | None:
    """The plan that was shown, and after it the user's fee if that differs."""
    market = turn.sim.account.catalog.market
    named = named_brand(text, market)
    if "?" in text or (named and named.brand != asked.provider):
        return None
    rows = [market.offers[row] for row in asked.rows if row in market.offers]
    said = replace(read_statement(_BARE_FEE.sub(r"\g<0> €", text), turn.now), name=None)
    if not (row := row_picked(text, said, rows)):
        return None
    return (row,) if has_figures_of(row, Offer(fee=said.fee)) else (row, Offer(fee=said.fee))


@feature.command("start.provider")
def _named_provider(turn: Turn, text: str) -> None:
    if not picking.takes(turn, text):
        start(turn, "")


@feature.intent(Intent.MY_PROVIDER)
def _said_provider(turn: Turn, meaning: Meaning) -> None:
    text = meaning.text or ""
    account = turn.sim.account
    known = named_brand(text, account.catalog.market)
    if (
        known
        and not (known.is_all or names_another_brand(text, account))
        and not _has_figures(turn, text)
    ):
        # A remark that names the present provider is no reason to set up again.
        buttons = [turn.button("start.other_plan", "start")]
        return turn.say("start.has_it", buttons, plan=account.plan.product)
    return _named_provider(turn, text if known else meaning.name or text)


def _has_figures(turn: Turn, text: str) -> bool:
    return bool(stated(read_statement(text, turn.now)))


@feature.text(phrases.is_greeting)
def _greeted(turn: Turn, _text: str, _: Meaning) -> bool:
    if turn.sim.account.held or turn.dialogue.question:
        return False
    start(turn, "")
    return True


@feature.text()
def _keep_first_request(turn: Turn, text: str, meaning: Meaning) -> bool:
    first_request.keep_balance(turn, text)
    if turn.sim.name and meaning.intent == Intent.ADVISE:
        # Another's SIM may have been added in order to find its first plan.
        return False
    told, market = read_told(text), turn.sim.account.catalog.market
    asked = _QUESTION_AFTER.search(text) if says_whose(told, of_someone=False) else None
    if asked and first_request.keep_text(turn, asked[1]):
        turn.say("start.question_kept", text=asked[1][:100])
    is_kept = not says_whose(told, of_someone=False) and first_request.keep_text(turn, text)
    if not (is_kept and turn.dialogue.expects_text):
        return False
    if named_brand(text, market) or _has_figures(turn, text):
        return False
    conversation.ask_again(turn, "start.plan_first")
    return True


@feature.text()
def _bare_brand(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Take a message that is just a brand or a plan of it, also as the very first one."""
    account = turn.sim.account
    if "?" in text or meaning.intent == Intent.MARKET_PLAN:
        return False
    if account.held and meaning.intent not in (Intent.UNKNOWN, Intent.PLAN):
        return False
    named = named_brand(text, account.catalog.market)
    has_fee = not account.held and _FEE_AT_THE_END.search(text)
    if not (named and (named.is_all or has_fee)):
        return False
    turn.hand_over("plan.find" if account.held else "start.provider", text)
    return True


@feature.command("start.brand")
def _tapped_brand(turn: Turn, row_id: str) -> None:
    """A button names a brand by one of its rows, since an id is sure to fit into it."""
    market = turn.sim.account.catalog.market
    if not (offer := market.offers.get(row_id)) or not offer.provider:
        return start(turn, "")
    return picking.show_brand(
        turn, NamedBrand(offer.provider, tuple(market.brands[offer.provider]), True), is_tapped=True
    )


@feature.command("start.other")
def _not_listed(turn: Turn, row_id: str) -> None:
    offer = turn.sim.account.catalog.market.offers.get(row_id)
    turn.hand_over("own.describe", (offer and offer.provider) or "")


def _ask_for_list(turn: Turn) -> None:
    lists = lists_with_plans(turn.sim.account)
    labels = {info.id: turn.texts.plain("plans.list_label", info=info) for info in lists}
    buttons = [Choice(label, f"list {list_id}") for list_id, label in labels.items()]
    turn.ask(picking.PLAN, picking.Asked(), turn.texts.render("start.which_list"), buttons)


@feature.command("start.pick")
def _tapped_plan(turn: Turn, plan_id: str) -> None:
    picking.take_plan(turn, plan_id)
