import { BLANK, type TaggedWord } from '../../../common/dependency/tree'
import { memoised } from '../../../common/memo'
import { hashText } from '../fitting/hashing'
import { featureForm, wordShape } from '../text/shapes'

/**
 * What feature templates can ask about a word. `tag` is UPOS with XPOS, `morph` is that with all of FEATS, and `role`
 * is UPOS with the few features that decide most about attachment.
 */
export const WORD_FIELDS = ['word', 'upos', 'tag', 'role', 'lemma', 'morph', 'suffix', 'shape'] as const
export type WordField = (typeof WORD_FIELDS)[number]
export const FIELD = Object.fromEntries(WORD_FIELDS.map((name, index) => [name, index])) as Record<WordField, number>

const ROLE_FEATURE = /^(Case|VerbForm|PronType|Poss|Number\[psor\])=/
/** Words of these classes mark the phrase that they hang on. */
const MARKER_TAGS = ['ADP', 'SCONJ', 'CCONJ', 'CONJ', 'PART']

const ofForm = memoised((form) => {
  const word = featureForm(form)
  // One Chinese character says as much as three letters.
  const isIdeographic = word >= '\u3400'
  const [stem, suffix] = [word.slice(0, isIdeographic ? 1 : 5), word.slice(isIdeographic ? -1 : -3)]
  return { word: hashText(word), stem: hashText(stem), suffix: hashText(suffix), shape: hashText(wordShape(form)) }
})

const ofTags = memoised((upos) =>
  memoised((xpos) =>
    memoised((feats) => {
      const features = feats === BLANK ? [] : feats.split('|')
      return {
        upos: hashText(upos),
        tag: hashText(`${upos} ${xpos}`),
        role: hashText(`${upos} ${features.filter((feature) => ROLE_FEATURE.test(feature)).join()}`),
        morph: hashText(`${upos} ${xpos} ${feats}`),
        features: Int32Array.from(features.flatMap((feature) => [hashText(feature.split('=')[0]), hashText(feature)])),
        isMarker: MARKER_TAGS.includes(upos),
        isFunctionWord: [...MARKER_TAGS, 'AUX', 'PUNCT'].includes(upos),
        isNominal: ['NOUN', 'PROPN', 'PRON'].includes(upos),
      }
    }),
  ),
)
const NO_FEATURES = new Int32Array(0)

/** A tagged sentence as hashes. Position 0 is the root, and any position outside the sentence is "nothing". */
export class WordAtoms {
  readonly length: number
  /** By position: pairs of a feature's name and of the whole feature. */
  readonly features: Int32Array[] = [NO_FEATURES]
  readonly isMarker = [false]
  readonly isFunctionWord = [false]
  readonly isNominal = [false]
  readonly isVerb = [false]
  readonly isPunctuation = [false]
  private readonly values: Int32Array

  constructor(words: readonly TaggedWord[]) {
    this.length = words.length
    const values = (this.values = new Int32Array((words.length + 1) * WORD_FIELDS.length).fill(1))
    let at = WORD_FIELDS.length
    for (const { form, lemma, upos, xpos, feats } of words) {
      const spelling = ofForm(form)
      const tags = ofTags(upos)(xpos)(feats)
      // In the order of `WORD_FIELDS`.
      values[at++] = spelling.word
      values[at++] = tags.upos
      values[at++] = tags.tag
      values[at++] = tags.role
      values[at++] = lemma === BLANK ? spelling.stem : ofForm(lemma).word
      values[at++] = tags.morph
      values[at++] = spelling.suffix
      values[at++] = spelling.shape
      this.features.push(tags.features)
      this.isMarker.push(tags.isMarker)
      this.isFunctionWord.push(tags.isFunctionWord)
      this.isNominal.push(tags.isNominal)
      this.isVerb.push(upos === 'VERB' || upos === 'AUX')
      this.isPunctuation.push(upos === 'PUNCT')
    }
  }

  get(position: number, field: number): number {
    return position >= 0 && position <= this.length ? this.values[position * WORD_FIELDS.length + field] : 0
  }

  /** A hash of the features that two words both have, and of whether they agree in each. */
  agreement(first: number, second: number): number {
    if (first < 1 || second < 1) return 0
    const ours = this.features[first]
    const theirs = this.features[second]
    let hash = 0
    for (let a = 0; a < ours.length; a += 2) {
      for (let b = 0; b < theirs.length; b += 2)
        if (ours[a] === theirs[b]) hash ^= ours[a + 1] === theirs[b + 1] ? ours[a] : ours[a] >> 1
    }
    return hash
  }

  /** Writes a word's first `count` fields into a template's values, and gives the place after them. */
  copy(position: number, count: number, into: Int32Array, at: number): number {
    const isInside = position >= 0 && position <= this.length
    for (let field = 0; field < count; field++)
      into[at + field] = isInside ? this.values[position * WORD_FIELDS.length + field] : 0
    return at + count
  }
}

/** The atom names that `copy` fills for these words. */
export function atomNames(words: string, count: number): string[] {
  return words.split(' ').flatMap((word) => WORD_FIELDS.slice(0, count).map((field) => `${word}.${field}`))
}

export const DISTANCE_CLASSES = 9

/** 1 to 5 stand for themselves, and longer distances share 6, 7 and 8. */
export function distanceClass(distance: number): number {
  return distance <= 5 ? distance : distance <= 8 ? 6 : distance <= 14 ? 7 : 8
}

/** By position, from 0: the dependents from left to right. Words without a head are nobody's. */
export function childrenOf(heads: readonly (number | null)[]): number[][] {
  const children: number[][] = Array.from({ length: heads.length + 1 }, () => [])
  heads.forEach((head, index) => head !== null && children[head].push(index + 1))
  return children
}

/** A hash of which parts of speech are among some words, whatever their order and number. */
export function uposSet(atoms: WordAtoms, positions: readonly number[]): number {
  return positions.reduce((set, position) => set | uposBit(atoms, position), 0)
}

export function uposBit(atoms: WordAtoms, position: number): number {
  const upos = atoms.get(position, FIELD.upos)
  return 1 << (UNIVERSAL_TAGS.get(upos) ?? 17 + ((upos >>> 0) % 14))
}

const UNIVERSAL_TAGS = new Map(
  'ADJ ADP ADV AUX CCONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X'
    .split(' ')
    .map((upos, bit) => [hashText(upos), bit]),
)
