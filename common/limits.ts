/** docs/formats.md lists these for users. */
export const LIMITS = {
  /** Parsing takes cubic time. A longer sentence is stored and editable, but not parsed. */
  sentenceWords: 500,
  bracketDepth: 2000,
  nBest: 10_000,
  /** The chart tracks each subset of the pins on one span. */
  pinsPerSpan: 8,
  requestBytes: 256 * 1024 * 1024,
} as const
