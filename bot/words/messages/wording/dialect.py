"""Rewrites dialect, chat shorthand and formal wording as the plain words that the rest knows."""

import re
from functools import lru_cache

from bot.words.messages import lexicon
from bot.words.values import countries
from bot.words.values.text import RECENT, fold, pattern, words


def _table(text: str) -> dict[str, str]:
    """Each entry is "plain=variant/variant", where "_" joins the words of the plain form."""
    entries = (entry.split("=") for entry in fold(text).split())
    return {said: plain.replace("_", " ") for plain, all_ in entries for said in all_.split("/")}


_ANYWHERE = _table("""
dont=dinnae/dinna/dinny/divvent/divnt/dunt didnt=didnae/didna cant=cannae/canna wont=willnae/winna
ich=ick/icke hab=hob/hobs/han/hann/hebb/heff/hamma/hend mich=mi/misch nicht=nischt/nich
was=wos/wott wie=wia viel=vui/veel/vill/fui wieviel=wiavui/wievui/wievill/woveel/wievil/wiviel
kostet=koscht/koschtet/choschtet/chostet/kost/kostn/kosd/kostat das=dit/det/dat/dees
ist=isch/ischt/iss ist_denn=isn was_ist=wasn/wasis auf=uff/uf aufs=uffs/ufs auf_dem=aufm/uffm
drauf=druff/drof noch=nuch wenn_es=wenns ob_es=obs
minuten=minude/minuden/minütli aufgeladen=ufglade/aufglodn/aufglade mit_dem=mitm/middm
kostet=gostet kommt=kimmt/kummt zwanzig=zwänzg from=frm
just=jus/jsut/jst/juts
nochmal=nochma/nomal/nomol/nomoi/nochemol mal=amoi/emol/amol/moi
jetzt=jetz/jez/jetza/etz/etzat/jetzad schon=scho/schun/schoo gerade=grod/jrade/jrad heute=heit/hüt
gestern=geschtern/geschter/jestern/gestan jemand=oana/ebber/öpper/eener keine=koane/koi/keene/kei
kein=koa/koan mein=mei meinem=meim/mim/meinm seinem=seim von=vo/vun bei_der=beida dort=dor
heim=hoim/hoam/heem daheim=dahoam/dahoim/deheem/dehei tag=dag/tach tage=dage woche=woch/wuche
minuten=minudda/minudde/minuta/minutn/minuddn stunde=stond/stund/schtund/stündchen/stünderl
minuten=minütchen anruft=oruaft/aruft/arüeft/anruaft anrufen=oruafa/aruafa/anrufn/alüte/anklingeln
angerufen=ogruafa/ogrufa/agrufa/angrufen/aglüte/angeklingelt telefonieren=telen/telefonian/quasseln
telefoniert=getelt/gschwätzt/gebabbelt/gequasselt/gratscht/gredt/jequatscht/geschnackt
telefoniere=telefonier/tele bruder=bruader/bruada mutter=muadda/mudder/muddi
vater=vadda/vadder/voda oma=omma opa=oppa möchte=mechat/mecht/mog/möcht würde=tät/daad/täte
fahren=fahret/fahra/fahrn/foahrn fahre=foahr fliegen=flieget/fliagn fliege=fliag
dazubuchen=dazuabuacha buchen=buacha/bucha lohnen=rentiern/rentieren lohnt=rentiert
zwei=zwoa/zwoi/zwee/zwü drei=drü fünf=fümf/fönf/foif zehn=zeah zwanzig=zwanzg fünfzehn=fuchzehn
fünfzig=fuffzig/fuchzig/fuchzg dreißig=dreißg täglich=tägl/tgl monatlich=monatl vielleicht=vllt/vlt
eigentlich=eig/eigtl/eigl insgesamt=insg/insges ungefähr=ungef wochenende=wochenend und=unn/ond
ausgaben=auslagen/aufwendungen/unkosten gespräch=fernsprechverbindung handy=natel/funktelefon
flat=pauschale festnetz=festanschluss/hausanschluss halbe=hoibe/halwe dito=ditto
brauche=benötige sms=kurzmitteilungen/smsn festnetz=festnetzanschluss
what=wot/wht whats=wots/wats how=hw have=hav/hv got_to=gotta out_of=outta give_me=gimmie
though=tho/thou tomorrow=tmrw/tmr/tomoz/2moro/tmrow yesterday=yday/ystrdy today=2day/tdy with=wiv
about=abt/bout before=b4 because=cuz/coz minutes=mns message=mesage texts=txts/msgs text=txt
balance=bal
zwanzig=zwanzsch nichts=nüscht/nüschte rein=rin/nei/eini etwas=ebbes
aufgeladen=aufgel/jelade/opjelade
aufladen=oplade/uffladen würde=dät guthaben=juthaben give=gie morgen=morschen
probably=prob/prolly people=ppl called=belled/buzzed month=mth/mnth mobile=mob should=shd
österreich=östareich/östreich/öschterreich
""")
# Each of these is also a word of the other language, or a sign.
_IN_GERMAN = _table("""
ich=i und=un/u/nd was=wat/watt noch=no das=des dort=do mal=ma in=en die=de waren=warn/worn hab=ham
kein=keen drauf=drop auf=op nicht=nit
""")
_IN_ENGLISH = _table("and=n/nd what=wat with=w you=u/ya your=ur are=r the=da/teh to=ter")
_GERMAN = words("""
ich hab habe was wie viel wieviel kostet das ist mit und nach wenn mich mir der die ein ne auf aufs
minuten telefoniert monat im noch jetzt schon gerade möchte wieder wann für tage nicht bin geld
""")
_ENGLISH = words("""
the how what whats much my to is of for and this that have got did call called texts month it me
with just off on day days left mins minutes am be do can a at you put credit balance topped today
""")
_WORD = re.compile(r"(?<![\w.,:])(?:[a-z]+|2day|2moro|b4)(?![\w])")
# How dialects bend a word, each with the way back. A result counts only if it is a known word.
_SOUNDS = [
    (re.compile(bent), plain)
    for bent, plain in (
        (r"sch(?=[tp])", "s"),
        (r"ph", "f"),
        (r"^(?:uff?|auf)[jg]e?", "aufge"),
        (r"^(an|ab|drauf|raus)?(?:je|g(?=[^aeiou]))", r"\1ge"),
        (r"(?<=[^aeiourl])n$|(?<!komm)a$", "en"),
        (r"(?<=[a-z]{2})in$", "ing"),
        (r"j(?=e)|^j(?=u)", "g"),
        (r"([a-z])\1{2,}$", r"\1"),
    )
]
_PLAIN = lexicon.KNOWN | words("""
aufgeladen geladen gebucht gekündigt abgebucht ausgegeben sparen aufgebraucht günstigsten
looking getting going thinking
""")
_AS_WRITTEN = pattern(r"des \w{3,}(?:s|ten)\b|^no |warn mich|en route")
_NOCH = re.compile(r"(?<!\bauch )(?<!\bund )(?<!\bnur )(?<!\bdann )\bnoch (?=([a-z]{4,}))")
_RELATIVE = "(?:mam|ma|da|bro|" + "|".join(sorted(lexicon.PEOPLE)) + ")"
_QUANTITY = r"(?:min\w*|hours?|hrs?|texts?|sms|messages?|calls?|[kmg]b|gigs?|megs?|\w+bytes?)"
_PHRASES = [
    (pattern(source), target)
    for source, target in (
        (r"^(?:sehr geehrte\w*|dear) (?:damen und herren|sir or madam|sirs?|\w+)[,!.] ", ""),
        (
            r"\b(?:hochachtungsvoll|mit freundlichen? grü\w+|mfg|(?:viele|liebe|beste) grüße"
            r"|yours (?:sincerely|faithfully|truly)|(?:kind|best) regards)\b[^\d?]{0,40}$",
            "",
        ),
        (r"\bgesetzt den fall\b|\bfür den fall,? dass\b", "angenommen"),
        (r"\b(in|aus|mit|von|bei) (?:da|dr|dor|dä) (?=[a-z]{3})(?!nach|hin)", r"\1 der "),
        (r"\bin d (?=[a-z]{3})(?=schweiz|türkei|usa|slowakei|ukraine|niederl)", "in die "),
        (r"\bist (?=(?:habe?|bin|brauche?)\b)", "ich "),
        (rf"\b(rang|called|phoned|texted|to|with) me (?={_RELATIVE}\b)", r"\1 my "),
        (r"(?<=[a-z]) 2 (?=(?:my|the|him|her)\b)", " to "),
        (r"(?<=[a-z]) 4 (?=\d{1,3} ?min)", " for "),
        (r"\bon the (?:blower|dog and bone)\b", "on the phone"),
        (r"\bhave credited\b", "have topped up"),
        # With a participle it means "at once", and not "in a moment".
        (
            r"(?<!wird )\bgleich (?!wird)(?=.*(?:gebucht|geladen|telefoniert|geschickt|verbraucht"
            r"|verbraten|versurft)\W*$)",
            "dann ",
        ),
        (r"^(?:not|nicht) \d{1,3}, (?=\d{1,3}\b)", "sorry "),
        (r"\bnoch mal\b", "nochmal"),
        (r"(?<=\d euro )gekauft und (?:eingetippt|eingegeben|eingelöst)\b", "aufgeladen"),
        (r"\b(?:der |mein )?vertrag hat (.{3,30}) angefangen\b", r"mein vertrag begann \1"),
        (r"^(?:im |i am |its )?down to (\d[\d.,]* ?(?:[gm]b|gigs?))(?: now)?(?! left)", r"\1 left"),
        (r"\ba second (?=sim|card|phone|line|number)", "another "),
        (r",? (?:auf mee?i?ne kosten|on my dime)\b|\bnull (?=antwort|reaktion)", ""),
        (r"\b(vier|fünf|sechs|zehn)fache\b", r"\1 fache so"),
        (r"\b(?:cross(?:ed|es|ing)?|driven?|drove)(?: over)? into\b", "in"),
        (r",? (?:alles |all )?(?:für nix|für nichts|for nothing)\W*$", ""),
        (r"\b(?:would|could) you be so (?:kind|good) as to\b", "please"),
        (r"\bwarn (?=bloß|nur|doch|aber|ja )", "waren "),
        (
            r"\b(?:im|i am) (?:(?:actually|really|now|only) )?(?:at|on) (\d+\.\d\d)\b(?! ?[a-z€])",
            r"my balance is \1 €",
        ),
        # These look like a condition, a question or a habit, and are none.
        (
            r"\b(?:(?:wenn|falls)(?: es)? (?:möglich|geht|recht ist)|if (?:possible|you (?:can"
            r"|could|dont mind))"
            r"|(?:es )?wäre? (?:nett|super|toll|lieb|schön),? wenn du)\b,?",
            "bitte",
        ),
        (r"^(?:i )?should (?:mention|say|add),? ", ""),
        (r"\b(?:wie|like) (?:jede[ns]?|every) \w+", ""),
        (
            r"^((?=.*\b(?:telefoniert|gesprochen|geschickt|verbraucht|earlier|vorhin|called"
            r"|rang)\b)\D*)"
            r"(?:vielleicht|maybe|perhaps) (?=\d)",
            r"\1ca ",
        ),
        (r"^\* ?(?=\d{1,3}(?: ?[a-z€]+)?$)", "sorry "),
        (r"\b(?:mit (?:bild|foto)|with a (?:picture|photo|pic))(?=\W*$)", "mms"),
        # Neither an occasion nor this "one" is a figure.
        (r"\bzum \d\d?\.(?= (?:advent|geburtstag|gratuliert))", "zum"),
        (r"\bthe one (?=in|who)\b|(?<=about that) one\b", ""),
        (
            r"\b(the (?!next|last|first|other|wrong|same)\w+) one\b(?! [a-z]*(?:min|gig|gb|hour"
            r"|eur))",
            r"\1 thing",
        ),
        (
            r"\b(?:nicht? ich\b[^,.]*|ich hab\w* (?:\w+ )?nicht? angerufen)[,.]? (?:sondern )?\w+ "
            r"(?:hat |haben )?mich\b(?: angerufen)?",
            "sondern ich wurde angerufen",
        ),
        (r"^sondern (?=ich wurde angerufen.*\d)", ""),
        (r"\b(dasselbe|das gleiche) in grün\b", r"\1"),
        # This asks for no reminder.
        (
            r"\b(?:remind me|erinnere? mich(?: kurz| nochmal)?),? (?=how much|how many|what "
            r"|wie ?viel)",
            "",
        ),
        (r"\b(note|log|record|enter) the same\b", r"\1 it"),
        (r"\b(erinner|zeig|sag|buch|kündig|warn|nenn)e?n sie (?=mi(?:r|ch)\b|bitte)", r"\1e "),
        (
            r"\b(?:text|message) (\d+) (?:people|friends|mates|relatives)\b",
            r"send \1 texts to friends",
        ),
        (r"\b(\d+) (?:leuten|freunden|verwandten) (?:je )?(?:eine|ne) sms\b", r"\1 sms an freunde"),
        # These figures name a spot and measure nothing.
        (
            r"\b(kasse|gleis|schalter|zimmer|platform|gate|checkout) \d\d?\b"
            r"(?= [a-z]{3})(?! min| eur| sms| text| stund| hour)",
            r"\1",
        ),
        # "Die 200 bitte, nicht die 500" denies the other one, and not the request.
        (
            r"(?<=\w),(?: und| aber| and| but| (?:the one with|die mit) \w+,?)? "
            r"(?:not the|nicht die) "
            r"(?:\d{3,4}(?:er)?|\w+ one|andere|normale|kleine|große)[ .!]*$",
            "",
        ),
        (r"^(?=(?:stunde|hour) )", "1 "),
        (rf"\b({_QUANTITY}) by day\b", r"\1 per day"),
        (r"\bwo viel\b", "wieviel"),
        (r"\bich spräche\b", "ich spreche"),
        (r"^mir (?=fahren|fliegen|sind|hab)", "wir "),
        (r"\bw/ ?(?=[a-z]{2})", "with "),
        # After a quantity, "a day" is a rate and no length of time.
        (
            rf"(?<![a-z])({_QUANTITY}(?: (?!for|in\b|about|over)[a-z]+){{0,3}})"
            r" a (day|week|month)\b(?! ago| in\b| back(?! to| home))",
            r"\1 per \2",
        ),
        (
            r"^\+ ?(\d{1,3}(?:[.,]\d\d)? ?(?:€|euro?))(?: guthaben| credit| drauf)?[ .!]*$",
            r"\1 aufgeladen",
        ),
    )
]


@lru_cache(maxsize=4096)
def _plain_word(word: str) -> str:
    if word in _ANYWHERE:
        return _ANYWHERE[word]
    places = countries.table() if len(word) > 4 else {}
    if len(word) < 5 or word in _PLAIN or word in places:
        return word
    unbent = word
    for bent, plain in _SOUNDS:
        alone, unbent = bent.sub(plain, word), bent.sub(plain, unbent)
        for form in (alone, unbent):
            if form in _PLAIN or (form in places and "sch" in word):
                return form
    return word


def _nach(found: re.Match[str]) -> str:
    """In the south, "nach" sounds like "noch"."""
    return "nach " if found[1] not in lexicon.KNOWN and countries.exact([found[1]]) else found[0]


@lru_cache(maxsize=RECENT)
def standard(text: str) -> str:
    """Takes and gives folded text."""
    text = _WORD.sub(lambda found: _plain_word(found[0]), text)
    said = _WORD.findall(text)
    lead = sum((word in _GERMAN) - (word in _ENGLISH) for word in said)
    table = _IN_GERMAN if lead > 0 else _IN_ENGLISH if lead < 0 else {}

    def by_language(found: re.Match[str]) -> str:
        before, after = text[: found.start()].split()[-1:], text[found.end() :]
        # "Nach DE" names a country, and "u.s." or "u-bahn" is one word.
        is_code = len(found[0]) == 2 and before in (["nach"], ["aus"], ["in"], ["von"])
        is_part = not after.startswith(" ") and found[0] not in ("do", "no")
        # "Des Monats" is a genitive, "no" may open a correction, and "warn mich" is an order.
        is_part = is_part or bool(_AS_WRITTEN.match(text, found.start()))
        return found[0] if is_code or is_part else table.get(found[0], found[0])

    text = _NOCH.sub(_nach, _WORD.sub(by_language, text))
    for phrase, target in _PHRASES:
        text = phrase.sub(target, text)
    return text
