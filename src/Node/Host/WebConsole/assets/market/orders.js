import { useState } from 'preact/hooks';
import { classes, html } from '../html.js';
import { usePointing, useSteady } from '../pointing.js';
import { lotOf, wordsOf } from './instructions.js';
import { Outcomes } from './outcomes.js';
import { MOST_OPEN } from './own-orders.js';
import { isUnsettled } from './requests.js';
import { filledOf, isOpen } from './standing.js';
import { Story } from './story.js';

/** @import { Order } from '../types.js' */
/** @import { useOrders } from './own-orders.js' */
/** @import { Requests } from './requests.js' */

/**
 * Nothing in it moves under the pointer, so its messages have places of a fixed height.
 * @param {ReturnType<typeof useOrders> & { requests: Requests }} props
 */
export function Orders({ orders, inFlight = [], hasMore, problem, requests }) {
  const [told, setTold] = useState(/** @type {Order | null} */ (null));
  const { isPointed, pointing } = usePointing();
  const rows = useSteady(orders ?? [], order => order.id, isPointed);

  /** @param {Order} order @param {boolean} isGone */
  function row(order, isGone) {
    const cancelling = requests.all.find(request => request.kind === 'cancel' && request.id === order.id && isUnsettled(request));
    const flying = inFlight.filter(sent => sent.order === order.id).map(sent => sent.terms.command);
    const status = !isOpen(order) ? order.status
      : isGone ? 'unlisted'
      : cancelling?.state === 'unknown' ? 'unknown'
      : cancelling || flying.includes('cancel') ? 'cancelling'
      : flying.includes('replace') && order.status !== 'in-flight' ? 'replacing' : order.status;

    /** The button is about to go, and Tab should go on from its row. @param {{ currentTarget: HTMLElement }} event */
    const cancel = ({ currentTarget }) => {
      currentTarget.closest('tr')?.focus({ preventScroll: true });
      requests.send({ kind: 'cancel', id: order.id });
    };
    return html`
      <tr key=${order.id} tabindex="-1">
        <td>
          <button class="link" title=${order.status === 'in-flight' ? 'Its story begins when it lands' : 'Its story'}
            aria-disabled=${order.status === 'in-flight'} onClick=${() => setTold(order)}>${order.id}</button>
          ${order.clOrdId && html`<small class="muted cl-ord-id" title="ClOrdID ${order.clOrdId}">${order.clOrdId}</small>`}
        </td>
        <td class="terms" title="${order.side} ${lotOf(order)} ${wordsOf(order.sent)}">
          <b class=${order.side === 'buy' ? 'bid' : 'offer'}>${order.side}</b> <span class="lot">${lotOf(order)}</span>${' '}
          <span class="muted">${wordsOf(order.sent)}</span>
        </td>
        <td class="venue">${order.venue}</td>
        <td><span class="pill ${status}" title=${order.reason}>${status.replace('-', ' ')}</span></td>
        <td class="number">${order.filled > 0 && filledOf(order)}</td>
        <td class="action">
          ${isOpen(order) && html`
            <button class="link" aria-label="Cancel ${order.id}" title="Cancel" aria-disabled=${status === 'cancelling'}
              onClick=${cancel}>✕</button>`}
        </td>
      </tr>`;
  }

  return html`
    <section class=${classes('panel orders', problem && 'stale')} aria-label="Your orders">
      <h2>
        Your orders
        ${problem ? html`<span class="problem" role="alert" title=${problem.message}>This list is stale. ${problem.message}</span>`
          : hasMore && html`<span class="legend">the newest ${MOST_OPEN} that are open</span>`}
      </h2>
      <div class="scroll" ...${pointing}>
        ${rows.length === 0 ? !problem && html`
          <p class="empty">${orders ? 'Send an order, then choose it here to read what the rules did with it.' : 'Reading…'}</p>` : html`
          <table class="list">
            <thead><tr><th>Id</th><th>Order</th><th class="venue">Venue</th><th>Status</th><th class="number">Filled</th><td /></tr></thead>
            <tbody>${rows.map(({ item, isGone }) => row(item, isGone))}</tbody>
          </table>`}
      </div>
      ${told ? html`<${Story} opened=${told} requests=${requests} onClose=${() => setTold(null)} />`
        : html`<${Outcomes} requests=${requests} panel="orders" />`}
    </section>`;
}
