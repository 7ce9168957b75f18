/** A project's own labels: a line for each field, with the values that it may have. */
import { InputError } from '../../../common/errors'
import { splitLines } from '../formats/encoding'

export const LABEL_FIELDS = ['upos', 'xpos', 'feats', 'deprel', 'phrase', 'tag', 'function'] as const
export type LabelField = (typeof LABEL_FIELDS)[number]

export interface LabelSet {
  /** The level of the Universal Dependencies validator to apply, from 1 to 3. Level 1 checks the format alone. */
  level: number
  /** A field that is not here is free, or has the universal values. */
  allowed: Partial<Record<LabelField, Set<string>>>
}

export function readLabelSet(text: string, file: string): LabelSet {
  const labels: LabelSet = { level: 3, allowed: {} }
  splitLines(text).forEach((line, index) => {
    const [name, ...values] = line.trim().split(/\s+/)
    const field = LABEL_FIELDS.find((known) => known === name)
    if (field) labels.allowed[field] = new Set([...(labels.allowed[field] ?? []), ...values])
    else if (name === 'level' && /^[123]$/.test(values.join(' '))) labels.level = Number(values[0])
    else if (name !== '' && !name.startsWith('#'))
      throw new InputError(
        file,
        index + 1,
        `expected “level” and 1, 2 or 3, or the values of one of ${LABEL_FIELDS.join(', ')}`,
      )
  })
  return labels
}

/** Why the value is not allowed, or null. */
export function strayLabel({ allowed }: LabelSet, field: LabelField, value: string): string | null {
  return allowed[field]?.has(value) === false ? `${field} “${value}” is not in the label set` : null
}
