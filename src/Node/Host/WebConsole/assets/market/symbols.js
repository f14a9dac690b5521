// The ways to a symbol: a strip of the likely ones, a field, and a list of all.
import { useRef, useState } from 'preact/hooks';
import { counted, shares } from '../format.js';
import { useModal } from '../hooks.js';
import { classes, html } from '../html.js';
import { useHeld, usePointing } from '../pointing.js';
import { useKeys } from '../presses.js';
import { shelf } from '../shelf.js';

/** @import { SymbolList } from '../types.js' */

const MOST_TABS = 5, MOST_LISTED = 300;

/** The strip as it was last drawn, for whichever symbol. @type {string[]} */
let lastTabs = [];

/** The symbols that the user has opened, the latest first. */
const visited = shelf(localStorage, 'visited', /** @type {string[]} */ ([]));

/** @param {string} symbol */
export const noteVisit = symbol => visited.set([...new Set([symbol, ...visited.get()])].slice(0, MOST_TABS));

/** @param {SymbolList} list */
const liveOf = ({ activity = [] }) => activity.filter(each => each.live).map(each => each.symbol);

/** Every symbol: the live ones, then those that the user has opened, then the latest to change. @param {SymbolList} list */
export const ranked = list => [...new Set([
  ...liveOf(list), ...visited.get().filter(symbol => list.symbols.includes(symbol)),
  ...list.activity?.map(each => each.symbol) ?? [], ...list.symbols,
])];

/** @param {{ list?: SymbolList, current?: string }} props */
export function SymbolChooser({ list = { symbols: [] }, current }) {
  const field = useRef(/** @type {HTMLInputElement | null} */ (null));
  const [isListing, setListing] = useState(false);
  useKeys({ '/': () => field.current?.focus() });
  const [all, live] = [ranked(list), liveOf(list)];
  const { isPointed, pointing } = usePointing();

  // Within the live and the quiet, a tab keeps its place for as long as it is there.
  const first = all.slice(0, MOST_TABS);
  lastTabs = [...new Set([...lastTabs.filter(name => first.includes(name)), ...first])]
    .sort((a, b) => Number(live.includes(b)) - Number(live.includes(a)));
  const tabs = useHeld(lastTabs, isPointed);

  /** @param {Event} event */
  const open = event => {
    event.preventDefault();
    if (!field.current) return;
    location.hash = `#/market/${field.current.value.trim().toUpperCase()}`;
    field.current.value = '';
    field.current.closest('main')?.focus({ preventScroll: true });
  };

  return html`
    <nav class="chooser" aria-label="Symbols">
      <form onSubmit=${open}>
        <input ref=${field} list="symbols" aria-label="Go to a symbol" placeholder="Symbol  /" autocomplete="off" required
          pattern=" *[A-Za-z0-9.]{1,8} *" title="1 to 8 of A-Z, 0-9 and '.'" />
        <datalist id="symbols">${all.slice(0, MOST_LISTED).map(name => html`<option value=${name} />`)}</datalist>
      </form>
      <button class="all" onClick=${() => setListing(true)}>All ${shares(all.length)}</button>
      <span class="symbols" ...${pointing}>${tabs.map(name => link(name, live, current))}</span>
      ${isListing && html`<${AllSymbols} all=${all} live=${live} current=${current} onClose=${() => setListing(false)} />`}
    </nav>`;
}

/** @param {string} name @param {string[]} live @param {string} [current] */
const link = (name, live, current) => html`
  <a key=${name} href="#/market/${name}" aria-current=${name === current && 'page'} class=${classes(live.includes(name) && 'live')}
    title=${live.includes(name) ? 'Live: it has just changed' : undefined}>${name}</a>`;

/** Its order is the one that it opened with. @param {{ all: string[], live: string[], current?: string, onClose: () => void }} props */
function AllSymbols({ all, live, current, onClose }) {
  const dialog = useModal();
  const [typed, setTyped] = useState('');
  const found = useHeld(all, true).filter(name => name.includes(typed.trim().toUpperCase()));
  const close = () => dialog.current?.close();
  /** @param {Event} event */
  const openFirst = event => {
    event.preventDefault();
    if (found.length === 0) return;
    location.hash = `#/market/${found.find(name => name === typed.trim().toUpperCase()) ?? found[0]}`;
    close();
  };

  return html`
    <dialog ref=${dialog} class="panel all-symbols" aria-label="All symbols" onClose=${onClose}>
      <form onSubmit=${openFirst}>
        <input aria-label="Find a symbol" placeholder="Find a symbol" autocomplete="off" value=${typed}
          onInput=${/** @param {{ currentTarget: HTMLInputElement }} event */ event => setTyped(event.currentTarget.value)} />
        <button type="button" onClick=${close}>Close</button>
      </form>
      <p class="symbols scroll" onClick=${/** @param {Event} event */ ({ target }) => target instanceof HTMLAnchorElement && close()}>
        ${found.slice(0, MOST_LISTED).map(name => link(name, live, current))}
      </p>
      <p class="muted">
        ${counted(found.length, 'symbol')}, the live ones first.${found.length > MOST_LISTED && ` Type to find any beyond ${MOST_LISTED}.`}
      </p>
    </dialog>`;
}
