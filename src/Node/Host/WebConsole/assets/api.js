// Requests to the node that served the page, with the account's key if there is one.

const PATIENCE_MS = 15_000;

/** A request that failed. Its message is a sentence for the user. */
export class Problem extends Error {
  /** @param {string} detail @param {string} reason The API's word for it, or `no-answer`. @param {number} status 0 for no answer. */
  constructor(detail, reason, status) {
    super(detail);
    this.reason = reason;
    this.status = status;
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

/**
 * @param {string} path Relative to the page, so that the console works behind a proxy's prefix.
 * @param {{ method?: string, body?: object }} [request]
 * @returns {Promise<any>} The answer's JSON.
 */
export async function call(path, { method = 'GET', body } = {}) {
  const headers = new Headers(body ? { 'Content-Type': 'application/json' } : {});
  if (key.get()) headers.set('Authorization', `Bearer ${key.get()}`);

  let response, answer;
  try {
    response = await fetch(path, { method, headers, body: body && JSON.stringify(body), signal: AbortSignal.timeout(PATIENCE_MS) });
    answer = await response.json();
  } catch {
    throw new Problem('The node is not answering.', 'no-answer', 0);
  }

  if (!response.ok) throw new Problem(answer.detail ?? `The node answered ${response.status}.`, answer.reason, response.status);
  return answer;
}

/** @param {string} path */
export const openSocket = path => new WebSocket(
  new URL(path, location.href).href.replace(/^http/, 'ws'), key.get() ? ['halftick', `halftick.key.${key.get()}`] : []);

/** @param {string} symbol @param {string} rest */
export const symbolPath = (symbol, rest) => `v1/symbols/${encodeURIComponent(symbol)}/${rest}`;

/** @param {{ symbol: string, id: string }} order */
export const orderPath = ({ symbol, id }) => symbolPath(symbol, `orders/${encodeURIComponent(id)}`);
