using TradingConnectors.Backtesting.Tests.Data;

namespace TradingConnectors.Backtesting.Tests.Recording;

public sealed class HistoryDownloadTests : IDisposable
{
    private readonly DataFolder _data = new();
    private int _reads;
    private int _failingRead;

    [Fact]
    public async Task An_interrupted_download_resumes_without_a_hole_or_a_repeat()
    {
        _failingRead = 6;
        await Assert.ThrowsAsync<IOException>(() => DownloadAsync(firstHour: 0, lastHour: 999, untilHour: 1_000));
        var kept = _data.Events().Length;

        var resumed = await DownloadAsync(firstHour: 0, lastHour: 999, untilHour: 1_000);

        Assert.InRange(kept, 100, 900);
        Assert.Equal(1_000 - kept, resumed.Added);
        Assert.Empty(resumed.Missing);
        Assert.Equal(Enumerable.Range(0, 1_000).Select(hour => Rows.Start.AddHours(hour)), _data.Open().Read().Select(paid => paid.ExchangeTime));
    }

    [Fact]
    public async Task Years_before_the_history_are_skipped_and_named()
    {
        var download = await DownloadAsync(firstHour: 87_648, lastHour: 87_897, untilHour: 87_898);

        Assert.Equal(250, download.Added);
        Assert.InRange(_reads, 1, 20);
        Assert.Equal(["The exchange has no rates of ETH-USD between 2025-01-01T00:00:00Z and 2035-01-01T00:00:00Z."], download.Missing);
    }

    [Fact]
    public async Task What_the_exchange_has_dropped_since_the_last_run_is_named()
    {
        await DownloadAsync(firstHour: 0, lastHour: 23, untilHour: 24);

        var download = await DownloadAsync(firstHour: 48, lastHour: 71, untilHour: 72);

        Assert.Equal(["The exchange has no rates of ETH-USD between 2025-01-01T23:00:00Z and 2025-01-03T00:00:00Z."], download.Missing);
    }

    [Fact]
    public async Task A_history_that_ends_early_is_named()
    {
        var download = await DownloadAsync(firstHour: 0, lastHour: 240, untilHour: 480);

        Assert.Equal(241, download.Added);
        Assert.Equal(["The exchange has no rates of ETH-USD between 2025-01-11T00:00:00Z and 2025-01-21T00:00:00Z."], download.Missing);
    }

    public void Dispose() => _data.Dispose();

    private async Task<HistoryDownload> DownloadAsync(int firstHour, int lastHour, int untilHour)
    {
        var rows = Enumerable.Range(firstHour, lastHour - firstHour + 1).Select(hour => new HistorySeries.Row(Rows.Start.AddHours(hour), "0.0001,"));
        var series = new HistorySeries
        {
            TradingPair = "ETH-USD",
            Type = "funding",
            Noun = "rates",
            Columns = ["funding_time", "funding_rate", "price"],
            Spacing = TimeSpan.FromHours(1),
            Batch = TimeSpan.FromHours(100),
            ReadAsync = (since, until, _) => ++_reads == _failingRead
                ? throw new IOException("The connection was cut.")
                : Task.FromResult(rows.Where(row => row.Time >= since && row.Time < until).ToList()),
        };
        using var folder = new RecordingFolder(_data.Path, "hyperliquid");
        var download = new HistoryDownload(folder, series, DateOnly.FromDateTime(Rows.Start.UtcDateTime), Rows.Start.AddHours(untilHour));
        await download.RunAsync(_ => { }, CancellationToken.None);
        return download;
    }
}
