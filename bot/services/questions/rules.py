"""A plan's rules, found by pricing samples on a copy of the account in the state asked about."""

from datetime import timedelta
from typing import NamedTuple

from bot.services.advice import quotes
from bot.services.advice.quotes import Quote
from bot.words import Usage
from engine.account import debits
from engine.account.state import Account
from engine.account.subscription import REFILLS, Standing, Subscription
from engine.advice.forecast import rehearsal
from engine.advice.usage.log import country_called
from engine.offers.offer import brand_key
from engine.rating.routes import RouteRow
from engine.records import HOME, TIMED_KINDS, UNDIALLED_KINDS, Kind, Record
from engine.tariffs.model import Product, Status
from engine.tariffs.quantities import Measure
from engine.tariffs.schema import Network, Retry
from engine.times import add_days, local, midnight

# A call that has just begun its second minute shows what an increment does.
EXAMPLE_SECONDS = 61
_SERVICE_NUMBER = "01805123456"
_NOON, _NIGHT = 12 * 3600, 22 * 3600
_PORTING_ITEM = "port-out"


class Billing(NamedTuple):
    """The steps in which a kind of usage is counted."""

    record: Record
    row: RouteRow
    # It costs nothing and uses nothing up, so the steps do not matter.
    is_flat: bool
    example_billed: int


class Debit(NamedTuple):
    held: Subscription
    retry: Retry


def sample(account: Account, kind: Kind, country: str = HOME) -> Record:
    """A minute, an SMS or a megabyte. What is dialled is a German mobile."""
    number = "" if kind in UNDIALLED_KINDS else "mobile"
    seconds, kb = 60 if kind in TIMED_KINDS else 0, 1024 if kind == Kind.DATA else 0
    return Record(account.now, kind, number, seconds, kb, country=country)


def samples(account: Account, country: str = HOME) -> list[Record]:
    """The everyday uses of this kind of line; abroad, being called is one of them."""
    if account.plan.product.line == "fixed":
        call = sample(account, Kind.CALL)
        return [call._replace(number="landline"), call]
    kinds = (Kind.CALL, *([Kind.CALL_IN] if country != HOME else []), Kind.SMS, Kind.DATA)
    return [sample(account, kind, country) for kind in kinds]


def billing(account: Account, record: Record) -> Billing | None:
    """None if the tariff has no price for such a record, or charges it by the piece."""
    fresh = account.unused_copy()
    rule = quotes.quote(fresh, record).charge.rule
    row = next((row for row in fresh.route(record).steps if row.rule is rule), None)
    if not row or not row.rule.price or row.rule.measure not in (Measure.SECONDS, Measure.KB):
        return None
    is_flat = row.rule.free and not row.rule.allowance
    return Billing(record, row, is_flat, row.increment.billed(EXAMPLE_SECONDS))


def recurring_debits(account: Account) -> list[Debit]:
    """The products whose fee an empty balance would miss, with what the provider does then."""
    paying = (h for h in account.held if h.product.cycle and h.product.fee and h.product.fee.amount)
    return [Debit(held, debits.policy(held)) for held in paying]


def prices_while_unpaid(account: Account) -> list[Quote]:
    copy = account.unused_copy()
    for debit in recurring_debits(copy):
        debit.held.status = Standing.UNPAID
    copy.rearrange()
    return [quotes.quote(copy, record) for record in samples(account)]


def _used_up(account: Account) -> Account:
    spent = account.unused_copy()
    for held in spent.held:
        if held.product.auto_refill:
            held.tally(REFILLS, held.product.auto_refill.times)
        for name, allowance in held.product.allowances.items():
            if not allowance.tier:
                held.take(name, held.left(name, spent.now), spent.now)
    return spent


def beyond_minutes_abroad(account: Account, found: list[Quote]) -> list[Quote]:
    """The last of these calls abroad once more, after the included minutes that made it free."""
    last = found[-1]
    is_included = any(part.role == "allowance" for part in last.charge.parts)
    is_abroad = last.record.kind == Kind.CALL and country_called(last.record) != HOME
    return [quotes.quote(_used_up(account), last.record)] if is_included and is_abroad else []


def minute_prices(account: Account, country: str) -> list[int]:
    """The known prices of a minute to a country after any included ones, the lowest first."""
    found = quotes.quotes(_used_up(account), Usage(Kind.CALL, to_country=country, seconds=60))
    known = (each for each in found if not any(part.rule.at_most for part in each.charge.parts))
    return sorted({each.total for each in known if each.total is not None})


def prices_when_used_up(account: Account, kind: str | None) -> list[Quote]:
    """Prices after every allowance and automatic refill, for the samples that drew on one."""
    fresh, spent = account.unused_copy(), _used_up(account)
    offers = filter(None, (account.catalog.offer_of(held.product.id) for held in account.held))
    called = [country for offer in offers for country in offer.abroad_countries if country != "EU"]
    abroad = [sample(account, Kind.CALL)._replace(number=f"mobile:{each}") for each in called[:1]]
    asked = [record for record in (*abroad, *samples(account)) if kind in (None, record.kind)]
    limited = (r for r in asked if any(row.rule.allowance for row in fresh.route(r).steps))
    return [quotes.quote(spent, record) for record in limited]


def refills_on_offer(account: Account) -> list[Product]:
    """The add-ons that give more volume to something that the user holds."""
    held = {held.product.id for held in account.held}
    offered = account.catalog.options_for(account.plan.product)
    return [option for option in offered if option.refill and held.intersection(option.requires)]


def prices_abroad(account: Account, country: str) -> list[Quote]:
    return [quotes.quote(account.unused_copy(), record) for record in samples(account, country)]


def prices_by_destination(account: Account, kind: Kind | None, country: str) -> list[Quote]:
    """A minute or an SMS to each sort of number, while nothing of the allowance is used."""
    call, sms = sample(account, Kind.CALL), sample(account, Kind.SMS)
    numbers = ("landline", "mobile", _SERVICE_NUMBER, f"mobile:{country}")
    calls = [call._replace(number=number) for number in numbers]
    messages = [sms, sms._replace(number=numbers[-1])]
    asked = messages if kind == Kind.SMS else calls if kind == Kind.CALL else calls + messages
    return [quotes.quote(account.unused_copy(), record) for record in asked]


def prices_by_hour(account: Account, kind: Kind) -> list[Quote]:
    """Home prices on a weekday's noon and night and on a Sunday; only one if they are the same."""
    today = local(account.now).date()
    monday = midnight(today + timedelta(7 - today.weekday()))
    times = (monday + _NOON, monday + _NIGHT, add_days(monday, 6) + _NOON)
    record = sample(account, kind)
    asked = [record._replace(number="landline"), record] if kind == Kind.CALL else [record]
    # A rehearsal pays its fees, so that a renewal in that week changes nothing.
    rows = [[quotes.quote(rehearsal(account), r._replace(time=t)) for t in times] for r in asked]
    varying = [row for row in rows if not all(row[0].same_as(each) for each in row)]
    return varying[0] if varying else rows[0][:1]


def zone_of(call: Quote) -> str | None:
    """The number of the zone that the price list puts the place of this call in, if it has one."""
    rules = (*call.charge.via, *filter(None, [call.charge.rule]))
    areas = (area for rule in rules for area in rule.match.in_areas if area.system)
    return next((a.name for a in areas if a.hosts(call.record.country) and a.name.isdigit()), None)


def holds_only_at_home(account: Account, abroad: list[Quote], kind: str | None) -> bool:
    """Whether all that is included of this kind, or of any, costs money in these quotes."""
    fresh = account.unused_copy()
    asked = (q for q in abroad if kind in (None, q.record.kind) and q.record.kind != Kind.CALL_IN)
    included = [q for q in asked if _is_included(fresh, q.record.kind)]
    return bool(included) and all(q.total or q.charge.status == Status.BLOCKED for q in included)


def _is_included(account: Account, kind: Kind) -> bool:
    at_home = quotes.quote(account, sample(account, kind))
    return at_home.total == 0 and at_home.charge.status == Status.OK


def network_of(account: Account) -> Network | None:
    """The network that carries the plan: the one in its offer, or that of its provider."""
    plan, networks = account.plan.product, account.catalog.networks
    offer, brand = account.catalog.offer_of(plan.id), brand_key(plan.provider)
    own = next((key for key, each in networks.items() if brand_key(each.name.de) == brand), "")
    listed = account.catalog.market.offers.values()
    of_brand = {row.network or "" for row in listed if brand_key(row.provider or "") == brand}
    only = of_brand.pop() if len(of_brand) == 1 else ""
    network = networks.get((offer and offer.network) or only or own)
    return networks[network.on] if network and network.on else network


def porting_fee(account: Account) -> Quote | None:
    """What the price list asks for taking the number to another provider, if it names that."""
    quote = quotes.quote(account, Record(account.now, Kind.SERVICE, item=_PORTING_ITEM))
    return quote if quote.total else None
