/** Keeps a word's direction to itself, so that what stands around it reads left to right whatever the word's script. */
export function isolated(word: string): string {
  return `\u200e\u2068${word}\u2069`
}
