"""Further towns and regions. They count only as spelt here, and none is also a word or a name."""

TOWNS = """
AE sharjah
AF kabul
AL durres
AM eriwan yerevan
AT klagenfurt villach bregenz kitzbühel ischgl sölden saalbach zillertal ötztal wörthersee
AT burgenland salzkammergut schladming kufstein
AU perth adelaide canberra tasmanien tasmania queensland
AZ baku
BA mostar banja_luka tuzla
BD dhaka
BE lüttich ghent bruges ostende leuven flandern
BG varna warna burgas plovdiv sonnenstrand sunny_beach
BR brasilia recife
CA calgary quebec edmonton ontario
CH davos zermatt st_moritz st_gallen lugano locarno interlaken winterthur graubünden engadin lucerne
CH berner_oberland wallis
CN shenzhen guangzhou chengdu wuhan nanjing hangzhou
CO bogota medellin
CY larnaka larnaca paphos limassol ayia_napa
CZ karlsbad marienbad brünn brno pilsen ostrava
DE aachen aalen aschaffenburg bamberg bayreuth bottrop braunschweig bremerhaven celle cottbus
DE cuxhaven darmstadt dessau detmold emden esslingen flensburg freiburg friedrichshafen fulda
DE fürth gelsenkirchen gera görlitz göttingen greifswald gütersloh hameln hanau heidelberg heilbronn
DE hildesheim ingolstadt jena kaiserslautern kassel kempten koblenz konstanz krefeld landshut
DE leverkusen lübeck ludwigsburg ludwigshafen lüneburg magdeburg marburg mönchengladbach mülheim
DE neubrandenburg neuss oberhausen offenbach oldenburg osnabrück paderborn passau pforzheim potsdam
DE recklinghausen regensburg remscheid reutlingen rosenheim saarbrücken salzgitter schwerin solingen
DE stralsund trier tübingen ulm weimar wiesbaden wilhelmshaven wismar wolfsburg wuppertal würzburg
DE zwickau nuremberg hanover hessen thüringen niedersachsen brandenburg saarland nrw allgäu
DE schwarzwald ruhrgebiet ruhrpott sauerland ostfriesland usedom norderney borkum fehmarn
DK aarhus odense bornholm jütland billund
DZ algier algiers
EG marsa_alam sharm_el_sheikh luxor
ES palma alicante bilbao granada marbella benidorm seville costa_brava costa_del_sol costa_blanca
ES katalonien catalonia andalusia la_palma la_gomera formentera lloret ballermann jakobsweg
ET addis_abeba addis_ababa
FI rovaniemi tampere turku
FO faroes faroe
FR toulouse nantes lille montpellier cannes colmar metz avignon grenoble chamonix normandie normandy
FR provence alsace brittany cote_d_azur
GB leeds bristol cardiff oxford cambridge brighton newcastle sheffield nottingham leicester aberdeen
GB cornwall heathrow gatwick stansted
GE tiflis tbilisi batumi
GH accra kumasi
GR heraklion chania zakynthos naxos paros lesbos samos chalkidiki peloponnes
HR zadar pula rijeka rovinj porec makarska krk hvar istria dalmatia
HU debrecen szeged
ID lombok sumatra
IE cork galway limerick
IL jerusalem haifa
IN chennai kolkata kalkutta pune bengaluru bombay jaipur kerala ahmedabad punjab
IQ erbil basra
IR isfahan shiraz
IT bologna verona genua genoa pisa palermo catania bari rimini triest trieste bozen bolzano meran
IT brixen jesolo bibione amalfi apulien puglia kalabrien ligurien comer_see lake_como lake_garda
JO amman
JP yokohama hiroshima sapporo okinawa
KE mombasa
KH phnom_penh siem_reap
KR busan
KZ almaty astana
LK colombo
LT vilnius kaunas
MA rabat tanger tangier
ME podgorica budva kotor
MT valletta gozo
MX mexico_city mexiko_stadt tulum yucatan
MY kuala_lumpur penang
NG abuja
NL schiphol nimwegen
NL utrecht eindhoven maastricht groningen venlo roermond enschede nijmegen arnheim zandvoort texel
NO trondheim tromsö stavanger lofoten nordkap
NP kathmandu
NZ christchurch
PE cusco
PH cebu davao
PK karachi karatschi lahore islamabad
PL wroclaw poznan lodz kattowitz katowice szczecin lublin kolberg swinemünde zakopane masuren
PT porto faro funchal
QA doha
RO cluj timisoara sibiu hermannstadt brasov siebenbürgen transylvania
RS novi_sad
RU nowosibirsk novosibirsk kaliningrad sotschi sibirien siberia
SA saudi riyadh dschidda jeddah
SE gothenburg uppsala smaland
SI maribor
SK kosice
SN dakar
SY damaskus damascus aleppo
TH chiang_mai pattaya koh_samui krabi khao_lak
TN hammamet monastir sousse
TR bursa adana konya kayseri trabzon gaziantep marmaris fethiye belek kusadasi kappadokien
TW taipeh taipei
UA lwiw lviv lemberg charkiw kharkiv dnipro
US atlanta dallas houston denver detroit philadelphia san_diego new_orleans nashville manhattan
US brooklyn vegas arizona colorado ohio michigan oregon silicon_valley
UZ taschkent tashkent samarkand
VN da_nang ho_chi_minh
XK pristina prishtina prizren
ZA durban pretoria
"""
