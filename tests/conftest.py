import os
import pickle
import tempfile
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from hypothesis import HealthCheck, settings

from tests.formulas import every_formula_is_evaluated  # noqa: F401
from tests.warning_catalogue import every_warning_is_worded  # noqa: F401

settings.register_profile(
    "quick", max_examples=25, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

# No test may touch the user's own database or settings.
_scratch = tempfile.TemporaryDirectory(prefix="claymound-test-")
for name in [name for name in os.environ if name.startswith("CLAYMOUND_") and not name.startswith("CLAYMOUND_TEST_")]:
    del os.environ[name]
os.environ["CLAYMOUND_DATABASE_URL"] = f"sqlite:///{_scratch.name}/claymound.sqlite"


def _run_here(pool, work, library=None, abandoned=bool, seconds=None):
    try:
        result = _handed_over(work)(**{"library": library} if library else {})
    except Exception as error:
        raise _handed_over(error) from error
    return _handed_over(result)


def _handed_over(value):
    return pickle.loads(pickle.dumps(value))


@pytest.fixture(scope="session", autouse=True)
def real_pool_run():
    """Starting a process for each service would slow the suite, so heavy work is pickled both ways but runs here.

    tests/api/test_heavy_work.py, and every test of a real command, uses real processes.
    """
    from app.pool import Pool

    real, Pool.run = Pool.run, _run_here
    yield real
    Pool.run = real


@pytest.fixture(scope="session")
def client():
    from app.main import create_app

    with TestClient(create_app(), base_url="http://127.0.0.1") as client:
        yield client


@pytest.fixture(scope="session")
def reference_files():
    """Real climate records and laboratory files, which the project does not ship."""
    folder = Path(os.environ.get("CLAYMOUND_TEST_FILES", Path(__file__).parents[2] / "shared"))
    if not (folder / "climate").is_dir():
        pytest.skip("the real climate records and laboratory files are absent; set CLAYMOUND_TEST_FILES")
    return folder
