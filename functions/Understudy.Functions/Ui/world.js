// Coasts and borders under a map. make-world.mjs makes their file.
import { svg } from './dom.js';

/** @import { Frame } from './frame.js' */

// The coasts are right to a few kilometres. Any closer, they would put places in the sea.
const MOST_PIXELS_PER_DEGREE = 300;

/** @type {World | null} */
export let world = null;
let isAskedFor = false;

/** @type {Map<number, Element>} Parsing the paths is slow, so each turn of the globe is made once. */
const turns = new Map();

/** A map is of use without its coasts, so a failure is left at that. @param {() => void} redraw */
export async function loadWorld(redraw) {
  if (isAskedFor) return;
  isAskedFor = true;
  const response = await fetch('/api/ui/world.json').catch(() => null);
  world = response?.ok ? await response.json() : null;
  redraw();
}

/** The land in view, which may lie on both sides of the date line. @param {Frame} frame @param {number} width */
export function land({ globe }, width) {
  if (!world || !globe || globe.pixelsNorth > MOST_PIXELS_PER_DEGREE) return [];
  const { stepsPerDegree } = world;
  const turnWidth = 360 * globe.pixelsEast;
  const nearest = Math.round((width / 2 - globe.x) / turnWidth);
  const groups = [];
  for (const turn of [-1, 0, 1]) {
    const x = globe.x + (nearest + turn) * turnWidth;

    // A land mass is drawn whole, so it may reach well past its own turn's date line.
    if (x + turnWidth < 0 || x - turnWidth > width) continue;
    const group = turns.get(turn) ?? svg('g', { class: 'world' },
      svg('path', { class: 'land', d: world.land }), svg('path', { class: 'borders', d: world.borders }));
    turns.set(turn, group);
    const scale = `scale(${globe.pixelsEast / stepsPerDegree} ${-globe.pixelsNorth / stepsPerDegree})`;
    group.setAttribute('transform', `translate(${x} ${globe.y}) ${scale}`);
    groups.push(group);
  }
  return groups;
}
