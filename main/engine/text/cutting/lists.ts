/** Tells the lines that open an item of a list from those that only happen to be wrapped before a number or a dash. */

const BULLET = /[•‣◦▪▫●○■□►▸⁃∙]/
const MARKER = new RegExp(
  `${BULLET.source}|[-–*+]|\\(?(\\d{1,3}|[a-zA-Z])\\)|(\\d{1,3}|[a-zA-Z])\\.|\\d{1,2}(?:\\.\\d{1,2})+\\.`,
)
const WHOLE = new RegExp(`^(?:${MARKER.source})$`)
const OPENING = new RegExp(`^\\s*(${MARKER.source})\\s+\\S`)

/** A wrapped line is longer than this. */
const LONGEST_SHORT_LINE = 50

export const isListMarker = (text: string): boolean => WHOLE.test(text)

/** Takes a text's lines in turn. */
export class ListItems {
  private previousLine = ''
  /** The markers that would go on with a list of this paragraph. */
  private readonly expected = new Set<string>()

  opensItem(line: string): boolean {
    const before = this.previousLine
    this.previousLine = line.trim()
    if (before === '') this.expected.clear()
    const [, marker, bracketed, dotted] = OPENING.exec(line) ?? []
    if (marker === undefined) return false

    const count = bracketed ?? dotted
    const isFirst = count === undefined || /^[1aAi]$/.test(count)
    const mayStart = isFirst
      ? before.length <= LONGEST_SHORT_LINE || /[:;\p{STerm}]$/u.test(before)
      : /\d/.test(count) && /(?:^|[:!?]|\p{L}{5}\.)$/u.test(before)
    if (!mayStart && !BULLET.test(marker) && !this.expected.has(marker)) return false
    this.expected.add(count === undefined ? marker : marker.replace(count, successorOf(count)))
    return true
  }
}

const successorOf = (count: string): string =>
  /\d/.test(count) ? String(Number(count) + 1) : String.fromCharCode(count.charCodeAt(0) + 1)
