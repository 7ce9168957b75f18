/** The lines of annotation that can be written under the words, and the translations that comments hold. */
import { BLANK, type Tags } from './tree'

const FIELD_TIERS = { lemma: 'Lemma', xpos: 'XPOS', feats: 'Features' }
export type FieldTier = keyof typeof FIELD_TIERS
const MISC = 'misc:'

export const fieldTiers = Object.keys(FIELD_TIERS) as FieldTier[]
export const isFieldTier = (tier: string): tier is FieldTier => Object.hasOwn(FIELD_TIERS, tier)
export const miscTier = (key: string): string => MISC + key
/** The name of a MISC tier is its key. */
export const tierName = (tier: string): string => (isFieldTier(tier) ? FIELD_TIERS[tier] : tier.replace(MISC, ''))

const itemsOf = (cell: string): string[] => (cell === BLANK ? [] : cell.split('|'))

/** The keys of those items that have the form key=value. */
export const miscKeys = (misc: string): string[] => itemsOf(misc).flatMap((item) => /^[^=]+(?==)/.exec(item) ?? [])

/** What a word has on a tier. Each feature is a value of its own. */
export function tierValues(tier: string, tags: Tags, misc: string): string[] {
  if (tier === 'feats') return itemsOf(tags.feats)
  if (isFieldTier(tier)) return tags[tier] === BLANK ? [] : [tags[tier]]
  const start = `${tierName(tier)}=`
  return itemsOf(misc).flatMap((item) => (item.startsWith(start) ? item.slice(start.length) : []))
}

/** Sets a key where it stands, or adds it at the end. An empty value removes it. */
export function withMiscValue(misc: string, key: string, value: string): string {
  const items = itemsOf(misc)
  const at = items.findIndex((item) => item.startsWith(`${key}=`))
  items.splice(at < 0 ? items.length : at, 1, ...(value === '' ? [] : [`${key}=${value}`]))
  return items.join('|') || BLANK
}

/** `text_en`, `text[eng]`, `translation`, `english`, `translit`, `gloss` and their like. */
const TRANSLATION = /^(text[_[-].+|.*(transla|translit|english|gloss).*|trans|eng?|ft)$/i

export function translationsIn(comments: readonly string[]): { name: string; text: string }[] {
  return comments.flatMap((comment) => {
    const [, name = '', text = ''] = /^#\s*([^=:]+?)\s*[=:]\s*(\S.*)$/u.exec(comment) ?? []
    return TRANSLATION.test(name) && !/[_-]id$/i.test(name) ? [{ name, text }] : []
  })
}
