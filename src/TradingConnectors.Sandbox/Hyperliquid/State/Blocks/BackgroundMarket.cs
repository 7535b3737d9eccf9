using TradingConnectors.Local;

namespace TradingConnectors.Sandbox.Hyperliquid;

/// <summary>One market's wandering price, background maker and background taker. What they try depends on the seed alone.</summary>
internal sealed class BackgroundMarket
{
    private readonly ExchangeState _state;
    private readonly OrderLedger _ledger;
    private readonly Matcher _matcher;
    private readonly Market _market;
    private readonly Random _random;
    private readonly Account _maker = Account.House("maker");
    private readonly Account _taker = Account.House("taker");
    private readonly List<Order> _quotes = [];
    private PriceWalk _walk;

    public BackgroundMarket(ExchangeState state, OrderLedger ledger, Matcher matcher, Market market)
    {
        _state = state;
        _ledger = ledger;
        _matcher = matcher;
        _market = market;
        _random = new(unchecked((state.Options.Seed * 1_000_003) + (int)market.Asset));
        _walk = new(_random, market.Mark);
        Requote();
    }

    /// <summary>Takers trade with the book that everyone has seen, each side every other block on average; then the price and the quotes move.</summary>
    public void Act()
    {
        MaybeTake(isBuy: true);
        MaybeTake(isBuy: false);
        _walk.Step();
        _market.Mark = _market.Rules.RoundPrice(_walk.Price, isBuy: true);
        Requote();
    }

    /// <summary>Follows a mark price that was set from outside.</summary>
    public void Recentre()
    {
        _walk = new(_random, _market.Mark);
        Requote();
    }

    public void WithdrawQuotes()
    {
        _ledger.EndAll(_quotes, Statuses.Canceled);
        _quotes.Clear();
    }

    private void MaybeTake(bool isBuy)
    {
        if (_random.Next(2) == 0)
        {
            var value = MarketShape.TakerValue(_random);
            Place(_taker, isBuy, _market.LimitWithin(MarketShape.TakerReach, isBuy), value, Tif.Ioc);
        }
    }

    // Fresh orders each block also put the maker behind everyone else at its prices.
    private void Requote()
    {
        WithdrawQuotes();
        for (var level = 0; level < MarketShape.Levels; level++)
        {
            var distance = -MarketShape.DistanceOf(level);
            _quotes.Add(Place(_maker, isBuy: true, _market.LimitWithin(distance, isBuy: true), MarketShape.QuoteValue(_random, level), Tif.Gtc));
            _quotes.Add(Place(_maker, isBuy: false, _market.LimitWithin(distance, isBuy: false), MarketShape.QuoteValue(_random, level), Tif.Gtc));
        }
    }

    private Order Place(Account trader, bool isBuy, decimal price, decimal value, Tif tif)
    {
        var size = Math.Clamp(_market.Rules.RoundSize(value / price), _market.Rules.Lot, TickRules.MaxNumber);
        var order = _state.NewOrder(trader, new(_market.Asset, isBuy, price, size, ReduceOnly: false, tif, null, null));
        _matcher.Execute(order);
        return order;
    }
}
