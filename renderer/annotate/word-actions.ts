/** Edits of the words and sentences themselves. Only a project's sentence can have them. */
import type { Action } from '../shared/actions'
import { app } from '../shared/app.svelte'
import { inGroup, onSelectedWord } from './editor-actions'
import type { Editor } from './editor.svelte'
import { inventoryChoices } from './inventory'
import { rulesFor } from './kinds'
import RawSheet from './RawSheet.svelte'

export function wordActions(editor: Editor): Action[] {
  const { session } = editor
  const rules = rulesFor(editor.kind)

  const askParts = (word: number): void =>
    app.ask({
      title: `Split “${editor.words[word - 1]}”: put spaces between its parts`,
      initial: editor.words[word - 1],
      appends: true,
      choices: [],
      describeTyped: (typed) => `${typed.split(/\s+/).length} parts`,
      answer: (typed) => {
        const parts = typed.split(/\s+/)
        if (parts.length < 2) session.refusal = 'A split needs two parts or more.'
        else rules.splitWord(editor, word, parts)
      },
    })
  const askForm = (word: number): void =>
    app.ask({
      title: `Form of word ${word}`,
      initial: editor.words[word - 1],
      choices: [],
      more: inventoryChoices('form'),
      describeTyped: () => 'as typed',
      typedFirst: true,
      answer: (form) => session.edit({ type: 'form', word, form }),
    })

  return inGroup('Words and sentences', [
    { id: 'form', title: 'Set the word’s form…', keys: ['W'], ...onSelectedWord(editor, askForm) },
    { id: 'split-word', title: 'Split the word…', keys: ['S'], ...onSelectedWord(editor, askParts) },
    {
      id: 'merge-words',
      title: 'Merge with the next word',
      keys: ['U'],
      ...onSelectedWord(
        editor,
        (word) => session.edit({ type: 'mergeWords', word }),
        (word) => word < editor.words.length,
      ),
    },
    {
      id: 'split-sentence',
      title: 'Start a new sentence at this word',
      keys: ['Shift+S'],
      ...onSelectedWord(
        editor,
        (word) => session.edit({ type: 'splitSentence', word }),
        (word) => word > 1,
      ),
    },
    {
      id: 'merge-sentences',
      title: 'Merge with the next sentence',
      keys: ['Shift+U'],
      run: () => session.edit({ type: 'mergeSentences' }),
    },
    ...rules.wordActions(editor),
    {
      id: 'raw',
      title: 'Edit the raw text…',
      keys: ['Shift+W'],
      run: () => app.show(RawSheet, { session, format: rules.rawText }),
    },
  ])
}
