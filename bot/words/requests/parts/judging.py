"""Whether a piece of a message is a request of its own, or the background of another."""

from collections.abc import Callable

from bot.words.intent import Intent
from bot.words.meaning import Usage
from bot.words.messages import cues, lexicon
from bot.words.messages.sentence import Sentence
from bot.words.requests import rules
from bot.words.requests.guessing import Guess
from bot.words.requests.kinds import NO_REQUEST
from bot.words.requests.parts.asides import is_bare_hedge
from bot.words.requests.parts.cuts import Cut
from bot.words.values.text import any_of, pattern, words
from engine.records import Kind

_ORDERS = any_of(r"zeig\w*|sag\w*|gib|nenn|show|tell|give|check(?:en)?|list|bitte|please")
ORDERS_OR_ASKS = pattern(f"{cues.QUESTION.pattern}|{cues.BOOK.pattern}|{_ORDERS.pattern}")
REFERS_BACK = any_of(r"das|es|that|it|da|dort|there|davon|damit|dafür")
_OF_ECHOES = lexicon.GRAMMAR | words(
    "stimmt siehts sieht richtig los käm zu correct right true work mean"
)
_HAS_LEFT = any_of(
    r"(?:habe?|hat|ist|is|bleibt) .*(?:noch|jetzt|drauf)|(?:wieviel|was) habe? ich|i (?:have|got)"
    r"|drauf ist"
)
_ONLY_ASKS = any_of(r"nur (?:eine|ne) frage|just asking")
CONFIRMS = pattern(
    r"^(?:(?:ist?|sind) (?:schon|jetzt|auch|alles) \w+|(?:es "
    r"|das )?hat (?:\w+ )?(?<!nicht )geklappt"
    r"|(?:and |und )?(?:(?:typed|keyed|put) (?:it|the code) in|(?:entered|redeemed) it"
    r"|(?:gleich |auch )?(?:eingegeben|eingetippt)))[ .!]*$"
)
_SUBJECTS = lexicon.TOPICS | lexicon.USAGE | lexicon.MONEY | lexicon.PACKS | lexicon.PRICE
_OF_ASIDES = (
    lexicon.GRAMMAR | lexicon.EARLIER | words("last night vorher davor danach nachher zuerst erst")
)
_ABOUT_AN_ENTRY = (Intent.PAST_COST, Intent.WHY_DEBITED)
_OF_ANOTHER_FIGURE = any_of(
    r"total|summe|gebühr|fee|grundpreis|i (?:have|got) \d+|ive got"
    r"|übrig|left|remove|delete|lösch\w*"
)
# It recalls what the listener should know already.
_RECALLS = any_of(r"(?:habe?|hatte) (?:ich )?(?:doch|ja)|i (?:had|only just|thought)|i already")
_WILL_COST = any_of(r"wird|würde?|will|would|gonna")
# What precedes these is their circumstances: "Ich brauche 5 GB, was passt da?"
NEEDS_CONTEXT = (Intent.ADVISE, Intent.COMPARE, Intent.TRIP, Intent.FORECAST, Intent.WHY_DEBITED)
LOOK_UPS = set(
    map(
        Intent, ["balance", "left", "next_fee", "spending", "used", "history", "sim_expiry", "plan"]
    )
)
_NEVER_ALONE = (Intent.ADVERT, Intent.USUAL_USAGE, Intent.CORRECT, Intent.MY_PROVIDER, Intent.HELP)


def is_request(found: Guess) -> bool:
    return found.sure and found.best.intent not in NO_REQUEST


def is_echo(sentence: Sentence) -> bool:
    """Whether it asks about what was said before it, and names nothing: "was macht das?" """
    bare = sentence.only_has(_OF_ECHOES) and all(map(str.islower, sentence.words))
    return (bare and not sentence.says(_HAS_LEFT)) or sentence.says(CONFIRMS)


def _is_own(sentence: Sentence, found: Guess) -> bool:
    """Whether a piece is a clear request that names what it is about."""
    likely = is_request(found) or (found.tentative and sentence.says(cues.QUESTION))
    clear = likely and not found.best.doubts and found.best.intent not in _NEVER_ALONE
    clear = clear and (found.best.intent != Intent.LOG or stands_alone(sentence, found))
    return clear and not is_echo(sentence) and len(sentence.words) > 1


def _is_asked(sentence: Sentence, found: Guess, may_be_terse: bool) -> bool:
    """Whether a piece asks, orders or tells of a change, and does not just set the scene."""
    terse = may_be_terse and len(sentence.words) <= 4 and not sentence.says(cues.PAST)
    terse = terse and found.best.intent in (*LOOK_UPS, Intent.COST, Intent.OPTIONS)
    asks = any(map(sentence.says, (cues.QUESTION, cues.ASKS_COST, _ORDERS)))
    return terse or asks or rules.is_change(found.best)


def _is_talk(sentence: Sentence, found: Guess) -> bool:
    """Whether a part of a message has no values, and neither asks nor orders anything clear."""
    if not all(map(str.islower, sentence.words)) or rules.is_change(found.best):
        return False
    if found.best.intent in NO_REQUEST:
        return not sentence.says(ORDERS_OR_ASKS)
    return not found.sure and _SUBJECTS.isdisjoint(sentence.words) and "?" not in sentence.text


def stands_alone(sentence: Sentence, found: Guess) -> bool:
    """Whether a piece of a message is a request in itself, and not the background of another."""
    meaning = found.best
    if meaning.intent in NO_REQUEST or meaning.intent in _NEVER_ALONE:
        return False
    if meaning.intent == Intent.LOG:
        sent = meaning.usage.kind in (Kind.SMS, Kind.MMS)
        sent = sent and (sentence.says(cues.PAST) or sentence.says(cues.HAPPENED))
        return (found.sure or sentence.says(cues.PAST)) and (sentence.is_measured or sent)
    if meaning.intent in (Intent.TOPUP, Intent.READING):
        told = found.sure or sentence.says(cues.ABOUT_CREDIT)
        return told and (meaning.amount or meaning.kb_left) is not None
    if rules.is_change(meaning):
        orders = any(map(sentence.says, (cues.BOOK, cues.CANCEL, cues.SWITCH, _ORDERS)))
        return found.sure or bool((sentence.items or meaning.usage.item) and orders)
    if meaning.intent == Intent.COST:
        asks = sentence.says(cues.PRICE) or (sentence.says(cues.QUESTION) and has_route(found))
        return found.sure and asks and meaning.usage.kind is not None
    if meaning.intent == Intent.PAST_COST and meaning.usage == Usage():
        return False
    if meaning.intent in (Intent.BOOK, Intent.CANCEL):
        return bool(meaning.choices)
    asks = any(map(sentence.says, (cues.QUESTION, _ORDERS)))
    asks = asks or (len(sentence.words) <= 2 and not sentence.only_has(_OF_ASIDES))
    return found.sure and asks and (meaning.intent != Intent.TRIP or bool(meaning.days))


def has_route(found: Guess) -> bool:
    usage = found.best.usage
    return found.best.intent == Intent.COST and bool(usage.kind and usage.to_country)


def is_told(found: Guess) -> bool:
    """Whether it is anything but a use without a verb."""
    return found.best.intent != Intent.COST and (found.sure or found.best.intent != Intent.LOG)


def is_background(head: Sentence, first: Guess, tail: Sentence, after: Guess, whole: Guess) -> bool:
    """Whether the head looks like an entry, but only says what the tail's question is about."""
    if first.best.intent not in (Intent.LOG, Intent.TOPUP):
        return False
    if head.says(_RECALLS) and tail.says(cues.QUESTION):
        # "Ich hab doch 50 aufgeladen, wie viel ist noch da?"
        return True
    if first.best.intent == Intent.TOPUP and Intent.WHY_DEBITED in (
        after.best.intent,
        whole.best.intent,
    ):
        # Whoever misses money has seen the top-up already.
        return True
    asks_its_price = after.best.intent == Intent.COST and not after.best.usage.kind
    will_cost = whole.sure and whole.best.intent == Intent.COST and tail.says(_WILL_COST)
    will_cost = will_cost or (whole.sure and whole.best.intent == Intent.COST and not first.sure)
    untold = first.best.intent == Intent.LOG and not head.says(cues.HAPPENED)
    return untold and (asks_its_price or will_cost)


def are_two(cut: Cut, piece: Callable[[str], tuple[Sentence, Guess]]) -> bool:
    """Whether both halves are clear requests of different kinds, and each has its subject."""
    (head, first), (tail, second) = piece(cut.head), piece(cut.tail)
    if not (_is_own(head, first) and _is_own(tail, second)) or tail.says(REFERS_BACK):
        return False
    if first.best.intent == second.best.intent or is_background(head, first, tail, second, first):
        return False
    asked = all(_is_asked(*half, cut.is_strong) for half in ((head, first), (tail, second)))
    return asked and second.best.intent not in NEEDS_CONTEXT


def is_one(whole: Guess, parts: list[Guess], read: Callable[[str], Sentence]) -> bool:
    """Whether all parts but one are mere talk beside a message that is clear as a whole."""
    if (
        len(parts) == 2
        and parts[1].best.usage.item in parts[0].best.choices
        and whole.best == parts[1].best
    ):
        # "I need more data, so book the 1 GB flat"
        return True
    others = [part for part in parts if not (part.sure and part.best == whole.best)]
    if not is_request(whole) or (rules.is_change(whole.best) and len(others) == len(parts)):
        return False
    is_priced = whole.best.intent == Intent.COST and whole.best.usage.kind and not whole.best.doubts
    if is_priced and not (parts[0].sure or rules.is_change(parts[0].best)):
        # An unclear beginning has given the price question its circumstances.
        return whole.best != parts[-1].best or _is_talk(read(parts[0].text), parts[0])
    talk = [part for part in others if _is_talk(read(part.text), part)]
    return len(parts) - len(talk) <= 1


def _asks_about_it(said: Sentence, found: Guess) -> bool:
    """Whether a part is a question that may be about the part before it."""
    unclear = not found.sure or found.best.intent == Intent.PAST_COST
    # A price without a size of its own is asked for the size before it.
    unclear = unclear or (
        found.best.intent == Intent.COST
        and not said.is_measured
        and found.best.usage.kind != Kind.SERVICE
    )
    return is_echo(said) or (unclear and said.says(cues.QUESTION))


def _holds_back(found: Guess) -> bool:
    return found.best.intent == Intent.KEEP and not (found.best.usage.item or found.best.choices)


def is_overruled(whole: Sentence, parts: list[Guess], read: Callable[[str], Sentence]) -> bool:
    """Whether a part looks like a change only because the rest of the message was cut off."""
    for part in parts:
        if not rules.is_change(part.best):
            continue
        before, said = whole.text.partition(part.text)[0], read(part.text)
        if read(before).says(cues.SUPPOSING) or is_bare_hedge(read(before)):
            return True
        if whole.says(_ONLY_ASKS) or whole.says(cues.CALLS_IT_OFF):
            return True
        if part.best.intent == Intent.LOG:
            told = said.says(cues.HAPPENED)
        else:
            told = rules.vouches_for(part.best, said) or part.best.intent == Intent.READING
        hedged = whole.says(cues.HABIT) or whole.says(cues.SUPPOSING)
        asks = any(_asks_about_it(read(other.text), other) for other in parts)
        later = parts[parts.index(part) + 1 :]
        if part.best.intent == Intent.BOOK and any(_holds_back(other) for other in later):
            return True
        if not told and (hedged or asks):
            return True
        sized = (
            said.is_measured or said.amount or part.best.intent not in (Intent.LOG, Intent.TOPUP)
        )
        if not sized and whole.says(cues.QUESTION):
            # "Ich hab gestern SMS geschickt, was hat das gekostet?"
            return True
    return False


def with_caution(parts: list[Guess], read: Callable[[str], Sentence]) -> list[Guess]:
    """The parts, where each change takes a tap unless the whole message leaves no doubt of it."""
    parts = [_if_explicit(part, read(part.text)) for part in parts]
    others = [part for part in parts if not rules.is_change(part.best)]
    # What one entry leaves unread may belong to the one before it.
    is_torn = any(
        part.best.doubts if part.best.intent == Intent.LOG else not part.sure for part in parts[1:]
    )
    if is_torn or any(not part.sure or part.best.intent in _ABOUT_AN_ENTRY for part in others):
        return [_on_a_button(part) for part in parts]
    # Beside a question, only a verb of its own makes a part a change.
    asks = any(part.best.intent not in (*NO_REQUEST, *LOOK_UPS) for part in others)
    told = any(rules.is_change(p.best) and _has_verb(read(p.text), p) for p in parts)
    return [_on_a_button(part) for part in parts] if asks and not told else parts


def _if_explicit(found: Guess, said: Sentence) -> Guess:
    """A correction takes a tap if its figure may be about something else than the entry."""
    if found.best.intent != Intent.CORRECT:
        return found
    figures = sum(word in ("EUR", "N", "DUR", "VOL") for word in said.words)
    is_unclear = figures > 2 or said.says(_OF_ANOTHER_FIGURE)
    return found._replace(sure=False) if is_unclear else found


def _on_a_button(found: Guess) -> Guess:
    return found._replace(sure=False) if rules.is_change(found.best) else found


def _has_verb(said: Sentence, found: Guess) -> bool:
    if found.best.intent == Intent.LOG:
        return said.says(cues.HAPPENED)
    return found.best.intent == Intent.READING or rules.vouches_for(found.best, said)
