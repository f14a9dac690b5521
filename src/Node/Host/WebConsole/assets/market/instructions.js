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

/** The node makes these from its table of instructions. @type {Record<'main' | 'more', TicketField[]> & { otherExchanges: string[] }} */
const FIELDS = await (await fetch(new URL('../ticket.json', import.meta.url))).json();

/** The outside venues that every symbol knows. */
export const OTHER_EXCHANGES = FIELDS.otherExchanges;

/** What an outside venue takes: each field, and which of its choices if not all. @type {Record<string, string[] | true>} */
const AT_OUTSIDE_VENUE = { time: ['', 'ioc'], hidden: true, iso: true, capacity: true, id: true };

/** @param {string} venue @param {string} name @param {string} value */
const takes = (venue, name, value) => {
  const taken = EXCHANGES.includes(venue) || AT_OUTSIDE_VENUE[name];
  return taken === true || !!taken?.includes(value);
};

/** The fields that are filled in, but that the ticket's venue does not take. @param {Draft} draft */
export const leftOutOf = draft =>
  [...FIELDS.main, ...FIELDS.more].filter(({ name }) => draft[name]?.trim() && !takes(draft.venue, name, draft[name]));

/** The ticket as it is shown and sent. The rest comes back with a venue that takes it. @param {Draft} draft @returns {Draft} */
export const takenOf = draft => ({ ...draft, ...Object.fromEntries(leftOutOf(draft).map(({ name }) => [name, ''])) });

/**
 * @param {string} at The ticket's venue. @param {string[]} outside The outside venues that can be routed to.
 * @returns {Record<'main' | 'more', Field[]>}
 */
export function fieldsFor(at, outside) {
  const venues = Object.fromEntries([
    ...[...EXCHANGES, ...outside].map(venue => [`to:${venue}`, `Directed to ${venue}`]),
    ...[...EXCHANGES, ...outside].map(venue => [`post:${venue}`, `Post away to ${venue}`]),
  ]);
  /** @param {Field} field */
  const withVenues = field => field.name === 'route' ? { ...field, choices: { ...field.choices, ...venues } } : field;
  /** @param {Field[]} fields */
  const taken = fields => fields.filter(({ name }) => takes(at, name, '')).map(withVenues).map(({ choices = {}, ...field }) =>
    ({ ...field, choices: Object.fromEntries(Object.entries(choices).filter(([value]) => takes(at, field.name, value))) }));
  return { main: taken(FIELDS.main), more: taken(FIELDS.more) };
}

/** Throws for a number that cannot be read. All else is for the market to judge. @param {Draft} ticket @returns {Terms} */
export function termsOf(ticket) {
  const draft = takenOf(ticket);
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
