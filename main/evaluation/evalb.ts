/**
 * Scoring as Sekine and Collins's evalb does it, from its parameter files. It differs from our default in that each
 * tree loses words by its own tags, and a sentence whose words then differ is left out and reported.
 */
import { crosses, type Part } from '../../common/constituency/tree'
import { InputError, located, UserError } from '../../common/errors'
import { scanBrackets, type Bracket } from '../treebank/formats/bracket-syntax'
import { splitLines, type NamedText } from '../treebank/formats/encoding'
import { ratio } from '../engine/tuning/error-detection'

export interface EvalbParameters {
  maxErrors: number
  cutoff: number
  labelled: boolean
  deleted: Set<string>
  deletedForLength: Set<string>
  equalLabels: string[][]
  equalWords: string[][]
}

export interface EvalbSummary {
  sentences: number
  errorSentences: number
  skippedSentences: number
  validSentences: number
  recall: number
  precision: number
  f1: number
  exactMatch: number
  averageCrossing: number
  noCrossing: number
  twoOrLessCrossing: number
  tagAccuracy: number
}

export function readEvalbParameters({ name, text }: NamedText): EvalbParameters {
  const parameters: EvalbParameters = {
    maxErrors: 10,
    cutoff: 40,
    labelled: true,
    deleted: new Set(),
    deletedForLength: new Set(),
    equalLabels: [],
    equalWords: [],
  }
  splitLines(text).forEach((line, index) => {
    const [key, ...values] = line.trim().split(/\s+/)
    if (key === '' || key.startsWith('#') || key === 'DEBUG') return
    const fail = (cause: string): never => {
      throw new InputError(name, index + 1, cause)
    }
    const number = (): number => (/^\d+$/.test(values[0] ?? '') ? Number(values[0]) : fail(`${key} needs a number`))
    const words = (count: number): string[] =>
      values.length >= count ? values.slice(0, count) : fail(`${key} needs ${count === 1 ? 'a value' : 'two values'}`)
    if (key === 'MAX_ERROR') parameters.maxErrors = number()
    else if (key === 'CUTOFF_LEN') parameters.cutoff = number()
    else if (key === 'LABELED') parameters.labelled = number() !== 0
    else if (key === 'DELETE_LABEL') parameters.deleted.add(words(1)[0])
    else if (key === 'DELETE_LABEL_FOR_LENGTH') parameters.deletedForLength.add(words(1)[0])
    else if (key === 'EQ_LABEL') parameters.equalLabels.push(words(2))
    else if (key === 'EQ_WORD') parameters.equalWords.push(words(2))
    else fail(`“${key}” is not a parameter that Treesure knows`)
  })
  return parameters
}

interface Entry {
  line: number
  /** The number of words that count towards the length cut-off. */
  length: number
  terminals: { tag: string; word: string }[]
  brackets: Part[]
}

/** evalb reads a sentence a line, where a blank line is a failed parse. Trees that span lines are taken one by one. */
function entriesOf({ name, text }: NamedText, parameters: EvalbParameters): Entry[] {
  const scanned = [...scanBrackets(text, name)]
  if (scanned.some(({ from, to }) => /[\r\n]/.test(text.slice(from, to))))
    return scanned.map(({ bracket, line }) => entryOf([bracket], line, parameters))
  const byLine = splitLines(text.replace(/(\r\n?|\n)$/, '')).map((): Bracket[] => [])
  for (const { bracket, line } of scanned) byLine[line - 1].push(bracket)
  return byLine.map((brackets, index) => entryOf(brackets, index + 1, parameters))
}

function entryOf(tops: Bracket[], line: number, { deleted, deletedForLength }: EvalbParameters): Entry {
  const entry: Entry = { line, length: 0, terminals: [], brackets: [] }
  const visit = ({ label, children }: Bracket): void => {
    const start = entry.terminals.length
    for (const child of children) {
      if (typeof child !== 'string') visit(child)
      else {
        entry.length += Number(!deletedForLength.has(label))
        if (!deleted.has(label)) entry.terminals.push({ tag: label, word: child })
      }
    }
    const category = label.replace(/[-=].*/, '')
    const isPhrase = children.some((child) => typeof child !== 'string')
    if (isPhrase && entry.terminals.length > start && !deleted.has(category))
      entry.brackets.push({ label: category, start, end: entry.terminals.length })
  }
  tops.forEach(visit)
  return entry
}

export function evalb(
  goldFile: NamedText,
  systemFile: NamedText,
  parameters: EvalbParameters,
  warn: (message: string) => void,
): { all: EvalbSummary; short: EvalbSummary; cutoff: number } {
  const [gold, system] = [goldFile, systemFile].map((file) => entriesOf(file, parameters))
  const isBlank = ({ length }: Entry): boolean => length === 0
  if (!gold.slice(system.length).every(isBlank) || !system.slice(gold.length).every(isBlank)) {
    throw new UserError(`${goldFile.name} has ${gold.length} sentences, but ${systemFile.name} has ${system.length}`)
  }
  const same = (pairs: string[][], a: string, b: string): boolean =>
    a === b || pairs.some((pair) => pair.includes(a) && pair.includes(b))
  let errors = 0
  const results = gold.slice(0, system.length).map((wanted, index) => {
    const found = system[index]
    const result = {
      status: 'valid',
      length: wanted.length,
      matched: 0,
      gold: wanted.brackets.length,
      system: found.brackets.length,
      crossing: 0,
      words: wanted.terminals.length,
      rightTags: 0,
    }
    if (found.terminals.length === 0) return { ...result, status: 'skipped' }
    const isAligned =
      found.terminals.length === result.words &&
      wanted.terminals.every(({ word }, at) => same(parameters.equalWords, word, found.terminals[at].word))
    if (!isAligned) {
      const cause =
        found.terminals.length === result.words
          ? 'its words differ from the gold tree’s'
          : `it has ${found.terminals.length} words that count, and the gold tree ${result.words}`
      warn(located(systemFile.name, found.line, `evalb skips this sentence: ${cause}`))
      if (errors++ > parameters.maxErrors)
        throw new UserError(`${systemFile.name}: more sentences are in error than MAX_ERROR allows`)
      return { ...result, status: 'error' }
    }
    const unmatched = new Set(found.brackets)
    for (const { label, start, end } of wanted.brackets) {
      const match = [...unmatched].find(
        (other) =>
          other.start === start &&
          other.end === end &&
          (!parameters.labelled || same(parameters.equalLabels, label, other.label)),
      )
      if (match) result.matched += Number(unmatched.delete(match))
    }
    result.crossing = found.brackets.filter((bracket) =>
      wanted.brackets.some((other) => crosses(bracket, other)),
    ).length
    result.rightTags = wanted.terminals.filter(({ tag }, at) =>
      same(parameters.equalLabels, tag, found.terminals[at].tag),
    ).length
    return result
  })

  const summary = (own: typeof results): EvalbSummary => {
    const valid = own.filter(({ status }) => status === 'valid')
    const sum = (value: (result: (typeof results)[number]) => number | boolean): number =>
      valid.reduce((total, result) => total + Number(value(result)), 0)
    const [matched, wanted, found] = [
      sum((result) => result.matched),
      sum((result) => result.gold),
      sum((result) => result.system),
    ]
    return {
      sentences: own.length,
      errorSentences: own.filter(({ status }) => status === 'error').length,
      skippedSentences: own.filter(({ status }) => status === 'skipped').length,
      validSentences: valid.length,
      recall: 100 * ratio(matched, wanted),
      precision: 100 * ratio(matched, found),
      f1: 100 * ratio(2 * matched, wanted + found),
      exactMatch:
        100 *
        ratio(
          sum((result) => result.matched === result.gold && result.matched === result.system),
          valid.length,
        ),
      averageCrossing: ratio(
        sum((result) => result.crossing),
        valid.length,
      ),
      noCrossing:
        100 *
        ratio(
          sum((result) => result.crossing === 0),
          valid.length,
        ),
      twoOrLessCrossing:
        100 *
        ratio(
          sum((result) => result.crossing <= 2),
          valid.length,
        ),
      tagAccuracy:
        100 *
        ratio(
          sum((result) => result.rightTags),
          sum((result) => result.words),
        ),
    }
  }
  return {
    all: summary(results),
    short: summary(results.filter(({ length }) => length <= parameters.cutoff)),
    cutoff: parameters.cutoff,
  }
}

/** evalb's own names, in its order. */
export const EVALB_HEADINGS: Record<keyof EvalbSummary, string> = {
  sentences: 'Number of sentence',
  errorSentences: 'Number of Error sentence',
  skippedSentences: 'Number of Skip  sentence',
  validSentences: 'Number of Valid sentence',
  recall: 'Bracketing Recall',
  precision: 'Bracketing Precision',
  f1: 'Bracketing FMeasure',
  exactMatch: 'Complete match',
  averageCrossing: 'Average crossing',
  noCrossing: 'No crossing',
  twoOrLessCrossing: '2 or less crossing',
  tagAccuracy: 'Tagging accuracy',
}
