"""The pages that an engineer signs."""

import json

import pytest

from app.calculations import CALCULATIONS
from app.core.display.tables import Table
from app.core.working import empty_library
from app.report.build import Extent, build_report, build_stored_report
from app.report.document import Items
from app.report.writers import fonts, write_report
from app.study.catalogue import STUDY
from app.study.request import ReportRequest
from tests.helpers import answered, refused
from tests.report.documents import PROJECT, SOIL, blocks_of, file_of, pdf_pages
from tests.store.release import RELEASES
from tests.store.services import new_team, scratch_database, serving
from tests.study.jobs import FAT, HOUSE, REPORTED, site, studied

SUMMARY = Extent("summary")
SHORT_OF_THE_SITE = {"site": site(FAT, location="San Antonio, TX"), "design": {**HOUSE, "soil": REPORTED}}


def squeezed(text):
    return "".join(text.split())


def model(extent=SUMMARY, **body):
    return build_report(ReportRequest.model_validate({"project": PROJECT, **body}), empty_library, extent)


def with_warnings(severity, count, words):
    warnings = [{"code": f"w{at}", "message": f"No. {at}: {words}", "severity": severity} for at in range(count)]
    return {"site": SOIL, "imports": [{"name": "lab.csv", "warnings": warnings}]}


def test_the_pdf_and_the_api_agree_on_the_verdict_and_the_critical_warnings(client):
    body = {"project": PROJECT, "edition": "pti-2008", **SHORT_OF_THE_SITE}
    answer = answered(client.post("/v1/study", json=body))
    pages = pdf_pages(file_of(client.post("/v1/reports?detail=summary", json=body)))
    critical = [each["message"] for each in answer["warnings"] if each["severity"] == "critical"]
    listed = "".join(f"{number}.{message}" for number, message in enumerate(critical, 1))
    assert len(pages) <= 4 and len(critical) > 1 and answer["passes"] is False
    assert squeezed(answer["verdict"]["headline"] + answer["verdict"]["reason"]) in squeezed(pages[0])
    assert squeezed(f"Critical warnings{listed}The ground") in squeezed(pages[0])


def test_one_set_of_values_is_marked_and_the_others_stand_apart():
    report = model(Extent(), edition="pti-2008", **SHORT_OF_THE_SITE)
    tables = [block for block in blocks_of(report) if isinstance(block, Table)]
    (marked,) = (table for table in tables if table.key)
    (others,) = (table for table in tables if table.caption == "For comparison only")
    assert [row[2].number for row in marked.rows] == [lift["y_m"] for lift in REPORTED.values()]
    assert len(others.rows) == 4 and not any(cell.strong for row in others.rows for cell in row)


def test_cautions_give_way_and_are_counted_but_never_cut():
    words = "A caution of several lines. " * 20
    report = model(**with_warnings("caution", 100, words))
    (cautions,) = (block for block in report.summary if isinstance(block, Items) and block.caption == "Cautions")
    pages = pdf_pages(write_report(report, "pdf"))
    assert "Limits" in pages[-1] and "Signature and date" in pages[-1]
    assert 3 <= len(pages) <= 4 and all(item.endswith(words) for item in cautions.items)
    assert f"{100 - len(cautions.items)} more cautions" in "".join(pages)


@pytest.mark.parametrize("format", ["pdf", "docx"])
def test_critical_warnings_that_cannot_fit_are_refused_and_not_cut(client, format):
    body = {"project": PROJECT, **with_warnings("critical", 100, "A grave matter of several lines. " * 20)}
    assert "full report" in refused(client.post(f"/v1/reports?detail=summary&format={format}", json=body))["detail"]


def test_wide_text_is_set_smaller_and_stays_within_four_pages():
    pages = pdf_pages(write_report(model(**with_warnings("caution", 100, "MUCH WIDER THAN USUAL. " * 20)), "pdf"))
    assert len(pages) == 4 and "Signature and date" in pages[-1]


def test_sections_can_be_chosen(client):
    def titles(*sections):
        return [each.title for each in model(Extent("full", sections), site=site(FAT), design=HOUSE).sections]

    closing = ["Limits", "Versions", "Engineer's review"]
    assert titles("slab") == ["Slab design", *closing]
    assert titles("working", "slab") == ["Slab design", *closing, "Slab working", "Summary working"]
    assert titles("working")[3:5] == ["Soil working", "Slab working"]
    body = {"project": PROJECT, "site": SOIL}
    assert list(refused(client.post("/v1/reports?detail=summary&sections=soil", json=body))) == ["sections"]


def test_a_stored_study_is_reported_without_calculating(monkeypatch):
    request = STUDY.request_model.model_validate(SHORT_OF_THE_SITE)
    stored = json.loads(studied(explain=True, **SHORT_OF_THE_SITE).model_dump_json())
    stored["verdict"]["headline"], stored["sensitivity"][0]["input"] = "As it was", "As it was too"
    monkeypatch.setattr("app.study.pipeline.run", None)
    monkeypatch.setattr("app.site.calculation.find_outcome", None)
    report = build_stored_report("study", request, STUDY.answer_model.model_validate(stored), extent=SUMMARY)
    assert report.summary[0].headline == "As it was" and "As it was too" in repr(report.summary)


def test_what_the_first_release_computed_must_be_rerun():
    export = json.loads((RELEASES / "0.1.0" / "contents.json").read_text())["export"]
    with scratch_database("sqlite") as url, serving(url) as service:
        team = new_team(service)
        project = team.post("/v1/projects/import", json=export).headers["Location"]
        runs = {run["kind"]: run["id"] for run in answered(team.get(f"{project}/runs"))["items"]}
        first = {
            kind: pdf_pages(file_of(team.get(f"{project}/runs/{run}/report?detail=summary")))[0]
            for kind, run in runs.items()
        }
    assert "Must be re-run" in first["soil/parameters"] and "re-run" not in first["soil/equilibrium-suction"]
    old = next(run["answer"] for run in export["runs"] if run["kind"] == "soil/parameters")
    sent_on = studied(design={**HOUSE, "soil": old})
    assert (sent_on.design.passes, sent_on.passes, sent_on.verdict.headline) == (True, False, "Must be re-run")


def test_a_pdf_says_when_it_has_no_font_for_a_name(monkeypatch):
    monkeypatch.setattr(fonts, "_system_fonts", list)
    report = model(project={"name": "Peña 桥"}, site=SOIL)
    assert (
        "lacks a font for 1 of the characters in its names or notes (U+6865)"
        in pdf_pages(write_report(report, "pdf"))[0]
    )
    assert len(report.remarks) == 1 and fonts.lack_of_fonts(fonts.beyond_bundled("Peña, Łódź, Δ")) is None


def test_the_first_releases_worst_year_must_be_rerun_too():
    request = site(FAT, scenarios={"dry_index": -20, "wet_index": 60})
    entry = CALCULATIONS["soil/parameters"]
    old = entry.answer(request, explain=True).model_copy(update={"versions": {"claymound": "0.1.0"}})
    stored = build_stored_report(entry.kind, entry.request_model.model_validate(request), old, extent=SUMMARY)
    sent_on = studied(design={**HOUSE, "soil": old.model_dump(mode="json")})
    assert stored.summary[0].headline == sent_on.verdict.headline == "Must be re-run"


def test_what_the_values_count_on_stands_right_under_them():
    blocks = model(edition="pti-2008", site=site(FAT), fill={"depth": 2}).summary
    under = blocks[next(at for at, block in enumerate(blocks) if getattr(block, "key", False)) + 1]
    assert under.strong and "count on 2.0 ft of non-plastic select fill" in under.text


def test_a_critical_warning_that_arose_in_several_ways_gives_them_all():
    warnings = [{"code": "grave", "message": f"Way {at}.", "severity": "critical"} for at in range(6)]
    blocks = model(site=SOIL, imports=[{"name": "lab.csv", "warnings": warnings}]).summary
    ((said,),) = (block.items for block in blocks if isinstance(block, Items) and block.grave)
    assert all(each["message"] in said for each in warnings)
