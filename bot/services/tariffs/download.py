"""Fetches a bundle of tariff files: a ZIP, a tar.gz, a single TOML file or a market table."""

import asyncio
import gzip
import io
import ipaddress
import re
import stat
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import aclosing
from dataclasses import dataclass
from functools import partial
from itertools import takewhile

import httpx

from engine.tariffs.files import MARKET_FILE, is_read

DEADLINE_SECONDS = 30.0
REDIRECTS_MAX = 5
DOWNLOAD_BYTES_MAX = 10 * 2**20
UNPACKED_BYTES_MAX = 40 * 2**20
TOML_BYTES_MAX = 5 * 2**20
ENTRIES_MAX = 5000
_PORT_MAX = 65_535
_CONDITIONS = {"etag": "If-None-Match", "last-modified": "If-Modified-Since"}
_GZIP, _ZIP = b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06")
# A line that names these columns and is neither a comment nor a key of a TOML file.
_MARKET_HEADER = re.compile(rb"(?im)^(?=.*\bbrand\b)(?=.*\bchecked\b)[^#=\n]*$")

# An entry's name, and a function that reads at most so many bytes of it; None for a link.
_Entry = tuple[str, Callable[[int], bytes] | None]


class BundleError(Exception):
    """The message gives the cause and never the address, which may hold credentials."""


@dataclass(frozen=True)
class Bundle:
    files: dict[str, bytes]
    # To pass to the next fetch, once these files have been accepted.
    validators: dict[str, str]


async def fetch_bundle(
    url: str, validators: dict[str, str], *, deadline_seconds: float = DEADLINE_SECONDS
) -> Bundle | None:
    """None if the server says that nothing has changed."""
    conditions = {
        header: validators[key] for key, header in _CONDITIONS.items() if key in validators
    }
    try:
        # httpx times each read by itself, so a trickle would never end.
        async with (
            asyncio.timeout(deadline_seconds),
            # Without the environment there is no proxy; the context still reads SSL_CERT_FILE.
            httpx.AsyncClient(
                timeout=None, trust_env=False, verify=httpx.create_ssl_context()
            ) as client,
        ):
            request = client.build_request("GET", url, headers={"Accept-Encoding": "gzip"})
            request.headers.update(conditions)
            async with aclosing(await _follow(client, request)) as response:
                if response.status_code == 304 and conditions:
                    return None
                body = await _body(response)
    except TimeoutError:
        raise BundleError(f"the download took longer than {deadline_seconds:g} seconds") from None
    except (httpx.InvalidURL, httpx.UnsupportedProtocol, UnicodeError):
        raise BundleError("the address is not a valid http or https address") from None
    except (httpx.ConnectError, OSError) as error:
        untrusted = "CERTIFICATE_VERIFY_FAILED" in str(error)
        cause = "has a certificate that is not trusted" if untrusted else "cannot be reached"
        raise BundleError(f"the server {cause}") from None
    except httpx.HTTPError as error:
        raise BundleError(f"the transfer broke off ({type(error).__name__})") from None
    found = {key: response.headers[key] for key in _CONDITIONS if key in response.headers}
    usable = {key: value for key, value in found.items() if value.isascii()}
    return Bundle(await asyncio.to_thread(_unpack, body), usable)


async def _follow(client: httpx.AsyncClient, request: httpx.Request) -> httpx.Response:
    # httpx would read the body of each redirect whole, however large.
    home = request.url.host
    for _ in range(REDIRECTS_MAX + 1):
        if (request.url.port or 0) > _PORT_MAX:
            raise httpx.InvalidURL("no such port")
        response = await client.send(request, stream=True, follow_redirects=False)
        if response.next_request is None:
            return response
        await response.aclose()
        target = response.next_request.url
        if request.url.scheme == "https" and target.scheme != "https":
            raise BundleError("the server redirects to an address without https")
        if target.host != home and not await _is_public(target.host):
            raise BundleError("the server redirects to another host on a private network")
        request = response.next_request
    raise BundleError(f"the server redirects more than {REDIRECTS_MAX} times")


async def _is_public(host: str) -> bool:
    addresses = await asyncio.get_running_loop().getaddrinfo(host, None)
    return all(ipaddress.ip_address(address[4][0]).is_global for address in addresses)


async def _body(response: httpx.Response) -> bytes:
    if response.status_code != 200:
        raise BundleError(f"the server answered with status {response.status_code}")
    coding = response.headers.get("content-encoding", "identity").lower()
    if coding not in ("identity", "gzip", "x-gzip"):
        raise BundleError("the server used a compression other than gzip")
    body = bytearray()
    # Raw, because httpx would decompress without a limit.
    async for chunk in response.aiter_raw():
        body += chunk
        if len(body) > DOWNLOAD_BYTES_MAX:
            raise BundleError(f"the download is larger than {DOWNLOAD_BYTES_MAX >> 20} MB")
    return bytes(body)


def _unpack(body: bytes) -> dict[str, bytes]:
    """In memory only: nothing from a bundle is ever written to a path."""
    try:
        # Once for the transfer and once for a tar.gz.
        for _ in range(2):
            body = _gunzip(body) if body.startswith(_GZIP) else body
        if body.startswith(_ZIP):
            return _without_wrapping(_tariff_files(_zip_entries(body)))
        if body[257:262] == b"ustar":
            return _without_wrapping(_tariff_files(_tar_entries(body)))
    except BundleError:
        raise
    except Exception as error:
        # The archive modules raise a dozen unrelated types for damaged input.
        raise BundleError(f"the archive is damaged or encrypted ({type(error).__name__})") from None
    if body.lstrip().startswith(b"<"):
        raise BundleError("the address gives a web page, not the file itself")
    if not body.strip():
        raise BundleError("the download is empty")
    name = MARKET_FILE if _MARKET_HEADER.search(body[:2000].replace(b"\0", b"")) else "tariff.toml"
    return _tariff_files(iter([(name, io.BytesIO(body).read)]))


def _gunzip(packed: bytes) -> bytes:
    try:
        body = gzip.GzipFile(fileobj=io.BytesIO(packed)).read(UNPACKED_BYTES_MAX + 1)
    except EOFError:
        raise BundleError("the archive is cut short") from None
    if len(body) > UNPACKED_BYTES_MAX:
        raise BundleError(f"the download unpacks to more than {UNPACKED_BYTES_MAX >> 20} MB")
    return body


def _zip_entries(body: bytes) -> Iterator[_Entry]:
    def read(info: zipfile.ZipInfo, bytes_max: int) -> bytes:
        # For other methods, zipfile does not bound what one read unpacks.
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise BundleError("the ZIP file uses a compression other than deflate")
        with archive.open(info) as file:
            return file.read(bytes_max)

    with zipfile.ZipFile(io.BytesIO(body)) as archive:
        for info in archive.infolist():
            is_link = stat.S_ISLNK(info.external_attr >> 16)
            yield info.filename, None if is_link else partial(read, info)


def _tar_entries(body: bytes) -> Iterator[_Entry]:
    with tarfile.open(fileobj=io.BytesIO(body), mode="r:") as archive:
        for info in archive:
            file = archive.extractfile(info) if info.isfile() else None
            yield info.name + "/" * info.isdir(), file.read if file else None


def _tariff_files(entries: Iterator[_Entry]) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    room = TOML_BYTES_MAX
    for count, (name, read) in enumerate(entries):
        if count >= ENTRIES_MAX:
            raise BundleError(f"the archive has more than {ENTRIES_MAX} entries")
        parts = [part for part in re.split(r"[/\\]", name) if part not in ("", ".")]
        if ".." in parts or re.match(r"[/\\]|[A-Za-z]:", name):
            raise BundleError(f"the path {name[:80]!r} leads outside the bundle")
        if not is_read("/".join(parts)) or any(
            part.startswith((".", "__MACOSX")) for part in parts
        ):
            continue
        path = "/".join(parts)
        if read is None or path in files:
            raise BundleError(f"{path[:80]!r} is a link, or is in the archive twice")
        files[path] = read(room + 1)
        room -= len(files[path])
        if room < 0:
            raise BundleError(f"the tariff files are larger than {TOML_BYTES_MAX >> 20} MB")
    if not files:
        raise BundleError("the archive holds no tariff file (*.toml)")
    return files


def _without_wrapping(files: dict[str, bytes]) -> dict[str, bytes]:
    """Names from the folder `tariffs` if there is one, as in the archive of a whole repository."""
    folders = [name.split("/")[:-1] for name in files]
    named = [each[: each.index("tariffs") + 1] for each in folders if "tariffs" in each]
    shared = takewhile(lambda level: len(set(level)) == 1, zip(*folders, strict=False))
    root = min(named, key=len) if named else [level[0] for level in shared]
    # A lone price list keeps its own folder.
    if not named and "/".join([*root, "tariff.toml"]) in files:
        root = root[:-1]
    prefix = "".join(f"{part}/" for part in root)
    return {name[len(prefix) :]: files[name] for name in sorted(files) if name.startswith(prefix)}
