"""Questions about a plan that is not held, and offers that a message describes."""

import re
from dataclasses import replace

from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.sentences import free_text
from bot.chat.steps import drafts, saving, sums
from bot.chat.steps.advising import answers
from bot.chat.steps.advising.named_plans import (
    WHICH,
    has_only_their_figures,
    last_shown,
    one_of,
    plan_named,
    speak_of,
    that_one,
)
from bot.chat.steps.drafts import Draft, Purpose
from bot.chat.steps.own_products import card_of, text_after
from bot.chat.steps.usage import read_cost_question
from bot.chat.turn import Turn, Unclear
from bot.services.advice import market, quotes, usual
from bot.services.advice.ahead import ahead_of
from bot.services.sims.owners import names_own_thing
from bot.services.tariffs.brands import named_brand, names_another_brand, offers_named
from bot.services.tariffs.statements import read_statement, without_filler
from bot.words import Intent, Meaning, Topic, read_profile
from bot.words.messages.lexicon import GRAMMAR
from bot.words.own import weighing
from bot.words.subjects.days import read_dated
from bot.words.values.text import split
from engine.account.replay import open_account
from engine.account.roaming import outside_eu
from engine.advice.usage.log import Family
from engine.offers.offer import Offer, stated
from engine.records import Kind, Record
from engine.tariffs.model import Product
from engine.tariffs.own_file import OFFER, Edit
from engine.times import NEVER

feature = Feature("other_plans", HelpPage.ACCOUNT, leads=True)
_WORDS_OF_A_NAME = 6


@feature.text(needs=Needs.PLAN)
def _offer_in_words(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A brand, a fee and what it includes are an offer, whatever else their parts look like."""
    if meaning.whose or not any(map(str.isdigit, text)):
        return False
    said = weighing.presents_an_offer(text) and without_filler(read_statement(text, turn.now))
    if said and names_another_brand(said.provider or text, turn.account):
        if not (said.fee and said.includes_something) or read_dated(text, turn.now):
            return False
        saving.submit(turn, Draft(Purpose.OFFER, (said,)))
        return True
    offers = offers_named(text, turn.account) if weighing.says_included(text) else []
    country, count = next(iter(read_profile(text).abroad), ("", None)) if offers else ("", None)
    if not count or read_statement(text, turn.now).fee or not (own := one_of(turn, offers)):
        return False
    minutes = Offer(abroad_minutes=count, abroad_countries=(country,))
    saving.save(turn, Draft(Purpose.AMENDMENT, (minutes,), own.id))
    return True


@feature.text(weighing.objects, needs=Needs.PLAN)
def _objected(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Straight after an offer was weighed, "no, it has 50 GB" is about it and not the usage."""
    scope = answers.unpacked(sums.last_arguments(turn, "advise.sums"))
    shown = [p.id for p in last_shown(turn, is_fresh=True) if p.id.startswith(OFFER)]
    if shown != [scope.offer] or scope.stated_data or meaning.whose:
        return False
    said = replace(without_filler(read_statement(text, turn.now)), name=None)
    if said.provider or not said.includes_something:
        return False
    before = turn.account.catalog.offer_of(shown[0]) or Offer()
    if all(getattr(before, name) == value for name, value in stated(said).items()):
        saving.compare(turn, shown[0])
    else:
        drafts.show(turn, Draft(Purpose.AMENDMENT, (said,), shown[0]))
    return True


@feature.text(weighing.asks_if_it_works, needs=Needs.PLAN)
def _works_abroad(turn: Turn, text: str, meaning: Meaning) -> bool:
    """Straight after another plan was shown, "does it work in Switzerland?" is about that."""
    shown, country = last_shown(turn, is_fresh=True), meaning.usage.in_country
    is_that_one = len(shown) == 1 and weighing.points_back(text) and not names_own_thing(text)
    plan = country and (plan_named(turn, text) or (shown[0] if is_that_one else None))
    if plan and country:
        is_eu = not outside_eu(turn.account.catalog, [country])
        turn.say("other_plans.stay", plan=plan, country=country, is_eu=is_eu)
    return bool(plan)


@feature.text(needs=Needs.PLAN)
def _weighed(turn: Turn, text: str, meaning: Meaning) -> bool:
    """It is held against the user's own or the other one named, and not ranked with the market."""
    weighs = weighing.weighs(text)
    if meaning.choices[1:] or meaning.topic in (Topic.SWITCH_DAY, Topic.STEPS, Topic.WITHDRAWAL):
        return False
    pair = _pair(turn, text) if weighs or weighing.sets_against(text) else None
    if pair and has_only_their_figures(turn, text, *pair):
        answers.show_pair(turn, *pair)
        return True
    # "I mean the offer for 19.99" recalls one, and describes none.
    is_known = weighing.names_an_offer(text) or last_shown(turn, is_fresh=True)
    weighs = weighs or bool(is_known and weighing.recalls(text))
    if not (weighs or weighing.asks_for_details(text)):
        return False
    plan, brand = plan_named(turn, text), named_brand(text, turn.account.catalog.market)
    if brand and not (plan or brand.rows or weighs) and len(split(text)) <= _WORDS_OF_A_NAME:
        # The table has no plans of that brand, so its offer is asked for.
        if not names_another_brand(text, turn.account):
            return False
        turn.hand_over("compare", brand.brand)
        return True
    if not plan or not has_only_their_figures(turn, text, plan):
        return False
    turn.hand_over("advise.compare" if weighs else "plan.show", plan.id)
    return True


@feature.answer(WHICH)
def _picked(turn: Turn, answer: str, about: tuple[str, list[str]]) -> None:
    """A typed answer counts if it has words or figures of one plan's card alone."""
    (text, keys), said = about, {*split(answer)} - GRAMMAR
    keys = [key for key in keys if turn.account.offered(key)]
    fits = {key: len(said & {*split(card_of(turn, key, "figures"))}) for key in keys}
    best = [answer] if answer in keys else [key for key in keys if fits[key] == max(fits.values())]
    if len(best) != 1:
        raise Unclear
    speak_of(turn, best[0])
    turn.text = text
    free_text.respond(turn, text)


def _pair(turn: Turn, text: str) -> tuple[Product, Product] | None:
    """A side without a name, such as "that", is the plan on the screen."""
    if len(sides := weighing.sides_of(text)) != 2:
        return None
    named = [plan_named(turn, s.rpartition(", ")[2]) or plan_named(turn, s) for s in sides]
    shown = [plan for plan in last_shown(turn, is_fresh=True) if plan not in named]
    back = [len(shown) == 1 and (weighing.points_back(s) or weighing.recalls(s)) for s in sides]
    one, other = (
        plan or (shown[0] if is_back else None) for plan, is_back in zip(named, back, strict=True)
    )
    return (one, other) if one and other and one.id != other.id else None


@feature.text(weighing.asks_if_enough, needs=Needs.PLAN)
def _is_it_enough(turn: Turn, text: str, _: Meaning) -> bool:
    is_that_one = re.match(r"(?i)\W*(?:und |and )?(?:reicht der|is that one)\b(?! \w{5})", text)
    if not (plan := plan_named(turn, text) or (that_one(turn) if is_that_one else None)):
        return False
    speak_of(turn, plan.id)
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


@feature.text(weighing.asks_price_on_a_plan, needs=Needs.PLAN)
def _price_there(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A price "with Penny" or "on my new plan" is not one of the present plan."""
    is_read = meaning.intent == Intent.COST
    asked = meaning if is_read else read_cost_question(turn.account, text, turn.now)
    usage = quotes.with_kind(asked.usage)
    is_use = usage.kind not in (None, Kind.SERVICE) or usage.to_country or usage.in_country
    if not is_use or usage.network or not (plan := plan_named(turn, text)):
        return False
    there = open_account(turn.account.catalog, plan.id, turn.now)
    if usage.kind in (None, Kind.DATA) and usage.in_country and not usage.kb:
        return _works_abroad(turn, text, replace(asked, usage=usage))
    usage, _ = quotes.with_duration(there, replace(usage, kind=usage.kind or Kind.CALL))
    found = max(quotes.quotes(there, usage), key=lambda each: (each.total is None, each.total or 0))
    turn.say("other_plans.price", plan=plan, quote=found, catalog=there.catalog)
    return True


@feature.text(needs=Needs.PLAN)
def _by_its_place(turn: Turn, text: str, _: Meaning) -> bool:
    ranked = turn.dialogue.recall(answers.RANKED) or []
    place, is_taken = weighing.place_named(text) or (len(ranked), False)
    plan = turn.account.offered(ranked[place]) if place < len(ranked) else None
    if turn.dialogue.expects_text or not plan:
        return False
    speak_of(turn, plan.id)
    is_new = is_taken and not turn.account.holding(plan.id)
    turn.hand_over("plan.when" if is_new else "plan.show", plan.id)
    return True


@feature.text(needs=Needs.PLAN)
def _about_that_one(turn: Turn, text: str, _: Meaning) -> bool:
    """Straight after a plan was shown, "it" is that plan, and a need is held against it."""
    shown = answers.unpacked(sums.last_arguments(turn, "advise.sums")).offer
    if shown and weighing.states_need(text):
        turn.act_on(Meaning(Intent.USUAL_USAGE, profile=read_profile(text)))
        return True
    if not (weighing.asks_of_its_terms(text) and (plan := that_one(turn))):
        return False
    turn.say("other_plans.terms", plan=plan, offer=turn.account.catalog.offer_of(plan.id))
    return True


@feature.text(weighing.refuses, needs=Needs.PLAN)
def _refused(turn: Turn, text: str, _: Meaning) -> bool:
    """An offer that is turned down is dropped. Whatever else the message says is read as well."""
    shown = answers.unpacked(sums.last_arguments(turn, "advise.sums")).offer or ""
    is_open = shown.startswith(OFFER) and not turn.account.holding(shown)
    if not (is_open and (offer := turn.account.offered(shown))):
        return False
    if ahead_of(turn.sim).plan == offer:
        return False
    turn.message_id = 0
    turn.enter(Record(turn.now, Kind.TARIFF, item=text_after(turn, turn.account, Edit(shown))))
    is_all = len(split(text)) <= 3
    turn.say("other_plans.dropped", [turn.undo_button()] if is_all else [], plan=offer)
    return is_all
