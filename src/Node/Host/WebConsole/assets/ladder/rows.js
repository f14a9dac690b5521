// Which prices the ladders show, and what each book has at them.
import { price, shares, tickAt } from '../format.js';

/** @import { Book, BookOrder, Quote, Side } from '../types.js' */
/** @typedef {'lit' | 'hidden' | 'peg' | 'slid' | 'rpi' | 'reserve'} Kind */
/** @typedef {{ kind: Kind, shares: number, id: string, story: string }} Mark An order at its ranked price. */
/** @typedef {{ displayed: number, marks: Mark[], slidHere: string[] }} Cell */

/** Prices are compared as whole numbers of this many to the dollar, which holds the midpoint of any two. */
const UNITS = 100_000;

/** How far a ladder scrolls each way. */
const ROWS_OUT_OF_VIEW = 15;

/** @param {number} dollars */
const unitsOf = dollars => Math.round(dollars * UNITS);

/** @param {string} venue @param {Side} side @param {number} dollars */
export const cellKey = (venue, side, dollars) => `${venue} ${side} ${unitsOf(dollars)}`;

/** @param {Book[]} books @returns {{ cells: Map<string, Cell>, prices: Set<number> }} */
export function cellsOf(books) {
  const [cells, prices] = [/** @type {Map<string, Cell>} */ (new Map()), /** @type {Set<number>} */ (new Set())];
  for (const { venue, bids, offers, quote, orders = [] } of books) {
    /** @param {Side} side @param {number} dollars */
    const cellAt = (side, dollars) => {
      const key = cellKey(venue, side, dollars);
      const cell = cells.get(key) ?? { displayed: 0, marks: [], slidHere: [] };
      cells.set(key, cell);
      prices.add(dollars);
      return cell;
    };

    for (const level of bids) cellAt('buy', level.price).displayed = level.quantity;
    for (const level of offers) cellAt('sell', level.price).displayed = level.quantity;
    if (quote?.bid != null) cellAt('buy', quote.bid).displayed += quote.bidSize;
    if (quote?.offer != null) cellAt('sell', quote.offer).displayed += quote.offerSize;
    for (const order of orders) {
      const mark = markOf(order);
      if (order.ranked != null) cellAt(order.side, order.ranked).marks.push(mark);
      if (order.displayed != null && order.displayed !== order.ranked) cellAt(order.side, order.displayed).slidHere.push(mark.story);
    }
  }

  return { cells, prices };
}

/** @param {BookOrder} order @returns {Mark} */
function markOf({ id, leaves, showing, ranked, displayed, peg, rpi }) {
  const kind = rpi ? 'rpi' : displayed != null && displayed !== ranked ? 'slid' : peg ? 'peg'
    : displayed == null ? 'hidden' : showing < leaves ? 'reserve' : 'lit';
  const shown = displayed == null ? 'hidden' : `displayed ${price(displayed)}${showing < leaves ? ` showing ${shares(showing)}` : ''}`;
  const story = `${id}: ${shares(leaves)} ranked ${price(ranked)} ${shown}${peg ? ` peg=${peg}` : ''}${rpi ? ' rpi' : ''}`;
  return { kind, id, story, shares: kind === 'reserve' ? leaves - showing : leaves };
}

/**
 * The rows' prices, highest first, with the midpoint always in the middle so that the ladders do not jump. Prices that have orders get the
 * rows in view before empty ticks do. A row below the lowest possible price is null.
 * @param {Set<number>} occupied @param {Quote} nbbo @param {number} inView Rows on each side of the middle. @param {number} [tick]
 */
export function rowPrices(occupied, { bid, offer }, inView, tick) {
  const quoted = [bid, offer].filter(side => side != null);
  const known = [...new Set([...quoted, ...occupied].map(unitsOf))].sort((a, b) => a - b);
  if (known.length === 0) return [];

  /** @param {1 | -1} direction @param {number} from @param {number} count */
  const beyond = (direction, from, count) => {
    /** @param {number} a @param {number} b */
    const nearestFirst = (a, b) => direction * (a - b);
    const rows = new Set(known.filter(units => direction * (units - from) > 0).sort(nearestFirst).slice(0, count));
    for (let units = from; rows.size < count;) {
      const step = unitsOf(tickAt((units + direction) / UNITS, tick));
      units = direction * step * (Math.floor(direction * units / step) + 1);
      rows.add(units);
    }
    return [...rows].sort(nearestFirst);
  };

  const middle = quoted.length > 0 ? unitsOf(quoted.reduce((sum, side) => sum + side) / quoted.length) : known[known.length >> 1];
  const [above, below] = /** @type {const} */ ([1, -1]).map(direction => {
    const near = beyond(direction, middle, inView);
    return [...near, ...beyond(direction, near[inView - 1], ROWS_OUT_OF_VIEW)];
  });
  return [...above.reverse(), middle, ...below].map(units => units > 0 ? units / UNITS : null);
}
