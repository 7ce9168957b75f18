/** Sentences that the user types into the middle of a project. */
import { placeholderTree } from '../../../common/constituency/tree'
import type { Source } from '../../../common/content'
import { writeBrackets } from '../../treebank/formats/brackets'
import { detectFormat } from '../../treebank/formats/detect'
import { splitLines } from '../../treebank/formats/encoding'
import { lineBreakOf, sentenceIdOf } from '../../treebank/formats/names'
import type { Project } from '../../project/project'
import type { NewSentence, StoredSentence } from '../../project/sentences'
import { prepareImport, type ImportOptions } from './documents'

/** Text is cut into words as at an import. */
export async function readInserted(
  project: Project,
  text: string,
  context: Pick<ImportOptions, 'locations' | 'runner'>,
): Promise<NewSentence[]> {
  const name = 'The new text'
  const file = {
    name,
    bytes: Buffer.from(text),
    input: detectFormat(text, name) === 'text' ? 'lines' : undefined,
  } as const
  const { documents } = await prepareImport([file], { project, model: project.property('model'), ...context })
  return documents[0].sentences
}

/** They take their neighbour's line breaks. Those made from plain text get ids made from its id, if it has one. */
export function fittedTo(project: Project, neighbour: StoredSentence, sentences: NewSentence[]): NewSentence[] {
  if (!neighbour.source) return sentences
  const lineBreak = lineBreakOf(neighbour.source)
  let serial = 0
  const newName = (): string => {
    while (project.names.named(`${neighbour.name}-${++serial}`));
    return `${neighbour.name}-${serial}`
  }
  return sentences.map((sentence) => {
    const { words } = sentence
    const source: Source = sentence.source ?? {
      text: writeBrackets({
        words,
        tree: {
          ...placeholderTree(words.length),
          wrapper: wrapperOf(neighbour),
          empties: neighbour.name ? [{ at: words.length, brackets: `(ID ${newName()})` }] : [],
        },
      }),
      before: '',
      after: '\n',
      isFromText: true,
    }
    const lines = splitLines(source.text).flatMap((line) =>
      source.isFromText && source.columns && sentenceIdOf(line)
        ? neighbour.name
          ? [`# sent_id = ${newName()}`]
          : []
        : [line],
    )
    return { ...sentence, source: { ...source, text: lines.join(lineBreak) } }
  })
}

const wrapperOf = ({ annotation }: StoredSentence): string | null =>
  'wrapper' in annotation ? annotation.wrapper : null
