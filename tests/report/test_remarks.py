"""Every remark on the data can be said in each language of the report."""

import ast
import pickle
import re
import string
from pathlib import Path

import pytest

import quotacli
from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import listed
from quotacli.report.output.wording import LANGUAGES, Wording, remark_templates
from support.cases import COUNTS, study_of


@pytest.fixture(scope="module")
def templates():
    """Those in the source that hold a word."""
    calls = [
        node
        for path in Path(quotacli.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_bytes()))
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) == "Remark"
    ]
    assert [ast.unparse(call) for call in calls if not isinstance(call.args[0], ast.Constant)] == []
    texts = {call.args[0].value for call in calls}
    return {text for text in texts if re.search(r"\w", re.sub(r"\{[^{}]*\}", "", text))}


def blanks(template):
    return {part[1:3] for part in string.Formatter().parse(template) if part[1]}


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_every_template_is_translated_with_its_blanks_and_keys(templates, language):
    translations = remark_templates(language)
    assert set(translations) == templates, "languages/remarks.yaml is out of step with the source"
    for english, translated in translations.items():
        assert blanks(translated) == blanks(english), english
        assert all(key in translated for key in re.findall("`[^`]+`", english)), english


def test_a_file_full_of_oddities_leaves_no_english_in_the_translation():
    counts = COUNTS.replace("2017,2,8,3,2,0", "2017,2,,,,") + "".join(
        f"{year},Total,,,,\n" for year in (2015, 2016)
    )
    study = study_of(
        counts=counts.replace("2020,2,11,6,2,1", "2020,2,11,,,"),
        data={"counts": {"missing_harvest": "region-mean", "missing_codes": [-99]}},
        assumed_harvest={"2": 2.5},
        weights="earned",
    )
    remarks = [*study.remarks, *study.counts.assumptions]
    assert len(remarks) >= 5 and study.warnings == study.remarks
    for language in LANGUAGES[1:]:
        said = " ".join(map(Wording(language).remark, remarks))
        assert not re.findall(r"\b(?:the|is|are|has|as|in|of|row|line|and)\b", said), said
        assert "2,5 i 2" in said and "counts.csv" in said
    assert list(map(Wording().remark, remarks)) == remarks


def test_users_text_is_neither_translated_nor_formatted():
    remark = Remark("Did you mean {name}?", name="zero {0} 1.5")
    assert Wording("no").remark(pickle.loads(pickle.dumps(remark))) == "Mente du zero {0} 1.5?"


@pytest.mark.parametrize("length", [0, 1, 3, 4, 9])
def test_a_list_reads_as_any_other(length):
    assert remark_list(range(length), 3) == listed(range(length), 3)
