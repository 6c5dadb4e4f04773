// Fits a picture's coordinates into a box of pixels, and chooses its grid lines.
import { brief } from './words.js';

/** @typedef {{ at: number, text: string }} Tick */
/** @typedef {{ x: number, y: number, pixelsEast: number, pixelsNorth: number }} Globe Where 0°, 0° is, and a degree. */
/** @typedef {{ x(at: number): number, y(at: number): number, columns: Tick[], rows: Tick[], globe?: Globe }} Frame */
/** @typedef {[number, number]} Span */

/** @import { Zoom } from './zoom.js' */

const MARGIN = 26;

// A pin's head stands above its place.
const HEADROOM = 14;

/** @param {Picture} picture @param {Point[]} essential Points to keep in view.
 * @param {number} width @param {number} height @param {Zoom} zoom */
export function frameOf(picture, essential, width, height, zoom) {
  return picture.kind === 'gains'
    ? ranked([...picture.points, ...essential], width, height)
    : plane(picture, essential, width, height, zoom);
}

/** @param {Point[]} points @param {number} width @param {number} height @returns {Frame} */
function ranked(points, width, height) {
  const last = points.reduce((most, point) => Math.max(most, point.x), 2);
  const top = points.reduce((most, point) => Math.max(most, point.y), 0) || 1;

  // Picks crowd the first ranks, so ranks are spaced by their logarithm.
  const x = (/** @type {number} */ rank) =>
    2.4 * MARGIN + ((width - 3.4 * MARGIN) * Math.log(rank)) / Math.log(last);
  const y = (/** @type {number} */ gain) =>
    height - 1.4 * MARGIN - ((height - 2.4 * MARGIN - HEADROOM) * gain) / top;
  const ranks = [1, 3, 10, 30, 100, 300, 1000, 3000, 10_000, 100_000].filter((rank) => rank <= last);
  return {
    x,
    y,
    columns: ranks.map((rank) => ({ at: x(rank), text: `#${brief(rank)}` })),
    rows: roundValues([0, top], 5).map((gain) => ({ at: y(gain), text: brief(gain, 3) })),
  };
}

/** @param {Picture} picture @param {Point[]} essential @param {number} width @param {number} height
 * @param {Zoom} zoom @returns {Frame} */
function plane(picture, essential, width, height, zoom) {
  const isMap = picture.kind === 'geo';
  const places = picture.reference.length ? picture.reference : picture.points.map((point) => [point.x, point.y]);
  const allX = [...places.map(([x]) => x), ...essential.map(({ x }) => x)];
  const unwrap = isMap ? unwrapper(allX) : (/** @type {number} */ x) => x;
  const [left, right] = bulk(places.map(([x]) => unwrap(x)), essential.map(({ x }) => unwrap(x)));
  const [bottom, top] = bulk(places.map(([, y]) => y), essential.map(({ y }) => y));

  // A degree of longitude shrinks towards the poles.
  const squeeze = isMap ? Math.max(0.2, Math.cos(((bottom + top) * Math.PI) / 360)) : 1;
  const fittedAcross = (width - 2 * MARGIN) / ((right - left) * squeeze);
  const fitted = Math.min(fittedAcross, (height - 2 * (MARGIN + HEADROOM)) / (top - bottom));
  const unzoomed = Number.isFinite(fitted) && fitted > 0 ? fitted : 100;
  const scale = unzoomed * zoom.factor;
  const middleX = (left + right) / 2 + zoom.x / (squeeze * unzoomed);
  const middleY = (bottom + top) / 2 - zoom.y / unzoomed;
  const across = (/** @type {number} */ x) => width / 2 + (x - middleX) * squeeze * scale;
  const y = (/** @type {number} */ value) => height / 2 - (value - middleY) * scale;
  const halfWidth = (width / 2 - MARGIN) / (squeeze * scale);
  const halfHeight = (height / 2 - MARGIN) / scale;
  const longitude = (/** @type {number} */ value) => degrees(value - 360 * Math.round(value / 360), 'E', 'W');
  return {
    x: (value) => across(unwrap(value)),
    y,
    columns: roundValues([middleX - halfWidth, middleX + halfWidth], width / 110)
      .map((value) => ({ at: across(value), text: isMap ? longitude(value) : '' })),
    rows: roundValues([middleY - halfHeight, middleY + halfHeight], height / 90)
      .filter((value) => !isMap || Math.abs(value) <= 90)
      .map((value) => ({ at: y(value), text: isMap ? degrees(value, 'N', 'S') : '' })),
    globe: isMap ? { x: across(0), y: y(0), pixelsEast: squeeze * scale, pixelsNorth: scale } : undefined,
  };
}

/** Cuts the globe at the widest stretch without data, so that places across the date line stay neighbours.
 * @param {number[]} longitudes */
function unwrapper(longitudes) {
  const turn = (/** @type {number} */ angle) => ((angle % 360) + 360) % 360;
  const sorted = longitudes.map(turn).sort((a, b) => a - b);
  let [cut, widest] = [180, 0];
  sorted.forEach((longitude, index) => {
    const gap = (sorted[index + 1] ?? sorted[0] + 360) - longitude;
    if (gap > widest) [cut, widest] = [longitude + gap / 2, gap];
  });
  const west = turn(cut) - 360;
  return (/** @type {number} */ longitude) => west + turn(longitude - west);
}

/** The span of all but the farthest values, which would shrink the rest to a speck.
 * @param {number[]} values @param {number[]} essential @returns {Span} */
function bulk(values, essential) {
  const sorted = values.toSorted((a, b) => a - b);
  const outliers = Math.floor(sorted.length * 0.005);
  const ends = [sorted[outliers] ?? 0, sorted.at(-1 - outliers) ?? 0, ...essential];
  return [Math.min(...ends), Math.max(...ends)];
}

/** About so many multiples of 1, 2 or 5 times a power of ten. @param {Span} span @param {number} about */
export function roundValues([from, to], about) {
  const rough = (to - from) / Math.max(2, about);
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * ([1, 2, 5].find((multiple) => unit * multiple * 1.25 >= rough) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** @param {number} value @param {string} positive @param {string} negative */
function degrees(value, positive, negative) {
  const amount = Number(Math.abs(value).toFixed(5));
  return `${amount}°${amount % 180 === 0 ? '' : value > 0 ? positive : negative}`;
}
