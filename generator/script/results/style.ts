import { markup } from "./markup.js";

export const styleSheet = markup`<style>
:root {
  color-scheme: light dark;
  --page: #f4f5f7; --card: #fff; --line: #dfe2e8; --shade: #f8f9fb; --ink: #1b2230; --quiet: #5f6878;
  --link: #1f58c9; --good: #136c3a; --good-shade: #e1f4e8; --bad: #b3261e; --bad-shade: #fdecea;
  --target: #fff5cc; --exercise: #7a48d1;
  --code: 13px/1.5 ui-monospace, SFMono-Regular, Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #11141a; --card: #1a1e26; --line: #2f3542; --shade: #1f242e; --ink: #e2e6ee; --quiet: #98a1b3;
    --link: #85b1ff; --good: #6fd69b; --good-shade: #173324; --bad: #ff9188; --bad-shade: #3a1d1b;
    --target: #3d3613; --exercise: #b797f2;
  }
}
* { box-sizing: border-box; }
html { scroll-padding-top: 8rem; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1, h2, h3, h4, p, pre, dl, dd, ol, ul { margin: 0; }
a { color: var(--link); text-decoration: none; }
a:hover { text-decoration: underline; }
.quiet, small, time, .facts, .place, .legend, .note { color: var(--quiet); font-size: 13px; font-weight: 400; }

header, main { padding-inline: max(12px, (100% - 1200px) / 2 + 20px); }
header {
  position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; align-items: center; gap: 6px 12px;
  padding-block: 12px; background: var(--card); border-bottom: 1px solid var(--line);
}
h1 { font-size: 18px; }
.switches { display: flex; flex-wrap: wrap; gap: 4px 16px; margin-left: auto; font-size: 14px; }
label { cursor: pointer; }
input { margin: 0 2px 0 0; vertical-align: -1px; accent-color: var(--link); }
.legend { display: none; width: 100%; text-align: right; }
.legend b { margin-left: 10px; color: var(--ink); }
.badge { padding: 1px 9px; border-radius: 1em; font-size: 12px; font-weight: 600; white-space: nowrap; }
.passed { background: var(--good-shade); color: var(--good); }
.failed { background: var(--bad-shade); color: var(--bad); }

main { padding-block: 16px 48px; }
.card { margin-bottom: 8px; background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
summary { display: flex; flex-wrap: wrap; align-items: center; gap: 2px 10px; padding: 10px 16px; cursor: pointer; }
summary::-webkit-details-marker { display: none; }
summary::before {
  content: ""; width: 7px; height: 7px; border: solid var(--quiet); border-width: 0 2px 2px 0; rotate: -45deg;
}
[open] > summary::before { rotate: 45deg; }
summary .quiet { margin-left: auto; }
h2 { font-size: 15px; font-weight: 600; }
.views { padding: 0 16px 16px; }
summary + .views { border-top: 1px solid var(--line); }
h3 { margin: 16px 0 8px; font-size: 15px; }
small, time, h4 .place { margin-left: 6px; }
h4 { font-size: 13px; }
ol, ul { padding-left: 2.5em; }
li, pre, table, dl, .value, .template h4, .node > p:first-child { font: var(--code); }
.value, .message, .note, dd, td div { white-space: pre-wrap; }

.template { margin-bottom: 12px; }
.template h4 { margin-bottom: 4px; font-weight: 700; }
.scroll { overflow-x: auto; border: 1px solid var(--line); border-radius: 6px; }
table { min-width: 100%; border-collapse: collapse; }
th, td { padding: 4px 10px; text-align: left; vertical-align: top; white-space: nowrap; }
th { background: var(--shade); color: var(--quiet); font-weight: 400; }
td { border-top: 1px solid var(--line); }
td div { width: max-content; max-width: 60ch; max-height: 12em; overflow-y: auto; }
tr > :nth-child(-n + 2), .party { width: 1px; }
.party { text-align: center; color: var(--quiet); }
th.party span { display: block; max-width: 14ch; overflow: hidden; text-overflow: ellipsis; }
.sees { background: var(--good-shade); color: var(--good); font-weight: 700; }
.active .status { color: var(--good); }
tr.archived td { color: var(--quiet); }
tr.archived .sees { background: var(--shade); }
.letter, body:has(#disclosure:checked) .mark { display: none; }
body:has(#disclosure:checked) :is(.letter, .legend) { display: revert; }
body:not(:has(#archived:checked)) .archived:not(:target, :has(:target)) { display: none; }

.step { margin-bottom: 8px; padding: 8px 12px; background: var(--shade); border: 1px solid var(--line); border-radius: 6px; }
.node { margin: 6px 0 0 min(var(--depth) * 20px, var(--depth) * 2.5%); padding-left: 10px; border-left: 3px solid var(--quiet); }
.create { border-color: var(--good); }
.exercise { border-color: var(--exercise); }
.rollback { border-color: var(--bad); }
.undone { border-left-style: dotted; opacity: 0.75; }
dl { display: grid; grid-template-columns: fit-content(45%) 1fr; column-gap: 12px; }
dt { color: var(--quiet); }
.node:target, tr:target { background: var(--target); }

.failure { display: grid; gap: 6px; margin-top: 16px; padding: 12px; background: var(--bad-shade); border-radius: 6px; }
.message { color: var(--bad); font-weight: 600; }
pre { padding: 8px; overflow-x: auto; background: var(--card); border-radius: 4px; }

@media (max-width: 640px) {
  header { position: static; }
  .switches, summary .quiet { width: 100%; margin-left: 0; }
  .legend { text-align: left; }
  summary, .views { padding-inline: 10px; }
  h2 { flex: 1; }
  .step { padding-inline: 8px; }
}
</style>`;
