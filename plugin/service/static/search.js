// Search as you type.

import { indexPath, isPassing, latestOnly, showProblem } from "./api.js";
import { $, belongsToIme, onSubmit, onTyped } from "./dom.js";
import { drawHit } from "./hits.js";
import { current, go, remember } from "./state.js";
import { t } from "./texts.js";
import { drawLink } from "./why.js";

const PAGE = 10;
const MAX_HITS = 200;
const WEAK_SCORE = 0.05;
const RETRY_MS = 2000;
const SAMPLE = { query: "ピアジェ", document: "Piaget", pieces: [["ピ", "Pi"], ["ア", "a"], ["ジェ", "get"]] };

const request = latestOnly();
let shown = [];
let retry;

export function showSearch({ query = current.query }) {
  $("query").value = query;
  $("sample").replaceChildren(drawLink({ ...SAMPLE, source: "transliteration" }));
  search();
}

async function search(offset = 0) {
  clearTimeout(retry);
  request.cancel();
  if (!offset) remember({ query: $("query").value });
  const { index, query: q } = current;
  if (!index || !q.trim()) return draw(null);
  const min_score = $("weak").checked ? WEAK_SCORE : null;
  const query = { q, size: PAGE, offset, min_score, highlight: true, explain: true };
  try {
    const { hits } = await request(indexPath(index.name, "search"), { query });
    draw(hits, offset);
  } catch (problem) {
    draw(null, 0, problem);
    if (isPassing(problem)) retry = setTimeout(() => search(), RETRY_MS);
  }
}

/** `hits` is null when there is no answer to show. */
function draw(hits, offset = 0, problem = null) {
  const forbid = (link) => go("dictionary", { headword: link.query, forbidden: link.document });
  const cards = (hits ?? []).map((hit, n) => drawHit(hit, current.index, { open: offset + n === 0, forbid }));
  shown = [...shown.slice(0, offset), ...cards];
  $("hits").replaceChildren(...shown);
  if (offset) (cards[0] ?? shown.at(-1)).querySelector("summary").focus();
  const isFull = cards.length === PAGE;
  const count = current.index?.count;
  const idle = count === undefined || problem ? "" : t("rows", count);
  $("summary").textContent = hits ? t(isFull ? "best" : "found", shown.length) : idle;
  $("more-hits").hidden = !isFull || shown.length >= MAX_HITS;
  $("welcome").hidden = Boolean(hits || problem);
  $("nothing").hidden = !hits || shown.length > 0;
  showProblem($("search-problem"), problem);
}

/** The arrows move between the box and the hits, and Escape returns to the box. */
function onKey(event) {
  const stops = [$("query"), ...$("hits").querySelectorAll("summary")];
  const place = stops.indexOf(event.target);
  const target = { ArrowDown: place + 1, ArrowUp: place - 1, Escape: 0 }[event.key];
  if (belongsToIme(event) || place < 0 || target === place || !stops[target]) return;
  event.preventDefault();
  stops[target].focus();
}

onTyped($("query"), () => search());
onSubmit($("search-form"), () => search());
$("search").addEventListener("keydown", onKey);
$("weak").addEventListener("change", () => search());
$("more-hits").addEventListener("click", () => search(shown.length));
$("teach").addEventListener("click", () => go("dictionary", { headword: current.query }));
