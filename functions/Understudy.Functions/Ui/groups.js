// Counts the picks of each group of a rule, and finds the group's limits.
import { cellOf, folded } from './rows.js';

/** @typedef {{ name: string | null, picked: number, min: number, max: number }} Group */

/** Each group's unrounded number of picks under a proportional quota; none for another.
 * @param {Quota} quota @param {Proportion[]} proportions @param {number} [askedSize]
 * @returns {Record<string, number>} */
export function dueShares(quota, proportions, askedSize) {
  const found = proportions.find(({ column }) => quota.proportional && folded(column) === folded(quota.column));
  if (!found) return {};
  const size = askedSize ?? found.size;
  return Object.fromEntries(found.groups.map(({ name, rows }) => [name, size * rows / found.rows]));
}

/** The groups that have picks, or a limit of their own, or too few.
 * @param {Quota} quota @param {Item[]} items @param {Unmet[]} unmet @param {Record<string, number>} shares
 * @returns {Group[]} */
export function quotaGroups(quota, items, unmet, shares) {
  const minimums = typeof quota.min === 'object' ? quota.min : {};
  const maximums = quota.except ?? {};
  const minOf = (/** @type {string} */ name) => Math.max(
    limitOf(name, minimums) ?? (typeof quota.min === 'number' ? quota.min : 0), Math.floor(limitOf(name, shares) ?? 0));
  const maxOf = (/** @type {string} */ name) =>
    Math.min(limitOf(name, maximums) ?? usualMaximum(quota), Math.ceil(limitOf(name, shares) ?? Infinity));
  const cells = items.map((item) => cellOf(item, quota.column));
  const groups = tallied(cells, [...Object.keys(minimums), ...Object.keys(maximums)])
    .map(({ name, picked }) => ({ name, picked, min: minOf(name), max: maxOf(name) }));

  // The answer knows of groups without a pick.
  const lacking = unmet.filter(({ column }) => folded(column) === folded(quota.column));
  const isLacking = (/** @type {string} */ name) =>
    lacking.some(({ group }) => group !== null && folded(group) === folded(name));
  return [
    ...lacking.map(({ group, picked, min }) =>
      ({ name: group, picked, min, max: group === null ? usualMaximum(quota) : maxOf(group) })),
    ...groups.filter(({ name }) => !isLacking(name)),
  ];
}

/** @param {Quota} quota */
export const usualMaximum = ({ each, min, proportional }) => each ?? (min !== undefined || proportional ? Infinity : 1);

/** One way to give each pick a label of its own, found by augmenting paths.
 * @param {Slots} slots @param {Item[]} items @returns {Group[]} */
export function slotGroups({ column, separator = '|', each = 1 }, items) {
  const labels = items.map((item) => labelsIn(cellOf(item, column), separator));
  /** @type {Map<string, { pick: number, label: string }[]>} */
  const seats = new Map();

  /** @param {number} pick @param {Set<string>} tried @returns {boolean} */
  const seat = (pick, tried) => labels[pick].some((label) => {
    const key = folded(label);
    if (tried.has(key)) return false;
    tried.add(key);
    const taken = seats.get(key) ?? [];
    seats.set(key, taken);
    const free = taken.length < each ? taken.length : taken.findIndex((other) => seat(other.pick, tried));
    if (free >= 0) taken[free] = { pick, label };
    return free >= 0;
  });

  items.forEach((_, pick) => seat(pick, new Set()));
  const given = [...seats.values()].flat().map(({ label }) => label);
  return tallied(given, []).map((group) => ({ ...group, min: 0, max: each }));
}

/** A cell that is a JSON list gives its items. @param {string} cell @param {string} separator @returns {string[]} */
function labelsIn(cell, separator) {
  let labels = cell.split(separator);
  try {
    if (cell.startsWith('[')) labels = JSON.parse(cell).map(String);
  } catch {
    // It only began like a list.
  }
  const named = labels.filter((label) => label.trim() !== '');
  return named.length > 0 ? named : [''];
}

/** The most picked come first. @param {string[]} cells @param {string[]} others Groups to list even without a pick. */
function tallied(cells, others) {
  /** @type {Map<string, { name: string, picked: number }>} */
  const groups = new Map();
  const groupOf = (/** @type {string} */ name) => {
    const group = groups.get(folded(name)) ?? { name, picked: 0 };
    groups.set(folded(name), group);
    return group;
  };
  for (const cell of cells) groupOf(cell).picked++;
  others.forEach(groupOf);
  return [...groups.values()].sort((a, b) => b.picked - a.picked || a.name.localeCompare(b.name));
}

/** @param {string} name @param {Record<string, number>} limits */
const limitOf = (name, limits) => Object.entries(limits).find(([group]) => folded(group) === folded(name))?.[1];
