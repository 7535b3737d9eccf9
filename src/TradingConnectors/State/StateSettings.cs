namespace TradingConnectors.State;

/// <summary>What the state needs to know of the connector's options. <c>ConnectorOptions</c> explains each.</summary>
internal sealed record StateSettings(string Name, string StreamId, ClientOrderIdSource Ids, RiskOptions Risk, TimeSpan ReconcileInterval, TimeSpan? MarketDataBound, TimeSpan BalanceBound)
{
    public required MemoryLimits Memory { get; init; }

    public required SendLimits Sending { get; init; }

    public required StopRules Stopping { get; init; }
}

internal sealed record MemoryLimits(int MaxFinishedOrders, int MaxTradeIds, int MaxHeldReports);

internal sealed record SendLimits(int MaxRequestsInFlight, int MaxQueuedOrders, TimeSpan MaxQueueTime, int MaxUnconfirmedRequests, TimeSpan AttemptTimeout);

internal sealed record StopRules(bool CancelOnStop, bool KeepProtectiveOrders);

/// <summary>What a venue can do, read once so that no transition has to call it.</summary>
internal sealed record VenueTraits(int BatchSize, bool PrioritizesPostOnlyBatches, bool ReplacesOrders, bool ExpiresOrders, bool IsStepped)
{
    public static VenueTraits Of(Venue venue) =>
        new(Math.Max(1, venue.MaxBatchSize), venue.PrioritizesPostOnlyBatches, venue.ReplacesOrders, venue.ExpiresOrders, venue.IsSteppedByCaller);
}
