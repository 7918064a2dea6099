"""An engineer may accept a warning with a reason. A failed check, or a job outside the method, cannot be accepted."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

from pydantic import Field, StringConstraints

from app.core.models import Model, Name
from app.core.notices import Occurrence
from app.study.warnings import ACCEPTANCE_REFUSED, ACCEPTANCE_UNUSED

_Reason = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=1000, pattern=r"^[^\x00]*$")]


class Acceptance(Model):
    code: Name = Field(min_length=1, description="The warning's code.")
    reason: _Reason = Field(description="Why the engineer accepts it. The report prints this above the seal.")


class AcceptedWarning(Acceptance):
    message: str = Field(description="The warning that was accepted.")


def accept_warnings(warnings: Sequence[Occurrence], accepted: Sequence[Acceptance]) -> list[Occurrence]:
    """Put the engineer's reasons on the warnings, and warn of any reason that does not count."""
    reasons = {each.code: each.reason for each in accepted}
    raised = {each.code for each in warnings}
    barred = {each.code for each in warnings if each.kind.cannot_be_accepted}
    marked = [replace(each, accepted=None if each.code in barred else reasons.get(each.code)) for each in warnings]
    if refused := [code for code in reasons if code in barred]:
        marked.append(ACCEPTANCE_REFUSED.occurs(codes=refused))
    if unused := [code for code in reasons if code not in raised]:
        marked.append(ACCEPTANCE_UNUSED.occurs(codes=unused))
    return marked
