namespace TradingConnectors.Backtesting;

/// <summary>What the start of some data shows about one market in it.</summary>
public sealed record MarketDescription
{
    internal MarketDescription(TradingRule rule) => Rule = rule;

    /// <summary>The market, as its events spell it.</summary>
    public string TradingPair => Rule.TradingPair;

    /// <summary>The prices and amounts that it accepts.</summary>
    public TradingRule Rule { get; internal init; }

    /// <summary>Whether the tick and step were inferred from the data, because no rule came with it.</summary>
    public bool IsRuleInferred { get; internal init; }

    /// <summary>Tardis's name for the exchange, such as <c>hyperliquid</c>; null if the data does not say.</summary>
    public string? Exchange { get; internal init; }

    /// <summary>When its first event was received.</summary>
    public DateTimeOffset Start { get; internal init; }

    /// <summary>Whether the data has books or quotes.</summary>
    public bool HasBooks { get; internal init; }

    /// <summary>Whether the data has trades.</summary>
    public bool HasTrades { get; internal init; }

    /// <summary>How long its candles last; null if the data has none.</summary>
    public TimeSpan? CandleInterval { get; internal init; }

    /// <summary>A sentence with the tick and the step, and where they came from.</summary>
    public override string ToString() =>
        $"{TradingPair} has a price tick of {Decimals.Text(Rule.PriceTick)} and an amount step of {Decimals.Text(Rule.AmountStep)}, "
        + (IsRuleInferred ? "both inferred from the start of the data." : "as given with the data.");
}
