import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Problem } from './api.js';

const SLOW = new Problem('The node is slow to answer.', 'slow', 0);

/**
 * Reads something again and again, one read at a time, and rests while the tab is hidden. After a failure the last value stays.
 * @template T
 * @param {(signal: AbortSignal) => Promise<T>} read
 * @param {number} everyMs
 * @param {string | null} subject What is being read. A new one starts afresh, and null reads nothing.
 * @param {number} [slowMs] A read that takes longer is a problem until it ends, so that an old value never passes for a current one.
 * @returns {{ value?: T, problem?: Problem, refresh: (amend?: (value: T) => T) => void }} `refresh` drops the read that is under way for
 *   a new one. `amend` puts in, meanwhile, what is known to have changed.
 */
export function usePoll(read, everyMs, subject, slowMs = 3_000) {
  const [state, setState] = useState(/** @type {{ subject?: string | null, value?: T, problem?: Problem }} */ ({}));
  const [round, setRound] = useState(0);
  const current = useRef(/** @type {AbortController | null} */ (null));
  useEffect(() => {
    const control = current.current = new AbortController();
    const { signal } = control;
    /** @param {{ value: T } | { problem: Problem }} outcome */
    const show = outcome => signal.aborted
      || setState(last => ({ subject, value: last.subject === subject ? last.value : undefined, ...outcome }));
    (async () => {
      for (let isFirst = true; subject !== null && !signal.aborted; isFirst = false) {
        if (isFirst || !document.hidden) {
          const timer = setTimeout(() => show({ problem: SLOW }), slowMs);
          show(await read(signal).then(value => ({ value }), error => ({ problem: Problem.of(error) })));
          clearTimeout(timer);
        }
        await new Promise(resume => setTimeout(resume, everyMs));
      }
    })();
    return () => control.abort();
  }, [subject, round, everyMs]);

  /** @param {(value: T) => T} [amend] */
  const refresh = amend => {
    current.current?.abort();
    if (amend) setState(last => last.value === undefined ? last : { ...last, value: amend(last.value) });
    setRound(last => last + 1);
  };
  return { ...state.subject === subject ? state : {}, refresh };
}

/** Gives a ref for a dialog, which is shown as a modal one from the start. */
export function useModal() {
  const ref = useRef(/** @type {HTMLDialogElement | null} */ (null));
  useLayoutEffect(() => ref.current?.showModal(), []);
  return ref;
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
