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

/** So many at even steps, in their order. Of a list with one too many, it leaves out the last. */
export function spreadOver<Item>(items: readonly Item[], most: number): Item[] {
  const count = Math.min(most, items.length)
  return Array.from({ length: count }, (_, at) => items[Math.floor((at * items.length) / count)])
}

/**
 * `fresh` has the trees that the project's own model has not learnt, oldest first. Those that the adaptation in use has
 * learnt would flatter it, so they are never held out.
 */
export function heldOutOf<Tree>(fresh: readonly Tree[], isAdaptedTo: (tree: Tree) => boolean = () => false): Tree[] {
  const unlearnt = fresh.filter((tree) => !isAdaptedTo(tree))
  return spreadOver(unlearnt, Math.min(HELD_OUT.most, Math.floor(fresh.length / HELD_OUT.every)))
}
