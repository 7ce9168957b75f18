/** A subset of Grew-match's request language, over basic dependencies. docs/search.md lists it. */
import type { Content } from '../../../../common/content'
import { BLANK } from '../../../../common/dependency/tree'
import { miscItems } from '../../formats/conllu'
import type { Binding, Query } from '../query'
import { Scanner } from '../scanner'

type Sentence = Content<'dependency'>

interface Clause {
  names: string[]
  holds(sentence: Sentence, ...words: number[]): boolean
}

const NAME = /[\p{L}_][\p{L}\p{N}_]*/u
const FEATURE = /[\p{L}_][\p{L}\p{N}_]*(?:\[[a-z0-9]+\])?/u
const BARE = /[^\s,;|\]{}="/<>]+/

/** As in Grew, a layered feature such as Number[psor] may be written Number__psor. */
function valueOf({ words, annotation }: Sentence, word: number, feature: string): string | undefined {
  const own = annotation.words[word]
  if (feature === 'form') return words[word]
  if (feature === 'lemma' || feature === 'upos' || feature === 'xpos' || feature === 'deprel')
    return own[feature] === BLANK ? undefined : own[feature]
  const start = `${feature.replace(/__(\w+)$/, '[$1]')}=`
  return miscItems(own.feats)
    .find((item) => item.startsWith(start))
    ?.slice(start.length)
}

class GrewReader {
  readonly terms: string[][] = []
  /** The dependent that each named edge leads to. */
  readonly edges = new Map<string, string>()
  private isRequiredBlock = true

  constructor(private readonly scanner: Scanner) {}

  block(isRequiredBlock: boolean): Clause[] {
    const { scanner } = this
    this.isRequiredBlock = isRequiredBlock
    scanner.expect(/\{/, '{')
    const clauses: Clause[] = []
    while (!scanner.take(/\}/)) if (!scanner.take(/;|%[^\n]*/)) clauses.push(...this.clause())
    return clauses
  }

  private clause(): Clause[] {
    const { scanner } = this
    const edge = scanner.take(/([\p{L}_][\p{L}\p{N}_]*)\s*:/u)?.[1]
    const [name] = scanner.take(/\*/) ?? scanner.expect(NAME, 'the name of a word, or }')
    const arrow = scanner.take(/->>|->|-\[/)?.[0]
    if (arrow) return [this.arc(name, arrow, edge)]
    const order = scanner.take(/<<|>>|<|>/)?.[0]
    if (order) {
      const holds = (_: Sentence, a: number, b: number): boolean =>
        order === '<' ? b === a + 1 : order === '>' ? a === b + 1 : order === '<<' ? a < b : a > b
      return [{ names: [name, scanner.expect(NAME, 'the name of a word')[0]], holds }]
    }
    if (scanner.take(/\./)) return [this.comparison(name)]
    const alternatives: Clause['holds'][][] = []
    do {
      scanner.expect(/\[/, '[, an arrow, <, << or a dot')
      const tests: Clause['holds'][] = []
      while (!scanner.take(/\]/)) if (!scanner.take(/,/)) tests.push(this.featureTest())
      alternatives.push(tests)
    } while (scanner.take(/\|/))
    // A match needs only one of the alternatives, so their terms cannot be required. All terms so far are dropped.
    if (alternatives.length > 1) this.terms.length = 0
    return [
      {
        names: [name],
        holds: (sentence, word) => alternatives.some((tests) => tests.every((test) => test(sentence, word))),
      },
    ]
  }

  private arc(from: string, arrow: string, edge: string | undefined): Clause {
    const { scanner } = this
    let fits: (label: string) => boolean = () => true
    if (arrow === '-[') {
      const isNegated = scanner.take(/\^/) !== null
      const part = scanner.take(/([12])\s*=/)?.[1]
      const matches = this.values({ areTerms: !isNegated && !part })
      fits = (label) => matches(part ? (label.split(':')[Number(part) - 1] ?? '') : label) !== isNegated
      scanner.expect(/\]->/, ']->')
    }
    const [to] = scanner.take(/\*/) ?? scanner.expect(NAME, 'the name of a word')
    if (edge) this.edges.set(edge, to)
    const leads = ({ annotation: { words } }: Sentence, head: number, word: number): boolean => {
      if (arrow !== '->>') return words[word].head === head + 1 && fits(words[word].deprel)
      for (
        let above = words[word].head, steps = 0;
        above && steps < words.length;
        above = words[above - 1].head, steps++
      )
        if (above === head + 1) return true
      return false
    }
    if (from === '*' && to === '*') scanner.fail('one end of an arc needs a name')
    if (from === '*')
      return {
        names: [to],
        holds: (sentence, word) => leads(sentence, (sentence.annotation.words[word].head ?? -1) - 1, word),
      }
    if (to === '*')
      return { names: [from], holds: (sentence, head) => sentence.words.some((_, word) => leads(sentence, head, word)) }
    return { names: [from, to], holds: leads }
  }

  private comparison(name: string): Clause {
    const { scanner } = this
    const [feature] = scanner.expect(FEATURE, 'a feature')
    const isEqual = scanner.expect(/=|<>/, '= or <>')[0] === '='
    const [, other, otherFeature] = scanner.take(/([\p{L}_][\p{L}\p{N}_]*)\.([\p{L}_][\p{L}\p{N}_]*)/u) ?? []
    const matches = other ? null : this.values({ areTerms: false })
    return {
      names: other ? [name, other] : [name],
      holds(sentence, word, second) {
        const [value, rival] = [valueOf(sentence, word, feature), other && valueOf(sentence, second, otherFeature)]
        return (
          value !== undefined &&
          (matches ? matches(value) === isEqual : rival !== undefined && (value === rival) === isEqual)
        )
      },
    }
  }

  private featureTest(): Clause['holds'] {
    const { scanner } = this
    const isAbsent = scanner.take(/!/) !== null
    const [feature] = scanner.expect(FEATURE, 'a feature, or ]')
    const sign = isAbsent ? undefined : scanner.take(/=\s*\*|=|<>/)?.[0]
    if (!sign || sign.endsWith('*'))
      return (sentence, word) => (valueOf(sentence, word, feature) === undefined) === isAbsent
    const isIndexed = ['form', 'lemma', 'upos', 'xpos', 'deprel'].includes(feature)
    const matches = this.values({ areTerms: sign === '=' && isIndexed })
    return (sentence, word) => {
      const value = valueOf(sentence, word, feature)
      return value !== undefined && matches(value) === (sign === '=')
    }
  }

  /**
   * Reads values with bars between them. With `areTerms`, a list of plain values is noted as terms that a match needs.
   */
  private values({ areTerms }: { areTerms: boolean }): (value: string) => boolean {
    const { scanner } = this
    const [plain, patterns]: [string[], RegExp[]] = [[], []]
    do {
      const quoted = scanner.take(/(re)?"((?:[^"\\]|\\.)*)"/)
      const slashed = quoted ? null : scanner.take(/\/((?:[^/\\]|\\.)*)\/(i?)/)
      if (slashed) patterns.push(scanner.regex(`^(?:${slashed[1]})$`, slashed[2]))
      // Grew's own expressions are OCaml's, where groups and alternatives take a backslash.
      else if (quoted?.[1]) patterns.push(scanner.regex(`^(?:${quoted[2].replace(/\\+([|()])/g, '$1')})$`))
      else plain.push(quoted ? quoted[2].replace(/\\(.)/g, '$1') : scanner.expect(BARE, 'a value')[0])
    } while (scanner.take(/\|/))
    if (this.isRequiredBlock && areTerms && patterns.length === 0) this.terms.push(plain)
    return (value) => plain.includes(value) || patterns.some((pattern) => pattern.test(value))
  }
}

const namesIn = (clauses: Clause[]): string[] => [...new Set(clauses.flatMap(({ names }) => names))]

/**
 * Binds the free names to words in every way that satisfies the clauses. Different names stand for different words, and
 * a clause is tested as soon as its names are bound.
 */
function* extend(
  sentence: Sentence,
  clauses: Clause[],
  free: string[],
  bound: Binding,
  latest?: string,
): Generator<Binding> {
  const isDue = ({ names }: Clause): boolean =>
    (latest === undefined || names.includes(latest)) && names.every((name) => bound.has(name))
  for (const clause of clauses)
    if (isDue(clause) && !clause.holds(sentence, ...clause.names.map((name) => bound.get(name) as number))) return
  if (free.length === 0) return yield new Map(bound)
  const taken = [...bound.values()]
  for (let word = 0; word < sentence.words.length; word++)
    if (!taken.includes(word))
      yield* extend(sentence, clauses, free.slice(1), new Map(bound).set(free[0], word), free[0])
}

/** Text without braces finds a form, a lemma, a tag, a label or a feature. */
export function grewQuery(text: string): Query<'dependency'> {
  if (!/^\s*(%|(pattern|without|with)\s*\{)/.test(text)) {
    const term = text.trim()
    return {
      names: ['X'],
      terms: [[term]],
      matches: ({ words, annotation }) =>
        annotation.words.flatMap(({ lemma, upos, xpos, deprel, feats }, word) =>
          [words[word], lemma, upos, xpos, deprel, ...miscItems(feats)].includes(term) ? [new Map([['X', word]])] : [],
        ),
    }
  }
  const scanner = new Scanner(text)
  const reader = new GrewReader(scanner)
  const pattern: Clause[] = []
  const filters: { isWanted: boolean; clauses: Clause[] }[] = []
  while (!scanner.isDone) {
    if (scanner.take(/%[^\n]*/)) continue
    const [keyword] = scanner.expect(/pattern|without|with/, 'pattern, with or without')
    const clauses = reader.block(keyword !== 'without')
    if (keyword === 'pattern') pattern.push(...clauses)
    else filters.push({ isWanted: keyword === 'with', clauses })
  }
  const names = namesIn(pattern)
  if (names.length === 0) scanner.fail('the pattern names no word')
  const edges = [...reader.edges].filter(([, name]) => names.includes(name))
  return {
    names: [...names, ...edges.map(([edge]) => edge)],
    terms: reader.terms,
    *matches(sentence) {
      for (const binding of extend(sentence, pattern, names, new Map())) {
        const isFound = (clauses: Clause[]): boolean =>
          !extend(
            sentence,
            clauses,
            namesIn(clauses).filter((name) => !binding.has(name)),
            binding,
          ).next().done
        for (const [edge, name] of edges) binding.set(edge, binding.get(name) as number)
        if (filters.every(({ isWanted, clauses }) => isFound(clauses) === isWanted)) yield binding
      }
    },
  }
}
