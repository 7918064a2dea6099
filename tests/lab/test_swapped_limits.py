"""PL and PI under each other's headings."""

import csv
from collections import defaultdict

import pytest

from app.lab.columns.swapped_limits import PlottedSample, find_swap
from tests.lab.helpers import ags4, critical, doubt, imported, settled, values

# Each is LL and the true PL.
FAT, LEAN, SILT = [(71, 23), (58, 21), (64, 22)], [(24, 16), (26, 17), (30, 19)], [(52, 34), (66, 43), (80, 49)]


def sheet(limits, headings="LL,PL,PI", row="{ll},{pi},{pl}"):
    rows = (f"B-1,{2 * at},{row.format(ll=ll, pl=pl, pi=ll - pl)}" for at, (ll, pl) in enumerate(limits, 1))
    return "\n".join([f"Boring,Depth (ft),{headings}", *rows])


@pytest.mark.parametrize(
    ("limits", "content", "words"),
    [
        (FAT, sheet(FAT), "under the A-line"),
        (FAT, sheet(FAT, "LL,PL", "{ll},{pi}"), "under the A-line"),
        (FAT, sheet(FAT, "LL,PI", "{ll},{pl}"), "under the A-line"),
        (FAT, sheet(FAT, "LL-PL-PI", "{ll}-{pi}-{pl}"), "under the A-line"),
        (FAT, ags4(LLPL=["LLPL_LL LLPL_PL LLPL_PI", *((n, ll, ll - pl, pl) for n, (ll, pl) in enumerate(FAT))]), "A-l"),
        (LEAN, sheet(LEAN), "U-line"),
        ([(48, 16)], sheet([(48, 16)], "LL,PL,PI,USCS", "{ll},{pi},{pl},CL"), "their log"),
        (SILT, sheet(SILT, "LL,PL,PI,USCS", "{ll},{pi},{pl},MH"), "their log"),
    ],
    ids=["fat clay", "no PI", "no PL", "one cell", "AGS", "lean clay", "CL", "MH"],
)
def test_a_swap_is_critical_and_its_choice_gives_the_true_limits(limits, content, words):
    found = doubt(imported(content), "limits_swapped")
    assert (found["severity"], words in found["message"]) == ("critical", True)
    answer = imported(content, **settled(found, "swapped"))
    assert values(answer, "liquid_limit", "plastic_limit") == limits
    assert not critical(answer)


@pytest.mark.parametrize("limits", [FAT, LEAN, SILT, FAT + LEAN + SILT[:2], [(71, 48)], [*FAT, (90, 60)]])
def test_natural_soils_do_not_warn(limits):
    assert not critical(imported(sheet(limits, row="{ll},{pl},{pi}")))


def test_a_log_of_silt_explains_limits_under_the_a_line():
    assert not critical(imported(sheet(FAT, "LL,PL,PI,USCS", "{ll},{pi},{pl},MH")))


def test_no_measured_site_looks_swapped(reference_files):
    sites = defaultdict(list)
    for row in csv.DictReader((reference_files / "index-tests" / "measured_pairs.csv").read_text().splitlines()):
        if row["ll"] and row["pl"] and float(row["ll"]) > float(row["pl"]) > 0:
            sites[row["site"]].append(PlottedSample(float(row["ll"]), float(row["ll"]) - float(row["pl"])))
    assert len(sites) > 50
    assert [name for name, samples in sites.items() if find_swap(samples)] == []
