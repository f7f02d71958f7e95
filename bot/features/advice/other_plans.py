"""Questions about a plan that is not held: one that is named, or the one that is noted as next."""

import re
from dataclasses import replace

from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import advice as answers
from bot.chat.steps import saving, sums
from bot.chat.steps.own_products import card_of
from bot.chat.steps.usage import read_cost_question
from bot.chat.turn import Turn
from bot.services.advice import market, quotes, usual
from bot.services.advice.ahead import ahead_of
from bot.services.tariffs.brands import named_brand, names_another_brand, offer_named, row_by_name
from bot.words import Intent, Meaning
from bot.words.messages import lexicon
from bot.words.own import contracts, weighing
from bot.words.subjects.days import read_dated
from bot.words.values.text import fold, split
from engine.account.replay import open_account
from engine.account.roaming import outside_eu
from engine.advice.usage.log import Family
from engine.offers.offer import brand_key
from engine.records import Kind
from engine.tariffs.model import Product
from engine.tariffs.own_file import OFFER
from engine.times import NEVER

feature = Feature("other_plans", HelpPage.ACCOUNT, leads=True)
_WORDS_OF_A_CHANGE = 9


def _plan_named(turn: Turn, text: str) -> Product | None:
    """The one that the words fit; else the brand's plan that is next, or was last spoken of."""
    account, table, planned = turn.account, turn.account.catalog.market, ahead_of(turn.sim).plan
    if not (present := account.catalog.offer_of(account.plan.product.id)):
        return None
    named = named_brand(text, table)
    if not named and planned and (sibling := _beside(turn, planned, text)):
        return sibling
    brand = named.brand if named else present.provider or ""
    rows = [table.offers[row] for row in table.brands.get(brand, ())]
    rows = [row for row in rows if (row.provider, row.name) != (present.provider, present.name)]
    size, said = weighing.size_named(text), split(fold(text))
    fitting = [row for row in rows if row == row_by_name(text, brand, table)]
    if named and rows[1:] and len(named.rows) == 1:
        fitting = [row for row in rows if row.market_id == named.rows[0]]
    fitting = fitting or [row for row in rows if size in split(fold(row.name or ""))]
    fitting = [row for row in fitting if row.postpaid == present.postpaid] or fitting
    if not (named or fitting):
        # A name such as "CallYa" stands for its brand.
        firsts = ((row, split(fold(row.name or ""))[:1]) for row in table.offers.values())
        fitting = [row for row, first in firsts if {*first} & {*said} - lexicon.KNOWN]
    if len(fitting) == 1:
        return account.offered(fitting[0].market_id or "")
    if planned and weighing.names_next_plan(text):
        return planned
    if own := offer_named(text, account):
        return own
    if not named or not names_another_brand(text, account):
        return None
    recent = [turn.dialogue.recall(saving.COMPARED), *(turn.dialogue.recall(answers.RANKED) or ())]
    plans = (planned, *(account.offered(key or "") for key in recent))
    known = (p for p in plans if p and brand_key(p.provider) == brand_key(brand))
    return next(known, account.offered(named.rows[0]) if len(named.rows) == 1 else None)


def _beside(turn: Turn, plan: Product, text: str) -> Product | None:
    """Another plan of the same brand, by the words that set it apart: "rather Max than Plus"."""
    table, said = turn.account.catalog.market, {*split(weighing.without_rejected(text))}
    offer = turn.account.catalog.offer_of(plan.id)
    own = {*split(fold(offer.name or ""))} if offer else set()
    rows = (table.offers[row] for row in table.brands.get(plan.provider, ()) if row != plan.id)
    apart = ((row, {*split(fold(row.name or ""))} - own) for row in rows)
    fitting = [row for row, words in apart if words and words <= said]
    return turn.account.offered(fitting[0].market_id or "") if len(fitting) == 1 else None


def _applies(turn: Turn) -> bool:
    return bool(turn.sim.account.held) and not turn.replaces


@feature.text()
def _weighed(turn: Turn, text: str, meaning: Meaning) -> bool:
    """It is held against the user's own or the other one named, and not ranked with the market."""
    weighs = weighing.weighs(text)
    if not (_applies(turn) and (weighs or weighing.asks_for_details(text))):
        return False
    has_figures = any(word[0].isdigit() for word in split(fold(text).replace("1&1", "")))
    if has_figures or meaning.choices[1:]:
        return False
    if pair := _pair(turn, text) if weighs else None:
        turn.dialogue.move_on()
        turn.dialogue.keep(saving.COMPARED, pair[0].id)
        answers.show_pair(turn, *pair)
        return True
    is_saving = ahead_of(turn.sim).plan and weighing.asks_for_saving(text)
    if is_saving or not (plan := _plan_named(turn, text)):
        return False
    turn.dialogue.move_on()
    turn.dialogue.keep(saving.COMPARED, plan.id)
    turn.hand_over("advise.compare" if weighs else "plan.show", plan.id)
    return True


def _pair(turn: Turn, text: str) -> tuple[Product, Product] | None:
    sides = [_side(turn, side) for side in weighing.sides_of(text)]
    one, other = sides if len(sides) == 2 else (None, None)
    return (one, other) if one and other and one.id != other.id else None


def _side(turn: Turn, text: str) -> Product | None:
    """ "The offer" is the last one entered, and "that" the one on the screen."""
    account = turn.account
    offers = [p for p in account.catalog.plans if p.id.startswith(OFFER)]
    if weighing.names_an_offer(text):
        named = named_brand(text, account.catalog.market)
        fitting = [
            p for p in offers if not named or brand_key(p.provider) == brand_key(named.brand)
        ]
        if fitting and not account.holding(fitting[-1].id):
            return fitting[-1]
    if plan := _plan_named(turn, text):
        return plan
    shown = answers.unpacked(sums.last_arguments(turn, "advise.sums")).offer
    return account.offered(shown) if shown and weighing.points_back(text) else None


@feature.text()
def _is_it_enough(turn: Turn, text: str, _: Meaning) -> bool:
    if not (_applies(turn) and weighing.asks_if_enough(text) and (plan := _plan_named(turn, text))):
        return False
    turn.dialogue.move_on()
    turn.dialogue.keep(saving.COMPARED, plan.id)
    usage, has = usual.usual(turn.sim, usual.QUICK_FACTS_MAX), market.monthly_volume(plan)
    needs = usage.log.monthly.kb if usage.knows(Family.DATA) else None
    label = "advice.my_usage" if needs is None else "advice.other_usage"
    buttons = [turn.button(label, f"advise.ask {plan.id}"), turn.button("advice.advise", "advise")]
    turn.say(
        "other_plans.enough",
        buttons,
        plan=plan,
        offer=turn.account.catalog.offer_of(plan.id),
        needs=needs,
        lacks=0 if has == NEVER else max(0, (needs or 0) - has),
        source=usage.sources[Family.DATA],
        log=usage.log,
    )
    return True


@feature.text()
def _price_there(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A price "with Penny" or "on my new plan" is not one of the present plan."""
    if not (_applies(turn) and weighing.asks_price_on_a_plan(text)):
        return False
    is_read = meaning.intent == Intent.COST
    asked = meaning if is_read else read_cost_question(turn.account, text, turn.now)
    usage = quotes.with_kind(asked.usage)
    is_use = usage.kind not in (None, Kind.SERVICE) or usage.to_country or usage.in_country
    if not is_use or usage.network or not (plan := _plan_named(turn, text)):
        return False
    turn.dialogue.move_on()
    there = open_account(turn.account.catalog, plan.id, turn.now)
    if usage.kind in (None, Kind.DATA) and usage.in_country and not usage.kb:
        is_eu = not outside_eu(there.catalog, [usage.in_country])
        turn.say("other_plans.stay", plan=plan, country=usage.in_country, is_eu=is_eu)
        return True
    usage, _ = quotes.with_duration(there, replace(usage, kind=usage.kind or Kind.CALL))
    found = max(quotes.quotes(there, usage), key=lambda each: (each.total is None, each.total or 0))
    turn.say("other_plans.price", plan=plan, quote=found, catalog=there.catalog)
    return True


@feature.text()
def _about_the_next(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Show the switch that is noted, or change its plan or its day."""
    if not (_applies(turn) and (planned := (ahead := ahead_of(turn.sim)).plan)):
        return False
    if weighing.asks_about_switch(text):
        turn.dialogue.move_on()
        buttons = [turn.button("switching.call_off", "plan.stay")]
        values = {"plan": planned, "day": ahead.starts}
        turn.say("other_plans.next", buttons, card=card_of(turn, planned.id, "figures"), **values)
        return True
    # "Can I move it to 1 April?" is a request.
    text = re.sub(r"(?i)^(?:can|could) (?:i|you|we) (move .*?)\W*$", r"\1 next", text)
    dated = read_dated(text, turn.now)
    day = dated.time if dated and dated.time > turn.now else None
    is_short = len(split(fold(text))) <= _WORDS_OF_A_CHANGE
    if "?" in text or not (weighing.prefers(text) or (day and is_short)):
        return False
    rest = weighing.without_rejected(dated.rest if dated else text)
    plan = None if any(word[0].isdigit() for word in split(rest)) else _plan_named(turn, rest)
    if not (plan or (day and weighing.moves_switch(text))) or meaning.intent == Intent.TRIP:
        return False
    turn.dialogue.move_on()
    turn.hand_over("plan.on", f"{day or ahead.starts} {(plan or planned).id}")
    return True


@feature.text()
def _by_its_place(turn: Turn, text: str, _: Meaning) -> bool:
    ranked = turn.dialogue.recall(answers.RANKED) or []
    if not (_applies(turn) and ranked):
        return False
    if weighing.asks_what_is_not_listed(text):
        turn.say("other_plans.not_listed")
        return True
    place, is_taken = weighing.place_named(text) or (len(ranked), False)
    if turn.dialogue.expects_text or not (
        plan := turn.account.offered("".join(ranked[place:][:1]))
    ):
        return False
    turn.dialogue.move_on()
    turn.dialogue.keep(saving.COMPARED, plan.id)
    is_new = is_taken and not turn.account.holding(plan.id)
    turn.hand_over("plan.when" if is_new else "plan.show", plan.id)
    return True


@feature.text()
def _ordered(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A plan that is ordered does not run yet, so its day is asked for."""
    if not (_applies(turn) and contracts.has_ordered(text)) or read_dated(text, turn.now):
        return False
    if meaning.amount or not (plan := _plan_named(turn, text)):
        return False
    turn.dialogue.move_on()
    turn.hand_over("plan.when", plan.id)
    return True
