/** Languages go by their shortest BCP 47 code, such as `fr` or `wo`. */
import { UserError } from './errors'

export const UNKNOWN_LANGUAGE = 'und'

const nameOf = (code: string): string | undefined =>
  new Intl.DisplayNames('en', { type: 'language', fallback: 'none' }).of(code)

/** Takes any code, with or without a region: `fra` and `fr-CA` are both `fr`. */
export function languageCode(given: string): string {
  const [code] = given.toLowerCase().split(/[-_]/)
  if (!/^[a-z]{2,3}$/.test(code)) throw new UserError(`“${given}” is no language code, such as fr or fra`)
  return Intl.getCanonicalLocales(code)[0].split('-')[0]
}

/** Null for a language that has not been told, or has no name here. */
export const languageName = (code: string): string | null => (code === UNKNOWN_LANGUAGE ? null : (nameOf(code) ?? null))
