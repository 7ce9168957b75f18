/** The nesting of a bracket file, before any label or leaf is given a meaning. */
import { InputError } from '../../../common/errors'
import { LIMITS } from '../../../common/limits'

export interface Bracket {
  label: string
  children: (Bracket | string)[]
}

export interface ScannedBracket {
  bracket: Bracket
  line: number
  /** Offsets into the text. */
  from: number
  to: number
}

/** Between trees: the Penn Treebank's `*x*` header, comment lines, CorpusSearch's comment blocks, and SGML markup. */
export const BETWEEN_TREES = /\/\*[\s\S]*?\*\/|\/~\*[\s\S]*?\*~\/|(?:\*x\*|#|%%|;;|\/\/)[^\r\n]*|<[^<>\r\n]*>/y

export function* scanBrackets(text: string, file: string, firstLine = 1): Generator<ScannedBracket> {
  // Only ASCII blanks separate: treebanks have words with no-break and thin spaces in them.
  const tokens = /\r\n?|\n|[()]|[^ \t\r\n\f\v()]+/g
  const open: Bracket[] = []
  let line = firstLine
  let start = { line, from: 0 }
  let expectsLabel = false
  let strayOpening: number | null = null

  const unclosed = (): InputError => {
    const hint = strayOpening ? `; the next tree seems to start on line ${strayOpening}` : ''
    return new InputError(file, start.line, `the tree that starts here lacks a closing bracket${hint}`)
  }

  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const token = match[0]
    const current = open.at(-1)
    if (token[0] === '\n' || token[0] === '\r') {
      line++
      continue
    }
    if (token === '(') {
      if (!current) [start, strayOpening] = [{ line, from: match.index }, null]
      else if (text[match.index - 1] === '\n') strayOpening ??= line
      if (open.length >= LIMITS.bracketDepth) {
        if (strayOpening) throw unclosed()
        throw new InputError(file, line, `brackets nest deeper than the limit of ${LIMITS.bracketDepth}`)
      }
      const bracket: Bracket = { label: '', children: [] }
      current?.children.push(bracket)
      open.push(bracket)
    } else if (token === ')') {
      if (!current) throw new InputError(file, line, 'this closing bracket has no opening bracket')
      open.pop()
      if (open.length === 0) yield { bracket: current, ...start, to: tokens.lastIndex }
    } else if (!current) {
      BETWEEN_TREES.lastIndex = match.index
      const skipped = BETWEEN_TREES.exec(text)?.[0]
      if (!skipped) throw new InputError(file, line, `“${token.slice(0, 40)}” stands outside any tree`)
      line += skipped.split(/\r\n?|\n/).length - 1
      tokens.lastIndex = BETWEEN_TREES.lastIndex
    } else if (expectsLabel) {
      current.label = token
    } else {
      current.children.push(token)
    }
    expectsLabel = token === '('
  }
  if (open.length > 0) throw unclosed()
}

export function writeBracket({ label, children }: Bracket): string {
  return `(${[label, ...children.map((child) => (typeof child === 'string' ? child : writeBracket(child)))].join(' ')})`
}
