// The recipe form's controls for the objective.
import { choice, columnField, entry, numberField, put, smallButton } from './controls.js';
import { html } from './dom.js';
import { expanded, METRICS, OBJECTIVES } from './objectives.js';

/** @import { Form, Part } from './controls.js' */

/**
 * Each aim as it was left, by its owner, its key and its type, so that trying another loses nothing.
 * @type {WeakMap<Part, Map<string, Objective>>}
 */
const setAside = new WeakMap();

/** @param {Form} form @param {Recipe} recipe */
export const objectiveFields = (form, recipe) => fieldsOf(form, recipe, 'objective', false);

/** @param {Form} form @param {Part} owner @param {string} key Where the owner has the objective.
 * @param {boolean} isTerm @returns {Element} */
function fieldsOf(form, owner, key, isTerm) {
  /** @type {Objective | undefined} */
  const objective = owner[key] ?? undefined;
  const aim = aimField(form, owner, key, isTerm);
  if (!objective) return html('div', { class: 'row' }, aim);

  const { reads, metrics } = OBJECTIVES[objective.type] ?? {};
  const serves = objective.type === 'facility-location';
  const terms = objective.terms ?? [];
  return html('div', { class: isTerm ? 'fields part' : 'fields' },
    html('div', { class: 'row' },
      aim,
      metrics && metricField(form, objective, metrics),
      reads === 'column' && columnField(form, 'Column', objective, 'column', 'None'),
      isTerm && numberField(form, 'Weight', objective, 'weight', { step: 'any', placeholder: 1 })),
    reads === 'columns' && columnChips(form, objective),
    metrics && scaleField(form, objective),
    serves && html('div', { class: 'row' },
      columnField(form, 'Weigh rows by', objective, 'demand', 'Nothing: all count alike'),
      numberField(form, 'Serve only within', objective, 'within', { step: 'any', placeholder: 'any' })),
    terms.map((_, index) => fieldsOf(form, terms, String(index), true)));
}

/** @param {Form} form @param {Part} owner @param {string} key @param {boolean} isTerm */
function aimField(form, owner, key, isTerm) {
  /** @type {Objective | undefined} */
  const objective = owner[key] ?? undefined;
  const earlier = setAside.get(owner) ?? new Map();
  setAside.set(owner, earlier);
  if (objective) earlier.set(`${key} ${objective.type}`, objective);

  // The form cannot make a mix's terms, so it offers a mix only where there was one.
  const types = Object.keys(OBJECTIVES).filter((type) => type !== 'mix' || earlier.has(`${key} mix`));
  const aims = types.map((type) => /** @type {[string, string]} */ ([type, OBJECTIVES[type].aim]));
  const label = isTerm ? `Aim ${Number(key) + 1}` : 'Aim';
  return choice(label, isTerm ? aims : [['', 'Chosen from the columns'], ...aims], objective?.type, (type) => {
    put(owner, key, type && (earlier.get(`${key} ${type}`) ?? successor(objective, type, form.pickedShare())));
    form.reshaped();
  });
}

/** @param {Objective | undefined} objective @param {string} type @param {number} share Of the rows, to be picked.
 * @returns {Objective} */
function successor(objective, type, share) {
  const { reads, metrics } = OBJECTIVES[type];

  // No row is ever covered enough unless alpha is below that share.
  const saturates = type === 'saturated-coverage' && share > 0 && share <= 1;
  return {
    type,
    columns: reads === 'columns' ? objective?.columns : undefined,
    metric: metrics?.find((metric) => metric === objective?.metric),
    scale: metrics && objective?.scale,
    alpha: saturates ? Number((share / 2).toPrecision(2)) : undefined,
    weight: objective?.weight,
  };
}

/** @param {Form} form @param {Objective} objective @param {string[]} metrics */
function metricField(form, objective, metrics) {
  const choices = metrics.map((metric) => /** @type {[string, string]} */ ([metric, METRICS[metric]]));
  return choice('Compare by', [['', 'Automatic'], ...choices], objective.metric, (metric) => {
    put(objective, 'metric', metric);
    form.changed();
  });
}

/** @param {Form} form @param {Objective} objective */
function scaleField(form, objective) {
  const attributes = { type: 'checkbox', checked: objective.scale === 'standard' };
  return entry('Standardize them, so that their units do not matter', attributes, (input) => {
    put(objective, 'scale', input.checked ? 'standard' : undefined);
    form.changed();
  }).label;
}

/** Ranges and patterns stay as they are written until a box is ticked.
 * @param {Form} form @param {Objective} objective */
function columnChips(form, objective) {
  const meant = (/** @type {string} */ entry) => {
    const columns = expanded(entry, form.columns);
    return columns.length > 0 ? columns : [entry];
  };

  // In the order of ticking, which matters for latitude and longitude.
  const ticked = new Set((objective.columns ?? []).flatMap(meant));
  const names = [...new Set([...form.columns, ...ticked])];
  const boxes = names.map((name) =>
    /** @type {HTMLInputElement} */ (html('input', { type: 'checkbox', checked: ticked.has(name) })));

  /** @param {number} from @param {number} to @param {boolean} isTicked */
  const tick = (from, to, isTicked) => {
    for (let index = Math.min(from, to); index <= Math.max(from, to); index++) {
      boxes[index].checked = isTicked;
      if (isTicked) ticked.add(names[index]);
      else ticked.delete(names[index]);
    }
    put(objective, 'columns', ticked.size > 0 ? [...ticked] : undefined);
    form.changed();
  };

  let last = 0;
  boxes.forEach((box, index) => box.addEventListener('click', (event) => {
    tick(event.shiftKey ? last : index, index, box.checked);
    last = index;
  }));

  return names.length > 0 && html('div', { class: 'fields', role: 'group', 'aria-label': 'Going by' },
    html('div', { class: 'card-head' },
      html('small', {}, 'Going by these columns. Shift ticks a range; for kilometres, tick latitude first.'),
      smallButton('Untick all', () => tick(0, names.length - 1, false))),
    html('div', { class: 'columns' }, names.map((name, index) => html('label', {}, boxes[index], name))));
}
