// @ts-check

/** @type {WeakMap<Element, string>} */
const drawnFrom = new WeakMap();

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`The page has no ${type.name} with the id ${id}.`);
  }

  return found;
}

/**
 * Makes an element. A string among its children is text, never markup.
 * @template {"b" | "button" | "input" | "label" | "li" | "span" | "td" | "tr"} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/**
 * Replaces an element's children only if what they show has changed, so that focus and selected text outlast a refresh.
 * @param {Element} parent
 * @param {unknown} shown
 * @param {() => (Node | string)[]} draw
 */
export function redraw(parent, shown, draw) {
  const key = JSON.stringify(shown);
  if (drawnFrom.get(parent) !== key) {
    drawnFrom.set(parent, key);
    parent.replaceChildren(...draw());
  }
}

/**
 * @param {string} id
 * @param {string} text
 * @param {string} [className]
 */
export function setText(id, text, className = "") {
  const target = find(id, HTMLElement);
  redraw(target, text, () => [text]);
  target.className = className;
}

/**
 * Checks the radio button with this value, or none.
 * @param {Element} group
 * @param {string | undefined} value
 */
export function check(group, value) {
  for (const radio of group.querySelectorAll("input")) {
    radio.checked = radio.value === value;
  }
}

/**
 * @param {Element} group
 * @param {(value: string) => void} choose
 */
export function onChoice(group, choose) {
  group.addEventListener("change", ({ target }) => target instanceof HTMLInputElement && choose(target.value));
}
