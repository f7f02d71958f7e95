"""Sentences about how fast data and money go: what is gone, what lasts, and when to warn."""

import re
from collections.abc import Iterable

from bot.words.messages import cues
from bot.words.messages.readings import read_reading
from bot.words.subjects.lasting import asks_if_enough
from bot.words.values import quantities
from bot.words.values.numerals import NUMBER, value_of, with_digits
from bot.words.values.text import any_of, finds_word, fold, pattern, words

_DATA = pattern(
    r"\bdat(?:a|en)|volumen|\bvolume|internet|highspeed|\b(?:\d+ ?)?(?:[gm]b|gigs?|giga\w*)\b"
)
_MONEY = pattern(r"guthaben|geld|€|\beuro|balance|credit|money|aufl[ae]d|top ?-?up|akku|battery")
_USED = any_of(r"used|verbraucht|genutzt|versurft|weg|gone|through|verballert")
_SO_FAR = any_of(
    r"schon|bereits|already|(?:app|phone|handy) (?:says|shows|sagt|zeigt)|laut app"
    r"|so far|bisher|bislang|bis jetzt|(?:this|diese[nm]) (?:billing )?(?:month|monat|period)"
)
_IN_TOTAL = any_of(r"in total|altogether|insgesamt")
_PART_OF_IT = any_of(
    r"wieder|again|today|heute|yesterday|gestern|trip|urlaub|week|woche|another|weitere|noch|left|übrig|von|of"
)
_ASKS_WHAT_IS_LEFT = pattern(r"(?:how much|wie ?viel)[^\d?,.]*(?:left|noch|übrig)[^\d?,.]*")
_GONE = (
    r"(?:gone|used up|empty|finished|r[au]ns? out|running out|out of|aufgebraucht|verbraucht|alle"
    r"|leer|weg|futsch|(?:nothing|none|no \w+) left|(?:nichts|nix|keine?s?(?: \w+)?) mehr)"
)
_IS_GONE = any_of(_GONE)
_AS_A_RULE = any_of(
    r"always|keeps?|usually|often|every|runs out|immer|ständig|dauernd|oft|meist\w*|jede[nms]?|nie"
    r"|never"
)
# "It is all gone" changes the account, so it may hold no other words than these.
_OF_ALL_GONE = words("""
it its is all gone used up empty finished ran run out of nothing none no left my the data volume
i im ive have has now already again completely totally ugh yeah yes well and mobile gb gigs
es ist sind alles alle leer weg futsch aufgebraucht verbraucht nichts nix kein keine keins mehr mein
meine das die daten datenvolumen volumen highspeed ich hab habe jetzt schon wieder komplett ganz
er sie hat sein seine ihr ihre he she his her leider ja da
übrig und so super really very slow total langsam
""")
_WHAT_NOW = pattern(
    r"\W*(?:was (?:kann|soll) (?:ich|man|er|sie) (?:\w+ )?(?:machen|tun)|was (?:nun|jetzt|tun)"
    r"|was mache? ich(?: jetzt)?|what (?:can|do|should) (?:i|we|he|she) do(?: now)?|what now)\W*$"
)
_SPAN = rf"(?: [a-z.]+){{0,2}} (?P<n>{NUMBER}) ?(?:(?P<weeks>wochen?|weeks?)|tage?n?|days?)\b"
_GONE_AFTER = pattern(rf"\b(?:after|nach|within|in|lasts?|reich(?:t|en)|hält|halten){_SPAN}")
_LASTS_ONLY = any_of(r"lasts?|reich(?:t|en)|hält|halten")
_WILL_IT_LAST = pattern(
    r"^(?:(?:and|und|so|ok|but|aber),? )?(?:(?:how long )?(?:will|does|is) (?:it|that|this) "
    r"(?:going to |gonna |be )?(?:last|enough)|(?:wie lange )?(?:reicht|langt|hält) (?:mir )?"
    r"(?:das|es|der rest)|am i on track|reichts"
    r"|komme? ich damit (?:hin|aus)|will i (?:make it|run out))\b"
)
_WARN = pattern(
    r"warn(?! (?:bloß|nur|doch|aber|ja)\b)|\balert|\bnotify|benachrichtig|bescheid|\bmelde? dich"
    r"|\b(?:tell me|let me know|ping me|remind me|erinnere? mich|sag mir),? "
    r"(?:when|if|before|wenn|bevor)"
)
_WARNINGS = r"(?:warn|alert|notif|nag|messag|notices|nachricht|meldung|hinweis|nerv)"
_NO_WARNING = pattern(
    rf"\b(?:(?<!dont )stop|no more|mute|(?:turn|switch) off|keine) (?:\w+ ){{0,4}}[\w-]*{_WARNINGS}"
    rf"|\b(?:dont|do not) (?:{_WARNINGS}|write)|\bschreib\w* (?:sie )?mir nicht"
    r"|(?:warn|alert|notif|nerv).*\b(?:off|aus|nicht mehr)\W*(?:bis|until|$)"
)
_RENEWAL = pattern(r"renew|debit|verlänger|abbuch|abgebucht")
_STILL_WANTED = pattern(r", (?:only|just|but|nur|aber)\b")
_WARNS = pattern(r"warn|alert|notif|\bnag|\bnerv")
_WHEN = any_of(r"when|if|once|wenn|falls")
asks_why = finds_word(r"warum|wieso|why")
_NEED = any_of(r"(?:ver)?brauche?|need|use|nutze|gesagt|sagte|told|said|reichen|enough")
_IS_WRONG = (
    r"(?:stimm\w+|pass\w+|sind|ist?|waren|war|are|was|were) (?:\w+ )?"
    r"(?:nicht?|not|falsch|quatsch|wrong|zu ?viel|zu hoch|too much|too high)\b|(?:isnt|arent)\b"
)
_DENIED_VOLUME = pattern(
    r"\b(?:(?:keine?|nicht|not|(?:dont|do not|never) (?:need|use|said)) (?:die |the )?"
    rf"|(?:die|the) (?={NUMBER} ?(?:{quantities.VOLUME_UNIT}) (?:{_IS_WRONG}))){NUMBER} ?"
    rf"(?P<unit>{quantities.VOLUME_UNIT})\b|^{NUMBER} ?(?P<asked>{quantities.VOLUME_UNIT}) ?\?+"
)
_FIGURE = pattern(
    rf"(?<![\w.,])({NUMBER}) ?({quantities.VOLUME_UNIT})?(?![\w€]| ?(?:€|eur|min|sms))"
)
_HOW_LONG = any_of(r"wie ?lange?|wie ?viele? minuten|how long|how many minutes")
_KEEPS_THE_FEE = pattern(
    r"\b(?:ohne|without|damit|so that|and still|und trotzdem|bevor|before)\b.*"
    r"(?:abbuchung|verlänger|grundgebühr|debit|renew|\bfee)"
)
_MONTHLY_TOP_UP = pattern(
    r"^(?=.*\b(?:wie ?viel|was|how much|what)\b)(?=.*\b(?:muss|soll\w*|should|need|have to|must)\b)"
    r"(?=.*(?:auf(?:zu)?laden|draufladen|\btop(?: it)?[ -]?up|put on))"
    r".*\b(?:(?:im|pro|jeden|per|a|1|each|every) (?:monat|month)|monatlich|monthly)\b"
)
_ENOUGH_A_MONTH = pattern(
    r"^(?=(?:und |and )?(?:reich(?:t|en)|lang(?:t|en)|genüg(?:t|en)|komm\w* .* (?:hin|aus)\b"
    r"|(?:is|are|will|would) .*enough))"
    r".*\b(?:(?:im|pro|jeden|per|a|1|each|every) (?:monat|month)|monatlich|monthly)\b"
)
_BARE_MONTHLY_SUM = pattern(r"(?<![€\d.,])(\d+(?:[.,]\d\d)?) (?=(?:im|pro|per|a|1) mon|monatlich)")
_UNTIL = any_of(r"bis|until|till|für \d+|for \d+|tarif|plan|vertrag|contract")
_SHOWS = any_of(
    r"noch|übrig|drauf|zeigt|sagt|steht|stehen|left|says|shows|(?:balance|credit) is(?: now)?"
    r"|(?:guthaben|kontostand|stand) (?:ist|sind)|(?:ich )?habe?|have|got"
)
_PROVIDERS_WORDS = any_of(r"ihr\w*|dein\w*|your|you|beträgt|nicht|not|ab|zieh\w*|minus|mehr|more")
_A_DAY = pattern(rf"{quantities.VOLUME.pattern} (?:am|pro|jeden|a|1|per|every) (?:tag|day)")
_USED_FIGURE = pattern(rf"(?<![\w.,]){NUMBER}(?= (?:so far|already|verbraucht|weg)\b)")
_OWN_WORDS_MAX = 10


def _plain(text: str) -> str:
    return with_digits(fold(text))


def _volume(said: str) -> int | None:
    found = quantities.VOLUME.search(said)
    return quantities.kb_of(found[1], found[2]) if found else None


def _asks(said: str) -> bool:
    return "?" in said or bool(cues.QUESTION.search(said))


def names_data(text: str) -> bool:
    return bool(_DATA.search(fold(text)))


def names_money(text: str) -> bool:
    return bool(_MONEY.search(fold(text)))


def used_so_far(text: str) -> int | None:
    """The KB in "I have used 10 GB this month", which is a total and not one more session."""
    said = _plain(text)
    said = _ASKS_WHAT_IS_LEFT.sub("", said)
    # A denial counts in the clause of the figure.
    clause = next((each for each in said.split(", ") if _volume(each)), "")
    told = ", ".join(each for each in said.split(", ") if not asks_if_enough(each))
    if _PART_OF_IT.search(told) or cues.DENIED.search(clause):
        return None
    is_bare_total = _IN_TOTAL.search(clause) and (
        _USED.search(said) or said.startswith(("no", "ne"))
    )
    return _volume(said) if is_bare_total or (_USED.search(said) and _SO_FAR.search(said)) else None


def total_beside_rest(text: str, size: int) -> int | None:
    """The used KB in "31 GB verbraucht, noch 19 GB", if the two make up the volume."""
    volumes = [quantities.kb_of(*each) or 0 for each in quantities.VOLUME.findall(_plain(text))]
    reading = read_reading(_plain(text)) if len(volumes) == 2 else None
    adds_up = abs(sum(volumes) - size) < size // 100
    return size - reading.kb_left if reading and reading.kb_left and adds_up else None


def in_gigabytes(text: str) -> str:
    """The text with that unit after a figure that has none, as in "I used 11.5 so far"."""
    return _USED_FIGURE.sub(r"\g<0> gb", _plain(text), count=1)


def asks_what_to_do(text: str) -> bool:
    return bool(_WHAT_NOW.search(fold(text)))


def says_all_gone(text: str, names: Iterable[str] = ()) -> bool:
    said = _WHAT_NOW.sub("", fold(text))
    named = {word + end for name in names for word in fold(name).split() for end in ("", "s")}
    is_plain = set(re.findall(r"\w+", said)) <= _OF_ALL_GONE | named
    return is_plain and bool(_IS_GONE.search(said)) and not _asks(said)


def keeps_running_out(text: str) -> bool:
    said = fold(text)
    # What stands after "when" is only supposed.
    said = _WHEN.split(said)[0]
    is_short = _IS_GONE.search(said) or _LASTS_ONLY.search(said) or "geht" in said
    return bool(is_short and _AS_A_RULE.search(said) and _DATA.search(said))


def gone_after(text: str) -> tuple[int, int | None] | None:
    """The days in "my 12 GB are gone after three weeks", and the KB if they are named."""
    said = _plain(text)
    found = _GONE_AFTER.search(said)
    if not found or _asks(said) or not (_IS_GONE.search(said) or _LASTS_ONLY.search(found[0])):
        return None
    days = round((value_of(found["n"], small_unit=False) or 0) * (7 if found["weeks"] else 1))
    return (days, _volume(said)) if days else None


def asks_if_it_lasts(text: str) -> bool:
    return bool(_WILL_IT_LAST.search(fold(text))) and not any(map(str.isdigit, text))


def daily_volume_in_doubt(text: str) -> int | None:
    """The KB in "is it enough at 2 GB a day?"."""
    said = _plain(text)
    found = _A_DAY.search(said)
    is_asked = found and asks_if_enough(quantities.VOLUME.sub("", said))
    return _volume(found[0]) if found and is_asked else None


def data_warning(text: str) -> int | None:
    """The KB left at which a warning is wanted; 0 if one is wanted and no level named."""
    said = _plain(text)
    if (
        not (_WARN.search(said) and _DATA.search(said))
        or _NO_WARNING.search(said)
        or asks_why(said)
    ):
        return None
    return _volume(said) or 0


def wants_quiet(text: str) -> bool:
    said = _STILL_WANTED.split(fold(text))[0]
    is_named = _WARNS.search(said) or groups_named(text)
    return bool(is_named and _NO_WARNING.search(said)) and not _asks(said)


def groups_named(text: str) -> set[str]:
    """The groups of notices that a wish for quiet names. What follows "only" is still wanted."""
    said = _STILL_WANTED.split(fold(text))[0]
    signs = {"allowance": _DATA, "low": _MONEY, "short": _MONEY, "fees": _RENEWAL}
    return {group for group, sign in signs.items() if sign.search(said)}


def warns_by_use(text: str) -> bool:
    """Whether the level is the amount used, as in "when I have used 10 GB"."""
    return bool(_USED.search(fold(text)))


def volume_insisted_on(text: str) -> int | None:
    """The 15 GB in "I don't need 42 GB, I said 15"; 0 if only the denied figure is there."""
    said = _plain(text)
    denied = _DENIED_VOLUME.search(said)
    if not (denied and _NEED.search(said)):
        return None
    other = _FIGURE.search(f"{said[: denied.start()]} {said[denied.end() :]}")
    unit = denied["unit"] or denied["asked"]
    if not other:
        return 0 if denied["unit"] else None
    return quantities.kb_of(other[1], other[2] or unit)


def asks_for_spare_minutes(text: str) -> bool:
    return bool(_HOW_LONG.search(fold(text)) and _KEEPS_THE_FEE.search(fold(text)))


def asks_for_monthly_top_up(text: str) -> bool:
    return bool(_MONTHLY_TOP_UP.search(fold(text)))


def monthly_sum_in_doubt(text: str) -> int | None:
    """The sum in "are 10 euros a month enough?"."""
    said = _BARE_MONTHLY_SUM.sub(r"\1 € ", _plain(text))
    sums = list(quantities.AMOUNT.finditer(said))
    is_other = _UNTIL.search(said) or _DATA.search(said) or len(sums) != 1
    return None if is_other or not _ENOUGH_A_MONTH.search(said) else quantities.amount_of(sums[0])


def tells_balance_plainly(text: str) -> bool:
    """Whether it is like "Ben has 21.02 left": the user's own few words, and no pasted text."""
    said = fold(text)
    is_brief = len(said.split()) <= _OWN_WORDS_MAX
    return (
        is_brief
        and bool(_SHOWS.search(said))
        and not (_PROVIDERS_WORDS.search(said) or "?" in said)
    )
