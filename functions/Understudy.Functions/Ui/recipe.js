// The recipe form. Its controls edit the JSON text, and that text is what is sent, so keys without a control are kept.
import { parseJson } from './api.js';
import { entry, numberField, put } from './controls.js';
import { byId, draw, field, html } from './dom.js';
import { objectiveFields } from './objective-fields.js';
import { aimOf } from './objectives.js';
import { ruleFields } from './rule-fields.js';

/** @import { Form } from './controls.js' */

const DEFAULT_SIZE = 10;

const text = field('recipe-text');

let dataRows = 0;
let shown = { name: '', json: '', columns: /** @type {string[]} */ ([]) };

/** @param {(recipe: string) => Promise<unknown>} apply */
export function onRecipe(apply) {
  text.addEventListener('input', textToFields);
  byId('recipe-form').addEventListener('submit', (event) => {
    event.preventDefault();
    showError('');
    const sent = text.value;
    apply(sent).then(() => (shown.json = sent), (error) => showError(error.message));
  });
}

/** @param {DataSet} status */
export function drawRecipe({ name, recipe, recipeSuggested, columns, rows }) {
  dataRows = rows;
  const json = JSON.stringify(recipe ?? {}, null, 2);
  draw('recipe-words', [json, recipeSuggested], () => [
    recipe?.objective ? aimOf(recipe.objective) : 'An aim is suggested from the columns, once a file has been read.',
    recipe?.objective && recipeSuggested && html('span', { class: 'tag plain' }, 'suggested'),
  ]);

  // What the user is typing wins over what the service has.
  const edited = name === shown.name && text.value !== shown.json;
  const newText = !edited && (name !== shown.name || json !== shown.json);
  if (newText) {
    text.value = json;
    showError('');
  }
  if (newText || JSON.stringify(columns) !== JSON.stringify(shown.columns)) {
    shown = { name, columns, json: newText ? json : shown.json };
    textToFields();
  }
}

/** Of the rows; not finite before there are any. @param {number | string} size */
const shareOf = (size) => (typeof size === 'string' ? parseFloat(size) / 100 : size / dataRows);

/** @param {string} message */
function showError(message) {
  byId('recipe-error').textContent = message;
  byId('recipe-error').hidden = !message;
}

function textToFields() {
  try {
    drawFields(parseJson(text.value));
  } catch {
    // It may be half typed, or have comments, which the service takes and the controls would drop.
    draw('recipe-fields', [], () =>
      [html('p', { class: 'quiet' }, 'The fields return when the text below is a recipe in plain JSON.')]);
  }
}

/** @param {Recipe} recipe It is edited in place. @param {string} [focus] */
function drawFields(recipe, focus) {
  const constraint = (recipe.constraint ??= {});

  /** @type {Form} */
  const form = {
    columns: shown.columns,
    pickedShare: () => shareOf(constraint.size ?? DEFAULT_SIZE),
    changed: () => (text.value = JSON.stringify(recipe, null, 2)),
    reshaped(next) {
      form.changed();
      drawFields(recipe, next);
    },
  };
  const controls = [
    objectiveFields(form, recipe),
    html('div', { class: 'row' },
      sizeField(form, constraint),
      numberField(form, 'Deletions to survive', recipe, 'deletions', { placeholder: 50 })),
    ...ruleFields(form, constraint),
  ];
  draw('recipe-fields', [controls], () => controls, 'recipe-title');
  const selects = [...byId('recipe-fields').querySelectorAll('select')];
  selects.findLast((select) => select.dataset.focus === focus)?.focus();
}

/** @param {Form} form @param {Constraint} constraint */
function sizeField(form, constraint) {
  const attributes = {
    value: constraint.size ?? undefined,
    class: 'narrow',
    placeholder: 'auto',
    pattern: String.raw`\s*(\d+|[\d.]+\s*%)\s*`,
    title: 'A number, or a share of the rows such as 10%',
  };
  return entry('Picks', attributes, (input) => {
    const size = input.value.trim();
    put(constraint, 'size', /^\d+$/.test(size) ? Number(size) : size || undefined);
    form.changed();
  }).label;
}
