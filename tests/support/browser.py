"""The report in a headless browser, used as a reader would use it."""

import base64
import io
import json
import os
import shutil
from pathlib import Path

import pandas as pd
from selenium import webdriver
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
# What a browser's window leaves of a 1366 by 768 screen, and a small phone.
LAPTOP, PHONE = (1366, 650), (360, 720)
SHORT_PHONE = 375, 667
_FLAGS = (
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage"),
    "--host-resolver-rules=MAP * ~NOTFOUND",
)
_ROWS = """return [...document.querySelectorAll("#explorer tbody tr")].map((row) => ({
  ...row.dataset,
  ...Object.fromEntries([...row.querySelectorAll(".chance")].map(
    (cell) => [cell.classList[1], cell.querySelector("strong").innerText])),
  verdict: row.querySelector(".verdict").innerText,
}))"""


def _chromium():
    return shutil.which("chromium") or shutil.which("chromium-browser")


def why_no_browser():
    if not (_chromium() and shutil.which("chromedriver")):
        return "Chromium and its driver are not installed"
    return None


def why_no_firefox():
    if not (shutil.which("firefox-esr") and shutil.which("geckodriver")):
        return "Firefox and its driver are not installed"
    return None


class Browser:
    """Chromium."""

    def __init__(self, folder):
        self.downloads = Path(folder).resolve()
        options = webdriver.ChromeOptions()
        options.binary_location = _chromium()
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # it does not start otherwise then
        for flag in (*_FLAGS, *["--no-sandbox"] * is_root):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        service = webdriver.ChromeService(shutil.which("chromedriver"))
        self.driver = webdriver.Chrome(options, service)
        self.driver.set_script_timeout(300)  # axe-core is slow on a busy machine
        self.ask("Browser.setDownloadBehavior", behavior="allow", downloadPath=str(self.downloads))
        self.run = self.driver.execute_script

    def ask(self, command, **values):
        return self.driver.execute_cdp_cmd(command, values)

    def until(self, condition):
        return WebDriverWait(self.driver, 60, 0.02).until(lambda _: condition())

    def open(self, page, size=LAPTOP, script=True):
        self.driver.get("about:blank")
        self.complaints()
        self.ask("Emulation.setScriptExecutionDisabled", value=not script)
        self.resize(size)
        self.address = Path(page).resolve().as_uri()
        self.driver.get(self.address)
        if script:
            self.until(lambda: self.all("#explorer.ready"))
        return self

    def resize(self, size, scale=1):
        width, height = size
        self.ask(
            "Emulation.setDeviceMetricsOverride",
            **{"width": width, "height": height, "deviceScaleFactor": scale, "mobile": False},
        )

    def one(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def all(self, selector):
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def click(self, selector):
        self.run("arguments[0].scrollIntoView({block: 'center'})", found := self.one(selector))
        found.click()

    def press(self, *keys):
        """Returns the id of what then has the focus."""
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()
        return self.run("return document.activeElement.id")

    def type_quota(self, region, quota):
        box = self.one(f"#quota-{region}")
        box.send_keys(Keys.CONTROL, "a")
        box.send_keys(str(quota) or Keys.DELETE)

    def drag(self, region, share):
        """Its slider, to that share of its length. Returns the quota that the box then has."""
        slider = self.one(f"#slider-{region}")
        self.run("arguments[0].scrollIntoView({block: 'center'})", slider)
        offset = (share - 0.5) * (slider.size["width"] - 16)
        mouse = webdriver.ActionChains(self.driver, duration=0)
        mouse.click_and_hold(slider).move_by_offset(round(offset), 0).release().perform()
        return self.quota(region)

    def swipe(self, selector, start, right, down):
        """A finger that comes down at that share of the element's width, and moves in steps.

        Returns how far the page was scrolled before.
        """
        x, y = self.run(
            "arguments[0].scrollIntoView({block: 'center'});"
            "const box = arguments[0].getBoundingClientRect();"
            "return [box.x + arguments[1] * box.width, box.y + box.height / 2]",
            *(self.one(selector), start),
        )
        scrolled = self.run("return scrollY")
        self.ask("Emulation.setTouchEmulationEnabled", enabled=True)
        for step in range(9):
            point = {"x": x + right * step / 8, "y": y + down * step / 8}
            kind = "touchMove" if step else "touchStart"
            self.ask("Input.dispatchTouchEvent", type=kind, touchPoints=[point])
        self.ask("Input.dispatchTouchEvent", type="touchEnd", touchPoints=[])
        self.ask("Emulation.setTouchEmulationEnabled", enabled=False)
        return scrolled

    def wheel(self, selector):
        """Turns the wheel over it, and waits until the page has scrolled."""
        self.run("arguments[0].scrollIntoView({block: 'center'})", found := self.one(selector))
        start = self.run("return scrollY")
        mouse = webdriver.ActionChains(self.driver, duration=0)
        mouse.scroll_from_origin(ScrollOrigin.from_element(found), 0, 120).perform()
        self.until(lambda: self.run("return scrollY") > start)

    def reload(self):
        self.driver.refresh()
        self.until(lambda: self.all("#explorer.ready"))

    def quota(self, region):
        return int(self.one(f"#quota-{region}").get_property("value"))

    def rows(self):
        """The explorer's table as it reads."""
        return pd.DataFrame(self.run(_ROWS)).set_index(["level", "name"])

    def saved_text(self):
        self.click("#save")
        (path,) = self.until(lambda: list(self.downloads.glob("chosen-quotas-*.csv")))
        self.until(lambda: path.stat().st_size)
        text = path.read_text(encoding="utf-8")
        path.unlink()
        return text

    def saved(self):
        text = self.saved_text().removeprefix("\ufeff")
        return pd.read_csv(io.StringIO(text), dtype={"name": str}).set_index(["level", "name"])

    def copied(self):
        """The clipboard after the button is pressed, as pasting it shows."""
        self.click("#copy")
        self.until(lambda: self.one("#copied").text)
        box = self.run("return document.body.appendChild(document.createElement('textarea'))")
        box.send_keys(Keys.CONTROL, "v")
        return self.run("arguments[0].remove(); return arguments[0].value", box)

    def pdf(self):
        printed = self.ask("Page.printToPDF", paperWidth=8.27, paperHeight=11.69)
        return base64.b64decode(printed["data"])

    def complaints(self):
        """Everything in the console, and every request for something outside the page."""
        events = [
            json.loads(each["message"])["message"] for each in self.driver.get_log("performance")
        ]
        asked = [
            event["params"]["request"]["url"]
            for event in events
            if event["method"] == "Network.requestWillBeSent"
        ]
        own = ("data:", "blob:", getattr(self, "address", "about:"))
        logged = [entry["message"] for entry in self.driver.get_log("browser")]
        return logged + [address for address in asked if not address.startswith(own)]

    def accessibility_faults(self):
        self.run(AXE.read_text(encoding="utf-8"))
        found = self.run("return axe.run({resultTypes: ['violations'], preload: false})")
        return [
            (fault["impact"], fault["id"], fault["nodes"][0]["html"])
            for fault in found["violations"]
        ]


class Firefox(Browser):
    """Its driver has no console, touch or print. It has no proxy and looks up no host."""

    def __init__(self, folder):
        self.downloads = Path(folder).resolve()
        options = webdriver.FirefoxOptions()
        options.binary_location = shutil.which("firefox-esr")
        options.add_argument("-headless")
        preferences = {
            "browser.download.folderList": 2,
            "browser.download.dir": str(self.downloads),
            "browser.download.alwaysOpenPanel": False,
            "network.dns.disabled": True,
            "network.proxy.type": 0,
        }
        for name, value in preferences.items():
            options.set_preference(name, value)
        self.driver = webdriver.Firefox(
            options, webdriver.FirefoxService(shutil.which("geckodriver"))
        )
        self.run = self.driver.execute_script

    def open(self, page):
        self.driver.set_window_size(*LAPTOP)
        self.driver.get(Path(page).resolve().as_uri())
        self.until(lambda: self.all("#explorer.ready"))
        return self
