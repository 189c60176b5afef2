// The list under the search box: an editable combobox, as the WAI-ARIA Authoring Practices describe it.
// The focus never leaves the box, so an IME goes on composing while the list follows it.

import { indexPath, latestOnly } from "./api.js";
import { $, belongsToIme, element } from "./dom.js";
import { drawColumns, drawNames, nameOf } from "./hits.js";
import { current } from "./state.js";
import { t } from "./texts.js";

const SIZE = 7;
const COLUMNS = 3; // enough to tell two rows of one name apart
const PAUSE_MS = 40; // a fast typist's keys need no request each

const box = $("query");
const list = $("suggestions");
const request = latestOnly();
let offered = [];
let active = -1; // the box itself
let timer;

export function closeSuggestions() {
  clearTimeout(timer);
  request.cancel();
  draw([]);
}

async function suggest() {
  if (!current.index || !box.value.trim()) return closeSuggestions();
  try {
    const query = { q: box.value, size: SIZE, typos: $("typos").checked };
    draw((await request(indexPath(current.index.name, "suggest"), { query })).hits);
  } catch {
    draw([]); // the search says what is wrong
  }
}

function draw(hits) {
  const id = offered[active]?.id;
  offered = hits;
  const options = hits.map((hit, place) =>
    element(
      "li.row",
      { id: `suggestion-${place}`, role: "option", onclick: () => choose(hit) },
      element("b", drawNames(hit)),
      drawColumns(hit, current.index, COLUMNS),
    ),
  );
  list.replaceChildren(...options);
  list.hidden = !hits.length;
  box.setAttribute("aria-expanded", hits.length > 0);
  $("offered").textContent = hits.length ? t("offered", hits.length) : "";
  activate(hits.findIndex((hit) => hit.id === id)); // a late answer must not move the choice to another row
}

function activate(place) {
  active = place;
  [...list.children].forEach((option, n) => option.setAttribute("aria-selected", n === place));
  if (place < 0) return box.removeAttribute("aria-activedescendant");
  box.setAttribute("aria-activedescendant", list.children[place].id);
  list.children[place].scrollIntoView({ block: "nearest" });
}

function choose(hit) {
  box.blur(); // this ends a composition, whose text would otherwise be typed again after the name
  box.value = nameOf(hit) ?? box.value;
  box.focus();
  box.dispatchEvent(new CustomEvent("chosen", { detail: hit }));
}

/** While an IME composes, the arrows, Enter and Escape are its own. */
function onKey(event) {
  if (belongsToIme(event)) return;
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const stops = offered.length + 1;
  if (list.hidden) {
    if (step !== 1 || (!event.altKey && $("search").querySelector("summary"))) return; // on to the hits
    suggest();
  } else if (step) activate(((active + 1 + step + stops) % stops) - 1);
  else if (event.key === "Escape") closeSuggestions();
  else if (event.key === "Enter" && active >= 0) choose(offered[active]);
  else return ["ArrowLeft", "ArrowRight", "Home", "End"].includes(event.key) && activate(-1);
  event.preventDefault();
  event.stopPropagation();
}

box.addEventListener("input", () => {
  activate(-1);
  clearTimeout(timer);
  timer = setTimeout(suggest, PAUSE_MS);
});
box.addEventListener("keydown", onKey);
box.addEventListener("blur", closeSuggestions);
list.addEventListener("mousedown", (event) => event.preventDefault()); // keep the focus in the box
