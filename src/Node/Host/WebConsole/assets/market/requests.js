// Every change that this tab has asked for in a symbol, from the click until its fate is known. They outlast the page and a reload.
import { useLayoutEffect, useState } from 'preact/hooks';
import { Problem, exchange } from '../api.js';
import { randomName, shelf } from '../shelf.js';
import { KINDS } from './request-kinds.js';

/** @import { Order, Sent } from '../types.js' */
/** @import { Draft } from './instructions.js' */
/** @import { Change, Evidence, Outcome } from './request-kinds.js' */
/**
 * @typedef {object} Progress
 * @property {string} key Its Idempotency-Key.
 * @property {'sending' | 'flying' | 'unknown' | 'done' | 'refused'} state
 * @property {string} [text] The outcome, or why there is none.
 * @property {boolean} [wasLost] The user has been told that sending it again is safe, and may be about to.
 * @property {Sent} [sent] The symbol has it, and it is or was in flight to its venue.
 * @property {Draft} [draft] The ticket that made an order.
 */
/** @typedef {Change & Progress} Request */

const MOST_UNSETTLED = 50, MOST_FOLLOWED = 30;

/** These are verdicts on the request itself. Any other refusal says nothing of an earlier copy. */
const VERDICTS = [400, 404, 409, 422];

/** @param {Request} request */
export const isUnsettled = ({ state }) => state === 'sending' || state === 'flying' || state === 'unknown';

/** @param {Change} a @param {Change} b */
const isSame = (a, b) => a.kind === b.kind && a.id === b.id && JSON.stringify(a.terms) === JSON.stringify(b.terms);

/** @param {Change} change @param {Sent} sent */
const isFlightOf = ({ kind, id, terms }, sent) => kind === sent.terms.command && id === sent.order
  && ['side', 'quantity', 'price'].every(name => terms?.[name] === sent.terms[name]);

export class Requests {
  /** Newest first. @type {Request[]} */ all;
  /** One went wrong while its symbol was not in view. */ hasBadNews = false;
  /** The ids of the orders that were sent, and of those that were only changed, each newest first. */ followed;

  /** @type {Set<(order?: Order) => void>} */ #listeners = new Set();
  /** @type {Map<string, Promise<void>>} */ #turns = new Map();
  /** @type {Map<Request, AbortController>} */ #calls = new Map();
  #shelf;

  /** @param {string} account @param {string} symbol Empty for the changes that concern every symbol. */
  constructor(account, symbol) {
    this.account = account;
    this.symbol = symbol;
    this.#shelf = shelf(sessionStorage, `requests ${account} ${symbol}`, {
      requests: /** @type {Request[]} */ ([]), followed: { sent: /** @type {string[]} */ ([]), changed: /** @type {string[]} */ ([]) },
    });
    const { requests, followed } = this.#shelf.get();
    this.all = requests.map(request => request.state === 'sending' ? { ...request, state: 'unknown', wasLost: true } : request);
    this.followed = followed;
  }

  /** @param {(order?: Order) => void} listener Is told of each step, with the order if an answer had one. @returns {() => void} Ends it. */
  listen(listener) {
    this.#listeners.add(listener);
    this.hasBadNews = false;
    return () => this.#listeners.delete(listener);
  }

  /**
   * Sends a change. One that is the same as an unsettled one is that one again. Throws if too many are unsettled.
   * @param {Change} change @param {Draft} [draft]
   */
  send(change, draft) {
    const earlier = this.all.find(request => isUnsettled(request) && isSame(request, change));
    if (earlier) return this.sendAgain(earlier);
    if (change.kind !== 'cancel' && this.all.filter(isUnsettled).length >= MOST_UNSETTLED)
      throw new Error(`Not sent: ${MOST_UNSETTLED} requests have had no answer. Wait for them, or dismiss some.`);

    /** @type {Request} */
    const request = { ...change, draft, key: randomName(16), state: 'sending' };
    this.all = [request, ...this.all.filter(other => isUnsettled(other) || KINDS[other.kind].panel !== KINDS[change.kind].panel)];
    this.#start(request, false);
    return request;
  }

  /** @param {Request} request */
  sendAgain(request) {
    if (request.state !== 'sending' && request.state !== 'flying') this.#start(request, true);
    return request;
  }

  /** @param {Request} request */
  dismiss(request) {
    this.all = this.all.filter(other => other !== request);
    this.#publish();
  }

  /** The user has begun another order, so the same terms now mean a new one, unless an order's fate is still unknown. */
  moveOn() {
    const known = this.all.filter(request => request.wasLost && !isUnsettled(request));
    for (const request of known) request.wasLost = false;
    if (known.length > 0) this.#publish();
  }

  /**
   * Settles what the market shows to have been done, whatever became of its answer.
   * @param {Omit<Evidence, 'order'> & { orders?: Order[], inFlight?: Sent[] }} market
   */
  learn({ orders = [], inFlight, ...market }) {
    if (inFlight) this.#followFlights(inFlight);

    // An id that the user typed may be an earlier order's, which only the answer can tell.
    for (const request of this.all.filter(each => each.state === 'unknown' || (each.state === 'sending' && !each.draft?.id?.trim()))) {
      const order = orders.find(({ id, status }) => id === request.id && status !== 'in-flight');
      const outcome = KINDS[request.kind].seen(request, { ...market, order });
      if (outcome) this.#settle(request, outcome);
    }
  }

  /**
   * The node keeps a call waiting while its request is in flight, and a few such calls would take all of a browser's connections, the
   * release's too. So the page hangs up, and once the request has landed asks for its outcome, under the same key.
   * @param {Sent[]} inFlight
   */
  #followFlights(inFlight) {
    for (const request of this.all) {
      if (request.state === 'flying' && !inFlight.some(({ number }) => number === request.sent?.number)) this.#start(request, true);
      const sent = !request.sent && (this.#calls.has(request) || request.state === 'unknown') && inFlight.find(each =>
        isFlightOf(request, each) && !this.all.some(other => other.sent?.number === each.number));
      if (!sent) continue;
      Object.assign(request, { state: 'flying', sent, wasLost: false });
      this.#calls.get(request)?.abort();
      this.#publish();
    }
  }

  /**
   * Changes of one thing go one at a time, so that the last one asked for is the last one made.
   * @param {Request} request @param {boolean} isAgain
   */
  #start(request, isAgain) {
    const [line, known] = [`${request.kind} ${request.id}`, isAgain && !isUnsettled(request) && { ...request }];
    Object.assign(request, { state: 'sending', text: undefined });
    if (KINDS[request.kind].panel === 'orders') this.#follow(request);
    this.#publish();
    const turn = (this.#turns.get(line) ?? Promise.resolve()).then(() => this.#carryOut(request, isAgain, known)).then(() => {
      if (this.#turns.get(line) === turn) this.#turns.delete(line);
    });
    this.#turns.set(line, turn);
  }

  /** @param {Request} request @param {boolean} isAgain @param {Request | false} known What had been learned of it before this copy. */
  async #carryOut(request, isAgain, known) {
    const kind = KINDS[request.kind];
    const { path, ...options } = kind.route(request, this.symbol);
    const call = new AbortController();
    this.#calls.set(request, call);
    try {
      const { answer, status } = await exchange(path, { ...options, idempotencyKey: request.key, signal: call.signal });
      request.wasLost = false;
      this.#settle(request, kind.answered(request, answer, status === 200 && !request.sent));
    } catch (error) {
      if (call.signal.aborted) return;
      const problem = Problem.of(error);
      if (isAgain ? VERDICTS.includes(problem.status) : !problem.leavesDoubt) {
        request.wasLost = false;
        this.#settle(request, { text: `Refused ${kind.name(request)}. ${problem.message}`, isRefused: true });
      } else if (isUnsettled(request)) {
        Object.assign(request, known || { state: 'unknown', wasLost: true, text: problem.status === 0 ? undefined : problem.message });
        if (request.kind === 'order') this.#follow(request);
        this.#publish(undefined, !known);
      }
    } finally {
      this.#calls.delete(request);
    }
  }

  /** @param {Request} request @param {Outcome} outcome */
  #settle(request, { text, isRefused, order }) {
    Object.assign(request, { text, state: isRefused ? 'refused' : 'done' });
    if (order) this.#follow(request);
    this.#publish(order, isRefused);
  }

  /** @param {Request} request */
  #follow({ kind, id }) {
    const list = this.followed[kind === 'order' ? 'sent' : 'changed'];
    if (!list.includes(id) && !this.followed.sent.includes(id)) list.unshift(id);
    list.splice(MOST_FOLLOWED);
  }

  /** @param {Order} [order] @param {boolean} [isBad] */
  #publish(order, isBad) {
    this.#shelf.set({ requests: this.all.filter(request => isUnsettled(request) || request.wasLost), followed: this.followed });
    this.hasBadNews ||= !!isBad && this.#listeners.size === 0;
    for (const listener of this.#listeners) listener(order);
  }
}

/** @type {Map<string, Requests>} */
const opened = new Map();

/** Draws the component again at each step of any request. @param {string} account @param {string} symbol */
export function useRequests(account, symbol) {
  const requests = opened.get(`${account} ${symbol}`) ?? new Requests(account, symbol);
  opened.set(`${account} ${symbol}`, requests);
  const [, setSteps] = useState(0);
  useLayoutEffect(() => requests.listen(() => setSteps(steps => steps + 1)), [requests]);
  return requests;
}

/** @param {string} account */
export const symbolsWithBadNews = account =>
  [...opened.values()].filter(requests => requests.account === account && requests.hasBadNews).map(requests => requests.symbol);
