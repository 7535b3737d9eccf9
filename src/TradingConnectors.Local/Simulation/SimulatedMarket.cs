using TradingConnectors.Engine;

namespace TradingConnectors.Local;

/// <summary>One market's oracle, background maker and background taker. What they try depends on the seed alone.</summary>
internal sealed class SimulatedMarket
{
    // Each side sees a taker at least this often, so that a quoter at the best price never waits long.
    private const int MaxBlocksBetweenTakers = 3;

    private readonly MatchingEngine _engine;
    private readonly Random _random;
    private readonly BackgroundTrader _maker;
    private readonly BackgroundTrader _taker;
    private int _blocksToNextBuy = 1;
    private int _blocksToNextSell = 1;

    public SimulatedMarket(MatchingEngine engine, LocalMarket market, int seed)
    {
        _engine = engine;
        Market = market;
        _random = new(seed);
        _maker = new(engine, market, "maker");
        _taker = new(engine, market, "taker");
        Oracle = new(_random, LocalMarket.FromOraclePrice(engine.FindMarket(market.Id)!.OraclePrice));
        Refill(Oracle.Price);
        Requote();
    }

    public LocalMarket Market { get; }

    public PriceWalk Oracle { get; }

    /// <summary>Runs just before a block: takers trade with the book that everyone has seen, then the price and the quotes move.</summary>
    public void Act()
    {
        var before = Oracle.Price;
        TakeIfDue(Side.Buy, ref _blocksToNextBuy);
        TakeIfDue(Side.Sell, ref _blocksToNextSell);
        Oracle.Step();
        _engine.SetOraclePrice(Market.Id, LocalMarket.ToOraclePrice(Oracle.Price));
        Requote();
        Refill(Math.Max(before, Oracle.Price));
    }

    private void Refill(decimal price)
    {
        _maker.Refill(price);
        _taker.Refill(price);
    }

    private void TakeIfDue(Side side, ref int blocksLeft)
    {
        if (--blocksLeft > 0)
        {
            return;
        }

        blocksLeft = _random.Next(1, MaxBlocksBetweenTakers + 1);
        var value = MarketShape.TakerValue(_random);
        _taker.Take(side, Oracle.Price * (side == Side.Buy ? 1 + MarketShape.TakerReach : 1 - MarketShape.TakerReach), value);
    }

    // Fresh orders each block also put the maker behind everyone else at its prices.
    private void Requote()
    {
        _maker.CancelQuotes();
        var price = Oracle.Price;
        for (var level = 0; level < MarketShape.Levels; level++)
        {
            var distance = MarketShape.DistanceOf(level);
            _maker.Quote(Side.Buy, price * (1 - distance), MarketShape.QuoteValue(_random, level));
            _maker.Quote(Side.Sell, price * (1 + distance), MarketShape.QuoteValue(_random, level));
        }
    }
}
