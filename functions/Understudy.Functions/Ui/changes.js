// What the last action changed, and the rows that this viewer dismissed.
import { draw, html } from './dom.js';
import { labelOf } from './rows.js';

/** @import { Viewer } from './viewer.js' */
/** @typedef {{ restore(row: NamedRow): unknown }} Actions */

const MOST_NAMED = 2;
const VERBS = { hide: 'Hid ', erase: 'Erased ', restore: 'Restored ' };

/** @param {Change | null} change @param {Actions} actions */
export function drawChange(change, actions) {
  draw('change', [change], () => [change ? report(change, actions) : hint()]);
}

const hint = () => html('p', { class: 'change hint' }, html('span', {},
  html('b', {}, 'Keep'), ' a pick through filters and pages. ',
  html('b', {}, 'Hide'), ' one for yourself, or ', html('b', {}, 'Erase'), ' it for good, and see who steps in.'));

/** @param {Change} change @param {Actions} actions */
function report(change, actions) {
  // Picks come in order of gain, so the first that differs is taken for the one that traded places with the row.
  const restored = change.action === 'restore';
  const partner = (restored ? change.left : change.came)[0];
  const knockOn = (/** @type {Item[]} */ items) => items.filter((item) => item.id !== change.id && item !== partner);
  const left = knockOn(change.left);
  const came = knockOn(change.came);
  const isPicked = !restored || change.came.some((item) => item.id === change.id);
  const undo = { type: 'button', class: 'small', click: () => actions.restore(change), 'data-focus': 'undo' };
  return html('div', { class: 'change' },
    html('div', {},
      html('p', {},
        VERBS[change.action], chip(change.label, restored ? 'came' : 'left'),
        partner && [' → ', chip(labelOf(partner), restored ? 'left' : 'came')],
        partner && (restored ? ' stepped back.' : ' stepped in.'),
        !partner && !restored && ' No understudy is left for it.',
        !isPicked && ' It is not among the picks now.'),
      left.length + came.length > 0
        && html('p', { class: 'quiet' }, 'Other picks moved to suit.', named('Out', left), named('In', came))),
    change.action === 'hide' && html('button', undo, 'Undo'));
}

/** @param {string} label @param {string} kind */
const chip = (label, kind) => html('bdi', { class: `chip ${kind}` }, label);

/** @param {string} title @param {Item[]} items */
function named(title, items) {
  const more = items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : '';
  return items.length > 0 && ` ${title}: ${items.slice(0, MOST_NAMED).map(labelOf).join(', ')}${more}.`;
}

/** @param {Viewer} viewer @param {Actions} actions */
export function drawDismissed({ question: { hidden }, erasures }, actions) {
  draw('dismissed', [hidden, erasures], () => [
    hidden.length > 0 && html('h3', {}, 'Hidden for you'),
    hidden.length > 0 && html('ul', { class: 'lines' }, hidden.map((row, index) => hiddenLine(row, index, actions))),
    erasures.length > 0 && html('h3', {}, 'Erased for everyone'),
    erasures.length > 0 && html('ul', { class: 'lines receipts', 'aria-live': 'polite' }, erasures.map(receiptLine)),
  ]);
}

/** @param {NamedRow} row @param {number} index @param {Actions} actions */
const hiddenLine = (row, index, actions) => html('li', {},
  html('bdi', {}, row.label),
  html('button', {
    type: 'button',
    class: 'small',
    click: () => actions.restore(row),
    'aria-label': `Restore ${row.label}`,
    'data-focus': `restore ${index}`,
  }, 'Restore'));

/** @param {Erasure} erasure */
const receiptLine = ({ label, receipt, state }) => html('li', {},
  html('span', {}, html('bdi', {}, label), html('small', {}, 'Receipt ', html('code', {}, receipt))),
  html('span', { class: `pill ${state}` }, state === 'erased' ? 'Erased from storage' : 'Withheld, erasing…'));
