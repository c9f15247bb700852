"""Brings the translators' catalogues in step with the source: `make translations`."""

import ast
import re
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

import quotacli
from quotacli.report.output.translations import FOLDER, english_phrases


def remark_calls():
    return [
        node
        for path in sorted(Path(quotacli.__file__).parent.rglob("*.py"))
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "Remark"
    ]


def messages():
    """The context and English of each phrase, and of each remark that holds a word."""
    remarks = dict.fromkeys(call.args[0].value for call in remark_calls())
    worded = [text for text in remarks if re.search(r"\w", re.sub(r"\{[^{}]*\}", "", text))]
    return [*english_phrases().items(), *((None, text) for text in worded)]


def catalogue(language):
    with (FOLDER / f"{language}.po").open("rb") as file:
        return read_po(file)


if __name__ == "__main__":
    template = Catalog()
    for context, english in messages():
        template.add(english, context=context)
    for path in FOLDER.glob("*.po"):
        translations = catalogue(path.stem)
        translations.update(template, update_creation_date=False)
        with path.open("wb") as file:
            write_po(file, translations, width=0, ignore_obsolete=True)
