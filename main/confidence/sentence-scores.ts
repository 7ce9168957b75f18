import type { MethodName } from '../../common/methods'
import { mean } from './assessment'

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

/** A sentence's doubt: how many of its parts are expected to be wrong. */
export function expectedErrors(confidences: readonly number[]): number {
  return confidences.reduce((sum, confidence) => sum + (1 - confidence), 0)
}
