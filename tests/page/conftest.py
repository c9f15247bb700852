import os
import shutil
import subprocess

import pytest

from support.browser import AXE, Browser, Firefox, why_no_browser, why_no_firefox


def _require(missing):
    if missing:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(missing)


@pytest.fixture(scope="session")
def _browser(tmp_path_factory):
    _require(why_no_browser())
    opened = Browser(tmp_path_factory.mktemp("downloads"))
    yield opened
    opened.driver.quit()


@pytest.fixture
def browser(_browser):
    """Whatever a test does, the console stays empty and nothing is requested."""
    yield _browser
    assert _browser.complaints() == []


@pytest.fixture
def firefox(tmp_path_factory):
    _require(why_no_firefox())
    opened = Firefox(tmp_path_factory.mktemp("downloads"))
    yield opened
    opened.driver.quit()


@pytest.fixture
def axe(browser):
    _require(None if AXE.exists() else "axe-core is not installed: `make lint` installs it")
    return browser.accessibility_faults


@pytest.fixture
def printed(browser, tmp_path):
    """The text of the page as a PDF: on one line, or as it is laid out."""
    _require(None if shutil.which("pdftotext") else "pdftotext is not installed")

    def text(laid_out=False):
        (tmp_path / "page.pdf").write_bytes(browser.pdf())
        command = ["pdftotext", "-layout", tmp_path / "page.pdf", "-"]
        found = subprocess.check_output(command, encoding="utf-8")
        return found if laid_out else " ".join(found.split())

    return text


@pytest.fixture(autouse=True, scope="module")
def _briefly():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("quotacli.evaluation.long_run.YEARS", 2)
        yield
