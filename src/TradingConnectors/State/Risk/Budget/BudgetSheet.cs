using static TradingConnectors.Decimals;

namespace TradingConnectors.State;

/// <summary>Shares the available balances, and the slots for open orders, out among orders, first come first served.</summary>
internal sealed class BudgetSheet(AccountReport account, Dictionary<string, MarketBudget> markets, OrderSlots? slots)
{
    private readonly Dictionary<string, decimal> _available = account.Balances
        .DistinctBy(balance => balance.Asset, StringComparer.OrdinalIgnoreCase)
        .ToDictionary(balance => balance.Asset, balance => balance.Available, StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<string, decimal> _reserved = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Notes an order that the available balance has already paid for.</summary>
    public void Note(OrderRequest terms) => markets.GetValueOrDefault(terms.TradingPair)?.Add(terms);

    /// <summary>Sets aside what an order needs.</summary>
    public void Reserve(OrderRequest terms)
    {
        var cost = markets[terms.TradingPair].CostOf(terms);
        _reserved[cost.Asset] = _reserved.GetValueOrDefault(cost.Asset) + cost.Of(terms.Amount);
        Note(terms);
    }

    public OrderBudget Allot(OrderRequest request, OrderRequest terms, TradingRule rule, bool shrink)
    {
        var cost = markets[terms.TradingPair].CostOf(terms);
        var available = markets[terms.TradingPair].AvailableOf(cost.Asset) ?? _available.GetValueOrDefault(cost.Asset);
        var left = Math.Max(0, available - _reserved.GetValueOrDefault(cost.Asset));
        var amount = rule.RoundAmount(cost.Within(terms.Amount, left));
        string? message = null;
        if (amount < terms.Amount)
        {
            message = $"The order needs {Text(Math.Round(cost.Of(terms.Amount), 8))} {cost.Asset}, and {Text(Math.Round(left, 8))} is left.";
            amount = shrink && amount * markets[terms.TradingPair].PriceOf(terms) >= rule.MinNotional ? amount : 0;
        }

        if (slots?.RefusalFor(terms) is { } noSlot)
        {
            (amount, message) = (0, noSlot.Message);
        }
        else if (amount > 0)
        {
            slots?.Take(terms);
        }

        Reserve(terms with { Amount = amount });
        return new OrderBudget(request with { Amount = amount }) { Asset = cost.Asset, Cost = Trim(cost.Of(amount)), Message = message };
    }
}
