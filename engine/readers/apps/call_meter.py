"""The log of the app Call Meter 3G."""

from contextlib import suppress

from engine.readers.collector import Collector
from engine.readers.figures import Figures, Memo
from engine.readers.phones import restored
from engine.readers.reading import UNKNOWN_COUNTRY, Choices, UsageError, UsageFile
from engine.readers.stamps import Stamps
from engine.readers.tables.table import Table, select
from engine.readers.terms import direction, usage_kind
from engine.records import HOME, Record


def read_call_meter(table: Table, choices: Choices) -> UsageFile | None:
    positions = table.positions(
        date="date",
        type="type",
        direction="direction",
        number="remotenumber",
        amount="amount",
        roamed="roamed",
    )
    if len(positions) < 6:
        return None
    positions |= table.positions(sim="mynumbersimid mynumber", cost="cost")
    collector = Collector("callmeter3g", choices)
    # The app quotes nothing, so a rule's name may spill into further cells.
    columns = select(table, positions, "date", collector, ragged=True)
    stamps = Stamps(columns.of("date"), choices.date_order)
    mark = Figures.of(columns.of("amount"), "", choices).mark
    durations = Memo("amount", Figures(mark, "seconds").seconds)
    sizes = Memo("amount", Figures(mark, "bytes").kb)
    counts = Memo("amount", Figures(mark).count)
    costs = Figures.of(columns.of("cost"), "", choices)

    def read(row: dict[str, str]) -> Record | str:
        row = {role: "" if cell == "null" else cell for role, cell in row.items()}
        kind, way, amount = usage_kind(row["type"]), direction(row["direction"]), row["amount"]
        if kind not in ("call", "sms", "mms", "data"):
            expected = "Calls, SMS, MMS, Data"
            raise UsageError("unknown-kind", column="type", value=row["type"], expected=expected)
        if not way:
            raise UsageError("unknown-direction", column="direction", value=row["direction"])
        if kind == "call" and not durations[amount]:
            return "unanswered"
        charged = None
        # The user can restyle the cost freely, and an estimate is not worth losing the row for.
        with suppress(UsageError):
            charged = costs.money(row.get("cost", ""))
            collector.note("amounts-are-app-estimates")
        collector.sim = row.get("sim", "")[:40]
        return Record(
            stamps.time(row["date"]),
            f"{kind}_in" if way == "in" and kind != "data" else kind,
            restored(row["number"], collector),
            seconds=durations[amount] if kind == "call" else 0,
            kb=sizes[amount] if kind == "data" else 0,
            count=counts[amount] if kind == "sms" else 1,
            country=HOME if row["roamed"] in ("", "0") else UNKNOWN_COUNTRY,
            charged=charged,
        )

    columns.feed(collector, read)
    collector.reading.charged_step = costs.step
    return collector.finish()
