// The picks as CSV, and the values of a list that is typed as a line of CSV.
import { cellOf, fieldsOf } from './rows.js';

// Without it, Excel does not read the file as UTF-8.
const BYTE_ORDER_MARK = '\uFEFF';

/** Each pick's id, its gain, what it stands for, and its own columns. @param {Item[]} items */
export function csvOf(items) {
  const repeatsId = (/** @type {string} */ name) => name === 'id' && items.every(({ id, fields }) => fields.id === id);
  const fields = fieldsOf(items).filter((name) => !repeatsId(name));
  const own = /** @type {(keyof Item)[]} */ (['id', 'gain']);
  if (items.some((item) => item.represents !== undefined)) own.push('represents');

  const header = [...own.map((name) => unused(name, fields)), ...fields];
  const rows = items.map((item) => [
    ...own.map((name) => String(item[name] ?? '')),
    ...fields.map((name) => cellOf(item, name)),
  ]);
  const lines = [header, ...rows].map((cells) => `${cells.map(guarded).map(quoted).join(',')}\r\n`);
  return new Blob([BYTE_ORDER_MARK, ...lines], { type: 'text/csv' });
}

/** @param {string} name @param {string[]} taken @returns {string} */
const unused = (name, taken) =>
  (taken.some((other) => other.toLowerCase() === name) ? unused(`pick_${name}`, taken) : name);

/** A spreadsheet runs what starts with one of these signs, unless an apostrophe comes first. A number is harmless.
 * @param {string} cell */
function guarded(cell) {
  const isSignedNumber = /^\s*[+-](\d[\d.,]*|[.,]\d+)(e[+-]?\d+)?\s*$/i.test(cell);
  return /^\s*([=@]|[+-].)/s.test(cell) && !isSignedNumber ? `'${cell}` : cell;
}

/** Semicolons and tabs too, since some spreadsheets split at them. @param {string} cell */
export const quoted = (cell) => (/[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

/** Commas part the values, except between quotes. @param {string} line */
export function valuesIn(line) {
  const cells = [...line.matchAll(/\s*"((?:[^"]|"")*)"\s*(?=,|$)|[^,]+/g)];
  return cells.flatMap(([bare, inQuotes]) => inQuotes?.replaceAll('""', '"') ?? (bare.trim() || []));
}
