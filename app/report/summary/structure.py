"""The slab and its checks in brief; or, for a run of another kind, its first results."""

import re
from dataclasses import replace

from app.core.tables import Table
from app.plate.verification.answer import DesignAnswer
from app.report.cells import facts, strong
from app.report.sections.checks import verdict
from app.report.sections.other import MOST_ON_PAGE_ONE
from app.report.sections.plate import analyses_the_design, plate_verdict
from app.report.sections.records import results
from app.report.sections.slab import slab_in_words
from app.report.slab_plan import analysed_plan
from app.site.comparison import SoilComparison
from app.slab.comparison import ComparisonAnswer
from app.study.parts import Study

SLAB_CAPTION = "Slab"
_PASSED = re.compile(r"^Passes all \d+ checks made\. ")


def slab_table(study: Study, brief: bool) -> Table:
    """If `brief`, a pass is left to the verdict above it."""
    pairs: list[tuple[str, str | None]] = []
    if study.design:
        design = study.design.answer
        pairs += [("Slab", slab_in_words(design.slab)), ("Slab design", verdict(design.checks, design.unchecked))]
        if isinstance(design, DesignAnswer) and design.verification:
            pairs.append(("Plate check", design.verification.summary))
    if study.analysis and not analyses_the_design(study):
        pairs.append(("Slab analysed", analysed_plan(study).description()))
    pairs.append(("Plate analysis", plate_verdict(study)))
    if study.other and isinstance(compared := study.other.answer, ComparisonAnswer):
        pairs.append(("Slab", slab_in_words(compared.slab)))
        outcomes = {True: "Passes the checks made.", False: "FAILS."}
        pairs += [(row.method, outcomes[row.passes]) for row in compared.methods if row.passes is not None]
    elif study.other and (checks := getattr(study.other.answer, "checks", None)):
        pairs.append(("Checks", verdict(checks)))
    if brief:
        pairs = [(name, said and _PASSED.sub("", said)) for name, said in pairs]
    table = facts(SLAB_CAPTION, pairs)
    return replace(table, rows=[[name, strong(said, said.text.startswith("FAILS"))] for name, said in table.rows])


def first_results(study: Study) -> Table:
    """Of a run that has no design parameters to show."""
    part = study.other or (study.climate if len(study.parts) == 1 else None)
    if part is None or isinstance(part.answer, ComparisonAnswer | SoilComparison):
        return Table("", [], [])
    table = results(part.answer)[0]
    more = f"The first {MOST_ON_PAGE_ONE} of {len(table.rows)}." if len(table.rows) > MOST_ON_PAGE_ONE else ""
    return replace(table, rows=table.rows[:MOST_ON_PAGE_ONE], note=more)
