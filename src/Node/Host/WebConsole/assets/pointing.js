// Whatever is clicked must hold still while it is pointed at.
import { useEffect, useRef, useState } from 'preact/hooks';

/** A finger leaves between taps, so it counts as there for a while longer. */
const FINGER_LINGERS_MS = 4_000;
const MOST_HELD = 1_000;

/** Whether the pointer is over the element that `pointing` is spread on. */
export function usePointing() {
  const [isPointed, setPointed] = useState(false);
  const timer = useRef(0);
  useEffect(() => () => clearTimeout(timer.current), []);
  const arrive = () => {
    clearTimeout(timer.current);
    setPointed(true);
  };
  /** @param {PointerEvent} event */
  const leave = ({ pointerType }) => {
    if (pointerType === 'mouse') setPointed(false);
    else timer.current = setTimeout(() => setPointed(false), FINGER_LINGERS_MS);
  };
  return { isPointed, pointing: { onPointerEnter: arrive, onPointerMove: arrive, onPointerLeave: leave } };
}

/**
 * A list as it was when the hold began. An empty one is not held.
 * @template T
 * @param {T[]} items @param {boolean} isHeld @param {string} [view] When this changes the user has asked for something else.
 */
export function useHeld(items, isHeld, view) {
  const held = useRef({ items, view });
  if (!isHeld || held.current.items.length === 0 || held.current.view !== view) held.current = { items, view };
  return held.current.items;
}

/**
 * A list whose items stay up to date, but keep their places during a hold: a new one goes last, and one that has gone stays.
 * @template T
 * @param {T[]} items @param {(item: T) => string} keyOf @param {boolean} isHeld @returns {{ item: T, isGone: boolean }[]}
 */
export function useSteady(items, keyOf, isHeld) {
  const shown = useRef(/** @type {Map<string, T>} */ (new Map()));
  if (!isHeld) shown.current.clear();
  for (const item of items) {
    if (!isHeld || shown.current.size < MOST_HELD || shown.current.has(keyOf(item))) shown.current.set(keyOf(item), item);
  }
  const present = new Set(items.map(keyOf));
  return [...shown.current].map(([key, item]) => ({ item, isGone: !present.has(key) }));
}
