namespace TradingConnectors.Cli;

/// <summary>The command line of <c>tconn record</c>, checked.</summary>
internal sealed record RecordSettings
{
    public required VenueChoice Source { get; init; }

    public required IReadOnlyList<string> Pairs { get; init; }

    public required string Folder { get; init; }

    /// <summary>How long to record; infinite by default.</summary>
    public required TimeSpan Duration { get; init; }

    public required TimeSpan? CandleInterval { get; init; }

    public required bool WantsFunding { get; init; }

    /// <summary>The first day of a download. Without it the live market is recorded.</summary>
    public required DateOnly? Since { get; init; }

    /// <summary>The day after a download's last.</summary>
    public required DateOnly? Until { get; init; }

    public required bool IsJson { get; init; }
}
