"""A fit as one NetCDF file, in the layout that ArviZ opens. See docs/stored-results.md."""

import hashlib
import io
import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import h5netcdf
import h5py
import numpy as np

from quotacli.common.errors import QuotacliError
from quotacli.store.fit import Fit, Variable, assess
from quotacli.store.observations import Observations

FORMAT_VERSION = 1
_MIXING = ("r_hat", "ess_bulk", "ess_tail")
_SAMPLE = ("chain", "draw")


class DamagedFitError(QuotacliError):
    pass


def _checksum(fit: Fit) -> str:
    """A checksum of all that is read back: HDF5 would not notice a flipped bit in the draws."""
    digest = hashlib.sha256(json.dumps([fit.provenance, fit.coordinates], sort_keys=True).encode())
    arrays = [fit.statistics[name] for name in sorted(fit.statistics)]
    for name in sorted(fit.posterior):
        arrays += [fit.posterior[name].values, *(fit.mixing[name][key] for key in _MIXING)]
    for array in arrays:
        digest.update(np.ascontiguousarray(array, dtype="<f8").data)
    return digest.hexdigest()


class _Group:
    """NetCDF-4 in HDF5's own terms. Writing through h5netcdf takes several times as long."""

    def __init__(self, file: Any, name: str, labels: Mapping[str, Any]) -> None:
        self.group, self.labels = file.create_group(name, track_order=True), labels

    def add(
        self, name: str, dimensions: tuple[str, ...], values: Any = None, **storage: Any
    ) -> Any:
        for each in dimensions:
            if each not in self.group:
                self.group.create_dataset(each, data=_array(self.labels[each])).make_scale(each)
        shape = [len(self.labels[each]) for each in dimensions]
        stored = self.group.create_dataset(name, shape, data=values, **storage)
        for axis, each in enumerate(dimensions):
            stored.dims[axis].attach_scale(self.group[each])
        return stored


def _array(labels: Any) -> Any:
    return np.array(labels, dtype=h5py.string_dtype() if isinstance(labels[0], str) else "i8")


def _write_draws(file: Any, fit: Fit, labels: Mapping[str, Any]) -> None:
    posterior, statistics, mixing = (
        _Group(file, name, labels) for name in ("posterior", "sample_stats", "mixing")
    )
    for name, variable in fit.posterior.items():
        posterior.add(name, (*_SAMPLE, *variable.dimensions), variable.values)
        mixed = np.array([fit.mixing[name][key] for key in _MIXING])
        mixing.add(name, ("statistic", *variable.dimensions), mixed)
    for name, values in fit.statistics.items():
        if name == "diverging":
            statistics.add(name, _SAMPLE, values.astype("i1")).attrs["dtype"] = "bool"
        else:
            statistics.add(name, _SAMPLE, values)


def _write_observations(file: Any, fit: Fit, observed: Observations) -> None:
    """Only other programs read these, so HDF5's own checksums guard them, and not ours."""
    chains, draws = fit.statistics["lp"].shape
    size, axis = len(observed.values), ("observation",)
    labels = {"chain": range(chains), "draw": range(draws), "observation": range(size)}

    def variable(name: str, leading: tuple[str, ...], dtype: str, chunks: tuple[int, ...]) -> Any:
        group = _Group(file, name, labels)
        stored = group.add(
            observed.name, leading + axis, dtype=dtype, chunks=chunks, fletcher32=True
        )
        for label, values in observed.labels.items():
            group.add(label, axis, _array(values))
        stored.attrs["coordinates"] = " ".join(observed.labels)
        return stored

    variable("observed_data", (), "f8", (size,))[:] = observed.values
    densities, replicates = (
        variable(name, _SAMPLE, "f4", (1, draws, size))
        for name in ("log_likelihood", "posterior_predictive")
    )
    # A chain at a time, to spare memory.
    for chain, rng in enumerate(np.random.default_rng(fit.provenance["seed"]).spawn(chains)):
        posterior = {name: each.values[chain] for name, each in fit.posterior.items()}
        densities[chain] = observed.log_likelihood(posterior).astype("f4")
        replicates[chain] = observed.replicate(posterior, rng).astype("f4")


def fit_bytes(fit: Fit, observations: Callable[[], Observations] | None = None) -> bytes:
    chains, draws = fit.statistics["lp"].shape
    labels = {"chain": range(chains), "draw": range(draws), "statistic": _MIXING, **fit.coordinates}
    # In memory first: HDF5 does not survive a full disk gracefully.
    buffer = io.BytesIO()
    with h5py.File(buffer, "w", track_order=True) as file:
        file.attrs["format_version"] = FORMAT_VERSION
        file.attrs["provenance"] = json.dumps(fit.provenance)
        file.attrs["coordinates_json"] = json.dumps(fit.coordinates)
        file.attrs["draft"] = int(fit.is_draft)
        file.attrs["checksum"] = _checksum(fit)
        _write_draws(file, fit, labels)
        if observations and (observed := observations()).values.size:
            _write_observations(file, fit, observed)
    return buffer.getvalue()


def for_arviz(fit: Fit) -> Any:
    """With the groups of observations, as long as the fit's file is there and is still this fit."""
    try:
        import xarray
    except ImportError:
        raise QuotacliError("ArviZ is not installed. Run `pip install arviz`.") from None
    content = None
    with suppress(QuotacliError):
        if fit.file and _checksum(read_fit(fit.file)) == _checksum(fit):
            content = fit.file.read_bytes()
    with xarray.open_datatree(io.BytesIO(content or fit_bytes(fit)), engine="h5netcdf") as opened:
        tree = opened.load()
    with suppress(ImportError):
        import arviz

        if arviz.__version__.startswith("0."):
            return arviz.InferenceData.from_datatree(tree)
    return tree


def read_fit(path: Path) -> Fit:
    """Open a stored fit, checking that it is whole. The groups of observations stay on disk."""
    try:
        with path.open("rb") as stream, h5netcdf.File(stream, "r") as file:
            version = int(file.attrs["format_version"])
            if version <= FORMAT_VERSION:
                fit = _read_version_1(file)
                if _checksum(fit) != file.attrs["checksum"]:
                    raise ValueError("its checksum differs")
                return replace(fit, file=path.absolute())
    except Exception as error:  # damage can surface as anything
        raise DamagedFitError(f"The stored fit {path} is damaged ({error}).") from None
    raise QuotacliError(
        f"The stored fit {path} has format {version}, from a later quotacli. "
        "Upgrade quotacli, or choose another folder with --out."
    )


def _read_version_1(file: Any) -> Fit:
    def variables(group: str) -> dict[str, Any]:
        found = file[group].variables
        return {name: found[name] for name in found if name not in file[group].dimensions}

    posterior = {
        name: Variable(stored.dimensions[2:], stored[...])
        for name, stored in variables("posterior").items()
    }
    statistics = {
        name: stored[...].astype(float) for name, stored in variables("sample_stats").items()
    }
    mixing = {
        name: dict(zip(_MIXING, map(np.asarray, stored[...]), strict=True))
        for name, stored in variables("mixing").items()
    }
    coordinates = json.loads(file.attrs["coordinates_json"])
    convergence = assess(posterior, coordinates, mixing, statistics)
    provenance = json.loads(file.attrs["provenance"])
    return Fit(posterior, coordinates, statistics, mixing, convergence, provenance)
