/** Edits of the words and sentences themselves. Only a project's sentence can have them. */
import type { Action } from '../shared/actions'
import { app } from '../shared/app.svelte'
import { askCoindex } from './constituency/questions'
import { TreeEditor } from './constituency/editor.svelte'
import type { ArcEditor } from './dependency/editor.svelte'
import { askCell, askComment, askEmptyNode, askEnhanced, askToken } from './dependency/row-questions'
import { inGroup, type Entry } from './editor-actions'
import { inventoryChoices } from './inventory'
import RawSheet from './RawSheet.svelte'

export function wordActions(editor: TreeEditor | ArcEditor): Action[] {
  const { session } = editor
  /** From 1, or 0 if none is selected. */
  const selectedWord = (): number => ((editor instanceof TreeEditor ? editor.span?.start : editor.selected) ?? -1) + 1
  const onWord = (
    run: (word: number) => void,
    fits = (word: number): boolean => word > 0,
  ): Pick<Action, 'applies' | 'run'> => ({
    applies: () => selectedWord() > 0 && fits(selectedWord()),
    run: () => run(selectedWord()),
  })

  const askHeadPart = (word: number, parts: string[]): void => {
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
        session.edit({ type: 'splitWord', word, parts, head: parseInt(choice), asTokens: choice.endsWith('1') }),
    })
  }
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
        else if (editor instanceof TreeEditor) session.edit({ type: 'splitWord', word, parts })
        else askHeadPart(word, parts)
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

  const own: Entry[] =
    editor instanceof TreeEditor
      ? [
          {
            id: 'coindex',
            title: 'Coindex with a trace…',
            keys: ['C'],
            applies: () => editor.node !== null,
            run: () => askCoindex(editor, editor.selected as number),
          },
        ]
      : [
          { id: 'token', title: 'Multiword token…', keys: ['Y'], ...onWord((word) => askToken(editor, word)) },
          { id: 'misc', title: 'Set MISC…', keys: ['I'], ...onWord((word) => askCell(editor, String(word), 'misc')) },
          {
            id: 'enhanced',
            title: 'Enhanced arcs…',
            keys: ['E'],
            ...onWord((word) => askEnhanced(editor, String(word))),
          },
          {
            id: 'empty-node',
            title: 'Add or edit an empty node…',
            keys: ['Shift+E'],
            run: () => askEmptyNode(editor, selectedWord()),
          },
          { id: 'comments', title: 'Comments…', keys: ['C'], run: () => askComment(editor) },
        ]
  return inGroup('Words and sentences', [
    { id: 'form', title: 'Set the word’s form…', keys: ['W'], ...onWord(askForm) },
    { id: 'split-word', title: 'Split the word…', keys: ['S'], ...onWord(askParts) },
    {
      id: 'merge-words',
      title: 'Merge with the next word',
      keys: ['U'],
      ...onWord(
        (word) => session.edit({ type: 'mergeWords', word }),
        (word) => word < editor.words.length,
      ),
    },
    {
      id: 'split-sentence',
      title: 'Start a new sentence at this word',
      keys: ['Shift+S'],
      ...onWord(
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
    ...own,
    { id: 'raw', title: 'Edit the raw text…', keys: ['Shift+W'], run: () => app.show(RawSheet, { session }) },
  ])
}
