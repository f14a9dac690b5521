import { useLayoutEffect, useMemo } from 'preact/hooks';
import { call, orderPath, symbolPath } from '../api.js';
import { usePoll } from '../hooks.js';
import { isUnsettled } from './requests.js';
import { isOpen } from './standing.js';

/** @import { Problem } from '../api.js' */
/** @import { Order, Sent } from '../types.js' */
/** @import { Requests } from './requests.js' */

export const MOST_OPEN = 50;
const POLL_MS = 750, LONGEST_PAUSE_MS = 10_000;

/** Leaves a browser's other connections to the node free for orders. */
const LOOKUPS_AT_ONCE = 2;

/** @param {Problem} problem */
const noneIfUnknown = problem => problem.status === 404 ? null : Promise.reject(problem);

/** @param {string} symbol @param {Sent} sent @returns {Order} */
const unlanded = (symbol, { order: id, venue, clOrdId, terms }) => ({
  id, symbol, venue, clOrdId, side: terms.side === 'buy' ? 'buy' : 'sell', quantity: Number(terms.quantity),
  price: Number(terms.price) || undefined, status: 'in-flight', filled: 0, leaves: 0, ranked: null, displayed: null, sent: terms, fills: [],
});

/**
 * The orders that this tab sent in a symbol, and then the account's newest open ones, wherever they came from. One that this tab sent or
 * changed stays in its place when it is done.
 * @param {Requests} requests
 */
export function useOrders(requests) {
  const { account, symbol, followed } = requests;
  const { finished, missing, others } = useMemo(() => ({
    finished: /** @type {Map<string, Order>} */ (new Map()),
    missing: /** @type {Map<string, { pauseMs: number, until: number }>} */ (new Map()),
    others: { ids: /** @type {string[]} */ ([]) },
  }), [requests]);

  /**
   * An order that had no answer can still arrive, so an id that the node does not know is asked for again, ever less often.
   * @param {string} id @param {AbortSignal} signal @returns {Promise<Order | null>}
   */
  async function lookUp(id, signal) {
    const { pauseMs = POLL_MS, until = 0 } = missing.get(id) ?? {};
    if (performance.now() < until) return null;
    /** @type {Order | null} */
    const order = await call(orderPath({ symbol, id }), { signal }).catch(noneIfUnknown);
    if (!order) missing.set(id, { pauseMs: Math.min(2 * pauseMs, LONGEST_PAUSE_MS), until: performance.now() + pauseMs });
    else if (!isOpen(order)) finished.set(id, order);
    return order;
  }

  const { value, problem, refresh } = usePoll(async signal => {
    // In this order, so that an order that lands meanwhile is in one or both.
    /** @type {Sent[]} */
    const inFlight = (await call(symbolPath(symbol, 'in-flight'), { signal }).catch(noneIfUnknown))?.requests ?? [];
    /** @type {{ orders: Order[], next?: number }} */
    const page = await call(symbolPath(symbol, `orders?limit=${MOST_OPEN}`), { signal }).catch(noneIfUnknown) ?? { orders: [] };
    const awaited = requests.all.filter(request => request.kind === 'order' && isUnsettled(request)).map(request => request.id);
    const [sent, byId] = [[...new Set([...awaited, ...followed.sent])], new Map(page.orders.map(order => [order.id, order]))];
    for (const flight of inFlight.filter(({ order, terms }) => terms.command === 'order' && !byId.has(order))) {
      byId.set(flight.order, unlanded(symbol, flight));
      missing.delete(flight.order);
    }

    const wanted = [...sent, ...followed.changed].filter(id => !byId.has(id));
    await Promise.all(Array.from({ length: LOOKUPS_AT_ONCE }, async () => {
      for (let id; (id = wanted.shift()) !== undefined;) {
        const order = finished.get(id) ?? await lookUp(id, signal);
        if (order) byId.set(id, order);
      }
    }));

    others.ids = [...[...byId.keys()].filter(id => !others.ids.includes(id)), ...others.ids.filter(id => byId.has(id))];
    for (const id of finished.keys()) if (!byId.has(id)) finished.delete(id);
    const orders = [...new Set([...sent, ...others.ids])].flatMap(id => byId.get(id) ?? []);
    return { orders, inFlight, hasMore: page.next !== undefined };
  }, POLL_MS, `${account} ${symbol}`);

  // An answer has the order as it stands, so the list need not wait for its next read.
  useLayoutEffect(() => requests.listen(order => {
    if (!order) return;
    missing.delete(order.id);
    if (isOpen(order)) finished.delete(order.id);
    refresh(last => ({
      ...last,
      orders: last.orders.some(each => each.id === order.id) ? last.orders.map(each => each.id === order.id ? order : each)
        : [order, ...last.orders],
    }));
  }), [requests]);
  return { orders: value?.orders, inFlight: value?.inFlight, hasMore: value?.hasMore ?? false, problem };
}
