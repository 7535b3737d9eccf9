using TradingConnectors.Local;
using TradingConnectors.Simulation.Checking;

namespace TradingConnectors.Simulation.World;

/// <summary>Reads what a connector serves, as a strategy would, and dates it by the exchange's own record.</summary>
internal sealed class Freshness(TimeProvider time, TimeSpan blockInterval, ConnectorOptions options)
{
    private static readonly string[] Pairs = [.. Listings.Defaults.Select(market => market.Pair)];

    private readonly Dictionary<(string Pair, decimal Price), DateTimeOffset> _markLastTrueAt = [];
    private readonly Dictionary<string, DateTimeOffset> _newestAnswer = [];
    private Connector? _connector;

    /// <summary>What the local venue promises for books and prices.</summary>
    public TimeSpan Bound { get; } = TimeSpan.FromTicks(Math.Max(TimeSpan.TicksPerSecond * 3, blockInterval.Ticks * 3));

    public List<Reading> Readings { get; } = [];

    /// <summary>How often a watched book had been withdrawn while the stream was up.</summary>
    public int Withdrawals { get; private set; }

    /// <summary>Call after each block.</summary>
    public void NoteMarks(LocalExchange exchange) => Array.ForEach(Pairs, pair => _markLastTrueAt[(pair, exchange.GetOraclePrice(pair))] = time.GetUtcNow());

    public void Read(Connector connector)
    {
        _connector = connector;
        foreach (var pair in Pairs)
        {
            if (connector.GetOrderBook(pair) is { } book)
            {
                Add($"the book of {pair}", book.Timestamp, Bound);
                NoteAnswer(pair, book.Timestamp);
            }
            else if (options.TradingPairs.Contains(pair) && connector.IsReady)
            {
                Withdrawals++;
            }

            if (connector.GetPrices(pair) is { } prices)
            {
                NoteAnswer(pair, prices.Timestamp);
                var lastTrueAt = _markLastTrueAt.GetValueOrDefault((pair, prices.MarkPrice)) + blockInterval;
                Add($"the mark of {pair}", lastTrueAt < prices.Timestamp ? lastTrueAt : prices.Timestamp, Bound);
            }
        }

        if (connector.GetBalance("USDC") is { IsStale: false } balance)
        {
            Add("the balance", balance.Timestamp, options.ReconcileInterval + TimeSpan.FromSeconds(30));
        }
    }

    /// <summary>The connector has been given a pair's book or prices of that time.</summary>
    public void NoteAnswer(string pair, DateTimeOffset timestamp) => _newestAnswer[pair] = Newest(_newestAnswer.GetValueOrDefault(pair), timestamp);

    /// <summary>A market order has been priced, at best from the newest data that the connector has had. That may have been a queue's length ago.</summary>
    public void NotePricedOrder(string pair)
    {
        var streamed = Newest(_connector?.GetOrderBook(pair)?.Timestamp ?? default, _connector?.GetPrices(pair)?.Timestamp ?? default);
        Add($"the price of a market order in {pair}", Newest(streamed, _newestAnswer.GetValueOrDefault(pair)), Bound + options.MaxQueueTime);
    }

    private static DateTimeOffset Newest(DateTimeOffset first, DateTimeOffset second) => first > second ? first : second;

    // The exchange's clock moves a block at a time, so an age is known only to within one.
    private void Add(string what, DateTimeOffset trueAt, TimeSpan bound) => Readings.Add(new(what, time.GetUtcNow(), trueAt, bound + blockInterval));
}
