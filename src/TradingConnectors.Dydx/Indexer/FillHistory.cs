using System.Text.Json;
using Microsoft.Extensions.Logging;
using TradingConnectors.Transport;

namespace TradingConnectors.Dydx;

/// <summary>Reads the subaccount's fills. The indexer has no "after", so this walks back from the newest.</summary>
internal sealed class FillHistory(IndexerClient indexer, ChainClock clock, ILogger logger)
{
    // Most reads want the last few seconds.
    private const int FirstPageSize = 100;

    // The end of every short-term order waits for a short read, so a long one must not use up their share of the requests.
    private const int UrgentPages = 3;

    /// <summary>The fills up to a height, or all, for as far back as they are wanted; oldest first.</summary>
    /// <returns>The fills, and whether every row could be read.</returns>
    public async Task<(List<WireFill> Fills, bool IsWhole)> ReadAsync(uint? upToHeight, Func<WireFill, bool> isWanted, CancellationToken cancellationToken)
    {
        var found = new Found(clock, logger);
        for (var pagesRead = 0; ; pagesRead++)
        {
            var limit = pagesRead == 0 ? FirstPageSize : IndexerClient.PageSize;
            var priority = pagesRead < UrgentPages ? RequestPriority.Inquiry : RequestPriority.Background;
            var rows = (await indexer.GetFillsAsync(limit, upToHeight, page: null, priority, cancellationToken).ConfigureAwait(false)).Fills;
            var page = found.Add(rows);
            if (rows.Length < limit || !page.TrueForAll(fill => isWanted(fill)))
            {
                return ([.. found.OldestFirst().Where(isWanted)], found.IsWhole);
            }

            var lowest = page.Min(fill => (uint?)fill.CreatedAtHeight);
            if (lowest is not { } height || height > upToHeight)
            {
                throw new HttpRequestException("The indexer's fills could not be read to their end: a full page shows no way to the next.");
            }

            // The lowest block may go on beyond the page, so the next page starts with it again, unless it filled this one.
            upToHeight = height;
            if (limit == IndexerClient.PageSize && page.TrueForAll(fill => fill.CreatedAtHeight == height))
            {
                await ReadBlockAsync(height, found, priority, cancellationToken).ConfigureAwait(false);
                upToHeight = height - 1;
            }
        }
    }

    // Numbered pages run from the oldest fill, so they stand still below a committed height and the block is at their end.
    private async Task ReadBlockAsync(uint height, Found found, RequestPriority priority, CancellationToken cancellationToken)
    {
        var total = (await indexer.GetFillsAsync(limit: 1, height, page: 1, priority, cancellationToken).ConfigureAwait(false)).TotalResults
            ?? throw new HttpRequestException("The indexer did not say how many fills it has.");
        for (var page = ((total - 1) / IndexerClient.PageSize) + 1; page >= 1; page--)
        {
            var rows = (await indexer.GetFillsAsync(IndexerClient.PageSize, height, page, priority, cancellationToken).ConfigureAwait(false)).Fills;
            if (found.Add(rows).Exists(fill => fill.CreatedAtHeight < height))
            {
                return;
            }
        }
    }

    private sealed class Found(ChainClock clock, ILogger logger)
    {
        private readonly List<WireFill> _newestFirst = [];

        public bool IsWhole { get; private set; } = true;

        public List<WireFill> Add(JsonElement[] rows)
        {
            var page = new List<WireFill>(rows.Length);
            IsWhole &= Items.TryEach(rows, logger, row => page.Add(FillTranslator.Read(row, clock.Present)));
            _newestFirst.AddRange(page);
            return page;
        }

        public IEnumerable<WireFill> OldestFirst() => _newestFirst.DistinctBy(fill => fill.Id).Reverse().OrderBy(fill => fill.CreatedAtHeight);
    }
}
