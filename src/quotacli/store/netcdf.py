"""A fit as one NetCDF file, in the layout that ArviZ opens. See docs/stored-results.md."""

import hashlib
import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import h5netcdf
import h5py
import numpy as np

from quotacli.common.errors import QuotacliError
from quotacli.store.fit import Fit, Variable, assess

FORMAT_VERSION = 1
_MIXING = ("r_hat", "ess_bulk", "ess_tail")
_SAMPLE = ("chain", "draw")


class DamagedFitError(QuotacliError):
    pass


def _checksum(fit: Fit) -> str:
    """Of all that is read back: HDF5 itself would not notice a flipped bit in the draws."""
    digest = hashlib.sha256(json.dumps([fit.provenance, fit.coordinates], sort_keys=True).encode())
    arrays = [fit.statistics[name] for name in sorted(fit.statistics)]
    for name in sorted(fit.posterior):
        arrays += [fit.posterior[name].values, *(fit.mixing[name][key] for key in _MIXING)]
    for array in arrays:
        digest.update(np.ascontiguousarray(array, dtype="<f8").data)
    return digest.hexdigest()


def _write_group(
    file: Any,
    name: str,
    variables: Mapping[str, tuple[tuple[str, ...], Any]],
    labels: dict[str, Any],
) -> None:
    group = file.create_group(name)
    for dimension in dict.fromkeys(each for dims, _ in variables.values() for each in dims):
        is_text = isinstance(labels[dimension][0], str)
        group.dimensions[dimension] = len(labels[dimension])
        group.create_variable(
            dimension,
            (dimension,),
            dtype=h5py.string_dtype() if is_text else "i8",
            data=np.array(labels[dimension], dtype=object if is_text else "i8"),
        )
    for variable, (dimensions, values) in variables.items():
        if variable == "diverging":
            stored = group.create_variable(variable, dimensions, data=values.astype("i1"))
            stored.attrs["dtype"] = "bool"
        else:
            group.create_variable(variable, dimensions, data=values)


def fit_bytes(fit: Fit) -> bytes:
    chains, draws = fit.statistics["lp"].shape
    labels = {"chain": range(chains), "draw": range(draws), "statistic": _MIXING, **fit.coordinates}
    posterior = {
        name: ((*_SAMPLE, *variable.dimensions), variable.values)
        for name, variable in fit.posterior.items()
    }
    mixing = {
        name: (
            ("statistic", *variable.dimensions),
            np.array([fit.mixing[name][key] for key in _MIXING]),
        )
        for name, variable in fit.posterior.items()
    }
    statistics = {name: (_SAMPLE, values) for name, values in fit.statistics.items()}
    # In memory first: HDF5 does not survive a full disk gracefully.
    buffer = io.BytesIO()
    with h5netcdf.File(buffer, "w") as file:
        file.attrs["format_version"] = FORMAT_VERSION
        file.attrs["provenance"] = json.dumps(fit.provenance)
        file.attrs["coordinates_json"] = json.dumps(fit.coordinates)
        file.attrs["draft"] = int(fit.is_draft)
        file.attrs["checksum"] = _checksum(fit)
        _write_group(file, "posterior", posterior, labels)
        _write_group(file, "sample_stats", statistics, labels)
        _write_group(file, "mixing", mixing, labels)
    return buffer.getvalue()


def read_fit(path: Path) -> Fit:
    """Open a stored fit, checking that it is whole."""
    try:
        with h5netcdf.File(io.BytesIO(path.read_bytes()), "r") as file:
            version = int(file.attrs["format_version"])
            if version <= FORMAT_VERSION:
                fit = _read_version_1(file)
                if _checksum(fit) != file.attrs["checksum"]:
                    raise ValueError("its checksum differs")
                return fit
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
