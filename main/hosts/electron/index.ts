import { dirname, join, resolve } from 'node:path'
import { app, BrowserWindow, dialog, Menu, nativeTheme } from 'electron'
import { messageOf } from '../../../common/errors'
import { createWorkbench, openLaunch, type Launch } from '../../services/launch'
import { locate } from '../../services/locations'
import { nativeDialogs } from './dialogs'
import { menuTemplate } from './menu'
import { openWindow, prepareScheme } from './window'

const locations = locate(resolve(__dirname, '..', '..'))
app.setPath('userData', join(dirname(locations.settings), 'electron'))
prepareScheme()

/** The `treesure` command has read its arguments already, and hands them over as JSON. */
function launchArguments(): Launch {
  const given = process.argv.find((argument) => argument.startsWith('--launch='))
  return given ? JSON.parse(given.slice('--launch='.length)) : { paths: [] }
}

void app.whenReady().then(async () => {
  const workbench = createWorkbench(
    locations,
    nativeDialogs(() => BrowserWindow.getAllWindows()[0]),
  )
  nativeTheme.themeSource = workbench.state().settings.theme
  workbench.subscribe((event) => {
    if (event.type === 'state') nativeTheme.themeSource = event.state.settings.theme
  })
  Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate((action) => workbench.publish({ type: 'menu', action }))))

  let failure: string | undefined
  try {
    for (const warning of await openLaunch(workbench, launchArguments())) console.warn(warning)
  } catch (error) {
    console.error((failure = messageOf(error)))
  }
  const window = openWindow(workbench, locations)
  if (failure)
    void dialog.showMessageBox(window, { type: 'error', message: 'Treesure could not open that.', detail: failure })

  app.on('window-all-closed', () => app.quit())
  app.once('will-quit', (event) => {
    event.preventDefault()
    void workbench.close().finally(() => app.exit())
  })
})
