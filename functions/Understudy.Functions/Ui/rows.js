// Rows and their cells, read as the service reads them.
import { shortened } from './words.js';

/** The one spelling of texts that differ only in case, spacing or Unicode form. @param {string} text */
export const folded = (text) => text.normalize('NFKC').trim().replace(/\s+/g, ' ').toUpperCase();

/** The column that a recipe means by a name. @param {string} name @param {string[]} columns */
export const columnNamed = (name, columns) =>
  (columns.includes(name) ? name : columns.find((column) => folded(column) === folded(name)));

/** @param {Item} item @param {string} name */
export function cellOf({ fields }, name) {
  const column = columnNamed(name, Object.keys(fields));
  return column === undefined ? '' : fields[column];
}

/** @param {Item[]} items */
export const fieldsOf = (items) => [...new Set(items.flatMap((item) => Object.keys(item.fields)))];

/** A comma is the decimal mark if it comes after any point and does not set off thousands.
 * @param {string} cell @returns {number} NaN if it is no number. */
export function numberIn(cell) {
  const text = cell.replace(/[\s']/g, '').replace('−', '-');
  const setsOffThousands = /^[+-]?[1-9][\d,]*,\d{3}$/.test(text);
  const commaIsMark = /,[^.]*$/.test(text) && !setsOffThousands;
  const plain = commaIsMark ? text.replaceAll('.', '').replace(',', '.') : text.replaceAll(',', '');
  return plain === '' ? NaN : Number(plain);
}

/** The column that a person would call a row by. @param {string[]} columns */
export const nameColumn = (columns) =>
  columns.find((name) => /^(name|title)$/i.test(name))
  ?? columns.find((name) => /name|title|city|text/i.test(name))
  ?? columns.find((name) => /^label$/i.test(name));

/** A row's name if it has one, with its id. @param {Item} item */
export function labelOf({ id, fields }) {
  const column = nameColumn(Object.keys(fields));
  const name = column && fields[column];
  return name && name !== id ? `${shortened(name, 48)} (${shortened(id, 24)})` : shortened(id, 48);
}

/** @template {{ id: string }} T @param {T[]} rows @param {{ id: string }[]} others */
export function without(rows, others) {
  const ids = new Set(others.map((other) => other.id));
  return rows.filter((row) => !ids.has(row.id));
}

/** @template {{ id: string }} T @param {T[]} rows @param {{ id: string }[]} others */
export function among(rows, others) {
  const ids = new Set(others.map((other) => other.id));
  return rows.filter((row) => ids.has(row.id));
}
