using TradingConnectors.Transport;
using TradingConnectors.Venues;

namespace TradingConnectors.Cli;

/// <summary>A venue to check, and the checks that only its exchange has. Those ask the exchange directly, so they work when a connector cannot start.</summary>
internal abstract class CheckedExchange : IAsyncDisposable
{
    public const string AdviceOnDoubling = "A retry could double an order here, so do not trade; add --capture FILE and send the file with a bug report.";

    /// <summary>The exchange and its network, for the middle of a sentence.</summary>
    public abstract string Description { get; }

    public abstract Venue Venue { get; }

    /// <summary>Whether there is a network in between, with requests and frames to look at.</summary>
    public virtual bool IsRemote => true;

    public virtual FeedNames Feeds => new();

    /// <summary>The checks without which no other can run.</summary>
    public virtual IEnumerable<Check> Reachability => [];

    /// <summary>The checks of the clock, the key and the account.</summary>
    public virtual IEnumerable<Check> Setup => [];

    /// <summary>The checks of servers that may trail the exchange. They come last, so that they speak for the moment of the test order.</summary>
    public virtual IEnumerable<Check> Lags => [];

    /// <summary>Tells the redactor the key and the addresses in use.</summary>
    public virtual void NameSecrets(Redactor redactor)
    {
    }

    /// <summary>What keeps a listed market from trading normally; null if nothing does.</summary>
    public virtual Task<Finding?> FindMarketTroubleAsync(string pair, CancellationToken cancellationToken) => Task.FromResult<Finding?>(null);

    /// <summary>The statuses of the account's recent orders that the venue does not know.</summary>
    public virtual Task<IEnumerable<string>> FindUnknownOrderStatusesAsync(CancellationToken cancellationToken) => Task.FromResult<IEnumerable<string>>([]);

    public virtual bool IsPlacement(HttpCall call) => false;

    /// <summary>The client id that a placement gave its order, if a second order could have it too.</summary>
    public virtual string? WireIdOf(HttpCall placement) => null;

    /// <summary>Sends a placement's very bytes again, and judges the answer.</summary>
    public virtual Task<Finding> ResendAsync(HttpCall placement, CancellationToken cancellationToken) => throw new NotSupportedException();

    public virtual ValueTask DisposeAsync() => Venue.DisposeAsync();

    /// <summary>The channels of an exchange's stream, by what they carry.</summary>
    internal sealed record FeedNames
    {
        public IReadOnlyList<string> Book { get; init; } = [];

        public IReadOnlyList<string> Prices { get; init; } = [];

        public IReadOnlyList<string> SpotPrices { get; init; } = [];

        public IReadOnlyList<string> Trades { get; init; } = [];

        public IReadOnlyList<string> Heartbeat { get; init; } = [];

        public string? Orders { get; init; }
    }
}
