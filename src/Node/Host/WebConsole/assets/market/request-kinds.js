// Each kind of change that the page can ask for: its route, what its answer means, and how to tell without one that it was made.
import { orderPath, symbolPath } from '../api.js';
import { price } from '../format.js';
import { isOpen, standingOf } from './standing.js';

/** @import { Order, Terms } from '../types.js' */
/** @import { Feed } from './feed.js' */
/** @typedef {'order' | 'cancel' | 'replace' | 'quote' | 'halt' | 'resume'} KindName */
/** @typedef {{ kind: KindName, id: string, terms?: Terms }} Change `id` is an order's, a venue's or the symbol's. */
/** @typedef {{ text: string, isRefused?: boolean, order?: Order }} Outcome */
/** @typedef {{ order?: Order, feed?: Feed }} Evidence The order that has the change's id, and the feed while it is live. */
/**
 * @typedef {object} Kind
 * @property {'ticket' | 'orders' | 'controls'} panel Where its progress is shown.
 * @property {(change: Change) => string} name
 * @property {(change: Change, symbol: string) => { path: string, method: string, body?: object }} route
 * @property {(change: Change, answer: any, status: number) => Outcome} answered
 * @property {(change: Change, evidence: Evidence) => Outcome | false | undefined} seen
 */

/** @param {Order} order @param {string} [how] @returns {Outcome} */
const told = (order, how = '') => ({ order, text: `${order.id}${how} ${standingOf(order)}` });

/** @param {Change} change @returns {Outcome} */
const quoted = ({ id, terms: { bid, offer } = {} }) => ({
  text: bid || offer ? `${id} quotes ${price(Number(bid) || null)} × ${price(Number(offer) || null)}` : `${id} has no quote`,
});

/** @param {'halt' | 'resume'} command @param {string} result @returns {Kind} */
const switching = (command, result) => ({
  panel: 'controls',
  name: ({ id }) => `the ${command} of ${id}`,
  route: (_, symbol) => ({ method: 'POST', path: symbolPath(symbol, 'commands'), body: { commands: [{ command }] } }),
  answered: ({ id }, { results: [{ accepted, detail }] }) => accepted ? { text: `${id} ${result}` } : { text: detail, isRefused: true },
  seen: ({ id }, { feed }) => feed?.halted === (command === 'halt') && { text: `${id} ${result}` },
});

/** @type {Record<KindName, Kind>} */
export const KINDS = {
  order: {
    panel: 'ticket',
    name: ({ id }) => id,
    route: ({ id, terms }, symbol) => ({ method: 'POST', path: symbolPath(symbol, 'orders'), body: { ...terms, id } }),
    answered: (_, order, status) => told(order, status === 200 ? ' was already in, so this made no new order. It stands' : ''),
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
    seen: ({ terms: { quantity, price: limit } = {} }, { order }) => order
      && ((quantity ?? order.quantity) === order.quantity && (limit ?? order.price) === order.price ? told(order, ' was replaced:')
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
};
