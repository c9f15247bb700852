"""Which engine is asked for, and what happens when CmdStan fails."""

import inspect
import pickle
from pathlib import Path

import pytest
import typer

from quotacli import api
from quotacli.cli.main import app
from quotacli.common.errors import InputError, QuotacliError
from quotacli.common.feedback import Feedback
from quotacli.engines.cmdstan import CmdStanEngine
from quotacli.engines.cmdstan_home import supported_installation
from quotacli.engines.cmdstan_programs import CachedProgram
from quotacli.engines.embedded import EmbeddedEngine
from quotacli.store.fitting import FitOptions, run_fit
from support.cases import advice_case, study_of, write_case
from support.fake_cmdstan import compilations, fake_cmdstan, script
from support.running import quotacli, refusal

NO_CMDSTAN = "holds no CmdStan"


class Heard(Feedback):
    def __init__(self):
        self.said, self.warned = [], []

    def say(self, message):
        self.said.append(message)

    def warn(self, message):
        self.warned.append(message)


def quick_fit(*flags):
    return quotacli("fit", "--quick", "--force", "--format", "json", *flags)


def engine_of(done):
    return done.json["provenance"]["fits"]["population"]["engine"]


@pytest.mark.parametrize(
    ("flag", "variable", "key", "asks_for_cmdstan"),
    [
        (None, "", "CmdStan", True),
        (None, "embedded", "cmdstan", False),
        (None, "auto", "cmdstan", False),
        (None, "CMDSTAN", "embedded", True),
        ("auto", "cmdstan", "cmdstan", False),
        ("cmdstan", "embedded", "embedded", True),
    ],
)
def test_flag_then_variable_then_scenario(monkeypatch, flag, variable, key, asks_for_cmdstan):
    write_case(engine=key)
    monkeypatch.setenv("QUOTACLI_ENGINE", variable)
    done = quick_fit(*["--engine", flag] * bool(flag))
    assert (done.code, NO_CMDSTAN in done.err) == (int(asks_for_cmdstan), asks_for_cmdstan)


@pytest.mark.parametrize(
    "command",
    [
        "forecast",
        "advise",
        "diagnose",
        "sensitivity",
        "hindcast --from 2020",
        "evaluate",
        "simulate",
    ],
)
def test_every_command_that_fits_obeys_the_scenario(monkeypatch, command):
    monkeypatch.setenv("QUOTACLI_CORES", "1")
    advice_case(engine="cmdstan")
    done = quotacli(*command.split())
    assert done.code == 1 and NO_CMDSTAN in done.err


@pytest.mark.parametrize("command", ["policy", "predation"])
def test_the_bundled_scenarios_obey_the_variable(monkeypatch, command):
    monkeypatch.setenv("QUOTACLI_ENGINE", "cmdstan")
    done = quotacli(command)
    assert done.code == 1 and NO_CMDSTAN in done.err


def test_no_default_hides_the_variable():
    for name, command in typer.main.get_command(app).commands.items():
        if any(each.name == "engine" for each in command.params):
            assert command.make_context(name, [], resilient_parsing=True).params["engine"] is None
    for name in set(api.__all__) - {"fit"}:
        if inspect.isfunction(function := getattr(api, name)):
            engine = inspect.signature(function).parameters.get("engine")
            assert engine is None or engine.default is None, name


def test_the_released_fit_tells_a_stated_auto_from_its_default(monkeypatch):
    study = api.load(write_case(engine="cmdstan"))
    with pytest.raises(QuotacliError, match=NO_CMDSTAN):
        api.fit(study, "results")
    assert api.fit(study, "results", engine="auto").provenance["engine"] == "embedded"
    with pytest.raises(InputError, match="jags"):
        api.fit(study, "results", engine="jags")


def test_an_unknown_engine_is_refused_where_it_stands(monkeypatch):
    assert "quotacli.yaml" in refusal("fit", write_case(engine="jags"))
    monkeypatch.setenv("QUOTACLI_ENGINE", "jags")
    assert "$QUOTACLI_ENGINE" in refusal("fit", write_case())


def test_auto_falls_back_to_the_very_fit_of_the_embedded_engine(fake):
    write_case()
    script(fake / "compiler", "exit 1")
    done = quick_fit()
    assert (done.code, engine_of(done)) == (0, "embedded")
    assert "Warning: CmdStan 2.40.0" in done.err and "smallest program" in done.err
    assert done.json["tables"] == quick_fit("--engine", "embedded").json["tables"]
    refused = quick_fit("--engine", "cmdstan")
    assert refused.code == 1 and "smallest program" in refused.err
    assert "--engine embedded" in refused.err


def test_a_pair_that_does_not_fit_is_warned_of(monkeypatch, cmdstanpy_version):
    write_case()
    cmdstanpy_version("2.0.0")
    monkeypatch.setenv("CMDSTAN", str(fake_cmdstan("old", "2.35.0")))
    done = quick_fit()
    assert engine_of(done) == "embedded" and "Warning: CmdStan 2.35.0" in done.err
    assert "cmdstanpy<2" in done.err and quick_fit("--engine", "cmdstan").code == 1
    assert "Warning" not in quick_fit("--engine", "embedded").err


def test_draws_that_fail_the_twin_are_dropped_for_the_other_engines(fake, monkeypatch):
    def spoiled(_, *arguments):
        draws = EmbeddedEngine().sample(*arguments)
        draws.statistics["lp"][0] += 1
        return draws

    write_case()
    monkeypatch.setattr(CmdStanEngine, "sample", spoiled)
    refused = quick_fit("--engine", "cmdstan")
    assert refused.code == 1 and not list(Path("results").rglob("*.nc"))
    done = quick_fit()
    assert engine_of(done) == "embedded" and "Warning: CmdStan" in done.err


def test_a_run_gives_cmdstan_up_once_and_tells_its_other_processes(fake):
    (fake / "main.o").write_text("")
    job, options, heard = study_of().population.job(), FitOptions(quick=True), Heard()
    options.prepare(job, heard)
    fit = run_fit(job, pickle.loads(pickle.dumps(options)), heard)
    assert fit.provenance["engine"] == "embedded" and len(heard.said) == len(heard.warned) == 1


def test_a_cache_that_cannot_be_written_is_no_obstacle_to_auto(fake, monkeypatch):
    write_case()
    monkeypatch.setenv("QUOTACLI_CACHE", "counts.csv/cache")
    done = quick_fit()
    assert engine_of(done) == "embedded" and "QUOTACLI_CACHE" in done.err


def test_without_stanli_no_message_recommends_it(fake, without_stanli, monkeypatch):
    write_case()
    script(fake / "compiler", "exit 1")
    done = quick_fit()
    assert done.code == 1 and "smallest program" in done.err and "embedded" not in done.err
    monkeypatch.setenv("CMDSTAN", "nowhere")
    done = quick_fit()
    assert done.code == 1 and "quotacli setup" in done.err and "not installed" in done.err


def test_a_program_is_compiled_once_and_again_when_damaged(fake):
    heard, installation = Heard(), supported_installation()
    engine = CmdStanEngine(installation, heard)
    executable = CachedProgram(installation, "quota.stan").executable
    engine.prepare("quota.stan")
    engine.prepare("quota.stan")
    [notice] = heard.said
    assert "a minute or two" in notice and "--engine embedded" in notice
    executable.write_bytes(executable.read_bytes().replace(b"MEAN, 1", b"MEAN, 2"))
    engine.prepare("quota.stan")
    executable.chmod(0o644)
    engine.prepare("quota.stan")
    assert compilations(fake) == 3 and all("is damaged" in each for each in heard.said[1:])
