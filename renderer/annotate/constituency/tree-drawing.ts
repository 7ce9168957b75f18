/** A constituency tree as Cytoscape elements. */
import type { ElementDefinition, StylesheetJson } from 'cytoscape'
import { TURN_DISTANCE, type Geometry } from '../../../common/constituency/geometry'
import { BOX_HEIGHT, FONT_SIZE } from '../../../common/drawing'
import { token } from '../../shared/drawing'
import type { PartLook } from '../editor.svelte'
import { badgeOf, classesOf, foldElements, partStylesheet } from '../part-drawing'

/** A badge goes beside the line that comes down to its node, because the layout puts nothing else there. */
const BADGE = { right: 3, above: 18 }

export function treeElements(
  { boxes, rightToLeft }: Geometry,
  looks: PartLook[],
  doubtWithin: number[] = [],
): ElementDefinition[] {
  const nodes: ElementDefinition[] = []
  const edges: ElementDefinition[] = []
  for (const { id, kind, text, index, x, y, width, parent } of boxes) {
    const look = kind === 'phrase' || kind === 'tag' ? looks[index] : null
    if (kind === 'fold' && parent) {
      const top = parent.y + BOX_HEIGHT / 2 + 1
      nodes.push(
        ...foldElements(id, { text, x, y, width: Math.max(width, 30), top }, doubtWithin[index] ?? 0, rightToLeft),
      )
      continue
    }
    nodes.push({ data: { id, text, width }, position: { x, y }, classes: look ? `${kind} ${classesOf(look)}` : kind })
    if (look) nodes.push(...badgeOf(id, look, x + BADGE.right, y - BADGE.above))
    if (parent) {
      const data = { id: `${parent.id} > ${id}`, source: parent.id, target: id }
      edges.push({ data, classes: `${Math.abs(parent.x - x) < 0.5 ? 'vertical' : ''} ${kind}` })
    }
  }
  return [...nodes, ...edges]
}

export function treeStylesheet(): StylesheetJson {
  const turn = `${TURN_DISTANCE - BOX_HEIGHT / 2}px`
  return partStylesheet([
    { selector: 'node.phrase', style: { 'font-weight': 600 } },
    { selector: 'node.emptyLeaf', style: { 'font-size': FONT_SIZE.word - 1 } },
    { selector: 'node.emptyLeaf, node.emptyLabel', style: { 'font-style': 'italic', color: token('muted') } },
    { selector: 'node.badge', style: { 'text-halign': 'right' } },
    {
      selector: 'edge',
      style: {
        'curve-style': 'taxi',
        'taxi-direction': 'downward',
        'taxi-turn': turn,
        'taxi-turn-min-distance': '0px',
      },
    },
    { selector: 'edge.vertical', style: { 'curve-style': 'straight' } },
    { selector: 'edge.emptyLabel, edge.emptyLeaf', style: { 'line-style': 'dashed', 'line-dash-pattern': [3, 3] } },
  ])
}
