/** How much work each part of training gets. */
export interface Schedule {
  tagger: JackknifeSchedule
  guides: JackknifeSchedule
  arcEpochs: number
  transitionEpochs: number
  /** How many dev words each stage of tuning may use. */
  tuningWords: { settings: number; calibration: number; steps: number }
}

/** The final model's epochs, and those of the models that each leave one fold out. */
interface JackknifeSchedule {
  epochs: number
  folds: number
  foldEpochs: number
}

/** On the small dev sets, twice this work gains about 0.2 LAS, and someone is waiting for it. */
const QUICK: Schedule = {
  tagger: { epochs: 4, folds: 3, foldEpochs: 2 },
  guides: { epochs: 4, folds: 3, foldEpochs: 2 },
  arcEpochs: 3,
  transitionEpochs: 10,
  tuningWords: { settings: 1200, calibration: 4000, steps: 600 },
}

const THOROUGH: Schedule = {
  tagger: { epochs: 6, folds: 4, foldEpochs: 2 },
  guides: { epochs: 8, folds: 4, foldEpochs: 3 },
  arcEpochs: 4,
  transitionEpochs: 14,
  tuningWords: { settings: 5000, calibration: 20_000, steps: 5000 },
}

const LARGEST_QUICK = 35_000

export function scheduleFor(trainingWords: number): Schedule {
  return trainingWords <= LARGEST_QUICK ? QUICK : THOROUGH
}
