// What an order can say: the ticket's fields, the API's terms that they make, and the scenario words for those terms.
import { price, readNumber, shares } from '../format.js';
import { EXCHANGES } from '../types.js';

/** @import { Terms } from '../types.js' */
/** @typedef {{ name: string, label: string, kind: 'flag' | 'number' | 'text' | 'choice', choices?: Record<string, string> }} Field */
/**
 * @typedef {Field & { sends: 'true' | 'number' | 'text' | 'instruction' }} TicketField
 *   A menu that sends an `instruction` has several among its choices, such as `ioc` and `peg=mid`.
 */
/** @typedef {Record<string, string>} Draft What is in the ticket, by field name. A flag is `on`, and what is left out is empty. */

/** The node makes these from its table of instructions. @type {Record<'main' | 'more', TicketField[]>} */
const FIELDS = await (await fetch(new URL('../ticket.json', import.meta.url))).json();

/** @param {string[]} outside The outside venues that are quoting. @returns {Record<'main' | 'more', Field[]>} */
export function fieldsFor(outside) {
  const venues = Object.fromEntries([
    ...[...EXCHANGES, ...outside].map(venue => [`to:${venue}`, `Directed to ${venue}`]),
    ...EXCHANGES.map(venue => [`post:${venue}`, `Post away to ${venue}`]),
  ]);
  /** @param {Field} field */
  const withVenues = field => field.name === 'route' ? { ...field, choices: { ...field.choices, ...venues } } : field;
  return { main: FIELDS.main.map(withVenues), more: FIELDS.more.map(withVenues) };
}

/** Throws for a number that cannot be read. All else is for the market to judge. @param {Draft} draft @returns {Terms} */
export function termsOf(draft) {
  /** @type {Terms} */
  const terms = { venue: draft.venue, side: draft.side, quantity: readNumber('Quantity', draft.quantity) };
  if (draft.type !== 'market' && (draft.price.trim() || !draft.type)) terms.price = readNumber('Price', draft.price);
  for (const { name, label, sends } of [...FIELDS.main, ...FIELDS.more]) {
    const value = draft[name]?.trim();
    if (!value) continue;
    if (sends === 'instruction') terms[value.split('=')[0]] = value.split('=')[1] ?? true;
    else terms[name] = sends === 'true' ? true : sends === 'number' ? readNumber(label, value) : value;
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
