/** Finds on dev what a model stores about its confidences: K and s, the calibration, and the flagging thresholds. */
import { UNTUNED, type Tuning, type MethodSettings } from '../fitting/tuned'
import { calibrate, fitCalibrator, type Calibrator, type Observation } from '../fitting/calibration'
import type { DistributionMethod } from '../confidence/methods'
import type { Random } from '../fitting/random'
import { Ranking } from './error-detection'
import { isWhollyRight, type MarkedPart, type Trial } from './trial'

export const TUNING_STEP = 'Confidence settings'
const LIST_LENGTHS = [5, 10, 20, 40]
const MOST_STEPS = 8
/** With fewer errors than this to go by, the untuned value stays. */
const FEWEST_ERRORS = 25

export interface TuningPlan {
  /** The dev sentences in a random order. Each call makes a new trial, so that no chart outlives its use. */
  trials: (() => Trial)[]
  /** More for calibration alone. */
  extraTrials?: (() => Trial)[]
  /** How many words each stage may use. */
  words: { settings: number; calibration: number; steps: number }
  /** The values of s to try. Empty for a model without a distribution. */
  deviations: number[]
  /** What the workbench shows. */
  shown: 'calibrated' | 'calibrated-label'
  report(share: number): void
}

export function shuffledUpTo<Sentence extends { words: unknown[] }>(
  sentences: readonly Sentence[],
  longest: number,
  random: Random,
): Sentence[] {
  return random.shuffle(sentences.filter(({ words }) => words.length > 0 && words.length <= longest))
}

function* upTo(trials: TuningPlan['trials'], words: number, report: (share: number) => void): Generator<Trial> {
  let used = 0
  for (const make of trials) {
    const trial = make()
    if ((used += trial.length) > words) return
    report(used / words)
    yield trial
  }
}

export function tune(plan: TuningPlan): Tuning {
  const stage =
    (from: number, to: number) =>
    (share: number): void =>
      plan.report(from + share * (to - from))
  const settled = { ...UNTUNED, settings: tuneSettings(plan, stage(0, 0.25)) }
  const calibratedTuning = { ...settled, ...calibrateOn(plan, settled, stage(0.25, 0.75)) }
  return { ...calibratedTuning, thresholds: stepThresholds(plan, calibratedTuning, stage(0.75, 1)) }
}

/** By average precision in finding the wrong parts, as Mejer and Crammer do. */
function tuneSettings(
  { trials, words, deviations }: TuningPlan,
  report: (share: number) => void,
): Partial<MethodSettings> {
  if (deviations.length === 0) return {}
  const grid = (
    method: DistributionMethod,
    setting: keyof MethodSettings,
    values: number[],
  ): { method: DistributionMethod; setting: keyof MethodSettings; value: number; confidences: number[] }[] =>
    values.map((value) => ({ method, setting, value, confidences: [] }))
  const grids = [
    grid('wkb', 'wkbTrees', LIST_LENGTHS),
    grid('nbest', 'nBestTrees', LIST_LENGTHS),
    grid('kdfix', 'deviation', deviations),
  ]
  const isWrong: boolean[] = []
  for (const trial of upTo(trials, words.settings, report)) {
    const attempt = trial.first()
    isWrong.push(...attempt.parts.map(({ isRight }) => !isRight))
    for (const { method, setting, value, confidences } of grids.flat())
      confidences.push(...attempt.assess(UNTUNED, { [setting]: value }).confidences(method))
  }
  if (isWrong.filter(Boolean).length < FEWEST_ERRORS) return {}
  return Object.fromEntries(
    grids.map((candidates) => {
      const precisions = candidates.map(({ confidences }) => new Ranking(confidences, isWrong).averagePrecision())
      const { setting, value } = candidates[precisions.indexOf(Math.max(...precisions))]
      return [setting, value]
    }),
  )
}

function calibrateOn(
  { trials, extraTrials = [], words, shown }: TuningPlan,
  tuning: Tuning,
  report: (share: number) => void,
): Pick<Tuning, 'calibrators' | 'thresholds'> {
  const observations: Observation[] = []
  const parts: MarkedPart[] = []
  for (const sample of [
    upTo(trials, words.calibration, report),
    upTo(extraTrials, words.calibration / 3, () => report(1)),
  ]) {
    for (const trial of sample) {
      observations.push(...trial.first().assess(tuning).observations())
      parts.push(...trial.first().parts)
    }
  }
  if (parts.filter(({ isRight }) => !isRight).length < FEWEST_ERRORS) return UNTUNED
  const calibrators: Tuning['calibrators'] = {
    calibrated: fitCalibrator(
      observations,
      parts.map(({ isRight }) => isRight),
    ),
  }
  if (shown === 'calibrated-label') calibrators[shown] = fitCalibrator(observations, parts.map(isWhollyRight))
  const chances = calibrate(calibrators[shown] as Calibrator, observations)
  return { calibrators, thresholds: [thresholdFor(chances, parts) ?? UNTUNED.thresholds[0]] }
}

/** One for each number of corrections, from a simulated annotator (Sánchez-Sáez et al., section 4.2). */
function stepThresholds(
  { trials, words, shown }: TuningPlan,
  tuning: Tuning,
  report: (share: number) => void,
): number[] {
  if (!tuning.calibrators[shown]) return tuning.thresholds
  const steps = Array.from({ length: MOST_STEPS + 1 }, () => ({ chances: [] as number[], parts: [] as MarkedPart[] }))
  for (const trial of upTo(trials, words.steps, report)) {
    let step = 0
    for (const attempt of trial.inOrder()) {
      if (step > 0) {
        steps[step].chances.push(...attempt.assess(tuning).confidences(shown))
        steps[step].parts.push(...attempt.parts)
      }
      if (++step > MOST_STEPS) break
    }
  }
  const thresholds = [...tuning.thresholds]
  for (const { chances, parts } of steps.slice(1))
    thresholds.push(thresholdFor(chances, parts) ?? thresholds[thresholds.length - 1])
  return thresholds
}

/** The one with the least confidence error rate. */
function thresholdFor(chances: number[], parts: MarkedPart[]): number | null {
  const ranking = new Ranking(
    chances,
    parts.map((part) => !isWhollyRight(part)),
  )
  return ranking.errors < FEWEST_ERRORS ? null : Number(ranking.thresholdByErrorRate().toFixed(3)) || null
}
