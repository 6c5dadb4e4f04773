// Labelled controls of the recipe form. Each writes one key of one object, so no other key can be lost.
import { html } from './dom.js';

/** @import { Attributes } from './dom.js' */
/** @typedef {Record<string, any>} Part An object of the recipe that is being edited. */

/**
 * What the controls share. `changed` follows each edit; `reshaped` follows one that calls for other controls, and may
 * name the control to focus.
 * @typedef {{ columns: string[], pickedShare(): number, changed(): void, reshaped(focus?: string): void }} Form
 */

/** @param {Part} part @param {string} key @param {unknown} value Undefined takes the key out. */
export function put(part, key, value) {
  if (value === undefined) delete part[key];
  else part[key] = value;
}

/** @param {string} label @param {Attributes} attributes @param {(input: HTMLInputElement) => void} edit */
export function entry(label, attributes, edit) {
  const input = /** @type {HTMLInputElement} */ (html('input', { ...attributes, input: () => edit(input) }));
  return { input, label: html('label', { class: attributes.type === 'checkbox' && 'toggle' }, label, input) };
}

/** @param {HTMLInputElement} input */
export const numberOf = (input) => (input.value === '' ? undefined : input.valueAsNumber);

/** @param {Form} form @param {string} label @param {Part} part @param {string} key @param {Attributes} [attributes] */
export const numberField = (form, label, part, key, attributes) =>
  entry(label, { type: 'number', min: 0, value: part[key] ?? undefined, ...attributes }, (input) => {
    put(part, key, numberOf(input));
    form.changed();
  }).label;

/** A value that is not among the choices is offered too.
 * @param {string} label @param {[string, string][]} choices Values and their words.
 * @param {string | undefined} value @param {(value: string | undefined) => void} choose */
export function choice(label, choices, value, choose) {
  const current = value ?? '';
  const all = choices.some(([offered]) => offered === current) ? choices : [[current, current], ...choices];
  const select = /** @type {HTMLSelectElement} */ (html('select',
    { change: () => choose(select.value || undefined), 'aria-label': label, 'data-focus': label },
    all.map(([offered, words]) => html('option', { value: offered, selected: offered === current }, words))));
  return html('label', { class: 'grow' }, label, select);
}

/** @param {Form} form @param {string} label @param {Part} part @param {string} key
 * @param {string} [none] The words for no column, if that is allowed. */
export function columnField(form, label, part, key, none) {
  const columns = form.columns.map((column) => /** @type {[string, string]} */ ([column, column]));
  return choice(label, none ? [['', none], ...columns] : columns, part[key], (column) => {
    put(part, key, column);
    form.changed();
  });
}

/** @param {string} text @param {() => unknown} click @param {Attributes} [attributes] */
export const smallButton = (text, click, attributes) =>
  html('button', { type: 'button', class: 'small', click, 'data-focus': text, ...attributes }, text);
