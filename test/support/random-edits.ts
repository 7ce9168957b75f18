/**
 * Made-up treebanks and random edits of them, for checking the merge from outside. Every form and every new value is unique,
 * so what a text holds can be listed without matching anything.
 */
const pick = (random, items) => items[Math.floor(random.next() * items.length)]
const stem = (form) => form.replace(/[ab]+$/, '')

const CONLLU = {
  extension: 'conllu',
  make(name, length, random) {
    const words = Array.from({ length }, (_, at) => ({
      form: `${name}w${at}`,
      lemma: 'l',
      deprel: 'dep',
      misc: [],
      deps: [],
    }))
    words.forEach((word, at) => (word.head = at === 0 ? null : pick(random, words.slice(0, at))))
    return { name, words, comments: [] }
  },
  edits: [
    (sentence, word, value) => (word.lemma = value),
    (sentence, word, value) => (word.deprel = value),
    (sentence, word, value) =>
      (word.misc = [...word.misc.filter((item) => !item.startsWith('Gloss')), `Gloss=${value}`]),
    (sentence, word, value) => word.misc.push(`${value}=yes`),
    (sentence, word, value) => sentence.comments.push(`# ${value} = yes`),
    (sentence, word, value) => (word.empty = value),
    (sentence, word, value, random) => word.deps.push({ head: pick(random, sentence.words), label: value }),
    (sentence, word, value, random) => {
      const isUnder = (other) => other === word || (other !== null && isUnder(other.head))
      if (word.head)
        word.head = pick(
          random,
          sentence.words.filter((other) => !isUnder(other)),
        )
    },
    (sentence, word) => {
      sentence.words.splice(sentence.words.indexOf(word) + 1, 0, {
        form: `${word.form}b`,
        lemma: 'l',
        deprel: 'dep',
        misc: [],
        deps: [],
        head: word,
      })
      word.form += 'a'
    },
  ],
  write({ name, words, comments }, hasIds) {
    const idOf = (word) => words.indexOf(word) + 1
    const rows = words.flatMap((word) => {
      const deps = word.deps
        .map(({ head, label }) => `${idOf(head)}:${label}`)
        .sort((a, b) => parseInt(a) - parseInt(b) || (a < b ? -1 : 1))
      const row = [
        idOf(word),
        word.form,
        word.lemma,
        'X',
        '_',
        '_',
        idOf(word.head),
        word.deprel,
        deps.join('|') || '_',
        word.misc.join('|') || '_',
      ]
      return word.empty ? [row, [`${idOf(word)}.1`, `${name}e${word.empty}`, ...Array(8).fill('_')]] : [row]
    })
    return [...(hasIds ? [`# sent_id = ${name}`] : []), ...comments, ...rows.map((row) => row.join('\t')), '', ''].join(
      '\n',
    )
  },
  split: (text) => text.match(/(?:.+\n)+\n?/g) ?? [],
  facts(text) {
    const rows = text
      .trim()
      .split('\n')
      .map((line) => line.split('\t'))
    const formOf = (id) => stem(rows.find((row) => row[0] === id)?.[1] ?? 'root')
    return rows.flatMap(([id, form, lemma, , , , head, deprel, deps, misc]) => {
      if (!form) return [id]
      const arcs = deps.split('|').map((arc) => arc.replace(/^\d+/, formOf))
      const cells = ['', `lemma ${lemma}`, `head ${formOf(head)}`, `deprel ${deprel}`, ...arcs, ...misc.split('|')]
      return cells.filter((cell) => cell !== '_').map((cell) => `${form} ${cell}`)
    })
  },
}

const covers = (words, { first, last }) => [words.indexOf(first), words.indexOf(last)]

const BRACKETS = {
  extension: 'ptb',
  make(name, length) {
    const words = Array.from({ length }, (_, at) => ({ form: `${name}w${at}`, tag: 'T' }))
    const [first, last] = [words[0], words.at(-1)]
    return {
      name,
      words,
      spans: [
        { label: 'S', first, last },
        { label: 'NP', first, last: words[1] },
        { label: 'VP', first: words[2], last },
      ],
    }
  },
  edits: [
    (sentence, word, value) => (word.tag = value),
    (sentence, word, value) => (word.trace = value),
    (sentence, word, value, random) => (pick(random, sentence.spans).label = value),
    (sentence, word, value, random) => {
      const gone = pick(random, sentence.spans.slice(1))
      sentence.spans = sentence.spans.filter((span) => span !== gone)
    },
    ({ words, spans }, first, label, random) => {
      const span = { label, first, last: pick(random, words.slice(words.indexOf(first))) }
      const [a, b] = covers(words, span)
      const fits = ([c, d]) => b < c || d < a || (((a <= c && d <= b) || (c <= a && b <= d)) && (a !== c || b !== d))
      if (spans.every((other) => fits(covers(words, other)))) spans.push(span)
    },
    ({ words, spans }, word) => {
      const rest = { form: `${word.form}b`, tag: 'T' }
      words.splice(words.indexOf(word) + 1, 0, rest)
      word.form += 'a'
      for (const span of spans) if (span.last === word) span.last = rest
    },
  ],
  write({ name, words, spans }, hasIds) {
    const pieces = words.map((word) => {
      const opening = spans
        .filter(({ first }) => first === word)
        .sort((a, b) => covers(words, b)[1] - covers(words, a)[1])
      const trace = word.trace ? `(-NONE- *${name}e${word.trace}) ` : ''
      const closing = ')'.repeat(spans.filter(({ last }) => last === word).length)
      return `${opening.map(({ label }) => `(${label} `).join('')}${trace}(${word.tag} ${word.form})${closing}`
    })
    return `( ${pieces.join(' ')}${hasIds ? ` (ID ${name})` : ''})\n`
  },
  split: (text) => text.match(/.+\n/g) ?? [],
  facts(text) {
    const [facts, open, leaves] = [[], [], []]
    for (const [token, tag, form] of text.matchAll(/\((\S+) ([^\s()]+)\)|\(\S*|\)/g)) {
      if (form) facts.push(form, `${form} ${tag}`)
      if (form?.includes('w')) leaves.push(stem(form))
      if (token === ')') {
        const [label, start] = open.pop()
        facts.push(`${label} ${leaves[start]} ${leaves.at(-1)}`)
      } else if (!form) open.push([token, leaves.length])
    }
    return facts
  },
}

export const FORMATS = { 'CoNLL-U': CONLLU, brackets: BRACKETS }

export const nameIn = (text) => /([sOT]\d+)w\d/.exec(text)[1]

/** Changes the treebank, and gives what was done to it step by step. `side` is the letter that new names and values start with. */
export function editRandomly(format, sentences, side, count, random) {
  return Array.from({ length: count }, (_, serial) => {
    const [at, to] = [0, 0].map(() => Math.floor(random.next() * sentences.length))
    const [sentence, how] = [sentences[at], random.next()]
    if (how < 0.1) {
      sentences.splice(at + 1, 0, format.make(`${side}${serial}`, 4, random))
      return { type: 'insert', at, sentence: structuredClone(sentences[at + 1]) }
    }
    if (how < 0.18 && sentences.length > 4) return (sentences.splice(at, 1), { type: 'delete', at })
    if (how < 0.26) return (sentences.splice(to, 0, ...sentences.splice(at, 1)), { type: 'move', at, to })
    pick(random, format.edits)(sentence, pick(random, sentence.words), `${side}V${serial}`, random)
    return { type: 'change', at, sentence: structuredClone(sentence) }
  })
}
