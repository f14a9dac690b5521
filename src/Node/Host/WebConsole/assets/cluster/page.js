import { clock, counted, someOf } from '../format.js';
import { classes, html } from '../html.js';
import { usePointing, useSteady } from '../pointing.js';
import { stateOf } from './watch.js';

/** @import { Cluster } from '../types.js' */
/** @import { ClusterWatch, Watched } from './watch.js' */
/** @typedef {{ address: string, state: string, about: string, symbols: string[] }} Place A member, or one that is missed. */

const MOST_LINKS = 300;

/** @param {Watched} props */
export function ClusterPage({ cluster, problem, watch }) {
  const places = cluster ? placesOf(cluster) : [];
  const up = places.filter(place => place.state === 'up').length;
  const [tone, verdict] = problem ? ['warn', `Whether the market can trade is unknown. ${problem.message} What you see is stale.`]
    : cluster ? verdictOf(cluster, places, watch.stranded(cluster)) : ['', 'Asking the node…'];
  const { log } = watch;

  return html`
    <main class=${classes('cluster', problem && 'stale')}>
      <section class="panel summary" aria-label="Summary">
        <p class="verdict ${tone}" role=${tone === 'good' || !tone ? 'status' : 'alert'}>${verdict}</p>
        <div class="quotes">
          <div class="figure"><small>Members up</small><b>${cluster ? `${up} of ${places.length}` : '–'}</b></div>
          <div class="figure"><small>Symbols</small><b>${cluster ? new Set(places.flatMap(place => place.symbols)).size : '–'}</b></div>
          ${places.length === 1 && html`
            <p class="muted">A lone node. Nodes with <code>--cluster</code> and <code>--seed-node</code> share the symbols.</p>`}
        </div>
      </section>
      <section class="members" aria-label="Members">
        ${places.map(place => html`<${Card} key=${place.address} place=${place} isInTrouble=${!!cluster?.trouble} watch=${watch} />`)}
      </section>
      <section class="panel changes" aria-label="Changes">
        <h2>Changes</h2>
        <ol class="log scroll" role="log" tabindex="0">
          ${log.map(({ time, text, isBad }) => html`<li><time>${clock(time)}</time><span class=${isBad && 'problem'}>${text}</span></li>`)}
          ${log.length === 0 && html`
            <li class="empty">None since you opened this tab. Start or stop a node, and watch its symbols move.</li>`}
        </ol>
      </section>
    </main>`;
}

/** @param {{ place: Place, isInTrouble: boolean, watch: ClusterWatch }} props */
function Card({ place: { address, state, about, symbols }, isInTrouble, watch }) {
  const { isPointed, pointing } = usePointing();
  const links = useSteady(symbols.slice(0, MOST_LINKS), symbol => symbol, isPointed);
  return html`
    <article class="panel" aria-label=${address}>
      <h2>
        <span class="address">${address}</span>
        <span class=${classes('pill', state === 'up' ? !isInTrouble && 'good' : state !== 'left' && 'bad')}>${state}</span>
      </h2>
      <p class="muted">${about}</p>
      <p class="symbols" ...${pointing}>
        ${links.map(({ item: symbol, isGone }) => html`
          <a key=${symbol} href="#/market/${symbol}" class=${isGone ? 'gone' : watch.hasJustMoved(symbol) && 'moved'}>${symbol}</a>`)}
        ${symbols.length > MOST_LINKS && html`<span class="muted">and ${symbols.length - MOST_LINKS} more</span>`}
      </p>
    </article>`;
}

/** By address, so that a member that goes leaves the others where they were. @param {Cluster} cluster @returns {Place[]} */
function placesOf({ node, members, departures = [] }) {
  const present = members.map(member => ({
    address: member.address,
    state: stateOf(member),
    symbols: member.symbols,
    about: [member.reachable ? counted(member.symbols.length, 'symbol') : 'its symbols wait for it', member.oldest && 'the oldest member',
      member.address === node && 'serves this page'].filter(Boolean).join(' · '),
  }));
  const missed = departures.filter(each => each.missing && !members.some(member => member.address === each.address))
    .map(({ address, time, lost }) =>
      ({ address, state: lost ? 'lost' : 'left', symbols: [], about: `Gone since ${clock(time)}. No node has taken its place.` }));
  return [...present, ...missed].sort((a, b) => a.address.localeCompare(b.address, 'en', { numeric: true }));
}

/** @param {Cluster} cluster @param {Place[]} places @param {string[]} stranded @returns {[string, string]} Its tone, and its words. */
function verdictOf({ trouble }, places, stranded) {
  /** @param {...string} states */
  const those = (...states) => places.filter(place => states.includes(place.state)).map(place => place.address);
  const [silent, lost] = [those('unreachable', 'down'), those('lost')];
  return trouble ? ['bad', `The market cannot trade through this node: ${trouble}.`]
    : stranded.length > 0 ? ['warn', `Part of the market cannot trade. Waiting for a new node: ${someOf(stranded, 8)}.`]
    : silent.length > 0 ? ['warn', `Part of the market cannot trade: the symbols on ${someOf(silent, 3)} are out of reach.`]
    : lost.length > 0 ? ['warn', `The market can trade, but has lost ${someOf(lost, 3)}.`]
    : ['good', 'The market can trade.'];
}
