import * as api from './api.js';
import { isNarrowed, passing, PLAIN, requestOf, widened } from './question.js';
import { among, labelOf, without } from './rows.js';

/**
 * One viewer's selection from one data set. Its fields are replaced, never changed, so that the page sees what to
 * redraw. A question that the service refuses changes nothing.
 */
export class Viewer {
  /** @type {Question} */ question;
  /** @type {Answer | null} */ answer = null;
  /** @type {Picture | null} */ picture = null;
  /** @type {Bucket[]} */ buckets = [];
  /** @type {Change | null} */ change = null;
  /** @type {Erasure[]} */ erasures = [];

  /** @type {Recipe | null} The answer's. While a new one is built, the data set's is ahead of it. */
  recipe = null;

  /** Why a new summary or somebody's deletion put an end to the last question, if one did. */
  lapse = '';

  #routes;
  #storageKey;
  #loadedFor = '';

  /** @param {string} name */
  constructor(name) {
    this.#routes = api.dataSet(name);
    this.#storageKey = `understudy.question.${name}`;
    this.question = { ...PLAIN, ...JSON.parse(sessionStorage.getItem(this.#storageKey) ?? '{}') };
  }

  get awaitsErasure() {
    return this.erasures.some((erasure) => erasure.state === 'withheld');
  }

  /** Catches up with a new summary, with anybody's deletions, and with this viewer's receipts.
   * @param {DataSet} status */
  async follow(status) {
    const stamp = `${status.version} ${status.deletions.total}`;
    if (status.version === null) {
      this.answer = this.picture = this.change = this.recipe = null;
      this.#loadedFor = '';
    } else {
      if (stamp !== this.#loadedFor) await this.#load();
      this.#loadedFor = stamp;
      const isNews = status.state === 'ready' && JSON.stringify(status.recipe) !== JSON.stringify(this.recipe);
      if (isNews || !this.recipe) this.recipe = status.recipe;
    }

    for (const waiting of this.erasures.filter((erasure) => erasure.state === 'withheld')) {
      const { state } = await this.#routes.receipt(waiting.receipt);
      if (state === 'erased') this.erasures = this.erasures.with(this.erasures.indexOf(waiting), { ...waiting, state });
    }
  }

  /** @param {Item} item */
  hide(item) {
    const row = named(item);
    const hidden = [...without(this.question.hidden, [row]), row];
    return this.#ask({ hidden, kept: without(this.question.kept, [row]) }, { action: 'hide', ...row });
  }

  /** @param {NamedRow} row */
  restore({ id, label }) {
    return this.#ask({ hidden: without(this.question.hidden, [{ id }]) }, { action: 'restore', id, label });
  }

  /** @param {Item} item */
  keep(item) {
    return this.#ask({ kept: [...without(this.question.kept, [item]), named(item)] });
  }

  /** @param {{ id: string }} row */
  release(row) {
    return this.#ask({ kept: without(this.question.kept, [row]) });
  }

  /** @param {(where: Where) => Where} change */
  filter(change) {
    return this.#ask({ where: change(this.question.where), earlierPages: [] });
  }

  /** @param {number | undefined} size */
  resize(size) {
    return this.#ask({ size, earlierPages: [] });
  }

  async nextPage() {
    const shown = passing(this.answer?.items ?? [], this.question, this.recipe);
    if (shown.length > 0) await this.#ask({ earlierPages: [...this.question.earlierPages, shown] });
  }

  previousPage() {
    return this.#ask({ earlierPages: this.question.earlierPages.slice(0, -1) });
  }

  startOver() {
    return this.#ask({ ...widened(this.question), size: undefined });
  }

  /** @param {Item} item */
  async erase(item) {
    const row = named(item);
    const { receipt } = await this.#routes.erase(item.id);
    this.erasures = [...this.erasures, { label: row.label, receipt, state: 'withheld' }];
    this.#remember({ ...this.question, kept: without(this.question.kept, [row]) });
    await this.#show(await this.#answerOrWiden(), { action: 'erase', ...row });
  }

  forget() {
    sessionStorage.removeItem(this.#storageKey);
  }

  async #load() {
    const [answer, picture, buckets] =
      await Promise.all([this.#answerOrWiden(), this.#routes.picture(), this.#routes.buckets()]);
    this.picture = await this.#placing(answer, picture);
    if (idsOf(answer) !== idsOf(this.answer)) this.change = null;
    this.answer = answer;
    this.buckets = buckets;
  }

  /** The last answer cannot stand in here, since it may hold a row that has been erased. */
  async #answerOrWiden() {
    try {
      return await this.#routes.select(requestOf(this.question));
    } catch (error) {
      if (!api.isRefusal(error) || !isNarrowed(this.question)) throw error;
      this.lapse = error.message;
      this.#remember(widened(this.question));
      return this.#routes.select(requestOf(this.question));
    }
  }

  /** @param {Partial<Question>} changes @param {NamedRow & Pick<Change, 'action'>} [cause] */
  async #ask(changes, cause) {
    const question = { ...this.question, ...changes };
    await this.#show(await this.#routes.select(requestOf(question)), cause);
    this.#remember(question);
    this.lapse = '';
  }

  /** @param {Question} question */
  #remember(question) {
    this.question = question;
    sessionStorage.setItem(this.#storageKey, JSON.stringify(question));
  }

  /** @param {Answer} answer @param {NamedRow & Pick<Change, 'action'>} [cause] */
  async #show(answer, cause) {
    const before = this.answer?.items ?? [];
    const left = without(before, answer.items);
    const places = this.picture ? placesOf(left, this.picture) : [];
    this.picture &&= await this.#placing(answer, this.picture);
    this.change = cause ? { ...cause, left, came: without(answer.items, before), places } : null;
    this.answer = answer;
  }

  /** The reserve is large, so its places are fetched only once a pick needs one.
   * @param {Answer} answer @param {Picture} picture @returns {Promise<Picture>} */
  async #placing(answer, picture) {
    if (picture.reserve || without(answer.items, picture.points).length === 0) return picture;
    const whole = await this.#routes.picture('?reserve=true');
    return { ...whole, points: among(whole.points, picture.points), reserve: without(whole.points, picture.points) };
  }
}

/** @param {Item[]} items @param {Picture} picture */
export const placesOf = (items, { points, reserve = [] }) => [...among(points, items), ...among(reserve, items)];

/** @param {Item} item @returns {NamedRow} */
const named = (item) => ({ id: item.id, label: labelOf(item) });

/** @param {Answer | null} answer */
const idsOf = (answer) => JSON.stringify(answer?.items.map((item) => item.id));
