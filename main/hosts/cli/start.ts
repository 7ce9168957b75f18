/** `treesure [FILE…]`: Electron's window where that can be had, and else the browser. */
import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { messageOf } from '../../../common/errors'
import type { Launch } from '../../services/launch'
import type { Locations } from '../../services/files/locations'
import type { ModelOptions } from './arguments'
import { checkedLaunch, serve } from './serve'

/** Electron that fails within this time never showed a window. */
const STARTUP_MS = 10_000
const DOWNLOAD_MS = 10 * 60_000

export async function start(files: string[], options: ModelOptions, locations: Locations): Promise<void> {
  const obstacle = await runElectron(checkedLaunch(files, options, locations), locations)
  if (obstacle === null) return
  console.error(
    `Treesure cannot open its own window: ${obstacle}. It serves the same workbench to your browser instead.`,
  )
  await serve(files, { ...options, port: 0 }, locations)
}

/** Gives what stood in the way, or null once the user has quit. */
async function runElectron(launch: Launch, { root }: Locations): Promise<string | null> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return 'there is no display'
  const binary = process.env.ELECTRON_EXEC_PATH || packagedElectron(root)
  if (!binary) return 'Electron could not be downloaded'
  if (!existsSync(binary)) return `there is no Electron at ${binary}`

  // Chromium refuses to start as root with its sandbox on.
  const asRoot = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  const startedAt = Date.now()
  const electron = spawn(binary, [root, ...asRoot, `--launch=${JSON.stringify(launch)}`], {
    stdio: 'inherit',
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  })
  // A second signal would end Electron before it has closed the project, and a closing terminal may hang up twice.
  const stop = (): boolean => electron.killed || electron.kill()
  process.once('SIGINT', stop).once('SIGTERM', stop).on('SIGHUP', stop)
  try {
    const [code, signal] = await once(electron, 'exit')
    if (code === 0 || electron.killed) return null
    if (Date.now() - startedAt < STARTUP_MS) return `Electron stopped at once with ${signal ?? `code ${code}`}`
    process.exitCode = 1
    return null
  } catch (error) {
    return `Electron did not start (${messageOf(error)})`
  } finally {
    process.off('SIGINT', stop).off('SIGTERM', stop).off('SIGHUP', stop)
  }
}

/** The `electron` package fetches its binary at first use. Importing it would do that with no time limit. */
function packagedElectron(root: string): string | null {
  const folder = dirname(createRequire(join(root, 'package.json')).resolve('electron'))
  const installed = (): string | null => {
    const record = join(folder, 'path.txt')
    const binary = existsSync(record) ? join(folder, 'dist', readFileSync(record, 'utf8')) : null
    return binary && existsSync(binary) ? binary : null
  }
  if (!installed()) {
    console.error('Downloading Electron, which happens once…')
    spawnSync(process.execPath, [join(folder, 'install.js')], {
      stdio: ['ignore', 'inherit', 'ignore'],
      timeout: DOWNLOAD_MS,
    })
  }
  return installed()
}
