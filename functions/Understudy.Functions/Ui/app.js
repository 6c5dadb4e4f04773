// Keeps the page's state, asks the service for news, and turns clicks into requests.
import * as api from './api.js';
import { drawBuckets } from './buckets.js';
import { drawChange, drawDismissed } from './changes.js';
import { csvOf } from './csv.js';
import { byId, confirmed, draw, field, html, meter } from './dom.js';
import { drawFacts } from './facts.js';
import { onChosen, onDropped, save } from './files.js';
import { drawDataSets, drawOverview } from './overview.js';
import { drawPicks } from './picks.js';
import { drawPicture } from './picture.js';
import { drawRecipe, onRecipe } from './recipe.js';
import { labelOf } from './rows.js';
import { drawRules } from './rules.js';
import { drawToolbar, onToolbar } from './toolbar.js';
import { Viewer } from './viewer.js';
import { dataSetNameFor, size } from './words.js';
import { loadWorld } from './world.js';
import { onZoom, resetZoom } from './zoom.js';

const BUSY_POLL_MS = 400;
const IDLE_POLL_MS = 4000;

/** @type {DataSet[] | null} Null until the service has answered. */
let dataSets = null;
/** @type {Map<string, Viewer>} */
const viewers = new Map();
/** @type {Map<File, string>} Uploads under way, with their data sets. */
const uploads = new Map();
/** @type {Viewer | undefined} */
let drawnViewer;
let locked = false;

// A failed poll is forgotten once one succeeds; a failed action stays until the next action.
let pollError = '';
let actionError = '';
let pollTimer = 0;
let turn = Promise.resolve();

const current = () => dataSets?.find(({ name }) => `#${encodeURIComponent(name)}` === location.hash) ?? dataSets?.[0];

/** @param {string} name */
function viewerOf(name) {
  const viewer = viewers.get(name) ?? new Viewer(name);
  viewers.set(name, viewer);
  return viewer;
}

/** Runs work after all that came before, so that an old answer never replaces a newer one.
 * @param {() => Promise<unknown>} work */
function inTurn(work) {
  turn = turn.then(work).catch((error) => (actionError = error.message)).then(render).catch(reportError);
}

/** Runs what the user asked for, then looks for its effects. @param {() => Promise<unknown>} work */
function act(work) {
  actionError = '';
  inTurn(work);
  inTurn(poll);
}

/** Changes the open data set's question. @param {(viewer: Viewer) => Promise<unknown>} work */
function ask(work) {
  const viewer = viewerOf(current()?.name ?? '');
  act(() => work(viewer).catch((error) => {
    throw api.isRefusal(error) ? new Error(`${error.message} The picks stay as they were.`) : error;
  }));
}

async function poll() {
  try {
    dataSets = await api.listDataSets();
    const status = current();
    if (status) await viewerOf(status.name).follow(status);
    locked = false;
    pollError = '';
  } catch (error) {
    locked = error instanceof api.ApiError && [401, 403].includes(error.status);
    pollError = locked ? '' : `${/** @type {Error} */ (error).message} The page keeps trying.`;
  }

  const building = dataSets?.some(({ state }) => state === 'building');
  const busy = building || viewers.get(current()?.name ?? '')?.awaitsErasure;
  const delay = busy && !pollError ? BUSY_POLL_MS : IDLE_POLL_MS;
  clearTimeout(pollTimer);
  if (!locked && !document.hidden) pollTimer = setTimeout(() => inTurn(poll), delay);
}

/** An upload can take minutes, so it does not hold up the other requests.
 * @param {File} file @param {string} [into] */
async function upload(file, into) {
  const taken = [...(dataSets ?? []).map((status) => status.name), ...uploads.values()];
  const name = into ?? dataSetNameFor(file.name, taken);
  uploads.set(file, name);
  render();
  const sending = api.dataSet(name).putFile(file);
  await Promise.allSettled([sending]);
  act(async () => {
    await sending.finally(() => uploads.delete(file));
    history.pushState(null, '', `#${encodeURIComponent(name)}`);
    await poll();
  });
}

/** @param {string} name */
function actionsOn(name) {
  const routes = api.dataSet(name);
  return {
    keep: (/** @type {Item} */ item) => ask((viewer) => viewer.keep(item)),
    release: (/** @type {Item} */ item) => ask((viewer) => viewer.release(item)),
    hide: (/** @type {Item} */ item) => ask((viewer) => viewer.hide(item)),
    restore: (/** @type {NamedRow} */ row) => ask((viewer) => viewer.restore(row)),
    build: () => act(routes.build),
    addFile: () => field('more-file').click(),
    download: () => act(async () => save(await routes.summary(), `${name}.summary`)),
    async erase(/** @type {Item} */ item) {
      const warning = 'Nobody will be served this row again, even if it is uploaded anew, '
        + 'and it is removed from storage. There is no undo.';
      if (!(await confirmed(`Erase ${labelOf(item)}?`, warning, 'Erase for good'))) return;
      act(() => viewerOf(name).erase(item));
    },
    async remove() {
      const warning = 'Its rows, its summary and its record of erased rows all go. There is no undo.';
      if (!(await confirmed(`Delete ${name}?`, warning, 'Delete'))) return;
      act(async () => {
        await routes.remove();
        viewerOf(name).forget();
        viewers.delete(name);
        await poll();
      });
    },
  };
}

function render() {
  const status = locked ? undefined : current();
  document.title = status ? `${status.name} · Understudy` : 'Understudy';
  byId('locked').hidden = !locked;
  byId('key-refused').hidden = !api.hasKey();
  byId('welcome').hidden = locked || dataSets?.length !== 0;
  byId('data-set').hidden = byId('new-data-set').hidden = !status;
  drawDataSets(locked ? null : dataSets, status?.name);

  const trouble = pollError || actionError;
  draw('trouble', [trouble], () => [trouble && html('div', { class: 'notice bad' }, html('p', {}, trouble),
    !pollError && html('button', { type: 'button', click: () => act(async () => {}) }, 'Dismiss'))]);
  draw('uploading', [...uploads.keys()], () => [...uploads.keys()].map((file) =>
    html('div', { class: 'card building' },
      html('b', {}, `Uploading ${file.name} (${size(file.size)})…`), meter(0, 'busy'))));
  if (status) renderDataSet(status);
}

/** @param {DataSet} status */
function renderDataSet(status) {
  const viewer = viewerOf(status.name);
  const actions = actionsOn(status.name);
  const { answer, picture, change, buckets } = viewer;
  byId('selection').hidden = !answer;
  byId('buckets-card').hidden = !answer || buckets.length === 0;
  if (viewer !== drawnViewer) resetZoom();
  drawnViewer = viewer;
  drawOverview(status, actions);
  drawRecipe(status);
  if (answer && picture) {
    drawFacts(status, answer, viewer);
    drawChange(change, actions);
    drawToolbar(status, answer, viewer, ask);
    drawPicks(answer, viewer, actions);
    drawDismissed(viewer, actions);
    drawRules(answer, picture, viewer);
    if (picture.kind === 'geo') loadWorld(render);
    drawPicture(picture, answer, viewer);
    drawBuckets(buckets, status.summary?.rows ?? 0);
  }
}

function downloadPicks() {
  const name = current()?.name ?? '';
  save(csvOf(viewerOf(name).answer?.items ?? []), `${name}-picks.csv`);
}

onChosen('new-file', (file) => upload(file));
onChosen('more-file', (file) => upload(file, current()?.name));
onDropped((file) => locked || upload(file));
onZoom(render);
onToolbar(ask);
onRecipe(async (recipe) => {
  await api.dataSet(current()?.name ?? '').putRecipe(recipe);
  act(async () => scrollTo({ top: 0 }));
});
for (const id of ['new-data-set', 'first-file']) byId(id).addEventListener('click', () => field('new-file').click());
byId('download-picks').addEventListener('click', downloadPicks);
byId('all-columns').addEventListener('change', render);
byId('key-form').addEventListener('submit', (event) => {
  event.preventDefault();
  api.useKey(field('key').value.trim());
  inTurn(poll);
});
addEventListener('hashchange', () => act(async () => {}));
addEventListener('resize', render);
document.addEventListener('visibilitychange', () => inTurn(poll));
inTurn(poll);
