import { useMemo, useState } from 'preact/hooks';
import { Problem, call, orderPath, symbolPath } from '../api.js';
import { usePoll } from '../hooks.js';
import { classes, html } from '../html.js';
import { lotOf, wordsOf } from './instructions.js';
import { Story, filledOf, isOpen } from './story.js';

/** @import { Order } from '../types.js' */

const MOST_OPEN = 50, MOST_REMEMBERED = 30;
const POLL_MS = 750, LONGEST_PAUSE_MS = 30_000;

/**
 * The account's newest open orders in a symbol, wherever they were sent from, and before them those sent from this tab, which stay when
 * they are done.
 * @param {string} account @param {string} symbol
 */
export function useOrders(account, symbol) {
  const shelf = `orders ${account} ${symbol}`;
  const finished = useMemo(() => /** @type {Map<string, Order>} */ (new Map()), [shelf]);
  const missing = useMemo(() => /** @type {Map<string, { pauseMs: number, until: number }>} */ (new Map()), [shelf]);
  /** @returns {string[]} */
  const sentIds = () => JSON.parse(sessionStorage.getItem(shelf) ?? '[]');
  /** @param {Problem} problem */
  const noneIfUnknown = problem => problem.status === 404 ? null : Promise.reject(problem);

  /**
   * An order that had no answer can still arrive, so an id that the node does not know is asked for again, ever less often.
   * @param {string} id @returns {Promise<Order | null>}
   */
  async function lookUp(id) {
    const { pauseMs = POLL_MS, until = 0 } = missing.get(id) ?? {};
    if (performance.now() < until) return null;
    const order = await call(orderPath({ symbol, id })).catch(noneIfUnknown);
    if (!order) missing.set(id, { pauseMs: Math.min(2 * pauseMs, LONGEST_PAUSE_MS), until: performance.now() + pauseMs });
    return order;
  }

  const { value, problem, refresh } = usePoll(async () => {
    /** @type {{ orders: Order[], next?: number }} */
    const page = await call(symbolPath(symbol, `orders?limit=${MOST_OPEN}`)).catch(noneIfUnknown) ?? { orders: [] };
    const ids = sentIds();
    const sent = await Promise.all(ids.map(async id => {
      const order = page.orders.find(open => open.id === id) ?? finished.get(id) ?? await lookUp(id);
      if (!order) return [];
      missing.delete(id);
      if (!isOpen(order)) finished.set(id, order);
      return order;
    }));
    return { orders: [...sent.flat(), ...page.orders.filter(order => !ids.includes(order.id))], hasMore: page.next !== undefined };
  }, POLL_MS, shelf);

  /** @param {string} id */
  const follow = id => {
    finished.delete(id);
    missing.delete(id);
    sessionStorage.setItem(shelf, JSON.stringify([...new Set([id, ...sentIds()])].slice(0, MOST_REMEMBERED)));
    refresh();
  };
  return { orders: value?.orders ?? [], hasMore: value?.hasMore ?? false, problem, follow };
}

/** @param {ReturnType<typeof useOrders>} props */
export function Orders({ orders, hasMore, problem, follow }) {
  const [told, setTold] = useState(/** @type {Order | null} */ (null));
  const [refusal, setRefusal] = useState('');

  /** @param {Order} order */
  const cancel = order => call(orderPath(order), { method: 'DELETE' })
    .then(() => setRefusal(''), error => setRefusal(`${order.id}: ${Problem.of(error).message}`))
    .then(() => follow(order.id));

  return html`
    <section class=${classes('panel orders', problem && 'stale')} aria-label="Your orders">
      <h2>Your orders${hasMore && html`<span class="legend">the newest ${MOST_OPEN} that are open</span>`}</h2>
      ${problem && html`<p class="problem" role="alert">This list is stale. ${problem.message}</p>`}
      ${refusal && html`<p class="problem" role="alert">${refusal}</p>`}
      <div class="scroll">
        ${orders.length === 0 ? !problem && html`
          <p class="empty">Send an order, then choose it here to read what the rules did with it.</p>` : html`
          <table class="list">
            <thead><tr><th>Id</th><th>Order</th><th>Venue</th><th>Status</th><th class="number">Filled</th><td /></tr></thead>
            <tbody>
              ${orders.map(order => html`
                <tr key=${order.id}>
                  <td><button class="link" title="Its story" onClick=${() => setTold(order)}>${order.id}</button></td>
                  <td class="terms" title=${wordsOf(order.sent)}>
                    <b class=${order.side === 'buy' ? 'bid' : 'offer'}>${order.side}</b> ${lotOf(order)}${' '}
                    <span class="muted">${wordsOf(order.sent)}</span>
                  </td>
                  <td>${order.venue}</td>
                  <td><span class="pill ${order.status}" title=${order.reason}>${order.status}</span></td>
                  <td class="number">${order.filled > 0 && filledOf(order)}</td>
                  <td>
                    ${isOpen(order) && html`
                      <button class="link" aria-label="Cancel ${order.id}" title="Cancel" onClick=${() => cancel(order)}>✕</button>`}
                  </td>
                </tr>`)}
            </tbody>
          </table>`}
      </div>
      ${told && html`<${Story} opened=${told} onChanged=${() => follow(told.id)} onClose=${() => setTold(null)} />`}
    </section>`;
}
