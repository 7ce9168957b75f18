import { contextBridge, ipcRenderer } from 'electron'
import { IPC_CHANNEL, type Transport } from '../common/transport'

const bridge: Transport = {
  send: (message) => ipcRenderer.send(IPC_CHANNEL, message),
  onMessage: (listener) => {
    ipcRenderer.on(IPC_CHANNEL, (_event, message: string) => listener(message))
  },
}

contextBridge.exposeInMainWorld('treesure', bridge)
