/** The lines of annotation that can be written under the words, and the translations that comments hold. */
import { itemsOf, nameOf, valueIn } from './items'
import { BLANK, type Tags } from './tree'

const FIELD_TIERS = { lemma: 'Lemma', xpos: 'XPOS', feats: 'Features' }
export type FieldTier = keyof typeof FIELD_TIERS
const MISC = 'misc:'

export const fieldTiers = Object.keys(FIELD_TIERS) as FieldTier[]
export const isFieldTier = (tier: string): tier is FieldTier => Object.hasOwn(FIELD_TIERS, tier)
export const miscTier = (key: string): string => MISC + key
/** The name of a MISC tier is its key. */
export const tierName = (tier: string): string => (isFieldTier(tier) ? FIELD_TIERS[tier] : tier.replace(MISC, ''))

/** The keys of those items that have the form key=value. */
export const miscKeys = (misc: string): string[] =>
  itemsOf(misc)
    .filter((item) => item.indexOf('=') > 0)
    .map(nameOf)

/** What a word has on a tier. Each feature is a value of its own. */
export function tierValues(tier: string, tags: Tags, misc: string): string[] {
  if (tier === 'feats') return itemsOf(tags.feats)
  const value = isFieldTier(tier) ? tags[tier] : valueIn(misc, tierName(tier))
  return value === BLANK ? [] : [value]
}

/** `text_en`, `text[eng]`, `translation`, `english`, `translit`, `gloss` and their like. */
const TRANSLATION = /^(text[_[-].+|.*(transla|translit|english|gloss).*|trans|eng?|ft)$/i

export function translationsIn(comments: readonly string[]): { name: string; text: string }[] {
  return comments.flatMap((comment) => {
    const [, name = '', text = ''] = /^#\s*([^=:]+?)\s*[=:]\s*(\S.*)$/u.exec(comment) ?? []
    return TRANSLATION.test(name) && !/[_-]id$/i.test(name) ? [{ name, text }] : []
  })
}
