import fc from 'fast-check'
import { HeadFinder } from '../../common/constituency/heads'
import { fromBrackets } from '../../main/services/project/stored-brackets'
import { readBrackets } from '../../main/treebank/formats/brackets'

export const sentenceOf = (brackets) => fromBrackets([...readBrackets(brackets, 'tree')][0])

/** With no rules, every phrase's head is its first child. */
export const FIRST_CHILD_HEADS = new HeadFinder({ searches: [], punctuation: [], conjunctions: [] })

export const RELATIONS = [
  ...'< > << >> <<< <, >, <- >- <` >` <: >: <# ># <<, >>, <<- >>- <<` >>` <<: >>: <<# >>#'.split(' '),
  ...'$ $+ $- $++ $-- $. $, $.. $,, . , .. ,, == <= : <1 <2 <-2 >1 >2 >-2 <<<1 <<<2 <<<-1'.split(' '),
]

/** Small trees as brackets, with function tags, empty elements, an escaped word and each kind of outer bracket. */
export const randomBrackets = fc
  .tuple(
    fc.constantFrom('(ROOT %)', '( %)', '%'),
    fc.letrec((tie) => ({
      phrase: fc
        .tuple(fc.constantFrom('A', 'B', 'A-X', 'B-1', 'c'), fc.array(tie('child'), { minLength: 1, maxLength: 3 }))
        .map(([label, children]) => `(${label} ${children.join(' ')})`),
      child: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('(T x)', '(T y)', '(U x)', '(U x-y)', '(U -LRB-)', '(-NONE- *-1)', '(-NONE- z)'),
        tie('phrase'),
      ),
    })).phrase,
  )
  .map(([frame, phrase]) => frame.replace('%', phrase))

/**
 * Patterns over the given descriptions. Names are numbered from left to right, a reference goes to the first, and
 * no name stands under a negation. Negations do not nest directly, and `,+` is left out, as docs/tregex.md explains.
 */
export function randomPatterns(descriptions) {
  const description = fc.constantFrom(...descriptions)
  const relation = fc.oneof(
    { weight: 4, arbitrary: fc.constantFrom('<', '>', '<<', '$', '.') },
    { weight: 6, arbitrary: fc.constantFrom(...RELATIONS) },
    fc.tuple(fc.constantFrom('<+', '>+'), description).map(([symbol, link]) => `${symbol}(${link})`),
    // Stanford's `.+` takes exponential time where most nodes fit its description.
    fc.constantFrom(...descriptions.filter((own) => !/^(!|__)/.test(own))).map((link) => `.+(${link})`),
  )
  const node = (depth, isNamed) => {
    const named = description.map((own) => `${own}=NAME`)
    const alone = fc.oneof(description, isNamed ? named : description)
    return depth === 0
      ? alone
      : fc.oneof(
          alone,
          fc.tuple(alone, condition(depth - 1, isNamed)).map(([own, rest]) => `(${own} ${rest})`),
        )
  }
  const related = (depth, isNamed) =>
    fc
      .tuple(relation, fc.oneof({ weight: 9, arbitrary: node(depth, isNamed) }, fc.constantFrom('=FIRST', '~FIRST')))
      .map((parts) => parts.join(' '))
  const condition = (depth, isNamed) => {
    const group = (named) =>
      fc
        .tuple(related(depth, named), fc.constantFrom(' ', ' & ', ' | '), related(0, named))
        .map((parts) => parts.join(''))
    return fc.oneof(
      { weight: 3, arbitrary: related(depth, isNamed) },
      group(isNamed).map((own) => `[${own}]`),
      related(depth, false).map((own) => `!${own}`),
      group(false).map((own) => `![${own}]`),
      related(depth, isNamed).map((own) => `?${own}`),
      group(isNamed).map((own) => `?[${own}]`),
    )
  }
  return fc
    .tuple(description, fc.array(condition(2, true), { minLength: 1, maxLength: 2 }))
    .map(([top, conditions]) => {
      let count = 0
      return `${top}=n0 ${conditions.join(' ')}`.replace(/NAME|FIRST/g, (mark) => `n${mark === 'NAME' ? ++count : 0}`)
    })
}
