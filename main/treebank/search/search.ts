/** A search in either kind of tree: which parts of a sentence match a pattern, and what a replacement makes of them. */
import { HeadFinder, type HeadRules } from '../../../common/constituency/heads'
import type { Content } from '../../../common/content'
import { UserError } from '../../../common/errors'
import { nameOfPart } from '../../../common/parts'
import type { Finding, Replacement } from '../../../common/queue'
import type { TreeKind } from '../../../common/tree-kinds'
import { grewQuery } from './grew'
import type { Query } from './query'
import { replacementFor } from './replacement'
import { tregexQuery } from './tregex'

export interface SearchRequest {
  pattern: string
  /** Which of the pattern's names marks a hit. By default it is the first. */
  node?: string
  replacement?: Replacement
  headRules: HeadRules
}

/** A finding within one sentence. */
export type Hit = Pick<Finding, 'part' | 'note' | 'fix'>

export interface Search {
  terms: Query['terms']
  /** Gives each matching part once, in order. With a slow pattern this may never return. */
  matchingParts(sentence: Content): number[]
  /** Describes those parts. With a replacement it keeps only those that would change, and gives the change as a fix. */
  hitsAt(sentence: Content, parts: number[]): Hit[]
}

const QUERY_READERS: { [Kind in TreeKind]: (pattern: string, headRules: HeadRules) => Query<Kind> } = {
  constituency: (pattern, headRules) => tregexQuery(pattern, new HeadFinder(headRules)),
  dependency: grewQuery,
}

/** Throws a `UserError` if the pattern, the name or the replacement does not suit this kind of tree. */
export function prepareSearch(trees: TreeKind, { pattern, node, replacement, headRules }: SearchRequest): Search {
  if (pattern.trim() === '') throw new UserError('the pattern is empty')
  const query = QUERY_READERS[trees](pattern, headRules) as Query
  const name = node || query.names[0]
  if (!query.names.includes(name))
    throw new UserError(`the pattern has no ${name}; its names are ${query.names.join(', ')}`)
  const fixFor = replacement && replacementFor(trees, replacement)
  return {
    terms: query.terms,
    matchingParts(sentence) {
      const parts = new Set<number | undefined>()
      for (const binding of query.matches(sentence)) parts.add(binding.get(name))
      return [...parts].filter((part) => part !== undefined).sort((a, b) => a - b)
    },
    hitsAt: ({ words, annotation }, parts) =>
      parts.flatMap((part): Hit[] => {
        // The outer bracket of a constituency tree is no node, so a replacement has nothing to change there.
        if (part < 0) return fixFor ? [] : [{ part: null, note: 'the whole tree' }]
        const fix = fixFor?.(annotation, part)
        return fixFor && !fix ? [] : [{ part, note: nameOfPart(annotation, part, words), fix }]
      }),
  }
}
