import type { Call, Params, Reply, Responses } from '../../common/contract'
import { fromFailure, UserError } from '../../common/errors'
import { LIMITS } from '../../common/limits'
import { SOCKET_PATH, type Transport } from '../../common/transport'
import type { ServiceEvent } from '../../common/views'

declare global {
  interface Window {
    /** Electron's preload sets this. */
    treesure?: Transport
  }
}

const LOST =
  'The connection to Treesure is lost. Your edits are saved. Start it again, and open the link that it prints.'

export class Client {
  private readonly transport = window.treesure ?? this.openSocket()
  private readonly pending = new Map<number, (reply: Exclude<Reply, { event: unknown }>) => void>()
  private readonly listeners = new Set<(event: ServiceEvent) => void>()
  private nextId = 0
  private isLost = false

  constructor(private readonly onLost: (message: string) => void) {
    this.transport.onMessage((message) => {
      const reply: Reply = JSON.parse(message)
      if ('event' in reply) for (const listener of this.listeners) listener(reply.event)
      else this.pending.get(reply.id)?.(reply)
    })
  }

  call<Name extends Call>(call: Name, params: Params<Name>): Promise<Responses[Name]> {
    if (this.isLost) return Promise.reject(new UserError(LOST))
    const id = this.nextId++
    const message = JSON.stringify({ id, call, params })
    if (message.length > LIMITS.requestBytes)
      return Promise.reject(
        new UserError(`This is over the window’s limit of ${LIMITS.requestBytes >> 20} MB. Use the command line.`),
      )
    this.transport.send(message)
    return new Promise((resolve, reject) => {
      this.pending.set(id, (reply) => {
        this.pending.delete(id)
        if ('failure' in reply) reject(fromFailure(reply.failure))
        else resolve(reply.result as Responses[Name])
      })
    })
  }

  subscribe(listener: (event: ServiceEvent) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  private openSocket(): Transport {
    // The token in the link works only once, so it is taken out of the address bar and the browser's history.
    history.replaceState(null, '', '/')
    const socket = new WebSocket(`ws://${location.host}${SOCKET_PATH}`)
    const opened = new Promise((resolve) => socket.addEventListener('open', resolve))
    socket.addEventListener('close', () => {
      this.isLost = true
      for (const [id, settle] of this.pending) settle({ id, failure: { kind: 'user', message: LOST } })
      this.onLost(LOST)
    })
    return {
      send: (message) => void opened.then(() => socket.send(message)),
      onMessage: (listener) => socket.addEventListener('message', (event) => listener(event.data)),
    }
  }
}
