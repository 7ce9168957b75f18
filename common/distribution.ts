export interface Scored<Tree> {
  tree: Tree
  /** The log of the tree's weight: for a grammar, its joint probability with the words. Constraints never rescale it. */
  score: number
}

export interface Weighted<Part> {
  part: Part
  probability: number
}

/**
 * A parsed sentence: the trees that satisfy the constraints it was parsed under, with their probabilities.
 * A part is a piece that trees can share, such as a labelled span. Answers are computed when first asked for.
 * A model that cannot answer one of the nullable questions sets it to null, so that callers must handle that.
 */
export interface Distribution<Tree, Part> {
  /** Why the model had to go beyond its grammar to give a tree, or null if it did not. */
  readonly backoff: string | null
  readonly has: (tree: Tree, part: Part) => boolean
  best(): Scored<Tree>
  /** Distinct trees, best first. Fewer than k if there are no more. */
  readonly kBest: ((k: number) => Scored<Tree>[]) | null
  readonly marginals: (() => Marginals<Part>) | null
  /** The best score among the trees that have a part, and among those that lack it. -Infinity where there is none. */
  readonly margins: (() => Margins<Part>) | null
  /** The best tree under each of some draws of normal noise on the model's weights. */
  readonly perturbed: ((draws: number, deviation: number, seed: number) => Tree[]) | null
  /** The best tree that lacks the part, or null if every tree has it. */
  readonly bestWithout: ((part: Part) => Scored<Tree> | null) | null
}

export interface Margins<Part> {
  scoreWith(part: Part): number
  scoreWithout(part: Part): number
  /** The tree with the highest score, from a model whose `best` may pass it over for breaking a rule. */
  highest?: { score: number; has(part: Part): boolean }
}

export interface Marginals<Part> {
  /** The log of the summed weight of all trees that satisfy the constraints. */
  readonly logTotal: number
  /** The share of that total held by trees that contain the part. */
  of(part: Part): number
  above(minimum: number): Weighted<Part>[]
  /** Of the distribution over trees, in nats, where the model can work it out. */
  entropy?(): number
}

/** Called now and then by long computations; it throws `Cancelled` to stop them. */
export type Checkpoint = () => void
