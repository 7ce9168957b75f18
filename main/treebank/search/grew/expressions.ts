/** Grew's two kinds of regular expression, as JavaScript's. Both must match the whole value. */
import type { Scanner } from '../scanner'

const LETTER = String.raw`[\p{L}\p{M}\p{N}_]`
const BOUNDARY = `(?:(?<=${LETTER})(?!${LETTER})|(?<!${LETTER})(?=${LETTER}))`

const literal = (mark: string): string => mark.replace(/[\\^$.*+?()[\]{}|/]/, '\\$&')

function anchored(scanner: Scanner, source: string, flags: string): RegExp {
  // It is first compiled alone, or a stray bracket could close the group around it.
  scanner.regex(source, flags)
  return scanner.regex(`^(?:${source})$`, flags)
}

/** In OCaml these stand for plain characters, which is hardly ever what their writer means. */
const PERL_PIECE = /^(\||\\[dDsSwW]|\{.+)$/

/**
 * `re"…"` has the syntax of OCaml's Str, where groups and alternatives take a backslash. One that is plainly written in
 * Perl's syntax is read as that, with or without those backslashes.
 */
export function ocamlExpression(scanner: Scanner, written: string, at: number): RegExp {
  const pieces = written.match(/\[\^?\]?[^\]]*\]|\\.|\{\d+(?:,\d*)?\}|./gsu) ?? []
  if (pieces.some((piece) => PERL_PIECE.test(piece)))
    return perlExpression(scanner, written.replace(/\\+([|()])/g, '$1'), '', at)
  const source = pieces.map((piece, index) => {
    if (piece === '[') return scanner.fail('a [ in this expression is not closed', at)
    if (/^\[.*\[:\w+:\]$/.test(piece))
      return scanner.fail('a class such as [:alpha:] is not supported; list the characters', at)
    if (piece[0] === '[') return `[${piece.slice(1, -1).replace(/[\\[\]]/g, '\\$&')}]`
    if (piece === '\\b') return BOUNDARY
    if (/^\\[1-9]$/.test(piece)) return `(?:${piece})`
    if (/^\\[()|]$/.test(piece)) return piece[1]
    if (piece[0] === '\\') return literal(piece.slice(1) || piece)
    const hasNothingToRepeat = index === 0 || ['\\(', '\\|', '^'].includes(pieces[index - 1])
    return /[.^$]/.test(piece) || (/[*+?]/.test(piece) && !hasNothingToRepeat) ? piece : literal(piece)
  })
  return anchored(scanner, source.join(''), '')
}

/** `/…/` has Perl's syntax. JavaScript would take the parts that it lacks for plain characters. */
export function perlExpression(scanner: Scanner, written: string, flags: string, at: number): RegExp {
  const source = written.replace(/\\.|\[:\^?\w+:\]/gsu, (piece) => {
    if (/^\\[aACeEGhHKNQRVXzZ]$|^\[/.test(piece)) scanner.fail(`${piece} is not supported in an expression`, at)
    // A needless escape would turn off Unicode matching.
    return /^\\[^\w\\^$.*+?()[\]{}|/]$/u.test(piece) ? `\\u{${piece.codePointAt(1)?.toString(16)}}` : piece
  })
  return anchored(scanner, isValid(source) ? source : written, flags)
}

function isValid(source: string): boolean {
  try {
    return Boolean(new RegExp(source, 'u'))
  } catch {
    return false
  }
}
