// The chart of Phase I's buckets, from the highest threshold down.
import { byId, draw, svg } from './dom.js';
import { roundValues } from './frame.js';
import { brief, count, whole } from './words.js';

const [LEFT, TOP, BOTTOM] = [34, 10, 40];
const TICK_WIDTH = 48;

/** @param {Bucket[]} buckets @param {number} summaryRows */
export function drawBuckets(buckets, summaryRows) {
  const { clientWidth: width, clientHeight: height } = byId('buckets');
  if (width <= LEFT) return;

  const total = (/** @type {'size' | 'draws'} */ key) => buckets.reduce((sum, bucket) => sum + bucket[key], 0);
  const left = `${whole(total('size'))} left in ${count(buckets.length, 'bucket')}`;
  const description = `${count(total('draws'), 'row')} drawn and ${left}`;
  const others = summaryRows - total('draws') - total('size');
  draw('buckets-note', [description, others], () => [
    `Rows are filed by what they add, and drawn at random while a bucket is full: ${description}.`,
    others > 0 && ` The summary’s other ${whole(others)} are the best rows taken alone, and any that rehearsal found.`,
  ]);
  draw('buckets', [buckets, width, height], () => {
    const most = buckets.reduce((tallest, { size, draws }) => Math.max(tallest, size + draws), 2);
    const step = (width - LEFT) / buckets.length;
    const y = (/** @type {number} */ rows) => height - BOTTOM - ((height - BOTTOM - TOP) * rows) / most;
    const labelEvery = Math.ceil(TICK_WIDTH / step);

    const bar = (/** @type {Bucket} */ { threshold, size, draws }, /** @type {number} */ index) => {
      const middle = LEFT + step * (index + 0.5);
      const thickness = Math.min(40, step * 0.76);
      const part = (/** @type {string} */ kind, /** @type {number} */ from, /** @type {number} */ to) =>
        svg('rect', { class: kind, x: middle - thickness / 2, width: thickness, y: y(to), height: y(from) - y(to) });
      return svg('g', {},
        svg('title', {}, `Threshold ${brief(threshold, 3)}: ${draws} drawn, ${size} left`),
        part('drawn', 0, draws),
        part('kept', draws, draws + size),
        index % labelEvery === 0 && middle < width - TICK_WIDTH / 3 &&
          svg('text', { class: 'tick middle', x: middle, y: y(0) + 16 }, brief(threshold)));
    };

    return [svg('svg', { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': description },
      roundValues([0, most], 4).filter(Number.isInteger).flatMap((rows) => [
        svg('path', { class: 'grid', d: `M${LEFT} ${y(rows)}H${width}` }),
        svg('text', { class: 'tick end', x: LEFT - 6, y: y(rows) + 4 }, brief(rows)),
      ]),
      buckets.map(bar),
      svg('text', { class: 'tick middle', x: (width + LEFT) / 2, y: height - 4 },
        'Threshold: the least that a row in the bucket adds'))];
  });
}
