export type Format = 'brackets' | 'conllu' | 'grammar' | 'text'

const BRACKET_EXTENSIONS = /\.(mrg|ptb|psd|penn|brackets|trees?)$/i

/** Tells a file's format by its first lines, and by its name only where those could be prose. */
export function detectFormat(text: string, file: string): Format {
  const head = text
    .slice(0, 100_000)
    .replace(/\/\*[\s\S]*?\*\/|\/~\*[\s\S]*?\*~\//g, '')
    .replace(/^[ \t]*(#|\*x\*|%|;;|\/\/|<).*$/gm, '')
    .trimStart()
  if (/^\(\s*(\(|[^\s()\p{Ll}][^\s()]*\s*\()/u.test(head) || BRACKET_EXTENSIONS.test(file)) return 'brackets'
  if (/^\d+([-.]\d+)?(\t[^\t\r\n]*){7,}/.test(head) || /\.conll[ux]?$/i.test(file)) return 'conllu'
  if (/^\S+\s*(->|→).*\[\s*[\d.,]/.test(head) || /\.p?cfg$/i.test(file)) return 'grammar'
  return /^\(\p{Lu}[^\s()\p{Ll}]* [^()]+(\)\s*($|[\r\n]\s*\()|\(\p{Lu}+ )/u.test(head) ? 'brackets' : 'text'
}
