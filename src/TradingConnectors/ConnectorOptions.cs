using System.Security.Cryptography;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using static TradingConnectors.OptionGuard;

namespace TradingConnectors;

/// <summary>Settings of a <see cref="Connector"/>, which copies them when it is constructed.</summary>
public sealed class ConnectorOptions
{
    private const int MaxPrefixLength = 24;

    /// <summary>The name that events carry. The default is the venue's.</summary>
    public string? Name { get; set; }

    /// <summary>The pairs whose books are watched from the start. Orders work on every pair of the venue.</summary>
    public IReadOnlyList<string> TradingPairs { get; set; } = [];

    /// <summary>How generated client order ids begin: 1 to 24 visible ASCII characters. The default is <c>tc</c>.</summary>
    public string ClientOrderIdPrefix { get; set; } = "tc";

    /// <summary>How far through the best price a market order may trade, as a fraction. The default is 0.01, one percent.</summary>
    public decimal MaxSlippage { get; set; } = 0.01m;

    /// <summary>
    /// How far through its trigger price a market stop-loss or take-profit may trade, as a fraction. The default is 0.05:
    /// a stop fires when the price is moving fast, and one that finds nothing within its bound protects nothing.
    /// </summary>
    public decimal MaxTriggerSlippage { get; set; } = 0.05m;

    /// <summary>How long one attempt to send an order or a cancel may take; a query gets three times as long. The default is 5 seconds.</summary>
    public TimeSpan AttemptTimeout { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>How often an unanswered order is sent before the connector only asks what became of it. The default is 3.</summary>
    public int MaxAttempts { get; set; } = 3;

    /// <summary>About how long the first pause between attempts is. Pauses double, with jitter. The default is 200 milliseconds.</summary>
    public TimeSpan RetryDelay { get; set; } = TimeSpan.FromMilliseconds(200);

    /// <summary>How many order requests may await their answers at once. Exits have as many again, and so have cancels. The default is 16.</summary>
    public int MaxRequestsInFlight { get; set; } = 16;

    /// <summary>How many orders may wait to be sent; one more fails. Exits have as many again. The default is 10,000.</summary>
    public int MaxQueuedOrders { get; set; } = 10_000;

    /// <summary>How long an order may wait to be sent before it fails as stale. An exit may wait half as long again for the journal. The default is 5 seconds.</summary>
    public TimeSpan MaxQueueTime { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>How many order requests may be unconfirmed before all but exits fail unsent. The default is 100.</summary>
    public int MaxUnconfirmedRequests { get; set; } = 100;

    /// <summary>How often orders, fills, positions and balances are compared with the exchange's. The default is 30 seconds.</summary>
    public TimeSpan ReconcileInterval { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>
    /// How old a book or price may be, on the exchange's clock, before it is withdrawn. By default the venue's own bound applies,
    /// which suits the pace of its feeds.
    /// </summary>
    public TimeSpan? MaxMarketDataAge { get; set; }

    /// <summary>Whether stopping cancels the orders that this connector placed. The default is true.</summary>
    public bool CancelOnStop { get; set; } = true;

    /// <summary>
    /// Whether stopping leaves every protective order on the exchange: a stop-loss or take-profit that is reduce-only, sells on
    /// spot, or only closes the position. The default is false, which cancels them with the rest. Set it for a live account.
    /// </summary>
    public bool KeepProtectiveOrdersOnStop { get; set; }

    /// <summary>How long stopping waits for orders to end or be confirmed. The default is 30 seconds.</summary>
    public TimeSpan StopTimeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>How many events a subscriber or listener may fall behind. The default is 65,536.</summary>
    public int SubscriptionCapacity { get; set; } = 65_536;

    /// <summary>How many finished orders stay available for look-up and for late fills. The default is 10,000.</summary>
    public int MaxFinishedOrders { get; set; } = 10_000;

    /// <summary>The limits that orders are held to before they are sent. The default is none.</summary>
    public RiskOptions Risk { get; set; } = new();

    /// <summary>Where orders and events are kept, so that a restart loses none. The default is nowhere.</summary>
    public Journal? Journal { get; set; }

    /// <summary>Where the connector and its venue log. The default is nowhere.</summary>
    public ILoggerFactory LoggerFactory { get; set; } = NullLoggerFactory.Instance;

    internal int MaxTradeIds { get; set; } = 50_000;

    internal int MaxHeldReports { get; set; } = 10_000;

    /// <summary>What a stop grants each step that it cannot leave out: the first attempt of its cancels, the venue, the listeners and the logger.</summary>
    internal TimeSpan StopStepTimeout { get; set; } = TimeSpan.FromSeconds(5);

    /// <summary>Runs all background work. With a single-threaded one, a fake clock and a seeded <see cref="Jitter"/>, a run repeats exactly.</summary>
    internal TaskScheduler Scheduler { get; set; } = TaskScheduler.Default;

    internal Random Jitter { get; set; } = Random.Shared;

    /// <summary>Draws so many characters of an alphabet for the stream's id and the client ids. Only a simulation seeds it.</summary>
    internal Func<string, int, string> RandomText { get; set; } = (alphabet, length) => RandomNumberGenerator.GetString(alphabet, length);

    internal ConnectorOptions ValidatedCopy()
    {
        var copy = (ConnectorOptions)MemberwiseClone();
        Require(Name is null || !string.IsNullOrWhiteSpace(Name), nameof(Name), "must not be blank");
        Require(TradingPairs is not null && TradingPairs.All(pair => pair is not null), nameof(TradingPairs), "must not be or hold null");
        Require(
            ClientOrderIdPrefix is { Length: <= MaxPrefixLength } && ClientOrderId.IsWellFormed(ClientOrderIdPrefix),
            nameof(ClientOrderIdPrefix),
            "must be 1 to 24 visible ASCII characters");
        Require(MaxSlippage is >= 0 and < 1, nameof(MaxSlippage), "must be a fraction from 0 to below 1, such as 0.01 for one percent");
        Require(MaxTriggerSlippage is >= 0 and < 1, nameof(MaxTriggerSlippage), "must be a fraction from 0 to below 1, such as 0.05 for five percent");
        Require(LoggerFactory is not null, nameof(LoggerFactory), "must not be null");
        RequireDuration(AttemptTimeout, nameof(AttemptTimeout));
        RequireDuration(RetryDelay, nameof(RetryDelay));
        RequireDuration(MaxQueueTime, nameof(MaxQueueTime));
        RequireDuration(ReconcileInterval, nameof(ReconcileInterval));
        RequireDuration(StopTimeout, nameof(StopTimeout));
        RequireDuration(MaxMarketDataAge ?? StopTimeout, nameof(MaxMarketDataAge));
        RequireCount(MaxAttempts, nameof(MaxAttempts));
        RequireCount(MaxRequestsInFlight, nameof(MaxRequestsInFlight));
        RequireCount(MaxQueuedOrders, nameof(MaxQueuedOrders));
        RequireCount(MaxUnconfirmedRequests, nameof(MaxUnconfirmedRequests));
        RequireCount(SubscriptionCapacity, nameof(SubscriptionCapacity));
        RequireCount(MaxFinishedOrders, nameof(MaxFinishedOrders));
        Require(Risk is not null, nameof(Risk), "must not be null");
        Require(!Risk!.KeepModeAcrossRestarts || Journal is not null, "Risk.KeepModeAcrossRestarts", "needs a journal: set ConnectorOptions.Journal");
        copy.Risk = copy.Risk.ValidatedCopy();
        copy.TradingPairs = [.. copy.TradingPairs];
        return copy;
    }

    private static void RequireDuration(TimeSpan value, string option) =>
        Require(value >= TimeSpan.FromMilliseconds(10) && value <= TimeSpan.FromHours(1), option, "must be from 10 milliseconds to 1 hour");

    private static void RequireCount(int value, string option) => Require(value >= 1, option, "must be at least 1");
}
