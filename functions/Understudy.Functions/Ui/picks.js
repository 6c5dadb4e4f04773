// The table of picks.
import { byId, draw, field, html, meter } from './dom.js';
import { columnsOf, expanded } from './objectives.js';
import { spotlight } from './picture.js';
import { cellOf, columnNamed, fieldsOf, labelOf, nameColumn, numberIn } from './rows.js';
import { amount, brief, count, served } from './words.js';

/** @import { Viewer } from './viewer.js' */
/** @typedef {Record<'keep' | 'release' | 'hide' | 'erase', (item: Item) => unknown>} Actions */
/** @typedef {{ title: string, hint?: string, kind: string, cell(item: Item): Element }} Column */

const BRIEF_COLUMNS = 3;
const SHORT_TEXT = 8;

/** @param {Answer} answer @param {Viewer} viewer @param {Actions} actions */
export function drawPicks({ items }, viewer, actions) {
  const { change, question, recipe } = viewer;
  const showAll = field('all-columns').checked;
  byId('picks-title').textContent = count(items.length, 'pick');
  draw('picks', [items, change, question, recipe, showAll], () => [
    items.length > 0 ? table(items, viewer, showAll, actions) : html('p', { class: 'quiet' },
      'No row is left to pick. Loosen a filter or a rule, go back a page, or restore hidden rows.'),
  ]);
}

/** @param {Item[]} items @param {Viewer} viewer @param {boolean} showAll @param {Actions} actions */
function table(items, viewer, showAll, actions) {
  const { change, recipe } = viewer;
  const all = fieldsOf(items);
  const idColumn = recipe?.input?.id ? columnNamed(recipe.input.id, all)
    : all.find((column) => items.every((item) => item.fields[column] === item.id));
  const own = all.filter((column) => column !== idColumn);
  const name = nameColumn(own) ?? own.find((column) => isText(column, items) && !isShort(column, items));
  const stands = items[0].represents !== undefined;
  const columns = [
    ...(showAll ? own : tellingColumns(own, name, items, viewer)).map((column) =>
      fieldColumn(column, column === name ? 'name' : isShort(column, items) ? 'short' : 'long')),
    ...(stands ? [representsColumn(items, recipe?.objective)] : []),
    ...(showAll || !stands ? [gainColumn(items)] : []),
  ];
  const came = new Set(change?.came.map((item) => item.id));

  return html('table', { class: showAll ? 'wide' : undefined },
    html('thead', {}, html('tr', {},
      ['#', idColumn ?? 'id'].map((title) => html('th', { scope: 'col' }, title)),
      columns.map(({ title, hint, kind }) => html('th', { scope: 'col', class: kind, title: hint ?? title }, title)),
      html('th', { scope: 'col', class: 'actions' }, html('span', { class: 'unseen' }, 'Actions')))),
    html('tbody', {}, items.map((item, index) =>
      row(item, index + 1, came.has(item.id), columns, buttons(item, index + 1, viewer, actions)))));
}

/** @param {string} column @param {Item[]} items */
const isText = (column, items) => items.some((item) => Number.isNaN(numberIn(cellOf(item, column) || '0')));

/** @param {string} column @param {Item[]} items */
const isShort = (column, items) => items.every((item) => cellOf(item, column).length <= SHORT_TEXT);

/**
 * The few columns that say most about a row: its name, those of filters and rules, and then other text. The numbers
 * that the picture shows already are left out, unless there is nothing else.
 * @param {string[]} columns @param {string | undefined} name @param {Item[]} items @param {Viewer} viewer
 */
function tellingColumns(columns, name, items, { question, recipe }) {
  const { quotas = [], slots, budget, where = {} } = recipe?.constraint ?? {};
  const ruled = [
    ...Object.keys(question.where),
    ...[...quotas, slots, budget].flatMap((rule) => rule?.column ?? []),
    ...Object.keys(where),
  ];
  const drawn = new Set(columnsOf(recipe?.objective).flatMap((entry) => expanded(entry, columns)));
  const ranked = new Set([
    name,
    ...ruled.map((column) => columnNamed(column, columns)),
    recipe?.objective?.column && columnNamed(recipe.objective.column, columns),
    ...columns.filter((column) => isText(column, items)),
    ...columns.filter((column) => !drawn.has(column)),
  ]);
  const telling = [...ranked].filter((column) => column !== undefined);
  const chosen = (telling.length > 0 ? telling : columns).slice(0, BRIEF_COLUMNS);
  return columns.filter((column) => chosen.includes(column));
}

/** @param {string} title @param {'name' | 'short' | 'long'} kind @returns {Column} */
const fieldColumn = (title, kind) => ({
  title,
  kind,
  cell: (item) => html('td', { class: `field ${kind}`, title: cellOf(item, title) },
    html('bdi', {}, cellOf(item, title))),
});

/** @param {Item[]} items @param {Objective} [objective] @returns {Column} */
function representsColumn(items, objective) {
  const most = Math.max(...items.map((item) => item.represents ?? 0));
  return {
    title: 'Stands for',
    hint: `The ${objective?.demand ?? 'rows'} that this pick serves best`,
    kind: 'represents',
    cell: ({ represents = 0 }) => html('td', { class: 'represents', title: served(represents, objective) },
      amount(represents), meter(represents / most)),
  };
}

/** @param {Item[]} items @returns {Column} */
function gainColumn(items) {
  const most = Math.max(...items.map((item) => item.gain));
  return {
    title: 'Adds',
    hint: 'What the row adds to the picks above it',
    kind: 'gain',
    cell: ({ gain }) => html('td', { class: 'gain', title: brief(gain, 6) }, brief(gain, 3), meter(gain / most)),
  };
}

/** @param {Item} item @param {number} rank @param {boolean} isNew @param {Column[]} columns
 * @param {Element[]} buttons */
function row(item, rank, isNew, columns, buttons) {
  const light = () => spotlight(item.id);
  const dim = () => spotlight(null);
  const events = { pointerenter: light, pointerleave: dim, focusin: light, focusout: dim };
  return html('tr', { class: isNew ? 'came' : undefined, 'data-id': item.id, ...events },
    html('td', { class: 'rank' }, html('span', {}, String(rank))),
    html('th', { scope: 'row', title: item.id },
      html('bdi', {}, item.id), isNew && html('span', { class: 'tag' }, 'new')),
    columns.map((column) => column.cell(item)),
    html('td', { class: 'actions' }, buttons));
}

/** @param {Item} item @param {number} rank @param {Viewer} viewer @param {Actions} actions */
function buttons(item, rank, { question, recipe }, actions) {
  /** @param {string} text @param {(item: Item) => unknown} action @param {import('./dom.js').Attributes} [more] */
  const button = (text, action, more) => html('button', {
    type: 'button',
    class: `small ${text.toLowerCase()}`,
    click: () => action(item),
    'aria-label': `${text} ${labelOf(item)}`,
    'data-focus': `${text} ${rank}`,
    ...more,
  }, text);

  const isKept = question.kept.some((row) => row.id === item.id);
  const keeping = recipe?.constraint?.keep?.includes(item.id)
    ? { 'aria-pressed': 'true', disabled: true, title: 'The recipe keeps this row' }
    : { 'aria-pressed': String(isKept), 'data-focus': `Keep ${item.id}` };
  return [
    button('Keep', isKept ? actions.release : actions.keep, keeping),
    button('Hide', actions.hide),
    button('Erase', actions.erase),
  ];
}
