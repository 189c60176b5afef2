"""The page, in real Chromium. サーバー and サーバ both mean "server", and share a key."""

import re
import time

import pytest
from selenium.webdriver import Keys

import kanaseek
from kanaseek.service.app import STATIC
from tests.plugin.managed.places import many, word
from tests.plugin.service.running import TOKEN, Page, Service, other_site, until

MARKUP = "<img src=x onerror=alert(1)><b>"


def test_it_searches_as_you_type_and_draws_why(page, people):
    page.open().press("ドヴォルザーク")
    page.shows("#hits h3", ["Antonín Dvořák"])
    page.shows("#hits mark", ["Dvořák"])
    [hit] = people.search("ドヴォルザーク", explain=True)
    pieces = [side for link in hit.explanation["links"] for piece in link["pieces"] for side in piece]
    assert len(pieces) > 4 and page.texts("#hits figure:not(.unmatched) span") == pieces
    assert "".join(page.texts(".unmatched span")) == "Antonín"
    assert float(page.texts(".score b")[0]) == pytest.approx(hit.score, abs=0.0051)
    assert all(url.startswith(f"{page.service.url}/") for url in page.requests())
    page.driver.refresh()
    page.shows("#hits h3", ["Antonín Dvořák"])


@pytest.mark.parametrize(("language", "role"), [("en", "Honorific"), ("ja", "敬称")])
def test_it_shows_what_each_word_added_or_cost_and_its_role(page, people, language, role):
    [hit] = people.search("ドヴォルザーク様", explain=True)  # Mr. Dvořák
    evidence = hit.explanation["evidence"]
    page.open(language=language, q="ドヴォルザーク様").find(".evidence")
    assert page.texts(".evidence bdi")[:3] == ["ドヴォルザーク", "Dvořák", "様"]
    assert role in page.texts(".evidence td")
    weights = [float(text.replace("−", "-")) for text in page.texts(".evidence b")]
    assert weights == pytest.approx([item["weight"] for item in evidence], abs=0.051)


def test_nothing_is_searched_while_an_ime_composes(page):
    page.open()
    for text in ("s", "す", "すp", "すぱげってぃ"):  # spaghetti
        page.compose(text)
        time.sleep(0.3)  # longer than the pause that starts a search
    assert page.asked("search") == []
    page.driver.execute_cdp_cmd("Input.insertText", {"text": "スパゲッティ"})
    page.shows("#hits h3", ["スパゲッティ"])
    assert page.asked("search") == [page.find("#query").get_property("value")] == ["スパゲッティ"]


def test_a_latin_word_that_a_phone_composes_is_searched(page):
    page.open().compose("dvorak")
    page.shows("#hits mark", ["Dvořák"])


def test_the_enter_that_confirms_a_conversion_adds_nothing(page, people):
    page.open(view="dictionary").fill(headword="東海林", readings="しょうじ")  # a surname and its reading
    enter = {"type": "keyDown", "key": "Enter", "text": "\r", "windowsVirtualKeyCode": 229}
    page.driver.execute_cdp_cmd("Input.dispatchKeyEvent", enter)
    time.sleep(0.5)
    assert not list(people.dictionary)
    page.press(Keys.ENTER)
    page.shows("#entries bdi", ["東海林", "しょうじ"])


def test_a_late_answer_does_not_replace_a_newer_one(page):
    page.open().run(
        """const real = fetch;
        window.fetch = async (url, options) => {
          const response = await real(url, {...options, signal: null});
          if (url.includes("search?q=Smith")) await new Promise((resolve) => (window.release = resolve));
          return response;
        };"""
    )
    page.fill(query="Smith")
    until(lambda: page.run("return Boolean(window.release)"))
    page.fill(query="Dvorak")
    page.shows("#hits mark", ["Dvořák"])
    page.run("release()")
    time.sleep(0.3)
    assert page.texts("#hits mark") == ["Dvořák"]


def test_users_text_stays_text(page, people):
    name = f"𠮷😀 {MARKUP} Zelenka"  # its first two characters are two UTF-16 units each
    people.add([{"id": "5", "name": name, MARKUP: MARKUP, "number": 9007199254740993}])
    people.dictionary.add(MARKUP, MARKUP + "x")
    page.open(q="Zelenka").find("#weak").click()
    page.shows("#hits h3", [name])
    assert page.texts("#hits mark") == ["Zelenka"]
    assert {MARKUP, "9007199254740993"} <= {*page.texts("#hits dd")}
    page.find("#to-dictionary").click()
    page.shows("#entries bdi", [MARKUP, MARKUP + "x"])
    assert page.run("return document.querySelectorAll('main img').length") == 0


def test_the_keyboard_reaches_the_hits_and_their_reasons(page):
    page.open().press("Smith")
    page.shows("#summary", ["2 found"])
    page.press(Keys.ENTER, Keys.DOWN, Keys.DOWN, Keys.ENTER)  # the first closes the suggestions
    page.shows("details[open] mark", ["Smith", "Smith"])
    page.press(Keys.ESCAPE)
    assert page.run("return document.activeElement.id") == "query"


def test_more_hits_and_more_entries_come_in_pages(page, people):
    people.add(many(12, 100))
    page.open(q="Smith").find("#more-hits").click()
    page.shows("#summary", ["14 found"])
    assert len(set(page.texts("#hits h3"))) == 14
    page.service.post(
        "/indexes/people/dictionary/import", "".join(f"{word(n)},a\n" for n in range(51)).encode()
    )
    page.find("#to-dictionary").click()
    page.find("#next").click()
    page.shows("#entries h3", [list(people.dictionary)[50].headword])


def test_the_nearest_misses_are_marked_as_such(page, people):
    [near, *_] = people.search("Dvorak Zelenka").near_misses
    page.open(q="Dvorak Zelenka").shows("#nothing h2", ["No name matches"])
    assert page.texts("#hits li") == [] and page.texts("#near h3")[0] == near.source["name"]
    assert set(page.texts("#near .score small")) == {"Not a match"}


def test_typos_can_be_turned_off(page):
    page.open(q="Antonin Dovrak").shows("#hits h3", ["Antonín Dvořák"])
    page.find("#typos").click()
    page.shows("#hits h3", [])


def test_a_search_that_was_cut_short_says_so(page, people):
    people.add(many(1_100, 100))
    assert people.search("Smith").cut_short
    page.open(q="Smith").find("#cut-short")
    page.fill(query="Jane Smith")
    page.shows("#cut-short", [])


def test_a_miss_is_taught_and_then_found(page):
    page.open(q="巨匠").find("#teach").click()  # maestro
    page.press("Dvořák", Keys.ENTER)
    page.shows("#entries bdi", ["巨匠", "Dvořák"])
    page.find("#done .link").click()
    page.shows("#hits mark", ["Dvořák"])
    assert "Your dictionary" in page.texts("#hits figcaption")


def test_a_wrong_hit_is_forbidden_from_its_reason(page):
    page.open(q="スパゲティ").find(".why .link").click()
    page.press(Keys.ENTER)
    page.shows("#entries .forbidden bdi", ["スパゲッティ"])
    page.find("#done .link").click()
    page.shows("#nothing h2", ["No name matches"])


@pytest.mark.parametrize(
    ("keys", "stored"),
    [
        ([Keys.TAB, Keys.ENTER], [(("サーバー", "サーバ"), False)]),
        ([Keys.TAB, Keys.TAB, Keys.ENTER], [(("サーバ",), True), (("サーバー",), False)]),
        ([Keys.ESCAPE], [(("サーバー",), False)]),
    ],
    ids=["same", "different", "cancelled"],
)
def test_colliding_headwords_are_asked_about_and_shown_as_typed(page, people, keys, stored):
    people.dictionary.add("サーバー", "server")
    page.open(view="dictionary").fill(headword="サーバ", spellings="Sava")
    page.shows("#covered", ["A similar headword is in the dictionary: サーバー"])
    page.press(Keys.ENTER)
    page.shows(".versus b", ["サーバ", "サーバー"])
    page.press(*keys)
    page.shows("dialog, [aria-busy]", [])
    assert page.texts("#entries h3 bdi") == [word for words, _ in stored for word in words]
    assert [(entry.headwords, entry.different) for entry in people.dictionary] == stored


def test_a_deletion_can_be_undone(page, people):
    people.dictionary.add("サーバー", "server", forbidden="Sava")
    entry = people.dictionary.add("サーバ", collision="same")
    page.open(view="dictionary").find("#entries .remove").click()
    page.shows("#done .link", ["Undo"])
    assert not list(people.dictionary)
    page.press(Keys.ENTER)
    page.shows("#entries h3 bdi", ["サーバー", "サーバ"])
    assert list(people.dictionary) == [entry]
    page.find("#entries .forbidden .cross").click()
    page.shows("#entries dd bdi", ["server"])


def test_a_file_is_imported_with_its_questions_and_downloaded(page, people, tmp_path):
    file = tmp_path / "words.csv"
    file.write_text("サーバー,server\nサーバ,Sava\nユーザー,user\nユーザ,users\n", "cp932")
    page.open(view="dictionary").driver.find_element("id", "file").send_keys(str(file))
    page.find("#for-all").click()
    page.find("[value=same]").click()
    page.shows("#total", ["2"])
    page.driver.execute_cdp_cmd(
        "Page.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)}
    )
    page.find("#export").click()
    until((tmp_path / "people-dictionary.csv").exists)
    assert "Sava" in (tmp_path / "people-dictionary.csv").read_text("utf-8-sig")


def test_it_speaks_the_browsers_language_until_told_otherwise(page):
    page.open(language="ja", view="dictionary").fill(headword="東京", readings="Tokyo\n")
    page.shows("#add-problem b", ["読みは、ひらがなかカタカナで入力してください。"])  # "write it in kana"
    page.find("#language").click()
    page.driver.refresh()
    page.shows("nav button", ["Search", "Dictionary"])


def test_every_text_has_both_languages_with_the_same_blanks():
    texts = (STATIC / "texts.js").read_text("utf-8")
    pairs = re.findall(r'(\w+): \[\s*"(.*?)",\s*"(.*?)",?\s*\]', texts)
    assert len(pairs) == texts.count(": [")
    assert all(set(re.findall(r"\{\d\}", en)) == set(re.findall(r"\{\d\}", ja)) for _, en, ja in pairs)
    named = re.findall(
        r'(?:data-text=|\bt\()"(\w+)"', "".join(f.read_text("utf-8") for f in STATIC.iterdir())
    )
    assert set(named) <= {key for key, _, _ in pairs}


@pytest.mark.parametrize("language", ["en", "ja"])
def test_it_fits_a_small_phone(page, people, language):
    people.add([{"id": "5", "name": "Wolfeschlegelsteinhausenbergerdorff", "note": "x" * 500}])
    people.dictionary.add("Wolfeschlegelsteinhausenbergerdorff", "y" * 200)
    for view, selector in (("search", ".why"), ("dictionary", "#entries li")):
        page.open(language=language, width=320, view=view, q="Wolfeschlegelsteinhausenbergerdorff").find(
            selector
        )
        assert page.run("return document.documentElement.scrollWidth") == 320


def test_indexes_that_come_and_go_are_noticed(page, people):
    people.drop()
    page.open().shows("#no-index h2", ["There is nothing to search yet"])
    with kanaseek.open_index("later", fields=["name"], home=page.service.home) as index:
        index.add([{"name": "Smith"}])
        page.shows("#summary", ["Rows to search: 1"])
        index.drop()
    page.fill(query="Smith")
    page.shows("#search-problem b", ["This index is no longer there."])


def test_a_page_on_another_port_can_neither_read_nor_write(page, people, tmp_path):
    script = """const [index, done] = arguments;
      const body = JSON.stringify({headword: "a", spellings: ["b"]});
      const json = {"Content-Type": "application/json"};
      Promise.allSettled([
        fetch(`${index}/search?q=Smith`),
        fetch(`${index}/dictionary`, {method: "POST", body, headers: json}),
        fetch(`${index}/dictionary`, {method: "POST", body, mode: "no-cors"}),
      ]).then((results) => done(results.map((result) => result.status)));"""
    with other_site(tmp_path) as origin:
        page.driver.get(origin)
    assert page.driver.execute_async_script(script, f"{page.service.url}/indexes/people") == ["rejected"] * 3
    assert not list(people.dictionary)
    assert "CORS" in str(page.driver.get_log("browser"))


def test_it_asks_for_the_token_and_outlasts_a_restart(page):
    with Service(page.service.home, token=TOKEN) as service:
        page = Page(page.driver, service).open(q="Dvorak")
        page.fill(token="wrong\n")
        page.shows("#token-wrong", ["That token was not accepted."])
        page.fill(token=f"{TOKEN}\n")
        page.shows("#hits mark", ["Dvořák"])
    page.fill(query="Smith")
    page.shows("#search-problem b", ["The service cannot be reached just now."])
    with Service(service.home, "--port", str(service.port), token=TOKEN):
        page.shows("#hits mark", ["Smith", "Smith"])
