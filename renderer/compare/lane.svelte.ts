import type { MethodName } from '../../common/methods'
import type { LaneView } from '../../common/views'
import type { ComparedPart, KindRules } from '../annotate/kind-rules'
import { rulesFor } from '../annotate/kinds'
import { Session } from '../annotate/session.svelte'
import { formatDelta, percent } from '../shared/doubt'

/** A lane is one model's analysis of the sentence under comparison. Several panels may show the same lane. */
export class Lane extends Session {
  protected readonly editCall = 'compare.edit'
  readonly rules: KindRules

  readonly parts: ComparedPart[] = $derived.by(() =>
    this.sentence ? this.rules.comparedParts(this.sentence.annotation, this.view.gold, this.sentence.words) : [],
  )

  constructor(readonly view: LaneView) {
    super()
    this.rules = rulesFor(view.trees)
    this.model = view.description
    this.sentence = view.sentence
  }
}

/** A method is judged only on the errors that it looks for: wrong labels, wrong heads or spans, or both. */
export function isWrongFor(method: MethodName, { errors }: ComparedPart): boolean {
  if (!errors) return false
  return method === 'confusion' ? errors.label : errors.place || (method === 'calibrated-label' && errors.label)
}

export function formatValue(method: MethodName, value: number): string {
  if (method === 'delta') return formatDelta(value)
  return method === 'confusion' ? value.toFixed(2) : percent(value).replace('%', '')
}
