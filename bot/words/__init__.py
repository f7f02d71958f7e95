"""German and English text, turned into meanings. Pure: the time is an argument."""

from bot.words.adverts.offers import read_offer
from bot.words.intent import Intent, Topic
from bot.words.meaning import Meaning, Period, Profile, Usage, Vocabulary, Wishes
from bot.words.messages.intents import understand
from bot.words.messages.remarks import Remark, read_remark
from bot.words.messages.usage import read_usage_words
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
from bot.words.values.profiles import read_profile, read_wishes

__all__ = [
    "Intent",
    "Meaning",
    "Period",
    "Profile",
    "Remark",
    "Topic",
    "Usage",
    "Vocabulary",
    "Wishes",
    "find_names",
    "read_amount",
    "read_amount_and_time",
    "read_count",
    "read_country",
    "read_duration",
    "read_month",
    "read_offer",
    "read_profile",
    "read_remark",
    "read_time",
    "read_usage_words",
    "read_volume",
    "read_wishes",
    "understand",
]
