// The controls of a viewer's question: filters, the number of picks, and pages.
import { quoted, valuesIn } from './csv.js';
import { byId, draw, field, html } from './dom.js';
import { isNarrowed, passing, withCondition, withoutCondition } from './question.js';
import { cellOf, fieldsOf, numberIn } from './rows.js';
import { conditionWords } from './words.js';

/** @import { Viewer } from './viewer.js' */
/** @typedef {(work: (viewer: Viewer) => Promise<unknown>) => void} Ask */

const size = field('asked-size');
const column = field('filter-column');
const test = field('filter-test');
const value = field('filter-value');

/** @type {Item[]} Their cells are offered as values. */
let shownItems = [];

/** @param {Ask} ask */
export function onToolbar(ask) {
  byId('next-page').addEventListener('click', () => ask((viewer) => viewer.nextPage()));
  byId('previous-page').addEventListener('click', () => ask((viewer) => viewer.previousPage()));
  byId('start-over').addEventListener('click', () => {
    byId('picks-title').focus({ preventScroll: true });
    ask((viewer) => viewer.startOver());
  });
  size.addEventListener('change', () => {
    const asked = size.value === '' ? undefined : size.valueAsNumber;
    ask((viewer) => viewer.resize(asked === viewer.recipe?.constraint?.size ? undefined : asked).catch((error) => {
      size.value = sizeOf(viewer);
      throw error;
    }));
  });
  column.addEventListener('change', suggestValues);
  test.addEventListener('change', suggestValues);
  value.addEventListener('input', () => value.setCustomValidity(''));
  byId('filter-form').addEventListener('submit', (event) => {
    event.preventDefault();
    const name = column.value;
    const condition = typedCondition();
    if (!condition) return;
    ask(async (viewer) => {
      await viewer.filter((where) => withCondition(where, name, condition));
      value.value = '';
    });
  });
}

/** @param {DataSet} status @param {Answer} answer @param {Viewer} viewer @param {Ask} ask */
export function drawToolbar(status, { items }, viewer, ask) {
  const { question, recipe } = viewer;
  const most = recipe?.constraint?.size;
  size.max = typeof most === 'number' ? String(most) : '';
  if (document.activeElement !== size) size.value = sizeOf(viewer);

  byId('page-number').textContent = `Page ${question.earlierPages.length + 1}`;
  field('previous-page').disabled = question.earlierPages.length === 0;
  field('next-page').disabled = passing(items, question, recipe).length === 0;
  field('download-picks').disabled = items.length === 0;

  const columns = items.length > 0 ? fieldsOf(items) : status.columns;
  const chosen = column.value;
  draw('filter-column', [JSON.stringify(columns)], () =>
    columns.map((name) => html('option', { value: name, selected: name === chosen }, name)));
  if (items !== shownItems) {
    shownItems = items;
    suggestValues();
  }

  byId('start-over').hidden = !isNarrowed(question);
  draw('filters', [question.where], () => Object.entries(question.where).map(([name, condition]) => {
    const words = conditionWords(name, condition);
    const click = () => ask((viewer) => viewer.filter((where) => withoutCondition(where, name)));
    const label = `Remove the filter ${words}`;
    return html('button', { type: 'button', class: 'small filter', click, 'aria-label': label, 'data-focus': name },
      html('bdi', {}, words), ' ×');
  }));
}

/** @param {Viewer} viewer */
function sizeOf({ question, recipe, answer }) {
  const most = recipe?.constraint?.size;
  return String(question.size ?? (typeof most === 'number' ? most : answer?.items.length || ''));
}

function suggestValues() {
  const isList = test.value === 'is';
  const cells = new Set(isList ? shownItems.map((item) => cellOf(item, column.value)) : []);
  byId('filter-values').replaceChildren(...[...cells].sort().map((cell) => html('option', { value: quoted(cell) })));
  value.placeholder = isList ? 'values, with commas' : 'a number';
  value.setCustomValidity('');
}

/** @returns {Condition | null} Null once the field has said what is wrong with it. */
function typedCondition() {
  if (test.value === 'is') {
    const values = valuesIn(value.value);
    return values.length > 0 ? values : complain('Give a value, or "" for empty cells.');
  }
  const end = numberIn(value.value);
  return Number.isFinite(end) ? { [test.value]: end } : complain('Give a number.');
}

/** @param {string} message */
function complain(message) {
  value.setCustomValidity(message);
  value.reportValidity();
  return null;
}
