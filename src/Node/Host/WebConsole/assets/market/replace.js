import { useLayoutEffect, useState } from 'preact/hooks';
import { Problem } from '../api.js';
import { price, readNumber, shares } from '../format.js';
import { html } from '../html.js';
import { Outcomes } from './outcomes.js';
import { isOpen } from './standing.js';

/** @import { Order, Terms } from '../types.js' */
/** @import { Request, Requests } from './requests.js' */
/** @typedef {{ quantity?: string, price?: string, show?: string }} Edits What has been typed. A field without any follows the order. */

/** Replaces or cancels an order. @param {{ order: Order, requests: Requests }} props */
export function Replace({ order, requests }) {
  const [edits, setEdits] = useState(/** @type {Edits} */ ({}));
  const [mistake, setMistake] = useState('');
  const [sent, setSent] = useState(/** @type {{ request: Request, edits: Edits } | null} */ (null));

  // What was carried out is no longer an edit, and must not go again with the next one.
  useLayoutEffect(() => {
    if (sent?.request.state !== 'done') return;
    const done = new Map(Object.entries(sent.edits));
    setEdits(last => Object.fromEntries(Object.entries(last).filter(([name, typed]) => done.get(name) !== typed)));
  }, [sent, sent?.request.state]);

  /** @param {Event} event */
  function replace(event) {
    event.preventDefault();
    if (sent?.request.state === 'done' && Object.keys(edits).length === 0) return;
    try {
      setSent({ request: requests.send({ kind: 'replace', id: order.id, terms: changesOf(edits, order) }), edits });
      setMistake('');
    } catch (error) {
      setMistake(Problem.of(error).message);
    }
  }

  const cancel = () => {
    setMistake('');
    requests.send({ kind: 'cancel', id: order.id });
  };
  /** @param {{ currentTarget: HTMLInputElement }} event */
  const onInput = ({ currentTarget: { name, value } }) => {
    setEdits(last => ({ ...last, [name]: value }));
    setMistake('');
  };
  return html`
    ${isOpen(order) && html`
      <form onSubmit=${replace} autocomplete="off">
        <label>New total<input name="quantity" value=${edits.quantity ?? order.quantity} onInput=${onInput} inputmode="numeric" /></label>
        <label>
          New price
          <input name="price" value=${edits.price ?? (order.price ? price(order.price) : '')} onInput=${onInput} inputmode="decimal" />
        </label>
        ${order.sent.show && html`
          <label>
            New display<input name="show" value=${edits.show ?? ''} placeholder="as it is" onInput=${onInput} inputmode="numeric" />
          </label>`}
        <button>Replace</button>
        <button type="button" onClick=${cancel}>Cancel the order</button>
      </form>`}
    <${Outcomes} requests=${requests} panel="orders" id=${order.id}>
      ${mistake && isOpen(order) && html`<p class="problem" role="alert">${mistake}</p>`}
    <//>`;
}

/** Throws for edits that would do nothing, or something else than they seem to. @param {Edits} edits @param {Order} order */
function changesOf(edits, order) {
  if (edits.price?.trim() === '' && order.price) throw new Error('A replace cannot take the limit away: type a price.');
  const quantity = edits.quantity === undefined ? order.quantity : readNumber('The total', edits.quantity);
  const limit = edits.price?.trim() ? readNumber('The price', edits.price) : undefined;
  if (quantity <= order.filled) {
    const filled = order.filled > 0 ? `, which has filled ${shares(order.filled)}` : '';
    throw new Error(`A total of ${shares(quantity)} would cancel the order${filled}. Type more, or press "Cancel the order".`);
  }

  /** @type {Terms} */
  const changes = { ...quantity !== order.quantity && { quantity }, ...limit !== undefined && limit !== order.price && { price: limit } };
  if (edits.show?.trim()) changes.show = readNumber('The display', edits.show);
  if (Object.keys(changes).length === 0)
    throw new Error(`Nothing was sent: change the total${order.sent.show ? ', the display' : ''} or the price.`);
  return changes;
}
