"""Reads what a provider writes to its customer: data used, a package renewed or not, a top-up.

Such a notice usually ends in an offer with figures of its own, and these are no reading. What users
say of themselves, ask, or hear announced for later is no notice.
"""

import re
from dataclasses import dataclass, replace
from enum import StrEnum, auto

from bot.words.values import quantities
from bot.words.values.text import any_of, fold, pattern


class NoticeSubject(StrEnum):
    PARTLY_USED = auto()  # `percent` of the data volume, if it says how much
    USED_UP = auto()
    OTHER_ALLOWANCE = auto()  # minutes, or data abroad, are running out
    RENEWED = auto()
    NOT_RENEWED = auto()
    TOPPED_UP = auto()


@dataclass(frozen=True)
class ProviderNotice:
    subject: NoticeSubject
    percent: int | None = None
    # The top-up or the fee, and the balance afterwards, in 0.0001 €.
    amount: int | None = None
    balance: int | None = None
    kb_left: int | None = None


_SENTENCE_END = pattern(
    r"(?<=[!?;])|(?<=\.)(?<!\d\.)(?<!\bca\.)(?<!max\.)(?<!inkl\.)(?= )|(?<=\d{4}\.) "
)
_PROVIDERS_VOICE = any_of(
    r"dein\w*|ihr\w*|ihnen|du hast|hast du|sie haben|haben sie|your|you have|youve|erfolgreich\w*"
    r"|successful\w*|kund\w+|customer"
)
_NOT_A_REPORT = pattern(
    r"\b(?:ich|meine?[mnrs]?|mir|i|ive|my|wenn|falls|sobald|if|once|when|nachdem|warum|why)\b|\?$"
    r"|^habe? ihr\b"
    r"|\bhat (?:ihr|sein)|^(?:ist|sind|hast du|haben sie|nach|bei|after)\b|\bdanach gedrosselt"
)
_DATA = pattern(r"volumen|\bdata\b|daten|high ?-?speed|\d ?[gm]b\b")
_OTHER = pattern(r"minute|einheiten|\bsms\b|roaming|ausland|\beu\b|abroad|\bunits\b")
_USED = pattern(r"verbraucht|aufgebraucht|genutzt|ausgeschöpft|erreicht|\bused\b|exhausted|reached")
_USED_UP = pattern(
    r"aufgebraucht|ausgeschöpft|used (?:up|all)|exhausted|run out|(?:verbraucht|erreicht)\b"
)
# "Du hast 3 GB verbraucht" tells a figure, "deine 3 GB sind verbraucht" the end of the volume.
_FIGURE_USED = pattern(
    r"\b(?:hast|haben|used|bereits|bisher|schon|jetzt)(?: (?:ca\.|etwa|rund|about|über|over))? \d"
    r"|\d (?:[gm]b )?(?:von|of) "
)
_SLOWED = pattern(r"gedrosselt|reduzierter geschwindigkeit|geschwindigkeit .*reduziert|throttled")
_AS_OF_NOW = any_of(r"jetzt|nun|ab sofort|wurde|now|has been")
_NEARLY = any_of(r"fast|bald|nahezu|beinahe|gleich|almost|nearly|soon|hälfte|half")
_LEFT = any_of(r"noch|übrig|verbleib\w+|rest\w*volumen|left|remaining")
_STILL_HELD = pattern(
    r"^(?!.*(?:€|eur|\?))(?:.*[gm]b (?:übrig|left|remaining|verfügbar|zur verfügung)"
    r"|.*(?:hast|haben|bleiben|verbleiben) (?:\w+ )?noch \d)"
)
_PERCENT = pattern(r"\b(\d{1,3}) ?(?:%|prozent|percent)(?! ?(?:rabatt|mehr|off|more|extra))")
_RENEWAL = r"(?:verlängert|verlängerung|erneuert|renew\w*|abgebucht|abbuchen|verlängern|debited)"
_NOT_RENEWED = pattern(
    rf"\b(?:nicht|not|couldnt|unable)\b[^,]*{_RENEWAL}"
    rf"|{_RENEWAL}.*(?:fehlgeschlagen|nicht möglich|failed)"
    rf"|reicht.* nicht .*{_RENEWAL}|(?:too low|insufficient|not enough).*{_RENEWAL}"
    r"|\b(?:ruht|pausiert|paused)\b"
)
_ANNOUNCED = any_of(r"wird|will|sonst|otherwise|morgen|tomorrow|nächste\w*|next")
_RENEWED = pattern(r"verlängert|erneuert|renewed|(?:paket|grund|monats|options)preis.*abgebucht")
_TOPPED_UP = pattern(
    r"aufgeladen|gutgeschrieben|topped up|credited|(?:aufladung|top.?up).*(?:erfolgreich|success"
    r"|erhalten|received|durchgeführt)|(?:dank|thank|erfolgreiche|received).*(?:aufladung|top.?up)"
)
_LATER = any_of(r"wird|werden(?! konnte)|sich|will|morgen|tomorrow|kann|can|möchtest|bitte|please")
_FAILED = any_of(r"nicht|kein\w*|not|couldnt|failed|fehlgeschlagen")
_OFFER = pattern(
    r"\b(?:weitere|buch|buche\w*|antworte\w*|sichere?|hole?|laden?|senden?|mindestens|bonus|book|buy"
    r"|reply|get|another|extra|least|für nur|for only|for just)\b|(?:nach|zu)buch|abruf|abzuruf"
)
_BALANCE_IS = pattern(
    r"(?:guthaben\w*|kontostand|balance|credit)"
    r"(?: (?:beträgt|ist|is|jetzt|nun|now|aktuell|derzeit|noch|nur|von|of|neu))*:? ?\(?$"
)
_NOT_THE_BALANCE = pattern(r"\b(?:alte[sr]?|old|previous|start)\W*\w*\W*$")


def read_notice(text: str) -> ProviderNotice | None:
    """The notice that a message holds, or None if it is anything else."""
    lines = re.sub(r"\n\s*\n|(?<=:)\s*\n|(?<=:) ?[\"„“]", "; ", text.replace("％", "%"))
    sentences = [part.strip() for part in _SENTENCE_END.split(fold(lines)) if part.strip()]
    # Users hardly speak of themselves in percent.
    if not _PROVIDERS_VOICE.search(whole := " ".join(sentences)) and not _PERCENT.search(whole):
        return None
    for index, sentence in enumerate(sentences):
        if notice := _reported(sentence):
            others = sentences[index + 1 :] + sentences[:index]
            facts = [_before_offer(sentence), *(s for s in others if not _OFFER.search(s))]
            notice = _with_figures(notice, facts)
            # Data can be credited too.
            if notice.amount or not re.search("gutgeschrieben|credited", sentence):
                return notice
    return None


def _before_offer(sentence: str) -> str:
    """A notice may run on into its offer without a full stop."""
    offer = _OFFER.search(sentence)
    return sentence[: offer.start()] if offer else sentence


def _reported(sentence: str) -> ProviderNotice | None:
    clause = re.split(r", (?:um|dann|jetzt|so|wenn|if|danach)\b| - ", _before_offer(sentence))[0]
    if not _NOT_A_REPORT.search(clause) and (found := _data_used(clause)):
        return found
    if _NOT_A_REPORT.search(sentence):
        return None
    if _NOT_RENEWED.search(sentence) and not _ANNOUNCED.search(sentence):
        return ProviderNotice(NoticeSubject.NOT_RENEWED)
    if _LATER.search(clause) or _FAILED.search(clause):
        return None
    if _RENEWED.search(clause):
        return ProviderNotice(NoticeSubject.RENEWED)
    return ProviderNotice(NoticeSubject.TOPPED_UP) if _TOPPED_UP.search(clause) else None


def _data_used(clause: str) -> ProviderNotice | None:
    percent = _PERCENT.search(clause)
    is_used = _USED.search(clause) or re.search(r"\brun out", clause)
    if not (is_used or (percent and _LEFT.search(clause)) or _SLOWED.search(clause)):
        return None
    if re.search(r"\b(?:nicht|not|kein\w*)\b", re.split(r" und | and ", clause)[0]):
        return None
    is_at_home = re.search("inland|deutschland|germany|national", clause)
    if _OTHER.search(clause) and not is_at_home and (percent or _USED_UP.search(clause)):
        return ProviderNotice(NoticeSubject.OTHER_ALLOWANCE)
    if not _DATA.search(clause) and not _SLOWED.search(clause):
        return None
    if percent and int(percent[1]) <= 100 and (is_used or _LEFT.search(clause)):
        used = int(percent[1]) if is_used else 100 - int(percent[1])
        if used == 100:
            return ProviderNotice(NoticeSubject.USED_UP, kb_left=0)
        whole = _only_volume(_USED.split(clause[percent.end() :].split(", ")[0])[0])
        return ProviderNotice(
            NoticeSubject.PARTLY_USED, used, kb_left=whole and whole * (100 - used) // 100
        )
    if _NEARLY.search(clause):
        return ProviderNotice(NoticeSubject.PARTLY_USED)
    if _FIGURE_USED.search(clause):
        return None
    is_over = _USED_UP.search(clause) or (_SLOWED.search(clause) and _AS_OF_NOW.search(clause))
    return ProviderNotice(NoticeSubject.USED_UP, kb_left=0) if is_over else None


def _only_volume(text: str) -> int | None:
    found = quantities.VOLUME.findall(text)
    return quantities.kb_of(*found[0]) if len(found) == 1 else None


def _with_figures(notice: ProviderNotice, sentences: list[str]) -> ProviderNotice:
    """The first sentence is the report itself, and the only one that may give its amount."""
    for index, sentence in enumerate(sentences):
        for found in quantities.AMOUNT.finditer(sentence):
            before, amount = sentence[: found.start()], quantities.amount_of(found)
            is_balance = _BALANCE_IS.search(before) and not _NOT_THE_BALANCE.search(before)
            # In "ein Guthaben von 15 € wurde aufgeladen" it is the top-up.
            is_top_up = notice.subject is NoticeSubject.TOPPED_UP and not index
            if is_balance and not (
                is_top_up and not notice.amount and before.endswith(("von ", "of "))
            ):
                notice = replace(notice, balance=amount)
            elif notice.amount is None and (
                not index or re.search(r"(?:betrag|amount):? $", before)
            ):
                notice = replace(notice, amount=amount)
        if notice.subject is NoticeSubject.PARTLY_USED and index and _STILL_HELD.search(sentence):
            notice = replace(notice, kb_left=_only_volume(sentence) or notice.kb_left)
    return notice
