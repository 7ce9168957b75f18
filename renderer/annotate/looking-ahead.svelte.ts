/** Tells the service what the user is likely to ask for next, so that it can parse that while they read. */
import type { Params } from '../../common/contract'
import type { SplittingQuestion } from '../../common/splitting-question'
import type { TreeKind, TreeKinds } from '../../common/tree-kinds'
import type { SentenceView } from '../../common/views'
import { app } from '../shared/app.svelte'

/** A selection that moves on sooner than this is only passing through. */
const REST_MS = 40
const MOST_COMMANDS = 12

type Command = Params<'sentence.edit'>['command']

type Alternatives = readonly { command: Command }[]

/** What an editor has selected. It has one list of alternatives to that, or several by name. */
export interface Selection {
  readonly selected?: number | null
  readonly alternatives?: Alternatives | Record<string, Alternatives>
  readonly question?: SplittingQuestion | null
  readonly isAsking?: boolean
}

export interface Outlook {
  sentence: SentenceView
  details: TreeKinds[TreeKind]['details']
  selection: Selection
  /** The positions of the sentences that come next. */
  positions: number[]
}

/** The first of each list, then the second of each, and so on. */
function listed({ alternatives = [] }: Selection): Command[] {
  const lists: Alternatives[] = Array.isArray(alternatives) ? [alternatives] : Object.values(alternatives)
  return lists
    .flatMap((list) => list.map(({ command }, rank) => ({ command, rank })))
    .sort((a, b) => a.rank - b.rank)
    .map(({ command }) => command)
}

/** Corrections that have a key of their own, and so need not be among the alternatives: deleting a node, and retagging. */
function unlisted({ sentence: { annotation }, details, selection: { selected: part = null } }: Outlook): Command[] {
  if (part === null) return []
  if ('nodes' in annotation) return annotation.nodes[part]?.isTag === false ? [{ type: 'delete', node: part }] : []
  const tags = 'words' in details ? (details.words[part]?.tags ?? []) : []
  return tags
    .filter(([value]) => value !== annotation.words[part].upos)
    .map(([value]) => ({ type: 'tag', word: part + 1, field: 'upos', value }))
}

function answers(selection: Selection): Command[] {
  const question = selection.isAsking && selection.question
  return question ? [question.yes, question.no] : []
}

/** `outlook` is reactive, and gives null while there is nothing to go by. Gives the function that stops this. */
export function lookAhead(outlook: () => Outlook | null): () => void {
  return $effect.root(() => {
    $effect(() => {
      const now = outlook()
      if (!now) return
      const { sentence, selection, positions } = now
      const commands = [...listed(selection), ...unlisted(now), ...answers(selection)].slice(0, MOST_COMMANDS)
      const request = { id: sentence.id, revision: sentence.revision, commands, positions }
      // Whatever goes wrong here goes wrong again, and is shown, if the user does ask for it.
      const timer = setTimeout(() => app.client.call('sentence.ahead', request).catch(() => {}), REST_MS)
      return () => clearTimeout(timer)
    })
  })
}
