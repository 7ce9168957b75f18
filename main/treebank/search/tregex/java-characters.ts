/** Java's named sets of characters, each as what stands between `[` and `]` in a JavaScript expression. */

export const LINE_BREAKS = '\\n\\r\\x85\\u2028\\u2029'

/** The sets `\d`, `\s` and so on. A capital letter means the complement. */
export const SHORTHANDS = new Map([
  ['d', '0-9'],
  ['w', '0-9A-Za-z_'],
  ['s', ' \\t-\\r'],
  ['h', ' \\t\\xA0\\u1680\\u180E\\u2000-\\u200A\\u202F\\u205F\\u3000'],
  ['v', '\\n-\\r\\x85\\u2028\\u2029'],
])

/** The POSIX names cover ASCII only, though JavaScript gives some of them to all of Unicode. */
const OWN_NAMES = new Map([
  ['Lower', 'a-z'],
  ['Upper', 'A-Z'],
  ['ASCII', '\\0-\\x7F'],
  ['Alpha', 'A-Za-z'],
  ['Digit', '0-9'],
  ['Alnum', '0-9A-Za-z'],
  ['Punct', '!-\\/:-@\\[-`\\{-~'],
  ['Graph', '!-~'],
  ['Print', ' -~'],
  ['Blank', ' \\t'],
  ['Cntrl', '\\0-\\x1F\\x7F'],
  ['XDigit', '0-9A-Fa-f'],
  ['Space', ' \\t-\\r'],
  ['javaLowerCase', '\\p{Lowercase}'],
  ['javaUpperCase', '\\p{Uppercase}'],
  ['javaLetter', '\\p{L}'],
  ['javaDigit', '\\p{Nd}'],
  ['javaLetterOrDigit', '\\p{L}\\p{Nd}'],
  ['IsDigit', '\\p{Nd}'],
  ['IsPunct', '\\p{P}'],
  ['IsTitlecase', '\\p{Lt}'],
])

function isKnown(property: string): boolean {
  try {
    return Boolean(new RegExp(property, 'u'))
  } catch {
    return false
  }
}

/** Gives the set that `\p{name}` means, or undefined if JavaScript has none like it. */
export function propertySet(name: string, ignoresCase: boolean): string | undefined {
  if (ignoresCase && /^(Lower|Upper)$/.test(name)) return 'A-Za-z'
  if (ignoresCase && /^(Is|gc=)?L[lut]$/.test(name)) return '\\p{LC}'
  if (ignoresCase && /^(Is|java)(Lower|Upper|Title)(case)?$/i.test(name)) return '\\p{Cased}'
  const bare = name.replace(/^(Is|(sc|script|gc|general_category)=)/i, '')
  const titled = bare.toLowerCase().replace(/(?<=^|_)[a-z]/g, (letter) => letter.toUpperCase())
  const spellings = [bare, titled, `Script=${titled}`].map((spelling) => `\\p{${spelling}}`)
  return OWN_NAMES.get(name) ?? spellings.find(isKnown)
}

const written = (code: number): string => `\\u{${code.toString(16)}}`

/** No later character has a case. */
const LAST_CASED = 0x1e943

/** Java ignores the case of ASCII letters only, unless it is told to ignore that of all. */
export function rangeSet(first: number, last: number, ignoredCase: 'none' | 'ascii' | 'all'): string {
  let set = first === last ? written(first) : `${written(first)}-${written(last)}`
  const end = Math.min(last, { none: -1, ascii: 0x7f, all: LAST_CASED }[ignoredCase])
  for (let code = first; code <= end; code++) {
    const letter = String.fromCodePoint(code)
    for (const other of [letter.toLowerCase(), letter.toUpperCase(), letter.toUpperCase().toLowerCase()]) {
      const otherCode = other.codePointAt(0) as number
      if (other.length === letter.length && (otherCode < first || otherCode > last)) set += written(otherCode)
    }
  }
  return set
}
