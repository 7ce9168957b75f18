import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { treesure } from '../support/cli'
import { findElectron } from '../support/display'
import { fixture } from '../support/paths'
import { expect, test } from './harness'

async function windowWithAnEdit(launch, home) {
  test.skip(!findElectron(), 'Electron is not here.')
  const window = await launch({ files: [fixture('tiny.ptb')], model: fixture('pcfg-v1.model') })
  await window.settled()
  await window.node(/^VP/).click()
  await window.edit('Delete')
  const [folder, exported] = [join(home, 'projects'), await window.exported()]
  return { app: window.app, folder, exported, exited: once(window.app.process(), 'exit') }
}

test('a hang-up closes the project and quits', async ({ launch, home }) => {
  test.skip(process.platform === 'win32', 'Windows has no way to send this signal.')
  const { app, folder, exited } = await windowWithAnEdit(launch, home)
  app.process().kill('SIGHUP')
  expect([await exited, readdirSync(folder)]).toEqual([[0, null], ['tiny.treesure']])
})

test('a closed terminal leaves one whole file', async ({ launch, home }) => {
  test.skip(process.platform === 'win32', 'Windows has no way to send this signal.')
  const { app, folder, exported, exited } = await windowWithAnEdit(launch, home)
  // A terminal signals every process of the group. Chromium may abort once it has lost its own, so the exit status varies.
  process.kill(-app.process().pid, 'SIGHUP')
  await exited
  expect(readdirSync(folder)).toEqual(['tiny.treesure'])
  expect(treesure(['export', join(folder, 'tiny.treesure')]).out).toBe(exported)
})

test('at logout the project is closed before Windows may end the process', async ({ launch, home }) => {
  const { app, folder, exported, exited } = await windowWithAnEdit(launch, home)
  const logOut = (passed) => {
    ;(globalThis.electron ?? passed).BrowserWindow.getAllWindows()[0].emit('session-end')
    process.kill(process.pid, 'SIGKILL')
  }
  await Promise.all([exited, app.evaluate(logOut).catch(() => {})])
  expect(readdirSync(folder)).toEqual(['tiny.treesure'])
  expect(treesure(['export', join(folder, 'tiny.treesure')]).out).toBe(exported)
})
