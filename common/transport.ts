/** Carries the contract's messages as JSON text, in order. Electron's preload and the browser's socket are the two. */
export interface Transport {
  send(message: string): void
  onMessage(listener: (message: string) => void): void
}

export const IPC_CHANNEL = 'treesure'
export const SOCKET_PATH = '/socket'
