export const HOSTILE = [
  '<img/src=x/onerror=document.title=1>',
  '=1+1',
  '\\input{x}',
  "';drop/**/table/**/sentences;--",
  '__proto__',
  'constructor',
  '$&',
]

/** Each is a word, a lemma, a tag and a label. */
export const HOSTILE_TREES = {
  'h.ptb': HOSTILE.map((word) => `(S (${word} (${word} ${word})) (VB ${word}))\n`).join(''),
  'h.conllu': HOSTILE.map(
    (word) => `1\t${word}\t${word}\t${word}\t${word}\t_\t2\t${word}\t_\t_\n2\tgo\tgo\tVERB\t_\t_\t0\troot\t_\t_\n\n`,
  ).join(''),
}
