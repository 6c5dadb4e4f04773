// The answer's quality, the deletion budget, the summary's size, and what the answer lacks, in plain words.
import { draw, html, meter } from './dom.js';
import { count, measure, served, size, whole } from './words.js';

/** @import { Viewer } from './viewer.js' */

/** @param {DataSet} status @param {Answer} answer @param {Viewer} viewer */
export function drawFacts(status, answer, { recipe, lapse }) {
  draw('facts', [answer, recipe, status.rows, status.bytes, JSON.stringify(status.summary)], () => [
    quality(answer, recipe?.objective),
    budget(answer),
    status.summary && footprint(status, status.summary),
  ]);
  draw('caveats', [answer, lapse], () => caveats(answer, lapse));
}

/** @param {string} before @param {string} figure @param {string} after @param {Element} bar @param {string} note */
const fact = (before, figure, after, bar, note) =>
  html('div', { class: 'card fact' },
    html('p', {}, before, html('b', {}, figure), after), bar, html('p', { class: 'quiet' }, note));

/** The measure that a person would use comes first. @param {Answer} answer @param {Objective} [objective] */
function quality(answer, objective) {
  const { items, value, atLeast, optimal, estimated, cost } = answer;
  if (items.length === 0) return fact('', 'No picks', ' to judge', meter(0), '');

  const unit = objective?.metric === 'geo' ? ' km' : '';
  if (cost !== null) return distance(answer, cost, objective?.metric === 'euclidean', unit);

  const basis = estimated ? 'on a sample of the rows' : 'proven on all remaining rows';
  const reached = optimal ? 1 : atLeast;
  const note = reached === null ? 'No bound is known to compare with.'
    : `${share(reached)} of the best possible value, ${basis}.`;
  const bar = meter(reached ?? 0, 'good');
  if (objective?.within !== undefined) {
    const reach = ` within ${whole(objective.within)}${unit} of a pick.`;
    return fact(estimated ? 'About ' : '', served(value, objective), reach, bar, note);
  }
  if (reached === null) return fact('', 'No proven share', ' of the best possible', bar, note);
  const proof = estimated ? 'Judged on a sample of the rows.' : 'Proven for these picks, on all remaining rows.';
  return fact('', share(reached), ' of the best possible', bar, proof);
}

/**
 * The value of distances is shifted by a baseline, and its share would flatter any picks, so only the cost is told.
 * @param {Answer} answer @param {number} cost @param {boolean} isSquared @param {string} unit
 */
function distance({ costFloor, optimal, estimated, farthest }, cost, isSquared, unit) {
  const about = estimated ? 'about ' : '';
  // Rounded down, since it is a promise.
  const floor = optimal ? '; no selection costs less'
    : costFloor ? `; no selection can be under ${measure(costFloor, Math.floor)}` : '';
  const bar = meter(optimal ? 1 : cost && costFloor ? costFloor / cost : 0, 'good');
  const basis = estimated ? 'Judged on a sample of the rows.' : 'Measured on all remaining rows.';
  const note = farthest === null ? basis : `${basis} The farthest is ${measure(farthest)}${unit} from its pick.`;
  return isSquared
    ? fact(`The mean squared distance to a pick is ${about}`, measure(cost), `${floor}.`, bar, note)
    : fact(`On average ${about}`, measure(cost) + unit, ` from a pick${floor}.`, bar, note);
}

/** Rounded down, since it is a promise. @param {number} atLeast */
function share(atLeast) {
  const percent = Math.floor(100 * atLeast + 1e-9);
  return percent < 100 ? `At least ${percent}%` : '100%';
}

/** @param {Answer} answer */
function budget({ deletions: { used, budget }, guarantee: { withinBudget }, source }) {
  const note = withinBudget ? 'Hiding, erasing and paging all count.'
    : source === 'reserve' ? 'Past the budget, so the reserve answered.'
    : 'Past the budget: restore hidden rows, or summarize again.';
  const bar = meter(used / budget, withinBudget ? '' : 'over');
  return fact('', `${whole(used)} of ${whole(budget)}`, ' deletions used', bar, note);
}

/** @param {DataSet} status @param {NonNullable<DataSet['summary']>} summary */
function footprint(status, summary) {
  const bar = meter(status.rows ? summary.rows / status.rows : 0, 'kept');
  const note = `It is ${size(summary.bytes)}; the data is ${size(status.bytes)}.`;
  return fact('', `${whole(summary.rows)} of ${count(status.rows, 'row')}`, ' in the summary', bar, note);
}

/** @param {Answer} answer @param {string} lapse */
function caveats({ short, source, warnings }, lapse) {
  const notice = (/** @type {string} */ kind, /** @type {string} */ lead, /** @type {string} */ rest) =>
    html('div', { class: `notice ${kind}` }, html('p', {}, html('b', {}, `${lead} `), rest));
  return [
    lapse && notice('warn', 'Your request can no longer be met, so it was cleared.', lapse),
    short && notice('warn', 'That is fewer picks than were asked for.',
      'The data may have more: summarize again, or with a larger reserve.'),
    ...warnings.map(warning => notice('warn', 'Warning:', warning)),
    source === 'reserve' && notice('plain', 'The reserve answered.',
      'It holds rows beyond the summary, for requests that the summary cannot serve.'),
  ];
}
