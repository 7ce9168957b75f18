/** Drives the built workbench, in Electron or in Chromium against `treesure serve`. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { _electron, chromium, expect } from '@playwright/test'
import { WebSocket } from 'ws'
import { findChromium, findElectron } from './display'
import { ROOT } from './paths'

export const QUIET_CHROMIUM = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

export async function startServer(home, args = ['serve'], env = {}, root = ROOT) {
  const server = spawn(process.execPath, [join(root, 'bin/treesure.cjs'), ...args], {
    env: { ...process.env, TREESURE_HOME: home, ...env },
  })
  let errors = ''
  server.stderr.on('data', (text) => (errors += text))
  const exited = once(server, 'exit')
  const [link] = await Promise.race([once(createInterface(server.stdout), 'line'), exited])
  if (typeof link !== 'string') throw new Error(`The server did not start: ${errors}`)
  const stop = (signal = 'SIGTERM') => (server.kill(signal), exited)
  return { link, stop, pid: server.pid, errors: () => errors }
}

/** The contract without a page. A call gives its result or `{ failure }`, and rejects once the server is gone. */
export async function connectTo(link) {
  const { host, origin } = new URL(link)
  const [cookie] = (await fetch(link)).headers.get('set-cookie').split(';')
  const socket = new WebSocket(`ws://${host}/socket`, { headers: { cookie, origin } })
  await once(socket, 'open')
  const gone = new Promise((_, reject) => socket.on('error', reject).on('close', reject))
  gone.catch(() => {})
  const waiting = new Map()
  socket.on('message', (data) => {
    const { id, result, failure } = JSON.parse(data)
    waiting.get(id)?.(failure ? { failure } : result)
  })
  return (call, params) => {
    socket.send(JSON.stringify({ id: waiting.size, call, params }))
    return Promise.race([new Promise((resolve) => waiting.set(waiting.size, resolve)), gone])
  }
}

async function inElectron(home, { files, model, env }, root) {
  const app = await _electron.launch({
    executablePath: findElectron(),
    args: [
      root,
      '--disable-gpu',
      `--launch=${JSON.stringify({ paths: files, model: model && { name: model, normalise: false } })}`,
    ],
    env: { ...process.env, TREESURE_HOME: home, ...env },
  })
  // The test runtime has `electron` as a global; a stock Electron passes it in.
  const answerDialog = (name, answer) =>
    app.evaluate(
      (passed, [name, answer]) => void ((globalThis.electron ?? passed).dialog[name] = async () => answer),
      [name, answer],
    )
  const child = app.process()
  const exited = once(child, 'exit')
  const page = await app.firstWindow()
  return {
    app,
    page,
    // Playwright's own close() relies on the argument that the test runtime leaves empty.
    async quit() {
      await app.evaluate((passed) => void setTimeout(() => (globalThis.electron ?? passed).app.quit())).catch(() => {})
      await Promise.all([app.close(), exited])
    },
    kill: () => (child.kill('SIGKILL'), exited),
    async choose(button, path) {
      await answerDialog('showOpenDialog', { filePaths: [path] })
      await button.click()
    },
    async exported() {
      const filePath = join(home, 'exported')
      await answerDialog('showSaveDialog', { filePath })
      await page.getByRole('button', { name: 'Export', exact: true }).click()
      await expect(page.getByText('Exported to')).toBeVisible()
      await page.getByRole('button', { name: 'Dismiss' }).click()
      return readFileSync(filePath, 'utf8')
    },
  }
}

async function inChromium(home, { files, model, env }, root) {
  const server = await startServer(home, ['serve', ...files, ...(model ? ['--model', model] : [])], env, root)
  const browser = await chromium.launch({ executablePath: findChromium(), args: QUIET_CHROMIUM })
  const page = await browser.newPage({ viewport: { width: 1440, height: 870 } })
  await page.goto(server.link)
  return {
    page,
    quit: () => browser.close().then(() => server.stop()),
    kill: () => server.stop('SIGKILL').then(() => browser.close()),
    async choose(button, path) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button.click()])
      await chooser.setFiles(path)
    },
    async exported() {
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        page.getByRole('button', { name: 'Export', exact: true }).click(),
      ])
      await page.getByRole('button', { name: 'Dismiss' }).click()
      return readFileSync(await download.path(), 'utf8')
    },
  }
}

/** The tests name shortcuts as Linux and Windows have them. */
function pressCommandForControl(keyboard) {
  const press = keyboard.press.bind(keyboard)
  keyboard.press = (key, options) => press(key.replace('Control+', 'Meta+'), options)
}

export async function openWindow(
  home,
  { files = [], model = undefined, env = {}, root = ROOT, host = findElectron() ? 'electron' : 'chromium' } = {},
) {
  const window = await (host === 'electron' ? inElectron : inChromium)(home, { files, model, env }, root)
  const { page } = window
  page.setDefaultTimeout(15_000)
  if (process.platform === 'darwin') pressCommandForControl(page.keyboard)
  const errors = []
  page.on('pageerror', (error) => errors.push(error.message))
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))

  const tree = page.getByRole('tree')
  /** Waits until the analysis of the tree on screen is complete. */
  const settled = () => expect(tree).toHaveAttribute('aria-busy', 'false', { timeout: 30_000 })
  return {
    ...window,
    errors,
    settled,
    node: (name) => page.getByRole('treeitem', { name }).first(),
    /** Does something that changes the sentence, and waits for all that follows from it. */
    async edit(action) {
      const state = async () => `${await tree.getAttribute('aria-label')} ${await tree.getAttribute('data-revision')}`
      const before = await state()
      await (typeof action === 'string' ? page.keyboard.press(action) : action())
      await expect.poll(state).not.toBe(before)
      await settled()
    },
    async answer(text) {
      await page.getByRole('dialog').getByRole('combobox').fill(text)
      await page.keyboard.press('Enter')
    },
    async paste(text) {
      await page.getByRole('button', { name: /^(Paste|Add) text/ }).click()
      await page.getByRole('textbox', { name: 'Text' }).fill(text)
      await page.getByRole('button', { name: 'Parse', exact: true }).click()
      await expect(page.getByRole('dialog')).toBeHidden()
      await settled()
    },
    /** The nodes on screen, in preorder, as `NP “the ship”`. */
    nodes: () =>
      page.getByRole('treeitem').evaluateAll((items) => items.map((item) => item.ariaLabel.replace(/”[^”]*$/, '”'))),
  }
}
