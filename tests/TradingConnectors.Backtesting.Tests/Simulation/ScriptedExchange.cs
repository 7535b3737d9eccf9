using System.Collections.Immutable;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting.Tests;

/// <summary>The simulated exchange for the contract suites. Its counterparty is made of market events.</summary>
internal sealed class ScriptedExchange : ExchangeUnderTest
{
    public const string Pair = ContractSession.Pair;

    private readonly SimulatedMarket _market;

    public ScriptedExchange(SimulatedVenueOptions options, TimeProvider clock, TimeSpan latency)
    {
        options.EntryLatency = latency;
        options.ResponseLatency = latency;
        options.StartingBalance = 1_000_000;
        TradingRule[] rules = [.. new[] { "BTC-USD", Pair, "SOL-USD" }.Select(pair => new TradingRule { TradingPair = pair, PriceTick = 0.1m, AmountStep = 0.001m })];
        Simulated = new SimulatedExchange(options, rules, clock);
        _market = Simulated.Markets.Get(Pair);
        Push(now => new BookEvent { TradingPair = Pair, ExchangeTime = now, Bids = [], Asks = [] });
    }

    public SimulatedExchange Simulated { get; }

    public override decimal Position => Simulated.Run(() => Simulated.Account.Ledger.HoldingIn(_market));

    public override int OpenOrders => Simulated.Run(() => Simulated.Orders.Index.Current.Count(order => order.IsLive));

    public override Venue NewVenue() => Simulated.CreateVenue();

    public void Push(Func<DateTimeOffset, MarketEvent> create) => Simulated.Run(() => Simulated.Push(create(Simulated.Timeline.Now)));

    public override Task OfferAsync(Side side, decimal amount, decimal price)
    {
        ImmutableArray<BookLevel> level = [new() { Price = price, Amount = amount }];
        Push(now => new BookDeltaEvent { TradingPair = Pair, ExchangeTime = now, Bids = side == Side.Buy ? level : [], Asks = side == Side.Sell ? level : [] });
        return Task.CompletedTask;
    }

    /// <summary>A trade, and a delta with what it has left of its level.</summary>
    public override Task TakeAsync(Side side, decimal amount, decimal price)
    {
        Push(now => new TradeEvent { TradingPair = Pair, ExchangeTime = now, Side = side, Price = price, Amount = amount });
        _ = OfferAsync(side == Side.Buy ? Side.Sell : Side.Buy, Simulated.Run(() => _market.Matcher.Book.OppositeOf(side).SizeAt(price)), price);

        // The suites take it that the exchange's queries show a trade once it has been made.
        var reported = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Simulated.Run(() => Simulated.Reports.Deliver(reported.SetResult));
        return reported.Task;
    }

    public override async Task<ExchangeOrderId> BuyElsewhereAsync(decimal amount, decimal price)
    {
        var terms = new OrderRequest { TradingPair = Pair, Side = Side.Buy, Amount = amount, Price = price };
        var order = Simulated.Run(() => new SimulatedOrder(Simulated.Orders.Index.NextId(), _market, terms));
        await Simulated.PlaceAsync([order]);

        // The strategy sees only the data's book, so the data shows the order.
        await OfferAsync(Side.Buy, amount, price);
        return order.ExchangeOrderId;
    }

    public override ValueTask DisposeAsync()
    {
        Simulated.Dispose();
        return ValueTask.CompletedTask;
    }
}
