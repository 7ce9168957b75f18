import { expect, test } from 'vitest'
import { shortcutsOf } from '../../renderer/shared/keys'

function meant(key, code, held = '', isMac = false) {
  const has = (name) => held.split('+').includes(name)
  const press = { key, code, shiftKey: has('Shift'), ctrlKey: has('Ctrl'), metaKey: has('Meta'), altKey: has('Alt') }
  return shortcutsOf({ ...press, getModifierState: has }, isMac)
}

test.each([
  ['Hindi', 'े', 'KeyS', 'Ctrl', 'Mod+S'],
  ['Hindi', 'ॆ', 'KeyZ', 'Ctrl', 'Mod+Z'],
  ['Hindi', 'ऎ', 'KeyZ', 'Ctrl+Shift', 'Mod+Shift+Z'],
  ['Hindi', '१', 'Digit1', '', '1'],
  ['Thai', '่', 'KeyJ', '', 'J'],
  ['Thai', '(', 'KeyZ', 'Shift', 'Shift+Z'],
  ['Thai', '/', 'Digit2', '', '2'],
  ['Arabic', 'لا', 'KeyB', '', 'B'],
  ['Arabic', ']', 'KeyD', 'Shift', 'Shift+D'],
  ['Arabic', '؟', 'Slash', 'Shift', '?'],
  ['Greek', ';', 'KeyQ', '', 'Q'],
  ['Greek', 'ς', 'KeyW', '', 'W'],
  ['Russian', 'х', 'BracketLeft', '', '['],
  ['Russian', 'ю', 'Period', '', '.'],
  ['Hebrew', '/', 'KeyQ', '', 'Q'],
  ['Hebrew', "'", 'KeyW', '', 'W'],
  ['Korean, through its input method', 'Process', 'KeyD', '', 'D'],
  ['AZERTY', '&', 'Digit1', 'Ctrl', 'Mod+1'],
  ['AZERTY', 'é', 'Digit2', '', '2'],
  ['AZERTY', '6', 'Digit6', 'Shift', '6'],
  ['AZERTY', '-', 'Digit6', '', '-'],
  ['AZERTY', 'a', 'KeyQ', '', 'A'],
  ['AZERTY', '?', 'KeyM', 'Shift', '?'],
  ['AZERTY', 'Dead', 'BracketLeft', '', '['],
  ['Czech', '+', 'Digit1', 'Ctrl', 'Mod+1'],
  ['Czech', '[', 'KeyF', 'Ctrl+Alt+AltGraph', '['],
  ['German', 'z', 'KeyY', 'Ctrl', 'Mod+Z'],
  ['German', '/', 'Digit7', 'Shift', '/'],
  ['German', '-', 'Slash', '', '-'],
  ['Turkish', 'ı', 'KeyI', '', 'I'],
  ['Dvorak', '.', 'KeyE', '', '.'],
  ['US, with Caps Lock', 'D', 'KeyD', '', 'D'],
  ['US', ' ', 'Space', 'Shift', 'Shift+Space'],
  ['US', 'F2', 'F2', '', 'F2'],
  ['the number pad', '+', 'NumpadAdd', '', '+'],
])('on %s, %s at %s with “%s” is %s', (_, key, code, held, shortcut) => {
  expect(meant(key, code, held)[0]).toBe(shortcut)
})

test('a key that stands for a letter does not also mean the symbol that it types', () => {
  expect(meant('/', 'KeyQ')).toEqual(['Q'])
  expect(meant('$', 'BracketRight')).toEqual(['$', ']'])
})

test('the modifiers of the system make no shortcut', () => {
  for (const held of ['Meta', 'Alt', 'Ctrl+Alt', 'Ctrl+Meta']) expect(meant('b', 'KeyB', held)).toEqual([])
  for (const held of ['Ctrl', 'Ctrl+Meta', 'Alt+Meta']) expect(meant('b', 'KeyB', held, true)).toEqual([])
  expect(meant('∫', 'KeyB', 'Alt', true)).toEqual([])
  expect(meant('[', 'Digit5', 'Alt', true)).toEqual(['['])
  expect(meant('ы', 'KeyS', 'Meta', true)).toEqual(['Mod+S'])
})
