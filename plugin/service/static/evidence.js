// What each word added to a score or cost it, with its role.

import { element } from "./dom.js";
import { hasText, t } from "./texts.js";

const FULL_BAR = 12; // log odds; a certain conflict weighs as much

export function drawEvidence(evidence) {
  if (!evidence.length) return null;
  const heads = ["words", "role", "reason", "weight"].map((key) => element("th", { scope: "col" }, t(key)));
  return element("table.evidence", element("thead", element("tr", heads)), element("tbody", evidence.map(drawItem)));
}

function drawItem({ query, document, role, reason, weight }) {
  const words = [query, document].filter(Boolean).flatMap((word, n) => [n > 0 && " ↔ ", element("bdi", word)]);
  const signed = weight.toLocaleString("en", { signDisplay: "exceptZero", minimumFractionDigits: 1, maximumFractionDigits: 1 });
  return element(
    "tr",
    element("th", { scope: "row" }, words.length ? words : t("wholeName")),
    element("td", role && translated("role", role)),
    element("td", reasonOf(query, document, reason)),
    element(
      weight < 0 ? "td.costs" : "td.adds",
      element("b", signed.replace("-", "−")),
      element("progress", { value: Math.abs(weight) / FULL_BAR, "aria-hidden": true }),
    ),
  );
}

function reasonOf(query, document, reason) {
  if (query && document) return t(hasText(keyOf("source", reason)) ? keyOf("source", reason) : "source_other");
  if ((query || document) && reason.includes("opposed")) return t("opposed");
  if (query && reason.endsWith("left out")) return t("onlyTyped");
  if (document && reason.endsWith("left out")) return t("onlyStored");
  return translated("reason", reason);
}

export const keyOf = (kind, name) => `${kind}_${name.replace(/\W+/g, "_")}`;

/** What a later model adds is shown in the service's own words. */
const translated = (kind, name) => (hasText(keyOf(kind, name)) ? t(keyOf(kind, name)) : name);
