"""Putting right or taking back what was just entered: "ne, waren 7 min", "doch nicht"."""

from dataclasses import asdict, replace

from bot.words.intent import Intent
from bot.words.meaning import Meaning, Usage
from bot.words.messages import cues, lexicon
from bot.words.messages.remarks import OPENING_NO
from bot.words.messages.roles import EXPECTS_PLACE
from bot.words.messages.sentence import Sentence
from bot.words.requests.guessing import Guess
from bot.words.requests.slots import fill
from bot.words.values import quantities
from bot.words.values.text import any_of, pattern, words
from engine.rating.numbers import classify
from engine.records import INCOMING_KINDS, TIMED_KINDS, Kind

TOPS_UP = pattern(r"aufge?lad|auflad|top\w* ?-?up")
# Second thoughts that cannot introduce something new.
_CORRECTS = pattern(
    r"^(?:ne+|nein|nö|no|nope|nah)\b|sorry|sry|ups|oops|quatsch|korr|vertippt|meinte|meant|sondern"
    r"|instead|statt|falsch|wrong|correction|typo|actually|tell a lie|verguckt|verzählt"
)
_FURTHER = any_of(r"nochmal|noch|und|and|another|again|auch|also|außerdem")
_FROM_NOW_ON = any_of(r"wont|again|mehr|wieder|anymore")
_THAT = any_of(
    r"das|es|die aufladung|der (?:anruf|code)|that|it|the (?:call|top|card|code|payment)"
)
_REMOVE = any_of(
    r"(?:streich|lösch|entfern|vergiss|storn|delete|remove|scratch|scrap|strike|forget|ignore|bin)"
    r"(?:e|iere?)? (?:bitte )?(?:das|die|den|es|that|it|those|them|this)(?! \w+(?:ung|tarif)\b)"
    r"|(?:das|die|den) (?:kannst du |kannste |bitte |wieder )*(?:streichen|löschen|raus\w*)"
    r"|take (?:\w+ ){1,2}(?:off|out)|^(?:\w+,? )?(?:changed my mind|habs? mir anders überlegt)\W*$"
    r"|(?:hatte|war|hab) (?:ich |das |es )*schon eingetragen|already logged (?:that|it)"
    r"|(?:mach|nimm|tu) (?:das|die|den|es) (?:\w+ ){0,2}(?:weg|raus)"
)
_EVERYTHING = any_of(r"alles?|all|everything|konto|account|daten|verlauf|history")
# It speaks of the entry, and so is about no further one.
_THAT_ENTRY = any_of(
    r"(?:das|der|die|dieser|that|the|this|last|letzte)"
    r" (?:anruf|gespräch|telefonat|sms|call|texts?|1)"
    r" (?:\w+ )?(?:war|waren|ging|gingen|dauerte|was|were|went|lasted)"
)
_THAT_WAS = any_of(
    r"(?:das|es|that|it|those|they) (?:war|waren|ging|gingen|was|were|went)|^ging"
    r"|^war(?= (?:schon |erst )?(?:vor|gestern|am \d))"
)
_LIVES_THERE = any_of(r"ist|is|wohnt|lebt|lives|shes|hes|war|was")
_WAS_THERE = any_of(r"war|waren|was|were")
_OF_VALUES = (lexicon.STATING | lexicon.EVERYDAY) - lexicon.OWN | words(
    "übrigens btw went were ging gingen those bloß tatsächlich"
)
# Folding makes "schön" and "schon" one word.
_IS_NICE = any_of(r"war (?:\w+ )?(?:schön|gut|teuer) in")
_RATHER = pattern(
    r"(?:^|, |\b(?:waren?|was|were|also|so) )(?:nur|bloß|höchstens|eher|also|only|just|more like)"
    r" \d(?!.*\b(?:noch|übrig|left|more)\b)"
)
_SMALLER_UNIT = pattern(
    r"(?:^|\b(?:meinte|meant|waren|was|sondern|sorry,?) )(?:(?P<seconds>sekunden|seconds)"
    r"|(?P<kb>kb)|mb)\b"
    r"(?=\W*$|\W+(?:nicht?|not|statt)\b)"
)
_FAILED = pattern(
    r"^(?:\w+ ){0,2}(?:nicht|didnt|never) (?:durch|geklappt|angekommen|go through|work"
    r"|went through)\W*$"
    r"|bounced|declined|failed|abgelehnt|fehlgeschlagen|zurückgebucht"
)
_ALL_WENT = pattern(r"^(?:beide|alle|both|all)(?: gingen| went)? (?:nach|in die|to) ")
_SOME_OF_THEM = any_of(r"(?:\d|eine) (?:davon|of them)")
_LIKE_A_SUM = pattern(r"\d+[.,]\d\d")
_OF_A_DISPLAY = any_of(r"(?:phone|app|handy|telefon|display) (?:says|shows|sagt|zeigt)")
_REVERSED = (Intent.LOG, Kind.CALL, Kind.CALL_IN)
_VOID = (Intent.NOT_HAPPENED, Intent.NOT_BILLED, Intent.UNDO)


def family(kind: Kind | None) -> Kind | None:
    return Kind.CALL if kind in TIMED_KINDS else kind and kind.outgoing


def changed_usage(last: Usage, new: Usage) -> Usage:
    """The last use with what the new words say, and without what they contradict."""
    if new.kind and family(new.kind) != family(last.kind):
        last = replace(last, seconds=None, kb=None, count=None, item=None, line=None)
    if new.number:
        last = replace(last, to_country=None, line=None, network=None)
    elif new.line or new.to_country or new.network:
        dialled = classify(last.number).country if last.number not in (None, "mailbox") else None
        last = replace(last, number=None, to_country=last.to_country or dialled)
    said = {name: value for name, value in asdict(new).items() if value is not None}
    usage = replace(last, **said)
    if usage.kind == Kind.DATA or usage.kind in INCOMING_KINDS:
        there = new.in_country or new.to_country or last.in_country
        there = there or (last.to_country if usage.kind == Kind.DATA else None)
        return replace(usage, in_country=there, to_country=None, number=None, line=None)
    return usage


def with_figure(usage: Usage, figure: str, kind: Kind | None) -> Usage:
    """Give a number without a unit the unit of that kind: minutes, MB or messages."""
    if kind in TIMED_KINDS:
        return replace(usage, seconds=quantities.minutes_as_seconds(figure))
    if kind == Kind.DATA:
        return replace(usage, kb=quantities.kb_of(figure, "mb"))
    return replace(usage, count=quantities.count_of(figure) or None)


def corrected(entry: Meaning, said: Meaning) -> Meaning | None:
    """A use or a top-up with the values of a correction; None if they are of another kind."""
    usage = said.usage
    if entry.intent == Intent.TOPUP:
        amount = said.amount or quantities.money_of(said.text) or entry.amount
        when = Usage(time=usage.time or entry.usage.time)
        return None if usage.kind else replace(entry, amount=amount, usage=when)
    is_sum = _LIKE_A_SUM.fullmatch(said.text)
    if said.amount or is_sum or family(usage.kind) not in (None, family(entry.usage.kind)):
        return None
    usage = usage if usage.kind in INCOMING_KINDS else replace(usage, kind=None)
    usage = with_figure(usage, said.text, entry.usage.kind) if said.text else usage
    return replace(entry, usage=changed_usage(entry.usage, usage))


def _is_about(last: Meaning, sentence: Sentence) -> bool:
    """Whether the sentence names no other kind or size than the last entry has."""
    said, was = sentence.usage, last.usage
    if last.intent == Intent.TOPUP:
        return said.kind is None and sentence.amount in (None, last.amount)
    if sentence.says(TOPS_UP) or family(said.kind) not in (None, family(was.kind)):
        return False
    names = ("seconds", "kb", "count", "number", "to_country")
    return all(getattr(said, name) in (None, getattr(was, name)) for name in names)


def _orders_removal(last: Meaning, sentence: Sentence) -> bool:
    """Whether it says "streich das" or the like, whatever reason follows."""
    order = _REMOVE.search(sentence.plain) or cues.UNDO.search(sentence.plain)
    # In "scrap that, it was my wife's phone", the owner is the reason.
    opens = _REMOVE.match(OPENING_NO.sub("", sentence.plain).partition(",")[0] + ",")
    for_another = opens and (sentence.whose or last.intent == Intent.BOOK)
    if not order or not (for_another or (_is_about(last, sentence) and not sentence.whose)):
        return False
    clause = OPENING_NO.sub("", sentence.plain[: order.end()]).split(",")[-1]
    clause += " ".join(sentence.plain[order.end() :].split(",")[0].split(" ")[:3])
    asks = sentence.says(cues.QUESTION) and not sentence.says(cues.POLITE)
    figure = sentence.loose_figures and sentence.amount != last.amount and not for_another
    return not (asks or figure or cues.DENIED.search(clause) or _EVERYTHING.search(clause))


def _has_other_figure(last: Meaning, sentence: Sentence) -> bool:
    """Whether it ends with a figure that is not the entry's: "so lang nicht, höchstens 6"."""
    found, said = _RATHER.search(sentence.plain), fill(Intent.CORRECT, sentence)
    return bool(found and said and corrected(last, said) not in (None, last))


def _taking_back(last: Meaning, sentence: Sentence, alone: Guess) -> Guess | None:
    if _orders_removal(last, sentence):
        return Guess((Meaning(Intent.UNDO, whose=last.whose),), True, alone.text)
    names_removal = sentence.says(_REMOVE) or sentence.says(cues.UNDO)
    if (names_removal and sentence.says(cues.DENIED)) or _has_other_figure(last, sentence):
        return None
    denied = cues.DENIED.search(OPENING_NO.sub("", sentence.plain))
    by_app = sentence.says(cues.CALLING_APP) and last.usage.kind != Kind.DATA
    elsewhere = last.intent == Intent.LOG and (by_app or sentence.says(cues.NOT_ON_THE_SIM))
    void = alone.best.intent in _VOID and (denied or alone.sure)
    if not (void or (elsewhere and not denied)) or sentence.whose or sentence.says(cues.QUESTION):
        return None
    if sentence.says(_SOME_OF_THEM):
        return None
    if not _is_about(last, sentence) or sentence.says(cues.UNREAL) or sentence.says(_FROM_NOW_ON):
        return None
    names_it = sentence.usage.kind or sentence.says(TOPS_UP) or alone.best.intent == Intent.UNDO
    plainly = names_it and lexicon.PEOPLE.isdisjoint(sentence.words)
    plainly = plainly or (last.intent == Intent.TOPUP and sentence.says(_FAILED))
    sure = plainly or sentence.says(cues.SECOND_THOUGHTS) or sentence.says(_THAT)
    return Guess((Meaning(Intent.UNDO, whose=last.whose),), bool(sure), alone.text)


def _plainly_corrects(sentence: Sentence) -> bool:
    """ "Das war nach Polen" puts an entry right. "Das war meine Tante aus Polen" may be chat."""
    if sentence.says(_CORRECTS) or sentence.says(_THAT_ENTRY):
        return True
    if not sentence.says(_THAT_WAS):
        return sentence.says(cues.SECOND_THOUGHTS)
    doubted = cues.SECOND_THOUGHTS.search(_THAT_WAS.sub("…", sentence.plain))
    return bool(doubted) or (sentence.only_has(_OF_VALUES) and not sentence.says(_IS_NICE))


def _moved(last: Meaning, sentence: Sentence, alone: Guess) -> Guess | None:
    """ "Mama wohnt in Polen" or "ich war da in Polen", after an entry without a country."""
    said, was = sentence.usage, last.usage
    unfit = (cues.DENIED, cues.UNREAL, cues.PRICE, cues.HAPPENED)
    if not was.kind or sentence.is_measured or any(map(sentence.says, unfit)):
        return None
    lives = said.to_country and not (was.number or was.to_country or was.kind == Kind.DATA)
    stayed = said.in_country and not was.in_country and sentence.says(_WAS_THERE)
    if (
        was.kind != Kind.DATA
        and sentence.says(_ALL_WENT)
        and (country := said.to_country or said.in_country)
    ):
        return Guess(
            (Meaning(Intent.CORRECT, Usage(to_country=country), whose=last.whose),),
            True,
            alone.text,
        )
    if not (stayed or (lives and sentence.says(_LIVES_THERE))) or sentence.priced.doubts:
        return None
    # The day in "sie ist seit Montag in Polen" is not the entry's.
    time = said.time if sentence.says(_THAT_WAS) or sentence.says(_THAT_ENTRY) else None
    moved = Meaning(Intent.CORRECT, replace(said, kind=None, time=time), whose=last.whose)
    return Guess((moved,), _plainly_corrects(sentence), alone.text)


def _other_unit(last: Meaning, sentence: Sentence, alone: Guess) -> Guess | None:
    """ "Sekunden, nicht Minuten" keeps the figure."""
    found, was = _SMALLER_UNIT.search(sentence.plain), last.usage
    if not found or any(map(str.isdigit, sentence.plain)):
        return None
    if found["seconds"]:
        usage = Usage(seconds=was.seconds // 60 if was.seconds and not was.seconds % 60 else None)
    else:
        size = 1024 if found["kb"] else 1024**2
        usage = Usage(kb=was.kb // 1024 if was.kb and not was.kb % size else None)
    right = Meaning(Intent.CORRECT, usage, whose=last.whose)
    return Guess((right,), True, alone.text) if usage != Usage() else None


def _putting_right(last: Meaning, sentence: Sentence, alone: Guess) -> Guess | None:
    if sentence.says(cues.QUESTION):
        return None
    if found := _moved(last, sentence, alone) or _other_unit(last, sentence, alone):
        return found
    # Nothing else than a correction is likely.
    only = [meaning.intent for meaning in alone.meanings] == [Intent.CORRECT] and not alone.sure
    only = only or (alone.best.intent == Intent.CORRECT and sentence.words[1:] == ["N"])
    only = only and bool(corrected(last, alone.best)) and not sentence.says(cues.DENIED)
    rather = (only or _has_other_figure(last, sentence)) and not sentence.says(cues.HAPPENED)
    if rather and not sentence.says(cues.UNREAL) and (said := fill(Intent.CORRECT, sentence)):
        return Guess((replace(said, whose=last.whose),), True, alone.text)
    if not any(map(sentence.says, (cues.SECOND_THOUGHTS, _THAT_ENTRY, _THAT_WAS))):
        return None
    if sentence.says(_FURTHER) or cues.DENIED.search(OPENING_NO.sub("", sentence.plain)):
        return None
    said = fill(Intent.CORRECT, sentence)
    related = alone.best.intent in (Intent.CORRECT, last.intent) or len(sentence.words) <= 5
    related = related or any(map(sentence.says, (_THAT_ENTRY, _THAT_WAS, _CORRECTS)))
    if not (said and related and corrected(last, said)) or sentence.says(cues.UNREAL):
        return None
    said = replace(said, whose=last.whose)
    if last.usage.to_country and said.usage.in_country and EXPECTS_PLACE.isdisjoint(sentence.words):
        # A country on its own takes the place of the one that was called.
        said = replace(
            said, usage=replace(said.usage, to_country=said.usage.in_country, in_country=None)
        )
    whole = alone.sure and alone.best.intent == last.intent and len(sentence.words) > 3
    if whole and not (sentence.says(_CORRECTS) or sentence.says(_THAT_ENTRY)):
        # "War 20 min am Telefon" may as well be a further call.
        return Guess((alone.best, said), False, alone.text)
    return Guess((said,), _plainly_corrects(sentence), alone.text)


def _confused_figure(last: Meaning, sentence: Sentence, alone: Guess) -> Guess | None:
    """ "Vierzig! Nicht vierzehn": of two figures, the one that the entry lacks is right."""
    objects = sentence.says(cues.DENIED) or sentence.says(cues.SECOND_THOUGHTS)
    other = (cues.HAPPENED, cues.TOPPED_UP, _FURTHER, _SOME_OF_THEM)
    figures = sentence.loose_figures
    if len(figures) != 2 or not objects or "?" in sentence.text or any(map(sentence.says, other)):
        return None
    said = (Meaning(Intent.CORRECT, text=figure, whose=last.whose) for figure in figures)
    new = [each for each in said if corrected(last, each) != last]
    return Guess((new[0],), True, alone.text) if len(new) == 1 and corrected(last, new[0]) else None


def second_thoughts(last: Meaning, sentence: Sentence, alone: Guess) -> Guess | None:
    """The sentence as taking back or correcting `last`. `alone` is what it means by itself."""
    if alone.best.intent == Intent.READING and sentence.says(_OF_A_DISPLAY):
        return None
    is_reversed = (last.intent, last.usage.kind, sentence.usage.kind) == _REVERSED
    if is_reversed and not (sentence.is_measured or sentence.says(_FURTHER)):
        said = Meaning(Intent.CORRECT, Usage(Kind.CALL_IN), whose=last.whose)
        return Guess((said,), _plainly_corrects(sentence), alone.text)
    if last.intent in (Intent.LOG, Intent.TOPUP):
        readings = (_confused_figure, _taking_back, _putting_right)
        return next(filter(None, (read(last, sentence, alone) for read in readings)), None)
    if last.intent in (Intent.BOOK, Intent.SWITCH_PLAN):
        return _taking_back(last, sentence, alone)
    return None
