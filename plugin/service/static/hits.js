// One hit: its name with the matching parts marked, its other columns, its score and its reason.

import { element } from "./dom.js";
import { t } from "./texts.js";
import { drawWhy } from "./why.js";

const MAX_COLUMNS = 6;
const MAX_CHARS = 160;
const MAX_NAME_CHARS = 200; // more is a text, which nobody wants in the search box

/** `verdict` replaces the one that the score would get. A suggestion has no reason to show. */
export function drawHit(hit, index, { open, forbid, verdict }) {
  verdict ??= hit.score >= 0.85 ? "strong" : hit.score >= 0.5 ? "likely" : "unlikely";
  const row = element("div.row", element("h3", drawNames(hit)), drawColumns(hit, index, MAX_COLUMNS));
  if (!hit.explanation) return element("li.card.begun", row);
  const summary = element(
    "summary",
    row,
    element(
      `div.score.${verdict}`,
      element("b", hit.score.toFixed(2)),
      element("progress", { value: hit.score, "aria-hidden": true }),
      element("small", t(verdict)),
    ),
    element("span.toggle", t(verdict === "miss" ? "whyNot" : "why")),
  );
  return element("li.card", element("details", { open }, summary, drawWhy(hit, forbid)));
}

export function drawNames(hit) {
  const names = [...matched(hit).values()].map((spans) => element("bdi", marked(spans)));
  return names.length ? names : hit.id;
}

/** The columns that did not match, the searched ones first. */
export function drawColumns(hit, index, most) {
  const shown = matched(hit);
  const searched = (column) => index.fields.some((field) => field.split("^")[0] === column);
  const columns = [...flatten(hit.source)]
    .filter(([column, text]) => text && !shown.has(JSON.stringify([column, text])))
    .sort(([a], [b]) => searched(b) - searched(a))
    .slice(0, most)
    .map(([column, text]) => element("div", element("dt", column), element("dd", shortened(text))));
  return element("dl", columns);
}

/** The name that matched, as a query for it; or null. */
export function nameOf(hit) {
  const name = [...matched(hit).values()].map(([{ text }]) => text).join(" ");
  return name && name.length <= MAX_NAME_CHARS ? name : null;
}

/** The highlights of each value that matched. */
function matched(hit) {
  const values = new Map();
  for (const span of hit.highlights) {
    const key = JSON.stringify([span.field, span.text]);
    values.set(key, [...(values.get(key) ?? []), span]);
  }
  return values;
}

/** The service counts code points, and JavaScript counts 𠮷 as two: hence the array. */
function marked(spans) {
  const chars = [...spans[0].text];
  const parts = [];
  let done = 0;
  const plain = (end) => shortened(chars.slice(done, end).join(""));
  for (const { start, end } of spans.sort((a, b) => a.start - b.start)) {
    if (end <= done) continue;
    parts.push(plain(start), element("mark", chars.slice(Math.max(start, done), end).join("")));
    done = end;
  }
  return [...parts, plain()];
}

/** A long text loses its middle, so that what stands beside a match is kept. */
function shortened(text) {
  const chars = [...text];
  if (chars.length <= MAX_CHARS) return text;
  return [...chars.slice(0, MAX_CHARS / 2), " … ", ...chars.slice(-MAX_CHARS / 2)].join("");
}

/** [dotted path, text] for each value of a row. */
function* flatten(value, path) {
  const isNested = (item) => typeof item === "object" && item !== null;
  if (!isNested(value) || (Array.isArray(value) && !value.some(isNested))) {
    yield [path, [value ?? ""].flat().join(", ")];
    return;
  }
  for (const [key, item] of Object.entries(value)) {
    yield* flatten(item, Array.isArray(value) ? path : path ? `${path}.${key}` : key);
  }
}
