export type Format = 'brackets' | 'conllu' | 'grammar' | 'text'

const BRACKET_EXTENSIONS = /\.(mrg|ptb|psd|penn|brackets|trees?)$/i
const CONLLU_ROW = /^"?\d+([-.]\d+)?"?(\t[^\t\r\n]*){7,}/
/**
 * A first row with spaces, commas or semicolons in place of tabs. Its HEAD must be a number or `_`, so that prose does
 * not match.
 */
const REPAIRABLE_ROW =
  /^"?1(-\d+)?"?(( +\S+){5} +(\d+|_) +\S+( +(_|\d\S*) +\S+)? *|([,;]("([^"\r\n]|"")*"|[^,;"\r\n]*)){5}[,;]"?(\d+|_)"?[,;][^\r\n]*)(\r|\n|$)/

/** Tells a file's format by its first lines, and by its name only where those could be prose. */
export function detectFormat(text: string, file: string): Format {
  const head = text
    .slice(0, 100_000)
    .replace(/^(\|{7}|={7}|>{7}).*$/gm, '')
    .replace(/\/\*[\s\S]*?\*\/|\/~\*[\s\S]*?\*~\//g, '')
    .replace(/^[ \t]*("?#|\*x\*|%|;;|\/\/|<).*$/gm, '')
    .trimStart()
  if (/^\(\s*(\(|[^\s()\p{Ll}][^\s()]*\s*\()/u.test(head) || BRACKET_EXTENSIONS.test(file)) return 'brackets'
  if (CONLLU_ROW.test(head) || REPAIRABLE_ROW.test(head) || /\.conll[ux]?$/i.test(file)) return 'conllu'
  if (/^\S+\s*(->|→).*\[\s*[\d.,]/.test(head) || /\.p?cfg$/i.test(file)) return 'grammar'
  return /^\(\p{Lu}[^\s()\p{Ll}]* [^()]+(\)\s*($|[\r\n]\s*\()|\(\p{Lu}+ )/u.test(head) ? 'brackets' : 'text'
}
