/**
 * Features of one arc. They may look at the whole sentence and at two guide trees from the transition parser, but at
 * no other arc of the tree being built. So scores stay arc-factored, and constraints and marginals stay exact.
 */
import { ROOT } from '../../../../common/dependency/tree'
import { Templates } from '../../fitting/templates'
import { mix } from '../../fitting/hashing'
import {
  atomNames,
  childrenOf,
  distanceClass,
  FIELD,
  uposBit,
  uposSet,
  WORD_FIELDS,
  type WordAtoms,
} from '../word-atoms'

/**
 * Feature templates, separated by commas. Each joins atoms of the head, before the bar, with atoms of the dependent,
 * after it. Three atoms come from the first guide tree: `marker` is a word's preposition or conjunction, `children` the
 * UPOS tags of its left dependents, and `above` the UPOS of its head.
 */
const PAIRS = `
  word upos |, lemma |, tag |, morph |, | word upos, | lemma, | tag, | morph,
  word | word, lemma | lemma, word | upos, upos | word, lemma | role, role | lemma, word tag | tag, tag | word tag,
  upos | upos, tag | tag, role | role, morph | morph, morph | upos, upos | morph, suffix | upos, upos | suffix, shape upos | shape upos,
  upos next.upos | prev.upos upos, prev.upos upos | prev.upos upos, upos next.upos | upos next.upos, prev.upos upos | upos next.upos,
  tag next.tag | tag, prev.tag tag | tag, tag | prev.tag tag, tag | tag next.tag,
  upos | prev.word upos, upos | upos next.word, prev.word upos | upos, upos next.word | upos,
  lemma | marker upos, tag | marker tag, upos | marker lemma, marker upos | marker upos,
  upos children | upos, upos | upos children, upos children | upos children, upos above | marker upos`
  .split(',')
  .map((pair) => pair.split('|'))

const SIDE_ATOMS = [...WORD_FIELDS, ...atomNames('prev next', 3), 'marker', 'children', 'above']
const [headSide, wordSide] = ['head', 'word'].map(
  (salt, side) => new Templates(SIDE_ATOMS, PAIRS.map((pair) => pair[side]).join(), salt),
)

const MOST_LISTED = 8
export const ARC_FEATURES = 2 * PAIRS.length + 32 + 3 * MOST_LISTED + 24

/** How a would-be head stands to a word in a guide tree. */
const [UNRELATED, HEAD, CHILD, GRANDPARENT, SIBLING, ANCESTOR, DESCENDANT] = [0, 1, 2, 3, 4, 5, 6]

export class ArcFeatures {
  private readonly size: number
  /** By position and then by template in PAIRS: the hash of its half as the head, and as the dependent. */
  readonly asHead: Int32Array
  readonly asWord: Int32Array
  /**
   * This table and those below are indexed by `word * size + head`. This one has a relation, such as HEAD, by guide.
   */
  private readonly relations: Uint8Array[]
  /** A bit for each UPOS that occurs between the two words. */
  private readonly tagsBetween: Int32Array
  /** How many words between have the head's UPOS, the dependent's, are verbs, and are punctuation: 2 bits each. */
  private readonly countsBetween: Uint8Array
  /** Of the head's dependents in the first guide that lie between the two words, the nearest to the word, or -1. */
  private readonly sibling: Int16Array
  /** A bit for each guide that the arc would cross, because a word between its ends has a head outside them. */
  private readonly crossing: Uint8Array

  constructor(
    readonly atoms: WordAtoms,
    private readonly guides: readonly (readonly number[])[],
  ) {
    const size = (this.size = atoms.length + 1)
    this.asHead = new Int32Array(size * PAIRS.length)
    this.asWord = new Int32Array(size * PAIRS.length)
    childrenOf(guides[0]).forEach((children, position) => {
      const { values } = headSide
      const at = atoms.copy(
        position + 1,
        3,
        values,
        atoms.copy(position - 1, 3, values, atoms.copy(position, WORD_FIELDS.length, values, 0)),
      )
      values[at] = atoms.get(children.find((child) => atoms.isMarker[child]) ?? -1, FIELD.word)
      values[at + 1] = uposSet(
        atoms,
        children.filter((child) => child < position),
      )
      values[at + 2] = position === ROOT ? 0 : atoms.get(guides[0][position - 1], FIELD.upos)
      wordSide.values.set(values)
      headSide.extract(this.asHead, position * PAIRS.length)
      wordSide.extract(this.asWord, position * PAIRS.length)
    })
    this.relations = guides.map(relationsIn)
    this.tagsBetween = new Int32Array(size * size)
    this.countsBetween = new Uint8Array(size * size)
    this.sibling = new Int16Array(size * size).fill(-1)
    this.crossing = new Uint8Array(size * size)
    for (let head = 1; head < size; head++) for (const step of [-1, 1]) this.lookAlong(head, step)
  }

  /** Writes the arc's slots in a weight table, and gives their number. */
  extract(word: number, head: number, mask: number, slots: Int32Array): number {
    return this.extractRest(word, head, mask, slots, this.extractPairs(word, head, mask, slots))
  }

  private extractPairs(word: number, head: number, mask: number, slots: Int32Array): number {
    const { asHead, asWord } = this
    const side = Number(word < head)
    const far = head === ROOT ? 0 : distanceClass(Math.abs(word - head))
    let count = 0
    // Each pair has a weight by direction and one by distance, side by side so that they share a cache line.
    for (let pair = 0, h = head * PAIRS.length, w = word * PAIRS.length; pair < PAIRS.length; pair++) {
      const slot = (asHead[h + pair] ^ asWord[w + pair] ^ -side) & mask
      slots[count++] = slot
      slots[count++] = slot + 1 + far
    }
    return count
  }

  /** Writes the slots of all features but those of PAIRS from `slots[count]` on, and gives the new count. */
  extractRest(word: number, head: number, mask: number, slots: Int32Array, count: number): number {
    const { atoms } = this
    const cell = word * this.size + head
    const side = Number(word < head)
    const far = head === ROOT ? 0 : distanceClass(Math.abs(word - head))
    const headUpos = atoms.get(head, FIELD.upos)
    const wordUpos = atoms.get(word, FIELD.upos)
    const both = mix(mix(headUpos, side), wordUpos)
    const fine = mix(mix(atoms.get(head, FIELD.tag), side), atoms.get(word, FIELD.role))
    const betweenSlot = mix(both, 1) & mask
    for (let tags = this.tagsBetween[cell]; tags !== 0; tags &= tags - 1)
      slots[count++] = betweenSlot + 31 - Math.clz32(tags & -tags)
    const counts = this.countsBetween[cell]
    slots[count++] = mix(both, 256 + counts) & mask
    slots[count++] = mix(fine, 512 + (counts & 15)) & mask
    slots[count++] = mix(fine, 768 + (counts >> 4)) & mask
    slots[count++] = mix(mix(both, 2), atoms.agreement(word, head)) & mask
    slots[count++] = mix(fine, 3 + Number(atoms.get(head, FIELD.lemma) === atoms.get(word, FIELD.lemma))) & mask
    const ofWord = atoms.features[word]
    const ofHead = atoms.features[head]
    for (let index = 1; index < Math.min(ofWord.length, 2 * MOST_LISTED); index += 2)
      slots[count++] = mix(both ^ 5, ofWord[index]) & mask
    for (let index = 1; index < Math.min(ofHead.length, 2 * MOST_LISTED); index += 2)
      slots[count++] = mix(both ^ 6, ofHead[index]) & mask

    const sibling = this.sibling[cell]
    slots[count++] = mix(both ^ 7, atoms.get(sibling, FIELD.role)) & mask
    slots[count++] = mix(both ^ 8, atoms.get(sibling, FIELD.word)) & mask
    slots[count++] = mix(wordUpos ^ (side + 16), atoms.get(sibling, FIELD.tag)) & mask
    let votes = 0
    for (let guide = 0; guide < this.guides.length; guide++) {
      const relation = this.relations[guide][cell]
      const salt = 1024 + guide * 8 + relation
      const guideHead = this.guides[guide][word - 1]
      votes = votes * 8 + relation
      slots[count++] = mix(mix(far, side + 16), salt) & mask
      slots[count++] = mix(both, salt) & mask
      slots[count++] = mix(mix(both, salt), atoms.get(guideHead, FIELD.upos) ^ Number(word < guideHead)) & mask
      slots[count++] = mix(atoms.get(word, FIELD.word), salt) & mask
    }
    slots[count++] = mix(mix(votes, 2048), this.crossing[cell]) & mask
    slots[count++] = mix(mix(wordUpos, 10), votes) & mask
    slots[count++] = mix(mix(both, 11), votes) & mask
    slots[count++] = mix(mix(both, 12), this.crossing[cell]) & mask
    return count
  }

  /** Fills the tables of what lies between a head and each word on one side of it. */
  private lookAlong(head: number, step: number): void {
    const { atoms, guides, size } = this
    const seen = new Uint8Array(32)
    const reach = guides.map(() => ({ least: head, most: head }))
    const bitOf = (position: number): number => 31 - Math.clz32(uposBit(atoms, position))
    let [tags, verbs, marks, sibling] = [0, 0, 0, -1]
    for (let word = head + step; word >= 1 && word < size; word += step) {
      const cell = word * size + head
      const bit = bitOf(word)
      this.tagsBetween[cell] = tags
      this.countsBetween[cell] =
        seen[bitOf(head)] | (seen[bit] << 2) | (Math.min(verbs, 3) << 4) | (Math.min(marks, 3) << 6)
      this.sibling[cell] = sibling
      for (let guide = 0; guide < guides.length; guide++) {
        const own = reach[guide]
        if (own.least < Math.min(head, word) || own.most > Math.max(head, word)) this.crossing[cell] |= 1 << guide
        own.least = Math.min(own.least, guides[guide][word - 1])
        own.most = Math.max(own.most, guides[guide][word - 1])
      }
      tags |= 1 << bit
      seen[bit] = Math.min(seen[bit] + 1, 3)
      verbs += Number(atoms.isVerb[word])
      marks += Number(atoms.isPunctuation[word])
      if (guides[0][word - 1] === head) sibling = word
    }
  }
}

function relationsIn(heads: readonly number[]): Uint8Array {
  const size = heads.length + 1
  const relations = new Uint8Array(size * size).fill(UNRELATED)
  for (let word = 1; word < size; word++) {
    for (let other = 1; other < size; other++)
      if (heads[other - 1] === heads[word - 1]) relations[word * size + other] = SIBLING
    for (let above = word, steps = 1; above !== ROOT; steps++) {
      above = heads[above - 1]
      relations[word * size + above] = steps === 1 ? HEAD : steps === 2 ? GRANDPARENT : ANCESTOR
      relations[above * size + word] = steps === 1 ? CHILD : DESCENDANT
    }
  }
  return relations
}
