// The service's public routes. The page uses nothing else.

const KEY = 'understudy.key';

// Azure's host holds a whole request in memory and refuses a large one, so large files go in parts.
const PART_BYTES = 8 << 20;

export class ApiError extends Error {
  /** @param {number} status 0 if nothing answered. @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** Whether the service understood a request and cannot meet it. @param {unknown} error @returns {error is ApiError} */
export const isRefusal = (error) => error instanceof ApiError && error.status === 400;

export const hasKey = () => sessionStorage.getItem(KEY) !== null;

/** @param {string} key */
export const useKey = (key) => sessionStorage.setItem(KEY, key);

/** Parses JSON without rounding a 64-bit seed, which the page sends back with the recipe. @param {string} text */
export function parseJson(text) {
  /** @param {string} key @param {unknown} value @param {{ source?: string }} [context] */
  const keepSeed = (key, value, context) =>
    (key === 'seed' && typeof value === 'number' && context?.source ? JSON.rawJSON?.(context.source) ?? value : value);
  return JSON.parse(text, keepSeed);
}

/** @param {string} method @param {string[]} path @param {BodyInit} [body] @param {string} [query] */
async function send(method, path, body, query = '') {
  const key = sessionStorage.getItem(KEY);
  const address = ['/api/datasets', ...path.map(encodeURIComponent)].join('/') + query;
  const headers = key ? { 'x-functions-key': key } : undefined;
  const response = await fetch(address, { method, body, headers, cache: 'no-store' }).catch(() => {
    throw new ApiError(0, 'The service does not answer. Check that it is running.');
  });
  if (response.ok) return response;

  // Azure's own refusals have no body.
  const problem = await response.json().catch(() => ({}));
  const { status, statusText } = response;
  throw new ApiError(status, problem.detail ?? `The service answered ${status} ${statusText}.`);
}

/** @param {string} method @param {string[]} path @param {BodyInit} [body] */
const call = async (method, path, body) => parseJson(await (await send(method, path, body)).text());

/** @param {string[]} path @param {File} file */
async function sendInParts(path, file) {
  const upload = crypto.getRandomValues(new Uint32Array(2)).join('-');
  const parts = Math.ceil(file.size / PART_BYTES);
  for (let part = 1; part <= parts; part++) {
    const bytes = file.slice((part - 1) * PART_BYTES, part * PART_BYTES);
    await send('PUT', path, bytes, `?upload=${upload}&part=${part}&parts=${parts}`);
  }
}

/** @returns {Promise<DataSet[]>} */
export const listDataSets = () => call('GET', []);

/** The routes of one data set. @param {string} name */
export const dataSet = (name) => ({
  /** @param {string} recipe */
  putRecipe: (recipe) => send('PUT', [name], recipe),
  /** @param {File} file */
  async putFile(file) {
    const path = [name, 'files', file.name];
    await (file.size > PART_BYTES ? sendInParts(path, file) : send('PUT', path, file));
  },
  build: () => send('POST', [name, 'builds']),
  remove: () => send('DELETE', [name]),
  /** @param {SelectionRequest} request @returns {Promise<Answer>} */
  select: (request) => call('POST', [name, 'selection'], JSON.stringify(request)),
  /** @param {string} id @returns {Promise<Answer & { receipt: string }>} */
  erase: (id) => call('POST', [name, 'deletions'], JSON.stringify({ ids: [id] })),
  /** @param {string} receipt @returns {Promise<Pick<Erasure, 'state'>>} */
  receipt: (receipt) => call('GET', [name, 'deletions', receipt]),
  /** @returns {Promise<Bucket[]>} */
  buckets: () => call('GET', [name, 'buckets']),
  /** @param {string} [query] @returns {Promise<Picture>} */
  picture: async (query) => (await send('GET', [name, 'picture'], undefined, query)).json(),
  summary: async () => (await send('GET', [name, 'summary'])).blob(),
});
