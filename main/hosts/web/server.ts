/**
 * The workbench in a browser on this machine. The printed link holds a token that works once, and is traded for a
 * session cookie. Host is checked against DNS rebinding, and Origin against other pages in the same browser.
 */
import { randomBytes, timingSafeEqual } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage } from 'node:http'
import type { AddressInfo } from 'node:net'
import { WebSocketServer } from 'ws'
import { messageOf, UserError } from '../../../common/errors'
import { LIMITS } from '../../../common/limits'
import { SOCKET_PATH } from '../../../common/transport'
import { connect } from '../../services/connection'
import type { Workbench } from '../../services/workbench'
import { readAssets } from '../assets'

const LOOPBACK = '127.0.0.1'

export interface WebHost {
  close(): void
}

const newSecret = (): string => randomBytes(24).toString('hex')

function isSecret(given: string | null | undefined, secret: string): boolean {
  const [a, b] = [Buffer.from(given ?? ''), Buffer.from(secret)]
  return a.length === b.length && timingSafeEqual(a, b)
}

/** `announce` gets the first link, and a new one whenever a link has been used. */
export async function serveWorkbench(
  workbench: Workbench,
  options: { renderer: string; port: number; announce(link: string, isFirst: boolean): void },
): Promise<WebHost> {
  const server = createServer().listen(options.port, LOOPBACK)
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new UserError(
      `cannot listen on port ${options.port}: ${error.code === 'EADDRINUSE' ? 'it is in use' : messageOf(error)}`,
    )
  })
  const { port } = server.address() as AddressInfo
  const hosts = [`${LOOPBACK}:${port}`, `localhost:${port}`]
  const assets = readAssets(options.renderer, hosts.map((host) => `ws://${host}`).join(' '))
  // Cookies don't tell ports apart, so the name does.
  const cookie = { name: `treesure-${port}`, value: newSecret() }
  let token = ''
  const issueLink = (): void => {
    const isFirst = token === ''
    token = newSecret()
    options.announce(`http://${hosts[0]}/?token=${token}`, isFirst)
  }

  const isOurs = ({ headers: { host = '', origin } }: IncomingMessage): boolean =>
    hosts.includes(host) && (origin === undefined || origin === `http://${host}`)
  const hasSession = ({ headers }: IncomingMessage): boolean =>
    (headers.cookie ?? '').split(/;\s*/).some((pair) => isSecret(pair, `${cookie.name}=${cookie.value}`))

  server.on('request', (request, response) => {
    const refuse = (status: number, reason: string): void => {
      response.writeHead(status, { 'Content-Type': 'text/plain; charset=utf-8' }).end(`${reason}\n`)
    }
    if (!isOurs(request)) return refuse(403, 'Treesure answers only its own page on this machine.')
    if (request.method !== 'GET') return refuse(405, 'Only GET is served.')
    const [path, query] = (request.url ?? '').split('?')
    if (path === '/' && isSecret(new URLSearchParams(query).get('token'), token)) {
      response.setHeader('Set-Cookie', `${cookie.name}=${cookie.value}; HttpOnly; SameSite=Strict; Path=/`)
      issueLink()
    } else if (!hasSession(request)) {
      return refuse(403, 'Open the newest link that “treesure serve” printed. Each link works once.')
    }
    const asset = assets.get(path)
    if (!asset) return refuse(404, 'There is no such page.')
    response.writeHead(200, asset.headers).end(asset.body)
  })

  const sockets = new WebSocketServer({
    server,
    path: SOCKET_PATH,
    maxPayload: LIMITS.requestBytes,
    verifyClient: ({ req, origin }, done) => done(Boolean(origin) && isOurs(req) && hasSession(req), 403),
  })
  sockets.on('connection', (socket) => {
    const connection = connect(workbench, (message) => socket.send(message))
    socket.on('message', (data) => void connection.receive(data))
    socket.on('close', connection.close)
    socket.on('error', () => socket.terminate())
  })

  issueLink()
  return {
    close() {
      for (const socket of sockets.clients) socket.terminate()
      server.close()
      server.closeAllConnections()
    },
  }
}
