"""What one request means: by a rule if one accounts for all of it, else by the classifier."""

from dataclasses import replace
from typing import NamedTuple

from bot.words.classifier.model import trained_model
from bot.words.intent import Intent
from bot.words.meaning import Meaning, Vocabulary
from bot.words.messages import cues
from bot.words.messages.sentence import Sentence, read_sentence
from bot.words.messages.usage import LINE_MAX
from bot.words.requests import rules
from bot.words.requests.slots import fill

_LABELS_TRIED = 7
_MEANINGS_MAX = 3
# Shares of the classifier's verdict: to answer, to make a change that a rule vouches for, and to
# be worth a button.
_SURE, _SURE_OF_CHANGE, _LIKELY = 0.6, 0.3, 0.03
# What a word for a price and a kind of use add to the share of the price.
_PRICE_BONUS = 0.1
# A smaller share is enough if it is so many times that of the next answer.
_CLEAR_LEAD, _LEADING_MIN = 3, 0.4

NO_REQUEST = frozenset(
    map(Intent, ["not_happened", "planned", "not_billed", "small_talk", "off_topic", "unknown"])
)
# Intents whose answers overlap so far that doubt between them is no reason to ask.
_ALIKE = [
    NO_REQUEST,
    *(
        frozenset(map(Intent, names.split()))
        for names in (
            "balance left throttled next_fee",
            "spending statement used history past_cost why_debited dearest",
            "options option_pays",
            "advert compare",
            "advise usual_usage",
            "my_provider market_plan",
            "sims add_sim switch_sim",
        )
    ),
]
# These are about the whole household, the market or nobody, whoever is named.
_NOBODYS = NO_REQUEST | set(map(Intent, ["sims", "add_sim", "switch_sim", "remind", "help"]))
# These can be answered for someone whose SIM is not known.
_ANYBODYS = {Intent.COST, Intent.ADVISE, Intent.TRIP, Intent.COMPARE, Intent.ADVERT}


class Guess(NamedTuple):
    """The likely meanings of one request, best first. Unless `sure`, the user must choose."""

    meanings: tuple[Meaning, ...]
    sure: bool
    text: str  # as typed

    @property
    def best(self) -> Meaning:
        return self.meanings[0]


def _shares(sentence: Sentence) -> dict[Meaning, float]:
    """The meanings that the classifier finds likely and that the sentence has the values for."""
    shares: dict[Meaning, float] = {}
    impossible = 0.0
    for label, share in trained_model().rank(sentence.words)[:_LABELS_TRIED]:
        if share < _LIKELY / 2:
            break
        anchored = label not in cues.ANCHORS or sentence.says(cues.ANCHORS[label])
        meaning = fill(label, sentence) if anchored else None
        if meaning and (other := rules.instead_of(meaning.intent, sentence)):
            meaning = fill(other, sentence)
        if meaning:
            shares[meaning] = shares.get(meaning, 0) + share
        else:
            impossible += share
    if sentence.says(cues.PRICE) and sentence.usage.kind and (price := fill(Intent.COST, sentence)):
        shares[price] = shares.get(price, 0) + _PRICE_BONUS
    # What an impossible label took is shared out, but only in part: it also shows doubt.
    return {meaning: share / (1 - impossible / 2) for meaning, share in shares.items()}


def _is_sure(best: Meaning, shares: dict[Meaning, float], sentence: Sentence) -> bool:
    if rules.is_change(best):
        return shares[best] >= _SURE_OF_CHANGE and rules.vouches_for(best, sentence)
    alike = next((group for group in _ALIKE if best.intent in group), ())
    share = sum(s for meaning, s in shares.items() if meaning == best or meaning.intent in alike)
    if best.intent == Intent.COST and sentence.says(cues.PAST):
        # A price is quoted only when one is asked for.
        asked = any(map(sentence.says, (cues.PRICE, cues.QUESTION, cues.UNREAL)))
        return share >= (_SURE if asked else 0.9)
    rivals = [s for meaning, s in shares.items() if meaning != best and meaning.intent not in alike]
    return share >= _SURE or share >= max(_LEADING_MIN, _CLEAR_LEAD * max(rivals, default=0))


def _classified(sentence: Sentence) -> Guess:
    shares = _shares(sentence)
    ranked = sorted((m for m in shares if shares[m] >= _LIKELY), key=lambda m: -shares[m])
    if ranked and _is_sure(ranked[0], shares, sentence):
        return Guess((ranked[0],), True, sentence.text)
    offers = [meaning for meaning in ranked if meaning.intent not in NO_REQUEST]
    if len(offers) == 1 and offers[0].intent == Intent.LOG:
        offers.append(sentence.priced)
    if len(offers) == 1 and offers[0].intent in (Intent.BOOK, Intent.CANCEL):
        offers.append(replace(offers[0], intent=Intent.OPTIONS))
    if not offers and sentence.is_measured and not ranked:
        offers = [m for i in (Intent.COST, Intent.LOG) if (m := fill(i, sentence))]
    if not offers:
        return Guess((ranked[0] if ranked else Meaning(Intent.UNKNOWN),), True, sentence.text)
    return Guess(tuple(offers[:_MEANINGS_MAX]), False, sentence.text)


def guess(sentence: Sentence) -> Guess:
    ruled = rules.take_whole(sentence)
    found = Guess((ruled,), True, sentence.text) if ruled else _classified(sentence)
    if not sentence.whose:
        return found
    own = _NOBODYS if sentence.sim else _NOBODYS | _ANYBODYS
    meanings = (m if m.intent in own else replace(m, whose=sentence.whose) for m in found.meanings)
    return found._replace(meanings=tuple(meanings))


def whole_text(text: str) -> Meaning | None:
    """The meaning of a text that is no sentence: a provider's, or one that is too long for that."""
    if pasted := rules.pasted(text):
        return pasted
    if len(text) > LINE_MAX:
        is_advert = "€" in text or "euro" in text.lower()
        return Meaning(Intent.ADVERT, text=text) if is_advert else Meaning(Intent.UNKNOWN)
    return None


def understand(text: str, now: int, vocabulary: Vocabulary) -> Meaning:
    """The likeliest meaning of a text, taken as one request with no message before it."""
    return whole_text(text) or guess(read_sentence(text, now, vocabulary)).best
