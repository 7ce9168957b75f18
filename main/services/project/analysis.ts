/** What the background pass, the command line and exports share in running a model over a project's sentence. */
import { hasTree } from '../../../common/tree-kinds'
import { doubtsOf } from '../../engine/confidence/sentence-scores'
import type { ModelSource } from '../../engine/models/loading'
import type { Project } from '../../project/project'
import type { StoredSentence } from '../../project/sentences'
import type { JobRunner } from '../../workers/jobs'
import type { AnalysisInput, JobStage } from '../../engine/analysis/stages'
import { rulesOf } from './tree-kinds'

/**
 * A sentence needs a prediction if it has no tree and is not held, or if its tree is an untouched prediction and the
 * model has learnt more since it was made.
 */
export function needsPrediction({ annotation, status, generation }: StoredSentence, project: Project): boolean {
  return (
    (!hasTree(annotation) && !annotation.held) ||
    (status === 'predicted' && generation > 0 && generation < project.property('generation'))
  )
}

export function analysisInput(
  project: Project,
  { id, words, annotation }: StoredSentence,
  predict: boolean,
  until: AnalysisInput['until'],
): AnalysisInput {
  return {
    words,
    annotation,
    predict,
    until,
    corrections: project.history.corrections(id),
    functionTags: project.property('functionTags'),
  }
}

/** A longer sentence would hold a worker for many seconds, so it waits until somebody opens it. */
export const LONGEST_IN_BACKGROUND = 100

/** Stores the tree or the doubts that a stage brings, and gives the sentence as it is then. */
export function storeStage(
  project: Project,
  sentence: StoredSentence,
  stage: JobStage,
  generation: number,
): StoredSentence {
  if (stage.stage === 'tree')
    return project.history.recordPrediction(
      sentence,
      rulesOf(project).withPrediction(sentence.annotation, stage.prediction),
    )
  if (stage.stage !== 'posteriors') return sentence
  const doubts = doubtsOf(stage.confidences, stage.entropy)
  if (doubts.doubt !== sentence.doubt || generation !== sentence.generation)
    project.sentences.setScore(sentence, generation, doubts, null)
  return { ...sentence, doubt: doubts.doubt, problem: null, generation }
}

/** The sentence with the model's tree if it is to have one, and its confidences if they are asked for. Nothing is stored. */
export async function analysed(
  project: Project,
  sentence: StoredSentence,
  {
    runner,
    model,
    predict,
    until,
  }: { runner: JobRunner; model: ModelSource; predict: boolean; until: 'tree' | 'posteriors' },
): Promise<{ sentence: StoredSentence; confidences: number[] }> {
  const result = { sentence, confidences: [] as number[] }
  const onStage = (stage: JobStage): void => {
    if (stage.stage === 'tree')
      result.sentence = {
        ...sentence,
        annotation: rulesOf(project).withPrediction(sentence.annotation, stage.prediction),
      }
    if (stage.stage === 'posteriors') result.confidences = stage.confidences
  }
  await runner.run({ name: 'analyse', model, input: analysisInput(project, sentence, predict, until) }, { onStage })
  return result
}
