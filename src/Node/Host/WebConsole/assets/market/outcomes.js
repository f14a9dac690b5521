import { price } from '../format.js';
import { html } from '../html.js';
import { KINDS } from './request-kinds.js';

/** @import { Kind } from './request-kinds.js' */
/** @import { Request, Requests } from './requests.js' */

const TONES = { sending: 'sending', flying: 'sending', unknown: 'doubt', done: 'muted', refused: 'problem' };

/**
 * What is under way, what is unknown, and what has been learned, of one panel's requests.
 * @param {object} props
 * @param {Requests} props.requests
 * @param {Kind['panel']} props.panel
 * @param {string} [props.id] Only this order's.
 * @param {string} [props.hint] What to say when there is nothing else.
 * @param {unknown} [props.children] What the panel itself has to say, which goes first.
 */
export function Outcomes({ requests, panel, id, hint, children }) {
  const own = requests.all.filter(request => KINDS[request.kind].panel === panel && (id ?? request.id) === request.id);
  return html`
    <div class="outcomes" role="status">
      ${children}
      ${own.map(request => html`
        <p key=${request.key} class=${TONES[request.state]}>
          ${request.state === 'sending' ? `Sending ${describe(request)}…`
            : request.state === 'flying' ? `In flight to ${request.sent?.venue}: ${describe(request)}`
            : request.state !== 'unknown' ? request.text
            : html`
              <span title=${request.text}>No answer: ${describe(request)} may or may not be in. Sending it again is safe.</span>${' '}
              <button type="button" class="link" onClick=${() => requests.sendAgain(request)}>Send again</button>${' · '}
              <button type="button" class="link" onClick=${() => requests.dismiss(request)}>Dismiss</button>`}
        </p>`)}
      ${own.length === 0 && !children && hint && html`<p class="muted">${hint}</p>`}
    </div>`;
}

/** The ticket may hold another order by now, so an order is told with its terms. @param {Request} request */
function describe(request) {
  const { side, quantity, price: limit } = request.terms ?? {};
  return KINDS[request.kind].name(request) + (side ? ` (${side} ${quantity}${limit ? ` @ ${price(Number(limit))}` : ''})` : '');
}
