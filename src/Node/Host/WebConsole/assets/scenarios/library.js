// The user's own scenarios, which the browser keeps. Each has a key of its own, so that two tabs never write over each other's.
import { randomName, shelf } from '../shelf.js';

/** @typedef {{ text: string, id?: string, isUnkept?: boolean }} Scenario Only the user's own has an `id`, and only it can be unkept. */

const PREFIX = 'scenario ';

/** @param {string} id */
const placeOf = id => shelf(localStorage, PREFIX + id, /** @type {{ text: string, made: number } | null} */ (null));

/** What the browser had no room for lasts as long as the tab. @type {Map<string, string>} */
const unkept = new Map();

/** @param {string} id */
const textOf = id => unkept.get(id) ?? placeOf(id).get()?.text;

/** What was open in this tab, and in any tab. */
const lastOpen = [sessionStorage, localStorage].map(storage => shelf(storage, 'open-scenario', /** @type {Scenario | null} */ (null)));

/** Newest first. @returns {{ id: string, text: string }[]} */
export function ownScenarios() {
  const kept = Object.keys(localStorage).filter(key => key.startsWith(PREFIX)).map(key => key.slice(PREFIX.length));
  return [...new Set([...unkept.keys(), ...kept])]
    .map(id => ({ id, text: textOf(id) ?? '', made: placeOf(id).get()?.made ?? Date.now() })).sort((a, b) => b.made - a.made);
}

/**
 * Keeps a new text for a scenario. An example becomes a new scenario of the user's, as does one that another tab has changed.
 * @param {Scenario} before @param {string} text @returns {Scenario}
 */
export function write(before, text) {
  const id = before.id && (textOf(before.id) ?? before.text) === before.text ? before.id : randomName(10);
  const isKept = placeOf(id).set({ text, made: placeOf(id).get()?.made ?? Date.now() });
  if (isKept) unkept.delete(id);
  else unkept.set(id, text);
  return { id, text, isUnkept: !isKept };
}

/** @param {string} id */
export function remove(id) {
  unkept.delete(id);
  localStorage.removeItem(PREFIX + id);
}

/** @param {Scenario} scenario */
export const noteOpen = ({ id, text }) => lastOpen.forEach(place => place.set({ id, text: id ? '' : text }));

/** @returns {Scenario | null} */
export function reopen() {
  const open = lastOpen[0].get() ?? lastOpen[1].get();
  const text = open?.id ? textOf(open.id) : open?.text;
  return text ? { id: open?.id, text, isUnkept: unkept.has(open?.id ?? '') } : null;
}

/** Its `scenario` line, or else its first. @param {string} text */
export const titleOf = text => (/^\s*scenario +(.+)/im.exec(text)?.[1] ?? text.trim().split('\n')[0]).slice(0, 80) || 'An empty scenario';
