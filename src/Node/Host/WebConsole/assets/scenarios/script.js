import { useEffect, useRef } from 'preact/hooks';
import { classes, html } from '../html.js';

/** @import { PlayedScenario } from '../types.js' */

/**
 * A scenario's lines, marked as far as the current step; or, while it is not played, an editor.
 * @param {object} props
 * @param {string} props.text
 * @param {PlayedScenario | null} props.played
 * @param {number} props.at The index of the current step.
 * @param {(at: number) => void} props.onGo
 * @param {(text: string) => void} props.onWrite
 * @param {() => void} props.onPlay
 */
export function Script({ text, played, at, onGo, onWrite, onPlay }) {
  const box = useRef(/** @type {HTMLElement | null} */ (null));
  useEffect(() => {
    if (played) box.current?.querySelector('[aria-current=step]')?.scrollIntoView({ block: 'nearest' });
    else if (text) box.current?.focus();
  }, [played, at]);

  if (!played) {
    return html`
      <textarea ref=${box} class="script" aria-label="Scenario text" spellcheck=${false} value=${text}
        onInput=${/** @param {{ currentTarget: HTMLTextAreaElement }} event */ event => onWrite(event.currentTarget.value)}
        onKeyDown=${/** @param {KeyboardEvent} event */ event => event.key === 'Enter' && (event.ctrlKey || event.metaKey) && onPlay()} />`;
  }

  const { steps, held, failure } = played;
  const nextLine = steps[at + 1]?.line ?? (failure ? Math.max(failure.line, steps[at]?.line ?? 0) + 1 : Infinity);
  return html`
    <ol ref=${box} class="script scroll" tabindex="0">
      ${text.trimEnd().split(/\r\n?|\n/).map((line, index) => {
        const [number, isReached] = [index + 1, index + 1 < nextLine];
        const hasFailed = failure?.line === number;
        return html`
          <li aria-current=${steps[at]?.line === number && 'step'}
              class=${classes(!isReached && 'ahead', isReached && held.includes(number) && 'held', hasFailed && 'failed')}
              onClick=${() => onGo(Math.max(0, steps.findLastIndex(step => step.line <= number)))}>
            <span>${line}</span>
            ${hasFailed && html`<p class="problem" role="alert">Expected ${failure.expected}.<br />Actual: ${failure.actual}</p>`}
          </li>`;
      })}
    </ol>`;
}
