import { hierarchyOfArcs } from '../../../common/dependency/hierarchy'
import { app } from '../../shared/app.svelte'
import { inWordOrder, keyAction, type Entry } from '../editor-actions'
import type { Lens } from '../sight/lens.svelte'
import type { ViewRules } from '../sight/view-rules'
import { drawnWords } from './drawn-words'
import type { ArcEditor } from './editor.svelte'
import { askTier } from './tier-questions'
import TierSheet from './TierSheet.svelte'
import WordRows from './WordRows.svelte'

function steps(editor: ArcEditor, lens: Lens, isRows: () => boolean): Entry[] {
  const isOnTree = (): boolean => editor.previewed === null && editor.proposed === null && editor.words.length > 0
  const inSight = (): number[] => [...editor.words.keys()].filter((word) => lens.sight.standIns[word] === word)
  const byWord = (step: 1 | -1): void => {
    const words = inSight()
    const place = words.indexOf(editor.selected ?? -1)
    editor.select(place < 0 ? words[0] : (words[place + step] ?? editor.selected))
  }
  /** Towards the arcs lies the head, and away from them the first dependent. */
  const alongArc = (step: 1 | -1): void => {
    const { selected } = editor
    const { parents } = lens.hierarchy
    if (selected === null) return editor.select(lens.sight.root ?? Math.max(0, parents.indexOf(-1)))
    const next = inWordOrder(editor, step) < 0 ? parents[selected] : parents.indexOf(selected)
    if (next >= 0) editor.select(next)
  }

  const onRows = (): boolean => isRows() && isOnTree()
  const isProposing = (): boolean => isRows() && editor.proposed !== null
  const canPropose = (): boolean => isRows() && editor.previewed === null && editor.word !== null
  const isAtTop = (): boolean => isOnTree() && editor.selected === null && lens.sight.root !== null
  return [
    ...(
      [
        ['ArrowUp', -1],
        ['ArrowDown', 1],
      ] as const
    ).flatMap(([key, step]) => [
      keyAction(`row-${key}`, 'Another row', [key], () => byWord(step), onRows),
      keyAction(`row-propose-${key}`, 'Move the head', [key], () => editor.propose(step), isProposing),
      keyAction(`row-head-${key}`, 'Move the head', [`Shift+${key}`], () => editor.propose(step), canPropose),
      keyAction(`top-${key}`, 'The top word', [key], () => editor.select(lens.sight.root), isAtTop),
    ]),
    ...(
      [
        ['ArrowLeft', -1],
        ['ArrowRight', 1],
      ] as const
    ).flatMap(([key, step]) => [
      keyAction(`row-${key}`, 'Along an arc', [key], () => alongArc(step), onRows),
      keyAction(`sight-${key}`, 'Sideways', [key], () => byWord(inWordOrder(editor, step)), isOnTree),
    ]),
  ]
}

export const dependencyViews: ViewRules<ArcEditor> = {
  subjectOf: (editor) => ({
    hierarchy: () => hierarchyOfArcs(editor.shown),
    inHand: () => [editor.selected ?? -1, (editor.proposed ?? 0) - 1].filter((word) => word >= 0),
    doubts: () => drawnWords(editor).map(({ arc, tag }) => Math.max(arc.doubt, tag.doubt)),
    name: (word) => `${editor.words[word]} (${editor.shown[word].deprel})`,
  }),
  Rows: WordRows,
  rowsName: 'Rows',
  steps,
  actions: (editor) => [
    {
      id: 'tiers',
      group: 'View and modes',
      title: 'Choose the tiers under the words…',
      keys: ['Shift+L'],
      run: () => app.show(TierSheet, { editor }),
    },
    {
      id: 'tier-value',
      group: 'Words and sentences',
      title: 'Set the word’s value on a tier…',
      keys: ['Shift+G'],
      applies: () => editor.word !== null && app.settings.tiers.length > 0,
      run: () => askTier(editor, editor.selected as number),
    },
  ],
  menu: ['head', 'label', 'upos', 'feats', 'lemma', 'root', 'pin', 'ban', 'validate'],
  markedWords: ({ selected, proposed, word }) => ({
    selected: selected === null ? [] : [selected],
    related: word ? [(proposed ?? word.head ?? 0) - 1] : [],
  }),
  selectWord: (editor, word) => editor.select(word),
}
