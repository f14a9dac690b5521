import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Problem } from './api.js';

/**
 * Reads something again and again, one read at a time, and rests while the tab is hidden. After a failure the last value stays.
 * @template T
 * @param {() => Promise<T>} read
 * @param {number} everyMs
 * @param {string | null} subject What is being read. A new one starts afresh, and null reads nothing.
 * @returns {{ value?: T, problem?: Problem, refresh: () => void }}
 */
export function usePoll(read, everyMs, subject) {
  const [state, setState] = useState(/** @type {{ subject?: string | null, value?: T, problem?: Problem }} */ ({}));
  const [round, setRound] = useState(0);
  useEffect(() => {
    let wanted = subject !== null;
    (async () => {
      for (let isFirst = true; wanted; isFirst = false) {
        if (isFirst || !document.hidden) {
          const outcome = await read().then(value => ({ value }), error => ({ problem: Problem.of(error) }));
          if (wanted) setState(last => ({ subject, value: last.subject === subject ? last.value : undefined, ...outcome }));
        }
        await new Promise(resume => setTimeout(resume, everyMs));
      }
    })();
    return () => { wanted = false; };
  }, [subject, round]);
  return { ...state.subject === subject ? state : {}, refresh: () => setRound(last => last + 1) };
}

/** Single-key shortcuts, which give way to typing and to dialogs. @param {Record<string, () => void>} actions By `KeyboardEvent.key`. */
export function useKeys(actions) {
  const latest = useRef(actions);
  latest.current = actions;
  useLayoutEffect(() => {
    /** @param {KeyboardEvent} event */
    const press = event => {
      const [target, key] = [/** @type {HTMLElement} */ (event.target), event.key?.length === 1 ? event.key.toLowerCase() : event.key];
      if (event.ctrlKey || event.metaKey || event.altKey || document.querySelector('dialog[open]')) return;
      if (key === 'Escape') target.blur();

      // A list has the up and down arrows, and can spare the other two.
      const isTyping = target.matches('input:not([type=checkbox], [type=radio]), textarea')
        || (target.matches('select') && key !== 'ArrowLeft' && key !== 'ArrowRight');
      if (isTyping || !Object.hasOwn(latest.current, key)) return;
      event.preventDefault();
      latest.current[key]();
    };
    addEventListener('keydown', press);
    return () => removeEventListener('keydown', press);
  }, []);
}

/** Gives a ref for an element, and that element's size in pixels. */
export function useSize() {
  const ref = useRef(/** @type {HTMLElement | null} */ (null));
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setSize({ width: contentRect.width, height: contentRect.height }));
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return { ref, ...size };
}
