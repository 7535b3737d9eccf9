namespace TradingConnectors.Backtesting;

/// <summary>The page's style. It uses the reader's own fonts, and follows their choice of light or dark.</summary>
internal static class ReportStyle
{
    public static string Css { get; } = """
        :root { color-scheme: light dark; --page: #f4f5f7; --card: #fff; --text: #1b2230; --muted: #5d6776; --line: #e1e4e9; --warn: #fff8e8; --warn-line: #ecd08f; --gain: #0d8060; --loss: #c7362f; }
        @media (prefers-color-scheme: dark) {
          :root { --page: #12151b; --card: #1b2028; --text: #e6e9ee; --muted: #9aa4b2; --line: #2d343f; --warn: #2a2415; --warn-line: #5f4e22; --gain: #3cc79c; --loss: #f27a75; }
        }
        * { box-sizing: border-box; }
        body { margin: 0; background: var(--page); color: var(--text); font: 15px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
        main { max-width: 1120px; margin: 0 auto; padding: 24px 20px 40px; display: grid; grid-template-columns: minmax(0, 1fr); gap: 14px; }
        h1 { margin: 0; font-size: 24px; }
        h2 { margin: 0 0 6px; font-size: 17px; }
        .table + h2 { margin-top: 20px; }
        h3 { margin: 0; font-size: 14px; }
        p { margin: 4px 0 0; }
        header p, .remark, .method p, .tiles span, small { color: var(--muted); }
        .remark, .method p { font-size: 13px; }
        header .banner { margin-top: 10px; padding: 8px 14px; border-radius: 8px; background: #5b3fb5; color: #fff; font-weight: 600; }
        .card { padding: 14px 18px; border: 1px solid var(--line); border-radius: 8px; background: var(--card); }
        .tiles { display: grid; grid-template-columns: repeat(6, minmax(0, 1fr)); gap: 10px; }
        .tiles .card { padding: 10px 14px; }
        .tiles span, .tiles strong, .tiles small { display: block; }
        .tiles span { font-size: 13px; }
        .tiles strong { font-size: 21px; }
        .tiles small { font-size: 12px; line-height: 1.3; }
        .gain { color: var(--gain); }
        .loss { color: var(--loss); }
        .warnings { background: var(--warn); border-color: var(--warn-line); }
        .warnings h2 { font-size: 14px; margin-bottom: 2px; }
        .warnings ul { margin: 0; padding-left: 18px; font-size: 13.5px; }
        .warnings .loss { font-weight: 600; }
        figure { margin: 0 0 10px; break-inside: avoid; }
        figure:last-child { margin-bottom: 0; }
        figcaption { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 16px; font-size: 13px; }
        figcaption h3 { margin-right: auto; }
        svg { display: block; width: 100%; height: auto; overflow: visible; }
        svg text { fill: var(--muted); font-family: inherit; }
        .narrow { display: none; }
        .blue { color: #3b7ddd; } .red { color: #e0524d; } .green { color: #17a076; } .amber { color: #c47e0e; } .violet { color: #9a63e0; } .grey { color: #7d8796; }
        .table { overflow-x: auto; }
        .markouts { max-width: 480px; }
        table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
        th, td { padding: 6px 0 6px 14px; text-align: right; overflow-wrap: normal; }
        th { color: var(--muted); font-weight: 500; vertical-align: bottom; }
        td { border-top: 1px solid var(--line); white-space: nowrap; }
        th:first-child, td:first-child { padding-left: 0; text-align: left; }
        @media (max-width: 960px) { .tiles { grid-template-columns: repeat(3, minmax(0, 1fr)); } }
        @media (max-width: 680px) {
          main { padding: 14px 8px 24px; gap: 10px; }
          h1 { font-size: 20px; }
          .card { padding: 12px 10px; }
          .tiles { grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 8px; }
          figcaption h3 { width: 100%; }
          th { white-space: nowrap; }
          .wide { display: none; }
          .narrow { display: block; }
        }
        """.ReplaceLineEndings("\n");
}
