"""When a stored fit is reused, retried, marked as a draft or replaced."""

import io
from pathlib import Path

import h5netcdf
import h5py
import pytest
import xarray

from quotacli.engines import convergence
from quotacli.scenario.schema import Sampler
from support.cases import COUNTS, fit_of, study_of, write_case
from support.running import quotacli, table_of

HOPELESS = {"draws": 20, "retries": 1}


def stored():
    return sorted(Path("results/fits").glob("*.nc"))


def samples(*arguments):
    done = quotacli(*arguments)
    assert done.code == 0, done.err
    return "Fitting" in done.err


@pytest.mark.parametrize(
    ("change", "refits"),
    [
        ({"harvest": [3], "title": "Other"}, False),
        ({"areas": {"North": {"objective": 5, "regions": {"Jämtland": 1, "2": 2}}}}, False),
        ({"counts": COUNTS.replace(",", ";").replace(".", ",")}, False),
        ({"counts": COUNTS.replace("2020,2,11,6", "2020,2,11,9")}, False),
        ({"counts": COUNTS.replace("2019,2,12,7", "2019,2,12,9")}, True),
        ({"counts": COUNTS.replace("2020,2,11", "2020,2,12")}, True),
        ({"priors": {"growth_rate": {"mean": 1.15, "sd": 0.11}}}, True),
        ({"removals": "older-females"}, True),
        ({"simulated": True}, True),
    ],
)
def test_only_data_and_model_settings_make_a_fit_stale(change, refits):
    assert samples("forecast", write_case())
    assert samples("forecast", write_case(**change)) == refits
    assert len(stored()) == 1 + refits


def test_a_changed_stan_program_makes_a_fit_stale(monkeypatch):
    samples("forecast", write_case())
    monkeypatch.setattr("quotacli.store.fitting.stan_source", lambda _: "changed")
    assert samples("forecast")


def test_fit_follows_its_seed_and_forecast_takes_any():
    write_case()
    first = quotacli("fit", "--format", "csv").out
    assert not samples("fit")
    assert quotacli("fit", "--force", "--format", "csv").out == first
    assert quotacli("fit", "--seed", 7, "--format", "csv").out != first
    provenance = quotacli("forecast", "--format", "json").json["provenance"]["fits"]["population"]
    assert (provenance["seed"], provenance["engine"]) == (7, "embedded")


@pytest.mark.parametrize("command", ["fit", "forecast"])
@pytest.mark.parametrize(("settings", "flags", "code"), [({}, ["--quick"], 0), (HOPELESS, [], 3)])
def test_a_draft_is_marked_in_every_format(command, settings, flags, code):
    write_case(sampler=settings)
    runs = {
        name: quotacli(command, *flags, "--format", name)
        for name in ("table", "markdown", "latex", "csv", "json")
    }
    assert {run.code for run in runs.values()} == {code}
    assert all("DRAFT" in runs[name].out for name in ("table", "markdown", "latex"))
    assert runs["csv"].table["draft"].all() and runs["json"].json["draft"] is True
    assert table_of("forecast")["draft"].all() if code == 0 else quotacli("forecast").code == 3


def test_a_failing_fit_is_retried_a_bounded_number_of_times():
    done = quotacli("fit", write_case(sampler=HOPELESS), "--format", "json")
    assert done.code == 3 and done.err.count("Trying again") == 1
    assert "did not converge in 2 attempts" in done.err and "raise `draws`" in done.err
    assert done.json["provenance"]["fits"]["population"]["sampler"]["target_acceptance"] > 0.95
    assert samples("forecast", write_case())  # with other sampler settings, the failure is void


def test_chains_that_lack_only_draws_go_on_and_keep_those_that_they_have(monkeypatch):
    study = study_of()
    short = fit_of(study, sampler=Sampler(draws=200, retries=0))
    least = min(short.convergence.ess_bulk, short.convergence.ess_tail)
    monkeypatch.setattr(convergence, "SMALLEST_ESS", 1.2 * least)
    longer = fit_of(study, sampler=Sampler(draws=200))
    assert longer.convergence.passed and longer.provenance["attempts"] == 1
    assert longer.size == 4 * longer.provenance["sampler"]["draws"] > short.size
    first, more = (fit.posterior["state"].values for fit in (short, longer))
    assert (more[:, :200] == first).all() and (more[:, 200:400] != first).any()


def test_a_retry_rescues_a_fit_that_diverges():
    sampler = {"target_acceptance": 0.05, "retries": 4}
    row = table_of("fit", write_case(sampler=sampler), "--table", "convergence").iloc[0]
    assert row["attempts"] > 1 and row["passed"] and row["divergences"] == 0


def test_a_draft_never_replaces_a_fit_that_passed():
    samples("fit", write_case())
    samples("fit", "--quick")
    assert len(stored()) == 2 and not table_of("forecast")["draft"].any()


def flip_a_bit(content):
    with h5py.File(io.BytesIO(content)) as file:
        at = file["posterior/expected_count"].id.get_offset() + 1000
    return content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]


@pytest.mark.parametrize("damage", [lambda whole: whole[:5000], lambda whole: b"", flip_a_bit])
def test_a_damaged_fit_is_named_and_refitted(damage):
    before = quotacli("forecast", write_case()).out
    (path,) = stored()
    path.write_bytes(damage(path.read_bytes()))
    done = quotacli("forecast")
    assert f"{path.name} is damaged" in done.err and done.out == before


def test_a_fit_from_a_later_release_is_left_alone():
    samples("fit", write_case())
    with h5netcdf.File(stored()[0], "a") as file:
        file.attrs["format_version"] = 99
    content = stored()[0].read_bytes()
    done = quotacli("forecast")
    assert done.code == 1 and "Upgrade" in done.err and stored()[0].read_bytes() == content


def test_a_fit_has_the_layout_that_arviz_opens():
    samples("fit", write_case())
    with xarray.open_datatree(stored()[0]) as tree:
        counts = tree["posterior"]["expected_count"]
        assert counts.dims == ("chain", "draw", "year", "region")
        assert counts.sel(year=2020, region="Jämtland").mean() == pytest.approx(25, abs=3)
        assert tree["sample_stats"]["diverging"].dtype == bool
        assert tree.attrs["format_version"] == 1
