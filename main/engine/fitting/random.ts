import { mix } from './hashing'

/** Seeded, so that training and sampling repeat exactly. */
export class Random {
  private state: number

  constructor(seed: number) {
    this.state = mix(seed | 0, 0x2545f491)
  }

  /** In [0, 1). */
  next(): number {
    this.state = (this.state + 0x6d2b79f5) | 0
    return (mix(mix(this.state, 1), 2) >>> 0) / 2 ** 32
  }

  /** Box and Muller's transform. */
  gaussian(): number {
    return Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next())
  }

  /** In place. */
  shuffle<List extends { length: number; [index: number]: unknown }>(list: List): List {
    for (let index = list.length - 1; index > 0; index--) {
      const other = Math.floor(this.next() * (index + 1))
      const kept = list[index]
      list[index] = list[other]
      list[other] = kept
    }
    return list
  }

  /** Drops each of the first `count` features with some chance, and gives how many are left. */
  dropOut(features: Int32Array, count: number, chance: number): number {
    // A plain congruential step is random enough here, and this loop runs for every feature of every example.
    const bar = (chance * 2 ** 15) | 0
    let state = (this.next() * 2 ** 31) | 0
    let kept = 0
    for (let index = 0; index < count; index++) {
      state = (Math.imul(state, 1664525) + 1013904223) | 0
      features[kept] = features[index]
      kept += (bar - 1 - (state >>> 17)) >>> 31
    }
    return kept
  }
}

/** What every trainer is given. `report` takes the share done of its own work, and may throw to cancel. */
export interface Training {
  random: Random
  report(share: number): void
}

/** What the training of a whole model is given. It goes through steps that have names. */
export interface TrainingSteps {
  seed: number
  /** Called often. It may throw to cancel. */
  onProgress(step: string, share: number): void
}

/** The training of a piece of work that runs from one share of the whole to another. */
export function partOf({ random, report }: Training, from: number, to: number): Training {
  return { random, report: (share) => report(from + share * (to - from)) }
}

/** Visits the examples in a new order in each epoch. `remaining` falls from 1 towards 0 over the whole run. */
export function forEachEpoch<Example>(
  examples: readonly Example[],
  epochs: number,
  { random, report }: Training,
  visit: (example: Example, epoch: number, remaining: number) => void,
): void {
  for (let epoch = 0; epoch < epochs; epoch++) {
    random.shuffle([...examples]).forEach((example, index) => {
      const done = (epoch + index / examples.length) / epochs
      if (index % 64 === 0) report(done)
      visit(example, epoch, 1 - done)
    })
  }
}

/**
 * For each example, what a model trained on the other folds makes of it. A fold is a run of consecutive examples, so
 * that a document mostly stays within one.
 */
export function jackknife<Example, Result>(
  examples: readonly Example[],
  folds: number,
  training: Training,
  train: (rest: Example[], training: Training) => (example: Example) => Result,
): Result[] {
  return Array.from({ length: folds }, (_, fold) => {
    const [from, to] = [fold, fold + 1].map((edge) => Math.floor((edge * examples.length) / folds))
    if (from === to) return []
    const rest = examples.length > 1 ? [...examples.slice(0, from), ...examples.slice(to)] : [...examples]
    return examples.slice(from, to).map(train(rest, partOf(training, fold / folds, (fold + 1) / folds)))
  }).flat()
}

/** Gives a function that begins a step by its name. All steps draw from one seeded source. */
export function stepsOf({ seed, onProgress }: TrainingSteps): (step: string) => Training {
  const random = new Random(seed)
  return (step) => {
    onProgress(step, 0)
    return { random, report: (share) => onProgress(step, share) }
  }
}
