using TradingConnectors.Engine;
using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>The prices and public trades that one connection watches.</summary>
internal sealed class MarketFeed(LocalNode node, VenueFeed feed)
{
    private readonly List<LocalMarket> _prices = [];
    private readonly HashSet<MarketId> _trades = [];

    public void WatchPrices(LocalMarket market)
    {
        if (!_prices.Contains(market))
        {
            _prices.Add(market);
        }

        PushPrices(market);
    }

    public void WatchTrades(LocalMarket market) => _trades.Add(market.Id);

    public void PushPrices() => _prices.ForEach(PushPrices);

    public void PushTrade(Fill fill)
    {
        if (_trades.Contains(fill.Maker.Id.Market))
        {
            var market = node.Markets.Get(fill.Maker.Id.Market);
            feed.Report(new MarketTrade
            {
                TradingPair = market.Pair,
                Side = fill.Taker.Side == OrderSide.Buy ? Side.Buy : Side.Sell,
                Price = market.ToPrice(fill.Price),
                Amount = market.ToAmount(fill.Size),
                Timestamp = node.Clock.Now,
            });
        }
    }

    private void PushPrices(LocalMarket market) => feed.Report(node.GetPrices(market));
}
