<!-- What the views in rows share: the scrolling list that takes the keyboard, as the drawing's twin does. -->
<script lang="ts">
  import { untrack, type Snippet } from 'svelte'
  import { isRightToLeft } from '../../../common/drawing'
  import { isDragging, type Scroller } from '../../shared/drag'
  import type { Editor } from '../editor.svelte'
  import { treeAttributes } from '../part-drawing'
  import type { Lens } from './lens.svelte'

  interface Props {
    editor: Editor
    lens: Lens
    /** The selected part, if it is in the tree on screen. */
    selected: number | null
    /** The selector of the element to keep in sight, if there is one. */
    inSight: string
    children: Snippet
  }
  const { editor, lens, selected, inSight, children }: Props = $props()
  const sentenceId = $derived(editor.session.sentence?.id)
  let frame: HTMLElement
  let height = $state(0)

  $effect(() => frame.focus())
  $effect(() => {
    void sentenceId
    frame.scrollTo(0, 0)
  })
  $effect(() => {
    void [editor.session.sentence, lens.sight, height]
    const element = frame.querySelector(inSight)
    if (!untrack(isDragging)) element?.scrollIntoView({ block: 'nearest', inline: 'nearest' })
  })

  export function scroller(): Scroller {
    const { scrollLeft, scrollTop } = frame
    return { frame, scrollBy: (x, y) => frame.scrollBy(x, y), scrollBack: () => frame.scrollTo(scrollLeft, scrollTop) }
  }

  function press(event: MouseEvent): void {
    if (event.target === frame) return
    event.preventDefault()
    frame.focus()
  }
</script>

<div
  class="rows"
  role="tree"
  tabindex="0"
  dir={isRightToLeft(editor.words) ? 'rtl' : 'ltr'}
  {...treeAttributes(editor, undefined, selected)}
  bind:this={frame}
  bind:offsetHeight={height}
  onmousedown={press}
>
  {@render children()}
</div>

<style>
  .rows {
    position: absolute;
    inset: 0;
    /* The last rows can be scrolled clear of a notice, and of the edge at which a drag scrolls. */
    padding: 8px 12px 56px;
    overflow: auto;
    outline: none;
    scroll-padding: 56px 24px;
    user-select: none;
  }
</style>
