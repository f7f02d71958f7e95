"""The operator's settings, from the environment or a `.env` file."""

import re
from pathlib import Path
from typing import Annotated
from urllib.parse import urlsplit

from platformdirs import user_data_path
from pydantic import Field, ValidationError, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

# Telegram's ids have at most 52 bits, so none of its users can be this one.
TERMINAL_USER = 2**53


class SetupError(Exception):
    """Something the operator has to put right. The message says what, and holds no secret."""


def default_database_url() -> str:
    return f"sqlite:///{user_data_path('tarifbot', appauthor=False) / 'tarifbot.db'}"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="TARIFBOT_",
        env_file=".env",
        env_ignore_empty=True,
        extra="ignore",
        frozen=True,
        hide_input_in_errors=True,
    )

    token: str | None = Field(default=None, repr=False)
    admins: Annotated[frozenset[int], NoDecode] = frozenset()
    database_url: str = Field(default_factory=default_database_url, repr=False)
    tariffs: Path | None = None
    tariffs_url: str | None = Field(default=None, repr=False)
    api_url: str = Field(default="https://api.telegram.org", repr=False)
    webhook_url: str | None = Field(default=None, repr=False)
    webhook_secret: str | None = Field(default=None, repr=False)
    webhook_host: str = "127.0.0.1"
    webhook_port: int = Field(default=8080, ge=1, le=65535)
    # Messages a second over all chats. Telegram allows about 30.
    send_rate: float = Field(default=25, ge=0, allow_inf_nan=False)
    # Where the terminal saves photos and documents.
    downloads: Path = Field(
        default_factory=lambda: user_data_path("tarifbot", appauthor=False) / "downloads"
    )

    @field_validator("token")
    @classmethod
    def _check_token(cls, token: str | None) -> str | None:
        if token is not None and not re.fullmatch(r"[0-9]+:[\w-]+", token.strip(), re.ASCII):
            raise ValueError("expected the token from @BotFather, such as 123456:ABC-def")
        return token and token.strip()

    @field_validator("admins", mode="before")
    @classmethod
    def _split_admins(cls, admins: object) -> object:
        if not isinstance(admins, str):
            return admins
        ids = admins.replace(",", " ").split()
        if not all(re.fullmatch(r"[0-9]{1,16}", each) for each in ids):
            raise ValueError("expected numeric Telegram user ids, separated by commas")
        return ids

    @field_validator("tariffs")
    @classmethod
    def _check_folder(cls, folder: Path | None) -> Path | None:
        if folder is not None and not folder.expanduser().is_dir():
            raise ValueError(f"{folder} is not a folder")
        return folder and folder.expanduser()

    @field_validator("tariffs_url", "api_url", "webhook_url")
    @classmethod
    def _check_url(cls, url: str | None) -> str | None:
        if url is None:
            return None
        try:
            parts = urlsplit(url)
            valid = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
        except ValueError:
            valid = False
        if not valid:
            raise ValueError("expected an address that starts with https:// or http://")
        return url

    @field_validator("webhook_secret")
    @classmethod
    def _check_secret(cls, secret: str | None) -> str | None:
        if secret is not None and not re.fullmatch(r"[\w-]{1,256}", secret, re.ASCII):
            raise ValueError("Telegram allows 1 to 256 characters of A-Z, a-z, 0-9, _ and -")
        return secret


def load_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        problems = [
            f"TARIFBOT_{str(each['loc'][0]).upper()}: {each['msg'].removeprefix('Value error, ')}"
            for each in error.errors()
        ]
        raise SetupError("\n".join(problems)) from None
    except (OSError, UnicodeError) as error:
        raise SetupError(f"The file .env cannot be read ({type(error).__name__}).") from None
