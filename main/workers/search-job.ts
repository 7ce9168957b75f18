/** Search reads the project through a connection of its own, so a slow pattern holds up nothing else. */
import { Cancelled } from '../../common/errors'
import type { Finding } from '../../common/queue'
import { Project } from '../project/project'
import { prepareSearch } from '../treebank/search/search'
import { isStopped, whileEndable } from './interlock'
import type { Jobs, SearchInput } from './jobs'

/** Gives the hits in the order of the project's sentences. */
export function* findings(project: Project, { interlock, ...request }: SearchInput): Generator<Finding> {
  const search = prepareSearch(project.property('trees'), request)
  for (const sentence of project.sentences.withTerms(search.terms)) {
    const { position, revision } = sentence
    const match = (): number[] => search.matchingParts(sentence)
    const parts = interlock ? whileEndable(interlock, match) : match()
    for (const hit of search.hitsAt(sentence, parts)) yield { position, revision, ...hit }
  }
}

/** The first findings go out at once, and more follow in ever larger batches. */
function searchJob(path: string, input: SearchInput, send: (found: Finding[]) => void): void {
  // The project may have been closed while this thread started.
  if (input.interlock && isStopped(input.interlock)) throw new Cancelled()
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
