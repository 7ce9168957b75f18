import { join } from 'node:path'
import { BrowserWindow, nativeTheme, protocol, session } from 'electron'
import { IPC_CHANNEL } from '../../../common/transport'
import { connect } from '../../services/connection'
import type { Locations } from '../../services/locations'
import type { Workbench } from '../../services/workbench'
import { readAssets } from '../assets'

const SCHEME = 'treesure'
const PAGE = `${SCHEME}://workbench/`

/** Must run before the app is ready. A scheme of our own, unlike file:, gives the page no way to other files. */
export function prepareScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }])
}

export function openWindow(workbench: Workbench, locations: Locations): BrowserWindow {
  const assets = readAssets(locations.renderer, "'none'")
  protocol.handle(SCHEME, ({ url }) => {
    const asset = assets.get(new URL(url).pathname)
    return asset ? new Response(asset.body, { headers: asset.headers }) : new Response(null, { status: 404 })
  })
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, decide) => decide(false))
  // Chromium's spell checker would download its dictionaries.
  session.defaultSession.setSpellCheckerLanguages([])

  const window = new BrowserWindow({
    width: 1440,
    height: 900,
    minWidth: 900,
    minHeight: 560,
    title: 'Treesure',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181d' : '#ffffff',
    webPreferences: {
      preload: join(locations.root, 'out', 'preload', 'index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  const contents = window.webContents
  contents.on('will-navigate', (event) => event.preventDefault())
  contents.setWindowOpenHandler(() => ({ action: 'deny' }))

  const connection = connect(workbench, (message) => {
    if (!contents.isDestroyed()) contents.send(IPC_CHANNEL, message)
  })
  contents.ipc.on(IPC_CHANNEL, (event, message: unknown) => {
    if (event.senderFrame?.url === PAGE) void connection.receive(message)
  })
  window.on('closed', connection.close)
  void window.loadURL(PAGE)
  return window
}
