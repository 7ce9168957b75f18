import type { Question } from './question'

const CODE_PAGES = {
  'windows-1252': 'Western European',
  'windows-1250': 'Central European',
  'iso-8859-2': 'Central European',
  'windows-1251': 'Cyrillic',
  'koi8-r': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  macintosh: 'Old Mac',
  gb18030: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  shift_jis: 'Japanese',
  'euc-kr': 'Korean',
}

export const encodingQuestion = (answer: (encoding: string) => void): Question => ({
  title: 'The file’s encoding',
  choices: Object.entries(CODE_PAGES).map(([value, language]) => ({ value, title: value, hint: language })),
  describeTyped: () => 'another encoding',
  answer,
})
