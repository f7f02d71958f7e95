"""Wires the bot together for the runtime."""

import logging
from collections.abc import Callable

from bot.chat.dispatch import sweep, tariff_updates
from bot.chat.dispatch.routing import build_dispatcher
from bot.chat.render.menu import command_menu
from bot.chat.render.texts import language_of, texts_for
from bot.chat.turn import Context
from bot.features import find_features
from bot.job import Workspace
from bot.services.tariffs import reloading
from bot.services.tariffs.versions import Versions
from bot.settings import Settings, SetupError
from bot.store import versions as stored
from bot.store.database import Database
from engine.tariffs.problems import TariffError
from engine.times import HOUR

log = logging.getLogger(__name__)


class App:
    def __init__(self, settings: Settings, database: Database, clock: Callable[[], int]) -> None:
        self._settings, self._clock = settings, clock
        self._versions = Versions(database)
        self._load_tariffs(database)
        self._context = Context(settings, self._versions, clock, find_features())
        # The hour in which the age of the market table was last looked at.
        self._market_checked_in = 0
        self.dispatcher = build_dispatcher(self._context)

    def _load_tariffs(self, database: Database) -> None:
        """A start is a reload from the folder, unless the live tariffs come from a download."""
        with database.reading() as connection:
            timeline = stored.timeline(connection)
        if timeline and self._settings.tariffs_url:
            return
        try:
            candidate = reloading.at_start(
                self._settings.tariffs, timeline[-1][1] if timeline else ""
            )
            with database.writing() as connection:
                reloading.install(connection, self._versions, candidate, self._clock())
        except TariffError as error:
            if not timeline:
                raise SetupError(f"The tariff files have problems:\n{error}") from None
            log.error("keeping the old tariffs, since the files have problems: %s", error)

    def commands(self, language: str, admin: bool) -> list[tuple[str, str]]:
        return list(command_menu(self._context.features, texts_for(language), admin=admin).items())

    def text(self, name: str, language_code: str | None) -> str:
        file = "operations" if name == "second_poller" else "general"
        return texts_for(language_of(language_code)).render(f"{file}.{name}")

    async def sweep(self, workspace: Workspace) -> None:
        await sweep.sweep(self._context, workspace)
        if (hour := self._clock() // HOUR) != self._market_checked_in:
            self._market_checked_in = hour
            await tariff_updates.watch_market_age(self._context, workspace)

    async def refresh_tariffs(self, workspace: Workspace) -> None:
        await tariff_updates.refresh(self._context, workspace)
