// One symbol's public market, kept up to date from the WebSocket feed.
import { useEffect, useMemo, useState } from 'preact/hooks';
import { openSocket, symbolPath } from '../api.js';
import { EXCHANGES } from '../types.js';

/** @import { Book, Level, Quote, Side, Trade, VenueQuote } from '../types.js' */
/** @typedef {{ rli: string, buy: Map<number, number>, sell: Map<number, number> }} Depth */
/**
 * @typedef {{ number: number, halted: boolean, tick: number, nbbo: Quote, quotes: VenueQuote[], trades: Trade[], outages?: string[],
 *   books: { venue: string, outage: boolean, rli: string, bids: Level[], offers: Level[] }[] }} Snapshot
 * @typedef {Trade & { type: string, levels?: (Level & { side: Side })[], nbbo?: Quote, quote?: Quote, halted?: boolean,
 *   outage?: boolean, tick?: number, rli?: string }} Update
 */

const DRAW_EVERY_MS = 125;
const MOST_KEPT = 2_000;
const UPDATES_FOR_CHART = 2_000;

// The feed sends a heartbeat after each idle second.
const STALE_AFTER_MS = 4_000, HANG_UP_AFTER_MS = 10_000, RETRY_AFTER_MS = 1_000;

export class Feed {
  /** @type {Quote} */ nbbo = { bidSize: 0, offerSize: 0 };
  /** @type {Map<string, VenueQuote>} */ outside = new Map();
  /** Oldest first. @type {Trade[]} */ trades = [];
  /** Oldest first. @type {(Quote & { ms: number })[]} */ nbboHistory = [];
  halted = false;
  tick = 0.01;
  /** @type {'connecting' | 'live' | 'stale'} */ status = 'connecting';
  /** When the node last spoke, by this machine's clock. */ heardAt = Date.now();

  /** @type {Map<string, Depth>} */ #depths = new Map();
  /** Of any venue, with a book or without. @type {Set<string>} */ #outages = new Set();
  /** @type {WebSocket | undefined} */ #socket;
  /** @type {WebSocket | undefined} */ #backfill;
  #path;
  #dialledAt = 0;
  #nodeAheadMs = 0;
  #hasNews = false;

  /** @param {string} symbol */
  constructor(symbol) {
    this.#path = symbolPath(symbol, 'feed');
  }

  /** The time on the node's clock, which stamps the trades. */
  get nowMs() {
    return Date.now() + this.#nodeAheadMs;
  }

  /** The four, and then each outside venue that has displayed a user's order. @returns {Book[]} */
  get books() {
    return [...new Set([...EXCHANGES, ...this.#depths.keys()])].map(venue => {
      const depth = this.#depths.get(venue);
      /** @param {Side} side @param {1 | -1} order */
      const levels = (side, order) =>
        [...depth?.[side] ?? []].sort(([a], [b]) => order * (a - b)).map(([price, quantity]) => ({ price, quantity }));
      const [status, quote] = [this.#outages.has(venue) ? 'unavailable' : 'trading', this.outside.get(venue)];
      return { venue, status, quote, rli: depth?.rli ?? 'none', bids: levels('buy', -1), offers: levels('sell', 1) };
    });
  }

  /** Call it often. It connects again when it must, and says whether there is anything new to draw. */
  tend() {
    const [now, isClosed] = [Date.now(), !this.#socket || this.#socket.readyState === WebSocket.CLOSED];
    const isStale = now - this.heardAt > STALE_AFTER_MS || (isClosed && this.status === 'live');
    if (isStale && this.status !== 'stale') [this.status, this.#hasNews] = ['stale', true];
    if (isClosed ? now - this.#dialledAt > RETRY_AFTER_MS : now - Math.max(this.heardAt, this.#dialledAt) > HANG_UP_AFTER_MS) this.#dial();
    const hadNews = this.#hasNews;
    this.#hasNews = false;
    return hadNews;
  }

  close() {
    this.#socket?.close();
    this.#backfill?.close();
  }

  // Always from a snapshot, not a number: the node may have come back with another journal.
  #dial() {
    this.close();
    [this.#dialledAt, this.#socket] = [Date.now(), openSocket(this.#path)];
    this.#socket.onmessage = ({ data }) => {
      const message = JSON.parse(data);
      if (message.type === 'snapshot') this.#replace(message);
      else if (message.type !== 'heartbeat') this.#apply(message);
      [this.status, this.heardAt, this.#hasNews] = ['live', Date.now(), true];
    };
  }

  /** @param {Snapshot} snapshot */
  #replace({ number, halted, tick, nbbo, quotes, books, trades, outages = [] }) {
    /** @param {Level[]} levels */
    const byPrice = levels => new Map(levels.map(level => [level.price, level.quantity]));
    Object.assign(this, { halted, tick, nbbo, trades, nbboHistory: [{ ...nbbo, ms: this.nowMs }] });
    this.outside = new Map(quotes.map(quote => [quote.venue, quote]));
    this.#depths = new Map(books.map(book => [book.venue, { rli: book.rli, buy: byPrice(book.bids), sell: byPrice(book.offers) }]));
    this.#outages = new Set([...outages, ...books.filter(book => book.outage).map(book => book.venue)]);
    if (number > 0) this.#fillChart(number);
  }

  /** @param {Update} update */
  #apply(update) {
    if (update.levels && !this.#depths.has(update.venue)) this.#depths.set(update.venue, { rli: 'none', buy: new Map(), sell: new Map() });
    const depth = this.#depths.get(update.venue);
    if (depth) {
      for (const { side, price, quantity } of update.levels ?? []) {
        if (quantity > 0) depth[side].set(price, quantity);
        else depth[side].delete(price);
      }
      depth.rli = update.rli ?? depth.rli;
    }

    if (update.outage !== undefined) this.#outages[update.outage ? 'add' : 'delete'](update.venue);
    if (update.quote) this.outside.set(update.venue, { ...update.quote, venue: update.venue });
    this.halted = update.halted ?? this.halted;
    this.tick = update.tick ?? this.tick;
    this.nbbo = update.nbbo ?? this.nbbo;
    this.#nodeAheadMs = Date.parse(update.time) - Date.now();
    remember(update, this);
  }

  /** A snapshot has no past NBBOs, so this reads the updates just before it on a second socket. @param {number} last */
  #fillChart(last) {
    /** @type {Pick<Feed, 'trades' | 'nbboHistory'>} */
    const past = { trades: [], nbboHistory: [] };
    this.#backfill?.close();
    const socket = this.#backfill = openSocket(`${this.#path}?after=${Math.max(0, last - UPDATES_FOR_CHART)}`);
    socket.onmessage = ({ data }) => {
      /** @type {Update} */
      const update = JSON.parse(data);
      if (update.type !== 'snapshot') remember(update, past);
      if (update.number < last) return;
      socket.close();
      this.nbboHistory = [...past.nbboHistory, ...this.nbboHistory];
      this.trades = [...past.trades.filter(trade => trade.number < this.trades[0]?.number), ...this.trades];
      this.#hasNews = true;
    };
  }
}

/** @param {Update} update @param {Pick<Feed, 'trades' | 'nbboHistory'>} history */
function remember(update, { trades, nbboHistory }) {
  if (update.type === 'trade' && trades.push(update) > 2 * MOST_KEPT) trades.splice(0, MOST_KEPT);
  if (!update.nbbo) return;

  // A sweep passes through several NBBOs in an instant, and the chart wants where it ended.
  const ms = Date.parse(update.time);
  if (Math.floor(ms / 100) === Math.floor((nbboHistory.at(-1)?.ms ?? 0) / 100)) nbboHistory.pop();
  if (nbboHistory.push({ ...update.nbbo, ms }) > 2 * MOST_KEPT) nbboHistory.splice(0, MOST_KEPT);
}

/** Follows a symbol, and draws the component again a few times a second however fast the market is. @param {string} symbol */
export function useFeed(symbol) {
  const feed = useMemo(() => new Feed(symbol), [symbol]);
  const [, setDraws] = useState(0);
  useEffect(() => {
    feed.tend();
    const timer = setInterval(() => feed.tend() && setDraws(draws => draws + 1), DRAW_EVERY_MS);
    return () => {
      clearInterval(timer);
      feed.close();
    };
  }, [feed]);
  return feed;
}
