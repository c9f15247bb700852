"""Scenario files as typed, and their mistakes."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quotacli.common.errors import InputError
from quotacli.population.distributions import mean_and_sd
from quotacli.population.registry import load_scenario
from quotacli.scenario.priors import UNBOUNDED, Prior, within_range
from support.cases import write_case

TEXT = """\
version: 1
title: Lodjur i Jämtland
model: count
data:
  counts: {path: counts.csv}
priors:
  growth_rate: &vague {uniform: [1e-3, 010]}
  count_per_animal: 1
  process_sd: *vague
areas:
  NO:
    objective: [5, 9]
    regions: {010: 3, on: null, 1e3: [1, 2], 2016-01-01: ~}
"""


def load(content):
    Path("s.yaml").write_bytes(content.encode() if isinstance(content, str) else content)
    return load_scenario(Path("s.yaml"))


def mistakes(content):
    with pytest.raises(InputError) as caught:
        load(content)
    return str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_names_stay_text_and_numbers_are_decimal(encoding, line_end):
    scenario = load(TEXT.replace("\n", line_end).encode(encoding))
    assert scenario.title == "Lodjur i Jämtland" and scenario.areas[0].name == "NO"
    assert scenario.regions == ("010", "on", "1e3", "2016-01-01")
    assert scenario.priors["process_sd"][0].arguments == (0.001, 10)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("title:", "titel:", 'line 2: titel: is not a known key. Did you mean "title"?'),
        (
            "    objective",
            "    objectiv",
            'line 12: areas.NO.objectiv: is not a known key. Did you mean "objective"?',
        ),
        (
            "model: count",
            "model: count\nmodel: count",
            'line 4: the key "model" is a duplicate of line 3',
        ),
        (
            "model: count",
            "model: cuont",
            "line 3: model: found \"cuont\". Write a value that is 'age-structured' or 'count'",
        ),
        ("version: 1", "version: 3", "line 1: version: this quotacli reads versions 1 to 2"),
        ("[5, 9]", "[9, 5]", "line 12: areas.NO.objective: [9, 5] is inverted. Write [5, 9]."),
        ("[5, 9]", "-5", "-5 is negative"),
        ("[5, 9]", "nan", "line 12"),
        ("[5, 9]", "[5, 9", "is not valid YAML"),
        ("  process_sd: *vague\n", "", "line 6: priors.process_sd: is missing"),
        ("*vague", "{mean: 0.2, sd: 1e-200}", "line 9: priors.process_sd: `sd` must be at least"),
        (
            "areas:",
            "harvest_composition: {older_females: {mean: 0.3, sd: 1e-200}}\nareas:",
            "line 10: harvest_composition.older_females.sd: 1e-200 is too small",
        ),
        ("*vague", "*other", "line 9: the alias *other is not defined"),
        (
            "count_per_animal: 1",
            "count_per_animal: 0",
            "line 8: priors.count_per_animal: 0 is impossible",
        ),
        ("areas:", "areas:\n  SE: {regions: [ON]}", 'region "on" is also in area "SE"'),
        (
            "areas:",
            "groups: {All: {regions: [onn]}}\nareas:",
            'line 10: groups.All.regions: region "onn" is not in any area. Did you mean "on"?',
        ),
        ("areas:", "harvest: [{of: 3}]\nareas:", 'line 10: harvest: region "of"'),
        ("    objective", "    priors: {process_sd: 1}\n    objective", "is shared by all areas"),
        ("counts.csv", "counts.csv, url: 'https://example.org/a'", "needs the file's `sha256`"),
        ("NO:", '"\\e[31m":', "cannot be a name"),
    ],
)
def test_a_mistake_has_its_line_and_remedy(old, new, message):
    assert old in TEXT
    assert message in mistakes(TEXT.replace(old, new))


def test_mistakes_of_form_come_together():
    text = TEXT.replace("title:", "titel:").replace("[5, 9]", "[5, x]") + "version: 1\n"
    assert len(mistakes(text).splitlines()) == 3


@pytest.mark.parametrize(
    ("priors", "message"),
    [
        ({"survival_adult": {"mean": 0.9, "sd": 0.4}}, "Write one below 0.3"),
        ({"survival_adult": {"mean": 96, "sd": 4}}, "between 0 and 1"),
        ({"survival_adult": {"uniform": [0, 2]}}, "impossible values"),
        ({"survival_adult": {"normal": [9, 1]}}, "impossible values"),
        ({"survival_adult": {"beta": [0, 2]}}, "positive"),
        ({"survival_adult": {"beta": [2]}}, "[shape1, shape2]"),
        ({"survival_adult": {"betta": [2, 2]}}, 'Did you mean "beta"?'),
        ({"survival_adlut": 0.9}, 'Did you mean "survival_adult"?'),
        (
            {"survival_adult": 0.2, "extra_mortality": 0.5},
            "impossible together with `extra_mortality`",
        ),
        ({"groups_per_female_sd": 0.6}, "impossible together with `groups_per_female_sd`"),
        ({"initial_age_structure": [0.5, 0.5, 0.5]}, "add up to 1"),
        ({"process_sd": {"uniform": [4, 0]}}, "low is not below high"),
        ({"groups_per_female_sd": 1e-9}, "too small to compute with"),
    ],
)
def test_impossible_priors(priors, message):
    assert message in mistakes(write_case(model="age-structured", priors=priors).read_bytes())


@pytest.mark.parametrize(
    "changes",
    [
        {"model": "age-structured", "priors": {"dispersion": 0.5}},
        {"model": "age-structured", "removals": "all"},
        {"model": "age-structured", "method_change": 2017},
        {"model": "age-structured", "priors": {"growth_rate": 1.1}},
        {"priors": {"observation_sd": 0.1}},
        {"priors": {"method_effect": 0.9}},
        {"harvest_composition": {"older_females": 0.3}},
        {"data": {"counts": {"columns": {"count_se": "se"}}}},
    ],
    ids=str,
)
def test_a_key_that_the_model_would_ignore(changes):
    assert "would be ignored" in mistakes(write_case(**changes).read_bytes())


LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))


@pytest.mark.parametrize(
    "text",
    [
        TEXT + "#" * 1_000_000,
        "a: " + "[" * 5000,
        LAUGHS,
        "a: &a x\nb: [" + "*a," * 1001 + "]",
        TEXT + f"  Many: {{regions: {list(range(11, 600))}}}",
        TEXT + f"harvest: {list(range(201))}",
    ],
    ids=["bytes", "depth", "laughs", "aliases", "regions", "candidates"],
)
def test_limits(text):
    assert "limit of" in mistakes(text)


@given(st.floats(0.05, 0.95), st.floats(0.02, 0.6), st.sampled_from([1, UNBOUNDED]))
def test_a_mean_and_sd_are_matched(mean, relative_sd, high):
    sd = relative_sd * min(mean, 1 - mean)
    prior = within_range(Prior("moments", (mean, sd)), high)
    assert prior.family == ("beta" if high == 1 else "gamma")
    assert mean_and_sd(prior) == pytest.approx((mean, sd), rel=0.002)


@given(
    st.integers(0, len(TEXT)), st.integers(0, 12), st.text("[]{}:,-&*#!|>'\"%? \n\tx0é", max_size=5)
)
def test_no_slip_of_the_keyboard_crashes_the_loader(tmp_path_factory, at, cut, typed):
    path = tmp_path_factory.getbasetemp() / "slip.yaml"
    path.write_text(TEXT[:at] + typed + TEXT[at + cut :], encoding="utf-8")
    try:
        assert load_scenario(path).regions
    except InputError as error:
        assert str(error).startswith("slip.yaml, line")
