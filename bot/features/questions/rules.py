"""Questions about the rules of one's plan, answered from its tariff file."""

from dataclasses import replace
from typing import assert_never

from bot.chat.buttons import Button, CommandButton
from bot.chat.feature import Feature, HelpPage
from bot.chat.turn import Turn
from bot.services.advice import quotes
from bot.services.questions import rules
from bot.words import Intent, Meaning, Usage
from bot.words.intent import Topic
from engine.account.allowances import remainders
from engine.account.booking import earliest_end, last_notice_day
from engine.account.contract import contract_of
from engine.account.roaming import included_countries
from engine.records import HOME, TIMED_KINDS, Kind

feature = Feature("rules", HelpPage.PLAN)
# Stands for abroad where a plan has no roaming at home prices and no country was named.
_EXAMPLE_COUNTRY = "ES"
_ON_THE_MENU = (
    *(Topic.INCREMENT, Topic.NOTICE, Topic.ROLLOVER),
    *(Topic.NO_MONEY, Topic.NO_VOLUME, Topic.ABROAD),
)


@feature.intent(Intent.RULE)
def _asked(turn: Turn, meaning: Meaning) -> None:
    usage, account = meaning.usage, turn.account
    if meaning.doubts:
        raise turn.stop("past.doubts", doubts=meaning.doubts[:3])
    if usage.item and not account.holding(usage.item):
        named = account.catalog.find(usage.item)
        is_on_offer = named and (named.is_plan or named.offered_with(account.plan.product))
        if is_on_offer and meaning.topic != Topic.INCREMENT:
            # The answers here are about what the user has. Another product's terms are on its card.
            return turn.act_on(replace(meaning, intent=Intent.OPTIONS))
        usage = replace(usage, item=None)
    if not meaning.topic:
        buttons = [turn.button(f"rules.{topic}", f"rules.show {topic}") for topic in _ON_THE_MENU]
        return turn.say("rules.which", buttons)
    return _answer(turn, meaning.topic, usage)


@feature.command("rules.show")
def _tapped(turn: Turn, topic: str) -> None:
    _asked(turn, Meaning(Intent.RULE, topic=next((t for t in Topic if t == topic), None)))


def _answer(turn: Turn, topic: Topic, usage: Usage) -> None:
    match topic:
        case Topic.INCREMENT:
            _increment(turn, usage)
        case Topic.NOTICE:
            _notice(turn, usage.item)
        case Topic.ROLLOVER:
            _rollover(turn, usage.item)
        case Topic.NO_MONEY:
            _no_money(turn)
        case Topic.NO_VOLUME:
            _no_volume(turn, usage.kind)
        case Topic.ABROAD:
            _abroad(turn, usage)
        case _:
            assert_never(topic)


def _increment(turn: Turn, usage: Usage) -> None:
    account = turn.account
    if usage.kind == Kind.DATA:
        asked = [replace(usage, kb=1, item=None)]
    else:
        kind = usage.kind if usage.kind in TIMED_KINDS else Kind.CALL
        call = replace(usage, kind=kind, seconds=60, item=None)
        is_named = usage.number or usage.line or not quotes.needs_number(kind)
        asked = (
            [call] if is_named else [replace(call, line="landline"), replace(call, line="mobile")]
        )
    records = (quotes.as_record(each, account.now) for each in asked)
    found = [billing for record in records if (billing := rules.billing(account, record))]
    either_line = len(found) == 2 and len({(b.row.increment, b.is_flat) for b in found}) == 1
    turn.say(
        "rules.increment",
        billings=found[:1] if either_line else found,
        either_line=either_line,
        example=rules.EXAMPLE_SECONDS,
        account=account,
    )


def _notice(turn: Turn, item: str | None) -> None:
    account = turn.account
    options = [h for h in account.options if h.product.id == item or not (item or h.product.lasts)]
    if not options or (not item and contract_of(account)):
        return turn.hand_over("contract")
    ends = {h.product.id: earliest_end(h, account.now) for h in options}
    notice_by = {h.product.id: last_notice_day(h, account.now) for h in options}
    buttons = [CommandButton(turn.name(h.product), f"option.show {h.product.id}") for h in options]
    plan = None if item else account.plan.product
    values = {"options": options, "ends": ends, "notice_by": notice_by, "now": account.now}
    return turn.say("rules.notice", buttons, plan=plan, **values)


def _rollover(turn: Turn, item: str | None) -> None:
    account = turn.account
    included = [
        (held, allowance)
        for held in account.held
        if item in (None, held.product.id)
        for allowance in held.product.allowances.values()
        if not allowance.tier
    ]
    turn.say(
        "rules.rollover",
        kept=[pair for pair in included if pair[1].rollover],
        lost=[pair for pair in included if not pair[1].rollover],
        until=min((rest.until for rest in remainders(account)), default=None),
        account=account,
    )


def _no_money(turn: Turn) -> None:
    account = turn.account
    if not account.prepaid:
        raise turn.stop("refusals.postpaid", [turn.button("history.statement", "statement")])
    turn.say(
        "rules.no_money",
        [turn.button("forecast.forecast", "forecast")],
        debits=rules.recurring_debits(account),
        prices=rules.prices_while_unpaid(account),
        account=account,
    )


def _no_volume(turn: Turn, kind: str | None) -> None:
    account = turn.account
    with_data = kind in (None, Kind.DATA)
    refills = rules.refills_on_offer(account) if with_data else []
    turn.say(
        "rules.no_volume",
        [CommandButton(turn.name(option), f"option.show {option.id}") for option in refills],
        # Data first, since it is what runs out.
        prices=rules.prices_when_used_up(account, kind)[::-1],
        automatic=[held.product for held in account.held if held.product.auto_refill and with_data],
        refills=refills,
        account=account,
    )


def _abroad(turn: Turn, usage: Usage) -> None:
    account = turn.account
    country = None if usage.in_country == HOME else usage.in_country
    if not country and usage.to_country not in (None, HOME):
        # Whether minutes hold for calls to a country is answered by the price of such a call.
        return turn.act_on(Meaning(Intent.COST, replace(usage, item=None)))
    included = included_countries(account)
    if account.plan.product.line == "fixed" or (country in included if country else included):
        return turn.hand_over("roaming", country or "")
    place = country or _EXAMPLE_COUNTRY
    prices = rules.prices_abroad(account, place)
    buttons: list[Button] = [turn.button("roaming.trip", f"trip {country or ''}".strip())]
    values = {"country": place, "is_example": not country, "zone": rules.zone_of(prices[0])}
    return turn.say("rules.abroad", buttons, prices=prices, account=account, **values)
