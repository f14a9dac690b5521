import { render } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { call, key } from './api.js';
import { ClusterPage } from './cluster/page.js';
import { useCluster } from './cluster/watch.js';
import { Faults } from './faults.js';
import { usePoll } from './hooks.js';
import { html } from './html.js';
import { KeyPrompt } from './key-prompt.js';
import { MarketPage } from './market/page.js';
import { symbolsWithBadNews } from './market/requests.js';
import { ignoreRepeats, keepFocus, takesKey, useKeys } from './presses.js';
import { ScenarioPage } from './scenarios/page.js';

/** @import { Account } from './types.js' */

const PAGES = { market: 'Market', scenarios: 'Scenarios', cluster: 'Cluster' };

function App() {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => addEventListener('hashchange', () => setHash(location.hash)), []);
  const [, named, ...rest] = hash.split('/');
  const page = Object.hasOwn(PAGES, named) ? named : 'market';

  // Asked again and again, so that a key that is withdrawn brings the prompt back.
  const [signIns, setSignIns] = useState(0);
  const caller = usePoll(signal => /** @type {Promise<Account>} */ (call('v1/account', { signal })), 3_000, `${signIns}`);

  // Only an answer ends the prompt: a slow node must not take away a half-typed key.
  const refused = useRef(-1);
  if (caller.problem?.status === 401) refused.current = signIns;
  else if (!caller.problem) refused.current = -1;
  const needsKey = !!caller.problem && refused.current === signIns;
  const account = needsKey ? undefined : caller.value;
  /** @param {string | null} value */
  const signIn = value => {
    key.set(value);
    setSignIns(signIns + 1);
  };

  // Watched from every page, so that the story of a failover has no gaps.
  const watched = useCluster(!!account, page === 'cluster');

  useKeys(
    Object.fromEntries(Object.keys(PAGES).map((name, index) => [index + 1, () => { location.hash = `#/${name}`; }])),
    (target, pressed) => !needsKey && !takesKey(target, pressed) && !target.closest('[data-typing]'));

  return html`
    <header class="top">
      <span class="brand"><img src="console/icon.svg" alt="" /><span>Halftick</span></span>
      <nav aria-label="Pages">
        ${Object.entries(PAGES).map(([name, title]) => html`<a href="#/${name}" aria-current=${name === page && 'page'}>${title}</a>`)}
        <a href="docs/">API</a>
      </nav>
      ${account && symbolsWithBadNews(account.name).slice(0, 1).map(symbol => html`
        <a class="pill bad elsewhere" role="alert" href="#/market/${symbol}">A request in ${symbol} was refused or had no answer</a>`)}
      ${account?.operator && html`<${Faults} key=${account.name} account=${account.name} />`}
      ${account && key.get() && html`
        <span class="muted account">${account.name}${account.operator && ' · operator'}</span>
        <button onClick=${() => signIn(null)}>Sign out</button>`}
      <button onClick=${switchTheme} data-repeats aria-label="Switch between light and dark" title="Light or dark">◐</button>
    </header>
    ${needsKey ? html`<${KeyPrompt} refusal=${key.get() && caller.problem?.message} onKey=${signIn} />`
      : !account ? html`<p class="empty" role="status">${caller.problem?.message} Connecting…</p>`
      : page === 'scenarios' ? html`<${ScenarioPage} />`
      : page === 'cluster' ? html`<${ClusterPage} ...${watched} />`
      : html`<${MarketPage} account=${account} wanted=${rest.join('/').replace(/\/$/, '')} watched=${watched} />`}`;
}

function switchTheme() {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  localStorage.setItem('theme', dataset.theme = isDark ? 'light' : 'dark');
}

document.documentElement.dataset.theme = localStorage.getItem('theme') ?? '';
ignoreRepeats();
keepFocus();
render(html`<${App} />`, document.body);
