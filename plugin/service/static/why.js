// "Why this hit": each piece of the query, drawn above the piece of the name that it stands for.

import { button, element } from "./dom.js";
import { drawEvidence, keyOf } from "./evidence.js";
import { ORIGINS_IN_JAPANESE, hasText, language, t } from "./texts.js";

const COLOURS = 4;

export function drawWhy({ explanation, score }, forbid) {
  const { links, evidence, origin, unmatched } = explanation;
  const alone = [
    ...unmatched.query.map((word) => [word, ""]),
    ...unmatched.document.map((word) => ["", word]),
  ];
  const guessed = links.filter((link) => link.source !== "exact");
  return element(
    "div.why",
    element(
      "div.drawing",
      element("div.legend", { "aria-hidden": true }, element("span", t("typed")), element("span", t("stored"))),
      element("div.words", links.map(drawLink), alone.length > 0 && drawUnmatched(alone)),
    ),
    drawEvidence(evidence),
    element(
      "div.line",
      element("p.hint", [t("score", score.toFixed(2)), describe(origin)].filter(Boolean).join(" · ")),
      // The doubt is most likely about the weakest link.
      forbid &&
        guessed.length > 0 &&
        button(".link", t("wrong"), () => forbid(guessed.reduce((a, b) => (b.odds < a.odds ? b : a)))),
    ),
  );
}

export function drawLink({ query, document, source, pieces }) {
  const label = { role: "img", "aria-label": t("corresponds", query, document) };
  const drawn = pieces.map((piece, place) => drawPiece(piece, `.colour${place % COLOURS}`));
  const bySound = pieces.length > 1 ? "source_transliteration" : "source_other"; // as --method rules is
  const caption = t(hasText(keyOf("source", source)) ? keyOf("source", source) : bySound);
  return element("figure", element("div.pieces", label, drawn), element("figcaption", caption));
}

function drawUnmatched(pieces) {
  const drawn = pieces.map((piece) => drawPiece(piece));
  return element("figure.unmatched", element("div.pieces", drawn), element("figcaption", t("unmatched")));
}

function drawPiece([above, below], colour) {
  const tile = (text) => element(text ? "span" : "span.none", text);
  return element(`div.piece${above && below ? colour : ".alone"}`, tile(above), element("i"), tile(below));
}

function describe(origin) {
  if (!origin || origin.probability < 0.5) return null;
  const share = origin.probability.toLocaleString(language(), { style: "percent" });
  const name = (language() === "ja" && ORIGINS_IN_JAPANESE[origin.language]) || origin.language;
  return t("origin", name, share);
}
