import pytest


@pytest.fixture
def without_figures(monkeypatch):
    """They take most of a run's time, and have tests of their own."""
    monkeypatch.setattr("quotacli.report.advise.bundle_files.render", lambda *_: b"<svg/>")
