// Builds elements. Strings only ever become text nodes or attribute values, never markup.

/** @typedef {Node | string | false | null | undefined} Child */
/**
 * A function is an event listener.
 * @typedef {Record<string, string | number | boolean | undefined | (() => unknown)>} Attributes
 */

/** @param {string} tag @param {Attributes} [attributes] @param {...(Child | Child[])} children */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/** @param {string} tag @param {Attributes} [attributes] @param {...(Child | Child[])} children */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** @template {Element} T @param {T} element @param {Attributes} attributes @param {(Child | Child[])[]} children */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== undefined && value !== false) element.setAttribute(name, value === true ? '' : String(value));
  }
  element.append(...present(children.flat()));
  return element;
}

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const field = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @type {Map<string, unknown[]>} */
const drawnFrom = new Map();

/**
 * Fills an element anew, but only if one of its inputs is another value or object than last time, so that polling
 * disturbs neither the keyboard nor a screen reader. Focus returns to the element with the same `data-focus`, or else
 * goes to a heading.
 * @param {string} id @param {unknown[]} inputs @param {() => Child[]} build @param {string} [heading]
 */
export function draw(id, inputs, build, heading = 'picks-title') {
  const before = drawnFrom.get(id);
  if (before?.length === inputs.length && inputs.every((input, index) => Object.is(input, before[index]))) return;
  drawnFrom.set(id, inputs);

  const parent = byId(id);
  const focused = parent.contains(document.activeElement) ? document.activeElement?.getAttribute('data-focus') : null;
  parent.replaceChildren(...present(build()));
  if (focused) {
    const successor = parent.querySelector(`[data-focus="${CSS.escape(focused)}"]`);
    /** @type {HTMLElement} */ (successor ?? byId(heading)).focus({ preventScroll: true });
  }
}

/** A bar that is filled to a share between 0 and 1. @param {number} share @param {string} [kind] */
export function meter(share, kind = '') {
  const bar = html('span', { class: `meter ${kind}`, 'aria-hidden': 'true' });
  bar.style.setProperty('--share', String(Math.max(0, Math.min(1, share || 0))));
  return bar;
}

/** @param {string} title @param {string} text @param {string} yes @returns {Promise<boolean>} */
export function confirmed(title, text, yes) {
  const dialog = /** @type {HTMLDialogElement} */ (byId('confirm'));
  byId('confirm-title').textContent = title;
  byId('confirm-text').textContent = text;
  byId('confirm-yes').textContent = yes;
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener('close', () => resolve(dialog.returnValue === 'yes'), { once: true }));
}
