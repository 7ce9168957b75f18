/** Changes to many sentences, each of which the history takes as one step. */
import type { Change } from '../../project/history'
import type { Project } from '../../project/project'

/** The untouched predictions whose every part has at least this confidence. */
export const surePredictions = ({ sentences }: Project, above: number): number[] =>
  sentences.queue('document', ['predicted'], { above })

export function* acceptingUnseen(project: Project, above: number): Generator<Change> {
  for (const before of project.sentences.each(surePredictions(project, above)))
    yield { before, after: { annotation: { ...before.annotation, accepted: true, held: true, unseen: true } } }
}
