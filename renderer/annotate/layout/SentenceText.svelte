<!-- The whole sentence with the selection marked, whatever the view of the tree shows of it, and its translations. -->
<script lang="ts">
  import { translationsIn } from '../../../common/dependency/tiers'
  import { isRightToLeft } from '../../../common/drawing'
  import { writtenTokens, type WrittenToken } from '../../../common/written-tokens'
  import type { Editor } from '../editor.svelte'
  import { focusTree } from '../part-drawing'
  import type { ViewRules } from '../sight/view-rules'

  const { editor, views }: { editor: Editor; views: ViewRules } = $props()
  const sentence = $derived(editor.session.sentence)
  const tokens = $derived(writtenTokens(sentence?.text ?? '', editor.words, sentence?.sheet?.rows ?? []))
  const translations = $derived(translationsIn(sentence?.sheet?.comments ?? []))
  const { selected, related } = $derived(views.markedWords(editor))
  const firstSelected = $derived(selected.at(0))
  const has = ({ start, end }: WrittenToken, words: number[]): boolean =>
    words.some((word) => start <= word && word < end)
  const SPACE = ' '
  let text: HTMLElement

  $effect(() => {
    if (firstSelected !== undefined)
      requestAnimationFrame(() => text?.querySelector('.isSelected')?.scrollIntoView({ block: 'nearest' }))
  })

  /** A drag over the text selects it for copying, as anywhere else. */
  function select(word: number): void {
    if (!getSelection()?.isCollapsed) return
    views.selectWord(editor, word)
    focusTree()
  }
</script>

<section aria-label="Text of the sentence">
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must be able to take the focus) -->
  <p class="text" tabindex="0" dir={isRightToLeft(editor.words) ? 'rtl' : 'ltr'} bind:this={text}>
    {#each tokens as token, index (index)}
      {@const isSelected = has(token, selected)}
      <span
        role="presentation"
        class:isSelected
        class:isRelated={has(token, related)}
        onclick={() => select(token.start)}
      >
        {token.form}
      </span>{#if token.spaceAfter}<span class="gap" class:isSelected={isSelected && selected.includes(token.end)}>
          {SPACE}
        </span>{/if}
    {/each}
  </p>
  {#each translations as { name, text }, index (index)}
    <p class="translation"><span class="muted name">{name}</span> <bdi>{text}</bdi></p>
  {/each}
</section>

<style>
  section {
    max-height: 32vh;
    padding: 5px 12px 1px;
    overflow-y: auto;
    overflow-wrap: anywhere;
  }
  .text {
    min-height: 21px;
    max-height: calc(21px * 5);
    overflow-y: auto;
    font-size: 14px;
    /* A marked word's background would cover the end of a letter that is kerned into it. */
    font-kerning: none;
    line-height: 21px;
  }
  .text span:not(.gap) {
    cursor: pointer;
  }
  .text span:not(.gap):hover {
    background: var(--hover);
  }
  .text .isSelected {
    background: var(--accent-soft);
    box-shadow: 0 2px var(--accent);
  }
  .isRelated {
    text-decoration: underline dotted 2px var(--accent);
    text-underline-offset: 4px;
  }
  .translation {
    margin-top: 2px;
  }
  .name {
    margin-right: 2px;
    font-size: 11px;
  }
</style>
