import type { HeadFinder } from '../../../../common/constituency/heads'
import type { Binding, Query } from '../query'
import { cluesOf } from './clues'
import { Matcher } from './matcher'
import { rootOf } from './nodes'
import { readPattern } from './pattern'

/** The pattern's first node goes by the name `match`. There is one binding for each match, as Tregex counts them. */
export function tregexQuery(text: string, heads: HeadFinder): Query<'constituency'> {
  const pattern = readPattern(text)
  const matcher = new Matcher(pattern, heads)
  return {
    names: [...new Set(['match', ...pattern.names])],
    clues: cluesOf(pattern),
    *matches(sentence) {
      for (const { top, nodes } of matcher.matches(rootOf(sentence))) {
        const binding: Binding = new Map([['match', top.index]])
        for (const [name, { index }] of nodes) binding.set(name, index)
        yield binding
      }
    },
  }
}
