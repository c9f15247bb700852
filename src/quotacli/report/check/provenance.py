"""The record of a check that made no study."""

from collections.abc import Mapping
from typing import Any

from quotacli import __version__
from quotacli.common.hashing import sha256
from quotacli.records.file.table import Source
from quotacli.scenario.document import Document


def provenance_of(document: Document, sources: Mapping[str, Source]) -> dict[str, Any]:
    def entry(file: Document | Source) -> dict[str, str]:
        return {"file": file.path.name, "sha256": sha256(file.content)}

    data = {key: entry(source) for key, source in sources.items()}
    return {"quotacli": __version__, "scenario": entry(document), "data": data}
