/** PCFGs in NLTK's text form: `VP -> V NP [0.6] | 'sleeps' [0.4]`. */
import { InputError, UserError } from '../../../../common/errors'
import { LIMITS } from '../../../../common/limits'
import { normalise, ruleSums, type Grammar, type Rule, type RuleChild } from './grammar'
import { decodeText, splitLines } from '../../../treebank/formats/encoding'

/** NLTK's own tolerance, so that its grammars load here. */
const SUM_TOLERANCE = 0.01

const ARROW = /->|→/
const SYMBOL = /^[^\s'"[\]|()#]+$/
const TOKEN = /\s*(?:'([^']*)'|"([^"]*)"|\[([^\]]*)\]|(\|)|(#.*)|([^\s'"[\]|()#]+))/y

/** Reads the rules without checking that their probabilities sum to 1. `lines` gives each rule's line in the file. */
export function readRules(text: string, file: string): { grammar: Grammar; lines: number[] } {
  const rules: Rule[] = []
  const lines: number[] = []
  let start: { symbol: string; line: number } | undefined

  for (const { content, line } of logicalLines(text)) {
    const fail = (cause: string): never => {
      throw new InputError(file, line, cause)
    }
    if (content.startsWith('%')) {
      start = {
        symbol: /^%\s*start\s+(\S+)$/.exec(content)?.[1] ?? fail('the only directive is “%start SYMBOL”'),
        line,
      }
      continue
    }
    const arrow = ARROW.exec(content) ?? fail("expected a rule, such as “NP -> Det N [0.6] | 'she' [0.4]”")
    const parent = content.slice(0, arrow.index).trim()
    if (!SYMBOL.test(parent)) fail('a rule needs one symbol on the left of its arrow')
    for (const rule of readAlternatives(parent, content.slice(arrow.index + arrow[0].length), fail))
      lines[rules.push(rule) - 1] = line
    if (rules.length > LIMITS.grammarRules) fail(`the grammar has more than the limit of ${LIMITS.grammarRules} rules`)
  }

  if (rules.length === 0) throw new InputError(file, 1, 'the grammar has no rules')
  if (start && !rules.some(({ parent }) => parent === start.symbol))
    throw new InputError(file, start.line, `${start.symbol} has no rules`)
  return { grammar: { start: start?.symbol ?? rules[0].parent, rules }, lines }
}

export function sumFault(symbol: string, sum: number): string | null {
  return Math.abs(sum - 1) <= SUM_TOLERANCE + 1e-12
    ? null
    : `the rules for ${symbol} sum to ${Number(sum.toPrecision(6))}, not 1`
}

export function readGrammar(text: string, file: string, options: { normalise?: boolean } = {}): Grammar {
  const { grammar, lines } = readRules(text, file)
  if (options.normalise) return normalise(grammar)
  for (const [symbol, sum] of ruleSums(grammar)) {
    const fault = sumFault(symbol, sum)
    if (!fault) continue
    const line = lines[grammar.rules.findIndex(({ parent }) => parent === symbol)]
    throw new InputError(file, line, `${fault}; correct them, or have them normalised (--normalise)`, 'normalise')
  }
  return grammar
}

/** Skips blank lines and comments, and joins a line that ends in a backslash to the next. */
function* logicalLines(text: string): Generator<{ content: string; line: number }> {
  const lines = splitLines(text).map((line) => line.trim())
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1
    let content = lines[index]
    if (content === '' || content.startsWith('#')) continue
    while (content.endsWith('\\')) content = `${content.slice(0, -1)} ${lines[++index] ?? ''}`
    yield { content, line }
  }
}

function readAlternatives(parent: string, rightSide: string, fail: (cause: string) => never): Rule[] {
  const rules: Rule[] = []
  let children: RuleChild[] = []
  let probability: number | undefined
  const finish = (): void => {
    if (children.length > LIMITS.ruleChildren)
      fail(`a rule for ${parent} has more than the limit of ${LIMITS.ruleChildren} children`)
    rules.push({ parent, children, probability: probability ?? fail(`a rule for ${parent} has no [probability]`) })
    children = []
    probability = undefined
  }

  const text = rightSide.trim()
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const position = TOKEN.lastIndex
    const [, single, double, number, bar, comment, symbol] =
      TOKEN.exec(text) ??
      fail(`cannot read “${text.slice(position, position + 30).trim()}”: is a quote or bracket left open?`)
    if (comment) break
    if (bar) finish()
    else if (probability !== undefined) fail(`expected “|” after [${probability}]`)
    else if (number !== undefined) probability = readProbability(number, fail)
    else if (symbol !== 'ε') children.push(symbol ? { symbol } : { word: single ?? double })
  }
  finish()
  return rules
}

function readProbability(written: string, fail: (cause: string) => never): number {
  const number = written.trim().replace(',', '.')
  const isValid = /^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(number) && Number(number) <= 1
  return isValid ? Number(number) : fail(`[${written}] is not a probability between 0 and 1`)
}

export function toNormalisedText(bytes: Uint8Array, file: string): string {
  return writeGrammar(readGrammar(decodeText(bytes, file), file, { normalise: true }))
}

export function writeGrammar({ start, rules }: Grammar): string {
  const lines = rules.map(
    ({ parent, children, probability }) =>
      `${[parent, '->', ...children.map(writeChild)].join(' ')} [${decimal(probability)}]\n`,
  )
  return (start === rules[0]?.parent ? '' : `%start ${start}\n`) + lines.join('')
}

function writeChild(child: RuleChild): string {
  if ('symbol' in child) return child.symbol
  if (!child.word.includes("'")) return `'${child.word}'`
  if (!child.word.includes('"')) return `"${child.word}"`
  throw new UserError(`NLTK's form cannot hold the word ${child.word}, which has both kinds of quote`)
}

/** Every digit of the number, without the exponent that NLTK cannot read. */
function decimal(value: number): string {
  const [digits, exponent] = String(value).split('e-')
  return exponent ? `0.${'0'.repeat(Number(exponent) - 1)}${digits.replace('.', '')}` : digits
}
