<script lang="ts">
  import { branchPath, layOutTree } from '../../../common/constituency/geometry'
  import { arcPath, layOutArcs, TAG_Y } from '../../../common/dependency/geometry'
  import { FONT_SIZE, type Extent, type Measure } from '../../../common/drawing'
  import type { SmallTree } from '../../../common/small-tree'
  import { measureText } from '../../shared/drawing'

  interface Mark {
    text: string
    x: number
    y: number
    kind: 'word' | 'label' | 'aside'
    isMarked: boolean
    /** An arc's label covers this much of its line. */
    width?: number
  }
  type Picture = Extent & { lines: { path: string; isMarked: boolean }[]; marks: Mark[] }

  /** The lines are drawn closer than in the editor, but the text is not squeezed. */
  const SQUEEZE = 0.72
  const WORD_SIZE = 13
  const measure: Measure = (text, font) =>
    measureText(text, font) * (font === 'word' ? WORD_SIZE / FONT_SIZE.word + 0.06 : 1)

  const { tree, title }: { tree: SmallTree; title: string } = $props()
  const picture = $derived('arcs' in tree ? ofArcs(tree) : ofBrackets(tree))
  const [top, bottom] = $derived([picture.top * SQUEEZE + 8, picture.bottom * SQUEEZE - ('arcs' in tree ? 10 : 2)])

  function ofArcs({ words, arcs, marked }: Extract<SmallTree, { arcs: unknown }>): Picture {
    const geometry = layOutArcs(words, arcs, measure)
    return {
      ...geometry,
      lines: geometry.arcs.map((arc) => ({ path: arcPath(arc), isMarked: marked.includes(arc.index) })),
      marks: [
        ...geometry.columns.flatMap(({ x }, index): Mark[] => [
          { text: words[index], x, y: 0, kind: 'word', isMarked: marked.includes(index) },
          { text: arcs[index].upos, x, y: TAG_Y, kind: 'aside', isMarked: false },
        ]),
        ...geometry.arcs.map(({ index, labelX: x, y, labelWidth }): Mark => ({
          text: arcs[index].deprel,
          x,
          y,
          width: labelWidth - 4,
          kind: 'label',
          isMarked: marked.includes(index),
        })),
      ],
    }
  }

  function ofBrackets({ words, tree, marked }: Extract<SmallTree, { tree: unknown }>): Picture {
    const geometry = layOutTree(tree, words, measure)
    const stressed = marked.map((index) => geometry.nodes[index])
    return {
      ...geometry,
      lines: geometry.boxes.map((box) => ({
        path: branchPath(box),
        isMarked: box.parent !== null && stressed.includes(box.parent),
      })),
      marks: geometry.boxes.map((box) => ({
        ...box,
        width: undefined,
        kind: box.kind === 'word' ? 'word' : box.kind.startsWith('empty') ? 'aside' : 'label',
        isMarked: stressed.includes(box),
      })),
    }
  }
</script>

<svg
  role="img"
  aria-label="{title}: {tree.words.join(' ')}"
  width={picture.width}
  height={bottom - top}
  viewBox="0 {top} {picture.width} {bottom - top}"
>
  <g transform="scale(1 {SQUEEZE})">
    {#each picture.lines as { path, isMarked }, at (at)}<path class:isMarked d={path} />{/each}
  </g>
  {#each picture.marks as { text, x, y, kind, isMarked, width }, at (at)}
    {#if width}<rect x={x - width / 2} y={y * SQUEEZE - 7} {width} height="14" />{/if}
    <text class={kind} class:isMarked {x} y={y * SQUEEZE + 4} font-size={kind === 'word' ? WORD_SIZE : FONT_SIZE.label}>
      {text}
    </text>
  {/each}
</svg>

<style>
  svg {
    flex: none;
    text-anchor: middle;
  }
  path {
    fill: none;
    stroke: var(--branch);
    vector-effect: non-scaling-stroke;
  }
  path.isMarked {
    stroke: var(--accent);
    stroke-width: 1.5;
  }
  rect {
    fill: var(--raised);
  }
  text {
    fill: var(--text);
  }
  .aside {
    fill: var(--muted);
  }
  text.isMarked {
    fill: var(--accent);
    font-weight: 600;
  }
</style>
