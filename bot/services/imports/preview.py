"""What importing a file would do, and how its amounts compare with the price list."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import merge

from bot.services.imports.importing import Addition, addition_of, as_facts, is_export, usable_rows
from bot.services.imports.objection import Objection, objection_to
from bot.services.ledger.replaying import BY_ORDER
from bot.services.ledger.settling import Readings
from bot.services.ledger.sim import Sim
from bot.services.ledger.versioned import VersionedAccount
from engine.account.fold import step
from engine.account.replay import open_account
from engine.advice.customer import booked_options
from engine.rating.bill_check import Difference, check_bill
from engine.rating.charge import Charge, Reason
from engine.readers.choices import Choices
from engine.readers.reader import read_usage
from engine.readers.usage_file import Format, UsageFile
from engine.records import EVENT_KINDS, USAGE_KINDS, Kind, Record
from engine.times import month_start

_DIFFERENCES_MAX = 5000


@dataclass(frozen=True)
class BillCheck:
    # The first of `count` items that differ from the price list, each with its line.
    differences: list[tuple[int, Difference]]
    count: int
    excess: int
    # How many amounts could be compared at all.
    compared: int
    objection: Objection | None


@dataclass(frozen=True)
class Preview:
    file: UsageFile  # without its records
    first: int
    last: int
    usage: Counter[Kind]
    events: int
    new: int
    known: int
    future: int
    # Known records that take the bill's figures, and how much more they then cost.
    corrected: int
    corrected_by: int
    # New usage that informs advice only: from before the plan's start or the last reading.
    informs_only: int
    cost: int | None
    unpriced: int
    balance_after: int | None
    bill: BillCheck | None
    # A router's calls would be charged to a mobile plan.
    is_other_line: bool


def preview_of(sim: Sim, data: bytes, choices: Choices) -> Preview:
    file, account = read_usage(data, choices), sim.account
    rows = usable_rows(sim, file)
    records = [record for _, record in rows]
    addition, charges = addition_of(sim, records, is_bill=file.is_bill), _price(sim, records)
    state = addition.rebuilt and addition.rebuilt.state
    after = VersionedAccount.load(sim.versions, state).account if state else account
    added = [] if is_export(records) else [r for r in addition.new if r.kind in USAGE_KINDS]
    future = len(file.records) - len(records)
    file.records.clear()
    file.lines.clear()
    is_mobile = bool(account.held) and account.plan.product.line == "mobile"
    return Preview(
        file,
        first=records[0].time if records else 0,
        last=records[-1].time if records else 0,
        usage=Counter(record.kind for record in records if record.kind in USAGE_KINDS),
        events=sum(record.kind in EVENT_KINDS for record in records),
        new=len(addition.new),
        known=len(records) - len(addition.new) - len(addition.replaced),
        future=future,
        corrected=len(addition.replaced),
        corrected_by=_corrected_by(sim, addition),
        informs_only=sum(r.settled or r.time < account.last_reading for r in added),
        cost=_total(charges) if charges else None,
        unpriced=sum(charge.cost is None for charge in charges),
        balance_after=after.balance
        if after.held and after.prepaid and after.balance_known
        else None,
        bill=_check(sim, rows, charges, file) if charges and file.is_bill else None,
        is_other_line=file.format is Format.FRITZBOX and is_mobile,
    )


def _total(charges: Sequence[Charge]) -> int:
    return sum(charge.cost or 0 for charge in charges)


def _check(
    sim: Sim, rows: list[tuple[int, Record]], charges: list[Charge], file: UsageFile
) -> BillCheck:
    records = [record for _, record in rows]
    differences = check_bill(records, charges, file.charged_step)
    pairs = zip(records, charges, strict=True)
    return BillCheck(
        [(rows[found.position][0], found) for found in differences[:_DIFFERENCES_MAX]],
        len(differences),
        sum(found.excess for found in differences),
        sum(record.charged is not None and charge.cost is not None for record, charge in pairs),
        objection_to(differences, records[-1].time, prepaid=sim.account.prepaid, now=sim.now),
    )


def _corrected_by(sim: Sim, addition: Addition) -> int:
    """The difference that the corrections make among all the known usage, within its allowances."""
    if not addition.replaced:
        return 0
    better = dict(zip((fact.key for fact in addition.replaced), addition.corrected, strict=True))
    known = [fact for fact in sim.facts.between() if fact.record.kind in USAGE_KINDS]
    before = _price(sim, [fact.record for fact in known])
    return _total(_price(sim, [better.get(f.key, f.record) for f in known])) - _total(before)


def _price(sim: Sim, records: Sequence[Record]) -> list[Charge]:
    """These records alone, on the plan of their time; earlier ones on the present plan."""
    account, has_own_plan = sim.account, is_export(records)
    if not records or not (account.held or has_own_plan):
        return []
    stored = () if has_own_plan else sim.facts.between()
    events = [fact for fact in stored if fact.record.kind not in USAGE_KINDS]
    versioned, early = VersionedAccount.load(sim.versions, None), None
    versioned.account.keeps_notices = False
    if account.held:
        options = [held.product.id for held in booked_options(account)]
        known = account.plan.product.settings
        settings = {key: value for key, value in account.settings.items() if key in known}
        start = month_start(records[0].time)
        early = open_account(account.catalog, account.plan.product.id, start, options, settings)
    charges, added = [], map(Readings(events).applied_to, as_facts(sim, records))
    for fact in merge(events, added, key=BY_ORDER):
        charge = versioned.apply(fact)
        if fact.entry > sim.last_entry:
            is_early = charge.reason == Reason.BEFORE_START
            charges.append(step(early, fact.record) if early and is_early else charge)
    return charges
