/** The forms of `relabel`: `NP`, `/NP-SBJ/`, `|NP-SBJ|` and `/expression/replacement/`. */
import type { Cursor } from './cursor'
import { readExpression } from './descriptions'
import { groupOf, type JavaRegex } from './java-regex'

/** `={name}` is a node's label, and `%{name}` a variable of the pattern. */
export interface Reference {
  kind: 'node' | 'variable'
  name: string
}

export type Relabelling = (label: string, valueOf: (reference: Reference) => string) => string

type Piece = string | number | Reference

const unescaped = (text: string): string => text.replace(/\\(.)/g, '$1')

/** Tsurgeon's files escape every `%`, so `\%{name}` is a variable too. */
const PIECE = /(=|\\?%)\{([^{}/]+)\}|\$(?:(\d+)|\{(\w+)\})?|\\?[^]/gu

function readPieces(
  cursor: Cursor,
  { 1: text, index: from }: RegExpExecArray,
  { groupCount, groupNumbers }: JavaRegex,
  check: (reference: Reference, at: number) => void,
): Piece[] {
  return [...text.matchAll(PIECE)].flatMap(
    ({ 0: piece, 1: sign, 2: name, 3: digits, 4: groupName, index }): Piece[] => {
      if (sign) {
        const reference: Reference = { kind: sign === '=' ? 'node' : 'variable', name }
        check(reference, from + index)
        return [reference]
      }
      if (piece[0] !== '$') return [unescaped(piece)]
      if (piece === '$') cursor.fail('write \\$ for a $ in a label', from + index)
      // As in Java, a further digit belongs to the number only if there is such a group.
      let length = 1
      while (digits && length < digits.length && Number(digits.slice(0, length + 1)) <= groupCount) length++
      const group = digits ? Number(digits.slice(0, length)) : (groupNumbers.get(groupName) ?? Infinity)
      if (group > groupCount) cursor.fail(`the expression has no group ${groupName ?? group}`, from + index)
      return [group, digits?.slice(length) ?? '']
    },
  )
}

export function readRelabelling(cursor: Cursor, check: (reference: Reference, at: number) => void): Relabelling {
  const barred = cursor.take(/\|((?:[^|\\\n]|\\.)*)\|/y)
  if (barred) return () => unescaped(barred[1])
  if (!cursor.sees(/\//y)) {
    const [label] = cursor.expect(/[^\s()[\]]+/y, 'a label, /a label/ or /an expression/its replacement/')
    return () => label
  }
  const slashed = cursor.expect(/\/((?:[^/\\\n]|\\.)*)\//y, 'a / to end this')
  const replacement = cursor.takeHere(/((?:[^\s\]\\]|\\.)*)\//y)
  if (!replacement) return () => unescaped(slashed[1])
  const expression = readExpression(cursor, slashed[1], slashed.index + 1)
  const pieces = readPieces(cursor, replacement, expression, check)
  const everywhere = new RegExp(expression.regex, 'gu')
  return (label, valueOf) => {
    let [result, done] = ['', 0]
    for (const match of label.matchAll(everywhere)) {
      const values = pieces.map((piece) =>
        typeof piece === 'number' ? groupOf(match, piece) : typeof piece === 'string' ? piece : valueOf(piece),
      )
      result += label.slice(done, match.index) + values.join('')
      done = match.index + match[0].length
    }
    return result + label.slice(done)
  }
}
