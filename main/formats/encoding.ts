/** The one place where bytes become text. Nothing is guessed: UTF-16 needs its byte-order mark, and the rest is UTF-8. */
import { InputError } from '../../common/errors'

export type Encoding = 'utf-8' | 'utf-8-bom' | 'utf-16le' | 'utf-16be'

export interface NamedText {
  name: string
  text: string
}

const LINE_BREAK = /\r\n?|\n/

export function splitLines(text: string): string[] {
  return text.split(LINE_BREAK)
}

export function encodingOf(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le'
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be'
  return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 'utf-8-bom' : 'utf-8'
}

export function encodeText(text: string, encoding: Encoding): Uint8Array {
  if (encoding === 'utf-8') return Buffer.from(text)
  if (encoding === 'utf-8-bom') return Buffer.from(`\uFEFF${text}`)
  const bytes = Buffer.from(`\uFEFF${text}`, 'utf16le')
  return encoding === 'utf-16le' ? bytes : bytes.swap16()
}

/** Decodes the pieces of one file in turn; `linesBefore` places an error. */
function decoderFor(
  encoding: Encoding,
  file: string,
): (bytes: Uint8Array, isLast: boolean, linesBefore: number) => string {
  const label = encoding.replace('-bom', '')
  const decoder = new TextDecoder(label, { fatal: true })
  return (bytes, isLast, linesBefore) => {
    const refusal = (textBefore: string, cause: string): InputError =>
      new InputError(file, linesBefore + splitLines(textBefore).length, `${cause}; save the file as UTF-8`)
    let text: string
    try {
      text = decoder.decode(bytes, { stream: !isLast })
    } catch {
      const [before] = new TextDecoder(label).decode(bytes).split(/(?<!^\uFFFD*)\uFFFD/)
      throw refusal(before, `this line is not valid ${label.toUpperCase()}, and may be in a legacy code page`)
    }
    if (text.includes('\0')) {
      throw refusal(
        text.slice(0, text.indexOf('\0')),
        'a zero byte: this is not text, or UTF-16 without a byte-order mark',
      )
    }
    return text
  }
}

export function decodeText(bytes: Uint8Array, file: string): string {
  return decoderFor(encodingOf(bytes), file)(bytes, true, 0)
}

/** Gives each line as soon as it is whole. */
export async function* decodeLines(chunks: AsyncIterable<Uint8Array>, file: string): AsyncGenerator<string> {
  let decode: ReturnType<typeof decoderFor> | undefined
  let undecoded: Uint8Array = new Uint8Array(0)
  let partial = ''
  let afterReturn = false
  let count = 0
  for await (const chunk of chunks) {
    undecoded = Buffer.concat([undecoded, chunk])
    if (!decode && undecoded.length < 2) continue
    decode ??= decoderFor(encodingOf(undecoded), file)
    const text = decode(undecoded, false, count)
    undecoded = new Uint8Array(0)
    if (text === '') continue
    const lines = splitLines(afterReturn && text[0] === '\n' ? text.slice(1) : text)
    afterReturn = text.endsWith('\r')
    lines[0] = partial + lines[0]
    partial = lines.pop() ?? ''
    count += lines.length
    yield* lines
  }
  const rest = partial + (decode ?? decoderFor('utf-8', file))(undecoded, true, count)
  if (rest !== '') yield splitLines(rest)[0]
}
