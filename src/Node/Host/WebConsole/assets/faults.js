// Venues in trouble. They concern every symbol, so their sign and their controls are on every page.
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { Problem, call } from './api.js';
import { clock, readVenue } from './format.js';
import { useModal, usePoll } from './hooks.js';
import { classes, html } from './html.js';
import { OTHER_EXCHANGES } from './market/instructions.js';
import { Outcomes } from './market/outcomes.js';
import { useRequests } from './market/requests.js';
import { FAULTS, troubleOf } from './market/standing.js';
import { usePointing, useSteady } from './pointing.js';
import { EXCHANGES } from './types.js';

/** @import { Requests } from './market/requests.js' */
/** @import { Fault } from './types.js' */

/** An operator's button, which is also the sign of the faults in force. @param {{ account: string }} props */
export function Faults({ account }) {
  const requests = useRequests(account, '');
  const [isOpen, setOpen] = useState(false);
  const { value: faults, problem, refresh } = usePoll(
    async signal => /** @type {Fault[]} */ ((await call('v1/faults', { signal })).faults), 1_000, account);
  useLayoutEffect(() => requests.listen(() => refresh()), [requests]);
  useEffect(() => requests.learn({ faults: problem ? undefined : faults }), [faults]);

  const troubles = faults?.map(troubleOf) ?? [];
  return html`
    <button class=${classes('faults', troubles.length > 0 && 'in-force')} aria-haspopup="dialog" aria-live="polite"
      title=${troubles.join('\n') || 'Put a venue in trouble'} onClick=${() => setOpen(true)}>
      ${troubles.length > 1 ? `${troubles.length} venues in trouble` : troubles[0] ?? 'Faults'}
    </button>
    ${isOpen && html`<${FaultDialog} faults=${faults} problem=${problem} requests=${requests} onClose=${() => setOpen(false)} />`}`;
}

/** @param {{ faults?: Fault[], problem?: Problem, requests: Requests, onClose: () => void }} props */
function FaultDialog({ faults, problem, requests, onClose }) {
  const dialog = useModal();
  const [typed, setTyped] = useState({ venue: 'BZX', kind: 'down' });
  const [mistake, setMistake] = useState('');
  const { isPointed, pointing } = usePointing();
  const rows = useSteady(faults ?? [], fault => fault.venue, isPointed);

  /** @param {string} venue @param {string} [kind] */
  const send = (venue, kind) => {
    try {
      requests.send({ kind: 'fault', id: readVenue(venue), terms: kind ? { kind } : undefined });
      setMistake('');
    } catch (error) {
      setMistake(Problem.of(error).message);
    }
  };
  /** @param {Event} event */
  const start = event => {
    event.preventDefault();
    send(typed.venue, typed.kind);
  };
  /** @param {{ currentTarget: HTMLInputElement }} event */
  const onInput = ({ currentTarget: { name, value } }) => setTyped(last => ({ ...last, [name]: value }));

  return html`
    <dialog ref=${dialog} class="panel trouble" aria-label="Venues in trouble" onClose=${onClose}>
      <h2><span class="address">Venues in trouble</span><button onClick=${() => dialog.current?.close()}>Close</button></h2>
      <form autocomplete="off" onSubmit=${start}>
        <label>Venue in trouble<input name="venue" list="troubled" value=${typed.venue} onInput=${onInput} autofocus /></label>
        <datalist id="troubled">${[...EXCHANGES, ...OTHER_EXCHANGES].map(venue => html`<option value=${venue} />`)}</datalist>
        <label>
          Fault
          <select name="kind" aria-label="Fault" value=${typed.kind} onInput=${onInput}>
            ${Object.keys(FAULTS).map(kind => html`<option value=${kind}>${kind}</option>`)}
          </select>
        </label>
        <button class="primary">Start</button>
      </form>
      <p class="muted effect">In every symbol, ${FAULTS[typed.kind].effect}.</p>
      <${Outcomes} requests=${requests} panel="faults">${mistake && html`<p class="problem">${mistake}</p>`}<//>
      <ol class="log scroll" aria-label="In force" ...${pointing}>
        ${rows.map(({ item: fault, isGone }) => html`
          <li key=${fault.venue}>
            <b class=${isGone ? 'muted' : 'problem'}>${troubleOf(isGone ? { venue: fault.venue } : fault)}</b>
            ${!isGone && html`<time>since ${clock(fault.since)}</time>`}
            <button aria-label="End ${fault.venue}'s fault" aria-disabled=${isGone} onClick=${() => send(fault.venue)}>End</button>
          </li>`)}
        ${rows.length === 0 && html`<li class="empty">${faults ? 'No venue has a fault.' : 'Reading…'}</li>`}
      </ol>
      ${problem && html`<p class="problem" role="alert">This list is stale. ${problem.message}</p>`}
    </dialog>`;
}
