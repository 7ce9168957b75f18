/** For a model of several languages: the one that `--language` gives, or else that of the input's beginning. */
import { languageCode, languageName } from '../../../common/language'
import type { ModelSource } from '../../engine/models/loading'
import { SAMPLE_CHARACTERS } from '../../engine/text/common-words'
import type { BatchContext } from './parse-batch'
import { nameOf, warn } from './terminal'

export class LanguageReading {
  /** It has its language by the time that `through` gives anything. */
  model: ModelSource

  constructor(private readonly context: BatchContext) {
    const { language } = context.options
    this.model = context.model
    if (language !== undefined) this.settle(languageCode(language))
  }

  /** Holds back the first pieces of the input, if there is a language to tell by their text. */
  through<Piece>(pieces: AsyncIterable<Piece>, textOf: (piece: Piece) => string): AsyncIterable<Piece> {
    return this.isOpen ? this.heldBack(pieces, textOf) : pieces
  }

  private async *heldBack<Piece>(
    pieces: AsyncIterable<Piece>,
    textOf: (piece: Piece) => string,
  ): AsyncGenerator<Piece> {
    const held: Piece[] = []
    let sample = ''
    try {
      for await (const piece of pieces) {
        held.push(piece)
        if (this.isOpen) {
          if ((sample += `${textOf(piece)}\n`).length < SAMPLE_CHARACTERS) continue
          await this.detect(sample)
        }
        yield* held.splice(0)
      }
    } finally {
      // What came before a fault in the input is still parsed.
      if (this.isOpen && held.length > 0) await this.detect(sample)
      yield* held.splice(0)
    }
  }

  private get isOpen(): boolean {
    return this.context.languages !== undefined && this.model.language === undefined
  }

  private async detect(sample: string): Promise<void> {
    const { runner, model, path } = this.context
    const language = (await runner.run({ name: 'language', model, input: sample }))?.code as string
    const name = languageName(language)
    if (name) console.error(`${nameOf(path)} is read as ${name} (${language}); --language chooses another`)
    this.settle(language)
  }

  private settle(language: string): void {
    this.model = { ...this.model, language }
    if (!this.context.languages?.includes(language))
      warn(
        `the model was not taught ${languageName(language) ?? 'this language'}, so it cuts text by Unicode’s rules and gives no lemmas`,
      )
  }
}
