import { dialog, type BrowserWindow } from 'electron'
import type { Dialogs } from '../../services/workbench'

const ANY_FILE = { name: 'All files', extensions: ['*'] }

export function nativeDialogs(window: () => BrowserWindow): Dialogs {
  return {
    async chooseFiles() {
      const filters = [
        { name: 'Projects, text and brackets', extensions: ['treesure', 'txt', 'ptb', 'mrg', 'psd'] },
        ANY_FILE,
      ]
      return (await dialog.showOpenDialog(window(), { properties: ['openFile', 'multiSelections'], filters })).filePaths
    },
    async chooseExportPath(defaultPath) {
      const filters = [{ name: 'Penn brackets', extensions: ['ptb', 'mrg', 'psd'] }, ANY_FILE]
      return (await dialog.showSaveDialog(window(), { defaultPath, filters })).filePath || null
    },
  }
}
