/** All that the grammar editor has to say, as it is typed. */
import { InputError } from '../../common/errors'
import type { GrammarRemark } from '../../common/lessons'
import { productiveSymbols, ruleSums, symbolsIn, type Grammar } from '../engine/constituency/grammar/grammar'
import { splitLines } from '../treebank/formats/encoding'
import { readRules, sumFault } from '../engine/constituency/grammar/grammar-text'

/** Changes only the numbers, so comments and layout stay. */
function normalisedText(text: string, symbol: string, sum: number): string {
  let parent = ''
  const scale = (piece: string, number?: string): string =>
    number ? `[${Number((Number(number.replace(',', '.')) / sum).toFixed(6))}]` : piece
  return splitLines(text)
    .map((line) => {
      parent = /^\s*([^\s#]+?)\s*(?:->|→)/.exec(line)?.[1] ?? parent
      return parent === symbol ? line.replace(/'[^']*'|"[^"]*"|#.*|\[\s*([^\]]+?)\s*\]/g, scale) : line
    })
    .join('\n')
}

export function grammarRemarks(text: string, sentence: string): GrammarRemark[] {
  let read: { grammar: Grammar; lines: number[] }
  try {
    read = readRules(text, 'Grammar')
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    return [{ line: error.line, isError: true, message: error.reason }]
  }
  const { grammar, lines } = read
  const { rules, start } = grammar
  const remarks: GrammarRemark[] = []
  const warn = (rule: number, message: string): number => remarks.push({ line: lines[rule], isError: false, message })
  const [sums, productive, reached] = [ruleSums(grammar), productiveSymbols(rules), new Set([start])]
  for (const symbol of reached)
    for (const { parent, children } of rules)
      if (parent === symbol) for (const child of symbolsIn(children)) reached.add(child)

  for (const [symbol, sum] of sums) {
    const [first, fault] = [rules.findIndex(({ parent }) => parent === symbol), sumFault(symbol, sum)]
    if (fault)
      remarks.push({
        line: lines[first],
        isError: true,
        message: fault,
        mended: sum > 0 ? normalisedText(text, symbol, sum) : undefined,
      })
    if (!reached.has(symbol)) warn(first, `${symbol} cannot be reached from ${start}`)
    if (!productive.has(symbol)) warn(first, `${symbol} is useless: it never comes down to words alone`)
  }
  for (const symbol of new Set(rules.flatMap(({ children }) => symbolsIn(children))))
    if (!sums.has(symbol))
      warn(
        rules.findIndex(({ children }) => symbolsIn(children).includes(symbol)),
        `${symbol} has no rules; if it is a word, put it in quotes`,
      )
  const words = new Set(
    rules.flatMap(({ children }) => children.flatMap((child) => ('word' in child ? [child.word] : []))),
  )
  for (const word of new Set(sentence.split(/\s+/).filter(Boolean)))
    if (!words.has(word) && !words.has(word.toLowerCase())) warn(rules.length - 1, `no rule has the word “${word}”`)
  return remarks.sort((a, b) => a.line - b.line)
}
