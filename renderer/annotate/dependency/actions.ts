import type { WordAnnotation } from '../../../common/dependency/annotation'
import { ROOT, type TagField } from '../../../common/dependency/tree'
import type { Action } from '../../shared/actions'
import { app } from '../../shared/app.svelte'
import {
  editorActions,
  inGroup,
  inWordOrder,
  keyAction,
  onSelectedWord,
  selectedWordNumber,
  type Entry,
} from '../editor-actions'
import { MOST_ALTERNATIVES, type ArcEditor } from './editor.svelte'
import { askHead, askLabel, askTag, FIELD_NAMES } from './questions'
import { askAboutDoubt, askCell, askComment, askEmptyNode, askEnhanced, askToken } from './row-questions'

export function arcActions(editor: ArcEditor): Action[] {
  const { session } = editor
  const onWord = (
    run: (index: number, word: WordAnnotation) => void,
    needs?: 'arc',
  ): Pick<Action, 'applies' | 'run'> => ({
    applies: () => editor.word !== null && (!needs || editor.word.head !== null),
    run: () => run(editor.selected as number, editor.word as WordAnnotation),
  })
  const tag = (field: TagField, letter: string): Entry => ({
    id: field,
    title: `Set ${FIELD_NAMES[field]}…`,
    keys: [letter],
    ...onWord((index) => askTag(editor, index, field)),
  })
  const [heads, labels] = (['heads', 'labels'] as const).map((list, place) =>
    Array.from({ length: MOST_ALTERNATIVES }, (_, rank) => {
      const first = place * MOST_ALTERNATIVES + 1
      const title = `Likeliest other ${list.slice(0, -1)}; up to ${first + MOST_ALTERNATIVES - 1} likewise`
      return keyAction(
        `${list}-${rank}`,
        title,
        [String(first + rank)],
        () => session.edit(editor.alternatives[list][rank].command),
        () => rank < editor.alternatives[list].length,
      )
    }),
  )

  const isProposing = (): boolean => editor.proposed !== null
  const hasWord = (): boolean => editor.word !== null
  const propose = (step: 1 | -1) => (): void => editor.propose(inWordOrder(editor, step))
  const sideways = (step: 1 | -1) => (): void =>
    editor.select(
      editor.selected === null
        ? 0
        : Math.min(Math.max(editor.selected + inWordOrder(editor, step), 0), editor.words.length - 1),
    )
  /** With nothing selected, up and down lead to the root. */
  const toDependent = (): void => {
    const dependent = editor.annotation.words.findIndex(({ head }) => head === (editor.selected ?? -1) + 1)
    editor.select(dependent >= 0 ? dependent : (editor.selected ?? 0))
  }
  const toHead = (): void =>
    editor.word ? editor.select(editor.word.head ? editor.word.head - 1 : editor.selected) : toDependent()

  const actions = editorActions(editor, {
    gestures: [
      keyAction('propose-left', 'Head to the left', ['ArrowLeft'], propose(-1), isProposing),
      keyAction('propose-right', 'Head to the right', ['ArrowRight'], propose(1), isProposing),
      keyAction('propose-root', 'Root as head', ['ArrowUp'], () => (editor.proposed = ROOT), isProposing),
      keyAction(
        'propose-set',
        'Set the head',
        ['Enter'],
        () => editor.attach(editor.selected as number, editor.proposed as number),
        isProposing,
      ),
      ...heads.slice(1),
      ...labels.slice(1),
    ],
    correcting: [
      heads[0],
      labels[0],
      { id: 'head', title: 'Set the head…', keys: ['H'], ...onWord((index) => askHead(editor, index)) },
      keyAction('head-left', 'Move the head left', ['Shift+ArrowLeft'], propose(-1), hasWord),
      keyAction('head-right', 'Move the head right', ['Shift+ArrowRight'], propose(1), hasWord),
      { id: 'root', title: 'Make it the root', keys: ['O'], ...onWord((index) => editor.attach(index, ROOT)) },
      { id: 'label', title: 'Set the label…', keys: ['L', 'F2'], ...onWord((index) => askLabel(editor, index), 'arc') },
      ...[tag('upos', 'T'), tag('xpos', 'X'), tag('feats', 'F'), tag('lemma', 'M')],
    ],
    steering: [
      {
        id: 'pin',
        title: 'Pin or unpin the arc',
        keys: ['P'],
        ...onWord((index, { pinned }) => session.edit({ type: 'pin', word: index + 1, pinned: !pinned }), 'arc'),
      },
      {
        id: 'ban',
        title: 'Ban this head',
        keys: ['B'],
        ...onWord((index) => session.edit({ type: 'ban', word: index + 1 }), 'arc'),
      },
    ],
    moving: [
      keyAction('left', 'Word to the left', ['ArrowLeft'], sideways(-1)),
      keyAction('right', 'Word to the right', ['ArrowRight'], sideways(1)),
      keyAction('up', 'Its head', ['ArrowUp'], toHead),
      keyAction('down', 'Its first dependent', ['ArrowDown'], toDependent),
    ],
  })
  const table = {
    id: 'toggle-table',
    title: 'Show or hide the table',
    keys: ['Shift+T'],
    run: () => app.toggle('showTable'),
  }
  return [...actions, ...inGroup('View and modes', [table])]
}

/** Edits of what CoNLL-U holds beyond the tree. */
export function arcWordActions(editor: ArcEditor): Entry[] {
  return [
    {
      id: 'token',
      title: 'Multiword token…',
      keys: ['Shift+M'],
      ...onSelectedWord(editor, (word) => askToken(editor, word)),
    },
    {
      id: 'misc',
      title: 'Set MISC…',
      keys: ['I'],
      ...onSelectedWord(editor, (word) => askCell(editor, String(word), 'misc')),
    },
    {
      id: 'enhanced',
      title: 'Enhanced arcs…',
      keys: ['E'],
      ...onSelectedWord(editor, (word) => askEnhanced(editor, String(word))),
    },
    {
      id: 'enhanced-doubt',
      title: 'Keep or remove an enhanced arc in doubt…',
      applies: () => editor.doubtedArcs.length > 0,
      run: () => askAboutDoubt(editor, editor.doubtedArcs[0]),
    },
    {
      id: 'empty-node',
      title: 'Add or edit an empty node…',
      keys: ['Shift+E'],
      run: () => askEmptyNode(editor, selectedWordNumber(editor)),
    },
    { id: 'comments', title: 'Comments…', keys: ['C'], run: () => askComment(editor) },
  ]
}
