import re
from html import unescape

import pytest

from bot.chat.render.texts import texts_for
from bot.words import read_offer
from engine.offers.offer import Offer, stated

LINE = "/myplan 9,99 € 28 Tage Allnet 25 GB"


@pytest.fixture
async def owner(world):
    person = world.person(7)
    await person.say(LINE, "/topup 135")
    return person


async def test_it_is_charged_13_times_in_364_days_and_warns_in_time(world, owner):
    await world.wait(days=360)
    assert "fehlen" not in owner.read()
    await world.wait(days=1)
    # 135 − 13 × 9.99 = 5.13
    assert "Es fehlen 4,86 €" in owner.read()
    await world.wait(days=3, seconds=-1)
    assert "Gebühren: 129,87 €" in await owner.say("/statement 4.5.2026 bis 2.5.2027")
    assert await owner.balance() == "5,13 €"


async def test_regulated_prices_are_inherited_and_the_rest_is_unpriced(owner):
    assert "0,28 €" in await owner.say("/call 01805 123456 2 min")
    by_digit = await owner.say("Was kostet eine 0180 Nummer?")
    assert "01801, 1 min: 0,039 €" in by_digit and "01806, 1 min: 0,20 €" in by_digit
    assert "sofort sperren" in await owner.say("Mein Handy wurde geklaut")
    assert "höchstens 0,2261 €" in await owner.say("/cost 1 min Frankreich")
    assert ": 0,00 €" in await owner.say("/data 1 GB in Spanien")
    assert "kein Preis" in await owner.say("/cost 10 min Türkei")
    await owner.say("/myplan in die Türkei 12 Cent pro Minute")
    assert "1,20 €" in await owner.say("/cost 10 min Türkei")


async def test_an_annual_offer_is_compared_fairly(owner):
    answer = await owner.say("/compare 99 € im Jahr Allnet 200 GB")
    assert "8,14 € je 30 Tage, 99,00 € im Jahr" in answer
    assert "10,70 € je 30 Tage, 130,23 € im Jahr" in answer
    ranking = await owner.say("/advise 100 min 10 sms 10 GB")
    assert "2. Angebot 1: 8,14 €" in ranking
    assert "historisch" not in ranking
    assert "historisch" in await owner.tap("Wünsche und mehr", "Mit alten Tarifen")
    # One pool of 200 GB does not last a year of 20 GB a month.
    answer = await owner.say("/advise 100 min 10 sms 20 GB")
    assert "Weiter hinten: Angebot 1 für 8,14 € je 30 Tage, 3,33 GB gedrosselt" in answer


async def test_a_second_user_sees_none_of_it(world, owner):
    await owner.say('/compare "Geheim <b>" 5 € im Monat 10 GB')
    other = world.person(8)
    await other.say("/plan congstar-prepaid")
    seen = [await other.say(t) for t in ("/plan my-plan", "/compare my-offer-1", "/start")]
    for payload in ("plan.show my-plan", "own.card my-offer-1", "plan.list own", "own.list"):
        seen.append(await other.do(world.telegram.callback(8, f"r:0:{payload}")))
    seen.append(await other.say("/advise alle 100 min 10 sms 10 GB"))
    assert not any("Geheim" in text or "Mein Tarif" in text for text in seen)
    assert "Geheim <b>" in await owner.say("/compare my-offer-1")


async def test_a_changed_value_holds_from_now_and_history_keeps_its_price(world, owner):
    await world.wait(days=1)
    assert "Bisher: 9,99 €" in await owner.say("/myplan 12,99 €")
    assert "25 GB" in await owner.tap("Ganzer Tarif")
    await owner.tap("Werte ändern", "Daten")
    assert "30 GB inklusive" in await owner.say("30")
    await world.wait(days=27)
    assert "12,99 €. Guthaben: 112,02 €" in owner.read()
    assert "Mein Tarif: 9,99 €" in await owner.say("/history")


async def test_buttons_guide_to_a_running_plan(world):
    user = world.person(7, "en")
    await user.say("/myplan")
    card = await user.tap("Step by step", "7.99", "every 4 weeks", "100 minutes or SMS", "5 GB")
    assert "100 minutes or SMS included" in card
    assert "Assumed:" in card
    await user.tap("10.00", "1 week ago")
    await user.say("/call 030 23125001 60", "/sms 0171 3920001 30")
    balance = await user.say("/balance")
    assert "Balance: 10.00 €" in balance
    assert "10 of 100 minutes or SMS left until 25 May 2026" in balance


@pytest.mark.parametrize("language", ["de", "en"])
def test_every_suggested_answer_is_understood(language):
    for question in texts_for(language).export("own_cards.QUESTIONS").values():
        for answer in [*question["answers"], *(["7" + question["unit"]] * bool(question["unit"]))]:
            offer = read_offer(answer)
            assert (answer, bool(stated(offer)), offer.doubts) == (answer, True, ())


async def test_own_add_ons_and_refills_can_be_booked(owner):
    await owner.say("/myplan Option einmalig 4,99 € 5 GB")
    assert "Guthaben: 120,02 €" in await owner.tap("Buchen")
    assert "gedrosselt" not in await owner.say("/data 30 GB")
    await owner.say("/myplan 1 GB gratis nachbuchen", "/book my-plan-refill")
    assert "gedrosselt" not in await owner.say("/data 1 GB")
    assert "gedrosselt" in await owner.say("/data 1 MB")


async def test_the_trap_of_an_automatic_top_up_is_named(world):
    user = world.person(7)
    await user.say(LINE, "/topup 17")
    assert "weder aufgeladen" in await user.say("/myplan automatisch 15 € aufladen unter 5 €")
    await world.wait(days=25)
    assert "automatische Aufladung hilft dabei nicht" in user.read()
    assert "Automatisch aufgeladen: 15,00 €" in await user.say(
        "/call 01377 123456 1", *["/call 01377 123456 1"] * 2
    )


async def test_a_pasted_balance_is_shown_against_ours_and_applied_on_one_tap(owner):
    shown = await owner.say("Ihr Guthaben betraegt 10.00 EUR und Ihr Bonusguthaben 2,34 EUR.")
    assert "12,34 €" in shown
    assert "125,01 €" in shown
    assert "Guthaben: 12,34 €" in await owner.tap("Übernehmen")
    await owner.say("Dienst bis 14:00 Uhr nicht verfuegbar. Hotline 0800 1234567.")
    assert await owner.balance() == "12,34 €"


async def test_a_data_reading_corrects_the_allowance_and_feeds_the_forecast(world, owner):
    await world.wait(days=10)
    await owner.say("Noch 15 GB übrig")
    assert "noch 15 GB von 25 GB" in await owner.say("/balance")
    assert "30 GB je 30 Tage" in await owner.say("/forecast")


async def test_an_incomplete_or_impossible_line_stores_nothing(world):
    user = world.person(7)
    for line in ("/myplan Allnet 25 GB", "/myplan blau", "/myplan 5 € alle 2 Stunden"):
        assert await user.say(line)
    assert "nichts zurückzunehmen" in await user.say("/undo")


async def test_a_country_can_be_included_like_home(world):
    user = world.person(7)
    await user.say("/myplan 9,99 € 28 Tage 100 min 25 GB, Schweiz inklusive", "/topup 15")
    assert "1 GB inklusive" in await user.say("1 GB in der Schweiz")
    assert "10 min inklusive" in await user.say("10 min aus der Schweiz nach Deutschland")
    assert "kein Preis" in await user.say("10 min in die Schweiz")
    assert "gespeichert habe ich nichts" in await user.say("/myplan 8 € 28 Tage 9 GB nach Polen")


@pytest.mark.parametrize("language", ["de", "en"])
def test_the_hint_for_a_missing_price_can_be_sent_as_it_is(language):
    def offers(*arguments):
        hint = texts_for(language).export("own_plans.price_hint")(*arguments)
        return [read_offer(unescape(line)) for line in re.findall("<code>(.*?)<", hint)]

    for code in ("CH", "TR", "US", "GB", "AE", "BA", "IN", "XK", "TH", "DO", "HK", "CI"):
        assert offers(None, code, "call") == [Offer(minute_price=4900, to_country=code)]
        assert offers(code, None, "data") == [
            Offer(mb_price=2400, in_country=code),
            Offer(in_country=code, as_at_home=True),
        ]


async def test_a_correction_that_pays_an_unpaid_plan_starts_with_full_allowances(world):
    user, rest = world.person(7), "28 Tage 200 min 50 SMS 1 GB 9 Cent pro Minute und SMS"
    await user.say("/plan congstar-prepaid", "/topup 6", f"/myplan 4,99 € {rest}")
    await user.say("/sms 030 23125001 2", f"/myplan 9,99 € {rest}")
    await user.tap(next(label for label in user.labels if label.startswith("Korrektur")))
    await user.say(f"/myplan 4,99 € {rest}")
    assert "noch 50 von 50 SMS" in await user.say("/balance")
