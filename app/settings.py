"""Settings, read from environment variables that start with `CLAYMOUND_`. docs/operation.md describes each."""

import re
from pathlib import Path
from typing import Annotated, Any, Literal

from platformdirs import user_data_path
from pydantic import AfterValidator, BeforeValidator, Field, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

DEFAULT_TEAM = "default"
TEAM_PATTERN = r"[A-Za-z0-9][A-Za-z0-9._@-]{0,99}"


def _team_name(name: str) -> str:
    if not re.fullmatch(TEAM_PATTERN, name):
        raise ValueError("Use up to 100 letters, digits and . _ @ -, starting with a letter or a digit.")
    return name


Team = Annotated[str, AfterValidator(_team_name)]


def _split(value: Any) -> Any:
    parts = value.split(",") if isinstance(value, str) else value
    return [part.strip().rstrip("/").lower() for part in parts if part.strip()]


CommaSeparated = Annotated[list[str], NoDecode, BeforeValidator(_split)]


def _own_database() -> str:
    from sqlalchemy import URL, make_url

    file = user_data_path("claymound", appauthor=False) / "claymound.sqlite"
    # Release 0.2.0 read a "%41" in the path as part of a URL. What it stored there must still open.
    misplaced = Path(str(make_url(f"sqlite:///{file}").database))
    is_misplaced = misplaced.is_file() and not file.exists() and misplaced.name == file.name
    return URL.create("sqlite", database=str(misplaced if is_misplaced else file)).render_as_string()


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="CLAYMOUND_", env_ignore_empty=True, hide_input_in_errors=True)

    database_url: str = Field(default_factory=_own_database, repr=False)
    team: Team = DEFAULT_TEAM

    gateway_authenticates: bool = False
    team_header: str | None = None
    allowed_hosts: CommaSeparated = []
    cors_origins: CommaSeparated = []
    key_grace_seconds: float = Field(900, ge=5)
    metrics_team: Team | None = None

    max_json_bytes: int = Field(2 * 2**20, gt=0)
    max_body_bytes: int = Field(32 * 2**20, gt=0)
    max_import_bytes: int = Field(2**30, gt=0)
    max_heavy_running: int = Field(2, ge=1)
    max_heavy_waiting: int = Field(16, ge=0)
    max_work_seconds: float = Field(120, gt=0)
    max_work_bytes: int = Field(2 * 2**30, ge=2**28)
    body_timeout_seconds: float = Field(20, gt=0)
    max_batch_items: int = Field(50_000, ge=1)
    max_waiting_items: int = Field(200_000, ge=1)

    run_batches: bool | None = None
    worker_timeout_seconds: float = Field(10, ge=2)
    stop_seconds: int = Field(20, ge=1)
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    @field_validator("database_url")
    @classmethod
    def _sqlite_file_or_postgresql(cls, url: str) -> str:
        scheme, _, rest = url.partition("://")
        if scheme in ("postgres", "postgresql", "postgresql+psycopg"):
            return f"postgresql+psycopg://{rest}"
        if scheme == "sqlite" and rest.startswith("/") and rest != "/" and ":memory:" not in rest:
            return url
        raise ValueError("Must be sqlite:///path/to/file or postgresql://user:password@host/database.")

    @field_validator("log_level", mode="before")
    @classmethod
    def _in_any_case(cls, level: Any) -> str:
        return str(level).lower()

    @field_validator("cors_origins")
    @classmethod
    def _whole_origins(cls, origins: list[str]) -> list[str]:
        if not all(origin.startswith(("http://", "https://")) and "*" not in origin for origin in origins):
            raise ValueError("Name each origin in full, such as https://app.example.com.")
        return origins

    @property
    def service_runs_batches(self) -> bool:
        return self.database_url.startswith("sqlite") if self.run_batches is None else self.run_batches
