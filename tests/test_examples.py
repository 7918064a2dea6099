"""The client examples and the manual's request, against the real service."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from benchmarks.harness import service

ROOT = Path(__file__).parents[1]


@pytest.fixture(scope="module")
def output_of():
    with service() as (_, port):
        environment = os.environ | {"CLAYMOUND_URL": f"http://127.0.0.1:{port}", "NO_PROXY": "127.0.0.1"}
        yield lambda *command: subprocess.check_output(command, env=environment, text=True, timeout=60)


def test_the_httpx_client(output_of):
    assert re.search(r"passes: True rib depth: \d+\.0 in", output_of(sys.executable, ROOT / "examples/client.py"))


@pytest.mark.skipif(not shutil.which("curl"), reason="curl is not installed")
def test_the_curl_client(output_of):
    lookup, lab, design = map(json.loads, output_of("sh", ROOT / "examples/client.sh").splitlines())
    assert lookup["index"] == design["site"]["thornthwaite_index"]
    assert lab["samples"]
    assert design["passes"]


def test_the_apis_page_walks_the_chain(output_of):
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    code, shown = re.search(r"```python\n(.*?)```\s+```text\n(.*?)```", page, re.DOTALL).groups()
    code = code.replace('"http://127.0.0.1:8000/v1"', 'os.environ["CLAYMOUND_URL"] + "/v1"')
    assert output_of(sys.executable, "-c", f"import os\n{code}") == shown
