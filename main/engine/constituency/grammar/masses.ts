import { UserError } from '../../../../common/errors'
import { UnaryClosure } from '../chart/unary-closure'

/** The term weight · Π x[child] of the equation for x[parent]. */
export interface Term {
  parent: number
  children: number[]
  weight: number
}

const MOST_STEPS = 100

/**
 * The least solution of x = f(x), which is each symbol's summed probability over its finite derivations. Plain
 * iteration converges very slowly for a *critical* grammar, one on the verge of losing probability to infinite
 * derivations, such as S → S S [0.5] | 'a' [0.5]. So this is Newton's method (Etessami and Yannakakis 2009).
 */
export function derivationMasses(size: number, all: readonly Term[]): Float64Array {
  const isPositive = new Uint8Array(size)
  const isLive = ({ children, weight }: Term): boolean => weight > 0 && children.every((child) => isPositive[child])
  for (let isGrowing = true; isGrowing;) {
    isGrowing = false
    for (const term of all)
      if (!isPositive[term.parent] && isLive(term)) isGrowing = Boolean((isPositive[term.parent] = 1))
  }
  const terms = all.filter(isLive)
  const masses = new Float64Array(size)
  const productOf = ({ children, weight }: Term, but = -1): number =>
    children.reduce((product, child, at) => (at === but ? product : product * masses[child]), weight)
  for (let step = 0; step < MOST_STEPS; step++) {
    const change = masses.map((mass) => -mass)
    for (const term of terms) change[term.parent] += productOf(term)
    if (change.every((gap, symbol) => Math.abs(gap) <= 1e-16 * masses[symbol])) break
    const slopes = terms.flatMap((term) =>
      term.children.map((child, at) => ({ parent: term.parent, child, weight: productOf(term, at) })),
    )
    try {
      new UnaryClosure(
        size,
        slopes.filter(({ weight }) => weight > 0),
      ).sumUp(change)
    } catch (error) {
      // For a critical grammar the system becomes singular just as the solution is reached.
      if (error instanceof UserError) break
      throw error
    }
    change.forEach((gap, symbol) => (masses[symbol] += gap))
  }
  return masses
}
