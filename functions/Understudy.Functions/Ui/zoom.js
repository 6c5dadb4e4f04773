// Zooming and panning the picture, by buttons, arrow keys, double clicks and dragging.
import { byId } from './dom.js';

/**
 * The centre is in pixels from the middle of the unzoomed picture.
 * @typedef {{ factor: number, x: number, y: number }} Zoom
 */

const [STEP, LEAST, MOST, ARROW_PIXELS] = [2, 1 / 8, 256, 60];
const WHOLE = { factor: 1, x: 0, y: 0 };

/** @type {Zoom} */
export let zoom = WHOLE;

/** @param {Zoom} next */
function set(next) {
  zoom = next.factor === 1 ? WHOLE : next;
  byId('plot').classList.toggle('zoomed', zoom !== WHOLE);
}

export const resetZoom = () => set(WHOLE);

/** @param {() => void} redraw */
export function onZoom(redraw) {
  const plot = byId('plot');

  /** Moves the centre by so many pixels of the screen, then magnifies.
   * @param {number} right @param {number} down @param {number} by */
  const move = (right, down, by = 1) => {
    const factor = Math.max(LEAST, Math.min(MOST, zoom.factor * by));
    set({ factor, x: zoom.x + right / zoom.factor, y: zoom.y + down / zoom.factor });
    redraw();
  };

  /** @param {number} clientX @param {number} clientY */
  const zoomTo = (clientX, clientY) => {
    const box = plot.getBoundingClientRect();
    move(clientX - box.left - box.width / 2, clientY - box.top - box.height / 2, STEP);
  };

  byId('zoom-out').addEventListener('click', () => move(0, 0, 1 / STEP));
  byId('zoom-in').addEventListener('click', () => {
    // The middle of a map may be open sea, so the first step goes to the best new pick.
    // Pins are drawn from last to first.
    const first = (/** @type {string} */ selector) => [...plot.querySelectorAll(selector)].at(-1);
    const box = zoom === WHOLE && (first('.pin.came .spot') ?? first('.spot'))?.getBoundingClientRect();
    if (box) zoomTo(box.x + box.width / 2, box.y + box.height / 2);
    else move(0, 0, STEP);
  });
  plot.addEventListener('dblclick', (event) => zoomTo(event.clientX, event.clientY));
  plot.addEventListener('pointerdown', (event) => zoom !== WHOLE && plot.setPointerCapture(event.pointerId));
  plot.addEventListener('pointermove', (event) =>
    plot.hasPointerCapture(event.pointerId) && move(-event.movementX, -event.movementY));
  plot.addEventListener('keydown', (event) => {
    const direction = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[event.key];
    if (!direction || zoom === WHOLE) return;
    event.preventDefault();
    move(direction[0] * ARROW_PIXELS, direction[1] * ARROW_PIXELS);
  });
}
