"""Time bands: each billing unit is priced by the band in which it begins."""

from collections.abc import Iterator

from engine.money import Exact
from engine.tariffs.model import BandPrice
from engine.tariffs.quantities import Increment
from engine.times import is_holiday, local


def band_at(bands: tuple[BandPrice, ...], time: int) -> BandPrice | None:
    moment = local(time)
    minute = moment.hour * 60 + moment.minute
    for priced in bands:
        band = priced.band
        if (
            moment.weekday() in band.weekdays
            and band.start_minute <= minute < band.end_minute
            and (band.holidays or not is_holiday(moment.date()))
        ):
            return priced
    return None


def _next_edge(bands: tuple[BandPrice, ...], time: int) -> int:
    """Every full hour counts as an edge, since that is when days and clocks change."""
    moment = local(time)
    minute = moment.hour * 60 + moment.minute
    edges = (edge for b in bands for edge in (b.band.start_minute, b.band.end_minute))
    ahead = min([60 - moment.minute, *(edge - minute for edge in edges if edge > minute)])
    return time - moment.second + ahead * 60


def split_by_band(
    bands: tuple[BandPrice, ...], start: int, increment: Increment, offset: Exact, end: Exact
) -> Iterator[tuple[BandPrice | None, Exact]]:
    """The billed seconds from `offset` to `end` of a call, in runs that share a band."""
    run_band, run_start = band_at(bands, start + int(offset)), offset
    while offset < end:
        time = start + int(offset)
        if (band := band_at(bands, time)) != run_band:
            yield run_band, offset - run_start
            run_band, run_start = band, offset
        offset = min(end, increment.billed(_next_edge(bands, time) - start))
    yield run_band, end - run_start
