"""A seeded year of one person's usage: 300 contacts, a few of them often, and two trips."""

from random import Random

from engine.times import DAY, YEAR, local
from tests.support.logs import at

# As many as fit into the 20 MB that a file may have.
RECORDS_MAX = 330_000
_PREFIXES = ("030231", "040669", "0171392", "0172992", "0176040", "0177392")
_SPECIAL = ("mailbox", "01805123456", "11833", "08001234567")
_TRIPS = dict.fromkeys(range(100, 108), "ES") | dict.fromkeys(range(220, 224), "CH")


def usage_csv(count, start=None, seconds=YEAR):
    random, start = Random(1), start or at("2014-02-01")
    contacts = [f"{random.choice(_PREFIXES)}{n:05}" for n in range(276)]
    contacts += [f"{random.choice(('+336123', '+431234'))}{n:05}" for n in range(20)] + [*_SPECIAL]
    random.shuffle(contacts)
    numbers = random.choices(contacts, [1 / rank for rank in range(1, 301)], k=count)
    lines = ["time,kind,number,seconds,kb,count,country"]
    for index, number in enumerate(numbers):
        offset = index * seconds // count
        kind = random.choices(("call", "call_in", "sms", "data"), (35, 15, 20, 30))[0]
        cells = {
            "sms": f"{number},,,{random.choice((1, 1, 1, 2))}",
            "data": f",,{int(random.expovariate(1 / 4000)) + 1},",
        }.get(kind) or f"{number},{int(random.expovariate(1 / 150)) + 1},,"
        time = local(start + offset).isoformat()
        lines.append(f"{time},{kind},{cells},{_TRIPS.get(offset // DAY, 'DE')}")
    return "\n".join(lines) + "\n"
