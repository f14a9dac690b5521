import { useLayoutEffect, useRef } from 'preact/hooks';
import { classes, html } from '../html.js';

/** @import { PlayedScenario } from '../types.js' */

/**
 * A scenario's lines, marked as far as the current step.
 * @param {object} props
 * @param {string} props.text
 * @param {PlayedScenario} [props.played] Of this very text. Without it no line is marked.
 * @param {number} props.at The index of the current step.
 * @param {{ line: number }} [props.sought] Each new one is brought into view.
 * @param {(at: number) => void} props.onGo
 */
export function Script({ text, played, at, sought, onGo }) {
  const box = useRef(/** @type {HTMLElement | null} */ (null));
  /** Scrolls the list alone: on a phone the page would jump. @param {Element | null | undefined} line */
  const show = line => {
    if (!line || !box.current) return;
    const [inner, outer] = [line.getBoundingClientRect(), box.current.getBoundingClientRect()];
    box.current.scrollBy({ top: Math.min(inner.top - outer.top, Math.max(0, inner.bottom - outer.bottom)) });
  };
  useLayoutEffect(() => show(box.current?.querySelector('[aria-current=step]')), [played, at]);
  useLayoutEffect(() => sought && show(box.current?.children[sought.line - 1]), [sought]);

  const { steps = [], held = [], failure } = played ?? {};
  const nextLine = !played ? 0 : steps[at + 1]?.line ?? (failure ? Math.max(failure.line, steps[at]?.line ?? 0) + 1 : Infinity);
  return html`
    <ol ref=${box} class="script scroll" tabindex="0">
      ${text.trimEnd().split(/\r\n?|\n/).map((line, index) => {
        const [number, isReached] = [index + 1, index + 1 < nextLine];
        const hasFailed = failure?.line === number;
        return html`
          <li aria-current=${steps[at]?.line === number && 'step'}
              class=${classes(!isReached && 'ahead', isReached && held.includes(number) && 'held', hasFailed && 'failed')}
              onClick=${() => onGo(stepAt(steps, number))}>
            <span>${line}</span>
            ${hasFailed && html`<p class="problem">Expected ${failure.expected}.<br />Actual: ${failure.actual}</p>`}
          </li>`;
      })}
    </ol>`;
}

/** The index of the step that leaves the market as a line finds it. @param {PlayedScenario['steps']} steps @param {number} line */
export const stepAt = (steps, line) => Math.max(0, steps.findLastIndex(step => step.line <= line));
