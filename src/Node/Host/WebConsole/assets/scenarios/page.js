import { useEffect, useRef, useState } from 'preact/hooks';
import { Problem, call } from '../api.js';
import { Explained } from '../explained.js';
import { usePoll } from '../hooks.js';
import { html } from '../html.js';
import { Ladders, Legend, emptyBook } from '../ladder/ladders.js';
import { Nbbo } from '../ladder/nbbo.js';
import { useKeys } from '../presses.js';
import { EXCHANGES } from '../types.js';
import { Editor } from './editor.js';
import { noteOpen, reopen, write } from './library.js';
import { Picker } from './picker.js';
import { Script, stepAt } from './script.js';
import { Verdict, wrongLineOf } from './verdict.js';

/** @import { Scenario } from './library.js' */
/** @import { ExampleFile } from './picker.js' */
/** @import { Run } from './verdict.js' */

const EMPTY_BOOKS = EXCHANGES.map(emptyBook);
const NO_QUOTE = { bidSize: 0, offerSize: 0 };

export function ScenarioPage() {
  const [examples, setExamples] = useState(/** @type {ExampleFile[]} */ ([]));
  const { problem } = usePoll(
    async signal => setExamples(await call('console/examples.json', { signal })), 1_000, examples.length > 0 ? null : 'examples');
  const [scenario, setScenario] = useState(/** @type {Scenario} */ ({ text: '' }));
  const [isEditing, setEditing] = useState(false);
  const [run, setRun] = useState(/** @type {Run | null} */ (null));
  const [at, setAt] = useState(0);
  const [sought, setSought] = useState(/** @type {{ line: number } | undefined} */ (undefined));
  const latest = useRef({ scenario, isChosen: false, playing: /** @type {AbortController | null} */ (null) }).current;

  /** Drops whatever is being played, so that its answer cannot be shown against another text. @param {Scenario} next */
  const show = next => {
    if (latest.playing) setRun(null);
    latest.playing?.abort();
    Object.assign(latest, { scenario: next, isChosen: true, playing: null });
    setScenario(next);
    noteOpen(next);
  };

  async function play() {
    if (latest.playing) return;
    const [{ text }, { signal }] = [latest.scenario, latest.playing = new AbortController()];
    setRun({ text });
    /** @type {Run} */
    const ended = await call('v1/scenarios', { method: 'POST', body: { text }, signal }).then(played => ({ text, played }), error => {
      const { message, status } = Problem.of(error);
      return { text, refusal: status === 400 ? message.replace(/^scenario:(\d+)/, 'Line $1') : `Not played. ${message}` };
    });
    if (signal.aborted) return;
    latest.playing = null;
    const line = wrongLineOf(ended);
    setRun(ended);
    setEditing(!ended.played);
    setAt(line && ended.played ? stepAt(ended.played.steps, line) : 0);
    if (line || ended.played) setSought(line ? { line } : undefined);
  }

  /** @param {Scenario} next */
  const open = next => {
    show(next);
    setRun(null);
    setSought(undefined);
    setEditing(!next.text.trim());
    if (next.text.trim()) play();
  };
  useEffect(() => {
    const first = latest.isChosen ? null : reopen() ?? (examples[0] && { text: examples[0].scenarios[0].text });
    if (first) open(first);
  }, [examples]);

  const { text } = scenario;
  const played = run?.text === text ? run.played : undefined;
  const steps = played?.steps ?? [];
  /** @param {(from: number) => number} move */
  const go = move => setAt(from => Math.max(0, Math.min(steps.length - 1, move(from))));
  const [back, next] = [() => go(from => from - 1), () => go(from => from + 1)];
  useKeys({ ArrowLeft: back, ArrowRight: next, Home: () => go(() => 0), End: () => go(() => Infinity) });
  /** @param {number} line */
  const seek = line => {
    setAt(stepAt(steps, line));
    setSought({ line });
  };
  const edit = () => {
    show(scenario);
    setEditing(true);
  };

  const step = steps.at(at);
  const isPlaying = !!run && !run.played && !run.refusal;
  return html`
    <main class="scenarios">
      <section class="panel source" aria-label="Scenario" aria-busy=${isPlaying} tabindex="-1" data-typing="scenario">
        <h2>Scenario<span class="legend">played on a private market</span></h2>
        <${Picker} examples=${examples} open=${scenario} onOpen=${open} />
        ${problem && html`<p class="problem" role="alert">The examples have not come. ${problem.message}</p>`}
        ${isEditing ? html`
          <${Editor} text=${text} wrongLine=${run?.text === text ? wrongLineOf(run) : undefined} sought=${sought} onPlay=${play}
            onWrite=${/** @param {string} written */ written => show(write(latest.scenario, written))} />`
        : html`<${Script} text=${text} played=${played} at=${at} sought=${sought} onGo=${setAt} />`}
        <${Verdict} run=${run} text=${text} onSeek=${seek} />
        <footer>
          ${isEditing ? html`
            <span class="muted"><kbd>Ctrl</kbd> <kbd>↵</kbd> plays it</span>
            <button key="play" class="primary" aria-disabled=${isPlaying} onClick=${play}>Play</button>`
          : html`
            <button key="edit" onClick=${edit}>Edit</button>
            <span class="muted" role="status">${played && (steps.length > 0 ? `Step ${at + 1} of ${steps.length}` : 'No commands')}</span>
            <button key="back" data-repeats aria-disabled=${!played || at === 0} onClick=${back}>← Back</button>
            <button key="next" data-repeats class="primary" aria-disabled=${at >= steps.length - 1} onClick=${next}>Next →</button>`}
        </footer>
      </section>
      <section class="panel books" aria-label="Books">
        <div class="quotes">
          <h1>${step?.nbbo?.symbol ?? 'ABC'}</h1>
          <${Nbbo} nbbo=${step?.nbbo ?? NO_QUOTE} quotes=${step?.nbbo?.venues ?? []}
            halted=${step?.books.some(book => book.status === 'halted')} />
        </div>
        <${Ladders} books=${step?.books.length ? step.books : EMPTY_BOOKS} nbbo=${step?.nbbo ?? NO_QUOTE} named
          featured=${step?.books.find(book => book.orders?.length)?.venue}>
          ${isPlaying ? 'Playing…' : played ? 'The books are empty.' : 'Play the scenario to see its books.'}
        <//>
        <footer><${Legend} named /></footer>
      </section>
      <section class="panel told" aria-label="What happened" aria-live="polite">
        <h2>What happened<code>${step?.text}</code></h2>
        <${Explained} events=${step?.events ?? []} />
      </section>
    </main>`;
}
