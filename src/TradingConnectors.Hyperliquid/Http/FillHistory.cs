using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Venues;

namespace TradingConnectors.Hyperliquid;

/// <summary>Pages through an account's fills. Rows of other markets are left out, but count towards the exchange's limits.</summary>
internal sealed class FillHistory(RestClient rest, string user, ILogger logger)
{
    private const int RowsKeptByExchange = 10_000;
    private const int DocumentedPageRows = 2000;

    // No answer says that it was cut short, so any that is as long as the exchange's shortest pages is followed up.
    private const int ShortestFullPage = 500;

    /// <summary>Every fill from a time in Unix milliseconds onwards, oldest first.</summary>
    public async Task<List<FillReport>> ReadAsync(long since, Gaps gaps, CancellationToken cancellationToken)
    {
        var rows = new List<Row>();
        var page = await ReadPageAsync(Math.Max(0, since), gaps, cancellationToken).ConfigureAwait(false);
        var longestPage = 0;
        var repeats = 0;
        while (page.Length >= ShortestFullPage)
        {
            // A page can end inside a block, so the next one starts at its last millisecond, unless it holds no other.
            longestPage = Math.Max(longestPage, page.Length);
            var last = page.Rows.Max(row => (long?)row.Time) is { } time && time >= page.Start
                ? time
                : throw new HttpRequestException("Hyperliquid gave a page of fills without one that says where to go on.");
            var next = await ReadPageAsync(last > page.Start ? last : last + 1, gaps, cancellationToken).ConfigureAwait(false);
            var wasFull = page.Length == longestPage && (page.Length >= DocumentedPageRows || next.Length > 0);
            if (last == page.Start && wasFull)
            {
                gaps.Report($"Hyperliquid has {page.Length} or more fills in one millisecond, and no way to page through them.");
            }

            rows.AddRange(page.Rows);
            repeats += page.Rows.Count(row => row.Time >= next.Start);
            page = next;
        }

        rows.AddRange(page.Rows);
        if (rows.Count - repeats >= RowsKeptByExchange)
        {
            logger.FillHistoryExhausted(RowsKeptByExchange);
        }

        return [.. rows.Select(row => row.Fill).OfType<FillReport>().DistinctBy(fill => fill.TradeId).OrderBy(fill => fill.Timestamp)];
    }

    private Task<Page> ReadPageAsync(long start, Gaps gaps, CancellationToken cancellationToken) => rest.QueryAsync(
        new InfoRequest("userFillsByTime") { User = user, StartTime = start },
        answer => new Page(start, gaps.ReadRows(answer, (row, _) => ReadRow(row)), answer.GetArrayLength()),
        cancellationToken);

    private Row ReadRow(JsonElement row) => AccountTranslator.Fill(row, user) is { } fill
        ? new Row(fill.Timestamp.ToUnixTimeMilliseconds(), fill)
        : new Row(row.Field("time").GetInt64(), null);

    private sealed record Row(long Time, FillReport? Fill);

    /// <summary>One answer. Its length counts the rows that could not be read too.</summary>
    private sealed record Page(long Start, List<Row> Rows, int Length);
}
