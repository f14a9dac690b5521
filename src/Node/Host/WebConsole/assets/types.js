// The parts of the API's answers that the console reads. /openapi/v1.json describes them in full.

/**
 * @typedef {'buy' | 'sell'} Side
 * @typedef {{ name: string, operator: boolean, retailMember: boolean }} Account
 * @typedef {{ bid?: number | null, bidSize: number, offer?: number | null, offerSize: number }} Quote
 * @typedef {Quote & { venue: string }} VenueQuote
 * @typedef {{ number: number, time: string, venue: string, price: number, quantity: number }} Trade
 * @typedef {{ price: number, quantity: number }} Level
 * @typedef {{ id: string, side: Side, leaves: number, showing: number, ranked?: number, displayed?: number, peg?: string, rpi?: boolean }}
 *   BookOrder
 * @typedef {{ venue: string, status: string, rli: string, bids: Level[], offers: Level[], orders?: BookOrder[], quote?: Quote,
 *   dark?: Dark, outsideVenues?: string[] }} Book
 * @typedef {{ buy?: number, sell?: number }} Dark
 * @typedef {Partial<Record<'ordersMs' | 'reportsMs' | 'feedMs' | 'jitterMs', number>>} Delays
 * @typedef {Delays & { venue: string, held: boolean, inFlight: number, dark?: Dark }} VenueSettings
 * @typedef {{ venue: string, kind: string, since: string }} Fault
 * @typedef {{ number: number, order: string, venue: string, clOrdId?: string, terms: Terms }} Sent A request that is in flight.
 * @typedef {Record<string, string | number | boolean>} Terms
 * @typedef {{ number: number, venue: string, quantity: number, price: number, liquidity: string, fee: number }} Fill
 * @typedef {{ event: string, number: number, time: string, explanation?: string, detail?: string }} MarketEvent
 * @typedef {{ address: string, status: string, reachable: boolean, oldest: boolean, symbols: string[] }} Member
 * @typedef {{ address: string, time: string, lost: boolean, missing: boolean }} Departure
 * @typedef {{ node: string, members: Member[], trouble?: string, departures?: Departure[] }} Cluster
 * @typedef {{ symbols: string[], activity?: { symbol: string, live: boolean }[] }} SymbolList
 */

/**
 * @typedef {object} Order
 * @property {string} id
 * @property {string} symbol
 * @property {string} [clOrdId]
 * @property {string} venue
 * @property {Side} side
 * @property {number} quantity
 * @property {number} [price]
 * @property {'in-flight' | 'resting' | 'suspended' | 'routing' | 'filled' | 'cancelled'} status
 * @property {string} [reason]
 * @property {number} filled
 * @property {number} leaves
 * @property {number | null} ranked
 * @property {number | null} displayed
 * @property {Terms} sent
 * @property {Fill[]} fills
 * @property {boolean} [fillsTruncated]
 */

/**
 * @typedef {{ line: number, text: string, events: MarketEvent[], nbbo?: Quote & { symbol: string, venues: VenueQuote[] }, books: Book[] }}
 *   PlayedStep
 * @typedef {{ title: string, steps: PlayedStep[], held: number[], failure?: { line: number, expected: string, actual: string } }}
 *   PlayedScenario
 */

export const EXCHANGES = ['BZX', 'BYX', 'EDGA', 'EDGX'];
