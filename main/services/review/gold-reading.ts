/** Reads a project's gold sentences a few at a time, so that an edit never waits long for the main process. */
import { Cancelled } from '../../../common/errors'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'

const PAGE = 20

export interface GoldQuery {
  /** A sentence needs a term from each list. */
  terms: string[][]
  most: number
  except?: number
  isWanted?(): boolean
}

/** Gives whether it stopped at `most` sentences, with more left. */
export async function readGold(
  { lookup, sentences }: Project,
  { terms, most, except, isWanted = () => true }: GoldQuery,
  visit: (sentence: StoredSentence) => void,
): Promise<boolean> {
  const pause = async (): Promise<void> => {
    await new Promise(setImmediate)
    if (!isWanted()) throw new Cancelled()
  }
  let left = most
  for (const stretch of lookup.goldHaving(terms)) {
    const ids = stretch.filter((id) => id !== except)
    const taken = ids.slice(0, left)
    for (let from = 0; from < taken.length; from += PAGE) {
      await pause()
      for (const sentence of sentences.each(taken.slice(from, from + PAGE))) if (!sentence.gone) visit(sentence)
    }
    if (ids.length > left) return true
    left -= ids.length
    await pause()
  }
  return false
}
