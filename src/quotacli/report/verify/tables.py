"""What `verify` prints."""

import pandas as pd

from quotacli import __version__
from quotacli.advice.corrections import CORRECTIONS
from quotacli.advice.rerun import CORRECTED
from quotacli.common.text import listed
from quotacli.report.output import cells
from quotacli.report.output.result import Output, Table, View
from quotacli.store.bundles import Bundle


def verification_result(bundle: Bundle, rerun: pd.DataFrame | None) -> Output:
    manifest = bundle.manifest
    files = pd.DataFrame(bundle.states().items(), columns=["file", "status"])
    tables = {"files": Table("Files", files, shown=False)}
    notes = [f"All {len(manifest['files'])} files are as written on {manifest['written'][:10]}."]
    if rerun is not None:
        shown = (
            rerun[["name", "outcome", "quota", "quota_rerun"]].astype(object).map(cells.readable)
        )
        view = View(
            "Worked out again", shown.set_axis(["Name", "Outcome", "Quota", "Now"], axis=1), 2
        )
        tables["rerun"] = Table("Worked out again", rerun, [view])
        if (rerun["outcome"] == "same").all():
            notes.append("A new fit to the bundle's own inputs gives the same quotas.")
        elif (rerun["outcome"] == CORRECTED).any():
            named = rerun["correction"].dropna().iloc[0].split(", ")
            notes.append(
                f"The bundle is sound: it reproduces as release {manifest['quotacli']} worked it "
                "out. The quotas marked `corrected` would now come out otherwise, or from other "
                "data, because of these corrections."
            )
            notes += [f"{name}: {CORRECTIONS[name]}" for name in named]
        else:
            versions = listed(
                f"{name} {number}" for name, number in manifest["fit"]["versions"].items()
            )
            notes.append(f"The quotas are not all the same. The bundle was made with {versions}.")
    added = files.loc[files["status"] == "added", "file"]
    return Output(
        "verify",
        f"Advice for {manifest['year']}: {bundle.document['title']}",
        tables,
        marks={"simulated": manifest["simulated"]},
        notes=notes,
        cautions=[f"These files are no part of the advice: {listed(added)}."] if len(added) else [],
        provenance={"quotacli": __version__, "bundle": manifest["key"]},
    )
