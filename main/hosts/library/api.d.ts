/** Treesure's engine as a library. Results have the fields of `treesure parse --output json`. */

export type Method =
  'posterior' | 'nbest' | 'wkb' | 'delta' | 'kdfix' | 'kdfix-delta' | 'confusion' | 'calibrated' | 'calibrated-label'
export type Confidence = Partial<Record<Method, number>>

/** Words count from 0, and the end is excluded. */
export interface Span {
  label: string
  start: number
  end: number
  isTag?: boolean
}

/** Words count from 1, and the root is 0. */
export interface Arc {
  word: number
  head: number
  deprel?: string
}

export interface ParseOptions<Part> {
  require?: Part[]
  forbid?: Part[]
  /** By default the model's first method. */
  confidence?: Method[]
  nBest?: number
}

export interface ConstituencyParse {
  tokens: string[]
  tree: string
  logProb?: number | null
  logSentenceProb?: number | null
  constituents: (Span & { suffix?: string; confidence?: Confidence })[]
  nBest?: { tree: string; score: number }[]
  /** Why the model had to go beyond its grammar, if it did. */
  backoff?: string
}

export interface DependencyParse {
  words: {
    id: number
    form: string
    lemma: string
    upos: string
    xpos: string
    feats: string
    head: number | null
    deprel: string
    confidence?: Confidence
  }[]
  nBest?: { heads: number[]; score: number }[]
}

export interface Parser<Part, Parse> {
  readonly methods: readonly Method[]
  /** Cuts text into sentences of words. */
  tokenize(text: string): string[][]
  /** Throws an error that says why, if there is no tree. */
  parse(words: readonly string[], options?: ParseOptions<Part>): Parse
}

/** For any model. The neural ones need it, as they wait for their encoder, which runs in a process of its own. */
export interface AsyncParser<Part, Parse> extends Omit<Parser<Part, Parse>, 'parse'> {
  /** Rejects with an error that says why, if there is no tree. */
  parse(words: readonly string[], options?: ParseOptions<Part>): Promise<Parse>
}

/** Takes a built-in model's name, or the path of a model or a grammar. The default is `english-constituency`. */
export function constituencyParser(model?: string): Parser<Span, ConstituencyParse>

/** The default is `english-dependency`. */
export function dependencyParser(model?: string): Parser<Arc, DependencyParse>

/** The default is `english-neural-constituency`. */
export function asyncConstituencyParser(model?: string): AsyncParser<Span, ConstituencyParse>

/**
 * The default is `english-neural-dependency`. `language` is a code such as `fr`, for `multilingual-dependency`. Without
 * it, that model tells the language of each text and of each sentence by itself.
 */
export function asyncDependencyParser(
  model?: string,
  options?: { language?: string },
): AsyncParser<Arc, DependencyParse>
