// A viewer's question to a data set, and the request that it becomes. Questions are replaced, never changed.

/** @type {Question} */
export const PLAIN = { hidden: [], kept: [], where: {}, earlierPages: [] };

/** Whether it asks more than to hide rows. @param {Question} question */
export const isNarrowed = ({ kept, where, size, earlierPages }) =>
  kept.length > 0 || Object.keys(where).length > 0 || size !== undefined || earlierPages.length > 0;

/** @param {Question} question @returns {Question} */
export const widened = ({ hidden }) => ({ ...PLAIN, hidden });

/** @param {Question} question @returns {SelectionRequest} */
export function requestOf({ hidden, kept, where, size, earlierPages }) {
  return {
    exclude: [...hidden.map((row) => row.id), ...earlierPages.flat()],
    keep: kept.length > 0 ? kept.map((row) => row.id) : undefined,
    where: Object.keys(where).length > 0 ? where : undefined,
    size,
  };
}

/** The picks that the next page leaves behind: all but the kept ones.
 * @param {Item[]} items @param {Question} question @param {Recipe | null} recipe */
export function passing(items, { kept }, recipe) {
  const staying = new Set([...kept.map((row) => row.id), ...(recipe?.constraint?.keep ?? [])]);
  return items.map((item) => item.id).filter((id) => !staying.has(id));
}

/** More values widen a list, and another end completes a range.
 * @param {Where} where @param {string} column @param {Condition} added @returns {Where} */
export function withCondition(where, column, added) {
  const before = Object.hasOwn(where, column) ? where[column] : [];
  if (Array.isArray(added)) {
    return { ...where, [column]: Array.isArray(before) ? [...new Set([...before, ...added])] : added };
  }
  return { ...where, [column]: Array.isArray(before) ? added : { ...before, ...added } };
}

/** @param {Where} where @param {string} column @returns {Where} */
export const withoutCondition = (where, column) =>
  Object.fromEntries(Object.entries(where).filter(([name]) => name !== column));
