import { useLayoutEffect, useRef } from 'preact/hooks';
import { call, orderPath } from '../api.js';
import { Explained } from '../explained.js';
import { money } from '../format.js';
import { useModal, usePoll } from '../hooks.js';
import { html } from '../html.js';
import { lotOf, wordsOf } from './instructions.js';
import { Replace } from './replace.js';
import { standingOf } from './standing.js';

/** @import { MarketEvent, Order } from '../types.js' */
/** @import { Requests } from './requests.js' */

/** An order's story, under a form to replace it. @param {{ opened: Order, requests: Requests, onClose: () => void }} props */
export function Story({ opened, requests, onClose }) {
  const dialog = useModal();

  // A story is read from the journal, so it is asked for again only when the order has changed.
  const path = orderPath(opened);
  const last = useRef(/** @type {{ order: Order, events: MarketEvent[] } | null} */ (null));
  const { value, problem, refresh } = usePoll(async signal => {
    const isTold = last.current && JSON.stringify(await call(path, { signal })) === JSON.stringify(last.current.order);
    if (!isTold) last.current = await call(`${path}/explain`, { signal });
    return last.current;
  }, 1_000, path);
  useLayoutEffect(() => requests.listen(changed => {
    if (changed?.id === opened.id) refresh(story => story && { ...story, order: changed });
  }), [requests]);
  const order = value?.order ?? opened;
  const fees = order.fills.reduce((sum, fill) => sum + fill.fee, 0);

  return html`
    <dialog ref=${dialog} class="panel story" aria-label="The story of ${order.id}" onClose=${onClose}>
      <h2>
        <span class="address">${order.id}: ${order.side} ${lotOf(order)} on ${order.venue} ${wordsOf(order.sent)}</span>
        <button onClick=${() => dialog.current?.close()}>Close</button>
      </h2>
      <p>
        ${standingOf(order)}${fees !== 0 && ` · ${fees > 0 ? 'fees' : 'rebate'} $${money(Math.abs(fees))}`}
        ${order.clOrdId && ` · ClOrdID ${order.clOrdId}`}
      </p>
      <${Replace} order=${order} requests=${requests} />
      ${value ? html`<${Explained} events=${value.events} timed />` : !problem && html`<p class="muted">Reading its story…</p>`}
      ${problem && html`<p class="problem" role="alert">This story is stale. ${problem.message}</p>`}
    </dialog>`;
}
