import { useEffect, useRef, useState } from 'preact/hooks';
import { call, symbolPath } from '../api.js';
import { clock, price, shares } from '../format.js';
import { useKeys, usePoll } from '../hooks.js';
import { classes, html } from '../html.js';
import { Ladders, Legend } from '../ladder/ladders.js';
import { Nbbo } from '../ladder/nbbo.js';
import { cellKey } from '../ladder/rows.js';
import { EXCHANGES } from '../types.js';
import { Chart } from './chart.js';
import { useFeed } from './feed.js';
import { Orders, useOrders } from './orders.js';
import { Tape } from './tape.js';
import { Ticket } from './ticket.js';

/** @import { Account, Book, Quote, VenueQuote } from '../types.js' */
/** @import { Pick } from '../ladder/ladders.js' */

const SYMBOL = /^(?!\.\.?$)[A-Z0-9.]{1,8}$/;
const MOST_TABS = 5;
const HIDDEN_DEPTH = 100;

/** @param {{ account: Account, wanted?: string }} props `wanted` is the symbol in the address. */
export function MarketPage({ account, wanted = '' }) {
  const listed = usePoll(async () => /** @type {string[]} */ ((await call('v1/symbols')).symbols), 3_000, 'symbols');
  const [showHidden, setShowHidden] = useState(false);
  const symbol = [wanted.toUpperCase(), sessionStorage.getItem('symbol'), listed.value && (listed.value[0] ?? 'ABC')]
    .find(name => name && SYMBOL.test(name));
  useEffect(() => {
    if (symbol && (wanted || listed.value?.length)) sessionStorage.setItem('symbol', symbol);
  }, [symbol, wanted, listed.value]);
  if (!symbol) return html`<p class="empty" role="status">${listed.problem?.message} Connecting…</p>`;

  return html`
    <${Market} key=${symbol} symbol=${symbol} account=${account} showHidden=${showHidden && account.operator} onShowHidden=${setShowHidden}>
      <${SymbolChooser} symbols=${listed.value ?? []} current=${symbol} />
    <//>`;
}

/** @param {{ symbol: string, account: Account, showHidden: boolean, onShowHidden: (show: boolean) => void, children: unknown }} props */
function Market({ symbol, account, showHidden, onShowHidden, children: chooser }) {
  const feed = useFeed(symbol);
  const own = useOrders(account.name, symbol);
  const [pick, setPick] = useState(/** @type {Pick | undefined} */ (undefined));
  useKeys({ h: () => onShowHidden(!showHidden) });

  const hidden = usePoll(() => readWithHidden(symbol), 300, showHidden ? symbol : null);
  const { nbbo, books, quotes } = !hidden.problem && hidden.value
    || { nbbo: feed.nbbo, books: feed.books, quotes: [...feed.outside.values()] };

  const mine = new Set(own.orders.flatMap(({ venue, side, ranked, displayed }) =>
    ranked === null ? [] : cellKey(venue, side, showHidden ? ranked : displayed ?? ranked)));
  const last = feed.trades.at(-1);
  return html`
    ${feed.status === 'stale' && html`
      <p class="notice" role="alert">The prices are stale: nothing from the node since ${clock(feed.heardAt)}. Reconnecting…</p>`}
    <main class=${classes('market', feed.status === 'stale' && 'stale')}>
      <section class="panel books" aria-label="Books">
        <header>
          ${chooser}
          ${showHidden && (hidden.problem ? html`<span class="problem">${hidden.problem.message}</span>` : html`<${Legend} />`)}
          ${account.operator && html`
            <label class="switch" title="Press H">
              <input type="checkbox" role="switch" checked=${showHidden} onInput=${() => onShowHidden(!showHidden)} />Hidden orders
            </label>`}
          <span class="pill ${feed.status === 'live' ? 'good' : 'bad'}" role="status" aria-label="Feed">${feed.status}</span>
        </header>
        <div class="quotes">
          <h1>${symbol}</h1>
          <div class="figure last">
            <small>Last${last && ` · ${shares(last.quantity)} on ${last.venue}`}</small><b>${price(last?.price)}</b>
          </div>
          <${Nbbo} nbbo=${nbbo} quotes=${quotes} halted=${feed.halted} />
        </div>
        <${Ladders} books=${books} nbbo=${nbbo} tick=${feed.tick} mine=${mine} onPick=${setPick}>
          ${feed.status === 'live' && html`
            Nothing is displayed in ${symbol}. Send an order, or start some trading with <code>halftick flow --symbol ${symbol}</code>.`}
        <//>
      </section>
      <aside>
        <${Ticket} account=${account.name} symbol=${symbol} feed=${feed} pick=${pick} onSent=${own.follow} />
        <${Tape} trades=${feed.trades} />
      </aside>
      <${Chart} feed=${feed} />
      <${Orders} ...${own} />
    </main>`;
}

/**
 * No feed carries hidden orders, so an operator's view is read from the books, with the quotes of the same moment.
 * @param {string} symbol @returns {Promise<{ nbbo: Quote, books: Book[], quotes: VenueQuote[] }>}
 */
async function readWithHidden(symbol) {
  const routes = ['nbbo', ...EXCHANGES.map(venue => `books/${venue}?hidden&depth=${HIDDEN_DEPTH}`)];
  const [nbbo, ...books] = await Promise.all(routes.map(route => call(symbolPath(symbol, route))));
  return { nbbo, books, quotes: nbbo.venues };
}

/** @param {{ symbols: string[], current: string }} props */
function SymbolChooser({ symbols, current }) {
  const field = useRef(/** @type {HTMLInputElement | null} */ (null));
  useKeys({ '/': () => field.current?.focus() });

  /** @param {Event} event */
  const open = event => {
    event.preventDefault();
    if (!field.current) return;
    location.hash = `#/market/${field.current.value.toUpperCase()}`;
    field.current.value = '';
    field.current.blur();
  };

  return html`
    <nav class="symbols" aria-label="Symbols">
      ${symbols.slice(0, MOST_TABS).map(name => html`<a href="#/market/${name}" aria-current=${name === current && 'page'}>${name}</a>`)}
      <form onSubmit=${open}>
        <input ref=${field} list="symbols" aria-label="Go to a symbol" placeholder="Symbol  /" autocomplete="off" required
          pattern="[A-Za-z0-9.]{1,8}" title="1 to 8 of A-Z, 0-9 and '.'" />
        <datalist id="symbols">${symbols.map(name => html`<option value=${name} />`)}</datalist>
      </form>
    </nav>`;
}
