"""Words for several people at once: "wir", "beide", "die Kinder"."""

import re
from enum import Enum, auto

from bot.words.adverts.brands import find_brand
from bot.words.subjects.people import owner_at_start, person_at_start
from bot.words.values.text import any_of, fold, pattern, words


class Group(Enum):
    ALL = auto()
    BOTH = auto()
    CHILDREN = auto()


# After these, people are the other end of a call.
_CALLED = pattern(r"\b(?:mit|an|with|calls? to|texts? to|calling|texting) (?:\w+ )?\w+")
_THINGS = (
    r"(?! (?:\d|(?:my |meine |the )?(?:anruf|gespräch|sms|option|tarif|monat|woche|tag|gebühr"
    r"|kosten|eintr|aufladungen|daten|male?\b|call|text|plan|month|week|day|fee|cost|entr"
    r"|data|times)))"
)
_WORDS = {
    Group.CHILDREN: any_of(
        r"kindern?|kids|children|jungs|mädels|töchtern?|söhnen?|boys|girls"
        r"|(?:each|every|per|jede[ms]|pro) (?:kid|child|kind)s?"
    ),
    Group.BOTH: any_of(
        r"(?:beiden?|both)(?! (?:option|tarif|anruf|monat|male?\b|plan|call|month|times))"
        r"|(?:zwei|two) (?:handys|karten|sims|phones|cards|of us)|zu zweit"
    ),
    Group.ALL: any_of(
        r"wir|uns|unsere?[mnr]?|familie|haushalt|we|us(?<!the us)|our|family|household"
        rf"|every(?:one|body)|alles zusammen|everything together|allen|alle{_THINGS}"
        r"|all (?:\d|three|four|sims|cards|phones|of them)|alle \d(?= zusammen|\W*$)"
    ),
}
# Beside a top-up, unless it is said of times or of vouchers.
_EACH = any_of(
    r"each|apiece|je|jeweils|jede[mnrs]?|every|pro (?:handy|karte|sim)|per (?:phone|sim)"
)
_REPEATED = pattern(
    r"mal\b|monat|woche|tag\b|gutschein|\d ?x\b|twice|\btimes?\b|month|week|\b(?:each|every) \w*day"
    r"|voucher|je nach|jeden fall"
)
_A_MONTH = any_of(r"(?:im|pro|je|jeden) monat|monatlich|(?:per|a|each|every) month|monthly")
_A_YEAR = any_of(
    r"(?:im|pro|aufs|fürs|je) (?:ganzen? )?jahr(?! \d)|jährlich|jahreskosten"
    r"|(?:per|a|each|every|one|whole|full) year|(?:einem|ganze[sn]?) jahr(?! \d)|yearly|annual\w*"
)
_PAYS = any_of(
    r"(?:be)?zahl(?:e|en|t)?|kostet|kosten (?:uns|alle|die|beide|unsere|meine)"
    r"|pays?|paying|costs|do(?:es)? .* cost"
)
_TWO_OF_US = any_of(r"zu zweit|(?:wir|uns) beide|(?:two|both) of us|we both")
_AS_WELL = any_of(r"auch|too|also|as well")
_WITH_CALLS = any_of(r"(?:with|including|mit|inklusive) (?:\w+ )?(?:calls|anrufen)")
_SAVES = any_of(r"sparen|gespart|ersparnis|saved?|savings?")
_WHO = pattern(
    r"(?:wer|who|whos|welche (?:sim|karte)|which (?:sim|card))\b.*\b(?:meisten|mehr|most|more)\W*$"
)
_ABOUT_PAYING = words("""
was wie viel wieviel zahle zahl bezahle zahlt zahlen kostet ich wir mich uns für von die das der
mein meine meinen meiner handy sim karte tarif im pro monat jahr monatlich jährlich eigentlich
what how much do does am is i we me us pay paying cost costs for my s phone plan a per month year
dann danach werden zusammen alle then will together
""")
_FOR_GROUP = any_of(
    r"(?:für|bei|for|on|haben|zahlen|do|does|will|can|können) (?:(?:\w+ )?(?:die|den|the|my|our"
    r"|meine[nr]?|unsere[nr]?|uns) )?(?:kindern?|kids|children|beiden?|alle|everyone|all of us"
    r"|both(?= of| phones| sims|\W*$))(?! (?:tage|länder|option|tarif|anruf|\d))"
)
_BETWEEN = re.compile(r"(?i),?\s+(?:und|and)\s+|[,;]\s+")
_SHARED = re.compile(
    r"(?i)(?:(?:my|our|meine|unsere) \w+,? )??((?:my |mein\w* )?\w+) (?:und|and) "
    r"((?:my |mein\w* )?\w+),? (?:both )?(haben|sind|have|are) "
    r"(?:beide |both )?(?:bei |on |with )?(.+)"
)
_ALSO_PAID = re.compile(
    r"(?i),? (?:and (?:I )?(?:also )?(?:pay for|look after)|und (?:ich )?(?:be)?zahle? (?:auch )?"
    r"(?:das Handy|die Karte)(?: von)?) ((?:my|mein\w*) [^\W\d_]+)[^.?]*\.?$"
)
_WITH = re.compile(r"(?i)\s+(?:bei(?: der)?|with|on)$")


def group_in(text: str) -> Group | None:
    said = _CALLED.sub("", fold(text))
    return next((group for group, words in _WORDS.items() if words.search(said)), None)


def is_on_each(text: str) -> bool:
    """Whether a top-up went to several SIMs, as in "15 on each" and "jeweils 15"."""
    return bool(_EACH.search(fold(text))) and not _REPEATED.search(fold(text))


def says_as_well(text: str) -> bool:
    return bool(_AS_WELL.search(fold(text)))


def includes_calls(text: str) -> bool:
    """Whether a sum is asked for with the calls in it, and names no figure or year of its own."""
    is_plain = not (asks_per_year(text) or any(map(str.isdigit, text)))
    return is_plain and bool(_WITH_CALLS.search(fold(text)))


def asks_what_is_paid(text: str) -> bool:
    """Whether it asks in the present tense what several people pay, or who pays most."""
    return bool(_PAYS.search(fold(text)))


def asks_only_what_is_paid(said: set[str]) -> bool:
    """Whether these words, with a name left out, are like "how much do I pay for … a year"."""
    return said <= _ABOUT_PAYING and ("cost" in said or any(map(_PAYS.fullmatch, said)))


def asks_what_is_saved(text: str) -> bool:
    return "?" in text and bool(_SAVES.search(fold(text)))


def asks_for_two(text: str) -> bool:
    """Whether it asks what the writer and another person pay or save."""
    is_of_money = asks_what_is_saved(text) or ("?" in text and asks_what_is_paid(text))
    return is_of_money and bool(_TWO_OF_US.search(fold(text)))


def asks_who_pays(text: str) -> bool:
    return bool(_WHO.match(fold(text))) and asks_what_is_paid(text)


def asks_per_month(text: str) -> bool:
    return bool(_A_MONTH.search(fold(text)))


def asks_per_year(text: str) -> bool:
    return bool(_A_YEAR.search(fold(text)))


def is_for_group(text: str) -> bool:
    """Whether a question is asked on behalf of several people, as in "für die Kinder"."""
    return bool(_FOR_GROUP.search(fold(text)))


def plans_of_two(text: str) -> tuple[str, str] | None:
    """ "Lena hat Aldi Talk und Tim Lidl Connect" as two sentences, each with its verb."""
    text = re.sub(r"(?i)\. (?:kannst du|can you) [^.]*(?:aufnehmen|hinzu|add)[^.]*$", "", text)
    if (both := _SHARED.match(text)) and "?" not in text and find_brand(both[4]):
        verb = "hat" if both[3].lower() in ("haben", "sind") else "has"
        first, second = (f"{both[n]} {verb} {both[4]}" for n in (1, 2))
        return (first, second) if person_at_start(first) and person_at_start(second) else None
    also = _ALSO_PAID.search(text)
    if also and person_at_start(also[1]) and find_brand(own := text[: also.start()]):
        return own, f"{also[1]}: {'eine weitere SIM' if 'und ' in also[0] else 'another SIM'}"
    for cut in _BETWEEN.finditer(text[:400]) if "?" not in text else ():
        first, rest = text[: cut.start()], text[cut.end() :]
        if not (person_at_start(rest) and find_brand(first) and find_brand(rest)):
            continue
        if owner_at_start(rest):
            return first, rest
        words = rest.split()
        # The verb goes before the first word of the brand.
        brands = [bool(find_brand(" ".join(words[: n + 1]))) for n in range(len(words))]
        if start := brands.index(True):
            person = _WITH.sub("", " ".join(words[:start]))
            verb = "has" if "and" in cut[0].lower() else "hat"
            sentence = f"{person} {verb} {' '.join(words[start:])}"
            return (first, sentence) if owner_at_start(sentence) else None
    return None
