import { extname } from 'node:path'
import { dialog, type BrowserWindow } from 'electron'
import type { Dialogs } from '../../services/workbench'

const ANY_FILE = { name: 'All files', extensions: ['*'] }

export function nativeDialogs(window: () => BrowserWindow): Dialogs {
  return {
    async chooseFiles(isFolder) {
      if (isFolder) return (await dialog.showOpenDialog(window(), { properties: ['openDirectory'] })).filePaths
      const filters = [
        {
          name: 'Projects, text and treebanks',
          extensions: ['treesure', 'txt', 'conllu', 'conllup', 'conll', 'ptb', 'mrg', 'psd'],
        },
        ANY_FILE,
      ]
      return (await dialog.showOpenDialog(window(), { properties: ['openFile', 'multiSelections'], filters })).filePaths
    },
    async chooseExportPath(defaultPath) {
      const filters = [
        { name: `${extname(defaultPath)} files`, extensions: [extname(defaultPath).slice(1) || '*'] },
        ANY_FILE,
      ]
      return (await dialog.showSaveDialog(window(), { defaultPath, filters })).filePath || null
    },
  }
}
