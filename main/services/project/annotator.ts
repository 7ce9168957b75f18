import { userInfo } from 'node:os'

/** The name in the settings, or else the account's. */
export function annotatorName(chosen = ''): string {
  try {
    return chosen || userInfo().username
  } catch {
    return ''
  }
}
