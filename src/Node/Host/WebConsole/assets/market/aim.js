// What a key or a click on a ladder means: the order that it puts in the ticket.
import { price, tickAt } from '../format.js';
import { EXCHANGES } from '../types.js';

/** @import { Pick } from '../ladder/ladders.js' */
/** @import { Side } from '../types.js' */
/** @import { Feed } from './feed.js' */
/** @import { Draft } from './instructions.js' */
/**
 * @typedef {object} Aim
 * @property {Draft} draft
 * @property {string[]} [lent] The fields that were filled in for this aim alone. The next one empties them.
 * @property {string} [note] What the user did not ask for in so many words.
 * @property {Pick} [pick] The click that the price comes from, whose rounding depends on the side.
 */

const RPI_STEP = 0.001;

/** @param {Aim} aim @returns {Draft} */
const withoutLent = ({ draft, lent = [] }) => ({ ...draft, ...Object.fromEntries(lent.map(name => [name, ''])) });

/** The market refuses to route an order that has any of these. @param {Draft} draft */
const mayRoute = draft => !(draft.type?.startsWith('peg') || draft.time === 'fok' || draft.postOnly || draft.iso || draft.rpi
  || draft.min?.trim() || draft.retail === '1');

/**
 * An order for the national best price: on the exchange that shows most of it, and routed, since the rest may be anywhere.
 * @param {Aim} last @param {Side} side @param {Feed} feed @returns {Aim}
 */
export function aimAtTouch(last, side, feed) {
  const [draft, touch] = [/** @type {Draft} */ ({ ...withoutLent(last), side }), side === 'buy' ? feed.nbbo.offer : feed.nbbo.bid];
  if (touch == null) return { draft, note: `There is no national ${side === 'buy' ? 'offer' : 'bid'}: check the price.` };

  const exchanges = feed.books.filter(book => EXCHANGES.includes(book.venue) && book.status === 'trading');
  const [best] = exchanges.map(({ venue, bids, offers }) => ({
    venue, shown: (side === 'buy' ? offers : bids).find(level => level.price === touch)?.quantity ?? 0,
  })).sort((a, b) => b.shown - a.shown || Number(b.venue === draft.venue) - Number(a.venue === draft.venue));
  Object.assign(draft, { price: price(touch), venue: best?.venue ?? draft.venue });
  return draft.route || !mayRoute(draft) ? { draft } : { draft: { ...draft, route: 'best' }, lent: ['route'] };
}

/**
 * An order for a price on a ladder, which may lie between two ticks.
 * @param {Aim} last @param {Pick} pick @param {Feed} feed @returns {Aim}
 */
export function aimAtPick(last, pick, feed) {
  /** @type {Draft} */
  const draft = { ...withoutLent(last), venue: pick.venue, side: pick.side ?? last.draft.side };
  if (draft.type === 'market') draft.type = '';
  const isExchange = EXCHANGES.includes(draft.venue);
  const step = draft.rpi && isExchange ? RPI_STEP : tickAt(pick.price, feed.tick);
  const steps = Number((pick.price / step).toFixed(4));
  const [below, above] = [Math.floor(steps), Math.ceil(steps)].map(count => price(count * step));
  if (below === above) return { draft: { ...draft, price: below } };

  const [passive, through] = draft.side === 'buy' ? [below, above] : [above, below];
  const { bid, offer } = feed.nbbo;
  if (!isExchange || bid == null || offer == null || price((bid + offer) / 2) !== price(pick.price))
    return { draft: { ...draft, price: passive }, pick, note: `${price(pick.price)} is between ticks, so the price is ${passive}.` };
  return {
    draft: { ...draft, type: 'peg=mid', price: through, route: '', show: '', iso: '' },
    lent: draft.type === 'peg=mid' ? [] : ['type'],
    pick,
    note: `Only a peg can rest at the midpoint, ${price(pick.price)}. Its limit is ${through}.`,
  };
}

/** The user's own changes. A field that they touch is theirs. @param {Aim} last @param {Draft} changes @param {Feed} feed @returns {Aim} */
export function edited(last, changes, feed) {
  const aim = { ...last, draft: { ...last.draft, ...changes }, lent: last.lent?.filter(name => !(name in changes)) };
  if ('price' in changes || 'type' in changes) aim.pick = aim.note = undefined;
  if (aim.pick && ('side' in changes || ('venue' in changes && !EXCHANGES.includes(changes.venue))))
    return aimAtPick(aim, { venue: aim.draft.venue, price: aim.pick.price }, feed);
  return aim.lent?.includes('route') && !mayRoute(aim.draft) ? { draft: withoutLent(aim) } : aim;
}
