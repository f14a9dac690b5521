// What an order can say: the ticket's fields, the API's terms that they make, and the scenario words for those terms.
import { price, readNumber, shares } from '../format.js';
import { EXCHANGES } from '../types.js';

/** @import { Terms } from '../types.js' */
/** @typedef {{ name: string, label: string, kind: 'flag' | 'number' | 'text' | 'choice', choices?: Record<string, string> }} Field */
/** @typedef {Record<string, string>} Draft What is in the ticket, by field name. A flag is `on`, and what is left out is empty. */

/** @param {string} name @param {string} label @param {Field['kind']} [kind] @returns {Field} */
const field = (name, label, kind = 'flag') => ({ name, label, kind });

/** @param {string} name @param {string} label @param {Record<string, string>} choices @returns {Field} */
const choice = (name, label, choices) => ({ name, label, kind: 'choice', choices });

/** @param {string[]} outside The outside venues that are quoting. @returns {Record<'main' | 'more', Field[]>} */
export const fieldsFor = outside => ({
  main: [
    choice('type', 'Type', {
      '': 'Limit', 'market': 'Market', 'peg=mid': 'Midpoint peg', 'peg=mid-inside': 'Midpoint, inside', 'peg=primary': 'Primary peg',
      'peg=market': 'Market peg',
    }),
    choice('time', 'Time in force', { '': 'Day', 'ioc': 'IOC', 'fok': 'Fill or kill' }),
    choice('route', 'Routing', {
      '': 'Book only', 'best': 'Best price', 'sweep': 'Sweep',
      ...Object.fromEntries([...EXCHANGES, ...outside].map(venue => [`to:${venue}`, `Directed to ${venue}`])),
      ...Object.fromEntries(EXCHANGES.map(venue => [`post:${venue}`, `Post away to ${venue}`])),
    }),
    field('show', 'Show (reserve)', 'number'),
    field('hidden', 'Hidden'),
    field('postOnly', 'Post Only'),
  ],
  more: [
    field('min', 'Minimum quantity', 'number'),
    field('offset', 'Peg offset', 'number'),
    field('minEach', 'Minimum each fill'),
    field('noLock', 'No peg in a lock'),
    choice('slide', 'Price sliding', { '': 'Display', 'lock-only': 'Lock only', 'adjust': 'Price adjust', 'off': 'Off' }),
    choice('retail', 'Retail order', { '': 'No', '1': 'Type 1', '2': 'Type 2' }),
    field('multiple', 'Multiple sliding'),
    field('retailPriority', 'Retail Priority'),
    field('iso', 'ISO'),
    field('noRetailMark', 'No retail mark'),
    choice('stp', 'Self-trade prevention', {
      '': 'None', 'newest': 'Cancel newest', 'oldest': 'Cancel oldest', 'both': 'Cancel both', 'smallest': 'Cancel smallest',
      'decrement': 'Decrement',
    }),
    field('user', 'User', 'text'),
    choice('capacity', 'Capacity', { '': 'Agency', 'principal': 'Principal', 'riskless-principal': 'Riskless principal' }),
    choice('attribution', 'Attribution', { '': 'None', 'firm': 'Firm', 'retail': 'Retail' }),
    field('id', 'Order id', 'text'),
    field('rpi', 'RPI'),
  ],
});

/** Throws for a number that cannot be read. All else is for the market to judge. @param {Draft} draft @returns {Terms} */
export function termsOf(draft) {
  /** @type {Terms} */
  const terms = { venue: draft.venue, side: draft.side, quantity: readNumber('Quantity', draft.quantity) };
  if (draft.type !== 'market' && (draft.price.trim() || !draft.type)) terms.price = readNumber('Price', draft.price);
  for (const { name, label, kind } of Object.values(fieldsFor([])).flat()) {
    const value = draft[name]?.trim();
    if (!value) continue;
    if (name === 'type' || name === 'time') terms[value.split('=')[0]] = value.split('=')[1] ?? true;
    else terms[name] = kind === 'flag' ? true : kind === 'number' || name === 'retail' ? readNumber(label, value) : value;
  }
  return terms;
}

/** An order's instructions in the words of a scenario, such as `peg=mid post-only`. @param {Terms} terms */
export const wordsOf = ({ id, venue, side, quantity, price: limit, market, command, ...instructions }) => Object.entries(instructions)
  .map(([name, value]) => name.replace(/[A-Z]/g, capital => `-${capital.toLowerCase()}`) + (value === true ? '' : `=${value}`))
  .filter(word => word !== 'capacity=agency')
  .join(' ');

/** Such as `100 @ 10.03`. @param {{ quantity: number, price?: number, sent: Terms }} order */
export const lotOf = order => shares(order.quantity) + (order.price ? ` @ ${price(order.price)}` : order.sent.market ? ' @ market' : '');
