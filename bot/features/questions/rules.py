"""Questions about the rules of one's plan, answered from its tariff file."""

from dataclasses import replace

from bot.chat.buttons import Button, CommandButton
from bot.chat.feature import Feature, HelpPage
from bot.chat.steps.advising.named_plans import plan_named
from bot.chat.turn import Turn
from bot.services.advice import quotes
from bot.services.questions import rules
from bot.services.tariffs.brands import names_another_brand
from bot.words import Intent, Meaning, Usage
from bot.words.adverts.brands import find_brand
from bot.words.intent import Topic
from bot.words.meaning import ANY_FOREIGN
from engine.account.allowances import remainders
from engine.account.booking import earliest_end, last_notice_day, variant_for
from engine.account.contract import contract_of, payments
from engine.account.deadlines import price_rise
from engine.account.roaming import included_countries
from engine.advice.add_ons import is_free, volume_of
from engine.offers.offer import brand_key
from engine.records import HOME, TIMED_KINDS, Kind
from engine.times import local

feature = Feature("rules", HelpPage.PLAN)
# Stands for abroad where a plan has no roaming at home prices and no country was named.
_EXAMPLE_COUNTRY = "ES"
_ON_THE_MENU = (
    *(Topic.INCREMENT, Topic.NOTICE, Topic.ROLLOVER),
    *(Topic.NO_MONEY, Topic.NO_VOLUME, Topic.ABROAD),
)
# Asked of another brand, these are not answered from the user's plan.
_OF_ONE_PLAN = (Topic.REFILL, Topic.ROLLOVER, Topic.NO_VOLUME, Topic.CYCLE)
_COMMANDS = {
    Topic.DEVICE: "phone.show",
    Topic.BREAK_EVEN: "advise.break_even",
    Topic.OWED: "bills.owed",
    Topic.PAYOUT: "credit.payout",
}
_ON_A_CARD = (None, *_ON_THE_MENU, Topic.CYCLE, Topic.COVERAGE, Topic.OTHER)


@feature.intent(Intent.RULE)
def _asked(turn: Turn, meaning: Meaning) -> None:
    usage, account = meaning.usage, turn.account
    if meaning.doubts:
        raise turn.stop("past.doubts", doubts=meaning.doubts[:3])
    if meaning.topic in _OF_ONE_PLAN and names_another_brand(turn.text, account):
        plan = plan_named(turn, turn.text)
        return (
            turn.hand_over("plan.show", plan.id) if plan else turn.hand_over("plan.find", turn.text)
        )
    country = usage.in_country or usage.to_country
    if meaning.topic == Topic.ABROAD and country and names_another_brand(turn.text, account):
        buttons: list[Button] = [turn.button("advice.compare", "compare")]
        raise turn.stop(
            "weighing.abroad", buttons, countries=[country], brand=find_brand(turn.text)
        )
    if usage.item and not account.holding(usage.item) and meaning.topic in _ON_A_CARD:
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
        case Topic.REFILL:
            _refill(turn)
        case Topic.CYCLE:
            _cycle(turn, usage.item)
        case Topic.COVERAGE:
            _coverage(turn, usage.kind)
        case Topic.HOURS:
            _hours(turn, usage)
        case Topic.OTHER:
            buttons = [turn.button("rules.plan", f"plan.show {turn.account.plan.product.id}")]
            turn.say("rules.not_known", buttons, plan=turn.account.plan.product)
        case Topic.LOST:
            turn.say("rules.lost")
        case Topic.NETWORK:
            _network(turn)
        case Topic.LEAD_TIME:
            _lead_time(turn, usage.item)
        case Topic.CHANGE:
            buttons = [turn.button("contract.compare", "advise")]
            turn.say("leaving.change", buttons, account=turn.account)
        case Topic.PORTING:
            turn.say("leaving.porting", fee=rules.porting_fee(turn.account))
        case Topic.EARLY_EXIT | Topic.SPECIAL_RIGHT:
            _leaving(turn, topic)
        case _:
            turn.hand_over(_COMMANDS.get(topic, "notice.explain"), topic)


def _increment(turn: Turn, usage: Usage) -> None:
    account = turn.account
    # The answer names the country that stands for "abroad".
    if usage.to_country == ANY_FOREIGN:
        usage = replace(usage, to_country=_EXAMPLE_COUNTRY)
    if usage.in_country == ANY_FOREIGN:
        usage = replace(usage, in_country=_EXAMPLE_COUNTRY)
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
    # A question about a country's zone is not answered with "no".
    says_no = (usage.kind or not country) and rules.holds_only_at_home(account, prices, usage.kind)
    return turn.say(
        "rules.abroad", buttons, prices=prices, account=account, says_no=says_no, **values
    )


def _refill(turn: Turn) -> None:
    account = turn.account
    refills = sorted(rules.refills_on_offer(account), key=lambda option: not is_free(option))
    forms = [variant_for(account, option, HOME) or option for option in refills]
    paid = (option for option in refills if not is_free(option))
    buttons = [CommandButton(turn.name(option), f"option.show {option.id}") for option in paid]
    if not refills:
        buttons.append(turn.button("options.options", "options"))
    offers = [(form, volume_of(form, HOME), is_free(form)) for form in forms]
    turn.say("rules.refill", buttons, offers=offers)


def _cycle(turn: Turn, item: str | None) -> None:
    cyclic = [held for held in turn.account.held if held.product.cycle and held.in_force]
    named = [held for held in cyclic if held.product.id == item]
    turn.say("rules.cycle", cyclic=named or cyclic, account=turn.account)


def _coverage(turn: Turn, kind: Kind | None) -> None:
    prices = rules.prices_by_destination(turn.account, kind, _EXAMPLE_COUNTRY)
    free, paid = [q for q in prices if q.total == 0], [q for q in prices if q.total != 0]
    turn.say("rules.coverage", prices=prices, free=free, paid=paid, account=turn.account)


def _hours(turn: Turn, usage: Usage) -> None:
    prices = rules.prices_by_hour(turn.account, usage.kind or Kind.CALL)
    turn.say("rules.hours", prices=prices, account=turn.account)


def _network(turn: Turn) -> None:
    account, brand = turn.account, find_brand(turn.text)
    if brand and brand_key(brand) != brand_key(account.plan.product.provider):
        raise turn.stop("rules.network_of_another", brand=brand)
    network = rules.network_of(account)
    today = account.catalog.networks.get(network.merged_into or "") if network else None
    turn.say("rules.network", plan=account.plan.product, network=network, today=today)


def _lead_time(turn: Turn, item: str | None) -> None:
    """Without a name, the answer is about the options that do not hold at once."""
    catalog = turn.account.catalog
    named = catalog.find(item or "")
    offered = [o for o in catalog.options_for(turn.account.plan.product) if o.starts_after]
    needed = [o for o in offered if named and o.id in named.requires]
    options = [named, *needed] if named else offered
    buttons = [CommandButton(turn.name(option), f"option.show {option.id}") for option in options]
    turn.say("rules.lead_time", buttons, options=options)


def _leaving(turn: Turn, topic: Topic) -> None:
    account, contract = turn.account, contract_of(turn.account)
    if not (contract and contract.term_end and local(turn.now).date() <= contract.term_end):
        # Nobody needs a special way out of what ends with a month's notice.
        return turn.hand_over("contract")
    values = {
        "contract": contract if contract.is_dated else None,
        "due": payments(account, contract),
    }
    buttons = [turn.button("leaving.contract", "contract")]
    if price_rise(account):
        buttons.insert(0, turn.button("notice.rise_letter", "notice.rise_letter"))
    return turn.say(f"leaving.{topic}", buttons, **values)
