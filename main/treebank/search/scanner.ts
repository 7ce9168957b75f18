import { messageOf, UserError } from '../../../common/errors'
import { LIMITS } from '../../../common/limits'

export function checkPatternLength({ length }: string): void {
  if (length > LIMITS.patternCharacters)
    throw new UserError(`the pattern is longer than the limit of ${LIMITS.patternCharacters} characters`)
}

/** Reads a pattern from left to right, and says where it stops making sense. */
export class Scanner {
  private at = 0

  /** An error calls the text by its `name`. `blanks` matches whatever may stand between two tokens. */
  constructor(
    private readonly text: string,
    private readonly name = 'pattern',
    private readonly blanks = /^\s*/,
  ) {
    checkPatternLength(text)
  }

  /** Where the next token starts. */
  get position(): number {
    this.at += this.blanks.exec(this.text.slice(this.at))?.[0].length ?? 0
    return this.at
  }

  get isDone(): boolean {
    return this.take(/$/) !== null
  }

  /** Skips any blanks and consumes the token, or gives null if something else comes next. */
  take(token: RegExp): string[] | null {
    const match = this.peek(token)
    this.at += match?.[0].length ?? 0
    return match
  }

  peek(token: RegExp): string[] | null {
    return new RegExp(token.source, 'uy').exec(this.text.slice(this.position))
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

  fail(cause: string, at = this.at): never {
    const before = this.text.slice(0, at).split('\n')
    const rest = this.text.slice(at, at + 15).split(/[\r\n]/)[0]
    throw new UserError(
      `${this.name}:${before.length}: column ${before[before.length - 1].length + 1}: ${cause}, ${rest ? `at “${rest}”` : 'at the end'}`,
    )
  }
}
