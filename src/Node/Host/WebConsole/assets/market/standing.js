// Where an order stands, in words.
import { price, shares } from '../format.js';

/** @import { Order } from '../types.js' */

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
