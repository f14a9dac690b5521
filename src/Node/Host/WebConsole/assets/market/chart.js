import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { clock, price, tickAt } from '../format.js';
import { useSize } from '../hooks.js';
import { html } from '../html.js';

/** @import { Feed } from './feed.js' */

const SHORTEST_SECONDS = 30, LONGEST_SECONDS = 180;
const DRAW_EVERY_MS = 500;

/** The NBBO as a band, and each trade as a dot. @param {{ feed: Feed }} props */
export function Chart({ feed }) {
  const { ref, width, height } = useSize();
  const plot = useRef(/** @type {uPlot | null} */ (null));
  useEffect(() => {
    if (!ref.current) return undefined;
    const chart = plot.current = new uPlot(optionsFor(ref.current, feed), [[], [], [], []], ref.current);
    const timer = setInterval(() => feed.status === 'live' && !document.hidden && chart.setData(dataOf(feed)), DRAW_EVERY_MS);
    return () => {
      clearInterval(timer);
      chart.destroy();
    };
  }, [feed]);
  useEffect(() => plot.current?.setSize({ width, height }), [width, height, feed]);

  return html`
    <section class="panel chart" aria-label="Chart">
      <h2>NBBO and trades<span class="legend"><i class="offer">━ offer</i><i class="bid">━ bid</i><i>● trade</i></span></h2>
      <div ref=${ref} class="plot" role="img" aria-label="The national best bid and offer, and the trades, of the last minutes" />
    </section>`;
}

/** @param {Feed} feed @returns {uPlot.AlignedData} */
function dataOf({ nbboHistory, trades, nbbo, nowMs }) {
  const from = Math.max(nowMs - 1000 * LONGEST_SECONDS, Math.min(nbboHistory[0]?.ms ?? nowMs, nowMs - 1000 * SHORTEST_SECONDS));
  const moments = [
    { ms: from, quote: nbboHistory.findLast(quote => quote.ms <= from), traded: null },
    ...nbboHistory.map(quote => ({ ms: quote.ms, quote, traded: null })),
    ...trades.map(trade => ({ ms: Date.parse(trade.time), quote: undefined, traded: trade.price })),
    { ms: nowMs, quote: nbbo, traded: null },
  ].filter(moment => moment.ms >= from).sort((a, b) => a.ms - b.ms);

  /** @param {'bid' | 'offer'} side A trade leaves it undefined, which the plot draws through. Null is a gap. */
  const line = side => moments.map(({ quote }) => quote && (quote[side] ?? null));
  return [moments.map(moment => moment.ms / 1000), line('offer'), line('bid'), moments.map(moment => moment.traded)];
}

/** @param {HTMLElement} host @param {Feed} feed @returns {uPlot.Options} */
function optionsFor(host, feed) {
  /** A canvas cannot read the theme's variables, so each is tried on the host. @param {string} name */
  const colour = name => () => {
    host.style.color = `var(--${name})`;
    return getComputedStyle(host).color;
  };
  const axis = {
    stroke: colour('muted'), font: `11px ${getComputedStyle(host).fontFamily}`, ticks: { show: false },
    grid: { stroke: colour('faint'), width: 1 },
  };
  const quote = { width: 1.5, paths: uPlot.paths.stepped?.({ align: 1 }), points: { show: false } };
  return {
    width: host.clientWidth,
    height: host.clientHeight,
    padding: [8, 0, 0, 28],
    legend: { show: false },
    cursor: { show: false },
    scales: { y: { range: (_, low, high) => low == null ? [0, 1] : [low - tickAt(low, feed.tick), high + tickAt(low, feed.tick)] } },
    axes: [
      { ...axis, size: 26, space: 90, values: (_, times) => times.map(seconds => clock(1000 * seconds)) },
      { ...axis, size: 58, space: 28, side: 1, values: (_, prices) => prices.map(price),
        incrs: [1e-4, 1e-3, 0.01, 0.1, 1, 10, 100, 1e3, 1e4, 1e5].flatMap(unit => [1, 2, 5].map(count => +(count * unit).toFixed(4))) },
    ],
    series: [
      {},
      { ...quote, stroke: colour('offer') },
      { ...quote, stroke: colour('bid') },
      { paths: () => null, points: { show: true, size: 4, width: 0, fill: colour('print') } },
    ],
    bands: [{ series: [1, 2], fill: colour('band') }],
  };
}
