using TradingConnectors.Engine;

namespace TradingConnectors.Cli;

/// <summary>One thing that a scenario does to the engine.</summary>
internal abstract record Step
{
    /// <summary>Null if there is none, or if expectations are not to be checked.</summary>
    public InputValue? Expectation { get; init; }
}

internal sealed record PlaceStep(string Label, Order Order) : Step;

internal sealed record CancelStep(Cancellation Cancellation) : Step;

internal sealed record BatchCancelStep(BatchCancellation Batch) : Step;

/// <summary>Blocks that are each so many seconds after the last. The first carries the prices and statuses.</summary>
internal sealed record BlockStep(
    int Count,
    uint Seconds,
    IReadOnlyDictionary<MarketId, ulong> Prices,
    IReadOnlyDictionary<MarketId, MarketStatus> Statuses) : Step;

internal sealed record RestartStep : Step;
