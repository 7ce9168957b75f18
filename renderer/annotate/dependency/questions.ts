/** The edits that need a choice or some text from the user. */
import { BLANK, ROOT, type TagField, type TaggedWord } from '../../../common/dependency/tree'
import type { Likely } from '../../../common/tree-kinds'
import { app } from '../../shared/app.svelte'
import { percent } from '../../shared/doubt'
import type { Choice } from '../../shared/question'
import { inventoryChoices } from '../inventory'
import type { ArcEditor } from './editor.svelte'
import { knownFeatures } from './table/completion'
import { FEATURE_ADVICE, featureChoices, withChanges } from './table/features'
import { usageOf } from './table/usage.svelte'

export const FIELD_NAMES: Record<TagField, string> = { lemma: 'Lemma', upos: 'UPOS', xpos: 'XPOS', feats: 'Features' }

/** The likely values first, then the rest. */
function choicesOf<Value>(
  likely: Likely<Value>[] = [],
  rest: Value[],
  title: (value: Value) => string = String,
): Choice[] {
  const values = new Set([...likely.map(([value]) => value), ...rest])
  return [...values].map((value, rank) => ({
    value: String(value),
    title: title(value),
    hint: likely[rank] && percent(likely[rank][1]),
  }))
}

export function askHead(editor: ArcEditor, index: number): void {
  const others = [ROOT, ...editor.words.map((_, other) => other + 1)].filter((id) => id !== index + 1)
  app.ask({
    title: `Head of “${editor.words[index]}”, by its number or form`,
    choices: choicesOf(editor.scoresOf(index)?.heads, others, (id) => `${id} ${editor.formOf(id)}`),
    answer: (head) => editor.attach(index, Number(head)),
  })
}

export function askLabel(editor: ArcEditor, index: number): void {
  const inSentence = editor.annotation.words.map(({ deprel }) => deprel).filter((deprel) => deprel !== BLANK)
  app.ask({
    title: `Label of “${editor.words[index]}”`,
    choices: choicesOf(editor.scoresOf(index)?.labels, [...(editor.session.model.labels.deprel ?? []), ...inSentence]),
    more: inventoryChoices('deprel'),
    describeTyped: () => 'as typed',
    answer: (deprel) => editor.session.edit({ type: 'label', word: index + 1, deprel }),
  })
}

/** `set` gets all the features that the word or empty node is to have. */
export function askFeatures(
  editor: ArcEditor,
  { form, upos, feats }: Pick<TaggedWord, 'form' | 'upos' | 'feats'>,
  set: (feats: string) => void,
): void {
  const usage = usageOf(editor.session)
  usage.loadFeatures(upos)
  app.ask({
    title: `Features of “${form}”`,
    choices: [],
    complete: (typed) => featureChoices(typed, feats, knownFeatures(usage, upos)),
    separator: '|',
    advice: `${FEATURE_ADVICE} Tab goes on to another.`,
    answer: (changes) => set(withChanges(feats, changes)),
  })
}

export function askTag(editor: ArcEditor, index: number, field: TagField): void {
  const set = (value: string): void => editor.session.edit({ type: 'tag', word: index + 1, field, value })
  if (field === 'feats')
    return askFeatures(editor, { ...editor.annotation.words[index], form: editor.words[index] }, set)
  const current = editor.annotation.words[index][field]
  const known = field === 'lemma' ? [] : (editor.session.model.labels[field] ?? [])
  const choices = choicesOf(field === 'upos' ? editor.scoresOf(index)?.tags : [], known)
  app.ask({
    title: `${FIELD_NAMES[field]} of “${editor.words[index]}”`,
    initial: field === 'lemma' && current !== BLANK ? current : undefined,
    choices: [...choices.filter(({ value }) => value !== BLANK), { value: BLANK, title: BLANK, hint: 'none' }],
    more: inventoryChoices(field),
    describeTyped: () => 'as typed',
    // A lemma is free text, so Enter takes what was typed even if a longer choice starts with it.
    typedFirst: field === 'lemma',
    answer: set,
  })
}

/** Finishes the split of a word, numbered from 1. */
export function askHeadPart(editor: ArcEditor, word: number, parts: string[]): void {
  const ways = parts.join('') === editor.words[word - 1] ? [false, true] : [false]
  app.ask({
    title: 'Which part keeps the word’s tags and arcs?',
    choices: ways.flatMap((asTokens) =>
      parts.map((part, head) => ({
        value: `${head} ${Number(asTokens)}`,
        title: part,
        hint: asTokens ? 'as tokens of their own' : 'within one multiword token',
      })),
    ),
    answer: (choice) =>
      editor.session.edit({ type: 'splitWord', word, parts, head: parseInt(choice), asTokens: choice.endsWith('1') }),
  })
}
