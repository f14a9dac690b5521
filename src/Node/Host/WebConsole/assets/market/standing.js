// Where an order stands, in words.
import { price, shares } from '../format.js';

/** @import { Dark, Delays, Order } from '../types.js' */

/** @param {Order} order */
export const isOpen = order => order.status !== 'filled' && order.status !== 'cancelled';

/** The shares filled, with their average price if every fill is listed. @param {Order} order */
export function filledOf({ fills, filled, fillsTruncated }) {
  const average = fills.reduce((sum, fill) => sum + fill.quantity * fill.price, 0) / filled;
  return fillsTruncated ? shares(filled) : `${shares(filled)} @ ${price(Number(average.toFixed(4)))}`;
}

/** Where an order stands, in a few words. @param {Order} order */
export function standingOf(order) {
  const filled = order.filled > 0 && `filled ${filledOf(order)}`;
  const shown = order.displayed === null ? ', hidden' : order.displayed === order.ranked ? '' : `, displayed at ${price(order.displayed)}`;
  const rest = order.status === 'resting' ? `resting ${shares(order.leaves)} at ${price(order.ranked)}${shown}`
    : order.status === 'cancelled' ? `cancelled (${order.reason})`
    : order.status !== 'filled' && order.status;
  return [filled, rest].filter(Boolean).join(', ');
}

/** How each kind of fault is told of a venue, and what it does. @type {Record<string, { state: string, effect: string }>} */
export const FAULTS = {
  down: { state: 'is down', effect: 'it is in an outage. Its FIX sessions drop, and logons are refused' },
  silent: { state: 'is silent', effect: 'its sessions stay logged on, but requests get no answer until the fault ends' },
  'stale-feed': { state: 'has a stale feed', effect: 'its market data stops while it trades on, and catches up afterwards' },
  rejecting: { state: 'is rejecting', effect: 'it rejects every new order, while its quotes stand' },
};

/** @param {{ venue: string, kind?: string }} fault */
export const troubleOf = ({ venue, kind }) => `${venue} ${kind ? FAULTS[kind]?.state ?? kind : 'has no fault'}`;

/** Such as `buy 500, sell 200`; empty for none. @param {Dark} dark */
export const darkOf = ({ buy, sell }) => [buy && `buy ${shares(buy)}`, sell && `sell ${shares(sell)}`].filter(Boolean).join(', ');

/** Such as `orders 40 ms, feed 5 ms`; empty for none. @param {Delays} delays @param {boolean} [withZeros] */
export const delaysOf = (delays, withZeros) => /** @type {const} */ (['orders', 'reports', 'feed', 'jitter'])
  .filter(leg => withZeros ? `${leg}Ms` in delays : delays[`${leg}Ms`])
  .map(leg => `${leg} ${shares(delays[`${leg}Ms`] ?? 0)} ms`).join(', ');
