import pytest


@pytest.fixture
def no_trials(monkeypatch):
    """Saves the time of the other methods, the sensitivity and the remedies, which tests/study covers."""
    monkeypatch.setattr("app.study.calculation._try_alternatives", lambda *_: {})
