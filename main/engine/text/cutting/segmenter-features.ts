/** What the trained segmenter looks at: characters around a possible token boundary, and tokens around a sentence's. */
import { Templates } from '../../fitting/templates'
import { hashText, mix } from '../../fitting/hashing'
import { characterClass, featureForm, wordShape } from '../shapes'
import { UNSPACED, unicodeWordStarts } from './characters'

const LONGEST_KNOWN = 6
/** Bounds the work at each character of a very long run without spaces. */
const LONGEST_PIECE = 24

const AROUND = ['-4', '-3', '-2', '-1', '+1', '+2', '+3', '+4']
const tokenTemplates = new Templates(
  [
    ...AROUND.flatMap((offset) => [`char${offset}`, `class${offset}`]),
    'token',
    'rest',
    'run',
    'tokenKnown',
    'restKnown',
    'wholeKnown',
    'chunk',
    'ending',
    'starting',
    'crossing',
    'unicode',
  ],
  `, char-1, char+1, char-2, char+2, char-1 char+1, char-2 char-1, char+1 char+2, char-2 char-1 char+1, char-1 char+1 char+2,
   char-3 char-2 char-1, char+1 char+2 char+3, char-2 char-1 char+1 char+2,
   class-1 class+1, class-2 class-1 class+1 class+2, class-3 class-2 class-1 class+1 class+2 class+3,
   class-4 class-3 class-2 class-1 class+1, class-1 class+1 class+2 class+3 class+4,
   token class+1, token char+1, token class+1 class+2 class+3, rest class-1, run class-1, token run, chunk class-1 class+1,
   tokenKnown restKnown wholeKnown class-1 class+1, ending starting crossing class-1 class+1, crossing char-1, crossing char+1,
   unicode class-1 class+1, unicode char-1, unicode char+1, unicode crossing class-1 class+1`,
)

const sentenceTemplates = new Templates(
  [
    ...['-3', '-2', '-1', '+1', '+2', '+3'].flatMap((offset) =>
      ['form', 'word', 'shape', 'suffix'].map((atom) => atom + offset),
    ),
    'space',
    'length',
    'first',
    'untilEnd',
    'casing',
    'open',
  ],
  `, form-1, form+1, word-1, word+1, word-2, word+2, shape-1 shape+1 space, word-1 shape+1 space, shape-1 form+1, word-1 form+1,
   word-2 word-1, word+1 word+2, word-2 shape-1 shape+1, shape-2 word-1 shape+1, word-1 shape+1 shape+2, shape+1 word+2,
   shape-2 shape-1 shape+1 shape+2, shape-3 shape-2 shape-1 shape+1, shape-1 shape+1 shape+2 shape+3, shape+1 word+2 word+3,
   suffix-1 shape+1, shape-1 suffix+1 shape+1, length shape-1 shape+1, length word-1, first length shape+1, first word-1,
   untilEnd shape-1 shape+1, casing shape-1 shape+1, open word-1 shape+1, open word+1 space, word-3 shape-1 shape+1`,
)

export const SEGMENTER_FEATURES = Math.max(tokenTemplates.count, sentenceTemplates.count)

/** A paragraph's characters, with single spaces. `isKnown` says whether the training data has a token. */
export class CharacterContext {
  private readonly hashes: Int32Array
  private readonly classes: Int32Array
  private readonly folded: string[]
  /** By boundary: the longest known token that ends there, starts there, or runs across it. */
  private readonly known: { ending: Uint8Array; starting: Uint8Array; crossing: Uint8Array }
  /** By character: what its run between spaces looks like, such as an address. */
  private readonly chunkKinds: Int32Array
  /** Only for scripts without spaces, whose words a small treebank shows few of. */
  private readonly unicodeStarts: Uint8Array | null

  constructor(
    private readonly characters: readonly string[],
    private readonly isKnown: (token: string) => boolean,
  ) {
    const { length } = characters
    this.folded = characters.map(featureForm)
    this.hashes = Int32Array.from(this.folded, hashText)
    this.classes = Int32Array.from(characters, (character) => hashText(characterClass(character)))
    this.known = {
      ending: new Uint8Array(length + 1),
      starting: new Uint8Array(length + 1),
      crossing: new Uint8Array(length + 1),
    }
    this.chunkKinds = new Int32Array(length)
    this.unicodeStarts = UNSPACED.test(characters.join('')) ? unicodeWordStarts(characters) : null
    for (let start = 0, chunkStart = 0; start <= length; start++) {
      if (start < length && characters[start] !== ' ') {
        // Only scripts without spaces need the dictionary at every character.
        if (characters[start] >= '\u0e00') this.markKnownFrom(start)
        continue
      }
      const chunk = this.folded.slice(chunkStart, start).join('')
      const kind = /:\/\/|www\./.test(chunk)
        ? 1
        : /.@./.test(chunk)
          ? 2
          : /\p{L}\.\p{L}{2,4}\P{L}*$/u.test(chunk)
            ? 3
            : /^[^\p{L}0]+$/u.test(chunk)
              ? 4
              : 0
      this.chunkKinds.fill(kind, chunkStart, start)
      chunkStart = start + 1
    }
  }

  /** For the boundary before character `at`, in a token that began at `tokenStart`. */
  extract(tokenStart: number, at: number, features: Int32Array): number {
    const { characters, hashes, classes, folded, known } = this
    const { values } = tokenTemplates
    let atom = 0
    for (let other = at - 4; other < at + 4; other++) {
      const isInside = other >= 0 && other < characters.length
      values[atom++] = isInside ? hashes[other] : SPACE
      values[atom++] = isInside ? classes[other] : SPACE
    }
    let [token, rest, run] = ['', '', '']
    for (let other = Math.max(tokenStart, at - LONGEST_PIECE); other < at; other++) token += folded[other]
    for (
      let other = at;
      other < Math.min(characters.length, at + LONGEST_PIECE) && (other === at || characters[other] !== ' ');
      other++
    ) {
      // The run is the next character and the letters that follow it.
      if (run === rest && (other === at || classes[other] === LOWER || classes[other] === UPPER)) run += folded[other]
      rest += folded[other]
    }
    values[atom++] = hashText(token)
    values[atom++] = hashText(rest)
    values[atom++] = hashText(run)
    values[atom++] = Number(this.isKnown(token)) * Math.min(token.length, 4)
    values[atom++] = Number(this.isKnown(run)) * Math.min(run.length, 4)
    values[atom++] = Number(this.isKnown(token + run))
    values[atom++] = this.chunkKinds[at]
    values[atom++] = known.ending[at]
    values[atom++] = known.starting[at]
    values[atom++] = known.crossing[at]
    const starts = this.unicodeStarts
    values[atom] = starts ? 1 + starts[at] + 2 * starts[at - 1] + 4 * (starts[at + 1] ?? 0) : 0
    return tokenTemplates.extract(features)
  }

  private markKnownFrom(start: number): void {
    const { ending, starting, crossing } = this.known
    let token = this.folded[start]
    for (let end = start + 2; end <= Math.min(this.folded.length, start + LONGEST_KNOWN); end++) {
      token += this.folded[end - 1]
      if (!this.isKnown(token)) continue
      starting[start] = end - start
      ending[end] = Math.max(ending[end], end - start)
      for (let inner = start + 1; inner < end; inner++) crossing[inner] = Math.max(crossing[inner], end - start)
    }
  }
}

const [SPACE, LOWER, UPPER] = [' ', 'a', 'A'].map(hashText)
const lengthClass = (length: number): number => (length < 5 ? length : 3 + Math.min(5, Math.floor(Math.log2(length))))

/** A paragraph's tokens. `usualCase` says how the training data spells a word inside a sentence. */
export class TokenContext {
  private readonly atoms: number[][]

  constructor(
    private readonly tokens: readonly { form: string; spaceAfter: boolean }[],
    private readonly usualCase: (word: string) => number,
  ) {
    this.atoms = tokens.map(({ form }) => {
      const word = featureForm(form)
      return [form, word, wordShape(form), word.slice(-3)].map(hashText)
    })
  }

  /** For the boundary before token `at`, in a sentence that began at `sentenceStart`. */
  extract(sentenceStart: number, at: number, features: Int32Array): number {
    const { tokens, atoms } = this
    const { values } = sentenceTemplates
    let atom = 0
    for (let other = at - 3; other < at + 3; other++) {
      for (let field = 0; field < 4; field++)
        values[atom++] = other >= 0 && other < atoms.length ? atoms[other][field] : 0
    }
    let [quotes, brackets] = [0, 0]
    for (let other = Math.max(sentenceStart, at - 100); other < at; other++) {
      const { form } = tokens[other]
      if (form.length === 1)
        [quotes, brackets] = [
          quotes ^ Number('"“”«»'.includes(form)),
          brackets + Number('(['.includes(form)) - Number(')]'.includes(form)),
        ]
    }
    values[atom++] = Number(tokens[at - 1].spaceAfter)
    values[atom++] = lengthClass(at - sentenceStart)
    values[atom++] = atoms[sentenceStart][1]
    values[atom++] = lengthClass(Math.min(tokens.length - at, 8))
    values[atom++] = mix(
      this.usualCase(featureForm(tokens[at].form)),
      this.usualCase(featureForm(tokens[at - 1].form)) + 8,
    )
    values[atom] = quotes + 2 * Math.sign(brackets)
    return sentenceTemplates.extract(features)
  }
}
