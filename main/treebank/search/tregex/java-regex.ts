/** Tregex's expressions are Java's. Each is rewritten as one that means the same in JavaScript, or is refused. */
import { LIMITS } from '../../../../common/limits'
import { LINE_BREAKS, propertySet, rangeSet, SHORTHANDS } from './java-characters'

export interface JavaRegex {
  /** The rewriting adds groups of its own, so read the author's with `groupOf`. */
  regex: RegExp
  groupCount: number
  groupNumbers: ReadonlyMap<string, number>
}

type Refuse = (cause: string, offset: number) => never

export const groupOf = (match: RegExpMatchArray, group: number): string | undefined =>
  group === 0 ? match[0] : match.groups?.[`g${group}`]

/** With `ignoresCase`, the case of all letters is ignored. */
export function compileJavaRegex(source: string, refuse: Refuse, ignoresCase = false): JavaRegex {
  return new Translator(source, refuse, ignoresCase ? 'iu' : '').translate()
}

const WORD = '[\\p{L}\\p{Nd}\\p{Mn}_]'
const END = `(?=[${LINE_BREAKS}]?$)`
const OUTSIDE_CLASSES = new Map([
  ['A', '^'],
  ['z', '$'],
  ['Z', END],
  ['b', `(?:(?<=${WORD})(?!${WORD})|(?<!${WORD})(?=${WORD}))`],
  ['B', `(?:(?<=${WORD})(?=${WORD})|(?<!${WORD})(?!${WORD}))`],
  ['R', `(?:\\r\\n|[${SHORTHANDS.get('v')}])`],
])
const CONTROLS = new Map(Object.entries({ t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 }))

class Translator {
  private at = 0
  private depth = 0
  private lookbehinds = 0
  private atomicCount = 0
  private groupCount = 0
  private isQuoting = false
  private readonly groupNumbers = new Map<string, number>()
  /** The groups that must have matched by now. A reference to another fails in Java, but succeeds in JavaScript. */
  private certain: number[] = []

  constructor(
    private readonly source: string,
    private readonly refuse: Refuse,
    private flags: string,
  ) {}

  translate(): JavaRegex {
    const translated = this.alternatives()
    if (this.at < this.source.length) this.refuse('this ) closes no group', this.at)
    try {
      const regex = new RegExp(translated, 'u')
      // It is compiled on first use, once for Latin-1 and once for other text, and only then can it prove too large.
      for (const text of ['', '€']) regex.test(text)
      return { regex, groupCount: this.groupCount, groupNumbers: this.groupNumbers }
    } catch {
      return this.refuse('the expression is too large', 0)
    }
  }

  /** Between `\Q` and `\E` nothing is syntax, so there this takes nothing. */
  private take(token: RegExp): RegExpExecArray | null {
    for (let mark; (mark = this.ignorable().exec(this.source.slice(this.at))?.[0]); this.at += mark.length)
      this.isQuoting = mark === '\\Q'
    const match = this.isQuoting ? null : token.exec(this.source.slice(this.at))
    this.at += match?.[0].length ?? 0
    return match
  }

  private ignorable(): RegExp {
    if (this.isQuoting) return /^\\E/
    return this.flags.includes('x') ? /^(?:\\Q|[ \t]+|#.*)/ : /^\\Q/
  }

  private alternatives(): string {
    const known = this.certain.length
    const options: string[] = []
    do {
      this.certain.length = known
      let sequence = ''
      while (!this.take(/^(?=[|)])/) && this.at < this.source.length) sequence += this.repeated()
      options.push(sequence)
    } while (this.take(/^\|/))
    if (options.length > 1) this.certain.length = known
    return options.join('|')
  }

  private repeated(): string {
    const known = this.certain.length
    const atom = this.atom()
    const from = this.at
    const [, count, least, most] = this.take(/^([*+?]|\{(\d+)(?:,(\d*))?\})/) ?? []
    if (!count) return atom
    if (most && Number(most) < Number(least)) this.refuse('this repetition counts backwards', from)
    if (count === '*' || count === '?' || Number(least) === 0) this.certain.length = known
    if (this.take(/^\+/)) return this.atomic(`(?:${atom})${count}`, from)
    return `(?:${atom})${count}${this.take(/^\?/) ? '?' : ''}`
  }

  /** A lookahead never gives back what it matched, so it can stand in for an atomic group. */
  private atomic(inner: string, from: number): string {
    if (this.lookbehinds > 0) this.refuse('a possessive or atomic part in a lookbehind is not supported', from)
    const name = `a${this.atomicCount++}`
    return `(?=(?<${name}>${inner}))\\k<${name}>`
  }

  private atom(): string {
    const from = this.at
    if (this.take(/^\(/)) return this.nested(() => this.group(from))
    if (this.take(/^\[/)) return this.nested(() => this.characterClass(from))
    if (this.take(/^\./)) return this.flags.includes('s') ? '[^]' : `[^${LINE_BREAKS}]`
    if (this.take(/^\^/)) return '^'
    if (this.take(/^\$/)) return END
    if (this.take(/^(?:[*+?]|\{[\d,])/)) this.refuse('this repetition is malformed, or has nothing to repeat', from)
    const anchor = this.take(/^\\([AzZBR]|b(?!\{g))/)
    if (anchor) return OUTSIDE_CLASSES.get(anchor[1]) as string
    const reference = this.take(/^\\(?:([1-9])|k<(\w+)>)/)
    if (reference) return this.reference(Number(reference[1] ?? this.groupNumbers.get(reference[2])), from)
    const named = this.namedSet()
    if (named) return named
    const code = this.character()
    return this.range(code, code)
  }

  private nested(read: () => string): string {
    if (++this.depth > LIMITS.patternDepth)
      this.refuse(`the expression nests deeper than the limit of ${LIMITS.patternDepth}`, this.at)
    const inner = read()
    this.depth--
    return inner
  }

  private reference(first: number, from: number): string {
    let group = first
    // A further digit belongs to the number only if there is such a group.
    while (/\d/.test(this.source[this.at - 1]) && /\d/.test(this.source[this.at] ?? '')) {
      const longer = group * 10 + Number(this.source[this.at])
      if (longer > this.groupCount) break
      group = longer
      this.at++
    }
    if (!this.certain.includes(group))
      this.refuse('a reference to a group that may not have matched is not supported', from)
    if (this.flags.includes('i')) this.refuse('a reference to a group is not supported where case is ignored', from)
    if (this.lookbehinds > 0) this.refuse('a reference to a group is not supported in a lookbehind', from)
    return `\\k<g${group}>`
  }

  private group(from: number): string {
    const [outerFlags, known] = [this.flags, this.certain.length]
    const switches = this.take(/^\?([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)])/)
    if (switches) {
      const [, on, off = '', end] = switches
      const unknown = /[^iusx]/.exec(on.replace(/[md]/g, '') + off.replace(/[md]/g, ''))
      if (unknown) this.refuse(`the flag (?${unknown[0]}) is not supported`, from)
      this.flags = [...this.flags, ...on].filter((flag) => !off.includes(flag)).join('')
      if (end === ')') return ''
    }
    const kind = switches ? '?:' : this.take(/^\?(?:<?[=!]|>)/)?.[0]
    const number = kind ? 0 : this.openGroup(from)
    const isBehind = Number(kind?.[1] === '<')
    this.lookbehinds += isBehind
    const inner = this.alternatives()
    this.lookbehinds -= isBehind
    if (!this.take(/^\)/)) this.refuse('this group is not closed', from)
    this.flags = outerFlags
    if (kind?.endsWith('!')) this.certain.length = known
    if (kind) return kind === '?>' ? this.atomic(inner, from) : `(${kind}${inner})`
    this.certain.push(number)
    return `(?<g${number}>${inner})`
  }

  private openGroup(from: number): number {
    const name = this.take(/^\?<([a-zA-Z]\w*)>/)?.[1]
    if (!name && this.take(/^\?/)) this.refuse('Java has no such kind of group', from)
    if (name && this.groupNumbers.has(name)) this.refuse(`two groups are named ${name}`, from)
    if (name) this.groupNumbers.set(name, this.groupCount + 1)
    return ++this.groupCount
  }

  /** Classes nest and intersect in Java, so each operand becomes a lookahead at the one character. */
  private characterClass(from: number): string {
    const isNegated = this.take(/^\^/) !== null
    const operands: string[][] = [[]]
    // A ] that comes first stands for itself.
    for (let isFirst = true; isFirst || !this.take(/^\]/); isFirst = false) {
      if (this.at >= this.source.length) this.refuse('this [ is not closed', from)
      if (this.take(/^&&/)) operands.push([])
      else operands[operands.length - 1].push(this.classMember())
    }
    const tests = operands.filter(({ length }) => length > 0).map((members) => `(?=${members.join('|')})`)
    return isNegated ? `(?:(?!${tests.join('')})[^])` : `(?:${tests.join('')}[^])`
  }

  private classMember(): string {
    const from = this.at
    if (this.take(/^\[/)) return this.nested(() => this.characterClass(from))
    const named = this.namedSet()
    if (named) return named
    const first = this.character()
    const last = this.take(/^-(?=[^[\]])/) ? this.character() : first
    if (last < first) this.refuse('this range runs backwards', from)
    return this.range(first, last)
  }

  private range(first: number, last: number): string {
    const ignoredCase = this.flags.includes('u') ? 'all' : 'ascii'
    return `[${rangeSet(first, last, this.flags.includes('i') ? ignoredCase : 'none')}]`
  }

  private namedSet(): string | null {
    const from = this.at
    const [written, letter, long, short] = this.take(/^\\(?:([dwshv])|p(?:\{([\w=]+)\}|(\w)))/i) ?? []
    if (!written) return null
    const set = letter ? SHORTHANDS.get(letter.toLowerCase()) : propertySet(long ?? short, this.flags.includes('i'))
    if (!set) this.refuse(`${written} is not supported; name a script, as in \\p{IsGreek}, or a category`, from)
    return /[A-Z]/.test(written[1]) ? `[^${set}]` : `[${set}]`
  }

  private character(): number {
    const from = this.at
    const pair = this.take(/^\\u(d[89ab][\da-f]{2})\\u(d[c-f][\da-f]{2})/i)
    if (pair) return String.fromCharCode(parseInt(pair[1], 16), parseInt(pair[2], 16)).codePointAt(0) as number
    const hex = this.take(/^\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|[xu]\{(?:10|0?[\da-fA-F])?[\da-fA-F]{1,4}\})/)
    if (hex) return parseInt(hex[0].slice(2).replace('{', ''), 16)
    const octal = this.take(/^\\0([0-3][0-7]{2}|[0-7]{1,2})/)
    if (octal) return parseInt(octal[1], 8)
    const control = this.take(/^\\c([ -~])/)
    if (control) return control[1].charCodeAt(0) ^ 64
    const letter = this.take(/^\\([a-zA-Z\d])/)?.[1]
    if (letter) return CONTROLS.get(letter) ?? this.refuse(`\\${letter} is not supported here`, from)
    if (!this.isQuoting && this.source[this.at] === '\\') this.at++
    const code = this.source.codePointAt(this.at) ?? this.refuse('the expression ends too early', from)
    this.at += String.fromCodePoint(code).length
    return code
  }
}
