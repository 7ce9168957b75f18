/**
 * A dependency tree as Cytoscape elements. An arc is an edge between two invisible nodes, its feet, and its label is a
 * third node on top.
 */
import type { ElementDefinition, StylesheetJson } from 'cytoscape'
import { FOOT_Y, TAG_Y } from '../../../common/dependency/geometry'
import type { SightGeometry } from '../../../common/dependency/sight-geometry'
import { BLANK } from '../../../common/dependency/tree'
import { measureText, token } from '../../shared/drawing'
import { badgeOf, classesOf, foldElements, partStylesheet } from '../part-drawing'
import type { DrawnWord } from './drawn-words'

export const LABEL_HEIGHT = 18
const BADGE_DISTANCE = 17

const tagWidth = (upos: string): number => measureText(upos, 'label') + 10

export function arcElements(
  { columns, arcs, rightToLeft }: SightGeometry,
  words: DrawnWord[],
  selected: number | null,
  doubtWithin: number[] = [],
): ElementDefinition[] {
  const node = (id: string, text: string, width: number, x: number, y: number, classes: string): ElementDefinition => ({
    data: { id, text, width },
    position: { x, y },
    classes,
  })
  const nodes = columns.flatMap(({ index, x, width, text, isFold }) => {
    const { upos, tag } = words[index]
    const fold = { text, x, y: TAG_Y, width: width - 12, top: FOOT_Y + 2 }
    if (isFold) return foldElements(`fold ${index}`, fold, doubtWithin[index] ?? 0, rightToLeft)
    return [
      node(`word ${index}`, text, 1, x, 0, 'word'),
      node(`tag ${index}`, upos === BLANK ? '' : upos, tagWidth(upos), x, TAG_Y, `tag ${classesOf(tag)}`),
      ...badgeOf(`tag ${index}`, tag, x, TAG_Y + BADGE_DISTANCE),
    ]
  })
  const edges = arcs.map(({ index, fromX, toX, y, labelX, labelWidth }): ElementDefinition => {
    const { arc, deprel } = words[index]
    const isRoot = fromX === toX
    nodes.push(
      node(`from ${index}`, '', 1, fromX, isRoot ? y : FOOT_Y, 'foot'),
      node(`to ${index}`, '', 1, toX, FOOT_Y, 'foot'),
      node(`label ${index}`, deprel, labelWidth, labelX, y, `label ${classesOf(arc)}`),
      ...badgeOf(`label ${index}`, arc, labelX, y - BADGE_DISTANCE),
    )
    // Cytoscape measures bends to the right of the way from source to target.
    const bend = Math.sign(toX - fromX) * (y - FOOT_Y)
    const data = { id: `arc ${index}`, source: `from ${index}`, target: `to ${index}`, bends: [bend, bend] }
    return { data, classes: `${isRoot ? 'root' : 'bent'} ${classesOf(arc)} ${index === selected ? 'chosen' : ''}` }
  })
  return [...nodes, ...edges]
}

export function arcStylesheet(): StylesheetJson {
  const line = (colour: string, width = 1): Record<string, string | number> => ({
    'line-color': token(colour),
    'target-arrow-color': token(colour),
    width,
  })
  const bent = {
    'curve-style': 'round-segments',
    'segment-weights': [0, 1],
    'segment-distances': 'data(bends)',
    'segment-radii': [6, 6],
    'edge-distances': 'node-position',
  }
  return partStylesheet([
    { selector: 'node.foot', style: { height: 1 } },
    { selector: 'node.tag', style: { height: LABEL_HEIGHT } },
    {
      selector: 'node.label',
      style: { height: LABEL_HEIGHT, 'background-color': token('canvas'), 'background-opacity': 1 },
    },
    {
      selector: 'edge',
      style: { ...line('branch'), 'curve-style': 'straight', 'target-arrow-shape': 'triangle', 'arrow-scale': 0.65 },
    },
    { selector: 'edge.bent', style: bent as Record<string, unknown> },
    { selector: 'edge.doubt-2, edge.doubt-3', style: line('doubt-3') },
    { selector: 'edge.pinned, edge.validated', style: line('accent') },
    {
      selector: 'edge.changed',
      style: { ...line('changed', 1.5), 'line-style': 'dashed', 'line-dash-pattern': [5, 3] },
    },
    { selector: 'edge.chosen', style: line('text', 1.8) },
  ])
}
