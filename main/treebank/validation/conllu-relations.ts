/** The rules of the Universal Dependencies validator's level 3, which hold for every language. */
import { BLANK } from '../../../common/dependency/tree'
import { miscItems } from '../formats/conllu'
import { universal } from './conllu-content'
import type { CheckedRow, Report } from './conllu-format'

const list = (text: string): string[] => text.split(' ')

/** The parts of speech that a dependent may have, or that it may not. */
const MUST_BE = new Map(
  Object.entries({
    det: 'DET PRON',
    nummod: 'NUM NOUN SYM',
    advmod: 'ADV ADJ CCONJ DET PART SYM',
    expl: 'PRON DET PART',
    aux: 'AUX',
    cop: 'AUX PRON DET SYM',
    punct: 'PUNCT',
  }),
)
const MUST_NOT_BE = new Map(
  Object.entries({
    case: 'PROPN ADJ PRON DET NUM AUX',
    mark: 'NOUN PROPN ADJ PRON DET NUM AUX INTJ',
    cc: 'NOUN PROPN ADJ PRON DET NUM VERB AUX INTJ',
  }),
)
const RIGHTWARD = list('conj fixed flat goeswith appos')
/** The only dependents that a function word may have. */
const ALLOWED_DEPENDENTS = new Map(
  Object.entries({
    mark: 'advmod obl goeswith fixed reparandum conj cc punct',
    case: 'advmod obl goeswith fixed reparandum conj cc punct',
    aux: 'goeswith fixed reparandum conj cc punct',
    cop: 'goeswith fixed reparandum conj cc punct',
    det: 'det case advmod obl clf goeswith fixed flat compound reparandum discourse parataxis conj cc punct',
    cc: 'goeswith fixed reparandum conj punct',
    fixed: 'goeswith reparandum conj punct',
    goeswith: '',
    punct: 'punct',
  }),
)
/** A nominal with one of these relations does not head a clause, unless it has a copula or a subject. */
const NOMINAL_ROLES = list('nsubj obj iobj obl vocative dislocated expl nmod')
const NOMINALS = list('NOUN PROPN PRON')

export function checkRelations(rows: CheckedRow[], heads: number[], report: Report): void {
  const words = rows.filter(({ kind }) => kind === 'word')
  const children = [[], ...words.map(() => [])] as CheckedRow[][]
  words.forEach((word, index) => children[heads[index]].push(word))
  const feature = (word: CheckedRow, name: string): string | undefined =>
    miscItems(word.feats)
      .find((item) => item.startsWith(`${name}=`))
      ?.slice(name.length + 1)

  words.forEach((word, index) => {
    const [id, head, relation] = [index + 1, heads[index], universal(word.deprel)]
    const under = (...relations: string[]): CheckedRow[] =>
      children[id].filter(({ deprel }) => relations.includes(universal(deprel)))
    if ((head === 0) !== (relation === 'root'))
      report(word, head === 0 ? 'the root’s relation must be root' : 'only the root may have the relation root')

    const external = feature(word, 'ExtPos')
    const upos = external ?? word.upos
    // A fixed expression or a broken word acts as a whole, whatever its first part is.
    const isWhole = external !== undefined || under('fixed', 'goeswith').length === 0
    if (isWhole && MUST_BE.has(relation) && !list(MUST_BE.get(relation) as string).includes(upos))
      report(word, `${relation} must be ${list(MUST_BE.get(relation) as string).join(' or ')}, not ${upos}`)
    if (isWhole && list(MUST_NOT_BE.get(relation) ?? '').includes(upos)) report(word, `${relation} cannot be ${upos}`)
    if (upos === 'PUNCT' && relation !== 'punct' && relation !== 'root')
      report(word, `PUNCT must be punct, not ${relation}`)
    if (word.upos === 'PROPN' && (relation === 'fixed' || under('fixed').length > 0))
      report(word, 'a name is flat, not fixed')
    if (RIGHTWARD.includes(relation) && head > id) report(word, `${relation} must go from left to right`)

    const subjects = under('nsubj', 'csubj').filter(
      ({ deprel, misc }) => !deprel.includes(':outer') && !miscItems(misc).includes('Subject=Outer'),
    )
    if (subjects.length > 1)
      report(subjects[1], `a second subject of “${word.form}”; an outer one is nsubj:outer or csubj:outer`)
    if (under('obj').length > 1) report(under('obj')[1], `a second object of “${word.form}”`)
    if (NOMINALS.includes(word.upos) && NOMINAL_ROLES.includes(relation) && under('cop', 'nsubj', 'csubj').length === 0)
      for (const child of under('obl')) report(child, `“${word.form}” is a nominal, so its dependent is nmod, not obl`)

    for (const child of ALLOWED_DEPENDENTS.has(relation) ? children[id] : []) {
      const own = universal(child.deprel)
      const isNegation =
        own === 'advmod' && ['PART', 'ADV'].includes(child.upos) && feature(child, 'Polarity') === 'Neg'
      if (
        !list(ALLOWED_DEPENDENTS.get(relation) as string).includes(own) &&
        !(isNegation && relation !== 'goeswith' && relation !== 'punct')
      )
        report(child, `${own} cannot depend on “${word.form}”, which is ${relation}`)
    }

    under('goeswith').forEach((part, at) => {
      if (Number(part.id) !== id + at + 1) report(part, 'goeswith joins only words in a row')
      else if (miscItems(words[id + at - 1].misc).includes('SpaceAfter=No'))
        report(part, 'goeswith joins only words with a space between them')
      else if (part.upos !== 'X' || part.lemma !== BLANK || part.feats !== BLANK)
        report(part, 'a later part of a word has the UPOS X, and no lemma or features')
    })
    if (relation === 'punct') checkPunctuation(word, heads, report)
  })

  const hasEmpties = rows.some(({ kind }) => kind === 'empty')
  for (const row of rows) {
    for (const [head, relation] of miscItems(row.deps).map((arc) => arc.split(':'))) {
      if ((head === '0') !== (relation === 'root')) report(row, 'in DEPS, the head 0 and the relation root go together')
      if (relation === 'orphan' && hasEmpties) report(row, 'with empty nodes, the enhanced graph needs no orphan')
    }
  }
}

/** The arc to a punctuation mark must be projective, and must not make another arc non-projective. */
function checkPunctuation(word: CheckedRow, heads: number[], report: Report): void {
  const id = Number(word.id)
  const head = heads[id - 1]
  const [left, right] = [Math.min(id, head), Math.max(id, head)]
  const isUnder = (word: number, above: number): boolean =>
    word === above || (word !== 0 && isUnder(heads[word - 1], above))
  for (let between = left + 1; between < right; between++)
    if (!isUnder(between, head)) return report(word, `this punctuation’s arc crosses word ${between}`)
  const crossing = heads.findIndex((other, at) => {
    const [from, to] = [Math.min(other, at + 1), Math.max(other, at + 1)]
    return (
      other !== 0 &&
      from < id &&
      id < to &&
      (head < from || head > to) &&
      !isUnder(id, at + 1) &&
      !isUnder(head, at + 1) &&
      !isUnder(id, other)
    )
  })
  if (crossing >= 0) report(word, `this punctuation’s arc makes word ${crossing + 1}’s cross`)
}
