import os
import tempfile
from pathlib import Path

import pytest
from fastapi.testclient import TestClient
from hypothesis import HealthCheck, settings

settings.register_profile(
    "quick", max_examples=25, derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("quick")

# No test may touch the user's own database or settings.
_scratch = tempfile.TemporaryDirectory(prefix="claymound-test-")
for name in [name for name in os.environ if name.startswith("CLAYMOUND_") and not name.startswith("CLAYMOUND_TEST_")]:
    del os.environ[name]
os.environ["CLAYMOUND_DATABASE_URL"] = f"sqlite:///{_scratch.name}/claymound.sqlite"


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
