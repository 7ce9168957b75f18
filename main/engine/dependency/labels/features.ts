import { Templates } from '../../fitting/templates'
import { mix } from '../../fitting/hashing'
import { atomNames, childrenOf, distanceClass, FIELD, uposSet, WORD_FIELDS, type WordAtoms } from '../word-atoms'

/**
 * In the templates, d is the dependent, h its head and g the head's head. `prev` and `next` are the words beside d,
 * `first` and `last` its outermost dependents, and `marker` its preposition or conjunction. `inner` and `outer` are its
 * nearest siblings towards the head and away from it. `twins` counts the nominal siblings on its side of the head.
 */
const OTHER_WORDS = 'g prev next first last inner outer marker'
const OTHER_FIELDS = 4

const templates = new Templates(
  [
    ...atomNames('d h', WORD_FIELDS.length),
    ...atomNames(OTHER_WORDS, OTHER_FIELDS),
    'side',
    'far',
    'children',
    'siblingsBefore',
    'siblingsAfter',
    'agree',
    'twins',
  ],
  `side, d.word, d.lemma side, d.upos side, d.tag side, d.role side, d.morph, d.suffix d.upos, d.shape d.upos h.shape,
   h.lemma side, h.tag side, h.morph side, h.suffix d.upos,
   d.upos h.upos far, d.tag h.tag side, d.role h.role side, d.morph h.upos side, d.role h.morph side, d.word h.upos side, d.role h.lemma side,
   d.lemma h.lemma, d.upos h.upos agree side, d.role twins side, d.upos h.upos g.upos side, d.upos h.lemma twins,
   d.upos prev.word, d.upos next.word, d.upos prev.upos next.upos, d.upos first.word, d.upos last.word, d.upos h.upos first.tag,
   d.upos inner.tag side, d.upos outer.tag side, d.upos h.upos inner.word, d.upos outer.word side,
   d.upos h.upos marker.word, marker.word h.lemma, marker.word d.lemma, d.upos h.upos children side, d.upos h.upos siblingsBefore side, d.upos h.upos siblingsAfter side`,
)

const MOST_LISTED = 8
export const LABEL_FEATURES = templates.count + 6 * MOST_LISTED

/** Features for labelling the arcs of a whole unlabelled tree, wherever that tree came from. */
export class LabelContext {
  private readonly children: number[][]

  constructor(
    private readonly atoms: WordAtoms,
    private readonly heads: readonly (number | null)[],
  ) {
    this.children = childrenOf(heads)
  }

  /** The word must have a head. */
  extract(word: number, features: Int32Array): number {
    const { atoms, heads } = this
    const { values } = templates
    const head = heads[word - 1] as number
    const [own, siblings] = [this.children[word], this.children[head]]
    const place = siblings.indexOf(word)
    const side = head === 0 ? 0 : word < head ? -1 : 1
    const [before, after] = [siblings.slice(0, place), siblings.slice(place + 1)]
    const isTwin = (other: number): boolean => other < head === word < head && atoms.isNominal[other]

    let at = atoms.copy(head, WORD_FIELDS.length, values, atoms.copy(word, WORD_FIELDS.length, values, 0))
    const others = [
      head === 0 ? -1 : heads[head - 1],
      word - 1,
      word + 1,
      own[0],
      own.at(-1),
      siblings[place - side],
      siblings[place + side],
      own.find((child) => atoms.isMarker[child]),
    ]
    for (const other of others) at = atoms.copy(other ?? -1, OTHER_FIELDS, values, at)
    values[at++] = side
    values[at++] = side * distanceClass(Math.abs(word - head))
    for (const group of [own, before, after]) values[at++] = uposSet(atoms, group)
    values[at++] = atoms.agreement(word, head)
    values[at] = Math.min(2, before.filter(isTwin).length) * 3 + Math.min(2, after.filter(isTwin).length)

    let count = templates.extract(features)
    const upos = atoms.get(word, FIELD.upos)
    const both = mix(mix(upos, side), atoms.get(head, FIELD.upos))
    /** Function words count by their lemma, and the others by their role. */
    const kindOf = (other: number): number => atoms.get(other, atoms.isFunctionWord[other] ? FIELD.lemma : FIELD.role)
    for (const child of own.slice(0, MOST_LISTED)) {
      features[count++] = mix(mix(both, child < word ? 1 : 2), kindOf(child))
      features[count++] = mix(child < word ? 3 : 4, atoms.get(child, FIELD.tag))
    }
    for (const sibling of siblings.slice(Math.max(0, place - MOST_LISTED / 2), place + MOST_LISTED / 2)) {
      if (sibling !== word)
        features[count++] = mix(mix(both, 5 + Number(sibling < word) + 2 * Number(sibling < head)), kindOf(sibling))
    }
    for (const [salt, position] of [
      [9, word],
      [10, head],
    ]) {
      const listed = atoms.features[position]
      for (let index = 1; index < Math.min(listed.length, 2 * MOST_LISTED); index += 2)
        features[count++] = mix(mix(mix(upos, side), salt), listed[index])
    }
    return count
  }
}
