import { asyncDependencyParser, constituencyParser, dependencyParser } from 'treesure'

const phrases = constituencyParser()
const [words] = phrases.tokenize('She saw the owl with a telescope.')
console.log(phrases.parse(words).tree)

// A correction is a constraint: the rest is parsed again around it.
const corrected = phrases.parse(words, { require: [{ label: 'NP', start: 2, end: 7 }], confidence: ['calibrated'] })
for (const { label, start, end, isTag, confidence } of corrected.constituents)
  if (!isTag) console.log(label, words.slice(start, end).join(' '), confidence?.calibrated?.toFixed(2))

for (const { form, head, deprel } of dependencyParser().parse(words).words) console.log(`${form} ${head} ${deprel}`)

// The neural models are more accurate, and their parsers are asynchronous.
const neural = await asyncDependencyParser().parse(words, { confidence: ['calibrated-label'] })
for (const { form, deprel, confidence } of neural.words)
  console.log(`${form} is ${deprel}`, confidence?.['calibrated-label']?.toFixed(2))
