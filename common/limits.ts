import { UserError } from './errors'

/** docs/formats.md lists these for users. */
export const LIMITS = {
  /** Parsing takes cubic time. A longer sentence is stored and editable, but not parsed. */
  sentenceWords: 500,
  sentenceCharacters: 1_000_000,
  lineCharacters: 20_000_000,
  /** For a file that is read whole. The runtime's strings hold little more. */
  fileBytes: 500_000_000,
  grammarRules: 500_000,
  ruleChildren: 1000,
  patternCharacters: 10_000,
  patternDepth: 200,
  bracketDepth: 2000,
  nBest: 10_000,
  draws: 10_000,
  /** The chart tracks each subset of the pins on one span. */
  pinsPerSpan: 8,
  lessonWords: 25,
  lessonLines: 200,
  lessonCharacters: 20_000,
  requestBytes: 256 * 1024 * 1024,
} as const

export function checkLength({ length }: readonly unknown[]): void {
  if (length === 0) throw new UserError('the sentence has no words')
  if (length > LIMITS.sentenceWords) {
    throw new UserError(`the sentence has ${length} words, and the limit for parsing is ${LIMITS.sentenceWords}`)
  }
}
