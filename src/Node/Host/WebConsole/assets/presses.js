// What a key or a click means, whichever page it lands on.
import { useLayoutEffect, useRef } from 'preact/hooks';

/** Two presses this close are one, as two clicks are. */
export const DOUBLE_PRESS_MS = 500;

/**
 * Makes a double click one click, and a held Enter one press. The second half of a double click may land on whatever has taken the
 * first one's place, so this holds for everything but what is marked `data-repeats`.
 */
export function ignoreRepeats() {
  /** @param {Event} event */
  const ignore = event => {
    if (/** @type {Element} */ (event.target).closest?.('[data-repeats]')) return;
    event.preventDefault();
    event.stopPropagation();
  };
  addEventListener('click', event => {
    const control = /** @type {Element} */ (event.target).closest?.('button, a, summary, .pickable');
    if (control && (event.detail > 1 || control.ariaDisabled === 'true')) ignore(event);
  }, true);
  addEventListener('keydown', event => {
    const isNewLine = event.target instanceof HTMLTextAreaElement && !event.ctrlKey && !event.metaKey;
    if (event.repeat && event.key === 'Enter' && !isNewLine) ignore(event);
  }, true);
}

/**
 * In a part of the page that is marked `data-typing`, a digit is not a shortcut. When whatever had the focus there is taken away, the
 * part gets the focus itself, or the next digit would change the page.
 */
export function keepFocus() {
  /** @type {{ element: Element, part?: string } | null} */
  let last = null;
  addEventListener('focusin', ({ target }) => {
    last = target instanceof Element ? { element: target, part: target.closest('[data-typing]')?.getAttribute('data-typing') ?? '' } : null;
  });
  addEventListener('keydown', ({ key }) => { if (key === 'Escape') last = null; });
  new MutationObserver(() => {
    if (!last?.part || last.element.isConnected || document.activeElement !== document.body) return;
    const part = /** @type {HTMLElement | null} */ (document.querySelector(`[data-typing=${last.part}]`));
    last = null;
    part?.focus({ preventScroll: true });
  }).observe(document.body, { childList: true, subtree: true });
}

/**
 * Single-key shortcuts, which give way to typing and to dialogs.
 * @param {Record<string, () => void>} actions By `KeyboardEvent.key`.
 * @param {(target: HTMLElement, key: string) => boolean} [applies] Where they work, if not wherever nothing is being typed.
 */
export function useKeys(actions, applies = (target, key) => !takesKey(target, key)) {
  const latest = useRef({ actions, applies });
  latest.current = { actions, applies };
  useLayoutEffect(() => {
    /** @param {KeyboardEvent} event */
    const press = event => {
      const [target, key] = [/** @type {HTMLElement} */ (event.target), event.key?.length === 1 ? event.key.toLowerCase() : event.key];
      if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing || document.querySelector('dialog[open]')) return;
      if (key === 'Escape') target.blur();
      if (!Object.hasOwn(latest.current.actions, key) || !latest.current.applies(target, key)) return;
      event.preventDefault();
      if (!event.repeat || key.startsWith('Arrow')) latest.current.actions[key]();
    };
    addEventListener('keydown', press);
    return () => removeEventListener('keydown', press);
  }, []);
}

/** @param {Element} element */
export const isTextField = element => element.matches('input:not([type=checkbox], [type=radio]), textarea');

/**
 * A list has its letters and the up and down arrows, and can spare the other two. The ticket's quantity, where an order leaves the
 * focus, can spare letters until a number is begun.
 * @param {HTMLElement} target @param {string} key
 */
export function takesKey(target, key) {
  const isUnbegun = target instanceof HTMLInputElement && target.matches('.ticket [name=quantity]')
    && target.selectionStart === 0 && target.selectionEnd === target.value.length;
  return isUnbegun ? !/^[a-z/]$/.test(key) : isTextField(target) || (target.matches('select') && !/^Arrow(Left|Right)$/.test(key));
}
