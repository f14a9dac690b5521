/**
 * A value that the browser keeps as JSON. Storage can be full, or hold anything, and neither may stop the page.
 * @template T
 * @param {Storage} storage @param {string} name @param {T} otherwise
 */
export const shelf = (storage, name, otherwise) => ({
  /** @returns {T} */
  get() {
    try {
      return JSON.parse(storage.getItem(name) ?? 'null') ?? otherwise;
    } catch {
      return otherwise;
    }
  },

  /** @param {T} value @returns {boolean} Whether it was kept. */
  set(value) {
    try {
      storage.setItem(name, JSON.stringify(value));
      return true;
    } catch {
      return false;
    }
  },
});

/** Random letters and digits, without `crypto.randomUUID`, which a page on plain HTTP lacks. @param {number} length */
export const randomName = length =>
  [...crypto.getRandomValues(new Uint32Array(length))].map(number => (number % 36).toString(36)).join('').toUpperCase();
