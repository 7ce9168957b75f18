/** Tsurgeon (Levy and Andrew 2006): a script runs on its pattern's first match, again and again until there is none. */
import type { Annotation } from '../../../../common/constituency/annotation'
import type { HeadFinder } from '../../../../common/constituency/heads'
import type { Content } from '../../../../common/content'
import { UserError } from '../../../../common/errors'
import { Matcher } from './matcher'
import { rootOf, subtrees } from './nodes'
import { Surgeon } from './operations'
import { readPattern } from './pattern'
import { annotationOf, writeNodes } from './result'
import { readScript } from './script'

export interface Surgery {
  /**
   * Gives null if nothing changes. `changes` is how often the script ran. Throws a `UserError` if the script never
   * ends, changes the words or leaves no tree.
   */
  apply(sentence: Content<'constituency'>): { annotation: Annotation; changes: number } | null
}

/** Whether a script ends cannot be decided, so one that goes far beyond any sensible work is taken not to. */
const MOST_GROWTH = 10
const MOST_RUNS_PER_NODE = 4
const SPARE_CHARACTERS = 1000

function refuseLoop(verdict: 'would never end' | 'seems never to end', cause: string): never {
  throw new UserError(`the script ${verdict}: ${cause}. Make the pattern exclude what the script produces`)
}

/** Throws a `UserError` that names the line and column, if the pattern or the script is bad. */
export function tsurgeon(patternText: string, script: string, heads: HeadFinder): Surgery {
  const pattern = readPattern(patternText)
  const operations = readScript(script, pattern)
  const matcher = new Matcher(pattern, heads)
  return {
    apply(sentence) {
      let root = rootOf(sentence)
      let match = matcher.matches(root).next().value
      if (!match) return null
      const original = subtrees([rootOf(sentence)])
      let text = writeNodes(root)
      const longest = MOST_GROWTH * text.length + SPARE_CHARACTERS
      const seen = new Set<string>()
      for (; match; match = matcher.matches(root).next().value) {
        const [before, at] = [text, match.top.label || 'the outer bracket']
        seen.add(before)
        const surgeon = new Surgeon(root, match)
        surgeon.run(operations)
        root = surgeon.root
        text = writeNodes(root)
        if (text === before)
          refuseLoop('would never end', `it changes nothing at ${at}, so the pattern still matches there`)
        if (seen.has(text))
          refuseLoop('would never end', `it undoes its own change at ${at}, so the pattern matches again`)
        if (text.length > longest)
          refuseLoop('seems never to end', `the pattern still matches at ${at}, and the tree keeps growing`)
        if (seen.size > MOST_RUNS_PER_NODE * original.length)
          refuseLoop('seems never to end', `the pattern still matches at ${at} after ${seen.size} runs`)
      }
      return { annotation: annotationOf(root, original, sentence), changes: seen.size }
    },
  }
}
