"""An engineer may accept a warning with a reason. A failed check, or a job outside the method, cannot be accepted."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

from pydantic import Field, StringConstraints

from app.core.models import Model, Name
from app.core.notices import Notice, Occurrence, word_warnings
from app.study.warnings import ACCEPTANCE_LAPSED, ACCEPTANCE_REFUSED, ACCEPTANCE_UNUSED

_Reason = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=1000, pattern=r"^[^\x00]*$")]
_Words = Annotated[str, StringConstraints(pattern=r"^[^\x00]*$")]


class _ReasonForCode(Model):
    code: Name = Field(min_length=1, description="The warning's code.")
    reason: _Reason = Field(description="Why the engineer accepts it. The report prints this above the seal.")


class Acceptance(_ReasonForCode):
    finding: _Words | None = Field(
        None, description="The warning's `finding`, as it was read. The reason then counts only while that is the same."
    )
    details: list[_Words] | None = Field(None, description="The warning's `details`, which then must be the same too.")

    def covers(self, warning: Notice) -> bool:
        """Whether the warning still finds what the engineer read. An acceptance by code alone covers anything."""
        return self.finding in (None, warning.finding) and self.details in (None, warning.details)


class AcceptedWarning(_ReasonForCode):
    message: str = Field(description="The warning that was accepted.")


def accept_warnings(warnings: Sequence[Occurrence], accepted: Sequence[Acceptance]) -> list[Occurrence]:
    """Put the engineer's reasons on the warnings, and warn of any reason that does not count."""
    codes = {each.code for each in accepted}
    raised = {each.code: each for each in word_warnings(each for each in warnings if each.code in codes)}
    reasons = {each.code: each.reason for each in accepted if each.code in raised and each.covers(raised[each.code])}
    barred = {each.code for each in warnings if each.kind.cannot_be_accepted}
    marked = [replace(each, accepted=None if each.code in barred else reasons.get(each.code)) for each in warnings]
    if refused := [code for code in reasons if code in barred]:
        marked.append(ACCEPTANCE_REFUSED.occurs(codes=refused))
    if lapsed := [code for code in raised if code not in reasons]:
        marked.append(ACCEPTANCE_LAPSED.occurs(codes=lapsed))
    # One that quotes a finding is not misspelt: its warning has been settled since.
    if unused := [each.code for each in accepted if each.code not in raised and each.finding is None]:
        marked.append(ACCEPTANCE_UNUSED.occurs(codes=unused))
    return marked
