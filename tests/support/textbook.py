"""The models as their equations state them, in SciPy, sharing no code with the product.

Each returns the free quantities in their natural coordinates, and their joint log density. A
state's coordinate is its shock: its logarithm less that of its median.
"""

import numpy as np
from scipy import stats


def _log_prior(prior, value):
    a, b = prior.arguments
    return {
        "uniform": lambda: stats.uniform(a, b - a),
        "beta": lambda: stats.beta(a, b),
        "gamma": lambda: stats.gamma(a, scale=1 / b),
        "normal": lambda: stats.norm(a, b),
        "lognormal": lambda: stats.lognorm(b, scale=np.exp(a)),
    }[prior.family]().logpdf(value)


class _Joint:
    """Densities are put off: the Jacobian needs the coordinates alone, many times over."""

    def __init__(self, scenario, values):
        self.coordinates, self.terms = [], []
        for name, priors in scenario.priors.items():
            if name != "initial_age_structure":
                for prior, value in zip(priors, np.atleast_1d(values[name]), strict=True):
                    if not prior.is_fixed:
                        self.free(value, _log_prior, prior, value)

    def free(self, value, density, *arguments):
        self.coordinates.extend(np.atleast_1d(value))
        self.given(density, *arguments)

    def given(self, density, *arguments):
        self.terms.append((density, arguments))

    def normal(self, value, sd):
        self.free(value, stats.norm.logpdf, value, 0, sd)

    def log_density(self):
        return sum(np.sum(density(*arguments)) for density, arguments in self.terms)


def _floor(x):
    return np.logaddexp(0, 5 * x) / 5 + 0.001


def _poisson(count, mean):
    return count * np.log(mean) - mean


def _limit(frame):
    return min(frame.loc[frame["count"] > 0, "count"].min(), 1) / 2


class _Rows:
    """The rows by (region, year), from each region's first count on."""

    def __init__(self, scenario, frame, first_count_has_error):
        self.file, self.limit, self.of, self.area = scenario.file, _limit(frame), {}, {}
        for area, unit in enumerate(scenario.areas):
            self.area |= dict.fromkeys(unit.regions, area)
        for row in frame.sort_values("year").itertuples():
            if not np.isnan(row.count) or (row.region, row.year - 1) in self.of:
                self.of[row.region, row.year] = row
        has_errors = any(row.count >= 0 and _se(row) > 0 for row in self.of.values())
        self.first_count_has_error = first_count_has_error or has_errors
        self.after_hunt = self.file.count_timing == "after-hunt"

    def __iter__(self):
        """Year by year: the region, its area, its row, and the row before if there is one."""
        for (region, year), row in self.of.items():
            yield region, self.area[region], row, self.of.get((region, year - 1))

    def start(self, row):
        """The median of the first expected count, and its SD if that count is observed."""
        if row.count == 0:
            return 2 * self.limit, 1
        return row.count, 3 if self.first_count_has_error else None

    def observe(self, joint, values, row, mean):
        if not np.isnan(row.count):
            joint.given(_observation, self.file.observation, values, row, mean, self.limit)


def _se(row):
    return getattr(row, "count_se", np.nan)


def _hunted(n, row):
    older = _floor(n[1:].sum() - row.harvest_older_females) * n[1:] / n[1:].sum()
    return np.array([_floor(n[0] - row.harvest_young_females), *older])


def age_structured(scenario, frame, values, shocks, groups, expected):
    """Andrén et al. (2020), eqs. 1-6. The last three are by (region, year).

    The shocks are the coordinates, and must give the `expected` counts.
    """
    joint = _Joint(scenario, values)
    rows = _Rows(scenario, frame, scenario.file.observation != "poisson")
    (structure,), shares = scenario.priors["initial_age_structure"], values["initial_age_structure"]
    if not structure.is_fixed:
        joint.free(shares[:2], stats.dirichlet.logpdf, shares, structure.arguments)
    phi1, phi2, yearly, females = values["survival_subadult"], values["survival_adult"], {}, {}
    for region, area, row, before in rows:
        r1, r2 = values["recruitment_young"][area], values["recruitment_adult"][area]
        rho = values["extra_mortality"][area]
        spring, adult = phi2**0.25 - rho * phi2**0.125, phi2 - rho * phi2**0.5
        matrix = np.array(
            [[0, r1 * spring, r2 * spring], [phi1 - rho * phi1**0.5, 0, 0], [0, adult, adult]]
        )
        key = region, row.year
        f = yearly.setdefault((area, row.year), groups[key])
        if before is None:
            median, sd = rows.start(row)
            shock = np.log(expected[key] / median) if sd else 0
            n = shares * median * np.exp(shock) / f
            if sd:
                joint.normal(shock, sd)
        else:
            was = females[region]
            joint.normal(shocks[key], values["process_sd"])
            if rows.after_hunt:
                n = _hunted(matrix @ was * np.exp(shocks[key]), row)
            else:
                n = matrix @ _hunted(was, before) * np.exp(shocks[key])
        females[region] = n
        assert abs(f * n.sum() / expected[key] - 1) < 1e-9
        if before or sd:
            rows.observe(joint, values, row, f * n.sum())
    for (area, _), f in yearly.items():
        mean, sd = values["groups_per_female"][area], values["groups_per_female_sd"][area]
        alpha = (mean**2 - mean**3 - mean * sd**2) / sd**2
        joint.free(f, stats.beta.logpdf, f, alpha, alpha * (1 - mean) / mean)
    return joint


def count(scenario, frame, values, shocks, year_effects, expected, changes, fortunes):
    """`year_effects` is by year, and the rest by (region, year).

    `changes` are of log capacity, and `fortunes` are what growth drift adds to log growth.
    """
    joint, file = _Joint(scenario, values), scenario.file
    rows = _Rows(scenario, frame, "capacity" in values)
    for effect in year_effects.values():
        joint.normal(effect, values["year_sd"])
    for (region, year), fortune in fortunes.items():
        joint.normal(fortune - 0.9 * fortunes.get((region, year - 1), 0), values["growth_drift"])
    if fortunes:
        last = [fortunes[region, max(fortunes)[1]] for region in scenario.regions]
        assert np.allclose(values["last_growth_factor"], np.exp(last))
    strength, moving = values.get("density_dependence", 0), values.get("dispersal", 0)
    sizes, growth, animals, drift = {}, {}, {}, dict.fromkeys(scenario.regions, 0)
    for column, region in enumerate(scenario.regions):
        area, counts = rows.area[region], [r.count for r in rows.of.values() if r.region == region]
        sizes[region] = (np.nanmean(counts) or rows.limit) / values["count_per_animal"][area]
        growth[region] = values["growth_rate"][area]
        if "growth_rate_sd" in values:
            own = values["regional_growth_rate"][column]
            joint.normal(np.log(own / growth[region]), values["growth_rate_sd"])
            growth[region] = own
        if "capacity" in values:
            own = values["regional_capacity"][column]
            sizes[region] = own / values["count_per_animal"][area]
        if "capacity_sd" in values:
            joint.normal(np.log(own / values["capacity"][area]), values["capacity_sd"])
    for region, area, row, before in rows:
        key, is_new = (region, row.year), file.method_change and row.year >= file.method_change
        seen = values["count_per_animal"][area] * (values["method_effect"] if is_new else 1)
        if "capacity_drift" in values:
            joint.normal(changes[key], values["capacity_drift"])
            drift[region] = values.get("capacity_persistence", 1) * drift[region] + changes[key]
        if before is None:
            median, sd = rows.start(row)
            joint.normal(shocks[key], sd or values["process_sd"])
            n = median / seen * np.exp(shocks[key])
        else:
            hunt = row if rows.after_hunt else before
            shot = hunt.harvest if file.removals == "all" else hunt.harvest_older_females
            linked = [r for r in sizes if {(r, before.year), (r, row.year)} <= set(rows.of)]
            movers = moving * sum(animals[r, before.year] for r in linked)
            arriving = movers * sizes[region] / sum(sizes[r] for r in linked)
            n = (1 - moving) * animals[region, before.year] + arriving
            n = n if rows.after_hunt else _floor(n - shot)
            if "capacity" in values:
                capacity = sizes[region] * np.exp(drift[region])
                n = growth[region] * n / (1 + (growth[region] - 1) * n / capacity)
            else:
                n = growth[region] * n / (1 + strength * (n / sizes[region] - 1))
            joint.normal(shocks[key], values["process_sd"])
            n *= np.exp(year_effects.get(row.year, 0) + fortunes.get(key, 0) + shocks[key])
            n = _floor(n - shot) if rows.after_hunt else n
        animals[key] = n
        assert abs(seen * n / expected[key] - 1) < 1e-9
        if before or sd:
            rows.observe(joint, values, row, seen * n)
    if "capacity_drift" in values:
        last = values["regional_capacity"] * np.exp(list(drift.values()))
        assert np.allclose(values["last_capacity"], last)
    return joint


def _observation(kind, values, row, mean, limit):
    if kind == "poisson":
        return _poisson(row.count, mean)
    count, se = max(row.count, limit), _se(row)
    if kind == "lognormal":
        sd = np.sqrt(np.log(1 + (se / count) ** 2)) if se > 0 else values["observation_sd"]
        distribution = stats.lognorm(sd, scale=mean)
        return distribution.logpdf(row.count) if row.count else distribution.logcdf(limit)
    dispersion = se**2 / count if se > 0 else values["dispersion"]
    distribution = stats.norm(mean, np.sqrt(mean * dispersion))
    return distribution.logpdf(row.count) if row.count else distribution.logcdf(0)


def log_density_on_sampler_scale(joint_at, point, step=1e-6):
    """With the Jacobian by finite differences, so no analytic one is taken on trust."""
    jacobian = [
        np.subtract(joint_at(point + nudge).coordinates, joint_at(point - nudge).coordinates)
        for nudge in np.eye(len(point)) * step
    ]
    return joint_at(point).log_density() + np.linalg.slogdet(np.array(jacobian) / (2 * step))[1]
