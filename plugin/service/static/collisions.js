// The question when a new headword has the key of an existing one. The key itself is never shown.

import { $, ask } from "./dom.js";
import { t } from "./texts.js";

/** Resolves to "same", "different", or "" if the keeper cancels. `left` more questions are waiting. */
function askCollision({ headword, existing }, left) {
  $("collision-new").textContent = headword;
  $("collision-old").textContent = existing.join(" / ");
  $("collision-rest").hidden = !left;
  $("collision-rest").lastElementChild.textContent = t("forAll", left);
  $("for-all").checked = false;
  return ask($("collision"));
}

/** Call `send(answers)` until no collision is left to ask about. Resolves to null if one is cancelled. */
export async function answering(send) {
  const answers = { same: [], different: [], collision: null, last: null };
  for (;;) {
    try {
      return await send(answers);
    } catch (problem) {
      if (problem.code !== "collision") throw problem;
      for (const [place, question] of problem.collisions.entries()) {
        answers.last = await askCollision(question, problem.collisions.length - place - 1);
        if (!answers.last) return null;
        answers[answers.last].push(question.headword);
        if ($("for-all").checked) {
          answers.collision = answers.last;
          break;
        }
      }
    }
  }
}
