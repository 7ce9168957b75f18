import { nameOf, valueOf, withItem } from '../../../common/dependency/items'
import { isFieldTier, tierName, tierValues } from '../../../common/dependency/tiers'
import { BLANK } from '../../../common/dependency/tree'
import { app } from '../../shared/app.svelte'
import { inventoryChoices } from '../inventory'
import { miscOf } from './drawn-words'
import type { ArcEditor } from './editor.svelte'
import { askTag } from './questions'

export function askTierValue(editor: ArcEditor, index: number, tier: string): void {
  if (isFieldTier(tier)) return askTag(editor, index, tier)
  const key = tierName(tier)
  const [current] = tierValues(tier, editor.annotation.words[index], miscOf(editor, index))
  app.ask({
    title: `${key} of “${editor.words[index]}”`,
    initial: current,
    choices: current === undefined ? [] : [{ value: BLANK, title: `Remove ${key}` }],
    more: inventoryChoices('misc').then((items) =>
      items
        .filter(({ value }) => nameOf(value) === key)
        .map(({ value }) => valueOf(value))
        .map((value) => ({ value, title: value })),
    ),
    describeTyped: () => 'as typed',
    typedFirst: true,
    answer: (typed) => {
      if (typed.includes('|'))
        return void (editor.session.refusal = 'A value in MISC cannot hold a bar, which separates items.')
      const value = withItem(miscOf(editor, index), key, typed)
      editor.session.edit({ type: 'cell', row: String(index + 1), column: 'MISC', value })
    },
  })
}

/** The keyboard's way to a tier's value. With several tiers it asks which. */
export function askTier(editor: ArcEditor, index: number): void {
  const { tiers } = app.settings
  if (tiers.length === 1) return askTierValue(editor, index, tiers[0])
  app.ask({
    title: `Which tier of “${editor.words[index]}”?`,
    choices: tiers.map((tier) => ({ value: tier, title: tierName(tier) })),
    answer: (tier) => askTierValue(editor, index, tier),
  })
}
