"""An answer that a caller sends on, as it came, inside the next request."""

from collections.abc import Collection, Sequence
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, ConfigDict, Field

from app.core.errors import InputError
from app.core.models import Document, Edition, Request
from app.core.notices import Notice
from app.core.working import Working

CarriedT = TypeVar("CarriedT", list[Notice], dict[str, str])
EDITION_NAMED = Field(False, description="Whether a caller chose that edition, here or in an earlier step.")


def _require_valid_text(carried: CarriedT) -> CarriedT:
    """What is carried goes into the next answer, which must be fit to send and to store."""
    texts = [*carried, *carried.values()] if isinstance(carried, dict) else [_join_texts(each) for each in carried]
    if any("\x00" in text or text.encode(errors="replace").decode() != text for text in texts):
        raise ValueError("Must be valid Unicode text, without NUL.")
    return carried


def _join_texts(warning: Notice) -> str:
    lists = [*warning.fields, *warning.places, *warning.details]
    return "".join([warning.code, warning.message, warning.finding or "", warning.accepted or "", *lists])


CarriedWarnings = Annotated[list[Notice], Field(max_length=500), AfterValidator(_require_valid_text)]
CarriedVersions = Annotated[dict[str, str], Field(max_length=100), AfterValidator(_require_valid_text)]


class EarlierAnswer(Document):
    """A subclass names the fields that the next step reads, and the rest are passed over."""

    model_config = ConfigDict(extra="ignore")

    legend: dict[str, Any] = Field(description="As the earlier step gave it. It marks this as a whole answer.")
    edition: Edition = Field("pti-1996", description="It carries over, unless the request names its own.")
    edition_named: bool = EDITION_NAMED
    warnings: CarriedWarnings = Field([], description="They carry over.")
    versions: CarriedVersions = Field({}, description="They carry over.")

    @property
    def stored_charts(self) -> list[str]:
        """The firm's charts behind it, each as `name@version`."""
        used = ((*key.partition(":"), version) for key, version in self.versions.items())
        return [f"{name}@{version}" for kind, _, name, version in used if kind == "chart"]


def find_named_edition(request: Request, earlier: Sequence[EarlierAnswer]) -> Edition | None:
    """Return the edition that this request or an earlier step named; None if all left it to the default."""
    if "edition" in request.model_fields_set:
        return request.edition
    named = sorted({answer.edition for answer in earlier if answer.edition_named or answer.edition != request.edition})
    if len(named) > 1:
        raise InputError("edition", f"The earlier answers are by {' and '.join(named)}. Name the edition to use.")
    return named[0] if named else None


def carry_over(earlier: Sequence[EarlierAnswer], working: Working, settled: Collection[str] = ()) -> None:
    """Take on earlier answers' versions and warnings, less the codes that this step has raised again or `settled`."""
    skipped = {*settled, *(warning.code for warning in working.warnings)}
    for answer in earlier:
        working.carry(warning for warning in answer.warnings if warning.code not in skipped)
        for name, version in answer.versions.items():
            working.versions.setdefault(name, version)
