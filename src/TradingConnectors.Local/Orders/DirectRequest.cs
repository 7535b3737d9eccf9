using System.Globalization;

namespace TradingConnectors.Local;

/// <summary>Checks, prices and rounds an order that is placed on the exchange itself, where no connector has done so.</summary>
internal static class DirectRequest
{
    private const decimal DefaultSlippage = 0.05m;

    public static OrderRequest Complete(OrderRequest request, LocalNode node)
    {
        var market = LocalMarket.Get(request.TradingPair);
        var rule = market.Rule;
        Require(Enum.IsDefined(request.Side) && Enum.IsDefined(request.Type), $"The side or the type of the order is unknown.");
        Require(request.Price is null == (request.Type == OrderType.Market), $"A market order takes no price, and every other type needs one.");
        Require(request.Lifetime is not { } life || (life > TimeSpan.Zero && life <= OrderDrafter.MaxLifetime), $"The lifetime must be above zero and at most 90 days.");
        Require(request.MaxSlippage is null or (>= 0 and < 1), $"The slippage must be at least 0 and below 1.");

        var price = request.Price ?? PriceThroughBook(request, node.GetOrderBook(market, depth: 1));
        var rounded = request with { Amount = rule.RoundAmount(request.Amount), Price = rule.RoundPrice(price, request.Side) };
        Require(rounded.Amount > 0, $"The amount {request.Amount} is below the step of {rule.TradingPair}, {rule.AmountStep}.");
        Require(rounded.Price > 0, $"The price {price} is below the tick of {rule.TradingPair}, {rule.PriceTick}.");
        return OrderDrafter.Check(rounded) is { } refusal ? throw new ArgumentException(refusal.Message) : rounded;
    }

    private static decimal PriceThroughBook(OrderRequest request, OrderBook book)
    {
        var slippage = request.MaxSlippage ?? DefaultSlippage;
        return (request.Side == Side.Buy ? book.BestAsk * (1 + slippage) : book.BestBid * (1 - slippage))
            ?? throw new InvalidOperationException($"The market order has no price to start from: the other side of {book.TradingPair} is empty.");
    }

    private static void Require(bool condition, FormattableString rule)
    {
        if (!condition)
        {
            throw new ArgumentException(rule.ToString(CultureInfo.InvariantCulture));
        }
    }
}
