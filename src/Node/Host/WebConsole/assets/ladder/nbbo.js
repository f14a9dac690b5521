import { money, price, shares } from '../format.js';
import { classes, html } from '../html.js';
import { EXCHANGES } from '../types.js';

/** @import { Quote, VenueQuote } from '../types.js' */

/** The NBBO, and the outside venues' quotes. @param {{ nbbo: Quote, quotes: VenueQuote[], halted: boolean }} props */
export function Nbbo({ nbbo: { bid, bidSize, offer, offerSize }, quotes, halted }) {
  const spread = bid == null || offer == null ? null : offer - bid;
  return html`
    <div class="nbbo" role="group" aria-label="NBBO">
      <div class="figure bid"><small>National bid${bid != null && ` · ${shares(bidSize)}`}</small><b>${price(bid)}</b></div>
      <div class="figure spread">
        <small>Spread</small><b>${spread === null ? '–' : spread > 0 ? money(spread) : spread < 0 ? 'crossed' : 'locked'}</b>
      </div>
      <div class="figure offer"><small>National offer${offer != null && ` · ${shares(offerSize)}`}</small><b>${price(offer)}</b></div>
    </div>
    ${halted && html`<span class="pill bad">halted</span>`}
    <div class="outside" role="group" aria-label="Outside quotes">
      ${quotes.filter(quote => !EXCHANGES.includes(quote.venue) && (quote.bid ?? quote.offer) != null).map(quote => html`
        <div class="figure" title="${shares(quote.bidSize)} bid, ${shares(quote.offerSize)} offered">
          <small>${quote.venue}</small>
          <span>
            <span class=${classes(quote.bid === bid && 'bid')}>${price(quote.bid)}</span>${' × '}
            <span class=${classes(quote.offer === offer && 'offer')}>${price(quote.offer)}</span>
          </span>
        </div>`)}
    </div>`;
}
