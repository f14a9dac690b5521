import { useLayoutEffect, useState } from 'preact/hooks';
import { html } from '../html.js';

/** @import { Book } from '../types.js' */

const LEAST_BOOK_PIXELS = 165;

/**
 * The books that fit a width, and tabs for the rest if there are any.
 * @param {Book[]} all @param {number} width @param {string} [featured] Comes into view whenever it changes.
 */
export function useVenueTabs(all, width, featured) {
  const [chosen, setChosen] = useState(featured);
  const hasBook = all.some(book => book.venue === featured);
  useLayoutEffect(() => { if (hasBook) setChosen(featured); }, [featured, hasBook]);
  const pages = width > 0 ? Math.ceil(all.length / Math.max(1, Math.floor(width / LEAST_BOOK_PIXELS))) : 1;
  const size = Math.ceil(all.length / pages);
  const first = size * Math.floor(Math.max(0, all.findIndex(book => book.venue === chosen)) / size);
  const books = all.slice(first, first + size);
  const tabs = pages > 1 && html`
    <div class="venue-tabs" role="group" aria-label="Books in view">
      ${all.map(book => html`
        <button aria-pressed=${books.includes(book)} onClick=${() => setChosen(book.venue)}>${book.venue}</button>`)}
    </div>`;
  return { books, tabs };
}
