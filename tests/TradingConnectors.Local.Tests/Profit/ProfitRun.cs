using Microsoft.Extensions.Time.Testing;
using TradingConnectors.Engine;

namespace TradingConnectors.Local.Tests;

/// <summary>One seed: a bot with little equity trades two markets at random, under harsh faults and through crashes.</summary>
internal sealed class ProfitRun : IAsyncDisposable
{
    private const string Account = "bot";
    private const int TicksInSecond = 4;

    // Longer than any fault lasts, together with a pause between reconciliations.
    private const int SecondsToCatchUp = 120;

    private static readonly DateTimeOffset Start = new(2030, 1, 1, 0, 59, 0, TimeSpan.Zero);
    private static readonly string[] Pairs = ["BTC-USD", "ETH-USD"];
    private static readonly string?[] Tags = [null, "trend", "maker", "hedge"];

    private readonly FakeTimeProvider _clock = new(Start);
    private readonly Dictionary<string, decimal> _prices = new() { ["BTC-USD"] = 60_000, ["ETH-USD"] = 3_000 };
    private readonly List<Offset> _offsets = [];
    private readonly Random _random;
    private readonly FaultPlan _faults;
    private readonly LocalExchange _exchange;
    private readonly CrashingBot _bot;
    private decimal _deposited;

    public ProfitRun(int seed, bool hasFunding)
    {
        _random = new(seed);
        _faults = new(seed);
        _exchange = new(new()
        {
            TimeProvider = _clock,
            BlockInterval = TimeSpan.FromSeconds(1),
            SimulatedMarket = false,
            Funding = hasFunding,
            EngineObserver = happened => _offsets.AddRange(happened is OffsetCommitted(var offset) ? [offset] : []),
            MakerFeeRate = _random.Next(2) == 0 ? -0.00011m : 0.00013m,
            InsuranceFund = _random.Next(2) * 1_000_000,
        });
        _bot = new(() => _exchange.Venue(Account, _faults), _clock, _random);
        _exchange.SetBalance(Account, 0);
        Refund();
        Pass(seconds: 5);
    }

    public IReadOnlyList<ConnectorEvent> Events => _bot.Events;

    public int Crashes { get; private set; }

    /// <summary>How many full hours have begun, each with its funding.</summary>
    public int FundingHours => (int)(_clock.GetUtcNow() - Start.AddMinutes(-Start.Minute)).TotalHours;

    /// <summary>The exchange's own figure, without deposits and withdrawals.</summary>
    public decimal ChangeInEquity => _exchange.GetAccountSummary(Account).Equity - _deposited;

    /// <summary>How much has been closed at a bankruptcy price, in coins.</summary>
    public decimal DeleveragedAmount => _offsets.Sum(offset => Listings.Defaults.Single(market => market.Id == offset.Market).ToAmount(offset.Size));

    public decimal PositionIn(string pair) => _exchange.GetPosition(Account, pair).Amount;

    public void Trade(int seconds)
    {
        _faults.Use(FaultProfile.Harsh);
        for (var tick = 0; tick < seconds * TicksInSecond; tick++)
        {
            Act(Pairs[_random.Next(Pairs.Length)]);
            Tick();
        }
    }

    /// <summary>Ends the faults, and reads the profit once the connector has had time to hear of everything.</summary>
    public ProfitReport CatchUp()
    {
        _faults.Use(FaultProfile.None);
        Pass(SecondsToCatchUp);
        var reading = _bot.Connector!.GetProfitAsync(CancellationToken.None);
        _bot.Run();
        Assert.True(reading.IsCompletedSuccessfully, "The mark prices never came.");
        return _bot.Connector.Profit;
    }

    public ValueTask DisposeAsync() => _exchange.DisposeAsync();

    private void Act(string pair)
    {
        switch (_random.Next(200))
        {
            case < 60:
                _bot.Connector?.Place(RandomOrder(pair) with { Tag = Tags[_random.Next(Tags.Length)] });
                break;
            case < 70 when _bot.Connector is { OpenOrders: [_, ..] open } connector:
                connector.Cancel(open[_random.Next(open.Count)].ClientOrderId);
                break;
            case < 140:
                PlaceDirectly("others", RandomOrder(pair));
                break;
            case < 150:
                PlaceDirectly(Account, RandomOrder(pair));
                break;
            case < 160:
                MovePrice(pair, basisPoints: _random.Next(4) == 0 ? 400 : 20);
                break;
            case < 164:
                Refund();
                break;
            case < 166:
                Crash();
                break;
        }
    }

    // The connector may have an order that it has not yet committed or sent. It is sometimes down over the next funding.
    private void Crash()
    {
        Crashes++;
        _bot.Kill();
        var toNextHour = 3_600 - (int)(_clock.GetUtcNow().ToUnixTimeSeconds() % 3_600);
        _clock.Advance(TimeSpan.FromSeconds(_random.Next(6) == 0 ? Math.Max(0, toNextHour + _random.Next(-20, 5)) : _random.Next(5)));
    }

    private void Refund()
    {
        var equity = _random.Next(50, 2_000);
        _deposited += equity - _exchange.GetAccountSummary(Account).Equity;
        _exchange.SetBalance(Account, equity);
    }

    private void MovePrice(string pair, int basisPoints)
    {
        _prices[pair] = decimal.Round(_prices[pair] * (1 + (_random.Next(-basisPoints, basisPoints) / 10_000m)), 1);
        _exchange.SetPrice(pair, _prices[pair]);
    }

    private void PlaceDirectly(string account, OrderRequest request)
    {
        try
        {
            // The others take turns, since an account does not trade with itself.
            _exchange.Place(account == Account ? account : $"{account} {request.Side}", request);
        }
        catch (InvalidOperationException)
        {
            // The chain refused it, as for lack of margin.
        }
    }

    private OrderRequest RandomOrder(string pair)
    {
        var isImmediate = _random.Next(3) == 0;
        return new()
        {
            TradingPair = pair,
            Side = _random.Next(2) == 0 ? Side.Buy : Side.Sell,
            Type = isImmediate ? OrderType.ImmediateOrCancel : OrderType.Limit,
            Amount = _random.Next(100, 8_000) / _prices[pair],
            Price = _prices[pair] * (1 + (_random.Next(-20, 20) / 10_000m)),
            ReduceOnly = isImmediate && _random.Next(4) == 0,
            Lifetime = isImmediate ? null : TimeSpan.FromSeconds(_random.Next(2, 60)),
        };
    }

    private void Pass(int seconds)
    {
        for (var tick = 0; tick < seconds * TicksInSecond; tick++)
        {
            Tick();
        }
    }

    private void Tick()
    {
        _clock.Advance(TimeSpan.FromSeconds(1) / TicksInSecond);
        _bot.Run();
    }
}
