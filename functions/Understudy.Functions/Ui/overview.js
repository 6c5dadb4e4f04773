// The list of data sets, and a data set's heading, state and files.
import { draw, html, meter } from './dom.js';
import { count, size } from './words.js';

const STATES = { empty: 'Empty', building: 'Building', ready: 'Ready', failed: 'Failed' };

/** @type {Record<string, string>} */
const STAGES = {
  waiting: 'Starting',
  reading: 'Reading the file',
  erasing: 'Erasing deleted rows',
  survey: 'Surveying the rows',
  score: 'Scoring every row',
  levels: 'Filling the buckets, level by level',
  stream: 'Streaming the rows',
  scout: 'Scouting for replacements',
  rehearse: 'Rehearsing deletions',
  done: 'Storing the summary',
};

/** @param {DataSet[] | null} dataSets Null while unknown. @param {string | undefined} current */
export function drawDataSets(dataSets, current) {
  const lines = dataSets?.map(({ name, state, rows }) =>
    ({ name, state, note: state === 'ready' ? count(rows, 'row') : STATES[state] }));
  draw('data-sets', [JSON.stringify(lines), current], () => [
    lines?.length === 0 && html('small', {}, 'No data sets yet'),
    ...(lines ?? []).map(({ name, state, note }) =>
      html('a',
        { href: `#${encodeURIComponent(name)}`, 'aria-current': name === current && 'page', 'data-focus': name },
        html('span', { class: `dot ${state}` }), html('b', {}, name), html('small', {}, note))),
  ]);
}

/** @param {DataSet} status @param {Record<'download' | 'build' | 'remove' | 'addFile', () => unknown>} actions */
export function drawOverview(status, actions) {
  const { name, state, version, files } = status;
  const button = (/** @type {string} */ text, /** @type {() => unknown} */ click) =>
    html('button', { type: 'button', click, 'data-focus': text }, text);

  draw('heading', [name, state, version], () => [
    html('div', { class: 'title' },
      html('h1', {}, name), html('span', { class: `pill ${state}`, role: 'status' }, STATES[state])),
    html('div', { class: 'row' },
      version && button('Download summary', actions.download),
      state !== 'building' && files.some((file) => file.state === 'stored') && button('Summarize again', actions.build),
      button('Delete…', actions.remove)),
  ]);

  const news = JSON.stringify([status.progress, status.error, status.retryAt, status.warnings, files]);
  draw('notices', [name, state, news, version], () => [
    state === 'empty' && html('div', { class: 'notice' },
      html('p', {}, html('b', {}, 'This data set has no rows yet. '), 'Add a file, and its summary is built at once.'),
      button('Add a file', actions.addFile)),
    state === 'building' && building(status.progress, version !== null),
    state === 'failed' && html('div', { class: 'notice bad' },
      html('div', {},
        html('b', {}, files.some((file) => file.state === 'refused') ? 'A file could not be used'
          : status.retryAt ? 'A job failed'
          : 'The summary could not be built'),
        html('p', { class: 'cause' }, status.error),
        html('p', {}, status.retryAt
          ? `It is tried again after ${new Date(status.retryAt).toLocaleTimeString()}, or when you summarize again.`
          : 'Correct the recipe below, or upload a mended file under the same name.',
          version && ' Until then the last good summary answers.')),
      button('Upload a file', actions.addFile)),
    ...status.warnings.map((warning) => html('p', { class: 'notice warn' }, warning)),
  ]);

  draw('files', [name, JSON.stringify(files)], () => [
    html('div', { class: 'card-head' }, html('h2', {}, 'Files'), button('Add or replace a file', actions.addFile)),
    files.length ? html('ul', { class: 'lines' }, files.map(fileLine)) : html('p', { class: 'quiet' }, 'None yet.'),
  ]);
}

/** @param {Progress | null} progress @param {boolean} stillAnswers */
function building(progress, stillAnswers) {
  const { stage = 'waiting', fraction = 0, levels = 0, levelsClosed = 0 } = progress ?? {};
  const percent = Math.round(100 * fraction);

  // Past this many levels, a step stands for several.
  const steps = Math.min(levels, 60);
  const closed = Math.floor((steps * levelsClosed) / levels);
  const step = (/** @type {number} */ index) =>
    html('span', { class: index < closed ? 'closed' : index === closed ? 'open' : undefined });
  return html('div', { class: 'card building' },
    html('div', { class: 'card-head' },
      html('b', {}, `${STAGES[stage] ?? 'Building'}…`),
      html('span', { class: 'quiet' },
        levels > 0 && `${levelsClosed} of ${count(levels, 'level')} closed, ${percent}% done`)),
    html('div', { role: 'progressbar', 'aria-label': 'Build', 'aria-valuenow': percent },
      levelsClosed < levels
        ? html('div', { class: 'levels' }, Array.from({ length: steps }, (_, index) => step(index)))
        : meter(fraction, 'busy')),
    html('p', { class: 'quiet' }, stillAnswers
      ? 'The picks below come from the previous summary until the new one is ready.'
      : 'The picks appear here when it is done. You can adjust the recipe meanwhile.'));
}

/** @param {DataFile} file */
function fileLine(file) {
  const note = { stored: count(file.rows, 'row'), waiting: 'waiting to be read', refused: 'refused' }[file.state];
  return html('li', {},
    html('b', {}, file.name), html('span', { class: 'quiet' }, `${size(file.bytes)}, ${note}`),
    file.error && html('p', { class: 'error' }, file.error));
}
