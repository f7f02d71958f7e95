"""Token buckets: how fast a user may write to us, and how fast we may write to Telegram."""

from dataclasses import dataclass

USER_BURST, USER_RATE = 100, 1.0
USER_WARNING_SECONDS = 30
CHAT_BURST, CHAT_RATE = 3, 1.0
GROUP_BURST, GROUP_RATE = 1, 19 / 60
PAUSE_ALL_SECONDS_MAX = 60


@dataclass(slots=True)
class Bucket:
    """Holds `burst` tokens at most, and gains `rate` a second."""

    burst: float
    rate: float
    full_at: float = float("-inf")

    def tokens(self, now: float) -> int:
        # The allowance for rounding lets a token be there after exactly `wait_seconds`.
        return max(0, int(self.burst - max(0, self.full_at - now) * self.rate + 1e-6))

    def take(self, now: float) -> None:
        self.full_at = max(self.full_at, now) + 1 / self.rate

    def wait_seconds(self, now: float) -> float:
        return max(0, self.full_at - now - (self.burst - 1) / self.rate)


class UserLimit:
    def __init__(self) -> None:
        self._buckets: dict[int, Bucket] = {}
        self._latest: dict[int, int] = {}
        self._warned: dict[int, int] = {}

    def allows(self, user_id: int, now: int) -> bool:
        # An older date would otherwise look like an empty bucket.
        now = self._latest[user_id] = max(now, self._latest.get(user_id, now))
        bucket = self._buckets.setdefault(user_id, Bucket(USER_BURST, USER_RATE))
        allowed = bucket.tokens(now) > 0
        if allowed:
            bucket.take(now)
        return allowed

    def should_warn(self, user_id: int, now: int) -> bool:
        """Not every time, or the refusals would be a flood of their own."""
        due = now >= self._warned.get(user_id, now)
        if due:
            self._warned[user_id] = now + USER_WARNING_SECONDS
        return due

    def prune(self, now: int) -> None:
        self._buckets = {user: each for user, each in self._buckets.items() if each.full_at > now}
        self._latest = {user: self._latest[user] for user in self._buckets}
        self._warned = {user: until for user, until in self._warned.items() if until > now}


class Pace:
    """Telegram's sending limits. With a rate of 0, only its own `retry_after` holds."""

    def __init__(self, rate: float) -> None:
        # A tenth of a second's worth evens out the time between two looks at the outbox.
        self._all = Bucket(max(1, rate / 10), rate) if rate else None
        self._chats: dict[int, Bucket] = {}
        self._paused_until = float("-inf")
        # The chats that Telegram has told to wait, and until when.
        self.refused: dict[int, float] = {}

    def refuse(self, chat_id: int, now: float, seconds: float) -> bool:
        """Obey a `retry_after`. Returns whether it pauses every chat.

        Telegram does not say which limit was hit. A second private chat shows that it is the bot's.
        """
        others = [chat for chat, until in self.refused.items() if until > now and chat != chat_id]
        self.refused[chat_id] = now + seconds
        if everyone := chat_id > 0 and any(chat > 0 for chat in others):
            self.pause(now + min(seconds, PAUSE_ALL_SECONDS_MAX))
        return everyone

    def pause(self, until: float) -> None:
        self._paused_until = max(self._paused_until, until)

    def wait_seconds(self, now: float) -> float:
        return max(0, self._paused_until - now, self._all.wait_seconds(now) if self._all else 0)

    def allowance(self, now: float, wanted: int) -> int:
        """How many of the wanted messages may leave now."""
        if now < self._paused_until:
            return 0
        return min(wanted, self._all.tokens(now)) if self._all else wanted

    def resting(self, now: float) -> dict[int, float]:
        """The chats that must wait, and for how many seconds."""
        self._chats = {chat: each for chat, each in self._chats.items() if each.full_at > now}
        chats = self._chats.items()
        self.refused = {chat: until for chat, until in self.refused.items() if until > now}
        paced = {chat: each.wait_seconds(now) for chat, each in chats if not each.tokens(now)}
        return paced | {chat: until - now for chat, until in self.refused.items()}

    def count(self, chat_id: int, now: float) -> None:
        if self._all:
            self._all.take(now)
            limit = (CHAT_BURST, CHAT_RATE) if chat_id > 0 else (GROUP_BURST, GROUP_RATE)
            self._chats.setdefault(chat_id, Bucket(*limit)).take(now)
