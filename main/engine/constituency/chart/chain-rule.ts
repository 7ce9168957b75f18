/** What the constraints ask of the nodes over one span, and an automaton that checks it from the top node down. */

export interface LabelPattern {
  label: string
  isTag?: boolean
}

export interface ChainRule {
  /** The chain starts with these. */
  top: LabelPattern[]
  /** Nothing follows `top`. */
  closed: boolean
  required: LabelPattern[]
  /** `required` must come in its order, each as its own node. */
  stacked: boolean
  forbidden: LabelPattern[]
}

export const FREE_CHAIN: ChainRule = { top: [], closed: false, required: [], stacked: false, forbidden: [] }

export const START_STATE = 0
export const DEAD_STATE = -1

const matches = (pattern: LabelPattern, label: string, isTag: boolean): boolean =>
  pattern.label === label && (pattern.isTag ?? isTag) === isTag

/**
 * The state after one more node. Its low bits say which of the required labels have been met, one bit for each, and the
 * bits above count the nodes of `top` that have been read. The automaton is deterministic, so no tree is counted twice,
 * and a step that is not fatal never lowers the state.
 */
export function nextState(rule: ChainRule, state: number, label: string, isTag: boolean): number {
  const { top, required } = rule
  if (rule.forbidden.some((pattern) => matches(pattern, label, isTag))) return DEAD_STATE
  const depth = state >> required.length
  if (depth < top.length ? !matches(top[depth], label, isTag) : rule.closed) return DEAD_STATE
  let next = depth < top.length ? state + (1 << required.length) : state
  required.forEach((pattern, index) => {
    const isDue = !rule.stacked || index === 0 || (state & (1 << (index - 1))) !== 0
    if (isDue && matches(pattern, label, isTag)) next |= 1 << index
  })
  return next
}

export function isFinalState({ top, required }: ChainRule, state: number): boolean {
  return state === ((top.length + 1) << required.length) - 1
}

export interface ShownNode {
  label: string
  isTag: boolean
}

export function stateAfter(rule: ChainRule, shown: ShownNode[]): number {
  return shown.reduce(
    (state, { label, isTag }) => (state === DEAD_STATE ? state : nextState(rule, state, label, isTag)),
    START_STATE,
  )
}

/**
 * The nodes that a rule demands, from the top down. Over a word, a last label of no stated kind gives two lists: one
 * with it as a tag, and one as a phrase.
 */
export function demandedNodes(rule: ChainRule, isWord: boolean): ShownNode[][] {
  const patterns: LabelPattern[] = [...rule.top]
  const isMet = (pin: LabelPattern): boolean =>
    patterns.some(({ label, isTag }) => label === pin.label && (pin.isTag ?? isTag) === (isTag ?? pin.isTag))
  if (rule.stacked) {
    const met = rule.top.reduce((count, { label }) => count + Number(rule.required[count]?.label === label), 0)
    patterns.push(...rule.required.slice(met))
  } else {
    for (const pin of [...rule.required].sort((a, b) => Number(a.isTag ?? false) - Number(b.isTag ?? false)))
      if (!isMet(pin)) patterns.push(pin)
  }
  const last = patterns.pop()
  if (!last) return []
  const above = patterns.map(({ label, isTag = false }) => ({ label, isTag }))
  const kinds = last.isTag !== undefined ? [last.isTag] : isWord ? [true, false] : [false]
  return kinds.map((isTag) => [...above, { label: last.label, isTag }])
}
