import { describePart, partKey, samePart } from '../../common/constituency/tree'
import { describeArc, ROOT } from '../../common/dependency/tree'
import type { MethodName } from '../../common/methods'
import type { AnyAnnotation } from '../../common/tree-kinds'
import type { LaneView } from '../../common/views'
import { Session } from '../annotate/session.svelte'
import { formatDelta, percent } from '../shared/doubt'

export interface ComparedPart {
  /** The same in every lane. A word's tag and its arc share one, which links the two kinds of tree. */
  key: string
  name: string
  /** By the gold tree. For a node the two agree. */
  errors: { place: boolean; label: boolean } | null
}

/** One model's analysis of the sentence under comparison. */
export class Lane extends Session {
  protected readonly editCall = 'compare.edit'

  readonly parts: ComparedPart[] = $derived.by(() =>
    this.sentence ? partsOf(this.sentence.annotation, this.view.gold, this.sentence.words) : [],
  )

  constructor(readonly view: LaneView) {
    super()
    this.model = view.description
    this.sentence = view.sentence
  }
}

function partsOf(tree: AnyAnnotation, gold: AnyAnnotation | null, words: string[]): ComparedPart[] {
  if ('nodes' in tree) {
    return tree.nodes.map((node) => {
      const isWrong = gold !== null && 'nodes' in gold && !gold.nodes.some((wanted) => samePart(wanted, node))
      return {
        key: node.isTag ? `word ${node.start}` : partKey(node),
        name: describePart(node, words),
        errors: gold && { place: isWrong, label: isWrong },
      }
    })
  }
  return tree.words.map(({ head, deprel }, index) => {
    const wanted = gold && 'words' in gold && head !== null ? gold.words[index] : null
    const name = describeArc({ word: index + 1, head: head ?? ROOT, deprel }, words)
    return {
      key: `word ${index}`,
      name,
      errors: wanted && { place: wanted.head !== head, label: wanted.deprel !== deprel },
    }
  })
}

/** Each method is judged on the errors that it looks for. */
export function isWrongFor(method: MethodName, { errors }: ComparedPart): boolean {
  if (!errors) return false
  return method === 'confusion' ? errors.label : errors.place || (method === 'calibrated-label' && errors.label)
}

export function formatValue(method: MethodName, value: number): string {
  if (method === 'delta') return formatDelta(value)
  return method === 'confusion' ? value.toFixed(2) : percent(value).replace('%', '')
}
