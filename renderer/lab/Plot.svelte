<script lang="ts">
  import {
    Chart,
    Legend,
    LinearScale,
    LineElement,
    PointElement,
    ScatterController,
    Tooltip,
    type ChartConfiguration,
  } from 'chart.js'
  import { chartOf, type PlotPoint, type ReportPlot } from '../../common/report'
  import { app } from '../shared/app.svelte'
  import { token } from '../shared/drawing'

  const { plot, onpoint }: { plot: ReportPlot; onpoint(point: PlotPoint): void } = $props()
  Chart.register(ScatterController, LinearScale, LineElement, PointElement, Legend, Tooltip)

  function draw(canvas: HTMLCanvasElement): () => void {
    void app.theme
    Chart.defaults.font.family = token('font')
    const { options, ...rest } = chartOf(structuredClone(plot), {
      text: token('muted'),
      grid: token('border'),
    }) as ChartConfiguration<'scatter'>
    const pointAt = (at?: { datasetIndex: number; index: number }): PlotPoint | undefined =>
      at && plot.series[at.datasetIndex].points[at.index]
    const chart = new Chart(canvas, {
      ...rest,
      options: {
        ...options,
        onHover: (_, [at]) => (canvas.style.cursor = pointAt(at)?.sentence ? 'pointer' : ''),
        onClick(_, [at]) {
          const point = pointAt(at)
          if (point) onpoint(point)
        },
        plugins: {
          ...options?.plugins,
          tooltip: { callbacks: { footer: ([{ raw }]) => (raw as PlotPoint).part ?? '' } },
        },
      },
    })
    return () => chart.destroy()
  }
</script>

<figure>
  <figcaption>{plot.title}</figcaption>
  <div><canvas aria-label={plot.title} {@attach draw}></canvas></div>
</figure>

<style>
  figure {
    min-width: 0;
    margin: 0;
  }
  figcaption {
    margin-bottom: 6px;
    font-weight: 600;
  }
  div {
    position: relative;
    height: 360px;
  }
</style>
