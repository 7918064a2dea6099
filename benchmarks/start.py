"""How soon a script and the README's study have their answers, against importing the libraries that they use."""

import resource
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.harness import report

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
SOIL_CALL = """import claymound
claymound.soil_parameters(
    edition="pti-2008",
    location={"place": "San Antonio, TX"},
    layers=[{"thickness": 10, "liquid_limit": 66, "plastic_limit": 25}],
)"""
SOIL_LIBRARIES = "import numpy; from pydantic import BaseModel"
STUDY_LIBRARIES = (
    f"{SOIL_LIBRARIES}; import scipy.linalg, scipy.sparse, shapely, ezdxf, typer, rich.console, typst, "
    "matplotlib.figure, matplotlib.backends.backend_svg"
)


def processor_seconds(command):
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def compare(what, command, libraries, at_most):
    """The two take turns, so that a busy spell slows both."""
    turns = [(processor_seconds(command), processor_seconds([sys.executable, "-c", libraries])) for _ in range(7)]
    ours, theirs = (statistics.median(times) for times in zip(*turns, strict=True))
    report(f"{what}, s", ours)
    report("  over the import of its libraries", ours / theirs, at_most=at_most)


if __name__ == "__main__":
    compare("A script's first soil call", [sys.executable, "-c", SOIL_CALL], SOIL_LIBRARIES, 3)
    with tempfile.TemporaryDirectory() as folder:
        study = [Path(sys.executable).with_name("claymound"), "study", EXAMPLES / "lab.csv", "--place", "Dallas, TX"]
        study += ["--plan", EXAMPLES / "house.dxf", "--perimeter-load", "1000", "--allowable-bearing", "1500"]
        compare("The README's study, to its PDF", [*study, "-o", f"{folder}/lot.pdf"], STUDY_LIBRARIES, 2.5)
