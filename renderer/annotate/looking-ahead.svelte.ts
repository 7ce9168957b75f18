/** Tells the service what the user is likely to ask for next, so that it can parse that while they read. */
import type { Params } from '../../common/contract'
import type { SplittingQuestion } from '../../common/splitting-question'
import type { TreeKind, TreeKinds } from '../../common/tree-kinds'
import type { SentenceView } from '../../common/views'
import { app } from '../shared/app.svelte'

/** A selection that moves on sooner than this is only passing through. */
const REST_MS = 40
const MOST_COMMANDS = 10

type Command = Params<'sentence.edit'>['command']

interface Alternative {
  probability: number
  command: Command
}

/** What an editor has selected. It has one list of alternatives to that, or several by name. */
export interface Selection {
  readonly selected?: number | null
  readonly alternatives?: readonly Alternative[] | Record<string, readonly Alternative[]>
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

/** Corrections that have a key of their own, and so need not be among the alternatives: deleting a node, and retagging. */
function unlisted({ sentence: { annotation }, details }: Outlook, part: number): Alternative[] {
  if ('nodes' in annotation)
    return annotation.nodes[part]?.isTag === false ? [{ probability: 0, command: { type: 'delete', node: part } }] : []
  const tags = 'words' in details ? (details.words[part]?.tags ?? []) : []
  return tags
    .filter(([value]) => value !== annotation.words[part].upos)
    .map(([value, probability]) => ({ probability, command: { type: 'tag', word: part + 1, field: 'upos', value } }))
}

function answers(selection: Selection): Alternative[] {
  const question = selection.isAsking && selection.question
  if (!question) return []
  return [
    { probability: question.chance, command: question.yes },
    { probability: 1 - question.chance, command: question.no },
  ]
}

function likeliestCommands(outlook: Outlook): Command[] {
  const { selected = null, alternatives = [] } = outlook.selection
  const ofPart = [...Object.values(alternatives).flat(), ...(selected === null ? [] : unlisted(outlook, selected))]
  const byChance = (a: Alternative, b: Alternative): number => b.probability - a.probability
  return [...ofPart.sort(byChance), ...answers(outlook.selection).sort(byChance)]
    .slice(0, MOST_COMMANDS)
    .map(({ command }) => command)
}

/** `outlook` is reactive, and gives null while there is nothing to go by. Gives the function that stops this. */
export function lookAhead(outlook: () => Outlook | null): () => void {
  return $effect.root(() => {
    $effect(() => {
      const now = outlook()
      if (!now) return
      const { sentence, positions } = now
      const request = { id: sentence.id, revision: sentence.revision, commands: likeliestCommands(now), positions }
      // Whatever goes wrong here goes wrong again, and is shown, if the user does ask for it.
      const timer = setTimeout(() => app.client.call('sentence.ahead', request).catch(() => {}), REST_MS)
      return () => clearTimeout(timer)
    })
  })
}
