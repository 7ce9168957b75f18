/**
 * Names a key press as shortcuts are written. What the key types comes first, so that a shortcut follows its letter on
 * AZERTY or Dvorak. Where it types nothing that a shortcut could be, the key counts as the one in its place on a US
 * keyboard.
 */
export type Press = Pick<
  KeyboardEvent,
  'key' | 'code' | 'shiftKey' | 'ctrlKey' | 'metaKey' | 'altKey' | 'getModifierState'
>

/** The symbols of the US layout that shortcuts use, without Shift and with it. */
const US_SYMBOLS: Record<string, [plain: string, shifted?: string]> = {
  BracketLeft: ['['],
  BracketRight: [']'],
  Comma: [','],
  Period: ['.'],
  Slash: ['/', '?'],
  Minus: ['-'],
  Equal: ['=', '+'],
}

/**
 * The symbols that Latin layouts put where the US has a letter or a digit: AZERTY, Dvorak, Colemak, BÉPO, Neo and Czech.
 * Any other symbol there belongs to another script's layout, such as Hebrew's slash on Q, and stands for that letter.
 */
const LATIN_SYMBOLS: Record<string, string> = {
  KeyM: ',?',
  KeyQ: `'"`,
  KeyW: ',<',
  KeyE: '.>',
  KeyZ: ';:',
  KeyP: ';:',
  KeyV: '.:',
  KeyG: ',;',
  KeyN: `'?`,
  Digit1: '+',
  Digit6: '-',
}

/** Names such as `Enter` and `F2`. The three exceptions say that a layout or an input method has kept the key. */
const isNamed = (key: string): boolean => /^[A-Z]\w+$/.test(key) && !['Dead', 'Process', 'Unidentified'].includes(key)

function namesWithoutMod({ key, code, shiftKey }: Press, hasMod: boolean): string[] {
  const shift = shiftKey ? 'Shift+' : ''
  if (key === ' ') return [`${shift}Space`]
  if (isNamed(key)) return [shift + key]
  if (/^[a-zA-Zı]$/.test(key)) return [shift + key.toUpperCase()]
  // A symbol is matched whatever Shift it takes on the user's keyboard.
  const typed = /^[!-~]$/.test(key) ? [key] : []
  if (typed.length > 0 && LATIN_SYMBOLS[code]?.includes(key) && !(hasMod && code.startsWith('Digit'))) return typed
  if (/^Key[A-Z]$/.test(code)) return [shift + code.slice(-1)]
  if (/^Digit\d$/.test(code) && !shiftKey) return [code.slice(-1)]
  const inPlace = US_SYMBOLS[code]?.[Number(shiftKey)]
  return inPlace && inPlace !== key ? [...typed, inPlace] : typed
}

/** The shortcuts that a press may mean, likeliest first. There are none if it has a modifier that no shortcut uses. */
export function shortcutsOf(press: Press, isMac: boolean): string[] {
  const [hasMod, hasOther] = isMac ? [press.metaKey, press.ctrlKey] : [press.ctrlKey, press.metaKey]
  // Windows reports AltGr as Ctrl and Alt together. On a Mac, Option does its job.
  const isAltGraph = isMac ? press.altKey && !hasMod : press.getModifierState('AltGraph')
  if (hasOther || (press.altKey && !isAltGraph)) return []
  if (isAltGraph) return /^[!-@[-`{-~]$/.test(press.key) ? [press.key] : []
  return namesWithoutMod(press, hasMod).map((name) => (hasMod ? `Mod+${name}` : name))
}
