// Makes world.json from the npm package world-atlas 2.0.2:  node make-world.mjs PACKAGE_FOLDER > world.json
import { readFileSync } from 'node:fs';

const STEPS_PER_DEGREE = 50;

// A point nearer than this to the line through its neighbours is dropped. It is about 4 km.
const TOLERANCE_STEPS = 1.8;

const folder = process.argv[2];
const { arcs, objects, transform } = JSON.parse(readFileSync(`${folder}/countries-50m.json`, 'utf8'));
const TURN = 360 * STEPS_PER_DEGREE;
const SOUTH_POLE = -90 * STEPS_PER_DEGREE;

/** TopoJSON stores each point as its difference from the last. */
function decoded(arc) {
  const sums = [0, 0];
  return arc.map((difference) => difference.map((step, axis) => {
    sums[axis] += step;
    return Math.round((sums[axis] * transform.scale[axis] + transform.translate[axis]) * STEPS_PER_DEGREE);
  }));
}

/** Goes on past the date line, where the source jumps to the other side of the map. */
function unbroken(points) {
  let last = points[0][0];
  return points.map(([x, y]) => {
    last = x + TURN * Math.round((last - x) / TURN);
    return [last, y];
  });
}

/** Douglas and Peucker's method. */
function simplified(points) {
  const [fromX, fromY] = points[0];
  const [toX, toY] = points.at(-1);
  const length = Math.hypot(toX - fromX, toY - fromY);
  const offsets = points.map(([x, y]) => length === 0
    ? Math.hypot(x - fromX, y - fromY)
    : Math.abs((toX - fromX) * (y - fromY) - (toY - fromY) * (x - fromX)) / length);
  const farthest = offsets.indexOf(Math.max(...offsets));
  if (offsets[farthest] <= TOLERANCE_STEPS) return [points[0], points.at(-1)];
  return [...simplified(points.slice(0, farthest + 1)), ...simplified(points.slice(farthest)).slice(1)];
}

function pathOf(points) {
  const steps = points.slice(1).map(([x, y], index) => [x - points[index][0], y - points[index][1]]);
  const moves = steps.filter(([x, y]) => x !== 0 || y !== 0).flat();
  return moves.length === 0 ? '' : `M${points[0].join(' ')}l${moves.join(' ').replaceAll(' -', '-')}`;
}

const lines = arcs.map((arc) => simplified(unbroken(decoded(arc))));
const lineOf = (index) => (index < 0 ? lines[~index].toReversed() : lines[index]);

/** Antarctica's coast goes round the globe, so it is closed through the pole. */
function outline(ring) {
  const points = unbroken(ring.flatMap(lineOf));
  const firstX = points[0][0];
  const lastX = points.at(-1)[0];
  return firstX === lastX ? points : [...points, [lastX, SOUTH_POLE], [firstX, SOUTH_POLE]];
}

const ringsOf = ({ geometries }) => geometries.flatMap(({ type, arcs }) => (type === 'Polygon' ? arcs : arcs.flat()));
const arcsOf = (object) => new Set(ringsOf(object).flat().map((index) => (index < 0 ? ~index : index)));
const coasts = arcsOf(objects.land);
const borders = [...arcsOf(objects.countries)].filter((index) => !coasts.has(index));
const hasArea = (points) => points.length > 3;

console.log(JSON.stringify({
  source: 'Natural Earth 4.1.0 at 1:50m (public domain), simplified from the package world-atlas 2.0.2.',
  licence: readFileSync(`${folder}/LICENSE`, 'utf8'),
  stepsPerDegree: STEPS_PER_DEGREE,
  land: ringsOf(objects.land).map(outline).filter(hasArea).map(pathOf).join(''),
  borders: borders.map(lineOf).map(pathOf).join(''),
}, null, 2));
