"""Questions about a plan that is not held: one that is named, or the one that is noted as next."""

import re
from dataclasses import replace

from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import advice as answers
from bot.chat.steps import drafts, sums
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.named_plans import plan_named, speak_of, spoken_of
from bot.chat.steps.own_products import card_of
from bot.chat.steps.usage import read_cost_question
from bot.chat.turn import Turn
from bot.services.advice import market, quotes, usual
from bot.services.advice.ahead import ahead_of
from bot.services.tariffs.brands import named_brand
from bot.services.tariffs.statements import read_statement
from bot.words import Intent, Meaning, read_profile
from bot.words.own import contracts, weighing
from bot.words.subjects.days import read_dated
from bot.words.values.text import fold, split
from engine.account.replay import open_account
from engine.account.roaming import outside_eu
from engine.advice.usage.log import Family
from engine.offers.offer import Offer, brand_key
from engine.records import Kind
from engine.tariffs.model import Product
from engine.tariffs.own_file import OFFER
from engine.times import NEVER

feature = Feature("other_plans", HelpPage.ACCOUNT, leads=True)
_WORDS_OF_A_CHANGE = 9


def _applies(turn: Turn) -> bool:
    return bool(turn.sim.account.held) and not turn.replaces


@feature.text()
def _weighed(turn: Turn, text: str, meaning: Meaning) -> bool:
    """It is held against the user's own or the other one named, and not ranked with the market."""
    weighs = weighing.weighs(text)
    if not (_applies(turn) and (weighs or weighing.asks_for_details(text))):
        return False
    figures = {word for word in split(fold(text).replace("1&1", "")) if word[0].isdigit()}
    named = plan_named(turn, text) if figures else None
    if figures - {*split(turn.name(named) if named else "")} or meaning.choices[1:]:
        return False
    if pair := _pair(turn, text) if weighs else None:
        turn.dialogue.move_on()
        speak_of(turn, pair[0])
        answers.show_pair(turn, *pair)
        return True
    is_saving = ahead_of(turn.sim).plan and weighing.asks_for_saving(text)
    if is_saving or not (plan := plan_named(turn, text)):
        return False
    turn.dialogue.move_on()
    speak_of(turn, plan)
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
    if plan := plan_named(turn, text):
        return plan
    shown = answers.unpacked(sums.last_arguments(turn, "advise.sums")).offer
    return account.offered(shown) if shown and weighing.points_back(text) else None


@feature.text()
def _is_it_enough(turn: Turn, text: str, _: Meaning) -> bool:
    if not (_applies(turn) and weighing.asks_if_enough(text)):
        return False
    is_that_one = re.match(r"(?i)\W*(?:und |and )?(?:reicht der|is that one)\b(?! \w{5})", text)
    if not (plan := plan_named(turn, text) or (spoken_of(turn) if is_that_one else None)):
        return False
    turn.dialogue.move_on()
    speak_of(turn, plan)
    usage, has = usual.usual(turn.sim, usual.QUICK_FACTS_MAX), market.monthly_volume(plan)
    needs = usage.log.monthly.kb if usage.knows(Family.DATA) else None
    said = read_profile(text).kb if weighing.names_need(text) else None
    needs, source = said or needs, usual.Source.STATED if said else usage.sources[Family.DATA]
    label = "advice.my_usage" if needs is None else "advice.other_usage"
    buttons = [turn.button(label, f"advise.ask {plan.id}"), turn.button("advice.advise", "advise")]
    turn.say(
        "other_plans.enough",
        buttons,
        plan=plan,
        offer=turn.account.catalog.offer_of(plan.id),
        needs=needs,
        lacks=0 if has == NEVER else max(0, (needs or 0) - has),
        source=source,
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
    if not is_use or usage.network or not (plan := plan_named(turn, text)):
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
    if contracts.stays(text) and weighing.prefers(text) and not plan_named(turn, text):
        turn.dialogue.move_on()
        turn.hand_over("plan.stay")
        return True
    # "Can I move it to 1 April?" is a request.
    text = re.sub(r"(?i)^(?:can|could) (?:i|you|we) (move .*?)\W*$", r"\1 next", text)
    dated = read_dated(text, turn.now)
    day = dated.time if dated and dated.time >= turn.now else None
    day = turn.now if contracts.names_today(text) and weighing.moves_switch(text) else day
    is_short = len(split(fold(text))) <= _WORDS_OF_A_CHANGE
    if "?" in text or not (weighing.prefers(text) or (day and is_short)):
        return False
    rest = weighing.without_rejected(dated.rest if dated else text)
    plan = None if any(word[0].isdigit() for word in split(rest)) else plan_named(turn, rest)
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
    speak_of(turn, plan)
    is_new = is_taken and not turn.account.holding(plan.id)
    turn.hand_over("plan.when" if is_new else "plan.show", plan.id)
    return True


@feature.text()
def _ordered(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A plan that is ordered does not run yet, so its day is asked for."""
    if not (_applies(turn) and contracts.has_ordered(text)) or read_dated(text, turn.now):
        return False
    if meaning.amount or not (plan := plan_named(turn, text)):
        return False
    turn.dialogue.move_on()
    turn.hand_over("plan.when", plan.id)
    return True


@feature.text()
def _corrects_the_next(turn: Turn, text: str, meaning: Meaning) -> bool:
    """New figures change the plan that is noted, and a question of credit looks to its day."""
    if not (_applies(turn) and (planned := (ahead := ahead_of(turn.sim)).plan)):
        return False
    if weighing.asks_if_credit_covers(text) and turn.account.prepaid and not ahead.is_move:
        turn.dialogue.move_on()
        turn.act_on(Meaning(Intent.FORECAST, until=ahead.starts, whose=meaning.whose))
        return True
    if not weighing.states_what_it_has(text) or plan_named(turn, text) != planned:
        return False
    said = read_statement(text, turn.now)
    if not (said.kb or said.fee) or read_dated(text, turn.now):
        return False
    figures = Offer(kb=said.kb, fee=said.fee)
    if row := turn.account.catalog.market.offers.get(planned.id):
        drafts.show(turn, Draft(Purpose.OFFER, (row, figures), starts=ahead.starts))
    else:
        drafts.show(turn, Draft(Purpose.AMENDMENT, (figures,), planned.id))
    return True


@feature.text()
def _about_that_one(turn: Turn, text: str, _: Meaning) -> bool:
    """Straight after a plan was shown, "it" is that plan, and a need is held against it."""
    plan = spoken_of(turn)
    shown = answers.unpacked(sums.last_arguments(turn, "advise.sums")).offer
    if _applies(turn) and shown and weighing.states_need(text):
        turn.dialogue.move_on()
        turn.act_on(Meaning(Intent.USUAL_USAGE, profile=read_profile(text)))
        return True
    if not (_applies(turn) and plan and weighing.asks_of_its_terms(text)):
        return False
    turn.dialogue.move_on()
    turn.say("other_plans.terms", plan=plan, offer=turn.account.catalog.offer_of(plan.id))
    return True
