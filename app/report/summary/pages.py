"""Puts the summary's blocks in order, and fits them to its pages."""

from collections.abc import Iterable
from functools import partial
from typing import Literal

from app.core.display.tables import Table
from app.core.units import Units
from app.report.document import Banner, Block, Paragraph
from app.report.figures.boring_log import boring_log
from app.report.figures.catalogue import figure_if_possible
from app.report.figures.floor import floor_loads
from app.report.figures.foundation import foundation_sheets
from app.report.layout import SUMMARY_PAGES, estimate_lines, estimate_pages, too_long_error
from app.report.sections.closing import limits_in_brief, review_form
from app.report.sections.floor import floor_table
from app.report.summary import evidence, warnings
from app.report.summary.cover import Cover, project_notes, project_table
from app.report.summary.design_values import comparison_table, conditions_table, design_tables, ground_table
from app.report.summary.structure import checks_in_brief, first_results, slab_kinds_table, slab_table, what_would_pass
from app.study.answer import Findings, Outcome
from app.study.parts import Study
from app.study.warnings import MUST_BE_RERUN

_TONES: dict[Outcome, Literal["good", "doubtful", "bad", "plain"]] = {
    "passes": "good",
    "review": "doubtful",
    "fails": "bad",
    "no_slab": "plain",
}
_TITLE_LINES, _LETTERHEAD_LINES, _MOST_HEAD_LINES = 4, 5, 24
# These many cautions come before anything else that a summary can do without.
_FIRST_CAUTIONS = 4
_LOG, _SECOND_LOG = "the governing boring's log", "the log of the boring that governs edge lift"
_NOTES, _PLAN, _FLOOR = "the project's notes", "the foundation plan", "a drawing of the floor's loads"
_DETAILS = "the rest of the plan's sheets"
_FILL = "the cost of each depth of fill"
_SENSITIVITY, _METHODS, _BORINGS = "how far y_m could move", "the other methods' values", "each boring's values"


def arrange_opening(study: Study, findings: Findings, cover: Cover, kind: str | None) -> list[Block]:
    """Arrange the first pages of a full report, which has room for every warning and its own section for the seal."""
    lesser = [
        block for severity in ("caution", "note") for block in warnings.list_warnings(findings.warnings, severity)
    ]
    return _drop_empty_tables(
        [
            *_essential_blocks(study, findings, cover, kind),
            evidence.fill_costs_table(findings),
            evidence.inputs_table(findings),
            evidence.sensitivity_table(findings),
            comparison_table(study, findings),
            conditions_table(study),
            *lesser,
        ]
    )


def summary(study: Study, findings: Findings, cover: Cover, kind: str | None) -> list[Block]:
    """Arrange a summary. What must be there always is; the rest is added, most useful first, while it fits."""
    essentials = [*_essential_blocks(study, findings, cover, kind), evidence.inputs_table(findings)]
    closing = [
        *limits_in_brief(study, cover.run is not None),
        *warnings.list_accepted(findings.warnings),
        review_form(),
    ]
    lesser = sum(warning.severity != "critical" for warning in findings.warnings)
    cautions = sum(warning.severity == "caution" for warning in findings.warnings)
    logs = [
        figure_if_possible(partial(boring_log, boring=each), study)
        for each in (study.moving_most if study.site else [])
    ]
    sheets = foundation_sheets(study) if study.design else []
    # Under the words that say so, if it is left to the full report.
    optional: dict[str, list[Block]] = {
        _LOG: [figure for log in logs[:1] for figure in log],
        _NOTES: project_notes(cover),
        _PLAN: [*sheets[:1]],
        _DETAILS: [*sheets[1:]],
        _FLOOR: [*figure_if_possible(floor_loads, study)],
        _FILL: _drop_empty_tables([evidence.fill_costs_table(findings)]),
        _SENSITIVITY: _drop_empty_tables([evidence.sensitivity_table(findings)]),
        _METHODS: _drop_empty_tables([comparison_table(study, findings)]),
        _BORINGS: _drop_empty_tables([evidence.borings_table(study)]),
        _SECOND_LOG: [figure for log in logs[1:] for figure in log],
    }

    def arrange(kept: set[str], shown: int) -> list[Block]:
        def blocks(*names: str) -> list[Block]:
            return [block for name in names if name in kept for block in optional[name]]

        left_out = [name for name, found in optional.items() if found and name not in kept]
        return _drop_empty_tables(
            [
                *essentials,
                *blocks(_FILL, _LOG, _SECOND_LOG, _BORINGS, _SENSITIVITY, _METHODS),
                *warnings.list_cautions_for_client(findings.warnings, shown),
                *blocks(_NOTES),
                *_point_to_full_report(left_out, lesser - shown),
                *closing,
                *blocks(_PLAN, _DETAILS, _FLOOR),
            ]
        )

    def fits(kept: set[str], shown: int) -> bool:
        return _fits(arrange(kept, shown), study.units, cover)

    def most_cautions(kept: set[str], limit: int) -> int:
        return next((shown for shown in range(limit) if not fits(kept, shown + 1)), limit)

    kept, first = set[str](), most_cautions(set(), min(cautions, _FIRST_CAUTIONS))
    # Counting characters is too rough to judge a close case, which the PDF settles by setting it smaller.
    if estimate_pages(arrange(kept, 0), study.units, 0) > SUMMARY_PAGES + 1:
        raise too_long_error()
    for name in optional:
        if (name != _DETAILS or _PLAN in kept) and fits(kept | {name}, first):
            kept.add(name)
    return arrange(kept, most_cautions(kept, cautions))


def _point_to_full_report(parts: list[str], lesser_warnings: int) -> list[Block]:
    if lesser_warnings:
        count = "1 more caution or note" if lesser_warnings == 1 else f"{lesser_warnings} more cautions and notes"
        parts = [*parts, f"{count}, none critical"]
    return [Paragraph(f"Left to the full report: {'; '.join(parts)}.")] if parts else []


def _fits(blocks: list[Block], units: Units, cover: Cover) -> bool:
    return estimate_pages(blocks, units, _TITLE_LINES + _LETTERHEAD_LINES * bool(cover.firm)) <= SUMMARY_PAGES


def _essential_blocks(study: Study, findings: Findings, cover: Cover, kind: str | None) -> list[Block]:
    job = project_table(study, cover, kind)
    main = [
        *design_tables(study, findings),
        *evidence.conditions_in_brief(findings),
        *warnings.list_warnings(findings.warnings, "critical"),
    ]
    return [
        *_verdict_blocks(study, findings),
        # Names of many lines must not push the values off the first page.
        *([job, *main] if estimate_lines(job) <= _MOST_HEAD_LINES else [*main, job]),
        ground_table(study),
        slab_table(study),
        checks_in_brief(study),
        *what_would_pass(study, findings),
        slab_kinds_table(study, findings),
        floor_table(study),
        first_results(study),
        *evidence.recommendations(findings),
    ]


def _verdict_blocks(study: Study, findings: Findings) -> list[Block]:
    """A run that only classifies a sample, say, has nothing to pass or fail."""
    verdict, critical = findings.verdict, {each.code for each in findings.warnings if each.severity == "critical"}
    tone = "bad" if MUST_BE_RERUN.code in critical else _TONES[verdict.outcome]
    if tone == "plain" and not (study.site or study.seasonal):
        return []
    return [Banner(verdict.headline, verdict.reason, "doubtful" if tone == "plain" and critical else tone)]


def _drop_empty_tables(blocks: Iterable[Block]) -> list[Block]:
    return [block for block in blocks if not isinstance(block, Table) or block.rows]
