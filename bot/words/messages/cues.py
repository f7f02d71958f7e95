"""The phrases that rules look for in folded text: what is asked, denied, planned or ordered."""

import re

from bot.words.messages import lexicon
from bot.words.values.text import any_of, pattern


def _one_of(group: frozenset[str]) -> str:
    return "|".join(sorted(group))


PRICE = any_of(
    _one_of(lexicon.PRICE) + "|wieviele|verlangt|damage|come to|set me back|was macht das"
)
ASKS_COST = any_of(
    r"kost\w*|preis\w*|teuer|gebühr\w*|verlangt|costs?|prices?|fees?"
    r"|how much (?:is(?! left| on)|for|to)"
)
PAST_PRICE = any_of(r"gekostet|kostete|did|bezahlt|gezahlt")
QUESTION = pattern(
    r"\?|^(?:komme?|kommt|hole?) (?:ich|man) .{12}|\b(?:wie(?! (?:immer|gesagt|üblich|nervig"
    r"|besprochen|vereinbart|versprochen"
    r"|ätzend|blöd|doof))|wieviel\w*|wann|warum|wieso|welche\w*|ob|how|what(?! (?:a|i|she|he) )"
    r"|whats|when(?! (?:i|we) (?:got|was|were|came|had|\w+ed)\b)|why|which|womit|wozu|weshalb"
    r"|whatll|whatd|whens|wofür|wohin)\b"
    r"|\bwas (?:wird|kommt|kost\w*|macht|muss|müsste|zahle?|soll|wäre?|würde?|lohnt|passt)\b"
    r"|\bwas (?:wollen|nehmen|verlangen|knöpfen|ziehen|berechnen) die\b"
    r"|(?:[,.;:!] |^\w+ (?<!hab )(?<!habe ))was "
    r"(?:[a-z]+ ){1,2}(?:ich|die|der|das|mir|mich|da|dann|denn)\b"
    r"|, (?:sind|ist|hat|haben) (?:die|das|der|es) (?:schon|denn|noch|eigentlich)\b"
    r"|^(?:(?:und|hey|hi|hallo|also) )?(?:was(?! (?:on|called|in|just|\w{2,}ing)\b)|wo|wer|who"
    r"|where"
    r"|ist|sind|kann|soll|darf|lohnt|reicht|gibt|(?:habe?|hatte|wurde|bin|brauche?) ich"
    r"(?! fürs? | doch )|hast du"
    r"|did (?:i|you)|do(?! not)|does|is|are|can|should|have i|has|am i"
    r"|will (?:i|it|my|the|that|this|you|they|there|we))\b"
)
# These ask for something to be done, although they look like a question or a wish.
POLITE = any_of(
    r"(?:kannst|könntest|würdest) du|(?:können|könnten|würden) sie|(?:can|could|would|will) you"
    r"|(?<!\bi )will|(?:möchte|(?:würde?|hätte?) (?:ich )?gerne?)|(?:id|would) like|want|wanna"
    r"|ill (?:take|have|go|stick|keep)|(?:kann|können|soll|sollen|muss|darf)(?= (?:weg|raus"
    r"|bleiben))|gleich"
    r"|can i (?:get|have)"
)
DENIED = any_of(
    _one_of(lexicon.DENIALS) + r"|verpennt|verpeilt|fehlgeschlagen|failed|slipped my mind"
    # Before a clause in the past, only the telling was forgotten.
    r"|vergessen(?!,? (?:zu sagen|einzutragen)|[,:] [^,]*(?:iert|\wge[a-z]{3,}(?:t|en))\b)"
    r"|forgot\w*\b(?! to (?:tell|say|mention|log)|[,:] (?:i )?\w+ed\b)"
    r"|abgelehnt|declined|bounced|versucht|probiert|tried|verpasst\w*|missed|beinahe|nearly(?! \d)"
    r"|(?:fast|almost)(?! \d)|meant to"
    r"|wollte?(?!(?: \w+){0,2} (?:wissen|fragen))|wanted(?! to (?:know|ask))"
    r"|storniert(?=.*(?:aufladung|zahlung))"
    r"|ungültig|invalid|angeblich|supposedly|geträumt|dreamt|behaupte\w*|claims?|claimed|deny"
    r"|von wegen"
    r"|keinesfalls|far be it|einen teufel|fat chance|my dead body|wehe|blockiert|blocked the"
    r"|called off|turned down|fell (?:flat|through)|abgesagt"
    r"|abgewiesen|rejected|refused"
)
SUPPOSING = any_of(
    r"angenommen(?= ich|,| wir| man)|gesetzt den fall|theoretisch|hypothetisch|was wäre? wenn"
    r"|hätte? ich(?! gern)|wenn ich|falls ich|sagen wir|suppos(?:e|ing)|assuming|imagine"
    r"|hypothetically|rein rechnerisch|durchspielen"
    r"|(?:^|lets |(?<=[.,] ))say|if i|gesponnen|gedanken(?:spiel|experiment)|spaßeshalber"
    r"|nur mal so|^(?:had|were) i"
    r"|stell dir vor|pretend(?! i never)|in theory|for arguments sake|nur (?:eine|ne) frage"
    r"|just asking"
)
HABIT = any_of(
    r"normal (?:sind|brauch\w*)"
    r"|normalerweise|früher(?= hab)|used to|usually|(?<!her )(?<!him )(?<!them )normally|meistens"
    r"|jede[ns]?|every|täglich"
    r"|daily|monatlich|monthly"
    r"|wöchentlich|weekly|(?:im|pro|per|1|a|each) (?:monat|month)(?! ago)|(?:pro|per) (?:woche"
    r"|week|tag|day)|im schnitt|durchschnittlich|on average"
)
WANTS_ADVICE = any_of(
    r"empf\w*hl\w*|raten|rätst|günstigste\w*|billigste\w*|am besten|lohnt|passt|recommend\w*"
    r"|suggest\w*|cheapest|best|advi[cs]e|(?:tarif|plan) gesucht|suche?|looking for"
)
UNREAL = any_of(
    _one_of(lexicon.LATER - {"morgen", "gleich"})
    + r"|gleich(?! danach| darauf| nochmal| hinterher| noch .*hinterher"
    + r"|.* (?:ein|auf)ge\w{3,}| .* lassen|[^,]* (?:ver|ge)quatscht)"
    + r"|womöglich|liebäug\w*|toying|flirting|half a mind|at some point|some ?day|^(?:id? )?better"
    + r"|steht .* an(?=,|$)|id be|wohl so|ich wohl|wahrscheinlich(?= .*en$)|voraussichtlich"
    + r"|wenn|falls|wäre|will|werde?|möchte|muss|soll\w*"
    r"|könnte|(?<!heute )(?<!gestern )(?<!heut )(?<!guten )(?<!am )(?<!tag )morgen"
    r"|vielleicht|eventuell|evtl|überleg\w*|if|would|could|should|might|want"
    r"|gonna|ill|going to|about to|(?:need|have|got) to|suppose|maybe|perhaps|thinking|considering"
    r"|planning|(?:be|being|get|getting) called|angerufen werden|say|sagen wir|imagine"
    r"|gedenke|beabsichtig\w*|habe? vor|plane|intend|shall|(?:i|we) may|due to"
    rf"|{SUPPOSING.pattern}|{HABIT.pattern}"
)
# Looked for as typed, because folding makes "würde" and "wurde" one word.
SUBJUNCTIVE = re.compile(
    r"\b(?:w(?:ü|ue)rd|h(?:ä|ae)tt|w(?:ä|ae)r\b|m(?:ü|ue)sst)(?!\w* (?:du|sie|(?:ich )?gern))",
    re.IGNORECASE,
)
NOT_ON_THE_SIM = any_of(
    r"(?<!ohne )(?<!kein )(?<!without )(?<!no )"
    r"(?:wlan|wi-?fi)(?! (?:was|war|ist|is) (?:down|dead|out|tot|weg|aus|kaputt))"
    r"|(?:firmen|dienst|arbeits|büro|haus|festnetz)(?:handy|telefon)"
    r"|telefonzelle|cordless|hotspot gegeben|payphone|phone box|router|lan|dsl"
    r"|vom (?!mobil)\w+telefon|apparat (?:mein"
    r"|de)\w+"
    r"|(?:borrowed|nicked|used) (?:my |the )?\w+s (?:phone|mobile|landline)"
    r"|(?:work|office|company|house|home) (?:phone|mobile)|vom festnetz|festnetz zuhause"
    r"|from the landline"
    r"|(?:room|desk|borrowed) phone|(?:house|home|office) landline|(?:\w+s|her) hotspot"
    r"|hotspot von|(?:sein|ihr)(?:em)? handy(?<!auf sein handy)(?<!auf ihr handy)(?= \d)|broadband"
)
CALLING_APP = any_of(
    r"whatsapp\w*|skype|facetime|telegram|signal|viber|teams|zoom|discord|wechat|snapchat"
    r"|messenger|threema"
)

# An order to enter something.
NOTE_IT = any_of(
    r"ein(?:zu)?tragen|trage?s? .*ein|notiere?n?|notiz|eintrag(?=:)|new entry|erfassen?|logge|log"
    r"|^record|verbuche?n?"
    r"|vermerke?n?|nachtrag\w*|festhalten|möchte .* melden|halte? .*fest|aufschreiben"
    r"|schreibs? (?:\w+ ){0,2}auf(?=\W*$|[,:]| \d)"
    r"|protokoll|zu den akten|(?:jot|note|write|put|mark) (?:\w+ )?down|chalk up|(?:^"
    r"|please )add an? (?:top|call)|schreib .*dazu|note that"
    r"|for the record|^outgoing|^ausgehend\w*"
)
HAPPENED = any_of(
    r"telefoniert|telefonierte|angerufen|rief|gesprochen|geredet|gequatscht|gesimst|geschickt"
    r"|verschickt|gesendet|versendet|geschrieben|gesurft|versurft|verbraucht|[mg]b gebraucht"
    r"|verbraten|genutzt"
    r"|benutzt|geführt|abgehört|abgerufen|gestreamt|\w*untergeladen|gekriegt|angenommen|gemacht"
    r"|weitergeleitet|umgeleitet|(?:habe?|gestern|heute|eben|gerade|^anruf) .*(?:bekommen|erhalten"
    r"|empfangen)"
    r"|called|phoned|rang|dialled|dialed|talked|spoke|texted|sent|used|surfed|browsed|streamed"
    r"|downloaded|(?:made|had|got|took|hatte|^add) .*(?:calls?|texts?|sms|anruf|gespräch"
    r"|telefonat)|(?:i|just) (?:received|answered)|^received|checked|listened"
    r"|(?:was on|got off) the phone|(?:DUR|\d ?\w+) on the phone (?:to|with)|rung"
    r"|^tel(?= \+?\d[\d/ -]{7})|verquatscht|gelabert|geplaudert"
    r"|geschnackt|geschwätzt|geratscht|gecallt"
    rf"|chatted|versandt|gesandt|{NOTE_IT.pattern}"
)
# Any sign of the past. It says that something happened, and leaves open what.
PAST = any_of(
    r"(?:an|ab|auf|drauf|raus|rein|ein|weg|nach|durch|runter"
    r"|hoch|rum|dazu|aus|zurück|rüber|los|voll|zu)?ge\w{2,}(?:t|en)|\w*gehaun"
    r"|\w*getan|überwiesen|erhielt|(?:hat|habe?) .* lassen|schon fertig|fertig schon"
    r"|(?!bestimmt|bereit|verrückt|erneut|beliebt)(?:ver|be|er)\w{3,}t|(?!interessiert"
    r"|funktioniert)\w+iert|[a-z]{3,}ed"
    r"|war(?:en)?|hatte|hing|saß|musste"
    r"|ging|lud|was|had|got(?! an? )|put|spent|sat|ate|went|blew|burnt"
    r"|took|hung|bought|stuck|threw|wrote|did"
    r"|shot|rang|spoke|gave|fed|paid|sent|ran|been|done|made|this morning|last night"
    r"|heute? (?:früh|morgen"
    r"|\w*mittag)"
    rf"|habe?|raus|weg|{_one_of(lexicon.EARLIER)}"
)
# The present tense, in which German also tells what is planned.
DOING = any_of(
    r"(?:schick|schreib|ruf|telefonier|surf|verbrauch|lad)e? ich"
    r"|ich (?:schick|schreib|ruf|telefonier|surf|verbrauch|lad)e?"
    r"|(?:im|i am|we are) (?:the \w+ )?"
    r"(?:calling|ringing|phoning|sending|texting|topping|putting|loading)"
    r"|i (?:get|go|use|call|send|spend|text|talk|make|ring|phone|burn|top|load)"
    # Any other "ich" without a verb of the past.
    r"|^(?!.*\b(?:hab\w*|bin|war\w*|\w+te|hing|saß|rief|lud|ließ|\w*ge\w{3,}[tn]|\w+iert)\b).*\bich"
)
_FOR_SOMEONE = rf"for (?:me|him|her|SIM|(?:my )?(?:{_one_of(lexicon.PEOPLE)}))\b(?! ?s\b)"
TOPPED_UP = any_of(
    r"(?:auf|nach)gel(?:dan|den|adn)|aufgeladen|draufgeladen|nachgeladen|geladen|eingezahlt"
    r"|draufge(?:macht|tan|packt|bucht)|aufgestockt|topped|recharged|reloaded"
    r"|loaded|(?:added|put) .*(?:credit|balance|account|card|phone)|added \S+ ?(?:€|eur\w*)"
    r"|^(?:aufladung|top[ -]?up):? (?:von |of )?€?\d.*|guthaben gekauft"
    r"|(?:bon|gutschein|karte)\b.*(?:nummer|code|pin|und) (?:eingetippt|eingegeben)"
    r"|(?:bon|gutschein)\b.*(?:eingetippt|eingegeben)|eingelöst|redeemed"
    r"|(?:recharge|top[ -]?up|aufladung) (?:done|erledigt|success\w*)"
    r"|recharge .* success\w*|aufgetankt|nachgeschoben|nachgelegt"
    r"|put (?:in|on) €?\d\S*(?= ?eur| ?€|\W*$)|(?:^|so )i put \d+(?=\W*$)"
    rf"|put \d\S* ?(?:€|eur\w*)(?=\W*$| (?:(?:in|on)\W*$|today|yesterday|and|but|{_FOR_SOMEONE}))"
)
BARE_TOPUP = pattern(
    r"^(?:(?:ich|habe?|gerade|grad|eben|heute|schon|i|ive|have|just|already) )+"
    r"(?:aufgeladen|topped up)(?:,? (?:danke|thanks))?[ .!]*$"
)
ABOUT_CREDIT = pattern(
    r"lad|lud|drauf|guthaben|gutschein|eingel|eingez|aufgest|aufgef|karte|handy|code|konto|top"
    r"|charg|load|credit|balance|voucher|phone|card|\bsim|added|account|refill|\bon\b|airtime"
)

BOOK = any_of(
    r"buchen?|buch|buchst|mind (?:adding|booking)|entschieden:? (?:für )?(?:die )?(?:OPTION|PLAN)"
    r"|\w+buchen|\w*gebucht|aktivier\w*|bestell\w*(?!.* ab\b)|book(?:ed)?|activated?"
    r"|subscribed?|order(?:ed)?|enable|kauf\w*|gekauft|buy|bought|add(?:ed)?(?!-| ons?\b)|hinzu\w*"
    r"|gönn\w*|dazu(?: bitte)?$|(?:need|brauche?) (?:the|die|das)"
    r"|^einmal .*bitte.*OPTION"
    r"|OPTION (?:an|ein|on|rein|anmachen|einschalten)(?=$|[,.!]| bitte| pl| jetzt| now)"
    r"|abonnier\w*|zuschalten"
    r"|(?:mach|schalt)e? .*OPTION an|(?:turn|switch) .*OPTION on|beauftrage|grab|purchased?"
    r"|set up OPTION|opt me in|go ahead with|lets do|throw in|enrol+ me|freigeschaltet|zugelegt"
    r"|(?:hätte?|möchte) ich gerne?|OPTION her$|let me have|OPTION (?:dazu )?(?:bitte|please)"
    r"|bitte (?:die "
    r"|das "
    r"|den )?OPTION"
    r"|(?:put|stick|chuck|bung|whack|pop) .* on"
    r"|(?:mach|tu|pack|setz|hau)e? .*(?:rein|drauf|dazu)|(?:will|brauch) ich$"
    r"|sign(?:ed)? (?:me )?up|(?:gib|hol|mach|pack|besorg) mir|her mit|geholt|(?:dazu)?genommen"
    r"|her damit|(?:dazu)?nehmen?|nehm|freischalten|schalte? .*(?:frei|ein)|melde? mich .*an"
    r"|(?:give|get) me"
    r"|gimme|(?:hook|set) me up|put me down|(?:turn|switch) on|(?:will|möchte|hätte? gerne?|want"
    r"|like|ill take|ill have|can i get|(?:ill )?go (?:for|with)) (?:die|das|den|the|that|it)"
)
CANCEL = any_of(
    r"(?:auf)?kündigen?|kündig|gekündigt|ab ?bestell\w*|give notice"
    r"|deaktivier\w*|abschalten|beenden?|stopp\w*|abgemeldet|abmelden"
    r"|(?:bestell|meld|schalt|mach)e? .*(?:ab|aus)|loswerden|(?<!finger )weg|raus\w*|schluss mit"
    r"|entfern\w*"
    r"|(?:brauche?|will|möchte|nutze) .*(?:nicht?|nimmer|net|ned) (?:mehr|länger)|nicht verlängern"
    r"|kein\w* (?:bock|lust)|stornier\w*|cancel\w*|unsubscribe\w*|deactivated?|disable|stop|end"
    r"|terminate|drop(?:ped)?|ditch|remove|kill|bin it|axe|(?:can"
    r"|to) go|scrap|get rid|rid of|rather not keep|(?:turn|switch|take me) off|take (?:the"
    r"|my) (?:\w+ ){1,2}off"
    r"|(?:dont|do not|no longer|wont be) (?:need|needing|want|use|renew|require|wish)|done with"
    r"|no more"
    r"|(?:that|sure|so) it (?:is not|isnt|does not|doesnt) (?:get )?renew\w*|dont let .*renew"
    r"|(?:soll|dass) .*nicht (?:mehr )?verlänger\w*|benötige .*nicht (?:mehr|länger)"
    r"|OPTION (?:aus|off)(?=\W*$| bitte| pl)|ausschalten|auslaufen lassen|soll auslaufen"
    r"|discontinue"
    r"|(?:turn|switch) .*OPTION off|abgeschafft|kick|nicht mehr verlängern|opt me out"
    r"|(?:quit|bin|nix|unbook) (?:the |my )?OPTION|lass .*auslaufen|let .*(?:lapse|expire|run out)"
    r"|deabonnieren|verzichte\w*|(?:schmeiß|wirf|hau) .*runter|shut down|pull the plug"
)
KEEP = any_of(
    r"behalt\w*|bleib\w*|weiterlaufen|laufen lassen|keep|stay|uncancel|reinstate|leave|let it run"
    r"|(?:nicht|keinen fall|dont|do not) (?:\w+ ){0,2}(?:kündigen|abbestellen|cancel)"
    r"|kündige? .*nicht|finger weg|hands off|stays|stick with|(?:hang|hold) on to"
    r"|(?:kündigung|cancellation).*(?:zurück|widerruf|rückgängig|aufheb|stornier)\w*"
    r"|(?:widerruf|stornier|vergiss|undo|revoke|withdraw|reverse|take back|cancel the)\w* "
    r".*(?:kündigung|cancellation)"
)
# These cast doubt on an order, whatever else it says.
WAVERS = pattern(
    r"versehen|accident|mistake|reverse|my mind|anders überlegt|\bfrist\b(?! gerecht)|deadline"
    r"|second thoughts"
)
# Wherever these stand, what the message tells may not be so, or not be for this account.
CALLS_IT_OFF = pattern(
    # A participle in the present, a question without its mark, and a sum over years.
    r"\b(?:wird|werden|sind \S+ \w+ schnell) [^,.]*(?:iert|schickt|raucht|laden|rufen|bucht"
    r"|surft)\b"
    r"|\bgets? (?:\d+ )?(?:used|topped|sent)\b|\b(?:ive got|theres) an? [^,.]*call|lined up"
    r"|supposed to"
    r"|\b(?:oder|richtig|right|stimmts)\W*$|^(?:any chance|hat jemand|everyone)"
    r"|\b(?:(?:mein|my) re[ck]ord|letztes jahr|last year|über die jahre|over the years)\b|"
    r"\b(?:schön wärs|i wish (?:i|we)|der plan$|beispiel|for example|geträumt|dreamt|dachte ich"
    r"|i thought"
    r"|jedenfalls$|schief|went wrong|(?:schon|bereits) eingetragen|already (?:logged|entered)"
    r"|(?:anderen?|zweiten?|other|second) (?:karte|handy|sim|phone|card))\b"
    r"|, (?:i wish|(?:ne+ |ach )?quatsch|(?:also|well|naja) (?:fast|almost))\W*$|^bis \w+ habe? ich"
)
SWITCH = any_of(
    r"wechseln?|wechsle|gewechselt|umsteigen|umgestiegen|umstellen|umgestellt|stell\w* .*um|ändern?"
    r"|switch(?:ed)?|changed?|moved?|(?:up|down)grade\w*|(?:ab )?jetzt|now|nun"
    r"|lets do|zurück|back to|put me|neuer tarif"
)
UNDO = any_of(
    r"undo|rückgängig|vertippt|(?<!kindly )revert|take (?:that|it) back|(?:lösche?|streich\w*"
    r"|entfern\w*|delete"
    r"|remove|scratch|scrap) .*(?:letzte\w*|last|das|that)|letzte\w* .*(?:löschen|entfernen)"
    r"|ungeschehen|kommando zurück|nimm .*(?:zurück|raus)|(?:ignore|disregard|vergiss"
    r"|storniere?) (?:that|das)"
    r"|nur (?:ein )?(?:witz|test|scherz|spaß)|kidding|joking"
)
# What was said a moment ago is taken back or put right.
SECOND_THOUGHTS = pattern(
    r"^(?:ne+|nein|nö|no|nope|nah|oh|ach|äh|halt|moment|warte|wait|hang on|hold on|stop+)\b"
    r"|\b(?:doch|sorry|sry|ups|oops|whoops|quatsch|korrektur|korrigier\w*|vertippt|vertan|geirrt"
    r"|verschrieben|(?<!ansage )(?<!app )meinte?|gemeint|sondern|statt|falsch"
    r"|stimmt nicht|eigentlich|eher|draus|änder\w*"
    r"|actually|meant|i mean|zahlendreher|berichtig\w*|correction|typo|my bad|make (?:that|it)"
    r"|change (?:that"
    r"|it)|instead|wrong"
    r"|turns out|tell a lie|verguckt|verzählt|warens|after all|scratch|should (?:be|have been)"
    r"|rather|more like)\b"
    r"|^(?:(?:es|das|it|that) (?:waren|war|was)|waren?|war aber)\b|\d,? (?:not|nicht) \d"
)
# The provider's figure is to replace the bot's.
ADOPT = any_of(
    r"übernimm|übernehmen|gleich .* an|angleichen|abgleichen|korrigier\w*|pass .* an|anpassen"
    r"|aktualisier\w*"
    r"|(?:setz|stell)e? .* auf|nimm (?:das|den)|go (?:with|by)|(?:use|take) (?:that|theirs|this)"
    r"|update|adjust|sync|(?:set|fix|correct) (?:it|that|my|the|your)"
)

CONTRACT = pattern(r"vertrag|contract|anbieter|provider|schreiben|letter|text\b")
WITH = any_of(r"(?:mit|bei|im|in|with|on|unter) (?:de[mr] |the )?(?:PLAN|OPTION)")
