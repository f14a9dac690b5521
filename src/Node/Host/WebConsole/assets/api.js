// Requests to the node that served the page, with the account's key if there is one.

const PATIENCE_MS = 15_000;

/** The reasons with which the node promises that a 503 did nothing. */
const NOTHING_DONE = ['busy', 'not-ready', 'database', 'no-memory'];

/** A request that failed. Its message is a sentence for the user. */
export class Problem extends Error {
  /** @param {string} detail @param {string} reason The API's word for it, or `no-answer`. @param {number} status 0 for no answer. */
  constructor(detail, reason, status) {
    super(detail);
    this.reason = reason;
    this.status = status;
  }

  /** The request may have been carried out. A proxy's own error says nothing of what the node did. */
  get leavesDoubt() {
    return this.status === 0 || (this.status >= 500 && !NOTHING_DONE.includes(this.reason));
  }

  /** @param {unknown} error */
  static of = error => error instanceof Problem ? error : new Problem(error instanceof Error ? error.message : `${error}`, 'invalid', 400);
}

/** The key lasts as long as the tab, and goes in headers only. */
export const key = {
  get: () => sessionStorage.getItem('key'),
  /** @param {string | null} value */
  set: value => value === null ? sessionStorage.removeItem('key') : sessionStorage.setItem('key', value),
};

/** @typedef {{ method?: string, body?: object, idempotencyKey?: string, signal?: AbortSignal }} Options */

/**
 * @param {string} path Relative to the page, so that the console works behind a proxy's prefix.
 * @param {Options} [options]
 * @returns {Promise<{ status: number, answer: any }>} `answer` is the JSON.
 */
export async function exchange(path, { method = 'GET', body, idempotencyKey, signal: unwanted } = {}) {
  const headers = new Headers(body ? { 'Content-Type': 'application/json' } : {});
  if (key.get()) headers.set('Authorization', `Bearer ${key.get()}`);
  if (idempotencyKey) headers.set('Idempotency-Key', idempotencyKey);
  const signal = AbortSignal.any([AbortSignal.timeout(PATIENCE_MS), ...unwanted ? [unwanted] : []]);

  // A browser has few connections to a node, and an order must not wait for one behind reads.
  const priority = method === 'GET' ? 'low' : 'high';
  let response, answer;
  try {
    response = await fetch(path, { method, headers, body: body && JSON.stringify(body), signal, priority });
    answer = await response.json();
  } catch {
    throw new Problem('The node is not answering.', 'no-answer', 0);
  }

  if (!response.ok) throw new Problem(answer?.detail ?? `The node answered ${response.status}.`, answer?.reason, response.status);
  return { status: response.status, answer };
}

/** @param {string} path @param {Options} [options] @returns {Promise<any>} The answer's JSON. */
export const call = async (path, options) => (await exchange(path, options)).answer;

/** @param {string} path */
export const openSocket = path => new WebSocket(
  new URL(path, location.href).href.replace(/^http/, 'ws'), key.get() ? ['halftick', `halftick.key.${key.get()}`] : []);

/** @param {string} symbol @param {string} rest */
export const symbolPath = (symbol, rest) => `v1/symbols/${encodeURIComponent(symbol)}/${rest}`;

/** @param {{ symbol: string, id: string }} order */
export const orderPath = ({ symbol, id }) => symbolPath(symbol, `orders/${encodeURIComponent(id)}`);
