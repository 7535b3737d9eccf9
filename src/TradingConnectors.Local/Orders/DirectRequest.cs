using System.Globalization;

namespace TradingConnectors.Local;

/// <summary>Checks, prices and rounds an order that is placed on the exchange itself, where no connector has done so.</summary>
internal static class DirectRequest
{
    private const decimal DefaultSlippage = 0.05m;

    public static OrderRequest Complete(OrderRequest request, LocalNode node)
    {
        var market = node.Markets.Get(request.TradingPair);
        var rule = market.Rule;
        RequireValues(request);
        RequireTiming(request);

        var terms = request with
        {
            Amount = rule.RoundAmount(request.Amount),
            Trigger = request.Trigger is { } trigger ? trigger with { Price = rule.RoundPrice(trigger.Price, request.Side) } : null,
            MaxSlippage = request.Type == OrderType.Market ? request.MaxSlippage ?? DefaultSlippage : null,
        };
        var price = terms is { Type: OrderType.Market, Twap: null } ? MarketPriceOf(terms, market, node) : terms.Price;
        terms = terms with { Price = price is { } limit ? rule.RoundPrice(limit, request.Side) : null };
        Require(terms.Amount > 0, $"The amount {request.Amount} is below the step of {rule.TradingPair}, {rule.AmountStep}.");
        Require(terms.Trigger?.Price != 0, $"The trigger price {request.Trigger?.Price} is below the tick of {rule.TradingPair}, {rule.PriceTick}.");
        Require(terms.Price != 0, $"The price {price} is below the tick of {rule.TradingPair}, {rule.PriceTick}.");
        return node.Check(terms) is { } refusal ? throw new ArgumentException(refusal.Message) : terms;
    }

    private static void RequireValues(OrderRequest request)
    {
        Require(Enum.IsDefined(request.Side) && Enum.IsDefined(request.Type), $"The side or the type of the order is unknown.");
        Require(Enum.IsDefined(request.Term) && Enum.IsDefined(request.Trigger?.Kind ?? default), $"The term or the trigger's kind is unknown.");
        Require(request.Price is null == (request.Type == OrderType.Market), $"A market order takes no price, and every other type needs one.");
        Require(request.MaxSlippage is null or (>= 0 and < 1), $"The slippage must be at least 0 and below 1.");
        Require(request.Amount <= OrderChecks.MaxValue, $"The amount is over the limit: it is at most 10^14.");
        Require(Math.Max(request.Price ?? 0, request.Trigger?.Price ?? 0) <= OrderChecks.MaxValue, $"The price is over the limit: it is at most 10^14.");
    }

    private static void RequireTiming(OrderRequest request)
    {
        var startsAtOnce = request is { Trigger: null, Twap: null };
        var rests = request.Type is OrderType.Limit or OrderType.PostOnly;
        Require(request.Lifetime is not { } life || (life > TimeSpan.Zero && life <= OrderDrafter.MaxLifetime), $"The lifetime must be above zero and at most 90 days.");
        Require(
            request is { Twap: null } or { Type: OrderType.Limit or OrderType.Market, Trigger: null, Lifetime: null },
            $"A TWAP is a limit or a market order, with no trigger and no lifetime.");
        Require(request.Term != OrderTerm.ShortTerm || startsAtOnce, $"An order with a trigger or a schedule cannot be short-term.");
        Require(request.Term != OrderTerm.ShortTerm || !rests || request.Lifetime is not null, $"A short-term order that rests needs a lifetime.");
        Require(request.Term != OrderTerm.LongTerm || rests || !startsAtOnce, $"An order that never rests cannot be long-term.");
    }

    private static decimal MarketPriceOf(OrderRequest terms, LocalMarket market, LocalNode node)
    {
        var book = node.GetOrderBook(market, depth: 1);
        var start = terms.Trigger?.Price ?? (terms.Side == Side.Buy ? book.BestAsk : book.BestBid);
        return (start * (terms.Side == Side.Buy ? 1 + terms.MaxSlippage : 1 - terms.MaxSlippage))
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
