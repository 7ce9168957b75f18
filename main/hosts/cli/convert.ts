import { bare } from '../../../common/constituency/tree'
import { UserError } from '../../../common/errors'
import { toNormalForm } from '../../constituency/grammar/normal-form'
import { readBrackets, writeBrackets, type BracketedSentence } from '../../formats/brackets'
import { detectFormat } from '../../formats/detect'
import { splitLines } from '../../formats/encoding'
import { readGrammar, writeGrammar } from '../../formats/grammar-text'
import { writeLatex, writeSvg } from '../../formats/pictures'
import { readSentences } from '../../text/sentences'
import { nameOf, printOrSave, readText, warn } from './terminal'

interface Options {
  to: 'brackets' | 'json' | 'svg' | 'latex' | 'text' | 'grammar'
  strip?: boolean
  indent?: boolean
  normalForm?: boolean
  normalise?: boolean
  out?: string
}

export async function convert(path: string, options: Options): Promise<void> {
  await printOrSave(converted(await readText(path), nameOf(path), options), options.out)
}

function converted(text: string, name: string, options: Options): string {
  const { to } = options
  if (to === 'grammar') {
    const grammar = readGrammar(text, name, options)
    return writeGrammar(options.normalForm ? toNormalForm(grammar) : grammar)
  }
  const format = detectFormat(text, name)
  if (format === 'grammar') throw new UserError(`${name}: this is a grammar, which converts only --to grammar`)
  if (format === 'conllu') throw new UserError(`${name}: this is CoNLL-U; convert reads brackets, text and grammars`)
  if (format === 'text' && (to === 'text' || to === 'json')) {
    const sentences = readSentences(splitLines(text), 'text')
    return lines(sentences.map(({ words }) => (to === 'text' ? tokenLine(words) : JSON.stringify({ tokens: words }))))
  }
  if (format === 'text' && !text.trimStart().startsWith('(')) {
    throw new UserError(`${name}: this is text without trees; “treesure parse” gives it some`)
  }

  const read = [...readBrackets(text, name, warn)]
  const sentences = options.strip ? read.filter(({ words }) => words.length > 0).map(stripped) : read
  switch (to) {
    case 'brackets':
      return lines(
        sentences.map((sentence) =>
          options.indent ? `${writeBrackets(sentence, 'indented')}\n` : writeBrackets(sentence),
        ),
      )
    case 'json':
      return lines(sentences.map(jsonLine))
    case 'text':
      return lines(sentences.map(({ words }) => tokenLine(words)))
    case 'latex':
      return sentences.map(writeLatex).join('\n')
    case 'svg':
      return writeSvg(sentences)
  }
}

const lines = (list: string[]): string => list.map((line) => `${line}\n`).join('')

/** Fit for `parse --input tokens`, which a space inside a word would mislead. */
const tokenLine = (words: string[]): string => words.map((word) => word.replaceAll(' ', '␣')).join(' ')

function stripped(sentence: BracketedSentence): BracketedSentence {
  return { ...sentence, tree: { wrapper: sentence.tree.wrapper, nodes: sentence.tree.nodes.map(bare), empties: [] } }
}

function jsonLine(sentence: BracketedSentence): string {
  const constituents = sentence.tree.nodes.map((node) => ({ ...bare(node), suffix: node.suffix }))
  return JSON.stringify({ tokens: sentence.words, tree: writeBrackets(sentence), constituents })
}
