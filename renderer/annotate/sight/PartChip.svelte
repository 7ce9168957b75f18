<!-- A part's label in a view of rows, with the marks that the drawing gives it. -->
<script lang="ts">
  import type { HTMLAttributes } from 'svelte/elements'
  import type { PartLook } from '../editor.svelte'
  import { badgeText, classesOf } from '../part-drawing'

  interface Props extends HTMLAttributes<HTMLSpanElement> {
    text: string
    look: PartLook
    isTag?: boolean
    isSelected?: boolean
    /** What is wrong with the part, if anything. */
    faults?: string[]
  }
  const { text, look, isTag = false, isSelected = false, faults = [], ...attributes }: Props = $props()
  const badge = $derived(badgeText(look))
</script>

<span class="part">
  <span {...attributes} class="chip {classesOf(look)}" class:isTag class:isSelected dir="ltr">{text}</span>
  {#if badge}<span class="badge number" aria-hidden="true" dir="ltr">{badge}</span>{/if}
  {#if faults.length > 0}<span class="fault" aria-hidden="true" title={faults.join('\n')}>!</span>{/if}
</span>

<style>
  .part {
    display: inline-flex;
    gap: 3px;
    align-items: center;
    font-size: 12px;
    white-space: nowrap;
  }
  .chip {
    padding: 0 3px;
    border: 2px solid transparent;
    border-radius: 5px;
    font-weight: 600;
    line-height: 16px;
    cursor: pointer;
    outline-offset: 0;
  }
  .isTag {
    font-weight: 400;
  }
  .isTag.doubt-0:is(.open, .kept) {
    color: var(--muted);
  }
  .chip:hover {
    outline: 1px solid var(--muted);
  }
  .chip.isSelected {
    outline: 2px solid var(--text);
  }
  .changed {
    border: 2px dashed var(--changed);
  }
  .pinned {
    border: 2px solid var(--accent);
    color: var(--accent);
  }
  .wrong {
    border: 2px solid var(--wrong);
  }
  .validated {
    background: var(--accent);
    color: var(--on-accent);
  }
  .banned {
    background: var(--danger-soft);
    color: var(--danger);
  }
  .badge {
    color: var(--doubt-text);
    font-weight: 600;
  }
  .fault {
    width: 15px;
    border-radius: 8px;
    background: var(--danger);
    color: var(--canvas);
    font-weight: 700;
    line-height: 15px;
    text-align: center;
  }
</style>
