import { UserError } from '../../../common/errors'
import { checkLength, LIMITS } from '../../../common/limits'
import type { MethodName } from '../../../common/methods'
import type { Preparing } from '../../../common/preparing'
import type { MethodSettings } from '../fitting/tuned'
import { sentenceScores, type SentenceScores } from '../confidence/sentence-scores'

export interface ParseDetails {
  methods: MethodName[]
  nBest: number
  worstK: number
  /** What the user chose over the model's own settings. */
  settings: Partial<MethodSettings>
}

export function checkDetails(details: ParseDetails, offered: readonly MethodName[], model: string): ParseDetails {
  const missing = details.methods.find((method) => !offered.includes(method))
  if (missing) throw new UserError(`${model} cannot give ${missing}; its methods are ${offered.join(', ')}`)
  if (details.nBest > 0 && !offered.includes('nbest'))
    throw new UserError(`${model} finds one tree, so it has no list of the best`)
  if (details.nBest > LIMITS.nBest) throw new UserError(`the limit for a list of the best is ${LIMITS.nBest} trees`)
  return details
}

export type ByMethod<Value> = Partial<Record<MethodName, Value>>

export interface Failed {
  tokens: string[]
  error: string
}

/** Prepares a sentence and parses it. One that has no tree is a result like any other. */
export async function orFailure<Sentence, Result>(
  model: Preparing<Sentence>,
  tokens: string[],
  parse: (sentence: Sentence) => Result,
): Promise<Result | Failed> {
  try {
    checkLength(tokens)
    return parse(await model.prepare(tokens))
  } catch (error) {
    if (error instanceof UserError) return { tokens, error: error.message }
    throw error
  }
}

/** Each part's confidences, and the sentence's scores, as the JSON has them. */
export function tabulate(
  { methods, worstK }: ParseDetails,
  valuesOf: (method: MethodName) => number[],
): { confidenceOf(part: number): ByMethod<number>; sentenceScores: ByMethod<SentenceScores> } {
  const columns = methods.map((method) => [method, valuesOf(method)] as const)
  return {
    confidenceOf: (part) => Object.fromEntries(columns.map(([method, values]) => [method, values[part]])),
    sentenceScores: Object.fromEntries(
      columns.map(([method, values]) => [method, sentenceScores(method, values, worstK)]),
    ),
  }
}
