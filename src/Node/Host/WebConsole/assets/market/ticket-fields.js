import { price, tickAt } from '../format.js';
import { classes, html } from '../html.js';
import { EXCHANGES } from '../types.js';
import { OTHER_EXCHANGES, fieldsFor, leftOutOf, takenOf } from './instructions.js';

/** @import { Feed } from './feed.js' */
/** @import { Draft, Field } from './instructions.js' */

/** @param {{ draft: Draft, feed: Feed, outside: string[], onChange: (changes: Draft) => void }} props */
export function TicketFields({ draft: ticket, feed, outside, onChange }) {
  const [draft, isOutside] = [takenOf(ticket), !EXCHANGES.includes(ticket.venue)];
  const leftOut = leftOutOf(ticket).map(({ name, label, choices }) => name === 'route' ? label : choices?.[ticket[name]] ?? label);

  /** @param {KeyboardEvent} event */
  const nudge = event => {
    const [direction, typed] = [event.key === 'ArrowUp' ? 1 : event.key === 'ArrowDown' ? -1 : 0, Number(draft.price)];
    if (!direction || !(typed > 0)) return;
    event.preventDefault();
    onChange({ price: price(Math.max(0.0001, typed + direction * tickAt(typed + direction * 1e-5, feed.tick))) });
  };

  /** @param {Event & { currentTarget: HTMLInputElement }} event */
  const onInput = ({ currentTarget: { name, type, checked, value } }) =>
    onChange({ [name]: type === 'checkbox' && !checked ? '' : value });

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

  /** @param {string} name @param {string} label @param {string[]} values @param {unknown} [others] */
  const segments = (name, label, values, others) => html`
    <div class="segments" role="radiogroup" aria-label=${label}>
      ${values.map(value => html`
        <label class=${name === 'side' && value}>
          <input type="radio" name=${name} value=${value} checked=${draft[name] === value} onInput=${onInput} />${value}
        </label>`)}
      ${others}
    </div>`;
  const outsideMenu = html`
    <select name="venue" aria-label="Another venue" class=${classes(isOutside && 'chosen')} value=${isOutside ? draft.venue : ''}
      onInput=${onInput}>
      <option value="" disabled hidden>Other</option>
      ${[...new Set([...outside, ...OTHER_EXCHANGES, ...isOutside ? [draft.venue] : []])].sort()
        .map(venue => html`<option key=${venue} value=${venue}>${venue}</option>`)}
    </select>`;

  const { main, more } = fieldsFor(draft.venue, outside);
  const moreInUse = more.filter(({ name }) => draft[name]).length;
  return html`
    <div class="fields scroll">
      ${segments('side', 'Side', ['buy', 'sell'])}
      ${segments('venue', 'Venue', EXCHANGES, outsideMenu)}
      ${control({ name: 'quantity', label: 'Quantity', kind: 'number' })}
      ${control({ name: 'price', label: draft.type?.startsWith('peg') ? 'Limit (optional)' : 'Price', kind: 'number' })}
      ${main.map(control)}
      ${leftOut.length > 0 && html`
        <p class="doubt left-out">
          Left out, as ${draft.venue} does not take it: ${leftOut.join(', ')}
        </p>`}
      <details>
        <summary>More instructions${moreInUse > 0 && html`<span class="pill">${moreInUse} set</span>`}</summary>
        <div class="fields">${more.map(control)}</div>
      </details>
    </div>`;
}
