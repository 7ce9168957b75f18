/** Tells the service what the user is likely to ask for next, so that it can parse that while they read. */
import type { Params } from '../../common/contract'
import type { SentenceView } from '../../common/views'
import { app } from '../shared/app.svelte'

/** A selection that moves on sooner than this is only passing through. */
const REST_MS = 40
const MOST_COMMANDS = 8

interface Alternative {
  probability: number
  command: Params<'sentence.edit'>['command']
}

/** An editor has one list of alternatives to its selected part, or several by name. */
export type Alternatives = readonly Alternative[] | Record<string, readonly Alternative[]>

export interface Outlook {
  sentence: SentenceView
  alternatives: Alternatives
  /** The positions of the sentences that come next. */
  positions: number[]
}

/** `outlook` is reactive, and gives null while there is nothing to go by. Gives the function that stops this. */
export function lookAhead(outlook: () => Outlook | null): () => void {
  return $effect.root(() => {
    $effect(() => {
      const now = outlook()
      if (!now) return
      const { sentence, alternatives, positions } = now
      const commands = Object.values(alternatives)
        .flat()
        .sort((a, b) => b.probability - a.probability)
        .slice(0, MOST_COMMANDS)
        .map(({ command }) => command)
      const request = { id: sentence.id, revision: sentence.revision, commands, positions }
      // Whatever goes wrong here goes wrong again, and is shown, if the user does ask for it.
      const timer = setTimeout(() => app.client.call('sentence.ahead', request).catch(() => {}), REST_MS)
      return () => clearTimeout(timer)
    })
  })
}
