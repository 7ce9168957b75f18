/** Tells a pattern from plain text. Whatever looks like a pattern is read as one, so that a slip gives an error. */

/** The words of a text that is all in double quotes, or null. */
export const quotedText = (text: string): string | null => /^"([^"]*)"$/.exec(text.trim())?.[1].trim() || null

const GREW_SIGNS = [
  /[{}]/,
  /->|-\[|#BEGIN/,
  /\[[^[\]=<]*[=<][^[\]]*\]|\[\s*\]|^\s*\p{Lu}\w*\s*\[!?\w+\]\s*$/u,
  /\w\s*[<>]{1,2}[-,:#=]?\s*[\w@/(]|\s\$[-+.,]*\s+\p{Lu}/u,
  /^\s*(?:form|lemma|upos|xpos|deprel|\w+\.\w+)\s*(?:=|<>)/,
  /^\s*(?:re".*"|\/.+\/i?)\s*$/,
]

export const isGrewRequest = (text: string): boolean =>
  /\p{L}/u.test(text) && quotedText(text) === null && GREW_SIGNS.some((sign) => sign.test(text))

export const hasGrewBlock = (text: string): boolean =>
  /^\s*(?:%.*[\r\n]\s*)*(?:pattern|without|with|global|rule\s+\S+)\s*\{/.test(text)

/** Full stops, commas and colons are not among these, as they are Tregex and prose alike. */
const TREGEX_SIGNS = /[<>()[\]|&=~]|__|(?:^|[^\p{L}\p{N}])[/@]|[!?][.,$]+\s*\w|(?:^|\s)[!?]\S|^\s*!|\$[-+.,]|\s\$\s/u

export const isSurelyTregex = (text: string): boolean =>
  /[\p{L}\p{N}_/]/u.test(text) && quotedText(text) === null && TREGEX_SIGNS.test(text)
