/** Git's conflict markers. */
import { InputError } from '../../../common/errors'

/** The file as each side has it. The base is known only in git's `diff3` and `zdiff3` styles. */
export interface MarkedFile {
  ours: string
  theirs: string
  base: string | null
  /** What git calls the two sides. */
  labels: [string, string]
}

const MARKER = /^(<{7}|\|{7}|>{7})(?: .*)?\s*$|^(={7})\s*$/
/** Which markers may come after each. */
const NEXT: Record<string, string> = { '<': '|=', '|': '=', '=': '>', '>': '<' }

/** Gives null for a file without markers. The line is that of the first. */
export function splitAtMarkers(text: string, file: string): (MarkedFile & { line: number }) | null {
  if (!/^<{7}(?: |$)/m.test(text)) return null
  const [ours, theirs, base]: string[][] = [[], [], []]
  const [starts, labels] = [[] as number[], new Map<string, string>()]
  let [last, hasBase] = ['>', true]
  text.split(/(?<=\n)/).forEach((line, index) => {
    const sign = MARKER.test(line) ? line[0] : null
    if (sign === null) {
      for (const side of { '<': [ours], '|': [base], '=': [theirs] }[last] ?? [ours, theirs, base]) side.push(line)
      return
    }
    if (!NEXT[last].includes(sign))
      throw new InputError(file, index + 1, 'this conflict marker of git’s is out of place')
    labels.set(sign, line.slice(7).trim())
    if (sign === '<') starts.push(index + 1)
    hasBase &&= !(last === '<' && sign === '=')
    last = sign
  })
  if (last !== '>')
    throw new InputError(file, starts[starts.length - 1], 'the conflict that git marked here has no end')
  return {
    ours: ours.join(''),
    theirs: theirs.join(''),
    base: hasBase ? base.join('') : null,
    labels: [labels.get('<') ?? '', labels.get('>') ?? ''],
    line: starts[0],
  }
}

/** Each part is whole lines. */
export function markedConflict({ ours, theirs, base, labels }: MarkedFile, lineBreak: string): string {
  const middle = base === null ? '' : `||||||| base${lineBreak}${base}`
  return `<<<<<<< ${labels[0]}${lineBreak}${ours}${middle}=======${lineBreak}${theirs}>>>>>>> ${labels[1]}${lineBreak}`
}

/** After a stash, and in a rebase, one's own work is git's second side. A rebase names it by its commit and subject. */
export const isOwnWorkSecond = ({ labels }: MarkedFile): boolean =>
  /^Stashed changes$|^[\da-f]{7,}(\.\.\.)? \(.*\)$/.test(labels[1])
