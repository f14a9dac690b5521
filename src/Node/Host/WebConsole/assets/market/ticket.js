import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Problem, call, symbolPath } from '../api.js';
import { price, tickAt } from '../format.js';
import { useKeys } from '../hooks.js';
import { classes, html } from '../html.js';
import { EXCHANGES } from '../types.js';
import { fieldsFor, termsOf, wordsOf } from './instructions.js';
import { standingOf } from './story.js';

/** @import { Order, Side } from '../types.js' */
/** @import { Pick } from '../ladder/ladders.js' */
/** @import { Feed } from './feed.js' */
/** @import { Draft, Field } from './instructions.js' */
/** @typedef {{ id: string, draft: Draft }} Attempt An order as it was sent. `id` is the ticket's own, for a draft that names none. */

const newId = () => `W${Math.random().toString(36).slice(2, 8).toUpperCase()}`;

/** @param {Attempt} attempt */
const idOf = ({ id, draft }) => draft.id?.trim() || id;

/** @param {Attempt} attempt */
const noAnswerTo = attempt => ({ failed: true, text: `No answer: ${idOf(attempt)} may or may not be in. Sending it again is safe.` });

/** The order whose fate is unknown. It outlasts the ticket, so that sending it again cannot make a second one. @param {string} shelf */
const unansweredOn = shelf => ({
  /** @returns {Attempt | null} */
  get: () => JSON.parse(sessionStorage.getItem(shelf) ?? 'null'),
  /** @param {Attempt | null} attempt */
  set: attempt => attempt ? sessionStorage.setItem(shelf, JSON.stringify(attempt)) : sessionStorage.removeItem(shelf),
});

/**
 * @param {{ account: string, symbol: string, feed: Feed, pick?: Pick, onSent: (id: string) => void }} props
 *   `pick` is the last click on a ladder.
 */
export function Ticket({ account, symbol, feed, pick, onSent }) {
  const unanswered = unansweredOn(`unanswered ${account} ${symbol}`);
  const [resumed] = useState(unanswered.get);
  const [draft, setDraft] = useState(resumed?.draft ?? /** @type {Draft} */ ({ side: 'buy', venue: 'EDGX', quantity: '100', price: '' }));
  const [outcome, setOutcome] = useState(/** @type {{ text: string, failed?: boolean } | null} */ (resumed && noAnswerTo(resumed)));
  const form = useRef(/** @type {HTMLFormElement | null} */ (null));
  const sending = useRef({ id: resumed?.id ?? newId(), busy: false });
  const mayPrefill = useRef(!resumed);
  useEffect(() => { if (resumed) onSent(idOf(resumed)); }, []);

  /** @param {Draft} changes */
  const change = changes => {
    // The bid is only a first suggestion: a peg may have no limit on purpose.
    if ('price' in changes || 'type' in changes) mayPrefill.current = false;
    setDraft(last => ({ ...last, ...changes }));
  };
  /** @param {Draft} changes */
  const askQuantity = changes => {
    change(changes);
    const quantity = /** @type {HTMLInputElement} */ (form.current?.elements.namedItem('quantity'));
    quantity.focus();
    quantity.select();
  };
  /** @param {Side} side */
  const start = side => {
    const touch = side === 'buy' ? feed.nbbo.offer : feed.nbbo.bid;
    askQuantity({ side, ...touch != null && { price: price(touch) } });
  };
  useKeys({ b: () => start('buy'), s: () => start('sell') });
  useLayoutEffect(() => pick && askQuantity({ venue: pick.venue, price: price(pick.price), ...pick.side && { side: pick.side } }), [pick]);
  useLayoutEffect(() => { if (mayPrefill.current && feed.nbbo.bid) change({ price: price(feed.nbbo.bid) }); }, [feed.nbbo.bid != null]);

  /** @param {KeyboardEvent} event */
  const nudge = event => {
    const [direction, typed] = [event.key === 'ArrowUp' ? 1 : event.key === 'ArrowDown' ? -1 : 0, Number(draft.price)];
    if (!direction || !(typed > 0)) return;
    event.preventDefault();
    change({ price: price(Math.max(0.0001, typed + direction * tickAt(typed + direction * 1e-5, feed.tick))) });
  };

  /** @param {Event} event */
  async function send(event) {
    event.preventDefault();
    if (sending.current.busy) return;
    sending.current.busy = true;
    const [earlier, attempt] = [unanswered.get(), { id: sending.current.id, draft }];
    const id = idOf(attempt);
    /** A late answer must not erase what a newer ticket has sent. @param {Attempt | null} left */
    const settle = left => unanswered.get()?.id === attempt.id && unanswered.set(left);
    try {
      unanswered.set(attempt);
      /** @type {Order} */
      const order = await call(symbolPath(symbol, 'orders'), { method: 'POST', body: { ...termsOf(draft), id } });
      settle(null);
      sending.current.id = newId();
      change({ id: '' });
      setOutcome({ text: `${id} ${standingOf(order)}` });
      onSent(id);
    } catch (error) {
      const { message, reason } = Problem.of(error);
      const isUnknown = reason === 'no-answer' || reason === 'outcome-unknown';
      if (isUnknown) onSent(id);
      // Any other refusal says nothing of an earlier attempt.
      else settle(reason === 'duplicate' ? null : earlier);
      if (reason === 'duplicate') sending.current.id = newId();
      setOutcome(isUnknown ? noAnswerTo(attempt) : { failed: true, text: message });
    } finally {
      sending.current.busy = false;
    }
  }

  /** @param {Event & { currentTarget: HTMLInputElement }} event */
  const onInput = ({ currentTarget: { name, type, checked, value } }) => change({ [name]: type === 'checkbox' && !checked ? '' : value });

  /** @param {Field} field */
  const control = ({ name, label, kind, choices = {} }) => kind === 'flag'
    ? html`<label class="check"><input type="checkbox" name=${name} checked=${!!draft[name]} onInput=${onInput} />${label}</label>`
    : html`
      <label>${label}${kind === 'choice'
        ? html`
          <select name=${name} aria-label=${label} value=${draft[name] ?? ''} onInput=${onInput}>
            ${[...new Set(['', ...Object.keys(choices)])].map(value => html`<option value=${value}>${choices[value]}</option>`)}
          </select>`
        : html`
          <input name=${name} value=${draft[name] ?? ''} onInput=${onInput} onKeyDown=${name === 'price' ? nudge : undefined}
            disabled=${name === 'price' && draft.type === 'market'} inputmode=${kind === 'number' ? 'decimal' : 'text'} />`}
      </label>`;

  /** @param {string} name @param {string} label @param {string[]} values */
  const segments = (name, label, values) => html`
    <div class="segments" role="radiogroup" aria-label=${label}>
      ${values.map(value => html`
        <label class=${name === 'side' && value}>
          <input type="radio" name=${name} value=${value} checked=${draft[name] === value} onInput=${onInput} />${value}
        </label>`)}
    </div>`;

  const { main, more } = fieldsFor([...feed.outside.keys()]);
  const moreInUse = more.filter(({ name }) => draft[name]).length;
  return html`
    <form ref=${form} class="panel ticket" aria-label="Order ticket" autocomplete="off" onSubmit=${send}>
      <h2>Order<span class="legend"><span><kbd>B</kbd> buy</span><span><kbd>S</kbd> sell</span><span><kbd>↵</kbd> send</span></span></h2>
      <div class="fields scroll">
        ${segments('side', 'Side', ['buy', 'sell'])}
        ${segments('venue', 'Venue', EXCHANGES)}
        ${control({ name: 'quantity', label: 'Quantity', kind: 'number' })}
        ${control({ name: 'price', label: draft.type?.startsWith('peg') ? 'Limit (optional)' : 'Price', kind: 'number' })}
        ${main.map(control)}
        <details>
          <summary>More instructions${moreInUse > 0 && html`<span class="pill">${moreInUse} set</span>`}</summary>
          <div class="fields">${more.map(control)}</div>
        </details>
      </div>
      <footer>
        <button class="primary ${draft.side}">${summaryOf(draft, symbol)}</button>
        <p role="status" class=${classes(outcome?.failed ? 'problem' : 'muted')}>${outcome?.text ?? 'Click a ladder to take its price.'}</p>
      </footer>
    </form>`;
}

/** What the button will send. @param {Draft} draft @param {string} symbol */
function summaryOf(draft, symbol) {
  const verb = draft.side === 'buy' ? 'Buy' : 'Sell';
  try {
    const terms = termsOf(draft);
    const limit = terms.market ? '@ market' : terms.price ? `@ ${draft.price}` : '';
    return html`${verb} ${draft.quantity} ${symbol} ${limit} <small>${`on ${terms.venue} ${wordsOf(terms)}`.trim()}</small>`;
  } catch {
    return html`${verb} ${symbol} <small>on ${draft.venue}</small>`;
  }
}
