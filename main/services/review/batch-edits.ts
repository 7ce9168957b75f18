/** Changes to many sentences, each of which the history takes as one step. */
import { UserError } from '../../../common/errors'
import type { Finding } from '../../../common/queue'
import type { Change } from '../../project/history'
import type { Project } from '../../project/project'
import { checkedCommand, rulesOf } from '../project/tree-kinds'

/** The untouched predictions whose every part has at least this confidence. */
export const surePredictions = ({ sentences }: Project, above: number): number[] =>
  sentences.queue('document', ['predicted'], { above })

export function* acceptingUnseen(project: Project, above: number): Generator<Change> {
  for (const before of project.sentences.each(surePredictions(project, above)))
    yield { before, after: { annotation: { ...before.annotation, accepted: true, held: true, unseen: true } } }
}

/** The findings must be in order of position. An accepted sentence stays accepted. */
export function* applyingFixes(project: Project, findings: readonly Finding[]): Generator<Change> {
  const rules = rulesOf(project)
  for (let from = 0; from < findings.length;) {
    const before = project.sentences.at(findings[from].position)
    if (before.revision !== findings[from].revision)
      throw new UserError(`Sentence ${before.position + 1} has changed since the preview. Nothing was replaced.`)
    let { annotation } = before
    for (; findings[from]?.position === before.position; from++) {
      const { fix } = findings[from]
      if (fix)
        annotation = rules.run(annotation, checkedCommand(rules.commandSchema, fix.command), before.words).annotation
    }
    yield { before, after: { annotation: { ...annotation, accepted: before.annotation.accepted } } }
  }
}
