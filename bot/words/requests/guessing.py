"""What one request means: by a rule if one accounts for all of it, else by the classifier."""

from dataclasses import replace
from typing import NamedTuple

from bot.words.classifier.anchors import ANCHORS
from bot.words.classifier.features import features_of
from bot.words.classifier.model import trained_model
from bot.words.intent import Intent
from bot.words.meaning import Meaning, Vocabulary
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence, read_sentence
from bot.words.messages.strange import is_familiar
from bot.words.messages.usage import LINE_MAX
from bot.words.requests import kinds, rules
from bot.words.requests.filling.prices import names_allowance
from bot.words.requests.filling.repeats import NO_TRIP
from bot.words.requests.kinds import NO_REQUEST
from bot.words.requests.redirects import instead_of, is_report
from bot.words.requests.slots import fill
from bot.words.values.text import any_of, pattern, words

_LABELS_TRIED = 10
_MEANINGS_MAX = 3
# The probabilities that it takes to answer, to make a change that a rule vouches for, and to be
# worth a button.
_SURE, _SURE_OF_CHANGE, _LIKELY = 0.65, 0.55, 0.02
# A smaller probability is enough for an answer if it is so many times that of the next one.
_SURE_WITH_LEAD, _CLEAR_LEAD = 0.45, 5
# A look-up that is likelier than not is answered as a named guess, with its rivals on buttons.
_WORTH_A_TRY = 0.5
# What is left of the probability of a look-up that lacks its anchor words or leaves a value out.
_UNUSED = 0.3
# A meaning as likely as this is a rival even if the values do not suit it.
_RIVAL = 0.2
# A price for something that has happened is quoted unasked only if nothing else is likely.
_SURE_OF_UNASKED_PRICE = 0.9
# So is a question whose subject may be an unknown word of this many letters.
_SURE_OF_UNKNOWN, _LONG_WORD = 0.9, 9
# A meaning as likely as this gets its button even if the values do not suit it.
_LEADING = 0.35
_SUM_MAX = 500 * 10_000  # a larger number on its own is no balance
# In a longer sentence, a denial may belong to another clause than the call or top-up.
_ONE_CLAUSE_WORDS = 9
# What a word for a price, or a supposed use, adds to the probability of the price.
_PRICE_BONUS = 0.1
_SERVICE_BONUS = 0.3  # the same for the name of a service, in a question
# An impossible label hands its probability to the others, except this part: it also shows doubt.
_DOUBT = 0.3
_OF_OFFERS = pattern(r"tarif|plan|paket|angebot|biete|offer|deal|\bbin\b|\bim\b|\bam\b|^\W*\w+\W*$")
# A message of these words alone reacts to an answer, and has no subject to guess at.
_OF_REACTIONS = words("""
also ja oder nein nee ne und aber doch jetzt nun denn dann was wie das heißt bitte hä echt wirklich
sicher im ernst ach so na ok okay hm hmm yes or no and but now then what huh really sure seriously
is that it a well meaning
""")
_DENIED_LATER = pattern(rf"^(?:(?!{cues.DENIED.pattern}).)*\d.*{cues.DENIED.pattern}")
_PAST_PERIOD = pattern(r"\b(?:gestern|yesterday|(?:letzte\w?|last) (?:woche|week|monat|month))")
_ANOTHER_TRAVELS = any_of(
    r"(?:is|are) coming from|kommt (?:\w+ ){0,4}aus|^(?:my|mein\w*) .*(?:call (?:her|him|them)"
    r"|(?:sie|ihn) (?:\w+ )?an(?:zu)?rufen?)"
)
_AWAY = any_of(r"weg|verreis\w+|\w*(?:urlaub|reise|ausland)\w*|away|abroad|dort|there")


class Guess(NamedTuple):
    """The likely meanings of one request, best first. Unless `sure`, the user must choose."""

    meanings: tuple[Meaning, ...]
    sure: bool
    text: str  # as typed
    # The best is answered at once, but named as a guess, with the others on offer beside it.
    tentative: bool = False
    # It is about an unknown word, and so is no follow-up either.
    is_strange: bool = False

    @property
    def best(self) -> Meaning:
        return self.meanings[0]


def _lacks_anchor(label: str, sentence: Sentence) -> bool:
    return label in ANCHORS and not sentence.says(ANCHORS[label])


def _tells_of_travel(trip: Meaning, sentence: Sentence) -> bool:
    """A length of time is no trip, nor is a country that is not called or that a guest is from."""
    if sentence.says(NO_TRIP) and not trip.days:
        return False
    has_word = not lexicon.TRAVEL.isdisjoint(sentence.words) or sentence.says(_AWAY)
    is_called = sentence.usage.to_country and not sentence.usage.in_country
    is_one_call = sentence.usage.line and not (has_word or trip.days or "in" in sentence.words)
    if sentence.says(_ANOTHER_TRAVELS) or is_one_call or (is_called and sentence.says(cues.DENIED)):
        return False
    return bool(has_word or trip.usage.in_country or trip.trip_use or "PLACE" in sentence.words)


def _meaning_of(label: str, sentence: Sentence) -> Meaning | None:
    intent = Intent(label.partition(".")[0])
    if intent not in kinds.LOOK_UPS and _lacks_anchor(label, sentence):
        return None
    # In "3 SMS geschickt er antwortet nicht" the denial may be of something else.
    is_doubted = sentence.is_measured and sentence.says(_DENIED_LATER)
    if is_doubted and intent == Intent.NOT_HAPPENED and sentence.says(cues.HAPPENED):
        return fill(Intent.LOG, sentence)
    other = instead_of(intent, sentence)
    meaning = fill(label, sentence)
    if meaning and meaning.intent == Intent.TRIP and not _tells_of_travel(meaning, sentence):
        return None
    # A change that lacks its values does not become another request by being denied or asked.
    needs_values = label in (Intent.LOG, Intent.TOPUP, Intent.CORRECT)
    if label in (Intent.BOOK, Intent.CANCEL, Intent.SWITCH_PLAN) and other in NO_REQUEST:
        needs_values, meaning = True, meaning if sentence.items else None
    long = len(sentence.words) > _ONE_CLAUSE_WORDS and (sentence.is_measured or sentence.amount)
    unclear = ((long or is_doubted) and other in kinds.DENIALS) or (
        other not in kinds.DENIALS and is_report(sentence)
    )
    if unclear and label in (Intent.LOG, Intent.TOPUP) and other != Intent.HISTORY:
        # No rule vouches for it, so it is at most a button.
        return meaning
    return fill(other, sentence) if other and (meaning or not needs_values) else meaning


def _leaves_out(meaning: Meaning, sentence: Sentence) -> bool:
    """Whether it is a look-up that ignores a use, a number, a product or a past period.

    To name one's own provider is mostly no question about its offers.
    """
    if meaning.intent in (Intent.MARKET_PLAN, Intent.MY_PROVIDER):
        return sentence.names_own_provider and not sentence.says(_OF_OFFERS)
    if meaning.intent not in kinds.LOOK_UPS:
        return False
    if meaning.intent in (Intent.RULE, Intent.FORECAST) and sentence.says(_PAST_PERIOD):
        return True
    if sentence.items and sentence.vocabulary.held.isdisjoint(sentence.items):
        is_priced_with = sentence.is_measured and sentence.says(cues.WITH)
        return meaning.intent in kinds.WITHOUT_PRODUCT or (
            is_priced_with and meaning.intent == Intent.PLAN
        )
    if meaning.intent == Intent.PLAN and not lexicon.SMS.isdisjoint(sentence.words):
        return not sentence.items and "free" in sentence.words
    if meaning.intent == Intent.COST:
        return any(map(str.isdigit, meaning.doubts)) and not sentence.says(cues.ASKS_COST)
    if meaning.intent in (Intent.LEFT, Intent.THROTTLED):
        counts = sentence.usage.count and not sentence.says(cues.QUESTION)
        return bool(sentence.usage.number or counts)
    is_use = sentence.is_measured and not (sentence.says(cues.PAST) or names_allowance(sentence))
    return is_use and meaning.intent in kinds.WITHOUT_USE


def _shares(sentence: Sentence) -> dict[Meaning, float]:
    """The probabilities of the meanings that the sentence has the values for, highest first."""
    shares: dict[Meaning, float] = {}
    total = 1.0
    ranked = trained_model().rank(features_of(sentence))
    for label, share in ranked[:_LABELS_TRIED]:
        if share < _LIKELY / 2:
            break
        if not (meaning := _meaning_of(label, sentence)):
            total -= share * (1 - _DOUBT)
            continue
        is_odd = _lacks_anchor(label, sentence) or _leaves_out(meaning, sentence)
        kept = share * _UNUSED if is_odd else share
        shares[meaning] = shares.get(meaning, 0) + kept
        total -= (share - kept) * (1 - _DOUBT)
    asks_price = sentence.says(cues.PRICE) and not sentence.says(cues.PAST_PRICE)
    asks_price = asks_price or (sentence.says(cues.SUPPOSING) and sentence.is_measured)
    if asks_price and sentence.usage.kind and (price := fill(Intent.COST, sentence)):
        shares[price] = shares.get(price, 0) + _PRICE_BONUS * total
    elif sentence.says(cues.QUESTION) and Intent.COST in dict(ranked[:3]) and sentence.service:
        price = sentence.service
        shares[price] = shares.get(price, 0) + _SERVICE_BONUS * total * bool(price.usage.item)
    return {m: shares[m] / total for m in sorted(shares, key=lambda m: -shares[m])}


def _is_told(sentence: Sentence) -> bool:
    """Whether it speaks of the past, with no sign of asking."""
    asks = any(map(sentence.says, (cues.PRICE, cues.QUESTION, cues.UNREAL)))
    return sentence.says(cues.PAST) and not asks


def _served(best: Meaning, shares: dict[Meaning, float]) -> float:
    """The probability that the answer to this meaning is the one that is wanted."""
    also = kinds.ALSO_ANSWERS.get(best.intent, ())
    return sum(s for meaning, s in shares.items() if meaning == best or meaning.intent in also)


def _is_about_the_unknown(best: Meaning, shares: dict[Meaning, float], sentence: Sentence) -> bool:
    """In a short question, a long word that no example has is its subject, and no mere story."""
    is_short = len(sentence.words) <= _ONE_CLAUSE_WORDS
    unknown = (w for w in sentence.words if len(w) >= _LONG_WORD and not is_familiar(w))
    # A price names the words that it does not know by itself.
    is_open = (
        best.intent in kinds.LOOK_UPS - {Intent.COST} and _served(best, shares) < _SURE_OF_UNKNOWN
    )
    has_other_subject = best.amount or "PLACE" in sentence.words
    return is_short and is_open and not has_other_subject and any(unknown)


def _is_worth_a_try(best: Meaning, shares: dict[Meaning, float], sentence: Sentence) -> bool:
    """Whether to answer it on spec. That takes a look-up, in a sentence that may well be one."""
    if best.intent not in kinds.LOOK_UPS or best.doubts or not _suits(best, sentence):
        return False
    no_look_up = sum(s for m, s in shares.items() if m.intent in NO_REQUEST or rules.is_change(m))
    if best.intent == Intent.COST and _is_told(sentence):
        return False
    return _served(best, shares) >= max(_WORTH_A_TRY, no_look_up)


def _is_sure(best: Meaning, shares: dict[Meaning, float], sentence: Sentence) -> bool:
    if rules.is_change(best):
        return shares[best] >= _SURE_OF_CHANGE and rules.vouches_for(best, sentence, shares[best])
    also, share = kinds.ALSO_ANSWERS.get(best.intent, ()), _served(best, shares)
    if best.intent == Intent.COST and _is_told(sentence):
        return share >= _SURE_OF_UNASKED_PRICE
    if best.intent in (Intent.NOT_HAPPENED, Intent.PLANNED) and sentence.text.endswith("?"):
        return False
    others = (meaning for meaning in shares if meaning != best and meaning.intent not in also)
    rivals = [
        shares[m]
        for m in others
        if m.intent in NO_REQUEST or shares[m] >= _RIVAL or _suits(m, sentence)
    ]
    leads = share >= _SURE_WITH_LEAD and share >= _CLEAR_LEAD * max(rivals, default=0)
    return share >= _SURE or (leads and best.intent not in NO_REQUEST)


def _suits(meaning: Meaning, sentence: Sentence) -> bool:
    """Whether a button for it makes sense beside the sentence's values."""
    usage = sentence.usage
    if meaning.intent == Intent.CORRECT:
        return not sentence.says(cues.QUESTION) and not sentence.says(cues.UNREAL)
    if meaning.intent == Intent.COST and not meaning.usage.kind:
        return bool(usage.to_country or usage.line)
    if meaning.intent in (Intent.KEEP, Intent.CANCEL):
        return not sentence.vocabulary.held.isdisjoint((meaning.usage.item, *meaning.choices))
    is_use = sentence.is_measured and not names_allowance(sentence)
    has_use = is_use or usage.number or "PLACE" in sentence.words
    return meaning.intent not in NO_REQUEST and not (
        has_use and meaning.intent in kinds.WITHOUT_USE
    )


def _offers(shares: dict[Meaning, float], sentence: Sentence) -> list[Meaning]:
    """The meanings for the buttons: the likely ones, and what the values alone suggest."""
    suited = [m for m in shares if _suits(m, sentence) or shares[m] >= _LEADING]
    suited = [meaning for meaning in suited if meaning.intent not in NO_REQUEST]
    offers = [meaning for meaning in suited if shares[meaning] >= _LIKELY]
    if sentence.is_measured and not sentence.items:
        asks = sentence.says(cues.QUESTION) or sentence.says(cues.UNREAL)
        intents = (Intent.COST,) if asks else (Intent.COST, Intent.LOG)
        offers += filter(None, (fill(intent, sentence) for intent in intents))
    if offers and offers[0].intent == Intent.KEEP and offers[0].usage.item:
        # A denial turns one into the other, and is easily misread.
        offers.insert(1, replace(offers[0], intent=Intent.CANCEL))
    if offers and offers[0].intent in (Intent.BOOK, Intent.CANCEL):
        offers.append(replace(offers[0], intent=Intent.OPTIONS))
    return list(dict.fromkeys(offers or suited))[:_MEANINGS_MAX]


def _price_on_spec(sentence: Sentence) -> Meaning | None:
    """Whoever asks or wonders about a service, or a product that they lack, gets its price."""
    if not any(map(sentence.says, (cues.PRICE, cues.QUESTION, cues.UNREAL, cues.WAVERS))):
        return None
    orders = any(map(sentence.says, (cues.BOOK, cues.SWITCH))) and not sentence.says(cues.UNREAL)
    if sentence.items:
        is_new = sentence.vocabulary.held.isdisjoint(sentence.items)
        other = orders or (sentence.is_measured and sentence.says(cues.WITH))
        return fill(Intent.OPTIONS, sentence) if is_new and not other else None
    service = None if sentence.says(cues.HAPPENED) else sentence.service
    return service if service and service.usage.item else None


def _classified(sentence: Sentence) -> Guess:
    if sentence.words in (["EUR"], ["N"]):
        if not 0 < (sentence.amount or 0) <= _SUM_MAX:
            return Guess((Meaning(Intent.UNKNOWN),), True, sentence.text)
        # A sum on its own is the balance or a top-up.
        sums = (Meaning(i, amount=sentence.amount) for i in (Intent.READING, Intent.TOPUP))
        return Guess(tuple(sums), False, sentence.text)
    shares = _shares(sentence)
    ranked = list(shares)
    is_reaction = sentence.only_has(_OF_REACTIONS) and all(map(str.islower, sentence.words))
    if is_reaction and ranked and ranked[0].intent in kinds.LOOK_UPS:
        # "Also ja oder nein?" names nothing to look up.
        return Guess((Meaning(Intent.UNKNOWN),), True, sentence.text)
    is_strange = bool(ranked) and _is_about_the_unknown(ranked[0], shares, sentence)
    if ranked and not is_strange and _is_sure(ranked[0], shares, sentence):
        best = ranked[0]
        also = kinds.ALSO_ANSWERS.get(best.intent, ())
        rivals = [m for m in ranked[1:] if shares[m] >= _RIVAL and m.intent not in also]
        rivals = [m for m in rivals if best.intent in kinds.LOOK_UPS and _suits(m, sentence)]
        return Guess((best, *rivals), True, sentence.text, tentative=bool(rivals))
    if is_reaction:
        return Guess((Meaning(Intent.UNKNOWN),), True, sentence.text)
    if offers := _offers(shares, sentence):
        tentative = offers[0] in shares and _is_worth_a_try(offers[0], shares, sentence)
        if not tentative and (price := _price_on_spec(sentence)):
            offers, tentative = list(dict.fromkeys([price, *offers]))[:_MEANINGS_MAX], True
        return Guess(tuple(offers), False, sentence.text, tentative and not is_strange, is_strange)
    no_request = (meaning for meaning in ranked if meaning.intent in NO_REQUEST)
    return Guess((next(no_request, Meaning(Intent.UNKNOWN)),), True, sentence.text)


def guess(sentence: Sentence) -> Guess:
    ruled = rules.take_whole(sentence)
    found = Guess((ruled,), True, sentence.text) if ruled else _classified(sentence)
    if not sentence.whose:
        return found
    own = kinds.NOBODYS if sentence.sim else kinds.NOBODYS | kinds.ANYBODYS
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
