/**
 * The lexicon of a latent grammar: P(word | tagₓ) = P(word | tag) · P(x | word, tag) / P(x | tag). The first factor is the
 * unsplit grammar's. The second is a *profile*: a word's own where it was seen with the tag, smoothed towards that of
 * its class of spellings, and otherwise the class's.
 */
import { memoised } from '../../../../common/memo'
import { ClassLexicon } from '../pcfg/lexicon'
import { lexiconForm } from '../pcfg/word-classes'
import { fromCode, toCode } from './blocks'
import { symbolCounts, type StoredSkeleton, type Symbols } from './skeleton'

// Tuned on the English dev set.
/** A word that had a tag at most this often counts as its class during EM, which would otherwise fit it to each tree. */
const RARE = 4
/** A class with fewer rare words under a tag counts as its wider class. */
const SMALLEST_CLASS = 15
/** How many observations a class's profile is worth beside a word's own, and a wider class's beside a narrower's. */
const CLASS_WEIGHT = 1.5
const WIDER_CLASS_WEIGHT = 5
/** The share of each profile that is the tag's own. */
const SMOOTHING = 0.03

interface Row {
  tag: number
  /** The row of its class, or of the wider class. -1 for the widest. */
  wider: number
  isWord: boolean
  count: number
}

export interface StoredProfiles {
  /** The rows' shares, one row after the other. */
  codes: Int8Array<ArrayBuffer>
  /** P(x | tag), for each tag in turn. */
  tagShares: Float32Array<ArrayBuffer>
}

/** A tag that a word may have. */
export interface Reading {
  symbol: number
  weight: number
  row: number
}

/**
 * Numbers the profiles, which are the *rows* of one table: one for each tag with each class of spellings that is common
 * enough, and with each word that had the tag. All grammars over one skeleton share the numbering. A wider class comes
 * before a narrower, and all classes before the words.
 */
export class Profiles {
  private readonly rows: Row[] = []
  /** By word: the row of its first tag, which its others follow. */
  private readonly wordRows = new Map<string, { first: number; end: number }>()
  /** By tag, and then by name. */
  private readonly classRows: Map<string, number>[] = []
  private readonly lexicon: ClassLexicon
  private seenReadings?: Reading[]

  constructor(
    private readonly skeleton: StoredSkeleton,
    private readonly symbols: Symbols,
  ) {
    const counts = symbolCounts(skeleton)
    const kinds = Array.from({ length: symbols.size }, (_, symbol): [string, boolean] => [
      symbols.labelOf(symbol),
      symbols.isTag(symbol),
    ])
    this.lexicon = new ClassLexicon({ symbols: kinds, lexicon: skeleton.lexicon }, counts)

    const { rows, classRows } = this
    const sizes: Map<string, number>[] = []
    for (let tag = symbols.firstTag; tag < symbols.size; tag++) {
      sizes[tag] = new Map()
      classRows[tag] = new Map([['', rows.push({ tag, wider: -1, isWord: false, count: 0 }) - 1]])
    }
    const classes = this.lexicon.classesByWord
    const forEachReading = (visit: (word: number, tag: number, count: number) => void): void =>
      skeleton.lexicon.forEach((entry, word) => entry[1].forEach((reading) => visit(word, reading[0], reading[1])))
    forEachReading((word, tag, count) => {
      if (count <= RARE) classes[word].forEach((name) => sizes[tag].set(name, (sizes[tag].get(name) ?? 0) + count))
    })
    const widers: number[] = []
    forEachReading((word, tag) => {
      let wider = -1
      classes[word].forEach((name) => {
        if (!classRows[tag].has(name) && (sizes[tag].get(name) ?? 0) >= SMALLEST_CLASS)
          classRows[tag].set(name, rows.push({ tag, wider, isWord: false, count: 0 }) - 1)
        wider = classRows[tag].get(name) ?? wider
      })
      widers.push(wider)
    })
    const firstWordRow = rows.length
    forEachReading((word, tag, count) => {
      const entry = skeleton.lexicon[word]
      if (tag === entry[1][0][0])
        this.wordRows.set(entry[0], { first: rows.length, end: rows.length + entry[1].length })
      rows.push({ tag, wider: widers[rows.length - firstWordRow], isWord: true, count })
    })
  }

  rowOf(form: string, tag: number): number {
    const { first = 0, end = 0 } = this.wordRows.get(form) ?? {}
    for (let row = first; row < end; row++) if (this.rows[row].tag === tag) return row
    return this.classRow(this.lexicon.classNames(form), tag)
  }

  /** The row that stands for a word's row during EM: its own, or its class's if the word was rare with that tag. */
  trainedAs(row: number): number {
    return this.rows[row].count > RARE ? row : this.rows[row].wider
  }

  /** By row: the nearest row among an earlier model's, or -1, and how often it saw the word with the tag. */
  translate(earlier: Profiles, origins: readonly (number | undefined)[]): { row: number; count: number }[] {
    const found = this.rows.map(() => ({ row: -1, count: 0 }))
    for (const [form, tags] of this.skeleton.lexicon) {
      for (const [tag] of tags) {
        const row = origins[tag] === undefined ? -1 : earlier.rowOf(form, origins[tag])
        found[this.rowOf(form, tag)] = { row, count: earlier.rows[row]?.count ?? 0 }
      }
    }
    return found
  }

  readonly readings = memoised((word) => this.readingsOf(word))

  private readingsOf(word: string): Reading[] {
    const form = lexiconForm(word)
    return this.lexicon.emissions(word).map(({ symbol, weight }) => ({ symbol, weight, row: this.rowOf(form, symbol) }))
  }

  /** Where each row starts, and then where the last ends. */
  offsets(widths: readonly number[]): Int32Array {
    const offsets = new Int32Array(this.rows.length + 1)
    for (let row = 0; row < this.rows.length; row++) offsets[row + 1] = offsets[row] + widths[this.rows[row].tag]
    return offsets
  }

  /**
   * Smooths and encodes the profiles, from the expected counts of the words' rows as `offsets` lays them out. It
   * overwrites the counts.
   */
  estimate(counts: Float64Array, widths: readonly number[]): StoredProfiles {
    const { rows, symbols } = this
    const offsets = this.offsets(widths)
    const rowIn = (values: Float64Array, row: number): Float64Array => values.subarray(offsets[row], offsets[row + 1])
    const overall = symbols.tags.map((_, index) => new Float64Array(widths[symbols.firstTag + index]).fill(1e-3))
    rows.forEach(({ tag, wider, isWord, count }, row) => {
      if (!isWord) return
      addTo(overall[tag - symbols.firstTag], rowIn(counts, row), 1)
      if (count <= RARE)
        for (let above = wider; above >= 0; above = rows[above].wider)
          addTo(rowIn(counts, above), rowIn(counts, row), 1)
    })
    overall.forEach(normalise)

    const codes = new Int8Array(counts.length)
    rows.forEach(({ tag, wider, isWord }, row) => {
      const [shares, ofTag] = [rowIn(counts, row), overall[tag - symbols.firstTag]]
      addTo(shares, wider < 0 ? ofTag : rowIn(counts, wider), isWord ? CLASS_WEIGHT : WIDER_CLASS_WEIGHT)
      normalise(shares)
      shares.forEach((share, x) => (codes[offsets[row] + x] = toCode((1 - SMOOTHING) * share + SMOOTHING * ofTag[x])))
    })

    // Summed over all words and classes from the rounded shares, so that each subsymbol's words sum to 1.
    const tagShares = overall.map((shares) => shares.map(() => 1e-12))
    const addMass = (tag: number, weight: number, row: number): void =>
      tagShares[tag - symbols.firstTag].forEach(
        (sum, x, sums) => (sums[x] = sum + weight * fromCode(codes[offsets[row] + x])),
      )
    for (const { symbol, weight, row } of (this.seenReadings ??= this.skeleton.lexicon.flatMap(([word]) =>
      this.readingsOf(word),
    )))
      addMass(symbol, weight, row)
    for (const { names, emissions } of this.lexicon.unseenWords())
      for (const { symbol, weight } of emissions) addMass(symbol, weight, this.classRow(names, symbol))
    return { codes, tagShares: Float32Array.from(tagShares.flatMap((shares) => [...shares])) }
  }

  private classRow(names: readonly string[], tag: number): number {
    for (let level = names.length - 1; level > 0; level--) {
      const row = this.classRows[tag].get(names[level])
      if (row !== undefined) return row
    }
    return tag - this.symbols.firstTag
  }
}

function addTo(sums: Float64Array, values: Float64Array, factor: number): void {
  for (let index = 0; index < sums.length; index++) sums[index] += factor * values[index]
}

function normalise(values: Float64Array): void {
  const total = values.reduce((sum, value) => sum + value, 0)
  for (let index = 0; index < values.length; index++) values[index] /= total
}
