// One hit: its name with the matching parts marked, its other columns, its score and its reason.

import { element } from "./dom.js";
import { t } from "./texts.js";
import { drawWhy } from "./why.js";

const MAX_COLUMNS = 6;
const MAX_CHARS = 160;

export function drawHit(hit, index, { open, forbid }) {
  const matched = new Map();
  for (const span of hit.highlights) {
    const key = JSON.stringify([span.field, span.text]);
    matched.set(key, [...(matched.get(key) ?? []), span]);
  }
  const names = [...matched.values()].map((spans) => element("bdi", marked(spans)));
  const searched = (column) => index.fields.some((field) => field.split("^")[0] === column);
  const columns = [...flatten(hit.source)]
    .filter(([column, text]) => text && !matched.has(JSON.stringify([column, text])))
    .sort(([a], [b]) => searched(b) - searched(a))
    .slice(0, MAX_COLUMNS)
    .map(([column, text]) => element("div", element("dt", column), element("dd", shortened(text))));
  const verdict = hit.score >= 0.85 ? "strong" : hit.score >= 0.5 ? "likely" : "unlikely";
  const summary = element(
    "summary",
    element("div.row", element("h3", names.length ? names : hit.id), element("dl", columns)),
    element(
      `div.score.${verdict}`,
      element("b", hit.score.toFixed(2)),
      element("progress", { value: hit.score, "aria-hidden": true }),
      element("small", t(verdict)),
    ),
    element("span.toggle", t("why")),
  );
  return element("li.card", element("details", { open }, summary, drawWhy(hit, forbid)));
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
