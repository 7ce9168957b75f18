import type { Command } from '../../../common/constituency/commands'
import { isRightToLeft } from '../../../common/constituency/geometry'
import type { Span, TreeNode } from '../../../common/constituency/tree'
import type { Action } from '../../shared/actions'
import type { TreeEditor } from './editor.svelte'
import { askFunctionTags, askLabel, askNewEmpty, askNewNode, askTag } from './questions'

type Entry = Omit<Action, 'group'>
const inGroup = (group: string, entries: Entry[]): Action[] => entries.map((entry) => ({ ...entry, group }))

/** Where actions share a key, the first that applies takes it. Those without a group stay off the shortcut sheet. */
export function treeActions(editor: TreeEditor): Action[] {
  const { session } = editor
  /** A step on screen as a step through the words. */
  const along = (step: 1 | -1): 1 | -1 => (isRightToLeft(editor.words) ? (-step as 1 | -1) : step)
  const onNode = (
    run: (index: number, node: TreeNode) => void,
    kind: 'any' | 'phrase' = 'any',
  ): Pick<Action, 'applies' | 'run'> => ({
    applies: () => editor.node !== null && (kind === 'any' || !editor.node.isTag),
    run: () => run(editor.selected as number, editor.node as TreeNode),
  })
  const editNode = (
    command: (index: number, node: TreeNode) => Command,
    kind?: 'phrase',
  ): Pick<Action, 'applies' | 'run'> => onNode((index, node) => session.edit(command(index, node)), kind)
  const onSpan = (run: (span: Span) => void): Pick<Action, 'applies' | 'run'> => ({
    applies: () => editor.span !== null,
    run: () => run(editor.span as Span),
  })
  const key = (id: string, title: string, keys: string[], run: () => void, applies?: () => boolean): Entry => ({
    id,
    title,
    keys,
    keyOnly: true,
    run,
    applies,
  })

  const isMovingEdge = (): boolean => editor.edge !== null
  const isPreviewing = (): boolean => editor.previewed !== null
  const nudge = (step: 1 | -1): void =>
    editor.moveEdge(editor.edge?.side ?? 'end', (editor.edge?.at ?? 0) + along(step))
  const preview = (step: number): void => {
    const count = session.nBest?.length ?? 1
    editor.previewed = ((editor.previewed ?? 0) + step + count) % count
  }
  const gestures = [
    key('edge-left', 'Edge left', ['ArrowLeft'], () => nudge(-1), isMovingEdge),
    key('edge-right', 'Edge right', ['ArrowRight'], () => nudge(1), isMovingEdge),
    key('edge-set', 'Set the edge', ['Enter'], () => editor.setEdge(), isMovingEdge),
    key('preview-next', 'Next tree', ['ArrowDown'], () => preview(1), isPreviewing),
    key('preview-previous', 'Previous tree', ['ArrowUp'], () => preview(-1), isPreviewing),
    key('preview-pick', 'Pick this tree', ['Enter'], () => editor.pick(editor.previewed ?? 0), isPreviewing),
    key(
      'leave',
      'Leave it',
      ['Escape'],
      () => editor.select(editor.selected),
      () => isMovingEdge() || isPreviewing(),
    ),
  ]

  const visitDoubtful = (step: 1 | -1): void => {
    const { doubtful, selected } = editor
    const place = doubtful.indexOf(selected ?? -1)
    editor.select(doubtful[place < 0 ? 0 : (place + step + doubtful.length) % doubtful.length])
  }
  const hasDoubt = (): boolean => editor.doubtful.length > 0
  const sideways = (step: 1 | -1): void => editor.move(along(step) > 0 ? 'after' : 'before')
  const inPreorder = (step: 1 | -1): void =>
    editor.select(((editor.selected ?? -1) + step + editor.nodes.length) % editor.nodes.length)
  const hasNodes = (): boolean => editor.nodes.length > 0
  const moving = [
    {
      id: 'doubtful',
      title: 'Most doubtful node, then the next',
      keys: ['D'],
      applies: hasDoubt,
      run: () => visitDoubtful(1),
    },
    key('doubtful-back', 'Back through the doubtful nodes', ['Shift+D'], () => visitDoubtful(-1), hasDoubt),
    key('up', 'Parent', ['ArrowUp'], () => editor.move('up')),
    key('down', 'First child', ['ArrowDown'], () => editor.move('down')),
    key('left', 'Node to the left', ['ArrowLeft'], () => sideways(-1)),
    key('right', 'Node to the right', ['ArrowRight'], () => sideways(1)),
    key('onward', 'Next node in preorder', ['.'], () => inPreorder(1), hasNodes),
    key('backward', 'Previous node in preorder', [','], () => inPreorder(-1), hasNodes),
    key('extend-left', 'Select words to the left', ['Shift+ArrowLeft'], () => editor.extend(along(-1))),
    key('extend-right', 'Select words to the right', ['Shift+ArrowRight'], () => editor.extend(along(1))),
    key('deselect', 'Select nothing', ['Escape'], () => editor.select(null)),
  ]

  const startEdge = (step: 1 | -1): Pick<Action, 'applies' | 'run'> =>
    onNode((_, node) => {
      const side = along(step) < 0 ? 'start' : 'end'
      editor.moveEdge(side, node[side])
    }, 'phrase')
  const alternative = (rank: number): Entry =>
    key(
      `alternative-${rank}`,
      'First alternative; 2 to 6 likewise',
      [String(rank + 1)],
      () => session.edit(editor.alternatives[rank].command),
      () => rank < editor.alternatives.length,
    )
  const correcting: Entry[] = [
    alternative(0),
    { id: 'relabel', title: 'Relabel…', keys: ['L', 'F2'], ...onNode((index) => askLabel(editor, index)) },
    {
      id: 'retag',
      title: 'Retag the first selected word…',
      keys: ['T'],
      ...onSpan(({ start }) => askTag(editor, start)),
    },
    { id: 'left-edge', title: 'Move the left edge', keys: ['['], ...startEdge(-1) },
    { id: 'right-edge', title: 'Move the right edge', keys: [']'], ...startEdge(1) },
    {
      id: 'insert',
      title: 'Insert a node over the selection…',
      keys: ['I'],
      ...onSpan((span) => askNewNode(editor, span)),
    },
    {
      id: 'delete',
      title: 'Delete the node',
      keys: ['Delete', 'Backspace'],
      ...editNode((node) => ({ type: 'delete', node }), 'phrase'),
    },
    {
      id: 'function-tags',
      title: 'Function tags and index…',
      keys: ['F'],
      ...onNode((index) => askFunctionTags(editor, index)),
    },
    {
      id: 'empty',
      title: 'Add an empty element…',
      keys: ['E'],
      ...onNode((index) => askNewEmpty(editor, index), 'phrase'),
    },
    {
      id: 'n-best',
      title: 'Look through the best trees',
      keys: ['N'],
      applies: () => Boolean(session.nBest?.length),
      run: () => preview(1),
    },
  ]

  const steering: Entry[] = [
    {
      id: 'validate',
      title: 'Validate up to here, or take that back',
      keys: ['V'],
      ...editNode((index) => ({
        type: 'validate',
        count: editor.annotation.validated === index + 1 ? index : index + 1,
      })),
    },
    {
      id: 'pin',
      title: 'Pin or unpin',
      keys: ['P'],
      ...editNode((node, { pinned }) => ({ type: 'pin', node, pinned: !pinned })),
    },
    { id: 'ban', title: 'Ban', keys: ['B'], ...editNode((node) => ({ type: 'ban', node })) },
    {
      id: 'reparse',
      title: 'Reparse now',
      keys: ['R'],
      applies: () => editor.words.length > 0,
      run: () => session.edit({ type: 'reparse' }),
    },
    {
      id: 'release',
      title: 'Release all pins, bans and validation',
      keys: ['Shift+P'],
      run: () => session.edit({ type: 'release' }),
    },
  ]

  return [
    ...inGroup('', [...gestures, ...[1, 2, 3, 4, 5].map(alternative)]),
    ...inGroup('Correcting', correcting),
    ...inGroup('Steering the parser', steering),
    ...inGroup('Moving in the tree', moving),
  ]
}
