"""The log of the app Call Meter 3G."""

from contextlib import suppress

from engine.readers.cells.dates import Dates
from engine.readers.cells.figures import CachedCells, Figures
from engine.readers.cells.phones import restored
from engine.readers.cells.terms import directed, direction, usage_kind
from engine.readers.choices import UNKNOWN_COUNTRY, Choices
from engine.readers.collector import Collector
from engine.readers.errors import Problem, UsageError
from engine.readers.tables.table import Table, select
from engine.readers.usage_file import Format, Note, Skip, UsageFile
from engine.records import HOME, Kind, Record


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
    collector = Collector(Format.CALLMETER3G, choices)
    # The app quotes nothing, so a rule's name may spill into further cells.
    columns = select(table, positions, "date", collector, ragged=True)
    dates = Dates(columns.of("date"), choices.date_order)
    mark = Figures.of(columns.of("amount"), "", choices).mark
    durations = CachedCells("amount", Figures(mark, "seconds").seconds)
    sizes = CachedCells("amount", Figures(mark, "bytes").kb)
    counts = CachedCells("amount", Figures(mark).count)
    costs = Figures.of(columns.of("cost"), "", choices)

    def read(row: dict[str, str]) -> Record | Skip:
        row = {role: "" if cell == "null" else cell for role, cell in row.items()}
        kind, way, amount = usage_kind(row["type"]), direction(row["direction"]), row["amount"]
        if kind is None or kind in (Kind.FORWARD, Kind.VIDEO):
            expected = "Calls, SMS, MMS, Data"
            raise UsageError(
                Problem.UNKNOWN_KIND, column="type", value=row["type"], expected=expected
            )
        if not way:
            raise UsageError(Problem.UNKNOWN_DIRECTION, column="direction", value=row["direction"])
        if kind is Kind.CALL and not durations[amount]:
            return Skip.UNANSWERED
        charged = None
        # The user can restyle the cost freely, and an estimate is not worth losing the row for.
        with suppress(UsageError):
            charged = costs.money(row.get("cost", ""))
            collector.note(Note.AMOUNTS_ARE_APP_ESTIMATES)
        collector.sim = row.get("sim", "")[:40]
        return Record(
            dates.time(row["date"]),
            directed(kind, way),
            restored(row["number"], collector),
            seconds=durations[amount] if kind is Kind.CALL else 0,
            kb=sizes[amount] if kind is Kind.DATA else 0,
            count=counts[amount] if kind is Kind.SMS else 1,
            country=HOME if row["roamed"] in ("", "0") else UNKNOWN_COUNTRY,
            charged=charged,
        )

    columns.feed(collector, read)
    collector.result.charged_step = costs.step
    return collector.finish()
