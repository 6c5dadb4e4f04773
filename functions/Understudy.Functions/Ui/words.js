// Numbers, conditions and names in plain words.

/** @param {number} value */
export const whole = (value) => value.toLocaleString('en');

/** @param {number} value @param {string} one @param {string} [many] */
export const count = (value, one, many = `${one}s`) => `${whole(value)} ${value === 1 ? one : many}`;

/** Such as 1.2K or 0.034. @param {number} value @param {number} [digits] */
export function brief(value, digits = 2) {
  const notation = value !== 0 && Math.abs(value) < 0.001 ? 'scientific' : 'compact';
  return value.toLocaleString('en', { notation, maximumSignificantDigits: digits });
}

/** To four digits that matter. @param {number} value @param {(value: number) => number} [round] */
export function measure(value, round = Math.round) {
  const step = value > 0 ? 10 ** (Math.floor(Math.log10(value)) - 3) : 1;
  return (round(value / step) * step).toLocaleString('en', { maximumSignificantDigits: 4 });
}

/** Rows or demand: whole, unless it is small. @param {number} value */
export const amount = (value) =>
  value.toLocaleString('en', value >= 10 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 });

/** Such as "350 rows", or "1,200 of population". @param {number} value @param {Objective} [objective] */
export function served(value, objective) {
  if (objective?.demand) return `${amount(value)} of ${objective.demand}`;
  const unit = objective?.metric === 'precomputed' ? 'column' : 'row';
  return `${amount(value)} ${unit}${value === 1 ? '' : 's'}`;
}

/** @param {number} bytes */
export function size(bytes) {
  const power = Math.min(3, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${['bytes', 'kB', 'MB', 'GB'][power]}`;
}

/** @param {string} text @param {number} most */
export const shortened = (text, most) => ([...text].length > most ? `${[...text].slice(0, most - 1).join('')}…` : text);

/** @param {string | null} group Null if every row that named it has been erased. */
export const groupName = (group) => (group === null ? '(erased)' : group.trim() || '(empty)');

/** Such as "state is TX or OK". @param {string} column @param {Condition} condition */
export function conditionWords(column, condition) {
  if (Array.isArray(condition)) return `${column} is ${condition.map(groupName).join(' or ')}`;
  const { min, max } = condition;
  if (min === undefined) return `${column} is at most ${max}`;
  return max === undefined ? `${column} is at least ${min}` : `${column} is from ${min} to ${max}`;
}

/** A name that the service takes, made from a file's and unlike those in use.
 * @param {string} file @param {string[]} taken */
export function dataSetNameFor(file, taken) {
  const bare = file.normalize().replace(/(\.\w+)?(\.gz)?$/i, '');
  const plain = bare.toLowerCase().replace(/[^\p{L}\p{Nd}_]+|[^\0-\uffff]/gu, '-');
  const stem = plain.slice(0, 56).replace(/^[-_]+|[-_]+$/g, '') || 'data';
  let name = stem;
  for (let copy = 2; taken.includes(name); copy++) name = `${stem}-${copy}`;
  return name;
}
