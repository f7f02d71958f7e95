import io
import zipfile

from aiohttp import web
from aiohttp.test_utils import TestServer

from tests.support.world import ADMIN

HOME_CALL = 'to = ["german"]\nprice = { gross = 0.09, net = 0.07563 }'
DEARER = 'to = ["german"]\nprice = 0.12'
SMALL_LIST = """
format = 1
id = "acme"
name = "Acme"
[plan.acme]
name = "Acme"
rates = [{{ section = "1", kind = ["call"], to = ["german"], price = {} }}]
"""


async def test_a_reload_changes_what_comes_after_and_tells_those_it_concerns(world):
    change, admin = await world.editable_tariffs(), world.person(ADMIN, "en")
    user = world.person(7)
    await user.say("/plan congstar-prepaid", "/topup 15", "/call 030 23125001 10")
    assert "unchanged" in await admin.say("/reload")
    change(HOME_CALL, DEARER)
    report = await admin.say("/reload")
    assert "congstar-prepaid" in report
    assert "0.09 € → 0.12 €" in report
    await world.wait()
    assert "Anruf (2.3): 0,09 € → 0,12 €" in user.read()
    assert "1,20 €" in await user.say("/call 030 23125001 10")
    await world.wait(days=2)
    assert user.read() == ""
    await user.say("/sms 0171 3920001 gestern")
    history = await user.say("/history")
    assert "10 min: 0,90 €" in history
    assert "Guthaben: 12,81 €" in history


async def test_a_change_to_something_else_tells_nobody(world):
    change, user = await world.editable_tariffs(), world.person(7)
    await user.say("/plan congstar-prepaid")
    change("{ gross = 14.99, net = 12.59664 }", "15.99")
    assert "congstar-smart-l" in await world.person(ADMIN).say("/reload")
    await world.wait(seconds=5)
    assert user.read() == ""


async def test_a_broken_file_is_named_and_the_old_tariffs_stay(world):
    change, user = await world.editable_tariffs(), world.person(7)
    change('increment = "60/60"', 'increment = "60/0"')
    report = await world.person(ADMIN, "en").say("/reload")
    assert "congstar-2014/tariff.toml, line" in report
    assert "increment of 0" in report
    world.expected_errors = 1
    await world.restart()
    assert "0,54 €" in await user.say("/plan congstar-prepaid", "/cost 030 23125001 5:30")


async def test_a_plan_that_leaves_the_files_lives_on_for_those_who_have_it(world):
    holder, newcomer = world.person(7), world.person(8)
    await holder.say("/plan xtra-triple", "/topup 30")
    await world.wait(days=1)
    await world.editable_tariffs()
    await world.wait(days=31)
    assert "Guthaben: 10,10 €" in holder.read()
    # 9.95 € a month are 9.81 € per 30 days.
    assert "jetzt (9,81 €)" in await holder.say("/advise 0 min 10 sms 100 MB")
    assert "kenne ich nicht" in await newcomer.say("/plan xtra-triple")


async def test_no_command_or_button_reaches_an_admin_function_or_another_account(world, user):
    telegram, stranger = world.telegram, world.person(8)
    for name in ("reload", "stats"):
        assert "Admins" in await user.say(f"/{name}")
        assert "Admins" in await user.do(telegram.callback(user.id, f"r:0:{name}"))
    await user.say("/delete")
    question = user.received[-1]
    await stranger.do(telegram.press(8, "Ja", on=question))
    await stranger.do(telegram.callback(8, question.buttons[0]["callback_data"]))
    for payload in ("", "p:zz:0", "p:0:-1", "o:0:topup 5", "r:0:", "r:0:undo 1", "x" * 64):
        await user.do(telegram.callback(user.id, payload))
    assert await user.balance() == "15,00 €"
    assert "Nutzer: 1, davon mit Konto: 1" in await world.person(ADMIN).say("/stats")


async def test_a_group_sees_nothing_personal(world, user):
    for text in ("/balance", "/topup 5", "Guthaben?"):
        await world.deliver(world.telegram.message(user.id, text, chat_id=-100))
    assert {sent.text for sent in world.telegram.take(-100)} == {
        "Dein Konto zeige ich nur im privaten Chat. Schreib mir dort."
    }
    assert await user.balance() == "15,00 €"


async def test_downloaded_tariffs_go_live_and_a_lasting_failure_is_told_once(world):
    served = {"price": "0.10"}

    async def bundle(request):
        if request.headers.get("If-None-Match") == f'"{served["price"]}"':
            return web.Response(status=304)
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as archive:
            archive.writestr("acme/tariff.toml", SMALL_LIST.format(served["price"]))
        return web.Response(body=content.getvalue(), headers={"ETag": f'"{served["price"]}"'})

    async def refresh():
        await world.runtime.refresh_tariffs()
        await world.wait(seconds=1)
        return admin.read()

    app = web.Application()
    app.router.add_get("/tariffs.zip", bundle)
    admin, user = world.person(ADMIN, "en"), world.person(7, "en")
    async with TestServer(app, host="127.0.0.1") as server:
        await world.restart(tariffs_url=str(server.make_url("/tariffs.zip")))
        assert "New: acme" in await refresh()
        assert await refresh() == ""
        await user.say("/plan acme")
        served["price"] = "oops"
        assert "the old ones stay live" in await refresh()
        assert await refresh() == ""
        served["price"] = "0.20"
        assert "0.10 € → 0.20 €" in await admin.say("/reload")
    assert "out of reach" in await refresh()
    await world.restart()
    assert "0.20 €" in await user.say("/cost 1 min landline")
