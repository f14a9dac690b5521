import { clock, price, shares } from '../format.js';
import { html } from '../html.js';
import { useHeld, usePointing } from '../pointing.js';

/** @import { Trade } from '../types.js' */

const MOST_SHOWN = 50;

/** The latest trades, newest first, coloured by the last change of price. @param {{ trades: Trade[] }} props */
export function Tape({ trades }) {
  const { isPointed, pointing } = usePointing();
  const shown = useHeld(trades.slice(-MOST_SHOWN).reverse(), isPointed);
  return html`
    <section class="panel tape" aria-label="Tape">
      <h2>Tape${shown[0]?.number !== trades.at(-1)?.number && html`<span class="pill paused">Held under the pointer</span>`}</h2>
      <div class="scroll" tabindex="0" ...${pointing}>
        <table class="list">
          <thead><tr><th>Time</th><th>Venue</th><th class="number">Shares</th><th class="number">Price</th></tr></thead>
          <tbody>
            ${shown.map((trade, index) => {
              const move = trade.price - (shown.slice(index).find(earlier => earlier.price !== trade.price) ?? trade).price;
              return html`
                <tr key=${trade.number}>
                  <td class="muted">${clock(trade.time)}</td><td>${trade.venue}</td><td class="number">${shares(trade.quantity)}</td>
                  <td class="number ${move > 0 ? 'bid' : move < 0 ? 'offer' : ''}">${price(trade.price)}</td>
                </tr>`;
            })}
          </tbody>
        </table>
        ${shown.length === 0 && html`<p class="empty">No trades yet.</p>`}
      </div>
    </section>`;
}
