namespace TradingConnectors;

/// <summary>The prices and sizes that a market accepts.</summary>
public sealed record TradingRule
{
    /// <summary>The market, in the spelling that every event and snapshot uses.</summary>
    public required string TradingPair { get; init; }

    /// <summary>Whether trades move the balances of two assets, and not a position.</summary>
    public bool IsSpot => SpotPairs.IsSpot(TradingPair);

    /// <summary>What a spot market buys and sells, as <see cref="Balance.Asset"/> names it; null for a perpetual.</summary>
    public string? SpotAsset => SpotPairs.BaseOf(TradingPair);

    /// <summary>Every price is a multiple of this.</summary>
    public required decimal PriceTick { get; init; }

    /// <summary>Every amount is a multiple of this, so it is also the smallest amount.</summary>
    public required decimal AmountStep { get; init; }

    /// <summary>The smallest value, price times amount, in the quote currency.</summary>
    public decimal MinNotional { get; init; }

    /// <summary>The most significant digits that a price with a fraction may have, or null for no such rule.</summary>
    public int? MaxPriceDigits { get; init; }

    /// <summary>Whether a position in this market needs collateral of its own, which no other position shares.</summary>
    public bool IsIsolatedOnly { get; init; }

    /// <summary>The nearest valid price that is no worse for that side: down for a buy, up for a sell. Zero if there is none.</summary>
    public decimal RoundPrice(decimal price, Side side)
    {
        if (price <= 0)
        {
            return 0;
        }

        var tick = TickAt(price);
        var excess = price % tick;
        var down = price - excess;
        return Decimals.Trim(side == Side.Sell && excess != 0 ? down + tick : down);
    }

    /// <summary>The largest valid amount that is not above the given one. Zero if there is none.</summary>
    public decimal RoundAmount(decimal amount) => amount <= 0 ? 0 : Decimals.Trim(amount - (amount % AmountStep));

    private decimal TickAt(decimal price)
    {
        if (MaxPriceDigits is not { } digits)
        {
            return PriceTick;
        }

        var ceiling = 1m;
        for (var digit = 0; digit < digits; digit++)
        {
            ceiling *= 10;
        }

        // Whole prices are valid however many digits they have, so the tick stops growing at 1.
        var tick = PriceTick;
        while (tick < 1 && price >= tick * ceiling)
        {
            tick *= 10;
        }

        return tick;
    }
}
