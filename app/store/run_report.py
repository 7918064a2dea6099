"""A report of a stored run, from its stored answer."""

from app.calculations import CALCULATIONS
from app.core.errors import InputError
from app.core.working import empty_library
from app.report.build import Extent, build_stored_report
from app.report.summary.cover import Cover
from app.report.writers import Format, write_report
from app.store.projects import Project
from app.store.runs import UnparsedRun, library_for_rerun
from app.store.sent_json import read_part
from app.study.request import Firm, ReportProject


def run_report_file(project: Project, stored: UnparsedRun, firm: Firm | None, format: Format, extent: Extent) -> bytes:
    """Write the report of a stored run from its stored answer, under the firm's name if one is given."""
    run = stored.parse()
    # An imported run may come from a later release.
    if run.kind not in CALCULATIONS:
        raise InputError("run.kind", f"This release has no calculation '{run.kind}', so it cannot report the run.")
    entry = CALCULATIONS[run.kind]
    request = read_part(entry.request_model, run.request, "run.request")
    answer = read_part(entry.answer_model, run.answer, "run.answer")
    about = ReportProject.model_construct(**project.model_dump(include=set(ReportProject.model_fields)))
    imported = ", imported: its answer was not computed here" if run.imported_at else ""
    named = f"{run.name} ({run.id})" if run.name else run.id
    cover = Cover(about, firm, run.created_at.date(), named + imported)
    kept = library_for_rerun(run, empty_library, "kept")
    return write_report(build_stored_report(run.kind, request, answer, cover, kept, extent), format)
