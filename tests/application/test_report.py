"""The report, in a browser that has no network."""
import io
import os
import shutil

import numpy as np
import pytest
from PIL import Image
from pytest import approx
from selenium import webdriver
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

from plot_support import plot
from support import changed, column_case, pressed_block, run

MARKUP = "<img src=x onerror=alert(1)></script>{{7*7}}&amp;"

# Two unit cubes in contact, under a stress of 10 t. The upper one is twice as stiff.
STACK = {
    "Dimension": 3,
    "Mesh": {"Extent": "1, 1", "Cells": "2, 2",
             "Layers": f"lower: 1: 2, gap: 0: 0, {MARKUP}: 1: 2"},
    "Solid soft": {"Regions": "lower", "Youngs modulus": 1e6, "Poisson ratio": 0},
    f"Solid {MARKUP}": {"Regions": MARKUP, "Youngs modulus": 2e6, "Poisson ratio": 0},
    "Third medium air": {"Between": "all"},
    f"Boundary {MARKUP}": {"Faces": "z_min", **{f"Displacement {axis}": 0 for axis in "xyz"}},
    "Boundary top": {"Faces": "z_max", "Displacement x": 0, "Displacement y": 0,
                     "Force z": "-10 * t"},
    "Loading": {"Steps": 2}}


class Page:
    def __init__(self, browser, folder, *options):
        plot(folder, "--report", *options)
        self.browser = browser
        browser.get((folder / "report.html").as_uri())

    def __getitem__(self, selector):
        return self.browser.find_element("css selector", selector)

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def rows(self, selector):
        return [[cell.text for cell in row.find_elements("tag name", "td")]
                for row in self.all(selector + " tbody tr")]

    def wait(self):
        WebDriverWait(self.browser, 120, 0.05).until(
            lambda _: self["body"].get_attribute("data-viewer") == "ready")

    def pixels(self):
        self.wait()
        return np.asarray(Image.open(io.BytesIO(self["#canvas"].screenshot_as_png)).convert("RGB"))

    def covered(self):
        """The pixels of the canvas that show a part."""
        return self.pixels()[2:-2, 110:-2].min(axis=2) < 230

    def field_range(self):
        self.wait()
        words = self["#readout"].text.split()
        return [float(words[words.index(word) + 1]) for word in ("from", "to")]


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    for argument in ("--headless=new", "--no-sandbox", "--disable-dev-shm-usage",
                     "--use-angle=swiftshader", "--enable-unsafe-swiftshader",
                     "--window-size=1200,1400", "--host-resolver-rules=MAP * ~NOTFOUND"):
        options.add_argument(argument)
    options.ignore_local_proxy_environment_variables()
    with webdriver.Chrome(service=webdriver.chrome.service.Service(shutil.which("chromedriver")),
                          options=options) as driver:
        yield driver


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    return run(STACK, tmp_path_factory.mktemp("stack"), ranks=2).folder


def test_the_page_has_the_closed_form(browser, stack):
    page = Page(browser, stack)
    assert "has finished" in page["#status"].text
    (contact,) = page.rows("#contacts")
    assert contact[2:6] == ["air", "lower", MARKUP, "(0, 0, -10)"]
    assert [float(cell) for cell in contact[6:9]] == approx([10, 1, 10], rel=1e-3)
    peaks = {(field, part): float(value) for field, part, value, *_ in page.rows("#peaks")}
    assert peaks["least principal stress", "lower"] == approx(-10, rel=1e-3)
    assert peaks["least principal strain", MARKUP] == approx(-5e-6, rel=1e-3)
    checks = {name: float(value) for name, value, _ in page.rows("#checks")}
    assert checks["Forces"] < 1e-4 and checks["Third medium air"] < 1e-3
    assert "2000000" in page["#settings"].text and "3D, isothermal" in page["#model"].text
    assert all(chart.get_property("naturalWidth") > 0 for chart in page.all("#charts img"))
    assert "force" in [chart.get_attribute("alt") for chart in page.all("#charts img")]


def test_names_stay_text_and_nothing_is_fetched(browser, stack):
    page = Page(browser, stack)
    page.wait()
    assert [label.text for label in page.all("fieldset label")] == ["lower", MARKUP]
    assert MARKUP in [title.text for title in page.all("#values h3")]
    assert all(image.get_attribute("src").startswith("data:") for image in page.all("img"))
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert [entry for entry in browser.get_log("browser") if entry["level"] == "SEVERE"] == []


def test_parts_turn_zoom_and_hide(browser, stack):
    page = Page(browser, stack)
    whole = page.covered()
    assert 0.1 < whole.mean() < 0.6
    page.all(".part")[1].click()
    lower = page.covered()
    assert 0.5 < lower.sum() / whole.sum() < 0.7 and (whole & ~lower)[:len(whole) // 2].any()
    assert (lower == whole)[2 * len(whole) // 3:].all()

    ActionChains(browser).drag_and_drop_by_offset(page["#canvas"], 0, 100).perform()
    turned = page.covered()
    assert (turned != lower).mean() > 0.02
    ActionChains(browser).scroll_from_origin(ScrollOrigin.from_element(page["#canvas"]), 0,
                                             -200).perform()
    WebDriverWait(browser, 20, 0.05).until(lambda _: page.covered().sum() > 1.1 * turned.sum())


def test_states_and_fields_have_their_values(browser, stack):
    page = Page(browser, stack)
    assert page.field_range() == approx([10, 10], rel=1e-3)
    page["#state"].send_keys(Keys.LEFT)
    assert page.field_range() == approx([5, 5], rel=1e-3)
    assert page["#state-label"].text == "step 1, t = 0.5"
    Select(page["#field"]).select_by_value("contact_pressure")
    assert page.field_range() == approx([0, 5], abs=0.01)
    Select(page["#field"]).select_by_value("displacement")
    page.all(".part")[0].click()
    assert page.field_range() == approx([5e-6, 7.5e-6], rel=2e-3)

    height = page.covered().any(axis=1).sum()
    page["#magnify"].send_keys(Keys.END, "00000")
    assert page.covered().any(axis=1).sum() < 0.9 * height


@pytest.mark.parametrize("cells", ["box", "simplex"])
def test_an_even_pressure_looks_even_on_quadratic_faces(browser, tmp_path, cells):
    case = changed(STACK, {"Mesh": {"Degree": 2, "Cell type": cells}, "Loading": None})
    page = Page(browser, run(case, tmp_path).folder, "--fields=contact_pressure", "--part=lower")
    page.wait()
    browser.execute_script("viewer.camera.position.set(0.5, 0.49, 17); viewer.orbit.update()")
    middle = page.pixels()[240:340, 380:480].reshape(-1, 3)
    assert np.ptp(middle, axis=0).max() <= 2 and middle[0, 0] > 200 > middle[0, 2]


def test_a_failed_run_says_so_with_its_warnings(browser, tmp_path):
    case = changed(pressed_block(), {
        "Third medium air": {"Stiffness": 1}, "Loading": {"Steps": 4},
        "Boundary top": {"Displacement y": "t < 0.8 ? -0.2 * t : -2"}})
    result = run(case, tmp_path, ["Solver/Maximum iterations=20"], status=1)
    page = Page(browser, result.folder, "--frames=2")
    assert "stopped with an error" in page["#status"].text and result.warnings
    assert {result.message, *result.warnings} <= {item.text for item in page.all("#messages li")}
    assert "2 of the 3 states" in page["body"].text
    assert [box.is_selected() for box in page.all(".part")] == [False, True]
    Select(page["#field"]).select_by_value("temperature")
    assert page.field_range()[1] == approx(100)


def test_a_folder_with_nothing_but_results(browser, stack, tmp_path):
    shutil.copy(stack / "results.csv", tmp_path)
    page = Page(browser, tmp_path)
    assert "not known" in page["#status"].text
    assert page.all("#charts img") and not page.all("canvas")


@pytest.mark.parametrize("name", ["messages.csv", "contacts.csv", "balances.csv", "parts.csv"])
def test_a_damaged_file_is_named(stack, tmp_path, name):
    file = shutil.copytree(stack, tmp_path / "copy") / name
    whole = file.read_text()
    for text in whole[:-3], whole.replace("\n1,", "\nx,").replace("\n0,", "\nx,"), "a,b\n1,2\n":
        file.write_text(text)
        assert name in plot(file.parent, "--report", status=2)


def test_a_missing_viewer_library_is_named(stack, tmp_path):
    assert "apt install libjs-three" in plot(stack, "--report", status=1,
                                             env={**os.environ, "TERTIUM_THREE_DIR": tmp_path})


@pytest.mark.long
@pytest.mark.parametrize("element, cells", [("Q1", 710), ("H1", 70)])
def test_a_million_unknowns_open(browser, tmp_path, element, cells):
    case, up = column_case(element, f"block: 1: {cells}", cells)
    case = changed(case, {"Boundary x_walls": None, "Boundary bottom": {"Displacement x": 0},
                          "Boundary top": {f"Displacement {up}": "-1e-4 * sin(9 * x)"}})
    result = run(case, tmp_path, ["Solver/Linear solver=amg"], ranks=2)
    assert Page(browser, result.folder).covered().mean() > 0.1
    assert (result.folder / "report.html").stat().st_size < 30e6
