import cytoscape, { type ElementDefinition, type StylesheetJson } from 'cytoscape'
import { FONT_SIZE, type Measure } from '../../common/drawing'
import { sameValue } from '../../common/edit'
import { drawDirectly } from './direct-renderer'

drawDirectly()

export const token = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim()

const ruler = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D
const widths = new Map<string, number>()

export const measureText: Measure = (text, font) => {
  const key = `${font} ${text}`
  if (!widths.has(key)) {
    ruler.font = `${font === 'label' ? 600 : 400} ${FONT_SIZE[font]}px ${token('font')}`
    widths.set(key, ruler.measureText(text).width)
  }
  return widths.get(key) as number
}

/** A Cytoscape canvas that only draws. Positions come from our geometry, and the DOM twin above it takes the input. */
export class Drawing {
  private readonly graph: cytoscape.Core
  private drawn = new Map<string, ElementDefinition>()

  constructor(container: HTMLElement) {
    this.graph = cytoscape({
      container,
      layout: { name: 'preset' },
      userPanningEnabled: false,
      userZoomingEnabled: false,
      boxSelectionEnabled: false,
      autoungrabify: true,
      autounselectify: true,
    })
  }

  setStyle(style: StylesheetJson): void {
    this.graph.style(style)
  }

  setView(zoom: number, pan: { x: number; y: number }): void {
    this.graph.viewport({ zoom, pan: { ...pan } })
  }

  resize(): void {
    this.graph.resize()
  }

  /** Touches only what differs from the last call. An edge's id must name its two ends. */
  update(elements: ElementDefinition[]): void {
    const { graph, drawn } = this
    const next = new Map(elements.map((element) => [element.data.id as string, element]))
    graph.batch(() => {
      graph.remove(graph.elements().filter((element) => !next.has(element.id())))
      graph.add(structuredClone(elements.filter(({ data }) => !drawn.has(data.id as string))))
      for (const [id, { data, classes, position }] of next) {
        const old = drawn.get(id)
        if (!old) continue
        const element = graph.getElementById(id)
        if (!sameValue(old.data, data)) element.data({ ...data })
        if (old.classes !== classes) element.classes(classes as string)
        if (position && !sameValue(old.position, position)) element.position({ ...position })
      }
    })
    this.drawn = next
  }

  destroy(): void {
    this.graph.destroy()
  }
}
