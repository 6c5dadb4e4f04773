// Each rule of the recipe, with how the picks stand against its limits.
import { byId, draw, html, meter } from './dom.js';
import { dueShares, quotaGroups, slotGroups, usualMaximum } from './groups.js';
import { conditionWords, count, groupName, whole } from './words.js';

/** @import { Group } from './groups.js' */
/** @import { Viewer } from './viewer.js' */

const MOST_GROUPS = 60;

/** @param {Answer} answer @param {Picture} picture @param {Viewer} viewer */
export function drawRules(answer, { proportions }, { recipe, question }) {
  const { items, unmet = [] } = answer;
  const { quotas = [], slots, forest, budget, keep = [], where = {} } = recipe?.constraint ?? {};
  const groupsOf = (/** @type {Quota} */ quota) =>
    quotaGroups(quota, items, unmet, dueShares(quota, proportions, question.size));
  draw('rules', [answer, recipe, proportions], () => [
    ...quotas.map((quota) => rule(`Per ${quota.column}`, quotaWords(quota), groupList(groupsOf(quota), items.length))),
    slots && rule(`Slots of ${slots.column}`, `each pick fills one of its own, at most ${slots.each ?? 1} to a label`,
      groupList(slotGroups(slots, items), items.length)),
    budget && spending(budget, answer.spent ?? 0),
    forest && rule('No cycles', `among the links from ${forest.from} to ${forest.to}`),
    ...Object.entries(where).map(([column, condition]) => rule('Only where', conditionWords(column, condition))),
    keep.length > 0 && rule('Always picked', count(keep.length, 'row')),
  ]);
  byId('rules-card').hidden = !byId('rules').hasChildNodes();
}

/** @param {string} title @param {string} words @param {Element} [standing] */
const rule = (title, words, standing) =>
  html('div', { class: 'rule' },
    html('p', {}, html('b', {}, title), ' ', html('span', { class: 'quiet' }, words)), standing);

/** @param {Quota} quota */
function quotaWords(quota) {
  const usual = limitWords(typeof quota.min === 'number' ? quota.min : 0, usualMaximum(quota));
  const hasExceptions = typeof quota.min === 'object' || quota.except !== undefined;
  return [
    quota.proportional && 'in proportion to the rows',
    usual && `${usual} each`,
    hasExceptions && 'some groups have limits of their own',
  ].filter(Boolean).join('; ');
}

/** @param {number} min @param {number} max */
function limitWords(min, max) {
  if (max === Infinity) return min > 0 ? `at least ${min}` : '';
  if (min === max) return max === 0 ? 'none' : `exactly ${max}`;
  return min > 0 ? `${min} to ${max}` : `at most ${max}`;
}

/** @param {Group[]} groups @param {number} picks */
const groupList = (groups, picks) => html('ul', { class: 'groups' },
  groups.slice(0, MOST_GROUPS).map((group) => groupTile(group, picks)),
  groups.length > MOST_GROUPS && html('li', { class: 'quiet' }, `and ${whole(groups.length - MOST_GROUPS)} more`));

/** The bar is full at the maximum, or else at the minimum, or else with all picks.
 * @param {Group} group @param {number} picks */
function groupTile({ name, picked, min, max }, picks) {
  const full = max < Infinity ? max : min || picks;
  return html('li', { class: picked < min || picked > max ? 'over' : undefined, title: groupName(name) },
    html('p', {}, html('bdi', {}, groupName(name)), ' ', html('b', {}, String(picked))), ' ',
    meter(picked / full),
    html('small', {}, limitWords(min, max)));
}

/** @param {Budget} budget @param {number} spent */
function spending({ column, total = 0 }, spent) {
  const exact = (/** @type {number} */ value) => value.toLocaleString('en', { maximumSignificantDigits: 12 });
  return rule(`Budget of ${column}`, `${exact(spent)} of ${exact(total)} spent`, meter(spent / total));
}
