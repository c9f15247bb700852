"""Every phrase, and every remark on the data, can be said in each language of the report."""

import ast
import pickle
import re
import string

import pytest

from quotacli.common.remarks import Remark, remark_list
from quotacli.common.text import listed
from quotacli.report.output.wording import LANGUAGES, Wording
from support.cases import COUNTS, study_of
from support.catalogues import catalogue, messages, remark_calls


def test_every_remark_is_written_out_where_the_catalogues_find_it():
    assert [ast.unparse(c) for c in remark_calls() if not isinstance(c.args[0], ast.Constant)] == []


def blanks(template):
    return {part[1:3] for part in string.Formatter().parse(template) if part[1]}


@pytest.mark.parametrize("language", LANGUAGES[1:])
def test_every_phrase_and_remark_is_translated_with_its_blanks_and_keys(language):
    entries = [each for each in catalogue(language) if each.id]
    assert {(each.context, each.id) for each in entries} == set(messages()), "make translations"
    for each in entries:
        assert each.string and not each.fuzzy and blanks(each.string) == blanks(each.id), each.id
        assert all(key in each.string for key in re.findall("`[^`]+`", each.id)), each.id


@pytest.mark.parametrize(
    ("language", "written"),
    [
        ("en", ["12,345.5", "12.5%", "A, B and C"]),
        ("no", ["12\u00a0345,5", "12,5\u00a0%", "A, B og C"]),
        ("sv", ["12\u00a0345,5", "12,5\u00a0%", "A, B och C"]),
    ],
)
def test_numbers_and_lists_are_written_as_the_language_has_them(language, written):
    words = Wording(language)
    assert [words.grouped("12345.5"), words.percent(0.125, True), words.listed("ABC")] == written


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
