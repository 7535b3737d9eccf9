using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Testing;
using TradingConnectors.Venues;

namespace TradingConnectors.Backtesting.Tests;

public sealed class SimulatedMarketAndAccountContractTests : MarketAndAccountContract
{
    private const decimal FundingRate = 0.0000125m;

    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly FakeTimeProvider _clock;
    private readonly ScriptedExchange _exchange;
    private readonly OrderedDictionary<string, decimal> _marks = new() { ["BTC-USD"] = 60_000, [Pair] = 3000, ["SOL-USD"] = 150 };

    public SimulatedMarketAndAccountContractTests()
        : this(new ScriptedExchange(SimulatedVenueOptions.Hyperliquid(), new FakeTimeProvider(Script.At(3001)), TimeSpan.Zero))
    {
    }

    private SimulatedMarketAndAccountContractTests(ScriptedExchange exchange)
        : base(exchange)
    {
        _exchange = exchange;
        _clock = (FakeTimeProvider)exchange.Simulated.Clock;
        PushMarks();
    }

    protected override DateTimeOffset Now => _clock.GetUtcNow();

    protected override (decimal Equity, decimal MarginUsed, decimal MaintenanceMargin) Margins
    {
        get
        {
            var value = _exchange.Position * _marks[Pair];
            return (_exchange.Simulated.Run(() => _exchange.Simulated.Account.Ledger.CashOf("USDC")) + value, Math.Abs(value) * 0.05m, Math.Abs(value) * 0.025m);
        }
    }

    private DateTimeOffset NextHour => TradeTape.StartOf(Now, Hour) + Hour;

    protected override Task PassAsync(TimeSpan time)
    {
        var (end, due) = (Now + time, NextHour);
        if (due <= end)
        {
            _clock.SetUtcNow(due);
            _exchange.Push(now => new FundingEvent { TradingPair = Pair, ExchangeTime = now, Rate = FundingRate, Price = _marks[Pair] });
        }

        _clock.SetUtcNow(end);
        PushMarks();
        return Task.CompletedTask;
    }

    protected override Task SetPriceAsync(decimal price)
    {
        _marks[Pair] = price;
        PushMarks();
        return Task.CompletedTask;
    }

    protected override Venue NewKeylessVenue(AccountAccess access) => new KeylessVenue(_exchange.Simulated, access);

    private void PushMarks()
    {
        foreach (var (pair, price) in _marks)
        {
            _exchange.Push(now => new MarkEvent { TradingPair = pair, ExchangeTime = now, MarkPrice = price, OraclePrice = price, FundingRate = FundingRate, NextFundingTime = NextHour });
        }
    }

    /// <summary>The simulated venue has no key to leave out, so this stands in for one: a second connection that may only read.</summary>
    private sealed class KeylessVenue(SimulatedExchange exchange, AccountAccess access) : SimulatedVenue(exchange)
    {
        protected internal override AccountAccess Access => access;

        private bool HasAccount => access != AccountAccess.MarketDataOnly;

        protected internal override Task ConnectAsync(VenueFeed feed, CancellationToken cancellationToken) =>
            base.ConnectAsync(HasAccount ? feed : new PaperFeed(feed, new PaperMarkets(new SimulatedExchange(new(), [], TimeProvider), () => null)), cancellationToken);

        protected internal override Task<IReadOnlyList<OrderReport>> GetOpenOrdersAsync(CancellationToken cancellationToken) =>
            HasAccount ? base.GetOpenOrdersAsync(cancellationToken) : Task.FromResult<IReadOnlyList<OrderReport>>([]);

        protected internal override Task<IReadOnlyList<FillReport>> GetFillsAsync(DateTimeOffset since, CancellationToken cancellationToken) =>
            HasAccount ? base.GetFillsAsync(since, cancellationToken) : Task.FromResult<IReadOnlyList<FillReport>>([]);

        protected internal override Task<AccountReport> GetAccountAsync(CancellationToken cancellationToken) =>
            HasAccount ? base.GetAccountAsync(cancellationToken) : Task.FromResult(new AccountReport { Timestamp = ExchangeTime, Balances = [], Positions = [] });
    }
}
