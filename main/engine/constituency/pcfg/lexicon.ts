/** P(word | tag) from a treebank's counts. */
import { isEnglish } from '../../text/english'
import { regularKinOf } from '../../text/english-forms'
import type { Emission } from '../chart/chart-grammar'
import type { PcfgCounts } from './counts'
import { classesOf, lexiconForm } from './word-classes'

export type Lexicon = (word: string) => Emission[]

/** Sánchez-Sáez et al. give "a very small probability", the same under every tag. */
const UNIFORM_FLOOR = 1e-7

// Tuned on the English dev set.
/** Words seen at most this often stand in for unseen ones. */
const RARE = 8
/** Words seen more often than this take only the tags that they were seen with. */
const SMOOTHED_UP_TO = 100
/** How many observations a word's class is worth beside the word's own, and a wider class beside a narrower. */
const CLASS_WEIGHT = 0.8
const WIDER_CLASS_WEIGHT = 10
/** A class gives no tag a smaller share than this, which keeps the chart sparse. */
const SMALLEST_SHARE = 0.005
/** How many observations the plain tag is worth for each word type of an annotated tag. */
const PLAIN_TAG_WEIGHT = 3

/** Relative frequencies, and the same floor under every tag for an unseen word. */
export function floorLexicon(counts: PcfgCounts, totals: Float64Array): Lexicon {
  const words = new Map(counts.lexicon)
  const floor = counts.symbols.flatMap(([, isTag], symbol) => (isTag ? [{ symbol, weight: UNIFORM_FLOOR }] : []))
  return (word) =>
    words.get(lexiconForm(word))?.map(([symbol, count]) => ({ symbol, weight: count / totals[symbol] })) ?? floor
}

interface WordClass {
  /** Its own name comes last, after its wider classes'. */
  names: string[]
  /** Rare words in the class, each shared out among its tags. */
  counts: Float64Array
  /** How often an unseen word has this as its narrowest class, estimated from the words seen once. */
  unseen: number
  shares: Float64Array
}

/**
 * A rare word's counts are shared out by P(tag | word) = (c(tag, word) + κ P(tag | class)) / (c(word) + κ), and each
 * class stands for its unseen words as one more word. Dividing by each tag's total makes a proper distribution.
 * A tag that is annotated with its parent mixes its own frequencies with its plain tag's, by Witten and Bell's weights.
 */
export class ClassLexicon {
  /** In the order of the counts' lexicon. */
  readonly classesByWord: string[][]
  private readonly words: Map<string, [symbol: number, count: number][]>
  private readonly isEnglish: boolean
  /** Tags are numbered by their visible label here. */
  private readonly tagOfSymbol: number[] = []
  private readonly variants: number[][] = []
  private readonly classes = new Map<string, WordClass>()
  private readonly tagTotals: Float64Array
  private readonly wordTypes: Float64Array

  constructor(
    counts: Pick<PcfgCounts, 'symbols' | 'lexicon'>,
    private readonly symbolTotals: Float64Array,
  ) {
    this.words = new Map(counts.lexicon)
    this.isEnglish = isEnglish((word) => this.words.has(word))
    const tagNumbers = new Map<string | null, number>()
    counts.symbols.forEach(([label, isTag], symbol) => {
      if (!isTag) return
      const tag = tagNumbers.get(label) ?? this.variants.push([]) - 1
      tagNumbers.set(label, tag)
      this.variants[tag].push(symbol)
      this.tagOfSymbol[symbol] = tag
    })
    this.wordTypes = new Float64Array(counts.symbols.length)
    counts.lexicon.forEach((entry) => entry[1].forEach((own) => this.wordTypes[own[0]]++))

    this.classesByWord = counts.lexicon.map((entry) => this.classNames(entry[0]))
    const entries = counts.lexicon.map((entry, word) => ({
      tags: entry[1],
      count: sumOfCounts(entry[1]),
      names: this.classesByWord[word],
    }))
    const rare = entries.filter(({ count }) => count <= RARE)
    this.estimateClasses(rare.length > 0 ? rare : entries)
    this.tagTotals = new Float64Array(this.variants.length)
    for (const { tags, names } of entries) this.addSmoothedCounts(this.tagTotals, tags, names)
    for (const { shares, unseen } of this.classes.values()) addScaled(this.tagTotals, shares, unseen)
  }

  emissions(word: string): Emission[] {
    const form = lexiconForm(word)
    const seen = this.words.get(form)
    const names = this.classNames(form)
    const counts = new Float64Array(this.variants.length)
    if (seen) this.addSmoothedCounts(counts, seen, names)
    else addScaled(counts, this.narrowestClass(names).shares, this.narrowestClass(names).unseen)

    const own = new Map(seen)
    return this.variants.flatMap((symbols, tag) => {
      if (counts[tag] === 0) return []
      const plain = counts[tag] / this.tagTotals[tag]
      if (symbols.length === 1) return [{ symbol: symbols[0], weight: plain }]
      return symbols.map((symbol) => {
        const novelty = this.wordTypes[symbol] * PLAIN_TAG_WEIGHT
        return { symbol, weight: ((own.get(symbol) ?? 0) + novelty * plain) / (this.symbolTotals[symbol] + novelty) }
      })
    })
  }

  /**
   * For each class, the probability under each tag of all its unseen words together. Tags must have no annotated
   * variants.
   */
  unseenWords(): { names: string[]; emissions: Emission[] }[] {
    return [...this.classes.values()].map(({ names, shares, unseen }) => ({
      names,
      emissions: this.variants.flatMap(([symbol], tag) =>
        shares[tag] > 0 ? [{ symbol, weight: (shares[tag] * unseen) / this.tagTotals[tag] }] : [],
      ),
    }))
  }

  /** The names of a word's classes, from the widest to the narrowest. An unseen irregular form has a regular one's. */
  classNames(word: string): string[] {
    const lowerCase = word.toLowerCase()
    const tags = lowerCase === word ? undefined : this.words.get(lowerCase)
    const commonest = tags?.reduce((best, entry) => (entry[1] > best[1] ? entry : best))
    const spelling = (this.isEnglish && !this.words.has(word) && regularKinOf(word)) || word
    return classesOf(spelling, commonest && this.tagOfSymbol[commonest[0]])
  }

  private estimateClasses(rare: { tags: [number, number][]; count: number; names: string[] }[]): void {
    const widerOf = new Map<WordClass, WordClass | undefined>()
    const vector = (): Float64Array => new Float64Array(this.variants.length)
    for (const { tags, count, names } of rare) {
      let wider: WordClass | undefined
      for (let level = 0; level < names.length; level++) {
        const known = this.classes.get(names[level])
        const wordClass = known ?? {
          names: names.slice(0, level + 1),
          counts: vector(),
          unseen: 0.1,
          shares: vector(),
        }
        if (!known) this.classes.set(names[level], wordClass)
        widerOf.set(wordClass, wider)
        for (let at = 0; at < tags.length; at++) wordClass.counts[this.tagOfSymbol[tags[at][0]]] += tags[at][1] / count
        wider = wordClass
      }
      if (wider && count === 1) wider.unseen++
    }
    // A class was entered after its wider class, whose shares are therefore ready.
    for (const [{ counts, shares }, wider] of widerOf) {
      shares.set(counts)
      if (wider) addScaled(shares, wider.shares, WIDER_CLASS_WEIGHT)
      const cut = Math.min(
        sum(shares) * SMALLEST_SHARE,
        shares.reduce((a, b) => Math.max(a, b)),
      )
      for (let tag = 0; tag < shares.length; tag++) if (shares[tag] < cut) shares[tag] = 0
      const total = sum(shares)
      for (let tag = 0; tag < shares.length; tag++) shares[tag] /= total
    }
  }

  private narrowestClass(names: string[]): WordClass {
    return this.classes.get(names.findLast((name) => this.classes.has(name)) ?? '')!
  }

  private addSmoothedCounts(into: Float64Array, tags: [number, number][], names: string[]): void {
    const count = sumOfCounts(tags)
    const kept = count > SMOOTHED_UP_TO ? 1 : count / (count + CLASS_WEIGHT)
    for (const [symbol, tagCount] of tags) into[this.tagOfSymbol[symbol]] += kept * tagCount
    if (kept < 1) addScaled(into, this.narrowestClass(names).shares, (1 - kept) * count)
  }
}

const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0)
const sumOfCounts = (tags: [number, number][]): number => tags.reduce((total, entry) => total + entry[1], 0)

function addScaled(into: Float64Array, values: Float64Array, factor: number): void {
  for (let index = 0; index < into.length; index++) into[index] += factor * values[index]
}
