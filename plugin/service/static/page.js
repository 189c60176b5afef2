// Start the page, and keep its frame: the view, the index and the language.

import { call, isPassing, showProblem } from "./api.js";
import { showDictionary } from "./dictionary.js";
import { $, element } from "./dom.js";
import { showSearch } from "./search.js";
import { current, go, remember, wanted } from "./state.js";
import { language, setLanguage, t } from "./texts.js";

const RETRY_MS = 3000;
const VIEWS = { search: showSearch, dictionary: showDictionary };

let indexes = [];
let retry;

function show(given = {}) {
  for (const view of Object.keys(VIEWS)) {
    $(view).hidden = view !== current.view || !current.index;
    $(`to-${view}`).setAttribute("aria-current", view === current.view && "page");
  }
  if (current.index) VIEWS[current.view](given);
}

function enter(given) {
  show(given);
  if (current.view === "search") $("query").focus();
}

/** Indexes come and go while the page is open. Returns whether another one is now chosen. */
async function loadIndexes() {
  clearTimeout(retry);
  const again = () => (retry = setTimeout(refresh, RETRY_MS));
  try {
    ({ indexes } = await call("indexes"));
  } catch (problem) {
    if (current.index) return false; // its own requests will say what is wrong
    showProblem($("trouble"), problem);
    if (isPassing(problem)) again();
    return false;
  }
  showProblem($("trouble"), null);
  const names = indexes.map(({ name }) => name);
  if (String(names) !== String([...$("index").options].map(({ value }) => value))) {
    $("index").replaceChildren(...names.map((name) => element("option", { value: name }, name)));
  }
  $("index").parentElement.hidden = !names.length;
  $("no-index").hidden = names.length > 0;
  if (!names.length) again();
  const before = current.index?.name;
  choose(wanted().index);
  return current.index?.name !== before;
}

function choose(name) {
  remember({ index: indexes.find((index) => index.name === name) ?? indexes[0] ?? null });
  $("index").value = current.index?.name;
}

async function refresh() {
  if (await loadIndexes()) enter();
}

function readAddress() {
  const { view, q = "" } = wanted();
  Object.assign(current, { view: view === "dictionary" ? view : "search", query: q });
}

function speak(code) {
  setLanguage(code);
  Object.assign($("language"), { textContent: t("otherLanguage"), lang: code === "ja" ? "en" : "ja" });
}

for (const view of Object.keys(VIEWS)) $(`to-${view}`).addEventListener("click", () => go(view));
addEventListener("go", (event) => enter(event.detail));
addEventListener("popstate", () => (readAddress(), choose(wanted().index), show()));
addEventListener("focus", () => current.index && refresh());
$("index").addEventListener("change", () => (choose($("index").value), show()));
$("language").addEventListener("click", () => {
  speak(language() === "ja" ? "en" : "ja");
  localStorage.setItem("language", language());
  show();
});
addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target.closest("input, select, dialog")) return;
  event.preventDefault();
  go("search");
});

speak((localStorage.getItem("language") ?? navigator.language).startsWith("ja") ? "ja" : "en");
readAddress();
show();
refresh();
