/** What a text means in a project of constituency trees: Tregex, perhaps with a Tsurgeon script, or plain text. */
import type { HeadFinder } from '../../../common/constituency/heads'
import { fullLabel, type Tree } from '../../../common/constituency/tree'
import { UserError } from '../../../common/errors'
import { differingNodes } from '../../../common/small-tree'
import { plainBracketQuery } from './plain-text'
import type { Query, Rewriter } from './query'
import { hasGrewBlock, isSurelyTregex } from './telling'
import { tregexQuery } from './tregex'
import { tsurgeon, type Surgery } from './tregex/surgery'

/** Lists the labels that go and those that come. A node whose words have changed is in both lists. */
function titleOf(before: Tree, after: Tree): string {
  const [lost, gained] = [
    [before, after],
    [after, before],
  ].map(([tree, other]) =>
    differingNodes(tree, other)
      .map((index) => fullLabel(tree.nodes[index]))
      .join(' '),
  )
  if (lost === gained) return `${lost || 'the outer bracket'} with other children`
  return lost && gained ? `${lost} → ${gained}` : lost ? `− ${lost}` : `+ ${gained}`
}

/** A script runs until its pattern no longer matches, so a sentence is one step, which is shown at its first match. */
function surgeryRewriter(query: Query<'constituency'>, surgery: Surgery): Rewriter<'constituency'> {
  return {
    steps(before, isWanted) {
      const [binding] = isWanted(0) ? query.matches(before) : []
      if (!binding) return []
      try {
        const outcome = surgery.apply(before)
        if (!outcome) return []
        const after = { ...before, annotation: outcome.annotation }
        return [{ number: 0, binding, result: { before, after, title: titleOf(before.annotation, after.annotation) } }]
      } catch (error) {
        if (!(error instanceof UserError)) throw error
        return [{ number: 0, binding, refusal: error.message }]
      }
    },
  }
}

export function bracketQuery(text: string, heads: HeadFinder, script?: string): Query<'constituency'> {
  if (hasGrewBlock(text)) throw new UserError('this is a Grew request, and trees in brackets are searched with Tregex')
  if (script) {
    const query = tregexQuery(text, heads)
    return { ...query, rewriter: surgeryRewriter(query, tsurgeon(text, script, heads)) }
  }
  if (isSurelyTregex(text)) return tregexQuery(text, heads)
  try {
    return plainBracketQuery(text, tregexQuery(text, heads))
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    return plainBracketQuery(text, null)
  }
}
