"""A second year's page, for wolves in thousands: in the hand, in another language and on paper."""

import re
import shlex
import shutil
from contextlib import chdir
from pathlib import Path

import pytest
from selenium.webdriver.common.keys import Keys

from quotacli.population.study import load_study
from support.browser import SHORT_PHONE
from support.cases import advice_case
from support.running import quotacli

NAMES = ["Alder", "Birch", "Cedar", "Elm", "Fir", "Larch", "Oak", "Pine"]
GROUPS = {
    f"Pair {a}{b}": {"objective": 700, "regions": [NAMES[a], NAMES[b]]}
    for a in range(4)
    for b in range(4, 8)
}
_IS_UNCOVERED = """const e = document.activeElement, box = e.getBoundingClientRect();
return [box.top + 2, box.bottom - 2].every((y) => document.elementFromPoint(box.x + 9, y) === e)"""


def wolves(last_year, first, **changes):
    rows = [
        f"{year},{name},{380 + 8.8 * ((year + n) % 3) if year > 2016 else first:.1f},{55 + n}"
        for n, name in enumerate(NAMES)
        for year in range(2016, last_year + 1)
    ]
    return advice_case(
        counts="\n".join(["year,region,count,harvest", *rows]),
        version=2,
        title={"en": "Grey wolf", "no": "Ulv i landet"},
        unit={"en": "wolves", "no": "ulver"},
        observation="lognormal",
        priors={"count_per_animal": 1, "observation_sd": 0.03, "process_sd": 0.04},
        areas={"Country": {"objective": [2500, 3500], "regions": dict.fromkeys(NAMES, 340.5)}},
        groups=GROUPS,
        **changes,
    )


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wolves")
    with chdir(folder), pytest.MonkeyPatch.context() as patch:
        patch.setattr("quotacli.report.advise.bundle_files.render", lambda *_: b"<svg/>")
        assert quotacli("advise", wolves(2019, 380)).code == 0
        wolves(2020, 392.5, advice={"max_risk": 0.125, "past_quotas": {2020: 130}})
        for language in ("no", "en"):
            assert quotacli("advise", "--language", language).code == 0
            shutil.copy("results/advice/2021/report.html", f"{language}.html")
    return folder


@pytest.fixture
def page(browser, pages):
    return browser.open(pages / "en.html")


@pytest.fixture
def phone(browser, pages):
    return browser.open(pages / "no.html", SHORT_PHONE)


def chosen(page):
    return [page.quota(region) for region in range(len(NAMES))]


def test_a_swipe_that_starts_on_a_slider_scrolls_and_only_a_drag_along_it_sets_it(phone):
    advised = chosen(phone)
    for right in (0, 40):
        scrolled = phone.swipe("#slider-2", 0.8, right, -160)
        assert phone.run("return scrollY") > scrolled and chosen(phone) == advised
        assert phone.one("#slider-2").get_property("value") == str(advised[2])
    phone.reload()  # which ends the glide
    phone.swipe("#slider-2", 0.5, 120, 4)
    assert phone.quota(2) > 0.8 * int(phone.one("#slider-2").get_attribute("max"))
    phone.click("#undo")
    assert chosen(phone) == advised


def test_neither_the_wheel_nor_a_key_that_scrolls_changes_a_quota(page):
    page.type_quota(1, 15)
    page.wheel("#quota-1")
    dragged = page.drag(2, 0.7)
    page.press(Keys.ARROW_DOWN, Keys.PAGE_DOWN)
    assert chosen(page)[1:3] == [15, dragged]


def test_undo_takes_back_one_edit_at_a_time(page):
    states = [chosen(page)]
    assert not page.one("#undo").is_enabled()
    for edit in (
        lambda: page.type_quota(0, 123),
        lambda: page.drag(3, 0.9),
        lambda: page.click("#reset"),
    ):
        edit()
        states.append(chosen(page))
    for state in states[-2::-1]:
        page.click("#undo")
        assert chosen(page) == state
    assert not page.one("#undo").is_enabled() and "are the advised" in page.one(".bar").text


def test_the_address_keeps_the_quotas(page):
    advised = chosen(page)
    page.drag(4, 0.9)
    page.type_quota(0, 77)
    own, rows = chosen(page), page.rows()
    page.reload()
    assert chosen(page) == own != advised and page.rows().equals(rows)
    page.click('nav [href="#checks"]')
    link = page.until(lambda: "quota.Alder=77" in (now := page.driver.current_url) and now)
    for address, quotas in ((link.replace("2021", "2020"), advised), (link, own)):
        page.driver.get("about:blank")
        page.complaints()
        page.driver.get(address)
        page.until(lambda: page.all("#explorer.ready"))
        assert chosen(page) == quotas
    assert "not the advice" in page.one(".bar").text
    page.click("#reset")
    assert page.driver.current_url == page.address


@pytest.mark.parametrize(
    ("language", "typed", "total"),
    [("no", "15,0", "15"), ("en", "15,0", "15"), ("no", "0 15", None), ("no", "1,000", None)],
)
def test_a_comma_never_multiplies_a_quota(browser, pages, language, typed, total):
    browser.open(pages / f"{language}.html").type_quota(0, typed)
    found = re.search(r"Alder=(\d+)", browser.one("#command").text)
    assert (found and found[1]) == total


def test_percentages_are_called_chances_and_the_copied_command_prints_each(page, pages):
    page.type_quota(0, 150)
    assert re.match(r"Alder: >?\d+% chance of being below", page.all("#latest li")[0].text)
    heads = [head.text for head in page.all("#explorer thead th")[3:-1]]
    assert len(heads) == 4 and all(head.startswith("Chance of") for head in heads)
    with chdir(pages / "results/advice/2021"):
        printed = quotacli(*shlex.split(page.copied())[1:]).out
    assert re.search("Below +Within +Above +Decline", printed)


def test_the_saved_file_is_a_record_of_the_decision(page):
    page.type_quota(3, 9)
    Path("chosen.csv").write_text(page.saved_text(), "utf-8")
    decided = load_study(wolves(2021, 380, data={"decided": "chosen.csv"})).decided
    assert list(decided.frame["quota"]) == chosen(page) and not decided.warnings
    assert set(decided.frame["year"]) == {2021}


def test_wolves_are_whole_and_the_change_is_from_what_was_decided(page):
    assert re.search(r"Counted 2020\s+389\s", page.one(".card").text)
    total = sum(chosen(page))
    first = " ".join(page.one("#first-screen").text.split())
    assert f"{1040 - total} fewer than the 1040 decided for 2020" in first
    assert f"1040 468 {total} −{1040 - total} from decided" in first


def test_nothing_in_norwegian_is_left_in_english(phone, axe):
    for fold in phone.all("details:not(#provenance) summary"):
        fold.send_keys(Keys.ENTER)
    phone.type_quota(0, 300)
    phone.type_quota(1, 300)
    phone.type_quota(2, 300)
    text = phone.one("body").text
    for said in (
        "Ulv i landet",
        "Ulver i 2022",
        "340,5",
        "2 500–3 500",
        "392,5",
        "12,5 %",
        "Telling",
    ):
        assert said in " ".join(text.split())
    assert re.search(r"til sammen 1\s\d{3}, mot", text)
    assert re.findall(r"\d\.\d|\w_\w|\s(?:the|count|harvest|wolves)\b", text) == []
    assert [n for n in re.findall(r"\d{4,}", text) if not 2010 < int(n) < 2030] == []
    assert axe() == []


def test_on_a_phone_no_change_is_out_of_sight_and_the_bar_stays_low(phone):
    hidden = "return [...arguments[0]].map((each) => each.scrollWidth - each.clientWidth)"
    assert set(phone.run(hidden, phone.all("#changes .scroll, html"))) == {0}
    for region in range(len(NAMES)):
        phone.type_quota(region, 300)
        assert phone.run(_IS_UNCOVERED)
    assert phone.one(".bar").rect["height"] <= SHORT_PHONE[1] / 6
    assert phone.one("#broken").text.endswith(f": {1 + len(NAMES) + len(GROUPS)}")


def test_on_paper_every_page_says_that_it_is_not_the_advice(page, printed):
    for region in range(len(NAMES)):
        page.type_quota(region, 300)
    page.run("print = () => {}")
    page.click("#print")
    sheets = [each for each in printed(laid_out=True).split("\f") if "Limit broken" in each]
    assert len(sheets) > 1 and all("not the advice" in each for each in sheets)
    assert "".join(sheets).count("Limit broken: the risk of being") == 1 + len(NAMES) + len(GROUPS)
