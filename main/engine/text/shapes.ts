/** One letter for a character's kind: upper case, lower case, a letter of a script without case, a digit, or itself. */
export function characterClass(character: string): string {
  if (character >= 'a' && character <= 'z') return 'a'
  if (/\p{Lu}/u.test(character)) return 'A'
  if (/\p{Ll}|\p{M}/u.test(character)) return 'a'
  if (/\p{sc=Hiragana}/u.test(character)) return 'h'
  if (/\p{sc=Katakana}/u.test(character)) return 'k'
  if (/\p{L}/u.test(character)) return 'x'
  return /\p{N}/u.test(character) ? '9' : character
}

/** `McCoy's` is `AaAa'a`: the classes of its characters, without repeats. */
export function wordShape(word: string): string {
  let shape = ''
  for (const character of word) {
    const kind = characterClass(character)
    if (!shape.endsWith(kind)) shape += kind
  }
  return shape.slice(0, 8)
}

/** The spelling by which features know a word: in lower case, with one kind of digit and of quote. */
export function featureForm(word: string): string {
  return word.toLowerCase().replace(/\d/g, '0').replace(/[’‘]/g, "'").replace(/[“”]/g, '"')
}
