import { hierarchyOfNodes, nodesOfRow, outlineOf } from '../../../common/constituency/hierarchy'
import { neighbourOf } from '../../../common/constituency/navigation'
import { contains, describePart, fullLabel, overlaps, samePart, type Span } from '../../../common/constituency/tree'
import { app } from '../../shared/app.svelte'
import { inWordOrder, keyAction, type Entry } from '../editor-actions'
import type { Lens } from '../sight/lens.svelte'
import type { ViewRules } from '../sight/view-rules'
import type { TreeEditor } from './editor.svelte'
import { possibleParents } from './gestures.svelte'
import OutlineView from './OutlineView.svelte'

/** The selected node, and the highest nodes within the words that a gesture has reached. Their edges are then drawn. */
function nodesInHand({ nodes, selected, span, edge, range }: TreeEditor): number[] {
  const own = selected === null ? [] : [selected]
  if (!span || !(edge || range)) return own
  const tops = [span.start, span.end - 1].map((word) =>
    nodes.findIndex((node) => contains(span, node) && overlaps(node, { start: word, end: word + 1 })),
  )
  return [...own, ...tops.filter((node) => node >= 0)]
}

function steps(editor: TreeEditor, lens: Lens, isRows: () => boolean): Entry[] {
  const isOnTree = (): boolean => editor.previewed === null && !editor.edge && !editor.range && editor.nodes.length > 0
  const inSight = (): number[] => [...editor.nodes.keys()].filter((node) => lens.sight.standIns[node] === node)
  const inPreorder = (step: 1 | -1): void => {
    const nodes = inSight()
    const place = nodes.indexOf(editor.selected ?? -1)
    editor.select(nodes[place < 0 ? 0 : (place + step + nodes.length) % nodes.length])
  }
  /** A step stops at a fold, and at the edge of what is zoomed into. */
  const sideways = (step: 1 | -1): void => {
    const { nodes, selected } = editor
    const direction = inWordOrder(editor, step) > 0 ? 'after' : 'before'
    editor.select(
      selected === null ? inSight()[0] : (lens.sight.standIns[neighbourOf(nodes, selected, direction)] ?? selected),
    )
  }
  const rows = (): number[][] =>
    outlineOf(editor.annotation, editor.words.length, lens.sight, app.settings.showEmpties)
      .map(nodesOfRow)
      .filter(({ length }) => length > 0)
  const byRow = (step: 1 | -1): void => {
    const all = rows()
    const place = all.findIndex((row) => row.includes(editor.selected ?? -1))
    editor.select(place < 0 ? all[0][0] : (all[place + step]?.[0] ?? editor.selected))
  }
  const alongRow = (step: 1 | -1): void => {
    const { selected } = editor
    if (selected === null) editor.select(inSight()[0])
    else if (inWordOrder(editor, step) > 0 && lens.sight.folded.has(selected)) lens.toggleFold(selected)
    else if (inWordOrder(editor, step) > 0) inPreorder(1)
    else if (rows().some(([first]) => first === selected)) editor.move('up')
    else inPreorder(-1)
  }
  const nudge = (step: 1 | -1): void => editor.moveEdge(editor.edge?.side ?? 'end', (editor.edge?.at ?? 0) + step)

  const onRows = (): boolean => isRows() && isOnTree()
  const onRowsEdge = (): boolean => isRows() && editor.edge !== null
  const onRowsWords = (): boolean => isRows() && editor.previewed === null
  const hasNoSelection = (): boolean => isOnTree() && editor.selected === null
  return [
    ...(
      [
        ['ArrowUp', -1],
        ['ArrowDown', 1],
      ] as const
    ).flatMap(([key, step]) => [
      keyAction(`row-${key}`, 'Another row', [key], () => byRow(step), onRows),
      keyAction(`row-edge-${key}`, 'Move the edge', [key], () => nudge(step), onRowsEdge),
      keyAction(`row-extend-${key}`, 'Select words', [`Shift+${key}`], () => editor.extend(step), onRowsWords),
      keyAction(`top-${key}`, 'The top node', [key], () => editor.select(inSight()[0]), hasNoSelection),
    ]),
    ...(
      [
        ['ArrowLeft', ',', -1],
        ['ArrowRight', '.', 1],
      ] as const
    ).flatMap(([key, mark, step]) => [
      keyAction(`row-${key}`, 'Along the row', [key], () => alongRow(step), onRows),
      keyAction(`sight-${key}`, 'Sideways', [key], () => sideways(step), isOnTree),
      keyAction(`sight-${mark}`, 'In preorder', [mark], () => inPreorder(step), isOnTree),
    ]),
  ]
}

function askParent(editor: TreeEditor): void {
  const { nodes, words } = editor
  const node = editor.selected as number
  const parents = possibleParents(editor)
  const name = describePart(nodes[node], words)
  // A reparse may land while the question is open, so both nodes are looked up again with the answer.
  const now = (index: number): number =>
    editor.nodes === nodes ? index : editor.nodes.findIndex((other) => samePart(other, nodes[index]))
  const move = (parent: number): void => {
    if (now(node) < 0 || now(parent) < 0) editor.session.refusal = 'That node went with the last reparse.'
    else editor.session.edit({ type: 'move', node: now(node), parent: now(parent) })
  }
  if (parents.length === 0)
    editor.session.refusal = `${name} can have no other parent, since words keep their order and pins hold.`
  else
    app.ask({
      title: `Move ${name} under`,
      choices: parents.map((parent) => ({
        value: String(parent),
        title: describePart(nodes[parent], words),
        hint: contains(nodes[parent], nodes[node])
          ? 'above'
          : nodes[parent].start < nodes[node].start
            ? 'before'
            : 'after',
      })),
      answer: (parent) => move(Number(parent)),
    })
}

const wordsOf = (span: Span | null): number[] =>
  span ? Array.from({ length: span.end - span.start }, (_, at) => span.start + at) : []

export const constituencyViews: ViewRules<TreeEditor> = {
  subjectOf: (editor) => ({
    hierarchy: () => hierarchyOfNodes(editor.shown.nodes),
    inHand: () => nodesInHand(editor),
    doubts: () => editor.looks.map(({ doubt }) => doubt),
    name: (part) => fullLabel(editor.shown.nodes[part]),
  }),
  Rows: OutlineView,
  rowsName: 'Outline',
  steps,
  actions: (editor) => [
    {
      id: 'move',
      group: 'Correcting',
      title: 'Move under another parent…',
      keys: ['Shift+M'],
      applies: () => editor.node !== null,
      run: () => askParent(editor),
    },
  ],
  menu: ['relabel', 'move', 'insert', 'delete', 'pin', 'ban', 'validate'],
  markedWords: (editor) => ({ selected: wordsOf(editor.span), related: [] }),
  selectWord: (editor, word) => editor.selectWord(word),
}
