"""A model that is one package, one Stan file and one line of registration serves every command."""

import numpy as np
import pytest
from scipy import optimize

from quotacli import api
from quotacli.population.registry import MODELS
from support.cases import LYNX_PRIORS, write_case
from support.ricker import Ricker

COUNTS = np.array([600, 660, 700, 770, 790, 850, 860, 900])
PRIORS = {
    "rate": {"normal": [0.4, 0.2]},
    "capacity": 2000,
    "process_sd": 0.03,
    "observation_sd": 0.001,
}


def test_it_goes_through_fit_advise_hindcast_and_evaluate(monkeypatch):
    monkeypatch.setitem(MODELS, "ricker", Ricker())
    rows = "".join(f"{year},{count},100\n" for year, count in enumerate(COUNTS, 2013))
    path = write_case(
        counts="year,count,harvest\n" + rows,
        model="ricker",
        version=2,
        observation="lognormal",
        decision="next-hunt",
        priors=dict.fromkeys(LYNX_PRIORS) | PRIORS,
        areas={"All": {"objective": [600, 1000]}},
        advice={"max_risk": 0.1},
    )

    left = COUNTS[:-1] - 100
    free, growth = (1 - left / 2000) / 0.03, np.log(COUNTS[1:] / left) / 0.03
    rate = (free @ growth + 0.4 / 0.2**2) / (free @ free + 1 / 0.2**2)
    fitted = api.run_fit(path).table.set_index("parameter")
    assert fitted.at["rate", "mean"] == pytest.approx(rate, abs=0.002)

    def surplus(count):
        return count - optimize.brentq(
            lambda u: u * np.exp(rate * (1 - u / 2000)) - count, 1, count
        )

    advice = api.advise(path)
    assert advice.table["sustainable_harvest"].iloc[0] == pytest.approx(surplus(900), rel=0.02)
    assert (advice.folder / "report.html").exists()

    hindcast = api.hindcast(path, first=2019)
    last = hindcast.table.query("horizon == 1 and year == 2020 and model == 'quotacli'").iloc[0]
    assert last["median"] == pytest.approx(760 * np.exp(rate * (1 - 760 / 2000)), rel=0.01)
    assert len(hindcast.tables["replay"]) == 4

    trial = api.evaluate(path, rule=["advice", "forecast"], paths=300, tradeoff=False)
    steady, largest = trial.table.query("managed").itertuples()
    assert steady.final_median == pytest.approx(800, rel=0.01)
    assert steady.mean_harvest == pytest.approx(surplus(800), rel=0.05)
    assert largest.p_below == pytest.approx(0.1, abs=0.02)
