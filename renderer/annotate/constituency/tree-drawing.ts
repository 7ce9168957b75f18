/** A tree as Cytoscape elements, and how they look. */
import type { ElementDefinition, StylesheetJson } from 'cytoscape'
import type { NodeState } from '../../../common/constituency/annotation'
import { BOX_HEIGHT, FONT_SIZE, TURN_DISTANCE, type Geometry } from '../../../common/constituency/geometry'
import { doubtLevel, percent } from '../../shared/doubt'
import { token } from '../../shared/drawing'

export interface NodeLook {
  state: NodeState
  confidence: number | undefined
  /** 0 for a node that is not marked as doubtful. */
  doubt: number
  changed: boolean
}

export function lookOf(
  state: NodeState,
  confidence: number | undefined,
  changed: boolean,
  isAccepted: boolean,
): NodeLook {
  return { state, confidence, changed, doubt: state === 'open' && !isAccepted ? doubtLevel(confidence ?? 1) : 0 }
}

const BADGE = { right: 3, above: 19 }

export function treeElements({ boxes }: Geometry, looks: NodeLook[]): ElementDefinition[] {
  const nodes: ElementDefinition[] = []
  const edges: ElementDefinition[] = []
  for (const { id, kind, text, index, x, y, width, parent } of boxes) {
    const look = kind === 'phrase' || kind === 'tag' ? looks[index] : null
    const classes = look ? `${kind} ${look.state} doubt-${look.doubt} ${look.changed ? 'changed' : ''}` : kind
    nodes.push({ data: { id, text, width }, position: { x, y }, classes })

    // Beside the line that comes down to the node, where nothing else can be.
    const badge = look?.doubt ? percent(look.confidence ?? 0).replace('%', '') : look?.state === 'banned' ? '✕' : ''
    if (badge) {
      const position = { x: x + BADGE.right, y: y - BADGE.above }
      nodes.push({ data: { id: `badge ${id}`, text: badge, width: 1 }, position, classes: 'badge' })
    }
    if (parent) {
      const data = { id: `${parent.id} > ${id}`, source: parent.id, target: id }
      edges.push({ data, classes: `${Math.abs(parent.x - x) < 0.5 ? 'plumb' : ''} ${kind}` })
    }
  }
  return [...nodes, ...edges]
}

export function treeStylesheet(): StylesheetJson {
  const doubt = [1, 2, 3].map((level) => ({
    selector: `.doubt-${level}`,
    style: { 'background-color': token(`doubt-${level}`), 'background-opacity': 1, color: token(`on-doubt-${level}`) },
  }))
  return [
    {
      selector: 'node',
      style: {
        label: 'data(text)',
        width: 'data(width)',
        height: BOX_HEIGHT,
        shape: 'round-rectangle',
        'background-opacity': 0,
        color: token('text'),
        'font-family': token('font').replaceAll("'", ''),
        'font-size': FONT_SIZE.label,
        'text-valign': 'center',
        'text-halign': 'center',
      },
    },
    { selector: 'node.phrase', style: { 'font-weight': 600 } },
    { selector: 'node.tag, node.emptyLabel', style: { color: token('muted') } },
    { selector: 'node.word', style: { 'font-size': FONT_SIZE.word } },
    { selector: 'node.emptyLeaf', style: { 'font-size': FONT_SIZE.word - 1, color: token('muted') } },
    { selector: 'node.emptyLeaf, node.emptyLabel', style: { 'font-style': 'italic' } },
    ...doubt,
    { selector: '.changed', style: { 'border-width': 2, 'border-style': 'dashed', 'border-color': token('changed') } },
    {
      selector: 'node.pinned',
      style: { 'border-width': 2, 'border-style': 'solid', 'border-color': token('accent'), color: token('accent') },
    },
    {
      selector: 'node.validated',
      style: { 'background-color': token('accent'), 'background-opacity': 1, color: token('on-accent') },
    },
    {
      selector: 'node.banned',
      style: { 'background-color': token('danger-soft'), 'background-opacity': 1, color: token('danger') },
    },
    {
      selector: '.badge',
      style: { 'font-size': 10.5, 'font-weight': 600, 'text-halign': 'right', color: token('doubt-text') },
    },
    {
      selector: 'edge',
      style: {
        width: 1,
        'line-color': token('branch'),
        'curve-style': 'taxi',
        'taxi-direction': 'downward',
        'taxi-turn': `${TURN_DISTANCE - BOX_HEIGHT / 2}px`,
        'taxi-turn-min-distance': '0px',
      },
    },
    { selector: 'edge.plumb', style: { 'curve-style': 'straight' } },
    { selector: 'edge.emptyLabel, edge.emptyLeaf', style: { 'line-style': 'dashed', 'line-dash-pattern': [3, 3] } },
  ]
}
