using System.Collections.Immutable;

namespace TradingConnectors;

/// <summary>The top of a market's book at one moment.</summary>
public sealed class OrderBook
{
    /// <summary>The market.</summary>
    public required string TradingPair { get; init; }

    /// <summary>The bids, highest first.</summary>
    public required ImmutableArray<BookLevel> Bids { get; init; }

    /// <summary>The asks, lowest first.</summary>
    public required ImmutableArray<BookLevel> Asks { get; init; }

    /// <summary>When the book looked like this, by the exchange's clock.</summary>
    public required DateTimeOffset Timestamp { get; init; }

    /// <summary>The highest bid, or null if there is none.</summary>
    public decimal? BestBid => Bids.IsEmpty ? null : Bids[0].Price;

    /// <summary>The lowest ask, or null if there is none.</summary>
    public decimal? BestAsk => Asks.IsEmpty ? null : Asks[0].Price;

    /// <summary>Halfway between the best bid and ask, or null if a side is empty.</summary>
    public decimal? MidPrice => (BestBid + BestAsk) / 2;

    /// <summary>
    /// The average price that an order of this side and amount would trade at, before fees: a buy takes the asks, and a sell the bids.
    /// Null if this book holds less than the amount.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The amount is not above zero, or the side is not defined.</exception>
    public decimal? AveragePriceFor(Side side, decimal amount)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(amount);
        if (!Enum.IsDefined(side))
        {
            throw new ArgumentOutOfRangeException(nameof(side), "The side is not a defined value.");
        }

        var left = amount;
        var value = 0m;
        foreach (var level in side == Side.Buy ? Asks : Bids)
        {
            var taken = Math.Min(left, level.Amount);
            value += taken * level.Price;
            left -= taken;
            if (left == 0)
            {
                return Decimals.Trim(value / amount);
            }
        }

        return null;
    }
}
