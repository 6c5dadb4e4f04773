// What the page knows of objectives: their words, their options, and the columns that they read.
import { columnNamed, folded } from './rows.js';

const ANGLES = ['cosine', 'cosine-squared'];

/** @type {Record<string, { aim: string, reads: 'columns' | 'column' | 'terms', metrics?: string[] }>} */
export const OBJECTIVES = {
  'facility-location': {
    aim: 'Stand for every row',
    reads: 'columns',
    metrics: ['geo', 'distance', 'euclidean', ...ANGLES, 'tanimoto', 'precomputed'],
  },
  'saturated-coverage': { aim: 'Cover every part in proportion', reads: 'columns', metrics: ANGLES },
  'log-det': { aim: 'Spread the picks far apart', reads: 'columns', metrics: ['geo', 'euclidean', 'cosine'] },
  'graph-cut': { aim: 'Be typical but not alike', reads: 'columns', metrics: ANGLES },
  'feature-based': { aim: 'Collect plenty of every feature', reads: 'columns' },
  coverage: { aim: 'Cover the most distinct values', reads: 'column' },
  score: { aim: 'Pick the highest scores', reads: 'column' },
  mix: { aim: 'Balance several aims', reads: 'terms' },
};

/** @type {Record<string, string>} */
export const METRICS = {
  geo: 'Kilometres',
  distance: 'Distance',
  euclidean: 'Squared distance',
  cosine: 'Cosine',
  'cosine-squared': 'Squared cosine',
  tanimoto: 'Shared bits',
  precomputed: 'Given distances',
};

/** As the recipe spells them, ranges and patterns too. @param {Objective} [objective] @returns {string[]} */
export function columnsOf(objective) {
  const { columns = [], column, terms = [] } = objective ?? {};
  return [...columns, ...(column ? [column] : []), ...terms.flatMap(columnsOf)];
}

/** The columns that a name, a range like v0..v29 or a pattern like emb_* stands for.
 * @param {string} entry @param {string[]} columns */
export function expanded(entry, columns) {
  const exact = columnNamed(entry, columns);
  if (exact !== undefined) return [exact];

  const ends = entry.split('..').map((end) => columns.findIndex((column) => folded(column) === folded(end)));
  if (ends.length === 2 && !ends.includes(-1)) return columns.slice(Math.min(...ends), Math.max(...ends) + 1);

  const pattern = new RegExp(`^${folded(entry).replace(/[\\^$.+?()[\]{}|]/g, '\\$&').replaceAll('*', '.*')}$`);
  return columns.filter((column) => pattern.test(folded(column)));
}

/** @param {Objective} objective */
export function aimOf(objective) {
  const columns = columnsOf(objective);
  const named = columns.length > 4 ? `${columns.slice(0, 3).join(', ')} and ${columns.length - 3} more`
    : columns.join(', ');
  const isPlaces = objective.type === 'facility-location' && objective.metric === 'geo';
  const isNodes = objective.type === 'coverage' && columns.length === 0;
  const aim = isPlaces ? 'Put a pick near every place'
    : isNodes ? 'Reach the most nodes'
    : OBJECTIVES[objective.type]?.aim ?? objective.type;
  return `${aim}${named && `, going by ${named}`}${objective.demand ? `, weighted by ${objective.demand}` : ''}.`;
}
