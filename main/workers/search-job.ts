/** Search reads the project through a connection of its own, so a slow pattern holds up nothing else. */
import { HeadFinder, type HeadRules } from '../../common/constituency/heads'
import { UserError } from '../../common/errors'
import { nameOfPart } from '../../common/parts'
import type { Finding, Replacement } from '../../common/queue'
import { Project } from '../project/project'
import { grewQuery } from '../treebank/search/grew'
import type { Query } from '../treebank/search/query'
import { replacementFor } from '../treebank/search/replacement'
import { tregexQuery } from '../treebank/search/tregex'
import { whileEndable, type Interlock } from './interlock'
import type { Jobs } from './jobs'

export interface SearchInput {
  pattern: string
  /** One of the pattern's names. */
  node?: string
  replacement?: Replacement
  headRules: HeadRules
  /** On a thread that may be ended. */
  interlock?: Interlock
}

/** With a replacement, only the hits that it would change, each with that change as its fix. */
export function* findings(
  project: Project,
  { pattern, node, replacement, headRules, interlock }: SearchInput,
): Generator<Finding> {
  if (pattern.trim() === '') throw new UserError('the pattern is empty')
  const trees = project.property('trees')
  const query = (trees === 'dependency' ? grewQuery(pattern) : tregexQuery(pattern, new HeadFinder(headRules))) as Query
  const name = node || query.names[0]
  if (!query.names.includes(name))
    throw new UserError(`the pattern has no ${name}; its names are ${query.names.join(', ')}`)
  const fixFor = replacement && replacementFor(trees, replacement)
  const { sentences } = project
  const positions = sentences.positions()
  const ids = project.lookup.having(query.terms).filter((id) => positions[id] >= 0)
  for (const sentence of sentences.each(ids.sort((a, b) => positions[a] - positions[b]))) {
    const { position, revision, words, annotation } = sentence
    const parts = new Set<number | undefined>()
    const match = (): void => {
      for (const binding of query.matches(sentence)) parts.add(binding.get(name))
    }
    if (interlock) whileEndable(interlock, match)
    else match()
    for (const part of [...parts].filter((index) => index !== undefined).sort((a, b) => a - b)) {
      const fix = part >= 0 ? fixFor?.(annotation, part) : undefined
      if (fixFor && !fix) continue
      const note = part < 0 ? 'the whole tree' : nameOfPart(annotation, part, words)
      yield { position, revision, part: part < 0 ? null : part, note, fix }
    }
  }
}

/** The first findings go out at once, and more follow in ever larger batches. */
function searchJob(path: string, input: SearchInput, send: (found: Finding[]) => void): void {
  const project = new Project(path, { create: false })
  try {
    let [batch, due]: [Finding[], number] = [[], 50]
    for (const finding of findings(project, input)) {
      if (batch.push(finding) < due) continue
      send(batch)
      ;[batch, due] = [[], Math.min(4 * due, 10_000)]
    }
    send(batch)
  } finally {
    project.close()
  }
}

export const JOBS: Jobs<'search'> = {
  search: (_, { path, ...input }, { emit }) => searchJob(path, input, (findings) => emit({ stage: 'found', findings })),
}
