export const STYLE = `
:root { color-scheme: light; --ink: #1b2330; --muted: #5b6676; --line: #e1e5eb; --page: #f5f6f8;
  --bad: #b42318; --warn: #93570a; --good: #17703f; --info: #1d5bb8 }
* { box-sizing: border-box }
body { margin: 0; background: var(--page); color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.5 system-ui, -apple-system, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif }
main { max-width: 1040px; margin: 0 auto; padding: 40px 24px }
h1, h2, h3, h4, p, ol, ul, figure { margin: 0; padding: 0 }
h1 { font-size: 28px; line-height: 1.25; letter-spacing: -0.01em; margin: 4px 0 8px }
h2 { font-size: 19px; margin: 36px 0 12px }
h3, h4 { font-size: 15px }
b { font-weight: 600 }
a { color: var(--info); text-decoration: none }
a:hover { text-decoration: underline }
ol { list-style: none }
summary { cursor: pointer }
.muted, time, figcaption { color: var(--muted) }
.small, figcaption, footer { font-size: 13px }
.eyebrow { font-size: 12px; font-weight: 600; letter-spacing: 0.08em; text-transform: uppercase; color: var(--muted) }
.card { background: #fff; border: 1px solid var(--line); border-radius: 8px; margin-bottom: 12px }
.figures { display: grid; grid-template-columns: repeat(4, 1fr); gap: 12px; margin-top: 24px }
.figures .card { padding: 14px 16px; margin: 0; color: var(--muted) }
.figures b { display: block; font-size: 26px; line-height: 1.2; color: var(--tone, var(--ink)) }
.bad, .failures { --tone: var(--bad); --tint: #fdecea }
.warnings { --tone: var(--warn); --tint: #fdf3dc }
.good { --tone: var(--good); --tint: #e4f5ea }
.differences { --tone: var(--info); --tint: #e7effc }
.plain, .notChecked { --tone: var(--muted); --tint: #eceff3 }
.badge { display: inline-block; padding: 0 8px; border-radius: 10px; font-size: 12px; line-height: 20px;
  font-weight: 600; color: var(--tone); background: var(--tint); vertical-align: 1px }
.finding { display: flex; gap: 20px; padding: 14px 16px; border-left: 4px solid var(--tone) }
.finding > div { flex: 1; min-width: 0 }
.finding h3 { margin: 6px 0 2px }
.finding ul { list-style: none; color: var(--muted) }
.finding .where { margin-top: 8px }
.where a { margin-right: 6px }
.where span { display: inline-block }
.finding figure { flex: 0 0 300px }
img { display: block; width: 100%; border: 1px solid var(--line); border-radius: 4px }
table { width: 100%; border-collapse: collapse }
th, td { padding: 9px 16px; text-align: left; vertical-align: top }
th { font-size: 13px; color: var(--muted); font-weight: 600; overflow-wrap: normal }
td { border-top: 1px solid var(--line) }
td:first-child { width: 34% }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap }
.journey > summary { padding: 14px 16px }
.journey > summary .small { display: block; margin-left: 17px }
.step { border-top: 1px solid var(--line); padding: 12px 16px }
.step h4 { margin-bottom: 4px }
.step h4 .muted { font-weight: 400; margin-right: 4px }
.step .note { margin: 6px 0; padding: 6px 10px; border-radius: 4px; font-size: 14px; background: var(--tint) }
.step .note b { color: var(--tone) }
.step li { display: grid; grid-template-columns: 56px 80px minmax(0, 1fr); gap: 0 12px; padding: 3px 0; font-size: 14px }
.step li summary { list-style: none }
.step li summary::-webkit-details-marker { display: none }
.step li summary::after { content: ' ▸'; color: var(--muted) }
.step li [open] summary::after { content: ' ▾' }
time { text-align: right; font-size: 13px; line-height: 21px; font-variant-numeric: tabular-nums }
.kind { white-space: nowrap; font-size: 13px; line-height: 21px; font-weight: 600; color: var(--muted) }
.kind::before { content: ''; display: inline-block; width: 7px; height: 7px; margin-right: 6px; border-radius: 50%; background: currentColor }
.push { color: var(--info) } .tag { color: #6b3fb5 } .hit { color: #0b7177 } .consent { color: var(--warn) } .error { color: var(--bad) }
pre { margin: 6px 0; padding: 10px 12px; background: var(--page); border-radius: 4px; white-space: pre-wrap;
  font: 12.5px/1.45 ui-monospace, Menlo, Consolas, monospace }
footer { margin-top: 32px; color: var(--muted) }
@media (max-width: 680px) {
  main { padding: 24px 12px }
  h1 { font-size: 23px }
  th, td { padding: 8px 10px; font-size: 13px }
  td:first-child { width: 44% }
  .figures { grid-template-columns: 1fr 1fr }
  .finding { flex-direction: column; gap: 12px }
  .finding figure { flex: none }
  .step li { grid-template-columns: 78px minmax(0, 1fr); gap: 0 8px }
  .step time { display: none }
}
@media print { body { background: #fff } .finding, .step li { break-inside: avoid } }
`;
