"""Loads new tariffs: all is validated first, then one row makes them live for every worker."""

import hashlib
import json
from dataclasses import dataclass, field
from pathlib import Path

from sqlalchemy import Connection

from bot.job import Workspace
from bot.services.tariffs.versions import Versions
from bot.settings import Settings
from bot.store import accounts, versions
from engine.check.report import check_files
from engine.tariffs.catalog import BASE_LIST, build_catalog, with_base
from engine.tariffs.changes import CatalogChange, catalog_change
from engine.tariffs.files import decode_files, is_market, read_folder
from engine.tariffs.market import Market
from engine.tariffs.problems import TariffError
from engine.tariffs.schema import OWN_PREFIX

_VALIDATORS = "download validators"
_LAST_PROBLEM = "download problem"
_STALE_MARKET = "stale market"


@dataclass(frozen=True)
class Candidate:
    """Checked tariff files, or why there are none. With neither, the source has not changed."""

    files: dict[str, str] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    validators: str = ""


@dataclass(frozen=True)
class Installed:
    version: int
    change: CatalogChange | None  # None for the very first version


def checked(files: dict[str, str], validators: str = "") -> Candidate:
    problems = check_files(files).problems
    return Candidate({} if problems else with_base(files), problems, validators)


def from_folder(
    folder: Path | None, market: dict[str, str] | None = None, validators: str = ""
) -> Candidate:
    """The folder's files, with `market` in place of its own market table."""
    try:
        files = read_folder(folder)
        kept = {name: text for name, text in files.items() if not (market and is_market(name))}
        return checked(kept | (market or {}), validators)
    except TariffError as error:
        return Candidate(problems=error.problems)


def at_start(folder: Path | None, live_digest: str) -> Candidate:
    """Files that are live already, or bundled, have passed their examples. Raises TariffError."""
    files = read_folder(folder)
    lists = with_base(files)
    if digest(lists) == live_digest:
        return Candidate()
    if folder and (problems := check_files(files).problems):
        raise TariffError(problems)
    return Candidate(lists)


async def fetch(workspace: Workspace, settings: Settings) -> Candidate:
    if not settings.tariffs_url:
        return await workspace.compute(from_folder, settings.tariffs)
    # Imported here, so that a bot without this setting does not hold httpx in memory.
    from bot.services.tariffs.download import BundleError, fetch_bundle

    source = hashlib.sha256(settings.tariffs_url.encode()).hexdigest()
    stored = json.loads(await workspace.read(lambda c: versions.marker(c, _VALIDATORS)) or "{}")
    try:
        bundle = await fetch_bundle(settings.tariffs_url, stored.get(source, {}))
        if bundle is None:
            return Candidate()
        files = decode_files(bundle.files)
    except (BundleError, TariffError) as error:
        return Candidate(problems=str(error).splitlines())
    except LookupError:
        return Candidate(problems=["the download holds no tariff file (*.toml)"])
    validators = json.dumps({source: bundle.validators})
    if all(map(is_market, files)):
        # A market table by itself joins the price lists of the folder, and does not retire them.
        return await workspace.compute(from_folder, settings.tariffs, files, validators)
    return await workspace.compute(checked, files, validators)


def digest(files: dict[str, str]) -> str:
    return hashlib.sha256(json.dumps(files, sort_keys=True).encode()).hexdigest()


def install(
    connection: Connection, known: Versions, candidate: Candidate, now: int
) -> Installed | None:
    """None if the files are those that are live already. Raises TariffError if they cannot be."""
    versions.lock(connection)
    timeline = versions.timeline(connection)
    installed = None
    if candidate.files and (not timeline or timeline[-1][1] != digest(candidate.files)):
        version, change = len(timeline) + 1, None
        if timeline:
            now = max(now, timeline[-1][0])
            change = _compare(known, version - 1, candidate.files)
            touched = [changed.product.id for changed in change.changed]
            old, new = versions.files(connection, version - 1), candidate.files
            base = known.catalog(version - 1).lists[BASE_LIST].info.file
            touched += [OWN_PREFIX] if old.get(base) != new.get(base) else []
            # Anyone may save by a changed market, and an empty id is the start of every id.
            tables = filter(is_market, new)
            touched += [""] if any(old.get(name) != new[name] for name in tables) else []
            accounts.wake_holders(connection, touched, now)
        versions.add(connection, version, now, digest(candidate.files), candidate.files)
        installed = Installed(version, change)
    if candidate.files:
        versions.set_marker(connection, _VALIDATORS, candidate.validators)
    versions.set_marker(connection, _LAST_PROBLEM, "")
    return installed


def _compare(known: Versions, live: int, files: dict[str, str]) -> CatalogChange:
    old, new = known.catalog(live), build_catalog(files)
    change = catalog_change(old, new)
    for product in (*change.added, *new.products.values()):
        before = old.find(product.id)
        if before and before.role != product.role:
            problem = f"this id was {before.role} and may still be held as one; choose a new id"
            raise TariffError([f"{product.place}: {problem}"])
    return change


def is_new_problem(connection: Connection, problems: list[str]) -> bool:
    """So that the admins hear of a lasting failure once, not every hour."""
    return _is_news(connection, _LAST_PROBLEM, "\n".join(problems))


def is_newly_stale(connection: Connection, market: Market) -> bool:
    """True the first time that this is asked of a market with that newest date."""
    return _is_news(connection, _STALE_MARKET, str(market.newest))


def _is_news(connection: Connection, marker: str, text: str) -> bool:
    versions.lock(connection)
    if versions.marker(connection, marker) == text:
        return False
    versions.set_marker(connection, marker, text)
    return True
