using TradingConnectors.Venues;

namespace TradingConnectors.Local;

/// <summary>Checks, prices and rounds an order that is placed on the exchange itself, as a connector would have.</summary>
internal static class DirectRequest
{
    private const decimal DefaultSlippage = 0.05m;

    public static OrderRequest Complete(OrderRequest request, LocalNode node)
    {
        OrderRules.RequireWellFormed(request);
        var market = node.Markets.Get(request.TradingPair);
        var (terms, refusal) = OrderRules.Apply(request, market.Rule, DefaultSlippage);
        Require(refusal);
        if (terms is { Type: OrderType.Market, Trigger: null, Twap: null })
        {
            terms = OrderRules.PricedFrom(BestPrice(node.MarketView.GetOrderBook(market, depth: 1), terms.Side), terms, market.Rule);
        }

        Require(OrderRules.CheckValue(terms, market.Rule) ?? node.Check(terms));
        return terms;
    }

    private static decimal BestPrice(OrderBook book, Side side) => (side == Side.Buy ? book.BestAsk : book.BestBid)
        ?? throw new InvalidOperationException($"The market order has no price to start from: the other side of {book.TradingPair} is empty.");

    private static void Require(Refusal? refusal)
    {
        if (refusal is not null)
        {
            throw new ArgumentException(refusal.Message);
        }
    }
}
