import { Templates } from '../../fitting/templates'
import { atomNames, distanceClass, FIELD, WORD_FIELDS } from '../word-atoms'
import { NOBODY, type Configuration } from './configuration'

/**
 * In the templates, s0 to s2 are the stack from its top, and b0 to b3 the buffer. After such a name, l and r mean the
 * word's outermost left and right dependents so far, l2 and r2 the second outermost, and m its preposition or
 * conjunction. s0edge is the first word of s0's subtree. s0prev and s1next are neighbours in the sentence.
 */
const MAIN_WORDS = 's0 s1 b0'
const OTHER_WORDS = 's2 b1 b2 b3 s0l s0l2 s0r s0r2 s1l s1r s1r2 b0l b0l2 s0m s1m b0m s0edge s0prev s1next'
const OTHER_FIELDS = 4
const COUNTS =
  'far01 far0b s0.lefts s0.rights s1.lefts s1.rights b0.lefts s0.leftSet s0.rightSet s1.leftSet s1.rightSet b0.leftSet agree01 agree0b nextVerb depth'

const pairs = (a: string, b: string, far: string, agree: string): string =>
  `${a}.word ${b}.word, ${a}.lemma ${b}.lemma, ${a}.word ${b}.upos, ${a}.upos ${b}.word, ${a}.lemma ${b}.role, ${a}.role ${b}.lemma,
   ${a}.word ${a}.tag ${b}.tag, ${a}.tag ${b}.word ${b}.tag, ${a}.tag ${b}.tag, ${a}.upos ${b}.upos, ${a}.role ${b}.role, ${a}.morph ${b}.morph,
   ${a}.morph ${b}.upos, ${a}.upos ${b}.morph, ${a}.suffix ${b}.upos, ${a}.upos ${b}.suffix, ${a}.shape ${b}.shape ${far},
   ${a}.upos ${b}.upos ${far}, ${a}.tag ${b}.tag ${far}, ${a}.word ${far}, ${b}.word ${far}, ${a}.upos ${b}.upos ${agree},
   ${a}.upos ${b}.upos ${a}m.word ${b}m.word, ${a}.lemma ${b}m.word ${b}.upos, ${a}.tag ${b}m.word ${b}.tag, ${a}.upos ${b}m.word ${b}.lemma,
   ${a}m.word ${a}.upos ${b}.lemma, ${a}m.word ${a}.tag ${b}.tag,
   ${a}.upos ${b}.upos ${a}.leftSet, ${a}.upos ${b}.upos ${b}.leftSet, ${a}.upos ${b}.upos ${a}.rightSet, ${a}.upos ${b}.upos ${a}.leftSet ${b}.leftSet,
   ${a}.tag ${b}.tag ${a}l.tag, ${a}.tag ${b}.tag ${b}l.tag, ${a}.tag ${b}.tag ${a}r.tag, ${a}.upos ${b}.upos ${b}l.word, ${a}.upos ${b}.upos ${a}l.word,
   ${a}.upos ${b}.upos ${a}r.word, ${a}.upos ${b}.upos ${b}l.upos ${b}l2.upos`

const single = (a: string): string =>
  `${a}.word, ${a}.lemma, ${a}.tag, ${a}.morph, ${a}.word ${a}.tag, ${a}.suffix ${a}.upos, ${a}.tag ${a}.lefts, ${a}.tag ${a}.leftSet, ${a}.lemma ${a}.leftSet, ${a}l.word, ${a}l.tag`

const templates = new Templates(
  [...atomNames(MAIN_WORDS, WORD_FIELDS.length), ...atomNames(OTHER_WORDS, OTHER_FIELDS), ...COUNTS.split(' ')],
  `, ${single('s0')}, ${single('s1')}, ${single('b0')}, ${pairs('s1', 's0', 'far01', 'agree01')}, ${pairs('s0', 'b0', 'far0b', 'agree0b')},
   b1.word, b1.tag, b2.word, s2.word, s2.tag, s0r.word, s1r.word, s0l2.word, b0l2.word, b0.word b1.word, b0.word b1.tag, b0.tag b1.word,
   s0.tag s0.rights, s1.tag s1.rights, s0.lemma s0.rightSet, s1.lemma s1.rightSet s0.upos,
   s1.tag s0.tag b0.tag, s1.upos s0.upos b0.upos, s1.role s0.role b0.role, s1.upos s0.upos b0.word, s1.upos s0.word b0.upos, s1.word s0.upos b0.upos,
   s0.tag b0.tag b1.tag, s0.role b0.role b1.role, s0.upos b0.word b1.upos, s0.word b0.upos b1.upos, s0.upos b0.upos b1.word,
   b0.tag b1.tag b2.tag, s0.upos b0.upos b1.upos b2.upos, s0.upos b0.word b1.upos b2.upos, b0.upos b1.upos b2.upos b3.upos,
   s1.upos s0.upos b0.upos b1.upos, s2.tag s1.tag s0.tag, s2.upos s1.upos s0.upos b0.upos, s2.word s1.upos s0m.word, s2.upos s1.upos s0.upos s0m.word,
   s1.upos s0.upos s0m.word b0.upos, s1.upos s0.upos s0r.upos, s1.upos s1r.upos s1r2.upos s0.upos, s0.upos s0r.upos s0r2.upos b0.upos,
   s1.upos s0.upos s0edge.word, s1.upos s0.upos s0prev.tag, s1.upos s1next.tag s0.upos, s1.upos s0.upos s0.rightSet,
   s0.role b0.upos nextVerb, s1.upos s0.role nextVerb, s0.upos b0.upos depth`,
)

export const TRANSITION_FEATURES = templates.count

const of = (table: Int32Array, word: number): number => (word === NOBODY ? NOBODY : table[word])
const far = (a: number, b: number): number => (a > 0 && b > 0 ? distanceClass(b - a) : 0)

export function extractTransitionFeatures(state: Configuration, nextVerbs: Int32Array, features: Int32Array): number {
  const { atoms, left, right, marker, next } = state
  const { values } = templates
  const s0 = state.peek(0)
  const s1 = state.peek(1)
  const b0 = state.front

  let at = atoms.copy(s0, WORD_FIELDS.length, values, 0)
  at = atoms.copy(s1, WORD_FIELDS.length, values, at)
  at = atoms.copy(b0, WORD_FIELDS.length, values, at)
  // prettier-ignore
  const others = [
    state.peek(2), next + 1, next + 2, next + 3,
    of(left.outermost, s0), of(left.second, s0), of(right.outermost, s0), of(right.second, s0),
    of(left.outermost, s1), of(right.outermost, s1), of(right.second, s1), left.outermost[b0], left.second[b0],
    of(marker, s0), of(marker, s1), marker[b0], of(state.leftEdge, s0), s0 - 1, s1 === NOBODY ? NOBODY : s1 + 1,
  ]
  for (let index = 0; index < others.length; index++) at = atoms.copy(others[index], OTHER_FIELDS, values, at)
  // prettier-ignore
  const counts = [
    far(s1, s0), far(s0, b0), of(left.count, s0), of(right.count, s0), of(left.count, s1), of(right.count, s1), left.count[b0],
    of(left.uposSet, s0), of(right.uposSet, s0), of(left.uposSet, s1), of(right.uposSet, s1), left.uposSet[b0],
    atoms.agreement(s1, s0), atoms.agreement(s0, b0), nextVerbs[next], Math.min(state.stack.length, 4),
  ]
  for (let index = 0; index < counts.length; index++) values[at++] = counts[index]
  return templates.extract(features)
}

/**
 * By position: the role of the next verb from there on, with whether punctuation or a marker comes before it. This lets
 * the parser see past the four words of the buffer that the templates name.
 */
export function nextVerbsOf({ atoms }: Configuration): Int32Array {
  const nextVerbs = new Int32Array(atoms.length + 2)
  let [verb, marks] = [0, 0]
  for (let word = atoms.length; word >= 1; word--) {
    if (atoms.isVerb[word]) [verb, marks] = [atoms.get(word, FIELD.role), 0]
    else if (atoms.isPunctuation[word] || atoms.isMarker[word]) marks |= atoms.isMarker[word] ? 1 : 2
    nextVerbs[word] = verb && verb + marks
  }
  return nextVerbs
}
