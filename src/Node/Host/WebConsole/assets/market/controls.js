import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Problem } from '../api.js';
import { classes, html } from '../html.js';
import { DOUBLE_PRESS_MS } from '../presses.js';
import { EXCHANGES } from '../types.js';
import { FORMS } from './control-forms.js';
import { Outcomes } from './outcomes.js';

/** @import { VenueSettings } from '../types.js' */
/** @import { Typed } from './control-forms.js' */
/** @import { Feed } from './feed.js' */
/** @import { Change } from './request-kinds.js' */
/** @import { Requests } from './requests.js' */

/** An operator's halt and resume, and one form at a time. @param {{ requests: Requests, feed: Feed, venues?: VenueSettings[] }} props */
export function Controls({ requests, feed, venues = [] }) {
  const [open, setOpen] = useState('');
  const [typings, setTypings] = useState(/** @type {Record<string, Typed>} */ (
    Object.fromEntries(Object.entries(FORMS).map(([title, { venue }]) => [title, { venue }]))));
  const [mistake, setMistake] = useState('');
  const lastSubmit = useRef({ typed: {}, pressedAt: 0 });
  const element = useRef(/** @type {HTMLFormElement | null} */ (null));
  useLayoutEffect(() => {
    element.current?.querySelector(/** @type {'input'} */ ('input[inputmode]'))?.focus();
    element.current?.scrollIntoView({ block: 'nearest' });
  }, [open]);

  /** @param {() => Change} read */
  const send = read => {
    try {
      requests.send(read());
      setMistake('');
    } catch (error) {
      setMistake(Problem.of(error).message);
    }
  };
  /** @param {'halt' | 'resume'} kind @param {string} label */
  const switchTo = (kind, label) => html`
    <button aria-disabled=${feed.status === 'live' && feed.halted === (kind === 'halt')}
      onClick=${() => send(() => ({ kind, id: requests.symbol }))}>${label}</button>`;

  function form() {
    const [{ isOutside, fields, now, buttons }, typed] = [FORMS[open], typings[open]];
    /** @param {Event} event */
    const submit = event => {
      event.preventDefault();

      // Quotes and dark shares can be used up, so setting them twice is not the same as setting them once.
      if (lastSubmit.current.typed === typed && event.timeStamp - lastSubmit.current.pressedAt < DOUBLE_PRESS_MS) return;
      lastSubmit.current = { typed, pressedAt: event.timeStamp };
      send(() => buttons[0][1](typed));
    };
    /** @param {{ currentTarget: HTMLInputElement }} event */
    const onInput = ({ currentTarget: { name, value } }) => setTypings(last => ({ ...last, [open]: { ...last[open], [name]: value } }));

    const named = typed.venue.trim().toUpperCase();
    const standing = now(named, feed, venues.find(({ venue }) => venue === named));
    const known = [...new Set([...EXCHANGES, ...feed.outside.keys(), ...venues.map(({ venue }) => venue)])];
    return html`
      <form key=${open} ref=${element} class="fields" autocomplete="off" aria-label=${open} onSubmit=${submit}>
        <label>
          ${isOutside ? 'Outside venue' : 'At venue'}<input name="venue" list="known" value=${typed.venue} onInput=${onInput} />
        </label>
        <datalist id="known">${known.slice(isOutside ? EXCHANGES.length : 0).map(venue => html`<option value=${venue} />`)}</datalist>
        <span class="muted" title=${standing}>${standing && `now ${standing}`}</span>
        ${Object.entries(fields).map(([name, [label, placeholder]]) => html`
          <label>
            ${label}<input name=${name} value=${typed[name] ?? ''} onInput=${onInput} inputmode="decimal" placeholder=${placeholder} />
          </label>`)}
        ${buttons.map(([label, change], index) => html`
          <button type=${index ? 'button' : 'submit'} class=${classes(!index && 'primary')}
            onClick=${index ? () => send(() => change(typed)) : undefined}>${label}</button>`)}
      </form>`;
  }

  return html`
    <section class="panel controls" aria-label="Operator">
      <header>
        ${Object.keys(FORMS).map(title => html`
          <button aria-expanded=${open === title} onClick=${() => setOpen(open === title ? '' : title)}>${title}</button>`)}
        ${switchTo('halt', 'Halt')}
        ${switchTo('resume', 'Resume')}
      </header>
      ${open && form()}
      <${Outcomes} requests=${requests} panel="controls">${mistake && html`<p class="problem">${mistake}</p>`}<//>
    </section>`;
}
