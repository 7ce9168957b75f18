/** Git's conflict markers. */
import { InputError } from '../../../common/errors'

/** The file as each side has it. The base is known only in git's `diff3` and `zdiff3` styles. */
export interface MarkedFile {
  ours: string
  theirs: string
  base: string | null
  /** Of the first marker. */
  line: number
}

const MARKER = /^(<{7}|\|{7}|>{7})(?: .*)?\s*$|^(={7})\s*$/
/** Which markers may come after each. */
const NEXT: Record<string, string> = { '<': '|=', '|': '=', '=': '>', '>': '<' }

/** Gives null for a file without markers. */
export function splitAtMarkers(text: string, file: string): MarkedFile | null {
  if (!/^<{7}(?: |$)/m.test(text)) return null
  const [ours, theirs, base]: string[][] = [[], [], []]
  const starts: number[] = []
  let [last, hasBase] = ['>', true]
  text.split(/(?<=\n)/).forEach((line, index) => {
    const sign = MARKER.test(line) ? line[0] : null
    if (sign === null) {
      for (const side of { '<': [ours], '|': [base], '=': [theirs] }[last] ?? [ours, theirs, base]) side.push(line)
      return
    }
    if (!NEXT[last].includes(sign))
      throw new InputError(file, index + 1, 'this conflict marker of git’s is out of place')
    if (sign === '<') starts.push(index + 1)
    hasBase &&= !(last === '<' && sign === '=')
    last = sign
  })
  if (last !== '>')
    throw new InputError(file, starts[starts.length - 1], 'the conflict that git marked here has no end')
  return { ours: ours.join(''), theirs: theirs.join(''), base: hasBase ? base.join('') : null, line: starts[0] }
}

/** Each part is whole lines. */
export function markedConflict({ ours, theirs, base }: Omit<MarkedFile, 'line'>, lineBreak: string): string {
  const middle = base === null ? '' : `||||||| base${lineBreak}${base}`
  return `<<<<<<< ours${lineBreak}${ours}${middle}=======${lineBreak}${theirs}>>>>>>> theirs${lineBreak}`
}
