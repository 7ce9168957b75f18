/** Keeps a word's direction to itself, so that what stands around it reads left to right whatever the word's script. */
export function isolated(word: string): string {
  return `\u200e\u2068${word}\u2069`
}

/** Makes several words run in the sentence's direction, whatever they start or end with. */
export function running(words: string, rightToLeft: boolean): string {
  return rightToLeft ? `\u2067${words}\u2069` : words
}
