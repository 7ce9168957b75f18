import type { HeadRules } from '../../../common/constituency/heads'
import { InputError } from '../../../common/errors'
import { splitLines } from './encoding'

export function readHeadRules(text: string, file: string): HeadRules {
  const rules: HeadRules = { searches: [], punctuation: [], conjunctions: [] }
  splitLines(text).forEach((line, index) => {
    const [label, ...rest] = line.trim().split(/\s+/)
    if (label === '' || label.startsWith('#')) return
    const [from, ...choices] = rest
    if (label === 'punctuation' || label === 'conjunctions') rules[label].push(...rest)
    else if (from === 'left' || from === 'right')
      rules.searches.push({ label, from, choices: choices.map((choice) => choice.split('|')) })
    else throw new InputError(file, index + 1, `expected “left” or “right” after the label ${label}`)
  })
  if (rules.searches.length === 0) throw new InputError(file, 1, 'there is no head rule in it')
  return rules
}
