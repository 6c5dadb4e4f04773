// The recipe form's controls for quotas, slots, a forest and a budget.
import { columnField, entry, numberField, numberOf, put, smallButton } from './controls.js';
import { html } from './dom.js';

/** @import { Form } from './controls.js' */
/** @typedef {{ name: string, min?: number, max?: number }} GroupLimits */

/** @param {Form} form @param {Constraint} constraint */
export function ruleFields(form, constraint) {
  const { slots, forest, budget } = constraint;
  const quotas = constraint.quotas ?? [];

  /** @param {keyof Constraint} key @param {unknown} value @param {string} [focus] */
  const setTo = (key, value, focus) => () => {
    put(constraint, key, value);
    form.reshaped(focus);
  };
  const others = (/** @type {Quota} */ quota) =>
    (quotas.length > 1 ? quotas.filter((other) => other !== quota) : undefined);

  // Quotas, slots and a forest exclude each other.
  const column = form.columns.find((name) => quotas.every((quota) => quota.column !== name));
  const takesQuota = column !== undefined && !slots && !forest;
  return [
    ...quotas.map((quota, index) =>
      part(`Quota ${index + 1}`, setTo('quotas', others(quota)), ...quotaRows(form, quota))),
    slots && part('Slots', setTo('slots', undefined), [
      columnField(form, 'Slots of', slots, 'column'),
      entry('Split at', { value: slots.separator, placeholder: '|', class: 'narrow' }, (input) => {
        put(slots, 'separator', input.value || undefined);
        form.changed();
      }).label,
      numberField(form, 'At most', slots, 'each', { min: 1, placeholder: 1 }),
    ]),
    forest && part('Forest', setTo('forest', undefined), [
      columnField(form, 'No cycles among links from', forest, 'from'),
      columnField(form, 'to', forest, 'to'),
    ]),
    budget && part('Budget', setTo('budget', undefined), [
      columnField(form, 'Budget of', budget, 'column'),
      numberField(form, 'Total', budget, 'total', { step: 'any', required: true }),
    ]),
    html('div', { class: 'row' },
      takesQuota && smallButton('Add a quota', setTo('quotas', [...quotas, { column }], 'Quota per')),
      takesQuota && quotas.length === 0
        && smallButton('Add slots', setTo('slots', { column }, 'Slots of'), { title: 'For cells with several labels' }),
      !budget && form.columns.length > 0
        && smallButton('Add a budget', setTo('budget', { column: form.columns.at(-1) }, 'Budget of'))),
  ];
}

/** @param {string} title @param {() => void} remove @param {Element[]} controls @param {Element} [more] */
const part = (title, remove, controls, more) =>
  html('div', { class: 'fields part', role: 'group', 'aria-label': title },
    html('div', { class: 'row' },
      controls, smallButton('×', remove, { 'aria-label': `Remove ${title.toLowerCase()}`, class: 'remove' })),
    more);

/** @param {Form} form @param {Quota} quota @returns {[Element[], Element]} */
function quotaRows(form, quota) {
  const groups = groupLimitsOf(quota);
  /** @type {HTMLInputElement[]} */
  const groupMinimums = [];

  /** @param {string} key @param {unknown} value */
  const edit = (key, value) => {
    put(quota, key, value);
    refresh();
    form.changed();
  };
  const count = { type: 'number', min: 0 };
  const least = entry('At least', { ...count, value: typeof quota.min === 'number' && quota.min },
    (input) => edit('min', numberOf(input)));
  const most = entry('At most', { ...count, value: quota.each ?? undefined }, (input) => edit('each', numberOf(input)));
  const proportional = entry('In proportion to the rows', { type: 'checkbox', checked: Boolean(quota.proportional) },
    (input) => edit('proportional', input.checked || undefined));

  // A recipe has one minimum for every group, or minimums by name, but not both.
  function refresh() {
    const hasMinimum = quota.min !== undefined && quota.min !== null;
    least.input.disabled = hasMinimum && typeof quota.min === 'object';
    for (const input of groupMinimums) input.disabled = typeof quota.min === 'number';
    most.input.placeholder = hasMinimum || quota.proportional ? 'any' : '1';
  }

  /** @param {GroupLimits} group */
  function groupRow(group) {
    const change = (/** @type {Partial<GroupLimits>} */ changes) => {
      Object.assign(group, changes);
      if (typeof quota.min !== 'number') put(quota, 'min', byName(groups, 'min'));
      edit('except', byName(groups, 'max'));
    };
    const name = entry('For the group', { value: group.name }, (input) => change({ name: input.value }));
    const min = entry('at least', { ...count, value: group.min }, (input) => change({ min: numberOf(input) }));
    const max = entry('at most', { ...count, value: group.max }, (input) => change({ max: numberOf(input) }));
    const remove = () => {
      change({ min: undefined, max: undefined });
      row.remove();
      add.focus();
    };
    const row = html('div', { class: 'row exception' }, name.label, min.label, max.label,
      smallButton('×', remove, { 'aria-label': 'Remove these limits', class: 'remove' }));
    name.label.classList.add('grow');
    groupMinimums.push(min.input);
    return row;
  }

  const rows = html('div', { class: 'fields' }, groups.map(groupRow));
  const add = /** @type {HTMLElement} */ (smallButton('Limits for one group', () => {
    const group = { name: '' };
    groups.push(group);
    const row = rows.appendChild(groupRow(group));
    refresh();
    row.querySelector('input')?.focus();
  }));
  refresh();
  return [
    [columnField(form, 'Quota per', quota, 'column'), least.label, most.label],
    html('div', { class: 'fields' }, rows, html('div', { class: 'card-head' }, proportional.label, add)),
  ];
}

/** @param {Quota} quota @returns {GroupLimits[]} */
function groupLimitsOf({ min, except }) {
  const minimums = new Map(Object.entries(typeof min === 'object' ? min ?? {} : {}));
  const maximums = new Map(Object.entries(except ?? {}));
  const names = new Set([...minimums.keys(), ...maximums.keys()]);
  return [...names].map((name) => ({ name, min: minimums.get(name), max: maximums.get(name) }));
}

/** @param {GroupLimits[]} groups @param {'min' | 'max'} end */
function byName(groups, end) {
  const limits = groups.filter((group) => group[end] !== undefined).map((group) => [group.name, group[end]]);
  return limits.length > 0 ? Object.fromEntries(limits) : undefined;
}
