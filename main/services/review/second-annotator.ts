import type { Content } from '../../../common/content'
import { differences } from '../../../common/differences'
import { UserError } from '../../../common/errors'
import type { Agreement, Finding } from '../../../common/queue'
import { agreementOf, alignSentences } from '../../evaluation/agreement'
import type { Project } from '../../project/project'

/** Matches the second annotator's sentences with the project's by their words, and stores them beside those. */
export function addSecondAnnotator(project: Project, name: string, theirs: Content[]): void {
  const pairs = [...alignSentences(project.sentences.each(), theirs)]
  if (pairs.length === 0) throw new UserError(`${name}: none of its sentences has the words of one of the project’s`)
  project.setOpinions(
    { name, sentences: theirs.length },
    pairs.map(([{ id }, { text, words, annotation }]) => [id, { text, words, annotation, source: null }]),
  )
}

/** Compares the trees as they stand now, so agreement rises as differences are settled. */
export function compareAnnotators(project: Project): { agreement: Agreement; findings: Finding[] } {
  const findings: Finding[] = []
  function* pairs(): Generator<[Content, Content]> {
    for (const ours of project.sentences.each()) {
      const theirs = project.opinionOf(ours.id)
      if (theirs?.words.join('\n') !== ours.words.join('\n')) continue
      const [first, ...others] = differences(ours.words, ours.annotation, theirs.annotation)
      const more = others.length > 0 ? `, and ${others.length} more` : ''
      if (first)
        findings.push({ position: ours.position, revision: ours.revision, part: first.ours, note: first.title + more })
      yield [ours, theirs]
    }
  }
  return {
    agreement: agreementOf(pairs(), project.sentences.size, project.property('second')?.sentences ?? 0),
    findings,
  }
}
