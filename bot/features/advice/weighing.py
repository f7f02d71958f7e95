"""Questions beside the ranking: the usage behind it, or what it cannot tell."""

from dataclasses import replace

from bot.chat import requests
from bot.chat.buttons import CommandButton
from bot.chat.feature import Feature, HelpPage, Needs
from bot.chat.steps.advising import answers
from bot.chat.steps.advising.named_plans import last_shown
from bot.chat.turn import Turn
from bot.services.advice import market, usual
from bot.services.ranking.scope import plans_of, year_packages
from bot.services.tariffs.brands import named_brand, names_another_brand, offers_named
from bot.words import Intent, Meaning, Profile, Wishes, is_change, read_profile, read_wishes
from bot.words.own import weighing
from bot.words.subjects.phrases import names_year_package
from engine.times import NEVER

feature = Feature("weighing", HelpPage.ADVICE, leads=True)


@feature.text(names_year_package)
def _about_year_packages(turn: Turn, _text: str, meaning: Meaning) -> bool:
    is_open = meaning.intent == Intent.ADVISE and not (meaning.usage.item or meaning.choices)
    if not is_open:
        return False
    account = turn.sim.account
    plans = year_packages(account, plans_of(account, meaning.name))
    requests.act(turn, replace(meaning, choices=plans))
    return True


@feature.text(weighing.asks_for_usage_on_record, needs=Needs.PLAN)
def _usage_on_record(turn: Turn, _text: str, _: Meaning) -> bool:
    usage = usual.usual(turn.sim, usual.QUICK_FACTS_MAX)
    buttons = [turn.button("advice.other_usage", "advise.ask +:")]
    turn.say("weighing.usage", buttons, usage=usage)
    return True


@feature.text(weighing.is_need_of_one_month, needs=Needs.PLAN)
def _need_of_one_month(turn: Turn, text: str, meaning: Meaning) -> bool:
    """It must not become the usual usage, on which estimates rest."""
    account = turn.sim.account
    # In "I use 10 GB, but in March I'll need 30", the month's figure is that of its own clause.
    clauses = (each for each in text.split(",") if weighing.is_need_of_one_month(each))
    profile = next((p for p in map(read_profile, clauses) if p.kb), read_profile(text))
    if not profile.kb or profile.trips or profile.abroad or meaning.usage.in_country:
        return False
    has = market.monthly_volume(account.plan.product)
    label = turn.texts.plain("weighing.always", kb=profile.kb)
    buttons = [
        turn.button("options.options", "options"),
        CommandButton(label, f"advise {profile.kb // 1024} MB"),
    ]
    lacks = 0 if has == NEVER else max(0, profile.kb - has)
    turn.say("weighing.one_month", buttons, kb=profile.kb, lacks=lacks)
    return True


@feature.text(needs=Needs.PLAN)
def _market_abroad(turn: Turn, text: str, meaning: Meaning) -> bool:
    """The market table has no prices for other countries, and one's own are not another's."""
    account, seeks = turn.sim.account, weighing.seeks_plan_that_includes(text)
    is_price = meaning.intent == Intent.COST and not meaning.usage.network
    if not (seeks or is_price or "?" in text):
        return False
    profile = read_profile(text)
    countries = [c for c, _ in (*profile.trips, *profile.abroad)]
    named = named_brand(text, account.catalog.market) if countries else None
    if not (countries and (seeks or (named and names_another_brand(text, account)))):
        return False
    if named and not seeks:
        shown = last_shown(turn, brand=named.brand)
        is_ranked = any(plan.id in account.catalog.market.offers for plan in shown)
        is_unknown = not (named.rows or offers_named(text, account) or meaning.amount)
        has_figures = any(map(str.isdigit, text)) and not is_price
        if not (is_ranked or (is_unknown and not has_figures) or (is_price and named.rows)):
            return False
    brand = named.brand if named and not seeks else None
    buttons = [turn.button("advice.compare", f"compare {brand or ''}".strip())]
    turn.say("weighing.abroad", buttons, countries=countries, brand=brand)
    return True


@feature.text(intent=Intent.ADVISE)
def _advice_as_a_whole(turn: Turn, text: str, meaning: Meaning) -> bool:
    """A wish or "I need no internet" beside the question belongs to it, wherever it was cut."""
    wishes, profile = read_wishes(text, answers.network_names(turn)), read_profile(text)
    parts = requests.read(turn, text)[1:] if wishes not in (Wishes(), meaning.wishes) else []
    has_wish = parts and not any(part.sure and is_change(part.best) for part in parts)
    is_open = meaning.profile == Profile() and not meaning.whose
    if not (has_wish or (is_open and (profile.kb == 0 or profile.little_data))):
        return False
    requests.act(turn, replace(meaning, wishes=wishes, profile=profile))
    return True
