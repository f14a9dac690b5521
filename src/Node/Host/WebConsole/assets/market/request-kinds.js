// Each kind of change that the page can ask for: its route, what its answer means, and how to tell without one that it was made.
import { orderPath, symbolPath } from '../api.js';
import { price } from '../format.js';
import { darkOf, delaysOf, isOpen, standingOf, troubleOf } from './standing.js';

/** @import { Fault, Order, Terms, VenueSettings } from '../types.js' */
/** @import { Feed } from './feed.js' */
/** @typedef {'order' | 'cancel' | 'replace' | 'quote' | 'halt' | 'resume' | 'dark' | 'latency' | 'hold' | 'release' | 'fault'} KindName */
/** @typedef {{ kind: KindName, id: string, terms?: Terms }} Change `id` is an order's, a venue's or the symbol's. */
/** @typedef {{ text: string, isRefused?: boolean, order?: Order }} Outcome */
/**
 * @typedef {{ order?: Order, feed?: Feed, venues?: VenueSettings[], faults?: Fault[] }} Evidence
 *   The order that has the change's id, and whatever else is being read and is current.
 */
/**
 * @typedef {object} Kind
 * @property {'ticket' | 'orders' | 'controls' | 'faults'} panel Where its progress is shown.
 * @property {(change: Change) => string} name
 * @property {(change: Change, symbol: string) => { path: string, method: string, body?: object }} route
 * @property {(change: Change, answer: any, isRepeat: boolean) => Outcome} answered
 * @property {(change: Change, evidence: Evidence) => Outcome | false | undefined} seen
 */

/** @param {Order} order @param {string} [how] @returns {Outcome} */
const told = (order, how = '') => ({ order, text: `${order.id}${how} ${standingOf(order)}` });

/** @param {Change} change @returns {Outcome} */
const quoted = ({ id, terms: { bid, offer } = {} }) => ({
  text: bid || offer ? `${id} quotes ${price(Number(bid) || null)} × ${price(Number(offer) || null)}` : `${id} has no quote`,
});

/**
 * An operator's command, which goes as a batch of one.
 * @param {string} noun @param {(change: Change) => object} command @param {(terms: Terms) => string} result
 * @param {(change: Change, evidence: Evidence) => boolean | undefined} isMade @returns {Kind}
 */
function commanding(noun, command, result, isMade) {
  /** @param {Change} change */
  const made = ({ id, terms = {} }) => ({ text: `${id} ${result(terms)}` });
  return {
    panel: 'controls',
    name: ({ id }) => `the ${noun} of ${id}`,
    route: (change, symbol) => ({ method: 'POST', path: symbolPath(symbol, 'commands'), body: { commands: [command(change)] } }),
    answered: (change, { results: [{ accepted, detail }] }) => accepted ? made(change) : { text: detail, isRefused: true },
    seen: (change, evidence) => isMade(change, evidence) && made(change),
  };
}

/** @param {'halt' | 'resume'} command @param {string} result */
const switching = (command, result) =>
  commanding(command, () => ({ command }), () => result, (_, { feed }) => feed?.halted === (command === 'halt'));

/**
 * @param {string} command @param {string} noun @param {(terms: Terms) => string} result
 * @param {(terms: Terms, settings: VenueSettings) => boolean} isMade
 */
const ofVenue = (command, noun, result, isMade) =>
  commanding(noun, ({ id, terms }) => ({ command, venue: id, ...terms }), result, ({ id, terms = {} }, { venues }) => {
    const settings = venues?.find(({ venue }) => venue === id);
    return settings && isMade(terms, settings);
  });

/** @param {Change} change @returns {Outcome} */
const faulted = ({ id, terms }) => ({ text: troubleOf({ venue: id, kind: terms && `${terms.kind}` }) });

/** @type {Record<KindName, Kind>} */
export const KINDS = {
  order: {
    panel: 'ticket',
    name: ({ id }) => id,
    route: ({ id, terms }, symbol) => ({ method: 'POST', path: symbolPath(symbol, 'orders'), body: { ...terms, id } }),
    answered: (_, order, isRepeat) => told(order, isRepeat ? ' was already in, so this made no new order. It stands' : ''),
    seen: ({ id, terms }, { order }) => order && (['venue', 'side', 'quantity', 'price'].every(name => order.sent[name] === terms?.[name])
      ? told(order, ' is in:')
      : { text: `${id} is the id of another order, so this one is not in.`, isRefused: true }),
  },
  cancel: {
    panel: 'orders',
    name: ({ id }) => `the cancel of ${id}`,
    route: ({ id }, symbol) => ({ method: 'DELETE', path: orderPath({ symbol, id }) }),
    answered: (_, order) => isOpen(order) ? { order, text: `${order.id} is being routed: what comes back is cancelled` } : told(order),
    seen: (_, { order }) => order && !isOpen(order) && { ...told(order), isRefused: order.status === 'filled' },
  },
  replace: {
    panel: 'orders',
    name: ({ id }) => `the replace of ${id}`,
    route: ({ id, terms }, symbol) => ({ method: 'PATCH', path: orderPath({ symbol, id }), body: terms }),
    answered: (_, order) => told(order, ' was replaced:'),
    seen: ({ terms: { quantity, price: limit, show } = {} }, { order }) => order
      && ((quantity ?? order.quantity) === order.quantity && (limit ?? order.price) === order.price && show === undefined
        ? told(order, ' was replaced:')
        : !isOpen(order) && told(order, ' is done:')),
  },
  quote: {
    panel: 'controls',
    name: ({ id }) => `the quote of ${id}`,
    route: ({ id, terms }, symbol) => ({ method: 'PUT', path: symbolPath(symbol, `quotes/${encodeURIComponent(id)}`), body: terms }),
    answered: quoted,
    seen: (change, { feed }) => {
      const [quote, { bid, offer, bidSize, offerSize }] = [feed?.outside.get(change.id), change.terms ?? {}];
      return feed && (quote?.bid ?? undefined) === bid && (quote?.offer ?? undefined) === offer
        && (!bidSize || bidSize === quote?.bidSize) && (!offerSize || offerSize === quote?.offerSize) && quoted(change);
    },
  },
  halt: switching('halt', 'is halted'),
  resume: switching('resume', 'is trading again'),
  dark: ofVenue('dark', 'dark shares', terms => darkOf(terms) ? `has dark shares to ${darkOf(terms)}` : 'has no dark shares',
    (terms, { dark = {} }) => darkOf(terms) === darkOf(dark)),
  latency: ofVenue('latency', 'latency', terms => `now has ${delaysOf(terms, true)}`,
    (terms, settings) => Object.entries(settings).every(([name, value]) => (terms[name] ?? value) === value)),
  hold: ofVenue('hold', 'hold', () => 'is held: requests to it stay in flight', (_, { held }) => held),
  release: ofVenue('release', 'release', () => 'is released', (_, { held }) => !held),
  fault: {
    panel: 'faults',
    name: ({ id, terms }) => `the ${terms ? '' : 'end of the '}fault of ${id}`,
    route: ({ id, terms }) => ({ method: terms ? 'PUT' : 'DELETE', path: `v1/venues/${encodeURIComponent(id)}/fault`, body: terms }),
    answered: faulted,
    seen: (change, { faults }) => faults && faults.find(({ venue }) => venue === change.id)?.kind === change.terms?.kind && faulted(change),
  },
};
