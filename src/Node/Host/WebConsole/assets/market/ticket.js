import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Problem } from '../api.js';
import { price } from '../format.js';
import { html } from '../html.js';
import { DOUBLE_PRESS_MS, isTextField, useKeys } from '../presses.js';
import { randomName } from '../shelf.js';
import { aimAtPick, aimAtTouch, edited } from './aim.js';
import { termsOf, wordsOf } from './instructions.js';
import { Outcomes } from './outcomes.js';
import { TicketFields } from './ticket-fields.js';

/** @import { Pick } from '../ladder/ladders.js' */
/** @import { Aim } from './aim.js' */
/** @import { Feed } from './feed.js' */
/** @import { Draft } from './instructions.js' */
/** @import { Request, Requests } from './requests.js' */

/** Each symbol's ticket as it was left, for when its page is opened again. @type {WeakMap<Requests, Aim>} */
const left = new WeakMap();

/**
 * @param {{ requests: Requests, feed: Feed, outside: string[], pick?: Pick, onVenue: (venue: string) => void }} props
 *   `outside` has the outside venues that the symbol is seen to have, and `pick` is the last click on a ladder.
 */
export function Ticket({ requests, feed, outside, pick, onVenue }) {
  const [resumed] = useState(() => left.get(requests) ?? { draft: requests.all.find(request => request.wasLost && request.draft)?.draft });
  const [aim, setAim] = useState(
    /** @type {Aim} */ ({ ...resumed, draft: resumed.draft ?? { side: 'buy', venue: 'EDGX', quantity: '100', price: '' } }));
  const [objection, setObjection] = useState(/** @type {{ text: string, isTwin?: boolean } | null} */ (null));
  const form = useRef(/** @type {HTMLFormElement | null} */ (null));
  const mayPrefill = useRef(!resumed.draft);
  /** The order that was last sent, until the ticket is touched. */
  const last = useRef(/** @type {{ request: Request, pressedAt: number } | null} */ (null));
  const { draft } = aim;
  useLayoutEffect(() => { if (!mayPrefill.current) left.set(requests, aim); });
  useLayoutEffect(() => onVenue(draft.venue), [draft.venue]);

  /** @param {string} id */
  const dropId = id => setAim(before => before.draft.id?.trim() === id ? { ...before, draft: { ...before.draft, id: '' } } : before);
  /** @param {(last: Aim) => Aim} next @param {boolean} [setsPrice] The bid is only a first suggestion: a peg may want no limit. */
  const touch = (next, setsPrice = true) => {
    // Another order cannot have the id of the one that was sent.
    const sent = last.current?.request;
    if (sent && sent.state !== 'refused') dropId(sent.id);
    mayPrefill.current &&= !setsPrice;
    last.current = null;
    requests.moveOn();
    setObjection(null);
    setAim(next);
  };
  /** @param {Draft} changes */
  const change = changes => touch(before => edited(before, changes, feed), 'price' in changes || 'type' in changes);
  const askQuantity = () => {
    const quantity = /** @type {HTMLInputElement} */ (form.current?.elements.namedItem('quantity'));
    quantity.focus({ preventScroll: true });
    if (!isPointerAt('.ladders')) quantity.scrollIntoView({ block: 'nearest' });
    quantity.select();
  };
  /** @param {(last: Aim) => Aim} next */
  const start = next => {
    touch(next);
    askQuantity();
  };

  useKeys({ b: () => start(before => aimAtTouch(before, 'buy', feed)), s: () => start(before => aimAtTouch(before, 'sell', feed)) });
  useLayoutEffect(() => pick && start(before => aimAtPick(before, pick, feed)), [pick]);
  useLayoutEffect(() => {
    if (!mayPrefill.current || !feed.nbbo.bid) return;
    mayPrefill.current = false;
    setAim(before => ({ draft: { ...before.draft, price: price(feed.nbbo.bid) } }));
  }, [feed.nbbo.bid != null]);

  // A digit that is typed on the page, and in no field, starts the quantity.
  useLayoutEffect(() => {
    const page = form.current?.closest('main');
    /** @param {KeyboardEvent} event */
    const press = ({ key, target, ctrlKey, metaKey, altKey }) => {
      const isFree = target instanceof Element && !isTextField(target) && !target.closest('dialog, .controls form');
      if (/^\d$/.test(key) && isFree && !ctrlKey && !metaKey && !altKey) askQuantity();
    };
    page?.addEventListener('keydown', press);
    return () => page?.removeEventListener('keydown', press);
  }, []);

  // An id that the user gave is used up once its order is in.
  const used = last.current?.request.state === 'done' && !last.current.request.wasLost && last.current.request.id;
  useLayoutEffect(() => { if (used) dropId(used); }, [used]);

  const lost = lostOrderLike(draft, requests);
  /** @param {Event} event @param {boolean} [isAnother] The user has said that the same order is wanted twice. */
  function send(event, isAnother = false) {
    event.preventDefault();
    const twin = !isAnother && !lost && last.current;
    if (twin && (twin.request.state === 'sending' || event.timeStamp - twin.pressedAt < DOUBLE_PRESS_MS)) {
      setObjection({ text: `Not sent twice: that was the same order as ${twin.request.id}.`, isTwin: true });
      return;
    }

    try {
      const { id = `W${randomName(6)}`, ...terms } = termsOf(isAnother ? { ...draft, id: '' } : draft);
      const request = lost && !isAnother ? requests.sendAgain(lost) : requests.send({ kind: 'order', id: `${id}`, terms }, draft);
      [last.current, mayPrefill.current] = [{ request, pressedAt: event.timeStamp }, false];
      setObjection(null);
      setAim(before => ({ ...before, note: undefined }));
      if (document.activeElement && isTextField(document.activeElement)) askQuantity();
    } catch (error) {
      setObjection({ text: Problem.of(error).message });
    }
  }

  const unknown = requests.all.filter(request => request.kind === 'order' && request.state === 'unknown').length;
  return html`
    <form ref=${form} class="panel ticket" aria-label="Order ticket" autocomplete="off" onSubmit=${send}>
      <h2>
        Order
        ${unknown > 0 ? html`<span class="pill unknown">${unknown} unanswered</span>` : html`
          <span class="legend"><span><kbd>B</kbd> buy</span><span><kbd>S</kbd> sell</span><span><kbd>↵</kbd> send</span></span>`}
      </h2>
      <${TicketFields} draft=${draft} feed=${feed} outside=${outside} onChange=${change} />
      <footer>
        <button class="primary ${draft.side}">${summaryOf(draft, requests.symbol, lost)}</button>
        <${Outcomes} requests=${requests} panel="ticket" hint="Click a ladder to take its price.">
          ${objection?.isTwin ? html`
            <p class="doubt">
              ${objection.text}${' '}
              <button type="button" class="link" onClick=${/** @param {Event} event */ event => send(event, true)}>Send another</button>
            </p>`
          : objection ? html`<p class="problem">${objection.text}</p>`
          : aim.note && html`<p>${aim.note}</p>`}
        <//>
      </footer>
    </form>`;
}

/** @param {string} selector */
const isPointerAt = selector => matchMedia('(hover: hover)').matches && !!document.querySelector(`${selector}:hover`);

/**
 * The order that the ticket holds, if its answer was lost. Sending it again keeps its id.
 * @param {Draft} draft @param {Requests} requests
 */
function lostOrderLike(draft, requests) {
  try {
    const { id, ...terms } = termsOf(draft);
    return requests.all.find(request => request.kind === 'order' && request.wasLost && (id ?? request.id) === request.id
      && JSON.stringify(request.terms) === JSON.stringify(terms));
  } catch {
    return undefined;
  }
}

/** What the button will send. @param {Draft} draft @param {string} symbol @param {Request} [lost] */
function summaryOf(draft, symbol, lost) {
  const verb = draft.side === 'buy' ? 'Buy' : 'Sell';
  try {
    const terms = termsOf(draft);
    const limit = terms.market ? '@ market' : terms.price ? `@ ${draft.price}` : '';
    const detail = `${lost ? `again, as ${lost.id}, ` : ''}on ${terms.venue} ${wordsOf(terms)}`;
    return html`${verb} ${draft.quantity} ${symbol} ${limit} <small>${detail.trim()}</small>`;
  } catch {
    return html`${verb} ${symbol} <small>on ${draft.venue}</small>`;
  }
}
