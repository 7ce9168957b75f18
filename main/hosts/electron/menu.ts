import type { MenuItemConstructorOptions } from 'electron'
import type { MenuAction } from '../../../common/views'

export function menuTemplate(perform: (action: MenuAction) => void): MenuItemConstructorOptions[] {
  // The page handles the keys, as it must in a browser. The menu only shows them.
  const item = (label: string, action: MenuAction, accelerator?: string): MenuItemConstructorOptions => ({
    id: action,
    label,
    accelerator,
    registerAccelerator: false,
    click: () => perform(action),
  })
  const separator = { type: 'separator' } as const
  return [
    ...(process.platform === 'darwin' ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('Open…', 'open', 'CmdOrCtrl+O'),
        item('Open Folder…', 'open-folder'),
        item('Paste Text…', 'paste'),
        item('Add Files to Project…', 'import'),
        separator,
        item('Take In Changes from the Files', 'merge'),
        item('Save to the Source Files…', 'write-back', 'CmdOrCtrl+S'),
        item('Export…', 'export', 'CmdOrCtrl+E'),
        item('Export This Tree…', 'picture'),
        separator,
        item('Close Project', 'close'),
        { role: 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('Undo', 'undo', 'CmdOrCtrl+Z'),
        item('Redo', 'redo', 'CmdOrCtrl+Shift+Z'),
        separator,
        ...(['cut', 'copy', 'paste', 'selectAll'] as const).map((role) => ({ role })),
      ],
    },
    {
      label: '&Project',
      submenu: [
        item('Files and Documents…', 'documents'),
        item('Search and Replace', 'search', 'CmdOrCtrl+F'),
        item('Audit', 'audit'),
        item('Second Annotator', 'team'),
        separator,
        item('Accept in Bulk…', 'accept-sure'),
        item('Learning…', 'learning'),
        item('Label Set…', 'label-set'),
        item('Effort…', 'effort'),
      ],
    },
    {
      label: '&View',
      submenu: [
        item('Command Palette…', 'palette', 'CmdOrCtrl+K'),
        separator,
        ...(['zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'] as const).map((role) => ({ role })),
      ],
    },
    { label: '&Help', submenu: [item('Keyboard Shortcuts', 'shortcuts')] },
  ]
}
