import { clock } from './format.js';
import { html } from './html.js';

/** @import { MarketEvent } from './types.js' */

/** Events, each with the sentence that gives its rule. @param {{ events: MarketEvent[], timed?: boolean }} props */
export const Explained = ({ events, timed }) => html`
  <ol class="log scroll" tabindex="0">
    ${events.map(({ event, time, explanation, detail }) => html`
      <li>
        ${timed && html`<time>${clock(time)}</time>`}
        <span class="kind"><span class="pill ${event}">${event}</span></span>
        <span>${explanation ?? detail}</span>
      </li>`)}
  </ol>`;
