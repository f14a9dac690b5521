import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Problem } from '../api.js';
import { price, readNumber } from '../format.js';
import { html } from '../html.js';
import { DOUBLE_PRESS_MS } from '../presses.js';
import { EXCHANGES } from '../types.js';
import { Outcomes } from './outcomes.js';

/** @import { Terms } from '../types.js' */
/** @import { Feed } from './feed.js' */
/** @import { Change } from './request-kinds.js' */
/** @import { Requests } from './requests.js' */

const QUOTE_FIELDS = { bid: 'Bid', offer: 'Offer', bidSize: 'Bid size', offerSize: 'Offer size' };

/** An operator's halt and resume, and the outside venues' quotes. @param {{ requests: Requests, feed: Feed }} props */
export function Controls({ requests, feed }) {
  const [isOpen, setOpen] = useState(false);
  const [typed, setTyped] = useState(/** @type {Record<string, string>} */ ({ venue: 'NYSE' }));
  const [mistake, setMistake] = useState('');
  const lastQuote = useRef({ typed: {}, pressedAt: 0 });
  const form = useRef(/** @type {HTMLFormElement | null} */ (null));
  useLayoutEffect(() => /** @type {HTMLElement | undefined} */ (form.current?.elements.namedItem('bid'))?.focus(), [isOpen]);

  /** @param {() => Change} read */
  const send = read => {
    try {
      requests.send(read());
      setMistake('');
    } catch (error) {
      setMistake(Problem.of(error).message);
    }
  };
  /** @param {Event} event */
  const setQuote = event => {
    event.preventDefault();

    // A quote can be used up, so setting it twice is not the same as setting it once.
    if (lastQuote.current.typed === typed && event.timeStamp - lastQuote.current.pressedAt < DOUBLE_PRESS_MS) return;
    lastQuote.current = { typed, pressedAt: event.timeStamp };
    send(() => ({ kind: 'quote', id: venueOf(typed), terms: quoteOf(typed) }));
  };
  /** @param {'halt' | 'resume'} kind @param {string} label */
  const switchTo = (kind, label) => html`
    <button aria-disabled=${feed.status === 'live' && feed.halted === (kind === 'halt')}
      onClick=${() => send(() => ({ kind, id: requests.symbol }))}>${label}</button>`;
  /** @param {{ currentTarget: HTMLInputElement }} event */
  const onInput = ({ currentTarget: { name, value } }) => setTyped(last => ({ ...last, [name]: value }));

  const { bid, offer } = feed.outside.get(typed.venue.trim().toUpperCase()) ?? {};
  return html`
    <section class="panel controls" aria-label="Operator">
      <header>
        <button aria-expanded=${isOpen} onClick=${() => setOpen(!isOpen)}>Outside quote</button>
        ${switchTo('halt', 'Halt')}
        ${switchTo('resume', 'Resume')}
      </header>
      ${isOpen && html`
        <form ref=${form} class="fields" autocomplete="off" aria-label="Outside quote" onSubmit=${setQuote}>
          <label>Outside venue<input name="venue" list="outside" value=${typed.venue} onInput=${onInput} /></label>
          <datalist id="outside">${[...feed.outside.keys()].map(venue => html`<option value=${venue} />`)}</datalist>
          <span class="muted">${(bid ?? offer) != null && `now ${price(bid)} × ${price(offer)}`}</span>
          ${Object.entries(QUOTE_FIELDS).map(([name, label]) => html`
            <label>
              ${label}
              <input name=${name} value=${typed[name] ?? ''} onInput=${onInput} inputmode="decimal"
                placeholder=${name.endsWith('Size') ? 'a round lot' : 'none'} />
            </label>`)}
          <button class="primary">Set quote</button>
          <button type="button" onClick=${() => send(() => ({ kind: 'quote', id: venueOf(typed), terms: {} }))}>Withdraw</button>
        </form>`}
      <${Outcomes} requests=${requests} panel="controls">${mistake && html`<p class="problem">${mistake}</p>`}<//>
    </section>`;
}

/** @param {Record<string, string>} typed */
function venueOf(typed) {
  const venue = typed.venue.trim().toUpperCase();
  if (!/^[A-Z0-9]{1,8}$/.test(venue)) throw new Error('An outside venue has a name of 1 to 8 letters and digits, such as NYSE.');
  if (EXCHANGES.includes(venue)) throw new Error(`${venue}'s quote comes from its book. Name an outside venue, such as NYSE.`);
  return venue;
}

/** @param {Record<string, string>} typed @returns {Terms} */
function quoteOf(typed) {
  const given = Object.entries(QUOTE_FIELDS).filter(([name]) => typed[name]?.trim());
  if (!typed.bid?.trim() && !typed.offer?.trim()) throw new Error('Type a bid, an offer or both. Withdraw takes a quote away.');
  return Object.fromEntries(given.map(([name, label]) => [name, readNumber(label, typed[name])]));
}
