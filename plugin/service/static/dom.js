// Building elements, and typing. Every string becomes a text node: nothing here parses HTML.

export const $ = (id) => document.getElementById(id);

/** `element("p.hint", {onclick, "aria-label": "…"}, "text", child)`. A null or false child is left out. */
export function element(kind, ...children) {
  const [tag, ...classes] = kind.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes);
  if (children[0]?.constructor === Object) {
    for (const [name, value] of Object.entries(children.shift())) {
      if (name in made) made[name] = value;
      else made.setAttribute(name, value);
    }
  }
  made.append(...children.flat().filter(Boolean));
  return made;
}

export const button = (kind, text, onclick, more = {}) =>
  element(`button${kind}`, { type: "button", onclick, ...more }, text);

/** Safari ends the composition before it sends the key, which then has only the code 229 to tell by. */
export const belongsToIme = (event) => event.isComposing || event.keyCode === 229;

/** Call `action` when typing pauses, but never with text that an IME is still putting together. */
export function onTyped(input, action) {
  let timer;
  const soon = () => (timer = setTimeout(action, 120));
  input.addEventListener("compositionstart", () => clearTimeout(timer));
  input.addEventListener("compositionend", () => (clearTimeout(timer), soon()));
  input.addEventListener("input", (event) => {
    clearTimeout(timer);
    // Android composes ordinary Latin words too. A Japanese IME turns letters into kana by the third.
    if (!event.isComposing || /^[ -~À-ɏ]{3,}$/.test(event.data ?? "")) soon();
  });
}

/** The Enter that confirms a conversion must not send the form. */
export function onSubmit(form, action) {
  let confirming = false;
  form.addEventListener("keydown", (event) => {
    confirming = belongsToIme(event) && event.key === "Enter";
    setTimeout(() => (confirming = false));
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!confirming) action();
  });
}

/** Show a dialog. Resolves to the value of the button that closed it, or "" after Escape. */
export function ask(dialog) {
  dialog.returnValue = "";
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }),
  );
}
