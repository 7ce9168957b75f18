/** Grew reads an arc's label as features: `E:comp:obj@lvc` has `1=comp`, `2=obj`, `deep=lvc` and `enhanced=yes`. */
import { UserError } from '../../../../common/errors'

export type LabelParts = Map<string, string>

export const ENHANCED_PREFIX = 'E:'

/** The marks before the parts that follow the first, in the order in which they are written. */
const MARKS = { '2': ':', subsem: '$', deep: '@', type: '/' }
export const LABEL_FEATURES = ['1', ...Object.keys(MARKS), 'enhanced']

const BASIC = /^(.[^:$@/]*)(?::([^$@/]+))?(?:\$([^@/]+))?(?:@([^/]+))?(?:\/(.+))?$/su
/** An enhanced label may end in a lemma such as `and/or`, so only `@` starts a further part. */
const ENHANCED = /^(.[^:@]*)(?::(.[^@]*))?()(?:@(.+))?$/su

export function partsOf(label: string): LabelParts {
  const isEnhanced = label.startsWith(ENHANCED_PREFIX)
  const own = isEnhanced ? label.slice(ENHANCED_PREFIX.length) : label
  const values = (isEnhanced ? ENHANCED : BASIC).exec(own)?.slice(1) ?? [own]
  const parts: LabelParts = new Map(values.flatMap((value, at) => (value ? [[LABEL_FEATURES[at], value]] : [])))
  return isEnhanced ? parts.set('enhanced', 'yes') : parts
}

/** Throws a `UserError` if CoNLL-U has no way to write these parts. */
export function labelOf(parts: LabelParts): string {
  const [relation, enhanced] = [parts.get('1'), parts.get('enhanced')]
  if (!relation) throw new UserError('an arc would have no label')
  if (enhanced !== undefined && enhanced !== 'yes') throw new UserError(`enhanced can only be yes, not “${enhanced}”`)
  const rest = Object.entries(MARKS).map(([name, mark]) => (parts.get(name) ? mark + parts.get(name) : ''))
  const label = relation + rest.join('')
  if (/[\s|]/.test(label)) throw new UserError(`the label “${label}” would hold a space or a bar`)
  return enhanced ? ENHANCED_PREFIX + label : label
}
