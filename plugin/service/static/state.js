// What is being shown. It is kept in the address, after the #, so that it can be reloaded and sent on.

export const current = { view: "search", index: null, query: "" };

/** What the address asks for. */
export const wanted = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

export function remember(changes, { push = false } = {}) {
  const { view, index, query } = Object.assign(current, changes);
  const parts = { index: index?.name ?? wanted().index, view: view !== "search" && view, q: query };
  const address = `#${new URLSearchParams(Object.entries(parts).filter(([, value]) => value))}`;
  if (address !== location.hash) history[push ? "pushState" : "replaceState"](null, "", address);
}

/** Change to a view, and hand it `given`: a query to run, or the words to fill its form with. */
export function go(view, given = {}) {
  remember({ view }, { push: true });
  dispatchEvent(new CustomEvent("go", { detail: given }));
}
