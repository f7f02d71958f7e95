"""Failures that may pass: how long to wait after one, and when they amount to ill health."""

import logging
import time
from collections.abc import Callable

log = logging.getLogger(__name__)
PAUSE_SECONDS_MIN, PAUSE_SECONDS_MAX = 0.25, 30.0
PATIENCE_SECONDS = 60
ALARM_SECONDS = 600


def pause_seconds(failures: int) -> float:
    return min(PAUSE_SECONDS_MIN * 2.0 ** min(failures - 1, 16), PAUSE_SECONDS_MAX)


class Trouble:
    """Knows which activities of this worker are failing, and since when."""

    def __init__(self, now: Callable[[], float] = time.monotonic) -> None:
        self._now = now
        # By activity: since when it fails, and the latest cause.
        self._failing: dict[str, tuple[float, str]] = {}
        self._alarm, self._alarm_until = "", float("-inf")

    def failed(self, activity: str, cause: object) -> float:
        """Note a failure and return a pause as long as the failures so far, so that it doubles."""
        since, previous = self._failing.get(activity, (self._now(), None))
        self._failing[activity] = since, str(cause)
        if str(cause) != previous:
            log.warning("%s fails: %s", activity, cause)
        return min(max(self._now() - since, PAUSE_SECONDS_MIN), PAUSE_SECONDS_MAX)

    def succeeded(self, activity: str) -> None:
        if self._failing.pop(activity, None):
            log.info("%s works again", activity)

    def alarm(self, cause: str) -> bool:
        """Be unhealthy at once and for a while, whatever works meanwhile. True if this is news."""
        if is_news := self._now() >= self._alarm_until:
            log.warning("%s", cause)
        self._alarm, self._alarm_until = cause, self._now() + ALARM_SECONDS
        return is_news

    def problem(self) -> str | None:
        if self._now() < self._alarm_until:
            return self._alarm
        for activity, (since, cause) in self._failing.items():
            if self._now() - since >= PATIENCE_SECONDS:
                return f"{activity} fails: {cause}"
        return None
