import { render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { call, key } from './api.js';
import { ClusterPage } from './cluster-page.js';
import { useKeys, usePoll } from './hooks.js';
import { html } from './html.js';
import { KeyPrompt } from './key-prompt.js';
import { MarketPage } from './market/page.js';
import { ScenarioPage } from './scenarios/page.js';

const PAGES = { market: 'Market', scenarios: 'Scenarios', cluster: 'Cluster' };

function App() {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => addEventListener('hashchange', () => setHash(location.hash)), []);
  const [, named, symbol] = hash.split('/');
  const page = Object.hasOwn(PAGES, named) ? named : 'market';
  useKeys(Object.fromEntries(Object.keys(PAGES).map((name, index) => [index + 1, () => { location.hash = `#/${name}`; }])));

  // Asked again and again, so that a key that is withdrawn brings the prompt back.
  const [signIns, setSignIns] = useState(0);
  const caller = usePoll(() => /** @type {Promise<import('./types.js').Account>} */ (call('v1/account')), 3_000, `${signIns}`);
  const needsKey = caller.problem?.status === 401;
  const account = needsKey ? undefined : caller.value;
  /** @param {string | null} value */
  const signIn = value => {
    key.set(value);
    setSignIns(signIns + 1);
  };

  return html`
    <header class="top">
      <span class="brand"><img src="console/icon.svg" alt="" />Halftick</span>
      <nav aria-label="Pages">
        ${Object.entries(PAGES).map(([name, title]) => html`<a href="#/${name}" aria-current=${name === page && 'page'}>${title}</a>`)}
        <a href="docs/">API</a>
      </nav>
      ${account && key.get() && html`
        <span class="muted">${account.name}${account.operator && ' · operator'}</span>
        <button onClick=${() => signIn(null)}>Sign out</button>`}
      <button onClick=${switchTheme} aria-label="Switch between light and dark" title="Light or dark">◐</button>
    </header>
    ${needsKey ? html`<${KeyPrompt} refusal=${key.get() && caller.problem?.message} onKey=${signIn} />`
      : !account ? html`<p class="empty" role="status">${caller.problem?.message} Connecting…</p>`
      : page === 'scenarios' ? html`<${ScenarioPage} />`
      : page === 'cluster' ? html`<${ClusterPage} />`
      : html`<${MarketPage} account=${account} wanted=${symbol} />`}`;
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  localStorage.setItem('theme', dataset.theme = isDark ? 'light' : 'dark');
}

document.documentElement.dataset.theme = localStorage.getItem('theme') ?? '';
render(html`<${App} />`, document.body);
