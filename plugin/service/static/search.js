// Search as you type.

import { indexPath, isPassing, latestOnly, showProblem } from "./api.js";
import { $, belongsToIme, onSubmit, onTyped } from "./dom.js";
import { drawHit } from "./hits.js";
import { current, go, remember } from "./state.js";
import { closeSuggestions } from "./suggestions.js";
import { t } from "./texts.js";
import { drawLink } from "./why.js";

const PAGE = 10;
const MAX_HITS = 200;
const WEAK_SCORE = 0.05;
const RETRY_MS = 2000;
const SAMPLE = { query: "ピアジェ", document: "Piaget", pieces: [["ピ", "Pi"], ["ア", "a"], ["ジェ", "get"]] };

const request = latestOnly();
let shown = [];
let chosen = null; // the suggestion that filled the box
let retry;

export function showSearch({ query = current.query }) {
  $("query").value = query;
  $("sample").replaceChildren(drawLink({ ...SAMPLE, source: "transliteration" }));
  submit();
}

function submit(suggestion = null) {
  chosen = suggestion;
  closeSuggestions();
  search();
}

async function search(offset = 0) {
  clearTimeout(retry);
  request.cancel();
  if (!offset) remember({ query: $("query").value });
  const { index, query: q } = current;
  if (!index || !q.trim()) return draw(null);
  const min_score = $("weak").checked ? WEAK_SCORE : null;
  const typos = $("typos").checked;
  const query = { q, size: PAGE, offset, min_score, typos, highlight: true, explain: true };
  try {
    const answer = await request(indexPath(index.name, "search"), { query });
    if (!offset && !answer.hits.length) {
      // Half a name is no reason to say that nothing matches.
      const { hits } = await request(indexPath(index.name, "suggest"), { query: { q, size: PAGE, typos } });
      if (hits.length) return draw({ ...answer, hits, areBegun: true });
    }
    draw(answer, offset);
  } catch (problem) {
    draw(null, 0, problem);
    if (isPassing(problem)) retry = setTimeout(() => search(), RETRY_MS);
  }
}

/** `answer` is null when there is none to show. */
function draw(answer, offset = 0, problem = null) {
  const { hits = [], near_misses = [], cut_short = false, areBegun = false } = answer ?? {};
  const forbid = (link) => go("dictionary", { headword: link.query, forbidden: link.document });
  const opened = offset ? null : (hits.find(({ id }) => id === chosen?.id) ?? hits[0]);
  const cards = hits.map((hit) => drawHit(hit, current.index, { open: hit === opened, forbid }));
  shown = [...shown.slice(0, offset), ...cards];
  $("hits").replaceChildren(...shown);
  if (offset) (cards[0] ?? shown.at(-1)).querySelector("summary").focus();
  const isFull = cards.length === PAGE && !areBegun;
  const count = current.index?.count;
  const idle = count === undefined || problem ? "" : t("rows", count);
  $("summary").textContent = answer ? t(areBegun ? "begun" : isFull ? "best" : "found", shown.length) : idle;
  $("more-hits").hidden = !isFull || shown.length >= MAX_HITS;
  $("cut-short").hidden = !cut_short;
  $("welcome").hidden = Boolean(answer || problem);
  $("nothing").hidden = !answer || shown.length > 0;
  const misses = offset ? [] : near_misses;
  $("near-misses").replaceChildren(...misses.map((hit) => drawHit(hit, current.index, { verdict: "miss" })));
  $("near").hidden = !misses.length;
  showProblem($("search-problem"), problem);
}

/** The arrows move between the box and the hits, and Escape returns to the box. */
function onKey(event) {
  const stops = [$("query"), ...$("search").querySelectorAll("summary")];
  const place = stops.indexOf(event.target);
  const target = { ArrowDown: place + 1, ArrowUp: place - 1, Escape: 0 }[event.key];
  if (belongsToIme(event) || place < 0 || target === place || !stops[target]) return;
  event.preventDefault();
  stops[target].focus();
}

onTyped($("query"), () => search());
onSubmit($("search-form"), () => submit());
$("query").addEventListener("chosen", (event) => submit(event.detail));
// At once, and not when it is searched: the index or the language may be changed before that.
$("query").addEventListener("input", () => (current.query = $("query").value));
$("search").addEventListener("keydown", onKey);
for (const id of ["typos", "weak"]) $(id).addEventListener("change", () => search());
$("more-hits").addEventListener("click", () => search(shown.length));
$("teach").addEventListener("click", () => go("dictionary", { headword: current.query }));
