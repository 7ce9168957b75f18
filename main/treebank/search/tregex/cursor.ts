import { UserError } from '../../../../common/errors'
import { LIMITS } from '../../../../common/limits'

/**
 * Reads a pattern or a script from left to right. Blanks matter in places, and a fault may show only after the
 * text that causes it, so the position is open to the reader. Every token is a sticky expression.
 */
export class Cursor {
  at = 0

  constructor(
    readonly text: string,
    private readonly title: 'pattern' | 'script',
    private readonly blanks = /\s*/y,
  ) {
    if (text.length > LIMITS.patternCharacters)
      throw new UserError(`the ${title} is longer than the limit of ${LIMITS.patternCharacters} characters`)
  }

  /** Moves past any blanks, and gives the position of the next token. */
  skipBlanks(): number {
    this.takeHere(this.blanks)
    return this.at
  }

  /** Consumes the token only if no blank comes before it. */
  takeHere(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at
    const match = token.exec(this.text)
    this.at += match?.[0].length ?? 0
    return match
  }

  /** Consumes the token with the blanks before it, or nothing at all. */
  take(token: RegExp): RegExpExecArray | null {
    const from = this.at
    this.skipBlanks()
    const match = this.takeHere(token)
    if (!match) this.at = from
    return match
  }

  sees(token: RegExp): boolean {
    const from = this.at
    const match = this.take(token)
    this.at = from
    return match !== null
  }

  expect(token: RegExp, what: string): RegExpExecArray {
    return this.take(token) ?? this.fail(`expected ${what}`)
  }

  placeOf(at: number): string {
    const before = this.text.slice(0, at).split('\n')
    return `${this.title}:${before.length}: column ${before[before.length - 1].length + 1}`
  }

  fail(cause: string, at = this.skipBlanks()): never {
    const rest = this.text.slice(at, at + 15).split('\n')[0]
    throw new UserError(`${this.placeOf(at)}: ${cause}, ${rest ? `at “${rest}”` : 'at the end'}`)
  }
}
