"""Questions beside the ranking: about a plan that is named, the saving, or the usage behind it."""

from dataclasses import replace

from bot.chat import requests
from bot.chat.buttons import CommandButton
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps import advice as answers
from bot.chat.steps import saving, sums
from bot.chat.turn import Turn
from bot.services.advice import advising, market, usual
from bot.services.tariffs.brands import named_brand, names_another_brand, offer_named, row_by_name
from bot.words import Intent, Meaning, read_profile
from bot.words.messages import lexicon
from bot.words.own import weighing
from bot.words.subjects.phrases import names_year_package
from bot.words.values.text import fold, split
from engine.offers.offer import brand_key
from engine.records import HOME
from engine.times import NEVER

feature = Feature("weighing", HelpPage.ADVICE, leads=True)


@feature.text()
def _about_a_named_plan(turn: Turn, text: str, meaning: Meaning) -> bool:
    """It is held against the user's own, and not ranked with the market."""
    weighs = weighing.weighs(text)
    if turn.replaces or not (turn.sim.account.held and (weighs or weighing.asks_for_details(text))):
        return False
    has_figures = any(word[0].isdigit() for word in split(fold(text).replace("1&1", "")))
    if has_figures or meaning.choices[1:] or not (plan := _plan_named(turn, text)):
        return False
    turn.dialogue.move_on()
    if weighs:
        turn.dialogue.keep(saving.COMPARED, plan)
        turn.hand_over("advise.compare", plan)
    else:
        turn.hand_over("plan.show", plan)
    return True


def _plan_named(turn: Turn, text: str) -> str | None:
    """The one that the words fit; else the brand's plan that was last compared or ranked."""
    account, table = turn.account, turn.account.catalog.market
    if not (present := account.catalog.offer_of(account.plan.product.id)):
        return None
    named = named_brand(text, table)
    brand = named.brand if named else present.provider or ""
    rows = [table.offers[row] for row in table.brands.get(brand, ())]
    rows = [row for row in rows if (row.provider, row.name) != (present.provider, present.name)]
    size, said = weighing.size_named(text), split(fold(text))
    fitting = [row for row in rows if row == row_by_name(text, brand, table)]
    fitting = fitting or [row for row in rows if size in split(fold(row.name or ""))]
    fitting = [row for row in fitting if row.postpaid == present.postpaid] or fitting
    if not (named or fitting):
        # A name such as "CallYa" stands for its brand.
        firsts = ((row, split(fold(row.name or ""))[:1]) for row in table.offers.values())
        fitting = [row for row, first in firsts if {*first} & {*said} - lexicon.KNOWN]
    if len(fitting) == 1:
        return fitting[0].market_id
    if own := offer_named(text, account):
        return own.id
    if not named or not names_another_brand(text, account):
        return None
    recent = [turn.dialogue.recall(saving.COMPARED), *(turn.dialogue.recall(answers.RANKED) or ())]
    plans = (account.offered(key or "") for key in recent)
    known = (p.id for p in plans if p and brand_key(p.provider) == brand_key(brand))
    return next(known, named.rows[0] if len(named.rows) == 1 else None)


@feature.text()
def _about_year_packages(turn: Turn, text: str, meaning: Meaning) -> bool:
    is_open = meaning.intent == Intent.ADVISE and not (meaning.usage.item or meaning.choices)
    if takes := is_open and names_year_package(text) and not turn.replaces:
        account = turn.sim.account
        plans = advising.year_packages(account, advising.plans_of(account, meaning.name))
        turn.dialogue.move_on()
        requests.act(turn, replace(meaning, choices=plans))
    return takes


@feature.text()
def _what_is_saved(turn: Turn, text: str, _: Meaning) -> bool:
    if turn.replaces or not (turn.sim.account.held and weighing.asks_for_the_saving(text)):
        return False
    offer = answers.unpacked(sums.last_arguments(turn, "advise.sums")).offer
    turn.dialogue.move_on()
    turn.hand_over("advise.compare", offer) if offer else turn.act_on(Meaning(Intent.ADVISE))
    return True


@feature.text()
def _usage_on_record(turn: Turn, text: str, _: Meaning) -> bool:
    if takes := bool(turn.sim.account.held) and weighing.asks_for_usage_on_record(text):
        turn.dialogue.move_on()
        usage = usual.usual(turn.sim, usual.QUICK_FACTS_MAX)
        buttons = [turn.button("advice.other_usage", "advise.ask +:")]
        turn.say("weighing.usage", buttons, usage=usage)
    return takes


@feature.text()
def _need_of_one_month(turn: Turn, text: str, meaning: Meaning) -> bool:
    """It must not become the usual usage, on which estimates rest."""
    account = turn.sim.account
    if turn.replaces or not (account.held and weighing.is_need_of_one_month(text)):
        return False
    profile = read_profile(text)
    if not profile.kb or profile.trips or profile.abroad or meaning.usage.in_country:
        return False
    turn.dialogue.move_on()
    has = market.monthly_volume(account.plan.product)
    label = turn.texts.plain("weighing.always", kb=profile.kb)
    buttons = [
        turn.button("options.options", "options"),
        CommandButton(label, f"advise {profile.kb // 1024} MB"),
    ]
    lacks = 0 if has == NEVER else max(0, profile.kb - has)
    turn.say("weighing.one_month", buttons, kb=profile.kb, lacks=lacks)
    return True


@feature.text()
def _market_abroad(turn: Turn, text: str, meaning: Meaning) -> bool:
    """The market table has no prices for other countries."""
    account, profile = turn.sim.account, read_profile(text) if "?" in text else None
    seeks = weighing.seeks_plan_that_includes(text)
    if turn.replaces or not (account.held and (seeks or profile)):
        return False
    profile = profile or read_profile(text)
    country = next((c for c, _ in (*profile.trips, *profile.abroad) if c != HOME), None)
    named = named_brand(text, account.catalog.market) if country else None
    ranked = filter(None, map(account.offered, turn.dialogue.recall(answers.RANKED) or ()))
    is_ranked = named and any(brand_key(p.provider) == brand_key(named.brand) for p in ranked)
    if not country or not (seeks or (is_ranked and names_another_brand(text, account))):
        return False
    turn.dialogue.move_on()
    buttons = [turn.button("advice.compare", "compare")]
    turn.say("weighing.abroad", buttons, country=country, brand=None if seeks else named)
    return True
