"""Notices that look at the account as a whole. Each is given once per cause."""

from engine.account import debits
from engine.account.booking import earliest_end
from engine.account.state import Account, NoticeKind
from engine.account.subscription import Standing, Subscription
from engine.records import TIMED_KINDS, Kind, Record
from engine.tariffs.model import Product
from engine.times import DAY, NEVER, add_days, add_months, day_number

RENEWAL_WARNING_DAYS = 3
EXPIRY_WARNING_DAYS = 30
ALLOWANCE_LEVELS = (100, 80)


def renews_for_money(held: Subscription) -> bool:
    return held.status == Standing.PAID and held.end < held.stops and bool(held.next_debit)


def warning_times(account: Account) -> list[int]:
    """When a warning may fall due without anything else happening."""
    if not account.keeps_notices:
        return []
    times = [_review_time(held) for held in account.options]
    if account.can_run_short:
        renewing = filter(renews_for_money, account.held)
        times += (add_days(held.end, -RENEWAL_WARNING_DAYS) for held in renewing)
        if (expiry := sim_expiry(account)) != NEVER:
            times += (add_days(expiry, -EXPIRY_WARNING_DAYS), expiry)
    return [time for time in times if time > account.now]


def _review_time(held: Subscription) -> int:
    """A few days before notice must be given for the end of this period."""
    if not (renews_for_money(held) and held.product.advise and held.end - held.start > 7 * DAY):
        return 0
    term = held.product.term
    deadline = term.notice.after(held.end, -1) if term and term.notice else held.end
    return add_days(deadline, -RENEWAL_WARNING_DAYS)


def ask_for_reviews(account: Account) -> None:
    """A "review" asks the caller, who has the log, whether an option has paid for itself."""
    for held in account.options:
        if _review_time(held) == account.now and earliest_end(held, account.now) <= held.end:
            account.notify(NoticeKind.REVIEW, held.product, about=held.end)


def sim_expiry(account: Account) -> int:
    span = next((held.product.expires for held in account.held if held.product.expires), None)
    return span.after(account.last_topup) if span else NEVER


def auto_topup_product(account: Account) -> Product | None:
    return next((held.product for held in account.held if held.product.auto_topup), None)


def warn_of_expiry(account: Account) -> None:
    if (expiry := sim_expiry(account)) == NEVER:
        return
    if account.now == expiry:
        account.notify(NoticeKind.EXPIRED, account.plan.product, about=expiry)
    elif account.now == add_days(expiry, -EXPIRY_WARNING_DAYS):
        account.notify(NoticeKind.EXPIRING, account.plan.product, about=expiry)


def warn_of_renewals(account: Account) -> None:
    """A 24-hour option is always inside the window, so its warning comes one renewal ahead."""
    for held in account.held:
        if "short" in held.warned or not renews_for_money(held):
            continue
        if account.now < add_days(held.end, -RENEWAL_WARNING_DAYS):
            continue
        if (missing := missing_for(account, held)) > 0:
            held.warned.append("short")
            trap = "trap" if auto_topup_product(account) else ""
            account.notify(NoticeKind.SHORT, held.product, missing, held.end, trap)


def missing_for(account: Account, renewing: Subscription) -> int:
    """What the balance lacks for this renewal, after the fees that fall due before it."""
    ahead = account.copy()
    # Every debit goes through on the copy, so its balance shows what would be missing.
    ahead.unlimited, ahead.keeps_notices = True, False
    wanted = ahead.held[account.held.index(renewing)]
    while renewals := list(filter(renews_for_money, ahead.held)):
        held = min(renewals, key=lambda held: held.end)
        if held.end > ahead.now:
            debits.top_up_automatically(ahead, auto_topup_product(ahead))
            ahead.now = held.end
        debits.renew(ahead, held)
        if held is wanted:
            break
    return -ahead.balance


def warn_of_allowances(account: Account) -> None:
    for held in account.held + account.windows:
        for name, used in held.used.items():
            spec = held.product.allowances.get(name)
            if not spec or spec.tier or spec.per == "day" or not used:
                continue
            level = next((n for n in ALLOWANCE_LEVELS if used * 100 >= held.size(name) * n), 0)
            if level and not {f"{name} {level}", f"{name} 100"} & set(held.warned):
                held.warned.append(f"{name} {level}")
                account.notify(
                    NoticeKind.ALLOWANCE, held.product, level, min(held.end, held.stops), name
                )


def watch_presence(account: Account, record: Record) -> None:
    """A minute, a message and a megabyte count alike; a day with use elsewhere is elsewhere."""
    held = next((held for held in account.held if held.product.presence), None)
    if not held or not (presence := held.product.presence) or record.kind == Kind.SERVICE:
        return
    use = record.count
    if record.kind in TIMED_KINDS or record.kind == Kind.DATA:
        use = max(
            1, -(-record.kb // 1024) if record.kind == Kind.DATA else -(-record.seconds // 60)
        )
    in_zone = any(area.hosts(record.country) for area in presence.areas)
    today, since = day_number(record.time), add_months(record.time, -presence.months)
    if today not in account.presence:
        first = day_number(since)
        account.presence = {day: used for day, used in account.presence.items() if day >= first}
    there, elsewhere = account.presence.get(today, (0, 0))
    account.presence[today] = (there + use, elsewhere) if in_zone else (there, elsewhere + use)
    # Only a log that covers the whole window can show four months of anything.
    watched = min(account.presence) <= day_number(since) + 7 and held.booked <= since
    if not (watched and (in_zone or account.presence_warned)):
        return
    days = account.presence.values()
    outweighs = sum(there - elsewhere for there, elsewhere in days) > 0 and (
        sum(-1 if elsewhere else 1 for _, elsewhere in days) > 0
    )
    if outweighs and not account.presence_warned:
        account.notify(NoticeKind.PRESENCE, held.product, presence.months)
    account.presence_warned = outweighs
