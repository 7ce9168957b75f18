import type { MethodName } from '../../../common/methods'
import { mean } from '../fitting/mean'

export interface SentenceScores {
  mean: number
  worst: number
  /** The mean of the worst k. */
  worstK: number
}

/** Jain and Agrawal (2013), section 3.1. The worst is the lowest confidence, or the highest confusion. */
export function sentenceScores(method: MethodName, values: readonly number[], k: number): SentenceScores {
  const worstFirst = [...values].sort((a, b) => (method === 'confusion' ? b - a : a - b))
  return { mean: mean(worstFirst), worst: worstFirst[0], worstK: mean(worstFirst.slice(0, k)) }
}

/** What a queue can be ordered by. `doubt` is how many parts are expected to be wrong. */
export type Doubts = SentenceScores & { doubt: number; entropy: number }

/** Where the model gives no entropy of its trees, each part is taken to be right or wrong by itself. */
export function doubtsOf(confidences: readonly number[], entropy?: number): Doubts {
  const sumOf = (value: (confidence: number) => number): number =>
    confidences.reduce((sum, confidence) => sum + value(confidence), 0)
  const surprise = (share: number): number => (share > 0 ? -share * Math.log(share) : 0)
  return {
    ...sentenceScores('calibrated', confidences, 3),
    doubt: sumOf((confidence) => 1 - confidence),
    entropy: entropy ?? sumOf((confidence) => surprise(confidence) + surprise(1 - confidence)),
  }
}
