"""The base of every model: it refuses unknown fields and numbers that are not finite, and never changes.

It stands apart because `models` imports `notices`, and both need it.
"""

from pydantic import BaseModel, ConfigDict


class Model(BaseModel):
    # A model is built when it is first used, so that a script pays only for the calculations that it calls.
    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True, defer_build=True)
