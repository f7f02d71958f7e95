"""German and English text, turned into meanings. Pure: the time is an argument."""

from bot.words.adverts.offers import read_offer
from bot.words.intent import Intent, Topic
from bot.words.meaning import Meaning, Period, Profile, Usage, Vocabulary, Wishes
from bot.words.messages.remarks import Remark, read_remark
from bot.words.messages.replies import values_in
from bot.words.messages.usage import read_usage_words
from bot.words.requests.corrections import corrected
from bot.words.requests.guessing import Guess, understand
from bot.words.requests.kinds import NO_REQUEST
from bot.words.requests.rules import is_change
from bot.words.requests.splitting import read_message
from bot.words.values.answers import (
    read_amount,
    read_amount_and_time,
    read_count,
    read_country,
    read_duration,
    read_month,
    read_time,
    read_volume,
)
from bot.words.values.names import find_names
from bot.words.values.profiles import read_profile
from bot.words.values.wishes import read_wishes

__all__ = [
    "NO_REQUEST",
    "Guess",
    "Intent",
    "Meaning",
    "Period",
    "Profile",
    "Remark",
    "Topic",
    "Usage",
    "Vocabulary",
    "Wishes",
    "corrected",
    "find_names",
    "is_change",
    "read_amount",
    "read_amount_and_time",
    "read_count",
    "read_country",
    "read_duration",
    "read_message",
    "read_month",
    "read_offer",
    "read_profile",
    "read_remark",
    "read_time",
    "read_usage_words",
    "read_volume",
    "read_wishes",
    "understand",
    "values_in",
]
