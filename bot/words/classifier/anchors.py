"""The words that a narrow label needs, beside resembling its examples."""

from bot.words.values.text import pattern

# A narrow question has at least one of its words, however much else resembles its examples.
ANCHORS = {
    label: pattern(source)
    for label, source in {
        "contract": r"kündig|vertrag|lauf|läuft|raus|bind|bund|frist|wechs|aussteig|cancel|contract"
        r"|term|leave|quit|notice|lock|tied|switch|\bend|out of",
        "contract_cancelled": r"kündig|bestätig|cancel|notice|confirm|terminat|quit|brief|letter",
        "rule.increment": r"takt|sek|sec|min|DUR|rund|round|incre|einheit|unit|bl[oö]ck|rechn"
        r"|abgerech|bill|zeit|time|angefang|pro rata|kb|puls"
        r"|chunk|step|schritt|häpp|portion|range|abn[ie]|abheb|besetzt|klingel|answer|engaged"
        r"|rings",
        "rule.device": r"handy|gerät|phone|telefon|rate|device|handset|instal|off\b|ab\b|abbez",
        "rule.special_right": r"kündig|raus|recht|cancel|terminat|right|out|leave|quit",
        "rule.early_exit": r"kündig|raus|aus|vertrag|früh|vorzeit|zahl"
        r"|cancel|out|leav|quit|earl|pen",
        "rule.break_even": r"minut",
        "rule.steps": r"wechs|switch|chang|mov|stell|selb|self|order|bleib|stay",
        "rule.switch_day": r"wann|tag|datum|zeitpunkt|when|day|date|time",
        "rule.address": r"adress|address|wohin|where",
        "rule.double": r"doppel|beide|zwei|double|twice|both|overlap",
        "rule.missed": r"verpass|verges|versäum|spät|miss|forg[eo]t|late",
        "rule.owed": r"noch|bis|schuld|rest|still|until|till|owe|remain|left",
        "rule.payout": r"guthaben|geld|credit|balance|money",
        "rule.withdrawal": r"widerr|zurück|storn|withdr|cool|mind|order",
        "rule.family": r"famil|partner|zwei|beide|uns|paar|two|both|three|\bus\b|couple",
        "rule.lost": r"verl[oe]|klau|stohl|weg|pin|puk|sperr|lost|stol|nick|gone|block|lock",
        "rule.porting": r"nummer|portier|number|\bport",
        "rule.network": r"netz|mast|d[12]\b|network|signal|tower|NET|BRAND",
        "add_sim": r"neu|zweit|weiter|noch eine?\b|auch|hinzu|anleg|leg|verwalt"
        r"|kümmer|dazu|aufn|erstell|new|add|second|other|also|too"
        r"|manag|look|creat|dual|track|set up|regist|includ",
        # "What is that a month?" asks about what was just named.
        "monthly_cost": r"^(?!.*\b(?:that|das)\b(?!.*(?:all|handy|telefon|jahr|year)))"
        r".*(?:monat|month|jahr|jähr|year|annual)",
        "can_call": r"telefon|anruf|call|phone|ring|erreich|angerufen|reach",
        "how_to_top_up": r"lad|bon|gutschein|code|guthaben|top|recharg|voucher|credit",
        "pause": r"paus|aussetz|still|ruh|überspring|nummer|suspend|freez|hold|skip|number"
        r"|auslass|auflad|top up|(?:miss|leave) out|lapse|ohne|without",
        "longest": r"lang|long|marathon",
        "most_called": r"meist|liebl|bulk|häufig|oft|läng|top|eins|immer|most|favou?r"
        r"|frequent|longest|always|1",
        "dearest": r"teuer|teur|meist|größt|läng|kostspiel|höchst|most|est\b",
        "rule.no_money": r"guthaben|geld|kohle|kart|konto|deck|fund|debit|drauf|leer"
        r"|minus|pleite|lad|abbuch"
        r"|gebühr|verläng|euro|credit|genug|reich|fällig|enough|due|short"
        r"|balance|money|pay|fee|top|renew|broke|negative|red|zero",
        "eu_roaming": r"\beu|roam|fair|europ|gb|gig|volum|dat",
        "sim_expiry": r"verf|gültig|ablauf|läuft|aktiv|abgesch|erlisch|sperr|gilt|lebt|expir|valid"
        r"|activ|alive|off|runs out",
        "contract_start": r"seit|since|beg[aiu]n|start|fing|schlossen|unterschr|gemacht|sign|took"
        r"|got|\bab\b|from",
        "delete": r"lösch|entfern|vergis|auflös|zurücksetz|delet|eras|wipe"
        r"|remov|forget|reset|close",
    }.items()
}
