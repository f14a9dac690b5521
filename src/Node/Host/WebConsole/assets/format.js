// Prices, sizes and times as a trader writes them.

const whole = new Intl.NumberFormat('en-US');
const brief = new Intl.NumberFormat('en-US', { notation: 'compact' });
const dollars = new Intl.NumberFormat('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 5, useGrouping: false });
const subDollar = new Intl.NumberFormat('en-US', { minimumFractionDigits: 4, maximumFractionDigits: 5 });
const timeOfDay = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });

/** @param {number} count */
export const shares = count => whole.format(count);

/** Where room is short: 1.8K. @param {number} count */
export const briefShares = count => count < 1_000 ? `${count}` : brief.format(count);

/** @param {number} amount A fee or a spread, which has no more decimals than it needs. */
export const money = amount => dollars.format(amount);

/** @param {number | null | undefined} value */
export const price = value => value == null ? '–' : (value < 1 ? subDollar : dollars).format(value);

/** @param {string | number} time */
export const clock = time => timeOfDay.format(new Date(time));

/** The step between prices near a given one. @param {number} near @param {number} [tick] The symbol's, from a dollar up. */
export const tickAt = (near, tick = 0.01) => near < 1 ? 0.0001 : tick;

/** Such as `1 symbol` or `1,200 symbols`. @param {number} count @param {string} noun */
export const counted = (count, noun) => `${whole.format(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Such as `A, B and 7 more`. @param {string[]} names @param {number} most @param {number} [count] Of all, if `names` has only some. */
export const someOf = (names, most, count = names.length) =>
  names.slice(0, most).join(', ') + (count > most ? ` and ${whole.format(count - most)} more` : '');

/**
 * What a user typed, as a number that JSON carries exactly: up to 15 digits survive a binary float.
 * @param {string} label @param {string} text
 */
export function readNumber(label, text) {
  const plain = text.trim().replace(/^\$/, '').replace(/^[1-9]\d{0,2}(,\d{3})+(?=\.|$)/, grouped => grouped.replaceAll(',', ''));
  if (!/^[+-]?(\d+\.?\d*|\.\d+)$/.test(plain) || plain.replace(/\D/g, '').length > 15)
    throw new Error(`${label} must be a number of up to 15 digits, such as 100 or 10.05.`);
  return Number(plain);
}

/** What a user typed, as a venue's name. @param {string} text */
export function readVenue(text) {
  const venue = text.trim().toUpperCase();
  if (!/^[A-Z0-9]{1,8}$/.test(venue)) throw new Error('A venue has a name of 1 to 8 letters and digits, such as NYSE.');
  return venue;
}
