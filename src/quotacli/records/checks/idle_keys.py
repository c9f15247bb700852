"""Keys of a data file that did nothing to it.

A reader marks each key as it applies it. Whatever a scenario states and no reader has marked gets
a warning, so a new key cannot be forgotten.
"""

from collections.abc import Iterator

from quotacli.common.remarks import Remark
from quotacli.records.file.table import DataTable
from quotacli.scenario.data_files import place_of_file
from quotacli.scenario.document import Document, Location
from quotacli.scenario.file_keys import DataFile

# These find the file, or say what it is. A mapped column that is absent is an error.
_ALWAYS_USED = (
    *("path", "url", "sha256", "columns"),
    *("kind", "when", "of", "classes", "per_hundred", "priors"),
)
# Here one stray entry is a slip, where the others' entries may be kept for files to come.
_BY_ENTRY = ("confirmed",)
_REASONS = {
    "encoding": Remark("it is plain ASCII, or states its own"),
    "decimal": Remark("no number in it is written with a point or a comma"),
    "winter_year": Remark("none of its years is a winter like 2016/17, or a season"),
    "years": Remark("all its rows lie in these years"),
    "missing_codes": Remark("no cell holds one of these"),
    "confirmed": Remark("no value that is in doubt matches this entry"),
    "labels": Remark("none of these names is in it"),
    "ignore_regions": Remark("none of these is in it"),
    "only_regions": Remark("all its regions are in the scenario"),
    "ignore_columns": Remark("it has none of these columns"),
    "missing_harvest": Remark("no harvest is missing"),
    "region_changes": Remark("it has no rows of the earlier regions"),
    "sex_labels": Remark("none of these is given as a sex"),
    "age_labels": Remark("none of these is given as an age"),
    "older_from_age": Remark("it is no register with both sex and age"),
    "date_order": Remark("its years come from no dates that leave the order open"),
    "season_starts": Remark("its years do not come from dates"),
    "interval": Remark("no interval is read from it"),
    "plus_minus": Remark("no cell is written like 812 ± 28"),
}


def idle_key_warnings(document: Document | None, table: DataTable) -> list[Remark]:
    """Call it last. `document` is the scenario that names the file, if one does."""
    if document is None:
        return []
    file, warnings = table.file, []
    for location in _stated(file):
        if location not in table.used:
            name = str(location[0])
            reason = Remark(", as {reason}", reason=_REASONS[name]) if name in _REASONS else ""
            entry = f"{getattr(file, name)[location[1]]} " if len(location) > 1 else ""
            message = Remark(
                "{entry}has no effect on {file}{reason}. Correct it, or remove it.",
                entry=entry,
                file=file.path,
                reason=reason,
            )
            warnings.append(document.remark((*place_of_file(table.key), *location), message))
    return warnings


def _stated(file: DataFile) -> Iterator[Location]:
    for name, field in type(file).model_fields.items():
        value = getattr(file, name)
        if name in _BY_ENTRY:
            yield from ((name, n) for n in range(len(value)))
        elif name not in _ALWAYS_USED and value != field.get_default(call_default_factory=True):
            yield (name,)
