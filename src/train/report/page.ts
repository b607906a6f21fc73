import type { Findings } from '../result.js';
import { verdictOf } from '../summary.js';
import { drawColumns } from './columns.js';
import { drawConfusion } from './confusion.js';
import { drawCurves } from './curves.js';
import { drawErrorMap } from './error-map.js';
import type { Evidence } from './evidence.js';
import { markup } from './html.js';
import { drawImportance } from './importance.js';
import { drawMistakes } from './mistakes.js';
import { drawReferencePoints } from './reference-points.js';
import { drawResiduals } from './residuals.js';
import { drawScores } from './scores.js';
import { STYLE } from './style.js';
import { drawSurface } from './surface.js';
import { drawTrials } from './trials.js';

/** One page with no script and nothing to fetch. */
export async function writeReport(findings: Findings, evidence: Evidence): Promise<string> {
  const { label, choice } = findings;
  const sections = [
    drawScores(findings),
    drawColumns(findings),
    drawImportance(findings),
    drawErrorMap(evidence, choice.lonLat),
    await drawSurface(evidence, choice),
    drawReferencePoints(choice.grid),
    drawTrials(findings),
    drawCurves(findings, evidence.keptEpoch),
    evidence.names ? drawConfusion(evidence.names, evidence) : drawResiduals(evidence),
    drawMistakes(evidence, findings),
  ];
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>A model of ${label}</title>
<style>${STYLE}</style>
<h1>A model of ${label}</h1>
<p class="verdict">${verdictOf(findings)}</p>
${sections.map((section) => section && markup`<section>${section}</section>\n`)}</html>
`.text;
}
