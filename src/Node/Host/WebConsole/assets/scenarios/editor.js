import { useLayoutEffect, useRef } from 'preact/hooks';
import { html } from '../html.js';

/**
 * A scenario's text beside its line numbers. Lines do not wrap, so that each is level with its number.
 * @param {object} props
 * @param {string} props.text
 * @param {number} [props.wrongLine]
 * @param {{ line: number }} [props.sought] Each new one gets the caret, and is brought into view.
 * @param {(text: string) => void} props.onWrite
 * @param {() => void} props.onPlay
 */
export function Editor({ text, wrongLine, sought, onWrite, onPlay }) {
  const box = useRef(/** @type {HTMLTextAreaElement | null} */ (null));
  const gutter = useRef(/** @type {HTMLElement | null} */ (null));
  const lines = text.split('\n');
  const follow = () => gutter.current?.scrollTo({ top: box.current?.scrollTop });
  useLayoutEffect(follow);
  useLayoutEffect(() => {
    const area = box.current;
    if (!area) return;
    const line = Math.min(sought?.line ?? 1, lines.length);
    const end = lines.slice(0, line).join('\n').length;

    // The caret goes to the line's end. A selected line would be lost to the next key.
    area.setSelectionRange(sought ? end : 0, sought ? end : 0);
    area.focus();
    area.scrollTo({ left: 0, top: (line - 0.5) * parseFloat(getComputedStyle(area).lineHeight) - area.clientHeight / 2 });
    follow();
  }, [sought]);

  return html`
    <div class="script editor">
      <div ref=${gutter} class="gutter" aria-hidden="true">
        ${lines.map((_, index) => html`<div class=${index + 1 === wrongLine && 'wrong'}>${index + 1}</div>`)}
      </div>
      <textarea ref=${box} aria-label="Scenario text" spellcheck=${false} wrap="off" value=${text} placeholder="A: buy 100 @ 10.00"
        onScroll=${follow}
        onInput=${/** @param {{ currentTarget: HTMLTextAreaElement }} event */ event => onWrite(event.currentTarget.value)}
        onKeyDown=${/** @param {KeyboardEvent} event */ event => event.key === 'Enter' && (event.ctrlKey || event.metaKey) && onPlay()} />
    </div>`;
}
