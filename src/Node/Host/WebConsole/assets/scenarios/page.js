import { useEffect, useRef, useState } from 'preact/hooks';
import { Problem, call } from '../api.js';
import { useKeys } from '../hooks.js';
import { html } from '../html.js';
import { Ladders, Legend } from '../ladder/ladders.js';
import { Nbbo } from '../ladder/nbbo.js';
import { Explained } from '../market/story.js';
import { EXCHANGES } from '../types.js';
import { Script } from './script.js';

/** @import { Book, PlayedScenario } from '../types.js' */
/** @typedef {{ name: string, scenarios: { title: string, text: string }[] }} ExampleFile */

/** @type {Book[]} */
const EMPTY_BOOKS = EXCHANGES.map(venue => ({ venue, status: 'trading', rli: 'none', bids: [], offers: [] }));
const NO_QUOTE = { bidSize: 0, offerSize: 0 };

export function ScenarioPage() {
  const [examples, setExamples] = useState(/** @type {ExampleFile[]} */ ([]));
  const [text, setText] = useState(sessionStorage.getItem('scenario') ?? '');
  const [played, setPlayed] = useState(/** @type {PlayedScenario | null} */ (null));
  const [problem, setProblem] = useState('');
  const [at, setAt] = useState(0);
  const latest = useRef(text);

  /** @param {string} written */
  const write = written => {
    setText(latest.current = written);
    sessionStorage.setItem('scenario', written);
  };

  /** @param {string} written */
  async function play(written) {
    write(written);
    const outcome = await call('v1/scenarios', { method: 'POST', body: { text: written } }).catch(Problem.of);
    if (latest.current !== written) return;
    setPlayed(outcome instanceof Problem ? null : outcome);
    setProblem(outcome instanceof Problem ? outcome.message.replace(/^scenario:(\d+)/, 'Line $1') : '');
    setAt(0);
  }

  useEffect(() => {
    call('console/examples.json').then(/** @param {ExampleFile[]} files */ files => {
      setExamples(files);
      return play(latest.current || files[0].scenarios[0].text);
    }, error => setProblem(Problem.of(error).message));
  }, []);

  const steps = played?.steps ?? [];
  /** @param {(from: number) => number} move */
  const go = move => setAt(from => Math.max(0, Math.min(steps.length - 1, move(from))));
  const [back, next] = [() => go(from => from - 1), () => go(from => from + 1)];
  useKeys({ ArrowLeft: back, ArrowRight: next, Home: () => go(() => 0), End: () => go(() => Infinity) });

  const step = steps.at(at);
  const isExample = examples.some(file => file.scenarios.some(scenario => scenario.text === text));
  return html`
    <main class="scenarios">
      <section class="panel source" aria-label="Scenario">
        <h2>Scenario<span class="legend">on a private market: nothing here touches the node's</span></h2>
        <select aria-label="Example" value=${isExample ? text : ''} onInput=${/** @param {{ currentTarget: HTMLSelectElement }} event */
          event => play(event.currentTarget.value)}>
          <option value="" disabled>Your own scenario</option>
          ${examples.map(file => html`
            <optgroup label=${file.name}>
              ${file.scenarios.map(each => html`<option value=${each.text}>${each.title}</option>`)}
            </optgroup>`)}
        </select>
        <${Script} text=${text} played=${played} at=${at} onGo=${setAt} onWrite=${write} onPlay=${() => play(latest.current)} />
        ${problem && html`<p class="problem" role="alert">${problem}</p>`}
        <footer>
          ${played ? html`
            <button onClick=${() => setPlayed(null)}>Edit</button>
            <span class="muted" role="status">${steps.length > 0 ? `Step ${at + 1} of ${steps.length}` : 'No commands'}</span>
            <button aria-disabled=${at === 0} onClick=${back}>← Back</button>
            <button class="primary" aria-disabled=${at >= steps.length - 1} onClick=${next}>Next →</button>`
          : html`
            <span class="muted"><kbd>Ctrl</kbd> <kbd>↵</kbd> plays it</span>
            <button class="primary" onClick=${() => play(latest.current)}>Play</button>`}
        </footer>
      </section>
      <section class="panel books" aria-label="Books">
        <div class="quotes">
          <h1>${step?.nbbo?.symbol ?? 'ABC'}</h1>
          <${Nbbo} nbbo=${step?.nbbo ?? NO_QUOTE} quotes=${step?.nbbo?.venues ?? []}
            halted=${step?.books.some(book => book.status === 'halted')} />
        </div>
        <${Ladders} books=${step?.books.length ? step.books : EMPTY_BOOKS} nbbo=${step?.nbbo ?? NO_QUOTE} named>The books are empty.<//>
        <footer><${Legend} named /></footer>
      </section>
      <section class="panel" aria-label="What happened" aria-live="polite">
        <h2>What happened<code>${step?.text}</code></h2>
        <${Explained} events=${step?.events ?? []} />
      </section>
    </main>`;
}
