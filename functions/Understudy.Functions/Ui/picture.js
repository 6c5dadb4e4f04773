// The picture of a summary: picks in front, their understudies behind them, and the reference rows faint at the back.
import { byId, draw, html, svg } from './dom.js';
import { frameOf } from './frame.js';
import { labelOf, without } from './rows.js';
import { placesOf } from './viewer.js';
import { count, served, whole } from './words.js';
import { land, world } from './world.js';
import { zoom } from './zoom.js';

/** @import { Viewer } from './viewer.js' */
/** @typedef {{ x: number, y: number }} Pixel */

const TITLES = {
  geo: 'Where they are',
  projection: 'Similar rows lie close together',
  gains: 'What each row is worth alone, by rank',
};

// With more picks than this, numbered pins would cover each other.
const MOST_NUMBERED = 40;

// Together, the discs that show what the picks stand for take this share of the picture.
const DISCS_SHARE = 0.06;

/** @param {Picture} picture @param {Answer} answer @param {Viewer} viewer */
export function drawPicture(picture, { items }, { change, question, recipe }) {
  const { clientWidth: width, clientHeight: height } = byId('plot');
  const departed = change?.places ?? [];
  const understudies = without(picture.points, [...items, ...question.hidden, ...departed]);
  const represented = items.reduce((sum, item) => sum + (item.represents ?? 0), 0);

  byId('picture-title').textContent = TITLES[picture.kind];
  byId('zoom').hidden = picture.kind === 'gains';
  draw('plot', [picture, items, change, recipe, world, width, height, zoom], () => {
    const essential = [...placesOf(items, picture), ...departed];
    const frame = frameOf(picture, essential, width, height, zoom);
    const place = (/** @type {Pixel} */ { x, y }) => ({ x: frame.x(x), y: frame.y(y) });
    const placed = new Map(essential.map((point) => [point.id, place(point)]));
    const came = new Set(change?.came.map((item) => item.id));
    const numbered = items.length <= MOST_NUMBERED * zoom.factor;
    const pins = items.map((item, index) =>
      pin(item, numbered ? index + 1 : null, placed.get(item.id), came.has(item.id), recipe?.objective));
    const areaOfOne = (DISCS_SHARE * width * height) / represented;
    const others = count(understudies.length, 'understudy', 'understudies');
    const description = `${count(items.length, 'pick')} among ${others}`;
    return [svg('svg', { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': description },
      land(frame, width),
      frame.columns.map(({ at }) => svg('path', { class: 'grid', d: `M${at} 0V${height}` })),
      frame.rows.map(({ at }) => svg('path', { class: 'grid', d: `M0 ${at}H${width}` })),
      dots('reference', picture.reference.map(([x, y]) => place({ x, y }))),
      dots('understudies', understudies.map(place)),
      represented > 0 && items.map((item) => disc(item, placed.get(item.id), areaOfOne)),
      frame.columns.map(({ at, text }) => svg('text', { class: 'tick', x: at + 4, y: height - 7 }, text)),
      frame.rows.map(({ at, text }) => svg('text', { class: 'tick', x: 6, y: at - 5 }, text)),
      change && handover(change, placed),
      change?.left.map((item) => cross(item, placed.get(item.id))),
      pins.reverse())];
  });

  const hasLand = byId('plot').querySelector('.world') !== null;
  draw('legend', [picture, items, change, hasLand], () => [
    html('span', { class: 'key pick' }, 'Picks'),
    represented > 0 && html('span', { class: 'key disc' }, 'Area: how much it stands for'),
    html('span', { class: 'key kept' }, `Understudies (${whole(understudies.length)})`),
    picture.reference.length > 0 && html('span', { class: 'key reference' }, 'Reference rows'),
    Boolean(change?.came.length) && html('span', { class: 'key came' }, 'Stepped in'),
    departed.length > 0 && html('span', { class: 'key left' }, 'Left'),
    hasLand && html('span', { class: 'credit' }, 'Map: Natural Earth'),
  ]);
}

/** Marks one pick in both the picture and the table. @param {string | null} id */
export function spotlight(id) {
  for (const element of document.querySelectorAll('[data-id]')) {
    element.classList.toggle('lit', element.getAttribute('data-id') === id);
  }
}

/** Thousands of dots as one path, of strokes without length. @param {string} kind @param {Pixel[]} pixels */
const dots = (kind, pixels) =>
  svg('path', { class: `dots ${kind}`, d: pixels.map(({ x, y }) => `M${x.toFixed(1)} ${y.toFixed(1)}h0`).join('') });

/** @param {Item} item @param {Pixel | undefined} at @param {number} areaOfOne */
function disc({ id, represents = 0 }, at, areaOfOne) {
  const radius = Math.sqrt((represents * areaOfOne) / Math.PI);
  return at && svg('circle', { class: 'disc', 'data-id': id, cx: at.x, cy: at.y, r: radius });
}

/** A pin stands above its place, since the understudies crowd around their pick.
 * @param {Item} item @param {number | null} rank @param {Pixel | undefined} at @param {boolean} isNew
 * @param {Objective} [objective] */
function pin(item, rank, at, isNew, objective) {
  if (!at) return null;
  const events = { pointerenter: () => spotlight(item.id), pointerleave: () => spotlight(null) };
  const transform = `translate(${at.x} ${at.y})`;
  return svg('g', { class: isNew ? 'pin came' : 'pin', transform, 'data-id': item.id, ...events },
    svg('title', {},
      labelOf(item), item.represents !== undefined && ` stands for ${served(item.represents, objective)}`),
    svg('circle', { class: 'halo', r: rank ? 16 : 11, cy: rank ? -20 : 0 }),
    svg('circle', { class: 'spot', r: rank ? 2.5 : 5 }),
    rank !== null && svg('path', { d: 'M0 -1L-5 -11.3A10 10 0 1 1 5 -11.3Z' }),
    rank !== null && svg('text', { y: -16 }, String(rank)));
}

/** @param {Item} item @param {Pixel | undefined} at */
const cross = (item, at) => at
  && svg('path', { class: 'cross', d: `M${at.x - 5} ${at.y - 5}l10 10m0 -10l-10 10` }, svg('title', {}, labelOf(item)));

/** Joins each row that left to the nearest that came. @param {Change} change @param {Map<string, Pixel>} placed */
function handover(change, placed) {
  const pixels = (/** @type {Item[]} */ items) => items.flatMap((item) => placed.get(item.id) ?? []);
  const arrivals = pixels(change.came);
  const lines = pixels(arrivals.length ? change.left : []).map((from) => {
    const distance = (/** @type {Pixel} */ to) => Math.hypot(to.x - from.x, to.y - from.y);
    const to = arrivals.reduce((nearest, next) => (distance(next) < distance(nearest) ? next : nearest));
    return `M${from.x} ${from.y}L${to.x} ${to.y}`;
  });
  return svg('path', { class: 'handover', d: lines.join('') });
}
