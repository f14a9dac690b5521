// The operator's forms: what each asks for, what it shows of a venue as it stands, and the change that each button makes.
import { price, readNumber, readVenue } from '../format.js';
import { EXCHANGES } from '../types.js';
import { darkOf, delaysOf } from './standing.js';

/** @import { Terms, VenueSettings } from '../types.js' */
/** @import { Feed } from './feed.js' */
/** @import { Change } from './request-kinds.js' */
/** @typedef {Record<string, string>} Typed */
/**
 * @typedef {object} Form
 * @property {string} venue The one that it starts with.
 * @property {boolean} isOutside It is for outside venues only.
 * @property {Record<string, [label: string, placeholder: string]>} fields
 * @property {(venue: string, feed: Feed, settings?: VenueSettings) => string | false | undefined} now
 * @property {[label: string, change: (typed: Typed) => Change][]} buttons Enter presses the first.
 */

/** @type {Form['fields']} */
const QUOTE = {
  bid: ['Bid', 'none'], offer: ['Offer', 'none'], bidSize: ['Bid size', 'a round lot'], offerSize: ['Offer size', 'a round lot'],
};

/** @type {Form['fields']} */
const DARK = { buy: ['Shares to buy', 'none'], sell: ['Shares to sell', 'none'] };

/** @type {Form['fields']} */
const DELAYS = {
  ordersMs: ['Orders, ms', 'as it is'], reportsMs: ['Reports, ms', 'as it is'], feedMs: ['Feed, ms', 'as it is'],
  jitterMs: ['Jitter, ms', 'as it is'],
};
const NO_DELAYS = Object.fromEntries(Object.keys(DELAYS).map(name => [name, 0]));

/** By title. @type {Record<string, Form>} */
export const FORMS = {
  'Outside quote': {
    venue: 'NYSE',
    isOutside: true,
    fields: QUOTE,
    now: (venue, feed) => {
      const { bid, offer } = feed.outside.get(venue) ?? {};
      return (bid ?? offer) != null && `${price(bid)} × ${price(offer)}`;
    },
    buttons: [
      ['Set quote', typed => ({
        kind: 'quote',
        id: outside(typed, 'quote comes from its book'),
        terms: numbersOf(typed, QUOTE, ['bid', 'offer'], 'Type a bid, an offer or both. Withdraw takes a quote away.'),
      })],
      ['Withdraw', typed => ({ kind: 'quote', id: outside(typed, 'quote comes from its book'), terms: {} })],
    ],
  },
  'Dark shares': {
    venue: 'POOL',
    isOutside: true,
    fields: DARK,
    now: (_venue, _feed, settings) => settings?.dark && darkOf(settings.dark),
    buttons: [
      ['Set shares', typed => ({
        kind: 'dark',
        id: outside(typed, 'hidden shares are its orders'),
        terms: numbersOf(typed, DARK, Object.keys(DARK), 'Type shares to buy, to sell or both. Withdraw takes them away.'),
      })],
      ['Withdraw', typed => ({ kind: 'dark', id: outside(typed, 'hidden shares are its orders'), terms: {} })],
    ],
  },
  Latency: {
    venue: 'BZX',
    isOutside: false,
    fields: DELAYS,
    now: (_venue, _feed, settings) => settings && [settings.held && 'held', delaysOf(settings)].filter(Boolean).join(', '),
    buttons: [
      ['Set latency', typed => ({
        kind: 'latency',
        id: readVenue(typed.venue),
        terms: numbersOf(typed, DELAYS, Object.keys(DELAYS), 'Type at least one delay. Clear takes them all away.'),
      })],
      ['Clear', typed => ({ kind: 'latency', id: readVenue(typed.venue), terms: NO_DELAYS })],
      ['Hold', typed => ({ kind: 'hold', id: readVenue(typed.venue) })],
      ['Release', typed => ({ kind: 'release', id: readVenue(typed.venue) })],
    ],
  },
};

/** @param {Typed} typed @param {string} whyNot Of an exchange. */
function outside(typed, whyNot) {
  const venue = readVenue(typed.venue);
  if (EXCHANGES.includes(venue)) throw new Error(`${venue}'s ${whyNot}. Name an outside venue, such as NYSE.`);
  return venue;
}

/** @param {Typed} typed @param {Form['fields']} fields @param {string[]} oneOf @param {string} otherwise @returns {Terms} */
function numbersOf(typed, fields, oneOf, otherwise) {
  if (!oneOf.some(name => typed[name]?.trim())) throw new Error(otherwise);
  const given = Object.entries(fields).filter(([name]) => typed[name]?.trim());
  return Object.fromEntries(given.map(([name, [label]]) => [name, readNumber(label, typed[name])]));
}
