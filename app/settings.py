"""Settings, read from environment variables that start with `CLAYMOUND_`."""

from pydantic import Field
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="CLAYMOUND_")

    max_body_bytes: int = Field(32 * 2**20, gt=0)
