import pytest

from tests.helpers import answered
from tests.store.services import DATABASES, new_team, scratch_database, serving


@pytest.fixture(scope="session", params=DATABASES)
def service(request):
    with scratch_database(request.param) as url, serving(url) as client:
        yield client


@pytest.fixture
def firm(service):
    return new_team(service)


@pytest.fixture
def project(firm):
    """A new project's path."""
    return f"/v1/projects/{answered(firm.post('/v1/projects', json={'name': 'Oak Hollow'}))['id']}"
