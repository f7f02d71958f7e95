import pytest

from bot.words import read_offer
from bot.words.own.asides import read_inclusion
from engine.offers.offer import UNLIMITED, Offer
from engine.times import Span

GB = 1024**2
WEEKS, MONTH, YEAR, DAY = Span(28, "days"), Span(1, "months"), Span(12, "months"), Span(24, "hours")
ALLNET = {"minutes": UNLIMITED, "sms": UNLIMITED}
INTRO = {"fee": 99_900, "intro_fee": 49_900, "intro_periods": 6}
AUTO = Offer(auto_topup_amount=150_000, auto_topup_below=50_000)

ADVERTS = {
    "9,99 € alle 4 Wochen, Allnet-Flat, 25 GB": Offer(
        fee=99_900, cycle=WEEKS, kb=25 * GB, **ALLNET
    ),
    "9,99 € 28 Tage Allnet 25 GB": Offer(fee=99_900, cycle=WEEKS, kb=25 * GB, **ALLNET),
    "9,99€/4 Wochen 25GB 5G Allnet": Offer(fee=99_900, cycle=WEEKS, kb=25 * GB, **ALLNET),
    "9,99 28 Tage 25 GB": Offer(fee=99_900, cycle=WEEKS, kb=25 * GB),
    "99 € im Jahr 200 GB": Offer(fee=990_000, cycle=YEAR, kb=200 * GB),
    "€99 a year, 200 GB": Offer(fee=990_000, cycle=YEAR, kb=200 * GB),
    "49 € pro Halbjahr": Offer(fee=490_000, cycle=Span(6, "months")),
    "49 € für ein halbes Jahr": Offer(fee=490_000, cycle=Span(6, "months")),
    "9 Cent pro Minute und SMS": Offer(minute_price=900, sms_price=900),
    "9ct/min, 6ct/SMS, 24 ct/MB": Offer(minute_price=900, sms_price=600, mb_price=2400),
    "Minute 9 Cent SMS 6 Cent": Offer(minute_price=900, sms_price=600),
    "9 Cent pro Minute 6 Cent pro SMS": Offer(minute_price=900, sms_price=600),
    "9 cents a minute": Offer(minute_price=900),
    "8,99 € 4 Wochen 200 min 10 GB": Offer(fee=89_900, cycle=WEEKS, minutes=200, kb=10 * GB),
    "200 min 8,99 € 4 Wochen": Offer(fee=89_900, cycle=WEEKS, minutes=200),
    "8,99 € SMS-Flat 100 Minuten": Offer(fee=89_900, minutes=100, sms=UNLIMITED),
    "Allnet 5 € mtl., SMS 9 Cent": Offer(fee=50_000, cycle=MONTH, minutes=-1, sms_price=900),
    "Allnet, 100 SMS": Offer(minutes=UNLIMITED, sms=100),
    "Telefon- und SMS-Flat 7,99 €": Offer(fee=79_900, **ALLNET),
    "10 € a month, unlimited calls and texts, unlimited data": Offer(
        fee=100_000, cycle=MONTH, kb=UNLIMITED, **ALLNET
    ),
    "die ersten 6 Monate 4,99 €, danach 9,99 €": Offer(**INTRO),
    "6 Monate 4,99 und danach 9,99": Offer(**INTRO),
    "4,99 € for the first 6 months, then 9,99 € a month": Offer(cycle=MONTH, **INTRO),
    "4,99 € monatlich, ab dem 7. Monat 9,99 €": Offer(cycle=MONTH, **INTRO),
    "6 Monate 4,99 €, dann 9,99 €": Offer(**INTRO),
    "9,99 € 4 Wochen, die ersten 24 Wochen 4,99 €": Offer(cycle=WEEKS, **INTRO),
    "erster Monat gratis, dann 9,99 €": Offer(fee=99_900, intro_fee=0, intro_periods=1),
    "first 6 months 4.99 then 9.99": Offer(**INTRO),
    "9.99 € a month unlimited everything": Offer(fee=99_900, cycle=MONTH, kb=UNLIMITED, **ALLNET),
    "Acme Mobil 7.99€/month unlimited 12GB": Offer(
        "Acme Mobil", fee=79_900, cycle=MONTH, kb=12 * GB, **ALLNET
    ),
    "19.99 a month 24 months": Offer(fee=199_900, cycle=MONTH, term_months=24),
    "UK roaming included": Offer(in_country="GB", as_at_home=True),
    "£10 a month": Offer(cycle=MONTH, doubts=("£10",)),
    "300 Einheiten": Offer(units=300),
    "300 Min/SMS": Offer(units=300),
    "30 GB": Offer(kb=30 * GB),
    "keine Daten": Offer(kb=0),
    "auto 15 € unter 5 €": AUTO,
    "automatische Aufladung: unter 5 € werden 15 € aufgeladen": AUTO,
    "auto top-up €15 when below €5": AUTO,
    "20 € monatlich, 24 Monate Laufzeit, 39,99 € Anschlusspreis, postpaid": Offer(
        fee=200_000, cycle=MONTH, term_months=24, setup=399_900, postpaid=True
    ),
    "Anschlusspreis 10 €, Mindestlaufzeit 2 Jahre": Offer(setup=100_000, term_months=24),
    "9,99 € Startpaket 10 €": Offer(fee=99_900, setup=100_000),
    "prepaid, monatlich kündbar": Offer(postpaid=False, term_months=0),
    "10 GB mit Datenmitnahme": Offer(kb=10 * GB, rollover=True),
    "no rollover": Offer(rollover=False),
    "25 GB, 1 GB kostenlos nachbuchen": Offer(kb=25 * GB, refill_kb=GB),
    "free 1 GB refills": Offer(refill_kb=GB),
    "Tagesflat 0,99 € 25 MB": Offer(day_flat_price=9900, day_flat_kb=25 * 1024),
    "SIM verfällt nach 12 Monaten": Offer(expires_months=12),
    "expires 6 months after the last top-up": Offer(expires_months=6),
    "einmalig 5 € 2 GB": Offer(fee=50_000, kb=2 * GB, one_off=True),
    "Tagespass 10 GB 4,99 €": Offer(fee=49_900, cycle=DAY, kb=10 * GB, one_off=True),
    "1 € am Tag": Offer(fee=10_000, cycle=DAY),
    "„Mein Tarif 25“ 5 €": Offer(name="Mein Tarif 25", fee=50_000),
    "Türkei 12 Cent pro Minute": Offer(minute_price=1200, to_country="TR"),
    "in der Schweiz 23 Cent pro MB": Offer(mb_price=2300, in_country="CH"),
    "Türkei 12 Cent pro Minute, 9 Cent pro Minute": Offer(
        minute_price=900, abroad=(Offer(minute_price=1200, to_country="TR"),)
    ),
    "5 € 10 GB to India 9c a min to mobiles, landlines 5 cents": Offer(
        fee=50_000,
        kb=10 * GB,
        abroad=(
            Offer(minute_price=900, to_country="IN", to_line="mobile"),
            Offer(minute_price=500, to_country="IN", to_line="landline"),
        ),
    ),
    "5 €, India 9 cents a minute for 30 minutes": Offer(
        fee=50_000, doubts=("India 9 cents a minute for 30 minutes",)
    ),
    "19.99, first 6 months 9.99. ok?": Offer(fee=199_900, intro_fee=99_900, intro_periods=6),
    "5 € 10 GB und Flat ins türkische Festnetz": Offer(
        fee=50_000, kb=10 * GB, abroad=(Offer(minute_price=0, to_country="TR", to_line="landline"),)
    ),
    "5 € 10 GB calls free, to India 8 cent landline 9 cent mobile": Offer(
        fee=50_000,
        kb=10 * GB,
        minutes=UNLIMITED,
        doubts=("to India 8 cent landline 9 cent mobile",),
    ),
    "Lebara, but Lycamobile 5 €": Offer(provider="Lycamobile", fee=50_000),
    "9,99 €. my friend has Blau": Offer(fee=99_900),
    "my friend has Blau. I can get 9,99 €": Offer(fee=99_900),
    "my friend has Blau. 9,99 €": Offer(provider="Blau", fee=99_900),
    "128 GB Speicher, Internet unlimitiert, 41 €": Offer(fee=410_000, kb=UNLIMITED),
    "28 € a month, setup was 35 euros": Offer(fee=280_000, cycle=MONTH, setup=350_000),
    "9,99 € inkl. EU-Roaming 50 Mbit/s": Offer(fee=99_900),
    "5 € 10 GB 20 GB 77": Offer(fee=50_000, kb=10 * GB, doubts=("20 GB", "77")),
    "5 € alle 0 Tage": Offer(fee=50_000, doubts=("0 Tage",)),
}


@pytest.mark.parametrize("text", ADVERTS)
def test_advert(text):
    assert read_offer(text) == ADVERTS[text]


def test_what_is_included_is_read_from_plain_words():
    sms, swiss = Offer(sms=UNLIMITED), Offer(in_country="CH", as_at_home=True)
    expected = {
        "no, I dont pay for SMS, they are included": [sms],
        "unlimited SMS": [sms],
        "hab nachgeguckt, schweiz ist bei aldi mit drin": [swiss],
        "they say it's included": [swiss],
        "anrufe nach polen sind umsonst": [Offer(to_country="PL", minute_price=0)],
        "Türkei ist nicht drin": [],
        "are texts free?": [],
        "my sister sends free texts": [],
        "calls to India are free on WhatsApp": [],
    }
    assert {text: read_inclusion(text, "CH") for text in expected} == expected


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("Hello. I have a Vodafone contract, 39.99 a month for 50GB", "Vodafone"),
        ("Guten Tag. Vodafone, 39,99 im Monat", "Vodafone"),
        ("Den S Flex, aber ich zahle 22 Euro", ""),
        ("Smart Flat: 9,99 € im Monat", "Smart Flat"),
        ('Lidl Connect "Lidl Unlimited" 9,99 €', "Lidl Unlimited"),
    ],
)
def test_words_are_a_name_only_by_their_place(text, title):
    assert read_offer(text).title == title


@pytest.mark.parametrize(
    "text", ["add 1gb free as often as you want", "free 1gb refills, unlimited"]
)
def test_free_refills_leave_the_volume_alone(text):
    assert (read_offer(text).refill_kb, read_offer(text).kb) == (1024**2, None)
