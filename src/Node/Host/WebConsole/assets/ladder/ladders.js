import { useLayoutEffect } from 'preact/hooks';
import { briefShares, counted, price, shares } from '../format.js';
import { useSize } from '../hooks.js';
import { classes, html } from '../html.js';
import { darkOf, delaysOf } from '../market/standing.js';
import { useHeld, usePointing } from '../pointing.js';
import { cellKey, cellsOf, rowPrices } from './rows.js';
import { useVenueTabs } from './venue-tabs.js';

/** @import { Book, Quote, Side, VenueSettings } from '../types.js' */
/** @import { Cell, Kind, Mark } from './rows.js' */
/** @typedef {{ venue: string, side?: Side, price: number }} Pick */

// The head's height is set in ladder.css. Rows stretch from the least, so that a whole number of them is in view.
const LEAST_ROW_PIXELS = 19, HEAD_PIXELS = 50;

/** @type {[Kind, string, string][]} */
const LEGEND = [['hidden', 'H', 'hidden'], ['peg', 'P', 'pegged'], ['slid', 'S', 'slid, at its ranked price'], ['rpi', 'R', 'RPI'],
  ['reserve', '+', 'in reserve']];

/** @param {string} venue @returns {Book} */
export const emptyBook = venue => ({ venue, status: 'trading', rli: 'none', bids: [], offers: [] });

/**
 * The books side by side, on one axis of prices. Where they do not all fit, tabs choose among them.
 * @param {object} props
 * @param {Book[]} props.books With `orders`, what the public cannot see is marked too.
 * @param {Quote} props.nbbo
 * @param {number} [props.tick]
 * @param {boolean} [props.named] Each order is shown by its id, which suits a market of a few.
 * @param {string} [props.featured] The venue to bring into view.
 * @param {VenueSettings[]} [props.venues] What an operator has set, for the books' headings.
 * @param {Set<string>} [props.mine] The keys of the cells in which the user has an order.
 * @param {(pick: Pick) => void} [props.onPick] With it, the prices hold still under the pointer.
 * @param {unknown} [props.children] What to say when there is no price to show.
 */
export function Ladders({ books: all, nbbo, tick, named = false, featured, venues = [], mine, onPick, children }) {
  const { ref, width, height } = useSize();
  const { isPointed, pointing } = usePointing();

  // A new ladder would narrow the others, so it waits for the pointer to leave.
  const listed = useHeld(all.map(book => book.venue), isPointed && !!onPick, `${all.some(book => book.orders)}`);
  const { books, tabs } = useVenueTabs(listed.map(venue => all.find(book => book.venue === venue) ?? emptyBook(venue)), width, featured);
  const { cells, prices } = cellsOf(books);
  const eachSide = Math.max(3, Math.floor(((height - HEAD_PIXELS) / LEAST_ROW_PIXELS - 1) / 2));
  const rowPixels = Math.max(LEAST_ROW_PIXELS, (height - HEAD_PIXELS) / (2 * eachSide + 1));

  const current = rowPrices(prices, nbbo, eachSide, tick);
  const view = `${eachSide} ${books.map(book => book.venue)} ${books.some(book => book.orders)}`;
  const rows = useHeld(current, isPointed && !!onPick, view);
  const middle = current[current.length >> 1];
  const unseen = current.filter(row => row !== null && prices.has(row) && !rows.includes(row)).length;

  const largest = Math.max(500, ...books.flatMap(book => [...book.bids.slice(0, 8), ...book.offers.slice(0, 8)]).map(l => l.quantity));
  const labels = rows.map(row => row === null ? '' : price(row));
  const digits = Math.max(5, ...labels.map(label => label.length));
  const centre = () => {
    const row = ref.current?.querySelector('tbody')?.rows[rows.length >> 1];
    if (row) ref.current?.scrollTo({ top: row.offsetTop - (height + HEAD_PIXELS - rowPixels) / 2 });
  };
  useLayoutEffect(centre, [height, rows.length, named && all]);
  useLayoutEffect(() => { if (!isPointed) centre(); }, [isPointed]);

  /** @param {string} venue @param {Side} side @param {number | null} row */
  const sideCell = (venue, side, row) => {
    if (row === null) return html`<td class=${side} />`;
    const key = cellKey(venue, side, row);
    const cell = cells.get(key);
    return html`
      <td class=${classes(side, mine?.has(key) && 'mine')} data-cell="${venue} ${side} ${price(row)}"
          style=${{ '--depth': `${Math.min(100, 100 * (cell?.displayed ?? 0) / largest)}%` }}
          onClick=${() => onPick?.({ venue, side, price: row })}>
        ${cell && contents(cell, named)}
      </td>`;
  };

  // A pick sends the focus to the ticket, which must not move the prices under the pointer.
  return html`
    ${tabs}
    <div class="ladder-frame">
      <div ref=${ref} tabindex="0" class=${classes('ladders', named && 'named', onPick && 'pickable')}
           style=${{ '--row': `${rowPixels}px`, '--digits': `${digits}` }} ...${pointing} onBlur=${() => isPointed || centre()}>
        <table aria-label="Ladders">
          <colgroup>${books.map(() => html`<col /><col class="price" /><col />`)}</colgroup>
          <thead>
            <tr>
              ${books.map(book => html`
                <th colspan="3" scope="colgroup" class="venue">
                  ${book.venue}${badges(book, venues.find(({ venue }) => venue === book.venue))}
                </th>`)}
            </tr>
            <tr>${books.map(() => html`<th class="buy">Bids</th><th>Price</th><th class="sell">Offers</th>`)}</tr>
          </thead>
          <tbody>
            ${rows.map((row, index) => html`
              <tr class=${row !== null && classes(row === middle && 'middle', row === nbbo.bid && 'nbb', row === nbbo.offer && 'nbo')}>
                ${books.map(({ venue }) => html`
                  ${sideCell(venue, 'buy', row)}
                  <td class="price" onClick=${() => row && onPick?.({ venue, price: row })}>${labels[index].padEnd(digits, '\u2007')}</td>
                  ${sideCell(venue, 'sell', row)}`)}
              </tr>`)}
          </tbody>
        </table>
        ${rows.length === 0 && html`<p class="empty">${children}</p>`}
      </div>
      ${`${rows}` !== `${current}` && html`
        <span class="pill paused">Held under the pointer${unseen > 0 && `: ${counted(unseen, 'price')} with orders not shown`}</span>`}
    </div>`;
}

/** @param {{ named?: boolean }} props As the ladders'. */
export const Legend = ({ named }) => html`
  <span class="legend">
    ${LEGEND.map(([kind, letter, meaning]) => named
      ? html`<span class="mark ${kind}">${meaning}</span>`
      : html`<span><b class="mark ${kind}">${letter}</b> ${meaning}</span>`)}
  </span>`;

/** @param {Cell} cell @param {boolean} named */
function contents({ displayed, marks, slidHere }, named) {
  const lit = displayed > 0 && html`
    <span class=${classes('shares', slidHere.length > 0 && 'has-slid')} title=${slidHere.join('\n')}>
      ${displayed < 100_000 ? shares(displayed) : briefShares(displayed)}
    </span>`;
  return html`<div>${lit}${named ? marks.map(namedMark) : summedMark(marks.filter(mark => mark.kind !== 'lit'))}</div>`;
}

/** @param {Mark} mark */
const namedMark = mark => html`
  <span class="mark ${mark.kind}" title=${mark.story}><b>${mark.id}</b> ${mark.kind === 'reserve' && '+'}${shares(mark.shares)}</span>`;

/** A cell has room for one mark: the letter of each kind of order in it, and all their shares. @param {Mark[]} marks */
function summedMark(marks) {
  const kinds = LEGEND.filter(([kind]) => marks.some(mark => mark.kind === kind));
  return kinds.length > 0 && html`
    <span class=${classes('mark', kinds.length === 1 && kinds[0][0])} title=${marks.map(mark => mark.story).join('\n')}>
      ${kinds.map(([kind, letter]) => html`<b class=${kind}>${letter}</b>`)}
      <span> ${briefShares(marks.reduce((sum, mark) => sum + mark.shares, 0))}</span>
    </span>`;
}

/** @param {Book} book @param {VenueSettings} [settings] */
function badges({ status, rli, dark, orders = [] }, settings) {
  const delays = settings && delaysOf(settings);
  const suspended = orders.filter(order => order.ranked == null).map(order => order.id);
  return html`
    ${status === 'unavailable' && html`<span class="pill bad">outage</span>`}
    ${settings?.held && html`<span class="pill slowed" title="${counted(settings.inFlight, 'request')} in flight">held</span>`}
    ${delays && html`<span class="pill slowed" title=${delays}>slow</span>`}
    ${dark && html`<span class="pill" title="Dark shares, at the midpoint">dark: ${darkOf(dark)}</span>`}
    ${rli !== 'none' && html`<span class="pill" title="The Retail Liquidity Identifier: RPI orders are waiting">RLI ${rli}</span>`}
    ${suspended.length > 0 && html`<span class="pill" title=${suspended.join('\n')}>${suspended.length} suspended</span>`}`;
}
