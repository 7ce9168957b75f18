import { once } from 'node:events'
import { get } from 'node:http'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { WebSocket } from 'ws'
import { testFolder } from '../support/services'
import { startServer } from '../support/window'

async function started(args?, env?) {
  const server = await startServer(testFolder(), args, env)
  onTestFinished(() => server.stop())
  return { ...server, url: new URL(server.link) }
}

const request = async (url, path, headers = {}) =>
  (await once(get({ host: url.hostname, port: url.port, path, headers, agent: false }), 'response'))[0].resume()

test('the page needs the token once, then its cookie, and always our Host and Origin', async () => {
  const { url } = await started()
  const link = `/${url.search}`
  expect(url.hostname).toBe('127.0.0.1')
  expect((await request(url, '/')).statusCode).toBe(403)
  expect((await request(url, link, { host: `other.example:${url.port}` })).statusCode).toBe(403)

  const page = await request(url, link)
  expect(page.statusCode).toBe(200)
  expect(page.headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self'; style-src 'self';/)
  const [cookie] = page.headers['set-cookie'][0].split(';')
  expect((await request(url, link)).statusCode).toBe(403)
  expect((await request(url, '/', { cookie })).statusCode).toBe(200)
  expect((await request(url, '/', { cookie, origin: 'http://other.example' })).statusCode).toBe(403)
  expect((await request(url, '/assets/../../main/cli.cjs', { cookie })).statusCode).toBe(404)

  const socket = (headers) => new WebSocket(`ws://${url.host}/socket`, { headers })
  for (const headers of [{ origin: url.origin }, { cookie }, { cookie, origin: 'http://other.example' }]) {
    await expect(once(socket(headers), 'open')).rejects.toThrow(/403/)
  }
  const ours = socket({ cookie, origin: url.origin })
  await once(ours, 'open')
  ours.send('not JSON')
  ours.send(JSON.stringify({ id: 1, call: 'app.state', params: {} }))
  expect(JSON.parse((await once(ours, 'message'))[0])).toMatchObject({
    id: 1,
    result: { project: null, hasDialogs: false },
  })
})

test('without a display or an Electron, the start command says so and serves the browser', async () => {
  const missing = join(testFolder(), 'electron')
  const cases = [[{ DISPLAY: ':none', ELECTRON_EXEC_PATH: missing }, 'there is no Electron at']]
  if (process.platform === 'linux')
    cases.push([{ DISPLAY: '', WAYLAND_DISPLAY: '', ELECTRON_EXEC_PATH: missing }, 'there is no display'])
  for (const [env, reason] of cases) {
    const { url, errors } = await started([], env)
    expect((await request(url, `/${url.search}`)).statusCode).toBe(200)
    expect(errors()).toContain(`cannot open its own window: ${reason}`)
  }
})
