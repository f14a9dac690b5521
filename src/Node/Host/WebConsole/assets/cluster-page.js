import { useEffect, useRef, useState } from 'preact/hooks';
import { call } from './api.js';
import { clock } from './format.js';
import { usePoll } from './hooks.js';
import { classes, html } from './html.js';

/** @import { Cluster, Member } from './types.js' */

const MOST_CHANGES = 200;
const HIGHLIGHT_MS = 10_000;

export function ClusterPage() {
  const { value: cluster, problem } = usePoll(() => /** @type {Promise<Cluster>} */ (call('v1/cluster')), 1_000, 'cluster');
  const [changes, setChanges] = useState(/** @type {{ time: number, text: string, symbol?: string }[]} */ ([]));
  const watch = useRef(new ClusterWatch());
  useEffect(() => {
    const news = (cluster ? watch.current.see(cluster) : []).map(change => ({ ...change, time: Date.now() }));
    if (news.length > 0) setChanges(older => [...news, ...older].slice(0, MOST_CHANGES));
  }, [cluster]);
  const justMoved = new Set(changes.filter(change => Date.now() - change.time < HIGHLIGHT_MS).map(change => change.symbol));

  return html`
    ${problem && html`<p class="notice" role="alert">${problem.message} What you see is stale. Reconnecting…</p>`}
    <main class=${classes('cluster', problem && 'stale')}>
      <section class="panel summary" aria-label="Summary">
        <div class="quotes">
          ${Object.entries(cluster ? figuresOf(cluster) : {}).map(([name, value]) => html`
            <div class="figure"><small>${name}</small><b>${value}</b></div>`)}
          ${cluster?.members.length === 1 && html`
            <p class="muted">A lone node. Nodes with <code>--cluster</code> and <code>--seed-node</code> share the symbols.</p>`}
        </div>
      </section>
      <section class="members" aria-label="Members">
        ${cluster?.members.map(member => html`
          <article class="panel" key=${member.address} aria-label=${member.address}>
            <h2>
              <span class="address">${member.address}</span>
              <span class=${classes('pill', stateOf(member) === 'up' ? 'good' : 'bad')}>${stateOf(member)}</span>
            </h2>
            <p class="muted">
              ${[`${member.symbols.length} symbol${member.symbols.length === 1 ? '' : 's'}`, member.oldest && 'the oldest member',
                member.address === cluster.node && 'serves this page'].filter(Boolean).join(' · ')}
            </p>
            <p class="symbols">
              ${member.symbols.map(symbol => html`
                <a key=${symbol} href="#/market/${symbol}" class=${classes(justMoved.has(symbol) && 'moved')}>${symbol}</a>`)}
            </p>
          </article>`)}
      </section>
      <section class="panel changes" aria-label="Changes">
        <h2>Changes</h2>
        <ol class="log scroll" role="log" tabindex="0">
          ${changes.map(change => html`<li><time>${clock(change.time)}</time><span>${change.text}</span></li>`)}
          ${changes.length === 0 && html`
            <li class="empty">None since you opened this page. Start or stop a node, and watch its symbols move.</li>`}
        </ol>
      </section>
    </main>`;
}

/** @param {Member} member */
const stateOf = member => member.reachable ? member.status : 'unreachable';

/** @param {Cluster} cluster */
const figuresOf = ({ members }) => ({
  'Members up': `${members.filter(member => stateOf(member) === 'up').length} of ${members.length}`,
  'Symbols running': new Set(members.flatMap(member => member.symbols)).size,
});

/** Tells what changed between looks. It remembers each symbol's last home, because a symbol on the move is nowhere for a moment. */
class ClusterWatch {
  /** @type {Map<string, string> | undefined} */ #states;
  /** @type {Map<string, string>} */ #homes = new Map();

  /** @param {Cluster} cluster @returns {{ text: string, symbol?: string }[]} */
  see({ members }) {
    const [before, states] = [this.#states, new Map(members.map(member => [member.address, stateOf(member)]))];
    const news = [];
    for (const { address, symbols } of members) {
      for (const symbol of symbols) {
        const home = this.#homes.get(symbol);
        if (home === address || members.some(other => other.address === home && other.symbols.includes(symbol))) continue;
        news.push({ symbol, text: home ? `${symbol} moved from ${home} to ${address}` : `${symbol} started on ${address}` });
        this.#homes.set(symbol, address);
      }
    }

    for (const address of new Set([...before?.keys() ?? [], ...states.keys()])) {
      if (before?.get(address) !== states.get(address)) news.push({ text: `${address} is ${states.get(address) ?? 'no longer a member'}` });
    }

    this.#states = states;
    return before ? news : [];
  }
}
