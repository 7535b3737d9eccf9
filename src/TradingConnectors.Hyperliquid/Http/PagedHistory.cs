using System.Collections.Concurrent;
using System.Text.Json;

namespace TradingConnectors.Hyperliquid;

/// <summary>Pages through one of an account's histories. Rows of outcome markets are left out, but count towards the exchange's limits.</summary>
internal sealed class PagedHistory<T>(RestClient rest, MarketDirectory markets, InfoRequest query, int documentedPageRows, Func<JsonElement, T?> translate)
    where T : class
{
    // No answer says that it was cut short, so any that is as long as the exchange's shortest pages is followed up.
    private const int ShortestFullPage = 500;
    private const int MaxKeptPages = 32;

    // A long history can weigh more than the rate limit gives one call, so a call that is cut short leaves its pages to the next.
    private Progress? _unfinished;

    /// <summary>Every item from a time in Unix milliseconds onwards, some of them twice, and how many distinct rows were read.</summary>
    public async Task<(List<T> Items, int Rows)> ReadAsync(long since, Gaps gaps, CancellationToken cancellationToken)
    {
        var progress = Volatile.Read(ref _unfinished) is { } kept && (kept.Since, kept.Gaps) == (since, gaps) ? kept : new Progress(since, gaps);
        var history = await ReadAsync(progress, cancellationToken).ConfigureAwait(false);
        Interlocked.CompareExchange(ref _unfinished, null, progress);
        return history;
    }

    private async Task<(List<T> Items, int Rows)> ReadAsync(Progress progress, CancellationToken cancellationToken)
    {
        var rows = new List<Row>();
        var page = await ReadPageAsync(Math.Max(0, progress.Since), progress, cancellationToken).ConfigureAwait(false);
        var longestPage = 0;
        var repeats = 0;
        while (page.Length >= ShortestFullPage)
        {
            // A page can end inside a block, so the next one starts at its last millisecond, unless it holds no other.
            longestPage = Math.Max(longestPage, page.Length);
            var last = page.Rows.Max(row => (long?)row.Time) is { } time && time >= page.Start
                ? time
                : throw DeadEnd(progress);
            var next = await ReadPageAsync(last > page.Start ? last : last + 1, progress, cancellationToken).ConfigureAwait(false);
            var wasFull = page.Length == longestPage && (page.Length >= documentedPageRows || next.Length > 0);
            if (last == page.Start && wasFull)
            {
                // Where this fails the call, the kept pages would fail the next too.
                if (progress.Gaps == Gaps.Forbidden)
                {
                    progress.Pages.Clear();
                }

                progress.Gaps.Report($"Hyperliquid has {page.Length} or more rows of {query.Type} in one millisecond, and no way to page through them.");
            }

            rows.AddRange(page.Rows);
            repeats += page.Rows.Count(row => row.Time >= next.Start);
            page = next;
        }

        rows.AddRange(page.Rows);
        return ([.. rows.Select(row => row.Item).OfType<T>()], rows.Count - repeats);
    }

    // Kept pages would lead every later call to the same end without a question to the exchange.
    private HttpRequestException DeadEnd(Progress progress)
    {
        progress.Pages.Clear();
        return new HttpRequestException($"Hyperliquid gave a page of {query.Type} without a row that says where to go on.");
    }

    private async Task<Page> ReadPageAsync(long start, Progress progress, CancellationToken cancellationToken)
    {
        if (progress.Pages.TryGetValue(start, out var kept))
        {
            return kept;
        }

        var answer = await rest.FetchAsync(query with { StartTime = start }, cancellationToken).ConfigureAwait(false);
        await markets.LearnAsync(answer, cancellationToken).ConfigureAwait(false);
        var page = answer.Read(rows => new Page(start, progress.Gaps.ReadRows(rows, (row, _) => new Row(translate(row), FillTranslator.TimeOf(row))), rows.GetArrayLength()));
        if (page is { Length: >= ShortestFullPage, Rows.Count: > 0 } && progress.Pages.Count < MaxKeptPages)
        {
            progress.Pages[start] = page;
            Volatile.Write(ref _unfinished, progress);
        }

        return page;
    }

    private sealed record Row(T? Item, long Time);

    /// <summary>One answer. Its length counts the rows that could not be read too.</summary>
    private sealed record Page(long Start, List<Row> Rows, int Length);

    private sealed record Progress(long Since, Gaps Gaps)
    {
        public ConcurrentDictionary<long, Page> Pages { get; } = new();
    }
}
