using TradingConnectors.Local;

namespace TradingConnectors.Simulation.World;

/// <summary>All that acts on the account from outside the bot: price jumps, withdrawals, and another program's orders and cancels.</summary>
internal sealed class Market(LocalExchange exchange, string account, decimal funds, OrderMaker maker, Random random)
{
    private readonly TradingRule[] _rules = [.. Listings.Defaults.Select(market => market.Rule)];
    private bool _isDrained;

    /// <summary>Whether the other program places orders, which no risk limit of the bot's could stop.</summary>
    public bool PlacesOrders { get; init; } = true;

    /// <summary>Hears of each request of the other program that the exchange refuses.</summary>
    public required Action Refused { get; init; }

    public OrderRequest MakeOrder(bool isOwn)
    {
        var rule = _rules[random.Next(_rules.Length)];
        return maker.Make(rule, PriceOf(rule), isOwn);
    }

    public OrderRequest MakeExit()
    {
        var rule = _rules[random.Next(_rules.Length)];
        return maker.MakeExit(rule, PriceOf(rule));
    }

    public void Act()
    {
        switch (random.Next(1_000))
        {
            case < 30:
                MovePrice(basisPoints: 40);
                break;
            case < 33:
                MovePrice(basisPoints: 600);
                break;
            case < 73 when PlacesOrders:
                Attempt(() => exchange.Place(account, MakeOrder(isOwn: false)));
                break;
            case < 93 when exchange.GetOpenOrderIds(account) is { Count: > 0 } open:
                Attempt(() => exchange.Cancel(open[random.Next(open.Count)]));
                break;
            case 100:
                // Too little for the positions, so that orders are refused and the account is liquidated.
                exchange.SetBalance(account, random.Next(500));
                _isDrained = true;
                break;
            case > 900 when _isDrained:
                exchange.SetBalance(account, funds);
                _isDrained = false;
                break;
        }
    }

    private void Attempt(Action request)
    {
        try
        {
            request();
        }
        catch (Exception refusal) when (refusal is ArgumentException or InvalidOperationException)
        {
            // The other program's orders are as random as the bot's, and the exchange refuses some.
            Refused();
        }
    }

    private void MovePrice(int basisPoints)
    {
        var rule = _rules[random.Next(_rules.Length)];
        exchange.SetPrice(rule.TradingPair, PriceOf(rule) * (10_000 + random.Next(-basisPoints, basisPoints + 1)) / 10_000);
    }

    private decimal PriceOf(TradingRule rule) => exchange.GetOraclePrice(rule.TradingPair);
}
