// Requests to the service, with the token and with errors that can be shown.

import { $, ask, element } from "./dom.js";
import { hasText, t } from "./texts.js";

let token = sessionStorage.getItem("token");
let asking = null;

export const indexPath = (name, rest) => `indexes/${encodeURIComponent(name)}/${rest}`;

/** Resolves to the answer's JSON, or a Blob for a file. Throws the service's `{error, code, …}`. */
export async function call(path, { method = "GET", query = {}, body, signal } = {}) {
  const pairs = Object.entries(query).flatMap(([name, value]) => [value ?? []].flat().map((v) => [name, v]));
  const headers = token ? { Authorization: `Bearer ${token}` } : {};
  const isFile = body instanceof Blob;
  if (body) headers["Content-Type"] = isFile ? "application/octet-stream" : "application/json";
  let response, answer;
  try {
    const request = { method, headers, signal, body: isFile ? body : JSON.stringify(body) };
    response = await fetch(`${path}?${new URLSearchParams(pairs)}`, request);
    if (response.headers.has("Content-Disposition")) return await response.blob();
    answer = JSON.parse(await response.text(), keepDigits);
  } catch {
    throw { code: "offline" };
  }
  if (response.status === 401 && (await askToken())) return call(path, { method, query, body, signal });
  if (!response.ok) throw answer;
  return answer;
}

/** A `call` whose answer is dropped, by never settling, once a later one has been made or it is cancelled. */
export function latestOnly() {
  let running = new AbortController();
  const cancel = () => running.abort();
  const latest = (path, options) => {
    cancel();
    const { signal } = (running = new AbortController());
    return call(path, { ...options, signal }).finally(() => signal.aborted && new Promise(() => {}));
  };
  return Object.assign(latest, { cancel });
}

/** Whether the same request may work in a moment. */
export const isPassing = (problem) => ["offline", "unavailable"].includes(problem.code);

/** Show what went wrong in the reader's language, above the service's own words. With none, clear it. */
export function showProblem(place, problem) {
  if (!problem) return place.replaceChildren();
  const key = `error_${problem.code}`;
  const details = problem.problems?.slice(0, 20) ?? [problem.error ?? problem.message];
  const lines = details.filter(Boolean).map((line) => element("small", { lang: "en" }, line));
  place.replaceChildren(element("p.notice", element("b", t(hasText(key) ? key : "error")), lines));
}

function askToken() {
  asking ??= (async () => {
    $("token-wrong").hidden = !token;
    $("token").value = "";
    const given = await ask($("login"));
    if (given) sessionStorage.setItem("token", (token = $("token").value.trim()));
    asking = null;
    return given;
  })();
  return asking;
}

/** 9007199254740993 in a row would otherwise be shown as …992. */
const keepDigits = (_, value, context) =>
  Number.isInteger(value) && !Number.isSafeInteger(value) && context ? context.source : value;
