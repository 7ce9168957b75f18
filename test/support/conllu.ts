/** CoNLL-U from lines whose columns are parted by spaces. */
export const conllu = (text) =>
  `${text
    .trim()
    .split('\n')
    .map((line) => (line.startsWith('#') ? line : line.replaceAll(' ', '\t')))
    .join('\n')}\n\n`
