// Follows the cluster, and tells what changed between looks.
import { call } from '../api.js';
import { someOf } from '../format.js';
import { usePoll } from '../hooks.js';
import { shelf } from '../shelf.js';

/** @import { Problem } from '../api.js' */
/** @import { Cluster, Departure, Member } from '../types.js' */
/** @typedef {{ time: number, text: string, isBad?: boolean }} News Of a member, or of whether the market can trade. */
/** @typedef {{ time: number, from?: string, to: string, symbols: string[], count: number }} Moves Symbols that went the same way. */
/**
 * @typedef {object} Memory
 * @property {Record<string, string>} [states] By address.
 * @property {Record<string, string>} homes Each symbol's last, because a symbol on the move is nowhere for a moment.
 * @property {Departure[]} departures Those that have been told.
 * @property {string} [trouble]
 * @property {boolean} [isSilent]
 * @property {News[]} news Newest first.
 * @property {Moves[]} moves Newest first, and apart from the news, so that no number of them can push a departure out.
 */
/** @typedef {{ cluster?: Cluster, problem?: Problem, watch: ClusterWatch }} Watched */

const MOST_KEPT = 200, MOST_NAMED = 8;
const ONE_MOVE_MS = 30_000, HIGHLIGHT_MS = 10_000;

/** Behind a load balancer each node gives its own time for a departure. */
const SAME_DEPARTURE_MS = 5_000;

/** The node itself waits two seconds for the database, and two for a member. */
const SLOW_MS = 5_000;

/** @param {Member} member */
export const stateOf = member => member.reachable ? member.status : 'unreachable';

export class ClusterWatch {
  #shelf = shelf(sessionStorage, 'cluster', /** @type {Memory} */ ({ homes: {}, departures: [], news: [], moves: [] }));
  #memory = this.#shelf.get();
  /** @type {Map<string, number>} */ #movedAt = new Map();

  /** Newest first. @returns {News[]} */
  get log() {
    const moves = this.#memory.moves.map(({ time, from, to, symbols, count }) =>
      ({ time, text: `${someOf(symbols, MOST_NAMED, count)} ${from ? `moved from ${from} to` : 'started on'} ${to}` }));
    return [...moves, ...this.#memory.news].sort((a, b) => b.time - a.time);
  }

  /** @param {string} symbol */
  hasJustMoved = symbol => Date.now() - (this.#movedAt.get(symbol) ?? 0) < HIGHLIGHT_MS;

  /** The symbols that were last seen on a member that is cut off or has gone. @param {Cluster} cluster */
  stranded({ members, departures = [] }) {
    const away = new Set([...members.filter(member => !member.reachable), ...departures.filter(each => each.missing)].map(m => m.address));
    for (const member of members.filter(each => each.reachable && each.status === 'up')) away.delete(member.address);
    return away.size === 0 ? [] : Object.keys(this.#memory.homes).filter(symbol => away.has(this.#memory.homes[symbol]));
  }

  /** @param {Cluster} cluster */
  see(cluster) {
    this.#keeping(memory => {
      if (memory.isSilent) this.#tell('The node that serves this page answers again');
      const isFirstLook = !memory.states;
      this.#seeMembers(cluster);
      this.#seeHomes(cluster, isFirstLook);
      if (cluster.trouble && cluster.trouble !== memory.trouble) this.#tell(`Trading stopped: ${cluster.trouble}`, true);
      if (!cluster.trouble && memory.trouble) this.#tell('Trading resumed');
      [memory.trouble, memory.isSilent] = [cluster.trouble, false];
    });
  }

  miss() {
    this.#keeping(memory => {
      if (!memory.isSilent) this.#tell('The node that serves this page stopped answering', true);
      memory.isSilent = true;
    });
  }

  /** @param {(memory: Memory) => void} change */
  #keeping(change) {
    change(this.#memory);
    for (const list of [this.#memory.news, this.#memory.moves, this.#memory.departures]) list.splice(MOST_KEPT);
    this.#shelf.set(this.#memory);
  }

  /** @param {string} text @param {boolean} [isBad] @param {number} [time] */
  #tell(text, isBad, time = Date.now()) {
    this.#memory.news.unshift({ time, text, isBad });
  }

  /** @param {Cluster} cluster */
  #seeMembers({ members, departures = [] }) {
    const { states: before, departures: told } = this.#memory;
    const states = this.#memory.states = Object.fromEntries(members.map(member => [member.address, stateOf(member)]));
    for (const departure of departures) {
      const [{ address, lost }, time] = [departure, Date.parse(departure.time)];
      if (told.some(each => each.address === address && Math.abs(Date.parse(each.time) - time) < SAME_DEPARTURE_MS)) continue;
      told.unshift(departure);
      this.#tell(`${address} is no longer a member: it ${lost ? 'was lost' : 'left'}`, lost, Math.min(time, Date.now()));
    }

    for (const address of new Set(before ? [...Object.keys(before), ...Object.keys(states)] : [])) {
      const state = states[address];
      if (state === before?.[address] || (!state && departures.some(departure => departure.address === address))) continue;
      this.#tell(`${address} is ${state ?? 'no longer a member'}`, state === 'unreachable' || state === 'down');
    }
  }

  /** @param {Cluster} cluster @param {boolean} isFirstLook */
  #seeHomes({ members }, isFirstLook) {
    const [{ homes, moves, news }, time] = [this.#memory, Date.now()];
    const symbolsOn = new Map(members.map(member => [member.address, new Set(member.symbols)]));
    for (const { address: to, symbols } of members) {
      for (const symbol of symbols) {
        const from = homes[symbol];
        if (symbolsOn.get(from)?.has(symbol)) continue;
        homes[symbol] = to;
        if (isFirstLook) continue;

        const since = Math.max(time - ONE_MOVE_MS, news[0]?.time ?? 0);
        let same = moves.find(each => each.time >= since && each.from === from && each.to === to);
        if (!same) moves.unshift(same = { time, from, to, symbols: [], count: 0 });
        if (same.count++ < MOST_NAMED) same.symbols.push(symbol);
        this.#movedAt.set(symbol, time);
      }
    }
  }
}

const watch = new ClusterWatch();

/** @param {boolean} isAllowed The caller has an account. @param {boolean} isInView @returns {Watched} */
export function useCluster(isAllowed, isInView) {
  const { value: cluster, problem } = usePoll(async signal => {
    /** @type {Cluster} */
    const seen = await call('v1/cluster', { signal }).catch(/** @param {Problem} error */ error => {
      if (error.leavesDoubt && !signal.aborted) watch.miss();
      throw error;
    });
    watch.see(seen);
    return seen;
  }, isInView ? 1_000 : 3_000, isAllowed ? 'cluster' : null, SLOW_MS);
  return { cluster, problem, watch };
}
