import { messageOf, UserError } from '../../../common/errors'
import { LIMITS } from '../../../common/limits'

/** Reads a pattern from left to right, and says where it stops making sense. */
export class Scanner {
  private at = 0

  constructor(private readonly text: string) {
    if (text.length > LIMITS.patternCharacters)
      throw new UserError(`the pattern is longer than the limit of ${LIMITS.patternCharacters} characters`)
  }

  get isDone(): boolean {
    return this.take(/$/) !== null
  }

  /** Skips any blanks and consumes the token, or gives null if something else comes next. */
  take(token: RegExp): string[] | null {
    this.at += /^\s*/.exec(this.text.slice(this.at))?.[0].length ?? 0
    const match = new RegExp(token.source, 'uy').exec(this.text.slice(this.at))
    this.at += match?.[0].length ?? 0
    return match
  }

  expect(token: RegExp, what: string): string[] {
    return this.take(token) ?? this.fail(`expected ${what}`)
  }

  regex(source: string, flags = ''): RegExp {
    try {
      return new RegExp(source, `u${flags}`)
    } catch {
      try {
        // Without the u flag an escape such as \- is allowed, as it is in Java and in OCaml.
        return new RegExp(source, flags)
      } catch (error) {
        return this.fail(messageOf(error))
      }
    }
  }

  fail(cause: string): never {
    const before = this.text.slice(0, this.at).split('\n')
    const rest = this.text.slice(this.at, this.at + 15)
    throw new UserError(
      `pattern:${before.length}: column ${before[before.length - 1].length + 1}: ${cause}, ${rest ? `at “${rest}”` : 'at the end'}`,
    )
  }
}
