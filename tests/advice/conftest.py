import pytest

from quotacli.store.fitting import run_fit


@pytest.fixture
def without_figures(monkeypatch):
    """They take most of a run's time, and have tests of their own."""
    monkeypatch.setattr("quotacli.report.advise.bundle_files.render", lambda *_: b"<svg/>")


@pytest.fixture(autouse=True)
def _short_long_run(request, monkeypatch):
    if request.node.path.name != "test_long_run.py":
        monkeypatch.setattr("quotacli.evaluation.long_run.YEARS", 2)


@pytest.fixture(scope="session")
def _sampled():
    return {}


@pytest.fixture(autouse=True)
def _sample_each_fit_once(_sampled, monkeypatch):
    """Most of these tests advise on the same few rows."""

    def remembered(job, options, feedback):
        key = repr((job.model, job.hashes, options))
        if key not in _sampled:
            _sampled[key] = run_fit(job, options, feedback)
        return _sampled[key]

    monkeypatch.setattr("quotacli.store.fits.run_fit", remembered)
