namespace TradingConnectors.Backtesting;

/// <summary>Downloads one series into its file, oldest first. It goes on after the file's last row, so running it again resumes or updates it.</summary>
internal sealed class HistoryDownload(RecordingFolder folder, HistorySeries series, DateOnly firstDay, DateTimeOffset until)
{
    private readonly DateTimeOffset _since = new(firstDay, TimeOnly.MinValue, TimeSpan.Zero);
    private readonly List<string> _missing = [];

    public HistorySeries Series => series;

    public string Path { get; } = folder.PathOf(folder.NameOf(series.Type, firstDay, series.TradingPair));

    /// <summary>How many rows this run has added.</summary>
    public long Added { get; private set; }

    /// <summary>The time of the file's last row; null if it has none.</summary>
    public DateTimeOffset? Last { get; private set; }

    /// <summary>A sentence for each period that was asked for and that the exchange does not have.</summary>
    public IReadOnlyList<string> Missing => _missing;

    /// <param name="progress">Takes the share that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops it, and leaves a file that can be resumed.</param>
    public async Task RunAsync(Action<double> progress, CancellationToken cancellationToken)
    {
        // An interval that the exchange lacks, or funding on a spot market, must fail before there is a file.
        await HasRowsBeforeAsync(until, cancellationToken);
        using var table = new GzipTable(Path, $"exchange,symbol,{string.Join(',', series.Columns)}");
        Last = table.LastTime(series.Columns[0]);
        var from = await SkipToHistoryAsync(Last?.AddMilliseconds(1) ?? _since, cancellationToken);
        while (from < until)
        {
            progress((from - _since) / (until - _since));
            var to = Times.Min(until, from + series.Batch);
            Append(table, await series.ReadAsync(from, to, cancellationToken));
            from = to;
        }

        table.Finish();

        // The newest candle is still open, and the one before it may not be final yet.
        NoteIfMissing(until, series.Spacing * 3);
        progress(1);
    }

    /// <summary>
    /// Finds a time shortly before the exchange's history begins, since reading years without rows would take hours. A look that
    /// finds nothing costs the most requests, so the search starts near the end and doubles its step until it has gone too far.
    /// </summary>
    private async Task<DateTimeOffset> SkipToHistoryAsync(DateTimeOffset from, CancellationToken cancellationToken)
    {
        if (until - from <= series.Batch * 2 || await HasRowsBeforeAsync(from + series.Batch, cancellationToken))
        {
            return from;
        }

        var (early, late) = (from, until);
        while (late - early > series.Batch)
        {
            var step = TimeSpan.FromTicks(Math.Min((late - early).Ticks / 2, (until - late + series.Batch).Ticks));
            (early, late) = await HasRowsBeforeAsync(late - step, cancellationToken) ? (early, late - step) : (late - step, late);
        }

        return early;
    }

    private async Task<bool> HasRowsBeforeAsync(DateTimeOffset time, CancellationToken cancellationToken) =>
        (await series.ReadAsync(time - (series.Spacing * 2), time, cancellationToken)).Count > 0;

    private void Append(GzipTable table, List<HistorySeries.Row> rows)
    {
        var start = folder.RowStartOf(series.TradingPair);
        foreach (var row in rows.Where(row => !(row.Time <= Last)))
        {
            NoteIfMissing(row.Time, series.Spacing);
            table.Append($"{start},{MessageText.Time(row.Time)},{row.Cells}\n");
            Last = row.Time;
            Added++;
        }

        table.Flush();
    }

    private void NoteIfMissing(DateTimeOffset next, TimeSpan allowed)
    {
        var previous = Last ?? _since.AddTicks(-1);
        if (next - previous > allowed)
        {
            _missing.Add($"The exchange has no {series.Noun} of {series.TradingPair} between {MessageText.Time(Last ?? _since)} and {MessageText.Time(next)}.");
        }
    }
}
