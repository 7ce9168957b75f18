/** Scoring a system's file against a gold file, sentence by sentence. */
import { InputError, UserError } from '../../common/errors'
import { readBrackets, type SourceSentence } from '../treebank/formats/brackets'
import { readConllu } from '../treebank/formats/conllu'
import type { NamedText } from '../treebank/formats/encoding'
import { Parseval, type Tallies } from '../engine/tuning/parseval'

type Warn = (message: string) => void

function checkAligned(
  gold: { line: number; words: unknown[] }[],
  system: typeof gold,
  goldName: string,
  systemName: string,
): void {
  if (gold.length === 0) throw new InputError(goldName, 1, 'there is no tree in it')
  if (gold.length !== system.length)
    throw new UserError(`${goldName} has ${gold.length} trees, but ${systemName} has ${system.length}`)
  gold.forEach(({ words, line }, index) => {
    const other = system[index]
    // Parsers write (()) where they fail. That sentence counts, with nothing found.
    if (other.words.length === 0 || other.words.length === words.length) return
    throw new InputError(
      systemName,
      other.line,
      `this tree has ${other.words.length} words, but ${goldName}:${line} has ${words.length}`,
    )
  })
}

export function parsevalOf(
  goldFile: NamedText,
  systemFile: NamedText,
  warn: Warn,
): { parseval: Parseval; gold: SourceSentence[] } {
  const [gold, system] = [goldFile, systemFile].map(({ name, text }) => [...readBrackets(text, name, warn)])
  checkAligned(gold, system, goldFile.name, systemFile.name)
  const parseval = new Parseval()
  gold.forEach(({ words, tree, line }, index) => {
    const other = system[index]
    const differing = other.words.findIndex((word, at) => word !== words[at])
    if (differing >= 0)
      warn(
        `${systemFile.name}:${other.line}: “${other.words[differing]}” is “${words[differing]}” in ${goldFile.name}:${line}`,
      )
    parseval.add(words.length, tree.nodes, other.tree.nodes)
  })
  return { parseval, gold }
}

/**
 * Counts each sentence's right attachments for a paired test. The system must have kept the gold tokenisation. Relation
 * subtypes are ignored.
 */
export function attachmentTallies(goldFile: NamedText, systemFile: NamedText): Record<'UAS' | 'LAS', Tallies> {
  const [gold, system] = [goldFile, systemFile].map(({ name, text }) => readConllu(text, name))
  checkAligned(gold, system, goldFile.name, systemFile.name)
  const tallies = (labelled: boolean): Tallies =>
    gold.map(({ words }, index) => {
      const found = system[index].words
      const right = words.filter(
        ({ head, deprel }, at) =>
          head === found[at].head && (!labelled || deprel.split(':')[0] === found[at].deprel.split(':')[0]),
      )
      return [right.length, words.length]
    })
  return { UAS: tallies(false), LAS: tallies(true) }
}
