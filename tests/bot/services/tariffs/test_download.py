import asyncio
import gzip
import io
import tarfile
import zipfile

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from bot.services.tariffs import download
from bot.services.tariffs.download import BundleError, fetch_bundle
from tests.support.process import free_port


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def tarred(files, kind=tarfile.REGTYPE):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w:gz") as archive:
        for name, content in files.items():
            info = tarfile.TarInfo(name)
            info.size, info.type = len(content), kind
            archive.addfile(info, io.BytesIO(content))
    return buffer.getvalue()


async def fetch(answer, validators=None, **options):
    """Fetch from a server that gives these bytes, or runs this handler."""

    async def handle(request):
        return web.Response(body=answer) if isinstance(answer, bytes) else await answer(request)

    app = web.Application()
    app.router.add_get("/{path:.*}", handle)
    async with TestServer(app, host="127.0.0.1") as server:
        url = f"http://user:hush@127.0.0.1:{server.port}/start?key=hush"
        return await fetch_bundle(url, validators or {}, **options)


@pytest.mark.parametrize("pack", [zipped, tarred])
@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("acme/tariff.toml README.md", "acme/tariff.toml"),
        ("./v1/x/acme/tariff.toml __MACOSX/a.toml v1/._a.toml", "acme/tariff.toml"),
        ("v1/a/tariff.toml v1/b/tariff.toml", "a/tariff.toml b/tariff.toml"),
        ("r/pyproject.toml r/tariffs/a/tariff.toml r/tests/tariffs/bad.toml", "a/tariff.toml"),
    ],
)
async def test_archives_lose_their_wrapping(pack, names, expected):
    bundle = await fetch(pack(dict.fromkeys(names.split(), b"\xe4")))
    assert bundle.files == dict.fromkeys(expected.split(), b"\xe4")


async def test_a_single_file_is_fetched_once_through_a_redirect():
    async def answer(request):
        assert "Authorization" in request.headers
        if request.path == "/start":
            raise web.HTTPFound("/file")
        if request.headers.get("If-None-Match") == '"1"':
            return web.Response(status=304)
        headers = {"ETag": '"1"', "Content-Encoding": "GZIP"}
        return web.Response(body=gzip.compress(b"a =") + gzip.compress(b" 1"), headers=headers)

    bundle = await fetch(answer)
    assert bundle.files == {"tariff.toml": b"a = 1"}
    assert await fetch(answer, bundle.validators) is None


async def trickle(request):
    response = web.StreamResponse()
    await response.prepare(request)
    while True:
        await response.write(b"#")
        await asyncio.sleep(0.02)


async def circle(request):
    raise web.HTTPFound("/start")


async def elsewhere(request):
    raise web.HTTPFound(f"http://localhost:{request.url.port}/")


async def no_such_port(request):
    return web.Response(status=302, headers={"Location": "http://127.0.0.1:99999/"})


async def missing(request):
    raise web.HTTPNotFound


REFUSED = {
    "status 404": missing,
    "more than 5 times": circle,
    "private network": elsewhere,
    "not a valid": no_such_port,
    "web page": b"<!doctype html>",
    "is empty": b"",
    "download is larger": b"#" * 300_000,
    "unpacks to more": gzip.compress(b"#" * 2_000_000),
    "files are larger": zipped({"a.toml": b"#" * 60_000, "b.toml": b"#" * 60_000}),
    "more than 50 entries": zipped({str(n): b"" for n in range(51)}),
    "'../a.toml' leads outside": zipped({"../a.toml": b""}),
    "'/a.toml' leads outside": tarred({"/a.toml": b""}),
    "is a link": tarred({"a.toml": b""}, tarfile.SYMTYPE),
    "no tariff file": zipped({"README": b""}),
    "damaged": zipped({"a.toml": b"a = 1"})[:-9],
    "cut short": tarred({"a.toml": b"a = 1"})[:-9],
}


@pytest.mark.parametrize("cause", REFUSED)
async def test_a_refusal_gives_its_cause_and_no_credentials(cause, monkeypatch):
    monkeypatch.setattr(download, "DOWNLOAD_BYTES_MAX", 200_000)
    monkeypatch.setattr(download, "UNPACKED_BYTES_MAX", 1_000_000)
    monkeypatch.setattr(download, "TOML_BYTES_MAX", 100_000)
    monkeypatch.setattr(download, "ENTRIES_MAX", 50)
    with pytest.raises(BundleError, match=cause) as error:
        await fetch(REFUSED[cause])
    assert "hush" not in str(error.value)


async def test_the_deadline_covers_the_whole_download():
    with pytest.raises(BundleError, match="took longer"):
        await fetch(trickle, deadline_seconds=0.3)


async def test_a_server_that_is_down():
    with pytest.raises(BundleError, match="cannot be reached"):
        await fetch_bundle(f"http://127.0.0.1:{free_port()}/", {})


async def test_a_market_table_comes_in_an_archive_or_by_itself():
    table = b"id;brand;name;billing;fee;checked\r\na;A;S\xfcd;prepaid;0;01.05.2026\r\n"
    packed = zipped({"r/tariffs/market.csv": table, "r/tariffs/usage.csv": b""})
    for answer in (packed, table):
        assert (await fetch(answer)).files == {"market.csv": table}
