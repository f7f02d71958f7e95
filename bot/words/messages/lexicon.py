"""The words that questions are made of. Whatever is not here may be a place or a service."""

from bot.words.values.dates import MONTHS, WEEKDAYS
from bot.words.values.text import words

CALL = words("""
anruf anrufe anrufen anrufs anrufst anruft angerufen anzurufen ruf rufe rufen ruft rief telefonat
telefonate telefonaten telefonieren telefoniere telefoniert telefonierte telefonierst telefonie
gespräch gespräche gesprächs gesprächen telefongespräch sprechen gesprochen spreche reden geredet
quatschen gequatscht labern durchklingeln call calls called calling phoning phoned ring rang ringing
rings dial dialled dialed dialing dialling talk talked talking speak spoke speaking wählen gewählt
gelabert geschnackt geplaudert chatted chat natter chinwag convo chatting geklönt geratscht
geschwätzt tel ortsgespräch ferngespräch voice
telephoning telephoned
""")
SMS = words("""
sms smse smsen simsen simse gesimst text texts texting texted txt
txts textnachricht textnachrichten
kurznachricht kurznachrichten kurzmitteilung nachricht nachrichten message messages msg
""")
MMS = words("mms bildnachricht bildnachrichten bildmitteilung")
DATA = words("""
daten data internet surfen surfe surf gesurft surfing surfed versurft online browsing browse browsed
datenvolumen volumen mb gb kb megabyte megabytes gigabyte gigabytes download downloaded runterladen
herunterladen runtergeladen heruntergeladen streamen streaming gestreamt streamed stream gig gigs
megs restvolumen highspeed lte umts gprs wap datennutzung
""")
VIDEO = words("video videos videocall videoanruf videotelefonie videotelefonat")
FORWARD = words("""
weiterleitung weiterleiten weitergeleitet weitergeleiteter weitergeleitete umleitung umleiten
umgeleitet umgeleiteter umgeleitete rufumleitung rufweiterleitung anrufweiterleitung anrufumleitung
forward forwards forwarded forwarding divert diverted diverting diversion redirect umleite
weiterleite
""")
MAILBOX = words("mailbox mobilbox voicemail voicemails anrufbeantworter sprachbox voicebox")
MINUTE = words("""
minute minuten minutes min mins sekunde sekunden seconds stunde stunden hour hours freiminuten
inklusivminuten restminuten
""")
LANDLINE = words("festnetz festnetze landline landlines fixed ortsgespräch ferngespräch ortsnetz")
MOBILE = words("""
handy handys mobil mobile mobiles mobilfunk mobilnetz mobiltelefon cell cellphone cellular
smartphone
""")
INCOMING = words("""
eingehend eingehende eingehender eingehenden eingehendes ankommend ankommende ankommender
ankommenden ankommendes incoming inbound empfangen empfange empfang empfangene empfangener erhalten
erhalte erhielt
bekommen bekomme kriegen kriege krieg gekriegt annehmen annehme angenommen anzunehmen
angenommener entgegennehmen entgegengenommen rangehen rangehe drangehen receive received receiving
answer answering answered accept accepting
""")
OUTGOING = words("""
ausgehend ausgehende ausgehender abgehend abgehende abgehender outgoing senden sende gesendet
schicken schicke schick geschickt verschicken verschicke verschickt versenden versendet schreiben
schreibe schreib geschrieben send sending sent
""")
PRICE = words("""
kostet kosten koste kost kostn kostets gekostet kostete kosts preis preise teuer zahle zahlen zahl
zahlt bezahle bezahlen bezahlt gezahlt gebühr gebühren berechnet kostenlos gratis umsonst
kostenpflichtig wieviel cost costs costing price prices pricing rate rates charge charges charged
fee fees pay paying expensive free much blechen löhnen inklusive included
""")
TRAVEL = words("""
urlaub urlaubs reise reisen verreise ferien fliege fliegen flieg fahre fahren fahr trip travel
travelling traveling holiday holidays vacation flying fly going visit visiting stay staying roaming
roam roame aufenthalt dienstreise geschäftsreise unterwegs
""")
PEOPLE = words("""
mama mami mutti mutter papa vati vater oma opa eltern großeltern schwester bruder tante onkel cousin
cousine freund freundin freunde freunden kumpel frau mann sohn tochter kind kinder familie chef
chefin kollege kollegen kollegin verwandte verwandten bekannte bekannten jemand jemanden jemandem
arzt hotel büro firma schatz mum mom mother dad father grandma grandpa granny grandmother parents
sister brother aunt uncle friend friends girlfriend boyfriend wife husband son daughter kids family
gran nan cousins sis boss colleague relatives someone somebody doctor office partner mate kid enkel
enkelin nichte neffe niece nephew mitbewohner mitbewohnerin roommate flatmate nachbar nachbarin
neighbour schwiegermutter kleine kleiner omi opi buddy
""")
# Only a list can tell "Lena" from "Smart".
FIRST_NAMES = words("""
adam ahmet alex alexander ali alice alina amelie amy andrea andreas anja anna anne anton ava ayse
barbara ben bernd birgit brigitte carl carla charlie charlotte chloe chris christian christina
christine clara claudia daniel david dieter dirk elena elias elif elisabeth elke ella emil emilia
emily emma emre erik erika eva fabian fatma felix finn fiona florian frank franziska frieda gabi
george gerd gisela grace greta hanna hannah hannes hans harry heike heinz helena helga henri henry
holger horst ida inge ingrid isabel jack jakob james jan jana janina jasmin jennifer jens jessica
johanna johannes john jonas jonathan josef jule julia julian jürgen jörg kai karin karl katharina
kate katja katrin kerstin kevin klara klaus lara lars laura lea lena leni leo leon leonie lilly lily
lina linus lisa lotta louis luca lucas lucy luis luisa luise lukas maja manfred manuela mara marc
marco maria marie marion mark markus marlene martin martina mary mathilda mats matteo matthias
maximilian maya mehmet melanie mia michael mila mohammed monika moritz mustafa nadine nele nick nico
nicole niklas nils nina noah nora oliver olivia oskar patrick paul paula peter petra philipp pia
ralf renate robert sabine sabrina sam sandra sara sarah sebastian silke simone sofia sonja sophia
sophie stefan stefanie susanne sven tanja theo thomas tim timo tina tobias tom ursula ute uwe
valentin vanessa werner william wolfgang yusuf zeynep zoe
""")
# One calls these, and does not look after their phones.
NO_OWNERS = words("hotel büro firma office arzt doctor jemand jemanden jemandem someone somebody")
NUMBER_NOUNS = words("nummer nummern rufnummer nr number numbers anschluss vorwahl kunde kunden")
ARTICLES = words("""
der die das den dem des ein eine einen einem einer eines ne nen nem ner n the a an some
""")
OWN = words("mein meine meinen meinem meiner meines unser unsere unserem unseren my our")
PREPOSITIONS = words("""
nach in im ins aus von vom auf aufs an ans am zu zum zur bei beim ziel mit für innerhalb über per
pro je to from into at on with for within inside of via by
""")
FILLER = words("""
was wie wo wann warum wer welche welcher welches welchen welchem wieviele viel viele ich du er sie
es wir ihr man mich mir uns dich dir sich ist sind bin bist war waren sein is wäre wären hab habe
hat haben hast hatte hätte hätt habs wird werde werd werden wurde wurden würde würden würd worden
kann kannst können könnte könntest muss müsste musste soll sollte will wollte möchte mag darf mach
mache machen macht gemacht geht gehen gehts gibt gibts gib geben kommt kommen komme käme sag sage
sagen zeig zeige zeigen weiß weißt wissen brauche brauch brauchen nutze nutzen genutzt benutze
benutzen benutzt nutzung verbrauche verbrauchen verbraucht verbrauch verbraten geführt führen führe
abhören abgehört abhöre abfragen abfrage abrufen abgerufen abruf hören und oder aber auch denn dann
da dort dorthin hier doch ja nein ne nee nur noch schon mal so also halt eben gerade grad grade etwa
ungefähr ca circa zirka rund knapp gut genau eigentlich überhaupt bitte danke hallo hi hey moin
servus yo ok okay na äh ähm hm wenn falls ob dass weil als während lang lange langer langes langen
kurz kurze kurzer kurzes kurzen ganz ganze ganzen normal normale normaler normales normalen einfach
einfache einzelne einzige einmal sowas etwas nicht nichts nix kein keine keinen nie alle alles jede
jeden jeder jedes diese dieser diesen dieses diesem damit dafür davon dazu drauf rein raus rüber ran
ab bis um vor seit ohne mehr sehr echt wirklich wohl vielleicht insgesamt zusammen aktuell momentan
derzeit zurzeit jetzt heute gestern vorgestern morgen frage kurzem hoch extra zurück gern gerne netz
netze netzen netzes inland inlands inländisch inländische inländischer inländischen inländisches
national andere anderes anderen anderer fremde fremdes dauer dauert gedauert stück euro eur cent ct
geld tag tage tagen woche wochen monat monate jahr täglich uhr telefon verbindung verbindungen hause
haus zuhause daheim heim heimat leute sagt nehme gehe fallen what whats how hows where when why who
which i im ive id ill you he she it its we they me us him her them is are am be been being were have
has had having do does did done will would could can should shall may might must want wanna gonna
need like make makes making made get gets getting got give tell show know use using used usage take
taking took check checking checked listen listening listened and or but also then there here yes no
not dont didnt never just only about around approx roughly approximately exactly actually really
please pls plz thanks thx hello if whether that this these those while whilst as than so long short
quick single regular standard simple any each every all many more back over up out again still
currently today yesterday tomorrow now question lasting lasts network networks domestic local other
another day days week weeks month months year daily phone phones telephone line home money euros
cents bucks u r ur lets say go worth during spent spend wondering wonder curious idea anyone guys
bro digga alter ey lol bot tarifbot x dank vielen lieber moment schnitt prinzip grunde ernst
durchschnitt general total average advance case fact wieder verlangt nimmt anbieter provider
dringend vermutlich wahrscheinlich schnell gleich bald immer selber selbst eigtl eig nochmal paar
bisschen few bit stinknormale gewöhnliche übliche set roundabout wat liebe guten lebt wohnt lives
living based located sitze befinde gewesen dran drin hin her weg
""")
TOPICS = words("""
tarif tarife tarifs plan plans tariff tariffs vertrag contract guthaben kontostand konto balance
credit account aufladen aufgeladen aufladung topup top topped option optionen options paket flat
flatrate prepaid karte card sim rechnung bill buchen kündigen eintragen trag trage notieren notiere
notier log logge record add erfassen erfasse verlauf history prognose forecast hilfe help export
einstellungen settings abrechnung statement empfehlung günstiger günstigste billiger cheaper
cheapest übrig left rückgängig neu neue neuer neuen new
""")
# What is priced apart, unless a number says exactly which it is.
SPECIAL = words("""
hotline auskunft telefonauskunft sondernummer sonderrufnummer sonderrufnummern servicenummer service
premium kurzwahl kundenservice kundendienst kundenbetreuung notruf polizei feuerwehr directory
enquiries emergency police tollfree freephone shortcode special gewinnspiel voting fax email mail
konferenz conference whatsapp skype facetime telegram signal wlan wifi voip zone ländergruppe
collect feiertag feiertags weihnachten ostern silvester christmas nebenzeit hauptzeit peak offpeak
netzintern eigene eigenen eigenes gleichen gleiche selben same grenze border
""")
PACKS = words("""
option optionen options paket pakete flat flatrate pack packs package bundle bundles addon addons
pass abo ding thing dings teil zusatzoption
""")
MONEY = words("""
guthaben kontostand saldo geld kohle knete credit balance money cash funds aufladung topup
""")
APPS = words("""
youtube netflix spotify tiktok instagram insta facebook maps navi twitch reddit snapchat podcast
podcasts app apps update updates hotspot tethering musik music reels google
""")
DENIALS = words("""
nicht nich net ned nie niemals kein keine keinen keiner keinem nix nichts niemand not never no didnt
havent hasnt dont wont wasnt couldnt cant doesnt isnt nobody dnt keinerlei nimmer koa koane
weder neither none nothing
""")
LATER = words("""
morgen übermorgen nachher später gleich bald demnächst nächste nächsten nächstes nächster irgendwann
tomorrow later next soon tonight
""")
EARLIER = words("""
gestern vorgestern vorhin eben grad grade gerade soeben neulich letztens yesterday earlier just ago
""")
# Common words that could be taken for a place that the bot does not know.
EVERYDAY = words("""
warteschleife versicherung bank amt behörde arbeit schule uni zug bahn bus auto praxis zahnarzt
vermieter werkstatt krankenkasse pause stadt küche bett sofa weg nähe ruhe strippe hörer leitung
insurance work school train car landlord dentist queue hold lunch town bed commute gym way meeting
erst zuerst first rn atm tho tbh thru ish mins approx cheers sorry thank dude man innit mal gell eh
halt zufällig
""")

USAGE = CALL | SMS | MMS | DATA | VIDEO | FORWARD | MAILBOX | MINUTE | LANDLINE | MOBILE
# These say which kind of use is meant, as "Handy" does not.
ABOUT_USE = CALL | SMS | MMS | DATA | MINUTE
GRAMMAR = FILLER | ARTICLES | OWN | PREPOSITIONS | PRICE
ORDINARY = USAGE | GRAMMAR | INCOMING | OUTGOING | TRAVEL | PEOPLE | NUMBER_NOUNS
_CALENDAR = frozenset(MONTHS) | frozenset(WEEKDAYS)
KNOWN = ORDINARY | TOPICS | SPECIAL | PACKS | MONEY | APPS | EARLIER | EVERYDAY | _CALENDAR
# All that it takes to tell of a call, a top-up or a balance.
STATING = (ORDINARY | MONEY | EARLIER | _CALENDAR) | words("""
aufgeladen draufgeladen nachgeladen topped top recharged added übrig left remaining verfügbar konto
bonusguthaben startguthaben restguthaben bonus trag trage eintragen log abend früh last night
morning
""")
# Worth mending when misspelt, and looking for inside compounds.
KEYWORDS = (
    USAGE
    | PRICE
    | INCOMING
    | TRAVEL
    | NUMBER_NOUNS
    | TOPICS
    | PACKS - words("ding dings teil thing abo")
    | SPECIAL
    | words("gestern vorgestern yesterday netz netze inland telefon ausland wochen welcher")
)
