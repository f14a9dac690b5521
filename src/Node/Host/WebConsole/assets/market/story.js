import { useEffect, useRef, useState } from 'preact/hooks';
import { Problem, call, orderPath } from '../api.js';
import { clock, money, price, readNumber, shares } from '../format.js';
import { usePoll } from '../hooks.js';
import { html } from '../html.js';
import { lotOf, wordsOf } from './instructions.js';

/** @import { MarketEvent, Order } from '../types.js' */

/** @param {Order} order */
export const isOpen = order => order.status !== 'filled' && order.status !== 'cancelled';

/** The shares filled, with their average price if every fill is listed. @param {Order} order */
export function filledOf({ fills, filled, fillsTruncated }) {
  const average = fills.reduce((sum, fill) => sum + fill.quantity * fill.price, 0) / filled;
  return fillsTruncated ? shares(filled) : `${shares(filled)} @ ${price(Number(average.toFixed(4)))}`;
}

/** Where an order stands, in a few words. @param {Order} order */
export function standingOf(order) {
  const filled = order.filled > 0 && `filled ${filledOf(order)}`;
  const shown = order.displayed === null ? ', hidden' : order.displayed === order.ranked ? '' : `, displayed at ${price(order.displayed)}`;
  const rest = order.status === 'resting' ? `resting ${shares(order.leaves)} at ${price(order.ranked)}${shown}`
    : order.status === 'cancelled' ? `cancelled (${order.reason})`
    : order.status !== 'filled' && order.status;
  return [filled, rest].filter(Boolean).join(', ');
}

/** Events, each with the sentence that gives its rule. @param {{ events: MarketEvent[], timed?: boolean }} props */
export const Explained = ({ events, timed }) => html`
  <ol class="log scroll" tabindex="0">
    ${events.map(({ event, time, explanation, detail }) => html`
      <li>
        ${timed && html`<time>${clock(time)}</time>`}
        <span class="kind"><span class="pill ${event}">${event}</span></span>
        <span>${explanation ?? detail}</span>
      </li>`)}
  </ol>`;

/** An order's story, and a form to replace it. @param {{ opened: Order, onChanged: () => void, onClose: () => void }} props */
export function Story({ opened, onChanged, onClose }) {
  const dialog = useRef(/** @type {HTMLDialogElement | null} */ (null));
  useEffect(() => dialog.current?.showModal(), []);
  const [refusal, setRefusal] = useState('');

  // A story is read from the journal, so it is asked for again only when the order has changed.
  const path = orderPath(opened);
  const last = useRef(/** @type {{ order: Order, events: MarketEvent[] } | null} */ (null));
  const { value, problem, refresh } = usePoll(async () => {
    const isTold = last.current && JSON.stringify(await call(path)) === JSON.stringify(last.current.order);
    if (!isTold) last.current = await call(`${path}/explain`);
    return last.current;
  }, 1_000, path);
  const order = value?.order ?? opened;
  const fees = order.fills.reduce((sum, fill) => sum + fill.fee, 0);

  /** @param {Event & { currentTarget: HTMLFormElement }} event */
  async function replace(event) {
    event.preventDefault();
    const [quantity, limit] = [...new FormData(event.currentTarget).values()].map(typed => `${typed}`.trim());
    try {
      const body = { quantity: readNumber('Quantity', quantity), price: limit ? readNumber('Price', limit) : undefined };
      await call(path, { method: 'PATCH', body });
      setRefusal('');
      refresh();
      onChanged();
    } catch (error) {
      setRefusal(Problem.of(error).message);
    }
  }

  return html`
    <dialog ref=${dialog} class="panel story" aria-label="The story of ${order.id}" onClose=${onClose}>
      <h2>
        <span class="address">${order.id}: ${order.side} ${lotOf(order)} on ${order.venue} ${wordsOf(order.sent)}</span>
        <button onClick=${() => dialog.current?.close()}>Close</button>
      </h2>
      <p>${standingOf(order)}${fees !== 0 && ` · ${fees > 0 ? 'fees' : 'rebate'} $${money(Math.abs(fees))}`}</p>
      <${Explained} events=${value?.events ?? []} timed />
      ${(refusal || problem) && html`<p class="problem" role="alert">${refusal || problem?.message}</p>`}
      ${isOpen(order) && html`
        <form onSubmit=${replace} autocomplete="off">
          <label>New total<input name="quantity" defaultValue=${opened.quantity} inputmode="numeric" /></label>
          <label>New price<input name="price" defaultValue=${opened.price ? price(opened.price) : ''} inputmode="decimal" /></label>
          <button>Replace</button>
        </form>`}
    </dialog>`;
}
