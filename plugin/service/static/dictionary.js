// The dictionary editor.

import { call, indexPath, latestOnly, showProblem } from "./api.js";
import { answering } from "./collisions.js";
import { $, button, element, onSubmit, onTyped } from "./dom.js";
import { KINDS, drawEntry } from "./entries.js";
import { current, go } from "./state.js";
import { t } from "./texts.js";

const PAGE = 50;

const path = (rest = "") => indexPath(current.index.name, `dictionary${rest}`);
const listRequest = latestOnly();
const checkRequest = latestOnly();
let offset = 0;
let isEditing = false;

export function showDictionary(words) {
  $("done").replaceChildren();
  showProblem($("add-problem"), null);
  if (words.headword) fillForm(words);
  else check();
  list(0);
}

function fillForm(words) {
  for (const name of ["headword", ...KINDS]) $(name).value = words[name] ?? "";
  $(words.forbidden ? "forbidden" : words.headword ? "spellings" : "headword").focus();
  check();
}

async function list(start = offset) {
  const q = $("filter").value;
  try {
    const query = { q, size: PAGE, offset: start };
    const { entries, total, read_only } = await listRequest(path(), { query });
    const last = Math.max(Math.ceil(total / PAGE) - 1, 0) * PAGE;
    if (start > last) return list(last);
    offset = start;
    const actions = read_only ? null : { extend: ({ headword }) => fillForm({ headword }), remove };
    $("entries").replaceChildren(...entries.map((entry) => drawEntry(entry, actions)));
    $("total").textContent = total.toLocaleString();
    Object.assign($("no-entries"), { hidden: total > 0, textContent: t(q ? "noEntry" : "empty") });
    $("read-only").hidden = !read_only;
    $("add-form").hidden = $("import").hidden = read_only;
    $("pages").hidden = total <= PAGE;
    $("range").textContent = `${offset + 1}–${offset + entries.length}`;
    $("previous").disabled = offset === 0;
    $("next").disabled = offset === last;
    showProblem($("list-problem"), null);
  } catch (problem) {
    $("entries").replaceChildren();
    showProblem($("list-problem"), problem);
  }
}

/** Say, while the headword is typed, whether an entry covers it already. */
async function check() {
  checkRequest.cancel();
  const word = $("headword").value.trim();
  // A word that cannot be a headword is explained when it is sent.
  const { entry, collides } = word && (await checkRequest(path("/check"), { query: { word } }).catch(() => ""));
  $("covered").textContent = entry ? t(collides ? "similar" : "listed", entry.headwords.join(" / ")) : "";
}

/** Make one change at a time, and show any failure at `place`. */
async function edit(place, change) {
  if (isEditing) return;
  isEditing = true;
  $("dictionary").setAttribute("aria-busy", true);
  showProblem(place, null);
  try {
    await change();
  } catch (problem) {
    showProblem(place, problem);
    place.scrollIntoView({ block: "nearest" });
  } finally {
    isEditing = false;
    $("dictionary").removeAttribute("aria-busy");
  }
}

function report(message, action) {
  const close = button(".cross", "×", () => $("done").replaceChildren(), { "aria-label": t("close") });
  $("done").replaceChildren(element("p", element("span", message), action, close));
}

const send = (body) =>
  answering(({ last }) => call(path(), { method: "POST", body: { collision: last, ...body } }));

function refuse(field, code) {
  $(field).focus();
  throw { code };
}

async function add() {
  const typed = (name) => $(name).value.trim();
  const headword = typed("headword");
  if (!headword) refuse("headword", "no_headword");
  if (!KINDS.some(typed)) refuse("spellings", "no_word");
  if (/[\p{Script=Latin}\p{Script=Han}]/u.test(typed("readings"))) refuse("readings", "not_kana");
  const words = Object.fromEntries(KINDS.filter(typed).map((kind) => [kind, [typed(kind)]]));
  if (!(await send({ headword, ...words }))) return;
  fillForm({});
  report(t("added", headword), button(".link", t("tryIt"), () => go("search", { query: headword })));
  await reveal(headword);
}

/** List the entries so that this headword is among them. */
async function reveal(headword) {
  $("filter").value = "";
  await list(0);
  if ([...$("entries").querySelectorAll("h3 bdi")].some((word) => word.textContent === headword)) return;
  if ($("pages").hidden) return;
  $("filter").value = headword;
  await list(0);
}

function remove(entry, word) {
  edit($("list-problem"), async () => {
    await call(path(), { method: "DELETE", query: { headword: entry.headword, word } });
    await list();
    const undo = button(".link", t("undo"), () => edit($("list-problem"), () => restore(entry)));
    report(t("removed", word ?? entry.headword), undo);
    undo.focus(); // the button that was pressed is gone
    check();
  });
}

/** Put an entry back as it was. Its collisions were answered when it was made. */
async function restore(entry) {
  const words = Object.fromEntries(KINDS.map((kind) => [kind, entry[kind]]));
  const collision = entry.different ? "different" : "same";
  for (const headword of entry.headwords) await send({ headword, ...words, collision });
  report(t("added", entry.headword));
  await list();
  $("entries").focus({ preventScroll: true });
}

async function importFile() {
  const [body] = $("file").files;
  if (!body) return;
  const done = await answering(({ same, different, collision }) => {
    const query = { filename: body.name, same, different, collision };
    return call(path("/import"), { method: "POST", query, body });
  }).finally(() => ($("file").value = ""));
  if (!done) return;
  report(t("imported", done.changed));
  await list(0);
}

async function exportFile() {
  const href = URL.createObjectURL(await call(path("/export")));
  element("a", { href, download: `${current.index.name}-dictionary.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

onSubmit($("add-form"), () => edit($("add-problem"), add));
onTyped($("headword"), check);
onTyped($("filter"), () => list(0));
$("previous").addEventListener("click", () => list(offset - PAGE).then(() => $("entries").focus()));
$("next").addEventListener("click", () => list(offset + PAGE).then(() => $("entries").focus()));
$("import").addEventListener("click", () => $("file").click());
$("file").addEventListener("change", () => edit($("list-problem"), importFile));
$("export").addEventListener("click", () => edit($("list-problem"), exportFile));
