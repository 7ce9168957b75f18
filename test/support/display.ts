import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { ROOT } from './paths'

export function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter)
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
}

/** On macOS and Windows, Chrome's installer leaves it off the path. */
const INSTALLED_CHROMES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
]

export function findChromium() {
  return (
    process.env.CHROMIUM_PATH ??
    onPath('chromium', 'chromium-browser', 'google-chrome', 'chrome', 'chrome.exe') ??
    INSTALLED_CHROMES.find(existsSync)
  )
}

const needsDisplay = () => process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY

/** An Electron that is already here and has a display to open on. Importing the package would download one. */
export function findElectron() {
  if (needsDisplay()) return undefined
  if (process.env.ELECTRON_EXEC_PATH) return process.env.ELECTRON_EXEC_PATH
  const record = join(ROOT, 'node_modules/electron/path.txt')
  return existsSync(record) ? join(ROOT, 'node_modules/electron/dist', readFileSync(record, 'utf8')) : undefined
}

/** Starts Xvfb if there is no display, and gives the function that stops it. */
export default async function provideDisplay() {
  if (!needsDisplay() || !onPath('Xvfb')) return () => {}
  // By default it resets when its last window closes, and refuses a window that opens just then.
  const xvfb = spawn('Xvfb', ['-noreset', '-displayfd', '1', '-screen', '0', '1600x1000x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const [number] = await once(xvfb.stdout, 'data')
  process.env.DISPLAY = process.env.XVFB_DISPLAY = `:${String(number).trim()}`
  return () => {
    delete process.env.DISPLAY
    xvfb.kill()
  }
}

/** On a shared display, a window that opens takes the pointer from another test's drag. So each worker gets its own. */
export function ownDisplay() {
  if (process.env.DISPLAY === process.env.XVFB_DISPLAY) delete process.env.DISPLAY
  return provideDisplay()
}
