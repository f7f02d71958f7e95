"""Times, and seeded random usage for the property tests."""

from datetime import datetime

from engine.records import Record
from engine.times import instant

NUMBERS = (
    "03023125001", "01713920001", "017604069001", "01773920001", "mailbox", "01805123456",
    "01807123456", "01811234567", "070012345678", "11833", "09001123456", "+33612345678",
    "+41212345678", "+12015550123", "0164012345", "1167",
)  # fmt: skip
COUNTRIES = ("DE",) * 9 + ("FR", "CH", "TR", "TH")


def at(text):
    return instant(datetime.fromisoformat(text))


def usage(random, time):
    kind = random.choice(
        ("call",) * 4 + ("sms", "sms", "data", "data", "call_in", "mms", "forward")
    )
    record = Record(time, kind, country=random.choice(COUNTRIES))
    if kind == "data":
        kb = random.choice((1, 99, 5000, 26_000, 150_000)) + random.randrange(50)
        return record._replace(kb=kb, seconds=random.choice((0, 600, 4000)))
    record = record._replace(number=random.choice(NUMBERS[:4] * 3 + NUMBERS))
    if kind in ("sms", "mms"):
        return record._replace(count=random.choice((1, 1, 2, 60)), kb=40 * (kind == "mms"))
    seconds = random.choice((1, 30, 61, 600, 3000, 7300)) + random.randrange(30)
    return record._replace(
        seconds=seconds, network=random.choice(("", "", "", "congstar", "group"))
    )


def life(random, catalog, plan, start, count):
    """Usage mixed with top-ups, bookings, cancellations and a rare change of plan."""
    options = [option.id for option in catalog.options_for(plan)]
    time, records = start, []
    for _ in range(count):
        time += random.choice((0, 60, 3600, 86_400, 400_000))
        draw = random.random()
        if draw < 0.1:
            record = Record(time, "topup", amount=random.choice((1, 5, 15, 50)) * 10_000)
        elif draw < 0.3:
            kind = random.choice(("book", "book", "cancel"))
            record = Record(
                time, kind, item=random.choice(options), country=random.choice(COUNTRIES)
            )
        elif draw < 0.31:
            record = Record(time, "plan", item=random.choice(catalog.plans).id)
        else:
            record = usage(random, time)
        records.append(record)
    return records
