import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { call, symbolPath } from '../api.js';
import { clock, price, shares } from '../format.js';
import { usePoll } from '../hooks.js';
import { classes, html } from '../html.js';
import { Ladders, Legend } from '../ladder/ladders.js';
import { Nbbo } from '../ladder/nbbo.js';
import { cellKey } from '../ladder/rows.js';
import { useKeys } from '../presses.js';
import { EXCHANGES } from '../types.js';
import { Chart } from './chart.js';
import { Controls } from './controls.js';
import { useFeed } from './feed.js';
import { Orders } from './orders.js';
import { useOrders } from './own-orders.js';
import { useRequests } from './requests.js';
import { SymbolChooser, noteVisit, ranked } from './symbols.js';
import { Tape } from './tape.js';
import { Ticket } from './ticket.js';

/** @import { Watched } from '../cluster/watch.js' */
/** @import { Pick } from '../ladder/ladders.js' */
/** @import { Account, Book, Quote, SymbolList, VenueQuote, VenueSettings } from '../types.js' */

const SYMBOL = /^(?!\.\.?$)[A-Za-z0-9.]{1,8}$/;
const HIDDEN_DEPTH = 100, MOST_OUTSIDE_BOOKS = 16;

/** @param {{ account: Account, wanted: string, watched: Watched }} props `wanted` is the symbol in the address. */
export function MarketPage({ account, wanted, watched }) {
  const listed = usePoll(signal => /** @type {Promise<SymbolList>} */ (call('v1/symbols?activity', { signal })), 3_000, 'symbols');
  const [showHidden, setShowHidden] = useState(false);
  const isValid = SYMBOL.test(wanted);

  // The tab's last symbol, or the likeliest. An empty market shows ABC until it has a symbol, or until the user has begun on ABC.
  const shown = useRef(sessionStorage.getItem('symbol'));
  const symbol = wanted ? isValid && wanted.toUpperCase() : shown.current ?? (listed.value && (ranked(listed.value)[0] ?? 'ABC'));
  const stay = () => { if (symbol) sessionStorage.setItem('symbol', shown.current = symbol); };
  useLayoutEffect(() => { if (wanted || listed.value?.symbols.length) stay(); }, [symbol, wanted, listed.value]);
  useEffect(() => { if (isValid) noteVisit(wanted.toUpperCase()); }, [wanted]);

  const chooser = html`<${SymbolChooser} list=${listed.value} current=${symbol} />`;
  if (symbol) {
    return html`
      <${Market} key="${account.name} ${symbol}" symbol=${symbol} account=${account} watched=${watched} onUsed=${stay}
        showHidden=${showHidden && account.operator} onShowHidden=${setShowHidden}>${chooser}<//>`;
  }

  return html`
    <main tabindex="-1" data-typing="market">
      <section class="panel books">
        <header>${chooser}</header>
        ${wanted ? html`<p class="empty problem" role="alert">"${decoded(wanted)}" is not a symbol. Use 1 to 8 of A-Z, 0-9 and '.'.</p>`
          : html`<p class="empty" role="status">${listed.problem?.message} Connecting…</p>`}
      </section>
    </main>`;
}

/** @param {string} part Of an address, which may be any text at all. */
function decoded(part) {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/**
 * @param {{ symbol: string, account: Account, watched: Watched, onUsed: () => void, showHidden: boolean,
 *   onShowHidden: (show: boolean) => void, children: unknown }} props
 */
function Market({ symbol, account, watched: { cluster, problem, watch }, onUsed, showHidden, onShowHidden, children: chooser }) {
  const feed = useFeed(symbol);
  const requests = useRequests(account.name, symbol);
  const own = useOrders(requests);
  const settings = usePoll(
    async signal => /** @type {VenueSettings[]} */ ((await call(symbolPath(symbol, 'venues'), { signal })).venues),
    1_000, account.operator ? symbol : null);
  const venues = settings.problem ? undefined : settings.value;
  useEffect(() => requests.learn({ orders: own.orders, inFlight: own.inFlight, venues, feed: feed.status === 'live' ? feed : undefined }));
  const [pick, setPick] = useState(/** @type {Pick | undefined} */ (undefined));
  const [venue, setVenue] = useState('');
  useKeys({ h: () => onShowHidden(!showHidden) });

  const hidden = usePoll(signal => readWithHidden(symbol, feed.books.map(book => book.venue), signal), 300, showHidden ? symbol : null);
  const { nbbo, books, quotes } = !hidden.problem && hidden.value
    || { nbbo: feed.nbbo, books: feed.books, quotes: [...feed.outside.values()] };

  const isStranded = useMemo(() => !!cluster && watch.stranded(cluster).includes(symbol), [cluster]);
  const notice = feed.status === 'stale' ? `The prices are stale: nothing from the node since ${clock(feed.heardAt)}. Reconnecting…`
    : problem ? ''
    : cluster?.trouble ? `Nothing can trade: ${cluster.trouble}.`
    : isStranded && `${symbol} cannot trade until it has moved to another node.`;
  const mine = new Set(own.orders?.flatMap(order => order.ranked === null ? []
    : cellKey(order.venue, order.side, showHidden ? order.ranked : order.displayed ?? order.ranked)));
  const status = feed.status === 'live' && notice ? 'waiting' : feed.status;
  const outside = [...new Set([...feed.outside.keys(), ...[...books, ...venues ?? []].map(each => each.venue)])]
    .filter(name => !EXCHANGES.includes(name));
  const last = feed.trades.at(-1);
  return html`
    ${notice && html`<p class="notice" role="alert" title=${notice}>${notice}</p>`}
    <main class=${classes('market', feed.status === 'stale' && 'stale')} tabindex="-1" data-typing="market" onFocusIn=${onUsed}>
      <section class="panel books" aria-label="Books">
        <header>
          ${chooser}
          ${account.operator && html`
            <label class="switch" title="Press H">
              <input type="checkbox" role="switch" checked=${showHidden} onInput=${() => onShowHidden(!showHidden)} />Hidden orders
            </label>`}
          <span class="pill feed ${status === 'live' ? 'good' : 'bad'}" role="status" aria-label="Feed">${status}</span>
        </header>
        <div class="quotes">
          <h1>${symbol}</h1>
          <div class="figure last">
            <small>Last${last && ` · ${shares(last.quantity)} on ${last.venue}`}</small><b>${price(last?.price)}</b>
          </div>
          <${Nbbo} nbbo=${nbbo} quotes=${quotes} halted=${feed.halted} />
        </div>
        <${Ladders} books=${books} nbbo=${nbbo} tick=${feed.tick} featured=${venue} venues=${venues} mine=${mine} onPick=${setPick}>
          ${feed.status === 'live' && html`
            Nothing is displayed in ${symbol}. Send an order, or start some trading with <code>halftick flow --symbol ${symbol}</code>.`}
        <//>
        ${showHidden && html`
          <footer>
            ${hidden.problem ? html`<span class="problem">Hidden orders are not shown. ${hidden.problem.message}</span>`
              : hidden.value ? html`<${Legend} />` : html`<span class="muted">Reading the hidden orders…</span>`}
          </footer>`}
      </section>
      <aside>
        <${Ticket} requests=${requests} feed=${feed} outside=${outside} pick=${pick} onVenue=${setVenue} />
        ${account.operator && html`<${Controls} requests=${requests} feed=${feed} venues=${venues} />`}
        <${Tape} trades=${feed.trades} />
      </aside>
      <${Chart} feed=${feed} />
      <${Orders} ...${own} requests=${requests} />
    </main>`;
}

/**
 * No feed carries hidden orders, so an operator's view is read from the books, with the quotes of the same moment.
 * @param {string} symbol @param {string[]} shown The venues that have a public book. @param {AbortSignal} signal
 * @returns {Promise<{ nbbo: Quote, books: Book[], quotes: VenueQuote[] }>}
 */
async function readWithHidden(symbol, shown, signal) {
  /** @param {string} venue @returns {Promise<Book>} */
  const read = venue => call(symbolPath(symbol, `books/${venue}?hidden&depth=${HIDDEN_DEPTH}`), { signal });
  const [nbbo, ...books] = await Promise.all([call(symbolPath(symbol, 'nbbo'), { signal }), ...EXCHANGES.map(read)]);
  const outside = [...new Set([...shown, ...books[0].outsideVenues ?? []])].filter(venue => !EXCHANGES.includes(venue));
  books.push(...await Promise.all(outside.slice(0, MOST_OUTSIDE_BOOKS).map(read)));
  return { nbbo, books, quotes: nbbo.venues };
}
