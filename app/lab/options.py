"""What a caller can say about how to read a laboratory file."""

import json
from typing import Annotated, Any, Literal, TypeVar

from pydantic import Field, field_validator

from app.core.errors import DoubtChoice
from app.core.models import Name, Request, Text
from app.core.units import FEET, PERCENT

CodePage = Literal[
    "utf-8", "cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258", "cp437", "cp850",
    "cp866", "cp874", "cp932", "cp949", "gbk", "big5", "mac-roman",
]  # fmt: skip


class ImportOptions(Request):
    mapping: dict[Text, Name] = Field(
        {},
        max_length=200,
        description='Overrules columns, as JSON: `{"Prof.": "top:m", "@F": "liquid_limit", "Lab!LL 2": "ignore"}`. '
        "A key is a heading or `@` and a column's letter, with `Sheet!` before it to mean one table only.",
    )
    corrections: dict[Name, Name] = Field(
        {},
        max_length=1000,
        description='Replaces cells, as JSON: `{"D2": "20", "Lab!E7": "NP", "LLPL!H31": ""}`. A key is a column\'s '
        "letter and a line, with `Sheet!` before it in a file of several tables. A warning lists each one.",
    )
    sheet: Name | None = Field(None, description="Read only this sheet of a workbook.")
    depth_unit: Literal["ft", "m", "in", "cm", "mm"] | None = Field(
        None, description="The unit of depths where the file states none."
    )
    decimal: Literal[".", ","] | None = Field(None, description="The decimal mark, for numbers such as `1,250`.")
    encoding: CodePage | None = Field(None, description="The code page of a text file that has no byte-order mark.")
    hidden_rows: Literal["read", "skip"] | None = Field(
        None, description="What to do with a workbook's hidden rows and sheets; read with a warning if left out."
    )
    treated: Literal["read", "skip"] | None = Field(
        None, description="What to do with treated or remoulded specimens; skipped with a warning if left out."
    )
    withdrawn: Literal["read", "skip"] | None = Field(
        None,
        description="What to do with rows that are struck through or marked void; skipped with a doubt if left out.",
    )
    restarts: Literal["split", "join"] | None = Field(
        None, description="Whether depths that start again begin another boring; split with a doubt if left out."
    )
    retained: Literal["cumulative", "individual"] | None = Field(
        None, description="Whether a percent retained includes the coarser sieves, where the numbers do not show it."
    )
    trust_tests: bool = Field(False, description="Use a sample's limits even where the log contradicts them.")
    untested_sand: Literal["neighbour", "non_plastic"] | None = Field(
        None,
        description="What an untested layer logged as sand or gravel, and not clayey, counts as; its more plastic "
        "neighbour if left out.",
    )
    ground_level: Annotated[
        float | None, FEET("The file's depth of the ground surface; it is taken off every depth.", -3000, 3000)
    ] = None
    pairing_distance: Annotated[
        float, FEET("How far away a layer may find a test that its own sample lacks; 1 m if left out.", 0, 50)
    ] = FEET.from_si(1)
    reach: Annotated[float, FEET("How far a layer may extend beyond its sample; 5 ft if left out.", 0.1, 100)] = 5.0
    assumed_fine_clay_percent: Annotated[
        float | None, PERCENT("Clay as a share of the fines, for plastic layers with no measured clay.", 1, 100)
    ] = None
    assumed_percent_passing_200: Annotated[
        float | None, PERCENT("Share passing the No. 200 sieve, for plastic layers with none measured.", 2, 100)
    ] = None
    assumed_plastic_limit: Annotated[
        float | None, PERCENT("Plastic limit, for samples that have only a plasticity index or a liquid limit.", 5, 100)
    ] = None

    @field_validator("mapping", "corrections", mode="before")
    @classmethod
    def _from_text(cls, sent: Any) -> Any:
        return json_object(sent)


Options = TypeVar("Options", bound=ImportOptions)


def json_object(sent: Any) -> Any:
    """A query or a form carries an object as JSON text."""
    if not isinstance(sent, str):
        return sent
    try:
        parsed = json.loads(sent)
    except (ValueError, RecursionError):
        parsed = None
    if not isinstance(parsed, dict):
        raise ValueError("Must be a JSON object.")
    return parsed


def with_choice(options: Options, choice: DoubtChoice, typed: str | None = None) -> Options:
    """Return the options with a doubt's or a refusal's choice made. `typed` is the value of a choice that has none."""
    value: Any = typed if choice.value is None else choice.value
    if choice.key is not None:
        value = getattr(options, choice.option) | {choice.key: value}
    checked = ImportOptions.model_validate({"units": options.units, choice.option: value})
    return options.model_copy(update={choice.option: getattr(checked, choice.option)})
