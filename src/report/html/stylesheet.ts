export const STYLESHEET = `
:root {
  color-scheme: light dark;
  --page: #f5f6f8; --card: #fff; --well: #f3f5f7; --rule: #dde1e7; --ink: #1b2230; --dim: #5a6475; --link: #1f57c3;
  --green: #146c3a; --green-wash: #e1f5e8; --red: #b3261e; --red-wash: #fde8e6;
  --amber: #855400; --amber-wash: #fdf1d3; --violet: #7035b5; --violet-wash: #f0e7fb;
  --ok-bar: #3fa96b; --changed-bar: #e5a620; --failed-bar: #dd4b42; --skipped-bar: #a5adba;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f1319; --card: #181e27; --well: #11161d; --rule: #2c3543; --ink: #e3e8f0; --dim: #98a3b5; --link: #85b1ff;
    --green: #6fd79a; --green-wash: #15301f; --red: #ff938a; --red-wash: #3d1b1b;
    --amber: #f0c15c; --amber-wash: #352a10; --violet: #c9a4f7; --violet-wash: #2c2040; --skipped-bar: #5b6678;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { max-width: 72rem; margin: 0 auto; padding: 1.75rem 1.5rem 3rem; background: var(--page); color: var(--ink);
  font: 14px/1.5 Inter, system-ui, sans-serif; overflow-wrap: anywhere; }
h1, h2, h3, h4, p, ul, dl, dd, pre, figure { margin: 0; padding: 0; }
h1 { display: flex; gap: .75rem; align-items: center; font-size: 1.6rem; letter-spacing: -.02em; }
h1 .badge { font-size: .95rem; letter-spacing: 0; }
h2 { margin: 1.6rem 0 .55rem; font-size: 1.05rem; }
h3, h4 { font-size: 1em; font-weight: 600; }
ul { list-style: none; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
h3 a { color: inherit; }
code, pre { font: 12.5px/1.55 var(--mono); }
pre { padding: .5rem .75rem; border-radius: 6px; background: var(--well); white-space: pre-wrap; tab-size: 4; }
.dim, .time, .place, dt { color: var(--dim); font-weight: 400; }
a.place { color: var(--link); }
.passed { color: var(--green); } .failed { color: var(--red); } .error { color: var(--violet); }

header { display: flex; flex-wrap: wrap; gap: 1rem 2rem; justify-content: space-between; align-items: center; }
.figures { display: flex; flex-wrap: wrap; gap: .5rem 2rem; color: var(--dim); }
.figures b { display: block; color: var(--ink); font-size: 1.4rem; line-height: 1.2; }
.figures :is(.passed, .failed, .error) b { color: inherit; }
nav { display: flex; flex-wrap: wrap; gap: .25rem 1.25rem; margin-top: .9rem; padding-bottom: .7rem; border-bottom: 1px solid var(--rule); }
.shortfall { margin-top: 1rem; padding: .6rem 1rem; border-radius: 8px; background: var(--red-wash); color: var(--red); font-weight: 600; }

.card { margin-bottom: .5rem; border: 1px solid var(--rule); border-radius: 10px; background: var(--card); overflow: clip; }
.padded { padding: .8rem 1rem; }
.scroll { overflow-x: auto; }
.lines li { padding: .12rem 0; }
.badge { display: inline-block; padding: .05rem .6rem; border-radius: 1rem; font-size: .78rem; font-weight: 600; white-space: nowrap; }
.badge.passed { background: var(--green-wash); } .badge.failed { background: var(--red-wash); }
.badge.error { background: var(--violet-wash); } .badge.changed { background: var(--amber-wash); color: var(--amber); }
table { width: 100%; border-collapse: collapse; overflow-wrap: normal; }
th, td { padding: .45rem 1rem; text-align: left; font-weight: 500; }
td a { white-space: nowrap; }
td a .dim, .checks li .dim, .rerun code, .place { margin-left: .3rem; }
thead th { color: var(--dim); font-size: .8rem; }
tbody tr { border-top: 1px solid var(--rule); }

.failure { box-shadow: inset 3px 0 var(--failed-bar); }
.check, .rerun { margin-top: .7rem; }
.check > * + *, .evidence > * + *, .task > div > * + *, li > .diff { margin-top: .35rem; }
.rerun code { user-select: all; }
dl { display: grid; grid-template-columns: 5rem minmax(0, 1fr); gap: .25rem; align-items: baseline; }
dd pre { padding: .25rem .75rem; background: none; }
dd { border-radius: 6px; }
.diff { border: 1px solid var(--rule); border-radius: 6px; overflow: clip; }
.diff figcaption { padding: .25rem .75rem; border-bottom: 1px solid var(--rule); font: 12.5px/1.55 var(--mono); }
.diff pre { border-radius: 0; }
.diff pre:has(span) { padding: 0; }
.diff span { display: block; padding: 0 .75rem; }
.add { background: var(--green-wash); color: var(--green); } .del { background: var(--red-wash); color: var(--red); }
.same { color: var(--dim); }

summary { cursor: pointer; list-style: none; }
summary::-webkit-details-marker { display: none; }
summary:hover { background: var(--well); }
summary:focus-visible { outline: 2px solid var(--link); outline-offset: -2px; }
.card > summary { display: flex; flex-wrap: wrap; gap: .2rem .6rem; align-items: center; padding: .5rem 1rem; }
.card > summary b { font-weight: 600; }
.card > summary > .dim { margin-left: auto; }
.card > summary::before { content: ""; width: .4rem; height: .4rem; margin-right: .2rem; border: solid var(--dim);
  border-width: 0 1.5px 1.5px 0; rotate: -45deg; }
.card[open] > summary::before { rotate: 45deg; }
.filter { display: flex; flex-wrap: wrap; gap: .5rem 1rem; align-items: center; margin-bottom: .6rem; }
#search { width: 18rem; max-width: 100%; padding: .3rem .7rem; border: 1px solid var(--rule); border-radius: 8px;
  background: var(--card); color: inherit; font: inherit; }
.unmatched:not([open]) { opacity: .5; }

.run { padding: .5rem 0; border-top: 1px solid var(--rule); }
.run h4 { display: flex; gap: .75rem; align-items: baseline; padding: 0 1rem .2rem; }
.run > :is(ul, pre) { margin: 0 1rem; }
.time { margin-left: auto; font-size: .78rem; font-variant-numeric: tabular-nums; white-space: nowrap; }
.task { --tone: var(--green); --bar: var(--ok-bar); content-visibility: auto; contain-intrinsic-size: auto 23px; }
.task[data-outcome=changed] { --tone: var(--amber); --bar: var(--changed-bar); }
.task[data-outcome=skipped] { --tone: var(--dim); --bar: var(--skipped-bar); color: var(--dim); }
.task:is([data-outcome=failed], [data-outcome=unreachable]) { --tone: var(--red); --bar: var(--failed-bar); }
.task:is([data-outcome=rescued], [data-outcome=ignored]) { --tone: var(--violet); --bar: var(--violet); }
.task > summary { display: grid; grid-template-columns: 5rem minmax(0, 1fr) 40% 3.2rem; gap: .5rem; align-items: center; padding: 1px 1rem; }
.task > div { padding: .3rem 1rem .7rem 6.5rem; }
.outcome { color: var(--tone); font-size: .78rem; font-weight: 600; white-space: nowrap; }
.task:not([open]) .name { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.name small { padding: 0 .35rem; border: 1px solid var(--rule); border-radius: 4px; color: var(--dim); }
.track { position: relative; height: 10px; border-radius: 3px; background: var(--well); }
.track i { position: absolute; min-width: 3px; height: 100%; border-radius: 3px; background: var(--bar); }

.hit { --wash: var(--green-wash); --bar: var(--ok-bar); --tone: var(--green); }
.partial { --wash: var(--amber-wash); --bar: var(--changed-bar); --tone: var(--amber); }
.miss { --wash: var(--red-wash); --bar: var(--failed-bar); --tone: var(--red); }
.legend { display: flex; flex-wrap: wrap; gap: .5rem; margin-bottom: .6rem; font-size: .8rem; }
.legend span { padding: .05rem .6rem; background: var(--wash); box-shadow: inset 3px 0 var(--bar); }
.meter { width: 6rem; height: 6px; border-radius: 3px; background: var(--failed-bar); overflow: clip; }
.meter i { display: block; height: 100%; background: var(--ok-bar); }
.listing { padding: .4rem 0; border-top: 1px solid var(--rule); }
.line { display: flex; gap: 1rem; padding-right: 1rem; background: var(--wash, none); box-shadow: inset 3px 0 var(--bar, transparent);
  scroll-margin-top: 30vh; }
.line > span { flex: 0 0 3rem; color: var(--dim); font: 12.5px/1.55 var(--mono); text-align: right; user-select: none; }
.line code { flex: 1; white-space: pre-wrap; }
.line em { color: var(--dim); }
.line small { color: var(--tone); font-size: .75rem; font-weight: 600; }
.line:target { outline: 2px solid var(--link); outline-offset: -2px; }

@media (min-width: 87rem) {
  body:has(#coverage) { max-width: 110rem; }
  main:has(#coverage) { display: grid; grid-template-columns: minmax(0, 4fr) minmax(0, 3fr); gap: 1.5rem; }
}
@media (max-width: 44rem) {
  body { padding: 1rem .6rem; }
  .task > summary { grid-template-columns: 4rem minmax(0, 1fr) 20% 3rem; }
  .task > div { padding-left: 1rem; }
}
`;
