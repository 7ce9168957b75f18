const UNESCAPED: Record<string, string> = {
  '-LRB-': '(',
  '-RRB-': ')',
  '-LSB-': '[',
  '-RSB-': ']',
  '-LCB-': '{',
  '-RCB-': '}',
  '␣': ' ',
}

/** Spells a word so that a bracket file reads it as one leaf. Penn has no escape for a space, so we use `␣`. */
export function escapeWord(word: string): string {
  return word
    .replaceAll('(', '-LRB-')
    .replaceAll(')', '-RRB-')
    .replace(/[ \t\r\n\f\v]/g, '␣')
}

export function unescapeWord(spelling: string): string {
  return spelling.replace(/-[LR][RSC]B-|␣/g, (escape) => UNESCAPED[escape])
}
