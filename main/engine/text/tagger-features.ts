import { memoised } from '../../../common/memo'
import { Templates } from '../fitting/templates'
import { hashText, mix } from '../fitting/hashing'
import { standInFor } from './english-forms'
import { featureForm, wordShape } from './shapes'

/** What the training data says of a word: all the tags that it had, and the commonest. Both 0 for an unseen word. */
export interface WordKnowledge {
  tags: number
  commonest: number
}

const OFFSETS = ['-2', '-1', '', '+1', '+2', '+3']
const WORD_ATOMS = ['word', 'shape', 'tags', 'commonest', 'suffix2', 'suffix3']
const OWN_ATOMS = [
  'form',
  'suffix1',
  'suffix4',
  'suffix5',
  'suffix6',
  'prefix1',
  'prefix2',
  'prefix3',
  'prefix4',
  'length',
  'stemTags',
]
const HISTORY_ATOMS = ['tag-1', 'tag-2', 'upos-1', 'upos-2', 'upos-3', 'full-1', 'verb', 'verbTag', 'style']

const templates = new Templates(
  [...OFFSETS.flatMap((offset) => WORD_ATOMS.map((atom) => atom + offset)), ...OWN_ATOMS, ...HISTORY_ATOMS],
  `, word, form, shape, tags, commonest, stemTags suffix2, length shape,
   suffix1, suffix2, suffix3, suffix4, suffix5, suffix6, prefix1, prefix2, prefix3, prefix4,
   shape suffix2, shape tags, shape tags style, shape shape-1 shape+1, shape-1 tags shape, shape shape+1 tags,
   word-1, word-2, word+1, word+2, suffix3-1, suffix3+1, suffix2+1, suffix2+2, shape-1, shape+1,
   word-1 word, word word+1, word-1 word+1, word-2 word-1, word+1 word+2,
   tags+1, tags+2, commonest+1 commonest+2, commonest+1 commonest+2 commonest+3,
   word commonest+1, word commonest+1 commonest+2, word commonest+2, word commonest+3, tags tags+1, tags word+1, tags word-1,
   tag-1, full-1, tag-1 tag-2, upos-1 upos-2 upos-3, tag-1 word, tag-1 tags, tag-1 suffix2, tag-1 commonest+1,
   upos-1 tags commonest+1, upos-1 upos-2 word, word-1 upos-2, verb, verbTag tags, verb word, verbTag upos-1`,
)

export const TAGGER_FEATURES = templates.count

/** The hashes of a tag that was chosen: all of it, its UPOS with XPOS, and its UPOS. */
export interface ChosenTag {
  full: number
  tag: number
  upos: number
  isVerb: boolean
}

/**
 * A word's atoms, in the order of `WORD_ATOMS` and `OWN_ATOMS`. `knowledge` is asked about its stems, and `own` about
 * the word itself, so that training can answer the two differently.
 */
export function wordAtoms(form: string, knowledge: (spelling: string) => WordKnowledge, own = knowledge): number[] {
  const word = featureForm(form)
  const { tags, commonest } = own(word)
  const suffix = (length: number): number => hashText(word.slice(-length))
  const prefix = (length: number): number => hashText(word.slice(0, length))
  // An unseen word is often a seen one with an ending.
  let stemTags = 0
  for (let cut = 1; cut <= 5 && stemTags === 0 && word.length - cut >= 3; cut++)
    stemTags = knowledge(word.slice(0, -cut)).commonest
  const shape = hashText(wordShape(form))
  // prettier-ignore
  return [
    hashText(word), shape, tags, commonest || shape, suffix(2), suffix(3),
    hashText(form), suffix(1), suffix(4), suffix(5), suffix(6), prefix(1), prefix(2), prefix(3), prefix(4),
    Math.min(word.length, 12), stemTags,
  ]
}

const [NOUN, ...VERB_FORMS] = ['NOUN NN', 'VERB VBG', 'VERB VBD', 'VERB VBN'].map(hashText)
const MAIN_VERBS = new Set(
  ['VERB', 'AUX'].flatMap((upos) => ['VB', 'VBP', 'VBZ', 'VBD', 'MD'].map((xpos) => hashText(`${upos} ${xpos}`))),
)

/**
 * Gives the atoms of a sentence's words. An unseen irregular form is read as a common one. Where no word is usually a
 * verb, a noun whose -ing or -ed form is known may be one, as "need" may.
 */
export function englishAtoms(
  knowledge: (spelling: string) => WordKnowledge,
): (forms: readonly string[]) => (form: string) => number[] {
  const plain = memoised((form) =>
    wordAtoms((knowledge(featureForm(form)).tags === 0 && standInFor(form)) || form, knowledge),
  )
  const mayBeVerb = (form: string): boolean =>
    // The lowest bit only says that a word is rare.
    (knowledge(form).tags | 1) === (NOUN | 1) &&
    ['ing', 'ed'].some((ending) => VERB_FORMS.includes(knowledge(form.replace(/e?$/, ending)).commonest))
  const lenient = (form: string): number[] =>
    mayBeVerb(form) ? wordAtoms(form, knowledge, () => knowledge('need')) : plain(form)
  const isVerb = memoised((form) => MAIN_VERBS.has(knowledge(featureForm(form)).commonest))
  return (forms) => (forms.some(isVerb) ? plain : lenient)
}

/** A sentence as the tagger sees it. Features to the right come from the lexicon, and to the left from tags chosen. */
export class TaggerSentence {
  private readonly atoms: number[][]
  private readonly style: number

  constructor(forms: readonly string[], atomsOf: (form: string, position: number) => number[]) {
    this.atoms = forms.map(atomsOf)
    // A capital says less in a headline, and its absence says less where nothing has one.
    const share = forms.filter((form) => /^\p{Lu}/u.test(form)).length / forms.length
    this.style = share === 0 ? 0 : share < 0.5 ? 1 : 2
  }

  extract(position: number, history: readonly ChosenTag[], features: Int32Array): number {
    const { values } = templates
    let at = 0
    for (let other = position - 2; other <= position + 3; other++) {
      const atoms = other >= 0 ? this.atoms.at(other) : undefined
      for (let atom = 0; atom < WORD_ATOMS.length; atom++) values[at++] = atoms ? atoms[atom] : 1
    }
    for (let atom = 0; atom < OWN_ATOMS.length; atom++) values[at++] = this.atoms[position][WORD_ATOMS.length + atom]
    const back = (steps: number): ChosenTag | undefined => (position >= steps ? history[position - steps] : undefined)
    let verb = position - 1
    while (verb >= 0 && !history[verb].isVerb) verb--
    values[at++] = back(1)?.tag ?? 0
    values[at++] = back(2)?.tag ?? 0
    for (let steps = 1; steps <= 3; steps++) values[at++] = back(steps)?.upos ?? 0
    values[at++] = back(1)?.full ?? 0
    values[at++] = verb < 0 ? 0 : mix(this.atoms[verb][0], Math.min(position - verb, 4))
    values[at++] = verb < 0 ? 0 : history[verb].tag
    values[at] = this.style
    return templates.extract(features)
  }
}
