// One entry of the dictionary, with its headwords as they were typed.

import { button, element } from "./dom.js";
import { t } from "./texts.js";

export const KINDS = ["spellings", "readings", "variants", "forbidden"];

/** `actions` has `extend(entry)` and `remove(entry, word)`, or is null if nothing may be changed. */
export function drawEntry(entry, actions) {
  const cross = (word) =>
    actions && button(".cross", "×", () => actions.remove(entry, word), { "aria-label": t("removeName", word) });
  const headwords = entry.headwords.map((word) =>
    element("span", element("bdi", word), entry.headwords.length > 1 && cross(word)),
  );
  const kinds = KINDS.filter((kind) => entry[kind].length).map((kind) =>
    element(
      `div.${kind}`,
      element("dt", t(kind)),
      entry[kind].map((word) => element("dd", element("bdi", word), cross(word))),
    ),
  );
  const action = (name, act) =>
    button(`.link.${name}`, t(name), () => act(entry), { "aria-label": t(`${name}Name`, entry.headword) });
  return element(
    "li",
    element("h3", headwords, entry.different && element("small", t("asTyped"))),
    actions && element("div.buttons", action("addTo", actions.extend), action("remove", actions.remove)),
    element("dl", kinds),
  );
}
