import { counted } from '../format.js';
import { html } from '../html.js';

/** @import { PlayedScenario } from '../types.js' */
/** @typedef {{ text: string, played?: PlayedScenario, refusal?: string }} Run With neither result, it is under way. */

/** The line that a run failed at, or could not read. @param {Run | null} run */
export const wrongLineOf = run => run?.played?.failure?.line ?? (Number(/^Line (\d+)/.exec(run?.refusal ?? '')?.[1]) || undefined);

/**
 * What became of the whole scenario, whichever step is in view.
 * @param {{ run: Run | null, text: string, onSeek: (line: number) => void }} props `text` may have been edited since the run.
 */
export function Verdict({ run, text, onSeek }) {
  const [played, failure, line] = [run?.played, run?.played?.failure, wrongLineOf(run)];
  const fault = run?.refusal ?? (failure && `Failed at line ${line}. Expected ${failure.expected}. Actual: ${failure.actual}`);
  const [tone, words] = !run ? ['', 'Not played yet.']
    : run.text !== text ? ['', `Edited, and not played since.${fault ? ` Before: ${fault}` : ''}`]
    : fault ? ['bad', fault]
    : !played ? ['busy', 'Playing…']
    : played.held.length > 0 ? ['good', `Passed: ${counted(played.held.length, 'expectation')} held.`]
    : ['', 'Played. It has no expect line, so nothing was checked.'];
  return html`
    <div class="verdict ${tone}" role=${tone === 'bad' ? 'alert' : 'status'} aria-label="Verdict">
      <span>${words}</span>
      ${tone === 'bad' && line && html`<button onClick=${() => onSeek(line)}>Go to line ${line}</button>`}
    </div>`;
}
