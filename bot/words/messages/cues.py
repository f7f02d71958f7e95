"""The phrases that tell what a line of folded text is after."""

import re

from bot.words.intent import Intent
from bot.words.messages import lexicon
from bot.words.values.text import any_of, pattern

PRICE = any_of("|".join(sorted(lexicon.PRICE)) + "|wieviele")
QUESTION = pattern(
    r"\?|\b(?:wie|wieviel\w*|wann|warum|wieso|welche\w*|ob|how|what|whats|when|why|which)\b"
    r"|^(?:(?:und|hey|hi|hallo|also) )?(?:was(?! (?:on|called|in)\b)|wo|wer|ist|sind|kann|soll|darf"
    r"|reicht|gibt|(?:habe?|hatte|wurde|bin) ich|hast du|did|do|does|is|are|can|should|have i"
    r"|has)\b"
)
UNREAL = any_of(
    r"nicht|nie|niemals|kein\w*|nix|nichts|not|never|no|didnt|havent|hasnt|dont|wont|wasnt|wenn"
    r"|falls|wäre?|will|wollte|werde?|möchte|muss|müsste|soll\w*|könnte|morgen(?<!"
    r"heute morgen)(?<!gestern morgen)(?<!heut morgen)|übermorgen|nächste\w*|gleich|später|fast"
    r"|beinahe|angenommen(?= ich|,)|vielleicht|if|would|could|should|might|want|wanted|gonna|ill"
    r"|going to|tomorrow|next|later|almost|suppose|maybe|versucht|tried|verpasst\w*|missed"
    r"|(?:be|being|get|getting) called|angerufen werden|say|sagen wir"
)
# Looked for as typed, because folding makes "würde" and "wurde" one word.
SUBJUNCTIVE = re.compile(r"\b(?:w(?:ü|ue)rd|h(?:ä|ae)tt)", re.IGNORECASE)
HAPPENED = any_of(
    r"telefoniert|telefonierte|angerufen|rief|gesprochen|geredet|gequatscht|gesimst|geschickt"
    r"|verschickt|gesendet|versendet|geschrieben|gesurft|versurft|verbraucht|verbraten|genutzt"
    r"|benutzt|geführt|abgehört|abgerufen|gestreamt|\w*untergeladen|gekriegt|angenommen|gemacht"
    r"|weitergeleitet|umgeleitet|(?:habe?|gestern|heute|eben|gerade) .*(?:bekommen|erhalten"
    r"|empfangen)"
    r"|called|phoned|rang|dialled|dialed|talked|spoke|texted|sent|used|surfed|browsed|streamed"
    r"|downloaded|(?:made|had|got|took|hatte|^add) .*(?:calls?|texts?|sms|anruf|gespräch"
    r"|telefonat)|(?:i|just) (?:received|answered)|^received|checked|listened"
    r"|was on the phone|eintragen|trage? .*ein|notiere?n?|erfassen?|logge|log|^record"
)
TOPPED_UP = any_of(
    r"aufgeladen|draufgeladen|nachgeladen|geladen|eingezahlt|aufgestockt|topped|recharged|reloaded"
    r"|loaded|(?:added|put) .*(?:credit|balance|account|card|phone)|added \S+ ?(?:€|eur\w*)"
    r"|^(?:aufladung|top[ -]?up):? (?:von |of )?€?\d.*|guthaben gekauft"
)
FORMAL = any_of(
    r"ihre?[mn]?|sie|deine?|du hast|your|you have|beträgt|guthaben(?=:)|^"
    r"(?:aktuelles )?\w*guthaben \d[\d,.]* eur"
)
ERROR = any_of(
    r"nicht (?:verfügbar|möglich|erreichbar|ausgeführt|abgefragt|abrufbar)|fehler\w*|error|störung"
    r"|unavailable|not available|try again|versuchen? (?:sie )?es|ungültig\w*|invalid|wartung\w*"
    r"|wieder (?:möglich|erreichbar|verfügbar)|fehlgeschlagen|failed|wenden sie sich|erneut"
)
PROVIDER_SAYS = pattern(r"^(?=.*\d)(?:\w+ ){0,3}(?:ihre?|deine?|your|sie|you have|du hast)\b")
_PLAN = r"(?:\w*tarif\w*|plans?|vertrag|anbieter|provider|angebot|deal|contract)"
PLAN = any_of(_PLAN)
DAILY = any_of(r"täglich|daily|tag|day")
ADVISE = any_of(
    r"passt (?:mein|der) tarif|"
    rf"(?:welche\w*|which|was für\w*(?: \w+)?|what) (?:\w+ )?{_PLAN}(?! (?:habe?|nutze|am i"
    r"|do i have"
    rf"|ist (?:aktiv|eingestellt|gebucht)))|(?:beste?[nrs]?|besser\w*|better|günstig\w*|billig\w*"
    rf"|cheap\w*|passende\w*|optimal\w*|richtige\w*|right) (?:\w+ )?{_PLAN}|empf[ei]+hl\w*"
    rf"|recommend\w*|advi[sc]e|\w*berat\w*|\w*vergleich\w*|compare|sparen|save money|can i save"
    rf"|{_PLAN} .*(?:passt|suits?|fits?|lohnt|günstig\w*|billig\w*|cheap\w*|best\w*)"
    r"|(?:zahle?|bezahle) ich zu ?viel|paying too much|overpaying|should i switch|soll ich wechseln"
    r"|lohnt sich (?:\w+ ){0,2}\w*(?:wechsel|tarif)|(?:was|es|gehts|etwas|anything"
    r"|something) (?:günstiger|billiger|cheaper)\w*"
)
FORECAST = any_of(
    r"prognose|vorhersage|vorschau|forecast|wie lange? (?:\w+ ){0,4}(?:reicht|hält|komme)"
    r"|reicht (?:\w+ ){0,2}(?:guthaben|geld)|how long .*last|run(?:s|ning)? out|(?:credit|balance"
    r"|money) last"
    r"|wann .*(?:leer|alle|aufgebraucht|aufladen|abgebucht|abbuchung|fällig)|nächste abbuchung"
    r"|next (?:payment|debit|fee)"
    r"|when .*(?:top[ -]?up|due|renew\w*)|(?:muss|soll\w*) ich .*aufladen|(?:should|need"
    r"|must) .*top up"
)
BALANCE = any_of(
    r"\w*guthaben\w*|kontostand|saldo|my account|balance|credit|konto|rest\w*(?:volumen|minuten)"
    r"|(?:wieviele?|was) .*(?:noch|übrig|drauf|verbraucht)|how (?:much|many) .*(?:left"
    r"|remaining|have i used"
    r"|do i have)|whats left|(?:habe?) ich noch|(?:data|minutes|money) left|^datenvolumen"
)
BOOK = any_of(
    r"buchen?|buch|\w+buchen|aktivieren?|aktivier|bestellen?|book|activate|subscribe|order|enable"
    r"|kaufen?|buy|add|hinzufügen"
)
CANCEL = any_of(
    r"kündigen?|kündig|abbestellen?|deaktivieren?|abschalten|beenden?|cancel|unsubscribe"
    r"|deactivate|disable|stop|bestelle .* ab|loswerden"
)
ERASE = any_of(
    r"(?:lösche?|delete|erase) (?:bitte |all |alle )?(?:mein\w*|my) (?:daten|data|konto|account)"
    r"|(?:meine daten|konto|account|alles) löschen|delete (?:account|everything)"
)
SWITCH = any_of(r"wechseln?|wechsle|umsteigen|switch|change")
SIMPLE: tuple[tuple[Intent, re.Pattern[str]], ...] = (
    (
        "undo",
        any_of(
            r"undo|rückgängig|vertippt|take (?:that|it) back|(?:lösche?|delete|remove) .*"
            r"(?:letzte\w*|last)|letzte\w* .*löschen"
        ),
    ),
    ("export", any_of(r"export\w*|csv|backup|(?:download|send me) my data")),
    (
        "statement",
        any_of(
            r"\w*abrechnung|\w*rechnung|\w*auszug|monatsübersicht|statement|bill|invoice|ausgaben"
            r"|ausgegeben|wieviele? (?:\w+ )?habe? ich .*(?:telefoniert|gesurft|geschickt"
            r"|geschrieben)|i spen[dt]|spending"
        ),
    ),
    (
        "history",
        any_of(
            r"verlauf|historie|history|protokoll|einträge|entries|habe? ich .*aufgeladen"
            r"|did i .*top up|(?:letzten|last|recent) (?:\d+ )?"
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
            rf"(?:mein\w*|my|aktuelle\w*|current|welchen|which|what) {_PLAN}|^{_PLAN}\W*$|"
            rf"{_PLAN} (?:wechsel\w*|ändern)|(?:change|switch) {_PLAN}|grundgebühr|grundpreis"
            r"|monthly fee|kostet der tarif"
        ),
    ),
    (
        "help",
        any_of(
            r"hilfe|help|how (?:do|can) i|hilf|anleitung|befehle|commands|was kannst du"
            r"|what can you"
            r"|wie funktioniert"
            r"|how does (?:this|it) work|wie geht das|^(?:hallo|hello|hi|hey|moin|servus"
            r"|start|menü|menu)\W*$"
        ),
    ),
)
PAST_PRICE = any_of(r"gekostet|kostete|did|bezahlt|gezahlt")
ASKS_COST = any_of(
    r"kost\w*|preis\w*|teuer|gebühr\w*|costs?|prices?|fees?|how much (?:is(?! left| on)|for|to)"
)
PER_PERIOD = any_of(r"(?:im|pro|per|a|1|each|every|jeden) (?:monat|month)|monatlich|monthly")
NEGATED = any_of(r"nicht|nie|kein\w*|not|dont|never|wenn|falls|if|would")
WITH = any_of(r"mit|bei|im|in|with|on|unter|habe?|have")
