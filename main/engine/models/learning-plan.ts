/** What a project's next round of learning does. The simulated annotator's model goes by the same plan. */

/**
 * `adapt` moves the model in use a little, from the latest trees. The other two train a model of the project's own on all
 * of them: `further` from the chosen model's heads, and `anew` without that model.
 */
export type Way = 'adapt' | 'further' | 'anew'

/** The model that was chosen. */
export interface Pupil {
  isEmpty: boolean
  mayTrainFurther: boolean
  fits: boolean
  /** It has many languages and conventions, so a model of the project's alone soon does better. */
  isGeneral: boolean
}

/** Without a model, suggestions begin with so many trees. */
export const FEWEST_TREES = 3
/** Beside a chosen model, one of the project's own needs so many. */
export const FEWEST_TREES_FOR_OWN = 20
/** A project's own model is trained again when its trees have grown by this factor, and adapted in between. */
const REGROWTH = 1.4
const HELD_OUT = { every: 5, most: 60 }

export function wayFor({ isEmpty, mayTrainFurther, fits, isGeneral }: Pupil, trees: number, imported: number): Way {
  if (isEmpty) return 'anew'
  if (trees < FEWEST_TREES_FOR_OWN) return 'adapt'
  if (mayTrainFurther && (isGeneral || (fits && imported >= FEWEST_TREES_FOR_OWN))) return 'further'
  return fits ? 'adapt' : 'anew'
}

/** `trainedWords` is null before the first training. */
export const isDueForTraining = (words: number, trainedWords: number | null): boolean =>
  trainedWords === null || words >= REGROWTH * trainedWords || words <= trainedWords / REGROWTH

/** Of the trees that the project's own model has not learnt, oldest first. A tree stays held out as later ones come. */
export const heldOutOf = <Tree>(fresh: readonly Tree[]): Tree[] =>
  fresh.filter((_, at) => at % HELD_OUT.every === HELD_OUT.every - 1).slice(-HELD_OUT.most)

export const wordsIn = (trees: readonly { words: readonly unknown[] }[]): number =>
  trees.reduce((sum, { words }) => sum + words.length, 0)
