"""Everyday names of places, beside the official ones from Babel. "_" joins the words of a name."""

ALIASES = """
AE vae uae emirate emirates dubai abu_dhabi arabische_emirate
AL tirana
AR buenos_aires
AT ösiland wien vienna salzburg innsbruck graz linz tirol tyrol kärnten steiermark vorarlberg
AU sydney melbourne brisbane
BA bosnien bosnia bosnien_herzegowina sarajevo
BE brüssel brussels antwerpen antwerp brügge
BG goldstrand
BR rio rio_de_janeiro sao_paulo brasil
BY weißrussland minsk
CA toronto vancouver montreal ottawa
CD demokratische_republik_kongo dr_kongo dr_congo democratic_republic_of_the_congo
CH zürich genf geneva basel bern luzern lausanne tessin suisse swiss
CI elfenbeinküste ivory_coast
CN peking beijing shanghai schanghai
CU havanna havana
CV kapverden kap_verde kapverdische_inseln
CZ tschechei tschechische_republik czech_republic prag prague
DE brd dtl dland schland berlin hamburg münchen munich köln cologne frankfurt stuttgart düsseldorf
DE dortmund leipzig dresden bremen hannover nürnberg bonn bayern bavaria plauen chemnitz kiel
DE mannheim karlsruhe münster augsburg bochum duisburg bielefeld rostock erfurt mainz sachsen sylt
DE kassel aachen wuppertal wiesbaden braunschweig magdeburg freiburg krefeld lübeck oberhausen
DE saarbrücken potsdam oldenburg osnabrück heidelberg darmstadt regensburg ingolstadt würzburg ulm
DE wolfsburg göttingen koblenz trier jena cottbus schwerin flensburg passau paderborn gelsenkirchen
DE hessen thüringen brandenburg saarland nrw allgäu schwarzwald rügen usedom
DK kopenhagen copenhagen
GF französisch_guyana
PG new_guinea neuguinea
DO dominican dominican_rep dominikanische domrep dom_rep punta_cana
EE tallinn
EG kairo cairo hurghada
ES mallorca majorca malle menorca ibiza balearen kanaren canaries kanarische_inseln canary_islands
ES teneriffa tenerife gran_canaria fuerteventura lanzarote madrid barcelona valencia sevilla malaga
ES andalusien espana
FI helsinki
FR paris lyon marseille nizza straßburg strasbourg korsika corsica elsass bretagne bordeaux
GB uk england großbritannien great_britain britain schottland scotland wales nordirland
GB northern_ireland london manchester liverpool edinburgh glasgow birmingham belfast
GR kreta crete rhodos rhodes korfu corfu kos athen athens thessaloniki santorini mykonos
HK hongkong hong_kong
HR zagreb dubrovnik istrien dalmatien
HU budapest balaton plattensee
ID bali jakarta
IE dublin
IL tel_aviv
IN delhi neu_delhi new_delhi mumbai bangalore goa
IQ bagdad baghdad
IR teheran tehran persien
IS reykjavik
IT rom rome mailand milan venedig venice neapel naples florenz florence turin sizilien sicily
IT sardinien sardinia südtirol south_tyrol toskana tuscany gardasee italia
JP tokio tokyo osaka kyoto
KE nairobi
KR korea seoul
LB beirut
LV riga
MA marrakesch marrakech casablanca agadir
MD moldawien moldau
MK mazedonien macedonia skopje
MM myanmar burma birma
MO macau macao
MX cancun
NG lagos
NL holland niederlanden amsterdam rotterdam den_haag the_hague
NO oslo
NZ auckland
PH manila
PL warschau warsaw krakau krakow danzig gdansk breslau stettin polska
PS palästina palestine
PT lissabon lisbon madeira azoren azores algarve
RO bukarest bucharest
RS belgrad belgrade
RU moskau moscow st_petersburg sankt_petersburg
SA riad mekka mecca
SE stockholm göteborg malmö
SI ljubljana
SK bratislava slowakische_republik
SZ swasiland swaziland
TH bangkok phuket
TL osttimor east_timor
TN djerba tunis
TR turkey istanbul ankara antalya izmir alanya bodrum
TZ sansibar zanzibar
UA kiew kyiv kiev odessa
US usa u_s_a u_s amerika america staaten states vereinigten_staaten united_states_of_america
US vereinigte_staaten_von_amerika new_york nyc los_angeles san_francisco chicago miami florida
US kalifornien california texas las_vegas boston washington seattle new_mexico new_jersey
US new_england
VA vatikan vatican
VN hanoi saigon
ZA kapstadt cape_town johannesburg
"""

# German ones are stems, which take an ending.
ADJECTIVES = """
AL albanisch albanian
AT österreichisch austrian wiener
AU australisch australian aussie
BA bosnisch bosnian
BE belgisch belgian
BG bulgarisch bulgarian
BR brasilianisch brazilian
CA kanadisch canadian
CH schweizer schweizerisch swiss
CN chinesisch chinese
CZ tschechisch czech
ES kanarisch
DE deutsch german dt berliner hamburger münchner
DK dänisch danish
EG ägyptisch egyptian
ES spanisch spanish
FI finnisch finnish
FR französisch french
GB britisch british englisch english schottisch scottish londoner
GR griechisch greek
HR kroatisch croatian
HU ungarisch hungarian
IE irisch irish
IL israelisch israeli
IN indisch indian
IQ irakisch iraqi
IR iranisch iranian
IS isländisch icelandic
IT italienisch italian
JP japanisch japanese
LU luxemburgisch luxemburger
MA marokkanisch moroccan
MX mexikanisch mexican
NG nigerianisch nigerian
NL niederländisch holländisch dutch
NO norwegisch norwegian
PK pakistanisch pakistani
PL polnisch polish
PT portugiesisch portuguese
RO rumänisch romanian
RS serbisch serbian
RU russisch russian
SE schwedisch swedish
SI slowenisch slovenian
SK slowakisch slovak slovakian
SY syrisch syrian
TH thailändisch thai
TN tunesisch tunisian
TR türkisch turkish
UA ukrainisch ukrainian
US amerikanisch american
VN vietnamesisch vietnamese
"""

# Places that are no one country, or that price lists treat apart from theirs.
VAGUE = """
ausland auslands ausländisch abroad overseas international foreign eu ewr eea europa europe
europäisch european europäische_union european_union übersee weltweit worldwide asien asia afrika
africa südamerika south_america nordamerika north_america lateinamerika latin_america mittelamerika
central_america karibik caribbean skandinavien scandinavia balkan baltikum benelux kongo congo
nordzypern nord_zypern northern_cyprus north_cyprus hawaii alaska jungferninseln virgin_islands
krim crimea kanalinseln channel_islands schiff kreuzfahrt kreuzfahrtschiff fähre ferry ship cruise
flugzeug plane airplane satellit satellite satellitentelefon iridium inmarsat thuraya
"""

# Ordinary words and first names one slip away from a place.
LOOKALIKES = """
inland ungern pollen polens polle posen poker schwein schweiss schweig schweigen schweben schweren
schwere schwelen schwenden serien sterben malte malt kater susan child chili chill chine franc
francs franke franco frances francis greet breeze sweeten indie indies indian indigo indiz linden
spanne spannen spanen spanner span spin sprain stain norman noway normal islam islands irrland
monika monate georg george georgie jordans marco kanal kanale kanals benni berlins bremsen brennen
bayer sachen wachsen status staates starten stated statues stats state stakes wale walks males
sales parts parish paares katze turnkey turkeys karten städten finish roman romane romanen israels
armeen litauer estate irene irena ghanas nigel maria malia
"""
