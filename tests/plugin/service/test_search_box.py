"""The page's combobox and the example's, key by key in real Chromium."""

import time
from pathlib import Path

import pytest
from selenium.webdriver import Keys

import kanaseek
from tests.plugin.service.running import Service, other_site, until

OPTIONS = "[role=option] bdi"
MARKUP = "<img src=x onerror=alert(1)>"


def answered(page, text):
    """Wait until the page has drawn both of its answers for `text`."""
    until(lambda: text in page.asked("suggest") and text in page.asked("search"))
    time.sleep(0.2)


def box(page):
    """The combobox as a screen reader is told of it: its text, whether it is open, and the active option."""
    nodes = page.driver.execute_cdp_cmd("Accessibility.getFullAXTree", {})["nodes"]
    named = {node.get("backendDOMNodeId"): node.get("name", {}).get("value") for node in nodes}
    described = [({p["name"]: p["value"] for p in node.get("properties", ())}, node) for node in nodes]
    [(state, node)] = [(state, node) for state, node in described if "autocomplete" in state]
    assert node["role"]["value"] == "combobox" and node["name"]["value"] and state["focused"]["value"]
    active = [named[n["backendDOMNodeId"]] for n in state.get("activedescendant", {}).get("relatedNodes", ())]
    return node["value"]["value"], state["expanded"]["value"], " ".join("".join(active).split()[:2])


@pytest.mark.parametrize("name", ["Jean Piaget", "ジャン・ピアジェ"])
def test_the_row_is_offered_after_every_key_and_never_called_no_match(page, people, name):
    people.add([{"id": "5", "name": "Jean Piaget"}])
    page.open().press(name[0])
    for length in range(2, len(name) + 1):
        page.press(name[length - 1])
        answered(page, name[:length])
        until(lambda: "Jean Piaget" in page.texts(OPTIONS) and "Jean Piaget" in page.texts("#hits h3"), 20)
        assert page.texts("#nothing") == []


def test_the_arrows_choose_and_enter_searches(page):
    page.open().press("Smi")
    until(lambda: len(page.texts(OPTIONS)) == 2)
    first, second = page.texts(OPTIONS)
    assert page.texts("[role=option] mark") == ["Smi", "Smi"] and "2" in page.texts("#offered")[0]
    for key, active in ((Keys.DOWN, first), (Keys.DOWN, second), (Keys.DOWN, ""), (Keys.UP, second)):
        page.press(key)
        assert box(page) == ("Smi", True, active)
    page.press(Keys.ENTER)
    page.shows("details[open] h3", [second])
    assert box(page) == (second, False, "")


def test_escape_and_tab_close_the_list_and_keep_the_text(page):
    page.open().press("Dvo")
    page.shows(OPTIONS, ["Antonín Dvořák"])
    page.press(Keys.DOWN, Keys.ESCAPE)
    assert box(page) == ("Dvo", False, "")
    page.press(Keys.ALT + Keys.DOWN)
    page.shows(OPTIONS, ["Antonín Dvořák"])
    page.press(Keys.TAB)
    assert page.texts(OPTIONS) == [] and page.run("return document.activeElement.id") == "typos"


def test_the_list_follows_an_ime_and_leaves_it_its_keys(page):
    page.open()
    for text in ("どゔぉ", "どゔぉr", "どゔぉる", "どゔぉるｚ"):  # Dvoř…
        page.compose(text)
        until(lambda text=text: text in page.asked("suggest"))
        page.shows(OPTIONS, ["Antonín Dvořák"])
    for key in ("ArrowDown", "Enter", "Escape"):
        event = {"type": "keyDown", "key": key, "windowsVirtualKeyCode": 229}
        page.driver.execute_cdp_cmd("Input.dispatchKeyEvent", event)
        assert box(page) == ("どゔぉるｚ", True, "")
    page.find("[role=option]").click()
    page.shows("#hits h3", ["Antonín Dvořák"])
    assert box(page) == ("Antonín Dvořák", False, "")


def test_the_text_is_kept_when_the_index_changes(page, service):
    with kanaseek.open_index("pianists", fields=["last", "first"], home=service.home) as index:
        index.add([{"last": "Smirnov", "first": f"Oleg {MARKUP}"}])
    page.open(index="people").run(  # both at once, before anything is searched
        """const [query, index] = ["query", "index"].map((id) => document.getElementById(id));
        [query.value, index.value] = ["Smi", "pianists"];
        query.dispatchEvent(new Event("input"));
        index.dispatchEvent(new Event("change"));"""
    )
    page.shows("#hits h3", ["Smirnov"])
    page.press("rnov O")
    page.shows(OPTIONS, ["Smirnov", f"Oleg {MARKUP}"])
    assert page.run("return document.querySelectorAll('main img').length") == 0


def test_the_example_works_from_another_origin(page, people, tmp_path):
    people.add([{"id": "5", "name": f"𠮷 Dvorsky {MARKUP}"}])
    example = (Path(__file__).parents[3] / "examples/search_box.html").read_text("utf-8")
    with other_site(tmp_path) as origin, Service(page.service.home, "--allow-origin", origin) as service:
        (tmp_path / "box.html").write_text(example.replace("http://127.0.0.1:8000", service.url), "utf-8")
        page.driver.get(f"{origin}/box.html")
        page.fill(box="Dvors")
        page.shows("li", [f"𠮷 Dvorsky {MARKUP}"])
        assert "".join(page.texts("li b")) == "Dvors"
        page.fill(box="ドヴォルザ")  # Dvořá…
        until(lambda: page.texts("li")[:1] == ["Antonín Dvořák"])
        page.press(Keys.DOWN)
        assert box(page) == ("ドヴォルザ", True, "Antonín Dvořák")
        page.press(Keys.ENTER)
        assert box(page) == ("Antonín Dvořák", False, "") and page.texts("#status") == ["You chose row 3."]
