/** Listens to what the window and the services say to each other, from inside Electron's main process. */
import { IPC_CHANNEL } from '../../common/transport'

/**
 * Gives a function that says how things stand: the open sentence, the last progress, and each call's last request with its
 * result. Calls named in `withheld` are noted, and never reach the services.
 */
export async function wiretap(app, withheld) {
  await app.evaluate(
    (passed, [channel, withheld]) => {
      const [{ webContents }] = (globalThis.electron ?? passed).BrowserWindow.getAllWindows()
      const [[serve], send] = [webContents.ipc.listeners(channel), webContents.send.bind(webContents)]
      const heard = (globalThis.heard = [])
      webContents.ipc.removeAllListeners(channel).on(channel, (event, message) => {
        heard.push(message)
        if (!withheld.some((call) => message.includes(`"call":"${call}"`))) serve(event, message)
      })
      webContents.send = (name, message) => (heard.push(message), send(name, message))
    },
    [IPC_CHANNEL, withheld],
  )
  const state = { sentence: null, progress: null, calls: {} }
  return async () => {
    for (const message of await app.evaluate(() => globalThis.heard.splice(0))) {
      const { id, call, params, result, event } = JSON.parse(message)
      if (call) state.calls[call] = { id, params }
      else for (const request of Object.values(state.calls)) if (request.id === id) request.result = result
      state.sentence = event?.sentence ?? result?.sentence ?? (result?.annotation ? result : state.sentence)
      state.progress = event?.progress ?? state.progress
    }
    return state
  }
}
