"""What a free line of text asks for."""

import re
from dataclasses import replace

from bot.words import lexicon, quantities
from bot.words.meaning import Intent, Meaning, Usage, Vocabulary
from bot.words.names import named_in
from bot.words.readings import read_reading
from bot.words.scan import Scan, scan_text
from bot.words.text import any_of, as_typed, fold, pattern
from bot.words.usage import LINE_MAX, as_service, describe, prepared
from bot.words.values import read_profile
from engine.usage.record import HOME

_PRICE = any_of("|".join(sorted(lexicon.PRICE)) + "|wieviele")
_QUESTION = pattern(
    r"\?|\b(?:wie|wieviel\w*|wann|warum|wieso|welche\w*|ob|how|what|whats|when|why|which)\b"
    r"|^(?:(?:und|hey|hi|hallo|also) )?(?:was(?! (?:on|called|in)\b)|wo|wer|ist|sind|kann|soll|darf"
    r"|reicht|gibt|(?:habe?|hatte|wurde|bin) ich|hast du|did|do|does|is|are|can|should|have i|has)\b"
)
_UNREAL = any_of(
    r"nicht|nie|niemals|kein\w*|nix|nichts|not|never|no|didnt|havent|hasnt|dont|wont|wasnt|wenn"
    r"|falls|würde?n?|wäre?|hätte?|will|wollte|werde?|möchte|muss|müsste|soll\w*|könnte|morgen(?<!"
    r"heute morgen)(?<!gestern morgen)(?<!heut morgen)|übermorgen|nächste\w*|gleich|später|fast"
    r"|beinahe|angenommen(?= ich|,)|vielleicht|if|would|could|should|might|want|wanted|gonna|ill"
    r"|going to|tomorrow|next|later|almost|suppose|maybe|versucht|tried|verpasst\w*|missed"
    r"|(?:be|being|get|getting) called|angerufen werden|say|sagen wir"
)
_HAPPENED = any_of(
    r"telefoniert|telefonierte|angerufen|rief|gesprochen|geredet|gequatscht|gesimst|geschickt"
    r"|verschickt|gesendet|versendet|geschrieben|gesurft|versurft|verbraucht|verbraten|genutzt"
    r"|benutzt|geführt|abgehört|abgerufen|gestreamt|\w*untergeladen|gekriegt|angenommen|gemacht"
    r"|weitergeleitet|umgeleitet|(?:habe?|gestern|heute|eben|gerade) .*(?:bekommen|erhalten|empfangen)"
    r"|called|phoned|rang|dialled|dialed|talked|spoke|texted|sent|used|surfed|browsed|streamed"
    r"|downloaded|made|had|got|took|(?:i|just) (?:received|answered)|^received|checked|listened"
    r"|was on the phone|hatte|eintragen|trage? .*ein|notiere?n?|erfassen?|logge|log|^record|^add"
)
_TOPPED_UP = any_of(
    r"aufgeladen|draufgeladen|nachgeladen|geladen|eingezahlt|aufgestockt|topped|recharged|reloaded"
    r"|loaded|(?:added|put) .*(?:credit|balance|account|card|phone)|added \S+ ?(?:€|eur\w*)"
    r"|^(?:aufladung|top[ -]?up):? (?:von |of )?€?\d.*|guthaben gekauft"
)
_FORMAL = any_of(r"ihre?[mn]?|sie|your|bitte versuchen|please try|leider|fehler|error|kunde")
_ERROR = any_of(
    r"nicht (?:verfügbar|möglich|erreichbar|ausgeführt|abgefragt|abrufbar)|fehler\w*|error|störung"
    r"|unavailable|not available|try again|versuchen? (?:sie )?es|ungültig\w*|invalid|wartung\w*"
    r"|fehlgeschlagen|failed|wenden sie sich|erneut"
)
_PLAN = r"(?:\w*tarif\w*|plans?|vertrag|anbieter|provider|angebot|deal|contract)"
_ADVISE = any_of(
    rf"(?:welche\w*|which|was für\w*(?: \w+)?|what) (?:\w+ )?{_PLAN}(?! (?:habe?|nutze|am i|do i have"
    rf"|ist (?:aktiv|eingestellt|gebucht)))|(?:beste?[nrs]?|besser\w*|better|günstig\w*|billig\w*"
    rf"|cheap\w*|passende\w*|optimal\w*|richtige\w*|right) (?:\w+ )?{_PLAN}|empf[ei]+hl\w*"
    rf"|recommend\w*|advi[sc]e|\w*berat\w*|\w*vergleich\w*|compare|sparen|save money|can i save"
    rf"|{_PLAN} .*(?:passt|suits?|fits?|lohnt|günstig\w*|billig\w*|cheap\w*|best\w*)"
    r"|(?:zahle?|bezahle) ich zu ?viel|paying too much|overpaying|should i switch|soll ich wechseln"
    r"|lohnt sich ein \w*wechsel|(?:was|es|gehts|etwas|anything|something) (?:günstiger|billiger|cheaper)\w*"
)
_FORECAST = any_of(
    r"prognose|vorhersage|vorschau|forecast|wie lange? (?:\w+ ){0,4}(?:reicht|hält|komme)"
    r"|reicht (?:\w+ ){0,2}(?:guthaben|geld)|how long .*last|runs? out|(?:credit|balance|money) last"
    r"|wann .*(?:leer|alle|aufgebraucht|aufladen|abgebucht|abbuchung|fällig)|nächste abbuchung"
    r"|when .*(?:top[ -]?up|due|renew\w*)|(?:muss|soll\w*) ich .*aufladen|(?:should|need|must) .*top up"
)
_BALANCE = any_of(
    r"\w*guthaben\w*|kontostand|saldo|balance|credit|konto|rest\w*(?:volumen|minuten)"
    r"|(?:wieviele?|was) .*(?:noch|übrig|drauf|verbraucht)|how (?:much|many) .*(?:left|remaining|have i used"
    r"|do i have)|whats left|(?:habe?) ich noch|(?:data|minutes|money) left|^datenvolumen"
)
_BOOK = any_of(
    r"buchen?|buch|\w+buchen|aktivieren?|aktivier|bestellen?|book|activate|subscribe|order|enable"
    r"|kaufen?|buy|add|hinzufügen"
)
_CANCEL = any_of(
    r"kündigen?|kündig|abbestellen?|deaktivieren?|abschalten|beenden?|cancel|unsubscribe"
    r"|deactivate|disable|stop|bestelle .* ab|loswerden"
)
_SWITCH = any_of(r"wechseln?|wechsle|umsteigen|switch|change")
_SIMPLE: tuple[tuple[Intent, re.Pattern[str]], ...] = (
    (
        "undo",
        any_of(
            r"undo|rückgängig|vertippt|take (?:that|it) back|(?:lösche?|delete|remove) .*(?:letzte\w*|last)|letzte\w* .*löschen"
        ),
    ),
    ("export", any_of(r"export\w*|csv|backup|(?:download|send me) my data")),
    (
        "statement",
        any_of(
            r"\w*abrechnung|\w*rechnung|\w*auszug|monatsübersicht|statement|bill|invoice|ausgaben"
            r"|ausgegeben|(?:did|have) i spen[dt]|spending"
        ),
    ),
    (
        "history",
        any_of(
            r"verlauf|historie|history|protokoll|einträge|entries|(?:letzten|last|recent) (?:\d+ )?"
            r"(?:anrufe|buchungen|gespräche|calls|records|transactions)"
        ),
    ),
    (
        "settings",
        any_of(r"einstellung\w*|settings?|sprache|language|preferences|benachrichtigungen"),
    ),
    ("options", any_of(r"option\w*|zusatz\w*|add-?ons?|pakete|extras|datenpakete?")),
    (
        "plan",
        any_of(
            rf"(?:mein\w*|my|aktuelle\w*|current|welchen|which|what) {_PLAN}|^{_PLAN}\W*$|{_PLAN} (?:wechsel\w*|ändern)|(?:change|switch) {_PLAN}"
        ),
    ),
    (
        "help",
        any_of(
            r"hilfe|help|hilf|anleitung|befehle|commands|was kannst du|what can you|wie funktioniert"
            r"|how does (?:this|it) work|wie geht das|^(?:hallo|hello|hi|hey|moin|servus|start|menü|menu)\W*$"
        ),
    ),
)
_PAST_PRICE = any_of(r"gekostet|kostete|did|bezahlt|gezahlt")
_ASKS_COST = any_of(r"kost\w*|preis\w*|teuer|gebühr\w*|costs?|prices?|fees?|how much (?:is|for)")
_PER_PERIOD = any_of(r"(?:im|pro|per|a|1|each|every|jeden) (?:monat|month)|monatlich|monthly")


def _topup(scan: Scan, text: str) -> Meaning:
    amount, doubts = scan.amount, scan.doubts
    loose = [word for word in scan.tokens if word[0].isdigit()]
    if amount is None and not doubts and len(loose) == 1:
        amount = quantities.money_of(loose[0])
        loose = loose if amount is None else []
    if amount is not None and amount <= 0:
        amount, loose = None, [*loose, "≤ 0 €"]
    return Meaning("topup", Usage(time=scan.time), amount, doubts=as_typed(doubts + loose, text))


def _product(intent: Intent, text: str, vocabulary: Vocabulary) -> Meaning:
    found = named_in(text, vocabulary.products, whole=False)
    if len(found) == 1:
        return Meaning(intent, Usage(item=found[0]))
    return Meaning(intent, doubts=tuple((*vocabulary.products[key], key)[0] for key in found[:8]))


def _order(plain: str, text: str, vocabulary: Vocabulary, asks: bool) -> Meaning | None:
    """Booking, cancelling or switching; asked about or negated, it only shows the choices."""
    rules: tuple[tuple[Intent, re.Pattern[str]], ...] = (
        ("cancel", _CANCEL),
        ("book", _BOOK),
        ("plan", _SWITCH),
    )
    for intent, cue in rules:
        if not (found := cue.search(plain)):
            continue
        meaning = _product(intent, cue.sub(" ", fold(text)), vocabulary)
        if meaning == Meaning(intent) and (intent == "plan" or found[0] in ("add", "stop")):
            continue
        if asks or _NEGATED.search(plain):
            return Meaning("plan") if intent == "plan" else replace(meaning, intent="options")
        return meaning
    return None


_NEGATED = any_of(r"nicht|nie|kein\w*|not|dont|never|wenn|falls|if|würde|would")


def _is_trip(meaning: Meaning, plain: str) -> bool:
    usage = meaning.usage
    if usage.in_country in (None, HOME):
        return False
    measured = (usage.seconds, usage.kb, usage.count, usage.number) != (None,) * 4
    return usage.kind is None or (
        meaning.days is not None and not measured and not usage.to_country
    )


def _about_usage(meaning: Meaning, plain: str, now: int, states: bool) -> Meaning:
    usage = meaning.usage
    if states and usage.kind and _HAPPENED.search(plain) and (usage.time or now) <= now:
        return replace(meaning, intent="log")
    if meaning.days is not None and usage.kind is None and usage.to_country:
        meaning = replace(meaning, usage=Usage(in_country=usage.to_country, time=usage.time))
    if _is_trip(meaning, plain):
        return replace(meaning, intent="trip")
    if meaning.days is not None:
        return replace(meaning, doubts=(*meaning.doubts, f"{meaning.days} d"))
    return meaning


def _about_account(plain: str, text: str, concrete: bool, priced: bool) -> Meaning | None:
    """`concrete`: the line has a quantity or a destination, as a question for a price has."""
    if _FORECAST.search(plain) and not (concrete and priced):
        return Meaning("forecast")
    if _BALANCE.search(plain) and not _ASKS_COST.search(plain) and not concrete:
        return Meaning("balance")
    for intent, cue in _SIMPLE:
        if cue.search(plain) and (not concrete or intent == "undo"):
            return Meaning(intent)
    return None


def understand(text: str, now: int, vocabulary: Vocabulary) -> Meaning:
    folded = fold(text)
    plain = prepared(text) if len(text) <= LINE_MAX else folded
    # A pasted reply may well end in an advert with a question or a price.
    pasted = bool(_FORMAL.search(folded)) and not _QUESTION.match(folded)
    priced, question = bool(_PRICE.search(plain)), bool(_QUESTION.search(plain))
    own_words = question or _ASKS_COST.search(plain) or _NEGATED.search(plain)
    if (pasted or not own_words) and (reading := read_reading(folded) or read_reading(plain)):
        return reading
    if len(text) > LINE_MAX or (_ERROR.search(folded) and not (question and priced)):
        return Meaning("unknown")
    states = not (priced or question or _UNREAL.search(plain))
    future = not states and not _PAST_PRICE.search(plain) and not _HAPPENED.search(plain)
    scan = scan_text(plain, now, None, future=future)
    if states and _TOPPED_UP.search(plain) and scan.kb is None and (scan.time or now) <= now:
        return _topup(scan, text)
    meaning = describe(scan, text, vocabulary, None, False)
    usage = meaning.usage
    abroad = {usage.in_country, usage.to_country} - {None, HOME}
    profile = read_profile(text)
    given = sum(value is not None for value in (profile.minutes, profile.sms, profile.kb))
    monthly = given and _PER_PERIOD.search(plain) and not priced
    if not abroad and (
        _ADVISE.search(plain)
        or ((given > 1 or monthly) and not priced and not _HAPPENED.search(plain))
    ):
        return Meaning("advise", profile=profile)
    if not priced and (order := _order(plain, text, vocabulary, question)):
        return order
    if (
        priced or not usage.kind or meaning.doubts or "option" in plain or "flat" in plain
    ) and not abroad:
        products = named_in(text, vocabulary.products, whole=True)
        if len(products) == 1 and (not usage.kind or not _WITH.search(plain)):
            return Meaning("options", Usage(item=products[0]))
    measured = (usage.seconds, usage.kb, usage.count, usage.number) != (None,) * 4
    concrete = measured or bool(abroad) or bool(usage.kind and _ASKS_COST.search(plain))
    account = _about_account(plain, text, concrete, priced)
    if (account is None or _ASKS_COST.search(plain)) and (
        service := as_service(text, meaning, vocabulary)
    ):
        return service
    if account:
        return account
    if pasted and not (priced or question) and not _HAPPENED.search(plain):
        return Meaning("unknown")
    vague = bool(lexicon.TRAVEL.intersection(scan.tokens))
    if usage.kind or abroad or usage.to_country:
        return _about_usage(meaning, plain, now, states)
    if vague or (meaning.days and "PLACE" in scan.tokens):
        return replace(meaning, intent="trip")
    return meaning if _ASKS_COST.search(plain) else Meaning("unknown")


_WITH = any_of(r"mit|bei|im|in|with|on|unter")
